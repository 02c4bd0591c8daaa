// Tables of Ids, with hash indexes that are made when they are first needed.
#ifndef RUNTIME_EVAL_RELATION_H
#define RUNTIME_EVAL_RELATION_H

#include "runtime/store/dictionary.h"

// Start one as `Relation relation = {.arena = arena, .width = width}`.
typedef struct {
    Arena *arena;
    size_t width, count;
    Ids cells;
    uint64_t gaps; // the columns in which some row has 0, modulo 64
    struct Index *indexes;
} Relation;

static inline const Id *relation_row(const Relation *relation, size_t number) {
    return relation->width ? relation->cells.items + number * relation->width : NULL;
}

void relation_add(Relation *relation, const Id *row);
// Keeps the first rows, and the memory.
void relation_truncate(Relation *relation, size_t count);

static inline void relation_clear(Relation *relation) {
    relation_truncate(relation, 0);
}

// The number of a row with just these cells, or the count of rows if there is none.
size_t relation_find(Relation *relation, const Id *row);
// Adds the row unless it is there, and says whether it did.
bool relation_add_new(Relation *relation, const Id *row);

// Goes through the rows that may be compatible with a key, in which 0 stands for anything. Without
// an index to use, they come in order.
typedef struct {
    const struct Index *index;
    size_t next;
} Probe;

Probe relation_probe(Relation *relation, const Id *key);
bool probe_next(const Relation *relation, Probe *probe, const Id **row);

#endif

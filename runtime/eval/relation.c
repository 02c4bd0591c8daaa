// Tables of Ids, with hash indexes that are made when they are first needed.
#include "runtime/eval/relation.h"

#define ALL_COLUMNS UINT64_MAX

// One more than a row's number, or 0.
typedef uint32_t RowLink;

// Chains of the rows with one hash.
typedef struct Index {
    uint64_t columns;
    RowLink *buckets;
    size_t bucket_count, bucket_capacity;
    VECTOR(RowLink) links;
    struct Index *other;
} Index;

static uint64_t bit_of(size_t column) {
    return UINT64_C(1) << column % 64;
}

static uint64_t gaps_of(const Relation *relation, const Id *row) {
    uint64_t gaps = 0;
    for (size_t i = 0; i < relation->width; i++)
        gaps |= row[i] ? 0 : bit_of(i);
    return gaps;
}

void relation_add(Relation *relation, const Id *row) {
    if (relation->count == UINT32_MAX && relation->width)
        longjmp(*relation->arena->escape, ESCAPE_MEMORY);
    for (size_t i = 0; i < relation->width; i++)
        PUSH(relation->arena, relation->cells, row[i]);
    relation->gaps |= gaps_of(relation, row);
    relation->count++;
}

void relation_truncate(Relation *relation, size_t count) {
    relation->count = count;
    relation->cells.count = count * relation->width;
    relation->gaps = count ? relation->gaps : 0;
    for (Index *index = relation->indexes; index; index = index->other)
        index->bucket_count = 0;
}

static RowLink *bucket_of(const Relation *relation, const Index *index, const Id *row) {
    uint64_t hash = 0;
    for (size_t i = 0; i < relation->width; i++)
        if (index->columns & bit_of(i))
            hash = (hash ^ hash >> 29 ^ (uint64_t)row[i]) * UINT64_C(0x9E3779B97F4A7C15);
    return &index->buckets[hash >> 32 & (index->bucket_count - 1)];
}

static void resize(const Relation *relation, Index *index) {
    for (index->bucket_count = 16; index->bucket_count <= relation->count;)
        index->bucket_count *= 4;
    if (index->bucket_count > index->bucket_capacity) {
        index->buckets = NEW_ARRAY(relation->arena, RowLink, index->bucket_count);
        index->bucket_capacity = index->bucket_count;
    } else {
        memset(index->buckets, 0, index->bucket_count * sizeof *index->buckets);
    }
    index->links.count = 0;
}

static Index *index_on(Relation *relation, uint64_t columns) {
    Index **place = &relation->indexes;
    while (*place && (*place)->columns != columns)
        place = &(*place)->other;
    Index *index = *place = *place ? *place : NEW(relation->arena, Index);
    index->columns = columns;
    if (index->bucket_count <= relation->count)
        resize(relation, index);
    while (index->links.count < relation->count) {
        RowLink *bucket = bucket_of(relation, index, relation_row(relation, index->links.count));
        PUSH(relation->arena, index->links, *bucket);
        *bucket = (RowLink)index->links.count;
    }
    return index;
}

size_t relation_find(Relation *relation, const Id *row) {
    if (!relation->width)
        return 0;
    const Index *index = index_on(relation, ALL_COLUMNS);
    for (size_t link = *bucket_of(relation, index, row); link; link = index->links.items[link - 1])
        if (memcmp(relation_row(relation, link - 1), row, relation->width * sizeof *row) == 0)
            return link - 1;
    return relation->count;
}

bool relation_add_new(Relation *relation, const Id *row) {
    if (relation_find(relation, row) < relation->count)
        return false;
    relation_add(relation, row);
    return true;
}

Probe relation_probe(Relation *relation, const Id *key) {
    uint64_t existing = relation->width < 64 ? bit_of(relation->width) - 1 : ALL_COLUMNS;
    uint64_t columns = existing & ~relation->gaps & ~gaps_of(relation, key);
    if (!columns)
        return (Probe){NULL, 0};
    const Index *index = index_on(relation, columns);
    return (Probe){index, *bucket_of(relation, index, key)};
}

bool probe_next(const Relation *relation, Probe *probe, const Id **row) {
    if (probe->index ? !probe->next : probe->next == relation->count)
        return false;
    size_t number = probe->index ? probe->next - 1 : probe->next;
    probe->next = probe->index ? probe->index->links.items[number] : number + 1;
    *row = relation_row(relation, number);
    return true;
}

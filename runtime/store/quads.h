// The embedded store's quads, as Ids: adding, removing and scanning them.
#ifndef RUNTIME_STORE_QUADS_H
#define RUNTIME_STORE_QUADS_H

#include "runtime/store/dictionary.h"

enum { SUBJECT, PREDICATE, OBJECT, GRAPH, QUAD_PARTS };

typedef struct {
    Id ids[QUAD_PARTS];
} IdQuad;

typedef VECTOR(IdQuad) IdQuads;

// In a pattern it matches anything. No term has it.
#define ANY ((Id)-1)

enum { QUAD_ORDERS = 4 };

typedef struct Scan Scan;

typedef struct Quads {
    Arena *arena; // lasts as long as the quads
    Database database;
    TermDictionary dictionary;
    Arena batch;
    Ids unwritten;   // in `batch`: the parts of each quad
    Id latest_graph; // known to exist
    VECTOR(Scan *) scans;
    Scan *idle[QUAD_ORDERS][QUAD_PARTS + 1];
    BulkStatements insert[QUAD_ORDERS];
    sqlite3_stmt *remove[QUAD_ORDERS];
    sqlite3_stmt *count[QUAD_ORDERS][QUAD_PARTS + 1];
    sqlite3_stmt *add_graph, *remove_graph, *next_graph;
} Quads;

// Close them even if this fails.
bool quads_open(Quads *quads, Arena *arena, const char *path, Failure *failure);
void quads_close(Quads *quads);

// Every other call stands between these two, which nest.
bool quads_begin(Quads *quads, bool writes);
// Starts to write, but fails rather than wait for another writer.
bool quads_begin_at_once(Quads *quads);
// Keeps nothing after a failure. Returns whether the changes were kept.
bool quads_end(Quads *quads, bool keep);

// No Id is transient. Nothing sees the quad until `quads_flush`, or the next begin or end.
void quads_add(Quads *quads, IdQuad quad);
void quads_flush(Quads *quads);
void quads_remove(Quads *quads, IdQuad quad);

// A named graph exists from its first quad or its creation until it is dropped.
void quads_create_graph(Quads *quads, Id graph);
void quads_clear_graph(Quads *quads, Id graph, bool drops);
// The first named graph from that Id on, or 0.
Id quads_graph_from(Quads *quads, Id first);

// A zeroed cursor is at its end. Quads that differ only in their graph come one after the other.
typedef struct {
    Scan *scan;
    IdQuad pattern, quad;
} Cursor;

void cursor_start(Quads *quads, Cursor *cursor, IdQuad pattern);
bool cursor_next(Quads *quads, Cursor *cursor);
void cursor_stop(Quads *quads, Cursor *cursor);
// Ends every cursor; none may be used again unless it is zeroed.
void quads_end_cursors(Quads *quads);

// Roughly how many quads match, up to a limit.
size_t quads_count(Quads *quads, IdQuad pattern, size_t limit);

static inline Id id_of_iri(Quads *quads, Text iri) {
    return dictionary_id_of_rdf(&quads->dictionary, &IRI_TERM(iri));
}

#endif

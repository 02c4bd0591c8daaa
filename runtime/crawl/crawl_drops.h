// The triples that a crawl's schema keeps out of the store, and the warnings about them.
#ifndef RUNTIME_CRAWL_CRAWL_DROPS_H
#define RUNTIME_CRAWL_CRAWL_DROPS_H

#include "ir/core/program.h"
#include "runtime/base/answers.h"

typedef struct {
    Quad triple;
    Kinds range;         // that it does not fit
    bool is_declaration; // it gives its subject a range that contradicts that one
} DroppedTriple;

// A dropped triple as one line of text, which starts with '!'.
void dropped_write(Buffer *out, DroppedTriple dropped);
// False for any other line.
bool dropped_read(Arena *arena, Text line, DroppedTriple *dropped);

// Start one as `DropReport report = {program}`.
typedef struct {
    const Program *program;
    Span lookup;  // the `from named` that is running
    Table groups; // of the triples with one property and one reason
} DropReport;

void drops_add(DropReport *report, Arena *scratch, DroppedTriple dropped);
// A property of the query of which a triple was dropped, or NULL.
const Term *drops_property_in(const DropReport *report, const Term *query);
// `script_ranges` is the list of `admits` that the script's own use implies.
void drops_warn(const DropReport *report, const Term *script_ranges);

#endif

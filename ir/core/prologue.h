// A program's base IRI and prefixes, and the resolution of IRIs against them.
#ifndef IR_CORE_PROLOGUE_H
#define IR_CORE_PROLOGUE_H

#include "support/context.h"
#include "support/table.h"

typedef struct {
    Text name; // without the colon
    Text iri;
} Prefix;

// A zeroed prologue has no base and no prefixes.
typedef struct {
    Text base;
    VECTOR(Prefix) prefixes;
    Table by_name, by_iri; // to a size_t, the index in `prefixes`
    size_t longest_iri;
    uint64_t iri_lengths; // bit n is set if some prefix's IRI has a length of n, modulo 64
} Prologue;

// Replaces any earlier prefix of that name.
void prologue_declare(Arena *arena, Prologue *prologue, Text name, Text iri);
// Leaves any earlier prefix of that name.
void prologue_offer(Arena *arena, Prologue *prologue, Text name, Text iri);
const Prefix *prologue_find(const Prologue *prologue, Text name);
// The prefix that abbreviates the IRI best without any escape, or NULL.
const Prefix *prologue_abbreviate(const Prologue *prologue, Text iri);
// Adds the IRI as a prefixed name, or else between < and >, and returns any prefix that it used.
const Prefix *prologue_spell(const Prologue *prologue, Text iri, Buffer *out);
// The same as text, but without the colon of the default namespace if `is_bare`.
Text prologue_spelling(Arena *arena, const Prologue *prologue, Text iri, bool is_bare);

bool iri_is_absolute(Text iri);
// Whether it has only characters that may stand between < and >.
bool iri_is_well_formed(Text iri);
// RFC 3986, section 5.2. Without a base, the reference stays as it is.
Text iri_resolve(Arena *arena, Text base, Text reference);
// Counts an IRI against --max-work: a long prefix or base can make it far longer than its token.
static inline Text iri_paid_for(Context *context, Text iri, Span span) {
    enum { FREE_BYTES = 256, BYTES_PER_STEP = 4 };
    if (iri.length > FREE_BYTES)
        spend(context, (iri.length - FREE_BYTES) / BYTES_PER_STEP, span);
    return iri;
}
// What follows the last '#', '/' or ':'.
Text iri_local_name(Text iri);

#endif

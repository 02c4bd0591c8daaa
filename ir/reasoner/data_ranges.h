// Data values, cut into cells so that every datatype is a set of cells.
#ifndef IR_REASONER_DATA_RANGES_H
#define IR_REASONER_DATA_RANGES_H

#include "ir/core/term.h"

typedef uint64_t Cells;

// The datatypes that have a cell of their own, and no other structure. A zeroed one has none yet.
typedef VECTOR(Text) ValueSpace;

bool is_datatype(Text iri);
// The IRI must outlive the space.
Cells cells_of_datatype(Context *context, ValueSpace *space, Text iri);
Cells cell_of_value(Context *context, const ValueSpace *space, const RdfTerm *literal);
// The cells that hold one value each: false, true and 0.
bool cell_is_single(Cells cell);
// Whether these are some of the integers, and not all.
bool cells_split_integers(Cells cells);

// Equal for literals of one value.
Text value_key(Arena *arena, const RdfTerm *literal);

// SPARQL expressions: whether a term is a value of the datatype, and whether it has that value.
Term *test_datatype(Context *context, Term *term, Text iri);
Term *test_value(Context *context, Term *term, const RdfTerm *literal);

#endif

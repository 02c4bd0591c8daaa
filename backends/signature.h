// What a caller must know of a program: the values that it takes, and the columns that it gives.
#ifndef BACKENDS_SIGNATURE_H
#define BACKENDS_SIGNATURE_H

#include "backends/writer.h"
#include "ir/core/program.h"

// The variables that head its table. None if it gives no table.
Terms signature_columns(const Program *program);
// "iri", or the name of an XSD datatype without its prefix.
Text parameter_type(const RdfTerm *parameter);

// SPARQL cut at its parameters: text, and then a parameter, which is NULL in the last piece.
typedef struct {
    Text text;
    const RdfTerm *parameter;
} Piece;

typedef VECTOR(Piece) Pieces;

Pieces template_of(Arena *arena, Text sparql, SourceMap map);

#endif

// A program's columns, and the places of its parameters.
#include "backends/signature.h"

#include "ir/core/algebra.h"

Terms signature_columns(const Program *program) {
    if (program_outcome(program) != OUTCOME_TABLE)
        return (Terms){0};
    Term *heading = program_main(program);
    if (heading->op == OP_TRAVERSAL) {
        heading = last_argument(heading);
    } else if (heading->op != OP_QUERY) {
        heading = term_new_variable(program->context, program->term->span);
        heading->variable->name = TEXT("value");
    }
    return variables_in_scope(program->context, heading);
}

Text parameter_type(const RdfTerm *parameter) {
    return rdf_kinds(parameter) == KIND_IRI ? TEXT("iri") : iri_local_name(parameter->datatype);
}

Pieces template_of(Arena *arena, Text sparql, SourceMap map) {
    Pieces pieces = {0};
    size_t done = 0;
    for (size_t i = 0; i < map.count; i++) {
        Mapping mapping = map.items[i];
        if (!is_rdf(mapping.term, RDF_PARAMETER))
            continue;
        PUSH(arena, pieces, ((Piece){text_slice(sparql, done, mapping.start), mapping.term->rdf}));
        done = mapping.end;
    }
    PUSH(arena, pieces, ((Piece){text_slice(sparql, done, sparql.length), NULL}));
    return pieces;
}

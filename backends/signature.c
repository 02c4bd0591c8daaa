// A program's columns, and the places of its parameters.
#include "backends/signature.h"

#include "ir/algebra.h"

// A plan that gives a table holds the query that heads it.
static const Term *main_query(const Term *term) {
    if (term->op == OP_QUERY)
        return term;
    FOR_ARGUMENTS (argument, term)
        if (argument->op == OP_QUERY)
            return argument;
    return NULL;
}

Terms signature_columns(const Program *program) {
    const Term *query = main_query(program->term);
    if (!query || program_outcome(program) != OUTCOME_TABLE)
        return (Terms){0};
    return variables_in_scope(program->context, (Term *)query);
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

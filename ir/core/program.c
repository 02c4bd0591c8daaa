// Starting a program, and what its plan tells of it.
#include "ir/core/program.h"

#include "ir/core/algebra.h"

Program program_new(Context *context, const Settings *settings, bool predeclared) {
    Program program = {.context = context, .settings = settings};
    Prologue *prologue = &program.prologue;
    Arena *arena = &context->arena;
    prologue->base = settings->prologue.base;
    if (predeclared) {
        prologue_declare(arena, prologue, TEXT(""), TEXT("http://example.org/"));
        prologue_declare(arena, prologue, TEXT("rdf"), TEXT(RDF));
        prologue_declare(arena, prologue, TEXT("rdfs"), TEXT(RDFS));
        prologue_declare(arena, prologue, TEXT("owl"), TEXT(OWL));
        prologue_declare(arena, prologue, TEXT("xsd"), TEXT(XSD));
    }
    for (size_t i = 0; i < settings->prologue.prefixes.count; i++) {
        Prefix prefix = settings->prologue.prefixes.items[i];
        prologue_declare(arena, prologue, prefix.name, prefix.iri);
    }
    return program;
}

void program_add_impurity(Program *program, Span span, Text reason) {
    PUSH(&program->context->arena, program->impurities, ((Impurity){span, reason}));
}

Term *program_script(const Program *program) {
    return program->term->op == OP_EVALUATE ? program->term->arguments[0] : NULL;
}

Term *program_main(const Program *program) {
    Term *main =
        program->term->op == OP_WITH_DOCUMENTS ? last_argument(program->term) : program->term;
    return main->op == OP_EVALUATE ? main->arguments[0]->arguments[0] : main;
}

Outcome outcome_of(const Term *sparql) {
    if (sparql->op != OP_QUERY)
        return OUTCOME_NOTHING;
    Operator form = sparql->arguments[QUERY_FORM]->op;
    return form == OP_SELECT ? OUTCOME_TABLE : form == OP_ASK ? OUTCOME_TRUTH : OUTCOME_GRAPH;
}

Outcome program_outcome(const Program *program) {
    const Term *main = program_main(program);
    if (main->op == OP_QUERY || main->op == OP_REQUEST || main->op == OP_NOTHING ||
        main->op == OP_CRAWL)
        return outcome_of(main);
    return main->op == OP_TRAVERSAL ? OUTCOME_TABLE : program->outcome;
}

// Starting a program.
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

PlanSteps program_steps(const Program *program) {
    if (!program_is_pure(program))
        return program->steps;
    PlanSteps steps = {0};
    Text description =
        program->term->op == OP_QUERY ? TEXT("Ask the store:") : TEXT("Update the store:");
    PUSH(&program->context->arena, steps,
         ((PlanStep){program->term->span, 0, description, program->term}));
    return steps;
}

Outcome outcome_of(const Term *sparql) {
    if (sparql->op != OP_QUERY)
        return OUTCOME_NOTHING;
    Operator form = sparql->arguments[QUERY_FORM]->op;
    return form == OP_SELECT ? OUTCOME_TABLE : form == OP_ASK ? OUTCOME_TRUTH : OUTCOME_GRAPH;
}

Outcome program_outcome(const Program *program) {
    return program_is_pure(program) ? outcome_of(program->term) : program->outcome;
}

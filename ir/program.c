// Starting a program.
#include "ir/program.h"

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

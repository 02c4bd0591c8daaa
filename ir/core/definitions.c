// Looking up a script's functions.
#include "ir/core/definitions.h"

#include "ir/core/script.h"

void definitions_add(Context *context, Definitions *definitions, Term *definition) {
    Terms *overloads = table_get(&definitions->by_name, definition_name(definition));
    if (!overloads) {
        overloads = NEW(&context->arena, Terms);
        table_set(&context->arena, &definitions->by_name, definition_name(definition), overloads);
    }
    terms_add(context, overloads, definition);
}

Definitions definitions_of(Context *context, Terms all) {
    Definitions definitions = {0};
    FOR_TERMS (definition, all)
        definitions_add(context, &definitions, definition);
    return definitions;
}

Terms definitions_named(const Definitions *definitions, Text iri) {
    const Terms *overloads = table_get(&definitions->by_name, iri);
    return overloads ? *overloads : (Terms){0};
}

Term *definitions_find(const Definitions *definitions, Text iri, size_t arity) {
    Terms overloads = definitions_named(definitions, iri);
    FOR_TERMS (definition, overloads)
        if (definition_arity(definition) == arity)
            return definition;
    return NULL;
}

bool definitions_take(const Definitions *definitions, Text iri, size_t count) {
    Operator op = script_operator(iri);
    return definitions_find(definitions, iri, count) ||
           (op != OP_NOTHING && script_operator_takes(op, count));
}

bool is_script_name(Text iri) {
    return text_starts_with(iri, TEXT(XT)) || text_starts_with(iri, TEXT(RQ));
}

// Looking up a script's functions.
#include "ir/core/definitions.h"

#include "ir/core/script.h"

void definitions_add(Context *context, Definitions *definitions, Term *definition) {
    Terms *overloads = table_object(&context->arena, &definitions->by_name,
                                    definition_name(definition), sizeof *overloads);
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

typedef struct {
    Context *context;
    const Definitions *definitions;
    bool skips_focus; // what works on a graph that is a value is passed over
    Table reached;
    Terms pending;
    bool has_update;
} CallGraphWalk;

static void reach(CallGraphWalk *walk, Term *definition) {
    bool *is_seen = table_object(&walk->context->arena, &walk->reached, KEY_OF(definition), 1);
    if (!*is_seen)
        terms_add(walk->context, &walk->pending, last_argument(definition));
    *is_seen = true;
}

// xt:insert(g, s, p, o) and xt:delete, unless g is written as an IRI.
static bool updates_value(const Term *call) {
    const Term *name = call->arguments[0];
    return call->count == 5 && !is_rdf(call->arguments[1], RDF_IRI) &&
           (is_iri(name, TEXT(XT "insert")) || is_iri(name, TEXT(XT "delete")));
}

static void reach_named(CallGraphWalk *walk, const Term *term) {
    bool is_call = term->op == OP_CALL;
    const Term *name = is_call ? term->arguments[0] : term;
    if (is_rdf(name, RDF_IRI) && !(is_call && walk->skips_focus && updates_value(term))) {
        Terms overloads = definitions_named(walk->definitions, name->rdf->text);
        FOR_TERMS (definition, overloads)
            if (!is_call || definition_arity(definition) == term->count - 1)
                reach(walk, definition);
    }
    walk->has_update |= term->op == OP_UPDATE || term->op == OP_MANAGE;
    for (size_t i = is_call; i < (walk->skips_focus && term->op == OP_FOCUS ? 1 : term->count); i++)
        reach_named(walk, term->arguments[i]);
}

static CallGraphWalk walk_from(CallGraphWalk walk, const Term *term) {
    reach_named(&walk, term);
    while (walk.pending.count)
        reach_named(&walk, walk.pending.items[--walk.pending.count]);
    return walk;
}

Table definitions_reached(Context *context, const Definitions *definitions, const Term *term) {
    return walk_from((CallGraphWalk){context, definitions, .skips_focus = false}, term).reached;
}

bool script_updates_store(Context *context, const Term *script) {
    Definitions definitions = definitions_of(context, script_definitions(script));
    CallGraphWalk walk = {context, &definitions, .skips_focus = true};
    return walk_from(walk, script->arguments[0]).has_update;
}

bool is_script_name(Text iri) {
    static const char starts[][40] = {XT,
                                      RQ,
                                      DT,
                                      CORESE,
                                      CORESE_TEMPLATE,
                                      CORESE_CUSTOM,
                                      CORESE_JAVA,
                                      SHACL "shacl",
                                      SHACL "conform"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (text_starts_with(iri, text_of(starts[i])))
            return true;
    return false;
}

// The functions of a `script`, by name and number of parameters.
#ifndef IR_CORE_DEFINITIONS_H
#define IR_CORE_DEFINITIONS_H

#include "ir/core/term.h"
#include "support/table.h"

// A zeroed one is empty.
typedef struct {
    Table by_name; // from an IRI to the Terms that define it
} Definitions;

static inline Text definition_name(const Term *definition) {
    return definition->arguments[0]->rdf->text;
}

static inline size_t definition_arity(const Term *definition) {
    return last_argument(definition)->count - 1;
}

static inline Terms script_definitions(const Term *script) {
    return (Terms){(Term **)script->arguments + 1, script->count - 1, 0};
}

void definitions_add(Context *context, Definitions *definitions, Term *definition);
Definitions definitions_of(Context *context, Terms all);
Terms definitions_named(const Definitions *definitions, Text iri);
// NULL if there is none.
Term *definitions_find(const Definitions *definitions, Text iri, size_t arity);
// Whether the IRI names a function of that many arguments: a definition, or one of xt: or rq:.
bool definitions_take(const Definitions *definitions, Text iri, size_t count);

// The definitions that a term names, directly or through others, keyed by their addresses.
Table definitions_reached(Context *context, const Definitions *definitions, const Term *term);
// Whether the script's query leads to a function that updates the store, as far as its text shows.
bool script_updates_store(Context *context, const Term *script);

// Whether the IRI is in a namespace of LDScript's or Corese's, such as xt:, us: or rq:. Any other
// may be an engine's extension function.
bool is_script_name(Text iri);

#endif

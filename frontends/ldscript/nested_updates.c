// An update in a function, as LDScript that gathers triples for the operator `update`:
//   query(DELETE { ?s :p ?o } INSERT { ?o :p ?s } WHERE { ?s :p ?o })
// becomes
//   LET (old = @(), new = @()) {
//     FOR (SELECT * { ?s :p ?o }) { xt:add(old, xt:list(s, :p, o)); xt:add(new, ...) };
//     update(old, new) }
// So it sees the function's variables as any query does, and may change a graph that is a value.
#include "frontends/ldscript/ldscript.h"

#include "frontends/sparql/script_syntax.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/query_builders.h"

#define MAKE(op, ...) TERM(expander->context, op, expander->span, __VA_ARGS__)
#define EMPTY(op) term_constant(expander->context, op, expander->span)

typedef struct {
    Context *context;
    Span span;
    Table blanks; // from a label of the template to its variable
    Terms statements;
} UpdateExpander;

static Term *part_of_triple(UpdateExpander *expander, Term *part) {
    if (!is_rdf(part, RDF_BLANK))
        return part;
    Term *variable = table_get(&expander->blanks, part->rdf->text);
    variable = variable ? variable : hidden_variable(expander->context, part->span);
    table_set(&expander->context->arena, &expander->blanks, part->rdf->text, variable);
    return variable;
}

// A triple with an unbound variable is skipped.
static void gather(UpdateExpander *expander, Term *list, const Term *template, Term *graph) {
    Context *context = expander->context;
    FOR_ARGUMENTS (element, template) {
        if (element->op == OP_GRAPH) {
            gather(expander, list, element->arguments[1], element->arguments[0]);
            continue;
        }
        Terms parts = {0};
        FOR_ARGUMENTS (part, element)
            terms_add(context, &parts, part_of_triple(expander, part));
        if (graph->op != OP_NOTHING)
            terms_add(context, &parts, graph);
        Term *add = MAKE(OP_ADD_ITEM, list, term_new(context, OP_LIST, element->span, parts));
        terms_add(context, &expander->statements,
                  MAKE(OP_COALESCE, add, term_boolean(context, true, element->span)));
    }
}

// WITH gives the default graph, as FROM does, but leaves the named graphs as they are.
static Term *select_all(const UpdateExpander *expander, const Term *modify) {
    Term *const *parts = modify->arguments;
    Term *with = parts[MODIFY_WITH];
    Term *query = algebra_query(expander->context, EMPTY(OP_SELECT), parts[MODIFY_WHERE]);
    if (parts[MODIFY_USING]->count || with->op == OP_NOTHING)
        query->arguments[QUERY_DATASET] = parts[MODIFY_USING];
    else if (term_contains(parts[MODIFY_WHERE], OP_GRAPH))
        query->arguments[QUERY_WHERE] = MAKE(OP_GROUP, MAKE(OP_GRAPH, with, parts[MODIFY_WHERE]));
    else
        query->arguments[QUERY_DATASET] = MAKE(OP_LIST, with);
    return MAKE(OP_SOLUTIONS, query);
}

static Term *expand_modify(UpdateExpander *expander, Term *modify) {
    Context *context = expander->context;
    Term *const *parts = modify->arguments;
    sparql_check_pattern(
        context, MAKE(OP_REQUEST, term_with(context, modify, MODIFY_WHERE, EMPTY(OP_GROUP))));
    Term *old = hidden_variable(context, expander->span);
    Term *new = hidden_variable(context, expander->span);
    gather(expander, old, parts[MODIFY_DELETE], parts[MODIFY_WITH]);
    gather(expander, new, parts[MODIFY_INSERT], parts[MODIFY_WITH]);
    Term *body = term_new(context, OP_BLOCK, expander->span, expander->statements);
    for (size_t i = 0; i < expander->blanks.entries.count; i++)
        body = MAKE(OP_LET, expander->blanks.entries.items[i].value, EMPTY(OP_BNODE), body);
    if (parts[MODIFY_WHERE]->count)
        body = MAKE(OP_FOR, EMPTY(OP_NOTHING), select_all(expander, modify), body);
    body = MAKE(OP_BLOCK, body, MAKE(OP_UPDATE, old, new));
    return MAKE(OP_LET, old, EMPTY(OP_LIST), MAKE(OP_LET, new, EMPTY(OP_LIST), body));
}

Term *ldscript_expand_update(Context *context, const Term *request) {
    Terms steps = {0};
    FOR_ARGUMENTS (operation, request) {
        UpdateExpander *expander = &(UpdateExpander){.context = context, operation->span};
        Term *modify = as_modify(context, operation);
        terms_add(context, &steps,
                  modify ? expand_modify(expander, modify)
                         : MAKE(OP_MANAGE, MAKE(OP_REQUEST, operation)));
    }
    return term_new(context, OP_BLOCK, request->span, steps);
}

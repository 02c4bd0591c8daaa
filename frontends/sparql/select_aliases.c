// The variables of SELECT (… AS ?v), where people write what the standard forbids or leaves
// unbound:
//   SELECT ?k (MAX(?v) AS ?v) { … ?v … } GROUP BY ?k HAVING (?v > 1)
// becomes
//   SELECT ?k (MAX(?v1) AS ?v) { … ?v1 … } GROUP BY ?k HAVING (MAX(?v1) > 1)
#include "frontends/sparql/dialect.h"
#include "ir/core/algebra.h"
#include "ir/core/variables.h"

typedef enum { EVERYWHERE, IN_AGGREGATES, OUTSIDE_AGGREGATES } Reach;

typedef struct {
    Context *context;
    const Variable *old;
    Term *new;
    Reach reach;
    const Term *first_replaced; // set by `replace`
} Replacement;

static Term *replace(void *state, Term *term) {
    Replacement *replacement = state;
    spend(replacement->context, 1, term->span);
    if (operator_has(term->op, TRAIT_AGGREGATOR) && replacement->reach == IN_AGGREGATES) {
        Replacement inside = *replacement;
        inside.reach = EVERYWHERE;
        return replace(&inside, term);
    }
    if (replacement->reach == OUTSIDE_AGGREGATES &&
        (operator_has(term->op, TRAIT_AGGREGATOR) || term->op == OP_GROUP || term->op == OP_BOUND))
        return term;
    if (!is_variable(term) || term->variable != replacement->old ||
        replacement->reach == IN_AGGREGATES)
        return term_map(replacement->context, term, replace, replacement);
    if (!replacement->first_replaced)
        replacement->first_replaced = term;
    return is_variable(replacement->new)
               ? term_variable(replacement->context, replacement->new->variable, term->span)
               : replacement->new;
}

static void replace_in(Replacement *replacement, Term *parent, size_t index, Reach reach) {
    replacement->reach = reach;
    parent->arguments[index] = replace(replacement, parent->arguments[index]);
}

bool has_label_service(const Term *pattern) {
    if (pattern->op == OP_SERVICE &&
        is_iri(pattern->arguments[0], TEXT("http://wikiba.se/ontology#label")))
        return true;
    FOR_ARGUMENTS (argument, pattern)
        if (has_label_service(argument))
            return true;
    return false;
}

// The label service would no longer find a variable that was renamed.
static bool is_labelled(SparqlParser *parser, const Term *query, Text name) {
    static const char suffixes[][16] = {"Label", "AltLabel", "Description"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (table_get(&parser->variables,
                      text_join(&parser->context->arena, name, text_of(suffixes[i]))))
            return has_label_service(query->arguments[QUERY_WHERE]);
    return false;
}

static Term *unused_variable(SparqlParser *parser, const Term *model) {
    LexToken token = {.span = model->span};
    size_t number = 0;
    do
        token.text = text_format(&parser->context->arena, "%.*s%zu",
                                 TEXT_ARGUMENTS(model->variable->name), ++number);
    while (table_get(&parser->variables, token.text));
    return build_variable(parser, token);
}

// Later columns and ORDER BY see the alias, except within an aggregate. `is_hidden` says that
// grouping has taken the pattern's variable out of scope.
static void rename_reused(SparqlParser *parser, Term *query, size_t column, bool is_hidden) {
    Term *form = query->arguments[QUERY_FORM];
    const Term *alias = last_argument(form->arguments[column]);
    Replacement renaming = {parser->context, alias->variable,
                            .new = unused_variable(parser, alias)};
    for (size_t i = 0; i < form->count; i++)
        if (form->arguments[i]->op == OP_AS)
            replace_in(&renaming, form->arguments[i], 0,
                       i <= column && !is_hidden ? EVERYWHERE : IN_AGGREGATES);
    replace_in(&renaming, query, QUERY_WHERE, EVERYWHERE);
    replace_in(&renaming, query, QUERY_GROUP_BY, EVERYWHERE);
    replace_in(&renaming, query, QUERY_HAVING, is_hidden ? IN_AGGREGATES : EVERYWHERE);
    replace_in(&renaming, query, QUERY_ORDER_BY, IN_AGGREGATES);
}

// HAVING is evaluated before SELECT (section 18.2.4), though Blazegraph and Jena let it see
// aliases.
static void settle_having(Context *context, Term *query, const Term *column, bool is_wanted) {
    const Variable *alias = last_argument(column)->variable;
    Replacement inlining = {context, alias, column->arguments[0], .reach = OUTSIDE_AGGREGATES};
    Term *having = replace(&inlining, query->arguments[QUERY_HAVING]);
    if (is_wanted) {
        query->arguments[QUERY_HAVING] = having;
    } else if (inlining.first_replaced) {
        report_warning(context, inlining.first_replaced->span,
                       "?%.*s has no value in HAVING, which is evaluated before SELECT",
                       TEXT_ARGUMENTS(alias->name));
        report_help(context, "repeat its expression here");
    }
}

// The variables that SELECT assigns though `others` has them, and that it does not also list.
static Terms aliases_among(Context *context, const Term *form, Terms others) {
    Terms aliases = {0};
    Terms plain = {0};
    FOR_ARGUMENTS (column, form)
        if (column->op != OP_NOTHING) // LDScript's star
            terms_add(context, column->op == OP_AS ? &aliases : &plain,
                      column->op == OP_AS ? last_argument(column) : column);
    return variables_except(context, variables_among(context, aliases, others), plain);
}

// The standard's own tests forbid reusing a variable that is still in scope, so only --wikidata
// allows that.
static void separate(SparqlParser *parser, Term *query) {
    Context *context = parser->context;
    const Term *form = query->arguments[QUERY_FORM];
    bool is_lenient = parser->program->settings->wikidata;
    bool is_grouped = query_is_grouped(query);
    if (!is_grouped && !is_lenient)
        return;
    Terms bound = variables_in_scope(context, query->arguments[QUERY_WHERE]);
    Terms keys = aliases_among(context, form, is_grouped ? query_keys(context, query) : bound);
    Terms hidden = variables_except(context, aliases_among(context, form, bound), keys);
    for (size_t i = form->count; i-- > 0;) {
        const Term *column = form->arguments[i];
        if (column->op != OP_AS)
            continue;
        const Variable *alias = last_argument(column)->variable;
        bool is_hidden = variables_have(hidden, alias);
        bool is_key = variables_have(keys, alias);
        if ((is_hidden || (is_key && is_lenient)) && !is_labelled(parser, query, alias->name))
            rename_reused(parser, query, i, is_hidden);
    }
    for (size_t i = form->count; query->arguments[QUERY_HAVING]->count && i-- > 0;) {
        const Term *column = form->arguments[i];
        if (column->op == OP_AS && !variables_have(keys, last_argument(column)->variable))
            settle_having(context, query, column,
                          is_lenient || variables_have(hidden, last_argument(column)->variable));
    }
}

void separate_aliases(SparqlParser *parser, Term *term) {
    FOR_ARGUMENTS (argument, term)
        separate_aliases(parser, argument);
    if (term->op == OP_QUERY && term_contains(term->arguments[QUERY_FORM], OP_AS))
        separate(parser, term);
}

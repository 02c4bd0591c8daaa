// Blazegraph's named subqueries: INCLUDE %name becomes the subquery of WITH { … } AS %name.
#include "frontends/sparql/dialect.h"
#include "ir/core/algebra.h"

typedef struct {
    Term *group;
    size_t uses;
    bool is_being_copied;
} NamedSubquery;

typedef struct {
    SparqlParser *parser;
    Table *blanks;     // within a repeated copy, from a label to its new blank node; otherwise NULL
    const Term *scope; // the GRAPH or SERVICE around this place, or NULL
    size_t depth;
} Inclusion;

void build_named_subquery(SparqlParser *parser, LexToken name, Term *group) {
    Context *context = parser->context;
    if (table_get(&parser->subqueries, name.text))
        report_error(context, name.span, "two subqueries are named %.*s",
                     TEXT_ARGUMENTS(name.text));
    if (group->count != 1 || group->arguments[0]->op != OP_QUERY) {
        report_error(context, group->span, "a named subquery must be a SELECT");
        report_help(context, "write WITH { SELECT * WHERE { ... } } AS %.*s",
                    TEXT_ARGUMENTS(name.text));
    }
    sparql_limit_depth(context, group);
    NamedSubquery *subquery = NEW(&context->arena, NamedSubquery);
    *subquery = (NamedSubquery){.group = group};
    table_set(&context->arena, &parser->subqueries, name.text, subquery);
}

// The placeholder is a group that holds just the name, which no real pattern can be.
Term *build_include(SparqlParser *parser, LexToken keyword, LexToken name) {
    parser->has_include = true;
    return build_from(parser, OP_GROUP, keyword.span,
                      TERMS(term_string(parser->context, name.text, name.span)));
}

static bool is_include(const Term *term) {
    return term->op == OP_GROUP && term->count == 1 && term->arguments[0]->op == OP_RDF;
}

static void report_unknown(const SparqlParser *parser, const Term *name) {
    report_error(parser->context, name->span, "no subquery is named %.*s",
                 TEXT_ARGUMENTS(name->rdf->text));
    Suggestion suggestion = {.word = name->rdf->text};
    for (size_t i = 0; i < parser->subqueries.entries.count; i++)
        suggestion_offer(&suggestion, parser->subqueries.entries.items[i].key);
    if (suggestion.best.length)
        report_suggestion(parser->context, name->span, suggestion.best);
    else
        report_help(parser->context, "put WITH { SELECT ... } AS %.*s before WHERE",
                    TEXT_ARGUMENTS(name->rdf->text));
}

// Whether two evaluations may give different rows.
static bool may_vary(const Term *term) {
    if (operator_has(term->op, TRAIT_VOLATILE) ||
        (term->op == OP_QUERY && query_is_sliced(term) && !term->arguments[QUERY_ORDER_BY]->count))
        return true;
    FOR_ARGUMENTS (argument, term)
        if (may_vary(argument))
            return true;
    return false;
}

// Blazegraph evaluates a named subquery once, on the whole dataset, wherever it is included.
static void check_place(const Inclusion *inclusion, const NamedSubquery *subquery,
                        const Term *name) {
    Context *context = inclusion->parser->context;
    if (inclusion->scope) {
        report_error(context, name->span, "%.*s cannot be included inside %s",
                     TEXT_ARGUMENTS(name->rdf->text), operators[inclusion->scope->op].spelling);
        report_help(context, "as a standard subquery it would read other data; include it outside");
    } else if (subquery->uses == 1 && may_vary(subquery->group)) {
        report_warning(context, name->span, "%.*s is evaluated again here, and may give other rows",
                       TEXT_ARGUMENTS(name->rdf->text));
        report_help(context, "give its LIMIT an ORDER BY, and keep RAND and UUID out of it");
    }
}

static Term *expand(void *state, Term *term);

static Term *copy_of(const Inclusion *outer, NamedSubquery *subquery) {
    Table blanks = {0};
    Inclusion inner = {outer->parser, subquery->uses++ ? &blanks : NULL, NULL, outer->depth};
    subquery->is_being_copied = true;
    Term *copy = expand(&inner, subquery->group);
    subquery->is_being_copied = false;
    return copy;
}

static Term *include(const Inclusion *inclusion, const Term *name) {
    Context *context = inclusion->parser->context;
    NamedSubquery *subquery = table_get(&inclusion->parser->subqueries, name->rdf->text);
    if (!subquery) {
        report_unknown(inclusion->parser, name);
    } else if (subquery->is_being_copied) {
        report_error(context, name->span, "%.*s includes itself", TEXT_ARGUMENTS(name->rdf->text));
    } else {
        check_place(inclusion, subquery, name);
        return copy_of(inclusion, subquery);
    }
    return term_constant(context, OP_GROUP, name->span);
}

// Two basic graph patterns may not share a blank node's label.
static Term *new_blank(const Inclusion *inclusion, const Term *old) {
    Term *blank = table_get(inclusion->blanks, old->rdf->text);
    if (!blank)
        blank = build_anonymous_blank(inclusion->parser, old->span);
    table_set(&inclusion->parser->context->arena, inclusion->blanks, old->rdf->text, blank);
    return blank;
}

static Term *expand(void *state, Term *term) {
    Inclusion inclusion = *(const Inclusion *)state;
    Context *context = inclusion.parser->context;
    spend(context, 1, term->span);
    inclusion.depth += term->op == OP_GROUP;
    if (inclusion.depth > context->limits.nesting)
        refuse_nesting(context, term->span);
    if (is_include(term))
        return include(&inclusion, term->arguments[0]);
    if (inclusion.blanks && is_rdf(term, RDF_BLANK))
        return new_blank(&inclusion, term);
    if (term->op == OP_GRAPH || term->op == OP_SERVICE)
        inclusion.scope = term;
    return term_map(context, term, expand, &inclusion);
}

Term *include_subqueries(SparqlParser *parser, Term *term) {
    return parser->has_include ? expand(&(Inclusion){.parser = parser}, term) : term;
}

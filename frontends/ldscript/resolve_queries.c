// Resolves the names in a query. LDScript within one of its expressions is a site, which is closed
// off as an `invoke`.
#include "frontends/ldscript/resolver.h"

#include "ir/core/algebra.h"
#include "ir/core/variables.h"

static bool is_script(Resolver *resolver, Term *term) {
    if (is_variable(term) || term->op == OP_BOUND)
        return is_global(resolver, is_variable(term) ? term : term->arguments[0]);
    if (term->op == OP_CALL) {
        Text iri = term->arguments[0]->rdf->text;
        return is_script_name(iri) || definitions_named(&resolver->definitions, iri).count;
    }
    return term->op != OP_RDF && !operator_has(term->op, TRAIT_EXPRESSION);
}

static Term *site(Resolver *resolver, Term *term) {
    Context *context = resolver->context;
    Frame frame = {.kind = FRAME_SITE, .outer = resolver->frame, .visible = resolver->visible};
    resolver->frame = &frame;
    Term *body = resolve_script(resolver, term);
    resolver->frame = frame.outer;
    Terms parts =
        terms_joined(context, TERMS(term_lambda(context, frame.taken, body)), frame.arguments);
    return term_new(context, OP_INVOKE, term->span, parts);
}

static bool is_bare(const Resolver *resolver, const Term *written) {
    return source_text(resolver->context, written->span).length == written->variable->name.length;
}

// Outside functions, a word that names no variable is more likely a slip than an unbound one.
static void report_bare_name(const Resolver *resolver, const Term *written) {
    report_error(resolver->context, written->span, "nothing binds a variable named '%.*s'",
                 TEXT_ARGUMENTS(written->variable->name));
    report_help(resolver->context, "a string has quotes, and a name has a prefix, as in ex:name");
}

void check_query_variable(Resolver *resolver, Frame *query, Term *written) {
    Globals *globals = resolver->globals;
    bool is_word = is_bare(resolver, written);
    if ((!is_word && !globals->may_exist) ||
        frame_sees(resolver->context, query, resolver->visible, written))
        return;
    terms_add(resolver->context, is_word ? &globals->unassigned : &globals->doubtful, written);
    if (is_word)
        report_bare_name(resolver, written);
}

// A pattern binds any ?name, but a word there must be a column or a variable of the function.
static void check_pattern_words(Resolver *resolver, const Term *pattern) {
    Context *context = resolver->context;
    FOR_ARGUMENTS (part, pattern)
        if (is_variable(part) && is_bare(resolver, part) &&
            !frame_sees(context, resolver->frame, NULL, part) &&
            !(resolver->form &&
              variables_have(free_variables(context, resolver->form), part->variable)))
            report_bare_name(resolver, part);
}

static Term *query_variable(Resolver *resolver, Term *written) {
    check_query_variable(resolver, resolver->frame, written);
    return frame_find(resolver->context, resolver->frame, written);
}

Term *resolve_query_expression(void *state, Term *term) {
    Resolver *resolver = state;
    if (is_script(resolver, term))
        return site(resolver, term);
    if (is_variable(term))
        return query_variable(resolver, term);
    const Visible *visible = resolver->visible;
    const Visible *correlated = resolver->correlated;
    bool is_exists = term->op == OP_MATCHED || term->op == OP_UNMATCHED;
    if (is_exists)
        resolver->correlated = visible;
    else if (operator_has(term->op, TRAIT_AGGREGATOR))
        resolver->visible = resolver->aggregated;
    term = map(resolver, term, is_exists ? resolve_query_part : resolve_query_expression);
    resolver->visible = visible;
    resolver->correlated = correlated;
    return term;
}

// An expression, or a clause whose first argument is one and whose others are variables.
static Term *clause(Resolver *resolver, Term *term, Visible visible) {
    const Visible *outer = resolver->visible;
    resolver->visible = &visible;
    Operator op = term->op;
    if (op == OP_FILTER || op == OP_BIND || op == OP_UNNEST || op == OP_AS || op == OP_ASCENDING ||
        op == OP_DESCENDING) {
        term = copy_of(resolver, term);
        for (size_t i = 0; i < term->count; i++)
            term->arguments[i] =
                (i ? resolve_query_part : resolve_query_expression)(resolver, term->arguments[i]);
    } else {
        term = is_variable(term) ? query_variable(resolver, term)
                                 : resolve_query_expression(resolver, term);
    }
    resolver->visible = outer;
    return term;
}

// The group's filters also see `left`, as those of an OPTIONAL see the patterns before it.
static Term *group(Resolver *resolver, const Term *written, const Visible *left) {
    Term *result = copy_of(resolver, written);
    Visible whole = visible_new(resolver->context, arguments_of(written), left);
    for (size_t i = 0; i < written->count; i++) {
        Term *element = written->arguments[i];
        Visible before = visible_part(whole, i, resolver->correlated);
        if (element->op == OP_FILTER)
            element = clause(resolver, element, whole);
        else if (element->op == OP_BIND || element->op == OP_UNNEST)
            element = clause(resolver, element, before);
        else if (element->op == OP_OPTIONAL)
            element = term_with(resolver->context, element, 0,
                                group(resolver, element->arguments[0], &before));
        else
            element = resolve_query_part(resolver, element);
        result->arguments[i] = element;
    }
    return result;
}

// Each column of a SELECT sees those before it.
static Term *clauses(Resolver *resolver, const Term *list, const Visible *visible) {
    Term *result = copy_of(resolver, list);
    Visible whole = visible_new(resolver->context, arguments_of(list), visible);
    for (size_t i = 0; i < list->count; i++)
        result->arguments[i] = clause(resolver, list->arguments[i],
                                      visible_part(whole, list->op == OP_SELECT ? i : 0, visible));
    return result;
}

static Term *query(Resolver *resolver, Term *written) {
    Context *context = resolver->context;
    bool is_loose = has_loose_columns(written);
    written = has_star_column(written) ? without_star(context, written) : written;
    Term *form = written->arguments[QUERY_FORM];
    Term *const *parts = written->arguments;
    Visible values = visible_new(context, TERMS(parts[QUERY_VALUES]), resolver->correlated);
    Visible rows = visible_new(context, TERMS(parts[QUERY_WHERE]), &values);
    Visible groups = visible_new(context, query_keys(context, written), &values);
    Visible keyed_rows = visible_part(groups, groups.patterns.count, &rows);
    const Visible *results = query_is_grouped(written) ? &groups : &rows;
    Visible columns =
        visible_new(context, form->op == OP_SELECT ? arguments_of(form) : (Terms){0}, results);
    const Visible *aggregated = resolver->aggregated;
    Term *outer_form = resolver->form;
    resolver->aggregated = &keyed_rows;
    resolver->form = form;
    Term *result = copy_of(resolver, written);
    Term **resolved = result->arguments;
    resolved[QUERY_WHERE] = resolve_query_part(resolver, parts[QUERY_WHERE]);
    resolved[QUERY_VALUES] = resolve_query_part(resolver, parts[QUERY_VALUES]);
    resolved[QUERY_GROUP_BY] = clauses(resolver, parts[QUERY_GROUP_BY], &rows);
    resolved[QUERY_HAVING] = clauses(resolver, parts[QUERY_HAVING], results);
    resolved[QUERY_FORM] = form->op == OP_SELECT ? clauses(resolver, form, results)
                                                 : resolve_query_part(resolver, form);
    resolved[QUERY_ORDER_BY] = clauses(resolver, parts[QUERY_ORDER_BY], &columns);
    resolver->aggregated = aggregated;
    resolver->form = outer_form;
    if (is_loose)
        sample_loose_variables(context, result, resolver->frame->taken);
    return result;
}

Term *resolve_query_part(void *state, Term *term) {
    Resolver *resolver = state;
    if (is_variable(term))
        return frame_find(resolver->context, resolver->frame, term);
    if (term->op == OP_TRIPLE || term->op == OP_GRAPH || term->op == OP_SERVICE)
        check_pattern_words(resolver, term);
    if (term->op == OP_GROUP)
        return group(resolver, term, resolver->correlated);
    return term->op == OP_QUERY ? query(resolver, term) : map(resolver, term, resolve_query_part);
}

// Removes SEED and PROJECT, by three consequences of Definition 5:
//
//   SEED U q    is q, with U as the seeds of each basic query that has no nearer SEED
//   SEED ?v q   likewise with ?v, which must be an IRI
//   π_V q       is q, with new variables for those not in V; lowering projects them away
//
// SELECT hides variables as π does. Within SEED ?v, a FILTER, OPTIONAL or SELECT sees ?v.
#include "frontends/ldql/ldql.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/query_builders.h"
#include "ir/values/value.h"
#include "support/diagnostics.h"
#include "support/spelling.h"

enum { MOST_WARNINGS = 40 };

// The inside of a PROJECT or a SELECT, of a query in a path, or of the whole program.
typedef struct {
    Context *context;
    bool hides;      // false for the whole program, whose variables are the parser's
    Table variables; // from a name to its Variable here
    Terms in_scope;  // in order of appearance, with repeats
} Projection;

// What the SEEDs around a query give it.
typedef struct {
    Term *start;     // of the nearest: a list of IRIs, `seeds`, or a variable
    Terms variables; // of them all
} Seeding;

static Term *resolve_query(Projection *projection, Term *query, Seeding seeding);

static Term *rename_variables(void *state, Term *term) {
    Projection *projection = state;
    Context *context = projection->context;
    if (!projection->hides)
        return term;
    if (!is_variable(term))
        return term_map(context, term, rename_variables, state);
    Text name = term->variable->name;
    Variable *variable = table_get(&projection->variables, name);
    if (!variable) {
        variable = variable_at(context, name, term->span)->variable;
        table_set(&context->arena, &projection->variables, name, variable);
    }
    return term_variable(context, variable, term->span);
}

static Term *bring_into_scope(Projection *projection, Term *term) {
    Term *renamed = rename_variables(projection, term);
    terms_add_all(projection->context, &projection->in_scope,
                  variables_in_scope(projection->context, renamed));
    return renamed;
}

static void warn_of_unbound(Context *context, Terms wanted, Terms in_scope) {
    FOR_TERMS (unbound, variables_except(context, wanted, in_scope)) {
        if (context->diagnostics.count >= MOST_WARNINGS)
            return;
        Suggestion suggestion = {.word = unbound->variable->name};
        FOR_TERMS (other, in_scope)
            suggestion_offer(&suggestion, other->variable->name);
        report_warning(context, unbound->span, "this query never binds ?%.*s",
                       TEXT_ARGUMENTS(suggestion.word));
        report_correction(context, suggestion.word, suggestion.best);
        if (suggestion.best.length)
            report_help(context, "did you mean ?%.*s?", TEXT_ARGUMENTS(suggestion.best));
    }
}

// Every other variable of ⟨?v, q⟩ is its own, and so is ?v.
static Term *resolve_step(Context *context, const Term *step) {
    Projection inner = {.context = context, .hides = true};
    Term *seed = step->arguments[STEP_CONTEXT];
    Term *target = rename_variables(&inner, step->arguments[STEP_TARGET]);
    Term *query = resolve_query(&inner, step->arguments[STEP_QUERY], (Seeding){seed, TERMS(seed)});
    warn_of_unbound(context, TERMS(target), inner.in_scope);
    return TERM(context, OP_QUERY_STEP, step->span, seed, target, query);
}

static Term *resolve_path(void *state, Term *path) {
    Context *context = state;
    if (path->op == OP_LINK && !term_contains(path, OP_WILDCARD)) {
        report_warning(context, path->span, "a link pattern without _ matches no link");
        report_help(context, "put _ in the place of the IRI to follow");
    }
    return path->op == OP_QUERY_STEP ? resolve_step(context, path)
                                     : term_map(context, path, resolve_path, context);
}

static Term *resolve_basic(Projection *projection, const Term *basic, Term *start) {
    Context *context = projection->context;
    Term *path = resolve_path(context, basic->arguments[BASIC_PATH]);
    sparql_check_pattern(context, basic->arguments[BASIC_PATTERN]);
    Term *pattern = bring_into_scope(projection, basic->arguments[BASIC_PATTERN]);
    return TERM(context, OP_BASIC_QUERY, basic->span, start, path, pattern);
}

static Term *resolve_union(Projection *projection, const Term *query, Seeding seeding) {
    Terms branches = {0};
    FOR_ARGUMENTS (branch, query)
        terms_add(projection->context, &branches, resolve_query(projection, branch, seeding));
    return term_new(projection->context, OP_QUERY_UNION, query->span, branches);
}

static void add_operands(Projection *projection, Terms *operands, Term *query, Seeding seeding);

// A basic query sees to it that its own seed is an IRI, unless a nearer SEED replaces that.
static void add_seeded(Projection *projection, Terms *operands, const Term *seeded, Terms outer) {
    Context *context = projection->context;
    Term *start = bring_into_scope(projection, seeded->arguments[0]);
    if (is_variable(start) && term_contains(seeded->arguments[1], OP_SEED))
        terms_add(context, operands, TERM(context, OP_IS_SEED, start->span, start));
    Terms variables = variables_united(context, outer, variables_in_scope(context, start));
    add_operands(projection, operands, seeded->arguments[1], (Seeding){start, variables});
}

// The inside of a projection on these variables of the outer one.
static Projection projection_on(Context *context, Terms kept) {
    Projection inner = {.context = context, .hides = true};
    FOR_TERMS (occurrence, kept)
        table_set(&context->arena, &inner.variables, occurrence->variable->name,
                  occurrence->variable);
    return inner;
}

static void add_projected(Projection *outer, Terms *operands, const Term *projected,
                          Seeding seeding) {
    Terms kept = arguments_of(bring_into_scope(outer, projected->arguments[0]));
    Projection inner = projection_on(outer->context, kept);
    add_operands(&inner, operands, projected->arguments[1], seeding);
    warn_of_unbound(outer->context, kept, inner.in_scope);
}

// FILTER, OPTIONAL and SELECT

// The variables that have come into scope since there were that many, each once.
static Terms in_scope_since(const Projection *projection, size_t count) {
    Scope scope = scope_new(projection->context);
    for (size_t i = count; i < projection->in_scope.count; i++)
        scope_add(&scope, projection->in_scope.items[i]);
    return scope.found;
}

// Outside a pattern there are no documents, and no engine but the runtime.
static void check_evaluable(Context *context, const Term *term) {
    if (term->op == OP_MATCHED || term->op == OP_UNMATCHED) {
        report_error(context, term->span, "EXISTS has no documents to read outside MATCH {...}");
        report_help(context, "put it in a pattern, or write OPTIONAL query FILTER (!BOUND(?x))");
        return;
    }
    if (term->op == OP_CALL && !function_is_cast(term->arguments[0]->rdf->text)) {
        report_error(context, term->arguments[0]->span, "the runtime does not know the function %s",
                     diagnostic_quote(context, term->arguments[0]->span).bytes);
        report_help(context,
                    "call an engine's own function inside MATCH {...}, and BIND its value");
    }
    FOR_ARGUMENTS (argument, term)
        check_evaluable(context, argument);
}

// Adds the filters to `parts`. They see the seeds, and what has come into scope since `count`.
static void add_filters(Projection *projection, Terms *parts, Terms filters, Terms seeds,
                        size_t count) {
    Context *context = projection->context;
    if (!filters.count)
        return;
    Term *all = rename_variables(projection, term_new(context, OP_LIST, NOWHERE, filters));
    FOR_ARGUMENTS (filter, all)
        sparql_check_pattern(context, TERM(context, OP_FILTER, filter->span, filter->arguments[0]));
    check_evaluable(context, all);
    Terms wanted = variables_except(context, free_variables(context, all), seeds);
    warn_of_unbound(context, wanted, in_scope_since(projection, count));
    terms_add_all(context, parts, arguments_of(all));
}

// Takes the filters out of a group, which may be under SEEDs.
static Term *without_filters(Context *context, Term *query, Terms *filters) {
    if (query->op == OP_SEED)
        return term_with(context, query, 1, without_filters(context, query->arguments[1], filters));
    if (query->op != OP_QUERY_GROUP)
        return query;
    Terms others = {0};
    FOR_ARGUMENTS (part, query)
        terms_add(context, part->op == OP_QUERY_FILTER ? filters : &others, part);
    return others.count == 1 ? others.items[0]
                             : term_new(context, OP_QUERY_GROUP, query->span, others);
}

// As in SPARQL, the filters of the optional query are conditions of the left join.
static Term *resolve_optional(Projection *projection, const Term *optional, Seeding seeding,
                              size_t count) {
    Context *context = projection->context;
    Terms filters = {0};
    Term *right = without_filters(context, optional->arguments[0], &filters);
    Terms parts = TERMS(resolve_query(projection, right, seeding));
    add_filters(projection, &parts, filters, seeding.variables, count);
    return term_new(context, OP_QUERY_OPTIONAL, optional->span, parts);
}

// Operands that bind the seed variables which the first part of a group may not.
static Terms seed_operands(Context *context, const Term *first, Seeding seeding) {
    Terms operands = {0};
    FOR_TERMS (seed, seeding.variables)
        if (!term_equal(seed, seeding.start) || term_contains(first, OP_SEED))
            terms_add(context, &operands, TERM(context, OP_IS_SEED, seed->span, seed));
    return operands;
}

// Gives a `query-and` for each run of operands, the OPTIONALs between them, and then the filters.
static Term *resolve_group(Projection *projection, const Term *group, Seeding seeding) {
    Context *context = projection->context;
    size_t count = projection->in_scope.count;
    Terms parts = {0}, filters = {0};
    Terms operands = seed_operands(context, group->arguments[0], seeding);
    for (size_t i = 0; i <= group->count; i++) {
        Term *part = i < group->count ? group->arguments[i] : NULL;
        if (operands.count && (!part || part->op == OP_QUERY_OPTIONAL)) {
            terms_add(context, &parts, term_new(context, OP_QUERY_AND, group->span, operands));
            operands.count = 0;
        }
        if (part && part->op == OP_QUERY_OPTIONAL)
            terms_add(context, &parts, resolve_optional(projection, part, seeding, count));
        else if (part && part->op == OP_QUERY_FILTER)
            terms_add(context, &filters, part);
        else if (part)
            add_operands(projection, &operands, part, seeding);
    }
    add_filters(projection, &parts, filters, seeding.variables, count);
    return term_new(context, OP_QUERY_GROUP, group->span, parts);
}

static void check_select(Context *context, Term *query) {
    sparql_check_pattern(context, query);
    check_evaluable(context, query);
    Scope bound = scope_new(context);
    scope_add(&bound, query->arguments[QUERY_WHERE]);
    scope_add(&bound, query->arguments[QUERY_VALUES]);
    FOR_TERMS (list, TERMS(query->arguments[QUERY_FORM], query->arguments[QUERY_GROUP_BY]))
        FOR_ARGUMENTS (item, list)
            if (item->op == OP_AS)
                scope_add(&bound, item);
    warn_of_unbound(context, free_variables(context, query), bound.found);
}

// SELECT * hides nothing.
static Term *resolve_select(Projection *outer, const Term *select, Seeding seeding) {
    Context *context = outer->context;
    Span span = select->span;
    Term *query = select->arguments[SELECT_QUERY];
    Term *form = query->arguments[QUERY_FORM];
    Term *selected = term_new(context, OP_LIST, span, variables_in_scope(context, form));
    Projection own = projection_on(context, arguments_of(bring_into_scope(outer, selected)));
    Projection *inner = form->count ? &own : outer;
    size_t count = inner->in_scope.count;
    Term *body = resolve_query(inner, select->arguments[SELECT_BODY], seeding);
    query = rename_variables(inner, query);
    Terms seeds = variables_among(context, seeding.variables, free_variables(context, query));
    Term *columns = term_new(context, OP_LIST, span,
                             variables_united(context, in_scope_since(inner, count), seeds));
    query = term_with(context, query, QUERY_WHERE,
                      group_of(context, TERM(context, OP_VALUES, span, columns)));
    terms_add_all(context, &inner->in_scope,
                  variables_in_scope(context, query->arguments[QUERY_VALUES]));
    check_select(context, query);
    return TERM(context, OP_QUERY_SELECT, span, term_new(context, OP_LIST, span, seeding.variables),
                body, query);
}

// Any query

static void add_operands(Projection *projection, Terms *operands, Term *query, Seeding seeding) {
    Context *context = projection->context;
    switch (query->op) {
    case OP_QUERY_AND:
        FOR_ARGUMENTS (operand, query)
            add_operands(projection, operands, operand, seeding);
        break;
    case OP_SEED:
        add_seeded(projection, operands, query, seeding.variables);
        break;
    case OP_PROJECT:
        add_projected(projection, operands, query, seeding);
        break;
    case OP_QUERY_UNION:
        terms_add(context, operands, resolve_union(projection, query, seeding));
        break;
    case OP_QUERY_GROUP:
        terms_add(context, operands, resolve_group(projection, query, seeding));
        break;
    case OP_QUERY_SELECT:
        terms_add(context, operands, resolve_select(projection, query, seeding));
        break;
    default:
        terms_add(context, operands, resolve_basic(projection, query, seeding.start));
    }
}

static Term *resolve_query(Projection *projection, Term *query, Seeding seeding) {
    Terms operands = {0};
    add_operands(projection, &operands, query, seeding);
    return term_new(projection->context, OP_QUERY_AND, query->span, operands);
}

void ldql_resolve_scopes(Program *program) {
    Context *context = program->context;
    Span span = program->term->span;
    Projection whole = {.context = context};
    Seeding seeding = {.start = term_constant(context, OP_SEEDS, span)};
    Term *query = program->term->op == OP_QUERY_SELECT
                      ? resolve_select(&whole, program->term, seeding)
                      : resolve_query(&whole, program->term, seeding);
    program->term = TERM(context, OP_TRAVERSAL, span, query,
                         term_new(context, OP_LIST, span, in_scope_since(&whole, 0)));
}

// Inlines the calls of a query, and finds a place for the BINDs and joins that they need.
#include "ir/reduction/partial/partial.h"

#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/reduction/partial/evaluate.h"
#include "ir/reduction/partial/splice.h"

// One call may use half of --max-work, and all together CALLS_AT_FULL_COST times that. After that
// each gets LITTLE_FUEL, or LEAST_FUEL once many calls have been left to the runtime.
enum { CALLS_AT_FULL_COST = 6, LITTLE_FUEL = 20000, LEAST_FUEL = 1000, MANY_IMPURITIES = 100 };

static void add_impurity(const Inliner *inliner, Span span, Text reason) {
    if (inliner->attempt) {
        inliner->attempt->obstacle = reason;
        longjmp(inliner->attempt->escape, 1);
    }
    PUSH(&inliner->context->arena, inliner->program->impurities, ((Impurity){span, reason}));
}

// Calls

typedef Term *InlineTask(Inliner *inliner, Site *site, Term *term);

// NULL if the task gives up. The reason is then in `attempt`.
static Term *run_task(Attempt *attempt, InlineTask *task, Inliner *inliner, Site *site,
                      Term *term) {
    if (setjmp(attempt->escape))
        return NULL;
    return task(inliner, site, term);
}

// The dropped rows bound only new variables, so the summary stays true.
static void keep_rows(Site *site, size_t count) {
    site->rows.count = count;
    if (site->summary && site->summary->count > count)
        site->summary->count = count;
}

static Term *try_task(Inliner *inliner, InlineTask *task, Site *site, Term *term, Text *obstacle) {
    if (inliner->attempt)
        return task(inliner, site, term);
    size_t most = inliner->context->limits.work / 2;
    size_t fuel = inliner->fuel < most ? inliner->fuel : most;
    size_t least = inliner->program->impurities.count < MANY_IMPURITIES ? LITTLE_FUEL : LEAST_FUEL;
    Attempt attempt = {inliner->program, inliner->definitions, fuel + least, .obstacle = {0}};
    Inliner trial = *inliner;
    trial.attempt = &attempt;
    size_t row_count = site->rows.count;
    Term *result = run_task(&attempt, task, &trial, site, term);
    arena_reset(&inliner->context->scratch);
    inliner->fuel -= attempt.fuel < fuel ? fuel - attempt.fuel : 0;
    inliner->additions = trial.additions;
    if (!result)
        keep_rows(site, row_count);
    *obstacle = attempt.obstacle;
    return result;
}

// NULL unless the whole is one call.
static const Term *called_name(const Term *invoke) {
    const Term *body = last_argument(invoke->arguments[0]);
    return body->op == OP_CALL ? body->arguments[0] : NULL;
}

// A call that is inlined leaves no other trace of a slip.
static void warn_of_error(Context *context, const Term *invoke) {
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        uint32_t start = context->diagnostics.items[i].span.start;
        if (start >= invoke->span.start && start < invoke->span.end)
            return;
    }
    if (last_argument(invoke->arguments[0])->op != OP_ERROR)
        report_warning(context, invoke->span, "this has no value, whatever the data are");
}

static Term *splice_call(Inliner *inliner, Site *site, Term *invoke) {
    Partial partial = partial_new(inliner->attempt, invoke->span);
    ValueNodes arguments = {0};
    for (size_t i = 1; i < invoke->count; i++) {
        Term *argument = invoke->arguments[i];
        bool is_total = is_variable(argument) && site_binds(inliner->context, site, argument);
        nodes_add(partial.arena, &arguments, node_of_term(&partial, argument, is_total));
    }
    ValueNode *value = evaluate_lambda(&partial, invoke->arguments[0], arguments).value;
    partial.call = &(Activation){.name = called_name(invoke)};
    if (is_error(value) && !inliner->depth)
        warn_of_error(inliner->context, invoke);
    if (value->is_object)
        give_up(&partial, "gives a %s", value->op == OP_LIST ? "list" : "function");
    return splice_value(&(Splicer){inliner, &partial, site, site->rows.count}, value);
}

static Term *term_of_data(Partial *partial, ValueNode *node) {
    burn(partial, is_constant(node) || node->op == OP_LIST ? 16 : SIZE_MAX);
    if (is_constant(node))
        return term_of_constant(partial->context, node);
    Term *list = term_allocate(partial->context, OP_LIST, node->span, node->count);
    for (size_t i = 0; i < node->count; i++)
        list->arguments[i] = term_of_data(partial, node->arguments[i]);
    return list;
}

static Term *find_constant(Inliner *inliner, Site *site, Term *expression) {
    (void)site;
    Partial partial = partial_new(inliner->attempt, expression->span);
    Term *lambda = term_lambda(inliner->context, (Terms){0}, expression);
    Result result = evaluate_lambda(&partial, lambda, (ValueNodes){0});
    return result.check->is_total ? term_of_data(&partial, result.value) : NULL;
}

typedef struct {
    Inliner *inliner;
    Site *site;
} InlineWalk;

static Term *call(Inliner *inliner, Site *site, Term *invoke) {
    for (size_t i = 1; i < invoke->count; i++)
        if (may_be_object(&inliner->objects, invoke->arguments[i]))
            return invoke;
    Text obstacle;
    Term *inlined = try_task(inliner, splice_call, site, invoke, &obstacle);
    if (!inlined)
        add_impurity(inliner, invoke->span, obstacle);
    return inlined ? inlined : invoke;
}

// The calls within aggregates have been inlined already.
static Term *expression_part(void *state, Term *term) {
    InlineWalk *walk = state;
    if (term->op == OP_INVOKE)
        return call(walk->inliner, walk->site, term);
    if (term->op == OP_GROUP)
        return inline_pattern(walk->inliner, &(Site){.outer = walk->site, .is_correlated = true},
                              term);
    if (operator_has(term->op, TRAIT_AGGREGATOR))
        return term;
    term = term_map(walk->inliner->context, term, expression_part, walk);
    return term->op == OP_AS || term->op == OP_BIND ? noting_objects(&walk->inliner->objects, term)
                                                    : term;
}

Term *inline_expression(Inliner *inliner, Site *site, Term *expression) {
    return expression_part(&(InlineWalk){inliner, site}, expression);
}

// Groups

// A constant list gives VALUES. NULL if an item has another shape than the variables.
static Term *as_values(Context *context, const Term *unnest, const Term *list) {
    Terms variables = {(Term **)unnest->arguments + 1, unnest->count - 1, 0};
    Terms parts = {0};
    terms_add(context, &parts, term_new(context, OP_LIST, unnest->span, variables));
    FOR_ARGUMENTS (item, list) {
        Term *row = variables.count == 1 ? TERM(context, OP_LIST, item->span, item) : item;
        if (row->count != variables.count)
            return NULL;
        FOR_ARGUMENTS (cell, row)
            if (cell->op != OP_RDF)
                return NULL;
        terms_add(context, &parts, row);
    }
    return term_new(context, OP_VALUES, unnest->span, parts);
}

static Term *unnest(Inliner *inliner, Site *site, Term *element) {
    Term *collection = element->arguments[0];
    Text obstacle;
    Term *list = collection->op == OP_INVOKE && collection->count == 1
                     ? try_task(inliner, find_constant, site,
                                last_argument(collection->arguments[0]), &obstacle)
                     : NULL;
    Term *values = list && list->op == OP_LIST ? as_values(inliner->context, element, list) : NULL;
    if (!values)
        add_impurity(inliner, element->span, TEXT("unnest gives a row for each item of a list"));
    return values ? values : noting_objects(&inliner->objects, element);
}

// Whether a call in the expression reads a variable that the rows may leave unbound.
static bool reads_beyond(Context *context, const Term *term, const Site *site) {
    FOR_ARGUMENTS (argument, term)
        if (is_variable(argument)
                ? term->op == OP_INVOKE && !rows_bind(context, site, argument)
                : argument->op != OP_LAMBDA && reads_beyond(context, argument, site))
            return true;
    return false;
}

// The filter of an OPTIONAL sees variables that its group's BINDs do not. An EXISTS sees them too.
static Term *enclosed_filter(Inliner *inliner, const Site *rows, Term *filter) {
    Context *context = inliner->context;
    Site site = {.outer = rows,
                 .is_correlated = true,
                 .prefers_copies = true,
                 .summary = NEW(&context->arena, RowSummary)};
    filter = inline_expression(inliner, &site, filter);
    if (!site.rows.count)
        return filter;
    terms_add(context, &site.rows, filter);
    Term *group = term_new(context, OP_GROUP, filter->span, site.rows);
    return TERM(context, OP_FILTER, filter->span, TERM(context, OP_MATCHED, filter->span, group));
}

// A filter sees its whole group, so the BINDs that it needs go at the end, followed by the filter.
static void inline_filters(Inliner *inliner, Site *site, const Site *left) {
    size_t count = site->rows.count;
    for (size_t i = 0; i < count; i++) {
        Term *filter = site->rows.items[i];
        if (filter->op != OP_FILTER)
            continue;
        size_t before = site->rows.count;
        Site seen = {site->rows, left ? left : site->outer,
                     .is_correlated = left || site->is_correlated, .summary = site->summary};
        filter = inliner->hides_columns || (left && reads_beyond(inliner->context, filter, site))
                     ? enclosed_filter(inliner, &seen, filter)
                     : inline_expression(inliner, site, filter);
        bool moves = site->rows.count > before;
        site->rows.items[i] =
            moves ? term_constant(inliner->context, OP_NOTHING, filter->span) : filter;
        if (moves)
            terms_add(inliner->context, &site->rows, filter);
    }
}

static Term *group_of(Context *context, Span span, Terms rows) {
    Terms elements = {0};
    FOR_TERMS (row, rows)
        if (row->op != OP_NOTHING)
            terms_add(context, &elements, row);
    return term_new(context, OP_GROUP, span, elements);
}

static Term *group(Inliner *inliner, const Site *around, const Term *written, const Site *left) {
    Context *context = inliner->context;
    Site site = {.outer = around->outer,
                 .is_correlated = around->is_correlated,
                 .summary = NEW(&context->arena, RowSummary)};
    FOR_ARGUMENTS (element, written) {
        Term *inlined = element;
        if (element->op == OP_BIND)
            inlined = inline_expression(inliner, &site, element);
        else if (element->op == OP_UNNEST)
            inlined = unnest(inliner, &site, element);
        else if (element->op == OP_OPTIONAL)
            inlined = term_with(context, element, 0,
                                group(inliner, around, element->arguments[0], &site));
        else if (element->op != OP_FILTER)
            inlined = inline_pattern(inliner, around, element);
        terms_add(context, &site.rows, inlined);
    }
    inline_filters(inliner, &site, left);
    return group_of(context, written->span, site.rows);
}

// Queries

static Site site_of(const Site *around, Context *context, const Term *where) {
    Site site = {.is_correlated = around->is_correlated,
                 .summary = NEW(&context->arena, RowSummary)};
    terms_add_all(context, &site.rows, arguments_of(where));
    return site;
}

static bool has_filter(const Term *group) {
    FOR_ARGUMENTS (element, group)
        if (element->op == OP_FILTER)
            return true;
    return false;
}

// Where the pattern now computes a column, the query's own copy of its form just names it.
static void leave_variables(Term *form, const VariableSet *computed) {
    for (size_t i = 0; i < form->count; i++)
        if (form->arguments[i]->op == OP_AS && set_has(computed, last_argument(form->arguments[i])))
            form->arguments[i] = last_argument(form->arguments[i]);
}

// Lays out what has been added after the WHERE clause. Until now its VALUES and its computed
// columns have stood among the additions; they go back unless a later addition needs them.
static void settle_rows(Context *context, Term *query, Terms added, Terms columns) {
    Term **parts = query->arguments;
    Terms backwards = {0};
    VariableSet read = {0};
    VariableSet moved = {0};
    VariableSet mentioned = set_of(context, free_variables(context, parts[QUERY_WHERE]));
    bool is_visible = false; // the clause's filters would see something new
    for (size_t i = added.count, column = columns.count; i-- > 0;) {
        Term *row = added.items[i];
        bool is_column = column && row == columns.items[column - 1];
        column -= is_column;
        if (is_column && !set_has(&read, last_argument(row)))
            continue;
        if (is_column)
            set_add(context, &moved, last_argument(row));
        is_visible |=
            row == parts[QUERY_VALUES] || (is_column && set_has(&mentioned, last_argument(row)));
        terms_add(context, &backwards, row);
        set_add_all(context, &read, free_variables(context, row));
    }
    leave_variables(parts[QUERY_FORM], &moved);
    Term *where = parts[QUERY_WHERE];
    Terms rows = {0};
    terms_add_all(context, &rows,
                  is_visible && has_filter(where) ? TERMS(where) : arguments_of(where));
    while (backwards.count)
        terms_add(context, &rows, backwards.items[--backwards.count]);
    parts[QUERY_WHERE] = term_new(context, OP_GROUP, where->span, rows);
    parts[QUERY_VALUES] = term_constant(context, OP_NOTHING, where->span);
}

// SELECT and ORDER BY, of a query that does not group.
static void inline_results(Inliner *inliner, const Site *around, Term *query) {
    Context *context = inliner->context;
    Term **parts = query->arguments;
    Site site = site_of(around, context, parts[QUERY_WHERE]);
    size_t first = site.rows.count;
    if (parts[QUERY_VALUES]->op != OP_NOTHING)
        terms_add(context, &site.rows, parts[QUERY_VALUES]);
    Term *form = parts[QUERY_FORM] =
        term_flagged(context, parts[QUERY_FORM], parts[QUERY_FORM]->flags);
    Terms columns = {0};
    for (size_t i = 0; i < form->count; i++) {
        if (form->arguments[i]->op != OP_AS)
            continue;
        Term *column = form->arguments[i] = inline_expression(inliner, &site, form->arguments[i]);
        terms_add(context, &columns,
                  term_new(context, OP_BIND, column->span, arguments_of(column)));
        terms_add(context, &site.rows, columns.items[columns.count - 1]);
    }
    parts[QUERY_ORDER_BY] = inline_expression(inliner, &site, parts[QUERY_ORDER_BY]);
    if (site.has_grown)
        settle_rows(context, query, (Terms){site.rows.items + first, site.rows.count - first, 0},
                    columns);
}

// COUNT and SAMPLE pass over an error, but on Oxigraph only over that of an unbound variable.
static Term *inline_item(Inliner *inliner, Site *site, Term *aggregate) {
    Term *item = inline_expression(inliner, site, aggregate->arguments[0]);
    if (item == aggregate->arguments[0])
        return aggregate;
    if ((aggregate->op == OP_COUNT || aggregate->op == OP_SAMPLE) && item->op != OP_RDF &&
        !is_variable(item) && is_pure(item)) {
        Term *variable = term_new_variable(inliner->context, item->span);
        terms_add(inliner->context, &site->rows,
                  TERM(inliner->context, OP_BIND, item->span, item, variable));
        item = variable;
    }
    return term_with(inliner->context, aggregate, 0, item);
}

static Term *inline_aggregates(void *state, Term *term) {
    InlineWalk *walk = state;
    if (term->op == OP_GROUP || term->op == OP_LAMBDA)
        return term;
    if (term->op == OP_COLLECT)
        add_impurity(walk->inliner, term->span, TEXT("aggregate() gathers a list"));
    if (!operator_has(term->op, TRAIT_AGGREGATOR))
        return term_map(walk->inliner->context, term, inline_aggregates, walk);
    return term->count ? inline_item(walk->inliner, walk->site, term) : term;
}

typedef struct {
    Context *context;
    Terms columns;
} GroupColumns;

// An aggregate shares the column of one of the latest, if they are the same.
static Term *lift_aggregates(void *state, Term *term) {
    enum { LATEST = 64 };
    GroupColumns *lifter = state;
    if (term->op == OP_GROUP || term->op == OP_LAMBDA)
        return term;
    if (!operator_has(term->op, TRAIT_AGGREGATOR))
        return term_map(lifter->context, term, lift_aggregates, lifter);
    Terms columns = lifter->columns;
    for (size_t i = columns.count > LATEST ? columns.count - LATEST : 0; i < columns.count; i++)
        if (columns.items[i]->op == OP_AS && is_repeatable(term) &&
            term_equal(columns.items[i]->arguments[0], term))
            return last_argument(columns.items[i]);
    Term *variable = term_new_variable(lifter->context, term->span);
    terms_add(lifter->context, &lifter->columns,
              TERM(lifter->context, OP_AS, term->span, term, variable));
    return variable;
}

// No BIND can follow GROUP BY, so the grouping moves into a subquery.
static void lift_grouping(Inliner *inliner, const Site *around, Term *query) {
    Context *context = inliner->context;
    Term **parts = query->arguments;
    GroupColumns lifter = {context, query_keys(context, query)};
    parts[QUERY_FORM] = lift_aggregates(&lifter, parts[QUERY_FORM]);
    parts[QUERY_ORDER_BY] = lift_aggregates(&lifter, parts[QUERY_ORDER_BY]);
    Term *having = lift_aggregates(&lifter, parts[QUERY_HAVING]);
    if (!lifter.columns.count)
        lift_aggregates(&lifter, term_constant(context, OP_COUNT, query->span));
    FOR_TERMS (column, lifter.columns)
        if (column->op == OP_AS)
            noting_objects(&inliner->objects, column);
    Term *groups = algebra_query(context, term_new(context, OP_SELECT, query->span, lifter.columns),
                                 parts[QUERY_WHERE]);
    groups->arguments[QUERY_GROUP_BY] = parts[QUERY_GROUP_BY];
    Site site = site_of(around, context, TERM(context, OP_GROUP, query->span, groups));
    FOR_ARGUMENTS (condition, having)
        terms_add(context, &site.rows, TERM(context, OP_FILTER, condition->span, condition));
    inline_filters(inliner, &site, NULL);
    parts[QUERY_WHERE] = group_of(context, query->span, site.rows);
    parts[QUERY_GROUP_BY] = parts[QUERY_HAVING] = term_constant(context, OP_LIST, query->span);
    inline_results(inliner, around, query);
}

static void inline_grouping(Inliner *inliner, const Site *around, Term *query) {
    static const size_t results[] = {QUERY_FORM, QUERY_HAVING, QUERY_ORDER_BY};
    Context *context = inliner->context;
    Term **parts = query->arguments;
    Site rows = site_of(around, context, parts[QUERY_WHERE]);
    parts[QUERY_GROUP_BY] = inline_expression(inliner, &rows, parts[QUERY_GROUP_BY]);
    for (size_t i = 0; i < COUNT_OF(results); i++)
        parts[results[i]] = inline_aggregates(&(InlineWalk){inliner, &rows}, parts[results[i]]);
    parts[QUERY_WHERE] = term_new(context, OP_GROUP, parts[QUERY_WHERE]->span, rows.rows);

    size_t impurity_count = inliner->program->impurities.count;
    Site groups = {.outer = &rows,
                   .is_correlated = true,
                   .prefers_copies = true,
                   .summary = NEW(&context->arena, RowSummary)};
    Term *inlined[COUNT_OF(results)];
    for (size_t i = 0; i < COUNT_OF(results); i++)
        inlined[i] = inline_expression(inliner, &groups, parts[results[i]]);
    // Jena takes the variables of an EXISTS in SELECT for ungrouped ones.
    bool is_lifted = groups.has_grown ||
                     (inlined[0] != parts[QUERY_FORM] && term_contains(inlined[0], OP_GROUP));
    for (size_t i = 0; i < COUNT_OF(results) && !is_lifted; i++)
        parts[results[i]] = inlined[i];
    if (is_lifted) {
        inliner->program->impurities.count = impurity_count;
        lift_grouping(inliner, around, query);
    }
}

static Term *query(Inliner *inliner, const Site *around, Term *written) {
    Context *context = inliner->context;
    Term *result = term_flagged(context, written, written->flags);
    const Term *form = written->arguments[QUERY_FORM];
    Terms columns = variables_in_scope(context, written);
    Site inside = {.is_correlated = around->is_correlated};
    size_t additions = inliner->additions;
    bool hides_columns = inliner->hides_columns;
    inliner->hides_columns = form->op == OP_SELECT && !columns.count;
    result->arguments[QUERY_WHERE] =
        inline_pattern(inliner, &inside, written->arguments[QUERY_WHERE]);
    inliner->hides_columns = hides_columns;
    (query_is_grouped(written) ? inline_grouping : inline_results)(inliner, &inside, result);
    return inliner->additions == additions ? result : with_columns(context, result, columns);
}

static Term *pattern_part(void *state, Term *term) {
    InlineWalk *walk = state;
    return inline_pattern(walk->inliner, walk->site, term);
}

Term *inline_pattern(Inliner *inliner, const Site *around, Term *pattern) {
    if (pattern->op == OP_GROUP)
        return group(inliner, around, pattern, NULL);
    if (pattern->op == OP_QUERY)
        return query(inliner, around, pattern);
    // The rows around a GRAPH or a SERVICE come from other data.
    bool is_elsewhere = pattern->op == OP_GRAPH || pattern->op == OP_SERVICE;
    Site inside = {.outer = is_elsewhere ? NULL : around->outer,
                   .is_correlated = around->is_correlated};
    bool in_any_graph = inliner->in_any_graph;
    inliner->in_any_graph =
        is_elsewhere ? pattern->op == OP_GRAPH && is_variable(pattern->arguments[0]) : in_any_graph;
    pattern = term_map(inliner->context, pattern, pattern_part, &(InlineWalk){inliner, &inside});
    inliner->in_any_graph = in_any_graph;
    return pattern;
}

static Inliner inliner_new(Program *program, const Definitions *definitions) {
    Context *context = program->context;
    return (Inliner){program, context, definitions, .objects.context = context,
                     .fuel = context->limits.work / 2 * CALLS_AT_FULL_COST};
}

Term *inline_calls(Program *program, const Definitions *definitions, Term *sparql) {
    Inliner inliner = inliner_new(program, definitions);
    return inline_pattern(&inliner, &(Site){0}, sparql);
}

Term *constant_value(Program *program, const Definitions *definitions, Term *expression) {
    Inliner inliner = inliner_new(program, definitions);
    Text obstacle;
    return try_task(&inliner, find_constant, &(Site){0}, expression, &obstacle);
}

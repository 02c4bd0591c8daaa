// Lowers planned logic to SPARQL's algebra, construct by construct.
#include "ir/core/logic.h"
#include "ir/core/query_builders.h"
#include "ir/passes.h"
#include "ir/types/typer.h"

typedef struct {
    Context *context;
    Terms elements;
    Terms conjuncts;
    Terms order; // the sort keys among them
} LoweredGroup;

static void add_conjunct(LoweredGroup *group, Term *formula);

static void add(LoweredGroup *group, Term *element) {
    terms_add(group->context, &group->elements, element);
}

static Term *list_of(Context *context, Terms items, Span span) {
    return term_new(context, OP_LIST, span, items);
}

// Whether two facts are in the same graph, or from the same service.
static bool share_place(const Term *left, const Term *right) {
    return left->op == right->op && term_equal(left->arguments[0], right->arguments[0]);
}

static Term *lower_group(Context *context, Terms conjuncts, Span span, Terms *order);

// Adjacent facts of one graph or service go in one block. Returns how many there are.
static size_t add_block(LoweredGroup *group, Terms conjuncts, size_t first) {
    Context *context = group->context;
    Term *fact = conjuncts.items[first];
    Terms inside = {0};
    for (size_t i = first; i < conjuncts.count && share_place(fact, conjuncts.items[i]); i++)
        terms_add(context, &inside, conjuncts.items[i]->arguments[1]);
    add(group, TERM(context, fact->op == OP_IN_GRAPH ? OP_GRAPH : OP_SERVICE, fact->span,
                    fact->arguments[0], lower_group(context, inside, fact->span, NULL)));
    return inside.count;
}

static Term *lower_group(Context *context, Terms conjuncts, Span span, Terms *order) {
    LoweredGroup group = {.context = context, .conjuncts = conjuncts};
    for (size_t i = 0; i < conjuncts.count;) {
        Term *conjunct = conjuncts.items[i];
        if (is_fact(conjunct) && conjunct->op != OP_FACT) {
            i += add_block(&group, conjuncts, i);
        } else {
            add_conjunct(&group, conjunct);
            i++;
        }
    }
    if (order)
        *order = group.order;
    return term_new(context, OP_GROUP, span, group.elements);
}

static Term *pattern_of(Context *context, Term *conjunction) {
    return lower_group(context, arguments_of(conjunction), conjunction->span, NULL);
}

// A test that has an error is false, so its negation is true. SPARQL's "!" would keep the error.
static Term *negated(Context *context, Term *test) {
    Span span = test->span;
    if (test->op == OP_MATCHED || test->op == OP_UNMATCHED)
        return TERM(context, test->op == OP_MATCHED ? OP_UNMATCHED : OP_MATCHED, span,
                    test->arguments[0]);
    if (!is_total(test))
        test = TERM(context, OP_COALESCE, span, test, term_boolean(context, false, span));
    if (test->op == OP_EQUAL)
        return term_new(context, OP_UNEQUAL, span, arguments_of(test));
    return TERM(context, OP_IS_FALSE, span, test);
}

static Term *condition_of(Context *context, Term *formula) {
    if (formula->op == OP_HOLDS)
        return formula->arguments[0];
    if (formula->op == OP_TEST)
        return condition_of(context, formula->arguments[0]);
    if (formula->op == OP_NOT)
        return negated(context, condition_of(context, formula->arguments[0]));
    if (!formula->count)
        return term_boolean(context, is_true(formula), formula->span);
    FOR_ARGUMENTS (operand, formula)
        if (formula->op == OP_AND && operand->op != OP_HOLDS && operand->op != OP_TEST)
            return TERM(context, OP_MATCHED, formula->span, pattern_of(context, formula));
    Terms operands = {0};
    FOR_ARGUMENTS (operand, formula)
        terms_add(context, &operands, condition_of(context, operand));
    return logic_join(context, formula->op == OP_AND ? OP_BOTH : OP_EITHER, operands,
                      formula->span);
}

static Term *lower_domain(Context *context, Term *variable) {
    Span span = variable->span;
    Term *any = term_rdf(context, (RdfTerm){.sort = RDF_BLANK}, span);
    Term *property = term_new_variable(context, span);
    Terms triples = TERMS(TERM(context, OP_TRIPLE, span, variable, property, any),
                          TERM(context, OP_TRIPLE, span, any, variable, any),
                          TERM(context, OP_TRIPLE, span, any, property, variable));
    for (size_t i = 0; i < triples.count; i++)
        triples.items[i] = group_of(context, triples.items[i]);
    return term_new(context, OP_UNION, span, triples);
}

// BIND keeps a row whose expression has an error, and logic does not.
static void add_definition(LoweredGroup *group, Term *variable, Term *value, Span span) {
    Context *context = group->context;
    if (value->op == OP_RDF) {
        add(group, TERM(context, OP_VALUES, span, list_of(context, TERMS(variable), span),
                        list_of(context, TERMS(value), span)));
        return;
    }
    add(group, TERM(context, OP_BIND, span, value, variable));
    if (!is_total(value))
        add(group, TERM(context, OP_FILTER, span, TERM(context, OP_BOUND, span, variable)));
}

static bool has_two_domains(Terms conjuncts) {
    size_t count = 0;
    FOR_TERMS (conjunct, conjuncts)
        if (conjunct->op != OP_TEST && term_contains(conjunct, OP_DOMAIN) && ++count == 2)
            return true;
    return false;
}

// A term is found once for each triple that it is in. In a join of two such scans the repeats
// multiply, so each is then made DISTINCT.
static void add_union(LoweredGroup *group, Term *formula, Term *branches) {
    Context *context = group->context;
    if (term_contains(formula, OP_DOMAIN) && has_two_domains(group->conjuncts)) {
        Term *where = TERM(context, OP_GROUP, branches->span, branches);
        Terms variables = free_variables(context, formula);
        variables = variables_among(context, variables, variables_in_scope(context, where));
        branches = variables.count ? distinct_values(context, variables, where) : branches;
    }
    add(group, branches);
}

// A pattern that gives each binding of the variables once.
static Term *distinct_rows(Context *context, Terms variables, Term *pattern) {
    if (gives_each_once(context, pattern, variables))
        return pattern;
    if (variables.count)
        return group_of(context, distinct_values(context, variables, pattern));
    Term *has_row = TERM(context, OP_MATCHED, pattern->span, pattern);
    return group_of(context, TERM(context, OP_FILTER, pattern->span, has_row));
}

static Term *lower_aggregate(Context *context, Term *aggregate) {
    Span span = aggregate->span;
    Operator function = aggregate->arguments[AGGREGATE_FUNCTION]->op;
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    Term *item = lambda->arguments[lambda->count - 2];
    Terms keys = arguments_of(aggregate->arguments[AGGREGATE_DIMENSIONS]);
    Term *where = pattern_of(context, last_argument(lambda));
    bool is_optional = where->count && last_argument(where)->op == OP_OPTIONAL;
    if (function == OP_SUM || function == OP_AVG || function == OP_GROUP_CONCAT) {
        Terms variables = keys;
        terms_add_all(context, &variables, parameters_of(lambda));
        where = distinct_rows(context, variables, where);
    }
    if (function == OP_GROUP_CONCAT)
        item = TERM(context, OP_STR, span, item);
    if (is_optional && function != OP_COUNT)
        item = TERM(context, OP_COALESCE, span, item,
                    function == OP_SUM ? term_integer(context, 0, span)
                                       : term_string(context, TEXT(""), span));
    Term *value = TERM(context, function, span, item);
    // Counting rows is many times faster than counting values, on Virtuoso.
    Terms counted = keys;
    terms_add(context, &counted, lambda->arguments[lambda->count - 2]);
    value->flags =
        function == OP_COUNT && !gives_each_once(context, where, counted) ? FLAG_DISTINCT : 0;
    terms_add(context, &keys,
              TERM(context, OP_AS, span, value, aggregate->arguments[AGGREGATE_RESULT]));
    Term *query = algebra_query(context, term_new(context, OP_SELECT, span, keys), where);
    query->arguments[QUERY_GROUP_BY] = aggregate->arguments[AGGREGATE_DIMENSIONS];
    // Without GROUP BY there is one group even where there are no rows.
    if (aggregate->flags & FLAG_NONEMPTY && keys.count == 1)
        query->arguments[QUERY_HAVING] =
            TERM(context, OP_LIST, span,
                 TERM(context, OP_GREATER, span, term_constant(context, OP_COUNT, span),
                      term_integer(context, 0, span)));
    return query;
}

static void add_ranked(LoweredGroup *group, Term *ranked) {
    Context *context = group->context;
    Span span = ranked->span;
    Term *lambda = ranked->arguments[RANKED_CANDIDATES];
    Terms order = {0};
    Term *where = lower_group(context, arguments_of(last_argument(lambda)), span, &order);
    size_t first = 1;
    size_t last = 0;
    term_as_count(ranked->arguments[RANKED_FIRST], &first);
    bool has_last = term_as_count(ranked->arguments[RANKED_LAST], &last);
    if (!order.count && !has_last) {
        terms_add_all(context, &group->elements,
                      arguments_of(distinct_rows(context, parameters_of(lambda), where)));
        return;
    }
    Term *query = distinct_values(context, parameters_of(lambda), where);
    query->arguments[QUERY_ORDER_BY] = list_of(context, order, span);
    if (first > 1)
        query->arguments[QUERY_OFFSET] = term_integer(context, first - 1, span);
    if (has_last)
        query->arguments[QUERY_LIMIT] = term_integer(context, last - first + 1, span);
    add(group, query);
}

static void add_conjunct(LoweredGroup *group, Term *formula) {
    Context *context = group->context;
    Span span = formula->span;
    Terms branches = {0};
    switch (formula->op) {
    case OP_FACT:
        add(group, term_new(context, OP_TRIPLE, span, arguments_of(formula)));
        break;
    case OP_DOMAIN:
        add_union(group, formula, lower_domain(context, formula->arguments[0]));
        break;
    case OP_DEFINE:
        add_definition(group, formula->arguments[0], formula->arguments[1], span);
        break;
    case OP_AND:
        add(group, pattern_of(context, formula));
        break;
    case OP_OR:
        FOR_ARGUMENTS (branch, formula)
            terms_add(context, &branches, pattern_of(context, branch));
        add_union(group, formula, term_new(context, OP_UNION, span, branches));
        break;
    case OP_OPTION:
    case OP_EXCEPT:
        add(group, TERM(context, formula->op == OP_OPTION ? OP_OPTIONAL : OP_MINUS, span,
                        pattern_of(context, formula->arguments[0])));
        break;
    case OP_AGGREGATE:
        add(group, lower_aggregate(context, formula));
        break;
    case OP_RANKED:
        add_ranked(group, formula);
        break;
    case OP_BY:
        if (formula->arguments[0]->arguments[0]->op != OP_RDF)
            terms_add(context, &group->order, formula->arguments[0]);
        break;
    default:
        add(group, TERM(context, OP_FILTER, span, condition_of(context, formula)));
    }
}

static Term *lower_answers(Context *context, Term *answers) {
    Term *lambda = answers->arguments[1];
    Term *form = term_new(context, answers->arguments[0]->op, answers->span, parameters_of(lambda));
    form->flags = form->op == OP_SELECT ? FLAG_DISTINCT : 0;
    Term *body = last_argument(lambda);
    Terms order = {0};
    Term *query =
        algebra_query(context, form, lower_group(context, arguments_of(body), body->span, &order));
    query->arguments[QUERY_ORDER_BY] = list_of(context, order, answers->span);
    return query;
}

static void add_changes(LoweredGroup *request, Term *change) {
    Context *context = request->context;
    Span span = change->span;
    Term *nothing = term_constant(context, OP_NOTHING, span);
    Term *deleted =
        change->arguments[0]->count ? pattern_of(context, change->arguments[0]) : nothing;
    Term *inserted =
        change->arguments[1]->count ? pattern_of(context, change->arguments[1]) : nothing;
    Term *where = pattern_of(context, change->arguments[2]);
    if (where->count && deleted != inserted) {
        add(request, TERM(context, OP_MODIFY, span, nothing, deleted, inserted,
                          term_constant(context, OP_LIST, span), where));
        return;
    }
    if (deleted != nothing)
        add(request, TERM(context, OP_DELETE_DATA, span, deleted));
    if (inserted != nothing)
        add(request, TERM(context, OP_INSERT_DATA, span, inserted));
}

static Term *lower_program(Context *context, Term *term) {
    if (term->op == OP_ANSWERS)
        return lower_answers(context, term);
    if (term->op == OP_TRIPLES) {
        Term *change = last_argument(term->arguments[0]);
        Term *form =
            TERM(context, OP_CONSTRUCT, term->span, pattern_of(context, change->arguments[1]));
        return algebra_query(context, form, pattern_of(context, change->arguments[2]));
    }
    LoweredGroup request = {.context = context};
    FOR_ARGUMENTS (operation, term) {
        if (operation->op == OP_CHANGES)
            add_changes(&request, last_argument(operation->arguments[0]));
        else
            add(&request, operation);
    }
    return term_new(context, OP_REQUEST, term->span, request.elements);
}

void lower(Program *program) {
    if (is_logic(program->term))
        program->term = lower_program(program->context, program->term);
}

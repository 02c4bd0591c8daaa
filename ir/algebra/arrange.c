// Arranges patterns for engines that keep no statistics. Such an engine starts a join at its first
// triple with a constant, and computes the whole of a join inside EXISTS or OPTIONAL for each
// solution outside it. No rule changes an answer, or how many times it comes.
#include "ir/algebra/requests.h"
#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/passes.h"

// Only short groups are worth the search.
enum { MOST_ELEMENTS = 64 };

// How few solutions a triple is likely to have.
typedef enum { FOCUS_NONE, FOCUS_CLASS, FOCUS_OBJECT, FOCUS_SUBJECT } Focus;

typedef struct {
    Context *context;
    bool is_closed; // no earlier step of a plan gives the request's variables their values
    Terms outer;    // the variables of the groups around
} Arranger;

// Such a triple has no blank node to join on, as only the user writes those.
static bool is_plain_triple(const Term *element) {
    return element->op == OP_TRIPLE && is_generated(element) &&
           !operator_has(element->arguments[1]->op, TRAIT_PATH);
}

static Focus focus_of(const Term *triple) {
    const Term *property = triple->arguments[1];
    if (is_variable(property) ||
        is_variable(triple->arguments[0]) == is_variable(triple->arguments[2]))
        return FOCUS_NONE;
    if (!is_variable(triple->arguments[0]))
        return FOCUS_SUBJECT;
    return is_iri(property, TEXT(RDF "type")) ? FOCUS_CLASS : FOCUS_OBJECT;
}

static Terms leading_triples(const Term *group) {
    Terms triples = {(Term **)group->arguments, 0, 0};
    while (triples.count < group->count && is_plain_triple(group->arguments[triples.count]))
        triples.count++;
    return triples;
}

static Focus best_focus(Terms triples) {
    Focus best = FOCUS_NONE;
    FOR_TERMS (triple, triples)
        best = focus_of(triple) > best ? focus_of(triple) : best;
    return best;
}

// ?x a :person ; :age 30 is ?x :age 30 ; a :person.
static Term *start_narrowly(Context *context, Term *group) {
    Terms triples = leading_triples(group);
    if (best_focus(triples) != FOCUS_OBJECT)
        return group;
    size_t start = 0;
    bool has_class = false;
    while (focus_of(triples.items[start]) != FOCUS_OBJECT)
        has_class |= focus_of(triples.items[start++]) == FOCUS_CLASS;
    if (!has_class)
        return group;
    Term *subject = triples.items[start]->arguments[0];
    Terms elements = {0};
    terms_add(context, &elements, triples.items[start]);
    for (int others = 0; others < 2; others++)
        for (size_t i = 0; i < group->count; i++) {
            bool is_other =
                i >= triples.count || !term_equal(group->arguments[i]->arguments[0], subject);
            if (i != start && is_other == others)
                terms_add(context, &elements, group->arguments[i]);
        }
    return term_new(context, OP_GROUP, group->span, elements);
}

static size_t count_mentions(Terms triples, const Term *variable) {
    size_t count = 0;
    FOR_TERMS (triple, triples)
        FOR_ARGUMENTS (part, triple)
            count += term_equal(part, variable);
    return count;
}

static bool bind_all(Terms triples, Terms variables) {
    FOR_TERMS (variable, variables)
        if (!count_mentions(triples, variable))
            return false;
    return true;
}

// Whether it is triples and then filters, and joins the triples on a variable of its own.
static bool is_join(Context *context, Term *inner, Terms shared) {
    Terms triples = leading_triples(inner);
    for (size_t i = triples.count; i < inner->count; i++)
        if (inner->arguments[i]->op != OP_FILTER)
            return false;
    Terms own = variables_except(context, free_variables(context, inner), shared);
    FOR_TERMS (variable, own)
        if (count_mentions(triples, variable) > 1)
            return true;
    return false;
}

// Repeats the outer group's most selective triple at the start of the inner group, which then finds
// no more than it needs. NULL if the inner group's own triples do not bind all that it shares.
static Term *anchored(Context *context, Terms triples, Term *inner, Terms outer) {
    Focus best = best_focus(triples);
    if (!best || inner->count > MOST_ELEMENTS)
        return NULL;
    Terms shared = variables_among(context, free_variables(context, inner), outer);
    if (!is_join(context, inner, shared) || !bind_all(triples, shared) ||
        !bind_all(leading_triples(inner), shared))
        return NULL;
    FOR_TERMS (triple, triples) {
        const Term *variable = triple->arguments[best == FOCUS_SUBJECT ? 2 : 0];
        if (focus_of(triple) != best || !variables_have(shared, variable->variable))
            continue;
        Terms elements = terms_joined(context, TERMS(triple), arguments_of(inner));
        return term_new(context, OP_GROUP, inner->span, elements);
    }
    return NULL;
}

// NOT EXISTS { A } is MINUS { A }, where A itself binds all the variables that it shares.
static Term *anchor_element(const Arranger *arranger, Terms triples, Term *element) {
    Context *context = arranger->context;
    if (element->op == OP_OPTIONAL) {
        Terms left = free_variables(context, term_new(context, OP_GROUP, element->span, triples));
        Term *inner = anchored(context, triples, element->arguments[0], left);
        return inner ? term_with(context, element, 0, inner) : element;
    }
    if (!arranger->is_closed || element->op != OP_FILTER ||
        element->arguments[0]->op != OP_UNMATCHED)
        return element;
    Term *negated = element->arguments[0]->arguments[0];
    Term *inner = anchored(context, triples, negated, arranger->outer);
    if (!inner)
        return element;
    // MINUS is computed once, and a class would save little of that.
    bool is_narrow = focus_of(inner->arguments[0]) != FOCUS_CLASS;
    return TERM(context, OP_MINUS, element->span, is_narrow ? inner : negated);
}

static bool is_plain_grouping(const Term *query) {
    Term *const *parts = query->arguments;
    FOR_ARGUMENTS (key, parts[QUERY_GROUP_BY])
        if (!is_variable(key))
            return false;
    Terms triples = leading_triples(parts[QUERY_WHERE]);
    return parts[QUERY_HAVING]->count && parts[QUERY_FORM]->op == OP_SELECT &&
           !has_aggregate(parts[QUERY_FORM]) && !parts[QUERY_ORDER_BY]->count &&
           !query_is_sliced(query) && triples.count <= MOST_ELEMENTS &&
           triples.count == parts[QUERY_WHERE]->count && best_focus(triples) == FOCUS_CLASS;
}

// Where nothing narrows the join, a key's class is tested only for the groups that pass HAVING.
static Term *test_classes_last(Context *context, Term *query) {
    if (!is_plain_grouping(query) ||
        !gives_each_once(context, query, variables_in_scope(context, query)))
        return query;
    Term *where = query->arguments[QUERY_WHERE];
    Terms keys = arguments_of(query->arguments[QUERY_GROUP_BY]);
    Terms inside = {0};
    Terms outside = TERMS(query);
    FOR_ARGUMENTS (triple, where) {
        bool is_test =
            focus_of(triple) == FOCUS_CLASS && variables_have(keys, triple->arguments[0]->variable);
        terms_add(context, is_test ? &outside : &inside, triple);
    }
    if (outside.count == 1 || !bind_all(inside, keys))
        return query;
    outside.items[0] =
        term_with(context, query, QUERY_FORM, term_new(context, OP_SELECT, query->span, keys));
    outside.items[0]->arguments[QUERY_WHERE] = term_new(context, OP_GROUP, where->span, inside);
    return algebra_query(context,
                         term_flagged(context, query->arguments[QUERY_FORM], FLAG_DISTINCT),
                         term_new(context, OP_GROUP, where->span, outside));
}

// One row is distinct as it is. A subquery keeps its DISTINCT, without which Jena would bind its
// variables from outside before the LIMIT.
static Term *without_idle_distinct(Context *context, Term *query) {
    size_t limit = 0;
    if (query->op != OP_QUERY || !is_generated(query) ||
        query->arguments[QUERY_OFFSET]->op != OP_NOTHING ||
        !term_as_count(query->arguments[QUERY_LIMIT], &limit) || limit != 1)
        return query;
    return term_with(context, query, QUERY_FORM,
                     term_flagged(context, query->arguments[QUERY_FORM], 0));
}

static Term *arrange_term(void *state, Term *term);

static Term *arrange_group(const Arranger *around, Term *group) {
    Context *context = around->context;
    group = start_narrowly(context, group);
    Terms triples = leading_triples(group);
    if (triples.count == group->count)
        return group;
    Arranger arranger = {context, around->is_closed, variables_in_scope(context, group)};
    terms_add_all(context, &arranger.outer, around->outer);
    for (size_t i = triples.count; i < group->count; i++) {
        Term *element = anchor_element(&arranger, triples, group->arguments[i]);
        element = arrange_term(&arranger, element);
        if (element != group->arguments[i])
            group = term_with(context, group, i, element);
    }
    return group;
}

// Engines differ on MINUS inside EXISTS and inside GRAPH, and a template is no pattern.
static Term *arrange_term(void *state, Term *term) {
    const Arranger *arranger = state;
    Context *context = arranger->context;
    if ((term->op == OP_GROUP || term->op == OP_UNION) && term->count > MOST_ELEMENTS)
        return term;
    if (term->op == OP_GROUP)
        return arrange_group(arranger, term);
    if (term->op == OP_QUERY)
        term = test_classes_last(context, term);
    if (term->op == OP_QUERY || term->op == OP_MODIFY) {
        size_t where = term->op == OP_QUERY ? QUERY_WHERE : MODIFY_WHERE;
        return term_with(context, term, where, arrange_term(state, term->arguments[where]));
    }
    bool holds_patterns = term->op == OP_REQUEST || term->op == OP_UNION ||
                          term->op == OP_OPTIONAL || term->op == OP_MINUS;
    return holds_patterns ? term_map(context, term, arrange_term, state) : term;
}

static Term *arrange_request(void *state, Term *request) {
    const Program *program = state;
    return arrange_term(&(Arranger){program->context, .is_closed = request == program->term},
                        without_idle_distinct(program->context, request));
}

void arrange(Program *program) {
    rewrite_requests(program, arrange_request, program);
}

// Splits a query with calls into the largest patterns that an endpoint can answer, and the rest.
#include "ir/plan/delegate.h"

#include "ir/core/algebra.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"

typedef struct {
    Context *context;
    const VariableSet *parameters;
    bool is_in_exists; // any variable may then be fixed, as a parameter is
} Splitter;

// A value reaches the endpoint by a join, which is substitution only for a triple.
static bool may_send(const Splitter *splitter, Term *element) {
    Context *context = splitter->context;
    return element->op == OP_TRIPLE ||
           (!splitter->is_in_exists && is_pure(element) &&
            !set_members_among(context, splitter->parameters, free_variables(context, element))
                 .count);
}

static bool reads_store(const Term *term) {
    return term_contains(term, OP_TRIPLE) || term_contains(term, OP_GRAPH);
}

static Term *service_of(Context *context, Span span, Terms elements) {
    return TERM(context, OP_SERVICE, span, term_constant(context, OP_NOTHING, span),
                term_new(context, OP_GROUP, span, elements));
}

// Whether a filter means the same on the group's first elements as on them all.
static bool may_move(const Splitter *splitter, Term *filter, const VariableSet *certain,
                     const VariableSet *later, bool sees_outside) {
    bool is_open = false;
    Terms variables = free_variables(splitter->context, filter);
    FOR_TERMS (variable, variables) {
        if (set_has(certain, variable))
            continue;
        if (sees_outside || set_has(later, variable))
            return false;
        is_open = true;
    }
    return is_open ? may_send(splitter, filter) : is_pure(filter);
}

static Term *split(void *state, Term *term);

static void add_later_elements(Splitter *splitter, Terms *result, Terms later) {
    Context *context = splitter->context;
    for (size_t i = 0; i < later.count; i++) {
        Term *element = later.items[i];
        size_t count = 1;
        while (element->op == OP_TRIPLE && i + count < later.count &&
               later.items[i + count]->op == OP_TRIPLE)
            count++;
        bool is_joined =
            element->op != OP_OPTIONAL && element->op != OP_MINUS && element->op != OP_BIND;
        terms_add(context, result,
                  is_joined && may_send(splitter, element) && reads_store(element)
                      ? service_of(context, element->span, (Terms){later.items + i, count, 0})
                      : split(splitter, element));
        i += count - 1;
    }
}

// The filters of an optional group see variables outside it.
static Term *split_group(Splitter *splitter, Term *group, bool sees_outside) {
    Context *context = splitter->context;
    Terms first = {0}, later = {0}, kept = {0}, result = {0};
    FOR_ARGUMENTS (element, group)
        if (element->op != OP_FILTER)
            terms_add(context, !later.count && may_send(splitter, element) ? &first : &later,
                      element);
    Term *start = term_new(context, OP_GROUP, group->span, first);
    bool is_sent = reads_store(start);
    VariableSet certain = set_of(context, certain_variables(context, start));
    Term *rest = term_new(context, OP_GROUP, group->span, later);
    VariableSet unsettled = set_of(context, variables_in_scope(context, rest));
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_FILTER && is_sent &&
            may_move(splitter, element, &certain, &unsettled, sees_outside))
            terms_add(context, &first, element);
        else if (element->op == OP_FILTER)
            terms_add(context, &kept, split(splitter, element));
    }
    terms_add_all(context, &result,
                  is_sent ? TERMS(service_of(context, group->span, first)) : first);
    add_later_elements(splitter, &result, later);
    terms_add_all(context, &result, kept);
    return term_new(context, OP_GROUP, group->span, result);
}

static Term *split(void *state, Term *term) {
    Splitter *splitter = state;
    Context *context = splitter->context;
    switch (term->op) {
    case OP_GROUP:
        return split_group(splitter, term, false);
    case OP_OPTIONAL:
        return term_with(context, term, 0, split_group(splitter, term->arguments[0], true));
    case OP_MATCHED:
    case OP_UNMATCHED:
        return term_map(context, term, split, &(Splitter){context, splitter->parameters, true});
    case OP_SERVICE:
    case OP_CONSTRUCT:
    case OP_LAMBDA:
        return term;
    default:
        return term_map(context, term, split, state);
    }
}

Term *delegate(Context *context, Term *term, Terms parameters) {
    VariableSet given = set_of(context, parameters);
    return split(&(Splitter){context, &given, false}, term);
}

// Sets of variables, free variables, and substitution.
#include "ir/core/variables.h"

uint32_t mark_variables(Context *context, Terms variables) {
    uint32_t mark = new_mark(context);
    FOR_TERMS (occurrence, variables)
        occurrence->variable->mark = mark;
    return mark;
}

bool variables_have(Terms variables, const Variable *variable) {
    FOR_TERMS (occurrence, variables)
        if (occurrence->variable == variable)
            return true;
    return false;
}

static Terms filter(Context *context, Terms variables, Terms others, bool among) {
    uint32_t mark = mark_variables(context, others);
    Terms kept = {0};
    FOR_TERMS (occurrence, variables)
        if ((occurrence->variable->mark == mark) == among)
            terms_add(context, &kept, occurrence);
    return kept;
}

Terms variables_among(Context *context, Terms variables, Terms others) {
    return filter(context, variables, others, true);
}

Terms variables_except(Context *context, Terms variables, Terms others) {
    return filter(context, variables, others, false);
}

static inline void add_unmarked(Terms *set, Term *occurrence, uint32_t mark) {
    Variable *variable = occurrence->variable;
    if (variable->mark != mark) {
        variable->mark = mark;
        variable->slot = (uint32_t)set->count;
        set->items[set->count++] = occurrence;
    } else if (variable->slot < set->count && set->items[variable->slot]->variable == variable &&
               occurrence->span.start < set->items[variable->slot]->span.start) {
        set->items[variable->slot] = occurrence;
    }
}

static void find_free_variables(Context *context, Term *term) {
    size_t most = 0;
    FOR_ARGUMENTS (argument, term) {
        if (argument->count && !argument->free)
            find_free_variables(context, argument);
        most += argument->count ? argument->free->count : is_variable(argument);
    }
    if (term->count == 1 && term->arguments[0]->count) {
        term->free = term->arguments[0]->free;
        return;
    }
    spend(context, most / 4, term->span);
    Terms *set = arena_allocate(&context->arena, sizeof *set + most * sizeof(Term *));
    set->items = (Term **)(set + 1);
    uint32_t mark =
        term->op == OP_LAMBDA ? mark_variables(context, parameters_of(term)) : new_mark(context);
    FOR_ARGUMENTS (argument, term) {
        if (is_variable(argument))
            add_unmarked(set, argument, mark);
        else if (argument->count)
            FOR_TERMS (occurrence, *argument->free)
                add_unmarked(set, occurrence, mark);
    }
    term->free = set;
}

Terms free_variables(Context *context, Term *term) {
    if (!term->count) {
        Terms set = {0};
        if (is_variable(term))
            terms_add(context, &set, term);
        return set;
    }
    if (!term->free)
        find_free_variables(context, term);
    return *term->free;
}

Term *term_resolve(Term *term) {
    Term *end = term;
    while (is_variable(end) && end->variable->replacement)
        end = end->variable->replacement;
    while (term != end) {
        Term *next = term->variable->replacement;
        term->variable->replacement = end;
        term = next;
    }
    return end;
}

static Term *substitute(void *context, Term *term) {
    if (is_variable(term) && term->variable->replacement)
        term = term_resolve(term);
    return term->count ? term_map(context, term, substitute, context) : term;
}

Term *term_substitute(Context *context, Term *term) {
    return substitute(context, term);
}

void substitute_all(Context *context, Terms terms) {
    for (size_t i = 0; i < terms.count; i++)
        terms.items[i] = term_substitute(context, terms.items[i]);
}

Term *variable_like(Context *context, const Term *model) {
    Term *fresh = term_new_variable(context, model->span);
    const Variable *variable = model->variable;
    fresh->variable->hint = variable->name.length ? variable->name : variable->hint;
    fresh->variable->kinds = variable->kinds;
    fresh->variable->expected = variable->expected;
    fresh->variable->place = variable->place;
    return fresh;
}

// A variable that has no value among them loses its replacement.
static void replace(Terms variables, Terms values) {
    for (size_t i = 0; i < variables.count; i++)
        variables.items[i]->variable->replacement = i < values.count ? values.items[i] : NULL;
}

static Term *copy(void *context, Term *term) {
    if (is_variable(term)) {
        Term *value = term->variable->replacement;
        if (!value || !is_variable(value))
            return value ? value : term;
        Term *occurrence = term_variable(context, value->variable, term->span);
        occurrence->flags = term->flags;
        return occurrence;
    }
    if (term->op != OP_LAMBDA)
        return term_map(context, term, copy, context);
    Terms fresh = {0};
    FOR_TERMS (parameter, parameters_of(term))
        terms_add(context, &fresh, variable_like(context, parameter));
    return term_lambda(context, fresh, term_instantiate(context, term, fresh));
}

Term *term_rename(Context *context, Term *term, Terms from, Terms to) {
    replace(from, to);
    Term *renamed = copy(context, term);
    replace(from, (Terms){0});
    return renamed;
}

Term *term_instantiate(Context *context, Term *lambda, Terms values) {
    return term_rename(context, last_argument(lambda), parameters_of(lambda), values);
}

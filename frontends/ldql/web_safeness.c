// Web-safeness (section 5): an order of AND's operands in which each seed is bound before its use.
//
// The paper tests every member of the UNION normal form. Here a UNION is one operand, which runs
// once its seeds are bound, and AND is distributed over it only where operands wait for each other.
//
// An OPTIONAL query takes its seeds only from what precedes it in its group, and a SELECT from
// within itself. Whether a solution has no match, or what the count is, would otherwise depend on
// the whole Web.
#include "frontends/ldql/boundness.h"
#include "frontends/ldql/ldql.h"
#include "ir/core/logic.h"
#include "ir/core/query_builders.h"
#include "ir/core/variable_sets.h"

#define NAME_OF(occurrence) TEXT_ARGUMENTS((occurrence)->variable->name)

enum { MOST_REFUSALS = 20 };

typedef struct {
    Context *context;
    Table boundness;
    bool *is_bound;       // by variable number
    Terms bound;          // the same variables, as a stack
    Term *culprit;        // the seed at which the latest order failed
    size_t distributions; // that enclose the query being ordered
} Orderer;

typedef struct {
    Term *query;
    const Boundness *boundness;
    Term *culprit; // the seed that it waits for; NULL once it is placed
    bool is_entangled;
} Conjunct;

typedef VECTOR(Conjunct *) Conjuncts;

// One attempt at one AND.
typedef struct {
    Orderer *orderer;
    Conjuncts all, agenda;
    Table waiting; // from a variable to Conjuncts
    Terms placed;
} Schedule;

static Term *order_conjunction(Orderer *orderer, Term *conjunction);

static bool is_bound(const Orderer *orderer, const Term *occurrence) {
    return orderer->is_bound[occurrence->variable->number];
}

static Term *first_unbound(const Orderer *orderer, Terms variables) {
    FOR_TERMS (variable, variables) {
        spend(orderer->context, 1, variable->span);
        if (!is_bound(orderer, variable))
            return variable;
    }
    return NULL;
}

static void wait_for(Schedule *schedule, Conjunct *operand, const Term *variable) {
    Arena *arena = &schedule->orderer->context->arena;
    Conjuncts *waiting =
        table_object(arena, &schedule->waiting, variable_key(variable), sizeof *waiting);
    PUSH(arena, *waiting, operand);
}

// Whether it was unbound.
static bool set_bound(Orderer *orderer, Term *variable) {
    spend(orderer->context, 1, variable->span);
    if (is_bound(orderer, variable))
        return false;
    orderer->is_bound[variable->variable->number] = true;
    terms_add(orderer->context, &orderer->bound, variable);
    return true;
}

static void bind(Schedule *schedule, Term *variable) {
    Orderer *orderer = schedule->orderer;
    if (!set_bound(orderer, variable))
        return;
    const Conjuncts *waiting = table_get(&schedule->waiting, variable_key(variable));
    for (size_t i = 0; waiting && i < waiting->count; i++)
        PUSH(&orderer->context->arena, schedule->agenda, waiting->items[i]);
}

static void unbind_since(Orderer *orderer, size_t count) {
    while (orderer->bound.count > count)
        orderer->is_bound[orderer->bound.items[--orderer->bound.count]->variable->number] = false;
}

// Proposition 2, rule 3
static Term *order_union(Orderer *orderer, const Term *branches) {
    Term *ordered = term_flagged(orderer->context, branches, 0);
    for (size_t i = 0; i < branches->count; i++) {
        ordered->arguments[i] = order_conjunction(orderer, branches->arguments[i]);
        if (!ordered->arguments[i])
            return NULL;
    }
    return ordered;
}

// Puts each filter after the first operand that makes its variables certain, so that the solutions
// that fail it lead to no more lookups.
static Terms with_filters(Orderer *orderer, Terms operands, Terms filters) {
    Context *context = orderer->context;
    Table certain_after = {0};
    for (size_t i = 0; i < operands.count; i++)
        FOR_TERMS (variable, boundness_of(context, &orderer->boundness, operands.items[i])->certain)
            positions_add(context, &certain_after, variable, i);
    Terms *placed = NEW_ARRAY(&context->arena, Terms, operands.count);
    FOR_TERMS (filter, filters) {
        size_t last = operands.count - 1;
        size_t position = is_volatile(filter) ? last : 0;
        FOR_TERMS (variable, free_variables(context, filter)) {
            Positions found = positions_of(&certain_after, variable);
            size_t own = found.count ? found.items[0] : last;
            position = own > position ? own : position;
        }
        terms_add(context, &placed[position], filter);
    }
    Terms all = {0};
    for (size_t i = 0; i < operands.count; i++) {
        terms_add(context, &all, operands.items[i]);
        terms_add_all(context, &all, placed[i]);
    }
    return all;
}

// No operand moves across an OPTIONAL, whose own query is in order already.
static Term *order_group(Orderer *orderer, const Term *group) {
    Context *context = orderer->context;
    size_t bound_count = orderer->bound.count;
    Terms operands = {0}, filters = {0};
    FOR_ARGUMENTS (part, group) {
        if (part->op != OP_QUERY_AND) {
            terms_add(context, part->op == OP_QUERY_FILTER ? &filters : &operands, part);
            continue;
        }
        const Term *ordered = order_conjunction(orderer, part);
        if (!ordered)
            return unbind_since(orderer, bound_count), NULL;
        terms_add_all(context, &operands, arguments_of(ordered));
        FOR_TERMS (variable, boundness_of(context, &orderer->boundness, part)->binds)
            set_bound(orderer, variable);
    }
    unbind_since(orderer, bound_count);
    return term_new(context, OP_QUERY_GROUP, group->span, with_filters(orderer, operands, filters));
}

// Theorem 7. A UNION whose needs are met may still hold operands that wait for each other. It is
// then tried again whenever one of its seeds becomes bound.
static void try_to_place(Schedule *schedule, Conjunct *operand) {
    Orderer *orderer = schedule->orderer;
    operand->culprit = first_unbound(orderer, operand->boundness->needs);
    if (operand->culprit) {
        wait_for(schedule, operand, operand->culprit);
        return;
    }
    Term *query = operand->query;
    Term *ordered = query->op == OP_QUERY_UNION   ? order_union(orderer, query)
                    : query->op == OP_QUERY_GROUP ? order_group(orderer, query)
                                                  : query;
    if (ordered) {
        terms_add(orderer->context, &schedule->placed, ordered);
        FOR_TERMS (variable, operand->boundness->binds)
            bind(schedule, variable);
    } else {
        operand->culprit = orderer->culprit;
        FOR_TERMS (seed, operand->boundness->starts)
            wait_for(schedule, operand, seed);
    }
}

// Each operand comes where it is written, or else as soon as its seeds are bound.
static void place_all(Schedule *schedule, const Term *conjunction) {
    Context *context = schedule->orderer->context;
    FOR_ARGUMENTS (query, conjunction) {
        spend(context, 4, query->span);
        Conjunct *operand = NEW(&context->arena, Conjunct);
        operand->query = query;
        operand->boundness = boundness_of(context, &schedule->orderer->boundness, query);
        PUSH(&context->arena, schedule->all, operand);
        try_to_place(schedule, operand);
        for (size_t i = 0; i < schedule->agenda.count; i++)
            if (schedule->agenda.items[i]->culprit)
                try_to_place(schedule, schedule->agenda.items[i]);
        schedule->agenda.count = 0;
    }
}

static bool may_help(const Orderer *orderer, const Conjunct *helper, const Conjunct *stuck) {
    Terms offers = helper->boundness->offers;
    Terms starts = stuck->boundness->starts;
    spend(orderer->context, 1 + (offers.count + starts.count) / 4, helper->query->span);
    return first_unbound(orderer, variables_among(orderer->context, offers, starts));
}

// NULL if every operand is placed.
static Conjunct *first_stuck(const Schedule *schedule) {
    for (size_t i = 0; i < schedule->all.count; i++)
        if (schedule->all.items[i]->culprit)
            return schedule->all.items[i];
    return NULL;
}

// An operand that is stuck, those that may bind its seeds, those that may bind theirs...
static Conjuncts find_entangled(const Schedule *schedule, Conjunct *stuck) {
    Arena *arena = &schedule->orderer->context->arena;
    Conjuncts found = {0};
    stuck->is_entangled = true;
    PUSH(arena, found, stuck);
    for (size_t i = 0; i < found.count; i++) {
        for (size_t j = 0; j < schedule->all.count; j++) {
            Conjunct *other = schedule->all.items[j];
            if (other->is_entangled || !may_help(schedule->orderer, other, found.items[i]))
                continue;
            other->is_entangled = true;
            PUSH(arena, found, other);
        }
    }
    return found;
}

// The entangled operands, with one branch in the place of its UNION.
static Term *case_of(const Schedule *schedule, const Conjunct *branches, const Term *branch) {
    Context *context = schedule->orderer->context;
    Terms operands = {0};
    spend(context, schedule->all.count / 4, branch->span);
    for (size_t i = 0; i < schedule->all.count; i++) {
        const Conjunct *operand = schedule->all.items[i];
        if (operand == branches)
            terms_add_all(context, &operands, arguments_of(branch));
        else if (operand->is_entangled)
            terms_add(context, &operands, operand->query);
    }
    return term_new(context, OP_QUERY_AND, branch->span, operands);
}

// Lemma 2, equivalence 1: q1 AND (q2 UNION q3) ≡ (q1 AND q2) UNION (q1 AND q3)
static Term *distribute(const Schedule *schedule, const Conjunct *branches, Span span) {
    Context *context = schedule->orderer->context;
    Term *cases = term_flagged(context, branches->query, 0);
    for (size_t i = 0; i < cases->count; i++)
        cases->arguments[i] = case_of(schedule, branches, cases->arguments[i]);
    Terms operands = {0};
    for (size_t i = 0; i < schedule->all.count; i++) {
        const Conjunct *operand = schedule->all.items[i];
        if (operand == branches || !operand->is_entangled)
            terms_add(context, &operands, operand == branches ? cases : operand->query);
    }
    return term_new(context, OP_QUERY_AND, span, operands);
}

// An equivalent AND with fewer operands, or NULL if no case analysis can help. It splits the UNION
// that is furthest upstream.
static Term *disentangle(const Schedule *schedule, Conjunct *stuck, Span span) {
    Conjuncts entangled = find_entangled(schedule, stuck);
    for (size_t i = entangled.count; entangled.count > 1 && i--;)
        if (entangled.items[i]->query->op == OP_QUERY_UNION)
            return distribute(schedule, entangled.items[i], span);
    schedule->orderer->culprit = stuck->culprit;
    return NULL;
}

// NULL if there is no order. It leaves the bound variables as it found them.
static Term *order_conjunction(Orderer *orderer, Term *conjunction) {
    size_t bound_count = orderer->bound.count;
    Schedule schedule = {.orderer = orderer};
    place_all(&schedule, conjunction);
    Span span = conjunction->span;
    Conjunct *stuck = first_stuck(&schedule);
    Term *result = stuck ? disentangle(&schedule, stuck, span)
                         : term_new(orderer->context, OP_QUERY_AND, span, schedule.placed);
    unbind_since(orderer, bound_count);
    if (!stuck || !result)
        return result;
    if (++orderer->distributions > orderer->context->limits.nesting)
        refuse_nesting(orderer->context, span);
    result = order_conjunction(orderer, result);
    orderer->distributions--;
    return result;
}

static void refuse_seed(Context *context, const Term *seed, const char *fault) {
    report_error(context, seed->span, "SEED ?%.*s is not Web-safe: ?%.*s %s", NAME_OF(seed),
                 NAME_OF(seed), fault);
}

// The same variable if it is there, or else one with the same name.
static const Term *namesake_of(const Term *seed, Terms variables) {
    const Term *found = NULL;
    FOR_TERMS (other, variables)
        if (other->variable == seed->variable ||
            (!found && text_equal(other->variable->name, seed->variable->name)))
            found = other;
    return found;
}

// A variable of that name may be in scope elsewhere, or hidden by a PROJECT.
static void refuse_unbound(Context *context, const Term *seed, Terms offers, const char *place) {
    const Term *other = namesake_of(seed, offers);
    bool is_weak = other && other->variable == seed->variable;
    refuse_seed(context, seed,
                is_weak ? "may be unbound, and would then stand for every IRI on the Web"
                        : "is unbound, and so stands for every IRI on the Web");
    if (is_weak)
        report_help(context,
                    "bind ?%.*s outside OPTIONAL and in every branch of a UNION, or add FILTER "
                    "BOUND(?%.*s) to its pattern",
                    NAME_OF(seed), NAME_OF(seed));
    else if (other)
        report_help(context, "add ?%.*s to the list of the SELECT or PROJECT that hides it",
                    NAME_OF(seed));
    else
        report_help(context, "join it by AND to a query that binds ?%.*s%s, or give SEED an IRI",
                    NAME_OF(seed), place);
    if (other)
        report_note(context, other->span,
                    is_weak ? TEXT("this does not bind it in every solution")
                            : TEXT("this is another variable"));
}

static Term *order_nested(void *state, Term *term);

// What comes before a query that is ordered by itself.
typedef struct {
    VariableSet certain; // the variables that it may use as seeds
    Terms offers;        // for messages: others that are in scope
    const char *place;   // for messages: where a seed must be bound
} Preceding;

static Term *order_whole(Orderer *orderer, Term *query, const Preceding *preceding) {
    Context *context = orderer->context;
    query = order_nested(orderer, query);
    const Boundness *boundness = boundness_of(context, &orderer->boundness, query);
    FOR_TERMS (seed, set_members_among(context, &preceding->certain, boundness->starts))
        set_bound(orderer, seed);
    FOR_TERMS (seed, boundness->needs)
        if (!is_bound(orderer, seed) && context->error_count < MOST_REFUSALS)
            refuse_unbound(context, seed,
                           variables_united(context, boundness->offers, preceding->offers),
                           preceding->place);
    Term *ordered = context->error_count ? query : order_conjunction(orderer, query);
    unbind_since(orderer, 0);
    if (ordered)
        return ordered;
    refuse_seed(context, orderer->culprit,
                "is bound only by queries whose own seeds wait in a circle");
    report_help(context, "join it by AND to a query that binds ?%.*s and starts from IRIs",
                NAME_OF(orderer->culprit));
    return query;
}

static Term *order_argument(Orderer *orderer, const Term *term, size_t index,
                            const Preceding *preceding) {
    return term_with(orderer->context, term, index,
                     order_whole(orderer, term->arguments[index], preceding));
}

static Term *order_optionals(Orderer *orderer, const Term *group) {
    Context *context = orderer->context;
    Preceding preceding = {.place = " before the OPTIONAL, in the same parentheses"};
    Terms parts = {0};
    FOR_ARGUMENTS (part, group) {
        part = part->op == OP_QUERY_OPTIONAL ? order_argument(orderer, part, 0, &preceding)
                                             : order_nested(orderer, part);
        terms_add(context, &parts, part);
        if (part->op == OP_QUERY_FILTER)
            continue;
        const Boundness *boundness = boundness_of(context, &orderer->boundness, part);
        set_add_all(context, &preceding.certain, boundness->certain);
        terms_add_all(context, &preceding.offers, boundness->offers);
    }
    return term_new(context, OP_QUERY_GROUP, group->span, parts);
}

// Orders the queries that take no seed from the operands around them. For a query in a path, that
// is Proposition 2, rule 1. No variable is bound yet.
static Term *order_nested(void *state, Term *term) {
    Orderer *orderer = state;
    Context *context = orderer->context;
    switch (term->op) {
    case OP_GROUP:
        return term;
    case OP_QUERY_GROUP:
        return order_optionals(orderer, term);
    case OP_QUERY_STEP:
        return order_argument(
            orderer, term, STEP_QUERY,
            &(Preceding){set_of(context, TERMS(term->arguments[STEP_CONTEXT])), .place = ""});
    case OP_QUERY_SELECT:
        return order_argument(
            orderer, term, SELECT_BODY,
            &(Preceding){set_of(context, arguments_of(term->arguments[SELECT_SEEDS])),
                         .place = " inside the SELECT"});
    default:
        return term_map(context, term, order_nested, orderer);
    }
}

void ldql_order(Program *program) {
    Context *context = program->context;
    Orderer orderer = {.context = context,
                       .is_bound = NEW_ARRAY(&context->arena, bool, context->variable_count)};
    program->term = program->term->arguments[0]->op == OP_QUERY_SELECT
                        ? order_nested(&orderer, program->term)
                        : order_argument(&orderer, program->term, 0, &(Preceding){.place = ""});
}

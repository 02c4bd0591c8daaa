// A superlative ranks what its noun phrase allows; outside any, what the question allows.
// "Increasing" and "decreasing" always order the answers.
#include "frontends/squall/passes/rankings.h"

#include "ir/core/logic.h"
#include "support/diagnostics.h"

typedef struct {
    Context *context;
    Terms waiting; // the `rank`s that have not yet met their clause
} Ranker;

static bool is_superlative(const Term *rank) {
    return rank->arguments[1]->op != OP_NOTHING;
}

static bool is_first_only(const Term *rank) {
    size_t last = 0;
    return term_as_count(rank->arguments[1], &last) && last == 1;
}

static Term *key_of(const Term *rank) {
    return term_resolve(rank->arguments[2]->arguments[0]);
}

static _Noreturn void refuse(Context *context, const Term *rank, const char *reason) {
    report_error(context, rank->span, "'%s' %s", diagnostic_quote(context, rank->span).bytes,
                 reason);
    report_help(context,
                "give it a noun phrase of its own, as in: the person that has the highest age");
    context_stop(context);
}

static void check_bounds(Context *context, const Term *rank) {
    size_t first = 0;
    size_t last = 0;
    if (is_superlative(rank) &&
        !(term_as_count(rank->arguments[0], &first) && term_as_count(rank->arguments[1], &last) &&
          first && first <= last)) {
        report_error(context, rank->span, "'%s' has no ranks in it: they count up from 1st",
                     diagnostic_quote(context, rank->span).bytes);
        context_stop(context);
    }
}

// Whether every solution of the formula gives the key one constant.
static bool fixes(const Term *formula, const Term *key) {
    if (formula->op == OP_SAME)
        return term_equal(term_resolve(formula->arguments[0]), key) &&
               formula->arguments[1]->op == OP_RDF;
    if (formula->op == OP_AND || formula->op == OP_GIVEN || formula->op == OP_EXISTS ||
        formula->op == OP_LAMBDA)
        FOR_ARGUMENTS (part, formula)
            if (fixes(part, key))
                return true;
    return false;
}

static void check_key(Context *context, const Term *rank, const Term *body) {
    if (!fixes(body, key_of(rank)))
        return;
    report_error(context, rank->span, "'%s' has nothing to rank, as the sentence names the value",
                 diagnostic_quote(context, rank->span).bytes);
    report_help(context, "leave out the superlative, or the name");
    context_stop(context);
}

// The one superlative among those that wait from `start` on, or NULL.
static const Term *superlative_from(const Ranker *ranker, size_t start) {
    const Term *found = NULL;
    for (size_t i = start; i < ranker->waiting.count; i++) {
        const Term *rank = ranker->waiting.items[i];
        if (found && is_superlative(rank))
            refuse(ranker->context, rank, "is a second superlative for one clause");
        found = is_superlative(rank) ? rank : found;
    }
    return found;
}

typedef struct {
    Context *context;
    Term *key;
} Keying;

// Gives the sort key of the candidates to a variable.
static Term *expose_key(void *state, Term *term) {
    Keying *keying = state;
    if (term->op == OP_BY)
        return TERM(keying->context, OP_SAME, term->span, keying->key,
                    term->arguments[0]->arguments[0]);
    return term->op == OP_RANKED ? term : term_map(keying->context, term, expose_key, keying);
}

// SPARQL has no LIMIT for each binding of outer variables. There a candidate's rank is one more
// than the number of better keys, so candidates that tie share a rank.
static Term *rank_for_each(Context *context, const Term *rank, Terms values, Term *lambda) {
    Span span = rank->span;
    Term *key = term_new_variable(context, span);
    Terms parameters = parameters_of(lambda);
    terms_add(context, &parameters, key);
    Term *keyed = expose_key(&(Keying){context, key}, last_argument(lambda));
    Term *rivals = logic_abstract(context, parameters, keyed);
    Term *rival_key = rivals->arguments[rivals->count - 2];
    Terms others = {rivals->arguments, rivals->count - 2, 0};
    Term *beats = TERM(context, rank->arguments[2]->op == OP_DESCENDING ? OP_GREATER : OP_LESS,
                       span, rival_key, key);
    Term *better = logic_exists(
        context, others,
        TERM(context, OP_AND, span, last_argument(rivals), TERM(context, OP_HOLDS, span, beats)));
    Term *candidate = term_rename(context, keyed, parameters_of(lambda), values);
    size_t first = 0;
    size_t last = 0;
    term_as_count(rank->arguments[0], &first);
    term_as_count(rank->arguments[1], &last);
    if (last == 1)
        return logic_exists(
            context, TERMS(key),
            TERM(context, OP_AND, span, candidate,
                 TERM(context, OP_NOT, span, logic_exists(context, TERMS(rival_key), better))));
    Term *ahead = term_new_variable(context, span);
    Term *count =
        TERM(context, OP_AGGREGATE, span, term_constant(context, OP_COUNT, span), ahead,
             term_constant(context, OP_LIST, span), term_lambda(context, TERMS(rival_key), better));
    Term *from = TERM(context, OP_AT_LEAST, span, ahead, term_integer(context, first - 1, span));
    Term *to = TERM(context, OP_LESS, span, ahead, rank->arguments[1]);
    return logic_exists(context, TERMS(key, ahead),
                        TERM(context, OP_AND, span, candidate, count,
                             TERM(context, OP_HOLDS, span, from),
                             TERM(context, OP_HOLDS, span, to)));
}

// The candidates whose key is the best, or for "the 2nd" the second best of the distinct keys. So
// ties are kept. The best key is MAX or MIN, which SPARQL can take for each binding of outer
// variables.
static Term *rank_with_ties(Context *context, const Term *rank, Terms values, Term *lambda) {
    Span span = rank->span;
    Term *direction = rank->arguments[2];
    Term *key = term_new_variable(context, span);
    Term *best = term_new_variable(context, span);
    Term *keyed = expose_key(&(Keying){context, key}, last_argument(lambda));
    Term *keys =
        logic_abstract(context, TERMS(key), logic_exists(context, parameters_of(lambda), keyed));
    Term *chosen =
        TERM(context, OP_AGGREGATE, span,
             term_constant(context, direction->op == OP_DESCENDING ? OP_MAX : OP_MIN, span), best,
             term_constant(context, OP_LIST, span), keys);
    if (!is_first_only(rank)) {
        Term *order =
            TERM(context, OP_BY, span, term_with(context, direction, 0, keys->arguments[0]));
        keys = term_with(context, keys, 1, TERM(context, OP_AND, span, keys->arguments[1], order));
        chosen = TERM(context, OP_RANKED, span, rank->arguments[0], rank->arguments[1],
                      TERM(context, OP_LIST, span, best), keys);
    }
    Term *is_best = TERM(context, OP_HOLDS, span, TERM(context, OP_EQUAL, span, key, best));
    Term *candidate = term_rename(context, keyed, parameters_of(lambda), values);
    return logic_exists(context, TERMS(key, best),
                        TERM(context, OP_AND, span, chosen, candidate, is_best));
}

// Ranks the body's bindings of `parameters`, and gives the best to `values`. Variables that the
// phrase introduces for the rest of the sentence go with them.
static Term *ranked(Context *context, const Term *rank, Terms values, Terms parameters,
                    Term *body) {
    Span span = body->span;
    check_key(context, rank, body);
    FOR_TERMS (variable, variables_except(context, free_variables(context, body), parameters))
        if (variable->variable->place >= span.start && variable->variable->place < span.end) {
            terms_add(context, &values, variable);
            terms_add(context, &parameters, variable);
        }
    Term *lambda = logic_abstract(context, parameters, body);
    bool is_correlated = free_variables(context, lambda).count;
    if (rank->flags & FLAG_TIES && (!is_correlated || is_first_only(rank)))
        return rank_with_ties(context, rank, values, lambda);
    if (is_correlated)
        return rank_for_each(context, rank, values, lambda);
    return TERM(context, OP_RANKED, rank->span, rank->arguments[0], rank->arguments[1],
                term_new(context, OP_LIST, span, values), lambda);
}

static Term *resolve(void *state, Term *term);

static Term *rank_phrase(Ranker *ranker, const Term *rank, size_t start, Terms values,
                         Terms parameters, Term *body) {
    Context *context = ranker->context;
    for (size_t i = start; i < ranker->waiting.count; i++)
        if (!is_superlative(ranker->waiting.items[i]))
            refuse(context, ranker->waiting.items[i], "cannot order what a superlative picks");
    ranker->waiting.count = start;
    Terms parts = TERMS(term_substitute(context, body));
    if (parameters.count == 1)
        terms_add(context, &parts, TERM(context, OP_THING, body->span, parameters.items[0]));
    return ranked(context, rank, values, parameters, term_new(context, OP_AND, body->span, parts));
}

// In "has an author whose age is the highest", the clause is ranked by its ages. That picks an
// author, and so must keep every book of that author: they all tie.
static void keep_ties_of_value(Ranker *ranker, size_t start, const Term *value) {
    for (size_t i = start; i < ranker->waiting.count; i++) {
        Term *rank = ranker->waiting.items[i];
        if (is_superlative(rank) && !term_equal(key_of(rank), value))
            ranker->waiting.items[i] = term_flagged(ranker->context, rank, FLAG_TIES);
    }
}

static Term *resolve_referent(Ranker *ranker, Term *referent) {
    size_t start = ranker->waiting.count;
    Term *lambda = referent->arguments[1];
    Term *body = resolve(ranker, last_argument(lambda));
    const Term *rank = superlative_from(ranker, start);
    if (rank && !(referent->flags & FLAG_WIDE))
        return rank_phrase(ranker, rank, start, TERMS(referent->arguments[0]),
                           parameters_of(lambda), body);
    keep_ties_of_value(ranker, start, lambda->arguments[0]);
    lambda->arguments[0]->variable->replacement = referent->arguments[0];
    return body;
}

static Term *resolve_aggregate(Ranker *ranker, Term *aggregate) {
    Context *context = ranker->context;
    size_t start = ranker->waiting.count;
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    Term *body = resolve(ranker, last_argument(lambda));
    const Term *rank = superlative_from(ranker, start);
    if (rank && aggregate->arguments[AGGREGATE_DIMENSIONS]->count)
        refuse(context, rank, "cannot be taken 'per' anything");
    if (rank)
        body = rank_phrase(ranker, rank, start, parameters_of(lambda), parameters_of(lambda), body);
    else if (ranker->waiting.count > start)
        refuse(context, ranker->waiting.items[start], "cannot order what is counted or summed");
    return term_with(context, aggregate, AGGREGATE_ITEMS,
                     term_lambda(context, parameters_of(lambda), body));
}

static Term *resolve(void *state, Term *term) {
    Ranker *ranker = state;
    Context *context = ranker->context;
    size_t start = ranker->waiting.count;
    if (term->op == OP_REFERENT)
        return resolve_referent(ranker, term);
    if (term->op == OP_AGGREGATE)
        return resolve_aggregate(ranker, term);
    if (term->op == OP_RANK) {
        check_bounds(context, term);
        terms_add(context, &ranker->waiting, term);
        return TERM(context, OP_BY, term->span, term->arguments[2]);
    }
    term = term_map(context, term, resolve, ranker);
    bool is_closed =
        term->op == OP_NOT || term->op == OP_OR || term->op == OP_OPTION || term->op == OP_IMPLIES;
    if (is_closed && ranker->waiting.count > start)
        refuse(context, ranker->waiting.items[start],
               "cannot rank under 'not', 'or', 'maybe' or 'every'");
    return term;
}

// The parts that every solution of the formula satisfies.
static void add_conjuncts(Context *context, Terms *conjuncts, Term *formula) {
    if (formula->op == OP_EXISTS || formula->op == OP_DEFINITE || formula->op == OP_LAMBDA)
        add_conjuncts(context, conjuncts, last_argument(formula));
    else if (formula->op == OP_AND || formula->op == OP_GIVEN)
        FOR_ARGUMENTS (part, formula)
            add_conjuncts(context, conjuncts, part);
    else if (formula->op != OP_SAME && formula->op != OP_THING)
        terms_add(context, conjuncts, formula);
}

// The answers, with this formula in place of theirs.
static Term *with_body(Context *context, Term *answers, Term *body) {
    return term_with(context, answers, 1,
                     term_lambda(context, parameters_of(answers->arguments[1]), body));
}

typedef struct {
    Context *context;
    const Term *ranking;
} OrderKeeper;

// Puts the ranking's own formula beside it, with the `by` that sorts.
static Term *repeat_ranking(void *state, Term *term) {
    OrderKeeper *keeper = state;
    Context *context = keeper->context;
    if (term != keeper->ranking)
        return term_map(context, term, repeat_ranking, keeper);
    return TERM(context, OP_AND, term->span, term,
                term_instantiate(context, term->arguments[RANKED_CANDIDATES],
                                 arguments_of(term->arguments[RANKED_VALUES])));
}

// "The names of the 3 oldest people" come in the order of their ages. A subquery's order is lost in
// a join, so the question reads the key again and sorts by it.
static Term *keep_order(Context *context, Term *answers) {
    Term *body = last_argument(answers->arguments[1]);
    Terms conjuncts = {0};
    Terms rankings = {0};
    add_conjuncts(context, &conjuncts, body);
    FOR_TERMS (part, conjuncts)
        if (part->op == OP_RANKED && term_contains(part, OP_BY) &&
            !term_equal(part->arguments[RANKED_FIRST], part->arguments[RANKED_LAST]))
            terms_add(context, &rankings, part);
    if (rankings.count != 1 || conjuncts.count == 1 || answers->arguments[0]->op != OP_SELECT)
        return answers;
    return with_body(context, answers,
                     repeat_ranking(&(OrderKeeper){context, rankings.items[0]}, body));
}

static Term *rank_answers(Context *context, const Term *rank, Term *answers) {
    Term *lambda = answers->arguments[1];
    Terms columns = {0};
    FOR_TERMS (column, parameters_of(lambda))
        if (column->variable->place || !is_superlative(rank)) // not the "each" of "in each team"
            terms_add(context, &columns, column);
    return with_body(context, answers,
                     ranked(context, rank, columns, columns, last_argument(lambda)));
}

Term *resolve_rankings(Context *context, Term *term) {
    Ranker ranker = {.context = context};
    term = term_substitute(context, resolve(&ranker, term));
    if (!ranker.waiting.count)
        return term->op == OP_ANSWERS ? keep_order(context, term) : term;
    const Term *superlative = superlative_from(&ranker, 0);
    const Term *rank = superlative ? superlative : ranker.waiting.items[0];
    if (term->op != OP_ANSWERS || last_argument(term)->count == 1)
        refuse(context, rank, "has nothing to choose among here");
    if (superlative && ranker.waiting.count > 1)
        refuse(context, rank, "gives the answers its own order");
    return rank_answers(context, rank, term);
}

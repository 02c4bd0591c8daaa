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

// Ranks the body's bindings of `parameters`, and gives the best to `values`. Variables that the
// phrase introduces for the rest of the sentence go with them.
static Term *ranked(Context *context, const Term *rank, Terms values, Terms parameters,
                    Term *body) {
    Span span = body->span;
    FOR_TERMS (variable, variables_except(context, free_variables(context, body), parameters))
        if (variable->variable->place >= span.start && variable->variable->place < span.end) {
            terms_add(context, &values, variable);
            terms_add(context, &parameters, variable);
        }
    Term *lambda = logic_abstract(context, parameters, body);
    if (free_variables(context, lambda).count)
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

static Term *resolve_referent(Ranker *ranker, Term *referent) {
    size_t start = ranker->waiting.count;
    Term *lambda = referent->arguments[1];
    Term *body = resolve(ranker, last_argument(lambda));
    const Term *rank = superlative_from(ranker, start);
    if (rank)
        return rank_phrase(ranker, rank, start, TERMS(referent->arguments[0]),
                           parameters_of(lambda), body);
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

Term *resolve_rankings(Context *context, Term *term) {
    Ranker ranker = {.context = context};
    term = term_substitute(context, resolve(&ranker, term));
    if (!ranker.waiting.count)
        return term;
    const Term *superlative = superlative_from(&ranker, 0);
    const Term *rank = superlative ? superlative : ranker.waiting.items[0];
    Term *lambda = last_argument(term);
    if (term->op != OP_ANSWERS || lambda->count == 1)
        refuse(context, rank, "has nothing to choose among here");
    if (superlative && ranker.waiting.count > 1)
        refuse(context, rank, "gives the answers its own order");
    Terms columns = parameters_of(lambda);
    return term_with(context, term, 1,
                     term_lambda(context, columns,
                                 ranked(context, rank, columns, columns, last_argument(lambda))));
}

// Tells a question from an update, and takes its question words out to be columns (section 4.4).
#include <stdlib.h>

#include "frontends/squall/squall.h"
#include "ir/core/logic.h"
#include "support/diagnostics.h"

// "The salary of every researcher" in a sum, and "Ann and Bob" after "give me", name the members
// of a set. `*target` gets the place of the first `target` inside that is not under a negation.
static Term *any_member(Context *context, Term *formula, uint32_t *target) {
    if (formula->op == OP_TARGET) {
        *target = formula->span.start;
        return formula->arguments[0];
    }
    if (!term_contains(formula, OP_TARGET))
        return formula;
    Terms others = {0};
    Terms members = {0};
    Term *result = term_flagged(context, formula, formula->flags);
    uint32_t first = 0;
    uint32_t latest = 0;
    for (size_t i = 0; i < formula->count; i++) {
        latest = 0;
        result->arguments[i] = any_member(context, formula->arguments[i], &latest);
        first = first ? first : latest;
        terms_add(context, latest && latest == first ? &members : &others, result->arguments[i]);
    }
    if (formula->op == OP_NOT || formula->op == OP_AGGREGATE ||
        (formula->op == OP_IMPLIES && !latest))
        return result;
    *target = first;
    if (first && (formula->op == OP_FORALL || formula->op == OP_IMPLIES))
        result->op = formula->op == OP_FORALL ? OP_EXISTS : OP_GIVEN;
    if (formula->op != OP_AND || members.count < 2)
        return result;
    terms_add(context, &others, term_new(context, OP_OR, formula->span, members));
    return logic_join(context, OP_AND, others, formula->span);
}

static Term *resolve_members(void *context, Term *term) {
    uint32_t target = 0;
    term = term_map(context, term, resolve_members, context);
    return term->op == OP_MEMBERS ? any_member(context, term->arguments[0], &target) : term;
}

// A negation, a universal or an aggregate: a column inside one is bound outside it.
typedef struct Barrier {
    struct Barrier *outer;
    Term *formula;
    Terms lifted;     // descriptions of columns, to stand before it
    Terms dimensions; // of an aggregate
    Terms keys;       // of an aggregate: the dimensions of the aggregates in it
} Barrier;

typedef struct {
    Context *context;
    Terms columns, dimensions;
    Terms groups; // the `which` of each "each N", with no clause
    Barrier *barrier;
    bool in_place; // inside "in graph" or "from service", which a description must not leave
    const Term *whether, *asks, *describes, *returns;
} Question;

static Term *lift(void *state, Term *term);

// "How many books have which author" has a row for each author, not one for every term of the data.
static bool is_asked_aggregate(const Question *question, const Barrier *barrier) {
    if (barrier->outer || barrier->formula->op != OP_AGGREGATE)
        return false;
    const Term *result = barrier->formula->arguments[AGGREGATE_RESULT];
    spend(question->context, question->columns.count / 8, result->span);
    return is_variable(result) && variables_have(question->columns, result->variable);
}

// "Each book" is a column that the whole question is asked for, wherever it stands.
static bool is_group(Context *context, Term *which) {
    if (!(which->flags & FLAG_WIDE))
        return false;
    FOR_TERMS (variable, free_variables(context, which->arguments[1]))
        if (!variable->variable->name.length && !term_equal(variable, which->arguments[0]))
            return false;
    return true;
}

static Term *lift_column(Question *question, Term *which) {
    Context *context = question->context;
    Term *column = which->arguments[0];
    Term *thing = TERM(context, OP_THING, column->span, column);
    terms_add(context, &question->columns, column);
    if (is_group(context, which)) {
        terms_add(context, &question->groups, which);
        return lift(question, which->arguments[2]);
    }
    Term *description = lift(question, which->arguments[1]);
    Term *clause = lift(question, which->arguments[2]);
    Barrier *outermost = question->barrier;
    if (!outermost)
        return TERM(context, OP_AND, which->span, description, clause, thing);
    if (which->arguments[2]->op == OP_AGGREGATE &&
        term_equal(which->arguments[2]->arguments[AGGREGATE_RESULT], column)) {
        report_error(context, which->span,
                     "'how many' has no one answer under 'every', 'no', 'not' or another count");
        report_help(
            context,
            "ask with 'which' for the things to count for: Which book has how many author-s?");
    }
    while (outermost->outer)
        outermost = outermost->outer;
    Terms outside = free_variables(context, outermost->formula);
    bool can_leave =
        description->op == OP_INIT && !question->in_place &&
        !variables_except(context, free_variables(context, description), outside).count;
    if (can_leave)
        terms_add(context, &outermost->lifted, description);
    if (can_leave || !is_asked_aggregate(question, question->barrier))
        terms_add(context, &outermost->lifted, thing);
    else if (!variables_have(outermost->dimensions, column->variable))
        terms_add(context, &outermost->dimensions, column);
    return can_leave ? clause : TERM(context, OP_AND, which->span, description, clause);
}

static Term *with_dimensions(Question *question, const Barrier *barrier, Term *aggregate) {
    Context *context = question->context;
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    Terms parameters = barrier->keys;
    terms_add_all(context, &parameters, parameters_of(lambda));
    Term *list = term_new(context, OP_LIST, aggregate->span, barrier->dimensions);
    aggregate = term_with(context, aggregate, AGGREGATE_DIMENSIONS, list);
    aggregate->arguments[AGGREGATE_ITEMS] = term_lambda(context, parameters, last_argument(lambda));
    Terms *owner = !barrier->outer                               ? &question->dimensions
                   : barrier->outer->formula->op == OP_AGGREGATE ? &barrier->outer->keys
                                                                 : NULL;
    FOR_TERMS (dimension, barrier->dimensions)
        if (owner && !variables_have(*owner, dimension->variable))
            terms_add(context, owner, dimension);
    return aggregate;
}

static Term *lift_over_barrier(Question *question, Term *formula) {
    Barrier barrier = {.outer = question->barrier, .formula = formula};
    bool in_place = question->in_place;
    question->in_place &= barrier.outer != NULL;
    question->barrier = &barrier;
    formula = term_map(question->context, formula, lift, question);
    question->barrier = barrier.outer;
    question->in_place = in_place;
    if (formula->op == OP_AGGREGATE)
        formula = with_dimensions(question, &barrier, formula);
    terms_add(question->context, &barrier.lifted, formula);
    return logic_join(question->context, OP_AND, barrier.lifted, formula->span);
}

static Term *lift_in_place(Question *question, Term *formula) {
    bool in_place = question->in_place;
    question->in_place = true;
    formula = term_map(question->context, formula, lift, question);
    question->in_place = in_place;
    return formula;
}

static Term *lift(void *state, Term *term) {
    Question *question = state;
    switch (term->op) {
    case OP_WHICH:
        return lift_column(question, term);
    case OP_PER:
        if (question->barrier) // the grammar puts it in an aggregate
            terms_add(question->context, &question->barrier->dimensions, term->arguments[0]);
        return term_constant(question->context, OP_AND, term->span);
    case OP_NOT:
    case OP_FORALL:
    case OP_IMPLIES:
    case OP_AGGREGATE:
        return lift_over_barrier(question, term);
    case OP_IN_GRAPH:
    case OP_FROM_SERVICE:
        return lift_in_place(question, term);
    case OP_STATES:
        return term;
    case OP_MEMBERS: // of no target
        return lift(question, term->arguments[0]);
    case OP_WHETHER:
        question->whether = term;
        return lift(question, term->arguments[0]);
    case OP_ASKS:
        question->asks = term;
        return lift(question, term->arguments[0]);
    case OP_DESCRIBES:
        question->describes = term;
        return lift(question, term->arguments[0]);
    default:
        question->returns = term->op == OP_RETURNS ? term : question->returns;
        return term_map(question->context, term, lift, question);
    }
}

static int compare_places(const void *left, const void *right) {
    uint32_t first = (*(Term *const *)left)->span.start;
    uint32_t second = (*(Term *const *)right)->span.start;
    return (first > second) - (first < second);
}

// Coordination may have copied a question word, which is still one column.
static Terms columns_of(Question *question) {
    Context *context = question->context;
    Terms columns = {0};
    if (!question->columns.count)
        return columns;
    terms_add_all(
        context, &columns,
        free_variables(context, term_new(context, OP_LIST, (Span){0}, question->columns)));
    qsort(columns.items, columns.count, sizeof(Term *), compare_places);
    if (!question->describes)
        terms_add_all(context, &columns, variables_except(context, question->dimensions, columns));
    FOR_TERMS (column, columns)
        column->variable->place = column->span.start;
    FOR_TERMS (group, question->groups) // no phrase introduces it, so each has its own ranking
        group->arguments[0]->variable->place = 0;
    return columns;
}

// Puts the description of each group before the question.
static Term *within_groups(Question *question, Term *sentences) {
    Context *context = question->context;
    Terms parts = {0};
    for (size_t i = 0; i < question->groups.count; i++) { // a description may add more
        Term *const *group = question->groups.items[i]->arguments;
        terms_add(context, &parts, lift(question, group[1]));
        terms_add(context, &parts, TERM(context, OP_THING, group[0]->span, group[0]));
    }
    if (!parts.count)
        return sentences;
    terms_add(context, &parts, last_argument(sentences));
    return term_with(context, sentences, sentences->count - 1,
                     term_new(context, OP_AND, last_argument(sentences)->span, parts));
}

// Sentences that share variables make one question, as the triples of a pattern do.
static void check_connected(Context *context, Term *sentences) {
    free_variables(context, sentences); // now, since it makes marks
    uint32_t known = new_mark(context);
    for (size_t i = 0; i < sentences->count; i++) {
        Term *sentence = sentences->arguments[i];
        bool is_connected = !i;
        FOR_TERMS (occurrence, free_variables(context, sentence)) {
            is_connected |= occurrence->variable->mark == known;
            occurrence->variable->mark = known;
        }
        if (!is_connected) {
            report_error(context, sentence->span,
                         "a question must stand alone, but this text has another sentence");
            report_help(context, "join them with 'and', or put one on each line and use --lines");
            return;
        }
    }
}

static void check_mood(Question *question, Terms columns) {
    Context *context = question->context;
    const Term *other = question->whether ? question->whether : question->returns;
    if (columns.count && other) {
        report_error(context, columns.items[0]->span, "%s, so it cannot also ask '%s'",
                     question->whether ? "'whether' makes a closed question"
                                       : "'return that' gives triples",
                     diagnostic_quote(context, columns.items[0]->span).bytes);
        report_help(context, "say 'some thing' here, or leave out '%s'",
                    question->whether ? "whether" : "return that");
    } else if (question->returns && (question->whether || question->asks)) {
        report_error(context, question->returns->span,
                     "'return that' gives triples, so it cannot be a closed question");
    }
}

void squall_resolve_questions(Program *program) {
    Context *context = program->context;
    Question question = {.context = context};
    if (program->features & HAS_TARGET)
        program->term = resolve_members(context, program->term);
    Term *sentences = within_groups(&question, lift(&question, program->term));
    Terms columns = columns_of(&question);
    check_mood(&question, columns);
    bool asks = columns.count || question.whether || question.asks;
    program->is_update = !asks && !question.returns;
    program->term = sentences;
    if (!asks)
        return;
    if (sentences->count > 1)
        check_connected(context, sentences);
    Operator form = question.describes ? OP_DESCRIBE : columns.count ? OP_SELECT : OP_ASK;
    Term *body = logic_join(context, OP_AND, arguments_of(sentences), sentences->span);
    program->term =
        TERM(context, OP_ANSWERS, sentences->span, term_constant(context, form, sentences->span),
             term_lambda(context, columns, body));
}

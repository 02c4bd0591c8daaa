// Lowers each `where` to a query. A filter of the script sees all the variables of its `where`, and
// one of SPARQL only those of its group; so each filter waits for a group that binds what it needs.
#include "frontends/crawl/crawl.h"
#include "frontends/crawl/expressions.h"
#include "ir/core/logic.h"
#include "ir/core/query_builders.h"
#include "ir/core/variable_sets.h"

typedef enum {
    STATE_UNSEEN,  // local to a pattern that is yet to be lowered
    STATE_OPEN,    // waits for a pattern to bind it
    STATE_LATE,    // the runtime computes it, after the query
    STATE_KNOWN,   // an earlier step has bound it
    STATE_PARTIAL, // an earlier step has bound it in only some solutions
} State;

typedef struct {
    State state;
    const Term *declaration; // NULL for a local variable
    bool is_iterated;        // its `select` is the one that a `do` repeats
} VariableState;

typedef struct {
    Context *context;
    VariableState *bindings; // by a variable's number
    size_t binding_count;
    Terms settled; // the variables that steps have bound, for the end of their scope
} WhereLowerer;

typedef struct {
    Term *test;         // NULL once it has become a definition
    Terms needs;        // the variables that are not bound yet
    const Term *source; // what the user wrote, or NULL if this is more than that
} Condition;

typedef struct {
    Terms elements;
    Terms bound; // in every solution; it may hold repeats
    Terms iris;  // those of them that name a graph or a property
    VECTOR(Condition) waiting;
    Terms late;
} OpenGroup;

// The variables that lowering makes have no binding.
static State state_of(const WhereLowerer *lowerer, const Term *variable) {
    uint32_t number = variable->variable->number;
    return number < lowerer->binding_count ? lowerer->bindings[number].state : STATE_UNSEEN;
}

static VariableState *binding_of(const WhereLowerer *lowerer, const Term *variable) {
    return &lowerer->bindings[variable->variable->number];
}

static void set_states(const WhereLowerer *lowerer, Terms variables, State state) {
    FOR_TERMS (variable, variables)
        binding_of(lowerer, variable)->state = state;
}

static Terms in_state(const WhereLowerer *lowerer, Terms variables, State state) {
    Terms found = {0};
    FOR_TERMS (variable, variables)
        if (state_of(lowerer, variable) == state)
            terms_add(lowerer->context, &found, variable);
    return found;
}

static void report_unbound(const WhereLowerer *lowerer, const Term *variable, bool is_partial) {
    Context *context = lowerer->context;
    Text name = variable->variable->name;
    if (is_partial) {
        report_error(context, variable->span, "only some branches of a union bind $%.*s",
                     TEXT_ARGUMENTS(name));
        report_help(context, "bind it in each branch, or use it inside its own");
    } else {
        report_error(context, variable->span, "nothing has given $%.*s a value here",
                     TEXT_ARGUMENTS(name));
        report_help(context, "match it in a triple of a 'where', or equate it with a value there");
    }
}

// A triple outside `graph` matches in any graph.
static Term *in_any_graph(WhereLowerer *lowerer, Term *triple) {
    Context *context = lowerer->context;
    Term *named = in_graph(context, variable_after(context, "graph", triple->span), triple);
    return TERM(context, OP_UNION, triple->span, group_of(context, triple),
                group_of(context, named));
}

static void add_triple(WhereLowerer *lowerer, OpenGroup *group, Term *triple, Term *graph) {
    Context *context = lowerer->context;
    Term *element = graph ? in_graph(context, graph, triple) : in_any_graph(lowerer, triple);
    terms_add(context, &group->elements, element);
    terms_add_all(context, &group->bound,
                  in_state(lowerer, free_variables(context, element), STATE_OPEN));
    terms_add_all(context, &group->iris, free_variables(context, triple->arguments[1]));
    if (graph)
        terms_add_all(context, &group->iris, free_variables(context, graph));
}

static Term *lower_exists(WhereLowerer *lowerer, Term *exists, Term *graph);

typedef struct {
    WhereLowerer *lowerer;
    Term *graph; // the one around it, or NULL
} GraphScope;

static Term *lower_expression(void *state, Term *value) {
    const GraphScope *around = state;
    Context *context = around->lowerer->context;
    if (value->op == OP_MATCHED || value->op == OP_UNMATCHED)
        return lower_exists(around->lowerer, value, around->graph);
    if (!is_expression(value))
        return value;
    return crawl_lower_operation(context, value, term_map(context, value, lower_expression, state));
}

static void add_filter(WhereLowerer *lowerer, OpenGroup *group, Term *test, Term *graph) {
    Context *context = lowerer->context;
    if (test->op == OP_BOTH) {
        FOR_ARGUMENTS (conjunct, test)
            add_filter(lowerer, group, conjunct, graph);
        return;
    }
    Term *lowered = lower_expression(&(GraphScope){lowerer, graph}, test);
    Terms needs = in_state(lowerer, free_variables(context, lowered), STATE_OPEN);
    PUSH(&context->arena, group->waiting, ((Condition){lowered, needs, test}));
}

static bool is_late(const WhereLowerer *lowerer, const Term *value) {
    FOR_ARGUMENTS (argument, value)
        if (is_late(lowerer, argument))
            return true;
    return is_variable(value) ? state_of(lowerer, value) == STATE_LATE
                              : value->op == OP_HAVERSINE || value->op == OP_ADMITS;
}

static Terms unmarked(Context *context, Terms variables, uint32_t mark) {
    Terms left = {0};
    FOR_TERMS (variable, variables)
        if (variable->variable->mark != mark)
            terms_add(context, &left, variable);
    return left;
}

// Makes filters of the conditions that this group can test.
static void place_conditions(WhereLowerer *lowerer, OpenGroup *group) {
    Context *context = lowerer->context;
    uint32_t bound = mark_variables(context, group->bound);
    size_t left = 0;
    for (size_t i = 0; i < group->waiting.count; i++) {
        Condition condition = group->waiting.items[i];
        if (!condition.test)
            continue;
        condition.needs = unmarked(context, condition.needs, bound);
        if (condition.needs.count || is_late(lowerer, condition.test))
            group->waiting.items[left++] = condition;
        else
            terms_add(context, &group->elements,
                      TERM(context, OP_FILTER, condition.test->span, condition.test));
    }
    group->waiting.count = left;
}

static bool share_graph(const Term *first, const Term *second) {
    return first->op == OP_GRAPH && second->op == OP_GRAPH &&
           term_equal(first->arguments[0], second->arguments[0]);
}

// Neighbours in one graph share its braces.
static Term *joined_group(Context *context, Terms elements, Span span) {
    Terms joined = {0};
    for (size_t i = 0; i < elements.count;) {
        Term *first = elements.items[i];
        Terms triples = {0};
        for (; i < elements.count && share_graph(first, elements.items[i]); i++)
            terms_add_all(context, &triples, arguments_of(elements.items[i]->arguments[1]));
        if (triples.count)
            first = term_with(context, first, 1, term_new(context, OP_GROUP, first->span, triples));
        else
            i++;
        terms_add(context, &joined, first);
    }
    return term_new(context, OP_GROUP, span, joined);
}

static Term *only_if_bound(Context *context, Term *variable, Term *test) {
    Span span = test->span;
    return TERM(context, OP_EITHER, span,
                TERM(context, OP_IS_FALSE, span, TERM(context, OP_BOUND, span, variable)), test);
}

// What a branch cannot test is tested outside the union, on the solutions that carry its flag.
static void hoist_conditions(WhereLowerer *lowerer, OpenGroup *branch, OpenGroup *outer,
                             Span span) {
    Context *context = lowerer->context;
    Term *flag = variable_after(context, "branch", span);
    terms_add(context, &branch->elements,
              TERM(context, OP_BIND, span, term_integer(context, 1, span), flag));
    for (size_t i = 0; i < branch->waiting.count; i++) {
        Condition inner = branch->waiting.items[i];
        Condition guarded = {only_if_bound(context, flag, inner.test), inner.needs, NULL};
        PUSH(&context->arena, outer->waiting, guarded);
    }
}

static void add_pattern(WhereLowerer *lowerer, OpenGroup *group, Term *pattern, Term *graph);

static void add_union(WhereLowerer *lowerer, OpenGroup *group, const Term *pattern, Term *graph) {
    Context *context = lowerer->context;
    Terms branches = {0};
    Terms common = {0};
    FOR_ARGUMENTS (alternative, pattern) {
        OpenGroup branch = {0};
        add_pattern(lowerer, &branch, alternative, graph);
        place_conditions(lowerer, &branch);
        if (branch.waiting.count)
            hoist_conditions(lowerer, &branch, group, alternative->span);
        common = branches.count ? variables_among(context, branch.bound, common) : branch.bound;
        terms_add(context, &branches, joined_group(context, branch.elements, alternative->span));
    }
    terms_add(context, &group->elements, term_new(context, OP_UNION, pattern->span, branches));
    terms_add_all(context, &group->bound, common);
}

static void add_pattern(WhereLowerer *lowerer, OpenGroup *group, Term *pattern, Term *graph) {
    if (pattern->op == OP_TRIPLE)
        add_triple(lowerer, group, pattern, graph);
    else if (pattern->op == OP_FILTER)
        add_filter(lowerer, group, pattern->arguments[0], graph);
    else if (pattern->op == OP_UNION)
        add_union(lowerer, group, pattern, graph);
    else if (pattern->op == OP_GRAPH)
        add_pattern(lowerer, group, pattern->arguments[1], pattern->arguments[0]);
    else
        FOR_ARGUMENTS (part, pattern)
            add_pattern(lowerer, group, part, graph);
}

// The conditions that may yet give a variable its value.
typedef struct {
    WhereLowerer *lowerer;
    OpenGroup *group;
    VariableSet matched, defined;
    Table readers;   // from a variable to the Positions of the conditions that need it
    size_t *missing; // for each condition, how many of its needs are not defined
    Positions ready; // those that miss just one
} Equations;

// `$x = value`, where no triple mentions $x, gives $x that value.
static bool define(const Equations *equations, Condition condition, Term *variable) {
    WhereLowerer *lowerer = equations->lowerer;
    Context *context = lowerer->context;
    if (!condition.source || condition.source->op != OP_EQUAL)
        return false;
    const Term *equation = condition.test;
    if (equation->op == OP_COALESCE)
        equation = equation->arguments[0];
    size_t side = !term_equal(equation->arguments[0], variable);
    Term *value = equation->arguments[!side];
    if (!term_equal(equation->arguments[side], variable) ||
        set_has(&equations->matched, variable) ||
        variables_have(free_variables(context, value), variable->variable))
        return false;
    if (is_late(lowerer, value))
        binding_of(lowerer, variable)->state = STATE_LATE;
    OpenGroup *group = equations->group;
    terms_add(context, is_late(lowerer, value) ? &group->late : &group->elements,
              TERM(context, OP_BIND, equation->span, value, variable));
    return true;
}

static void set_missing(Equations *equations, size_t condition, size_t count) {
    equations->missing[condition] = count;
    if (count == 1)
        PUSH(&equations->lowerer->context->arena, equations->ready, condition);
}

// Gives the variable that the condition defines, and then drops its test; or else NULL.
static Term *solve(Equations *equations, Condition *condition) {
    Term *variable = NULL;
    FOR_TERMS (need, condition->needs)
        variable = set_has(&equations->defined, need) ? variable : need;
    if (!variable || !define(equations, *condition, variable))
        return NULL;
    condition->test = NULL;
    set_add(equations->lowerer->context, &equations->defined, variable);
    Positions readers = positions_of(&equations->readers, variable);
    for (size_t i = 0; i < readers.count; i++)
        set_missing(equations, readers.items[i], equations->missing[readers.items[i]] - 1);
    return variable;
}

// One definition may allow another. Returns the variables that they bind.
static Terms add_definitions(WhereLowerer *lowerer, OpenGroup *group, Terms matched) {
    Context *context = lowerer->context;
    if (!group->waiting.count)
        return (Terms){0};
    Equations equations = {lowerer, group, set_of(context, matched),
                           .missing = NEW_ARRAY(&context->arena, size_t, group->waiting.count)};
    for (size_t i = 0; i < group->waiting.count; i++) {
        FOR_TERMS (need, group->waiting.items[i].needs)
            positions_add(context, &equations.readers, need, i);
        set_missing(&equations, i, group->waiting.items[i].needs.count);
    }
    Terms defined = {0};
    for (size_t i = 0; i < equations.ready.count; i++) {
        Term *variable = solve(&equations, &group->waiting.items[equations.ready.items[i]]);
        if (variable)
            terms_add(context, &defined, variable);
    }
    terms_add_all(context, &group->bound, defined);
    return defined;
}

static void add_test(Context *context, OpenGroup *group, Term *variable, Term *test,
                     bool is_certain) {
    Condition condition = {.test = is_certain ? test : only_if_bound(context, variable, test)};
    PUSH(&context->arena, group->waiting, condition);
}

// ⊢ term : type, the premise of the rule for `select` (section 5.1).
static void add_type_tests(WhereLowerer *lowerer, OpenGroup *group, Terms variables,
                           bool are_certain) {
    Context *context = lowerer->context;
    Terms untested = variables_except(context, variables, group->iris);
    FOR_TERMS (variable, untested)
        add_test(context, group, variable, crawl_type_test(context, variable), are_certain);
    FOR_TERMS (variable, variables) {
        const Term *declaration = binding_of(lowerer, variable)->declaration;
        if (!declaration || last_argument(declaration)->op != OP_RANGE_TYPE)
            continue;
        Term *datatype = last_argument(declaration)->arguments[0];
        add_test(context, group, variable,
                 TERM(context, OP_ADMITS, declaration->span, variable, datatype), are_certain);
    }
}

// What is left of the conditions is for the runtime, or has a variable that nothing binds.
static void finish_conditions(WhereLowerer *lowerer, OpenGroup *group, Terms matched) {
    Context *context = lowerer->context;
    place_conditions(lowerer, group);
    for (size_t i = 0; i < group->waiting.count; i++) {
        Condition condition = group->waiting.items[i];
        FOR_TERMS (variable, condition.needs)
            report_unbound(lowerer, variable, variables_have(matched, variable->variable));
        terms_add(context, &group->late,
                  TERM(context, OP_FILTER, condition.test->span, condition.test));
    }
}

typedef struct {
    Term *pattern;
    Terms late;
    Terms certain, partial; // the variables that it binds
} Lowered;

// Here the `given` variables have values already.
static Lowered lower_pattern(WhereLowerer *lowerer, Term *pattern, Term *graph, Terms given) {
    Context *context = lowerer->context;
    Terms mentioned = variables_in_scope(context, pattern);
    Terms locals = in_state(lowerer, mentioned, STATE_UNSEEN);
    set_states(lowerer, locals, STATE_OPEN);
    Terms matched = variables_except(context, in_state(lowerer, mentioned, STATE_OPEN), given);
    OpenGroup group = {0};
    terms_add_all(context, &group.bound, given);
    add_pattern(lowerer, &group, pattern, graph);
    place_conditions(lowerer, &group);
    Lowered lowered = {.certain = variables_among(context, matched, group.bound),
                       .partial = variables_except(context, matched, group.bound)};
    terms_add_all(context, &lowered.certain, add_definitions(lowerer, &group, matched));
    add_type_tests(lowerer, &group, lowered.certain, true);
    add_type_tests(lowerer, &group, lowered.partial, false);
    finish_conditions(lowerer, &group, matched);
    set_states(lowerer, locals, STATE_UNSEEN);
    lowered.pattern = joined_group(context, group.elements, pattern->span);
    lowered.late = group.late;
    return lowered;
}

static void report_late_exists(Context *context, Span span) {
    report_error(context, span, "haversine and exists cannot be in one condition");
    report_help(context, "the store tests exists, and the runtime haversine; join them with &&");
}

static Term *lower_exists(WhereLowerer *lowerer, Term *exists, Term *graph) {
    Context *context = lowerer->context;
    Terms given = in_state(lowerer, free_variables(context, exists), STATE_OPEN);
    if (graph)
        terms_add_all(context, &given, free_variables(context, graph));
    Lowered lowered = lower_pattern(lowerer, exists->arguments[0], graph, given);
    if (term_contains(exists, OP_HAVERSINE))
        report_late_exists(context, exists->span);
    return term_with(context, exists, 0, lowered.pattern);
}

// Sorts by every column, so that the same solution is taken on any store and in any order of
// arrival.
static void take_first(Context *context, Term *query, Terms columns, bool may_stop) {
    Terms keys = {0};
    FOR_TERMS (column, columns)
        terms_add(context, &keys, TERM(context, OP_ASCENDING, column->span, column));
    query->arguments[QUERY_ORDER_BY] = term_new(context, OP_LIST, query->span, keys);
    if (may_stop)
        query->arguments[QUERY_LIMIT] = term_integer(context, 1, query->span);
}

// Its columns are the selected variables, and what the late parts read.
static Term *query_of(WhereLowerer *lowerer, Lowered lowered, Terms selected, bool takes_each) {
    Context *context = lowerer->context;
    Span span = lowered.pattern->span;
    Term *late = term_new(context, OP_LIST, span, lowered.late);
    if (term_contains(late, OP_MATCHED) || term_contains(late, OP_UNMATCHED))
        report_late_exists(context, lowered.late.items[0]->span);
    Terms read = variables_except(context, free_variables(context, late), selected);
    Terms columns = in_state(lowerer, selected, STATE_OPEN);
    terms_add_all(context, &columns, in_state(lowerer, read, STATE_OPEN));
    terms_add_all(context, &columns, in_state(lowerer, read, STATE_UNSEEN));
    Term *form = term_new(context, columns.count ? OP_SELECT : OP_ASK, span, columns);
    form->flags = columns.count && takes_each ? FLAG_DISTINCT : 0;
    Term *query = algebra_query(context, form, lowered.pattern);
    if (columns.count && !takes_each)
        take_first(context, query, columns, !late->count);
    return query;
}

static Terms settle(WhereLowerer *lowerer, Terms variables, State state) {
    set_states(lowerer, variables, state);
    terms_add_all(lowerer->context, &lowerer->settled, variables);
    return variables;
}

static Terms selected_among(const WhereLowerer *lowerer, Terms variables) {
    Terms selected = {0};
    FOR_TERMS (variable, variables)
        if (binding_of(lowerer, variable)->declaration)
            terms_add(lowerer->context, &selected, variable);
    return selected;
}

// `do` is used up by the first `where` that binds a variable.
static Term *lower_where(WhereLowerer *lowerer, Term *where, bool *iterates) {
    Context *context = lowerer->context;
    Terms partial = in_state(lowerer, free_variables(context, where), STATE_PARTIAL);
    FOR_TERMS (variable, partial)
        report_unbound(lowerer, variable, true);
    Lowered lowered = lower_pattern(lowerer, where->arguments[0], NULL, (Terms){0});
    Terms selected = selected_among(lowerer, lowered.certain);
    bool takes_each = false;
    FOR_TERMS (variable, selected)
        takes_each |= *iterates || binding_of(lowerer, variable)->is_iterated;
    *iterates &= !takes_each;
    Terms parts = TERMS(term_new(context, OP_LIST, where->span, selected),
                        query_of(lowerer, lowered, selected, takes_each));
    terms_add_all(context, &parts, lowered.late);
    settle(lowerer, selected, STATE_KNOWN);
    settle(lowerer, selected_among(lowerer, lowered.partial), STATE_PARTIAL);
    return term_new(context, takes_each ? OP_TAKE_EACH : OP_TAKE_ONE, where->span, parts);
}

static Term *lower_lookup(const WhereLowerer *lowerer, Term *lookup) {
    const Term *uri = lookup->arguments[0];
    if (is_variable(uri) && state_of(lowerer, uri) != STATE_KNOWN)
        report_unbound(lowerer, uri, state_of(lowerer, uri) == STATE_PARTIAL);
    return lookup;
}

// `depth` counts the scopes and loops around the script.
static Term *lower_script(WhereLowerer *lowerer, const Term *script, bool iterates, size_t depth) {
    Context *context = lowerer->context;
    size_t start = lowerer->settled.count;
    Terms steps = {0};
    FOR_ARGUMENTS (step, script) {
        size_t count = steps.count;
        iterates |= step->op == OP_DO;
        if (step->op == OP_DECLARE)
            *binding_of(lowerer, step->arguments[0]) = (VariableState){STATE_OPEN, step, iterates};
        else if (step->op == OP_WHERE)
            terms_add(context, &steps, lower_where(lowerer, step, &iterates));
        else if (step->op == OP_FROM_NAMED)
            terms_add(context, &steps, lower_lookup(lowerer, step));
        else if (step->count)
            terms_add(context, &steps, lower_script(lowerer, step, iterates, depth + 1));
        if (steps.count > count && depth > context->limits.nesting)
            refuse_nesting(context, step->span);
        depth += steps.count > count && steps.items[count]->op == OP_TAKE_EACH;
    }
    while (lowerer->settled.count > start)
        binding_of(lowerer, lowerer->settled.items[--lowerer->settled.count])->state = STATE_OPEN;
    return term_new(context, OP_STEPS, script->span, steps);
}

void crawl_lower(Program *program) {
    Context *context = program->context;
    Term *script = program->term->arguments[CRAWL_SCRIPT];
    WhereLowerer lowerer = {context,
                            NEW_ARRAY(&context->arena, VariableState, context->variable_count),
                            .binding_count = context->variable_count};
    program->term =
        term_with(context, program->term, CRAWL_SCRIPT, lower_script(&lowerer, script, false, 0));
}

// The rules of evaluation (section 4.2 of LDScript's paper), over values that are known in part.
#include "ir/reduction/partial/evaluate.h"

#include "ir/core/query_builders.h"
#include "ir/core/script.h"

// DEEPEST keeps within a stack of 8 MiB. Under more nested conditions than MOST_CONDITIONS, a
// recursion is assumed to depend on the data.
enum { DEEPEST = 3100, MOST_CONDITIONS = 100 };

// Inlined, its variables would take room on the stack at every level of any recursion.
#define OWN_FRAME __attribute__((noinline))

static ValueNode *evaluate(Partial *partial, Term *term, LocalCell *cells);

static LocalCell *cell_new(Partial *partial, const Term *variable, ValueNode *value, bool is_bound,
                           LocalCell *next) {
    LocalCell *cell = NEW(partial->arena, LocalCell);
    *cell = (LocalCell){variable->variable, value, is_bound || value->is_total,
                        ++partial->cell_count, next};
    if (!value->hint.length)
        value->hint = variable->variable->hint;
    return cell;
}

static LocalCell *cell_of(Partial *partial, LocalCell *cells, const Term *variable) {
    enum { CELLS_PER_STEP = 16 };
    size_t passed = 0;
    for (; cells && cells->variable != variable->variable; cells = cells->next)
        passed++;
    burn(partial, passed / CELLS_PER_STEP);
    return cells;
}

// Rules 1 and 2
static ValueNode *variable(Partial *partial, const Term *term, LocalCell *cells) {
    const LocalCell *cell = cell_of(partial, cells, term);
    return cell ? cell->value : node_error(partial);
}

static bool is_bound(Partial *partial, const Term *term, LocalCell *cells) {
    const LocalCell *cell = is_variable(term) ? cell_of(partial, cells, term) : NULL;
    return cell && cell->is_bound;
}

static ValueNode *checked(Partial *partial, Term *term, LocalCell *cells) {
    ValueNode *value = evaluate(partial, term, cells);
    return is_bound(partial, term, cells) ? value : require(partial, value);
}

// Stops at an operand that is an error, which is then the last.
static ValueNodes operands(Partial *partial, const Term *term, LocalCell *cells, bool checks) {
    ValueNodes values = {NEW_ARRAY(partial->arena, ValueNode *, term->count + 1), 0,
                         term->count + 1};
    FOR_ARGUMENTS (operand, term) {
        ValueNode *value = (checks ? checked : evaluate)(partial, operand, cells);
        nodes_add(partial->arena, &values, value);
        if (is_error(value))
            break;
    }
    partial->span = term->span;
    return values;
}

static bool ends_in_error(ValueNodes values) {
    return values.count && is_error(values.items[values.count - 1]);
}

// Calls

static Result run_lambda(Partial *partial, Activation call, LocalCell *cells, ValueNodes arguments,
                         bool are_bound) {
    call.conditions = partial->conditions;
    call.caller = partial->call;
    partial->call = &call;
    if (partial->conditions > MOST_CONDITIONS)
        suspect_recursion(partial);
    Region region = region_begin(partial);
    for (size_t i = 0; i < arguments.count; i++)
        cells = cell_new(partial, call.lambda->arguments[i], arguments.items[i], are_bound, cells);
    Result result =
        function_end(partial, region, evaluate(partial, last_argument(call.lambda), cells));
    partial->call = call.caller;
    return result;
}

Result evaluate_lambda(Partial *partial, Term *lambda, ValueNodes arguments) {
    return run_lambda(partial, (Activation){.lambda = lambda}, NULL, arguments, false);
}

// Empty if an argument is a closure, whose variables may change.
static Text key_of_call(Partial *partial, const Term *definition, ValueNodes arguments) {
    uintptr_t *words = NEW_ARRAY(partial->arena, uintptr_t, arguments.count + 1);
    words[0] = (uintptr_t)definition;
    for (size_t i = 0; i < arguments.count; i++) {
        if (arguments.items[i]->has_closure)
            return TEXT("");
        words[i + 1] = arguments.items[i]->number;
    }
    return (Text){(const char *)words, (arguments.count + 1) * sizeof *words};
}

// Rules 3 and 4. The same call has the same result, unless it draws a random number or the like.
static Result call_definition(Partial *partial, const Term *definition, ValueNodes arguments) {
    Text key = key_of_call(partial, definition, arguments);
    Result *result = table_get(&partial->results, key);
    if (result)
        return *result;
    uint32_t volatile_count = partial->volatile_count;
    Activation call = {.lambda = last_argument(definition), .name = definition->arguments[0]};
    result = NEW(partial->arena, Result);
    *result = run_lambda(partial, call, NULL, arguments, true);
    if (key.length && volatile_count == partial->volatile_count && !result->value->has_closure)
        table_set(partial->arena, &partial->results, key, result);
    return *result;
}

static ValueNode *value_of(Partial *partial, Result result) {
    require(partial, result.check);
    return result.value;
}

OWN_FRAME static ValueNode *call_operator(Partial *partial, Operator op, ValueNodes arguments) {
    if (!operator_has(op, TRAIT_EXPRESSION))
        return call_library(partial, op, arguments);
    if (op != OP_ADD && op != OP_MULTIPLY)
        return node_operation(partial, op, arguments);
    if (!arguments.count)
        return node_constant(partial, value_integer(op == OP_MULTIPLY));
    ValueNode *total = arguments.items[0];
    for (size_t i = 1; i < arguments.count; i++)
        total = node_operation(partial, op, NODES(total, arguments.items[i]));
    return total;
}

static ValueNode *call_iri(Partial *partial, ValueNode *name, ValueNodes arguments) {
    Text iri = name->value.term->text;
    const Definitions *definitions = partial->attempt->definitions;
    const Term *definition = definitions_find(definitions, iri, arguments.count);
    if (definition)
        return value_of(partial, call_definition(partial, definition, arguments));
    Operator op = script_operator(iri);
    if (op != OP_NOTHING && script_operator_takes(op, arguments.count))
        return call_operator(partial, op, arguments);
    if (is_script_name(iri) || definitions_named(definitions, iri).count)
        return node_error(partial);
    ValueNodes parts = {0};
    nodes_add(partial->arena, &parts, name);
    FOR_NODES (argument, arguments)
        nodes_add(partial->arena, &parts, argument);
    return node_operation(partial, OP_CALL, parts);
}

OWN_FRAME static ValueNode *call_either(Partial *partial, ValueNode *choice, ValueNodes arguments) {
    Fork fork = {.condition = node_truth(partial, choice->arguments[0])};
    for (size_t i = 1; i <= 2; i++)
        if (fork_enter(partial, &fork, i == 1))
            fork_leave(partial, &fork, call_function(partial, choice->arguments[i], arguments));
    return fork_join(partial, &fork);
}

// Rule 10. The function has been checked, too.
ValueNode *call_function(Partial *partial, ValueNode *function, ValueNodes arguments) {
    burn(partial, 1);
    if (function->op == OP_IF)
        return call_either(partial, function, arguments);
    if (function->op == OP_BLOCK)
        return call_function(partial, function->arguments[1], arguments);
    if (function->op == OP_LAMBDA && function->term->count == arguments.count + 1)
        return value_of(partial, run_lambda(partial, (Activation){.lambda = function->term},
                                            function->cells, arguments, true));
    if (function->is_object || !(function->kinds & KIND_IRI))
        return node_error(partial);
    if (!is_constant(function))
        give_up(partial, "calls a function that the data name");
    return call_iri(partial, function, arguments);
}

bool function_takes(Partial *partial, const ValueNode *function, size_t count) {
    if (function->op == OP_LAMBDA)
        return function->term->count == count + 1;
    return is_constant(function) && function->value.tag == VALUE_IRI &&
           definitions_take(partial->attempt->definitions, function->value.term->text, count);
}

static ValueNode *closure(Partial *partial, Term *lambda, LocalCell *cells) {
    ValueNode *node = node_new(partial, OP_LAMBDA, lambda, (ValueNodes){0});
    node->cells = cells;
    return node;
}

static ValueNode *fixed_point(Partial *partial, const Term *lambda, LocalCell *cells) {
    if (last_argument(lambda)->op != OP_LAMBDA)
        give_up(partial, "defines a value by itself");
    ValueNode *self = closure(partial, last_argument(lambda), NULL);
    self->cells = cell_new(partial, lambda->arguments[0], self, true, cells);
    return self;
}

// Queries

// The value of each of the query's variables; an error where the function has no such variable.
static ValueNodes given_values(Partial *partial, Term *query, LocalCell *cells) {
    Terms variables = free_variables(partial->context, query);
    ValueNodes values = {0};
    FOR_TERMS (occurrence, variables) {
        ValueNode *value = variable(partial, occurrence, cells);
        if (value->is_object)
            give_up(partial, "hands a list or a function to a query");
        nodes_add(partial->arena, &values, value);
    }
    return values;
}

static ValueNode *query_node(Partial *partial, Operator op, Term *query, ValueNodes values) {
    ValueNode *node = node_new(partial, op, query, values);
    for (const Activation *call = partial->call; call && !node->origin; call = call->caller)
        node->origin = call->name;
    return node;
}

static bool may_make_joker(const Term *term) {
    FOR_ARGUMENTS (argument, term)
        if (may_make_joker(argument))
            return true;
    return term->op == OP_BNODE || is_iri(term, TEXT(JOKER)) || is_iri(term, TEXT(RQ "bnode"));
}

// xt:value is a LET of SELECT ?o { ?s ?p ?o }, and xt:exists an EXISTS of that triple.
ValueNode *read_triple(Partial *partial, Operator op, ValueNodes arguments) {
    Context *context = partial->context;
    if (arguments.count > 3 || may_make_joker(partial->attempt->program->term))
        give_up(partial, "reads the store with %s", operators[op].spelling);
    Term *triple = term_allocate(context, OP_TRIPLE, partial->span, 3);
    LocalCell *cells = NULL;
    for (size_t i = 0, first = arguments.count == 1; i < triple->count; i++) {
        Term *part = triple->arguments[i] = term_new_variable(context, partial->span);
        part->variable->hint = (Text){&"spo"[i], 1};
        if (i >= first && i < first + arguments.count)
            cells = cell_new(partial, part, arguments.items[i - first], true, cells);
    }
    Term *group = group_of(context, triple);
    if (op == OP_HAS_EDGE)
        return query_node(partial, OP_MATCHED, group, given_values(partial, group, cells));
    Term *object = last_argument(triple);
    Term *query = algebra_query(context, TERM(context, OP_SELECT, partial->span, object), group);
    return node_new(
        partial, OP_COLUMN, object,
        NODES(query_node(partial, OP_SOLUTIONS, query, given_values(partial, query, cells))));
}

// An unbound variable does not constrain the query. So for each that may be unbound, this gives
// IF(BOUND(?v), the query with it, the query without it).
static ValueNode *column(Partial *partial, Term *query, Term *name, ValueNodes values,
                         LocalCell *cells, size_t first) {
    Terms variables = free_variables(partial->context, query);
    while (first < values.count &&
           (is_error(values.items[first]) || is_bound(partial, variables.items[first], cells)))
        first++;
    burn(partial, 1 + values.count);
    if (first == values.count)
        return node_new(partial, OP_COLUMN, name,
                        NODES(query_node(partial, OP_SOLUTIONS, query, values)));
    ValueNode *value = values.items[first];
    ValueNode *with = column(partial, query, name, values, cells, first + 1);
    values.items[first] = node_error(partial);
    ValueNode *without = column(partial, query, name, values, cells, first + 1);
    values.items[first] = value;
    return node_if(partial, node_operation(partial, OP_BOUND, NODES(value)), with, without);
}

// Whether it is a LET that binds, by name, the first solution of a SELECT.
static bool is_lookup(const Term *let) {
    const Term *pattern = let->arguments[0];
    const Term *value = let->arguments[1];
    if (value->op != OP_SOLUTIONS || outcome_of(value->arguments[0]) != OUTCOME_TABLE ||
        pattern->op != OP_LIST || pattern->count != 1 || pattern->arguments[0]->op != OP_LIST)
        return false;
    FOR_ARGUMENTS (item, pattern->arguments[0])
        if (item->op != OP_AS)
            return false;
    return true;
}

// Rules 6 and 7
OWN_FRAME static LocalCell *bind_solution(Partial *partial, const Term *row, const Term *solutions,
                                          LocalCell *cells) {
    Term *query = solutions->arguments[0];
    Terms columns = variables_in_scope(partial->context, query);
    ValueNodes values = given_values(partial, query, cells);
    LocalCell *bound = cells;
    FOR_ARGUMENTS (item, row) {
        ValueNode *value = node_error(partial);
        for (size_t i = 0; i < columns.count; i++)
            if (term_equal(solutions->arguments[i + 1], item->arguments[0]))
                value = column(partial, query, columns.items[i], values, cells, 0);
        bound = cell_new(partial, last_argument(item), value, false, bound);
    }
    return bound;
}

// Binders

// An item that is missing is an error here. Returns false if it takes apart what is no list.
static bool match(Partial *partial, const Term *pattern, ValueNode *value, LocalCell **cells) {
    if (pattern->op == OP_AS || is_variable(pattern)) {
        *cells = cell_new(partial, is_variable(pattern) ? pattern : last_argument(pattern), value,
                          !is_error(value), *cells);
        return true;
    }
    ValueNode *list = is_error(value) ? value : as_whole_list(partial, value);
    for (size_t i = 0; list && i < pattern->count; i++) {
        ValueNode *item = i < list->count ? list->arguments[i] : node_error(partial);
        if (pattern->op == OP_CONS && i && !is_error(list))
            item = call_library(partial, OP_REST, NODES(list));
        if (!match(partial, pattern->arguments[i], item, cells))
            return false;
    }
    return list;
}

// Rule 5
OWN_FRAME static ValueNode *let(Partial *partial, const Term *term, LocalCell *cells) {
    const Term *pattern = term->arguments[0];
    if (is_lookup(term)) {
        cells = bind_solution(partial, pattern->arguments[0], term->arguments[1], cells);
    } else {
        ValueNode *value = checked(partial, term->arguments[1], cells);
        if (is_error(value) || !match(partial, pattern, value, &cells))
            return node_error(partial);
    }
    return evaluate(partial, last_argument(term), cells);
}

static ValueNode *loop_once(Partial *partial, const Term *loop, ValueNode *item, LocalCell *cells) {
    Fork fork = {.condition = item_condition(partial, item)};
    if (fork_enter(partial, &fork, true))
        fork_leave(partial, &fork,
                   match(partial, loop->arguments[0], item_value(item), &cells)
                       ? as_statement(partial, evaluate(partial, last_argument(loop), cells))
                       : node_error(partial));
    if (fork_enter(partial, &fork, false))
        fork_leave(partial, &fork, node_boolean(partial, true));
    return require(partial, fork_join(partial, &fork));
}

// Rule 8
OWN_FRAME static ValueNode *loop(Partial *partial, const Term *term, LocalCell *cells) {
    ValueNode *list = as_list(checked(partial, term->arguments[1], cells));
    if (!list)
        return node_error(partial);
    FOR_NODES (item, operands_of(list))
        if (is_error(loop_once(partial, term, item, cells)))
            return node_error(partial);
    return node_boolean(partial, true);
}

static ValueNode *assignment(Partial *partial, const Term *term, LocalCell *cells) {
    ValueNode *value = checked(partial, term->arguments[1], cells);
    LocalCell *cell = cell_of(partial, cells, term->arguments[0]);
    if (!cell)
        give_up(partial, "sets a variable that nothing declares");
    if (!value->hint.length)
        value->hint = cell->variable->hint;
    if (!is_error(value))
        set_cell(partial, cell, value);
    return value;
}

// Control

static ValueNode *block(Partial *partial, const Term *term, LocalCell *cells) {
    ValueNode *value = node_boolean(partial, true);
    for (size_t i = 0; i < term->count && !is_error(value); i++)
        value = (i + 1 < term->count ? checked : evaluate)(partial, term->arguments[i], cells);
    return value;
}

// The cell that the condition shows to be bound, where it goes that way.
static LocalCell *shown_bound(Partial *partial, const Term *condition, bool way, LocalCell *cells) {
    if (condition->op == OP_IS_FALSE)
        return shown_bound(partial, condition->arguments[0], !way, cells);
    LocalCell *cell = condition->op == OP_BOUND && way && is_variable(condition->arguments[0])
                          ? cell_of(partial, cells, condition->arguments[0])
                          : NULL;
    return cell && !cell->is_bound ? cell : NULL;
}

OWN_FRAME static ValueNode *conditional(Partial *partial, const Term *term, LocalCell *cells) {
    Fork fork = {.condition = node_truth(partial, evaluate(partial, term->arguments[0], cells))};
    for (size_t i = 1; i <= 2; i++) {
        if (!fork_enter(partial, &fork, i == 1))
            continue;
        LocalCell *cell = shown_bound(partial, term->arguments[0], i == 1, cells);
        if (cell)
            set_cell(partial, cell, cell->value);
        fork_leave(partial, &fork, evaluate(partial, term->arguments[i], cells));
    }
    partial->span = term->span;
    return fork_join(partial, &fork);
}

// Whether the operands after this one are certainly not evaluated.
static bool decides(Partial *partial, Operator op, ValueNode *value) {
    if (op == OP_BOTH || op == OP_EITHER)
        return is_boolean(node_truth(partial, value), op == OP_EITHER);
    return op == OP_COALESCE && value->is_total;
}

// ||, &&, IN and COALESCE, which may have a value though an operand has none.
OWN_FRAME static ValueNode *lazy_operation(Partial *partial, const Term *term, LocalCell *cells) {
    size_t conditions = partial->conditions;
    ValueNodes values = {0};
    FOR_ARGUMENTS (operand, term) {
        Region region = region_begin(partial);
        ValueNode *value = catch_end(partial, region, evaluate(partial, operand, cells));
        if (!is_error(value) || term->op != OP_COALESCE)
            nodes_add(partial->arena, &values, value);
        if (decides(partial, term->op, value) ||
            (term->op == OP_COALESCE && is_bound(partial, operand, cells)))
            break;
        if (!is_constant(value) && !is_error(value))
            partial->conditions = conditions + 1;
    }
    partial->conditions = conditions;
    partial->span = term->span;
    return term->op == OP_COALESCE && values.count == 1 ? values.items[0]
                                                        : node_operation(partial, term->op, values);
}

// Rule 14, and the calls.
static ValueNode *operation(Partial *partial, const Term *term, LocalCell *cells) {
    bool is_call = term->op == OP_CALL || term->op == OP_APPLY;
    bool is_sparql = operator_has(term->op, TRAIT_EXPRESSION) && !is_call;
    ValueNodes values = operands(partial, term, cells, !is_sparql);
    if (ends_in_error(values))
        return node_error(partial);
    if (is_call)
        return call_function(partial, values.items[0],
                             (ValueNodes){values.items + 1, values.count - 1, 0});
    return (is_sparql ? node_operation : call_library)(partial, term->op, values);
}

static ValueNode *by_rule(Partial *partial, Term *term, LocalCell *cells) {
    switch (term->op) {
    case OP_VARIABLE:
        return variable(partial, term, cells);
    case OP_RDF:
        return node_of_term(partial, term, true);
    case OP_BOUND:
        return is_bound(partial, term->arguments[0], cells)
                   ? node_boolean(partial, true)
                   : node_operation(partial, OP_BOUND,
                                    NODES(evaluate(partial, term->arguments[0], cells)));
    case OP_LAMBDA:
        return closure(partial, term, cells);
    case OP_FIX:
        return fixed_point(partial, term->arguments[0], cells);
    case OP_LET:
        return let(partial, term, cells);
    case OP_FOR:
        return loop(partial, term, cells);
    case OP_BLOCK:
        return block(partial, term, cells);
    case OP_ASSIGN:
        return assignment(partial, term, cells);
    case OP_RETURN:
        return leave_function(partial, evaluate(partial, term->arguments[0], cells));
    case OP_IF:
        return conditional(partial, term, cells);
    case OP_MATCHED:
    case OP_UNMATCHED:
        return query_node(partial, term->op, term->arguments[0],
                          given_values(partial, term->arguments[0], cells));
    case OP_SOLUTIONS:
    case OP_COLUMN:
    case OP_REASON:
        give_up(partial, "goes through the answers of a query");
    case OP_TRY:
        return evaluate(partial, term->arguments[0], cells);
    case OP_GLOBAL:
    case OP_SET_GLOBAL:
    case OP_DYNAMIC:
        give_up(partial, "uses a global variable");
    case OP_FOCUS:
        give_up(partial, "works on a graph that is a value");
    case OP_UPDATE:
    case OP_MANAGE:
        give_up(partial, "updates a graph");
    default:
        return (operator_has(term->op, TRAIT_LAZY) ? lazy_operation : operation)(partial, term,
                                                                                 cells);
    }
}

static ValueNode *evaluate(Partial *partial, Term *term, LocalCell *cells) {
    partial->span = term->span;
    // What calls a function through a list has more frames on the stack.
    size_t levels = term->op == OP_FOR || operator_has(term->op, TRAIT_HIGHER_ORDER) ? 4 : 1;
    partial->depth += levels;
    burn(partial, partial->depth > DEEPEST ? SIZE_MAX : 1);
    ValueNode *value = by_rule(partial, term, cells);
    partial->depth -= levels;
    return value;
}

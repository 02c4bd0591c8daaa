// Builds nodes, folding constants with the runtime's own functions.
#include "ir/reduction/partial/node.h"

#include "support/diagnostics.h"

enum { DEEPEST_NODE = 2000, LONGEST_CONSTANT = 1 << 16, LARGEST_EXPONENT = 1 << 12 };

Partial partial_new(Attempt *attempt, Span span) {
    Context *context = attempt->program->context;
    return (Partial){
        .attempt = attempt, .context = context, .arena = &context->scratch, .span = span};
}

void give_up(Partial *partial, const char *format, ...) {
    const Activation *call = partial->call;
    while (call && !call->name)
        call = call->caller;
    Buffer reason = {.arena = &partial->context->arena};
    buffer_add(&reason, call ? diagnostic_quote(partial->context, call->name->span)
                             : TEXT("this expression"));
    buffer_add_byte(&reason, ' ');
    va_list values;
    va_start(values, format);
    buffer_format_list(&reason, format, values);
    va_end(values);
    partial->attempt->obstacle = buffer_text(&reason);
    longjmp(partial->attempt->escape, 1);
}

// Recursion on data repeats itself, so it is enough to look at the latest calls.
void suspect_recursion(Partial *partial) {
    enum { LATEST = 64 };
    const Activation *call = partial->call;
    for (size_t i = 0; call && i < LATEST; i++, call = call->caller) {
        const Activation *earlier = call->caller;
        for (size_t j = 0; earlier && j < LATEST; j++, earlier = earlier->caller) {
            if (earlier->lambda != call->lambda || earlier->conditions == call->conditions)
                continue;
            partial->call = call;
            give_up(partial, "calls itself on data");
        }
    }
}

void give_up_on_size(Partial *partial) {
    suspect_recursion(partial);
    give_up(partial, "takes more work than the compiler spends on a call");
}

void burn(Partial *partial, size_t fuel) {
    if (partial->attempt->fuel < fuel)
        give_up_on_size(partial);
    partial->attempt->fuel -= fuel;
}

static ValueNode *allocate(Partial *partial, Operator op, size_t count) {
    burn(partial, 1 + count);
    ValueNode *node =
        arena_allocate(partial->arena, sizeof(ValueNode) + count * sizeof(ValueNode *));
    node->op = op;
    node->count = (uint32_t)count;
    node->number = ++partial->node_count;
    node->span = partial->span;
    return node;
}

static Text key_of_constant(Partial *partial, Value value, const RdfTerm *rdf) {
    Buffer key = {.arena = partial->arena};
    buffer_format(&key, "%u %zu %zu ", value.tag, rdf->datatype.length, rdf->language.length);
    buffer_add(&key, rdf->datatype);
    buffer_add(&key, rdf->language);
    buffer_add(&key, rdf->text);
    return buffer_text(&key);
}

ValueNode *node_constant(Partial *partial, Value value) {
    if (value_is_error(value))
        return node_error(partial);
    int64_t word[] = {-1, value.tag, value.integer};
    Text key = {(const char *)word, sizeof word};
    Kinds kinds = value.tag == VALUE_BOOLEAN ? KIND_BOOLEAN : KIND_INTEGER;
    if (value.tag != VALUE_BOOLEAN && value.tag != VALUE_INTEGER) {
        RdfTerm rdf = value_to_rdf(partial->arena, value);
        burn(partial, rdf.text.length > LONGEST_CONSTANT ? SIZE_MAX : rdf.text.length / 8);
        key = key_of_constant(partial, value, &rdf);
        kinds = value.tag == VALUE_OTHER ? KIND_OTHER : rdf_kinds(&rdf);
    }
    ValueNode *node = table_get(&partial->nodes, key);
    if (node)
        return node;
    node = allocate(partial, OP_RDF, 0);
    node->value = value;
    node->kinds = kinds;
    node->is_total = true;
    table_set(partial->arena, &partial->nodes, text_copy(partial->arena, key), node);
    return node;
}

static Kinds kinds_of_operands(ValueNodes operands) {
    Kinds kinds = 0;
    FOR_NODES (operand, operands)
        kinds |= operand->kinds;
    return kinds;
}

static bool is_arithmetic(Operator op) {
    return op == OP_ADD || op == OP_SUBTRACT || op == OP_MULTIPLY;
}

static Kinds kinds_of_node(ValueNode *node) {
    Kinds all = kinds_of_operands(operands_of(node));
    if (node->op == OP_IF || node->op == OP_BLOCK)
        return kinds_of_operands((ValueNodes){node->arguments + 1, node->count - 1, 0});
    if (node->op == OP_ERROR || node->op == OP_COALESCE ||
        (is_arithmetic(node->op) && all == KIND_INTEGER))
        return all;
    if (node->op == OP_CALL && function_is_cast(node->arguments[0]->value.term->text))
        return datatype_kinds(node->arguments[0]->value.term->text);
    Kinds kinds = result_kinds(node->op) & KINDS_ANY;
    return kinds ? kinds : KINDS_ANY;
}

// Whether it has a value wherever its operands have.
static bool keeps_total(ValueNode *node) {
    Operator op = node->op;
    Kinds all = kinds_of_operands(operands_of(node));
    if (op == OP_IF)
        return node->arguments[0]->kinds == KIND_BOOLEAN;
    if (op == OP_BOTH || op == OP_EITHER || op == OP_IS_FALSE)
        return all == KIND_BOOLEAN;
    return operator_has(op, TRAIT_TOTAL) || op == OP_BLOCK || (op == OP_BNODE && !node->count);
}

static void describe(ValueNode *node) {
    bool all_total = true;
    bool any_total = false;
    FOR_NODES (operand, operands_of(node)) {
        node->depth = operand->depth >= node->depth ? operand->depth + 1 : node->depth;
        node->has_closure |= operand->has_closure;
        all_total &= operand->is_total;
        any_total |= operand->is_total;
    }
    Operator op = node->op;
    node->kinds = kinds_of_node(node);
    node->has_closure |= op == OP_LAMBDA;
    node->is_object = op == OP_LIST || op == OP_OPTION || node->has_closure;
    node->is_total = node->is_object || op == OP_BOUND || op == OP_MATCHED || op == OP_UNMATCHED ||
                     (op == OP_COALESCE ? any_total : all_total && keeps_total(node));
}

// Each RAND() is a value of its own, and so is each closure.
ValueNode *node_new(Partial *partial, Operator op, Term *term, ValueNodes arguments) {
    uintptr_t *words = NEW_ARRAY(partial->arena, uintptr_t, arguments.count + 2);
    words[0] = op;
    words[1] = term && is_variable(term) ? (uintptr_t)term->variable : (uintptr_t)term;
    for (size_t i = 0; i < arguments.count; i++)
        words[i + 2] = arguments.items[i]->number;
    Text key = {(const char *)words, (arguments.count + 2) * sizeof *words};
    bool is_volatile = operator_has(op, TRAIT_VOLATILE);
    ValueNode *node = is_volatile || op == OP_LAMBDA ? NULL : table_get(&partial->nodes, key);
    if (node)
        return node;
    node = allocate(partial, op, arguments.count);
    for (size_t i = 0; i < arguments.count; i++)
        node->arguments[i] = arguments.items[i];
    node->term = term;
    partial->volatile_count += is_volatile;
    describe(node);
    if (node->depth > DEEPEST_NODE)
        give_up_on_size(partial);
    table_set(partial->arena, &partial->nodes, key, node);
    return node;
}

ValueNode *node_error(Partial *partial) {
    return node_new(partial, OP_ERROR, NULL, (ValueNodes){0});
}

ValueNode *node_of_term(Partial *partial, Term *term, bool is_total) {
    if (is_rdf(term, RDF_IRI) || is_rdf(term, RDF_LITERAL)) {
        ValueNode *constant = node_constant(partial, value_of_rdf(partial->arena, term->rdf));
        if (constant->kinds & (KIND_IRI | KINDS_TEXT) && rdf_equal(constant->value.term, term->rdf))
            constant->term = term;
        return constant;
    }
    ValueNode *node = node_new(partial, OP_VARIABLE, term, (ValueNodes){0});
    node->is_total = is_total || term->op == OP_RDF || term->op == OP_COUNT;
    return node;
}

static bool is_foldable(Operator op, ValueNodes arguments) {
    FOR_NODES (argument, arguments)
        if (!is_constant(argument))
            return false;
    if (op == OP_CALL)
        return function_is_cast(arguments.items[0]->value.term->text);
    return op != OP_NOW && !operator_has(op, TRAIT_VOLATILE);
}

typedef struct {
    Environment environment;
    Operator op;
    const Value *arguments;
    size_t count;
    Value result;
} Folding;

static void apply_folding(void *state) {
    Folding *folding = state;
    folding->result =
        function_apply(&folding->environment, folding->op, folding->arguments, folding->count);
}

static void end_folding(void *folding) {
    environment_free(&((Folding *)folding)->environment);
}

static ValueNode *fold(Partial *partial, Operator op, ValueNodes arguments) {
    Value *values = NEW_ARRAY(partial->arena, Value, arguments.count + 1);
    for (size_t i = 0; i < arguments.count; i++)
        values[i] = arguments.items[i]->value;
    if (op == OP_POWER && !value_less(values[1], value_integer(LARGEST_EXPONENT), true).integer &&
        value_is_number(values[1]))
        give_up_on_size(partial);
    Environment environment = {.arena = partial->arena,
                               .base = partial->attempt->program->prologue.base};
    Folding folding = {environment, op, values, arguments.count, .result = {0}};
    arena_protect(partial->arena, apply_folding, end_folding, &folding);
    if (folding.environment.failure)
        give_up_on_size(partial);
    return node_constant(partial, folding.result);
}

ValueNode *node_truth(Partial *partial, ValueNode *value) {
    if (value->is_object || is_error(value))
        return node_error(partial);
    if (is_constant(value))
        return node_constant(partial, value_truth(value->value));
    if (value->kinds == KIND_BOOLEAN)
        return value;
    return node_new(partial, OP_IF, NULL,
                    NODES(value, node_boolean(partial, true), node_boolean(partial, false)));
}

static bool is_truth(const ValueNode *node) {
    return node->op == OP_IF && is_boolean(node->arguments[1], true) &&
           is_boolean(node->arguments[2], false);
}

// For a place where SPARQL takes the effective boolean value itself.
static ValueNode *as_condition(Partial *partial, ValueNode *value) {
    ValueNode *truth = node_truth(partial, value);
    return is_truth(truth) ? truth->arguments[0] : truth;
}

// `decisive` is true for ||, and false for &&.
static ValueNode *connective(Partial *partial, Operator op, ValueNodes operands) {
    bool decisive = op == OP_EITHER;
    ValueNodes open = {0};
    FOR_NODES (operand, operands) {
        ValueNode *condition = as_condition(partial, operand);
        if (is_boolean(condition, decisive))
            return condition;
        if (!is_constant(condition) && (!open.count || open.items[open.count - 1] != condition))
            PUSH(partial->arena, open, condition);
    }
    if (open.count <= 1)
        return open.count ? node_truth(partial, open.items[0]) : node_boolean(partial, !decisive);
    return node_new(partial, op, NULL, open);
}

static ValueNode *coalesce(Partial *partial, ValueNodes operands) {
    ValueNodes open = {0};
    FOR_NODES (operand, operands)
        if (!is_error(operand) && !(open.count && open.items[open.count - 1]->is_total))
            PUSH(partial->arena, open, operand);
    if (open.count <= 1)
        return open.count ? open.items[0] : node_error(partial);
    return node_new(partial, OP_COALESCE, NULL, open);
}

// Section 17.4.1.9
static ValueNode *membership(Partial *partial, Operator op, ValueNodes operands) {
    bool is_known = true;
    for (size_t i = 0; i < operands.count; i++)
        is_known &= is_constant(operands.items[i]) || is_error(operands.items[i]);
    if (!is_known && operands.count > 1)
        return node_new(partial, op, NULL, operands);
    ValueNodes tests = {0};
    for (size_t i = 1; i < operands.count; i++) {
        ValueNode *test = node_operation(partial, op == OP_IN ? OP_EQUAL : OP_UNEQUAL,
                                         NODES(operands.items[0], operands.items[i]));
        PUSH(partial->arena, tests, test);
    }
    return connective(partial, op == OP_IN ? OP_EITHER : OP_BOTH, tests);
}

static ValueNode *strict_operation(Partial *partial, Operator op, ValueNodes arguments) {
    FOR_NODES (argument, arguments)
        if (is_error(argument))
            return argument;
    return is_foldable(op, arguments) ? fold(partial, op, arguments)
                                      : node_new(partial, op, NULL, arguments);
}

ValueNode *node_operation(Partial *partial, Operator op, ValueNodes arguments) {
    ValueNode **items = arguments.items;
    if (op == OP_IF)
        return node_if(partial, items[0], items[1], items[2]);
    if (op == OP_BOUND && (items[0]->is_total || is_error(items[0])))
        return node_boolean(partial, items[0]->is_total);
    FOR_NODES (argument, arguments)
        if (argument->is_object)
            give_up(partial, "applies %s to a list or a function", operators[op].spelling);
    if (op == OP_BOTH || op == OP_EITHER)
        return connective(partial, op, arguments);
    if (op == OP_IN || op == OP_NOT_IN)
        return membership(partial, op, arguments);
    return op == OP_COALESCE ? coalesce(partial, arguments)
                             : strict_operation(partial, op, arguments);
}

ValueNode *node_item(Partial *partial, ValueNode *condition, ValueNode *value) {
    return is_boolean(condition, true)
               ? value
               : node_new(partial, OP_OPTION, NULL, NODES(condition, value));
}

static void add_items_if(Partial *partial, ValueNodes *items, ValueNode *condition,
                         ValueNode *list) {
    FOR_NODES (item, operands_of(list)) {
        ValueNode *both =
            connective(partial, OP_BOTH, NODES(condition, item_condition(partial, item)));
        ValueNode *guarded = node_item(partial, both, item_value(item));
        PUSH(partial->arena, *items, guarded);
    }
}

static bool are_alike(const ValueNode *left, const ValueNode *right) {
    for (size_t i = 0; i < left->count && i < right->count; i++)
        if (left->arguments[i] != right->arguments[i] &&
            (left->arguments[i]->is_object || right->arguments[i]->is_object))
            return false;
    return left->count == right->count;
}

// Item by item where the lists are alike. Otherwise each item is there on its list's condition.
static ValueNode *choice_of_lists(Partial *partial, ValueNode *condition, ValueNode *then,
                                  ValueNode *otherwise) {
    ValueNodes items = {0};
    if (are_alike(then, otherwise)) {
        for (size_t i = 0; i < then->count; i++) {
            ValueNode *left = then->arguments[i];
            ValueNode *right = otherwise->arguments[i];
            ValueNode *item = left == right ? left : node_if(partial, condition, left, right);
            PUSH(partial->arena, items, item);
        }
    } else {
        add_items_if(partial, &items, condition, then);
        add_items_if(partial, &items, node_operation(partial, OP_IS_FALSE, NODES(condition)),
                     otherwise);
    }
    return node_new(partial, OP_LIST, NULL, items);
}

// An object has no error: the caller checks the condition, and the errors of the branches.
static ValueNode *choice_of_objects(Partial *partial, ValueNode *condition, ValueNode *then,
                                    ValueNode *otherwise) {
    if (then == otherwise || is_error(then) || is_error(otherwise))
        return is_error(then) ? otherwise : then;
    if (then->op == OP_LIST && otherwise->op == OP_LIST)
        return choice_of_lists(partial, condition, then, otherwise);
    if (then->op == OP_LIST || otherwise->op == OP_LIST)
        give_up(partial, "gives a list or a single value, as the data decide");
    return node_new(partial, OP_IF, NULL, NODES(condition, then, otherwise));
}

ValueNode *node_if(Partial *partial, ValueNode *condition, ValueNode *then, ValueNode *otherwise) {
    condition = as_condition(partial, condition);
    if (is_error(condition))
        return condition;
    if (is_constant(condition))
        return is_boolean(condition, true) ? then : otherwise;
    if (then->is_object || otherwise->is_object)
        return choice_of_objects(partial, condition, then, otherwise);
    if (then == otherwise)
        return node_after(partial, node_truth(partial, condition), then);
    if (is_boolean(then, true) && is_boolean(otherwise, false))
        return node_truth(partial, condition);
    return node_new(partial, OP_IF, NULL, NODES(condition, then, otherwise));
}

static bool fails_with(Partial *partial, ValueNode *node, const ValueNode *check);

static size_t count_failing(Partial *partial, ValueNodes operands, const ValueNode *check,
                            size_t enough) {
    size_t count = 0;
    for (size_t i = operands.count; i-- > 0 && count < enough;)
        count += fails_with(partial, operands.items[i], check);
    return count;
}

static bool operands_fail(Partial *partial, ValueNode *node, const ValueNode *check) {
    ValueNode **operands = node->arguments;
    switch (node->op) {
    case OP_IF:
        return (is_truth(check) && operands[0] == check->arguments[0]) ||
               fails_with(partial, operands[0], check) ||
               count_failing(partial, (ValueNodes){operands + 1, 2, 0}, check, 2) == 2;
    case OP_COALESCE:
    case OP_BOTH:
    case OP_EITHER:
        return count_failing(partial, operands_of(node), check, node->count) == node->count;
    case OP_IN:
    case OP_NOT_IN:
        return fails_with(partial, operands[0], check);
    case OP_CALL: // an engine's own function may take an error
        return function_is_cast(operands[0]->value.term->text) &&
               count_failing(partial, operands_of(node), check, 1);
    default:
        return node->op != OP_COLUMN && count_failing(partial, operands_of(node), check, 1);
    }
}

// Whether the node has an error wherever `check` has. The answer stays in the mark's last bit.
static bool fails_with(Partial *partial, ValueNode *node, const ValueNode *check) {
    if (node == check || is_error(node))
        return true;
    if (node->is_total || (node->number < check->number && !is_truth(check)))
        return false;
    if (node->mark / 2 != partial->mark_count) {
        burn(partial, 1);
        node->mark = partial->mark_count * 2 + operands_fail(partial, node, check);
    }
    return node->mark % 2;
}

// Most values fail by themselves where the check does, and need no test.
ValueNode *node_after(Partial *partial, ValueNode *check, ValueNode *value) {
    if (check->is_total || is_error(check))
        return check->is_total ? value : check;
    if (check->count == 1 && keeps_total(check))
        return node_after(partial, check->arguments[0], value);
    if (check->op == OP_BLOCK && check->arguments[1]->is_total)
        return node_after(partial, check->arguments[0], value);
    partial->mark_count++;
    return fails_with(partial, value, check)
               ? value
               : node_new(partial, OP_BLOCK, NULL, NODES(check, value));
}

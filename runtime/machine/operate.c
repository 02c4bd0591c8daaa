// Sends each operator to the part of the machine that knows it, and extends SPARQL's to objects.
#include "runtime/machine/operate.h"

#include "ir/values/number.h"
#include "runtime/machine/collection.h"
#include "runtime/machine/higher.h"
#include "runtime/machine/inquiry.h"
#include "runtime/machine/library.h"

static Value keep(Machine *machine, Value value) {
    size_t limit = machine->context->limits.output_size;
    if (value.tag >= VALUE_WRITTEN && value.term->text.length > limit)
        machine_fail(machine, "see that it stops growing, or raise --max-output",
                     "this string is longer than the limit of %zu bytes", limit);
    value = heap_import(machine, value);
    arena_reset(&machine->scratch);
    return value;
}

// Corese takes the text of any term there.
static bool lacks_string(Operator op, const Value *operands, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (kinds_within(argument_kinds(op, i), KINDS_TEXT) && operands[i].tag != VALUE_STRING &&
            operands[i].tag != VALUE_TAGGED)
            return true;
    return false;
}

static Value apply_function(Machine *machine, Operator op, const Value *operands, size_t count) {
    Value result = runtime_apply(machine->runtime, &machine->scratch, op, operands, count);
    if (machine->runtime->environment.failure)
        machine_fail(machine, NULL, "%s", machine->runtime->environment.failure);
    if (value_is_error(result) && op != OP_CALL && lacks_string(op, operands, count))
        machine_misuse(machine, "this needs a string, which STR makes of any other term");
    return keep(machine, result);
}

static Value apply_to_objects(Machine *machine, Operator op, const Value *operands) {
    Arena *scratch = &machine->scratch;
    switch (op) {
    case OP_EQUAL:
    case OP_SAME_TERM:
        return collection_equal(machine, operands[0], operands[1]);
    case OP_UNEQUAL:
        return value_not(collection_equal(machine, operands[0], operands[1]));
    case OP_IS_IRI:
    case OP_IS_BLANK:
    case OP_IS_NUMERIC:
    case OP_IS_LITERAL:
        return value_boolean(op == OP_IS_LITERAL);
    case OP_LANG:
        return keep(machine, value_string(scratch, TEXT("")));
    case OP_DATATYPE:
        return keep(machine, value_iri(scratch, object_datatype(operands[0])));
    case OP_STR:
        return keep(machine,
                    value_string(scratch, object_literal(machine, scratch, operands[0]).text));
    default:
        return machine_misuse(machine, "this takes no list, map or function");
    }
}

// rq:plus and rq:mult.
static Value combine(Machine *machine, Operator op, const Value *operands, size_t count) {
    Value result = count > 1 ? operands[0] : value_integer(op == OP_MULTIPLY);
    for (size_t i = count > 1; i < count; i++)
        result = machine_operate_on_two(machine, op, result, operands[i]);
    return result;
}

// || if `decisive` is true, otherwise &&, of the operands or of their equality with `probe`.
static Value connect(Machine *machine, bool decisive, const Value *probe, Items operands) {
    Value result = value_boolean(!decisive);
    for (size_t i = 0; i < operands.count; i++) {
        Value truth = probe ? collection_equal(machine, *probe, operands.items[i])
                            : value_truth(operands.items[i]);
        if (value_connect(&result, truth, decisive))
            break;
    }
    return result;
}

// SPARQL's lazy forms, when they are called by their names in rq:.
static Value apply_form(Machine *machine, Operator op, const Value *operands, size_t count) {
    if (op == OP_IN)
        return connect(machine, true, operands, (Items){operands + 1, count - 1});
    if (op == OP_EITHER || op == OP_BOTH)
        return connect(machine, op == OP_EITHER, NULL, (Items){operands, count});
    if (op == OP_BOUND || !count)
        return count ? value_boolean(true) : value_error();
    if (op == OP_COALESCE)
        return operands[0];
    Value truth = value_truth(operands[0]);
    return value_is_error(truth) ? truth : operands[truth.integer ? 1 : 2];
}

static Value apply_sparql(Machine *machine, Operator op, const Value *operands, size_t count) {
    if (operator_has(op, TRAIT_LAZY))
        return apply_form(machine, op, operands, count);
    if ((op == OP_ADD || op == OP_MULTIPLY) && count != 2)
        return combine(machine, op, operands, count);
    for (size_t i = 0; i < count; i++)
        if (operands[i].tag >= VALUE_OBJECT)
            return apply_to_objects(machine, op, operands);
    return apply_function(machine, op, operands, count);
}

Value machine_operate(Machine *machine, Operator op, const Value *operands, size_t count) {
    for (size_t i = 0; i < count && op != OP_BOX; i++)
        if (value_is_error(operands[i]))
            return value_error();
    heap_poll(machine);
    if (operator_has(op, TRAIT_EXPRESSION) || op == OP_POWER)
        return apply_sparql(machine, op, operands, count);
    if (op == OP_APPLY || operator_has(op, TRAIT_HIGHER_ORDER) || op == OP_SORT)
        return higher_apply(machine, op, operands, count);
    if (operator_has(op, TRAIT_READS_STORE) && (op != OP_GRAPH_OF || !count))
        return inquiry_triples(machine, op, operands, count);
    return library_apply(machine, op, operands, count);
}

static bool is_word_or_double(Value value) {
    return value.tag == VALUE_DOUBLE || value.tag == VALUE_INTEGER;
}

static double as_double(Value value) {
    return value.tag == VALUE_DOUBLE ? value.real : (double)value.integer;
}

Value machine_operate_on_two(Machine *machine, Operator op, Value left, Value right) {
    if (!operator_has(op, TRAIT_ARITHMETIC) || !is_word_or_double(left) ||
        !is_word_or_double(right) || are_integers(left, right))
        return machine_operate(machine, op, (Value[]){left, right}, 2);
    return value_double(reals_operate(op, as_double(left), as_double(right)));
}

// SPARQL's set functions (section 18.5.1), one value at a time.
#include "ir/values/number.h"

static void add_number(Accumulator *sum, Arena *arena, Value value) {
    value = value_plain(value);
    if (is_number(value))
        sum->value =
            number_operate(arena, OP_ADD, sum->count ? sum->value : value_integer(0), value);
    else
        sum->failed = true;
}

static void add_text(Accumulator *texts, Arena *arena, Value value) {
    if (!value_is_rdf(value) || value.tag == VALUE_BLANK) {
        texts->failed = true;
        return;
    }
    if (texts->text) {
        buffer_add(texts->text, texts->separator ? *texts->separator : TEXT(" "));
    } else {
        texts->text = NEW(arena, Buffer);
        texts->text->arena = arena;
    }
    buffer_add(texts->text, value_to_rdf(arena, value).text);
}

static bool replaces(const Accumulator *accumulator, Value value) {
    if (!accumulator->count || accumulator->op == OP_SAMPLE)
        return !accumulator->count;
    int order = value_order(value, accumulator->value);
    return accumulator->op == OP_MIN ? order < 0 : order > 0;
}

// COUNT and SAMPLE skip an error. For the other aggregates, one error makes the result an error.
void accumulator_add(Accumulator *accumulator, Arena *arena, Value value) {
    Operator op = accumulator->op;
    if (value_is_error(value))
        accumulator->failed |= op != OP_COUNT && op != OP_SAMPLE;
    if (value_is_error(value) || accumulator->failed)
        return;
    if (op == OP_SUM || op == OP_AVG)
        add_number(accumulator, arena, value);
    else if (op == OP_GROUP_CONCAT)
        add_text(accumulator, arena, value);
    else if (op != OP_COUNT && replaces(accumulator, value))
        accumulator->value = value_copy(arena, value);
    accumulator->count++;
}

Value accumulator_result(const Accumulator *accumulator, Arena *arena) {
    Operator op = accumulator->op;
    if (accumulator->failed)
        return value_error();
    if (op == OP_COUNT || (!accumulator->count && (op == OP_SUM || op == OP_AVG)))
        return value_integer(accumulator->count);
    if (op == OP_AVG)
        return number_operate(arena, OP_DIVIDE, accumulator->value,
                              value_integer(accumulator->count));
    if (op == OP_GROUP_CONCAT)
        return value_string(arena, accumulator->text ? buffer_text(accumulator->text) : TEXT(""));
    return accumulator->value;
}

// Applies SPARQL's operators and functions (section 17), and defines those on RDF terms.
#include <inttypes.h>

#include "ir/core/prologue.h"
#include "ir/values/calendar.h"
#include "ir/values/datatype.h"
#include "ir/values/regex.h"
#include "ir/values/string_functions.h"

// Without a limit on digits, repeated squaring soon fills memory, and one product takes minutes.
enum { MOST_DIGITS = 10000000 };

// SplitMix64
static uint64_t next_random(Environment *environment) {
    uint64_t bits = environment->random += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

void environment_start(Environment *environment, int64_t now_microseconds, uint64_t seed) {
    environment->is_running = true;
    environment->now = now_microseconds;
    environment->random = seed;
    environment->blank_prefix = next_random(environment);
}

void environment_free(Environment *environment) {
    regex_cache_free(environment->regexes);
    environment->regexes = NULL;
}

// RFC 4122, version 4
static Text new_uuid(Environment *environment, const char *scheme) {
    uint64_t high = next_random(environment);
    uint64_t low = next_random(environment);
    return text_format(environment->arena, "%s%08x-%04x-4%03x-%04x-%012" PRIx64, scheme,
                       (unsigned)(high >> 32), (unsigned)(high >> 16 & 0xFFFF),
                       (unsigned)(high & 0xFFF), (unsigned)(low >> 50 | 0x8000),
                       low & UINT64_C(0xFFFFFFFFFFFF));
}

static Value new_blank_node(Environment *environment, const Value *name) {
    if (name && name->tag != VALUE_STRING)
        return value_error();
    Buffer label = {.arena = environment->arena};
    buffer_format(&label, "%" PRIx64 "%c%" PRIu64, environment->blank_prefix, name ? 's' : 'n',
                  name ? environment->solution : environment->blank_count++);
    for (size_t i = 0; name && i < name->term->text.length; i++)
        buffer_format(&label, "%s%02x", i ? "" : "x", (unsigned char)name->term->text.bytes[i]);
    return value_of_rdf(environment->arena,
                        &(RdfTerm){.sort = RDF_BLANK, .text = buffer_text(&label)});
}

static Value apply_at_run_time(Environment *environment, Operator op, const Value *argument) {
    Arena *arena = environment->arena;
    if (!environment->is_running)
        return value_error();
    switch (op) {
    case OP_NOW:
        return moment_at(arena, environment->now);
    case OP_RAND:
        return value_double((double)(next_random(environment) >> 11) * 0x1p-53);
    case OP_UUID:
        return value_iri(arena, new_uuid(environment, "urn:uuid:"));
    case OP_STRUUID:
        return value_string(arena, new_uuid(environment, ""));
    default:
        return new_blank_node(environment, argument);
    }
}

static bool is_too_large(Operator op, Value left, Value right) {
    if (op == OP_POWER)
        return number_power_size(left, right) > MOST_DIGITS;
    return op != OP_ADD && op != OP_SUBTRACT &&
           number_size(left) + number_size(right) > MOST_DIGITS;
}

static Value operate(Environment *environment, Operator op, Value left, Value right) {
    Arena *arena = environment->arena;
    left = value_plain(left);
    right = value_plain(right);
    bool is_additive = op == OP_ADD || op == OP_SUBTRACT;
    if (!is_number(left) || !is_number(right))
        return is_additive ? calendar_operate(arena, op, left, right) : value_error();
    if (is_too_large(op, left, right)) {
        environment->failure = "a number would have more than 10 million digits";
        return value_error();
    }
    return op == OP_POWER ? number_power(arena, left, right)
                          : number_operate(arena, op, left, right);
}

static bool is_literal(Value value) {
    return value.tag != VALUE_IRI && value.tag != VALUE_BLANK;
}

static Value to_string(Arena *arena, Value value) {
    if (value.tag == VALUE_BLANK)
        return value_error();
    return value.tag == VALUE_STRING ? value : value_string(arena, value_to_rdf(arena, value).text);
}

static Value to_iri(Environment *environment, Value value) {
    if (value.tag != VALUE_STRING)
        return value.tag == VALUE_IRI ? value : value_error();
    if (!iri_is_well_formed(value.term->text))
        return value_error();
    Text iri = iri_resolve(environment->arena, environment->base, value.term->text);
    return iri_is_absolute(iri) ? value_iri(environment->arena, iri) : value_error();
}

static Value with_datatype(Arena *arena, Value lexical, Value datatype) {
    if (lexical.tag != VALUE_STRING || datatype.tag != VALUE_IRI ||
        TEXT_IS(datatype.term->text, RDF "langString"))
        return value_error();
    return value_of_rdf(arena, &(RdfTerm){.sort = RDF_LITERAL,
                                          .text = lexical.term->text,
                                          .datatype = datatype.term->text});
}

static Value with_language(Arena *arena, Value lexical, Value tag) {
    if (lexical.tag != VALUE_STRING || tag.tag != VALUE_STRING || !is_language_tag(tag.term->text))
        return value_error();
    return value_of_rdf(
        arena, &(RdfTerm){RDF_LITERAL, lexical.term->text, TEXT(RDF "langString"), tag.term->text});
}

bool function_is_cast(Text iri) {
    return datatype_named(iri);
}

static Value cast(Arena *arena, Value function, Value value) {
    const Datatype *datatype =
        function.tag == VALUE_IRI ? datatype_named(function.term->text) : NULL;
    return datatype ? datatype_cast(arena, datatype, value) : value_error();
}

static Value apply_to_one(Environment *environment, Operator op, Value value) {
    Arena *arena = environment->arena;
    switch (op) {
    case OP_IS_FALSE:
        return value_not(value_truth(value));
    case OP_POSITIVE:
    case OP_NEGATIVE:
    case OP_ABS:
    case OP_ROUND:
    case OP_CEIL:
    case OP_FLOOR:
        return value_is_number(value) ? number_adjust(arena, op, value_plain(value))
                                      : value_error();
    case OP_IS_IRI:
        return value_boolean(value.tag == VALUE_IRI);
    case OP_IS_BLANK:
        return value_boolean(value.tag == VALUE_BLANK);
    case OP_IS_LITERAL:
        return value_boolean(is_literal(value));
    case OP_IS_NUMERIC:
        return value_boolean(value_is_number(value));
    case OP_STR:
        return to_string(arena, value);
    case OP_LANG:
        if (!is_literal(value))
            return value_error();
        return value_string(arena, value.tag == VALUE_TAGGED ? value.term->language : TEXT(""));
    case OP_DATATYPE:
        return is_literal(value) ? value_iri(arena, value_to_rdf(arena, value).datatype)
                                 : value_error();
    case OP_IRI:
        return to_iri(environment, value);
    default:
        if (argument_kinds(op, 0) == (KINDS_MOMENT | KIND_OTHER))
            return moment_part(arena, op, value);
        return string_function(environment, op, &value, 1);
    }
}

static Value apply_to_two(Environment *environment, Operator op, const Value *arguments) {
    Value left = arguments[0];
    Value right = arguments[1];
    switch (op) {
    case OP_EQUAL:
        return value_equal(left, right);
    case OP_UNEQUAL:
        return value_not(value_equal(left, right));
    case OP_LESS:
    case OP_AT_MOST:
        return value_less(left, right, op == OP_AT_MOST);
    case OP_GREATER:
    case OP_AT_LEAST:
        return value_less(arguments[1], arguments[0], op == OP_AT_LEAST);
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_POWER:
        return operate(environment, op, left, right);
    case OP_SAME_TERM:
        return value_boolean(value_same(left, right));
    case OP_STRDT:
        return with_datatype(environment->arena, left, right);
    case OP_STRLANG:
        return with_language(environment->arena, left, right);
    case OP_CALL:
        return cast(environment->arena, left, right);
    default:
        return string_function(environment, op, arguments, 2);
    }
}

Value function_apply(Environment *environment, Operator op, const Value *arguments, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!value_is_rdf(arguments[i]))
            return value_error();
    if (op == OP_NOW || operator_has(op, TRAIT_VOLATILE))
        return apply_at_run_time(environment, op, count ? arguments : NULL);
    return count == 1   ? apply_to_one(environment, op, arguments[0])
           : count == 2 ? apply_to_two(environment, op, arguments)
                        : string_function(environment, op, arguments, count);
}

// From lexical forms to values, and from one datatype to another.
#include "ir/values/datatype.h"

#include "ir/values/calendar.h"
#include "support/scan_words.h"

#define TYPE(name, tag, variety)                                                                   \
    { XSD name, sizeof XSD name - 1, tag, variety, "", "" }
#define RANGE(name, least, most)                                                                   \
    { XSD name, sizeof XSD name - 1, VALUE_INTEGER, NUMBER_INTEGER, least, most }

static const Datatype datatypes[] = {
    TYPE("string", VALUE_STRING, 0),
    TYPE("integer", VALUE_INTEGER, NUMBER_INTEGER),
    TYPE("decimal", VALUE_INTEGER, NUMBER_DECIMAL),
    TYPE("double", VALUE_INTEGER, NUMBER_DOUBLE),
    TYPE("float", VALUE_INTEGER, NUMBER_FLOAT),
    TYPE("boolean", VALUE_BOOLEAN, 0),
    TYPE("dateTime", VALUE_MOMENT, PARTS_ALL),
    TYPE("date", VALUE_MOMENT, PARTS_DATE),
    TYPE("time", VALUE_MOMENT, PART_TIME),
    TYPE("dateTimeStamp", VALUE_MOMENT, PARTS_ALL),
    TYPE("gYear", VALUE_MOMENT, PART_YEAR),
    TYPE("gYearMonth", VALUE_MOMENT, PARTS_YEAR_MONTH),
    TYPE("gMonth", VALUE_MOMENT, PART_MONTH),
    TYPE("gMonthDay", VALUE_MOMENT, PART_MONTH | PART_DAY),
    TYPE("gDay", VALUE_MOMENT, PART_DAY),
    TYPE("duration", VALUE_DURATION, PARTS_ALL),
    TYPE("dayTimeDuration", VALUE_DURATION, PARTS_DAY_TIME),
    TYPE("yearMonthDuration", VALUE_DURATION, PARTS_YEAR_MONTH),
    RANGE("long", "-9223372036854775808", "9223372036854775807"),
    RANGE("int", "-2147483648", "2147483647"),
    RANGE("short", "-32768", "32767"),
    RANGE("byte", "-128", "127"),
    RANGE("nonNegativeInteger", "0", ""),
    RANGE("positiveInteger", "1", ""),
    RANGE("nonPositiveInteger", "", "0"),
    RANGE("negativeInteger", "", "-1"),
    RANGE("unsignedLong", "0", "18446744073709551615"),
    RANGE("unsignedInt", "0", "4294967295"),
    RANGE("unsignedShort", "0", "65535"),
    RANGE("unsignedByte", "0", "255"),
};

const Datatype *datatype_named(Text iri) {
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (text_equal(iri, datatype_iri(&datatypes[i])))
            return &datatypes[i];
    return NULL;
}

const Datatype *datatype_with(ValueTag tag, unsigned variety) {
    const Datatype *datatype = datatypes;
    while (datatype->tag != tag || datatype->variety != variety)
        datatype++;
    return datatype;
}

const Datatype *datatype_of(Value plain) {
    return is_number(plain) ? datatype_with(VALUE_INTEGER, number_type(plain))
                            : datatype_with(VALUE_BOOLEAN, 0);
}

static bool passes(Arena *arena, Value number, const char *bound, Order side) {
    return *bound &&
           number_compare(number, number_parse(arena, NUMBER_INTEGER, text_of(bound))) == side;
}

static Value as_written(Arena *arena, const RdfTerm *literal, Value plain) {
    Written *written = NEW(arena, Written);
    *written = (Written){*literal, plain};
    return (Value){.tag = VALUE_WRITTEN, .term = &written->term};
}

// A fast path: most integers can be recognised as canonical without printing their value.
static bool is_canonical(Arena *arena, Value number, Text lexical) {
    char first = lexical.bytes[lexical.bytes[0] == '-'];
    if (number_type(number) == NUMBER_INTEGER && first >= '1' && first <= '9')
        return true;
    return text_equal(lexical, number_text(arena, number));
}

static Value read_number(Arena *arena, const Datatype *datatype, const RdfTerm *literal) {
    Value number = number_parse(arena, datatype->variety, literal->text);
    if (value_is_error(number) || passes(arena, number, datatype->least, ORDER_LESS) ||
        passes(arena, number, datatype->most, ORDER_GREATER))
        return value_error();
    bool is_plain = datatype == datatype_of(number) && is_canonical(arena, number, literal->text);
    return is_plain ? number : as_written(arena, literal, number);
}

static Value read_boolean(Arena *arena, const RdfTerm *literal) {
    Text text = literal->text;
    if (TEXT_IS(text, "true") || TEXT_IS(text, "false"))
        return value_boolean(text.bytes[0] == 't');
    if (TEXT_IS(text, "1") || TEXT_IS(text, "0"))
        return as_written(arena, literal, value_boolean(text.bytes[0] == '1'));
    return value_error();
}

Value datatype_read(Arena *arena, const Datatype *datatype, Text lexical) {
    RdfTerm literal = {.sort = RDF_LITERAL, .text = lexical, .datatype = datatype_iri(datatype)};
    switch (datatype->tag) {
    case VALUE_STRING:
        return value_string(arena, lexical);
    case VALUE_BOOLEAN:
        return read_boolean(arena, &literal);
    case VALUE_MOMENT:
        return moment_parse(arena, &literal, datatype->variety);
    case VALUE_DURATION:
        return duration_parse(arena, &literal, datatype->variety);
    default:
        return read_number(arena, datatype, &literal);
    }
}

static Value cast_to_number(Arena *arena, const Datatype *datatype, Value value) {
    if (value.tag == VALUE_BOOLEAN)
        value = value_integer(value.integer);
    if (!is_number(value))
        return value_error();
    Value number = number_convert(arena, value, datatype->variety);
    if (value_is_error(number) || datatype == datatype_of(number))
        return number;
    return datatype_read(arena, datatype, number_text(arena, number));
}

static Value cast_to_string(Arena *arena, Value value) {
    if (value.tag == VALUE_MOMENT || value.tag == VALUE_DURATION)
        return value_string(arena, calendar_text(arena, value, calendar_parts(value)));
    return value_string(arena, value_to_rdf(arena, value).text);
}

Value datatype_cast(Arena *arena, const Datatype *datatype, Value value) {
    if (value.tag == VALUE_STRING && datatype->tag != VALUE_STRING)
        value = datatype_read(arena, datatype, trimmed(value.term->text));
    value = value_plain(value);
    if (!value_is_rdf(value) || value.tag == VALUE_BLANK)
        return value_error();
    switch (datatype->tag) {
    case VALUE_STRING:
        return cast_to_string(arena, value);
    case VALUE_INTEGER:
        return cast_to_number(arena, datatype, value);
    case VALUE_BOOLEAN:
        return value.tag == VALUE_BOOLEAN || is_number(value) ? value_truth(value) : value_error();
    default:
        if (value.tag != datatype->tag)
            return value_error();
        return datatype_read(arena, datatype, calendar_text(arena, value, datatype->variety));
    }
}

bool is_language_tag(Text tag) {
    size_t subtag = 0;
    for (size_t i = 0; i < tag.length; i++) {
        char byte = ascii_lower(tag.bytes[i]);
        if (byte == '-' && i > subtag)
            subtag = i + 1;
        else if (!ascii_is_lower(byte) && !(subtag && ascii_is_digit(byte)))
            return false;
    }
    return subtag < tag.length;
}

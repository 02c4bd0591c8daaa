// XSD's dates, times and durations: VALUE_MOMENT and VALUE_DURATION.
#ifndef IR_VALUES_CALENDAR_H
#define IR_VALUES_CALENDAR_H

#include "ir/values/number.h"

// A datatype is the set of its parts. A duration has years and months, or days and time, or all.
enum {
    PART_YEAR = 1,
    PART_MONTH = 2,
    PART_DAY = 4,
    PART_TIME = 8,
    PARTS_YEAR_MONTH = PART_YEAR | PART_MONTH,
    PARTS_DAY_TIME = PART_DAY | PART_TIME,
    PARTS_DATE = PARTS_YEAR_MONTH | PART_DAY,
    PARTS_ALL = PARTS_DATE | PART_TIME,
};

// Each is an error unless the literal is a lexical form of a type with these parts.
Value moment_parse(Arena *arena, const RdfTerm *literal, unsigned parts);
Value duration_parse(Arena *arena, const RdfTerm *literal, unsigned parts);
// The canonical form of a moment or duration in a type with these parts; empty if it lacks some.
Text calendar_text(Arena *arena, Value value, unsigned parts);
unsigned calendar_parts(Value value);
// The size in bytes of the structure whose first member is the value's `term`.
size_t calendar_size(Value value);
// The xsd:dateTime in UTC.
Value moment_at(Arena *arena, int64_t microseconds_since_1970);

// These take two moments or two durations. The first is XSD's partial order, and the second a total
// order that agrees with it.
Order calendar_compare(Value left, Value right);
Order calendar_order(Value left, Value right);
// OP_ADD or OP_SUBTRACT on any two values, as XPath defines them for moments and durations.
Value calendar_operate(Arena *arena, Operator op, Value left, Value right);
// YEAR, MONTH, DAY, HOURS, MINUTES, SECONDS, TIMEZONE or TZ
Value moment_part(Arena *arena, Operator op, Value value);

#endif

// Finding values that meet some constraints, by trying those next to each bound. Between two
// neighbouring bounds all integers behave alike, and so do all fractions. So if the nearest few on
// each side of every bound give too few values, there are no others.
#include <math.h>

#include "ir/reasoner/data_ranges.h"
#include "ir/values/calendar.h"
#include "support/table.h"

typedef struct {
    Arena *arena;
    const ValueConstraints *constraints;
    size_t wanted;
    int64_t reach; // how many values to try on each side of a bound
    Table seen;    // by `value_key`
    ValueSample sample;
} Sampler;

static bool wants_more(const Sampler *sampler) {
    return sampler->sample.values.count < sampler->wanted;
}

static void offer(Sampler *sampler, RdfTerm candidate) {
    Arena *arena = sampler->arena;
    RdfTerm *literal = NEW(arena, RdfTerm);
    *literal = candidate;
    DataValue value = data_value_of(arena, literal);
    for (size_t i = 0; i < sampler->constraints->tests.count; i++) {
        RangeTest test = sampler->constraints->tests.items[i];
        if (range_contains(arena, test.range, value) == test.is_negated)
            return;
    }
    Text key = value_key(arena, literal);
    if (!table_get(&sampler->seen, key))
        PUSH(arena, sampler->sample.values, literal);
    table_set(arena, &sampler->seen, key, literal);
}

static void offer_value(Sampler *sampler, Value value) {
    if (!value_is_error(value))
        offer(sampler, value_to_rdf(sampler->arena, value));
}

static Value value_of(Sampler *sampler, Text text, Text datatype) {
    RdfTerm *literal = NEW(sampler->arena, RdfTerm);
    *literal = (RdfTerm){RDF_LITERAL, text, datatype, {0}};
    return value_plain(value_of_rdf(sampler->arena, literal));
}

// The middle, and the values at multiples of the step from it.
static void offer_steps(Sampler *sampler, Value middle, Value step) {
    Value (*operate)(Arena *, Operator, Value, Value) =
        is_number(middle) ? number_operate : calendar_operate;
    Value above = middle;
    Value below = middle;
    offer_value(sampler, middle);
    for (int64_t i = 0; i < sampler->reach && wants_more(sampler); i++) {
        if (!value_is_error(above))
            offer_value(sampler, above = operate(sampler->arena, OP_ADD, above, step));
        if (!value_is_error(below))
            offer_value(sampler, below = operate(sampler->arena, OP_SUBTRACT, below, step));
    }
}

// Far less than the gap between any two bounds.
static Value small_fraction(Sampler *sampler) {
    int64_t digits = 12;
    for (size_t i = 0; i < sampler->constraints->tests.count; i++) {
        const DataRange *range = sampler->constraints->tests.items[i].range;
        for (size_t j = 0; j < range->facets.count; j++)
            digits += (int64_t)range->facets.items[j].bound->text.length;
    }
    return number_power(sampler->arena, value_of(sampler, TEXT("0.1"), TEXT(XSD "decimal")),
                        value_integer(digits));
}

static void offer_decimals(Sampler *sampler, Value bound) {
    Value exact = number_convert(sampler->arena, bound, NUMBER_DECIMAL);
    if (value_is_error(exact))
        return;
    Value whole = number_adjust(sampler->arena, OP_FLOOR, exact);
    offer_steps(sampler, number_convert(sampler->arena, whole, NUMBER_INTEGER), value_integer(1));
    if (wants_more(sampler))
        offer_steps(sampler, exact, small_fraction(sampler));
}

static void offer_reals(Sampler *sampler, Value bound, NumberType type) {
    Value ends[2] = {number_convert(sampler->arena, bound, type)};
    ends[1] = ends[0];
    offer_value(sampler, ends[0]);
    for (int64_t i = 0; i < 2 * sampler->reach && wants_more(sampler); i++) {
        Value *end = &ends[i % 2];
        float limit = i % 2 ? -INFINITY : INFINITY;
        end->real = type == NUMBER_FLOAT ? nextafterf((float)end->real, limit)
                                         : nextafter(end->real, limit);
        offer_value(sampler, *end);
    }
    ends[0].real = NAN;
    offer_value(sampler, ends[0]);
}

// They differ in their first character: a Latin letter, or else an ideograph.
static void offer_texts(Sampler *sampler, Text family, int64_t length) {
    for (int i = 0; i < sampler->reach && length >= 0 && wants_more(sampler); i++) {
        Buffer text = {.arena = sampler->arena};
        if (length)
            buffer_add_code_point(&text, i < 26 ? 'a' + i : 0x20000 + i);
        for (int64_t j = 1; j < length; j++)
            buffer_add_byte(&text, 'a');
        offer(sampler, (RdfTerm){RDF_LITERAL, buffer_text(&text), family,
                                 TEXT_IS(family, RDF "langString") ? TEXT("en") : TEXT("")});
    }
}

static void offer_near(Sampler *sampler, Text family, Value bound) {
    bool is_date = TEXT_IS(family, XSD "date");
    if (is_date || TEXT_IS(family, XSD "dateTime")) {
        Text step = is_date ? TEXT("P1D") : TEXT("PT0.001S");
        if (bound.tag == VALUE_MOMENT)
            offer_steps(sampler, bound, value_of(sampler, step, TEXT(XSD "dayTimeDuration")));
    } else if (!is_number(bound)) {
        return;
    } else if (TEXT_IS(family, XSD "decimal")) {
        offer_decimals(sampler, bound);
    } else if (TEXT_IS(family, XSD "double") || TEXT_IS(family, XSD "float")) {
        offer_reals(sampler, bound, TEXT_IS(family, XSD "float") ? NUMBER_FLOAT : NUMBER_DOUBLE);
    } else if (bound.tag == VALUE_INTEGER && bound.integer >= 0 && bound.integer <= 1 << 16) {
        for (int64_t change = -1; change <= 1; change++)
            offer_texts(sampler, family, bound.integer + change);
    }
}

static void offer_family(Sampler *sampler, Text family) {
    if (TEXT_IS(family, XSD "boolean")) {
        offer_value(sampler, value_boolean(false));
        offer_value(sampler, value_boolean(true));
        return;
    }
    offer_near(sampler, family,
               TEXT_IS(family, XSD "date") ? value_of(sampler, TEXT("2000-01-01"), family)
               : TEXT_IS(family, XSD "dateTime")
                   ? value_of(sampler, TEXT("2000-01-01T00:00:00Z"), family)
                   : value_integer(0));
    for (size_t i = 0; i < sampler->constraints->tests.count; i++) {
        const DataRange *range = sampler->constraints->tests.items[i].range;
        bool applies =
            text_equal(family, range->families[0]) || text_equal(family, range->families[1]);
        for (size_t j = 0; applies && j < range->facets.count && wants_more(sampler); j++)
            offer_near(sampler, family, range->facets.items[j].number);
    }
}

// The range that a value is in and that has the fewest families; NULL if there is none with any.
static const DataRange *narrowest(const ValueConstraints *constraints) {
    const DataRange *best = NULL;
    for (size_t i = 0; i < constraints->tests.count; i++) {
        RangeTest test = constraints->tests.items[i];
        if (!test.is_negated && test.range->families[0].length &&
            (!best || best->families[1].length))
            best = test.range;
    }
    return best;
}

// Whether the constraints surely leave no value, whatever their patterns match.
static bool is_empty_without_patterns(Arena *arena, const ValueConstraints *constraints,
                                      size_t *pattern_count) {
    ValueConstraints wider = {0};
    for (size_t i = 0; i < constraints->tests.count; i++) {
        RangeTest test = constraints->tests.items[i];
        DataRange *range = NEW(arena, DataRange);
        *range = (DataRange){{test.range->families[0], test.range->families[1]},
                             .is_integral = test.range->is_integral};
        for (size_t j = 0; j < test.range->facets.count; j++)
            if (test.range->facets.items[j].kind < FACET_PATTERN)
                PUSH(arena, range->facets, test.range->facets.items[j]);
        size_t dropped = test.range->facets.count - range->facets.count;
        *pattern_count += dropped;
        if (!dropped || !test.is_negated)
            PUSH(arena, wider.tests, ((RangeTest){range, test.is_negated}));
    }
    return *pattern_count && !sample_values(arena, &wider, 1).values.count;
}

// One pattern alone is taken to match enough strings.
static bool is_lone_pattern(const ValueConstraints *constraints) {
    size_t count = constraints->excluded.count;
    for (size_t i = 0; i < constraints->tests.count; i++) {
        RangeTest test = constraints->tests.items[i];
        count += test.range->facets.count * (test.is_negated ? 2 : 1);
    }
    return count == 1;
}

ValueSample sample_values(Arena *arena, const ValueConstraints *constraints, size_t wanted) {
    Sampler sampler = {arena, constraints, wanted,
                       .reach = (int64_t)(wanted + constraints->excluded.count + 1)};
    for (size_t i = 0; i < constraints->excluded.count; i++)
        table_set(arena, &sampler.seen, value_key(arena, constraints->excluded.items[i]), arena);
    const DataRange *range = narrowest(constraints);
    offer_family(&sampler, range ? range->families[0] : TEXT(RDFS "Literal"));
    if (range && range->families[1].length)
        offer_family(&sampler, range->families[1]);
    size_t pattern_count = 0;
    if (wants_more(&sampler))
        sampler.sample.is_all =
            is_empty_without_patterns(arena, constraints, &pattern_count) || !pattern_count;
    sampler.sample.is_assumed =
        !sampler.sample.is_all && !sampler.sample.values.count && !is_lone_pattern(constraints);
    return sampler.sample;
}

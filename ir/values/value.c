// Values and RDF terms, their truth, their equality and their order.
#include "ir/values/value.h"

#include <math.h>

#include "ir/values/calendar.h"
#include "ir/values/datatype.h"
#include "support/table.h"

static bool has_term(Value value) {
    return value.tag >= VALUE_WRITTEN && value.tag < VALUE_OBJECT;
}

static Value boxed(Arena *arena, ValueTag tag, RdfTerm term) {
    RdfTerm *box = NEW(arena, RdfTerm);
    *box = term;
    return (Value){.tag = tag, .term = box};
}

Value value_string(Arena *arena, Text text) {
    return boxed(arena, VALUE_STRING,
                 (RdfTerm){.sort = RDF_LITERAL, .text = text, .datatype = TEXT(XSD "string")});
}

Value value_iri(Arena *arena, Text iri) {
    return boxed(arena, VALUE_IRI, IRI_TERM(iri));
}

Value value_of_rdf(Arena *arena, const RdfTerm *term) {
    if (term->sort != RDF_LITERAL)
        return boxed(arena, term->sort == RDF_IRI ? VALUE_IRI : VALUE_BLANK, *term);
    if (term->language.length)
        return boxed(arena, VALUE_TAGGED, *term);
    const Datatype *datatype = datatype_named(term->datatype);
    Value value = datatype ? datatype_read(arena, datatype, term->text) : value_error();
    return value_is_error(value) ? boxed(arena, VALUE_OTHER, *term) : value;
}

RdfTerm value_to_rdf(Arena *arena, Value value) {
    if (has_term(value))
        return *value.term;
    Text text =
        is_number(value) ? number_text(arena, value) : text_of(value.integer ? "true" : "false");
    return (RdfTerm){
        .sort = RDF_LITERAL, .text = text, .datatype = datatype_iri(datatype_of(value))};
}

// The size of the structure whose first member is `term`. Any larger than an RdfTerm is a Written.
static size_t box_size(Value value) {
    if (value.tag == VALUE_MOMENT || value.tag == VALUE_DURATION)
        return calendar_size(value);
    return value.tag == VALUE_WRITTEN ? sizeof(Written) : sizeof(RdfTerm);
}

static Value number_in_box(Value value) {
    Value number = value_error();
    if (box_size(value) > sizeof(RdfTerm))
        memcpy(&number, value.term + 1, sizeof number);
    return number;
}

// Other values have a static datatype IRI, which need not be copied.
size_t value_footprint(Value value) {
    if (!has_term(value))
        return number_footprint(value);
    const RdfTerm *term = value.term;
    size_t more = value.tag == VALUE_TAGGED  ? term->language.length + 1
                  : value.tag == VALUE_OTHER ? term->datatype.length + 1
                                             : 0;
    return box_size(value) + number_footprint(number_in_box(value)) + term->text.length + 1 + more;
}

static char *place_text(char *memory, Text *text) {
    if (text->length)
        memcpy(memory, text->bytes, text->length);
    memory[text->length] = 0;
    text->bytes = memory;
    return memory + text->length + 1;
}

Value value_place(void *memory, Value value) {
    if (!has_term(value))
        return number_place(memory, value);
    RdfTerm *term = memcpy(memory, value.term, box_size(value));
    char *next = (char *)memory + box_size(value);
    Value number = number_place(next, number_in_box(value));
    if (!value_is_error(number))
        memcpy(term + 1, &number, sizeof number);
    next = place_text(next + number_footprint(number), &term->text);
    if (value.tag == VALUE_TAGGED) {
        place_text(next, &term->language);
        term->datatype = TEXT(RDF "langString");
    } else if (value.tag == VALUE_OTHER) {
        place_text(next, &term->datatype);
    }
    return (Value){.tag = value.tag, .term = term};
}

Value value_copy(Arena *arena, Value value) {
    size_t size = value_footprint(value);
    return size ? value_place(arena_allocate(arena, size), value) : value;
}

Value value_plain(Value value) {
    return value.tag == VALUE_WRITTEN ? ((const Written *)value.term)->plain : value;
}

bool value_is_number(Value value) {
    return is_number(value_plain(value));
}

bool value_as_whole(Value value, int64_t *whole) {
    value = value_plain(value);
    bool is_real = value.tag == VALUE_FLOAT || value.tag == VALUE_DOUBLE;
    if (is_real && fabs(value.real) < 0x1p63 && value.real == floor(value.real))
        value = value_integer((int64_t)value.real);
    *whole = value.integer;
    return value.tag == VALUE_INTEGER || (value.tag == VALUE_DECIMAL && !value.scale);
}

Value value_truth(Value value) {
    value = value_plain(value);
    if (value.tag == VALUE_BOOLEAN)
        return value;
    if (is_number(value)) {
        Order sign = number_compare(value, value_integer(0));
        return value_boolean(sign == ORDER_LESS || sign == ORDER_GREATER);
    }
    if (value.tag == VALUE_STRING || value.tag == VALUE_TAGGED)
        return value_boolean(value.term->text.length);
    bool is_malformed = value.tag == VALUE_OTHER &&
                        datatype_kinds(value.term->datatype) & (KINDS_NUMBER | KIND_BOOLEAN);
    return is_malformed ? value_boolean(false) : value_error();
}

static bool is_nan(Value value) {
    return (value.tag == VALUE_FLOAT || value.tag == VALUE_DOUBLE) && isnan(value.real);
}

bool value_same(Value left, Value right) {
    if (left.tag != right.tag)
        return false;
    if (has_term(left))
        return left.term == right.term || rdf_equal(left.term, right.term);
    if (left.tag == VALUE_BIG_INTEGER || left.tag == VALUE_BIG_DECIMAL)
        return number_compare(left, right) == ORDER_EQUAL;
    return value_is_error(left) || (is_nan(left) && is_nan(right)) ||
           (left.integer == right.integer && left.scale == right.scale);
}

uint64_t value_hash(Value value) {
    uint64_t hash = hash_mix(0, value.tag);
    if (value_is_error(value) || is_nan(value))
        return hash;
    if (value.tag == VALUE_BIG_INTEGER || value.tag == VALUE_BIG_DECIMAL)
        return hash_mix(hash, number_residue(value));
    if (!has_term(value))
        return hash_mix(hash + value.scale, (uint64_t)value.integer);
    Text text = value.term->text;
    for (size_t i = 0; i < text.length; i += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, text.bytes + i,
               text.length - i < sizeof word ? text.length - i : sizeof word);
        hash = hash_mix(hash, word);
    }
    return hash_mix(hash, text.length);
}

static Order order_texts(Text left, Text right) {
    int difference = text_compare(left, right);
    return ORDER_OF(difference, 0);
}

static Order order_languages(Text left, Text right) {
    for (size_t i = 0; i < left.length && i < right.length; i++)
        if (ascii_lower(left.bytes[i]) != ascii_lower(right.bytes[i]))
            return ORDER_OF(ascii_lower(left.bytes[i]), ascii_lower(right.bytes[i]));
    return ORDER_OF(left.length, right.length);
}

static Order order_terms(const RdfTerm *left, const RdfTerm *right) {
    Order order = order_texts(left->text, right->text);
    if (!order)
        order = order_languages(left->language, right->language);
    return order ? order : order_texts(left->datatype, right->datatype);
}

// The order that < sees between two plain values.
static Order compare(Value left, Value right) {
    if (is_number(left) && is_number(right))
        return number_compare(left, right);
    switch (left.tag == right.tag ? left.tag : VALUE_ERROR) {
    case VALUE_BOOLEAN:
        return ORDER_OF(left.integer, right.integer);
    case VALUE_STRING:
    case VALUE_TAGGED:
        if (order_languages(left.term->language, right.term->language))
            return ORDER_NONE;
        return order_texts(left.term->text, right.term->text);
    case VALUE_MOMENT:
    case VALUE_DURATION:
        return calendar_compare(left, right);
    default:
        return ORDER_NONE;
    }
}

Value value_less(Value left, Value right, bool or_equal) {
    left = value_plain(left);
    right = value_plain(right);
    Order order = compare(left, right);
    if (order == ORDER_NONE && !(is_number(left) && is_number(right)))
        return value_error();
    return value_boolean(order == ORDER_LESS || (or_equal && order == ORDER_EQUAL));
}

// Whether a literal of an unknown datatype might be equal to this value.
static bool may_equal_other(Value value) {
    return value.tag != VALUE_IRI && value.tag != VALUE_BLANK && value.tag != VALUE_TAGGED;
}

Value value_equal(Value left, Value right) {
    if (!value_is_rdf(left) || !value_is_rdf(right))
        return value_error();
    left = value_plain(left);
    right = value_plain(right);
    if (left.tag == VALUE_OTHER || right.tag == VALUE_OTHER) {
        bool is_same = value_same(left, right);
        bool is_unknown = !is_same && may_equal_other(left) && may_equal_other(right);
        return is_unknown ? value_error() : value_boolean(is_same);
    }
    if (left.tag == VALUE_IRI || left.tag == VALUE_BLANK)
        return value_boolean(value_same(left, right));
    return value_boolean(compare(left, right) == ORDER_EQUAL);
}

typedef enum {
    RANK_ERROR,
    RANK_BLANK,
    RANK_IRI,
    RANK_NAN,
    RANK_NUMBER,
    RANK_BOOLEAN,
    RANK_MOMENT,
    RANK_DURATION,
    RANK_TEXT,
    RANK_OBJECT,
} Rank;

static Rank rank_of(Value value) {
    static const uint8_t ranks[VALUE_OBJECT] = {
        [VALUE_BLANK] = RANK_BLANK,       [VALUE_IRI] = RANK_IRI,
        [VALUE_BOOLEAN] = RANK_BOOLEAN,   [VALUE_MOMENT] = RANK_MOMENT,
        [VALUE_DURATION] = RANK_DURATION, [VALUE_STRING] = RANK_TEXT,
        [VALUE_TAGGED] = RANK_TEXT,       [VALUE_OTHER] = RANK_TEXT};
    if (is_number(value))
        return is_nan(value) ? RANK_NAN : RANK_NUMBER;
    return value.tag < VALUE_OBJECT ? ranks[value.tag] : RANK_OBJECT;
}

int value_order(Value left, Value right) {
    if (left.tag == VALUE_INTEGER && right.tag == VALUE_INTEGER)
        return ORDER_OF(left.integer, right.integer);
    left = value_plain(left);
    right = value_plain(right);
    Rank rank = rank_of(left);
    if (rank != rank_of(right))
        return ORDER_OF(rank, rank_of(right));
    if (rank == RANK_NUMBER || rank == RANK_BOOLEAN)
        return compare(left, right);
    if (rank == RANK_MOMENT || rank == RANK_DURATION)
        return calendar_order(left, right);
    return has_term(left) ? order_terms(left.term, right.term) : ORDER_EQUAL;
}

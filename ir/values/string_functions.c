// Functions on strings. Lengths and positions count code points.
#include "ir/values/string_functions.h"

#include <nettle/md5.h>
#include <nettle/nettle-meta.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>
#include <utf8proc.h>

#include "ir/values/number.h"
#include "ir/values/regex.h"
#include "support/scan.h"

static bool is_text(Value value) {
    return value.tag == VALUE_STRING || value.tag == VALUE_TAGGED;
}

// A string with the language of another, if that has one.
static Value string_like(Arena *arena, Value model, Text text) {
    RdfTerm *term = NEW(arena, RdfTerm);
    *term = *model.term;
    term->text = text;
    return (Value){.tag = model.tag, .term = term};
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

// The offset of the first character at or after a position, which counts from 1.
static size_t offset_of(Text text, double position) {
    size_t offset = 0;
    for (size_t seen = 0; offset < text.length; offset++)
        if (starts_character(text.bytes[offset]) && (double)++seen >= position)
            break;
    return offset;
}

static double rounded(Arena *arena, Value number) {
    return number_to_double(number_adjust(arena, OP_ROUND, value_plain(number)));
}

static Value substring(Arena *arena, const Value *arguments, size_t count) {
    if (!value_is_number(arguments[1]) || !value_is_number(arguments[count - 1]))
        return value_error();
    Text text = arguments[0].term->text;
    double first = rounded(arena, arguments[1]);
    double end = count == 3 ? first + rounded(arena, arguments[2]) : (double)text.length + 1;
    bool is_empty = !text.length || !(first < end);
    return string_like(arena, arguments[0],
                       is_empty ? TEXT("")
                                : text_slice(text, offset_of(text, first), offset_of(text, end)));
}

// A byte that starts no character is taken as U+FFFD.
static int take_character(Text *rest) {
    int character = text_take_character(rest);
    return character < 0 ? 0xFFFD : character;
}

// utf8proc maps one letter to one. Where the capital is several (ß gives SS), case folding finds
// them.
static void add_upper_case(Buffer *out, int character) {
    utf8proc_int32_t folded[4];
    utf8proc_ssize_t count = 0;
    if (character >= 0x80 && utf8proc_category(character) != UTF8PROC_CATEGORY_LU)
        count =
            utf8proc_decompose_char(character, folded, COUNT_OF(folded), UTF8PROC_CASEFOLD, NULL);
    if (count < 2)
        buffer_add_code_point(out, utf8proc_toupper(character));
    else
        for (utf8proc_ssize_t i = 0; i < count; i++)
            buffer_add_code_point(out, utf8proc_toupper(folded[i]));
}

static bool is_cased(int character) {
    return utf8proc_tolower(character) != utf8proc_toupper(character);
}

static void add_lower_case(Buffer *out, int previous, int character, Text rest) {
    enum { DOTTED_I = 0x130, DOT_ABOVE = 0x307, CAPITAL_SIGMA = 0x3A3, FINAL_SIGMA = 0x3C2 };
    bool is_final_sigma = character == CAPITAL_SIGMA && is_cased(previous) &&
                          !(rest.length && is_cased(take_character(&rest)));
    buffer_add_code_point(out, is_final_sigma ? FINAL_SIGMA : utf8proc_tolower(character));
    if (character == DOTTED_I)
        buffer_add_code_point(out, DOT_ABOVE);
}

static Text change_case(Arena *arena, Operator op, Text rest) {
    Buffer out = {.arena = arena};
    for (int previous = 0; rest.length;) {
        int character = take_character(&rest);
        if (op == OP_UCASE)
            add_upper_case(&out, character);
        else
            add_lower_case(&out, previous, character, rest);
        previous = character;
    }
    return buffer_text(&out);
}

// NULL if the part does not occur.
static const char *find(Text text, Text part) {
    if (!part.length)
        return text.length ? text.bytes : "";
    while (text.length >= part.length) {
        const char *first = memchr(text.bytes, part.bytes[0], text.length - part.length + 1);
        if (!first || memcmp(first, part.bytes, part.length) == 0)
            return first;
        take_bytes(&text, (size_t)(first - text.bytes) + 1);
    }
    return NULL;
}

// Section 17.4.3.1.2
static bool are_compatible(Value whole, Value part) {
    return part.tag == VALUE_STRING ||
           (part.tag == VALUE_TAGGED &&
            text_equal_ignoring_case(whole.term->language, part.term->language));
}

static Value search(Arena *arena, Operator op, Value whole, Value wanted) {
    if (!are_compatible(whole, wanted))
        return value_error();
    Text text = whole.term->text;
    Text part = wanted.term->text;
    if (op == OP_STRSTARTS || op == OP_STRENDS)
        return value_boolean((op == OP_STRENDS ? text_ends_with : text_starts_with)(text, part));
    const char *found = find(text, part);
    if (op == OP_CONTAINS)
        return value_boolean(found);
    if (!found)
        return value_string(arena, TEXT(""));
    Text before = take_bytes(&text, part.length ? (size_t)(found - text.bytes) : 0);
    take_bytes(&text, part.length);
    return string_like(arena, whole, op == OP_STRBEFORE ? before : text);
}

static bool is_unreserved(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || (byte && strchr("-_.~", byte));
}

static Value concatenate(Arena *arena, const Value *arguments, size_t count) {
    Buffer out = {.arena = arena, .capacity = 1};
    bool has_one_language = count;
    for (size_t i = 0; i < count; i++) {
        if (!is_text(arguments[i]))
            return value_error();
        out.capacity += arguments[i].term->text.length;
        has_one_language &=
            text_equal_ignoring_case(arguments[0].term->language, arguments[i].term->language);
    }
    out.bytes = arena_allocate(arena, out.capacity);
    for (size_t i = 0; i < count; i++)
        buffer_add(&out, arguments[i].term->text);
    return has_one_language ? string_like(arena, arguments[0], buffer_text(&out))
                            : value_string(arena, buffer_text(&out));
}

bool language_matches(Text tag, Text range) {
    if (TEXT_IS(range, "*"))
        return tag.length;
    if (tag.length > range.length && tag.bytes[range.length] == '-')
        tag.length = range.length;
    return text_equal_ignoring_case(tag, range);
}

static Text digest(Arena *arena, const struct nettle_hash *hash, Text text) {
    static const char hexadecimal[] = "0123456789abcdef";
    union {
        struct md5_ctx md5;
        struct sha1_ctx sha1;
        struct sha256_ctx sha256;
        struct sha512_ctx sha512;
    } state;
    uint8_t bytes[SHA512_DIGEST_SIZE];
    hash->init(&state);
    hash->update(&state, text.length, (const uint8_t *)(text.length ? text.bytes : ""));
    hash->digest(&state, hash->digest_size, bytes);
    size_t length = (size_t)hash->digest_size * 2;
    char *digits = NEW_ARRAY(arena, char, length);
    for (size_t i = 0; i < length; i++)
        digits[i] = hexadecimal[i % 2 ? bytes[i / 2] & 15 : bytes[i / 2] >> 4];
    return (Text){digits, length};
}

// An error for an operator that is no hash.
static Value hashed(Arena *arena, Operator op, Text text) {
    bool is_hash =
        op == OP_MD5 || op == OP_SHA1 || op == OP_SHA256 || op == OP_SHA384 || op == OP_SHA512;
    const struct nettle_hash *hash = is_hash ? nettle_lookup_hash(operators[op].name) : NULL;
    return hash ? value_string(arena, digest(arena, hash, text)) : value_error();
}

static Value match(Environment *environment, Operator op, const Value *arguments, size_t count) {
    Text texts[4] = {{0}};
    for (size_t i = 0; i < count; i++) {
        if (i && arguments[i].tag != VALUE_STRING)
            return value_error();
        texts[i] = arguments[i].term->text;
    }
    if (op == OP_REGEX)
        return regex_matches(environment, texts[0], texts[1], texts[2]);
    Buffer out = {.arena = environment->arena};
    if (!regex_replace(environment, texts[0], texts[1], texts[3], texts[2], &out))
        return value_error();
    return string_like(environment->arena, arguments[0], buffer_text(&out));
}

Value string_function(Environment *environment, Operator op, const Value *arguments, size_t count) {
    Arena *arena = environment->arena;
    if (op == OP_CONCAT)
        return concatenate(arena, arguments, count);
    if (!count || !is_text(arguments[0]))
        return value_error();
    Text text = arguments[0].term->text;
    bool is_simple = arguments[0].tag == VALUE_STRING;
    switch (op) {
    case OP_STRLEN:
        return value_integer((int64_t)text_count_characters(text));
    case OP_SUBSTR:
        return substring(arena, arguments, count);
    case OP_UCASE:
    case OP_LCASE:
        return string_like(arena, arguments[0], change_case(arena, op, text));
    case OP_STRSTARTS:
    case OP_STRENDS:
    case OP_CONTAINS:
    case OP_STRBEFORE:
    case OP_STRAFTER:
        return search(arena, op, arguments[0], arguments[1]);
    case OP_ENCODE_FOR_URI:
        return value_string(arena, text_percent_encoded(arena, text, is_unreserved));
    case OP_LANG_MATCHES:
        if (!is_simple || arguments[1].tag != VALUE_STRING)
            return value_error();
        return value_boolean(language_matches(text, arguments[1].term->text));
    case OP_REGEX:
    case OP_REPLACE:
        return match(environment, op, arguments, count);
    default:
        return is_simple ? hashed(arena, op, text) : value_error();
    }
}

// Parses JSON (RFC 8259), and writes its canonical form.
#include "runtime/rdf/json_tree.h"

#include <float.h>
#include <stdlib.h>

#include "ir/values/number.h"
#include "runtime/rdf/encoding.h"
#include "runtime/rdf/read.h"
#include "support/scan_words.h"

static const char escapes[] = "\"\\/bfnrt";
static const char escaped[] = "\"\\/\b\f\n\r\t";

static bool refuse(JsonParser *parser, const char *fault) {
    parser->fault = parser->rest.length ? fault : "the JSON ends early";
    return false;
}

static bool skip_comment(Text *rest) {
    if (take_word(rest, "//"))
        return take_until(rest, "\r\n"), true;
    if (!take_word(rest, "/*"))
        return take_word(rest, "<!--") || take_word(rest, "-->") || take_word(rest, "<![CDATA[") ||
               take_word(rest, "]]>");
    take_past(rest, "*/");
    return true;
}

// The first byte of the next token, or 0.
static char peek(JsonParser *parser) {
    for (Text *rest = &parser->rest; rest->length;) {
        char byte = rest->bytes[0];
        if (byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r')
            take_bytes(rest, 1);
        else if (!parser->is_lenient || !is_one_of(byte, "/<-]") || !skip_comment(rest))
            return byte;
    }
    return 0;
}

static bool take(JsonParser *parser, char byte) {
    return peek(parser) == byte && take_byte(&parser->rest, byte);
}

// \uXXXX, or else -1.
static long take_code_unit(Text *rest) {
    char digits[5] = "";
    if (rest->length < 6 || !text_starts_with(*rest, TEXT("\\u")))
        return -1;
    memcpy(digits, rest->bytes + 2, 4);
    if (strspn(digits, "0123456789ABCDEFabcdef") != 4)
        return -1;
    take_bytes(rest, 6);
    return strtol(digits, NULL, 16);
}

static bool parse_escape(JsonParser *parser, Buffer *out) {
    Text rest = parser->rest;
    if (rest.length > 1 && is_one_of(rest.bytes[1], escapes)) {
        buffer_add_byte(out, escaped[strchr(escapes, rest.bytes[1]) - escapes]);
        return take_bytes(&parser->rest, 2), true;
    }
    long code = take_code_unit(&rest);
    long low = code >> 10 == 0x36 ? take_code_unit(&rest) : -1;
    if (low >> 10 == 0x37)
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
    if (code < 0 || code >> 11 == 0x1B)
        return refuse(parser, code < 0 ? "JSON has no such escape"
                                       : "this \\u escape is half of a surrogate pair");
    buffer_add_code_point(out, (int)code);
    parser->rest = rest;
    return true;
}

static Text take_plain_characters(JsonParser *parser) {
    Text rest = parser->rest;
    unsigned char least = parser->is_lenient ? 0 : ' ';
    size_t length = 0;
    while (length < rest.length && rest.bytes[length] != '"' && rest.bytes[length] != '\\' &&
           (unsigned char)rest.bytes[length] >= least)
        length++;
    return take_bytes(&parser->rest, length);
}

// After the opening quote. A string without escapes is not copied.
static bool parse_string(JsonParser *parser, Text *text) {
    *text = take_plain_characters(parser);
    if (take_byte(&parser->rest, '"'))
        return true;
    Buffer out = {.arena = parser->arena};
    for (buffer_add(&out, *text); !take_byte(&parser->rest, '"');) {
        if (!text_starts_with(parser->rest, TEXT("\\")))
            return refuse(parser, "a line break or control character in a string needs an escape");
        if (!parse_escape(parser, &out))
            return false;
        buffer_add(&out, take_plain_characters(parser));
    }
    *text = buffer_text(&out);
    return true;
}

static bool parse_number(JsonParser *parser) {
    Text rest = parser->rest;
    take_byte(&rest, '-');
    bool is_number = take_byte(&rest, '0') || take_digits(&rest).length;
    if (take_byte(&rest, '.'))
        is_number &= take_digits(&rest).length > 0;
    if (take_byte(&rest, 'e') || take_byte(&rest, 'E')) {
        (void)(take_byte(&rest, '+') || take_byte(&rest, '-'));
        is_number &= take_digits(&rest).length > 0;
    }
    parser->rest = is_number ? rest : parser->rest;
    return is_number || refuse(parser, "expected a JSON value");
}

static bool take_name(JsonParser *parser, Text name) {
    return text_starts_with(parser->rest, name) && take_bytes(&parser->rest, name.length).length;
}

static bool parse_value(JsonParser *parser, JsonNode *node, size_t depth);

static bool parse_key(JsonParser *parser, JsonNode *member) {
    return (take(parser, '"') || refuse(parser, "expected a key in double quotes")) &&
           parse_string(parser, &member->key) &&
           (take(parser, ':') || refuse(parser, "expected ':'"));
}

static bool parse_children(JsonParser *parser, JsonNode *parent, char end, size_t depth) {
    if (depth == DEEPEST_NESTING)
        return refuse(parser, "the JSON is nested too deeply");
    JsonNode **last = &parent->first;
    do {
        if (peek(parser) == end && (!parent->first || parser->is_lenient))
            break;
        JsonNode *child = *last = NEW(parser->arena, JsonNode);
        child->at = parser->rest.bytes;
        last = &child->next;
        if ((end == '}' && !parse_key(parser, child)) || !parse_value(parser, child, depth + 1))
            return false;
    } while (take(parser, ','));
    return take(parser, end) ||
           refuse(parser, end == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
}

static bool parse_value(JsonParser *parser, JsonNode *node, size_t depth) {
    if (take(parser, '"'))
        return node->kind = JSON_IS_STRING, parse_string(parser, &node->text);
    node->text = parser->rest;
    node->kind = take_byte(&parser->rest, '{')      ? JSON_IS_OBJECT
                 : take_byte(&parser->rest, '[')    ? JSON_IS_ARRAY
                 : take_name(parser, TEXT("null"))  ? JSON_IS_NULL
                 : take_name(parser, TEXT("true"))  ? JSON_IS_BOOLEAN
                 : take_name(parser, TEXT("false")) ? JSON_IS_BOOLEAN
                                                    : JSON_IS_NUMBER;
    bool is_whole = node->kind == JSON_IS_OBJECT ? parse_children(parser, node, '}', depth)
                    : node->kind == JSON_IS_ARRAY
                        ? parse_children(parser, node, ']', depth)
                        : node->kind != JSON_IS_NUMBER || parse_number(parser);
    node->text.length -= parser->rest.length;
    return is_whole;
}

const JsonNode *json_parse(JsonParser *parser) {
    JsonNode *root = NEW(parser->arena, JsonNode);
    peek(parser);
    root->at = parser->rest.bytes;
    if (!parse_value(parser, root, 0))
        return NULL;
    if (parser->is_lenient)
        take(parser, ';');
    peek(parser);
    return !parser->rest.length || refuse(parser, "there is more after the JSON value") ? root
                                                                                        : NULL;
}

const JsonNode *json_member(const JsonNode *object, Text key) {
    const JsonNode *found = NULL;
    if (object->kind == JSON_IS_OBJECT)
        FOR_CHILDREN (member, object)
            found = text_equal(member->key, key) ? member : found;
    return found;
}

// The canonical form

// A double tells apart all numerals of up to DBL_DIG digits, so those need no conversion.
JsonDecimal json_decimal(Arena *arena, const JsonNode *number) {
    Text rest = number->text;
    if (rest.length > DBL_DIG || mentions(rest, "e"))
        rest = number_text(arena, number_parse(arena, NUMBER_DOUBLE, rest));
    JsonDecimal decimal = {.is_negative = take_byte(&rest, '-')};
    decimal.is_infinite = TEXT_IS(rest, "INF");
    Text whole = take_digits(&rest);
    take_byte(&rest, '.');
    decimal.digits = text_join(arena, whole, take_digits(&rest));
    decimal.point = (long)whole.length;
    if (take_byte(&rest, 'E'))
        decimal.point += strtol(text_copy(arena, rest).bytes, NULL, 10);
    while (take_byte(&decimal.digits, '0'))
        decimal.point--;
    while (text_ends_with(decimal.digits, TEXT("0")))
        decimal.digits.length--;
    return decimal.digits.length || decimal.is_infinite ? decimal
                                                        : (JsonDecimal){.digits = TEXT("")};
}

// As ECMAScript's Number::toString.
static void write_number(JsonDecimal number, Buffer *out) {
    long count = (long)number.digits.length;
    bool has_exponent = number.point > 21 || number.point <= -6;
    long point = has_exponent || !count ? 1 : number.point;
    buffer_add_string(out, number.is_negative ? "-" : "");
    for (long i = point > 0 ? 0 : point - 1; i < count || i < point; i++) {
        buffer_add_string(out, i == point ? "." : "");
        buffer_add(out, i >= 0 && i < count ? (Text){number.digits.bytes + i, 1} : TEXT("0"));
    }
    if (has_exponent)
        buffer_format(out, "e%+ld", number.point - 1);
}

static void write_string(Text text, Buffer *out) {
    buffer_add_byte(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte != '/' && is_one_of(byte, escaped))
            buffer_format(out, "\\%c", escapes[strchr(escaped, byte) - escaped]);
        else if ((unsigned char)byte < ' ')
            buffer_format(out, "\\u%04x", (unsigned)byte);
        else
            buffer_add_byte(out, byte);
    }
    buffer_add_byte(out, '"');
}

// In UTF-16, U+E000 to U+FFFF sort after the characters beyond them.
static int rank_in_utf16(char byte) {
    return (unsigned char)byte + (byte == '\xEE' || byte == '\xEF' ? 0x100 : 0);
}

static int order_members(const void *left_member, const void *right_member) {
    Text left = (*(const JsonNode *const *)left_member)->key;
    Text right = (*(const JsonNode *const *)right_member)->key;
    for (size_t i = 0; i < left.length && i < right.length; i++)
        if (left.bytes[i] != right.bytes[i])
            return rank_in_utf16(left.bytes[i]) - rank_in_utf16(right.bytes[i]);
    return ORDER_OF(left.length, right.length);
}

static bool write_children(const JsonNode *parent, Buffer *out) {
    bool is_object = parent->kind == JSON_IS_OBJECT;
    VECTOR(const JsonNode *) children = {0};
    FOR_CHILDREN (child, parent)
        PUSH(out->arena, children, child);
    if (is_object && children.count)
        qsort((void *)children.items, children.count, sizeof(const JsonNode *), order_members);
    bool is_finite = true;
    buffer_add_byte(out, is_object ? '{' : '[');
    for (size_t i = 0; i < children.count; i++) {
        buffer_add_string(out, i ? "," : "");
        if (is_object) {
            write_string(children.items[i]->key, out);
            buffer_add_byte(out, ':');
        }
        is_finite &= json_write_canonically(children.items[i], out);
    }
    buffer_add_byte(out, is_object ? '}' : ']');
    return is_finite;
}

bool json_write_canonically(const JsonNode *node, Buffer *out) {
    if (node->kind >= JSON_IS_ARRAY)
        return write_children(node, out);
    if (node->kind == JSON_IS_NUMBER) {
        JsonDecimal number = json_decimal(out->arena, node);
        write_number(number, out);
        return !number.is_infinite;
    }
    if (node->kind == JSON_IS_STRING)
        write_string(node->text, out);
    else
        buffer_add(out, node->text);
    return true;
}

// A lexer of Turtle that finds where each term ends, even a bad one, and then judges it.
#include "runtime/web/repair.h"

#include <stdlib.h>

#include "ir/core/prologue.h"
#include "ir/formats/syntax.h"
#include "ir/values/datatype.h"
#include "support/scan_words.h"
#include "support/source.h"

#define BAD_TERM "<" BAD_TERM_SCHEME "//term/>"

typedef struct {
    Arena *arena;
    Text rest;
    bool checks_utf8;
    Table prefixes;
    bool declares_prefix; // the latest word was PREFIX
} TurtleRepair;

// After the backslash: uXXXX or UXXXXXXXX, of a whole character.
static bool take_numeric_escape(Text *rest) {
    size_t count = take_byte(rest, 'u') ? 4 : take_byte(rest, 'U') ? 8 : 0;
    char digits[9] = "";
    if (!count || rest->length < count)
        return false;
    memcpy(digits, rest->bytes, count);
    unsigned long code = strtoul(digits, NULL, 16);
    return strspn(digits, "0123456789ABCDEFabcdef") == count && code <= 0x10FFFF &&
           code >> 11 != 0x1B;
}

// Each of these takes a term, and returns whether it is good.

static bool take_iri(TurtleRepair *repair) {
    Text iri = take_until(&repair->rest, ">\r\n");
    take_byte(&repair->rest, '>');
    take_byte(&iri, '<');
    bool is_good = iri_is_well_formed(take_until(&iri, "\\"));
    while (is_good && take_byte(&iri, '\\'))
        is_good = take_numeric_escape(&iri) && iri_is_well_formed(take_until(&iri, "\\"));
    return is_good;
}

static bool may_follow_string(Text rest) {
    return !rest.length || is_one_of(rest.bytes[0], SPACES ".;,@^)]}<#");
}

// The end of a short string that has a raw quote or line break in it: the first quote that the end
// of an object follows. Returns whether there is one nearby.
static bool take_broken_string(Text *rest, char quote) {
    enum { FARTHEST = 4096 };
    for (Text ahead = *rest; ahead.length && rest->length - ahead.length < FARTHEST;) {
        if (take_bytes(&ahead, 1).bytes[0] != quote)
            continue;
        Text after = ahead;
        skip_spaces(&after);
        if (take_byte(&after, '@') || take_word(&after, "^^") ||
            ((take_byte(&after, '.') || take_byte(&after, ';')) &&
             (!after.length || is_one_of(*after.bytes, "\r\n"))))
            return *rest = ahead, true;
        if (mentions(text_slice(*rest, 0, rest->length - ahead.length), " .\n"))
            break;
    }
    return false;
}

static bool take_string(TurtleRepair *repair) {
    Text *rest = &repair->rest;
    Text quote = text_starts_with(*rest, TEXT("\"\"\"")) || text_starts_with(*rest, TEXT("'''"))
                     ? take_bytes(rest, 3)
                     : take_bytes(rest, 1);
    bool is_good = true;
    bool is_at_full_stop = false; // so that a line break may follow a string that was never closed
    while (rest->length && !text_starts_with(*rest, quote)) {
        char byte = take_bytes(rest, 1).bytes[0];
        if (quote.length == 1 && is_one_of(byte, "\r\n"))
            return is_at_full_stop ||
                   !take_broken_string(rest, *quote.bytes); // else the parser refuses it
        is_at_full_stop = byte == ' ' ? is_at_full_stop : is_one_of(byte, ".;,");
        if (byte == '\\' && rest->length && is_one_of(rest->bytes[0], "tbnrf\"'\\"))
            take_bytes(rest, 1);
        else if (byte == '\\')
            is_good &= take_numeric_escape(rest);
    }
    if (!take_bytes(rest, rest->length ? quote.length : 0).length)
        return true;
    return (quote.length > 1 || may_follow_string(*rest) ||
            !take_broken_string(rest, *quote.bytes)) &&
           is_good;
}

// With any parentheses and apostrophes that cling to it, as in dbr:Bleak_House_(novel), and without
// the full stop after it.
static Text take_word_of_turtle(Text *rest) {
    size_t length = 0;
    for (size_t depth = 0; length < rest->length; length++) {
        char byte = rest->bytes[length];
        bool is_name = length && memchr(rest->bytes, ':', length < 64 ? length : 64);
        if (is_one_of(byte, SPACES "<\";,[]{}#") || (byte == ')' && !depth) ||
            (is_one_of(byte, "('") && !is_name))
            break;
        depth += (size_t)(byte == '(') - (byte == ')');
        length += byte == '\\' && length + 1 < rest->length;
    }
    while (length > 1 && rest->bytes[length - 1] == '.' && rest->bytes[length - 2] != '\\')
        length--;
    return take_bytes(rest, length ? length : 1);
}

static bool is_local_name(Text name) {
    while (name.length) {
        char byte = take_bytes(&name, 1).bytes[0];
        if (byte == '\\')
            take_bytes(&name, name.length > 0);
        else if (!is_name_byte(byte) && !is_one_of(byte, "-.:%"))
            return false;
    }
    return true;
}

static bool take_name(TurtleRepair *repair) {
    Text word = take_word_of_turtle(&repair->rest);
    Text local = word;
    Text prefix = text_split(&local, ':');
    if (repair->declares_prefix)
        table_set(repair->arena, &repair->prefixes, prefix, repair);
    repair->declares_prefix = has_word(TEXT("prefix @prefix"), word);
    bool is_known = TEXT_IS(prefix, "_") || table_get(&repair->prefixes, prefix);
    return prefix.length == word.length || (is_known && is_local_name(local));
}

static bool take_literal(TurtleRepair *repair) {
    Text *rest = &repair->rest;
    bool is_good = take_string(repair);
    if (take_byte(rest, '@') && rest->length) {
        Text tag = take_word_of_turtle(rest);
        return is_good && (is_language_tag(tag) || mentions(tag, "--"));
    }
    if (take_word(rest, "^^") && rest->length)
        is_good &= rest->bytes[0] == '<' ? take_iri(repair) : take_name(repair);
    return is_good;
}

static bool take_term(TurtleRepair *repair) {
    Text before = repair->rest;
    char first = before.bytes[0];
    if (is_one_of(first, SPACES ".;,[](){}"))
        return take_bytes(&repair->rest, 1), true;
    bool is_good = first == '<'              ? take_iri(repair)
                   : is_one_of(first, "\"'") ? take_literal(repair)
                                             : take_name(repair);
    before.length -= repair->rest.length;
    return is_good && (!repair->checks_utf8 || source_is_utf8(before));
}

// It stops at the << of RDF 1.2, which the parser then refuses by name.
Text repair_terms(Arena *arena, Text turtle, bool checks_utf8) {
    TurtleRepair repair = {arena, turtle, .checks_utf8 = checks_utf8};
    Buffer out = {.arena = arena};
    take_word(&repair.rest, "\xEF\xBB\xBF");
    while (repair.rest.length && !text_starts_with(repair.rest, TEXT("<<"))) {
        Text start = repair.rest;
        if (take_byte(&repair.rest, '#'))
            take_until(&repair.rest, "\r\n");
        else if (take_term(&repair))
            buffer_add(&out, text_slice(start, 0, start.length - repair.rest.length));
        else
            buffer_add_string(&out, BAD_TERM);
    }
    buffer_add(&out, repair.rest);
    return buffer_text(&out);
}

Text repair_lines(Arena *arena, Text lines) {
    Buffer out = {.arena = arena};
    size_t good = 0;
    size_t bad = 0;
    for (Text rest = lines; rest.length; buffer_add_byte(&out, '\n')) {
        Text line = trimmed(text_split(&rest, '\n'));
        int count = nquads_term_count(line);
        bool is_bad = (count < 0 || count > 4) && is_one_of(line.bytes[0], "<_") &&
                      text_ends_with(line, TEXT(".")) && !mentions(line, "<<");
        bool may_be_cut = !rest.length && !text_ends_with(lines, TEXT("\n"));
        if (count < 0 && (!is_bad || may_be_cut))
            return lines;
        good += count > 0 && !is_bad;
        bad += is_bad;
        buffer_add(&out, is_bad ? TEXT(BAD_TERM " " BAD_TERM " " BAD_TERM " .") : line);
    }
    return good >= bad ? buffer_text(&out) : lines;
}

// Finds the words that matter in error pages and stack traces.
#include "runtime/http/server_words.h"

#include "runtime/rdf/encoding.h"
#include "support/scan_words.h"

enum { LONGEST_QUOTE = 900, LONGEST_LINE = 300 };

// Returns whether there was a tag, a comment, a script or a style sheet to skip.
static bool skip_markup(Text *rest) {
    if (take_word(rest, "<!--"))
        return take_past(rest, "-->"), true;
    if (take_word(rest, "<script"))
        take_past(rest, "</script");
    else if (take_word(rest, "<style"))
        take_past(rest, "</style");
    else if (!take_byte(rest, '<'))
        return false;
    return take_past(rest, ">"), true;
}

static Text on_one_line(Arena *arena, Text rest, bool is_page) {
    Buffer out = {.arena = arena};
    while (rest.length) {
        char byte = (char)(is_page && skip_markup(&rest) ? ' ' : take_bytes(&rest, 1).bytes[0]);
        if ((unsigned char)byte > ' ')
            buffer_add_byte(&out, byte);
        else if (out.length && out.bytes[out.length - 1] != ' ')
            buffer_add_byte(&out, ' ');
    }
    return trimmed(buffer_text(&out));
}

static Text cut(Text text, size_t length) {
    return text_slice(text, 0, text.length < length ? text.length : length);
}

// The index of the first word on a time-out, or the length.
static size_t find_time_out(Text text) {
    static const char phrases[][12] = {"timeout", "time-out", "time out", "timed out",
                                       "time limit"};
    for (size_t at = 0; at < text.length; at++)
        for (size_t i = 0; i < COUNT_OF(phrases) && ascii_lower(text.bytes[at]) == 't'; i++)
            if (take_word(&(Text){text.bytes + at, text.length - at}, phrases[i]))
                return at;
    return text.length;
}

// Some servers repeat the whole query, or show a long menu, before they name a time-out.
Text words_of_body(Arena *arena, Text body, bool is_page) {
    Text all = on_one_line(arena, body, is_page);
    size_t at = find_time_out(all);
    if (at == all.length || at < LONGEST_QUOTE - LONGEST_LINE)
        return text_copy(arena, cut(all, LONGEST_QUOTE));
    Text later = cut(text_slice(all, at - LONGEST_LINE / 4, all.length), LONGEST_LINE);
    return text_format(arena, "%.*s ... %.*s", TEXT_ARGUMENTS(cut(all, LONGEST_LINE)),
                       TEXT_ARGUMENTS(later));
}

// What starts with a quote or a tag is data, which may have any words.
Text words_on_failure(Arena *arena, Text body) {
    Text found = TEXT("");
    while (body.length) {
        Text line = take_until(&body, "\n{}");
        take_bytes(&body, body.length > 0);
        while (line.length && is_one_of(line.bytes[0], SPACES ",]"))
            take_bytes(&line, 1);
        bool is_prose = take_word(&line, "<!--") || take_word(&line, "\"exception\"") ||
                        take_word(&line, "\"error\"") ||
                        (line.length && !is_one_of(line.bytes[0], "\"<"));
        if (!is_prose || text_starts_with(line, TEXT("at ")))
            continue;
        if (find_time_out(line) < line.length)
            return words_of_body(arena, line, false);
        if (!found.length && (mentions(line, "exception") || mentions(line, "error")))
            found = line;
    }
    return words_of_body(arena, found, false);
}

static bool is_letter_at(Text text, size_t index) {
    return index < text.length && ascii_is_letter(text.bytes[index]);
}

bool words_include(Text text, const char *phrases) {
    for (Text rest = text_of(phrases); rest.length;) {
        Text phrase = text_split(&rest, '|');
        for (size_t at = 0; at + phrase.length <= text.length; at++)
            if (text_equal_ignoring_case(text_slice(text, at, at + phrase.length), phrase) &&
                !(at && is_letter_at(text, at - 1)) && !is_letter_at(text, at + phrase.length))
                return true;
    }
    return false;
}

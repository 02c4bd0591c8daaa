// Taking the words of headers, markup and other ASCII notations off the front of a text.
#ifndef SUPPORT_SCAN_WORDS_H
#define SUPPORT_SCAN_WORDS_H

#include "support/scan.h"

#define SPACES " \t\r\n"

static inline bool is_one_of(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

static inline Text take_until(Text *rest, const char *stops) {
    size_t length = 0;
    while (length < rest->length && !is_one_of(rest->bytes[length], stops))
        length++;
    return take_bytes(rest, length);
}

// Ignores the case of letters.
static inline bool take_word(Text *rest, const char *word) {
    size_t length = strlen(word);
    bool found = rest->length >= length &&
                 text_equal_ignoring_case(text_slice(*rest, 0, length), text_of(word));
    return take_bytes(rest, found ? length : 0).length;
}

static inline void skip_spaces(Text *rest) {
    while (rest->length && is_one_of(rest->bytes[0], SPACES))
        take_bytes(rest, 1);
}

static inline Text trimmed(Text text) {
    skip_spaces(&text);
    while (text.length && is_one_of(text.bytes[text.length - 1], SPACES))
        text.length--;
    return text;
}

// Whether it is among words that spaces separate, in any case.
static inline bool has_word(Text words, Text word) {
    for (skip_spaces(&words); words.length; skip_spaces(&words))
        if (text_equal_ignoring_case(take_until(&words, SPACES), word))
            return true;
    return false;
}

// Whether the phrase occurs anywhere in the text, in any case.
static inline bool mentions(Text text, const char *phrase) {
    for (; text.length; take_bytes(&text, 1))
        if (ascii_lower(text.bytes[0]) == ascii_lower(phrase[0]) && take_word(&text, phrase))
            return true;
    return false;
}

#endif

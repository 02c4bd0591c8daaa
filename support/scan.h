// Taking pieces off the front of a text.
#ifndef SUPPORT_SCAN_H
#define SUPPORT_SCAN_H

#include <stdint.h>

#include "support/text.h"

static inline Text take_bytes(Text *rest, size_t count) {
    Text taken = {rest->bytes, count};
    if (count)
        *rest = text_slice(*rest, count, rest->length);
    return taken;
}

// Whether the text starts with that byte, which is then taken.
static inline bool take_byte(Text *rest, char byte) {
    return take_bytes(rest, rest->length && rest->bytes[0] == byte).length;
}

static inline Text take_digits(Text *rest) {
    size_t count = 0;
    while (count < rest->length && ascii_is_digit(rest->bytes[count]))
        count++;
    return take_bytes(rest, count);
}

// Appends decimal digits to an integer: 12 and "34" give 1234. The result must fit.
static inline int64_t append_digits(int64_t integer, Text digits) {
    for (size_t i = 0; i < digits.length; i++)
        integer = integer * 10 + (digits.bytes[i] - '0');
    return integer;
}

#endif

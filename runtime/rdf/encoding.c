// Looks at the bytes and the declarations of documents as people save them.
#include "runtime/rdf/encoding.h"

#include <utf8proc.h>

#include "support/scan_words.h"
#include "support/source.h"

Text encoding_declared(Text text, const char *name) {
    while (text.length) {
        if (!take_word(&text, name)) {
            take_bytes(&text, 1);
            continue;
        }
        skip_spaces(&text);
        if (!take_byte(&text, '='))
            continue;
        skip_spaces(&text);
        take_bytes(&text, text.length && is_one_of(text.bytes[0], "\"'"));
        return take_until(&text, SPACES "\"';/>");
    }
    return TEXT("");
}

bool encoding_is_utf8(Text name) {
    return has_word(TEXT("utf-8 utf8"), name);
}

// Browsers read each of these as the larger encoding that Windows has for it.
const char *encoding_for_label(Arena *arena, Text label) {
    static const struct {
        char labels[32], name[16];
    } supersets[] = {{"iso-8859-1 latin1 us-ascii", "windows-1252"},
                     {"shift_jis x-sjis", "CP932"},
                     {"gb2312 gbk", "GB18030"},
                     {"euc-kr ks_c_5601-1987", "CP949"}};
    for (size_t i = 0; i < COUNT_OF(supersets); i++)
        if (has_word(text_of(supersets[i].labels), label))
            return supersets[i].name;
    const char *name = text_copy(arena, label).bytes;
    return label.length && !take_word(&label, "utf") && source_knows_encoding(name) ? name : NULL;
}

bool is_ascii(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] & 0x80)
            return false;
    return true;
}

Text take_past(Text *rest, const char *phrase) {
    Text start = *rest;
    while (rest->length &&
           !(ascii_lower(*rest->bytes) == ascii_lower(*phrase) && take_word(rest, phrase)))
        take_bytes(rest, 1);
    return text_slice(start, 0, start.length - rest->length);
}

Text take_utf8(Text *rest) {
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)rest->bytes;
    size_t length = 0;
    for (utf8proc_ssize_t size = 0; length < rest->length; length += (size_t)size) {
        utf8proc_int32_t code_point = 0;
        size = bytes[length] < 0x80
                   ? 1
                   : utf8proc_iterate(bytes + length, (utf8proc_ssize_t)(rest->length - length),
                                      &code_point);
        if (size < 0)
            break;
    }
    return take_bytes(rest, length);
}

const char *hint_on_lookalikes(Text text) {
    static const struct {
        const char *characters, *hint;
    } kinds[] = {
        {"\u201C \u201D \u201E \u2018 \u2019 \u201A \u00AB \u00BB",
         "this line has a typographic quote; a string takes straight ones"},
        {"\u00A0 \u202F", "this line has a no-break space; write a plain one"},
        {"\u2013 \u2014 \u2212", "this line has a typographic dash; write '-'"},
        {BYTE_ORDER_MARK, "this line has a byte-order mark, as where files were joined; delete it"},
        {"\u200B \u00AD \x1A", "this line has an invisible character; delete it"},
    };
    for (; text.length; text.length--)
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            for (Text rest = text_of(kinds[i].characters); rest.length;)
                if (text_ends_with(text, text_split(&rest, ' ')))
                    return kinds[i].hint;
    return NULL;
}

// From the text of a token to its value.
#include "frontends/lexical.h"

#include <utf8proc.h>

#include "support/spelling.h"

// -1 unless the text is that many hexadecimal digits of a Unicode scalar value.
static int read_code_point(Text text, size_t digits) {
    static const char hexadecimal[] = "0123456789abcdef";
    if (text.length < digits)
        return -1;
    long value = 0;
    for (size_t i = 0; i < digits; i++) {
        const char *digit = strchr(hexadecimal, ascii_lower(text.bytes[i]));
        if (!digit || !*digit || value > 0x10FFFF)
            return -1;
        value = value * 16 + (digit - hexadecimal);
    }
    return utf8proc_codepoint_valid((utf8proc_int32_t)value) ? (int)value : -1;
}

// Adds what the escape at the start of `text` stands for. Returns its length, or 0 if it is wrong.
static size_t add_escape(Buffer *out, Text text) {
    static const char escaped[] = "tbnrf\"'\\";
    static const char plain[] = "\t\b\n\r\f\"'\\";
    if (text.length < 2)
        return 0;
    const char *simple = strchr(escaped, text.bytes[1]);
    if (simple && *simple) {
        buffer_add_byte(out, plain[simple - escaped]);
        return 2;
    }
    size_t digits = text.bytes[1] == 'u' ? 4 : 8;
    int code_point = read_code_point(text_slice(text, 2, text.length), digits);
    if (ascii_lower(text.bytes[1]) != 'u' || code_point < 0)
        return 0;
    buffer_add_code_point(out, code_point);
    return 2 + digits;
}

Text lexical_unescape(Context *context, Text text, uint32_t offset) {
    if (!text_has(text, '\\'))
        return text;
    Buffer out = {.arena = &context->arena};
    for (size_t i = 0; i < text.length;) {
        if (text.bytes[i] != '\\') {
            buffer_add_byte(&out, text.bytes[i++]);
            continue;
        }
        size_t length = add_escape(&out, text_slice(text, i, text.length));
        if (!length) {
            uint32_t at = offset + (uint32_t)i;
            report_error(context, (Span){at, at + 1}, "this backslash starts no valid escape");
            report_help(context, "write \\\\ for a backslash, and \\uXXXX for a code point");
        }
        i += length ? length : 1;
    }
    return buffer_text(&out);
}

Text lexical_iri(Context *context, const Prologue *prologue, Text token, Span span) {
    Text iri = lexical_unescape(context, text_slice(token, 1, token.length - 1), span.start + 1);
    if (!iri_is_well_formed(iri)) {
        report_error(context, span, "an IRI cannot hold a space or any of <>\"{}|^`\\");
        report_help(context, "use percent-encoding, such as %%20 for a space");
    }
    return iri_paid_for(context, iri_resolve(&context->arena, prologue->base, iri), span);
}

static void report_undeclared(Context *context, const Prologue *prologue, Text name, Span span) {
    report_error(context, span, "the prefix '%.*s:' is not declared", TEXT_ARGUMENTS(name));
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < prologue->prefixes.count; i++)
        suggestion_offer(&suggestion, prologue->prefixes.items[i].name);
    report_correction(context, name, suggestion.best);
    if (suggestion.best.length)
        report_help(context, "did you mean '%.*s:'?", TEXT_ARGUMENTS(suggestion.best));
    else
        report_help(context, "declare it with PREFIX %.*s: <IRI>, or with -p %.*s=IRI",
                    TEXT_ARGUMENTS(name), TEXT_ARGUMENTS(name));
}

Text lexical_prefixed_name(Context *context, const Prologue *prologue, Text token, Span span) {
    Text local = token;
    Text name = text_split(&local, ':');
    const Prefix *prefix = prologue_find(prologue, name);
    if (!prefix) {
        report_undeclared(context, prologue, name, span);
        return token;
    }
    if (!text_has(local, '\\'))
        return iri_paid_for(context, text_join(&context->arena, prefix->iri, local), span);
    Buffer iri = {.arena = &context->arena};
    buffer_add(&iri, prefix->iri);
    while (local.length)
        buffer_add(&iri, text_split(&local, '\\'));
    return iri_paid_for(context, buffer_text(&iri), span);
}

Term *lexical_number(Context *context, Text token, Span span) {
    size_t end = token.length;
    Text datatype = text_find(token, 'e') < end || text_find(token, 'E') < end ? TEXT(XSD "double")
                    : text_find(token, '.') < end                              ? TEXT(XSD "decimal")
                                                  : TEXT(XSD "integer");
    return term_literal(context, token, datatype, span);
}

Term *lexical_tagged(Context *context, Text text, Text language, Span span) {
    return term_rdf(context, (RdfTerm){RDF_LITERAL, text, TEXT(RDF "langString"), language}, span);
}

Text lexical_normalise(Context *context, Text name) {
    size_t plain = 0;
    while (plain < name.length && (unsigned char)name.bytes[plain] < 0x80)
        plain++;
    if (plain == name.length)
        return name;
    // No character decomposes into more code points than twice its bytes.
    utf8proc_ssize_t room = (utf8proc_ssize_t)name.length * 2;
    utf8proc_int32_t *points = NEW_ARRAY(&context->arena, utf8proc_int32_t, (size_t)room + 1);
    utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    utf8proc_ssize_t count = utf8proc_decompose(
        (const utf8proc_uint8_t *)name.bytes, (utf8proc_ssize_t)name.length, points, room, options);
    if (count < 0 || count > room)
        return name;
    return (Text){(const char *)points, (size_t)utf8proc_reencode(points, count, options)};
}

static bool is_typographic_quote(utf8proc_int32_t code_point) {
    utf8proc_category_t category = utf8proc_category(code_point);
    return category == UTF8PROC_CATEGORY_PI || category == UTF8PROC_CATEGORY_PF ||
           code_point == 0x201A || code_point == 0x201E;
}

// What a word processor may have put in the place of a plain character.
static const char *hint_for(utf8proc_int32_t code_point) {
    utf8proc_category_t category = utf8proc_category(code_point);
    if (is_typographic_quote(code_point))
        return "a string takes straight quotes, as in \"text\"";
    if (code_point != '-' && (category == UTF8PROC_CATEGORY_PD || code_point == 0x2212))
        return "this is a typographic dash; write '-'";
    return category == UTF8PROC_CATEGORY_CF ? "it is invisible; delete it" : NULL;
}

static void report_character(Context *context, Text character, Span span) {
    utf8proc_int32_t code_point = text_take_character(&(Text){character.bytes, character.length});
    if (utf8proc_category_string(code_point)[0] == 'C')
        report_error(context, span, "unexpected character U+%04X", (unsigned)code_point);
    else
        report_error(context, span, "unexpected character '%.*s'", TEXT_ARGUMENTS(character));
    if (hint_for(code_point))
        report_help(context, "%s", hint_for(code_point));
}

void lexical_report_stray(Context *context, Text character, Span span) {
    utf8proc_int32_t code_point = text_take_character(&(Text){character.bytes, character.length});
    if (code_point == '"' || code_point == '\'' || code_point == 0x201C || code_point == 0x2018) {
        report_error(context, span, "this string is not closed on its line");
        report_help(context, "close it; a string of several lines takes three quotes");
    } else {
        report_character(context, character, span);
    }
}

void lexical_refuse_stray(Context *context, Text character, Span span) {
    (character.length > 1 ? report_character : lexical_report_stray)(context, character, span);
    context_stop(context);
}

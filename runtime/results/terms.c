// Spells terms as N-Triples and Turtle do.
#include "runtime/results/terms.h"

#include <utf8proc.h>

#include "backends/writer.h"
#include "support/scan.h"

Text spell_label(Spelling *spelling, Text label) {
    Arena *arena = spelling->arena;
    Text *shown = table_get(&spelling->labels, label);
    if (!shown) {
        shown = NEW(arena, Text);
        *shown = text_format(arena, "b%zu", spelling->labels.entries.count);
        table_set(arena, &spelling->labels, text_copy(arena, label), shown);
    }
    return *shown;
}

// A byte that starts no character gives -1.
static Text take_character(Text *rest, utf8proc_int32_t *code_point) {
    Text whole = *rest;
    *code_point = text_take_character(rest);
    return text_slice(whole, 0, whole.length - rest->length);
}

// Controls, line separators, and what overrides the direction of the text that follows.
static bool steers_terminal(utf8proc_int32_t code_point) {
    return code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0) ||
           (code_point >= 0x2028 && code_point <= 0x202E) ||
           (code_point >= 0x2066 && code_point <= 0x2069);
}

void spell_visibly(Text text, Buffer *out) {
    for (utf8proc_int32_t code_point = 0; text.length;) {
        Text character = take_character(&text, &code_point);
        if (code_point < 0)
            buffer_format(out, "\\x%02X", (unsigned char)character.bytes[0]);
        else if (code_point != '\n' && steers_terminal(code_point))
            buffer_format(out, "\\u%04X", (unsigned)code_point);
        else
            buffer_add(out, character);
    }
}

size_t display_width(Text text) {
    size_t width = 0;
    for (utf8proc_int32_t code_point = 0; text.length;) {
        take_character(&text, &code_point);
        width += (size_t)utf8proc_charwidth(code_point);
    }
    return width;
}

static bool is_plain(char byte, bool in_iri) {
    if ((unsigned char)byte < ' ' || byte == '"' || byte == '\\' || byte == 0x7F)
        return false;
    return !in_iri || !(byte == ' ' || byte == '<' || byte == '>' || byte == '{' || byte == '}' ||
                        byte == '|' || byte == '^' || byte == '`');
}

static void add_escaped(const Spelling *spelling, Text text, bool in_iri, Buffer *out) {
    static const char specials[] = "\"\\\n\r\t";
    while (text.length) {
        size_t length = 0;
        while (length < text.length && is_plain(text.bytes[length], in_iri))
            length++;
        if (spelling->is_for_eyes)
            spell_visibly(take_bytes(&text, length), out);
        else
            buffer_add(out, take_bytes(&text, length));
        if (!text.length)
            break;
        char byte = take_bytes(&text, 1).bytes[0];
        const char *special = byte && !in_iri ? strchr(specials, byte) : NULL;
        if (special)
            buffer_format(out, "\\%c", "\"\\nrt"[special - specials]);
        else
            buffer_format(out, "\\u%04X", (unsigned)byte);
    }
}

void spell_string(const Spelling *spelling, Text text, Buffer *out) {
    buffer_add_byte(out, '"');
    add_escaped(spelling, text, false, out);
    buffer_add_byte(out, '"');
}

static void spell_iri(Spelling *spelling, Text iri, Buffer *out) {
    const Prologue *prologue = spelling->prologue;
    const Prefix *prefix = prologue ? prologue_abbreviate(prologue, iri) : NULL;
    if (prefix) {
        spelling->prefix_used[prefix - prologue->prefixes.items] = true;
        buffer_add(out, prefix->name);
        buffer_add_byte(out, ':');
        buffer_add(out, text_slice(iri, prefix->iri.length, iri.length));
    } else {
        buffer_add_byte(out, '<');
        add_escaped(spelling, iri, true, out);
        buffer_add_byte(out, '>');
    }
}

static void spell_literal(Spelling *spelling, const RdfTerm *literal, Buffer *out) {
    if (spelling->has_bare_literals && literal_is_bare(literal)) {
        buffer_add(out, literal->text);
        return;
    }
    spell_string(spelling, literal->text, out);
    if (literal->language.length) {
        buffer_add_byte(out, '@');
        add_escaped(spelling, literal->language, true, out);
    } else if (!TEXT_IS(literal->datatype, XSD "string")) {
        buffer_add(out, TEXT("^^"));
        spell_iri(spelling, literal->datatype, out);
    }
}

void spell_term(Spelling *spelling, const RdfTerm *term, Buffer *out) {
    if (term->sort == RDF_IRI) {
        spell_iri(spelling, term->text, out);
    } else if (term->sort == RDF_LITERAL) {
        spell_literal(spelling, term, out);
    } else {
        buffer_add(out, TEXT("_:"));
        buffer_add(out, spell_label(spelling, term->text));
    }
}

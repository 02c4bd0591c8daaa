// Indentation, and RDF terms in the syntax of Turtle and SPARQL.
#include "backends/writer.h"

Writer writer_new(Context *context, const Prologue *prologue, bool one_line) {
    size_t limit = context->limits.output_size;
    return (Writer){.context = context,
                    .prologue = prologue,
                    .prefix_used = NEW_ARRAY(&context->arena, bool, prologue->prefixes.count),
                    .one_line = one_line,
                    .out = {.arena = &context->arena, .most = limit + limit / 8}};
}

static void check_size(Writer *writer) {
    Context *context = writer->context;
    if (writer->out.length <= context->limits.output_size)
        return;
    report_error(context, writer->span, "the generated text is larger than the limit of %zu bytes",
                 context->limits.output_size);
    report_help(context, "split the source up, or raise --max-output");
    context_stop(context);
}

Text writer_finish(Writer *writer) {
    check_size(writer);
    return buffer_text(&writer->out);
}

size_t mapping_start(Writer *writer, const Term *term) {
    if (!writer->map)
        return 0;
    PUSH(&writer->context->arena, *writer->map, ((Mapping){term, writer->out.length, 0}));
    return writer->map->count - 1;
}

void mapping_end(Writer *writer, size_t index) {
    if (writer->map)
        writer->map->items[index].end = writer->out.length;
}

void write_line_break(Writer *writer) {
    buffer_add_byte(&writer->out, writer->one_line ? ' ' : '\n');
    if (!writer->one_line)
        buffer_add_spaces(&writer->out, writer->margin + writer->depth * 2);
}

void write_iri(Writer *writer, Text iri) {
    const Prefix *prefix = prologue_spell(writer->prologue, iri, &writer->out);
    if (prefix)
        writer->prefix_used[prefix - writer->prologue->prefixes.items] = true;
}

void write_string(Writer *writer, Text text) {
    static const char plain[] = "\"\\\n\r\t\b\f";
    static const char escaped[] = "\"\\nrtbf";
    write_text(writer, "\"");
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        const char *special = byte ? strchr(plain, byte) : NULL;
        // Some engines expand \u before they parse, even after an escaped backslash.
        bool after_backslash = i && text.bytes[i - 1] == '\\' && ascii_lower(byte) == 'u';
        if (special)
            buffer_format(&writer->out, "\\%c", escaped[special - plain]);
        else if (after_backslash || (unsigned char)byte < ' ' || byte == 0x7F)
            buffer_format(&writer->out, "\\u%04X", (unsigned)byte);
        else
            buffer_add_byte(&writer->out, byte);
    }
    write_text(writer, "\"");
}

static size_t skip_digits(Text text, size_t *at) {
    size_t start = *at;
    while (*at < text.length && ascii_is_digit(text.bytes[*at]))
        ++*at;
    return *at - start;
}

static bool skip_one(Text text, size_t *at, const char *bytes) {
    bool found = *at < text.length && text.bytes[*at] && strchr(bytes, text.bytes[*at]);
    *at += found;
    return found;
}

// The datatype that the text has when written without quotes; empty if it has none.
static Text bare_datatype(Text text) {
    if (TEXT_IS(text, "true") || TEXT_IS(text, "false"))
        return TEXT(XSD "boolean");
    size_t at = 0;
    skip_one(text, &at, "+-");
    size_t whole = skip_digits(text, &at);
    bool has_point = skip_one(text, &at, ".");
    if (has_point ? !skip_digits(text, &at) : !whole)
        return TEXT("");
    if (at == text.length)
        return has_point ? TEXT(XSD "decimal") : TEXT(XSD "integer");
    if (!skip_one(text, &at, "eE"))
        return TEXT("");
    skip_one(text, &at, "+-");
    return skip_digits(text, &at) && at == text.length ? TEXT(XSD "double") : TEXT("");
}

bool literal_is_bare(const RdfTerm *literal) {
    return literal->datatype.length && text_equal(literal->datatype, bare_datatype(literal->text));
}

static void write_literal(Writer *writer, const RdfTerm *literal) {
    if (literal_is_bare(literal)) {
        buffer_add(&writer->out, literal->text);
        return;
    }
    write_string(writer, literal->text);
    if (literal->language.length) {
        write_text(writer, "@");
        buffer_add(&writer->out, literal->language);
    } else if (!TEXT_IS(literal->datatype, XSD "string")) {
        write_text(writer, "^^");
        write_iri(writer, literal->datatype);
    }
}

void write_rdf(Writer *writer, const RdfTerm *term) {
    if (term->sort == RDF_IRI) {
        write_iri(writer, term->text);
    } else if (term->sort == RDF_LITERAL) {
        write_literal(writer, term);
    } else if (term->text.length) {
        write_text(writer, term->sort == RDF_PARAMETER ? "$" : "_:");
        buffer_add(&writer->out, term->text);
    } else {
        write_text(writer, "[]");
    }
    check_size(writer);
}

// Rendering diagnostics, with carets placed by display width.
#include "support/diagnostics.h"

#include <utf8proc.h>

#include "support/source.h"

enum { SHOWN_BEFORE = 100, SHOWN_AFTER = 100, LONGEST_QUOTE = 48 };

void diagnostics_sort(Context *context) {
    Diagnostic *items = context->diagnostics.items;
    for (size_t i = 1; i < context->diagnostics.count; i++)
        for (size_t j = i; j > 0 && items[j - 1].span.start > items[j].span.start; j--) {
            Diagnostic later = items[j - 1];
            items[j - 1] = items[j];
            items[j] = later;
        }
}

// Copies text with its control characters made harmless, and returns its width on a terminal.
static size_t add_visible(Buffer *out, Text text) {
    size_t width = 0;
    while (text.length) {
        int code_point = text_take_character(&text);
        if (code_point == '\t' || code_point == '\n')
            code_point = ' ';
        else if (code_point < 0 || utf8proc_category(code_point) == UTF8PROC_CATEGORY_CC)
            code_point = 0xFFFD;
        buffer_add_code_point(out, code_point);
        width += (size_t)utf8proc_charwidth(code_point);
    }
    return width;
}

// The last character boundary at or before `index`.
static size_t boundary(Text text, size_t index) {
    if (index >= text.length)
        return text.length;
    while ((text.bytes[index] & 0xC0) == 0x80)
        index--;
    return index;
}

Text diagnostic_message(Context *context, const Diagnostic *diagnostic) {
    Buffer out = {.arena = &context->arena};
    add_visible(&out, diagnostic->message);
    return buffer_text(&out);
}

Text diagnostic_quote(Context *context, Span span) {
    Text text = source_text(context, span);
    size_t end = boundary(text, LONGEST_QUOTE);
    Buffer out = {.arena = &context->arena};
    add_visible(&out, text_slice(text, 0, end));
    if (end < text.length)
        buffer_add_string(&out, "…");
    return buffer_text(&out);
}

static void render_excerpt(Place place, Span span, const char *tint, Buffer *out) {
    Text line = place.line_text;
    size_t at = place.byte_in_line;
    size_t start = at > SHOWN_BEFORE ? boundary(line, at - SHOWN_BEFORE) : 0;
    size_t end = boundary(line, at + SHOWN_AFTER);
    size_t marked = at + (span.end - span.start) < end ? at + (span.end - span.start) : end;
    size_t indent = add_visible(out, start ? TEXT("    …") : TEXT("    "));
    indent += add_visible(out, text_slice(line, start, at));
    size_t width = add_visible(out, text_slice(line, at, marked));
    add_visible(out, text_slice(line, marked, end));
    buffer_add_string(out, end < line.length ? "…\n" : "\n");
    buffer_add_spaces(out, indent);
    buffer_format(out, "%s^", tint);
    for (size_t i = 1; i < width; i++)
        buffer_add_byte(out, '~');
}

static void render_message(const Context *context, Span span, const char *label, const char *tint,
                           Text message, Buffer *out) {
    const char *plain = *tint ? "\33[0m" : "";
    Place place = source_place(context, span.start);
    if (place.source)
        buffer_format(out, "%s:%zu:%zu: ", place.source->name, place.line, place.column);
    buffer_format(out, "%s%s:%s ", tint, label, plain);
    add_visible(out, message);
    buffer_add_byte(out, '\n');
    if (place.line_text.length) {
        render_excerpt(place, span, tint, out);
        buffer_format(out, "%s\n", plain);
    }
}

void diagnostic_render(const Context *context, const Diagnostic *diagnostic, bool colour,
                       Buffer *out) {
    static const struct {
        char label[8], tint[8];
    } styles[] = {[SEVERITY_ERROR] = {"error", "\33[1;31m"},
                  [SEVERITY_WARNING] = {"warning", "\33[1;35m"},
                  [SEVERITY_NOTE] = {"note", "\33[1;36m"}};
    render_message(context, diagnostic->span, styles[diagnostic->severity].label,
                   colour ? styles[diagnostic->severity].tint : "", diagnostic->message, out);
    if (diagnostic->note.length)
        render_message(context, diagnostic->note_span, "note",
                       colour ? styles[SEVERITY_NOTE].tint : "", diagnostic->note, out);
    if (diagnostic->help.length) {
        buffer_add_string(out, "help: ");
        add_visible(out, diagnostic->help);
        buffer_add_byte(out, '\n');
    }
}

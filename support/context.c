// Setting up a compilation, and collecting its diagnostics.
#include "support/context.h"

#include "support/source.h"

enum { MOST_DIAGNOSTICS = 50 };

void context_init(Context *context, Limits limits) {
    *context = (Context){.limits = limits, .fuel = limits.work};
    context->arena.escape = &context->escape;
    context->scratch.escape = &context->escape;
}

void context_reset(Context *context) {
    arena_reset(&context->arena);
    arena_reset(&context->scratch);
    *context = (Context){.arena = context->arena,
                         .scratch = context->scratch,
                         .limits = context->limits,
                         .fuel = context->limits.work,
                         .outline = context->outline};
}

void context_free(Context *context) {
    arena_free(&context->arena);
    arena_free(&context->scratch);
}

// Finds a duplicate. "Ann and Bob know-s X" copies a phrase, and with it the phrase's errors.
static size_t index_of(const Context *context, const Diagnostic *wanted) {
    size_t index = 0;
    for (; index < context->diagnostics.count; index++) {
        const Diagnostic *seen = &context->diagnostics.items[index];
        if (seen->span.start == wanted->span.start && text_equal(seen->message, wanted->message))
            break;
    }
    return index;
}

VPRINTF_LIKE(3)
static void report(Context *context, Diagnostic diagnostic, const char *format, va_list values) {
    Buffer message = {.arena = &context->arena};
    buffer_format_list(&message, format, values);
    diagnostic.message = buffer_text(&message);
    size_t index = index_of(context, &diagnostic);
    if (index == MOST_DIAGNOSTICS && context->error_count)
        context_stop(context);
    if (index == context->diagnostics.count && index < MOST_DIAGNOSTICS)
        PUSH(&context->arena, context->diagnostics, diagnostic);
    // The new diagnostic must come last, for `report_help`. In a full list it replaces the last
    // warning.
    Diagnostic *items = context->diagnostics.items;
    size_t last = context->diagnostics.count - 1;
    if (index < last)
        items[index] = items[last];
    items[last] = diagnostic;
    context->error_count += diagnostic.severity == SEVERITY_ERROR;
}

void report_error(Context *context, Span span, const char *format, ...) {
    va_list values;
    va_start(values, format);
    report(context, (Diagnostic){.severity = SEVERITY_ERROR, .span = span}, format, values);
    va_end(values);
}

void report_warning(Context *context, Span span, const char *format, ...) {
    va_list values;
    va_start(values, format);
    report(context, (Diagnostic){.severity = SEVERITY_WARNING, .span = span}, format, values);
    va_end(values);
}

void report_remark(Context *context, Span span, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (context->diagnostics.count < MOST_DIAGNOSTICS / 4)
        report(context, (Diagnostic){.severity = SEVERITY_NOTE, .span = span}, format, values);
    va_end(values);
}

void report_help(Context *context, const char *format, ...) {
    Buffer help = {.arena = &context->arena};
    va_list values;
    va_start(values, format);
    buffer_format_list(&help, format, values);
    va_end(values);
    context->diagnostics.items[context->diagnostics.count - 1].help = buffer_text(&help);
}

void report_note(Context *context, Span span, Text note) {
    Diagnostic *latest = &context->diagnostics.items[context->diagnostics.count - 1];
    latest->note = note;
    latest->note_span = span;
}

void report_suggestion(Context *context, Span slip, Text correction) {
    Diagnostic *latest = &context->diagnostics.items[context->diagnostics.count - 1];
    latest->slip = slip;
    latest->correction = text_copy(&context->arena, correction);
    if (slip.start >= latest->span.start && slip.end <= latest->span.end)
        report_help(context, "did you mean '%.*s'?", TEXT_ARGUMENTS(correction));
    else
        report_help(context, "did you mean '%.*s' for '%.*s'?", TEXT_ARGUMENTS(correction),
                    TEXT_ARGUMENTS(source_text(context, slip)));
}

void report_correction(Context *context, Text word, Text correction) {
    Diagnostic *latest = &context->diagnostics.items[context->diagnostics.count - 1];
    Text written = source_text(context, latest->span);
    bool is_last = text_ends_with(written, word);
    if (!is_last && !text_starts_with(written, word))
        return;
    uint32_t start = is_last ? latest->span.end - (uint32_t)word.length : latest->span.start;
    latest->slip = (Span){start, start + (uint32_t)word.length};
    latest->correction = text_copy(&context->arena, correction);
}

void context_stop(Context *context) {
    longjmp(context->escape, ESCAPE_REFUSED);
}

void refuse_work(Context *context, Span span) {
    report_error(context, span, "translating this takes more than the limit of %zu steps",
                 context->limits.work);
    report_help(context, "split it up, add brackets, or raise --max-work");
    context_stop(context);
}

void refuse_nesting(Context *context, Span span) {
    report_error(context, span, "this nests deeper than the limit of %zu levels",
                 context->limits.nesting);
    report_help(context, "split it up, or raise --max-nesting");
    context_stop(context);
}

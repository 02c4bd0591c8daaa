// The state of one compilation: its memory, its sources, its limits and its diagnostics.
#ifndef SUPPORT_CONTEXT_H
#define SUPPORT_CONTEXT_H

#include <stdint.h>

#include "support/text.h"

// Byte offsets. Each source of a compilation has its own range of them; 0 means none.
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    const char *name;
    Text text;           // valid UTF-8 with LF line ends, followed by NUL
    uint32_t offset;     // of its first byte
    uint32_t first_line; // 1, unless the text was cut from a longer file
} Source;

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

typedef struct {
    Severity severity;
    Span span;
    Text message;
    Text help; // may be empty
    Text note; // about a related place, `note_span`; may be empty
    Span note_span;
    Span slip; // where an editor may offer to write `correction`, unless that is empty
    Text correction;
} Diagnostic;

typedef struct {
    size_t source_size; // --max-source
    size_t output_size; // --max-output
    size_t nesting;     // --max-nesting
    size_t work;        // --max-work: steps allowed beyond those in proportion to the source
    size_t model_size;  // --max-model: the objects and facts in the reasoner's model
} Limits;

#define DEFAULT_LIMITS ((Limits){64 << 20, 64 << 20, 256, 2000000, 16 << 20})

typedef struct Context {
    Arena arena;
    Arena scratch; // a pass may use it, and reset it
    jmp_buf escape;
    Limits limits;
    size_t fuel;
    uint32_t variable_count;
    uint32_t mark_count;
    VECTOR(Source *) sources;
    VECTOR(Diagnostic) diagnostics;
    size_t error_count;
    struct Outline *outline; // NULL but for an editor
} Context;

// The caller then calls setjmp(context->escape), which returns ESCAPE_MEMORY when memory ran
// out, and ESCAPE_REFUSED from `context_stop`.
void context_init(Context *context, Limits limits);
// Empties a used context for another compilation.
void context_reset(Context *context);
void context_free(Context *context);

PRINTF_LIKE(3) void report_error(Context *context, Span span, const char *format, ...);
PRINTF_LIKE(3) void report_warning(Context *context, Span span, const char *format, ...);
// Reports information, such as how a word was read. Only `run` shows it, and only on a
// terminal or with --explain. It may be dropped if there are many diagnostics, so do not follow it
// with `report_help`.
PRINTF_LIKE(3) void report_remark(Context *context, Span span, const char *format, ...);
// Adds a hint to the latest diagnostic.
PRINTF_LIKE(2) void report_help(Context *context, const char *format, ...);
// Adds a second place to the latest diagnostic.
void report_note(Context *context, Span span, Text note);
// Adds the hint "did you mean", in a form that an editor can apply.
void report_suggestion(Context *context, Span slip, Text correction);
// Only offers editors to replace a word within the latest diagnostic's span.
void report_correction(Context *context, Text word, Text correction);
// Abandons the compilation, after an error.
_Noreturn void context_stop(Context *context);

_Noreturn void refuse_work(Context *context, Span span);
_Noreturn void refuse_nesting(Context *context, Span span);

// Every loop whose length the source does not bound pays for its steps here.
static inline void spend(Context *context, size_t steps, Span span) {
    if (context->fuel < steps)
        refuse_work(context, span);
    context->fuel -= steps;
}

static inline Span span_cover(Span first, Span last) {
    return (Span){first.start, last.end};
}

#endif

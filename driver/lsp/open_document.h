// An open source, and what the compiler makes of it.
#ifndef DRIVER_LSP_OPEN_DOCUMENT_H
#define DRIVER_LSP_OPEN_DOCUMENT_H

#include "driver/cli/arguments.h"
#include "driver/lsp/editable_text.h"
#include "support/outline.h"

// A stretch of the text that is translated by itself: some of SQUALL's sentences, or the whole of
// a program in another language. An edit leaves the other units' findings as they are.
typedef struct {
    TextRange range;
    size_t prelude; // how much of the analysis's prelude comes before it
    bool has_stop, asks;
    // Their spans count from the start of the unit.
    VECTOR(Diagnostic) diagnostics;
    Words words;
} Unit;

typedef struct {
    Arena arena;
    Text text;
    Text prelude;       // the PREFIX and BASE lines
    VECTOR(Unit) units; // at least one; together they cover the text
} Analysis;

typedef struct {
    Arena arena; // holds the document itself, and its names
    Text uri;
    const char *path;
    const char *language_id;
    json_int_t version;
    EditableText content;
    bool is_stale;       // `analysis` is of an earlier text or project
    bool is_unpublished; // its diagnostics have not been sent to the client

    SquallCompiler *compiler;
    const Language *configured_language; // by --lang, or NULL
    const Language *language;
    uint64_t stamp; // of the files that configured the compiler
    Text fault;     // an error in one of those files
    Outline outline;
    Analysis analysis;
} OpenDocument;

// Allocations that fail jump to `escape`.
OpenDocument *document_new(jmp_buf *escape, Text uri, Text language_id);
void document_free(OpenDocument *document);
json_t *json_of_path(Arena *arena, const char *path);

// Gives the document the compiler that its project and the command line describe. Returns whether
// that is a new one.
bool document_configure(OpenDocument *document, const Arguments *arguments);
// Brings `analysis` up to date.
void document_analyse(OpenDocument *document, const Arguments *arguments);

// Leaves the unit's program, output and source map in the document's compiler.
SquallStatus unit_translate(OpenDocument *document, const Unit *unit);
// Only parses it, up to an offset of the document. With `completes`, outlines what may follow.
void unit_parse(OpenDocument *document, const Unit *unit, size_t end, bool completes);

const Unit *unit_at(const OpenDocument *document, size_t offset);
// The word that the offset is in or at the end of, or NULL.
const Word *word_at(const Unit *unit, size_t offset);

// From a span of `diagnostics` or `words` to the document.
static inline TextRange range_in(const Unit *unit, Span span) {
    return (TextRange){unit->range.start + span.start, unit->range.start + span.end};
}

// From a span of the unit's latest compilation to the document. False if it lies outside the unit.
bool unit_locate(const Unit *unit, Span span, TextRange *range);

static inline bool range_touches(TextRange range, size_t offset) {
    return range.start <= offset && offset <= range.end;
}

#endif

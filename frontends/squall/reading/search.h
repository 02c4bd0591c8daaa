// Looks for the first way to cut and parse some words that is well typed.
#ifndef FRONTENDS_SQUALL_READING_SEARCH_H
#define FRONTENDS_SQUALL_READING_SEARCH_H

#include "frontends/squall/dictionary/phrases.h"
#include "frontends/squall/reading/reading.h"

// Set the first four, and zero the rest.
typedef struct {
    Dictionary *dictionary;
    Tokens words;  // classified, but without hints
    bool is_apart; // they are a definition
    bool allows_unknown;

    Segmentation longest; // the first that was tried
    Tokens known;         // the first that has no unknown word; may be empty
    Reading *failed;      // the first that parsed, but was not well typed; may be NULL
} ReadingSearch;

// NULL if there is none. It may have an ambiguity.
Reading *find_reading(ReadingSearch *search);
// Reports why there is none.
void report_no_reading(const ReadingSearch *search);

// Composes the parse, on a copy of the tokens, and settles its sorts. If composing it gives an
// error, that is taken back, and the reading has no formula.
Reading *try_parse(Dictionary *dictionary, Tokens tokens, const Phrase *parse, bool is_apart,
                   bool is_as_written);
const Source *source_of_tokens(const Context *context, Tokens tokens);

// Diagnostics that were reported since a mark can be taken back.
typedef struct {
    size_t diagnostics, errors;
} DiagnosticMark;

static inline DiagnosticMark mark_diagnostics(const Context *context) {
    return (DiagnosticMark){context->diagnostics.count, context->error_count};
}

// Returns whether any was an error.
static inline bool take_back_diagnostics(Context *context, DiagnosticMark mark) {
    bool had_error = context->error_count > mark.errors;
    context->diagnostics.count = mark.diagnostics;
    context->error_count = mark.errors;
    return had_error;
}

#endif

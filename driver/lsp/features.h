// The answers to an editor's requests. Each is new JSON, about a document that has been analysed.
#ifndef DRIVER_LSP_FEATURES_H
#define DRIVER_LSP_FEATURES_H

#include "driver/lsp/open_document.h"

typedef struct {
    Arena *arena; // lasts until the answer is sent
    OpenDocument *document;
    const json_t *parameters;
    size_t cursor; // the offset of their position
    const Unit *unit;
} Request;

json_t *list_diagnostics(const Request *request);
json_t *list_quick_fixes(const Request *request);
json_t *list_completions(const Request *request);
json_t *find_definition(const Request *request);
json_t *describe_at_cursor(const Request *request);
json_t *preview_at_cursor(const Request *request);
json_t *list_semantic_tokens(const Request *request);
json_t *semantic_token_legend(void);

#endif

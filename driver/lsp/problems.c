// A document's diagnostics, and the quick fixes that they offer.
#include "driver/lsp/features.h"

enum { LSP_ERROR = 1, LSP_WARNING, LSP_INFORMATION };
enum { MOST_DIAGNOSTICS = 500 };

static json_t *json_of_message(const OpenDocument *document, TextRange range, int severity,
                               Text message) {
    return json_pack("{sosissso}", "range", json_of_range(&document->content, range), "severity",
                     severity, "source", "squallc", "message", json_of_text(message));
}

static json_t *json_of_diagnostic(const Request *request, const Unit *unit,
                                  const Diagnostic *diagnostic) {
    const OpenDocument *document = request->document;
    Text message = diagnostic->message;
    if (diagnostic->help.length)
        message =
            text_format(request->arena, "%s\nhelp: %s", message.bytes, diagnostic->help.bytes);
    json_t *json =
        json_of_message(document, range_in(unit, diagnostic->span),
                        diagnostic->severity == SEVERITY_ERROR ? LSP_ERROR : LSP_WARNING, message);
    if (diagnostic->note.length)
        json_object_set_new(
            json, "relatedInformation",
            json_pack("[{s{soso}so}]", "location", "uri", json_of_text(document->uri), "range",
                      json_of_range(&document->content, range_in(unit, diagnostic->note_span)),
                      "message", json_of_text(diagnostic->note)));
    return json;
}

// Sentences that each compile may still not form one program. A file meant for --lines is like
// that, so this is reported once, and not as an error.
static void add_note_on_lines(const OpenDocument *document, json_t *list) {
    for (size_t i = 1; i < document->analysis.units.count; i++) {
        const Unit *unit = &document->analysis.units.items[i];
        const Unit *before = unit - 1;
        if (before->diagnostics.count || (before->has_stop && !before->asks && !unit->asks))
            continue;
        Text message = before->has_stop
                           ? TEXT("a question must stand alone, so this file needs --lines")
                           : TEXT("this sentence has no '.' or '?', so this file needs --lines");
        TextRange end = {before->range.end, before->range.end};
        json_array_append_new(list, json_of_message(document, end, LSP_INFORMATION, message));
        return;
    }
}

json_t *list_diagnostics(const Request *request) {
    const OpenDocument *document = request->document;
    json_t *list = json_array();
    if (document->fault.length)
        json_array_append_new(
            list, json_of_message(document, (TextRange){0}, LSP_ERROR, document->fault));
    for (size_t i = 0; i < document->analysis.units.count; i++) {
        const Unit *unit = &document->analysis.units.items[i];
        for (size_t j = 0; j < unit->diagnostics.count && json_array_size(list) < MOST_DIAGNOSTICS;
             j++)
            json_array_append_new(list,
                                  json_of_diagnostic(request, unit, &unit->diagnostics.items[j]));
    }
    add_note_on_lines(document, list);
    return list;
}

static json_t *json_of_fix(const Request *request, const Unit *unit, const Diagnostic *diagnostic) {
    const OpenDocument *document = request->document;
    TextRange slip = range_in(unit, diagnostic->slip);
    Text title = text_format(request->arena, "Change '%.*s' to '%s'",
                             TEXT_ARGUMENTS(editable_slice(&document->content, slip)),
                             diagnostic->correction.bytes);
    return json_pack("{sosssbs[o]s{s{s[{soso}]}}}", "title", json_of_text(title), "kind",
                     "quickfix", "isPreferred", true, "diagnostics",
                     json_of_diagnostic(request, unit, diagnostic), "edit", "changes",
                     document->uri.bytes, "range", json_of_range(&document->content, slip),
                     "newText", json_of_text(diagnostic->correction));
}

static bool meet(TextRange left, TextRange right) {
    return left.start <= right.end && right.start <= left.end;
}

json_t *list_quick_fixes(const Request *request) {
    const OpenDocument *document = request->document;
    TextRange range =
        editable_range(&document->content, json_object_get(request->parameters, "range"));
    json_t *list = json_array();
    for (size_t i = 0; i < document->analysis.units.count; i++) {
        const Unit *unit = &document->analysis.units.items[i];
        for (size_t j = 0; j < unit->diagnostics.count; j++) {
            const Diagnostic *diagnostic = &unit->diagnostics.items[j];
            if (diagnostic->correction.length && (meet(range, range_in(unit, diagnostic->span)) ||
                                                  meet(range, range_in(unit, diagnostic->slip))))
                json_array_append_new(list, json_of_fix(request, unit, diagnostic));
        }
    }
    return list;
}

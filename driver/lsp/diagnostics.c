// A document's diagnostics, and the quick fixes that they offer.
#include "driver/lsp/features.h"

enum { LSP_ERROR = 1, LSP_WARNING, LSP_INFORMATION };
enum { MOST_DIAGNOSTICS = 500 };

static json_t *json_of_message(const Document *document, Range range, int severity, Text message) {
    return json_pack("{sosissso}", "range", json_of_range(&document->sheet, range), "severity",
                     severity, "source", "squallc", "message", json_of_text(message));
}

static json_t *json_of_diagnostic(const Request *request, const Unit *unit,
                                  const Diagnostic *diagnostic) {
    const Document *document = request->document;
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
                      json_of_range(&document->sheet, range_in(unit, diagnostic->note_span)),
                      "message", json_of_text(diagnostic->note)));
    return json;
}

// Units that are sound may still not make one program. That is no fault in a file for --lines, so
// it is said once, and softly.
static void add_note_on_lines(const Document *document, json_t *list) {
    for (size_t i = 1; i < document->analysis.units.count; i++) {
        const Unit *unit = &document->analysis.units.items[i];
        const Unit *before = unit - 1;
        if (before->diagnostics.count || (before->has_stop && !before->asks && !unit->asks))
            continue;
        Text message = before->has_stop
                           ? TEXT("a question must stand alone, so this file needs --lines")
                           : TEXT("this sentence has no '.' or '?', so this file needs --lines");
        Range end = {before->range.end, before->range.end};
        json_array_append_new(list, json_of_message(document, end, LSP_INFORMATION, message));
        return;
    }
}

json_t *list_diagnostics(const Request *request) {
    const Document *document = request->document;
    json_t *list = json_array();
    if (document->fault.length)
        json_array_append_new(list,
                              json_of_message(document, (Range){0}, LSP_ERROR, document->fault));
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
    const Document *document = request->document;
    Range slip = range_in(unit, diagnostic->slip);
    Text title = text_format(request->arena, "Change '%.*s' to '%s'",
                             TEXT_ARGUMENTS(sheet_text(&document->sheet, slip)),
                             diagnostic->correction.bytes);
    return json_pack("{sosssbs[o]s{s{s[{soso}]}}}", "title", json_of_text(title), "kind",
                     "quickfix", "isPreferred", true, "diagnostics",
                     json_of_diagnostic(request, unit, diagnostic), "edit", "changes",
                     document->uri.bytes, "range", json_of_range(&document->sheet, slip), "newText",
                     json_of_text(diagnostic->correction));
}

static bool meet(Range left, Range right) {
    return left.start <= right.end && right.start <= left.end;
}

json_t *list_quick_fixes(const Request *request) {
    const Document *document = request->document;
    Range range = sheet_range(&document->sheet, json_object_get(request->parameters, "range"));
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

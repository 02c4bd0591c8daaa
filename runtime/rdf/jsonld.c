// Reads JSON-LD 1.1: parses it, has it expanded, and reports its faults at their places.
#include "runtime/rdf/jsonld.h"

#include <stdio.h>

enum { FREE_FUEL = 128 << 20, FUEL_PER_BYTE = 64 };

LdKeyword ld_keyword(Text text) {
    static const char names[][12] = {
        "@base",   "@container", "@context", "@direction", "@graph",     "@id",
        "@import", "@included",  "@index",   "@json",      "@language",  "@list",
        "@nest",   "@none",      "@prefix",  "@propagate", "@protected", "@reverse",
        "@set",    "@type",      "@value",   "@version",   "@vocab"};
    if (text.length < 2 || text.bytes[0] != '@')
        return NO_KEYWORD;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i][1] == text.bytes[1] && text_equal(text, text_of(names[i])))
            return (LdKeyword)(1 << i);
    return NO_KEYWORD;
}

static bool is_in_source(const JsonLd *ld, const char *at) {
    return (uintptr_t)at - (uintptr_t)ld->source.bytes <= ld->source.length;
}

static TextPosition position_of(const JsonLd *ld, const char *at) {
    TextPosition position = ld->origin;
    if (is_in_source(ld, at))
        position_advance(&position, &(bool){false},
                         text_slice(ld->source, 0, (size_t)(at - ld->source.bytes)));
    return position;
}

// A fault in a remote context is shown where the document applies that context.
void ld_fail(JsonLd *ld, const JsonNode *node, const char *error, const char *format, ...) {
    char detail[sizeof ld->fault.message / 2];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(detail, sizeof detail, format, values);
    va_end(values);
    bool is_remote = node && !is_in_source(ld, node->at);
    const JsonNode *shown = node && !is_remote ? node : ld->site;
    reader_describe(ld->reader, &ld->fault, position_of(ld, shown ? shown->at : NULL), "%s%s%s: %s",
                    is_remote ? "in a context that this refers to: " : "",
                    ld->trial_depth ? "invalid scoped context: " : "", error, detail);
    longjmp(ld->escape, ESCAPE_REFUSED);
}

void ld_omit(JsonLd *ld, const JsonNode *node, Text quoted, const char *reason) {
    bool is_first = reader_has_omitted_nothing(ld->reader);
    reader_omit(ld->reader, is_first ? position_of(ld, node->at) : ld->origin, quoted, reason);
}

void ld_spend(JsonLd *ld, size_t bytes) {
    if (bytes > ld->fuel)
        ld_fail(ld, NULL, "context overflow", "the contexts make too much of this document");
    ld->fuel -= bytes;
}

static JsonLd *processor_of(RdfReader *reader) {
    if (!reader->jsonld) {
        reader->jsonld = NEW(&reader->arena, JsonLd);
        *reader->jsonld =
            (JsonLd){reader, .context_key = {.arena = &reader->arena}, .fuel = FREE_FUEL};
    }
    return reader->jsonld;
}

static void parse_and_expand(JsonLd *ld, bool is_script) {
    RdfReader *reader = ld->reader;
    JsonParser parser = {&reader->arena, ld->source, is_script && reader->document->is_lenient,
                         NULL};
    const JsonNode *root = json_parse(&parser);
    const char *error = is_script ? "invalid script element" : "loading document failed";
    if (!root)
        ld_fail(ld, &(JsonNode){.at = parser.rest.bytes}, error, "%s", parser.fault);
    Text linked = is_script ? TEXT("") : reader->document->context;
    JsonNode *reference = NEW(&reader->arena, JsonNode);
    *reference = (JsonNode){JSON_IS_STRING, .text = linked, .at = root->at};
    size_t count = reader->quad_count;
    ld_expand_document(
        ld, linked.length ? ld_apply_context(ld, ld->initial, reference) : ld->initial, root);
    if (!ld->has_seen_keyword && reader->quad_count == count && root->first)
        ld_fail(ld, root, error, "this is JSON, but not JSON-LD: it has no @context");
}

const Failure *read_jsonld_text(RdfReader *reader, Text json, TextPosition origin, Text base,
                                bool is_script) {
    JsonLd *ld = processor_of(reader);
    if (!ld->initial) {
        ld->initial = NEW(&reader->arena, LdContext);
        ld->initial->base = ld->base = base;
    }
    ld->source = json;
    ld->origin = origin;
    ld->fuel += FUEL_PER_BYTE * json.length;
    ld->site = NULL;
    ld->depth = ld->trial_depth = 0;
    ld->has_seen_keyword = false;
    *ld->fault.message = 0;
    if (setjmp(ld->escape) != 0)
        return &reader->jsonld->fault;
    parse_and_expand(ld, is_script);
    return NULL;
}

void read_jsonld(RdfReader *reader) {
    Text json = decoder_whole_text(&reader->decoder, &reader->arena);
    TextPosition position = {1, 1};
    if (reader->decoder.fault) {
        position_advance(&position, &(bool){false}, json);
        reader_fail(reader, position, "%s", reader->decoder.fault);
        return;
    }
    const Failure *fault = read_jsonld_text(reader, json, position, reader->document->base, false);
    if (fault)
        reader_fail_with(reader, fault);
}

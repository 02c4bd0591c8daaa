// Reads a Link header.
#include "runtime/http/link.h"

#include "ir/core/prologue.h"
#include "support/scan_words.h"

static Text take_value(Text *rest) {
    skip_spaces(rest);
    if (!take_byte(rest, '"'))
        return trimmed(take_until(rest, ";,"));
    Text value = *rest;
    while (take_until(rest, "\"\\"), take_byte(rest, '\\'))
        take_bytes(rest, rest->length > 0);
    value.length -= rest->length;
    take_until(rest, ";,");
    return value;
}

// An anchor makes it a link from another resource.
static void take_parameters(Arena *arena, Text *rest, Text url, HeaderLinks *links) {
    Text relations = TEXT("");
    Text type = TEXT("");
    bool has_anchor = false;
    for (take_until(rest, ";,"); take_byte(rest, ';');) {
        Text name = trimmed(take_until(rest, "=;,"));
        Text value = take_byte(rest, '=') ? take_value(rest) : TEXT("");
        relations = text_equal_ignoring_case(name, TEXT("rel")) ? value : relations;
        type = text_equal_ignoring_case(name, TEXT("type")) ? value : type;
        has_anchor |= text_equal_ignoring_case(name, TEXT("anchor"));
    }
    if (has_anchor)
        return;
    data_links_add(arena, &links->data, url, relations, type);
    if (has_word(relations, TEXT("http://www.w3.org/ns/json-ld#context")))
        links->context = text_copy(arena, url);
}

HeaderLinks links_of_response(Arena *arena, const Transfer *transfer, Text url) {
    HeaderLinks links = {0};
    Text header = {0};
    for (size_t i = 0; (header = transfer_header(transfer, "Link", i)).length; i++)
        while (take_until(&header, "<"), take_byte(&header, '<'))
            take_parameters(arena, &header, iri_resolve(arena, url, take_until(&header, ">")),
                            &links);
    if (syntax_of_media_type(transfer_header(transfer, "Content-Type", 0)) == SYNTAX_JSONLD)
        links.context = TEXT("");
    return links;
}

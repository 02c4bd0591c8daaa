// Reads a Link header.
#include "runtime/http/link.h"

#include "ir/formats/syntax.h"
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
static bool take_parameters_of_alternate(Text *rest) {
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
    return !has_anchor && is_link_to_rdf(relations, type);
}

Text link_to_rdf(Text header) {
    while (take_until(&header, "<"), take_byte(&header, '<')) {
        Text reference = take_until(&header, ">");
        if (take_parameters_of_alternate(&header))
            return reference;
    }
    return TEXT("");
}

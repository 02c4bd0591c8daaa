// Reads the SPARQL Query Results XML Format with libxml2, which holds one result at a time.
#include <libxml/xmlreader.h>

#include "runtime/base/xml.h"
#include "runtime/results/result_rows.h"
#include "support/scan_words.h"

static int give_bytes(void *state, char *bytes, int size) {
    const ResultsDocument *document = state;
    return (int)document->stream.read(document->stream.state, bytes, (size_t)size);
}

static void on_error(void *state, const char *message, xmlParserSeverities severity,
                     xmlTextReaderLocatorPtr place) {
    (void)message, (void)place;
    if (severity == XML_PARSER_SEVERITY_ERROR)
        results_are_malformed(state, "it ends early, or is not well-formed");
}

static bool read_binding(ResultsDocument *document, xmlNode *binding) {
    const xmlNode *term = xmlFirstElementChild(binding);
    for (size_t i = 0; term && i < document->column_count; i++) {
        if (!text_equal(document->columns[i], attribute_of(binding, "name")))
            continue;
        if (TEXT_IS(text_of_xml(term->name), "triple"))
            return results_are_too_new(document, "a triple term");
        if (attribute_named(term, "dir"))
            return results_are_too_new(document, "a string with a direction");
        if (term->children && (term->children->next || term->children->type != XML_TEXT_NODE))
            return results_are_malformed(document, "a term holds more than text");
        return results_set_cell(document, i, text_of_xml(term->name),
                                rdf_literal(text_in(term->children), attribute_of(term, "datatype"),
                                            attribute_of(term, "lang")));
    }
    return true;
}

static bool read_result(ResultsDocument *document, xmlNode *result) {
    for (xmlNode *binding = xmlFirstElementChild(result); binding;
         binding = xmlNextElementSibling(binding))
        if (!read_binding(document, binding))
            return false;
    return results_end_row(document);
}

static bool read_boolean(ResultsDocument *document, const xmlNode *boolean) {
    Text word = trimmed(text_in(boolean->children));
    return has_word(TEXT("true false 1 0"), word)
               ? document->answers->truth(document->answers->state, has_word(TEXT("true 1"), word))
               : results_are_malformed(document, "its boolean is neither true nor false");
}

static bool read_element(ResultsDocument *document, xmlTextReader *reader) {
    Text name = text_of_xml(xmlTextReaderConstLocalName(reader));
    bool is_boolean = TEXT_IS(name, "boolean");
    document->has_answer |= is_boolean || TEXT_IS(name, "results");
    if (!is_boolean && !TEXT_IS(name, "result"))
        return true;
    xmlNode *element = xmlTextReaderExpand(reader);
    if (!element)
        return results_are_malformed(document, "it ends early");
    return is_boolean ? read_boolean(document, element) : read_result(document, element);
}

bool results_read_xml(Arena *arena, ResultsDocument *document) {
    results_start_reading(arena, document, "XML");
    xmlTextReader *reader =
        xmlReaderForIO(give_bytes, NULL, document, NULL, NULL, XML_PARSE_NONET | XML_PARSE_NOCDATA);
    if (!reader)
        return fail(document->failure, "out of memory");
    xmlTextReaderSetErrorHandler(reader, on_error, document);
    int status = 0;
    bool goes_on = true;
    while (goes_on && (status = xmlTextReaderRead(reader)) == 1)
        goes_on = xmlTextReaderNodeType(reader) != XML_READER_TYPE_ELEMENT ||
                  read_element(document, reader);
    xmlFreeTextReader(reader);
    return goes_on && (status == 0 || results_are_malformed(document, "it ends early")) &&
           results_end_reading(document);
}

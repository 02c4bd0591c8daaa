// A page of HTML as a tree, and the readers of the data in it.
#ifndef RUNTIME_RDF_HTML_H
#define RUNTIME_RDF_HTML_H

#include <gumbo.h>

#include "runtime/rdf/reader.h"

typedef struct {
    RdfReader *reader;
    Arena *arena;
    Text source; // in UTF-8
    const GumboNode *root;
    VECTOR(const GumboNode *) elements; // in the order of the document
    Text base;
    size_t fuel; // see `html_spend`
} HtmlPage;

// Takes the rest of the reader's document. It and the functions below may fail, and then leave by
// the reader's escape.
HtmlPage html_parse(RdfReader *reader);
// Pays for bytes or steps. Nested properties repeat their text, and so could make any amount.
void html_spend(HtmlPage *page, size_t amount);

// NULL after the last.
const GumboNode *html_next_element(const GumboNode *parent, size_t *index);

static inline GumboTag html_tag(const GumboNode *element) {
    return element->v.element.tag;
}

// Its bytes are NULL if the element does not have it.
Text html_attribute(const GumboNode *element, const char *name);
TextPosition html_position(const GumboNode *node);
// All the text under the element.
Text html_text(HtmlPage *page, const GumboNode *element);
// What stands between its tags in the source.
Text html_markup(HtmlPage *page, const GumboNode *element);

// A reference, resolved against the page's base.
RdfTerm html_iri(HtmlPage *page, Text reference);
// A string in the language of the element.
RdfTerm html_string(HtmlPage *page, const GumboNode *element, Text text);
// A date, a time or a duration, or else a string.
RdfTerm html_time(HtmlPage *page, const GumboNode *element, Text text);
// Browsers take links that are no IRIs, so such a triple is left out and does not spoil the page.
void html_add_triple(HtmlPage *page, const GumboNode *element, const RdfTerm terms[3]);

void read_rdfa(HtmlPage *page);
void read_microdata(HtmlPage *page);

#endif

// OWL 2's functional-style syntax (Structural Specification, section 13). Every construct is a word
// with its parts in brackets, so the grammar is the table in mapping.c.
#include "frontends/owl/document.h"

static bool is_at_construct(const OwlDocument *document) {
    Text word = document->token.text;
    return document->token.kind == OWL_WORD && ascii_is_upper(*word.bytes) && !text_has(word, ':');
}

static void read_construct(OwlDocument *document, OwlParts *siblings);

// '(' parts ')'. The properties of a key stand in brackets of their own.
static void read_parts(OwlDocument *document, OwlParts *parts) {
    owl_enter(document);
    owl_expect(document, "(");
    while (!owl_accept(document, ")")) {
        if (owl_is_at(document, "(")) {
            read_parts(document, parts);
        } else if (is_at_construct(document)) {
            read_construct(document, parts);
        } else if (document->token.kind == OWL_END) {
            owl_refuse(document, "')'");
        } else {
            OwlPart value = owl_read_value(document);
            PUSH(&document->context->arena, *parts, value);
        }
    }
    owl_leave(document);
}

static void read_construct(OwlDocument *document, OwlParts *siblings) {
    OwlToken keyword = document->token;
    OwlParts parts = {0};
    owl_advance(document);
    read_parts(document, &parts);
    if (TEXT_IS(keyword.text, "Annotation"))
        return;
    document->place = (size_t)(keyword.text.bytes - document->source->text.bytes);
    OwlPart whole = owl_construct(document, keyword, keyword.text, parts);
    if (siblings)
        PUSH(&document->context->arena, *siblings, whole);
}

// Prefix(…)* Ontology( iri? version? axiom* )
void owl_read_functional(OwlDocument *document) {
    while (owl_accept(document, "Prefix")) {
        owl_expect(document, "(");
        owl_read_prefix(document);
        owl_expect(document, ")");
    }
    OwlToken keyword = document->token;
    owl_expect(document, "Ontology");
    owl_expect(document, "(");
    for (int i = 0; i < 2 && !is_at_construct(document) && !owl_is_at(document, ")"); i++) {
        OwlPart name = owl_read_name(document);
        document->prologue.base = i ? document->prologue.base : name.term.text;
        owl_construct(document, keyword, keyword.text, OWL_PARTS(name));
    }
    while (is_at_construct(document))
        read_construct(document, NULL);
    if (!owl_accept(document, ")"))
        owl_refuse(document, "an axiom or ')'");
    if (document->token.kind != OWL_END)
        owl_refuse(document, "the end of the file");
}

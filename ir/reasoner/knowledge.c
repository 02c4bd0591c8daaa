// Keeping the files of a knowledge base.
#include "ir/reasoner/knowledge.h"

bool is_in_notation(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && text_equal_ignoring_case(text_of(extension), TEXT(".dl"));
}

KnowledgeFile *knowledge_add_file(Arena *arena, KnowledgeBase **base, const char *path) {
    if (!*base)
        *base = NEW(arena, KnowledgeBase);
    KnowledgeFile *file = NEW(arena, KnowledgeFile);
    file->base = *base;
    file->number = (*base)->files.count;
    file->input.name = text_copy(arena, text_of(path)).bytes;
    file->is_rdf = !is_in_notation(path);
    PUSH(arena, (*base)->files, file);
    return file;
}

// Editors of 2007 and 2008 wrote OWL 2's new terms in the namespaces of its drafts. A qualified
// cardinality would otherwise be read as an unqualified one.
static Text kept_iri(Arena *arena, Text iri) {
    static const char drafts[][40] = {"http://www.w3.org/2006/12/owl11#",
                                      "http://www.w3.org/2006/12/owl2#"};
    for (size_t i = 0; i < COUNT_OF(drafts); i++)
        if (text_starts_with(iri, text_of(drafts[i])))
            return text_join(arena, TEXT(OWL), text_slice(iri, strlen(drafts[i]), iri.length));
    return text_copy(arena, iri);
}

// Each file has blank nodes of its own.
static RdfTerm kept(Arena *arena, const KnowledgeFile *file, RdfTerm term) {
    term.text = term.sort == RDF_BLANK
                    ? text_format(arena, "f%zu_%.*s", file->number, TEXT_ARGUMENTS(term.text))
                    : (term.sort == RDF_IRI ? kept_iri : text_copy)(arena, term.text);
    if (term.sort == RDF_LITERAL) {
        term.datatype = text_copy(arena, term.datatype);
        term.language = text_copy(arena, term.language);
    }
    return term;
}

void knowledge_add_triple(Arena *arena, KnowledgeFile *file, const Triple *triple) {
    Triple *copy = NEW(arena, Triple);
    *copy = (Triple){kept(arena, file, triple->subject), kept(arena, file, triple->object),
                     kept_iri(arena, triple->property), triple->place};
    PUSH(arena, file->triples, copy);
    if (TEXT_IS(copy->property, OWL "versionIRI"))
        knowledge_add_ontology(arena, file->base, copy->object.text);
    else if (TEXT_IS(copy->property, RDF "type") && TEXT_IS(copy->object.text, OWL "Ontology"))
        knowledge_add_ontology(arena, file->base, copy->subject.text);
}

// People import an ontology by its namespace too.
static Text without_separator(Text iri) {
    iri.length -= text_ends_with(iri, TEXT("#")) || text_ends_with(iri, TEXT("/"));
    return iri;
}

void knowledge_add_ontology(Arena *arena, KnowledgeBase *base, Text iri) {
    table_set(arena, &base->ontologies, text_copy(arena, without_separator(iri)), base);
}

bool knowledge_lacks_import(const KnowledgeBase *base, const Triple *triple) {
    if (!TEXT_IS(triple->property, OWL "imports"))
        return false;
    Text iri = without_separator(triple->object.text);
    return !table_get(&base->ontologies, iri) && !text_equal(iri, without_separator(TEXT(OWL))) &&
           !text_equal(iri, without_separator(TEXT(RDFS))) &&
           !text_equal(iri, without_separator(TEXT(RDF)));
}

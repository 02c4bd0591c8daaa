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
    file->number = (*base)->files.count;
    file->input.name = text_copy(arena, text_of(path)).bytes;
    file->is_rdf = !is_in_notation(path);
    PUSH(arena, (*base)->files, file);
    return file;
}

// Each file has blank nodes of its own.
static RdfTerm kept(Arena *arena, const KnowledgeFile *file, RdfTerm term) {
    term.text = term.sort == RDF_BLANK
                    ? text_format(arena, "f%zu_%.*s", file->number, TEXT_ARGUMENTS(term.text))
                    : text_copy(arena, term.text);
    if (term.sort == RDF_LITERAL) {
        term.datatype = text_copy(arena, term.datatype);
        term.language = text_copy(arena, term.language);
    }
    return term;
}

void knowledge_add_triple(Arena *arena, KnowledgeFile *file, const Triple *triple) {
    Triple *copy = NEW(arena, Triple);
    *copy = (Triple){kept(arena, file, triple->subject), kept(arena, file, triple->object),
                     text_copy(arena, triple->property), triple->place};
    PUSH(arena, file->triples, copy);
}

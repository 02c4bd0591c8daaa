// The files of --kb, as they were read. Each compilation makes its own Ontology of them.
#ifndef IR_REASONER_KNOWLEDGE_H
#define IR_REASONER_KNOWLEDGE_H

#include "ir/vocabulary/triples.h"

#define SWRL "http://www.w3.org/2003/11/swrl#"
#define SWRLB "http://www.w3.org/2003/11/swrlb#"

typedef struct {
    struct KnowledgeBase *base;
    size_t number;
    Input input; // without bytes if the runtime read it
    bool is_rdf; // otherwise it is in the paper's notation
    VECTOR(Triple *) triples;
} KnowledgeFile;

typedef struct KnowledgeBase {
    VECTOR(KnowledgeFile *) files;
    Table ontologies; // the IRIs that the files answer to, as imports
    Table catalog;    // from the IRI of an import to the path of its file
} KnowledgeBase;

// Whether the path ends in .dl, in any case.
bool is_in_notation(const char *path);

// Starts the base if it is NULL. The path is copied.
KnowledgeFile *knowledge_add_file(Arena *arena, KnowledgeBase **base, const char *path);
// Text is copied.
void knowledge_add_triple(Arena *arena, KnowledgeFile *file, const Triple *triple);

// Notes that one of the files is the ontology of that IRI. The text is copied.
void knowledge_add_ontology(Arena *arena, KnowledgeBase *base, Text iri);
// Whether the triple imports an ontology that none of the files is.
bool knowledge_lacks_import(const KnowledgeBase *base, const Triple *triple);

#endif

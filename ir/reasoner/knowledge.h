// The files of --kb, as they were read. Each compilation makes its own Ontology of them.
#ifndef IR_REASONER_KNOWLEDGE_H
#define IR_REASONER_KNOWLEDGE_H

#include "ir/vocabulary/triples.h"

typedef struct {
    size_t number;
    Input input; // without bytes if the runtime read it
    bool is_rdf; // otherwise it is in the paper's notation
    VECTOR(Triple *) triples;
} KnowledgeFile;

typedef struct KnowledgeBase {
    VECTOR(KnowledgeFile *) files;
} KnowledgeBase;

// Whether the path ends in .dl, in any case.
bool is_in_notation(const char *path);

// Starts the base if it is NULL. The path is copied.
KnowledgeFile *knowledge_add_file(Arena *arena, KnowledgeBase **base, const char *path);
// Text is copied.
void knowledge_add_triple(Arena *arena, KnowledgeFile *file, const Triple *triple);

#endif

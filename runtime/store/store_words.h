// The embedded store as an origin of the vocabulary.
//
// A small store is read afresh for each program. A large one keeps these tables beside its quads,
// which an earlier squallc ignores:
//
//     vocabulary           the version of these tables, the last term that they cover, and an index
//                          of the classes and properties
//     vocabulary_words     the key of each IRI and string. Terms are never removed, so only the
//                          new ones need to be added; what a term is to the quads is looked up.
//     vocabulary_examples  a triple of each shape; see examples.h
//     vocabulary_changes   the triples added or removed since. Triggers fill it, whoever writes.
#ifndef RUNTIME_STORE_STORE_WORDS_H
#define RUNTIME_STORE_STORE_WORDS_H

#include "ir/vocabulary/origins.h"
#include "runtime/store/quads.h"

// Adds the origin. Its calls stand within a transaction of the quads, and record any failure there.
// The vocabulary must be freed, or `close` called, before the context is reset.
VocabularyOrigin *store_words_add(Context *context, Vocabulary *vocabulary, Quads *quads);
// Brings a large store's tables up to date, unless it is read-only or another process is writing.
// That it could not is no failure.
void store_words_update(Context *context, Quads *quads);

#endif

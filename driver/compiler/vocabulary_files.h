// --vocabulary: the files that give a compiler its vocabulary, and the prefixes that come with it.
#ifndef DRIVER_COMPILER_VOCABULARY_FILES_H
#define DRIVER_COMPILER_VOCABULARY_FILES_H

#include "driver/compiler/languages.h"
#include "driver/squall.h"
#include "ir/vocabulary/collector.h"
#include "ir/vocabulary/origins.h"
#include "ir/vocabulary/triples.h"

// Files of RDF are collected until the next compilation, and then become one index, so that the
// classes in one apply to the triples in another.
typedef struct {
    Vocabulary *vocabulary; // NULL until it has an origin; --exact keeps it out of the settings
    Collector collector;    // its `file_number` is 0 while it has nothing
    Arena indexes;          // those made from the collector
} VocabularyFiles;

// Makes the compiler's vocabulary, if it has none.
Vocabulary *compiler_vocabulary(SquallCompiler *compiler, Context *context);
void vocabulary_files_free(VocabularyFiles *files);

// These three run in the `setup` context.
// Adds an index from `*content`, or from the file if that has no bytes, and leaves its bytes there.
// Returns false if it is no index.
bool vocabulary_files_add_index(SquallCompiler *compiler, const char *path, Text *content);
// Starts a file of RDF. The sink's state is the compiler.
TripleSink *vocabulary_files_start(SquallCompiler *compiler);
void vocabulary_files_add_prefix(void *compiler, Text name, Text iri);

// Before a program starts: brings the vocabulary and the settings up to date.
void vocabulary_files_prepare(SquallCompiler *compiler);
// Gives the compiler's program the vocabulary's prefixes, where it has none of that name.
void vocabulary_files_offer_prefixes(SquallCompiler *compiler);
// Makes the vocabulary's ':' the program's default namespace, unless the user chose one or the data
// uses the usual one. Returns whether it did.
bool vocabulary_files_offer_namespace(SquallCompiler *compiler, const Language *language);

#endif

// Reading an index: a vocabulary as bytes, in which a word is found without reading the rest.
#ifndef IR_VOCABULARY_INDEX_H
#define IR_VOCABULARY_INDEX_H

#include "ir/vocabulary/origins.h"

#define INDEX_SIGNATURE "\x89SQVOC\r\n"

// Makes the index an origin, with its prefixes. The bytes must last as long as the vocabulary.
// Stops the compilation if they are damaged or of another version; messages call them `name`.
VocabularyOrigin *index_add(Context *context, Vocabulary *vocabulary, const char *name, Text bytes);
// The same for a file, which is mapped into memory. Gives its bytes, or none if it is no index.
Text index_add_file(Context *context, Vocabulary *vocabulary, const char *path);
// Adds just the classes and properties, for an origin that keeps its names elsewhere. The bytes are
// copied.
void index_load(Context *context, Vocabulary *vocabulary, const char *name, Text bytes);
// Whether the index has this version, and every block is undamaged.
bool index_is_sound(Text bytes);

#endif

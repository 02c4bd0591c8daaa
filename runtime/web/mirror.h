// --map: where the documents under a prefix are looked up instead.
#ifndef RUNTIME_WEB_MIRROR_H
#define RUNTIME_WEB_MIRROR_H

#include "runtime/web/web.h"

// The one with the longest prefix of the IRI, or NULL.
const Mirror *mirror_of(const WebOptions *options, Text iri);
bool mirror_is_folder(const Mirror *mirror);
// The URL at which to look an IRI up, and the IRI that a URL stands for. The mirror may be NULL.
Text mirror_url(Arena *arena, const Mirror *mirror, Text iri);
Text mirror_iri(Arena *arena, const Mirror *mirror, Text url);
// The file of a folder that holds the document, perhaps under an extension; empty if there is none.
Text mirror_file(Arena *arena, const Mirror *mirror, Text iri);

#endif

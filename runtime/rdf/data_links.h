// The links by which a page or a Link header says where the data about a resource is.
#ifndef RUNTIME_RDF_DATA_LINKS_H
#define RUNTIME_RDF_DATA_LINKS_H

#include "ir/formats/syntax.h"

typedef struct {
    Text url;
    Syntax syntax;     // as the link declares it; may be unknown
    bool is_alternate; // the same data in another syntax, and not a description
} DataLink;

typedef VECTOR(DataLink) DataLinks;

// Adds the link if its `rel` and `type` say that it leads to RDF: alternate, describedby or meta.
// The list takes a few at most, and each once.
void data_links_add(Arena *arena, DataLinks *links, Text url, Text relations, Text type);
void data_links_add_all(Arena *arena, DataLinks *links, DataLinks more);

#endif

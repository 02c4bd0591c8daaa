// The comments of a SPARQL source, put back between the lines of the text that is printed for it.
#ifndef BACKENDS_COMMENTS_H
#define BACKENDS_COMMENTS_H

#include "backends/writer.h"

// Makes the writer keep the comments at these places, which are in order, as it prints the request.
// Those that precede all else in the source are written at once.
void comments_keep(Writer *writer, const Term *request, const Span *spans, size_t count);

// The rest do nothing for a writer that keeps no comments.

bool comments_within(const Writer *writer, const Term *term);
// Writes the comments of the writer's current group that start before `offset`. A line break must
// follow.
void write_comments(Writer *writer, uint32_t offset);

// The same at the start of a line: each comment is followed by a line break.
void write_comment_lines(Writer *writer, uint32_t offset);

#endif

// What a server says in the body of a response, made fit for a message.
#ifndef RUNTIME_HTTP_SERVER_WORDS_H
#define RUNTIME_HTTP_SERVER_WORDS_H

#include "support/text.h"

// The start of the body on one line; of a page, only the text that a browser shows.
Text words_of_body(Arena *arena, Text body, bool is_page);
// The line in which a server that has begun to send data reports a time-out, or else another
// error. Empty if there is none.
Text words_on_failure(Arena *arena, Text body);
// Whether the text has one of the words or phrases, which '|' separates, as a whole word.
bool words_include(Text text, const char *phrases);

#endif

// What a document says of its encoding, what its bytes show, and what an editor has slipped in.
#ifndef RUNTIME_RDF_ENCODING_H
#define RUNTIME_RDF_ENCODING_H

#include "support/text.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

// The value of the first `name=value` in a header or in markup; empty if there is none.
Text encoding_declared(Text text, const char *name);
bool encoding_is_utf8(Text name);
// The name by which iconv knows what browsers mean by a label. NULL if it is Unicode or unknown.
const char *encoding_for_label(Arena *arena, Text label);
bool is_ascii(Text text);
// Through the first occurrence of the phrase, in any case, or else all.
Text take_past(Text *rest, const char *phrase);
// As far as the bytes are UTF-8.
Text take_utf8(Text *rest);
// A hint about the last character of the text that is hard to tell from a plain one, or NULL.
const char *hint_on_lookalikes(Text text);

#endif

// Diagnostics as a person reads them.
#ifndef SUPPORT_DIAGNOSTICS_H
#define SUPPORT_DIAGNOSTICS_H

#include "support/context.h"

// Puts the context's diagnostics in the order of their places.
void diagnostics_sort(Context *context);
// FILE:LINE:COLUMN: error: MESSAGE, then the line, a caret under the span, and the hint.
void diagnostic_render(const Context *context, const Diagnostic *diagnostic, bool colour,
                       Buffer *out);
// The message alone, on one line.
Text diagnostic_message(Context *context, const Diagnostic *diagnostic);
// The user's words, shortened and made safe for one line of a message.
Text diagnostic_quote(Context *context, Span span);

#endif

// Recording a failure.
#include "runtime/base/failure.h"

#include <stdio.h>

bool fail(Failure *failure, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!has_failed(failure))
        (void)vsnprintf(failure->message, sizeof failure->message, format, values);
    va_end(values);
    return false;
}

bool fail_again(Failure *failure, const char *note) {
    Text message = text_of(failure->message);
    if (!text_ends_with(message, text_of(note)))
        (void)snprintf(failure->message + message.length, sizeof failure->message - message.length,
                       "%snote: %s", message.length ? "\n" : "", note);
    return false;
}

// Recording a failure.
#include "runtime/failure.h"

#include <stdio.h>

bool fail(Failure *failure, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!has_failed(failure))
        (void)vsnprintf(failure->message, sizeof failure->message, format, values);
    va_end(values);
    return false;
}

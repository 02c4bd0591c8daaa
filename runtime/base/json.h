// The strings of jansson, as texts.
#ifndef RUNTIME_BASE_JSON_H
#define RUNTIME_BASE_JSON_H

#include <jansson.h>

#include "support/text.h"

// Empty for what is no string.
static inline Text text_of_json(const json_t *value) {
    return json_is_string(value) ? (Text){json_string_value(value), json_string_length(value)}
                                 : TEXT("");
}

#endif

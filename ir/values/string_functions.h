// SPARQL's functions on strings (section 17.4.3), and its hashes.
#ifndef IR_VALUES_STRING_FUNCTIONS_H
#define IR_VALUES_STRING_FUNCTIONS_H

#include "ir/values/value.h"

// langMatches: the basic filtering of RFC 4647, section 3.3.1.
bool language_matches(Text tag, Text range);
// As `function_apply`, for arguments that are RDF terms. Any other operator gives an error.
Value string_function(Environment *environment, Operator op, const Value *arguments, size_t count);

#endif

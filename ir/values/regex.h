// XPath's regular expressions, on PCRE2.
#ifndef IR_VALUES_REGEX_H
#define IR_VALUES_REGEX_H

#include "ir/values/value.h"

// fn:matches: a VALUE_BOOLEAN or an error.
Value regex_matches(Environment *environment, Text subject, Text pattern, Text flags);
// fn:replace: adds the result to `out`, or returns false for an error.
bool regex_replace(Environment *environment, Text subject, Text pattern, Text flags,
                   Text replacement, Buffer *out);
void regex_cache_free(struct RegexCache *cache);

#endif

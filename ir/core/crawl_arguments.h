// Names for the arguments of the constants in ir/core/operators/crawl.def.
#ifndef IR_CORE_CRAWL_ARGUMENTS_H
#define IR_CORE_CRAWL_ARGUMENTS_H

#include "ir/core/term.h"

enum { CRAWL_RANGES, CRAWL_SCRIPT };
enum { TAKE_VARIABLES, TAKE_QUERY, TAKE_LATE };

// The `bind`s and `filter`s of a `take-one` or a `take-each`.
static inline Terms late_parts(const Term *step) {
    return (Terms){(Term **)step->arguments + TAKE_LATE, step->count - TAKE_LATE, 0};
}

#endif

// What the parts of one run share.
#ifndef RUNTIME_RUNTIME_H
#define RUNTIME_RUNTIME_H

#include "ir/core/program.h"
#include "ir/values/value.h"
#include "runtime/store/store.h"

typedef struct {
    size_t call_depth; // --max-depth
    size_t memory;     // --max-memory, in bytes; 0 for a share of what there is
} MachineLimits;

// A part may also leave by the escape of the program's context. So what is not in an arena hangs
// here, and whoever started the run frees it.
typedef struct Runtime {
    Program *program;
    Failure *failure;
    Store *store;
    struct Http *http;
    struct Web *web;
    struct Machine *machine; // NULL unless the program has functions left to call
    Environment environment; // its arena is the context's `scratch`
    MachineLimits limits;
    // Takes what the program prints, a line at a time.
    void (*print)(void *state, Text line);
    void *print_state;
    struct Evaluator *evaluator;             // NULL until it is needed
    const struct SquallFunctions *functions; // the script's, as generated C; or NULL
} Runtime;

// `function_apply`, with its result in that arena.
static inline Value runtime_apply(Runtime *runtime, Arena *arena, Operator op,
                                  const Value *arguments, size_t count) {
    Arena *usual = runtime->environment.arena;
    runtime->environment.arena = arena;
    Value result = function_apply(&runtime->environment, op, arguments, count);
    runtime->environment.arena = usual;
    return result;
}

#endif

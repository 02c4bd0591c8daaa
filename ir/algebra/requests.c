// Finds the SPARQL requests of a program in any language, and flags what the user wrote of them.
#include "ir/algebra/requests.h"

#include "ir/passes.h"

typedef struct {
    Context *context;
    Rewrite *rewrite;
    void *state;
    Table done; // the addresses of the places that hold a rewritten request
} RequestFinder;

static bool is_request(const Term *term) {
    return term->op == OP_QUERY || term->op == OP_REQUEST;
}

// A chain of `let`s may be too long to recurse on, so the last argument is a loop.
static void find_requests(RequestFinder *finder, Term **place) {
    for (; !is_request(*place); place = &(*place)->arguments[(*place)->count - 1]) {
        if (!(*place)->count)
            return;
        for (size_t i = 0; i + 1 < (*place)->count; i++)
            find_requests(finder, &(*place)->arguments[i]);
    }
    bool *is_done =
        table_object(&finder->context->arena, &finder->done, KEY_OF(place), sizeof *is_done);
    if (!*is_done)
        *place = finder->rewrite(finder->state, *place);
    *is_done = true;
}

void rewrite_requests(Program *program, Rewrite *rewrite, void *state) {
    if (is_request(program->term))
        program->term = rewrite(state, program->term);
    else
        find_requests(&(RequestFinder){program->context, rewrite, .state = state}, &program->term);
}

static void flag(Term *term) {
    if (term->op == OP_TRIPLE || term->op == OP_UNION || term->op == OP_QUERY ||
        term->op == OP_MODIFY)
        term->flags |= FLAG_WRITTEN;
    FOR_ARGUMENTS (argument, term)
        flag(argument);
}

void flag_as_written(Program *program) {
    flag(program->term);
}

// libsquall-runtime: runs a program of any of squallc's languages on a store, an endpoint or the
// Web.
//
// The library never prints and never exits. One session serves one thread at a time.
#ifndef SQUALL_RUNTIME_H
#define SQUALL_RUNTIME_H

#include <stdbool.h>

#include "squall.h"

#ifdef __cplusplus
extern "C" {
#endif

// Where programs run, and with what leave.
typedef struct SquallSession SquallSession;

// Returns NULL when memory runs out.
SQUALL_API SquallSession *squall_session_new(void);
// Accepts NULL.
SQUALL_API void squall_session_free(SquallSession *session);

// Sets an option of `squallc run` by its long name: data, store, endpoint, update-endpoint, write,
// one on looking up URIs, or a limit; or else user, password or token, for the endpoint. `value` is
// copied, and is NULL for an option that takes none.
SQUALL_API SquallStatus squall_session_set(SquallSession *session, const char *name,
                                           const char *value);
// What went wrong in the latest call, or "". It lasts until the next.
SQUALL_API const char *squall_session_error(const SquallSession *session);

// As `squall_set_option` takes it.
typedef struct {
    const char *name, *value;
    const char *content; // if not NULL, it is read in place of the file that `value` names
    size_t length;
} SquallOption;

typedef struct {
    const char *name; // as `squall_compile` takes it
    const char *source;
    size_t length;
    const SquallOption *options;             // up to one without a name; may be NULL
    const struct SquallFunctions *functions; // NULL, except in generated C
} SquallProgram;

typedef enum { SQUALL_UNBOUND, SQUALL_IRI, SQUALL_BLANK, SQUALL_LITERAL } SquallTermSort;

// Its strings end in NUL, and are never NULL.
typedef struct {
    SquallTermSort sort;
    const char *text; // the IRI, the label, or the lexical form, which may hold NUL
    size_t length;
    const char *datatype, *language;
} SquallTerm;

// Takes a row of a table, a triple as three cells, or a boolean as one. The cells last only for the
// call, which must not use the session. Returning false ends the run, and is no failure.
typedef bool SquallRowHandler(void *state, const SquallTerm *cells, size_t count);

// Compiles the program with each binding, which is NAME=TERM as for --bind; opens the store; loads
// the data; and runs it. A NULL binding, which generated code gives for a bad argument, is wrong
// usage. The handler may be NULL.
SQUALL_API SquallStatus squall_run(SquallSession *session, const SquallProgram *program,
                                   const char *const *bindings, size_t binding_count,
                                   SquallRowHandler *handler, void *state);

// Calls the LDScript function with that IRI, in place of the program's query. A list gives a row
// for each item, and any other value one row. An error is an unbound cell.
SQUALL_API SquallStatus squall_call(SquallSession *session, const SquallProgram *program,
                                    const char *function, const SquallTerm *arguments, size_t count,
                                    SquallRowHandler *handler, void *state);

#ifdef __cplusplus
}
#endif

#endif

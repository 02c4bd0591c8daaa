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

// The store that programs run on, and whether they may write to it.
typedef struct SquallSession SquallSession;

// Returns NULL when memory runs out.
SQUALL_API SquallSession *squall_session_new(void);
// Accepts NULL.
SQUALL_API void squall_session_free(SquallSession *session);

// Sets an option of `squallc run` by its long name, such as "data", "store", "endpoint" or "write".
// "user", "password" and "token" set the endpoint's credentials. libsquall(3) lists the names.
// `value` is copied, and is NULL for an option that takes none.
SQUALL_API SquallStatus squall_session_set(SquallSession *session, const char *name,
                                           const char *value);
// The error message of the latest call, or "" if it succeeded. Valid until the next call.
SQUALL_API const char *squall_session_error(const SquallSession *session);
// The warnings from translating the latest program, such as a word that the data lacks, or "".
SQUALL_API const char *squall_session_warnings(const SquallSession *session);

// A compiler option, with the name and value that `squall_set_option` takes.
typedef struct {
    const char *name, *value;
    const char *content; // if not NULL, it is read in place of the file that `value` names
    size_t length;       // of `content`
} SquallOption;

// A source to compile and run.
typedef struct {
    const char *name; // appears in diagnostics; its extension picks the language
    const char *source;
    size_t length;                           // of `source`, in bytes
    const SquallOption *options;             // ends at an entry with a NULL name; may be NULL
    const struct SquallFunctions *functions; // NULL, except in generated C
} SquallProgram;

typedef enum { SQUALL_UNBOUND, SQUALL_IRI, SQUALL_BLANK, SQUALL_LITERAL } SquallTermSort;

// An RDF term, or an unbound cell. Its strings are NUL-terminated, and never NULL.
typedef struct {
    SquallTermSort sort;
    const char *text; // the IRI, the label, or the lexical form, which may hold NUL
    size_t length;    // of `text`
    const char *datatype, *language;
} SquallTerm;

// Receives one result: a row of a table, a triple as three cells, or a boolean as one cell. The
// cells are valid only during the call, and the handler must not use the session. It returns false
// to stop the run early; the run then still returns SQUALL_OK.
typedef bool SquallRowHandler(void *state, const SquallTerm *cells, size_t count);

// Compiles the program, opens the store, loads the data, and runs the program. Each binding is
// NAME=TERM, as for --bind. Generated code passes a NULL binding for an invalid argument, and the
// result is then SQUALL_WRONG_USAGE. `state` is passed to the handler, which may be NULL.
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

// libsquall: compiles SQUALL and its sibling languages to SPARQL 1.1.
//
// The library keeps no global state, never prints and never exits. One compiler serves one thread
// at a time; separate compilers may run in parallel. The same input gives the same bytes.
#ifndef SQUALL_H
#define SQUALL_H

#include <stddef.h>

#define SQUALL_VERSION "0.1.0"
#ifndef SQUALL_API
#define SQUALL_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

// The values are squallc's exit codes.
typedef enum {
    SQUALL_OK = 0,
    SQUALL_REFUSED = 1,     // the source has an error
    SQUALL_WRONG_USAGE = 2, // an option is unknown, or its value is wrong
    SQUALL_FAILED = 3,      // a file could not be read, or memory ran out
} SquallStatus;

// Holds the options, and the results of the latest call. It can compile any number of sources.
typedef struct SquallCompiler SquallCompiler;

// Returns NULL when memory runs out.
SQUALL_API SquallCompiler *squall_new(void);
// Accepts NULL.
SQUALL_API void squall_free(SquallCompiler *compiler);

// Sets one of squallc's translating options by its long name, such as "emit" or "prefix". `value`
// is copied, and is NULL for an option that takes none. An option that names a file reads it now.
SQUALL_API SquallStatus squall_set_option(SquallCompiler *compiler, const char *name,
                                          const char *value);

// Compiles `length` bytes. `name` appears in diagnostics, and its extension picks the language
// unless the option "lang" is set. Diagnostics count lines from `first_line`.
SQUALL_API SquallStatus squall_compile(SquallCompiler *compiler, const char *name,
                                       const char *bytes, size_t length, unsigned first_line);

// The results of the latest `squall_set_option` or `squall_compile`. Each is a NUL-terminated
// string, never NULL, that the compiler owns. It is valid until the next call of either function.

// The generated text. Empty unless the call was a compilation that returned SQUALL_OK.
SQUALL_API const char *squall_output(const SquallCompiler *compiler);
// The C header for that text if the option "emit" is "c"; otherwise empty.
SQUALL_API const char *squall_header(const SquallCompiler *compiler);
// Every error and warning, as squallc prints them.
SQUALL_API const char *squall_diagnostics(const SquallCompiler *compiler);
// The message of the first error alone, on one line.
SQUALL_API const char *squall_error(const SquallCompiler *compiler);

#ifdef __cplusplus
}
#endif

#endif

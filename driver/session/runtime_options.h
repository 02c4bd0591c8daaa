// The options of a run that `squallc run` and a SquallSession have in common.
#ifndef DRIVER_SESSION_RUNTIME_OPTIONS_H
#define DRIVER_SESSION_RUNTIME_OPTIONS_H

#include "runtime/runner/start.h"

// Each takes a value.
#define RUNTIME_OPTIONS                                                                            \
    "max-depth|max-memory|max-documents|retries|max-redirects|max-document-size|"                  \
    "seed|map|allow-host|jobs|refresh|timeout|header|user-agent|cacert"

RuntimeOptions runtime_options_by_default(void);

// The name is one of those, and the value must outlast the options. Returns NULL, or else what the
// option takes in place of this value.
const char *runtime_option_set(Arena *arena, RuntimeOptions *options, const char *name,
                               const char *value);

// An absolute IRI, with or without angle brackets; empty if the value is none.
Text option_iri(const char *value);

#endif

// The data of one run, for `squallc run` and for a SquallSession. It is loaded before the program
// is translated, so that it can give the program its words, but is committed only afterwards.
#ifndef DRIVER_SESSION_RUN_DATA_H
#define DRIVER_SESSION_RUN_DATA_H

#include "driver/compiler/compiler.h"
#include "runtime/runner/start.h"

typedef struct {
    const char *path;
    Text graph; // empty for the default graph
} DataFile;

typedef VECTOR(DataFile) DataFiles;

// The caller sets the fields of the first paragraph, and zeroes the rest. The runtime is as
// `runtime_start` takes it, and the caller stops it, which takes back what was not committed.
typedef struct {
    SquallCompiler *compiler;
    Runtime *runtime;
    const RuntimeOptions *options;
    DataFiles files;
    // May be NULL. The size is 0 where it is not known.
    void (*progress)(void *state, const char *path, size_t triples, size_t done, size_t size);
    void *progress_state;

    bool is_started, is_reading;
    const char *path; // of the file that is being loaded
    size_t triple_count;
} RunData;

// As `compiler_translate`. A failure of the data or the store is left in the runtime's Failure.
SquallStatus run_data_translate(RunData *data, Input input);
// Starts the runtime and loads the files, unless the translation did, and commits them: all or
// none. It is a step of the compiler's `work` context.
bool run_data_commit(RunData *data);

#endif

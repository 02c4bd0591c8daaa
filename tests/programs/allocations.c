// allocations FILE [OPTION VALUE...]: compiles the file again and again, failing each allocation in
// turn. Every failure must be reported, and must leave the compiler as good as new.
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver/squall.h"
#include "support/text.h"

enum { MOST_TRIALS = 1000 };

static size_t allocations, doomed;

static bool fails(void) {
    return ++allocations == doomed;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's --wrap
#define WRAP(name, parameters, arguments, failure)                                                 \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters {                                                               \
        return fails() ? (failure) : __real_##name arguments;                                      \
    }

WRAP(malloc, (size_t size), (size), NULL)
WRAP(calloc, (size_t count, size_t size), (count, size), NULL)
WRAP(realloc, (void *old, size_t size), (old, size), NULL)

// An arena without room brings its next allocation here too.
static void *leaving_no_room(Arena *arena, void *memory) {
    arena->room = 0;
    return memory;
}

#define WRAP_ARENA(name, parameters, arguments)                                                    \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters {                                                               \
        if (fails())                                                                               \
            longjmp(*arena->escape, ESCAPE_MEMORY);                                                \
        return leaving_no_room(arena, __real_##name arguments);                                    \
    }

WRAP_ARENA(arena_allocate_afresh, (Arena * arena, size_t size), (arena, size))
WRAP_ARENA(arena_grow, (Arena * arena, const void *items, size_t *capacity, size_t size),
           (arena, items, capacity, size))

// GMP has no way to report a failure but to abort, so its allocations are spared.
static void *resize_for_gmp(void *old, size_t old_size, size_t size) {
    (void)old_size;
    return __real_realloc(old, size);
}

static void spare_gmp(void) {
    mp_set_memory_functions(__real_malloc, resize_for_gmp, NULL);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    const char *path;
    char **options;
    char source[1 << 16];
    size_t length;
} Job;

typedef struct {
    SquallCompiler *compiler;
    SquallStatus status;
    bool is_configured;
} Trial;

static SquallStatus compile(SquallCompiler *compiler, const Job *job) {
    return squall_compile(compiler, job->path, job->source, job->length, 1);
}

// With 0, none fails.
static Trial try_failing(const Job *job, size_t allocation) {
    allocations = 0;
    doomed = allocation;
    Trial trial = {.compiler = squall_new()};
    trial.status = trial.compiler ? SQUALL_OK : SQUALL_FAILED;
    for (char **option = job->options; option[0] && option[1] && trial.status == SQUALL_OK;
         option += 2)
        trial.status = squall_set_option(trial.compiler, option[0], *option[1] ? option[1] : NULL);
    trial.is_configured = trial.status == SQUALL_OK;
    if (trial.is_configured)
        trial.status = compile(trial.compiler, job);
    doomed = 0;
    return trial;
}

static bool is_like(const Trial *model, const SquallCompiler *compiler, SquallStatus status) {
    return status == model->status &&
           strcmp(squall_output(compiler), squall_output(model->compiler)) == 0 &&
           strcmp(squall_diagnostics(compiler), squall_diagnostics(model->compiler)) == 0;
}

static bool is_sound(const Job *job, const Trial *model, const Trial *trial) {
    SquallCompiler *compiler = trial->compiler;
    if (!compiler || is_like(model, compiler, trial->status))
        return true;
    return trial->status == SQUALL_FAILED && !*squall_output(compiler) &&
           strstr(squall_error(compiler), "memory") &&
           (!trial->is_configured || is_like(model, compiler, compile(compiler, job)));
}

// Of very many allocations it takes evenly spaced ones. Prints the status and the count.
static bool try_all(const Job *job) {
    Trial model = try_failing(job, 0);
    size_t count = allocations;
    bool all_sound = true;
    for (size_t allocation = 1; all_sound && allocation <= count;
         allocation += 1 + count / MOST_TRIALS) {
        Trial trial = try_failing(job, allocation);
        all_sound = is_sound(job, &model, &trial);
        if (!all_sound)
            (void)fprintf(stderr, "allocation %zu: status %d: %s%s\n", allocation, trial.status,
                          squall_output(trial.compiler), squall_diagnostics(trial.compiler));
        squall_free(trial.compiler);
    }
    squall_free(model.compiler);
    return printf("%d %zu\n", model.status, count) > 0 && all_sound;
}

int main(int count, char **words) {
    FILE *file = count > 1 ? fopen(words[1], "rb") : NULL;
    if (!file)
        return EXIT_FAILURE;
    spare_gmp();
    Job job = {.path = words[1], .options = words + 2};
    job.length = fread(job.source, 1, sizeof job.source, file);
    return fclose(file) == 0 && try_all(&job) ? EXIT_SUCCESS : EXIT_FAILURE;
}

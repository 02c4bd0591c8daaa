// threads FILE...: compiles the files in several threads at once, which must all agree.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver/squall.h"

enum { THREADS = 4, ROUNDS = 5 };

typedef struct {
    pthread_t thread;
    char **paths;
    char *transcript;
    size_t length;
} Worker;

static void compile(SquallCompiler *compiler, const char *path, FILE *out) {
    char source[1 << 16];
    FILE *in = fopen(path, "rb");
    if (!in)
        abort();
    size_t length = fread(source, 1, sizeof source, in);
    (void)fclose(in);
    SquallStatus status = squall_compile(compiler, path, source, length, 1);
    (void)fprintf(out, "%s: %d\n%s%s", path, status, squall_output(compiler),
                  squall_diagnostics(compiler));
}

static void *work(void *state) {
    static const char kinds[ROUNDS][8] = {"plan", "json", "c", "ir", "types"};
    Worker *worker = state;
    FILE *out = open_memstream(&worker->transcript, &worker->length);
    for (size_t round = 0; round < ROUNDS; round++) {
        SquallCompiler *compiler = squall_new();
        if (!out || !compiler || squall_set_option(compiler, "emit", kinds[round]) != SQUALL_OK)
            abort();
        for (char **path = worker->paths; *path; path++)
            compile(compiler, *path, out);
        squall_free(compiler);
    }
    (void)fclose(out);
    return NULL;
}

// Prints each thread's transcript, with a form feed after it.
int main(int count, char **words) {
    Worker workers[THREADS] = {0};
    for (size_t i = 0; i < THREADS; i++) {
        workers[i].paths = words + (count > 0);
        if (pthread_create(&workers[i].thread, NULL, work, &workers[i]) != 0)
            abort();
    }
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(workers[i].thread, NULL);
        (void)printf("%s\f", workers[i].transcript);
        free(workers[i].transcript);
    }
    return EXIT_SUCCESS;
}

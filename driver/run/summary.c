// Prints the counts of a run's lookups, and its failure.
#include "driver/run/summary.h"

#include <stdio.h>

#include "runtime/results/terms.h"

static void add_count(Buffer *out, const char *before, size_t count, const char *noun,
                      const char *after) {
    buffer_format(out, "%s%zu %s%s%s", before, count, noun, count == 1 ? "" : "s", after);
}

static void add_failure(Buffer *out, const WebFailure *failure) {
    buffer_format(out, "  %zu: %s (%s", failure->count, failure->reason.bytes,
                  failure->count > 1 ? "first " : "");
    Text example = failure->example;
    spell_visibly(text_split(&example, '\n'), out);
    buffer_add_string(out, ")\n");
    if (text_starts_with(example, TEXT("help: "))) {
        buffer_add_string(out, "     ");
        spell_visibly(text_split(&example, '\n'), out);
        buffer_add_byte(out, '\n');
    }
}

void print_summary(Arena *arena, const WebCounts *counts) {
    if (!counts->fetched && !counts->kept && !counts->failed)
        return;
    Buffer out = {.arena = arena};
    add_count(&out, "squallc: ", counts->fetched, "document", " fetched");
    if (counts->fetched)
        add_count(&out, " with ", counts->triples, "triple", "");
    if (counts->kept)
        buffer_format(&out, ", %zu already stored", counts->kept);
    if (counts->dropped)
        add_count(&out, ", ", counts->dropped, "triple", " dropped");
    add_count(&out, ", ", counts->failed, "lookup", " failed\n");
    for (size_t i = 0; i < counts->failures.count; i++)
        add_failure(&out, counts->failures.items[i]);
    if (counts->bad_triples.count)
        add_failure(&out, &counts->bad_triples);
    (void)fputs(buffer_text(&out).bytes, stderr);
}

bool read_local_rdf(Arena *arena, const char *path, Destination destination, Failure *failure) {
    FilePaths paths = {0};
    bool is_read = rdf_list_files(arena, path, &paths, failure);
    for (size_t i = 0; is_read && i < paths.count; i++) {
        destination.omissions = &(Omissions){0};
        is_read = rdf_read_file(paths.items[i], &destination, failure);
        if (is_read && destination.omissions->count)
            (void)fprintf(stderr, "%s\n", rdf_warning_of(arena, destination.omissions).bytes);
    }
    return is_read;
}

// The message may quote a file or a server.
SquallStatus print_failure(Arena *arena, const Failure *failure) {
    Buffer message = {.arena = arena};
    spell_visibly(text_of(failure->message), &message);
    (void)fprintf(stderr, "%s%s\n",
                  failure->is_located ? "" : "squallc: error: ", buffer_text(&message).bytes);
    return SQUALL_FAILED;
}

// Reads the user's files into the store, in one transaction.
#include "driver/run/load.h"

#include "driver/cli/files.h"
#include "runtime/rdf/read.h"

typedef struct {
    Console *console;
    const char *name; // of the current file
    size_t triple_count;
} Load;

static bool add_quad(void *state, const Quad *quad) {
    Load *load = state;
    Store *store = load->console->runtime.store;
    load->triple_count++;
    return store->add(store, quad);
}

void offer_data_prefix(Program *program, Text name, Text iri) {
    Arena *arena = &program->context->arena;
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_lower(ascii_lower(name.bytes[i])) && !(i && ascii_is_digit(name.bytes[i])))
            return;
    if (iri_is_well_formed(iri) && iri_is_absolute(iri))
        prologue_offer(arena, &program->prologue, text_copy(arena, name), text_copy(arena, iri));
}

static void offer_prefix(void *state, Text name, Text iri) {
    offer_data_prefix(((Load *)state)->console->runtime.program, name, iri);
}

static void show_progress(void *state, size_t done, size_t size) {
    const Load *load = state;
    Progress *progress = &load->console->progress;
    if (size)
        progress_show(progress, "loading %.40s: %zu triples, %zu%%", load->name, load->triple_count,
                      done * 100 / size);
    else
        progress_show(progress, "loading %.40s: %zu triples", load->name, load->triple_count);
}

static bool load_file(Load *load, const DataFile *file) {
    RdfTerm graph = {.sort = RDF_IRI, .text = file->graph};
    Destination destination = {add_quad, offer_prefix, show_progress, load,
                               .graph = file->graph.length ? &graph : NULL};
    const char *slash = strrchr(file->path, '/');
    load->name = slash ? slash + 1 : input_name(file->path);
    return rdf_read_file(file->path, &destination, &load->console->failure);
}

bool load_data(Console *console) {
    const RunOptions *options = console->options;
    Store *store = console->runtime.store;
    if (!options->data.count)
        return true;
    if (!store->begin(store))
        return false;
    Load load = {.console = console};
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < options->data.count; i++)
        is_whole = load_file(&load, &options->data.items[i]);
    is_whole = store->end(store, is_whole) && is_whole;
    progress_clear(&console->progress);
    return is_whole;
}

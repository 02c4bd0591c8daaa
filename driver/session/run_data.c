// Opens a run's store, loads its files, and makes it the origin of the program's words.
#include "driver/session/run_data.h"

#include <unistd.h>

#include "driver/session/endpoint_words.h"
#include "runtime/rdf/read.h"
#include "runtime/store/store_words.h"

// The key of a store's note. It has a line for each prefix: its name, a space and its IRI.
#define PREFIXES_NOTE TEXT("prefixes")

static void add_prefix(void *state, Text name, Text iri) {
    SquallCompiler *compiler = ((RunData *)state)->compiler;
    vocabulary_add_prefix(&compiler->work, compiler_vocabulary(compiler, &compiler->work), name,
                          iri);
}

static bool add_quad(void *state, const Quad *quad) {
    RunData *data = state;
    data->triple_count++;
    return data->runtime->store->add(data->runtime->store, quad);
}

static void show_progress(void *state, size_t done, size_t size) {
    const RunData *data = state;
    if (data->progress)
        data->progress(data->progress_state, data->path, data->triple_count, done, size);
}

static bool load_file(RunData *data, const DataFile *file) {
    RdfTerm graph = {.sort = RDF_IRI, .text = file->graph};
    Destination destination = {add_quad, add_prefix, show_progress, data,
                               .graph = file->graph.length ? &graph : NULL};
    data->path = file->path;
    return web_load(data->runtime->web, file->path, destination, data->runtime->failure);
}

static bool recall_prefixes(RunData *data) {
    Store *store = data->runtime->store;
    Text lines = {0};
    if (!store->recall(store, PREFIXES_NOTE, &data->compiler->work.arena, &lines))
        return false;
    while (lines.length) {
        Text iri = text_split(&lines, '\n');
        Text name = text_split(&iri, ' ');
        add_prefix(data, name, iri);
    }
    return true;
}

static bool remember_prefixes(RunData *data) {
    Context *context = &data->compiler->work;
    const Prologue *all =
        vocabulary_prefixes(context, compiler_vocabulary(data->compiler, context));
    Buffer lines = {.arena = &context->arena};
    for (size_t i = 0; i < all->prefixes.count; i++)
        buffer_format(&lines, "%s %s\n", all->prefixes.items[i].name.bytes,
                      all->prefixes.items[i].iri.bytes);
    return !lines.length ||
           data->runtime->store->remember(data->runtime->store, PREFIXES_NOTE, buffer_text(&lines));
}

// Leaves a transaction open if there are files.
static bool start(RunData *data) {
    data->is_started = true;
    if (!runtime_start(data->runtime, data->options))
        return false;
    Store *store = data->runtime->store;
    bool is_whole = !data->files.count || store->begin(store);
    for (size_t i = 0; is_whole && i < data->files.count; i++)
        is_whole = load_file(data, &data->files.items[i]);
    if (!is_whole || !data->options->store)
        return is_whole;
    if (!recall_prefixes(data) || (data->files.count && !remember_prefixes(data)))
        return false;
    if (data->files.count)
        store_words_update(&data->compiler->work, store->quads);
    return !has_failed(data->runtime->failure);
}

// A program that follows links has little of its data yet.
static bool takes_words(const RunData *data, const Language *language) {
    return language->bit & (IN_SQUALL | IN_SPARQL | IN_LDSCRIPT) && !data->compiler->traverse;
}

// All the look-ups of one translation share a transaction.
static void offer_words(RunData *data) {
    Context *context = &data->compiler->work;
    Quads *quads = data->runtime->store->quads;
    if (!data->files.count)
        store_words_update(context, quads);
    if ((data->is_reading = quads_begin(quads, false)))
        store_words_add(context, compiler_vocabulary(data->compiler, context), quads);
}

// After a failure the translation goes on, as a refusal of the program comes first.
static void load_before_parse(void *state, const Language *language) {
    RunData *data = state;
    Context *context = &data->compiler->work;
    size_t fuel = context->fuel;
    if (data->is_started || language == &ldl_language) // a prefix x would change "λ(x:Cat)"
        return;
    if (start(data) && takes_words(data, language))
        offer_words(data);
    context->fuel = fuel;
}

// A store that is not there yet has no words, and a refused program must not create it.
static bool has_local_data(const RunData *data) {
    const char *store = data->options->store;
    return data->files.count || (store && access(store, F_OK) == 0);
}

SquallStatus run_data_translate(RunData *data, Input input) {
    SquallCompiler *compiler = data->compiler;
    if (has_endpoint(data->options))
        return translate_for_endpoint(data, input);
    compiler->before_parse = has_local_data(data) && !compiler->is_exact ? load_before_parse : NULL;
    compiler->before_parse_state = data;
    SquallStatus status = compiler_translate(compiler, input);
    compiler->before_parse = NULL;
    return status == SQUALL_OK && has_failed(data->runtime->failure) ? SQUALL_FAILED : status;
}

bool run_data_commit(RunData *data) {
    Runtime *runtime = data->runtime;
    if (!data->is_started && !start(data))
        return false;
    runtime->program->context->fuel = SIZE_MAX;
    runtime->environment.base = runtime->program->prologue.base;
    vocabulary_files_offer_prefixes(data->compiler); // they shorten the answers too
    Store *store = runtime->store;
    return (!data->is_reading || quads_end(store->quads, true)) &&
           (!data->files.count || store->end(store, true));
}

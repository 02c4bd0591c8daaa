// Reads a source and the libraries that it imports.
#include <sys/stat.h>

#include "frontends/ldscript/ldscript.h"
#include "frontends/lexical.h"
#include "frontends/sparql/parser.h"
#include "ir/core/query_builders.h"
#include "ir/core/script.h"
#include "support/diagnostics.h"
#include "support/filesystem.h"

typedef struct {
    Program *program;
    Table files; // those already read, by device and inode
    Definitions known;
    Terms definitions;
    bool is_library; // the source has no query
} Loader;

// A file that is being read, and those on the way to it.
typedef struct Importer {
    const Source *source;
    Definitions definitions;
    size_t depth;
    const struct Importer *outer;
} Importer;

bool ldscript_defines_functions(const Source *source) {
    return source_has_word(source, TEXT("FUNCTION")) || source_has_word(source, TEXT("@import"));
}

static void offer_prefixes(Program *program) {
    static const char prefixes[][2][48] = {{"xt", XT}, {"us", US}, {"rq", RQ}, {"dt", DT}};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        prologue_offer(&program->context->arena, &program->prologue, text_of(prefixes[i][0]),
                       text_of(prefixes[i][1]));
}

static void report_twin(Context *context, const Term *first, const Term *second, bool is_error) {
    Span name = second->arguments[0]->span;
    Place place = source_place(context, first->span.start);
    size_t arity = definition_arity(second);
    (is_error ? report_error : report_warning)(
        context, name, "%s is defined twice with %zu parameter%s",
        diagnostic_quote(context, name).bytes, arity, arity == 1 ? "" : "s");
    report_help(context, "the other definition%s is at %s:%zu", is_error ? "" : ", which counts,",
                place.source->name, place.line);
}

static bool is_overridden(const Importer *importer, const Term *definition) {
    while (importer && !definitions_find(&importer->definitions, definition_name(definition),
                                         definition_arity(definition)))
        importer = importer->outer;
    return importer;
}

// A file's own function replaces one that it imports. Any other clash is an error, unless there
// is no query: some of Corese's libraries have one.
static void define(Loader *loader, Term *definition, const Importer *importer) {
    Context *context = loader->program->context;
    Text name = definition_name(definition);
    const Term *twin = definitions_find(&loader->known, name, definition_arity(definition));
    if (!twin) {
        definitions_add(context, &loader->known, definition);
        terms_add(context, &loader->definitions, definition);
    } else if (!is_overridden(importer, definition)) {
        report_twin(context, twin, definition, !loader->is_library);
    }
}

// The path that an @import names, from the folder of the file that has it. Empty for a URL.
static Text imported_path(Context *context, const Source *importer, LexToken iri) {
    Text reference = lexical_iri(context, &(Prologue){0}, iri.text, iri.span);
    size_t scheme = text_starts_with(reference, TEXT("file:///")) ? strlen("file://")
                    : text_starts_with(reference, TEXT("file:"))  ? strlen("file:")
                                                                  : 0;
    if (!scheme && iri_is_absolute(reference))
        return TEXT("");
    Arena *arena = &context->arena;
    Text path = text_percent_decoded(arena, text_slice(reference, scheme, reference.length), 1);
    return text_starts_with(path, TEXT("/")) ? path
                                             : text_join(arena, path_folder(importer->name), path);
}

static bool is_new_file(Loader *loader, const struct stat *status) {
    Arena *arena = &loader->program->context->arena;
    Text key = text_format(arena, "%ju %ju", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino);
    bool is_new = !table_get(&loader->files, key);
    table_set(arena, &loader->files, key, loader);
    return is_new;
}

static Term *load(Loader *loader, Program *program, const Source *source, const Importer *importer);

// A library has its own prefixes, and its query, if any, is left out.
static void load_library(Loader *loader, const Source *source, const Importer *importer) {
    Program *program = loader->program;
    Program library = program_new(program->context, program->settings, true);
    load(loader, &library, source, importer);
    for (size_t i = 0; i < library.prologue.prefixes.count; i++) {
        Prefix prefix = library.prologue.prefixes.items[i];
        prologue_offer(&program->context->arena, &program->prologue, prefix.name, prefix.iri);
    }
}

static void import(Loader *loader, const Importer *importer, LexToken iri) {
    Context *context = loader->program->context;
    Text path = imported_path(context, importer->source, iri);
    struct stat status;
    if (!path.length) {
        report_error(context, iri.span, "@import takes a local file, not %.*s",
                     TEXT_ARGUMENTS(iri.text));
        report_help(context, "download the library, and import it by its path");
    } else if (stat(path.bytes, &status) != 0 || !S_ISREG(status.st_mode)) {
        report_error(context, iri.span, "cannot import %s: there is no such file", path.bytes);
        report_help(context, "the path starts from the folder of the file that imports it");
    } else if (is_new_file(loader, &status)) {
        if (importer->depth > context->limits.nesting)
            refuse_nesting(context, iri.span);
        load_library(loader, file_add_source(context, path.bytes), importer);
    }
}

static bool is_empty(const Term *main) {
    return main->op == OP_REQUEST && !main->count;
}

static Term *load(Loader *loader, Program *program, const Source *source,
                  const Importer *importer) {
    Context *context = program->context;
    SparqlParser parser = {.program = program, .context = context};
    offer_prefixes(program);
    Term *main = sparql_read(&parser, &ldscript_syntax, source);
    loader->is_library |= program == loader->program && is_empty(main);
    FOR_TERMS (definition, parser.definitions)
        define(loader, definition, importer);
    if (!parser.imports.count)
        return main;
    Importer file = {source, definitions_of(context, parser.definitions),
                     importer ? importer->depth + 1 : 1, importer};
    for (size_t i = 0; i < parser.imports.count; i++)
        import(loader, &file, parser.imports.items[i]);
    return main;
}

// The prelude

static bool calls_operator(const Term *term) {
    Operator op = term->op == OP_CALL ? script_operator(term->arguments[0]->rdf->text) : OP_NOTHING;
    return op != OP_NOTHING && script_operator_takes(op, term->count - 1);
}

// Gathers the IRIs that may stand for functions. In DATATYPE(?x) = dt:list, that one does not.
static void note_names(Context *context, Term *term, Table *names) {
    if (is_rdf(term, RDF_IRI) && is_script_name(term->rdf->text))
        table_set(&context->arena, names, term->rdf->text, term);
    for (size_t i = term->op == OP_DECLARED || calls_operator(term); i < term->count; i++)
        if (term->arguments[i]->count || !operator_has(term->op, TRAIT_COMPARISON))
            note_names(context, term->arguments[i], names);
}

static void supply_prelude(Loader *loader, Term *main) {
    Context *context = loader->program->context;
    Table names = {0};
    note_names(context, main, &names);
    size_t noted = 0;
    do {
        for (; noted < loader->definitions.count; noted++)
            note_names(context, loader->definitions.items[noted], &names);
        for (const PreludeEntry *entry = ldscript_prelude; entry->iri; entry++) {
            Text iri = text_of(entry->iri);
            if (!table_get(&names, iri) || definitions_named(&loader->known, iri).count)
                continue;
            Program library = program_new(context, &(Settings){0}, true);
            Input input = {.name = PRELUDE_NAME, .bytes = text_of(entry->source)};
            load(loader, &library, source_add(context, input), NULL);
        }
    } while (noted < loader->definitions.count);
}

// The program

// Without a query, it is SELECT (xt:main() AS ?main) {}, or else a library.
static Term *main_part(const Loader *loader, Term *query) {
    Context *context = loader->program->context;
    if (!is_empty(query) || !loader->definitions.count)
        return query;
    const Term *definition = definitions_find(&loader->known, TEXT(XT "main"), 0);
    if (!definition)
        return term_constant(context, OP_NOTHING, query->span);
    Span span = definition->arguments[0]->span;
    Term *column =
        TERM(context, OP_AS, span, TERM(context, OP_CALL, span, definition->arguments[0]),
             variable_at(context, TEXT("main"), span));
    return algebra_query(context, TERM(context, OP_SELECT, span, column),
                         term_constant(context, OP_GROUP, span));
}

void ldscript_parse(Program *program, const Source *source) {
    Context *context = program->context;
    Loader loader = {.program = program};
    struct stat status;
    if (stat(source->name, &status) == 0)
        is_new_file(&loader, &status);
    Term *main = load(&loader, program, source, NULL);
    main = main_part(&loader, main);
    supply_prelude(&loader, main);
    Terms parts = TERMS(main);
    terms_add_all(context, &parts, loader.definitions);
    program->term = term_new(context, OP_SCRIPT, main->span, parts);
    ldscript_resolve(program);
    ldscript_excuse_calls(context, program->term);
    ldscript_check_names(context, program->term);
    program->is_update = main->op == OP_REQUEST || script_updates_store(context, program->term);
}

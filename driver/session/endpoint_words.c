// Asks an endpoint at most five queries, each with a limit on what it reads and on what it gives,
// and makes a partial vocabulary of the answers.
#include "driver/session/endpoint_words.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "driver/session/candidates.h"
#include "ir/vocabulary/index.h"
#include "runtime/rdf/read.h"
#include "runtime/store/workspace.h"

#define PREFIXES                                                                                   \
    "PREFIX rdf: <" RDF "> PREFIX rdfs: <" RDFS "> PREFIX xsd: <" XSD "> "                         \
    "PREFIX owl: <" OWL "> PREFIX skos: <" SKOS "> "

enum { MOST_LABELS = 300, MOST_GUESSES = 300, MOST_THINGS = 24, MOST_TERMS = 300 };
enum { MOST_DECLARED = 4, MOST_SECONDS = 5 };

// It has a runtime of its own, so that its failures are not the run's.
typedef struct {
    Context context;
    Program program;
    Runtime runtime;
    RuntimeOptions options;
    Failure failure;
    SquallCompiler *translator; // of the queries
    Collector collector;
    DataFiles files; // that the run will load into the endpoint
    Table things;    // the IRIs that the sentence may mention
    Table terms;     // those, and the classes and properties that were met
    Table spaces;    // the namespaces to guess in
} WordInquiry;

static void note_iri(WordInquiry *inquiry, Table *set, const RdfTerm *term) {
    Arena *arena = &inquiry->context.arena;
    if (term && term->sort == RDF_IRI && iri_is_well_formed(term->text) &&
        iri_is_absolute(term->text) && !iri_is_built_in(term->text) && !table_get(set, term->text))
        table_set(arena, set, text_copy(arena, term->text), set);
}

static bool take_triple(void *state, const RdfTerm *const *cells) {
    WordInquiry *inquiry = state;
    if (cells[0] && cells[1] && cells[2] && cells[0]->sort == RDF_IRI && cells[1]->sort == RDF_IRI)
        collector_add(&inquiry->collector, cells[0], cells[1]->text, cells[2]);
    return true;
}

static bool take_thing(void *state, const RdfTerm *const *cells) {
    WordInquiry *inquiry = state;
    note_iri(inquiry, &inquiry->things, cells[0]);
    note_iri(inquiry, &inquiry->terms, cells[0]);
    if (cells[0] && cells[0]->sort == RDF_IRI)
        collector_add(&inquiry->collector, cells[0], TEXT(RDF "type"),
                      &IRI_TERM(TEXT(OWL "Thing")));
    return true;
}

static bool take_labelled(void *state, const RdfTerm *const *cells) {
    return take_triple(state, cells) && take_thing(state, cells);
}

static void add_class(WordInquiry *inquiry, const RdfTerm *member, const RdfTerm *class) {
    if (class && class->sort == RDF_IRI)
        collector_add(&inquiry->collector, member, TEXT(RDF "type"), class);
    note_iri(inquiry, &inquiry->terms, class);
}

// Blank nodes stand for the subject and the object.
static bool take_shape(void *state, const RdfTerm *const *cells) {
    WordInquiry *inquiry = state;
    const RdfTerm *property = cells[0];
    const RdfTerm *datatype = cells[3];
    if (!property || property->sort != RDF_IRI || !datatype)
        return true;
    RdfTerm subject = {RDF_BLANK, .text = TEXT("s")};
    RdfTerm object = {RDF_BLANK, .text = TEXT("o")};
    if (!TEXT_IS(datatype->text, RDFS "Resource"))
        object = (RdfTerm){RDF_LITERAL, .datatype = datatype->text};
    inquiry->collector.file_number++;
    collector_add(&inquiry->collector, &subject, property->text, &object);
    note_iri(inquiry, &inquiry->terms, property);
    add_class(inquiry, &subject, cells[1]);
    add_class(inquiry, &object, object.sort == RDF_BLANK ? cells[2] : NULL);
    return true;
}

static bool ask(WordInquiry *inquiry, Text query, bool (*take)(void *, const RdfTerm *const *)) {
    Input input = {"words.rq", text_join(&inquiry->context.arena, TEXT(PREFIXES), query), NULL, 1};
    return compiler_translate(inquiry->translator, input) == SQUALL_OK &&
           workspace_run(inquiry->runtime.store, inquiry->translator->program.term,
                         &(Answers){.row = take, .state = inquiry});
}

// Each of the first few texts of the set, between the two strings.
static Text listed(WordInquiry *inquiry, const Table *set, size_t most, const char *before,
                   const char *after) {
    Buffer out = {.arena = &inquiry->context.arena};
    for (size_t i = 0; i < set->entries.count && i < most; i++)
        buffer_format(&out, "%s%.*s%s ", before, TEXT_ARGUMENTS(set->entries.items[i].key), after);
    return buffer_text(&out);
}

// The sample is a pattern that binds ?s, ?p and ?o.
static bool ask_for_shapes(WordInquiry *inquiry, const char *sample) {
    return ask(inquiry,
               text_format(&inquiry->context.arena,
                           "SELECT DISTINCT ?p ?from ?to ?datatype { %s OPTIONAL { ?s a ?from } "
                           "OPTIONAL { ?o a ?to } BIND (IF(isLiteral(?o), COALESCE(DATATYPE(?o), "
                           "xsd:string), rdfs:Resource) AS ?datatype) } LIMIT 2000",
                           sample),
               take_shape);
}

static bool ask_for_labelled(WordInquiry *inquiry, const Table *labels) {
    return ask(inquiry,
               text_format(&inquiry->context.arena,
                           "SELECT ?s ?p ?o { VALUES ?o { %s%s} ?s ?p ?o } LIMIT 1000",
                           listed(inquiry, labels, MOST_LABELS, "\"", "\"").bytes,
                           listed(inquiry, labels, MOST_LABELS, "\"", "\"@en").bytes),
               take_labelled);
}

static void note_namespace(WordInquiry *inquiry, Text iri) {
    iri.length -= iri_local_name(iri).length;
    note_iri(inquiry, &inquiry->spaces, &IRI_TERM(iri));
}

// In the default namespace, those that were declared or met, and a few that much data uses.
// EXISTS for each guess would be exact, but Virtuoso does not answer that in time.
static bool ask_for_guesses(WordInquiry *inquiry, const Table *identifiers) {
    static const char common[][32] = {"http://xmlns.com/foaf/0.1/", "https://schema.org/",
                                      "http://schema.org/"};
    Arena *arena = &inquiry->context.arena;
    for (size_t i = 0; i < inquiry->terms.entries.count; i++)
        note_namespace(inquiry, inquiry->terms.entries.items[i].key);
    for (size_t i = 0; i < COUNT_OF(common); i++)
        note_namespace(inquiry, text_of(common[i]));
    Table guesses = {0};
    const TableEntry *spaces = inquiry->spaces.entries.items;
    const TableEntry *words = identifiers->entries.items;
    size_t count = inquiry->spaces.entries.count;
    for (size_t i = 0; i < identifiers->entries.count && i < MOST_GUESSES / 3; i++)
        table_set(arena, &guesses, text_join(arena, spaces[0].key, words[i].key), inquiry);
    for (size_t i = 0; i < identifiers->entries.count * count && i < MOST_GUESSES; i++)
        table_set(arena, &guesses, text_join(arena, spaces[i % count].key, words[i / count].key),
                  inquiry);
    const char *iris = listed(inquiry, &guesses, MOST_GUESSES, "<", ">").bytes;
    return ask(
        inquiry,
        text_format(arena,
                    "SELECT DISTINCT ?x { { SELECT ?x { VALUES ?x { %s} ?x ?p ?o } LIMIT 5000 } "
                    "UNION { SELECT ?x { VALUES ?x { %s} ?s ?x ?o } LIMIT 5000 } "
                    "UNION { SELECT ?x { VALUES ?x { %s} ?s ?p ?x } LIMIT 5000 } } LIMIT %d",
                    iris, iris, iris, MOST_GUESSES),
        take_thing);
}

// A few triples of each thing as a subject, an object and a property, and of its members.
static bool ask_around_things(WordInquiry *inquiry) {
    Buffer sample = {.arena = &inquiry->context.arena};
    for (size_t i = 0; i < inquiry->things.entries.count && i < MOST_THINGS; i++) {
        const char *iri = inquiry->things.entries.items[i].key.bytes;
        buffer_format(
            &sample,
            "%s{ SELECT (<%s> AS ?s) ?p ?o { <%s> ?p ?o } LIMIT 100 } UNION "
            "{ SELECT ?s ?p (<%s> AS ?o) { ?s ?p <%s> } LIMIT 20 } UNION "
            "{ SELECT ?s (<%s> AS ?p) ?o { ?s <%s> ?o } LIMIT 20 } UNION "
            "{ SELECT ?s ?p ?o { { SELECT ?s { ?s a <%s> } LIMIT 10 } ?s ?p ?o } LIMIT 200 }",
            i ? " UNION " : "", iri, iri, iri, iri, iri, iri, iri);
    }
    return !sample.length || ask_for_shapes(inquiry, buffer_text(&sample).bytes);
}

// What is said of each term, and the three levels of classes and properties below each thing.
static bool ask_for_descriptions(WordInquiry *inquiry) {
    const char *things = listed(inquiry, &inquiry->things, MOST_TERMS, "<", ">").bytes;
    const char *terms = listed(inquiry, &inquiry->terms, MOST_TERMS, "<", ">").bytes;
    Buffer query = {.arena = &inquiry->context.arena};
    buffer_format(&query,
                  "SELECT DISTINCT ?s ?p ?o { { VALUES ?s { %s%s} VALUES ?p { rdf:type rdfs:label "
                  "skos:prefLabel skos:altLabel rdfs:subClassOf rdfs:domain rdfs:range "
                  "owl:inverseOf } ?s ?p ?o FILTER (!isLiteral(?o) || LANG(?o) = '' || "
                  "LANGMATCHES(LANG(?o), 'en')) }",
                  things, terms);
    if (*things)
        buffer_format(
            &query,
            " UNION { VALUES ?o { %s} VALUES ?p { rdfs:subClassOf rdfs:subPropertyOf "
            "owl:inverseOf } ?s ?p ?o } UNION { VALUES ?top { %s} VALUES ?p { "
            "rdfs:subClassOf rdfs:subPropertyOf } ?o ?p ?top . ?s ?p ?o } UNION { "
            "VALUES ?top { %s} ?next rdfs:subClassOf ?top . ?o rdfs:subClassOf ?next . ?s "
            "rdfs:subClassOf ?o BIND (rdfs:subClassOf AS ?p) }",
            things, things, things);
    buffer_add_string(&query, " } LIMIT 2000");
    return !*terms || ask(inquiry, buffer_text(&query), take_triple);
}

static bool take_quad(void *collector, const Quad *quad) {
    collector_add(collector, quad->subject, quad->predicate->text, quad->object);
    return true;
}

// A pipe can be read only once, so it gives no words. The load itself reports a bad file.
static void read_files(WordInquiry *inquiry, const char *source) {
    FilePaths paths = {0};
    struct stat status;
    rdf_list_files(&inquiry->context.arena, source, &paths, &(Failure){0});
    for (size_t i = 0; i < paths.count; i++) {
        Destination destination = {take_quad, .state = &inquiry->collector,
                                   .omissions = &(Omissions){0}};
        inquiry->collector.file_number++;
        if (stat(paths.items[i], &status) == 0 && S_ISREG(status.st_mode))
            rdf_read_file(paths.items[i], &destination, &(Failure){0});
    }
}

// The first query that fails ends the asking, and nothing comes of it.
static Text inquire(WordInquiry *inquiry, const SquallCompiler *compiler) {
    Candidates candidates =
        candidates_of(&inquiry->context.arena, compiler->work.sources.items[0]->text);
    const Prefix *home = prologue_find(&compiler->program.prologue, TEXT(""));
    if (home)
        note_iri(inquiry, &inquiry->spaces, &IRI_TERM(home->iri));
    const Prologue *declared = &compiler->settings.prologue;
    for (size_t i = 0; i < declared->prefixes.count && i < MOST_DECLARED; i++)
        note_namespace(inquiry, declared->prefixes.items[i].iri);
    for (size_t i = 0; i < inquiry->files.count; i++)
        read_files(inquiry, inquiry->files.items[i].path);
    bool is_answered = runtime_start(&inquiry->runtime, &inquiry->options) &&
                       ask_for_shapes(inquiry, "{ SELECT ?s ?p ?o { ?s ?p ?o } LIMIT 5000 }") &&
                       ask_for_labelled(inquiry, &candidates.labels) &&
                       ask_for_guesses(inquiry, &candidates.identifiers) &&
                       ask_around_things(inquiry) && ask_for_descriptions(inquiry);
    return is_answered ? collector_finish(&inquiry->collector, &inquiry->context.arena) : (Text){0};
}

static Text try_to_inquire(WordInquiry *inquiry, const SquallCompiler *compiler) {
    if (setjmp(inquiry->context.escape))
        return (Text){0};
    return inquire(inquiry, compiler);
}

static void start_inquiry(WordInquiry *inquiry, const RuntimeOptions *options) {
    context_init(&inquiry->context, DEFAULT_LIMITS);
    inquiry->program = (Program){.context = &inquiry->context, &inquiry->translator->settings};
    inquiry->runtime = (Runtime){.program = &inquiry->program, .failure = &inquiry->failure};
    inquiry->collector = (Collector){.arena.escape = &inquiry->context.escape, .is_partial = true};
    inquiry->options = *options;
    inquiry->options.http.retries = 0;
    if (options->http.timeout <= 0 || options->http.timeout > MOST_SECONDS)
        inquiry->options.http.timeout = MOST_SECONDS;
}

static SquallStatus add_index(SquallCompiler *compiler, const void *index) {
    Context *context = &compiler->setup;
    index_add(context, compiler_vocabulary(compiler, context), "of the endpoint",
              text_copy(&context->arena, *(const Text *)index));
    return SQUALL_OK;
}

// Returns whether the vocabulary now has the endpoint's words.
static bool learn_words(const RunData *data) {
    SquallCompiler *compiler = data->compiler;
    WordInquiry *inquiry = calloc(1, sizeof *inquiry);
    if (!inquiry || !(inquiry->translator = squall_new())) {
        free(inquiry);
        return false;
    }
    start_inquiry(inquiry, data->options);
    inquiry->files = data->files;
    Text index = try_to_inquire(inquiry, compiler);
    bool has_learnt = index.length && compiler_attempt(compiler, &compiler->setup, add_index,
                                                       &index, SQUALL_FAILED) == SQUALL_OK;
    runtime_stop(&inquiry->runtime);
    squall_free(inquiry->translator);
    arena_free(&inquiry->collector.arena);
    context_free(&inquiry->context);
    free(inquiry);
    return has_learnt;
}

// Whether an IRI in the term was written as a word, with no prefix or brackets.
static bool has_bare_word(const Context *context, const Term *term) {
    if (is_rdf(term, RDF_IRI) && !iri_is_built_in(term->rdf->text)) {
        Text written = source_text(context, term->span);
        return !text_has(written, ':') && !text_has(written, '<');
    }
    FOR_ARGUMENTS (argument, term)
        if (has_bare_word(context, argument))
            return true;
    return false;
}

// After a first translation. An update is never reinterpreted, and Wikidata has its own labels.
static bool needs_words(const SquallCompiler *compiler, SquallStatus status) {
    const Program *program = &compiler->program;
    if (status > SQUALL_REFUSED || !program->context || compiler->is_exact || compiler->traverse ||
        compiler->settings.wikidata || compiler_language(compiler) != &squall_language ||
        program->is_update)
        return false;
    if (status == SQUALL_REFUSED)
        return true;
    return !compiler->settings.vocabulary && has_bare_word(program->context, program->term);
}

SquallStatus translate_for_endpoint(const RunData *data, Input input) {
    SquallCompiler *compiler = data->compiler;
    SquallStatus status = compiler_translate(compiler, input);
    if (!data->options->endpoint || !needs_words(compiler, status))
        return status;
    if (!learn_words(data))
        compiler->caveat = "the endpoint did not answer a query for its words, so each word is "
                           "taken for an IRI; --vocabulary or --exact spares that query";
    return compiler_translate(compiler, input);
}

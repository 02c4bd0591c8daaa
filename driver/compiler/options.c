// The translating options: one table serves the library and the command line.
#include <errno.h>
#include <stdlib.h>

#include "driver/compiler/compiler.h"
#include "driver/compiler/presets.h"
#include "frontends/owl/owl.h"
#include "frontends/squall/reading/wikidata.h"
#include "frontends/squall/squall.h"
#include "ir/reasoner/knowledge.h"
#include "ir/vocabulary/schema.h"
#include "support/filesystem.h"
#include "support/spelling.h"

static SquallStatus wrong_value(SquallCompiler *compiler, const char *option, const char *wanted,
                                const char *value) {
    report_error(&compiler->setup, compiler->option_place, "--%s takes %s, not '%s'", option,
                 wanted, value);
    return SQUALL_WRONG_USAGE;
}

static SquallStatus set_language(SquallCompiler *compiler, const char *value) {
    const Language *language = language_named(value);
    if (language) {
        compiler->language = language;
        return SQUALL_OK;
    }
    Buffer names = {.arena = &compiler->setup.arena};
    language_list(&names);
    return wrong_value(compiler, "lang", buffer_text(&names).bytes, value);
}

int option_choice(const char *value, const char *words) {
    Text rest = text_of(words);
    for (int index = 0; rest.length; index++)
        if (text_equal(text_split(&rest, '|'), text_of(value)))
            return index;
    return -1;
}

#define EMITS "sparql|plan|ir|types|json|c|english"
#define CRITERIA "none|match|all"
#define MODELS "rdf|graph|wikidata"

static SquallStatus set_emit(SquallCompiler *compiler, const char *value) {
    int choice = option_choice(value, EMITS);
    if (choice < 0)
        return wrong_value(compiler, "emit", EMITS, value);
    compiler->emit = (Emit)(EMIT_SPARQL + choice);
    compiler->settings.wants_english |= compiler->emit == EMIT_ENGLISH;
    return SQUALL_OK;
}

static SquallStatus set_statements(SquallCompiler *compiler, const char *value) {
    int choice = option_choice(value, MODELS);
    if (choice < 0)
        return wrong_value(compiler, "statements", MODELS, value);
    compiler->settings.statements = (StatementModel)choice;
    if (choice == STATEMENTS_WIKIDATA)
        preset_wikidata(&compiler->setup.arena, &compiler->settings.prologue);
    return SQUALL_OK;
}

static SquallStatus set_traverse(SquallCompiler *compiler, const char *value) {
    int choice = option_choice(value, CRITERIA);
    if (choice < 0)
        return wrong_value(compiler, "traverse", CRITERIA, value);
    compiler->traverse = (Criterion)(REACH_NONE + choice);
    return SQUALL_OK;
}

static SquallStatus set_after(SquallCompiler *compiler, const char *value) {
    compiler->after = value;
    return SQUALL_OK;
}

static SquallStatus set_encoding(SquallCompiler *compiler, const char *value) {
    if (!source_knows_encoding(value))
        return wrong_value(compiler, "encoding", "a name that 'iconv -l' lists", value);
    compiler->encoding = value;
    return SQUALL_OK;
}

// Takes the IRI with or without its angle brackets. Empty if it is no IRI.
static Text iri_of(SquallCompiler *compiler, Text value) {
    if (text_starts_with(value, TEXT("<")) && text_ends_with(value, TEXT(">")))
        value = text_slice(value, 1, value.length - 1);
    bool is_iri = iri_is_well_formed(value) && iri_is_absolute(value) && source_is_utf8(value);
    return is_iri ? text_copy(&compiler->setup.arena, value) : TEXT("");
}

static SquallStatus set_prefix(SquallCompiler *compiler, const char *value) {
    Text rest = text_of(value);
    Text name = text_split(&rest, '=');
    name.length -= text_ends_with(name, TEXT(":"));
    Text iri = iri_of(compiler, rest);
    if (!iri.length || !source_is_utf8(name) || !squall_is_prefix(&compiler->setup, name))
        return wrong_value(compiler, "prefix", "NAME=IRI with an absolute IRI", value);
    prologue_declare(&compiler->setup.arena, &compiler->settings.prologue, name, iri);
    return SQUALL_OK;
}

static SquallStatus set_base(SquallCompiler *compiler, const char *value) {
    Text iri = iri_of(compiler, text_of(value));
    if (!iri.length)
        return wrong_value(compiler, "base", "an absolute IRI", value);
    compiler->settings.prologue.base = iri;
    return SQUALL_OK;
}

static SquallStatus set_c_name(SquallCompiler *compiler, const char *value) {
    if (!*value ||
        !text_equal(c_identifier(&compiler->setup.arena, text_of(value)), text_of(value)))
        return wrong_value(compiler, "name", "a C identifier that starts with a letter", value);
    compiler->c_name = value;
    return SQUALL_OK;
}

// NULL unless the text is a variable's name, with or without its sign.
static Parameter *parameter_named(SquallCompiler *compiler, Text name) {
    if (text_starts_with(name, TEXT("?")) || text_starts_with(name, TEXT("$")))
        name = text_slice(name, 1, name.length);
    if (!name.length || !source_is_utf8(name))
        return NULL;
    Parameters *parameters = &compiler->parameters;
    size_t index = 0;
    while (index < parameters->count && !text_equal(parameters->items[index].name, name))
        index++;
    if (index == parameters->count)
        PUSH(&compiler->setup.arena, *parameters, (Parameter){.name = name});
    return &parameters->items[index];
}

static SquallStatus set_parameter(SquallCompiler *compiler, const char *value) {
    Text type = text_of(value);
    Text name = text_split(&type, ':');
    Text datatype = parameter_datatype(&compiler->setup.arena, type);
    Parameter *parameter =
        datatype.length || !strchr(value, ':') ? parameter_named(compiler, name) : NULL;
    if (!parameter)
        return wrong_value(compiler, "param",
                           "NAME or NAME:TYPE, where TYPE is iri or one of XSD's "
                           "such as string, integer or date",
                           value);
    parameter->datatype = datatype;
    return SQUALL_OK;
}

static SquallStatus set_binding(SquallCompiler *compiler, const char *value) {
    Text term = text_of(value);
    Text name = text_split(&term, '=');
    Parameter *parameter = term.length ? parameter_named(compiler, name) : NULL;
    if (!parameter)
        return wrong_value(compiler, "bind", "NAME=TERM", value);
    parameter->value = term;
    return SQUALL_OK;
}

// The file of the option that is being set. Generated C holds its content, and so needs no file.
static const Source *option_source(SquallCompiler *compiler, const char *path) {
    GivenOption *given = &compiler->given.items[compiler->given.count - 1];
    const Source *source =
        given->content.bytes
            ? source_add(&compiler->setup, (Input){.name = path, .bytes = given->content})
            : file_add_source(&compiler->setup, path);
    given->content = source->text;
    return source;
}

static SquallStatus file_status(const SquallCompiler *compiler) {
    return compiler->setup.error_count ? SQUALL_FAILED : SQUALL_OK;
}

static SquallStatus read_prologue(SquallCompiler *compiler, const char *path) {
    Context *context = &compiler->setup;
    squall_parse_prologue(context, option_source(compiler, path), &compiler->settings.prologue);
    return file_status(compiler);
}

static void add_to_schema(void *state, const Triple *triple) {
    SquallCompiler *compiler = state;
    schema_add(&compiler->setup.arena, compiler->settings.schema, &triple->subject,
               triple->property, &triple->object);
}

static KnowledgeFile *latest_knowledge(const SquallCompiler *compiler) {
    const KnowledgeBase *base = compiler->settings.knowledge_base;
    return base->files.items[base->files.count - 1];
}

static void add_to_knowledge(void *state, const Triple *triple) {
    SquallCompiler *compiler = state;
    knowledge_add_triple(&compiler->setup.arena, latest_knowledge(compiler), triple);
}

bool option_reads_rdf(const char *name, const char *path) {
    return option_choice(name, "schema|vocabulary") >= 0 ||
           (strcmp(name, "kb") == 0 && !is_in_notation(path));
}

TripleSink *option_start_file(SquallCompiler *compiler, const char *name, const char *path) {
    if (strcmp(name, "vocabulary") == 0)
        return vocabulary_files_start(compiler);
    if (strcmp(name, "kb") == 0) {
        knowledge_add_file(&compiler->setup.arena, &compiler->settings.knowledge_base, path);
        return add_to_knowledge;
    }
    if (!compiler->settings.schema)
        compiler->settings.schema = NEW(&compiler->setup.arena, Schema);
    return add_to_schema;
}

// Generated C has no file to take a base IRI from, so its copy of the content declares it.
static Prologue read_triples(SquallCompiler *compiler, const Source *source, const char *noun,
                             TripleSink *sink) {
    if (owl_syntax_of(source->text) != OWL_IN_RDF)
        return owl_read(&compiler->setup, source, sink, compiler);
    Prologue prologue = triples_read(&compiler->setup, source, noun, sink, compiler);
    Arena *arena = &compiler->setup.arena;
    if (prologue.base.length)
        compiler->given.items[compiler->given.count - 1].content =
            text_join(arena, text_format(arena, "@base <%.*s> . ", TEXT_ARGUMENTS(prologue.base)),
                      source->text);
    return prologue;
}

static SquallStatus read_vocabulary(SquallCompiler *compiler, const char *path) {
    Text *content = &compiler->given.items[compiler->given.count - 1].content;
    if (vocabulary_files_add_index(compiler, path, content))
        return SQUALL_OK;
    const Source *source = option_source(compiler, path);
    Prologue own = read_triples(compiler, source, "vocabulary", vocabulary_files_start(compiler));
    for (size_t i = 0; i < own.prefixes.count; i++)
        vocabulary_files_add_prefix(compiler, own.prefixes.items[i].name,
                                    own.prefixes.items[i].iri);
    return file_status(compiler);
}

static SquallStatus read_schema(SquallCompiler *compiler, const char *path) {
    const Source *source = option_source(compiler, path);
    read_triples(compiler, source, "schema", option_start_file(compiler, "schema", path));
    return file_status(compiler);
}

// The paper's notation is parsed with each program, whose prefixes are all known by then.
static SquallStatus read_knowledge(SquallCompiler *compiler, const char *path) {
    const Source *source = option_source(compiler, path);
    TripleSink *sink = option_start_file(compiler, "kb", path);
    latest_knowledge(compiler)->input.bytes = source->text;
    if (is_in_notation(path))
        return SQUALL_OK;
    read_triples(compiler, source, "knowledge base", sink);
    if (compiler->setup.error_count)
        report_help(&compiler->setup, "a file in the notation of λDL has a name that ends in .dl");
    return file_status(compiler);
}

static SquallStatus read_lexicon(SquallCompiler *compiler, const char *path) {
    Context *context = &compiler->setup;
    wikidata_read_lexicon(context, option_source(compiler, path), &compiler->settings);
    return file_status(compiler);
}

// The definitions are read with each program, whose vocabulary is known by then.
static SquallStatus read_words(SquallCompiler *compiler, const char *path) {
    Input input = {.name = path, .bytes = option_source(compiler, path)->text};
    PUSH(&compiler->setup.arena, compiler->settings.word_files, input);
    return file_status(compiler);
}

static SquallStatus set_dbpedia(SquallCompiler *compiler, const char *value) {
    (void)value;
    preset_dbpedia(&compiler->setup.arena, &compiler->settings.prologue);
    return SQUALL_OK;
}

static SquallStatus set_wikidata(SquallCompiler *compiler, const char *value) {
    (void)value;
    compiler->settings.wikidata = true;
    return set_statements(compiler, "wikidata");
}

#define SWITCH(function, field)                                                                    \
    static SquallStatus function(SquallCompiler *compiler, const char *value) {                    \
        (void)value;                                                                               \
        compiler->field = true;                                                                    \
        return SQUALL_OK;                                                                          \
    }

SWITCH(set_no_update, settings.no_update)
SWITCH(set_no_inlining, settings.no_inlining)
SWITCH(set_strict, is_strict)
SWITCH(set_exact, is_exact)
SWITCH(set_one_line, one_line)
SWITCH(set_colour, colour)
SWITCH(set_check_passes, checks_passes)

bool option_size(const char *value, size_t most, size_t *size) {
    static const char units[] = "KMG";
    char *end = NULL;
    errno = 0;
    unsigned long long number = strtoull(value, &end, 10);
    const char *unit = *end ? strchr(units, *end) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    *size = (size_t)number << shift;
    return ascii_is_digit(*value) && !errno && !end[unit != NULL] && number <= most >> shift;
}

static SquallStatus set_limit(SquallCompiler *compiler, const char *option, const char *value,
                              size_t most, size_t *limit) {
    size_t size = 0;
    if (!option_size(value, most, &size) || !size)
        return wrong_value(compiler, option,
                           text_format(&compiler->setup.arena, "1 to %zu", most).bytes, value);
    *limit = size;
    compiler->setup.limits = compiler->work.limits;
    compiler->setup.fuel = compiler->work.limits.work;
    return SQUALL_OK;
}

static SquallStatus set_max_source(SquallCompiler *compiler, const char *value) {
    return set_limit(compiler, "max-source", value, 1 << 30, &compiler->work.limits.source_size);
}

static SquallStatus set_max_output(SquallCompiler *compiler, const char *value) {
    return set_limit(compiler, "max-output", value, SIZE_MAX / 4,
                     &compiler->work.limits.output_size);
}

// The passes recurse, and this much fits in a stack of 8 MiB.
static SquallStatus set_max_nesting(SquallCompiler *compiler, const char *value) {
    return set_limit(compiler, "max-nesting", value, 1024, &compiler->work.limits.nesting);
}

static SquallStatus set_max_work(SquallCompiler *compiler, const char *value) {
    return set_limit(compiler, "max-work", value, SIZE_MAX / 4, &compiler->work.limits.work);
}

static SquallStatus set_max_model(SquallCompiler *compiler, const char *value) {
    return set_limit(compiler, "max-model", value, SIZE_MAX / 4, &compiler->work.limits.model_size);
}

const CompilerOption compiler_options[] = {
    {"lang", 'x', "LANGUAGE", "the source's language; otherwise by its extension", set_language},
    {"emit", 0, EMITS, "what to print", set_emit},
    {"after", 0, "PASS", "the stage that --emit ir prints", set_after},
    {"name", 0, "NAME", "what the names in --emit c start with", set_c_name},
    {"param", 0, "NAME[:TYPE]", "make a variable a parameter", set_parameter},
    {"bind", 0, "NAME=TERM", "give a variable a value", set_binding},
    {"prefix", 'p', "NAME=IRI", "declare a prefix; =IRI sets the default namespace", set_prefix},
    {"base", 0, "IRI", "resolve relative IRIs against this", set_base},
    {"prologue", 0, "FILE", "read PREFIX and BASE lines", read_prologue},
    {"dbpedia", 0, NULL, "declare DBpedia's prefixes", set_dbpedia},
    {"wikidata", 0, NULL, "read labels, identifiers and qualifiers of Wikidata", set_wikidata},
    {"lexicon", 0, "FILE", "resolve Wikidata labels with this table", read_lexicon},
    {"statements", 0, MODELS, "how statements with prepositions are stored", set_statements},
    {"vocabulary", 0, "FILE", "read the words of this RDF file or index", read_vocabulary},
    {"exact", 0, NULL, "take each word for an IRI, whatever the data has", set_exact},
    {"strict", 0, NULL, "treat warnings as errors", set_strict},
    {"words", 0, "FILE", "your own words for SQUALL, defined in SQUALL", read_words},
    {"schema", 0, "FILE", "check names and ranges against RDFS or OWL", read_schema},
    {"kb", 0, "FILE", "λDL's knowledge base: OWL, or its own notation (.dl)", read_knowledge},
    {"traverse", 0, CRITERIA, "query the Web, following these links", set_traverse},
    {"no-update", 0, NULL, "refuse a program that would write", set_no_update},
    {"encoding", 0, "NAME", "the encoding of a source that is not Unicode", set_encoding},
    {"max-source", 0, "BYTES", "the largest source (64M)", set_max_source},
    {"max-output", 0, "BYTES", "the largest generated text (64M)", set_max_output},
    {"max-nesting", 0, "N", "the deepest nesting (256)", set_max_nesting},
    {"max-work", 0, "STEPS", "the most work on ambiguity and coordination", set_max_work},
    {"max-model", 0, "N", "the most objects and facts in λDL's reasoner (16M)", set_max_model},
    {"one-line", 0, NULL, "print the output on one line", set_one_line},
    {"colour", 0, NULL, NULL, set_colour},
    {"check-passes", 0, NULL, NULL, set_check_passes},
    {"no-inlining", 0, NULL, NULL, set_no_inlining},
    {NULL, 0, NULL, NULL, NULL},
};

const CompilerOption *compiler_option_named(const char *name) {
    for (const CompilerOption *option = compiler_options; option->name; option++)
        if (strcmp(option->name, name) == 0)
            return option;
    return NULL;
}

bool option_names_file(const CompilerOption *option) {
    return option->value && strcmp(option->value, "FILE") == 0;
}

static SquallStatus refuse_option(SquallCompiler *compiler, const CompilerOption *option,
                                  const char *name) {
    report_error(&compiler->setup, compiler->option_place, "--%s %s", name,
                 !option         ? "is not an option"
                 : option->value ? "needs a value"
                                 : "takes no value");
    Suggestion suggestion = {.word = text_of(name)};
    for (const CompilerOption *other = compiler_options; other->name && !option; other++)
        suggestion_offer(&suggestion, text_of(other->name));
    if (suggestion.best.length)
        report_help(&compiler->setup, "did you mean '%s'?", suggestion.best.bytes);
    return SQUALL_WRONG_USAGE;
}

static SquallStatus note_option(SquallCompiler *compiler, const void *argument) {
    GivenOption given = *(const GivenOption *)argument;
    Arena *arena = &compiler->setup.arena;
    given.value = given.value ? text_copy(arena, text_of(given.value)).bytes : NULL;
    PUSH(arena, compiler->given, given);
    return SQUALL_OK;
}

SquallStatus compiler_note_option(SquallCompiler *compiler, const char *name, const char *value) {
    GivenOption given = {.name = name, .value = value};
    return compiler_attempt(compiler, &compiler->setup, note_option, &given, SQUALL_FAILED);
}

// Each option's function may keep the value that it gets.
SquallStatus compiler_set_option(SquallCompiler *compiler, GivenOption given) {
    const CompilerOption *option = compiler_option_named(given.name);
    if (!option || !option->value != !given.value)
        return refuse_option(compiler, option, given.name);
    given.name = option->name;
    note_option(compiler, &given);
    return option->set(compiler, compiler->given.items[compiler->given.count - 1].value);
}

static SquallStatus set_option(SquallCompiler *compiler, const void *given) {
    return compiler_set_option(compiler, *(const GivenOption *)given);
}

SquallStatus squall_set_option(SquallCompiler *compiler, const char *name, const char *value) {
    GivenOption given = {.name = name, .value = value};
    size_t count = compiler->given.count;
    SquallStatus status =
        compiler_attempt(compiler, &compiler->setup, set_option, &given, SQUALL_FAILED);
    compiler->given.count = status == SQUALL_OK ? compiler->given.count : count;
    return status;
}

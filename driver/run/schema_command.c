// Infers the range of each property from data, as in section 6 of the crawl script's paper: the
// least type above its objects. Where there is none, a declared range wins, or else most triples.
#include "driver/run/schema_command.h"

#include <stdlib.h>

#include "driver/cli/files.h"
#include "driver/run/summary.h"
#include "ir/vocabulary/ranges.h"
#include "runtime/rdf/read.h"
#include "runtime/results/terms.h"

enum { OPTION_OUTPUT, OPTION_HELP };

static const CommandOption options[] = {
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "write the schema there"},
    [OPTION_HELP] = {"help", 'h', NULL, "print this"},
    {0},
};

static const char usage[] =
    "Usage: squallc schema [-o FILE] [-p P=IRI]... [--schema FILE] DATA...\n"
    "\n"
    "Prints the range of each property of the RDF files, and their classes, as Turtle that "
    "--schema\n"
    "reads, and warns of conflicts. The ranges that the files or --schema declare are kept. '-' "
    "is\n"
    "standard input.\n";

// The objects of one type that a property has.
typedef struct {
    Kinds type;
    Text iri; // of the type, or of the literals' own datatype if it is none of ours
    size_t count;
} ObjectTally;

typedef struct {
    Text iri;
    VECTOR(ObjectTally) uses;
} PropertyUses;

typedef struct {
    SquallCompiler *compiler;
    const char **paths; // up to NULL
    const char *output_path;
    bool wants_help;
    Output output;

    Arena *arena;
    Table properties; // from an IRI to its PropertyUses
    Ranges declared;
    Schema named; // has the classes
    Spelling spelling;
} RangeSurvey;

static PropertyUses *property_named(RangeSurvey *survey, Text iri) {
    PropertyUses *property = table_get(&survey->properties, iri);
    if (!property) {
        property = NEW(survey->arena, PropertyUses);
        property->iri = text_copy(survey->arena, iri);
        table_set(survey->arena, &survey->properties, property->iri, property);
    }
    return property;
}

// A literal that its datatype does not allow has no type.
static Text type_iri_of(const RdfTerm *object, Kinds type) {
    return type != KIND_OTHER                ? type_iri(type)
           : rdf_kinds(object) == KIND_OTHER ? object->datatype
                                             : TEXT("");
}

static void count_object(RangeSurvey *survey, PropertyUses *property, const RdfTerm *object) {
    Arena *scratch = &survey->compiler->work.scratch;
    Kinds type = type_of_rdf(scratch, object);
    arena_reset(scratch);
    Text iri = type_iri_of(object, type);
    for (size_t i = 0; i < property->uses.count; i++) {
        if (property->uses.items[i].type == type && text_equal(property->uses.items[i].iri, iri)) {
            property->uses.items[i].count++;
            return;
        }
    }
    PUSH(survey->arena, property->uses, ((ObjectTally){type, text_copy(survey->arena, iri), 1}));
}

static const char *spell_iri(RangeSurvey *survey, Text iri) {
    Buffer out = {.arena = survey->arena};
    spell_term(&survey->spelling, &IRI_TERM(iri), &out);
    return buffer_text(&out).bytes;
}

static bool add_triple(void *state, const Quad *quad) {
    RangeSurvey *survey = state;
    count_object(survey, property_named(survey, quad->predicate->text), quad->object);
    schema_add(survey->arena, &survey->named, quad->subject, quad->predicate->text, quad->object);
    Kinds range = range_declared(quad->subject, quad->predicate, quad->object);
    if (!range)
        return true;
    Text iri = property_named(survey, quad->subject->text)->iri;
    if (!range_grow(&survey->declared, iri, range))
        (void)fprintf(stderr, "squallc: warning: %s has the range %s already, so not %s\n",
                      spell_iri(survey, iri), type_name(range_of(&survey->declared, iri)),
                      type_name(range));
    return true;
}

static void offer_prefix(void *state, Text name, Text iri) {
    SquallCompiler *compiler = ((RangeSurvey *)state)->compiler;
    vocabulary_add_prefix(&compiler->work, compiler_vocabulary(compiler, &compiler->work), name,
                          iri);
}

static size_t count_within(const PropertyUses *property, Kinds range) {
    size_t count = 0;
    for (size_t i = 0; i < property->uses.count; i++)
        if (kinds_within(property->uses.items[i].type, range))
            count += property->uses.items[i].count;
    return count;
}

// Of the types that hold the most objects, the least. A declared range may only grow.
static Kinds best_range(const PropertyUses *property, Kinds declared) {
    Kinds best = declared;
    for (size_t i = 0; i < property->uses.count; i++) {
        ObjectTally use = property->uses.items[i];
        size_t count = count_within(property, use.type);
        size_t most = count_within(property, best);
        bool is_better = count > most || (count == most && !declared && use.type < best);
        if (use.iri.length && kinds_within(declared, use.type) && is_better)
            best = use.type;
    }
    return best;
}

// Of the other datatypes, the commonest stands for all.
static Text iri_of_range(const PropertyUses *property, Kinds range) {
    ObjectTally best = {.iri = type_iri(range)};
    for (size_t i = 0; range == KIND_OTHER && i < property->uses.count; i++) {
        ObjectTally use = property->uses.items[i];
        if (use.type == KIND_OTHER && text_starts_with(use.iri, TEXT(XSD)) &&
            type_named(use.iri) == KIND_OTHER && use.count > best.count)
            best = use;
    }
    return best.iri.length || range & KIND_IRI ? best.iri : TEXT(RDFS "Literal");
}

static int by_count(const void *left, const void *right) {
    const ObjectTally *first = left;
    const ObjectTally *second = right;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return strcmp(first->iri.bytes, second->iri.bytes);
}

static Text describe_conflict(RangeSurvey *survey, const PropertyUses *property, Kinds range) {
    size_t excluded = count_within(property, TYPE_ANY) - count_within(property, range);
    if (!excluded)
        return TEXT("");
    Buffer out = {.arena = survey->arena};
    qsort(property->uses.items, property->uses.count, sizeof(ObjectTally), by_count);
    for (size_t i = 0; i < property->uses.count; i++) {
        ObjectTally use = property->uses.items[i];
        buffer_format(&out, "%s%zu %s", i ? ", " : "", use.count,
                      !use.iri.length          ? "malformed"
                      : use.type == KIND_OTHER ? spell_iri(survey, use.iri)
                                               : type_name(use.type));
    }
    buffer_format(&out, "; the range %s excludes %zu", type_name(range), excluded);
    return buffer_text(&out);
}

static void write_property(RangeSurvey *survey, const PropertyUses *property, Buffer *out) {
    Kinds range = best_range(property, range_of(&survey->declared, property->iri));
    Text iri = iri_of_range(property, range);
    if (!iri.length || !iri_is_well_formed(property->iri))
        return;
    const char *name = spell_iri(survey, property->iri);
    if (range == KIND_IRI)
        buffer_format(out, "%s a %s .", name, spell_iri(survey, TEXT(OWL "ObjectProperty")));
    else
        buffer_format(out, "%s %s %s .", name, spell_iri(survey, TEXT(RDFS "range")),
                      spell_iri(survey, iri));
    Text conflict = describe_conflict(survey, property, type_named(iri));
    buffer_format(out, "%s%s\n", conflict.length ? " # " : "", conflict.bytes);
    if (conflict.length)
        (void)fprintf(stderr, "squallc: warning: the objects of %s conflict: %s\n", name,
                      conflict.bytes);
}

static int by_iri(const void *left, const void *right) {
    return strcmp(((const TableEntry *)left)->key.bytes, ((const TableEntry *)right)->key.bytes);
}

// The table is of no use as one afterwards.
static TableEntry *sorted_entries(Table *table) {
    if (table->entries.count)
        qsort(table->entries.items, table->entries.count, sizeof(TableEntry), by_iri);
    return table->entries.items;
}

static void write_classes(RangeSurvey *survey, Buffer *out) {
    const TableEntry *entries = sorted_entries(&survey->named.entries);
    for (size_t i = 0; i < survey->named.entries.entries.count; i++)
        if (((const SchemaEntry *)entries[i].value)->is_class && iri_is_well_formed(entries[i].key))
            buffer_format(out, "%s a %s .\n", spell_iri(survey, entries[i].key),
                          spell_iri(survey, TEXT(RDFS "Class")));
}

static void write_schema(RangeSurvey *survey, const Prologue *prologue) {
    survey->spelling.prologue = prologue;
    survey->spelling.prefix_used = NEW_ARRAY(survey->arena, bool, prologue->prefixes.count);
    const TableEntry *entries = sorted_entries(&survey->properties);
    Buffer body = {.arena = survey->arena};
    for (size_t i = 0; i < survey->properties.entries.count; i++)
        write_property(survey, entries[i].value, &body);
    write_classes(survey, &body);
    for (size_t i = 0; i < prologue->prefixes.count; i++)
        if (survey->spelling.prefix_used[i])
            (void)fprintf(survey->output.file, "@prefix %.*s: <%.*s> .\n",
                          TEXT_ARGUMENTS(prologue->prefixes.items[i].name),
                          TEXT_ARGUMENTS(prologue->prefixes.items[i].iri));
    if (body.length)
        (void)fprintf(survey->output.file, "\n%s", buffer_text(&body).bytes);
}

static SquallStatus survey_files(SquallCompiler *compiler, const void *argument) {
    RangeSurvey *survey = *(RangeSurvey *const *)argument;
    compiler->program = program_new(&compiler->work, &compiler->settings, false);
    survey->arena = &compiler->work.arena;
    survey->spelling = (Spelling){.arena = survey->arena, .is_for_eyes = true};
    offer_prefix(survey, TEXT("rdf"), TEXT(RDF));
    offer_prefix(survey, TEXT("rdfs"), TEXT(RDFS));
    offer_prefix(survey, TEXT("owl"), TEXT(OWL));
    offer_prefix(survey, TEXT("xsd"), TEXT(XSD));
    survey->declared = (Ranges){.arena = survey->arena, .schema = compiler->settings.schema};
    Destination destination = {add_triple, offer_prefix, .state = survey};
    Failure failure = {0};
    for (const char **path = survey->paths; *path; path++)
        if (!read_local_rdf(survey->arena, *path, destination, &failure))
            return print_failure(survey->arena, &failure);
    vocabulary_files_offer_prefixes(compiler);
    write_schema(survey, &compiler->program.prologue);
    return SQUALL_OK;
}

static SquallStatus read_command_line(RangeSurvey *survey, Arguments arguments) {
    size_t count = 0;
    for (int option = 0; (option = arguments_next(&arguments)) != ARGUMENT_END;) {
        if (option == ARGUMENT_OPERAND)
            survey->paths[count++] = arguments.value;
        else if (option == OPTION_OUTPUT)
            survey->output_path = arguments.value;
        survey->wants_help |= option == OPTION_HELP;
    }
    if (arguments.status == SQUALL_OK && !count && !survey->wants_help)
        return complain_of_usage("'squallc schema' needs RDF files, or '-' for standard input");
    return arguments.status;
}

static SquallStatus run(RangeSurvey *survey, char **words, const SchemaReader *schema_reader) {
    SquallCompiler *compiler = survey->compiler;
    SquallStatus status = read_command_line(
        survey, (Arguments){words, options, compiler, .schema_reader = schema_reader});
    if (status == SQUALL_OK && survey->wants_help)
        return fputs(usage, stdout) < 0 ? SQUALL_FAILED : SQUALL_OK;
    if (status == SQUALL_OK)
        status = output_open(&survey->output, survey->output_path);
    if (status != SQUALL_OK)
        return status;
    status = compiler_attempt(compiler, &compiler->work, survey_files, &survey, SQUALL_FAILED);
    print_diagnostics(compiler, status);
    return output_close(&survey->output, status == SQUALL_OK) == SQUALL_OK ? status : SQUALL_FAILED;
}

SquallStatus schema_command(char **words, const SchemaReader *schema_reader) {
    size_t count = 0;
    while (words[count])
        count++;
    RangeSurvey survey = {squall_new(), calloc(count + 1, sizeof(char *)), .output_path = "-"};
    SquallStatus status = survey.compiler && survey.paths ? run(&survey, words, schema_reader)
                                                          : complain_of_failure("out of memory");
    free(survey.paths);
    squall_free(survey.compiler);
    return status;
}

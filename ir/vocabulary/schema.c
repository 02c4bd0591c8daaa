// Collects a vocabulary's names and ranges, and checks a program's names against them.
#include "ir/vocabulary/schema.h"

#include "ir/vocabulary/origins.h"
#include "support/source.h"
#include "support/spelling.h"

// A search for a name reads the whole schema.
enum { MOST_SEARCHES = 50, MOST_NAME_SEARCHES = 8 };

static Text namespace_of(Text iri) {
    return text_slice(iri, 0, iri.length - iri_local_name(iri).length);
}

static SchemaEntry *kept_entry(Arena *arena, Schema *schema, const RdfTerm *name) {
    SchemaEntry *entry = name->sort == RDF_IRI ? table_get(&schema->entries, name->text) : NULL;
    if (entry)
        return entry;
    entry = NEW(arena, SchemaEntry);
    if (name->sort == RDF_IRI)
        table_set(arena, &schema->entries, text_copy(arena, name->text), entry);
    return entry;
}

// Of a built-in name, such as rdfs:label, only a range is kept.
static SchemaEntry *entry_of(Arena *arena, Schema *schema, const RdfTerm *name) {
    return iri_is_built_in(name->text) ? NEW(arena, SchemaEntry) : kept_entry(arena, schema, name);
}

// A vocabulary also mentions names from other namespaces, and says nothing of the rest of those.
static SchemaEntry *define(Arena *arena, Schema *schema, const RdfTerm *name) {
    Text space = namespace_of(name->text);
    if (name->sort == RDF_IRI && !iri_is_built_in(space) && !table_get(&schema->namespaces, space))
        table_set(arena, &schema->namespaces, text_copy(arena, space), schema);
    return entry_of(arena, schema, name);
}

// A class stands for resources, but a name that this schema does not explain may be a datatype.
static Kinds range_kinds(const RdfTerm *range) {
    if (TEXT_IS(range->text, RDFS "Literal"))
        return KINDS_LITERAL;
    if (TEXT_IS(range->text, RDF "langString") || TEXT_IS(range->text, XSD "string"))
        return KINDS_TEXT;
    if (text_starts_with(range->text, TEXT(XSD)))
        return datatype_kinds(range->text);
    bool is_unknown = range->sort != RDF_IRI ||
                      (iri_is_built_in(range->text) && !TEXT_IS(range->text, OWL "Thing"));
    return is_unknown ? KINDS_ANY : KINDS_RESOURCE;
}

static void add_range(Arena *arena, SchemaEntry *property, const RdfTerm *range) {
    property->range |= range_kinds(range);
    if (range->sort == RDF_IRI)
        PUSH(arena, property->range_names, text_copy(arena, range->text));
}

static void add_type(Arena *arena, Schema *schema, const RdfTerm *subject, const RdfTerm *type) {
    if (!iri_is_built_in(type->text))
        entry_of(arena, schema, type)->is_class = true;
    else if (text_ends_with(type->text, TEXT("Class")))
        define(arena, schema, subject)->is_class = true;
    else if (text_ends_with(type->text, TEXT("Property")))
        define(arena, schema, subject)->is_property = true;
    if (TEXT_IS(type->text, OWL "ObjectProperty"))
        entry_of(arena, schema, subject)->is_object_property = true;
    if (TEXT_IS(type->text, OWL "DatatypeProperty"))
        entry_of(arena, schema, subject)->is_data_property = true;
}

void schema_add(Arena *arena, Schema *schema, const RdfTerm *subject, Text property,
                const RdfTerm *object) {
    bool is_range = TEXT_IS(property, RDFS "range");
    if (TEXT_IS(property, RDF "type")) {
        add_type(arena, schema, subject, object);
    } else if (is_range || TEXT_IS(property, RDFS "domain")) {
        define(arena, schema, subject)->is_property = true;
        if (is_range)
            add_range(arena, kept_entry(arena, schema, subject), object);
        entry_of(arena, schema, object)->is_class = true;
    } else if (TEXT_IS(property, RDFS "subClassOf") || TEXT_IS(property, OWL "equivalentClass")) {
        define(arena, schema, subject)->is_class = true;
        entry_of(arena, schema, object)->is_class = true;
    } else if (TEXT_IS(property, RDFS "subPropertyOf") ||
               TEXT_IS(property, OWL "equivalentProperty") || TEXT_IS(property, OWL "inverseOf")) {
        define(arena, schema, subject)->is_property = true;
        entry_of(arena, schema, object)->is_property = true;
    }
}

SchemaEntry schema_lookup(const Schema *schema, Text iri) {
    const SchemaEntry *found = schema ? table_get(&schema->entries, iri) : NULL;
    SchemaEntry entry = found ? *found : (SchemaEntry){0};
    if (entry.is_data_property)
        entry.range = entry.range & KINDS_LITERAL ? entry.range & KINDS_LITERAL : KINDS_LITERAL;
    else if (entry.is_object_property)
        entry.range = KINDS_RESOURCE;
    return entry;
}

SchemaEntry schema_entry(const Schema *schema, const Term *name) {
    return is_rdf(name, RDF_IRI) ? schema_lookup(schema, name->rdf->text) : (SchemaEntry){0};
}

// NULL unless the program has a vocabulary that may be expected to know the term.
static Vocabulary *vocabulary_for(const Program *program, const Term *name) {
    Vocabulary *vocabulary = program->settings->vocabulary;
    bool applies = vocabulary && is_rdf(name, RDF_IRI) && !iri_is_built_in(name->rdf->text);
    return applies && !vocabulary_is_partial(vocabulary) ? vocabulary : NULL;
}

Kinds schema_expected_kinds(const Program *program, const Term *property) {
    Kinds declared = schema_entry(program->settings->schema, property).range;
    Vocabulary *vocabulary = declared ? NULL : vocabulary_for(program, property);
    const VocabularyEntry *entry =
        vocabulary ? vocabulary_entry(program->context, vocabulary, property->rdf->text) : NULL;
    Kinds seen = entry ? entry->kinds : 0;
    return seen & KINDS_RESOURCE ? seen | KINDS_RESOURCE : seen | declared;
}

static Text nearest_name(const Schema *schema, Text iri, bool as_class) {
    Suggestion suggestion = {.word = iri_local_name(iri)};
    Text best = {0};
    for (size_t i = 0; i < schema->entries.entries.count; i++) {
        TableEntry candidate = schema->entries.entries.items[i];
        const SchemaEntry *entry = candidate.value;
        if ((as_class ? entry->is_class : entry->is_property) &&
            suggestion_offer(&suggestion, iri_local_name(candidate.key)))
            best = candidate.key;
    }
    return best;
}

// As the user would write it.
static Text spelling_of(const Program *program, Text iri) {
    return prologue_spelling(&program->context->arena, &program->prologue, iri, true);
}

// The name as it is written, without what SQUALL may put around it: "is-" or "-s".
static Span stem_of(const Context *context, const Term *name) {
    Text written = source_text(context, name->span);
    Text local = iri_local_name(name->rdf->text);
    for (size_t end = written.length; local.length && end >= local.length; end--) {
        if (!text_ends_with(text_slice(written, 0, end), local))
            continue;
        size_t start = text_starts_with(written, TEXT("is-")) ? strlen("is-") : 0;
        end += end < written.length && written.bytes[end] == '>';
        return (Span){name->span.start + (uint32_t)start, name->span.start + (uint32_t)end};
    }
    return name->span;
}

static void check_in_schema(const Program *program, const Term *name, bool as_class) {
    const Schema *schema = program->settings->schema;
    SchemaEntry entry = schema_entry(schema, name);
    if (!schema || !is_rdf(name, RDF_IRI) || (as_class ? entry.is_class : entry.is_property))
        return;
    Text iri = name->rdf->text;
    const Prefix *home = prologue_find(&program->prologue, TEXT(""));
    bool is_bare = home && text_equal(home->iri, namespace_of(iri));
    if (!is_bare && !table_get(&schema->namespaces, namespace_of(iri)))
        return;
    Context *context = program->context;
    report_warning(context, name->span, "the schema has no %s '%s'",
                   as_class ? "class" : "property", spelling_of(program, iri).bytes);
    bool may_search = context->diagnostics.count < MOST_SEARCHES;
    Text nearest = may_search ? nearest_name(schema, iri, as_class) : TEXT("");
    if (nearest.length)
        report_suggestion(context, stem_of(context, name), spelling_of(program, nearest));
    else if (entry.is_class || entry.is_property)
        report_help(context, "it has a %s of that name", as_class ? "property" : "class");
}

// SQUALL has reported its bare words already, and --schema what it lacks.
static bool is_reported(const Context *context, Span span) {
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        const Diagnostic *other = &context->diagnostics.items[i];
        if (other->severity != SEVERITY_NOTE && other->span.start < span.end &&
            span.start < other->span.end)
            return true;
    }
    return false;
}

// The same word in another namespace, or else one that is spelt nearly so.
static const VocabularyEntry *likely_meant(Context *context, Vocabulary *vocabulary, Text iri,
                                           Roles role) {
    Text words = words_of_iri(&context->arena, iri);
    WordMatches matches = vocabulary_match(context, vocabulary, words, role);
    if (!matches.count && context->diagnostics.count < MOST_NAME_SEARCHES)
        matches = vocabulary_nearest(context, vocabulary, words, role);
    return matches.count ? matches.items[0].entry : NULL;
}

static void check_in_vocabulary(const Program *program, const Term *name, Roles role) {
    Context *context = program->context;
    Vocabulary *vocabulary = vocabulary_for(program, name);
    if (!vocabulary || is_reported(context, name->span))
        return;
    const VocabularyEntry *entry = vocabulary_entry(context, vocabulary, name->rdf->text);
    if (entry && (entry->roles & role || role == ROLE_NAME))
        return;
    const VocabularyEntry *meant = likely_meant(context, vocabulary, name->rdf->text, role);
    report_warning(context, name->span, "the %s has no %s '%s'",
                   vocabulary_is_declared(vocabulary) ? "vocabulary" : "data",
                   role == ROLE_CLASS      ? "class"
                   : role == ROLE_PROPERTY ? "property"
                                           : "name",
                   spelling_of(program, name->rdf->text).bytes);
    if (meant)
        report_suggestion(
            context, stem_of(context, name),
            prologue_spelling(&context->arena, &program->prologue, meant->iri, false));
    else if (entry && entry->roles != ROLE_NAME)
        report_help(context, "it has a %s of that name", role == ROLE_CLASS ? "property" : "class");
}

void schema_check_name(const Program *program, const Term *name, bool as_class) {
    SchemaEntry entry = schema_entry(program->settings->schema, name);
    check_in_schema(program, name, as_class);
    if (!(as_class ? entry.is_class : entry.is_property))
        check_in_vocabulary(program, name, as_class ? ROLE_CLASS : ROLE_PROPERTY);
}

void schema_check_individual(const Program *program, const Term *name) {
    check_in_vocabulary(program, name, ROLE_NAME);
}

// A vocabulary's entries, which it gathers from its origins, and the hierarchy of its classes.
#include "ir/vocabulary/entries.h"

#include "support/source.h"

Vocabulary *vocabulary_new(Arena *arena) {
    return NEW(arena, Vocabulary);
}

void vocabulary_free(Vocabulary *vocabulary) {
    if (!vocabulary)
        return;
    for (size_t i = 0; i < vocabulary->origins.count; i++)
        if (vocabulary->origins.items[i]->close)
            vocabulary->origins.items[i]->close(vocabulary->origins.items[i]);
    arena_free(&vocabulary->arena);
}

// Options are set in one context, and programs compiled in another.
static Arena *arena_in(Context *context, Vocabulary *vocabulary) {
    vocabulary->arena.escape = context->arena.escape;
    return &vocabulary->arena;
}

void vocabulary_add_origin(Context *context, Vocabulary *vocabulary, VocabularyOrigin *origin) {
    origin->vocabulary = vocabulary;
    PUSH(arena_in(context, vocabulary), vocabulary->origins, origin);
}

bool vocabulary_has_origins(const Vocabulary *vocabulary) {
    return vocabulary->origins.count;
}

static bool is_plain_prefix(Text name) {
    for (size_t i = 0; i < name.length; i++) {
        char byte = ascii_lower(name.bytes[i]);
        if (!ascii_is_lower(byte) && !(i && (ascii_is_digit(byte) || byte == '-' || byte == '_')))
            return false;
    }
    return true;
}

void vocabulary_add_prefix(Context *context, Vocabulary *vocabulary, Text name, Text iri) {
    Arena *arena = arena_in(context, vocabulary);
    if (is_plain_prefix(name) && iri_is_well_formed(iri) && iri_is_absolute(iri) &&
        !prologue_find(&vocabulary->prefixes, name))
        prologue_declare(arena, &vocabulary->prefixes, text_copy(arena, name),
                         text_copy(arena, iri));
}

const Prologue *vocabulary_prefixes(Context *context, Vocabulary *vocabulary) {
    (void)context;
    return &vocabulary->prefixes;
}

void vocabulary_fail(Context *context, Vocabulary *vocabulary) {
    vocabulary->has_failed = true;
    context_stop(context);
}

bool vocabulary_take_failure(Vocabulary *vocabulary) {
    bool has_failed = vocabulary && vocabulary->has_failed;
    if (has_failed)
        vocabulary->has_failed = false;
    return has_failed;
}

bool vocabulary_is_declared(const Vocabulary *vocabulary) {
    for (size_t i = 0; i < vocabulary->origins.count; i++)
        if (vocabulary->origins.items[i]->is_declared)
            return true;
    return false;
}

bool vocabulary_is_partial(const Vocabulary *vocabulary) {
    for (size_t i = 0; i < vocabulary->origins.count; i++)
        if (vocabulary->origins.items[i]->is_partial)
            return true;
    return false;
}

Text key_of_string(Arena *arena, Text string) {
    Text key = string.length <= LONGEST_WORDING ? english_fold(arena, string) : TEXT("");
    size_t spaces = 0;
    for (size_t i = 0; i < key.length; i++)
        spaces += key.bytes[i] == ' ';
    return spaces < VOCABULARY_MOST_WORDS ? key : TEXT("");
}

static Text percent_decoded(Arena *arena, Text text) {
    Text decoded = text_has(text, '%') ? text_percent_decoded(arena, text, ' ') : text;
    return decoded.length == text.length || source_is_utf8(decoded) ? decoded : text;
}

Text words_of_iri(Arena *arena, Text iri) {
    return english_split(arena, percent_decoded(arena, iri_local_name(iri)));
}

Text key_of_iri(Arena *arena, Text iri) {
    return key_of_string(arena, words_of_iri(arena, iri));
}

bool iri_is_built_in(Text iri) {
    return text_starts_with(iri, TEXT(RDF)) || text_starts_with(iri, TEXT(RDFS)) ||
           text_starts_with(iri, TEXT(OWL)) || text_starts_with(iri, TEXT(XSD));
}

bool is_english(Text language) {
    return !language.length || text_equal_ignoring_case(text_split(&language, '-'), TEXT("en"));
}

unsigned label_rank(Text property, Text language) {
    bool is_second_choice =
        TEXT_IS(property, SKOS "altLabel") || TEXT_IS(property, SKOS "hiddenLabel");
    bool is_title = text_ends_with(property, TEXT("itle")); // of a person, it is "Dr"
    return 4U * !is_english(language) + 2U * is_second_choice + is_title;
}

static VocabularyEntry *new_entry(Vocabulary *vocabulary, Text iri) {
    Arena *arena = &vocabulary->arena;
    VocabularyEntry *entry = NEW(arena, VocabularyEntry);
    entry->iri = text_copy(arena, iri);
    entry->details = NEW(arena, EntryDetails);
    entry->details->vocabulary = vocabulary;
    table_set(arena, &vocabulary->entries, entry->iri, entry);
    return entry;
}

VocabularyEntry *entry_define(Vocabulary *vocabulary, Text iri, Roles roles) {
    VocabularyEntry *entry = table_get(&vocabulary->entries, iri);
    entry = entry ? entry : new_entry(vocabulary, iri);
    if (roles & ~entry->roles & ROLE_CLASS)
        PUSH(&vocabulary->arena, vocabulary->classes, entry);
    if (roles & ~entry->roles & ROLE_PROPERTY)
        PUSH(&vocabulary->arena, vocabulary->properties, entry);
    entry->roles = (entry->roles & ~(Roles)ROLE_NAME) | roles;
    return entry;
}

void entries_include(Vocabulary *vocabulary, VocabularyEntries *entries, VocabularyEntry *entry) {
    for (size_t i = entries->count; entry && i-- > 0;)
        if (entries->items[i] == entry)
            return;
    if (entry)
        PUSH(&vocabulary->arena, *entries, entry);
}

void entry_add_link(Vocabulary *vocabulary, VocabularyEntry *property, ClassLink link) {
    PUSH(&vocabulary->arena, property->links, link);
    entries_include(vocabulary, &property->subjects, link.subject);
    entries_include(vocabulary, &property->objects, link.object);
    property->kinds |= link.kinds;
}

static void choose_label(Vocabulary *vocabulary, VocabularyEntry *entry) {
    const Wordings *labels = &entry->details->labels;
    unsigned best = label_rank(TEXT(""), TEXT("de")); // its IRI is likelier to be understood
    entry->label = TEXT("");
    for (size_t i = 0; i < labels->count; i++) {
        unsigned rank = label_rank(labels->items[i].property, labels->items[i].language);
        entry->label = rank < best ? labels->items[i].text : entry->label;
        best = rank < best ? rank : best;
    }
    if (!entry->label.length)
        entry->label = words_of_iri(&vocabulary->arena, entry->iri);
}

void vocabulary_prepare(Context *context, Vocabulary *vocabulary) {
    arena_in(context, vocabulary);
    for (; vocabulary->loaded_count < vocabulary->origins.count; vocabulary->loaded_count++) {
        VocabularyOrigin *origin = vocabulary->origins.items[vocabulary->loaded_count];
        vocabulary->has_senses = false;
        origin->load(origin, context);
        for (size_t i = 0; i < vocabulary->classes.count; i++)
            choose_label(vocabulary, vocabulary->classes.items[i]);
        for (size_t i = 0; i < vocabulary->properties.count; i++)
            choose_label(vocabulary, vocabulary->properties.items[i]);
    }
}

static VocabularyEntries entries_named(Vocabulary *vocabulary, IriList iris) {
    VocabularyEntries entries = {0};
    for (size_t i = 0; i < iris.count; i++)
        entries_include(vocabulary, &entries, table_get(&vocabulary->entries, iris.items[i]));
    return entries;
}

// It enters the table only once it is whole, as memory may run out before.
static VocabularyEntry *add_name(Vocabulary *vocabulary, Text iri, NameFacts facts) {
    Arena *arena = &vocabulary->arena;
    VocabularyEntry name = {.classes = entries_named(vocabulary, facts.classes),
                            .roles = ROLE_NAME};
    name.label = facts.label.length ? text_copy(arena, facts.label) : words_of_iri(arena, iri);
    if (!name.classes.count && !vocabulary_is_partial(vocabulary)) {
        name.as_subject = entries_named(vocabulary, facts.as_subject);
        name.as_object = entries_named(vocabulary, facts.as_object);
    }
    VocabularyEntry *entry = new_entry(vocabulary, iri);
    name.iri = entry->iri;
    name.details = entry->details;
    *entry = name;
    return entry;
}

VocabularyEntry *vocabulary_entry(Context *context, Vocabulary *vocabulary, Text iri) {
    vocabulary_prepare(context, vocabulary);
    VocabularyEntry *entry = table_get(&vocabulary->entries, iri);
    if (entry)
        return entry;
    NameFacts facts = {0};
    bool is_known = false;
    for (size_t i = 0; i < vocabulary->origins.count; i++) {
        VocabularyOrigin *origin = vocabulary->origins.items[i];
        is_known |= origin->describe(origin, context, iri, &facts);
    }
    return is_known ? add_name(vocabulary, iri, facts) : NULL;
}

VocabularyEntries vocabulary_entries(Context *context, Vocabulary *vocabulary, Roles role) {
    vocabulary_prepare(context, vocabulary);
    return role == ROLE_CLASS ? vocabulary->classes : vocabulary->properties;
}

// A hierarchy may be deep, and may have cycles.
bool class_is_within(const VocabularyEntry *class, const VocabularyEntry *ancestor) {
    size_t mark = class->details->mark = ++class->details->vocabulary->mark_count;
    class->details->next_to_search = NULL;
    for (const VocabularyEntry *last = class; class; class = class->details->next_to_search) {
        if (class == ancestor)
            return true;
        for (size_t i = 0; i < class->superclasses.count; i++) {
            const VocabularyEntry *above = class->superclasses.items[i];
            if (above->details->mark == mark)
                continue;
            above->details->mark = mark;
            above->details->next_to_search = NULL;
            last = last->details->next_to_search = above;
        }
    }
    return false;
}

static bool are_in_line(const VocabularyEntry *one, const VocabularyEntry *other) {
    return class_is_within(one, other) || class_is_within(other, one);
}

// Whether some class within the first is within the second too, or has a companion that is.
static bool shares_members(const VocabularyEntry *one, const VocabularyEntry *other) {
    VocabularyEntries classes = one->details->vocabulary->classes;
    for (size_t i = 0; i < classes.count; i++) {
        const VocabularyEntry *class = classes.items[i];
        if (!class_is_within(class, one))
            continue;
        if (class_is_within(class, other))
            return true;
        for (size_t j = 0; j < class->companions.count; j++)
            if (class_is_within(class->companions.items[j], other))
                return true;
    }
    return false;
}

// Both ways, as a common class lists only the first of its many companions.
bool classes_overlap(const VocabularyEntry *left, const VocabularyEntry *right) {
    return are_in_line(left, right) || shares_members(left, right) || shares_members(right, left);
}

// Of a property that is only declared, a missing class is one that the declaration leaves open.
static bool end_fits(const VocabularyEntry *property, const VocabularyEntry *end,
                     const VocabularyEntry *class) {
    return !class || (end ? are_in_line(end, class) : !property->is_used);
}

bool property_may_link(const VocabularyEntry *property, const VocabularyEntry *subject,
                       const VocabularyEntry *object) {
    for (size_t i = 0; i < property->links.count; i++) {
        ClassLink link = property->links.items[i];
        bool is_literal = link.kinds && !(link.kinds & KINDS_RESOURCE);
        if (end_fits(property, link.subject, subject) && end_fits(property, link.object, object) &&
            !(object && is_literal))
            return true;
    }
    return !property->links.count;
}

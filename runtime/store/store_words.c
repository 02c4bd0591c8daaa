// Answers the vocabulary from the store: the tables give the terms that have a key, and the quads
// tell what those terms are now.
#include "runtime/store/store_words.h"

#include "ir/vocabulary/index.h"
#include "runtime/store/word_tables.h"

// Reading a smaller store takes no longer than starting the program does.
enum { FEWEST_QUADS_KEPT = 5000, MANY_USES = 256 };

typedef struct {
    VocabularyOrigin origin;
    WordTables tables;
} StoreWords;

// What one call of the origin works with.
typedef struct {
    VocabularyOrigin *origin;
    Context *context;
    Quads *quads;
    Wordings *found;
} StoreLookup;

static WordTables *tables_of(VocabularyOrigin *origin) {
    return &((StoreWords *)origin)->tables;
}

static void check(VocabularyOrigin *origin, Context *context) {
    if (has_failed(tables_of(origin)->quads->database.failure))
        vocabulary_fail(context, origin->vocabulary);
}

static void load(VocabularyOrigin *origin, Context *context) {
    word_tables_open(tables_of(origin));
    Text summary = word_tables_summary(tables_of(origin));
    examples_free(&tables_of(origin)->search);
    check(origin, context);
    index_load(context, origin->vocabulary, "in the store", summary);
}

static RdfTerm term_of_id(const StoreLookup *lookup, Id id) {
    return dictionary_rdf(&lookup->quads->dictionary, &lookup->context->arena, id);
}

static VocabularyEntries properties_of(const StoreLookup *lookup) {
    return vocabulary_entries(lookup->context, lookup->origin->vocabulary, ROLE_PROPERTY);
}

// Returns whether the property is a label, so that its other subjects count too.
static bool add_use(const StoreLookup *lookup, IdQuad quad, RdfTerm string) {
    Context *context = lookup->context;
    Text iri = term_of_id(lookup, quad.ids[PREDICATE]).text;
    Vocabulary *vocabulary = lookup->origin->vocabulary;
    const VocabularyEntry *property = vocabulary_entry(context, vocabulary, iri);
    bool is_label = property && property->is_label;
    RdfTerm subject =
        is_label ? term_of_id(lookup, quad.ids[SUBJECT]) : (RdfTerm){.sort = RDF_BLANK};
    Wording wording = {subject.sort == RDF_IRI ? subject.text : TEXT(""), iri, string.text,
                       string.language};
    const VocabularyEntry *owner =
        wording.subject.length ? vocabulary_entry(context, vocabulary, wording.subject) : NULL;
    if (!owner || owner->roles == ROLE_NAME) // the summary has the other labels
        PUSH(&context->arena, *lookup->found, wording);
    return is_label;
}

static void add_uses(const StoreLookup *lookup, Id property, Id id, RdfTerm string) {
    Cursor cursor = {0};
    cursor_start(lookup->quads, &cursor, (IdQuad){{ANY, property, id, ANY}});
    while (cursor_next(lookup->quads, &cursor))
        if (!add_use(lookup, cursor.quad, string) && property != ANY)
            cursor_stop(lookup->quads, &cursor);
}

// A value that many things have is looked for under each property instead.
static bool add_wordings(void *state, KeyedTerm keyed) {
    const StoreLookup *lookup = state;
    RdfTerm term = term_of_id(lookup, keyed.id);
    if (term.sort == RDF_IRI) {
        PUSH(&lookup->context->arena, *lookup->found, (Wording){.subject = term.text});
    } else if (quads_count(lookup->quads, (IdQuad){{ANY, ANY, keyed.id, ANY}}, MANY_USES) <
               MANY_USES) {
        add_uses(lookup, ANY, keyed.id, term);
    } else {
        VocabularyEntries properties = properties_of(lookup);
        for (size_t i = 0; i < properties.count; i++)
            if (properties.items[i]->kinds & KINDS_TEXT)
                add_uses(lookup, id_of_iri(lookup->quads, properties.items[i]->iri), keyed.id,
                         term);
    }
    return true;
}

static void find(VocabularyOrigin *origin, Context *context, Text key, Wordings *found) {
    StoreLookup lookup = {origin, context, tables_of(origin)->quads, found};
    word_tables_visit(tables_of(origin), key, true, add_wordings, &lookup);
    check(origin, context);
}

typedef struct {
    KeyVisitor *visit;
    void *state;
} KeyRelay;

static bool relay_key(void *state, KeyedTerm term) {
    return ((KeyRelay *)state)->visit(((KeyRelay *)state)->state, term.key);
}

static void visit_keys(VocabularyOrigin *origin, Context *context, Text start, KeyVisitor *visit,
                       void *state) {
    word_tables_visit(tables_of(origin), start, false, relay_key, &(KeyRelay){visit, state});
    check(origin, context);
}

static Text best_label(const StoreLookup *lookup, Id name) {
    VocabularyEntries properties = properties_of(lookup);
    Text best = {0};
    unsigned best_rank = ~0U;
    for (size_t i = 0; i < properties.count; i++) {
        Text iri = properties.items[i]->iri;
        Cursor cursor = {0};
        if (properties.items[i]->is_label)
            cursor_start(lookup->quads, &cursor,
                         (IdQuad){{name, id_of_iri(lookup->quads, iri), ANY, ANY}});
        while (cursor_next(lookup->quads, &cursor)) {
            RdfTerm label = term_of_id(lookup, cursor.quad.ids[OBJECT]);
            if (rdf_kinds(&label) & KINDS_TEXT && label_rank(iri, label.language) < best_rank) {
                best = label.text;
                best_rank = label_rank(iri, label.language);
            }
        }
    }
    return best;
}

static void list_properties(const StoreLookup *lookup, IdQuad pattern, IriList *iris) {
    Cursor cursor = {0};
    cursor_start(lookup->quads, &cursor, pattern);
    while (cursor_next(lookup->quads, &cursor))
        PUSH(&lookup->context->arena, *iris, term_of_id(lookup, cursor.quad.ids[PREDICATE]).text);
}

static bool describe(VocabularyOrigin *origin, Context *context, Text iri, NameFacts *facts) {
    Quads *quads = tables_of(origin)->quads;
    StoreLookup lookup = {origin, context, .quads = quads};
    Id name = id_of_iri(lookup.quads, iri);
    IdQuad as_subject = {{name, ANY, ANY, ANY}};
    IdQuad as_object = {{ANY, ANY, name, ANY}};
    size_t uses =
        quads_count(quads, as_subject, MANY_USES) + quads_count(quads, as_object, MANY_USES);
    bool is_known = uses && !iri_is_built_in(iri) && iri_is_well_formed(iri);
    Cursor cursor = {0};
    cursor_start(quads, &cursor,
                 (IdQuad){{name, id_of_iri(lookup.quads, TEXT(RDF "type")), ANY, ANY}});
    while (cursor_next(quads, &cursor))
        PUSH(&context->arena, facts->classes, term_of_id(&lookup, cursor.quad.ids[OBJECT]).text);
    if (is_known && !facts->label.length)
        facts->label = best_label(&lookup, name);
    if (uses < MANY_USES && !facts->classes.count) {
        list_properties(&lookup, as_subject, &facts->as_subject);
        list_properties(&lookup, as_object, &facts->as_object);
    }
    check(origin, context);
    return is_known;
}

static void close_words(VocabularyOrigin *origin) {
    word_tables_free(tables_of(origin));
}

VocabularyOrigin *store_words_add(Context *context, Vocabulary *vocabulary, Quads *quads) {
    StoreWords *words = NEW(&context->arena, StoreWords);
    *words = (StoreWords){{load, find, visit_keys, describe, .close = close_words},
                          {quads, .arena.escape = context->arena.escape}};
    vocabulary_add_origin(context, vocabulary, &words->origin);
    return &words->origin;
}

static bool is_behind(WordTables *tables) {
    word_tables_open(tables);
    if (tables->state == TABLES_ABSENT)
        return quads_count(tables->quads, (IdQuad){{ANY, ANY, ANY, ANY}}, FEWEST_QUADS_KEPT) ==
               FEWEST_QUADS_KEPT;
    return tables->state == TABLES_USABLE &&
           (tables->has_changes || !tables->summary.length ||
            tables->last_number < tables->quads->dictionary.last_number);
}

// It looks before it asks for the lock, and again once it has it.
static void update(void *state) {
    WordTables *tables = state;
    Quads *quads = tables->quads;
    if (!quads_begin(quads, false))
        return;
    bool is_needed = is_behind(tables);
    quads_end(quads, true);
    if (!is_needed || !quads_begin_at_once(quads))
        return;
    if (is_behind(tables))
        word_tables_write(tables);
    quads_end(quads, true);
}

static void release(void *tables) {
    word_tables_free(tables);
}

// Within a caller's transaction, a failure may have undone that too, and so it stands.
void store_words_update(Context *context, Quads *quads) {
    Database *database = &quads->database;
    if (!database->path || sqlite3_db_readonly(database->connection, "main") ||
        has_failed(database->failure))
        return;
    WordTables tables = {quads, .arena.escape = context->arena.escape};
    arena_protect(&context->arena, update, release, &tables);
    if (!database->depth)
        *database->failure = (Failure){0};
}

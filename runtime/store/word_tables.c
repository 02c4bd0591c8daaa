// Reads and writes a store's tables of words, and works out in memory whatever they lack.
#include "runtime/store/word_tables.h"

#include <stdlib.h>

#include "ir/vocabulary/index.h"

// A change to the tables, to a key or to the hash of a shape needs a new version.
enum { TABLES_VERSION = 1 };

// Past this many changes the triggers stop logging, and the store is summarised afresh.
#define MOST_CHANGES "20000"
#define LOG_CHANGE(name, event, row)                                                               \
    "CREATE TRIGGER " name " AFTER " event " ON spog "                                             \
    "WHEN (SELECT coalesce(max(rowid), 0) FROM vocabulary_changes) < " MOST_CHANGES " "            \
    "BEGIN INSERT INTO vocabulary_changes VALUES (" row ".s, " row ".p); END"

static const char *const definitions[] = {
    "CREATE TABLE vocabulary (version, last_number, summary)",
    "CREATE TABLE vocabulary_words (key, id, PRIMARY KEY (key, id)) WITHOUT ROWID",
    "CREATE TABLE vocabulary_examples (shape INTEGER PRIMARY KEY, s, p)",
    "CREATE TABLE vocabulary_changes (s, p)",
    LOG_CHANGE("vocabulary_added", "INSERT", "new"),
    LOG_CHANGE("vocabulary_removed", "DELETE", "old"),
};

// It lasts until the database closes. NULL after a failure.
static sqlite3_stmt *prepared(const WordTables *tables, const char *sql) {
    sqlite3_stmt *statement = NULL;
    if (!has_failed(tables->quads->database.failure))
        database_prepare(&tables->quads->database, &statement, sql);
    return statement;
}

static bool step(const WordTables *tables, sqlite3_stmt *statement) {
    return statement && database_step(&tables->quads->database, statement);
}

static sqlite3_int64 perform(const WordTables *tables, const char *sql) {
    sqlite3_stmt *statement = prepared(tables, sql);
    sqlite3_int64 first = step(tables, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_finalize(statement);
    return first;
}

static Text blob_at(sqlite3_stmt *statement, int column) {
    const char *bytes = sqlite3_column_blob(statement, column);
    return (Text){bytes, bytes ? (size_t)sqlite3_column_bytes(statement, column) : 0};
}

void word_tables_open(WordTables *tables) {
    if (!perform(tables, "SELECT count(*) FROM sqlite_schema WHERE name = 'vocabulary'"))
        return;
    tables->state = TABLES_OF_LATER_VERSION;
    if (perform(tables, "SELECT version FROM vocabulary") != TABLES_VERSION)
        return;
    tables->state = TABLES_USABLE;
    sqlite3_stmt *row = prepared(tables, "SELECT last_number, summary, EXISTS (SELECT 1 FROM "
                                         "vocabulary_changes) FROM vocabulary");
    if (step(tables, row)) {
        tables->last_number = sqlite3_column_int64(row, 0);
        tables->has_changes = sqlite3_column_int(row, 2);
        if (index_is_sound(blob_at(row, 1)))
            tables->summary = text_copy(&tables->arena, blob_at(row, 1));
    }
    sqlite3_finalize(row);
}

void word_tables_free(WordTables *tables) {
    examples_free(&tables->search);
    arena_free(&tables->arena);
}

// A change of class changes the shape of every triple that has the thing.
static void take_changes(WordTables *tables) {
    ExampleSearch *search = &tables->search;
    sqlite3_stmt *changes = prepared(tables, "SELECT DISTINCT s, p FROM vocabulary_changes");
    while (step(tables, changes)) {
        Id subject = sqlite3_column_int64(changes, 0);
        Id property = sqlite3_column_int64(changes, 1);
        examples_take(search, subject, property == search->type ? ANY : property, ANY);
        if (property == search->type)
            examples_take(search, ANY, ANY, subject);
    }
    sqlite3_finalize(changes);
}

// Returns false if an example has lost its shape, as only a full scan tells whether any has it.
static bool take_old_examples(WordTables *tables) {
    sqlite3_stmt *examples = prepared(tables, "SELECT shape, s, p FROM vocabulary_examples");
    bool is_whole = true;
    while (is_whole && step(tables, examples)) {
        int64_t shape = sqlite3_column_int64(examples, 0);
        if (!table_get(&tables->search.examples, KEY_OF(shape)))
            examples_take(&tables->search, sqlite3_column_int64(examples, 1),
                          sqlite3_column_int64(examples, 2), ANY);
        is_whole = table_get(&tables->search.examples, KEY_OF(shape));
    }
    sqlite3_finalize(examples);
    return is_whole;
}

static Text summarise(WordTables *tables) {
    examples_start(&tables->search, tables->quads, tables->arena.escape);
    bool has_log =
        tables->state == TABLES_USABLE &&
        !perform(tables, "SELECT max(rowid) >= " MOST_CHANGES " FROM vocabulary_changes");
    if (has_log)
        take_changes(tables);
    if (!has_log || !take_old_examples(tables))
        examples_take(&tables->search, ANY, ANY, ANY);
    return examples_summarise(&tables->search, &tables->arena);
}

Text word_tables_summary(WordTables *tables) {
    return tables->summary.length && !tables->has_changes ? tables->summary : summarise(tables);
}

static Text key_of_term(Arena *arena, RdfTerm term) {
    if (term.sort == RDF_IRI)
        return key_of_iri(arena, term.text);
    return rdf_kinds(&term) & KINDS_TEXT ? key_of_string(arena, term.text) : TEXT("");
}

static int compare_terms(const void *left, const void *right) {
    const KeyedTerm *first = left;
    const KeyedTerm *second = right;
    int order = text_compare(first->key, second->key);
    return order ? order : (first->id > second->id) - (first->id < second->id);
}

static void list_new_terms(WordTables *tables) {
    TermDictionary *dictionary = &tables->quads->dictionary;
    Arena *scratch = &dictionary->scratch;
    if (tables->has_new_terms || tables->last_number < 0 ||
        tables->last_number >= dictionary->last_number)
        return;
    tables->new_terms.capacity = (size_t)(dictionary->last_number - tables->last_number);
    tables->new_terms.items = NEW_ARRAY(&tables->arena, KeyedTerm, tables->new_terms.capacity);
    for (Id number = tables->last_number + 1;
         number <= dictionary->last_number && !has_failed(dictionary->database->failure);
         number++) {
        arena_reset(scratch);
        Text key = key_of_term(scratch, dictionary_rdf(dictionary, scratch, number * ID_STRIDE));
        KeyedTerm term = {text_copy(&tables->arena, key), number * ID_STRIDE};
        if (key.length)
            PUSH(&tables->arena, tables->new_terms, term);
    }
    qsort(tables->new_terms.items, tables->new_terms.count, sizeof(KeyedTerm), compare_terms);
    tables->has_new_terms = true;
}

static size_t first_new_term_from(const WordTables *tables, Text key) {
    size_t low = 0;
    for (size_t high = tables->new_terms.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (text_compare(tables->new_terms.items[middle].key, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool fits(KeyedTerm term, Text key, bool is_whole) {
    return is_whole ? text_equal(term.key, key) : text_starts_with(term.key, key);
}

void word_tables_visit(WordTables *tables, Text key, bool is_whole, KeyedTermVisitor *visit,
                       void *state) {
    list_new_terms(tables);
    for (size_t i = first_new_term_from(tables, key);
         i < tables->new_terms.count && fits(tables->new_terms.items[i], key, is_whole); i++)
        if (!visit(state, tables->new_terms.items[i]))
            return;
    if (tables->state == TABLES_USABLE && !tables->select_terms)
        tables->select_terms =
            prepared(tables, "SELECT key, id FROM vocabulary_words WHERE key >= ? ORDER BY key");
    sqlite3_stmt *rows = tables->select_terms;
    if (!rows)
        return;
    database_bind(rows, 1, key);
    while (step(tables, rows)) {
        KeyedTerm term = {blob_at(rows, 0), sqlite3_column_int64(rows, 1)};
        if (!fits(term, key, is_whole) || !visit(state, term))
            break;
    }
    sqlite3_reset(rows);
}

static void write_words(WordTables *tables) {
    list_new_terms(tables);
    sqlite3_stmt *insert = prepared(tables, "INSERT OR IGNORE INTO vocabulary_words VALUES (?, ?)");
    for (size_t i = 0; i < tables->new_terms.count && !has_failed(tables->quads->database.failure);
         i++) {
        database_bind(insert, 1, tables->new_terms.items[i].key);
        sqlite3_bind_int64(insert, 2, tables->new_terms.items[i].id);
        step(tables, insert);
    }
    sqlite3_finalize(insert);
}

static void write_examples(const WordTables *tables) {
    perform(tables, "DELETE FROM vocabulary_changes");
    perform(tables, "DELETE FROM vocabulary_examples");
    sqlite3_stmt *insert = prepared(tables, "INSERT INTO vocabulary_examples VALUES (?, ?, ?)");
    for (size_t i = 0; insert && i < tables->search.examples.entries.count; i++) {
        const ShapeExample *example = tables->search.examples.entries.items[i].value;
        sqlite3_bind_int64(insert, 1, example->shape);
        sqlite3_bind_int64(insert, 2, example->subject);
        sqlite3_bind_int64(insert, 3, example->property);
        step(tables, insert);
    }
    sqlite3_finalize(insert);
}

void word_tables_write(WordTables *tables) {
    Text summary = summarise(tables);
    for (size_t i = 0; tables->state == TABLES_ABSENT && i < COUNT_OF(definitions); i++)
        perform(tables, definitions[i]);
    write_words(tables);
    write_examples(tables);
    perform(tables, "DELETE FROM vocabulary");
    sqlite3_stmt *insert = prepared(tables, "INSERT INTO vocabulary VALUES (?, ?, ?)");
    if (!insert)
        return;
    sqlite3_bind_int(insert, 1, TABLES_VERSION);
    sqlite3_bind_int64(insert, 2, tables->quads->dictionary.last_number);
    database_bind(insert, 3, summary);
    step(tables, insert);
    sqlite3_finalize(insert);
}

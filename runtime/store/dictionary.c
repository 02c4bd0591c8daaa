// Numbers for terms. The database holds each term's spelling, and finds it again by its hash.
#include "runtime/store/dictionary.h"

#include <stdlib.h>

enum { MOST_CACHED = 1 << 21, MOST_DIGITS = 18 };

// A spelling is one of these letters; for the last three a qualifier and NUL; and the term's text.
enum {
    SPELT_IRI = '<',
    SPELT_BLANK = '_',
    SPELT_STRING = '"',
    SPELT_OBJECT = '*', // never stored
    SPELT_TAGGED = '@',
    SPELT_XSD = 'x',
    SPELT_TYPED = '^',
};

static Text spell_as(Arena *arena, char letter, const Text *qualifier, Text text) {
    size_t start = qualifier ? qualifier->length + 2 : 1;
    char *bytes = arena_allocate(arena, start + text.length);
    bytes[0] = letter;
    for (size_t i = 0; qualifier && i < qualifier->length; i++)
        bytes[i + 1] =
            (char)(letter == SPELT_TAGGED ? ascii_lower(qualifier->bytes[i]) : qualifier->bytes[i]);
    if (text.length)
        memcpy(bytes + start, text.bytes, text.length);
    return (Text){bytes, start + text.length};
}

static Text spell(Arena *arena, const RdfTerm *term) {
    if (term->sort != RDF_LITERAL)
        return spell_as(arena, term->sort == RDF_IRI ? SPELT_IRI : SPELT_BLANK, NULL, term->text);
    if (term->language.length)
        return spell_as(arena, SPELT_TAGGED, &term->language, term->text);
    if (TEXT_IS(term->datatype, XSD "string"))
        return spell_as(arena, SPELT_STRING, NULL, term->text);
    if (!text_starts_with(term->datatype, TEXT(XSD)))
        return spell_as(arena, SPELT_TYPED, &term->datatype, term->text);
    Text name = text_slice(term->datatype, strlen(XSD), term->datatype.length);
    return spell_as(arena, SPELT_XSD, &name, term->text);
}

// The term points into the spelling.
static RdfTerm unspell(Arena *arena, Text spelling) {
    char letter = spelling.bytes[0];
    Text text = text_slice(spelling, 1, spelling.length);
    if (letter == SPELT_IRI || letter == SPELT_BLANK)
        return (RdfTerm){letter == SPELT_IRI ? RDF_IRI : RDF_BLANK, .text = text};
    if (letter == SPELT_STRING)
        return (RdfTerm){RDF_LITERAL, text, .datatype = TEXT(XSD "string")};
    Text qualifier = text_split(&text, '\0');
    if (letter == SPELT_TAGGED)
        return (RdfTerm){RDF_LITERAL, text, TEXT(RDF "langString"), qualifier};
    return (RdfTerm){RDF_LITERAL, text,
                     .datatype =
                         letter == SPELT_XSD ? text_join(arena, TEXT(XSD), qualifier) : qualifier};
}

// FNV-1a. It is part of the file format, so it cannot be support/table.c's hash, which may change.
static int32_t hash_of(Text spelling) {
    uint32_t state = 0x811c9dc5;
    for (size_t i = 0; i < spelling.length; i++)
        state = (state ^ (unsigned char)spelling.bytes[i]) * 0x01000193;
    return (int32_t)(state >> 1);
}

// The Id of a short xsd:integer in canonical form; otherwise 0.
static Id inline_id(const RdfTerm *term) {
    Text text = term->text;
    if (term->sort != RDF_LITERAL || !TEXT_IS(term->datatype, XSD "integer"))
        return 0;
    size_t start = text.length && text.bytes[0] == '-';
    if (text.length == start || text.length - start > MOST_DIGITS ||
        (text.bytes[start] == '0' && text.length > 1))
        return 0;
    Id magnitude = 0;
    for (size_t i = start; i < text.length; i++) {
        if (!ascii_is_digit(text.bytes[i]))
            return 0;
        magnitude = magnitude * 10 + (text.bytes[i] - '0');
    }
    return (start ? -magnitude : magnitude) * ID_STRIDE + ID_INTEGER;
}

static Id note(Arena *arena, Table *table, Text spelling, Id id) {
    Id *box = NEW(arena, Id);
    *box = id;
    table_set(arena, table, text_copy(arena, spelling), box);
    return id;
}

static Id noted(const Table *table, Text spelling) {
    const Id *box = table_get(table, spelling);
    return box ? *box : 0;
}

static void bind_spelling(sqlite3_stmt *statement, int position, Text spelling) {
    sqlite3_bind_blob64(statement, position, spelling.bytes, spelling.length, SQLITE_STATIC);
}

static Id find_stored(TermDictionary *dictionary, Text spelling) {
    Id id = noted(&dictionary->stored, spelling);
    if (id || dictionary->has_all_stored ||
        !database_prepare(dictionary->database, &dictionary->find,
                          "SELECT number FROM hashes CROSS JOIN terms USING (number) "
                          "WHERE hash = ? AND spelling = ?"))
        return id;
    sqlite3_bind_int(dictionary->find, 1, hash_of(spelling));
    bind_spelling(dictionary->find, 2, spelling);
    id = database_integer(dictionary->database, dictionary->find) * ID_STRIDE;
    return id ? note(&dictionary->cache, &dictionary->stored, spelling, id) : 0;
}

static Id add_transient(TermDictionary *dictionary, Text spelling, Value value) {
    Id id = (Id)dictionary->transient_values.count * ID_STRIDE + ID_TRANSIENT;
    PUSH(&dictionary->arena, dictionary->transient_values, value);
    return note(&dictionary->arena, &dictionary->transient, spelling, id);
}

static Id insert(TermDictionary *dictionary, Text spelling);

static Id find_or_invent(TermDictionary *dictionary, const RdfTerm *term) {
    Id id = inline_id(term);
    if (id)
        return id;
    Arena *arena = &dictionary->arena;
    Text spelling = spell(&dictionary->scratch, term);
    if ((id = noted(&dictionary->transient, spelling)) || (id = find_stored(dictionary, spelling)))
        return id;
    if (dictionary->stores_all)
        return insert(dictionary, spelling);
    RdfTerm copy = unspell(arena, text_copy(arena, spelling));
    return add_transient(dictionary, spelling, value_of_rdf(arena, &copy));
}

Id dictionary_id_of_rdf(TermDictionary *dictionary, const RdfTerm *term) {
    arena_reset(&dictionary->scratch);
    return find_or_invent(dictionary, term);
}

Id dictionary_id(TermDictionary *dictionary, Value value) {
    if (value_is_error(value))
        return 0;
    if (value.tag == VALUE_INTEGER && value.integer > INT32_MIN && value.integer < INT32_MAX)
        return value.integer * ID_STRIDE + ID_INTEGER;
    Arena *scratch = &dictionary->scratch;
    arena_reset(scratch);
    if (value_is_rdf(value)) {
        RdfTerm term = value_to_rdf(scratch, value);
        return find_or_invent(dictionary, &term);
    }
    Text spelling =
        spell_as(scratch, SPELT_OBJECT, NULL, (Text){(const char *)&value, sizeof value});
    Id id = noted(&dictionary->transient, spelling);
    return id ? id : add_transient(dictionary, spelling, value);
}

static void write_terms(TermDictionary *dictionary) {
    const Text *spelling = dictionary->newest;
    size_t left = dictionary->newest_count;
    dictionary->newest_count = 0;
    for (size_t taken = 0; left;) {
        sqlite3_stmt *statement = bulk_statement(dictionary->database, &dictionary->insert_terms,
                                                 "terms", left, 2, &taken);
        if (!statement)
            return;
        for (int position = 0; taken--;) {
            sqlite3_bind_int64(statement, ++position, dictionary->last_number - (Id)--left);
            bind_spelling(statement, ++position, *spelling++);
        }
        database_step(dictionary->database, statement);
    }
}

static void write_hashes(TermDictionary *dictionary) {
    write_terms(dictionary);
    size_t count = dictionary->unwritten.count;
    dictionary->unwritten.count = 0;
    if (!count)
        return;
    Arena spare = {.escape = dictionary->cache.escape};
    BulkRows rows = {dictionary->unwritten.items, NEW_ARRAY(&spare, Id, count), count / 2, 2};
    bulk_sort(&rows, 0);
    bulk_insert(dictionary->database, &dictionary->insert_hashes, "hashes", rows,
                (const uint8_t[]){0, 1});
    arena_free(&spare);
}

static void empty_cache(TermDictionary *dictionary) {
    arena_reset(&dictionary->cache);
    dictionary->stored = (Table){0};
    memset(&dictionary->unwritten, 0, sizeof dictionary->unwritten);
    dictionary->newest_count = 0;
    dictionary->has_all_stored = false;
}

static Id insert(TermDictionary *dictionary, Text spelling) {
    Id number = ++dictionary->last_number;
    PUSH(&dictionary->cache, dictionary->unwritten, hash_of(spelling));
    PUSH(&dictionary->cache, dictionary->unwritten, number);
    Table *stored = &dictionary->stored;
    note(&dictionary->cache, stored, spelling, number * ID_STRIDE);
    dictionary->newest[dictionary->newest_count++] =
        stored->entries.items[stored->entries.count - 1].key;
    if (dictionary->newest_count == TERMS_AT_ONCE)
        write_terms(dictionary);
    return number * ID_STRIDE;
}

Id dictionary_store(TermDictionary *dictionary, const RdfTerm *term) {
    Id id = inline_id(term);
    if (id)
        return id;
    if (dictionary->stored.entries.count >= MOST_CACHED) {
        write_hashes(dictionary);
        empty_cache(dictionary);
    }
    arena_reset(&dictionary->scratch);
    Text spelling = spell(&dictionary->scratch, term);
    id = find_stored(dictionary, spelling);
    return id ? id : insert(dictionary, spelling);
}

// While one process has added every term, the cache has them in the order of their numbers.
static Text cached_spelling(const TermDictionary *dictionary, Id id) {
    size_t index = (size_t)(id / ID_STRIDE) - 1;
    if (index >= dictionary->stored.entries.count)
        return (Text){0};
    const TableEntry *entry = &dictionary->stored.entries.items[index];
    return *(const Id *)entry->value == id ? entry->key : (Text){0};
}

static RdfTerm read_stored(TermDictionary *dictionary, Arena *arena, Id id) {
    Database *database = dictionary->database;
    Text spelling = cached_spelling(dictionary, id);
    if (spelling.length)
        return unspell(arena, text_copy(arena, spelling));
    write_terms(dictionary);
    if (database_prepare(database, &dictionary->read,
                         "SELECT spelling FROM terms WHERE number = ?")) {
        sqlite3_bind_int64(dictionary->read, 1, id / ID_STRIDE);
        if (database_step(database, dictionary->read)) {
            spelling.bytes = sqlite3_column_blob(dictionary->read, 0);
            spelling.length =
                spelling.bytes ? (size_t)sqlite3_column_bytes(dictionary->read, 0) : 0;
            spelling = text_copy(arena, spelling);
            sqlite3_reset(dictionary->read);
        }
    }
    if (!spelling.length)
        fail(database->failure, "the store is damaged: it lacks a term that its quads use");
    return unspell(arena, spelling.length ? spelling : TEXT("<"));
}

typedef struct {
    Id id;
    Value value;
} Known;

// An error for a stored term that has not been read.
static Value value_at_hand(const TermDictionary *dictionary, Id id) {
    if ((id & (ID_STRIDE - 1)) == ID_INTEGER)
        return value_integer((id - ID_INTEGER) / ID_STRIDE);
    if (id_is_transient(id)) {
        size_t index = (size_t)(id / ID_STRIDE);
        return index < dictionary->transient_values.count
                   ? dictionary->transient_values.items[index]
                   : value_error();
    }
    const Known *known = table_get(&dictionary->stored_values, KEY_OF(id));
    return known ? known->value : value_error();
}

Value dictionary_value(TermDictionary *dictionary, Id id) {
    Value value = id ? value_at_hand(dictionary, id) : value_error();
    if (!id || !value_is_error(value))
        return value;
    Arena *arena = &dictionary->arena;
    RdfTerm term = read_stored(dictionary, arena, id);
    Known *known = NEW(arena, Known);
    *known = (Known){id, value_of_rdf(arena, &term)};
    table_set(arena, &dictionary->stored_values, KEY_OF(known->id), known);
    return known->value;
}

RdfTerm dictionary_rdf(TermDictionary *dictionary, Arena *arena, Id id) {
    Value value = value_at_hand(dictionary, id);
    return value_is_error(value) ? read_stored(dictionary, arena, id) : value_to_rdf(arena, value);
}

static void end_transient_ids(TermDictionary *dictionary) {
    if (!dictionary->stores_all)
        dictionary->transient = (Table){0};
}

// A stored term is never removed, so what the cache says stays true.
void dictionary_refresh(TermDictionary *dictionary) {
    Database *database = dictionary->database;
    end_transient_ids(dictionary);
    if (!database_prepare(database, &dictionary->count, "SELECT max(number) FROM terms"))
        return;
    Id last = database_integer(database, dictionary->count);
    dictionary->has_all_stored = (size_t)last == dictionary->stored.entries.count;
    dictionary->last_number = last;
}

void dictionary_flush(TermDictionary *dictionary) {
    write_hashes(dictionary);
    end_transient_ids(dictionary);
}

void dictionary_forget(TermDictionary *dictionary) {
    empty_cache(dictionary);
    end_transient_ids(dictionary);
    dictionary->stored_values = (Table){0};
}

void dictionary_trim(TermDictionary *dictionary) {
    arena_reset(&dictionary->arena);
    dictionary->transient = dictionary->stored_values = (Table){0};
    memset(&dictionary->transient_values, 0, sizeof dictionary->transient_values);
}

void dictionary_init(TermDictionary *dictionary, Database *database, jmp_buf *escape) {
    Arena empty = {.escape = escape};
    *dictionary = (TermDictionary){database, empty, empty, empty, .has_all_stored = !database};
}

void dictionary_free(TermDictionary *dictionary) {
    arena_free(&dictionary->cache);
    arena_free(&dictionary->arena);
    arena_free(&dictionary->scratch);
}

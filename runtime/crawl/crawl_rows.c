// A row's key spells its values, and an entry of the journal is the keys of its rows.
#include "runtime/crawl/crawl_rows.h"

#include "backends/listing.h"
#include "ir/vocabulary/ranges.h"
#include "support/scan.h"

enum { MOST_DIGITS = 15 };

void rows_enter(const Rows *rows, size_t index) {
    Term **values = rows->cells.entries.items[index].value;
    for (size_t i = 0; i < rows->columns.count; i++)
        rows->columns.items[i]->variable->replacement = values[i];
}

void rows_leave(const Rows *rows) {
    FOR_TERMS (column, rows->columns)
        column->variable->replacement = NULL;
}

static void write_field(Buffer *out, Text field) {
    buffer_format(out, "%zu:", field.length);
    buffer_add(out, field);
}

static bool read_field(Text *rest, Text *field) {
    Text digits = take_digits(rest);
    if (digits.length > MOST_DIGITS || !take_byte(rest, ':'))
        return false;
    size_t length = (size_t)append_digits(0, digits);
    *field = take_bytes(rest, length <= rest->length ? length : 0);
    return field->length == length;
}

// An IRI is a term without a datatype.
Text rows_key(Arena *arena, Terms variables) {
    Buffer key = {.arena = arena};
    FOR_TERMS (variable, variables) {
        const RdfTerm *value = variable->variable->replacement->rdf;
        write_field(&key, value->text);
        write_field(&key, value->datatype);
        write_field(&key, value->language);
    }
    buffer_add_byte(&key, '\n');
    return buffer_text(&key);
}

static bool read_row(Text *rest, const Rows *rows) {
    FOR_TERMS (column, rows->columns) {
        RdfTerm value = {0};
        if (!read_field(rest, &value.text) || !read_field(rest, &value.datatype) ||
            !read_field(rest, &value.language))
            return false;
        value.sort = value.datatype.length ? RDF_LITERAL : RDF_IRI;
        column->variable->replacement = term_rdf(rows->context, value, column->span);
    }
    return take_byte(rest, '\n');
}

void rows_add(Rows *rows) {
    Arena *arena = &rows->context->arena;
    Term **values = NEW_ARRAY(arena, Term *, rows->columns.count + 1);
    for (size_t i = 0; i < rows->columns.count; i++)
        values[i] = rows->columns.items[i]->variable->replacement;
    table_set(arena, &rows->cells, rows_key(arena, rows->columns), values);
}

static void list_ranges(const Schema *schema, Buffer *out) {
    for (size_t i = 0; schema && i < schema->entries.entries.count; i++) {
        Text name = schema->entries.entries.items[i].key;
        Kinds range = range_of(&(Ranges){.schema = schema}, name);
        if (range)
            buffer_format(out, "%u %.*s\n", range, TEXT_ARGUMENTS(name));
    }
}

// Prefixes and layout are no part of a plan. The schema is, as it decides what the queries see.
Journal journal_of(Runtime *runtime, Term *plan) {
    Program bare = {.context = runtime->program->context, .term = plan};
    Environment environment = {.arena = &bare.context->arena};
    Buffer text = {.arena = environment.arena};
    buffer_add(&text, listing_of_term(&bare, true));
    list_ranges(runtime->program->settings->schema, &text);
    Value listing = value_string(text.arena, buffer_text(&text));
    Value digest = function_apply(&environment, OP_SHA256, &listing, 1);
    environment_free(&environment);
    return (Journal){.runtime = runtime, .plan = digest.term->text};
}

static Arena *arena_of(const Journal *journal) {
    return &journal->runtime->program->context->arena;
}

static Text name_of_entry(const Journal *journal, size_t index) {
    return text_format(arena_of(journal), "crawl %.*s %zu", TEXT_ARGUMENTS(journal->plan), index);
}

// An entry starts with a mark, as an empty note is one that was erased.
bool journal_read(Journal *journal, Rows *rows, bool *is_found) {
    Store *store = journal->runtime->store;
    Text note = {0};
    if (!store->recall(store, name_of_entry(journal, journal->count), arena_of(journal), &note))
        return false;
    *is_found = take_byte(&note, '=');
    journal->count += *is_found;
    while (note.length) {
        if (!read_row(&note, rows))
            return fail(journal->runtime->failure, "the store's record of this crawl is damaged");
        rows_add(rows);
    }
    rows_leave(rows);
    return true;
}

static bool write_entries(const Journal *journal, size_t first, Text note) {
    Store *store = journal->runtime->store;
    if (!store->begin(store))
        return false;
    bool is_written = true;
    for (size_t i = first; is_written && i < journal->count; i++)
        is_written = store->remember(store, name_of_entry(journal, i), note);
    return store->end(store, is_written) && is_written;
}

bool journal_write(Journal *journal, const Rows *rows) {
    Buffer note = {.arena = arena_of(journal)};
    buffer_add_byte(&note, '=');
    for (size_t i = 0; i < rows_count(rows); i++)
        buffer_add(&note, rows->cells.entries.items[i].key);
    journal->count++;
    return write_entries(journal, journal->count - 1, buffer_text(&note));
}

bool journal_erase(Journal *journal) {
    return !journal->count || write_entries(journal, 0, TEXT(""));
}

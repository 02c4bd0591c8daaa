// Walks the outer objects of a JSON result by hand, and has jansson parse each row.
#include "runtime/base/json.h"
#include "runtime/results/result_rows.h"
#include "support/scan.h"

enum { END = -1 };

typedef struct {
    ResultsDocument *document;
    char chunk[1 << 14];
    Text rest; // of the chunk
} JsonResults;

typedef bool Member(JsonResults *reader, Text key);

static int peek(JsonResults *reader) {
    Stream stream = reader->document->stream;
    if (!reader->rest.length)
        reader->rest =
            (Text){reader->chunk, stream.read(stream.state, reader->chunk, sizeof reader->chunk)};
    return reader->rest.length ? (unsigned char)reader->rest.bytes[0] : END;
}

static int peek_token(JsonResults *reader) {
    while (peek(reader) > 0 && strchr(" \t\r\n", peek(reader)))
        take_bytes(&reader->rest, 1);
    return peek(reader);
}

static bool take(JsonResults *reader, char byte) {
    return peek_token(reader) != END && take_byte(&reader->rest, byte);
}

static bool unexpected(JsonResults *reader) {
    return results_are_malformed(reader->document,
                                 peek(reader) == END ? "it ends early" : "it has stray text");
}

static bool expect(JsonResults *reader, char byte) {
    return take(reader, byte) || unexpected(reader);
}

// Jansson drops what it was given beyond its value, so no piece goes past a byte that may end one.
static size_t give_piece(void *bytes, size_t size, void *state) {
    JsonResults *reader = state;
    size_t length = 0;
    for (int byte = 0; length < size && byte != '"' && byte != '}' && byte != ']'; length++) {
        if ((byte = peek(reader)) == END)
            break;
        ((char *)bytes)[length] = take_bytes(&reader->rest, 1).bytes[0];
    }
    return length;
}

// A string, an array or an object.
static json_t *read_value(JsonResults *reader) {
    json_error_t error;
    size_t flags = JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL;
    json_t *value = json_load_callback(give_piece, reader, flags, &error);
    if (!value)
        results_are_malformed(reader->document, peek(reader) == END ? "it ends early" : error.text);
    return value;
}

static bool take_word(JsonResults *reader, const char *word) {
    for (; *word; word++)
        if (!expect(reader, *word))
            return false;
    return true;
}

static bool skip_value(JsonResults *reader) {
    int first = peek_token(reader);
    if (first == '"' || first == '[' || first == '{') {
        json_t *value = read_value(reader);
        bool is_read = value;
        json_decref(value);
        return is_read;
    }
    while (peek(reader) > 0 && !strchr(",}", peek(reader)))
        take_bytes(&reader->rest, 1);
    return true;
}

static bool read_member(JsonResults *reader, Member *member) {
    json_t *key = peek_token(reader) == '"' || unexpected(reader) ? read_value(reader) : NULL;
    bool is_read = key && expect(reader, ':') && member(reader, text_of_json(key));
    json_decref(key);
    return is_read;
}

static bool read_object(JsonResults *reader, Member *member) {
    if (!expect(reader, '{'))
        return false;
    if (take(reader, '}'))
        return true;
    do {
        if (!read_member(reader, member))
            return false;
    } while (take(reader, ','));
    return expect(reader, '}');
}

static bool read_cell(ResultsDocument *document, size_t column, const json_t *cell) {
    const json_t *value = json_object_get(cell, "value");
    if (TEXT_IS(text_of_json(json_object_get(cell, "type")), "triple"))
        return results_are_too_new(document, "a triple term");
    if (json_object_get(cell, "its:dir"))
        return results_are_too_new(document, "a string with a direction");
    if (!json_is_string(value))
        return results_are_malformed(document, "a term has no string for its value");
    RdfTerm literal =
        rdf_literal(text_of_json(value), text_of_json(json_object_get(cell, "datatype")),
                    text_of_json(json_object_get(cell, "xml:lang")));
    return results_set_cell(document, column, text_of_json(json_object_get(cell, "type")), literal);
}

static bool read_row(JsonResults *reader) {
    ResultsDocument *document = reader->document;
    json_t *row = peek_token(reader) == '{' || unexpected(reader) ? read_value(reader) : NULL;
    bool goes_on = row;
    for (size_t i = 0; goes_on && i < document->column_count; i++) {
        const json_t *cell =
            json_object_getn(row, document->columns[i].bytes, document->columns[i].length);
        goes_on = !cell || json_is_null(cell) || read_cell(document, i, cell);
    }
    json_decref(row);
    return goes_on && results_end_row(document);
}

static bool read_results_member(JsonResults *reader, Text key) {
    if (!TEXT_IS(key, "bindings"))
        return skip_value(reader);
    reader->document->has_answer = true;
    if (!expect(reader, '['))
        return false;
    if (take(reader, ']'))
        return true;
    do {
        if (!read_row(reader))
            return false;
    } while (take(reader, ','));
    return expect(reader, ']');
}

static bool read_document_member(JsonResults *reader, Text key) {
    if (TEXT_IS(key, "results"))
        return read_object(reader, read_results_member);
    if (TEXT_IS(key, "error") || TEXT_IS(key, "exception"))
        reader->document->has_error |= peek_token(reader) == '"' || peek(reader) == '{';
    if (!TEXT_IS(key, "boolean"))
        return skip_value(reader);
    bool truth = peek_token(reader) == 't';
    const Answers *answers = reader->document->answers;
    reader->document->has_answer = true;
    return take_word(reader, truth ? "true" : "false") && answers->truth(answers->state, truth);
}

bool results_read_json(Arena *arena, ResultsDocument *document) {
    JsonResults reader = {.document = document};
    results_start_reading(arena, document, "JSON");
    if (peek(&reader) == 0xEF && !take_word(&reader, "\xEF\xBB\xBF"))
        return false;
    return read_object(&reader, read_document_member) &&
           (peek_token(&reader) == END || unexpected(&reader)) && results_end_reading(document);
}

// Gathers the cells of each row that a server sends.
#include "runtime/results/result_rows.h"

typedef struct ResultsCell {
    RdfTerm term;
    Buffer text, datatype, language;
} ResultsCell;

void results_start_reading(Arena *arena, ResultsDocument *document, const char *format) {
    document->format = format;
    document->cells = NEW_ARRAY(arena, const RdfTerm *, document->column_count);
    document->storage = NEW_ARRAY(arena, ResultsCell, document->column_count);
    for (size_t i = 0; i < document->column_count; i++) {
        ResultsCell *cell = &document->storage[i];
        cell->text.arena = cell->datatype.arena = cell->language.arena = arena;
    }
    if (!*document->blank_prefix)
        rdf_new_blank_prefix(document->blank_prefix);
}

bool results_are_malformed(const ResultsDocument *document, const char *why) {
    return fail(document->failure, "the answer from %s is not a whole SPARQL result in %s: %s",
                document->name, document->format, why);
}

bool results_are_too_new(const ResultsDocument *document, const char *what) {
    return fail(document->failure, "the answer from %s has %s, which is " RDF_1_2, document->name,
                what);
}

static Text kept_in(Buffer *buffer, Text text) {
    buffer->length = 0;
    buffer_add(buffer, text);
    return buffer_text(buffer);
}

// A server's label may have any characters.
static Text label_in(Buffer *buffer, const char *prefix, Text label) {
    kept_in(buffer, text_of(prefix));
    for (size_t i = 0; i < label.length; i++)
        buffer_format(buffer, "%02x", (unsigned char)label.bytes[i]);
    return buffer_text(buffer);
}

// "typed-literal" is from a draft of the JSON format.
bool results_set_cell(ResultsDocument *document, size_t column, Text sort, RdfTerm literal) {
    ResultsCell *cell = &document->storage[column];
    document->cells[column] = &cell->term;
    if (TEXT_IS(sort, "uri"))
        cell->term = IRI_TERM(kept_in(&cell->text, literal.text));
    else if (TEXT_IS(sort, "bnode"))
        cell->term = (RdfTerm){.sort = RDF_BLANK,
                               .text = label_in(&cell->text, document->blank_prefix, literal.text)};
    else if (TEXT_IS(sort, "literal") || TEXT_IS(sort, "typed-literal"))
        cell->term = rdf_literal(kept_in(&cell->text, literal.text),
                                 kept_in(&cell->datatype, literal.datatype),
                                 kept_in(&cell->language, literal.language));
    else
        return results_are_malformed(document, "a term has an unknown type");
    return true;
}

bool results_end_row(ResultsDocument *document) {
    bool goes_on = document->answers->row(document->answers->state, document->cells);
    for (size_t i = 0; i < document->column_count; i++)
        document->cells[i] = NULL;
    return goes_on;
}

bool results_end_reading(const ResultsDocument *document) {
    return (document->has_answer ||
            results_are_malformed(document, "it has neither results nor a boolean")) &&
           (!document->has_error || results_are_malformed(document, "it also reports an error")) &&
           !has_failed(document->failure);
}

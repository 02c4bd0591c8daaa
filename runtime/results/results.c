// The formats of results, each as the few functions that write it.
#include "runtime/results/results.h"

#include <unistd.h>

typedef struct {
    Buffer text;
    Text predicate; // the latest
} SubjectBlock;

typedef struct {
    Text text;
    size_t width;
    bool is_number;
} TableCell;

typedef struct {
    void (*start)(Results *results);
    void (*cell)(Results *results, size_t column, const RdfTerm *term);
    void (*finish)(Results *results);
    const char *before_row, *between_rows, *after_row;
    const char *before_truth, *after_truth;
} Style;

struct Results {
    Arena *arena;
    Format format;
    const Style *style;
    FILE *out;
    Failure *failure;
    Spelling spelling;
    Buffer line; // what is not yet written

    bool has_columns, has_started, is_row_empty;
    VECTOR(Text) columns;
    size_t row_count;
    VECTOR(TableCell) cells; // of the table, its header first
    Table descriptions;      // for Turtle, by subject
};

static void add(Results *results, const char *text) {
    buffer_add_string(&results->line, text);
}

static bool flush(Results *results) {
    if (results->line.length && !has_failed(results->failure))
        (void)fwrite(results->line.bytes, 1, results->line.length, results->out);
    results->line.length = 0;
    return !ferror(results->out) && !has_failed(results->failure);
}

static Text take_line(Results *results) {
    Text text = text_copy(results->arena, (Text){results->line.bytes, results->line.length});
    results->line.length = 0;
    return text;
}

static void add_header(Results *results, const char *before_name, const char *separator) {
    for (size_t i = 0; i < results->columns.count; i++)
        buffer_format(&results->line, "%s%s%s", i ? separator : "", before_name,
                      results->columns.items[i].bytes);
    add(results, results->style->after_row);
}

// SPARQL 1.1 Query Results CSV and TSV Formats

static void start_tsv(Results *results) {
    add_header(results, "?", "\t");
}

static void add_tsv_cell(Results *results, size_t column, const RdfTerm *term) {
    add(results, column ? "\t" : "");
    if (term)
        spell_term(&results->spelling, term, &results->line);
}

static void start_csv(Results *results) {
    add_header(results, "", ",");
}

static void add_csv_cell(Results *results, size_t column, const RdfTerm *term) {
    add(results, column ? "," : "");
    if (term && term->sort == RDF_BLANK) {
        spell_term(&results->spelling, term, &results->line);
        return;
    }
    Text text = term ? term->text : TEXT("");
    // Readers skip an empty line, which would lose the row.
    bool is_quoted = !text.length && results->columns.count == 1;
    for (const char *special = "\",\r\n"; *special; special++)
        is_quoted |= text_has(text, *special);
    add(results, is_quoted ? "\"" : "");
    for (size_t i = 0; i < text.length; i++)
        buffer_add(&results->line,
                   text.bytes[i] == '"' ? TEXT("\"\"") : text_slice(text, i, i + 1));
    add(results, is_quoted ? "\"" : "");
}

// SPARQL 1.1 Query Results JSON Format

static const char *const sort_names[] = {
    [RDF_IRI] = "uri", [RDF_BLANK] = "bnode", [RDF_LITERAL] = "literal"};

static Text value_of(Results *results, const RdfTerm *term) {
    return term->sort == RDF_BLANK ? spell_label(&results->spelling, term->text) : term->text;
}

static bool shows_datatype(const RdfTerm *term) {
    return term->sort == RDF_LITERAL && !term->language.length &&
           !TEXT_IS(term->datatype, XSD "string");
}

static void add_json(Results *results, const char *before, Text string) {
    add(results, before);
    spell_string(&results->spelling, string, &results->line);
}

static void start_json(Results *results) {
    add(results, "{\"head\": {\"vars\": [");
    for (size_t i = 0; i < results->columns.count; i++)
        add_json(results, i ? ", " : "", results->columns.items[i]);
    add(results, "]}, \"results\": {\"bindings\": [");
}

static void add_json_cell(Results *results, size_t column, const RdfTerm *term) {
    if (!term)
        return;
    add_json(results, results->is_row_empty ? "" : ", ", results->columns.items[column]);
    add_json(results, ": {\"type\": ", text_of(sort_names[term->sort]));
    add_json(results, ", \"value\": ", value_of(results, term));
    if (term->language.length)
        add_json(results, ", \"xml:lang\": ", term->language);
    if (shows_datatype(term))
        add_json(results, ", \"datatype\": ", term->datatype);
    add(results, "}");
}

static void finish_json(Results *results) {
    add(results, "\n]}}\n");
}

// SPARQL Query Results XML Format

#define XML_START                                                                                  \
    "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n"

static bool is_beyond_xml(Text rest) {
    return (unsigned char)rest.bytes[0] < ' ' || text_starts_with(rest, TEXT("\xEF\xBF\xBE")) ||
           text_starts_with(rest, TEXT("\xEF\xBF\xBF"));
}

static void add_xml(Results *results, const char *before, Text text, const char *after) {
    static const char specials[] = "<>&\"\r\n\t";
    static const char *const escapes[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#13;", "\n", "\t"};
    add(results, before);
    for (size_t i = 0; i < text.length; i++) {
        const char *special = text.bytes[i] ? strchr(specials, text.bytes[i]) : NULL;
        if (special)
            add(results, escapes[special - specials]);
        else if (is_beyond_xml(text_slice(text, i, text.length)))
            fail(results->failure, "an answer has a control character that XML cannot hold\n"
                                   "help: use --format json");
        else
            buffer_add_byte(&results->line, text.bytes[i]);
    }
    add(results, after);
}

static void start_xml(Results *results) {
    add(results, XML_START "  <head>\n");
    for (size_t i = 0; i < results->columns.count; i++)
        add_xml(results, "    <variable name=\"", results->columns.items[i], "\"/>\n");
    add(results, "  </head>\n  <results>\n");
}

static void add_xml_cell(Results *results, size_t column, const RdfTerm *term) {
    if (!term)
        return;
    add_xml(results, "      <binding name=\"", results->columns.items[column], "\"><");
    add(results, sort_names[term->sort]);
    if (term->language.length)
        add_xml(results, " xml:lang=\"", term->language, "\"");
    if (shows_datatype(term))
        add_xml(results, " datatype=\"", term->datatype, "\"");
    add_xml(results, ">", value_of(results, term), "</");
    add(results, sort_names[term->sort]);
    add(results, "></binding>\n");
}

static void finish_xml(Results *results) {
    add(results, "  </results>\n</sparql>\n");
}

// The table

// One long text does not push the other columns of every row off the screen.
enum { WIDEST_COLUMN = 60 };

static void keep_cell(Results *results, Text text, bool is_number) {
    PUSH(results->arena, results->cells, ((TableCell){text, display_width(text), is_number}));
}

static void start_table(Results *results) {
    for (size_t i = 0; i < results->columns.count; i++)
        keep_cell(results, results->columns.items[i], false);
}

static void add_table_cell(Results *results, size_t column, const RdfTerm *term) {
    (void)column;
    if (term)
        spell_term(&results->spelling, term, &results->line);
    keep_cell(results, take_line(results), term && kinds_within(rdf_kinds(term), KINDS_NUMBER));
}

static void add_table_row(Results *results, const TableCell *cells, const size_t *widths) {
    size_t owed = 0;
    for (size_t i = 0; i < results->columns.count; i++) {
        size_t padding = widths[i] > cells[i].width ? widths[i] - cells[i].width : 0;
        owed += cells[i].is_number ? padding : 0;
        if (cells[i].text.length) {
            buffer_add_spaces(&results->line, owed);
            buffer_add(&results->line, cells[i].text);
            owed = 0;
        }
        owed += (cells[i].is_number ? 0 : padding) + 2;
    }
    add(results, "\n");
}

static void add_table_rule(Results *results, const size_t *widths) {
    for (size_t i = 0; i < results->columns.count; i++) {
        add(results, i ? "  " : "");
        for (size_t j = 0; j < widths[i]; j++)
            add(results, "-");
    }
    add(results, "\n");
}

static void finish_table(Results *results) {
    size_t count = results->columns.count;
    size_t *widths = NEW_ARRAY(results->arena, size_t, count);
    for (size_t i = 0; count && i < results->cells.count; i++) {
        size_t width = results->cells.items[i].width;
        if (width > widths[i % count])
            widths[i % count] = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
    }
    for (size_t i = 0; i < results->cells.count && flush(results); i += count) {
        add_table_row(results, results->cells.items + i, widths);
        if (!i)
            add_table_rule(results, widths);
    }
    buffer_format(&results->line, "(%zu row%s)\n", results->row_count,
                  results->row_count == 1 ? "" : "s");
}

// Turtle and N-Quads

static SubjectBlock *description_of(Results *results, const RdfTerm *subject) {
    spell_term(&results->spelling, subject, &results->line);
    Text name = {results->line.bytes, results->line.length};
    SubjectBlock *description = table_get(&results->descriptions, name);
    if (!description) {
        description = NEW(results->arena, SubjectBlock);
        description->text.arena = results->arena;
        table_set(results->arena, &results->descriptions, take_line(results), description);
    }
    results->line.length = 0;
    return description;
}

static void describe(Results *results, const Quad *quad) {
    SubjectBlock *description = description_of(results, quad->subject);
    Buffer *text = &description->text;
    if (text_equal(description->predicate, quad->predicate->text)) {
        buffer_add_string(text, ",");
    } else {
        description->predicate = text_copy(results->arena, quad->predicate->text);
        buffer_add_string(text, text->length ? " ;\n    " : " ");
        if (TEXT_IS(description->predicate, RDF "type"))
            buffer_add_string(text, "a");
        else
            spell_term(&results->spelling, quad->predicate, text);
    }
    buffer_add_string(text, " ");
    spell_term(&results->spelling, quad->object, text);
}

static void finish_turtle(Results *results) {
    const Prologue *prologue = results->spelling.prologue;
    for (size_t i = 0; i < prologue->prefixes.count; i++)
        if (results->spelling.prefix_used[i])
            buffer_format(&results->line, "@prefix %.*s: <%.*s> .\n",
                          TEXT_ARGUMENTS(prologue->prefixes.items[i].name),
                          TEXT_ARGUMENTS(prologue->prefixes.items[i].iri));
    for (size_t i = 0; i < results->descriptions.entries.count; i++) {
        const TableEntry *entry = &results->descriptions.entries.items[i];
        add(results, i || results->line.length ? "\n" : "");
        buffer_add(&results->line, entry->key);
        buffer_add(&results->line, buffer_text(&((SubjectBlock *)entry->value)->text));
        add(results, " .\n");
        flush(results);
    }
}

static void add_quad_line(Results *results, const Quad *quad) {
    const RdfTerm *terms[] = {quad->subject, quad->predicate, quad->object, quad->graph};
    for (size_t i = 0; i < COUNT_OF(terms) && terms[i]; i++) {
        spell_term(&results->spelling, terms[i], &results->line);
        add(results, " ");
    }
    add(results, ".\n");
}

static const Style styles[] = {
    [FORMAT_TABLE] = {start_table, add_table_cell, finish_table, "", "", "", "", "\n"},
    [FORMAT_TSV] = {start_tsv, add_tsv_cell, NULL, "", "", "\n", "", "\n"},
    [FORMAT_CSV] = {start_csv, add_csv_cell, NULL, "", "", "\r\n", "", "\r\n"},
    [FORMAT_JSON] = {start_json, add_json_cell, finish_json, "\n  {", ",", "}",
                     "{\"head\": {}, \"boolean\": ", "}\n"},
    [FORMAT_XML] = {start_xml, add_xml_cell, finish_xml, "    <result>\n", "", "    </result>\n",
                    XML_START "  <head/>\n  <boolean>", "</boolean>\n</sparql>\n"},
    [FORMAT_TURTLE] = {.finish = finish_turtle},
    [FORMAT_NTRIPLES] = {0},
};

static bool on_columns(void *state, const Text *names, size_t count) {
    Results *results = state;
    for (size_t i = 0; i < count; i++)
        PUSH(results->arena, results->columns, text_copy(results->arena, names[i]));
    results->has_columns = true;
    return true;
}

// The header waits for the first row, so that a query that fails at once prints nothing.
static void start(Results *results) {
    if (!results->has_started)
        results->style->start(results);
    results->has_started = true;
}

static bool on_row(void *state, const RdfTerm *const *cells) {
    Results *results = state;
    const Style *style = results->style;
    start(results);
    add(results, results->row_count++ ? style->between_rows : "");
    add(results, style->before_row);
    results->is_row_empty = true;
    for (size_t i = 0; i < results->columns.count; i++) {
        style->cell(results, i, cells[i]);
        results->is_row_empty &= !cells[i];
    }
    add(results, style->after_row);
    return flush(results);
}

static bool on_truth(void *state, bool truth) {
    Results *results = state;
    buffer_format(&results->line, "%s%s%s", results->style->before_truth, truth ? "true" : "false",
                  results->style->after_truth);
    return flush(results);
}

static bool on_quad(void *state, const Quad *quad) {
    Results *results = state;
    (results->format == FORMAT_TURTLE ? describe : add_quad_line)(results, quad);
    return flush(results);
}

Results *results_new(Arena *arena, Format format, const Prologue *prologue, FILE *out,
                     Failure *failure) {
    bool abbreviates = format == FORMAT_TABLE || format == FORMAT_TURTLE;
    Results *results = NEW(arena, Results);
    *results = (Results){.arena = arena,
                         .format = format,
                         .style = &styles[format],
                         .out = out,
                         .failure = failure,
                         .line = {.arena = arena}};
    results->spelling = (Spelling){
        .arena = arena,
        .prologue = abbreviates ? prologue : NULL,
        .prefix_used = abbreviates ? NEW_ARRAY(arena, bool, prologue->prefixes.count) : NULL,
        .has_bare_literals = format != FORMAT_NTRIPLES,
        .is_for_eyes = format == FORMAT_TABLE || isatty(fileno(out)),
    };
    return results;
}

Answers results_answers(Results *results) {
    return (Answers){on_columns, on_row, on_truth, on_quad, results};
}

void results_finish(Results *results) {
    if (results->has_columns)
        start(results);
    if (results->style->finish && (results->has_columns || results->format == FORMAT_TURTLE))
        results->style->finish(results);
    flush(results);
}

// Reads a table of labels and identifiers, as people type it or as Wikidata's query service and
// spreadsheets save it.
#include "frontends/lexical.h"
#include "frontends/squall/reading/wikidata.h"

typedef VECTOR(Text) Fields;

static Text trimmed(Text text) {
    while (text_starts_with(text, TEXT(" ")))
        text = text_slice(text, 1, text.length);
    while (text_ends_with(text, TEXT(" ")))
        text.length--;
    return text;
}

// A field that starts with a quote runs to the one that closes it.
static size_t field_length(Text rest, char separator) {
    bool is_quoted = text_starts_with(trimmed(rest), TEXT("\""));
    bool is_open = false;
    size_t length = 0;
    for (; length < rest.length && (is_open || rest.bytes[length] != separator); length++)
        is_open ^= is_quoted && rest.bytes[length] == '"';
    return length;
}

// The fields of the line that are not empty, with any quotes still on them.
static Fields fields_of(Context *context, Text line, char separator) {
    Fields fields = {0};
    while (line.length) {
        size_t length = field_length(line, separator);
        Text field = trimmed(text_slice(line, 0, length));
        if (field.length)
            PUSH(&context->scratch, fields, field);
        line = text_slice(line, length + (length < line.length), line.length);
    }
    return fields;
}

// Removes CSV's quotes, or the quotes and language tag of an RDF literal.
static Text unquoted(Context *context, Text field) {
    size_t end = field.length;
    while (end && field.bytes[end - 1] != '"')
        end--;
    if (end < 2 || *field.bytes != '"' || (end < field.length && field.bytes[end] != '@'))
        return field;
    Buffer plain = {.arena = &context->scratch};
    for (size_t i = 1; i + 1 < end; i++) {
        i += field.bytes[i] == (end < field.length ? '\\' : '"');
        buffer_add_byte(&plain, field.bytes[i]);
    }
    return buffer_text(&plain);
}

// Empty unless the field is Q42, wd:Q42 or such an entity's IRI.
static Text identifier_in(Context *context, Text field) {
    Text name = unquoted(context, field);
    name.length -= text_ends_with(name, TEXT(">"));
    name = iri_local_name(name);
    return identifier_sort(name) ? name : TEXT("");
}

static void add_entry(Context *context, Settings *settings, Text label, Text identifier) {
    label = lexical_normalise(context, label_of_name(context, unquoted(context, label)));
    Table *table = *identifier.bytes == 'P' ? &settings->property_labels : &settings->item_labels;
    Identifiers *known = table_get(table, label);
    if (!known)
        table_set(&context->arena, table, label, known = NEW(&context->arena, Identifiers));
    if (!known->count || !text_equal(known->items[0], identifier))
        PUSH(&context->arena, *known, text_copy(&context->arena, identifier));
}

typedef struct {
    Context *context;
    Settings *settings;
    size_t entries;
    bool has_more_columns; // its heading names more than two
} Lexicon;

// The label is the first field other than the identifier. In a file of two columns, the label may
// contain the separator without being quoted. Returns whether the line is an entry.
static bool read_entry(Lexicon *lexicon, Text line, char separator) {
    Context *context = lexicon->context;
    Fields fields = fields_of(context, line, separator);
    bool is_one_field = lexicon->has_more_columns || separator == '\t';
    for (size_t i = fields.count; fields.count > 1 && i-- > 0;) {
        Text identifier = identifier_in(context, fields.items[i]);
        if (!identifier.length)
            continue;
        Text label = fields.items[!i];
        Text last = fields.items[i ? i - 1 : fields.count - 1];
        if (!is_one_field)
            label.length = (size_t)(last.bytes - label.bytes) + last.length;
        add_entry(context, lexicon->settings, label, identifier);
        lexicon->entries++;
        return true;
    }
    lexicon->has_more_columns |= !lexicon->entries && fields.count > 2;
    return false;
}

static void refuse_line(Context *context, const Source *source, Text line) {
    report_error(context, source_span(source, line.bytes, line.bytes + line.length),
                 "expected a label and an identifier such as Q42 or P57");
    report_help(context, "put a tab or a comma between the two");
}

// Lines before the first entry are headings.
void wikidata_read_lexicon(Context *context, const Source *source, Settings *settings) {
    Lexicon lexicon = {.context = context, .settings = settings};
    Text heading = {0};
    for (Text rest = source->text; rest.length; arena_reset(&context->scratch)) {
        Text line = text_split(&rest, '\n');
        if (strspn(line.bytes, " \t,;") >= line.length || *line.bytes == '#' ||
            read_entry(&lexicon, line, '\t') || read_entry(&lexicon, line, ',') ||
            read_entry(&lexicon, line, ';'))
            continue;
        if (lexicon.entries)
            refuse_line(context, source, line);
        heading = line;
    }
    if (!lexicon.entries && heading.length)
        refuse_line(context, source, heading);
}

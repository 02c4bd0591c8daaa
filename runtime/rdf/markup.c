// Reads RDF/XML and RDFa with raptor, which may open no file and no connection.
#include <libxml/parser.h>
#include <raptor2.h>

#include "ir/values/datatype.h"
#include "runtime/rdf/encoding.h"
#include "runtime/rdf/page.h"
#include "support/scan_words.h"

typedef struct {
    Reader *reader;
    raptor_world *world;
    raptor_parser *parser;
    raptor_uri *base;
    bool is_page, has_started, has_triples;
    Position damage; // as in a Page
    size_t line_at_fault;
} Markup;

// The lines of a page are not those that raptor sees.
static Position position_of(const Markup *markup, const raptor_locator *locator) {
    if (markup->is_page)
        return (Position){0};
    if ((!locator || locator->line <= 0) && markup->parser)
        locator = raptor_parser_get_locator(markup->parser);
    if (!locator || locator->line <= 0)
        return (Position){1, 1};
    return (Position){(size_t)locator->line, locator->column > 0 ? (size_t)locator->column : 0};
}

static void on_message(void *state, raptor_log_message *message) {
    Markup *markup = state;
    if (message->level < RAPTOR_LOG_LEVEL_ERROR || markup->reader->has_stopped)
        return;
    Position position = position_of(markup, message->locator);
    Text text = text_of(message->text);
    markup->line_at_fault = position.line;
    reader_fail(markup->reader, position, "%.*s",
                TEXT_ARGUMENTS(text_slice(text, 0, text_find(text, '\n'))));
}

static Text text_of_uri(raptor_uri *uri) {
    size_t length = 0;
    const unsigned char *bytes = uri ? raptor_uri_as_counted_string(uri, &length) : NULL;
    return bytes ? (Text){(const char *)bytes, length} : TEXT("");
}

static Text checked_iri(Markup *markup, raptor_uri *uri) {
    Text iri = text_of_uri(uri);
    if (!iri_is_well_formed(iri))
        reader_fail(markup->reader, position_of(markup, NULL),
                    "'%.*s' has a character that no IRI may", TEXT_ARGUMENTS(iri));
    return iri;
}

static RdfTerm literal_of(Markup *markup, const raptor_term_literal_value *literal) {
    Text language = literal->language ? text_of((const char *)literal->language) : TEXT("");
    if (language.length && !is_language_tag(language))
        reader_fail(markup->reader, position_of(markup, NULL), "'%s' is not a language tag",
                    language.bytes);
    return rdf_literal((Text){(const char *)literal->string, literal->string_len},
                       checked_iri(markup, literal->datatype), language);
}

static RdfTerm term_of(Markup *markup, const raptor_term *term) {
    if (term->type == RAPTOR_TERM_TYPE_LITERAL)
        return literal_of(markup, &term->value.literal);
    if (term->type == RAPTOR_TERM_TYPE_BLANK)
        return reader_blank(markup->reader, text_of((const char *)term->value.blank.string));
    return (RdfTerm){.sort = RDF_IRI, .text = checked_iri(markup, term->value.uri)};
}

// Browsers take links that are no IRIs, so one of them does not spoil a page.
static bool is_sound(const raptor_statement *statement) {
    const raptor_term *terms[] = {statement->subject, statement->predicate, statement->object};
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        raptor_uri *uri = terms[i]->type == RAPTOR_TERM_TYPE_URI ? terms[i]->value.uri
                          : terms[i]->type == RAPTOR_TERM_TYPE_LITERAL
                              ? terms[i]->value.literal.datatype
                              : NULL;
        if (uri && !(iri_is_absolute(text_of_uri(uri)) && iri_is_well_formed(text_of_uri(uri))))
            return false;
    }
    return true;
}

static bool is_damaged(const RdfTerm *term) {
    for (Text rest = term->text; rest.length; take_bytes(&rest, 1))
        if (text_starts_with(rest, TEXT(REPLACEMENT_CHARACTER)))
            return true;
    return false;
}

static void on_statement(void *state, raptor_statement *statement) {
    Markup *markup = state;
    if (markup->is_page && !is_sound(statement))
        return;
    markup->has_triples = true;
    RdfTerm subject = term_of(markup, statement->subject);
    RdfTerm predicate = term_of(markup, statement->predicate);
    RdfTerm object = term_of(markup, statement->object);
    if (markup->damage.line &&
        (is_damaged(&subject) || is_damaged(&predicate) || is_damaged(&object)))
        reader_fail(markup->reader, markup->damage,
                    "the bytes here are not UTF-8, which the rest of the page is or claims to be");
    reader_add(markup->reader, (Quad){&subject, &predicate, &object, NULL});
}

static void on_namespace(void *state, raptor_namespace *space) {
    const Destination *destination = ((Markup *)state)->reader->destination;
    const char *prefix = (const char *)raptor_namespace_get_prefix(space);
    Text iri = text_of_uri(raptor_namespace_get_uri(space));
    if (destination->declare && iri.length)
        destination->declare(destination->state, text_of(prefix ? prefix : ""), iri);
}

static void release(void *parser) {
    Markup *markup = parser;
    if (markup->parser)
        raptor_free_parser(markup->parser);
    if (markup->base)
        raptor_free_uri(markup->base);
    if (markup->world)
        raptor_free_world(markup->world);
}

static bool open_world(Markup *markup) {
    markup->world = raptor_new_world();
    if (!markup->world)
        return false;
    raptor_world_set_flag(markup->world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    raptor_world_set_log_handler(markup->world, markup, on_message);
    // No rdf:nodeID starts with a digit.
    raptor_world_set_generate_bnodeid_parameters(markup->world, "0", 1);
    return raptor_world_open(markup->world) == 0;
}

static bool start_parser(Markup *markup, Text base) {
    markup->parser = raptor_new_parser(markup->world, markup->is_page ? "rdfa11" : "rdfxml");
    markup->base = raptor_new_uri_from_counted_string(
        markup->world, (const unsigned char *)base.bytes, base.length);
    if (!markup->parser || !markup->base)
        return false;
    raptor_parser_set_option(markup->parser, RAPTOR_OPTION_NO_NET, NULL, 1);
    raptor_parser_set_option(markup->parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
    raptor_parser_set_option(markup->parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
    raptor_parser_set_statement_handler(markup->parser, markup, on_statement);
    raptor_parser_set_namespace_handler(markup->parser, markup, on_namespace);
    return raptor_parser_parse_start(markup->parser, markup->base) == 0;
}

static Markup *start(Reader *reader, Text base, bool is_page) {
    Markup *markup = NEW(&reader->arena, Markup);
    *markup = (Markup){.reader = reader, .is_page = is_page};
    reader->parser = markup;
    reader->release = release;
    if (!open_world(markup) || !start_parser(markup, base))
        longjmp(reader->escape, ESCAPE_MEMORY);
    return markup;
}

static xmlParserInput *load_nothing(const char *url, const char *identifier,
                                    xmlParserCtxt *parser) {
    (void)url, (void)identifier, (void)parser;
    return NULL;
}

// No bytes end the document. Whatever its options, raptor 2.0.15 lets libxml2 read the files of
// parameter entities.
static void parse(Markup *markup, Text bytes) {
    xmlExternalEntityLoader usual = xmlGetExternalEntityLoader();
    xmlSetExternalEntityLoader(load_nothing);
    if (raptor_parser_parse_chunk(markup->parser, (const unsigned char *)bytes.bytes, bytes.length,
                                  !bytes.length) != 0)
        reader_fail(markup->reader, position_of(markup, NULL),
                    markup->is_page ? "invalid RDFa" : "invalid RDF/XML");
    xmlSetExternalEntityLoader(usual);
}

// Raptor only stores its first chunk, and would find a fault in it when its bytes are gone.
static void parse_at_once(Markup *markup, Text bytes) {
    enum { SIGNATURE_SIZE = 4 };
    if (!markup->has_started && bytes.length > SIGNATURE_SIZE)
        parse(markup, take_bytes(&bytes, SIGNATURE_SIZE));
    markup->has_started = true;
    parse(markup, bytes);
}

// Empty if it is UTF-8, or the bytes show another form of Unicode.
static Text legacy_encoding_of(Reader *reader) {
    Text head = reader->decoder.pending;
    take_word(&head, BYTE_ORDER_MARK);
    Text name = take_word(&head, "<?xml") ? encoding_declared(take_until(&head, ">"), "encoding")
                                          : TEXT("");
    return encoding_is_utf8(name) ? TEXT("") : text_copy(&reader->arena, name);
}

// An editor changes the encoding, and not its declaration. The last character may be cut.
static bool looks_like_utf8(Text bytes) {
    Text valid = take_utf8(&bytes);
    return !is_ascii(valid) && bytes.length < 4;
}

static void hint_at_line(Reader *reader, Text bytes, size_t first_line, size_t line) {
    for (; first_line < line; first_line++)
        text_split(&bytes, '\n');
    if (first_line == line)
        reader_add_hint(reader, take_until(&bytes, "\r\n"));
}

static size_t count_line_ends(Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '\n';
    return count;
}

// XML declares its own encoding, so raptor gets the bytes as they are.
void read_rdfxml(Reader *reader) {
    Markup *markup = start(reader, reader->document->base, false);
    Text doubted = legacy_encoding_of(reader); // until a byte beyond ASCII has come
    size_t line = 1;
    for (bool is_last = false; !is_last && !reader->has_stopped;) {
        Text bytes = decoder_next_bytes(&reader->decoder);
        is_last = !bytes.length;
        if (is_last && reader->decoder.fault)
            reader_fail(reader, position_of(markup, NULL), "%s", reader->decoder.fault);
        else if (doubted.length && looks_like_utf8(bytes))
            reader_fail(reader, (Position){1, 1},
                        "this declares the encoding %.40s, but its bytes are UTF-8", doubted.bytes);
        else
            parse_at_once(markup, bytes);
        doubted.length = doubted.length && is_ascii(bytes) ? doubted.length : 0;
        hint_at_line(reader, bytes, line, markup->line_at_fault);
        line += count_line_ends(bytes);
    }
}

void read_rdfa(Reader *reader) {
    const Destination *destination = reader->destination;
    Page page = {0};
    if (!page_read(reader, &page))
        return;
    if (destination->meet_page)
        destination->meet_page(destination->state, page.alternate);
    Markup *markup = start(reader, page.base, true);
    markup->damage = page.damage;
    parse(markup, page.xhtml);
    parse(markup, TEXT(""));
    if (!markup->has_triples)
        reader_fail(reader, (Position){1, 1}, NO_RDFA);
}

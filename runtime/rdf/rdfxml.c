// Reads RDF/XML with raptor, which may open no file and no connection.
#include <raptor2.h>

#include "runtime/rdf/reader.h"

typedef struct {
    Reader *reader;
    raptor_world *world;
    raptor_parser *parser;
    raptor_uri *base;
} RdfXml;

static Position position_of(const RdfXml *xml, const raptor_locator *locator) {
    if ((!locator || locator->line <= 0) && xml->parser)
        locator = raptor_parser_get_locator(xml->parser);
    if (!locator || locator->line <= 0)
        return (Position){1, 1};
    return (Position){(size_t)locator->line, locator->column > 0 ? (size_t)locator->column : 0};
}

static void on_message(void *state, raptor_log_message *message) {
    RdfXml *xml = state;
    if (message->level >= RAPTOR_LOG_LEVEL_ERROR)
        reader_fail(xml->reader, position_of(xml, message->locator), "%s", message->text);
}

static Text text_of_uri(raptor_uri *uri) {
    size_t length = 0;
    const unsigned char *bytes = uri ? raptor_uri_as_counted_string(uri, &length) : NULL;
    return bytes ? (Text){(const char *)bytes, length} : TEXT("");
}

static Text checked_iri(RdfXml *xml, raptor_uri *uri) {
    Text iri = text_of_uri(uri);
    if (!iri_is_well_formed(iri))
        reader_fail(xml->reader, position_of(xml, NULL), "'%.*s' has a character that no IRI may",
                    TEXT_ARGUMENTS(iri));
    return iri;
}

static bool is_language_tag(Text tag) {
    for (size_t i = 0; i < tag.length; i++) {
        char byte = ascii_lower(tag.bytes[i]);
        bool joins = byte == '-' && i && i + 1 < tag.length && tag.bytes[i + 1] != '-';
        if (!ascii_is_lower(byte) && !joins && !(ascii_is_digit(byte) && i > text_find(tag, '-')))
            return false;
    }
    return true;
}

static RdfTerm literal_of(RdfXml *xml, const raptor_term_literal_value *literal) {
    Text language = literal->language ? text_of((const char *)literal->language) : TEXT("");
    if (!is_language_tag(language))
        reader_fail(xml->reader, position_of(xml, NULL), "'%s' is not a language tag",
                    language.bytes);
    return rdf_literal((Text){(const char *)literal->string, literal->string_len},
                       checked_iri(xml, literal->datatype), language);
}

static RdfTerm term_of(RdfXml *xml, const raptor_term *term) {
    if (term->type == RAPTOR_TERM_TYPE_LITERAL)
        return literal_of(xml, &term->value.literal);
    if (term->type == RAPTOR_TERM_TYPE_BLANK)
        return reader_blank(xml->reader, text_of((const char *)term->value.blank.string));
    return (RdfTerm){.sort = RDF_IRI, .text = checked_iri(xml, term->value.uri)};
}

static void on_statement(void *state, raptor_statement *statement) {
    RdfXml *xml = state;
    RdfTerm subject = term_of(xml, statement->subject);
    RdfTerm predicate = term_of(xml, statement->predicate);
    RdfTerm object = term_of(xml, statement->object);
    reader_add(xml->reader, (Quad){&subject, &predicate, &object, NULL});
}

static void on_namespace(void *state, raptor_namespace *space) {
    const Destination *destination = ((RdfXml *)state)->reader->destination;
    const char *prefix = (const char *)raptor_namespace_get_prefix(space);
    Text iri = text_of_uri(raptor_namespace_get_uri(space));
    if (destination->declare && iri.length)
        destination->declare(destination->state, text_of(prefix ? prefix : ""), iri);
}

static void release(void *parser) {
    RdfXml *xml = parser;
    if (xml->parser)
        raptor_free_parser(xml->parser);
    if (xml->base)
        raptor_free_uri(xml->base);
    if (xml->world)
        raptor_free_world(xml->world);
}

static bool open_world(RdfXml *xml) {
    xml->world = raptor_new_world();
    if (!xml->world)
        return false;
    raptor_world_set_flag(xml->world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    raptor_world_set_log_handler(xml->world, xml, on_message);
    // No rdf:nodeID starts with a digit.
    raptor_world_set_generate_bnodeid_parameters(xml->world, "0", 1);
    return raptor_world_open(xml->world) == 0;
}

static bool start_parser(RdfXml *xml) {
    Text base = xml->reader->document->base;
    xml->parser = raptor_new_parser(xml->world, "rdfxml");
    xml->base = raptor_new_uri_from_counted_string(xml->world, (const unsigned char *)base.bytes,
                                                   base.length);
    if (!xml->parser || !xml->base)
        return false;
    raptor_parser_set_option(xml->parser, RAPTOR_OPTION_NO_NET, NULL, 1);
    raptor_parser_set_option(xml->parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
    raptor_parser_set_option(xml->parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
    raptor_parser_set_statement_handler(xml->parser, xml, on_statement);
    raptor_parser_set_namespace_handler(xml->parser, xml, on_namespace);
    return raptor_parser_parse_start(xml->parser, xml->base) == 0;
}

// XML declares its own encoding, so raptor gets the bytes as they are.
void read_rdfxml(Reader *reader) {
    RdfXml *xml = NEW(&reader->arena, RdfXml);
    xml->reader = reader;
    reader->parser = xml;
    reader->release = release;
    if (!open_world(xml) || !start_parser(xml))
        longjmp(reader->escape, ESCAPE_MEMORY);
    for (bool is_last = false; !is_last && !reader->has_stopped;) {
        Text bytes = decoder_next_bytes(&reader->decoder);
        is_last = !bytes.length;
        if (is_last && reader->decoder.fault)
            reader_fail(reader, position_of(xml, NULL), "%s", reader->decoder.fault);
        else if (raptor_parser_parse_chunk(xml->parser, (const unsigned char *)bytes.bytes,
                                           bytes.length, is_last) != 0)
            reader_fail(reader, position_of(xml, NULL), "invalid RDF/XML");
    }
}

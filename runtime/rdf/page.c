// Parses HTML with libxml2, and writes it out again with what HTML+RDFa 1.1 adds to RDFa applied.
#include "runtime/rdf/page.h"

#include <libxml/HTMLparser.h>
#include <limits.h>

#include "ir/values/datatype.h"
#include "ir/values/value.h"
#include "runtime/base/xml.h"
#include "runtime/rdf/encoding.h"
#include "support/scan_words.h"
#include "support/source.h"

typedef struct {
    Reader *reader;
    Page *page;
    Buffer out;
    bool has_base;
} PageWriter;

static bool is_named(const xmlNode *element, const char *name) {
    return text_equal(text_of_xml(element->name), text_of(name));
}

static void add_escaped(PageWriter *writer, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (is_one_of(byte, "<>&\""))
            buffer_format(&writer->out, "&#%d;", byte);
        else if ((unsigned char)byte >= ' ' || is_one_of(byte, SPACES))
            buffer_add_byte(&writer->out, byte);
    }
}

static bool is_plain_name(Text name) {
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_lower(name.bytes[i]) &&
            !(i && (ascii_is_digit(name.bytes[i]) || is_one_of(name.bytes[i], "-_."))))
            return false;
    return name.length;
}

static void add_attribute(PageWriter *writer, Text name, Text value) {
    buffer_format(&writer->out, " %.*s=\"", TEXT_ARGUMENTS(name));
    add_escaped(writer, value);
    buffer_add_byte(&writer->out, '"');
}

// Pages say en_US as often as en-US, and what is still no language tag is none.
static void add_language(PageWriter *writer, const xmlNode *element) {
    const char *name = attribute_named(element, "xml:lang") ? "xml:lang" : "lang";
    if (!attribute_named(element, name))
        return;
    Text tag = text_copy(&writer->reader->arena, trimmed(attribute_of(element, name)));
    for (char *at = (char *)tag.bytes; (at = strchr(at, '_'));)
        *at = '-';
    add_attribute(writer, TEXT("xml:lang"), is_language_tag(tag) ? tag : TEXT(""));
}

static Text datatype_of_time(Arena *arena, Text value) {
    static const char types[][48] = {XSD "duration", XSD "dateTime", XSD "date", XSD "time"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        RdfTerm literal = rdf_literal(value, text_of(types[i]), TEXT(""));
        if (value_of_rdf(arena, &literal).tag != VALUE_OTHER)
            return literal.datatype;
    }
    return TEXT("");
}

// HTML+RDFa 1.1, section 3.1, rule 9.
static void add_datetime(PageWriter *writer, const xmlNode *element) {
    Text value = attribute_of(element, "datetime");
    if (!value.length || attribute_named(element, "content"))
        return;
    add_attribute(writer, TEXT("content"), value);
    Text type = datatype_of_time(&writer->reader->arena, value);
    if (type.length && !attribute_named(element, "datatype"))
        add_attribute(writer, TEXT("datatype"), type);
}

static bool has_vocabulary(const xmlNode *element) {
    for (; element->type == XML_ELEMENT_NODE; element = element->parent)
        if (attribute_named(element, "vocab"))
            return trimmed(attribute_of(element, "vocab")).length;
    return false;
}

// Raptor would take a term that has no meaning, such as "stylesheet", for a relative IRI.
static Text meaningful_words(PageWriter *writer, Text words, bool has_terms, bool has_vocabulary) {
    Buffer kept = {.arena = &writer->reader->arena};
    for (skip_spaces(&words); words.length; skip_spaces(&words)) {
        Text word = take_until(&words, SPACES);
        if (text_find(word, ':') < word.length ||
            (has_terms && (has_vocabulary || has_word(TEXT("describedby license role"), word))))
            buffer_format(&kept, "%s%.*s", kept.length ? " " : "", TEXT_ARGUMENTS(word));
    }
    return buffer_text(&kept);
}

// HTML+RDFa 1.1, section 3.1, rule 7: beside a property, only a CURIE or an IRI is a relation.
static void add_terms(PageWriter *writer, const xmlNode *element, Text name, Text value) {
    bool has_terms = !has_word(TEXT("rel rev"), name) || !attribute_named(element, "property");
    value = meaningful_words(writer, value, has_terms, has_vocabulary(element));
    if (has_terms || value.length)
        add_attribute(writer, name, value);
}

// A page's labels must differ from those that raptor makes up.
static void add_resource(PageWriter *writer, Text name, Text value) {
    Text label = value;
    bool is_safe = take_byte(&label, '[');
    if (take_word(&label, "_:"))
        value = text_join(&writer->reader->arena, is_safe ? TEXT("[_:own") : TEXT("_:own"), label);
    add_attribute(writer, name, value);
}

static bool may_be_copied(Text name, Text value) {
    if (take_word(&name, "xmlns:"))
        return is_plain_name(name) && !text_starts_with(name, TEXT("xml")) &&
               iri_is_absolute(value);
    return is_plain_name(name) && !has_word(TEXT("lang role version xmlns"), name);
}

static void add_attributes(PageWriter *writer, const xmlNode *element) {
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        Text name = text_of_xml(attribute->name);
        Text value = text_in(attribute->children);
        if (has_word(TEXT("datatype property rel rev typeof"), name))
            add_terms(writer, element, name, value);
        else if (has_word(TEXT("about href resource src"), name))
            add_resource(writer, name, trimmed(value));
        else if (may_be_copied(name, value))
            add_attribute(writer, name, value);
    }
    add_language(writer, element);
    add_datetime(writer, element);
}

static void note_links(PageWriter *writer, const xmlNode *element) {
    Arena *arena = &writer->reader->arena;
    Page *page = writer->page;
    Text reference = trimmed(attribute_of(element, "href"));
    if (is_named(element, "base") && reference.length && !writer->has_base) {
        page->base = text_copy(arena, iri_resolve(arena, page->base, reference));
        writer->has_base = true;
    }
    if (is_named(element, "link") && !page->alternate.length &&
        is_link_to_rdf(attribute_of(element, "rel"), attribute_of(element, "type")))
        page->alternate = text_copy(arena, reference);
}

// Libxml2 has limited the depth.
static void add_nodes(PageWriter *writer, const xmlNode *node) {
    for (; node; node = node->next) {
        if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
            add_escaped(writer, text_of_xml(node->content));
        if (node->type != XML_ELEMENT_NODE)
            continue;
        note_links(writer, node);
        bool is_kept = is_plain_name(text_of_xml(node->name)) && !is_named(node, "base");
        const char *name = is_kept ? (const char *)node->name : "span";
        buffer_format(&writer->out, "<%s", name);
        if (!is_named(node, "base"))
            add_attributes(writer, node);
        buffer_add_byte(&writer->out, '>');
        add_nodes(writer, node->children);
        buffer_format(&writer->out, "</%s>", name);
    }
}

static Text whole_document(Reader *reader) {
    Buffer all = {.arena = &reader->arena};
    for (Text bytes = {0}; (bytes = decoder_next_bytes(&reader->decoder)).length;)
        buffer_add(&all, bytes);
    return buffer_text(&all);
}

static bool has_some_utf8(Text rest) {
    for (; rest.length; take_bytes(&rest, rest.length > 0))
        if (!is_ascii(take_utf8(&rest)))
            return true;
    return false;
}

// The bytes decide, and then what the server or the page declares. As in a browser, Latin-1 means
// Windows-1252, which is also the last resort.
static const char *encoding_of(Reader *reader, Text html) {
    enum { HEAD_SIZE = 4096 };
    if (reader->decoder.encoding)
        return reader->decoder.encoding;
    Text name = reader->document->charset;
    if (!name.length)
        name = encoding_declared(
            text_slice(html, 0, html.length < HEAD_SIZE ? html.length : HEAD_SIZE), "charset");
    if (source_is_utf8(html) || encoding_is_utf8(name) ||
        text_starts_with(html, TEXT(BYTE_ORDER_MARK)) || (!name.length && has_some_utf8(html)))
        return "UTF-8";
    const char *known = text_copy(&reader->arena, name).bytes;
    return has_word(TEXT("iso-8859-1 latin1 us-ascii"), name) || !source_knows_encoding(known)
               ? "windows-1252"
               : known;
}

// Libxml2 would read all that follows a bad byte as Latin-1.
static Text mended(Reader *reader, Text rest, Position *damage) {
    Buffer out = {.arena = &reader->arena};
    Text valid = take_utf8(&rest);
    if (!rest.length)
        return valid;
    *damage = (Position){1, 1};
    position_advance(damage, &(bool){false}, valid);
    for (buffer_add(&out, valid); rest.length; buffer_add(&out, take_utf8(&rest))) {
        take_bytes(&rest, 1);
        buffer_add_string(&out, REPLACEMENT_CHARACTER);
    }
    return buffer_text(&out);
}

static xmlDoc *parse_html(Reader *reader, Text html, Page *page) {
    const char *encoding = encoding_of(reader, html);
    if (strcmp(encoding, "UTF-8") == 0)
        html = mended(reader, html, &page->damage);
    htmlParserCtxt *parser = htmlNewParserCtxt();
    if (!parser)
        longjmp(reader->escape, ESCAPE_MEMORY);
    xmlDoc *tree = htmlCtxtReadMemory(parser, html.bytes, (int)html.length, NULL, encoding,
                                      HTML_PARSE_RECOVER | HTML_PARSE_NONET | HTML_PARSE_NOERROR |
                                          HTML_PARSE_NOWARNING);
    if (!tree || parser->disableSAX)
        reader_fail(reader, (Position){1, 1}, "this HTML is nested too deeply, or damaged");
    htmlFreeParserCtxt(parser);
    return tree;
}

bool page_read(Reader *reader, Page *page) {
    Text html = whole_document(reader);
    if (reader->decoder.fault || html.length > INT_MAX / 3)
        return reader_fail(reader, (Position){0}, "%s",
                           reader->decoder.fault ? reader->decoder.fault : "the page is too large");
    *page = (Page){.base = reader->document->base};
    xmlDoc *tree = parse_html(reader, html, page);
    PageWriter writer = {reader, page, .out = {.arena = &reader->arena}};
    add_nodes(&writer, tree ? xmlDocGetRootElement(tree) : NULL);
    xmlFreeDoc(tree);
    page->xhtml = buffer_text(&writer.out);
    if (writer.has_base && page->alternate.length)
        page->alternate = iri_resolve(&reader->arena, page->base, page->alternate);
    return !reader->has_stopped;
}

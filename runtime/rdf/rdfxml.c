// Reads RDF/XML. Libxml2 builds the tree of one top-level element at a time, and the functions here
// follow the productions of "RDF 1.1 XML Syntax", section 7.2.
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>

#include "ir/values/datatype.h"
#include "runtime/base/xml.h"
#include "runtime/rdf/encoding.h"
#include "runtime/rdf/reader.h"
#include "runtime/rdf/xml_literal.h"
#include "support/scan_words.h"

#define SYNTAX_NAMES                                                                               \
    "RDF ID about parseType resource nodeID datatype aboutEach aboutEachPrefix bagID"

typedef struct {
    RdfReader *reader;
    xmlParserCtxt *parser;
    size_t line_at_fault;
} RdfXml;

// An element, with what it inherits. A term whose text has NULL bytes has been left out.
typedef struct {
    RdfXml *xml;
    const xmlNode *element;
    Text base, language;
} XmlScope;

static Arena *arena_of(const XmlScope *scope) {
    return &scope->xml->reader->node_arena;
}

static TextPosition position_of(const XmlScope *scope) {
    size_t line = (uintptr_t)scope->element->_private;
    return (TextPosition){line ? line : 1, 1};
}

static void refuse(const XmlScope *scope, const xmlChar *name, const char *why) {
    reader_fail(scope->xml->reader, position_of(scope), "'%s' %s", (const char *)name, why);
}

// Names and attributes

static bool is_in(const xmlNs *space, const char *iri) {
    return space && space->href && strcmp((const char *)space->href, iri) == 0;
}

static bool is_rdf_element(const xmlNode *element, const char *names) {
    return is_in(element->ns, RDF) && is_listed(text_of_xml(element->name), names);
}

// Section 6.1.4 allows five of them without a namespace.
static bool is_rdf_attribute(const xmlAttr *attribute, const char *names) {
    Text name = text_of_xml(attribute->name);
    return is_listed(name, names) &&
           (attribute->ns ? is_in(attribute->ns, RDF)
                          : is_listed(name, "ID about resource parseType type"));
}

// Its bytes are NULL if the element does not have it.
static Text rdf_attribute(const XmlScope *scope, const char *name) {
    for (const xmlAttr *attribute = scope->element->properties; attribute;
         attribute = attribute->next)
        if (is_rdf_attribute(attribute, name))
            return text_in(attribute->children);
    return (Text){0};
}

static XmlScope scope_of(XmlScope scope, const xmlNode *element) {
    scope.element = element;
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        bool is_xml = is_in(attribute->ns, (const char *)XML_XML_NAMESPACE);
        if (is_xml && is_listed(text_of_xml(attribute->name), "base"))
            scope.base = iri_resolve(arena_of(&scope), scope.base, text_in(attribute->children));
        if (is_xml && is_listed(text_of_xml(attribute->name), "lang"))
            scope.language = text_in(attribute->children);
        if (is_rdf_attribute(attribute, "version annotation annotationNodeID"))
            refuse(&scope, attribute->name, "is " RDF_1_2);
    }
    return scope;
}

// Terms

static RdfTerm rejected(const XmlScope *scope, Text text, const char *reason) {
    reader_reject(scope->xml->reader, position_of(scope), text, reason);
    return (RdfTerm){0};
}

static RdfTerm iri(const XmlScope *scope, Text reference) {
    Text text = iri_resolve(arena_of(scope), scope->base, reference);
    return iri_is_well_formed(text) ? IRI_TERM(text) : rejected(scope, text, NOT_AN_IRI);
}

static RdfTerm iri_of_name(const XmlScope *scope, const xmlNs *space, const xmlChar *name) {
    if (!space)
        refuse(scope, name, "needs a namespace");
    return iri(scope, text_join(arena_of(scope), text_of_xml(space ? space->href : NULL),
                                text_of_xml(name)));
}

// Both rdf:ID and rdf:nodeID take an XML name, so no label starts with a digit, as new ones do.
static RdfTerm term_of_id(const XmlScope *scope, Text id, bool is_blank) {
    if (xmlValidateNCName((const xmlChar *)id.bytes, 0) != 0)
        return rejected(scope, id, "is not an XML name, as an ID must be");
    Text start = text_of(is_blank ? scope->xml->reader->blank_prefix : "#");
    Text text = text_join(arena_of(scope), start, id);
    return is_blank ? (RdfTerm){.sort = RDF_BLANK, .text = text} : iri(scope, text);
}

static RdfTerm new_blank(const XmlScope *scope) {
    return reader_new_blank(scope->xml->reader, arena_of(scope));
}

static RdfTerm string(const XmlScope *scope, Text text) {
    return !scope->language.length || is_language_tag(scope->language)
               ? rdf_literal(text, TEXT(""), scope->language)
               : rejected(scope, scope->language, NOT_A_LANGUAGE_TAG);
}

static void add(const XmlScope *scope, RdfTerm subject, RdfTerm predicate, RdfTerm object) {
    if (subject.text.bytes && predicate.text.bytes && object.text.bytes)
        reader_add(scope->xml->reader, (Quad){&subject, &predicate, &object, NULL});
}

#define RDF_TERM(name) (IRI_TERM(TEXT(RDF name)))

// Productions

// The first element from this node on. Between elements there may be only spaces.
static const xmlNode *element_from(const XmlScope *scope, const xmlNode *node) {
    for (; node && node->type != XML_ELEMENT_NODE; node = node->next)
        if (trimmed(text_in(node)).length)
            refuse(scope, scope->element->name, "holds text where only elements may be");
    return scope->xml->reader->has_stopped ? NULL : node;
}

static bool is_property_attribute(const xmlAttr *attribute) {
    Text name = text_of_xml(attribute->ns ? attribute->ns->prefix : attribute->name);
    return !take_word(&name, "xml") && !is_rdf_attribute(attribute, SYNTAX_NAMES " li Description");
}

// Returns whether there are any, and checks that the other attributes are among those allowed.
static bool check_attributes(const XmlScope *scope, const char *allowed, bool allows_properties) {
    bool has_properties = false;
    for (const xmlAttr *attribute = scope->element->properties; attribute;
         attribute = attribute->next) {
        bool is_property = is_property_attribute(attribute);
        has_properties |= is_property;
        if (is_property ? !allows_properties
                        : is_rdf_attribute(attribute, SYNTAX_NAMES " li Description") &&
                              !is_rdf_attribute(attribute, allowed) &&
                              !is_rdf_attribute(attribute, "bagID"))
            refuse(scope, attribute->name, "is an attribute that this element cannot have");
    }
    return has_properties;
}

static void property_attributes(const XmlScope *scope, RdfTerm subject) {
    for (const xmlAttr *attribute = scope->element->properties; attribute;
         attribute = attribute->next) {
        Text value = text_in(attribute->children);
        if (is_rdf_attribute(attribute, "type"))
            add(scope, subject, RDF_TERM("type"), iri(scope, value));
        else if (is_property_attribute(attribute))
            add(scope, subject, iri_of_name(scope, attribute->ns, attribute->name),
                string(scope, value));
    }
}

// The node that one attribute names by an IRI, or rdf:nodeID by a label; or else a new one.
static RdfTerm node_named(const XmlScope *scope, const char *attribute) {
    Text reference = rdf_attribute(scope, attribute);
    Text label = rdf_attribute(scope, "nodeID");
    if (reference.bytes && label.bytes)
        refuse(scope, scope->element->name, "names its node twice");
    return reference.bytes ? iri(scope, reference)
           : label.bytes   ? term_of_id(scope, label, true)
                           : new_blank(scope);
}

static void property_elements(const XmlScope *outer, RdfTerm subject);

// Section 7.2.11
static RdfTerm node_element(const XmlScope *outer, const xmlNode *element) {
    XmlScope scope = scope_of(*outer, element);
    Text id = rdf_attribute(&scope, "ID");
    if (is_rdf_element(element, SYNTAX_NAMES " li"))
        refuse(&scope, element->name, "cannot be the name of a node element");
    check_attributes(&scope, id.bytes ? "ID" : "about nodeID", true);
    RdfTerm subject = id.bytes ? term_of_id(&scope, id, false) : node_named(&scope, "about");
    if (!is_rdf_element(element, "Description"))
        add(&scope, subject, RDF_TERM("type"), iri_of_name(&scope, element->ns, element->name));
    property_attributes(&scope, subject);
    property_elements(&scope, subject);
    return subject;
}

// Section 7.2.19
static RdfTerm collection(const XmlScope *scope) {
    const xmlNode *member = element_from(scope, scope->element->children);
    RdfTerm head = member ? new_blank(scope) : RDF_TERM("nil");
    for (RdfTerm cell = head; member;) {
        add(scope, cell, RDF_TERM("first"), node_element(scope, member));
        member = element_from(scope, member->next);
        RdfTerm rest = member ? new_blank(scope) : RDF_TERM("nil");
        add(scope, cell, RDF_TERM("rest"), rest);
        cell = rest;
    }
    return head;
}

// Sections 7.2.17 to 7.2.20
static RdfTerm parsed_object(const XmlScope *scope, Text type) {
    check_attributes(scope, "ID parseType", false);
    if (is_listed(type, "Triple"))
        refuse(scope, (const xmlChar *)"parseType=\"Triple\"", "is " RDF_1_2);
    if (is_listed(type, "Collection daml:collection"))
        return collection(scope);
    if (!is_listed(type, "Resource"))
        return rdf_literal(xml_canonical_content(arena_of(scope), scope->element),
                           TEXT(RDF "XMLLiteral"), TEXT(""));
    RdfTerm node = new_blank(scope);
    property_elements(scope, node);
    return node;
}

// Sections 7.2.16 and 7.2.21
static RdfTerm simple_object(const XmlScope *scope) {
    Buffer text = {.arena = arena_of(scope)};
    for (const xmlNode *node = scope->element->children; node; node = node->next)
        buffer_add(&text, text_in(node));
    Text type = rdf_attribute(scope, "datatype");
    bool is_empty = !type.bytes && !trimmed(buffer_text(&text)).length;
    if (check_attributes(scope, is_empty ? "ID resource nodeID" : "ID datatype", is_empty) ||
        rdf_attribute(scope, "resource").bytes || rdf_attribute(scope, "nodeID").bytes) {
        RdfTerm node = node_named(scope, "resource");
        property_attributes(scope, node);
        return node;
    }
    if (!type.bytes)
        return string(scope, buffer_text(&text));
    RdfTerm datatype = iri(scope, type);
    return datatype.text.bytes ? rdf_literal(buffer_text(&text), datatype.text, TEXT(""))
                               : datatype;
}

// Section 7.2.14
static RdfTerm object_of(const XmlScope *scope) {
    Text type = rdf_attribute(scope, "parseType");
    if (type.bytes)
        return parsed_object(scope, type);
    const xmlNode *child = xmlFirstElementChild((xmlNode *)scope->element);
    if (!child)
        return simple_object(scope);
    check_attributes(scope, "ID", false);
    if (element_from(scope, scope->element->children) && element_from(scope, child->next))
        refuse(scope, scope->element->name, "is a property, and can hold only one node element");
    return node_element(scope, child);
}

// Section 7.3
static void reify(const XmlScope *scope, RdfTerm statement, const RdfTerm triple[3]) {
    add(scope, statement, RDF_TERM("type"), RDF_TERM("Statement"));
    add(scope, statement, RDF_TERM("subject"), triple[0]);
    add(scope, statement, RDF_TERM("predicate"), triple[1]);
    add(scope, statement, RDF_TERM("object"), triple[2]);
}

static void property_elements(const XmlScope *outer, RdfTerm subject) {
    size_t members = 0;
    for (const xmlNode *element = element_from(outer, outer->element->children); element;
         element = element_from(outer, element->next)) {
        XmlScope scope = scope_of(*outer, element);
        if (is_rdf_element(element, SYNTAX_NAMES " Description"))
            refuse(&scope, element->name, "cannot be the name of a property element");
        RdfTerm predicate = is_rdf_element(element, "li")
                                ? iri(&scope, text_format(arena_of(&scope), RDF "_%zu", ++members))
                                : iri_of_name(&scope, element->ns, element->name);
        RdfTerm object = object_of(&scope);
        add(&scope, subject, predicate, object);
        Text id = rdf_attribute(&scope, "ID");
        if (id.bytes)
            reify(&scope, term_of_id(&scope, id, false), (RdfTerm[]){subject, predicate, object});
    }
}

// Libxml2's callbacks. While it expands an entity, they get a parser of that entity's own.

static RdfXml *state_of(void *parser) {
    return ((xmlParserCtxt *)parser)->_private;
}

static void on_start(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *space,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int default_count, const xmlChar **attributes) {
    RdfXml *xml = state_of(parser);
    xmlSAX2StartElementNs(parser, name, prefix, space, namespace_count, namespaces, attribute_count,
                          default_count, attributes);
    xmlNode *element = ((xmlParserCtxt *)parser)->node;
    if (!element)
        return;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a node's own field ends at line 65,535
    element->_private = (void *)(uintptr_t)xmlSAX2GetLineNumber(xml->parser);
    const Destination *destination = xml->reader->destination;
    for (const xmlNs *own = element->nsDef; own && destination->declare; own = own->next)
        destination->declare(destination->state, text_of_xml(own->prefix), text_of_xml(own->href));
}

// Reads and frees the children that rdf:RDF has so far.
static void node_elements(const XmlScope *document, xmlNode *root) {
    XmlScope scope = scope_of(*document, root);
    for (const xmlNode *element = element_from(&scope, root->children); element;
         element = element_from(&scope, element->next))
        node_element(&scope, element);
    xmlFreeNodeList(root->children);
    root->children = root->last = NULL;
    arena_reset(arena_of(&scope));
}

static void on_end(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *space) {
    RdfXml *xml = state_of(parser);
    xmlSAX2EndElementNs(parser, name, prefix, space);
    xmlNode *root = xmlDocGetRootElement(xml->parser->myDoc);
    if (parser != xml->parser || xml->parser->nodeNr > 1 || !root || xml->reader->has_stopped)
        return;
    XmlScope document = {xml, root, xml->reader->document->base, TEXT("")};
    if (is_rdf_element(root, "RDF"))
        node_elements(&document, root);
    else if (!xml->parser->nodeNr)
        node_element(&document, root);
}

// An external entity stays undeclared, so that no file and no URL is ever opened for it.
static void on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    if (type == XML_INTERNAL_GENERAL_ENTITY || type == XML_INTERNAL_PARAMETER_ENTITY)
        xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
}

// Libxml2 wants namespaces to be URIs, where they may be IRIs.
static void on_error(void *parser, xmlError *error) {
    RdfXml *xml = state_of(parser);
    if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI || xml->reader->has_stopped)
        return;
    Text message = text_of(error->message ? error->message : "this is not well-formed XML");
    int column = xmlSAX2GetColumnNumber(xml->parser);
    xml->line_at_fault = (size_t)xmlSAX2GetLineNumber(xml->parser);
    reader_fail(xml->reader, (TextPosition){xml->line_at_fault, column > 0 ? (size_t)column : 1},
                "%.*s", TEXT_ARGUMENTS(text_slice(message, 0, text_find(message, '\n'))));
}

// The document

static void release(void *state) {
    xmlParserCtxt *parser = state;
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
}

static void start_parser(RdfXml *xml) {
    xmlSAXHandler handler;
    xmlSAXVersion(&handler, 2);
    handler.startElementNs = on_start;
    handler.endElementNs = on_end;
    handler.entityDecl = on_entity;
    handler.externalSubset = NULL;
    handler.serror = (xmlStructuredErrorFunc)on_error;
    xml->parser = xmlCreatePushParserCtxt(&handler, NULL, NULL, 0, NULL);
    if (!xml->parser)
        longjmp(xml->reader->escape, ESCAPE_MEMORY);
    xml->reader->parser = xml->parser;
    xml->reader->release = release;
    xml->parser->_private = xml;
    xmlCtxtUseOptions(xml->parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOCDATA |
                                       XML_PARSE_DTDATTR | XML_PARSE_IGNORE_ENC);
}

// The server's word counts first, unless it is Latin-1, which many say of every file. Returns the
// document's own declaration if that decides, and is not UTF-8.
static Text choose_encoding(RdfReader *reader) {
    Text head = reader->decoder.pending;
    Text served = reader->document->charset;
    take_word(&head, BYTE_ORDER_MARK);
    Text own = take_word(&head, "<?xml") ? encoding_declared(take_until(&head, ">"), "encoding")
                                         : TEXT("");
    if (!own.length || encoding_is_utf8(own) || reader->decoder.encoding)
        return TEXT("");
    if (!reader->decoder.legacy || has_word(TEXT("iso-8859-1"), served))
        reader->decoder.legacy = encoding_for_label(&reader->arena, own);
    return served.length ? TEXT("") : text_copy(&reader->arena, own);
}

static void hint_at_line(RdfReader *reader, Text bytes, size_t first_line, size_t line) {
    for (; first_line < line && bytes.length; first_line++)
        text_split(&bytes, '\n');
    if (first_line == line)
        reader_add_hint(reader, take_until(&bytes, "\r\n"));
}

// Libxml2 gets UTF-8, which it checks itself. An editor may change a file's encoding and not its
// declaration, so neither is believed where they differ.
void read_rdfxml(RdfReader *reader) {
    Decoder *decoder = &reader->decoder;
    RdfXml xml = {.reader = reader};
    start_parser(&xml);
    Text declared = choose_encoding(reader);
    bool is_converted = decoder->encoding || decoder->legacy;
    size_t line = 1;
    for (bool is_last = false; !is_last && !reader->has_stopped;) {
        Text bytes = is_converted ? decoder_next_text(decoder) : decoder_next_bytes(decoder);
        is_last = !bytes.length;
        if (is_last && decoder->fault)
            reader_fail(reader, (TextPosition){line, 1}, "%s", decoder->fault);
        if (declared.length && is_converted && !decoder->legacy && !decoder->has_converter)
            reader_fail(reader, (TextPosition){1, 1},
                        "this declares the encoding %.40s, but its bytes are UTF-8",
                        declared.bytes);
        if (xmlParseChunk(xml.parser, bytes.bytes, (int)bytes.length, is_last) &&
            !xml.parser->wellFormed)
            reader_fail(reader, (TextPosition){line, 1}, "this is not well-formed XML");
        hint_at_line(reader, bytes, line, xml.line_at_fault);
        for (size_t i = 0; i < bytes.length; i++)
            line += bytes.bytes[i] == '\n';
    }
}

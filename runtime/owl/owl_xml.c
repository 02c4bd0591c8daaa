// OWL/XML has an element for each construct of the functional syntax, with the same name and the
// same parts (XML Serialization, section 2). So it is rewritten to that, and read by the compiler.
#include "runtime/owl/owl_xml.h"

#include <libxml/parser.h>

#include "ir/core/prologue.h"
#include "ir/core/rdf.h"
#include "ir/formats/turtle_parser.h"
#include "ir/values/datatype.h"
#include "support/scan_words.h"

typedef struct XmlReading XmlReading;

struct XmlReading {
    Context *context;
    const char *path;
    Text xml;
    void (*read_root)(XmlReading *reading, const xmlNode *root);
    xmlParserCtxt *parser;
    xmlDoc *document;
    xmlChar *string; // the latest that libxml2 gave
    size_t size;     // of all those so far

    Buffer out;
    long line;
    Text base;
    Prologue prefixes;
    Table *paths;
};

// NOLINTBEGIN(bugprone-macro-parentheses): `child` is declared
#define FOR_ELEMENTS(child, parent)                                                                \
    for (const xmlNode *child = (parent)->children; child; (child) = (child)->next)                \
        if ((child)->type == XML_ELEMENT_NODE)
// NOLINTEND(bugprone-macro-parentheses)

// XML

static _Noreturn void refuse(XmlReading *reading, long line, const char *fault, Text detail) {
    report_error(reading->context, (Span){0}, "%s:%ld: %s%.*s", reading->path, line, fault,
                 TEXT_ARGUMENTS(detail));
    context_stop(reading->context);
}

static void parse_and_read(void *state) {
    XmlReading *reading = state;
    int options = XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES;
    if (!(reading->parser = xmlNewParserCtxt()))
        longjmp(reading->context->escape, ESCAPE_MEMORY);
    reading->document = xmlCtxtReadMemory(reading->parser, reading->xml.bytes,
                                          (int)reading->xml.length, NULL, NULL, options);
    const xmlError *error = xmlCtxtGetLastError(reading->parser);
    Text message = text_of(error && error->message ? error->message : "it has no element");
    for (size_t i = 0; i < message.length; i++) // it may quote bytes that are not UTF-8
        message.length = message.bytes[i] == '\n' || message.bytes[i] & 0x80 ? i : message.length;
    if (!reading->document || !xmlDocGetRootElement(reading->document))
        refuse(reading, error ? error->line : 1, "this is not XML: ", message);
    reading->read_root(reading, xmlDocGetRootElement(reading->document));
}

static void release(void *state) {
    XmlReading *reading = state;
    xmlFree(reading->string);
    xmlFreeDoc(reading->document);
    xmlFreeParserCtxt(reading->parser);
}

// Takes over the string. Its bytes are NULL if there is none. Entities can make it long.
static Text kept(XmlReading *reading, const xmlNode *element, xmlChar *string) {
    xmlFree(reading->string);
    reading->string = string;
    Text text = string ? text_of((const char *)string) : (Text){0};
    if ((reading->size += text.length) > reading->context->limits.source_size)
        refuse(reading, xmlGetLineNo(element), "its text is beyond the limit of --max-source",
               TEXT(""));
    return string ? text_copy(&reading->context->arena, text) : text;
}

static Text attribute(XmlReading *reading, const xmlNode *element, const char *name) {
    return kept(reading, element, xmlGetProp(element, (const xmlChar *)name));
}

static Text content(XmlReading *reading, const xmlNode *element) {
    return kept(reading, element, xmlNodeGetContent(element));
}

static bool is_named(const xmlNode *element, const char *name) {
    return strcmp((const char *)element->name, name) == 0;
}

static size_t past(Text text, size_t at, const char *end) {
    while (at < text.length && !text_starts_with(text_slice(text, at, text.length), text_of(end)))
        at++;
    return at;
}

// The first tag that is no comment or declaration.
bool is_owl_xml(Text start) {
    size_t at = 0;
    while (at < start.length && (start.bytes[at] & 0x80 || (unsigned char)start.bytes[at] <= ' '))
        at++;
    while (at + 1 < start.length && start.bytes[at] == '<' && strchr("?!", start.bytes[at + 1])) {
        bool is_comment = text_starts_with(text_slice(start, at, start.length), TEXT("<!--"));
        at = past(start, is_comment ? past(start, at, "-->") : at + 1, "<");
    }
    size_t end = at;
    while (end < start.length && (unsigned char)start.bytes[end] > ' ' && start.bytes[end] != '>')
        end++;
    Text tag = text_slice(start, at, end);
    return TEXT_IS(tag, "<Ontology") || TEXT_IS(tag, "<Ontology/") ||
           (text_starts_with(tag, TEXT("<")) && text_ends_with(tag, TEXT(":Ontology")) &&
            past(start, end, "rdf:about") > past(start, end, ">"));
}

// OWL/XML

// The sign is '%' in an IRI, and a backslash in a string.
static void write_escaped(XmlReading *reading, Text text, const char *special, char sign) {
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        reading->line += byte == '\n' && !strchr(special, byte);
        if (strchr(special, byte))
            buffer_format(&reading->out, sign == '%' ? "%%%02X" : "\\%c", byte);
        else
            buffer_add_byte(&reading->out, byte);
    }
}

// The OWL API shortens an IRI by cutting the base off it, which is not always a reference to it.
static void write_iri(XmlReading *reading, Text reference) {
    Arena *arena = &reading->context->arena;
    reference = trimmed(reference);
    bool is_cut =
        !iri_is_absolute(reference) && !text_starts_with(reference, TEXT("#")) &&
        (text_ends_with(reading->base, TEXT("#")) || text_starts_with(reference, TEXT("/")));
    Text iri = is_cut ? text_join(arena, reading->base, reference)
                      : iri_resolve(arena, reading->base, reference);
    reading->size += iri.length - (iri.length < reference.length ? iri.length : reference.length);
    buffer_add_byte(&reading->out, '<');
    write_escaped(reading, iri, "<>\"\n\r\t ", '%');
    buffer_add_string(&reading->out, "> ");
}

static void write_abbreviated(XmlReading *reading, const xmlNode *element, Text name) {
    Text local = name = trimmed(name);
    Text before = text_has(name, ':') ? text_split(&local, ':') : TEXT("");
    const Prefix *prefix = prologue_find(&reading->prefixes, before);
    if (!prefix)
        refuse(reading, xmlGetLineNo(element), "no Prefix element declares the prefix of ", name);
    reading->size += prefix->iri.length;
    write_iri(reading, text_join(&reading->context->arena, prefix->iri, local));
}

static void write_literal(XmlReading *reading, const xmlNode *element) {
    Text language = attribute(reading, element, "lang");
    Text datatype = attribute(reading, element, "datatypeIRI");
    buffer_add_byte(&reading->out, '"');
    write_escaped(reading, content(reading, element), "\"\\", '\\');
    buffer_add_byte(&reading->out, '"');
    if (is_language_tag(language)) {
        buffer_format(&reading->out, "@%s", language.bytes);
    } else if (datatype.length && !TEXT_IS(datatype, RDF "PlainLiteral")) {
        buffer_add_string(&reading->out, "^^");
        write_iri(reading, datatype);
    }
    buffer_add_byte(&reading->out, ' ');
}

// False if the element has none of the attributes that name something.
static bool write_name(XmlReading *reading, const xmlNode *element) {
    Text name;
    if ((name = attribute(reading, element, "IRI")).bytes) {
        write_iri(reading, name);
    } else if ((name = attribute(reading, element, "abbreviatedIRI")).bytes) {
        write_abbreviated(reading, element, name);
    } else if ((name = attribute(reading, element, "nodeID")).bytes) {
        buffer_add_string(&reading->out, "_:");
        write_escaped(reading, name, "<>\"\n\r\t ()[]{},=^", '%');
        buffer_add_byte(&reading->out, ' ');
    }
    return name.bytes;
}

static bool is_entity(const xmlNode *element) {
    return is_named(element, "Class") || is_named(element, "Datatype") ||
           is_named(element, "ObjectProperty") || is_named(element, "DataProperty") ||
           is_named(element, "AnnotationProperty") || is_named(element, "NamedIndividual") ||
           is_named(element, "AnonymousIndividual");
}

static void write_element(XmlReading *reading, const xmlNode *element);

static void write_construct(XmlReading *reading, const xmlNode *element) {
    const char *name = (const char *)element->name;
    bool is_facet = is_named(element, "FacetRestriction");
    if (!ascii_is_upper(*name))
        refuse(reading, xmlGetLineNo(element), "OWL/XML has no element ", text_of(name));
    if (is_facet)
        write_iri(reading, attribute(reading, element, "facet"));
    else
        buffer_format(&reading->out, "%s(", name);
    Text count = attribute(reading, element, "cardinality");
    if (count.bytes) {
        buffer_add_byte(&reading->out, '"');
        write_escaped(reading, trimmed(count), "\"\\", '\\');
        buffer_add_string(&reading->out, "\" ");
    }
    write_name(reading, element);
    if (is_named(element, "Import"))
        write_iri(reading, content(reading, element));
    FOR_ELEMENTS (child, element)
        write_element(reading, child);
    buffer_add_string(&reading->out, is_facet ? "" : ") ");
}

static void write_element(XmlReading *reading, const xmlNode *element) {
    if (is_named(element, "Annotation") || is_named(element, "Prefix"))
        return;
    if (is_named(element, "Literal"))
        write_literal(reading, element);
    else if (is_named(element, "IRI"))
        write_iri(reading, content(reading, element));
    else if (is_named(element, "AbbreviatedIRI"))
        write_abbreviated(reading, element, content(reading, element));
    else if (!is_entity(element) || is_named(element->parent, "Declaration"))
        write_construct(reading, element);
    else if (!write_name(reading, element))
        refuse(reading, xmlGetLineNo(element),
               "this element has no IRI: ", text_of((const char *)element->name));
}

static void read_prefixes(XmlReading *reading, const xmlNode *root) {
    static const char standard[][2][sizeof RDF] = {
        {"rdf", RDF}, {"rdfs", RDFS}, {"owl", OWL}, {"xsd", XSD}};
    Arena *arena = &reading->context->arena;
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        prologue_declare(arena, &reading->prefixes, text_of(standard[i][0]),
                         text_of(standard[i][1]));
    FOR_ELEMENTS (child, root)
        if (is_named(child, "Prefix")) {
            Text name = attribute(reading, child, "name");
            name.length -= text_ends_with(name, TEXT(":"));
            prologue_declare(arena, &reading->prefixes, name, attribute(reading, child, "IRI"));
        }
}

static void read_ontology(XmlReading *reading, const xmlNode *root) {
    char room[FILE_IRI_SIZE];
    Text names[] = {attribute(reading, root, "ontologyIRI"),
                    attribute(reading, root, "versionIRI")};
    Text base = attribute(reading, root, "base");
    reading->base = base.length ? base
                    : names[0].length
                        ? names[0]
                        : text_copy(&reading->context->arena, iri_of_file(reading->path, room));
    read_prefixes(reading, root);
    buffer_add_string(&reading->out, "Ontology(");
    for (size_t i = 0; i < COUNT_OF(names) && names[i].length; i++)
        write_iri(reading, names[i]);
    FOR_ELEMENTS (child, root) {
        for (; reading->line < xmlGetLineNo(child); reading->line++)
            buffer_add_byte(&reading->out, '\n');
        write_element(reading, child);
    }
    buffer_add_string(&reading->out, ")\n");
}

Text owl_xml_to_functional(Context *context, const char *path, Text xml) {
    XmlReading reading = {context,  path, xml, read_ontology, .out.arena = &context->arena,
                          .line = 1};
    arena_protect(&context->arena, parse_and_read, release, &reading);
    return buffer_text(&reading.out);
}

// Catalogs (OASIS XML Catalogs, section 6.5.9)

// NULL unless the IRI is a file's.
static char *path_of_iri(Arena *arena, Text iri) {
    if (!text_starts_with(iri, TEXT("file:")))
        return NULL;
    size_t scheme = strlen(text_starts_with(iri, TEXT("file:///")) ? "file://" : "file:");
    return (char *)text_percent_decoded(arena, text_slice(iri, scheme, iri.length), 0).bytes;
}

// The first entry for an IRI counts.
static void read_entries(XmlReading *reading, const xmlNode *element, Text base) {
    Arena *arena = &reading->context->arena;
    base = iri_resolve(arena, base, attribute(reading, element, "base"));
    if (is_named(element, "uri")) {
        Text name = attribute(reading, element, "name");
        char *path =
            path_of_iri(arena, iri_resolve(arena, base, attribute(reading, element, "uri")));
        if (path && !table_get(reading->paths, name))
            table_set(arena, reading->paths, name, path);
    }
    FOR_ELEMENTS (child, element)
        read_entries(reading, child, base);
}

static void read_catalog(XmlReading *reading, const xmlNode *root) {
    char room[FILE_IRI_SIZE];
    read_entries(reading, root,
                 text_copy(&reading->context->arena, iri_of_file(reading->path, room)));
}

void catalog_read(Context *context, const char *path, Text xml, Table *paths) {
    XmlReading reading = {context, path, xml, read_catalog, .paths = paths};
    arena_protect(&context->arena, parse_and_read, release, &reading);
}

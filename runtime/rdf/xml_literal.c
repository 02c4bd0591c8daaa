// Writes the content of an element in Exclusive XML Canonicalization, for an rdf:XMLLiteral.
#include "runtime/rdf/xml_literal.h"

#include <stdlib.h>

#include "runtime/base/xml.h"

// A prefix that an element of the output has declared.
typedef struct XmlBinding {
    const struct XmlBinding *outer;
    const xmlNs *space;
} XmlBinding;

// An attribute, or the declaration of a namespace, which comes first.
typedef struct {
    const xmlNs *space;
    const xmlAttr *attribute; // NULL in a declaration
} XmlPart;

typedef VECTOR(XmlPart) XmlParts;

static void add_escaped(Buffer *out, Text text, const char *special) {
    static const char bytes[] = "&<>\"\t\n\r";
    static const char escapes[][8] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#x9;", "&#xA;", "&#xD;"};
    for (size_t i = 0; i < text.length; i++)
        buffer_add(out, strchr(special, text.bytes[i])
                            ? text_of(escapes[strchr(bytes, text.bytes[i]) - bytes])
                            : text_slice(text, i, i + 1));
}

static void add_name(Buffer *out, const char *before, const xmlNs *space, const xmlChar *name) {
    Text prefix = text_of_xml(space ? space->prefix : NULL);
    buffer_format(out, "%s%s%s%s", before, prefix.bytes, prefix.length ? ":" : "",
                  (const char *)name);
}

static const XmlBinding *bound(Arena *arena, const XmlBinding *bindings, const xmlNs *space,
                               XmlParts *parts) {
    const XmlBinding *found = bindings;
    while (found && !xmlStrEqual(found->space->prefix, space->prefix))
        found = found->outer;
    if (text_equal(text_of_xml(found ? found->space->href : NULL), text_of_xml(space->href)) ||
        xmlStrEqual(space->href, XML_XML_NAMESPACE))
        return bindings;
    XmlBinding *binding = NEW(arena, XmlBinding);
    *binding = (XmlBinding){bindings, space};
    PUSH(arena, *parts, ((XmlPart){space, NULL}));
    return binding;
}

static int order_parts(const void *left_part, const void *right_part) {
    const XmlPart *left = left_part;
    const XmlPart *right = right_part;
    if (!left->attribute && !right->attribute)
        return xmlStrcmp(left->space->prefix, right->space->prefix);
    if (!left->attribute || !right->attribute)
        return left->attribute ? 1 : -1;
    int order =
        xmlStrcmp(left->space ? left->space->href : NULL, right->space ? right->space->href : NULL);
    return order ? order : xmlStrcmp(left->attribute->name, right->attribute->name);
}

static void add_part(Buffer *out, XmlPart part) {
    if (part.attribute)
        add_name(out, " ", part.space, part.attribute->name);
    else
        buffer_format(out, " xmlns%s%s", part.space->prefix ? ":" : "",
                      text_of_xml(part.space->prefix).bytes);
    buffer_add_string(out, "=\"");
    add_escaped(out,
                part.attribute ? text_in(part.attribute->children) : text_of_xml(part.space->href),
                "&<\"\t\n\r");
    buffer_add_byte(out, '"');
}

static void add_content(Buffer *out, const xmlNode *element, const XmlBinding *bindings);

static void add_element(Buffer *out, const xmlNode *element, const XmlBinding *bindings) {
    static const xmlNs no_namespace = {0};
    XmlParts parts = {0};
    bindings = bound(out->arena, bindings, element->ns ? element->ns : &no_namespace, &parts);
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        bindings = attribute->ns ? bound(out->arena, bindings, attribute->ns, &parts) : bindings;
        PUSH(out->arena, parts, ((XmlPart){attribute->ns, attribute}));
    }
    if (parts.count)
        qsort(parts.items, parts.count, sizeof(XmlPart), order_parts);
    add_name(out, "<", element->ns, element->name);
    for (size_t i = 0; i < parts.count; i++)
        add_part(out, parts.items[i]);
    buffer_add_byte(out, '>');
    add_content(out, element, bindings);
    add_name(out, "</", element->ns, element->name);
    buffer_add_byte(out, '>');
}

static void add_content(Buffer *out, const xmlNode *element, const XmlBinding *bindings) {
    for (const xmlNode *node = element->children; node; node = node->next) {
        if (node->type == XML_ELEMENT_NODE)
            add_element(out, node, bindings);
        else if (node->type == XML_COMMENT_NODE)
            buffer_format(out, "<!--%s-->", text_of_xml(node->content).bytes);
        else if (node->type == XML_PI_NODE)
            buffer_format(out, "<?%s %s?>", (const char *)node->name,
                          text_of_xml(node->content).bytes);
        else
            add_escaped(out, text_in(node), "&<>\r");
    }
}

Text xml_canonical_content(Arena *arena, const xmlNode *element) {
    Buffer out = {.arena = arena};
    add_content(&out, element, NULL);
    return buffer_text(&out);
}

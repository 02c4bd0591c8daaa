// The strings of libxml2's trees, as texts.
#ifndef RUNTIME_BASE_XML_H
#define RUNTIME_BASE_XML_H

#include <libxml/tree.h>

#include "support/text.h"

static inline Text text_of_xml(const xmlChar *string) {
    return text_of(string ? (const char *)string : "");
}

// With no entities and no CDATA, what an element or an attribute holds is its first node.
static inline Text text_in(const xmlNode *first) {
    return text_of_xml(first && first->type == XML_TEXT_NODE ? first->content : NULL);
}

// NULL if it has none of that name, in any namespace. A DTD's defaults do not count.
static inline const xmlAttr *attribute_named(const xmlNode *element, const char *name) {
    const xmlAttr *attribute = element->properties;
    while (attribute && !text_equal(text_of_xml(attribute->name), text_of(name)))
        attribute = attribute->next;
    return attribute;
}

static inline Text attribute_of(const xmlNode *element, const char *name) {
    const xmlAttr *attribute = attribute_named(element, name);
    return text_in(attribute ? attribute->children : NULL);
}

#endif

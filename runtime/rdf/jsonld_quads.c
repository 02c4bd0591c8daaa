// Turns expanded JSON-LD into quads (section 8). The store merges what several objects say of one
// node, so no node map is built.
#include "ir/values/datatype.h"
#include "runtime/rdf/jsonld.h"
#include "support/scan.h"

enum { MOST_INTEGER_DIGITS = 21 };

// Where the triples go. A term whose text has NULL bytes is ill formed, and so are its triples.
typedef struct {
    JsonLd *ld;
    Arena *arena;
    const RdfTerm *graph; // NULL for the default graph
} LdTarget;

static void add_triple(const LdTarget *target, const RdfTerm *subject, Text predicate,
                       const RdfTerm *object) {
    if (subject->text.bytes && object->text.bytes && (!target->graph || target->graph->text.bytes))
        reader_add(target->ld->reader,
                   (Quad){subject, &IRI_TERM(predicate), object, target->graph});
}

// Literals: section 8.2

static Text double_text(Arena *arena, JsonDecimal number) {
    const char *sign = number.is_negative ? "-" : "";
    if (number.is_infinite || !number.digits.length)
        return text_format(arena, "%s%s", sign, number.is_infinite ? "INF" : "0.0E0");
    Text first = take_bytes(&number.digits, 1);
    return text_format(arena, "%s%.*s.%.*sE%ld", sign, TEXT_ARGUMENTS(first),
                       TEXT_ARGUMENTS(number.digits.length ? number.digits : TEXT("0")),
                       number.point - 1);
}

// An integer keeps all its digits, even those that a double would lose.
static RdfTerm number_literal(Arena *arena, const JsonNode *value, Text type) {
    bool may_be_integer = !TEXT_IS(type, XSD "double");
    Text rest = value->text;
    take_byte(&rest, '-');
    Text digits = take_digits(&rest);
    Text integer_type = type.length ? type : TEXT(XSD "integer");
    if (may_be_integer && !rest.length && digits.length <= MOST_INTEGER_DIGITS)
        return rdf_literal(digits.bytes[0] == '0' ? digits : value->text, integer_type, TEXT(""));
    JsonDecimal number = json_decimal(arena, value);
    if (!may_be_integer || number.is_infinite || number.point < (long)number.digits.length ||
        number.point > MOST_INTEGER_DIGITS)
        return rdf_literal(double_text(arena, number), type.length ? type : TEXT(XSD "double"),
                           TEXT(""));
    Buffer out = {.arena = arena};
    json_write_canonically(value, &out);
    return rdf_literal(buffer_text(&out), integer_type, TEXT(""));
}

static RdfTerm json_literal(const LdTarget *target, const JsonNode *value) {
    Buffer out = {.arena = target->arena};
    if (!json_write_canonically(value, &out))
        ld_fail(target->ld, value, "invalid JSON literal", "a number in it is too large");
    return rdf_literal(buffer_text(&out), TEXT(RDF "JSON"), TEXT(""));
}

static RdfTerm omitted(const LdTarget *target, const LdItem *item, Text text, const char *reason) {
    ld_omit(target->ld, item->source, text, reason);
    return (RdfTerm){0};
}

static RdfTerm literal_of(const LdTarget *target, const LdItem *item) {
    const JsonNode *value = item->value;
    Text type = item->type;
    if (ld_keyword(type) == AT_JSON)
        return json_literal(target, value);
    if (type.length && !is_usable_iri(type))
        return omitted(target, item, type, NOT_AN_IRI);
    if (item->language.bytes && !is_language_tag(item->language))
        return omitted(target, item, item->language, NOT_A_LANGUAGE_TAG);
    if (value->kind == JSON_IS_NUMBER)
        return number_literal(target->arena, value, type);
    if (value->kind == JSON_IS_BOOLEAN && !type.length)
        type = TEXT(XSD "boolean");
    return rdf_literal(value->text, type, item->language.bytes ? item->language : TEXT(""));
}

// Nodes and lists

static RdfTerm emit_item(const LdTarget *target, const LdItem *item);

// Section 8.3
static RdfTerm emit_list(const LdTarget *target, const LdItem *list) {
    RdfReader *reader = target->ld->reader;
    RdfTerm nil = {.sort = RDF_IRI, .text = TEXT(RDF "nil")};
    RdfTerm head = list->values.first ? reader_new_blank(reader, target->arena) : nil;
    RdfTerm cell = head;
    for (const LdItem *member = list->values.first; member; member = member->next) {
        RdfTerm value = emit_item(target, member);
        RdfTerm rest = member->next ? reader_new_blank(reader, target->arena) : nil;
        add_triple(target, &cell, TEXT(RDF "first"), &value);
        add_triple(target, &cell, TEXT(RDF "rest"), &rest);
        cell = rest;
    }
    return head;
}

static RdfTerm name_of(const LdTarget *target, const LdItem *node) {
    RdfReader *reader = target->ld->reader;
    if (!(node->keywords & AT_ID))
        return reader_new_blank(reader, target->arena);
    if (ld_is_blank(node->id))
        return reader_labelled_blank(reader, node->id);
    return is_usable_iri(node->id) ? IRI_TERM(node->id)
                                   : omitted(target, node, node->id, NOT_AN_IRI);
}

static void emit_nodes(const LdTarget *target, LdItems items) {
    for (const LdItem *item = items.first; item; item = item->next)
        if (!(item->keywords & (AT_VALUE | AT_LIST)))
            emit_item(target, item);
}

static RdfTerm emit_node(const LdTarget *target, const LdItem *node) {
    RdfTerm name = name_of(target, node);
    for (const LdItem *value = node->values.first; value; value = value->next) {
        RdfTerm other = emit_item(target, value);
        if (value->property->is_iri)
            add_triple(target, value->is_reverse ? &other : &name, value->property->iri,
                       value->is_reverse ? &name : &other);
        else
            omitted(target, value, value->property->iri, NOT_AN_IRI);
    }
    emit_nodes(&(LdTarget){target->ld, target->arena, &name}, node->graph);
    emit_nodes(target, node->included);
    return name;
}

// Gives the item's own triples, and returns the term that stands for it.
static RdfTerm emit_item(const LdTarget *target, const LdItem *item) {
    return item->keywords & AT_VALUE  ? literal_of(target, item)
           : item->keywords & AT_LIST ? emit_list(target, item)
                                      : emit_node(target, item);
}

void ld_emit(JsonLd *ld, LdItems nodes) {
    emit_nodes(&(LdTarget){ld, &ld->reader->node_arena, NULL}, nodes);
}

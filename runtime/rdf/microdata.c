// Reads microdata, as the W3C's note "Microdata to RDF" describes.
#include "ir/values/number.h"
#include "runtime/rdf/html.h"
#include "support/scan_words.h"

typedef struct {
    const GumboNode *element;
    RdfTerm subject;
    Text vocabulary; // that of its type, or else of the item that has it as a value
} MicrodataItem;

typedef struct {
    HtmlPage *page;
    Table items;    // from the address of an element to its MicrodataItem, in the order of reading
    Table elements; // by their id
} Microdata;

static Text vocabulary_of_type(Text type) {
    size_t end = text_find(type, '#');
    if (end < type.length)
        return text_slice(type, 0, end + 1);
    while (end && type.bytes[end - 1] != '/')
        end--;
    return end ? text_slice(type, 0, end) : type;
}

static const MicrodataItem *item_of(Microdata *data, const GumboNode *element, Text vocabulary) {
    HtmlPage *page = data->page;
    MicrodataItem *item = table_get(&data->items, (Text){(const char *)&element, sizeof(void *)});
    if (item)
        return item;
    Text id = html_attribute(element, "itemid");
    Text types = trimmed(html_attribute(element, "itemtype"));
    Text type = take_until(&types, SPACES);
    item = NEW(page->arena, MicrodataItem);
    *item = (MicrodataItem){
        element, id.bytes ? html_iri(page, id) : reader_new_blank(page->reader, page->arena),
        iri_is_absolute(type) ? vocabulary_of_type(type) : vocabulary};
    table_set(page->arena, &data->items, (Text){(const char *)&item->element, sizeof(void *)},
              item);
    return item;
}

static const char *url_attribute_of(GumboTag tag) {
    switch (tag) {
    case GUMBO_TAG_A:
    case GUMBO_TAG_AREA:
    case GUMBO_TAG_LINK:
        return "href";
    case GUMBO_TAG_AUDIO:
    case GUMBO_TAG_EMBED:
    case GUMBO_TAG_IFRAME:
    case GUMBO_TAG_IMG:
    case GUMBO_TAG_SOURCE:
    case GUMBO_TAG_TRACK:
    case GUMBO_TAG_VIDEO:
        return "src";
    default:
        return tag == GUMBO_TAG_OBJECT ? "data" : "";
    }
}

static RdfTerm number_or_string(Arena *arena, Text text) {
    Text type = !value_is_error(number_parse(arena, NUMBER_INTEGER, text))  ? TEXT(XSD "integer")
                : !value_is_error(number_parse(arena, NUMBER_DOUBLE, text)) ? TEXT(XSD "double")
                                                                            : TEXT("");
    return rdf_literal(text, type, TEXT(""));
}

// Pages put `content` on any element, as schema.org's own examples do.
static RdfTerm value_of(Microdata *data, const MicrodataItem *item, const GumboNode *element) {
    HtmlPage *page = data->page;
    GumboTag tag = html_tag(element);
    if (html_attribute(element, "itemscope").bytes)
        return item_of(data, element, item->vocabulary)->subject;
    Text text = html_attribute(element, url_attribute_of(tag));
    if (text.bytes)
        return html_iri(page, text);
    if ((text = html_attribute(element, "content")).bytes)
        return html_string(page, element, text);
    if ((tag == GUMBO_TAG_DATA || tag == GUMBO_TAG_METER) &&
        (text = html_attribute(element, "value")).bytes)
        return number_or_string(page->arena, text);
    if (tag != GUMBO_TAG_TIME)
        return html_string(page, element, html_text(page, element));
    text = html_attribute(element, "datetime");
    return html_time(page, element, text.bytes ? text : html_text(page, element));
}

// Without a vocabulary, a name is a fragment of the page.
static RdfTerm predicate_of(HtmlPage *page, Text vocabulary, Text name) {
    if (!vocabulary.length)
        vocabulary = page->base;
    bool is_closed = text_ends_with(vocabulary, TEXT("/")) || text_ends_with(vocabulary, TEXT("#"));
    const char *separator = is_closed && vocabulary.bytes != page->base.bytes ? "" : "#";
    return IRI_TERM(iri_is_absolute(name)
                        ? name
                        : text_format(page->arena, "%.*s%s%.*s", TEXT_ARGUMENTS(vocabulary),
                                      separator, TEXT_ARGUMENTS(name)));
}

static void add_properties(Microdata *data, const MicrodataItem *item, const GumboNode *element,
                           bool is_reverse) {
    Text names = trimmed(html_attribute(element, is_reverse ? "itemprop-reverse" : "itemprop"));
    if (!names.length)
        return;
    RdfTerm value = value_of(data, item, element);
    for (; names.length && !(is_reverse && value.sort == RDF_LITERAL); skip_spaces(&names)) {
        RdfTerm predicate = predicate_of(data->page, item->vocabulary, take_until(&names, SPACES));
        html_add_triple(data->page, element,
                        (RdfTerm[]){is_reverse ? value : item->subject, predicate,
                                    is_reverse ? item->subject : value});
    }
}

// The properties under a nested item are that item's own.
static void find_properties(Microdata *data, const MicrodataItem *item, const GumboNode *element) {
    html_spend(data->page, sizeof *element);
    if (element != item->element) {
        add_properties(data, item, element, false);
        add_properties(data, item, element, true);
        if (html_attribute(element, "itemscope").bytes)
            return;
    }
    const GumboNode *child = NULL;
    for (size_t i = 0; (child = html_next_element(element, &i));)
        if (child != item->element)
            find_properties(data, item, child);
}

static void read_item(Microdata *data, const MicrodataItem *item) {
    RdfTerm is_a = {.sort = RDF_IRI, .text = TEXT(RDF "type")};
    for (Text types = trimmed(html_attribute(item->element, "itemtype")); types.length;
         skip_spaces(&types))
        html_add_triple(data->page, item->element,
                        (RdfTerm[]){item->subject,
                                    is_a,
                                    {.sort = RDF_IRI, .text = take_until(&types, SPACES)}});
    find_properties(data, item, item->element);
    for (Text ids = trimmed(html_attribute(item->element, "itemref")); ids.length;
         skip_spaces(&ids)) {
        const GumboNode *element = table_get(&data->elements, take_until(&ids, SPACES));
        if (element && element != item->element)
            find_properties(data, item, element);
    }
}

// First the top-level items and those that they lead to; then any that claims to be a property of
// an item that is not there.
void read_microdata(HtmlPage *page) {
    Microdata data = {.page = page};
    for (size_t i = page->elements.count; i--;) {
        Text id = html_attribute(page->elements.items[i], "id");
        if (id.length)
            table_set(page->arena, &data.elements, id, (void *)page->elements.items[i]);
    }
    size_t done = 0;
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; i < page->elements.count; i++) {
            const GumboNode *element = page->elements.items[i];
            if (html_attribute(element, "itemscope").bytes &&
                (round || !html_attribute(element, "itemprop").bytes))
                item_of(&data, element, TEXT(""));
            while (done < data.items.entries.count)
                read_item(&data, data.items.entries.items[done++].value);
        }
}

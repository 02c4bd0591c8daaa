// Reads a page: its JSON-LD scripts, its RDFa and its microdata, and where else its data is.
#include "runtime/rdf/html.h"
#include "support/scan_words.h"

static bool attribute_is(const GumboNode *element, const char *name, Text value) {
    return text_equal_ignoring_case(trimmed(html_attribute(element, name)), value);
}

static void find_base(HtmlPage *page) {
    for (size_t i = 0; i < page->elements.count; i++) {
        const GumboNode *element = page->elements.items[i];
        if (html_tag(element) == GUMBO_TAG_BASE && html_attribute(element, "href").bytes) {
            page->base = html_iri(page, html_attribute(element, "href")).text;
            break;
        }
    }
    page->base.length = text_find(page->base, '#');
}

// The content is like "0; url='next.html'". A longer delay makes no redirect.
static Text target_of_refresh(Text content) {
    content = trimmed(content);
    if (!take_byte(&content, '0') || !take_byte(&content, ';'))
        return TEXT("");
    skip_spaces(&content);
    take_word(&content, "url=");
    bool is_quoted = take_byte(&content, '\'') || take_byte(&content, '"');
    return is_quoted ? take_until(&content, "'\"") : content;
}

static void note_meta(HtmlPage *page, const GumboNode *meta, PageTraits *traits) {
    Text content = html_attribute(meta, "content");
    if (attribute_is(meta, "name", TEXT("robots")))
        traits->says_noindex |= mentions(content, "noindex");
    if (attribute_is(meta, "http-equiv", TEXT("refresh")) && target_of_refresh(content).length)
        traits->redirect = html_iri(page, target_of_refresh(content)).text;
}

static PageTraits traits_of(HtmlPage *page) {
    PageTraits traits = {0};
    for (size_t i = 0; i < page->elements.count; i++) {
        const GumboNode *element = page->elements.items[i];
        Text reference = html_attribute(element, "href");
        if (html_tag(element) == GUMBO_TAG_LINK && reference.length)
            data_links_add(page->arena, &traits.links, html_iri(page, reference).text,
                           html_attribute(element, "rel"), html_attribute(element, "type"));
        if (html_tag(element) == GUMBO_TAG_META)
            note_meta(page, element, &traits);
        if (html_tag(element) == GUMBO_TAG_INPUT)
            traits.asks_for_password |= attribute_is(element, "type", TEXT("password"));
    }
    return traits;
}

// In a lookup, one script that cannot be read does not cost the page its other data.
static void read_script(HtmlPage *page, const GumboNode *script) {
    RdfReader *reader = page->reader;
    Text json = html_text(page, script);
    if (!trimmed(json).length)
        return;
    const Failure *fault = read_jsonld_text(
        reader, json, html_position(script->v.element.children.data[0]), page->base, true);
    Omissions *omissions = reader->destination->omissions;
    if (fault && !(reader->document->is_lenient && omissions))
        reader_fail_with(reader, fault);
    else if (fault && !has_failed(&omissions->script))
        omissions->script = *fault;
}

void read_page(RdfReader *reader) {
    const Destination *destination = reader->destination;
    HtmlPage page = html_parse(reader);
    find_base(&page);
    PageTraits traits = traits_of(&page);
    if (destination->meet_page)
        destination->meet_page(destination->state, &traits);
    for (size_t i = 0; i < page.elements.count && !reader->has_stopped; i++) {
        const GumboNode *element = page.elements.items[i];
        if (html_tag(element) == GUMBO_TAG_SCRIPT &&
            syntax_of_media_type(trimmed(html_attribute(element, "type"))) == SYNTAX_JSONLD)
            read_script(&page, element);
    }
    read_rdfa(&page);
    read_microdata(&page);
    if (!reader->quad_count && !destination->meet_page)
        reader_fail(reader, (TextPosition){1, 1}, PAGE_WITHOUT_DATA);
}

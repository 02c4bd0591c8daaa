// Decodes a page, has gumbo parse it within limits, and reads values from its tree.
#include "runtime/rdf/html.h"

#include "ir/values/datatype.h"
#include "runtime/rdf/encoding.h"
#include "support/scan_words.h"
#include "support/source.h"

enum { LARGEST_PAGE = 256 << 20, DEEPEST_ELEMENT = 1024, MOST_ALLOCATIONS_FOR_A_NODE = 1 << 15 };
enum { FREE_FUEL = 32 << 20, FUEL_PER_BYTE = 128, HEAD_SIZE = 4096 };

static _Noreturn void refuse(HtmlPage *page, const char *why) {
    reader_fail(page->reader, (TextPosition){1, 1}, "%s", why);
    longjmp(page->reader->escape, ESCAPE_REFUSED);
}

void html_spend(HtmlPage *page, size_t amount) {
    if (amount > page->fuel)
        refuse(page, "this HTML expands to too much");
    page->fuel -= amount;
}

// Decoding

static bool has_some_utf8(Text rest) {
    for (; rest.length; take_bytes(&rest, rest.length > 0))
        if (!is_ascii(take_utf8(&rest)))
            return true;
    return false;
}

// The bytes decide, and then what the server or the page declares. NULL for UTF-8.
static const char *encoding_of(RdfReader *reader, Text html) {
    if (reader->decoder.encoding)
        return reader->decoder.encoding;
    Text name = reader->document->charset;
    if (!name.length)
        name = encoding_declared(
            text_slice(html, 0, html.length < HEAD_SIZE ? html.length : HEAD_SIZE), "charset");
    if (source_is_utf8(html) || encoding_is_utf8(name) ||
        text_starts_with(html, TEXT(BYTE_ORDER_MARK)) || (!name.length && has_some_utf8(html)))
        return NULL;
    const char *known = encoding_for_label(&reader->arena, name);
    return known ? known : "windows-1252";
}

// Bytes that cannot be decoded become U+FFFD, and cost the page only the triples that have them.
static Text decoded(RdfReader *reader, Text rest) {
    const char *encoding = encoding_of(reader, rest);
    if (encoding)
        decoder_convert_from(&reader->decoder, encoding);
    Buffer out = {.arena = &reader->arena};
    buffer_reserve(&out, rest.length);
    while (rest.length) {
        Text text = decoder_take_text(&reader->decoder, &rest);
        if (!text.length && !reader->damage.line) {
            reader->damage = (TextPosition){1, 1};
            position_advance(&reader->damage, &(bool){false}, buffer_text(&out));
        }
        take_bytes(&rest, !text.length && rest.length);
        buffer_add(&out, text.length ? text : TEXT(REPLACEMENT_CHARACTER));
    }
    Text html = buffer_text(&out);
    take_word(&html, BYTE_ORDER_MARK);
    return html;
}

// XHTML

// After its name, and through its '>'.
static Text take_rest_of_tag(Text *rest) {
    Text start = *rest;
    while (take_until(rest, "=>"), take_byte(rest, '=')) {
        skip_spaces(rest);
        if (rest->length && is_one_of(rest->bytes[0], "\"'"))
            text_split(rest, take_bytes(rest, 1).bytes[0]);
    }
    take_byte(rest, '>');
    return text_slice(start, 0, start.length - rest->length);
}

// In XHTML, <span/> is a whole element. In HTML it would take in all that follows it.
static Text with_end_tags(Arena *arena, Text rest) {
    Buffer out = {.arena = arena};
    while (rest.length) {
        buffer_add(&out, take_past(&rest, "<"));
        if (text_starts_with(rest, TEXT("!--")))
            buffer_add(&out, take_past(&rest, "-->"));
        else if (rest.length && ascii_is_letter(rest.bytes[0])) {
            Text name = take_until(&rest, SPACES "/>");
            Text tag = take_rest_of_tag(&rest);
            buffer_add(&out, (Text){name.bytes, name.length + tag.length});
            if (text_ends_with(tag, TEXT("/>")) && !has_word(TEXT("br img input link meta"), name))
                buffer_format(&out, "</%.*s>", TEXT_ARGUMENTS(name));
            else if (has_word(TEXT("script"), name))
                buffer_add(&out, take_past(&rest, "</script"));
        }
    }
    return buffer_text(&out);
}

static bool is_xhtml(Text html) {
    Text head = text_slice(html, 0, html.length < HEAD_SIZE ? html.length : HEAD_SIZE);
    return text_starts_with(head, TEXT("<?xml")) || mentions(head, "DTD XHTML") ||
           mentions(head, "xmlns=\"http://www.w3.org/1999/xhtml\"");
}

// Parsing

// Gumbo 0.10 aborts on CDATA within SVG or MathML within a table. In this spelling it is a comment
// there, and everywhere else the first spelling is put back.
#define CDATA "<![CDATA["
#define HIDDEN_CDATA "<![CdAtA["

static void respell(const char *string, const char *from, const char *to) {
    for (char *at = (char *)string; (at = strstr(at, from));)
        memcpy(at, to, sizeof CDATA - 1);
}

static Text without_cdata(Arena *arena, Text html) {
    if (!mentions(html, CDATA) || !(mentions(html, "<table") || mentions(html, "<template")))
        return html;
    html = text_copy(arena, html);
    for (size_t i = 0; i < html.length; i += strlen(html.bytes + i) + 1)
        respell(html.bytes + i, CDATA, HIDDEN_CDATA);
    return html;
}

static void restore_cdata(const GumboElement *element) {
    for (size_t i = 0; i < element->attributes.length; i++)
        respell(((const GumboAttribute *)element->attributes.data[i])->value, HIDDEN_CDATA, CDATA);
    for (size_t i = 0; i < element->children.length; i++) {
        const GumboNode *child = element->children.data[i];
        if (child->type == GUMBO_NODE_TEXT)
            respell(child->v.text.text, HIDDEN_CDATA, CDATA);
    }
}

// Gumbo has no limits of its own, and no hook but its allocator. There we see each element just
// after it has joined the tree.
typedef struct {
    HtmlPage *page;
    // The latest blocks of the size of a node, which may be something else. The text before an
    // element gets its node after the element does, and before that joins the tree.
    GumboNode *latest[2];
    size_t allocations; // since the last of them
} GumboWatch;

// Gumbo 0.10 aborts where an element of SVG or MathML has a name that matters in HTML, as in
// <table><svg><select><desc><select></table>. Their names do not matter to us.
static void check_element(HtmlPage *page, GumboNode *element) {
    if (element->v.element.tag_namespace != GUMBO_NAMESPACE_HTML)
        element->v.element.tag = GUMBO_TAG_UNKNOWN;
    size_t depth = 0;
    for (const GumboNode *node = element; node; node = node->parent)
        if (++depth > DEEPEST_ELEMENT)
            refuse(page, "this HTML is nested too deeply");
}

static bool is_element(const GumboNode *node) {
    return node->type == GUMBO_NODE_ELEMENT;
}

// No string and no array of pointers starts as an element does.
static void *allocate(void *state, size_t size) {
    GumboWatch *watch = state;
    for (size_t i = 0; i < COUNT_OF(watch->latest); i++) {
        GumboNode *node = watch->latest[i];
        if (node && (is_element(node) || node->type == GUMBO_NODE_TEMPLATE) && node->parent) {
            check_element(watch->page, node);
            watch->latest[i] = NULL;
        }
    }
    if (++watch->allocations > MOST_ALLOCATIONS_FOR_A_NODE)
        refuse(watch->page, "this HTML has thousands of attributes or stray tags in a row");
    html_spend(watch->page, size);
    void *block = arena_allocate(watch->page->arena, size ? size : 1);
    if (size == sizeof(GumboNode))
        *watch = (GumboWatch){watch->page, {watch->latest[1], block}, 0};
    return block;
}

static void keep(void *state, void *block) {
    (void)state, (void)block;
}

const GumboNode *html_next_element(const GumboNode *parent, size_t *index) {
    const GumboVector *children = &parent->v.element.children;
    while (*index < children->length)
        if (is_element(children->data[(*index)++]))
            return children->data[*index - 1];
    return NULL;
}

// Repairs of misnested tags move elements, so the depth is checked again.
static void list_elements(HtmlPage *page, const GumboNode *element, size_t depth) {
    if (depth > DEEPEST_ELEMENT)
        refuse(page, "this HTML is nested too deeply");
    PUSH(page->arena, page->elements, element);
    restore_cdata(&element->v.element);
    const GumboNode *child = NULL;
    for (size_t i = 0; (child = html_next_element(element, &i));)
        list_elements(page, child, depth + 1);
}

HtmlPage html_parse(RdfReader *reader) {
    HtmlPage page = {reader, &reader->arena, .base = reader->document->base};
    Buffer bytes = {.arena = page.arena};
    for (Text piece = {0};
         bytes.length <= LARGEST_PAGE && (piece = decoder_next_bytes(&reader->decoder)).length;)
        buffer_add(&bytes, piece);
    if (reader->decoder.fault || bytes.length > LARGEST_PAGE)
        refuse(&page, reader->decoder.fault ? reader->decoder.fault : "the page is too large");
    page.source = decoded(reader, buffer_text(&bytes));
    page.source = is_xhtml(page.source) ? with_end_tags(page.arena, page.source) : page.source;
    Text html = without_cdata(page.arena, page.source);
    page.fuel = FREE_FUEL + FUEL_PER_BYTE * page.source.length;
    GumboOptions options = {allocate, keep, &(GumboWatch){.page = &page}, .tab_stop = 1,
                            .fragment_context = GUMBO_TAG_LAST};
    page.root = gumbo_parse_with_options(&options, html.bytes, html.length)->root;
    list_elements(&page, page.root, 0);
    return page;
}

// Values

Text html_attribute(const GumboNode *element, const char *name) {
    const GumboVector *attributes = &element->v.element.attributes;
    for (size_t i = 0; i < attributes->length; i++) {
        const GumboAttribute *attribute = attributes->data[i];
        if (strcmp(attribute->name, name) == 0)
            return text_of(attribute->value);
    }
    return (Text){0};
}

TextPosition html_position(const GumboNode *node) {
    GumboSourcePosition start =
        is_element(node) ? node->v.element.start_pos : node->v.text.start_pos;
    return (TextPosition){start.line ? start.line : 1, start.column};
}

static void add_text(HtmlPage *page, const GumboNode *node, Buffer *out) {
    html_spend(page, sizeof *node);
    for (size_t i = 0; is_element(node) && i < node->v.element.children.length; i++)
        add_text(page, node->v.element.children.data[i], out);
    if (node->type != GUMBO_NODE_TEXT && node->type != GUMBO_NODE_WHITESPACE &&
        node->type != GUMBO_NODE_CDATA)
        return;
    html_spend(page, strlen(node->v.text.text));
    buffer_add_string(out, node->v.text.text);
}

Text html_text(HtmlPage *page, const GumboNode *element) {
    Buffer out = {.arena = page->arena};
    add_text(page, element, &out);
    return buffer_text(&out);
}

Text html_markup(HtmlPage *page, const GumboNode *element) {
    size_t start = element->v.element.start_pos.offset + element->v.element.original_tag.length;
    size_t end = element->v.element.end_pos.offset;
    if (start >= end || end > page->source.length)
        return TEXT("");
    html_spend(page, end - start);
    return with_plain_line_ends(page->arena, text_slice(page->source, start, end));
}

RdfTerm html_iri(HtmlPage *page, Text reference) {
    html_spend(page, page->base.length);
    return IRI_TERM(iri_resolve(page->arena, page->base, trimmed(reference)));
}

static Text language_of(const GumboNode *element) {
    Text tag = {0};
    for (; is_element(element) && !tag.bytes; element = element->parent) {
        tag = html_attribute(element, "xml:lang");
        tag = tag.bytes ? tag : html_attribute(element, "lang");
    }
    return trimmed(tag);
}

// Pages say en_US as often as en-US, and what is still no language tag is none.
RdfTerm html_string(HtmlPage *page, const GumboNode *element, Text text) {
    Text tag = text_copy(page->arena, language_of(element));
    html_spend(page, tag.length);
    for (char *at = (char *)tag.bytes; (at = strchr(at, '_'));)
        *at = '-';
    return rdf_literal(text, TEXT(""), is_language_tag(tag) ? tag : TEXT(""));
}

// In the pattern, 9 stands for any digit.
static bool has_shape(Text text, Text pattern) {
    for (size_t i = 0; i < text.length && i < pattern.length; i++)
        if ((ascii_is_digit(text.bytes[i]) ? '9' : text.bytes[i]) != pattern.bytes[i])
            return false;
    return text.length == pattern.length;
}

RdfTerm html_time(HtmlPage *page, const GumboNode *element, Text text) {
    static const char types[][48] = {XSD "duration", XSD "dateTime", XSD "date", XSD "time"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        RdfTerm literal = rdf_literal(text, text_of(types[i]), TEXT(""));
        if (value_of_rdf(page->arena, &literal).tag != VALUE_OTHER)
            return literal;
    }
    return has_shape(text, TEXT("9999"))      ? rdf_literal(text, TEXT(XSD "gYear"), TEXT(""))
           : has_shape(text, TEXT("9999-99")) ? rdf_literal(text, TEXT(XSD "gYearMonth"), TEXT(""))
                                              : html_string(page, element, text);
}

void html_add_triple(HtmlPage *page, const GumboNode *element, const RdfTerm terms[3]) {
    for (size_t i = 0; i < 3; i++) {
        html_spend(page, terms[i].text.length + 1);
        Text iri = terms[i].sort == RDF_IRI ? terms[i].text : terms[i].datatype;
        if (terms[i].sort != RDF_BLANK && !is_usable_iri(iri)) {
            reader_omit(page->reader, html_position(element), iri, NOT_AN_IRI);
            return;
        }
    }
    if (!reader_add(page->reader, (Quad){terms, terms + 1, terms + 2, NULL}))
        longjmp(page->reader->escape, ESCAPE_REFUSED);
}

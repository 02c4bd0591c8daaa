// Reads RDFa. The steps are those of RDFa Core 1.1, section 7.5, with the rules of HTML+RDFa 1.1.
// A term whose text has NULL bytes is absent.
#include "runtime/rdf/html.h"
#include "support/scan_words.h"

#define RDFA "http://www.w3.org/ns/rdfa#"
#define XHV "http://www.w3.org/1999/xhtml/vocab#"
#define POWDER "http://www.w3.org/2007/05/powder-s#"

typedef VECTOR(RdfTerm) RdfaTerms;

typedef struct {
    const GumboNode *element;
    RdfTerm terms[3];
} RdfaTriple;

typedef VECTOR(RdfaTriple) RdfaTriples;

typedef struct RdfaPrefixes {
    const struct RdfaPrefixes *outer;
    Table iris; // from a prefix in lower case to its Text
} RdfaPrefixes;

// The evaluation context.
typedef struct {
    HtmlPage *page;
    RdfaTriples *triples;
    const RdfaPrefixes *prefixes;
    Text vocabulary;
    RdfTerm subject, object; // of the parent
    // The incomplete triples: predicates that wait for the next subject.
    RdfaTerms forward, backward;
    Table *waiting_lists; // to which `forward` adds, for @inlist; or NULL
    Table *lists;         // from a predicate to its RdfaTerms
} RdfaContext;

// One element.
typedef struct {
    const GumboNode *element;
    RdfaContext context;
    RdfaTerms relations, reversals;
    bool has_relation, is_skipped;
    RdfTerm about, resource; // `resource` is that of @resource, @href or @src
    RdfTerm subject, object, typed;
} RdfaStep;

static RdfTerm either(RdfTerm first, RdfTerm second) {
    return first.text.bytes ? first : second;
}

static bool has(const RdfaStep *step, const char *attribute) {
    return html_attribute(step->element, attribute).bytes;
}

static void add(const RdfaStep *step, RdfTerm subject, RdfTerm predicate, RdfTerm object) {
    html_spend(step->context.page, sizeof(RdfaTriple));
    RdfaTriple triple = {step->element, {subject, predicate, object}};
    PUSH(step->context.page->arena, *step->context.triples, triple);
}

// CURIEs and terms: section 7.4

static Text in_lower_case(Arena *arena, Text text) {
    text = text_copy(arena, text);
    for (char *at = (char *)text.bytes; *at; at++)
        *at = ascii_lower(*at);
    return text;
}

static Text namespace_of(const RdfaContext *context, Text prefix) {
    static const struct {
        char prefix[8], iri[56];
    } initial[] = {
#include "runtime/rdf/rdfa_prefixes.def"
    };
    prefix = in_lower_case(context->page->arena, prefix);
    for (const RdfaPrefixes *scope = context->prefixes; scope; scope = scope->outer) {
        const Text *declared = table_get(&scope->iris, prefix);
        if (declared)
            return *declared;
    }
    for (size_t i = 0; i < COUNT_OF(initial); i++)
        if (strcmp(initial[i].prefix, prefix.bytes) == 0)
            return text_of(initial[i].iri);
    return prefix.length ? (Text){0} : TEXT(XHV);
}

static RdfTerm joined(const RdfaContext *context, Text space, Text name) {
    html_spend(context->page, space.length);
    return IRI_TERM(text_join(context->page->arena, space, name));
}

static RdfTerm curie(const RdfaContext *context, Text value) {
    Text name = value;
    Text prefix = text_split(&name, ':');
    if (prefix.length == value.length || text_starts_with(name, TEXT("//")))
        return (RdfTerm){0};
    if (TEXT_IS(prefix, "_"))
        return reader_labelled_blank(context->page->reader, name);
    Text space = namespace_of(context, prefix);
    return space.bytes ? joined(context, space, name) : (RdfTerm){0};
}

static RdfTerm safe_curie_or_iri(const RdfaStep *step, const char *attribute) {
    Text value = trimmed(html_attribute(step->element, attribute));
    if (!value.bytes)
        return (RdfTerm){0};
    if (text_starts_with(value, TEXT("[")) && text_ends_with(value, TEXT("]")))
        return curie(&step->context, text_slice(value, 1, value.length - 1));
    RdfTerm term = curie(&step->context, value);
    return term.text.bytes ? term : html_iri(step->context.page, value);
}

static RdfTerm term_or_curie(const RdfaContext *context, Text word, bool allows_terms) {
    if (text_has(word, ':'))
        return either(curie(context, word), IRI_TERM(iri_is_absolute(word) ? word : (Text){0}));
    if (allows_terms && context->vocabulary.length)
        return joined(context, context->vocabulary, word);
    if (!allows_terms || !has_word(TEXT("describedby license role"), word))
        return (RdfTerm){0};
    word = in_lower_case(context->page->arena, word);
    return joined(context, word.bytes[0] == 'd' ? TEXT(POWDER) : TEXT(XHV), word);
}

static RdfaTerms terms_of(const RdfaStep *step, const char *attribute, bool allows_terms) {
    RdfaTerms terms = {0};
    Text words = html_attribute(step->element, attribute);
    for (skip_spaces(&words); words.length; skip_spaces(&words)) {
        RdfTerm term = term_or_curie(&step->context, take_until(&words, SPACES), allows_terms);
        if (term.text.bytes && (term.sort == RDF_IRI || strcmp(attribute, "typeof") == 0))
            PUSH(step->context.page->arena, terms, term);
    }
    return terms;
}

// Steps 2 and 3

static void declare(RdfaStep *step, RdfaPrefixes *scope, Text prefix, Text space) {
    HtmlPage *page = step->context.page;
    const Destination *destination = page->reader->destination;
    if (!prefix.length || !space.length)
        return;
    Text *kept = NEW(page->arena, Text);
    *kept = html_iri(page, space).text;
    table_set(page->arena, &scope->iris, in_lower_case(page->arena, prefix), kept);
    step->context.prefixes = scope;
    if (destination->declare)
        destination->declare(destination->state, prefix, *kept);
}

static void read_declarations(RdfaStep *step, RdfaPrefixes *scope) {
    HtmlPage *page = step->context.page;
    const GumboVector *attributes = &step->element->v.element.attributes;
    for (size_t i = 0; i < attributes->length; i++) {
        const GumboAttribute *attribute = attributes->data[i];
        Text name = text_of(attribute->name);
        if (take_word(&name, "xmlns:"))
            declare(step, scope, name, text_of(attribute->value));
    }
    for (Text rest = trimmed(html_attribute(step->element, "prefix")); rest.length;
         skip_spaces(&rest)) {
        Text prefix = text_split(&rest, ':');
        skip_spaces(&rest);
        declare(step, scope, prefix, take_until(&rest, SPACES));
    }
    Text vocabulary = trimmed(html_attribute(step->element, "vocab"));
    if (vocabulary.bytes)
        step->context.vocabulary = vocabulary.length ? html_iri(page, vocabulary).text : vocabulary;
    if (vocabulary.length)
        add(step, IRI_TERM(page->base), IRI_TERM(TEXT(RDFA "usesVocabulary")),
            IRI_TERM(step->context.vocabulary));
}

// Steps 5 and 6

// Beside @property, only a CURIE or an IRI counts as a relation: HTML+RDFa, section 3.1, rule 7.
static void read_attributes(RdfaStep *step) {
    HtmlPage *page = step->context.page;
    bool has_property = has(step, "property");
    step->relations = terms_of(step, "rel", !has_property);
    step->reversals = terms_of(step, "rev", !has_property);
    step->has_relation = has_property ? step->relations.count || step->reversals.count
                                      : has(step, "rel") || has(step, "rev");
    step->about = safe_curie_or_iri(step, "about");
    step->resource = safe_curie_or_iri(step, "resource");
    Text link = html_attribute(step->element, has(step, "href") ? "href" : "src");
    if (!step->resource.text.bytes && link.bytes)
        step->resource = html_iri(page, link);
}

static RdfTerm new_blank(const RdfaStep *step) {
    return reader_new_blank(step->context.page->reader, step->context.page->arena);
}

// The element describes the subject, and may have an object: steps 5.1 and 6.
static void find_subject_and_object(RdfaStep *step) {
    step->subject = either(step->about, step->context.object);
    step->object = step->has_relation ? step->resource : (RdfTerm){0};
    if (!has(step, "typeof"))
        return;
    if (step->about.text.bytes ||
        (!step->has_relation && html_tag(step->element) == GUMBO_TAG_HTML))
        step->typed = step->subject;
    else
        step->typed = step->object = step->resource.text.bytes ? step->resource : new_blank(step);
}

// Step 5.2
static void find_subject(RdfaStep *step) {
    GumboTag tag = html_tag(step->element);
    bool is_whole_page = tag == GUMBO_TAG_HTML || tag == GUMBO_TAG_HEAD || tag == GUMBO_TAG_BODY;
    step->subject = either(step->about, step->resource);
    if (!step->subject.text.bytes && has(step, "typeof") && !is_whole_page)
        step->subject = new_blank(step);
    step->is_skipped = !step->subject.text.bytes && !has(step, "property") && !is_whole_page;
    step->subject = either(step->subject, step->context.object);
    step->typed = step->subject;
}

// Steps 7 to 14

static RdfaTerms *list_of(HtmlPage *page, Table *lists, RdfTerm predicate) {
    RdfaTerms *list = table_get(lists, predicate.text);
    if (!list)
        table_set(page->arena, lists, predicate.text, list = NEW(page->arena, RdfaTerms));
    return list;
}

// To the lists of those predicates, unless `lists` is NULL.
static void add_each(const RdfaStep *step, RdfTerm subject, RdfaTerms predicates, RdfTerm object,
                     Table *lists) {
    HtmlPage *page = step->context.page;
    for (size_t i = 0; i < predicates.count; i++) {
        RdfaTerms *list = lists ? list_of(page, lists, predicates.items[i]) : NULL;
        html_spend(page, sizeof object);
        if (!list)
            add(step, subject, predicates.items[i], object);
        else if (object.text.bytes)
            PUSH(page->arena, *list, object);
    }
}

// Step 11
static RdfTerm value_of_property(const RdfaStep *step) {
    HtmlPage *page = step->context.page;
    const GumboNode *element = step->element;
    RdfaTerms types = terms_of(step, "datatype", true);
    Text type = types.count ? types.items[0].text : TEXT("");
    if (TEXT_IS(type, RDF "XMLLiteral") || TEXT_IS(type, RDF "HTML"))
        return rdf_literal(html_markup(page, element), type, TEXT(""));
    Text text = html_attribute(element, has(step, "content") ? "content" : "datetime");
    if (!text.bytes && !has(step, "datatype")) {
        if (!step->has_relation && step->resource.text.bytes)
            return step->resource;
        if (has(step, "typeof") && !has(step, "about"))
            return step->typed;
    }
    bool is_time = !has(step, "content") && !has(step, "datatype") &&
                   (text.bytes || html_tag(element) == GUMBO_TAG_TIME);
    text = text.bytes ? text : html_text(page, element);
    return type.length ? rdf_literal(text, type, TEXT(""))
                       : (is_time ? html_time : html_string)(page, element, text);
}

// Step 14
static void add_lists(const RdfaStep *step, const Table *lists) {
    for (size_t i = 0; i < lists->entries.count; i++) {
        const RdfaTerms *list = lists->entries.items[i].value;
        RdfTerm subject = step->subject;
        RdfTerm link = IRI_TERM(lists->entries.items[i].key);
        for (size_t j = 0; j < list->count; j++) {
            RdfTerm cell = new_blank(step);
            add(step, subject, link, cell);
            add(step, cell, IRI_TERM(TEXT(RDF "first")), list->items[j]);
            subject = cell;
            link = IRI_TERM(TEXT(RDF "rest"));
        }
        add(step, subject, link, IRI_TERM(TEXT(RDF "nil")));
    }
}

// Steps 7 and 9 to 13. Leaves the context as the children need it.
static void add_statements(RdfaStep *step) {
    RdfaContext *context = &step->context;
    Table *lists = has(step, "inlist") ? context->lists : NULL;
    RdfaTerms types = terms_of(step, "typeof", true);
    for (size_t i = 0; i < types.count; i++)
        add(step, step->typed, IRI_TERM(TEXT(RDF "type")), types.items[i]);
    bool is_hanging = step->has_relation && !step->object.text.bytes;
    if (!is_hanging || lists)
        add_each(step, step->subject, step->relations, step->object, lists);
    if (!is_hanging)
        add_each(step, step->object, step->reversals, step->subject, NULL);
    RdfaTerms properties = terms_of(step, "property", true);
    if (properties.count)
        add_each(step, step->subject, properties, value_of_property(step), lists);
    add_each(step, context->subject, context->forward, step->subject, context->waiting_lists);
    add_each(step, step->subject, context->backward, context->subject, NULL);
    context->subject = step->subject;
    context->object = is_hanging && (step->relations.count || step->reversals.count)
                          ? new_blank(step)
                          : either(step->object, step->subject);
    context->forward = is_hanging ? step->relations : (RdfaTerms){0};
    context->backward = is_hanging ? step->reversals : (RdfaTerms){0};
    context->waiting_lists = lists;
}

static void read_element(const RdfaContext *outer, const GumboNode *element) {
    RdfaStep step = {element, .context = *outer};
    RdfaPrefixes prefixes = {.outer = outer->prefixes};
    Table lists = {0};
    read_declarations(&step, &prefixes);
    read_attributes(&step);
    if (step.has_relation ||
        (has(&step, "property") && !has(&step, "content") && !has(&step, "datatype")))
        find_subject_and_object(&step);
    else
        find_subject(&step);
    if (!step.is_skipped && (!outer->lists || !rdf_equal(&step.subject, &outer->subject)))
        step.context.lists = &lists;
    if (!step.is_skipped)
        add_statements(&step);
    const GumboNode *child = NULL;
    for (size_t i = 0; (child = html_next_element(element, &i));)
        read_element(&step.context, child);
    add_lists(&step, &lists);
}

// Property copying: HTML+RDFa, section 3.5

typedef struct {
    RdfaTriples triples;
    bool is_used, is_being_copied;
} RdfaPattern;

static bool marks_pattern(const RdfaTriple *triple) {
    return TEXT_IS(triple->terms[1].text, RDF "type") &&
           TEXT_IS(triple->terms[2].text, RDFA "Pattern");
}

static RdfaPattern *pattern_copied_by(const Table *patterns, const RdfaTriple *triple) {
    return TEXT_IS(triple->terms[1].text, RDFA "copy") ? table_get(patterns, triple->terms[2].text)
                                                       : NULL;
}

static Table patterns_in(Arena *arena, RdfaTriples triples) {
    Table patterns = {0};
    for (size_t i = 0; i < triples.count; i++)
        if (marks_pattern(&triples.items[i]))
            table_set(arena, &patterns, triples.items[i].terms[0].text, NEW(arena, RdfaPattern));
    for (size_t i = 0; i < triples.count; i++) {
        RdfaPattern *owner = table_get(&patterns, triples.items[i].terms[0].text);
        RdfaPattern *copied = pattern_copied_by(&patterns, &triples.items[i]);
        if (owner && !marks_pattern(&triples.items[i]))
            PUSH(arena, owner->triples, triples.items[i]);
        if (copied)
            copied->is_used = true;
    }
    return patterns;
}

static void emit(HtmlPage *page, const Table *patterns, RdfTerm subject, const RdfaTriple *triple,
                 size_t depth) {
    RdfaPattern *pattern = depth < DEEPEST_NESTING ? pattern_copied_by(patterns, triple) : NULL;
    html_spend(page, sizeof *triple);
    if (!pattern)
        html_add_triple(page, triple->element,
                        (RdfTerm[]){subject, triple->terms[1], triple->terms[2]});
    if (!pattern || pattern->is_being_copied)
        return;
    pattern->is_being_copied = true;
    for (size_t i = 0; i < pattern->triples.count; i++)
        emit(page, patterns, subject, &pattern->triples.items[i], depth + 1);
    pattern->is_being_copied = false;
}

void read_rdfa(HtmlPage *page) {
    RdfaTriples triples = {0};
    read_element(&(RdfaContext){page, &triples, .subject = IRI_TERM(page->base),
                                .object = IRI_TERM(page->base)},
                 page->root);
    Table patterns = patterns_in(page->arena, triples);
    for (size_t i = 0; i < triples.count; i++) {
        const RdfaPattern *owner = table_get(&patterns, triples.items[i].terms[0].text);
        if (!owner || !owner->is_used)
            emit(page, &patterns, triples.items[i].terms[0], &triples.items[i], 0);
    }
}

// Gathers the triples of a fetched document, and grades it.
#include "runtime/web/fetched.h"

#include <nettle/sha2.h>

#include "runtime/http/download.h"
#include "runtime/rdf/encoding.h"
#include "runtime/web/repair.h"
#include "support/scan_words.h"

// Prefixes let a small document spell any amount of text.
enum { MOST_EXPANSION = 16, DIGEST_BYTES = 16 };

typedef struct {
    Fetched *fetched;
    Arena *arena;
    Text blank_space; // where blank nodes become IRIs; empty if they stay
    Quad latest;
    size_t size;
    bool is_too_large;
    Omissions omissions;
} Gatherer;

static Text blank_space_of(Arena *arena, Text iri) {
    struct sha256_ctx hash;
    uint8_t digest[DIGEST_BYTES];
    sha256_init(&hash);
    sha256_update(&hash, iri.length, (const uint8_t *)iri.bytes);
    sha256_digest(&hash, sizeof digest, digest);
    Buffer space = {.arena = arena};
    buffer_add_string(&space, NAMED_BLANK_PREFIX);
    for (size_t i = 0; i < sizeof digest; i++)
        buffer_format(&space, "%02x", digest[i]);
    buffer_add_byte(&space, ':');
    return buffer_text(&space);
}

static Text kept_text(Gatherer *gatherer, Text text, Text earlier) {
    if (text_equal(text, earlier))
        return earlier;
    gatherer->size += text.length;
    return text_copy(gatherer->arena, text);
}

// A triple often has terms in common with the one before.
static const RdfTerm *kept_term(Gatherer *gatherer, const RdfTerm *term, const RdfTerm *earlier) {
    if (earlier && rdf_equal(term, earlier))
        return earlier;
    RdfTerm *copy = NEW(gatherer->arena, RdfTerm);
    gatherer->size += sizeof *copy;
    *copy = (RdfTerm){term->sort, kept_text(gatherer, term->text, TEXT("")),
                      kept_text(gatherer, term->datatype, earlier ? earlier->datatype : TEXT("")),
                      kept_text(gatherer, term->language, TEXT(""))};
    if (term->sort == RDF_BLANK && gatherer->blank_space.length)
        *copy = (RdfTerm){
            .sort = RDF_IRI,
            .text = text_join(gatherer->arena, gatherer->blank_space, rdf_own_label(term))};
    return copy;
}

// An escape can put any character in an IRI, though no query could then name it.
static bool is_good(const RdfTerm *term) {
    Text iri = term->sort == RDF_IRI ? term->text : term->datatype;
    return iri_is_well_formed(iri) && !text_starts_with(iri, TEXT(BAD_TERM_SCHEME));
}

static bool gather(void *state, const Quad *quad) {
    Gatherer *gatherer = state;
    Fetched *fetched = gatherer->fetched;
    Quad *latest = &gatherer->latest;
    *latest = (Quad){kept_term(gatherer, quad->subject, latest->subject),
                     kept_term(gatherer, quad->predicate, latest->predicate),
                     kept_term(gatherer, quad->object, latest->object), NULL};
    if (is_good(quad->subject) && is_good(quad->predicate) && is_good(quad->object))
        PUSH(gatherer->arena, fetched->triples, *latest);
    else
        gatherer->omissions.count++;
    gatherer->is_too_large = gatherer->size / MOST_EXPANSION > fetched->limit;
    return !gatherer->is_too_large;
}

static void meet_page(void *state, const PageTraits *traits) {
    Fetched *fetched = ((Gatherer *)state)->fetched;
    fetched->is_page = true;
    fetched->page = (PageTraits){.redirect = text_copy(fetched->arena, traits->redirect),
                                 traits->asks_for_password,
                                 traits->says_noindex};
    data_links_add_all(fetched->arena, &fetched->page.links, traits->links);
}

static bool read_once(Gatherer *gatherer, RdfDocument document, Spool *body, Failure *failure) {
    Fetched *fetched = gatherer->fetched;
    fetched->triples.count = gatherer->size = 0;
    gatherer->omissions = (Omissions){0};
    Destination destination = {gather, .state = gatherer, .meet_page = meet_page,
                               .omissions = &gatherer->omissions, .contexts = fetched->contexts};
    document.stream = spool_stream(body);
    document.is_lenient = true;
    return rdf_read(&document, &destination, failure);
}

static bool read_text(Gatherer *gatherer, RdfDocument document, Text text) {
    return read_once(gatherer, document, &(Spool){(char *)text.bytes, .length = text.length},
                     &(Failure){0});
}

static bool read_repaired(Gatherer *gatherer, RdfDocument document, Spool *body) {
    Arena *arena = gatherer->arena;
    Text text = {0};
    if (!rdf_read_whole(arena, spool_stream(body), false, &text, &(Failure){0}) ||
        syntax_of_content(text, document.syntax) > SYNTAX_NQUADS)
        return false;
    bool checks_utf8 = !encoding_for_label(arena, document.charset);
    return read_text(gatherer, document, repair_terms(arena, text, checks_utf8)) ||
           read_text(gatherer, document,
                     repair_terms(arena, repair_lines(arena, text), checks_utf8));
}

// Grades

static DocumentGrade grade_of_page(const Fetched *fetched, Text iri) {
    if (fetched->page.asks_for_password || fetched->page.says_noindex)
        return GRADE_GATE;
    DocumentGrade grade = GRADE_METADATA;
    for (size_t i = 0; i < fetched->triples.count; i++) {
        const Quad *triple = &fetched->triples.items[i];
        Text subject = triple->subject->text;
        if (is_page_metadata(triple->predicate->text))
            continue;
        if (text_equal(text_split(&subject, '#'), iri))
            return GRADE_OWN_PAGE;
        grade = GRADE_PAGE;
    }
    return grade;
}

static bool is_blank(Spool *body) {
    char head[64];
    return body->length <= sizeof head &&
           !trimmed((Text){head, stream_fill(spool_stream(body), head, sizeof head)}).length;
}

static DocumentGrade grade_of(const Fetched *fetched, RdfDocument document, Spool *body) {
    if (fetched->is_page)
        return grade_of_page(fetched, document.base);
    bool is_declared = document.syntax && document.syntax != SYNTAX_HTML;
    return fetched->triples.count || (is_declared && !is_blank(body)) ? GRADE_DATA : GRADE_EMPTY;
}

static bool refuse(Fetched *fetched, Text reason, Text example) {
    fetched->failure = (WebFailure){reason, 1, text_copy(fetched->arena, example)};
    return false;
}

static bool refuse_syntax(Fetched *fetched, const Failure *fault, Text iri) {
    return refuse(fetched, TEXT("not readable as RDF"),
                  fault->is_located ? text_of(fault->message) : iri);
}

// A document that has only bad triples counts as unreadable.
bool fetched_parse(Fetched *fetched, RdfDocument document, Spool *body) {
    Text iri = document.base;
    Gatherer gatherer = {.fetched = fetched, .arena = fetched->arena};
    if (spool_exceeds(body, fetched->limit))
        return refuse(fetched, TEXT(TOO_LARGE), iri);
    if (fetched->policy->names_blank_nodes)
        gatherer.blank_space = blank_space_of(fetched->arena, iri);
    Failure failure = {0};
    bool is_whole = read_once(&gatherer, document, body, &failure) ||
                    (!gatherer.is_too_large && read_repaired(&gatherer, document, body));
    const Failure *first_bad = has_failed(&failure) ? &failure : &gatherer.omissions.first;
    const Failure *script = &gatherer.omissions.script;
    if (body->has_failed || gatherer.is_too_large)
        return refuse(fetched, body->has_failed ? TEXT(NO_ROOM) : TEXT(TOO_LARGE), iri);
    if (!is_whole || (!fetched->triples.count && (gatherer.omissions.count || has_failed(script))))
        return refuse_syntax(fetched, has_failed(script) ? script : first_bad, iri);
    if (!fetched->triples.count && (fetched->is_page || document.syntax == SYNTAX_HTML))
        return refuse(fetched, TEXT("a page with no RDFa and no link to RDF"), iri);
    if (has_failed(script))
        refuse(fetched, TEXT("a page with a script that is not readable as JSON-LD"),
               text_of(script->message));
    fetched->bad_count = gatherer.omissions.count;
    fetched->first_bad =
        text_copy(fetched->arena, first_bad->is_located ? text_of(first_bad->message) : iri);
    fetched->grade = grade_of(fetched, document, body);
    return true;
}

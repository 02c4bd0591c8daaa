// Gathers the triples of a fetched document.
#include "runtime/web/fetched.h"

#include <nettle/sha2.h>

#include "runtime/http/download.h"

// Prefixes let a small document spell any amount of text.
enum { MOST_EXPANSION = 16, DIGEST_BYTES = 16 };

typedef struct {
    Fetched *fetched;
    Arena *arena;
    Text blank_space; // where blank nodes become IRIs; empty if they stay
    Quad latest;
    size_t size;
    bool is_too_large;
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
static bool can_be_spelled(const RdfTerm *term) {
    return iri_is_well_formed(term->sort == RDF_IRI ? term->text : term->datatype);
}

static bool gather(void *state, const Quad *quad) {
    Gatherer *gatherer = state;
    Fetched *fetched = gatherer->fetched;
    Quad *latest = &gatherer->latest;
    *latest = (Quad){kept_term(gatherer, quad->subject, latest->subject),
                     kept_term(gatherer, quad->predicate, latest->predicate),
                     kept_term(gatherer, quad->object, latest->object), NULL};
    if (can_be_spelled(quad->subject) && can_be_spelled(quad->predicate) &&
        can_be_spelled(quad->object))
        PUSH(gatherer->arena, fetched->triples, *latest);
    else
        fetched->dropped++;
    gatherer->is_too_large = gatherer->size / MOST_EXPANSION > fetched->limit;
    return !gatherer->is_too_large;
}

static void meet_page(void *state, Text alternate) {
    Gatherer *gatherer = state;
    gatherer->fetched->is_page = true;
    gatherer->fetched->alternate = text_copy(gatherer->arena, alternate);
}

static bool refuse(Fetched *fetched, Text reason, Text example) {
    fetched->reason = reason;
    fetched->example = example;
    return false;
}

bool fetched_parse(Fetched *fetched, Arena *arena, Spool *body, const WebPolicy *policy) {
    Text iri = fetched->document.base;
    Gatherer gatherer = {.fetched = fetched, .arena = arena};
    if (spool_exceeds(body, fetched->limit))
        return refuse(fetched, TEXT(TOO_LARGE), iri);
    if (policy->names_blank_nodes)
        gatherer.blank_space = blank_space_of(arena, iri);
    Destination destination = {.add = gather, .state = &gatherer, .meet_page = meet_page};
    Failure failure = {0};
    fetched->document.stream = spool_stream(body);
    bool is_whole = rdf_read(&fetched->document, &destination, &failure);
    if (body->has_failed || gatherer.is_too_large)
        return refuse(fetched, body->has_failed ? TEXT(NO_ROOM) : TEXT(TOO_LARGE), iri);
    if (text_ends_with(text_of(failure.message), TEXT(NO_RDFA)))
        return refuse(fetched, TEXT("a page with no RDFa and no link to RDF"), iri);
    return is_whole ||
           refuse(fetched, TEXT("not readable as RDF"),
                  failure.is_located ? text_copy(arena, text_of(failure.message)) : iri);
}

Text fetched_check(Fetched *fetched, Arena *arena, const WebPolicy *policy) {
    size_t count = fetched->triples.count;
    Text premises =
        policy->check ? policy->check(policy->state, arena, &fetched->triples) : TEXT("");
    fetched->dropped += count > fetched->triples.count ? count - fetched->triples.count : 0;
    return premises;
}

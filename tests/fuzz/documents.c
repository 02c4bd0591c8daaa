// Fuzzes the readers of fetched documents. The option --syntax=.EXTENSION says what each input
// claims to be. What follows a form feed in it is the text of every remote JSON-LD context.
#include "runtime/web/fetched.h"
#include "tests/fuzz/fuzz.h"

static Syntax claimed;

int LLVMFuzzerInitialize(int *count, char ***words) { // NOLINT(readability-non-const-parameter)
    for (int i = 1; i < *count; i++)
        if (strncmp((*words)[i], "--syntax=", strlen("--syntax=")) == 0)
            claimed = syntax_of_path(text_of((*words)[i]));
    return 0;
}

static bool load_context(void *state, Arena *arena, LoadedContext *context, Failure *failure) {
    context->json = text_copy(arena, *(const Text *)state);
    return source_is_utf8(context->json) || fail(failure, "it is not UTF-8");
}

static void check_term(const RdfTerm *term) {
    Text iri = term->sort == RDF_IRI ? term->text : term->datatype;
    if (!source_is_utf8(term->text) || !source_is_utf8(iri))
        fuzz_fail("a term that is not UTF-8", term->text.bytes);
    if (term->sort != RDF_BLANK && !(iri_is_absolute(iri) && iri_is_well_formed(iri)))
        fuzz_fail("an IRI that N-Quads cannot spell", iri.bytes);
}

static void read_and_check(Arena *arena, const uint8_t *bytes, size_t length) {
    Text context = {length ? (const char *)bytes : "", length};
    Text input = text_split(&context, '\f');
    Fetched fetched = {arena, &(WebPolicy){0}, 1 << 20, .contexts = {load_context, &context}};
    RdfDocument document = {"input", TEXT("http://example.org/a/b?c"), .syntax = claimed};
    if (!fetched_parse(&fetched, document, &(Spool){(char *)input.bytes, .length = input.length}) &&
        !fetched.failure.reason.length)
        fuzz_fail("a refusal without a reason", "");
    for (size_t i = 0; i < fetched.triples.count; i++) {
        const Quad *triple = &fetched.triples.items[i];
        if (triple->subject->sort == RDF_LITERAL || triple->predicate->sort != RDF_IRI)
            fuzz_fail("a triple that is no RDF", triple->predicate->text.bytes);
        check_term(triple->subject);
        check_term(triple->predicate);
        check_term(triple->object);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    jmp_buf escape;
    Arena arena = {.escape = &escape};
    if (setjmp(escape))
        fuzz_fail("out of memory", "");
    read_and_check(&arena, bytes, length);
    arena_free(&arena);
    return 0;
}

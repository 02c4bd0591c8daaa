// Tokens, names and literals.
#include "frontends/owl/document.h"

#include "frontends/lexical.h"
#include "ir/values/datatype.h"
#include "ir/values/number.h"

static Arena *arena_of(const OwlDocument *document) {
    return &document->context->arena;
}

// Tokens

void owl_advance(OwlDocument *document) {
    Text all = document->source->text;
    const char *cursor = document->token.text.bytes + document->token.text.length;
    document->place = (size_t)(document->token.text.bytes - all.bytes);
    document->token = owl_scan(cursor, all.bytes + all.length);
}

bool owl_is_at(const OwlDocument *document, const char *spelling) {
    return text_equal(document->token.text, text_of(spelling));
}

bool owl_accept(OwlDocument *document, const char *spelling) {
    bool is_there = owl_is_at(document, spelling);
    if (is_there)
        owl_advance(document);
    return is_there;
}

Span owl_span(const OwlDocument *document, OwlToken token) {
    return source_span(document->source, token.text.bytes, token.text.bytes + token.text.length);
}

void owl_refuse(OwlDocument *document, const char *expected) {
    Context *context = document->context;
    Span span = owl_span(document, document->token);
    if (document->token.kind == OWL_END)
        report_error(context, span, "expected %s, but the file ends", expected);
    else if (owl_is_at(document, "\""))
        report_error(context, span, "this string is not closed");
    else if (document->token.kind == OWL_STRING)
        report_error(context, span, "expected %s, but found a string", expected);
    else
        report_error(context, span, "expected %s, but found '%.*s'", expected,
                     TEXT_ARGUMENTS(document->token.text));
    if (owl_is_at(document, "'"))
        report_help(context, "a file names things by their IRIs, and not by their labels");
    context_stop(context);
}

void owl_expect(OwlDocument *document, const char *spelling) {
    if (!owl_accept(document, spelling))
        owl_refuse(document, text_format(arena_of(document), "'%s'", spelling).bytes);
}

void owl_enter(OwlDocument *document) {
    if (++document->depth > document->context->limits.nesting)
        refuse_nesting(document->context, owl_span(document, document->token));
}

void owl_leave(OwlDocument *document) {
    document->depth--;
}

// Names

OwlPart owl_iri(Text iri) {
    return (OwlPart){.term = {.sort = RDF_IRI, .text = iri}};
}

static bool may_be_in_iri(char byte) {
    return byte & 0x80 || iri_is_well_formed((Text){&byte, 1});
}

// Editors let spaces and the like into IRIs.
static Text escaped(Arena *arena, Text iri) {
    return iri_is_well_formed(iri) ? iri : text_percent_encoded(arena, iri, may_be_in_iri);
}

static Text iri_in(OwlDocument *document, OwlToken token) {
    Context *context = document->context;
    Span span = owl_span(document, token);
    if (token.kind == OWL_IRI)
        return iri_paid_for(context,
                            iri_resolve(&context->arena, document->prologue.base,
                                        text_slice(token.text, 1, token.text.length - 1)),
                            span);
    bool is_bare = !text_has(token.text, ':');
    Text name = is_bare ? text_join(&context->arena, TEXT(":"), token.text) : token.text;
    Text iri = lexical_prefixed_name(context, &document->prologue, name, span);
    if (context->error_count) {
        report_help(context, "declare the prefix at the start of the file");
        context_stop(context);
    }
    return iri;
}

OwlPart owl_read_name(OwlDocument *document) {
    OwlToken token = document->token;
    if (token.kind != OWL_IRI && token.kind != OWL_WORD)
        owl_refuse(document, "a name");
    owl_advance(document);
    if (text_starts_with(token.text, TEXT("_:")))
        return (OwlPart){.term = {.sort = RDF_BLANK, .text = token.text}};
    return owl_iri(escaped(arena_of(document), iri_in(document, token)));
}

void owl_read_prefix(OwlDocument *document) {
    Text name = document->token.text;
    if (document->token.kind != OWL_WORD || text_find(name, ':') + 1 != name.length)
        owl_refuse(document, "a prefix, with its colon");
    owl_advance(document);
    owl_accept(document, "=");
    if (document->token.kind != OWL_IRI)
        owl_refuse(document, "an IRI");
    prologue_declare(arena_of(document), &document->prologue, text_slice(name, 0, name.length - 1),
                     owl_read_name(document).term.text);
}

// Literals

// The only escapes are \" and \\.
static Text inside_of_string(Arena *arena, Text token) {
    Buffer out = {.arena = arena};
    for (size_t i = 1; i + 1 < token.length; i++) {
        char next = token.bytes[i + 1];
        i += token.bytes[i] == '\\' && (next == '"' || next == '\\');
        buffer_add_byte(&out, token.bytes[i]);
    }
    return buffer_text(&out);
}

// "text@en"^^rdf:PlainLiteral is "text"@en.
static RdfTerm without_plain_literal(RdfTerm literal) {
    if (!TEXT_IS(literal.datatype, RDF "PlainLiteral"))
        return literal;
    size_t end = literal.text.length;
    while (end && literal.text.bytes[end - 1] != '@')
        end--;
    Text tag = text_slice(literal.text, end, literal.text.length);
    if (!end || (tag.length && !is_language_tag(tag)))
        return (RdfTerm){RDF_LITERAL, literal.text, TEXT(XSD "string"), {0}};
    return (RdfTerm){RDF_LITERAL, text_slice(literal.text, 0, end - 1),
                     tag.length ? TEXT(RDF "langString") : TEXT(XSD "string"), tag};
}

static RdfTerm read_quoted(OwlDocument *document) {
    RdfTerm literal = {RDF_LITERAL,
                       inside_of_string(arena_of(document), document->token.text),
                       TEXT(XSD "string"),
                       {0}};
    owl_advance(document);
    if (document->token.kind == OWL_LANGUAGE) {
        literal.datatype = TEXT(RDF "langString");
        literal.language = text_slice(document->token.text, 1, document->token.text.length);
        owl_advance(document);
    } else if (owl_accept(document, "^^")) {
        literal.datatype = owl_read_name(document).term.text;
    }
    return without_plain_literal(literal);
}

// The literal that a word spells; it has no datatype if there is none.
static RdfTerm unquoted(const OwlDocument *document) {
    static const char types[][sizeof XSD "integer"] = {XSD "integer", XSD "decimal", XSD "float",
                                                       XSD "double"};
    RdfTerm literal = {.sort = RDF_LITERAL, .text = document->token.text};
    if (owl_is_at(document, "true") || owl_is_at(document, "false"))
        literal.datatype = TEXT(XSD "boolean");
    if (document->token.kind != OWL_WORD || !strchr("0123456789+-.", *literal.text.bytes))
        return literal;
    bool is_float = ascii_lower(literal.text.bytes[literal.text.length - 1]) == 'f';
    literal.text.length -= is_float;
    for (NumberType type = 0; type <= NUMBER_DOUBLE && !literal.datatype.length; type++)
        if (is_float == (type == NUMBER_FLOAT) &&
            !value_is_error(number_parse(arena_of(document), type, literal.text)))
            literal.datatype = text_of(types[type]);
    return literal;
}

bool owl_is_at_literal(const OwlDocument *document) {
    return document->token.kind == OWL_STRING || unquoted(document).datatype.length;
}

OwlPart owl_read_value(OwlDocument *document) {
    if (document->token.kind == OWL_STRING)
        return (OwlPart){.term = read_quoted(document)};
    RdfTerm literal = unquoted(document);
    if (!literal.datatype.length)
        return owl_read_name(document);
    owl_advance(document);
    return (OwlPart){.term = literal};
}

// Documents

static bool starts_with_word(Text text, const char *word, const char *then) {
    if (!text_starts_with(text, text_of(word)))
        return false;
    size_t next = strlen(word);
    while (next < text.length && (unsigned char)text.bytes[next] <= ' ')
        next++;
    return next == text.length || (*then ? text.bytes[next] == *then : text.bytes[next] != '<');
}

OwlSyntax owl_syntax_of(Text start) {
    while (start.length && !ascii_is_letter(*start.bytes) && !strchr("<@[_({:", *start.bytes)) {
        size_t skipped = *start.bytes == '#' ? text_find(start, '\n') : 1;
        start = text_slice(start, skipped, start.length);
    }
    if (starts_with_word(start, "Prefix", "(") || starts_with_word(start, "Ontology", "("))
        return OWL_FUNCTIONAL;
    return starts_with_word(start, "Prefix:", "") || text_starts_with(start, TEXT("Ontology:"))
               ? OWL_MANCHESTER
               : OWL_IN_RDF;
}

Prologue owl_read(Context *context, const Source *source, TripleSink *sink, void *state) {
    static const char standard[][2][sizeof RDF] = {
        {"rdf", RDF}, {"rdfs", RDFS}, {"owl", OWL}, {"xsd", XSD}};
    OwlDocument document = {context, source, sink, state, .token.text.bytes = source->text.bytes};
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        prologue_declare(&context->arena, &document.prologue, text_of(standard[i][0]),
                         text_of(standard[i][1]));
    owl_advance(&document);
    (owl_syntax_of(source->text) == OWL_FUNCTIONAL ? owl_read_functional
                                                   : owl_read_manchester)(&document);
    document.prologue.base = (Text){0};
    return document.prologue;
}

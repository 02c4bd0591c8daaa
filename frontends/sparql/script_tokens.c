// Tokens in Corese's dialect of LDScript: variables without '?', annotations, functions without a
// prefix, the prefixes that need no declaration, and the dots that it lets people leave out.
#include "frontends/sparql/grammar.h"
#include "frontends/sparql/script_syntax.h"
#include "ir/core/script.h"

// Each word names the function of that name in xt:.
#define FUNCTION_WORDS "isFunction isList isWellFormed mapappend safe self sequence"
// These are given a name in rq:, where frontends/ldscript/left_out.c finds them.
#define LEFT_OUT_WORDS                                                                             \
    "approximate eval extern format isSkolem isUndefined java loop mapfun method pathLength sim "  \
    "sql stop xpath"
// They change no result.
#define IDLE_ANNOTATIONS "@compile @debug @export @test @trace"

// The word of the list that the token spells, in any case; empty if there is none.
static Text word_among(LexToken token, const char *words) {
    for (Text rest = text_of(words); rest.length;) {
        Text word = text_split(&rest, ' ');
        if (text_equal_ignoring_case(token.text, word))
            return word;
    }
    return TEXT("");
}

// A prefix is declared at its first use, so that the output abbreviates no other IRI with it.
static void offer_prefix(const SparqlParser *parser, Text prefixed_name) {
    static const struct {
        char name[5], iri[56];
    } prefixes[] = {
        {"cast", XT "cast/"},
        {"cos", "http://www.inria.fr/acacia/corese#"},
        {"cs", CORESE_CUSTOM},
        {"dc", "http://purl.org/dc/terms/"},
        {"dom", XT "dom/"},
        {"ds", XT "ds/"},
        {"ex", "http://example.org/ns#"},
        {"foaf", "http://xmlns.com/foaf/0.1/"},
        {"fun", "function://fr.inria.corese.core.extension.Extension."},
        {"geo", "http://www.w3.org/2003/01/geo/wgs84_pos#"},
        {"idx", "http://ns.inria.fr/rdf/index/"},
        {"java", XT "java/"},
        {"js", "function://fr.inria.corese.core.extension.Report."},
        {"jsh", "function://fr.inria.corese.core.extension.SHACL."},
        {"kg", CORESE "kgram/"},
        {"res", CORESE},
        {"sh", SHACL},
        {"shex", "http://ns.inria.fr/shex/shacl#"},
        {"skos", "http://www.w3.org/2004/02/skos/core#"},
        {"sm", "http://www.w3.org/ns/shacl/message#"},
        {"sp", "http://spinrdf.org/sp#"},
        {"sr", "http://www.w3.org/ns/shacl/result#"},
        {"st", CORESE_TEMPLATE},
        {"stm", CORESE_TEMPLATE "navlab#"},
        {"sw", "http://ns.inria.fr/sparql-workflow/"},
        {"sx", "http://www.w3.org/ns/shacl/function#"},
        {"sxp", "http://www.w3.org/ns/shacl/functionpath#"},
        {"xml", "http://www.w3.org/XML/1998/namespace"},
        {"xsh", SHACL},
    };
    Prologue *prologue = &parser->program->prologue;
    Text name = text_split(&prefixed_name, ':');
    if (prologue_find(prologue, name))
        return;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_equal(name, text_of(prefixes[i].name)))
            prologue_declare(&parser->context->arena, prologue, text_of(prefixes[i].name),
                             text_of(prefixes[i].iri));
}

static _Noreturn void refuse(const Reader *reader, LexToken token, const char *what,
                             const char *help) {
    report_error(reader->context, token.span, "%.*s is %s, which squallc leaves out",
                 TEXT_ARGUMENTS(token.text), what);
    report_help(reader->context, "%s", help);
    context_stop(reader->context);
}

static LexToken as_annotation(const Reader *reader, LexToken token) {
    if (reader_classify(reader, &token) || !reader_accepts(reader, TOKEN_PUBLIC))
        return token;
    if (!word_among(token, IDLE_ANNOTATIONS).length)
        refuse(reader, token, "an annotation for Corese's events, methods or engine",
               "the annotations here are @import and @public; call a function from the query");
    token.kind = TOKEN_PUBLIC;
    return token;
}

static void refuse_left_out_syntax(const Reader *reader, LexToken token) {
    if (TEXT_IS(token.text, "::"))
        refuse(reader, token, "Corese's variable for a path", "follow the path in a function");
    if (token.kind == UNKNOWN_TOKEN && word_among(token, "template").length &&
        reader_accepts(reader, TOKEN_SELECT) &&
        (!reader_accepts(reader, TOKEN_NAME) || reader_peek(reader) == '{'))
        refuse(reader, token, "a form of Corese's template language",
               "build the text in a SELECT, with CONCAT and GROUP_CONCAT");
    if (token.kind == TOKEN_GRAPH && !reader_accepts(reader, TOKEN_GRAPH) &&
        reader_accepts(reader, TOKEN_CLOSE_BRACE) && !reader_accepts(reader, TOKEN_FUNCTION))
        refuse(reader, token, "here a form of Corese's, for named graphs in CONSTRUCT",
               "construct triples, or INSERT into the graph");
    if (token.kind == TOKEN_VAR && reader_accepts(reader, TOKEN_NAMED) &&
        !reader_accepts(reader, TOKEN_VAR))
        refuse(reader, token, "here Corese's variable for a dataset",
               "write query(SELECT ..., ?g)");
    if (token.kind == TOKEN_SERVICE && !reader_accepts(reader, TOKEN_SERVICE) &&
        reader_accepts(reader, TOKEN_SELECT) && strncmp(reader->cursor, " <http", 6) == 0)
        refuse(reader, token, "here a form of Corese's, for a query by itself",
               "write SELECT * { SERVICE ... }");
}

static bool is_call_keyword(LexToken token) {
    static const char kinds[] = {TOKEN_FUNCTION, TOKEN_AGGREGATE, TOKEN_COUNT, TOKEN_GROUP_CONCAT,
                                 TOKEN_BOUND,    TOKEN_IF,        TOKEN_LET,   TOKEN_FOR,
                                 TOKEN_SET,      TOKEN_LAMBDA,    TOKEN_QUERY, TOKEN_COLLECT,
                                 TOKEN_UNNEST};
    return memchr(kinds, token.kind, sizeof kinds);
}

// Any word may name a variable, unless it has another meaning at its place. In a triple it must
// have occurred before, as a word there is more often a keyword or a name that is misspelt.
static bool is_name(const Reader *reader, LexToken token) {
    if (!is_word(token.text) || !reader_accepts(reader, TOKEN_NAME))
        return false;
    if (token.kind == TOKEN_BOOLEAN || token.kind == TOKEN_NOT || token.kind == TOKEN_EXISTS)
        return false;
    if (token.kind == TOKEN_TRY)
        return reader_peek(reader) != '{';
    if (!is_call_keyword(token) && reader_accepts(reader, token.kind))
        return false;
    if (reader_accepts(reader, TOKEN_BLANK_NODE_LABEL) || reader_accepts(reader, TOKEN_IS_A))
        return table_get(&((const SparqlParser *)reader->parser)->variables, token.text);
    if (reader_peek(reader) != '(')
        return true;
    return !reader_accepts(reader, TOKEN_FUNCTION) &&
           !(is_call_keyword(token) && *reader->cursor == '(');
}

Term *function_named_by(Context *context, LexToken word) {
    Text known = word_among(word, FUNCTION_WORDS);
    Text name = known.length ? known : word_among(word, LEFT_OUT_WORDS);
    Text space = known.length ? TEXT(XT) : TEXT(RQ);
    return name.length ? term_iri(context, text_join(&context->arena, space, name), word.span)
                       : NULL;
}

static bool lacks_dot_before(const Reader *reader, LexToken token) {
    static const char subjects[] = {TOKEN_VAR,      TOKEN_IRIREF,           TOKEN_PNAME_NS,
                                    TOKEN_PNAME_LN, TOKEN_BLANK_NODE_LABEL, TOKEN_OPEN_BRACKET};
    return memchr(subjects, token.kind, sizeof subjects) && !reader_accepts(reader, token.kind) &&
           reader_accepts(reader, TOKEN_DOT) && reader_accepts(reader, TOKEN_CLOSE_BRACE);
}

// An empty token of that kind. The one just scanned is read again after it.
static LexToken inserted_before(Reader *reader, LexToken token, int kind) {
    reader->cursor = token.text.bytes;
    return reader_take(reader, kind, reader->cursor);
}

LexToken as_script_token(Reader *reader, LexToken token) {
    refuse_left_out_syntax(reader, token);
    if (lacks_dot_before(reader, token))
        return inserted_before(reader, token, TOKEN_DOT);
    if ((token.kind == TOKEN_WHERE || token.kind == TOKEN_OPEN_BRACE) &&
        reader_accepts(reader, TOKEN_EVERYTHING))
        return inserted_before(reader, token, TOKEN_EVERYTHING);
    if (token.kind == TOKEN_LANGTAG && !reader_accepts(reader, TOKEN_LANGTAG))
        return as_annotation(reader, token);
    if (token.kind == TOKEN_PNAME_LN || token.kind == TOKEN_PNAME_NS)
        offer_prefix(reader->parser, token.text);
    else if (token.kind == TOKEN_STAR && reader_accepts(reader, TOKEN_EVERYTHING))
        token.kind = TOKEN_EVERYTHING;
    else if (token.kind == TOKEN_DEFINE && reader_peek(reader) == '(')
        token.kind = TOKEN_LAMBDA;
    else if (is_name(reader, token))
        token.kind = TOKEN_NAME;
    else if (token.kind == UNKNOWN_TOKEN && reader_accepts(reader, TOKEN_FUNCTION) &&
             function_named_by(reader->context, token))
        return (LexToken){TOKEN_FUNCTION, OP_CALL, token.text, token.span, NULL};
    return token;
}

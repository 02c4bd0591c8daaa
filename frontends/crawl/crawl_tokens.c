// The crawl script's keywords, and the hints for a token out of place.
#include "frontends/crawl/parser.h"

#include "frontends/crawl/crawl.h"
#include "frontends/crawl/grammar.h"

#define WORD(text, KIND)                                                                           \
    { text, CRAWL_##KIND, OP_NOTHING }

static const TokenSpelling spellings[] = {
    WORD("from", FROM),
    WORD("named", NAMED),
    WORD("select", SELECT),
    WORD("where", WHERE),
    WORD("do", DO),
    WORD("success", SUCCESS),
    WORD("PREFIX", PREFIX),
    WORD("BASE", BASE),
    WORD("graph", GRAPH),
    WORD("union", UNION),
    WORD("filter", FILTER),
    WORD("range", RANGE),
    WORD("a", IS_A),
    WORD("true", BOOLEAN),
    WORD("false", BOOLEAN),
    WORD("now", NOW),
    {"haversine", CRAWL_FUNCTION, OP_HAVERSINE},
    {"exists", CRAWL_EXISTS, OP_MATCHED},
    {"in", CRAWL_IN, OP_IN},
    {"=", CRAWL_COMPARISON, OP_EQUAL},
    {"!=", CRAWL_COMPARISON, OP_UNEQUAL},
    {"<", CRAWL_COMPARISON, OP_LESS},
    {"<=", CRAWL_COMPARISON, OP_AT_MOST},
    {">", CRAWL_COMPARISON, OP_GREATER},
    {">=", CRAWL_COMPARISON, OP_AT_LEAST},
    {"+", CRAWL_PLUS, OP_ADD},
    {"*", CRAWL_STAR, OP_MULTIPLY},
    {"-", CRAWL_DASH, OP_SUBTRACT},
    {"/", CRAWL_SLASH, OP_DIVIDE},
    WORD("&&", AND),
    WORD("||", OR),
    WORD("!", BANG),
    WORD("^^", CARETS),
    WORD(":", COLON),
    WORD(",", COMMA),
    WORD(";", SEMICOLON),
    WORD(".", DOT),
    WORD("(", OPEN_PAREN),
    WORD(")", CLOSE_PAREN),
    WORD("{", OPEN_BRACE),
    WORD("}", CLOSE_BRACE),
    {"", 0, 0},
};

#define IRIS CRAWL_IRIREF, CRAWL_PNAME_NS, CRAWL_PNAME_LN
#define ANY_TERM CRAWL_VAR, IRIS, CRAWL_NUMBER, CRAWL_MOMENT, CRAWL_STRING, CRAWL_BOOLEAN
#define ANY_EXPRESSION                                                                             \
    ANY_TERM, CRAWL_OPEN_PAREN, CRAWL_BANG, CRAWL_NOW, CRAWL_FUNCTION, CRAWL_CAST, CRAWL_EXISTS,   \
        CRAWL_REGEX, CRAWL_LANG_MATCHES
#define ARITHMETIC CRAWL_OR, CRAWL_AND, CRAWL_PLUS, CRAWL_DASH, CRAWL_STAR, CRAWL_SLASH

static const TokenGroup phrases[] = {
    {"", {CRAWL_LANGTAG, CRAWL_CARETS}},
    {"an operator", {ARITHMETIC, CRAWL_COMPARISON, CRAWL_IN}},
    {"an operator", {ARITHMETIC}},
    {"a pattern", {ANY_EXPRESSION, CRAWL_GRAPH, CRAWL_FILTER, CRAWL_OPEN_BRACE}},
    {"an expression", {ANY_EXPRESSION}},
    {"", {CRAWL_PLUS, CRAWL_DASH}},
    {"", {CRAWL_DOT, CRAWL_SEMICOLON, CRAWL_COMMA}},
    {"", {CRAWL_DOT}},
    {"a step such as 'from named'",
     {CRAWL_FROM, CRAWL_SELECT, CRAWL_WHERE, CRAWL_DO, CRAWL_SUCCESS}},
    {"a variable or an RDF term", {ANY_TERM}},
    {"a property", {CRAWL_VAR, IRIS, CRAWL_IS_A}},
    {"a property", {CRAWL_IS_A}},
    {"a type such as xsd:string", {IRIS, CRAWL_RANGE}},
    {"a datatype", {IRIS}},
    {"a variable such as $x", {CRAWL_VAR}},
    {"an IRI in <...>", {CRAWL_IRIREF}},
    {"a prefix such as ex:", {CRAWL_PNAME_NS}},
    {"", {0}},
};

static bool is_function(Operator op) {
    return operator_has(op, TRAIT_FUNCTION);
}

static void advise_on_word(const Reader *reader, Text word) {
    bool takes_call = reader_accepts(reader, CRAWL_FUNCTION);
    if (operator_has(operator_named(word), TRAIT_AGGREGATOR))
        report_help(reader->context, "a filter tests one solution, so it has no aggregates");
    else if (text_starts_with(word, TEXT("_:")) || TEXT_IS(word, "["))
        report_help(reader->context, "a crawl has no blank nodes; select a variable instead");
    else if (!reader_correct_word(reader, word, takes_call ? is_function : NULL) &&
             reader_accepts(reader, CRAWL_VAR))
        report_help(reader->context, "write a variable as $x, and a URI as ex:name or <...>");
}

static void advise(const Reader *reader, LexToken token) {
    if (token.kind == UNKNOWN_TOKEN)
        advise_on_word(reader, token.text);
    else if (token.kind == CRAWL_PREFIX || token.kind == CRAWL_BASE)
        report_help(reader->context, "PREFIX and BASE come before the first step");
    else if (token.op == OP_LESS && reader_accepts(reader, CRAWL_IRIREF))
        report_help(reader->context, "an IRI ends in '>', and holds no space");
}

static const TokenSyntax syntax = {
    .automaton = &crawl_automaton,
    .spellings = spellings,
    .phrases = phrases,
    .ignores_case = true,
    .terminals = {[TERMINAL_IRIREF] = CRAWL_IRIREF,
                  [TERMINAL_PNAME_NS] = CRAWL_PNAME_NS,
                  [TERMINAL_PNAME_LN] = CRAWL_PNAME_LN,
                  [TERMINAL_VAR] = CRAWL_VAR,
                  [TERMINAL_LANGTAG] = CRAWL_LANGTAG,
                  [TERMINAL_INTEGER] = CRAWL_NUMBER,
                  [TERMINAL_NUMBER] = CRAWL_NUMBER,
                  [TERMINAL_STRING] = CRAWL_STRING},
    .restarts = {CRAWL_FROM, CRAWL_SELECT, CRAWL_WHERE, CRAWL_DO},
    .next_token = crawl_next_token,
    .advise = advise,
};

void crawl_parse(Program *program, const Source *source) {
    Context *context = program->context;
    SparqlParser parser = {.program = program, .context = context};
    reader_read(context, &syntax, &parser, source);
    program->term = parser.result;
    if (!program->term->span.start)
        program->term->span = (Span){source->offset, source->offset};
    sparql_limit_depth(context, program->term);
}

// LDQL's tokens, and advice on one that is out of place. The lexer is SPARQL's.
#include "frontends/sparql/parser.h"

#include "frontends/ldql/grammar.h"
#include "frontends/ldql/ldql.h"
#include "support/scan_words.h"

extern const Automaton ldql_automaton;

#define SPELLING(text, NAME)                                                                       \
    { text, LDQL_##NAME, OP_NOTHING }
#define KEYWORD(NAME) SPELLING(#NAME, NAME)

static const TokenSpelling spellings[] = {
    KEYWORD(FOLLOW),
    KEYWORD(MATCH),
    KEYWORD(SEED),
    KEYWORD(PROJECT),
    KEYWORD(AND),
    KEYWORD(UNION),
    KEYWORD(SELECT),
    KEYWORD(WHERE),
    KEYWORD(FILTER),
    KEYWORD(OPTIONAL),
    KEYWORD(PREFIX),
    KEYWORD(BASE),
    KEYWORD(IN),
    KEYWORD(EPS),
    SPELLING("ε", EPS),
    SPELLING("true", BOOLEAN),
    SPELLING("false", BOOLEAN),
    SPELLING("a", IS_A),
    SPELLING("_", WILDCARD),
    SPELLING("+", PLUS),
    SPELLING("*", STAR),
    SPELLING("/", SLASH),
    SPELLING("|", BAR),
    SPELLING("^^", CARETS),
    SPELLING(",", COMMA),
    SPELLING("(", OPEN_PAREN),
    SPELLING("[", OPEN_BRACKET),
    SPELLING("{", OPEN_BRACE),
    SPELLING(")", CLOSE_PAREN),
    SPELLING("]", CLOSE_BRACKET),
    SPELLING("}", CLOSE_BRACE),
    {"", 0, 0},
};

static const TokenGroup phrases[] = {
    {"", {LDQL_LANGTAG, LDQL_CARETS}},
    {"", {LDQL_IS_A}},
    {"", {LDQL_SELECT}},
    {"", {LDQL_FILTER, LDQL_OPTIONAL}},
    {"a modifier such as ORDER BY", {LDQL_MODIFIERS}},
    {"a link path", {LDQL_EPS, LDQL_OPEN_PAREN, LDQL_OPEN_BRACKET, LDQL_OPEN_BRACE}},
    {"a pattern in {...}", {LDQL_PATTERN}},
    {"a variable", {LDQL_VAR}},
    {"an IRI", {LDQL_IRIREF, LDQL_PNAME_NS, LDQL_PNAME_LN}},
    {"a literal", {LDQL_STRING, LDQL_NUMBER, LDQL_BOOLEAN}},
    {"an IRI in <...>", {LDQL_IRIREF}},
    {"a prefix such as ex:", {LDQL_PNAME_NS}},
    {"", {0}},
};

static LexToken read_phrase(Reader *reader, LexToken first, SparqlPhrase phrase, int kind) {
    first.kind = kind;
    return sparql_read_phrase(reader->parser, reader, first, phrase);
}

// With braces after it, SELECT starts a query of plain SPARQL, and no token of LDQL.
static LexToken read_select(Reader *reader, LexToken keyword) {
    LexToken clause = read_phrase(reader, keyword, SPARQL_SELECT, LDQL_SELECT);
    Reader ahead = *reader;
    LexToken next = reader_scan(&ahead);
    if (next.kind != LDQL_OPEN_BRACE && (next.kind != LDQL_WHERE || reader_peek(&ahead) != '{'))
        return clause;
    keyword.kind = UNKNOWN_TOKEN;
    return keyword;
}

static LexToken next_token(Reader *reader) {
    LexToken token = reader_scan(reader);
    if (token.kind == LDQL_OPEN_BRACE && reader_accepts(reader, LDQL_PATTERN))
        return read_phrase(reader, token, SPARQL_GROUP, LDQL_PATTERN);
    if (token.kind == LDQL_FILTER && reader_accepts(reader, LDQL_FILTER))
        return read_phrase(reader, token, SPARQL_FILTER, LDQL_FILTER);
    if (token.kind == LDQL_SELECT && reader_accepts(reader, LDQL_SELECT))
        return read_select(reader, token);
    if (token.kind == UNKNOWN_TOKEN && reader_accepts(reader, LDQL_MODIFIERS) &&
        has_word(TEXT("GROUP HAVING ORDER LIMIT OFFSET VALUES"), token.text))
        return read_phrase(reader, token, SPARQL_MODIFIERS, LDQL_MODIFIERS);
    return token;
}

static const char *advice_in_path(const Reader *reader, LexToken token) {
    bool is_iri = token.kind == LDQL_IRIREF || token.kind == LDQL_PNAME_LN;
    if (reader_accepts(reader, LDQL_WILDCARD) && token.kind == LDQL_VAR)
        return "a link pattern has no variables: _ is the IRI to follow, and + the one just "
               "reached";
    if (reader_accepts(reader, LDQL_WILDCARD) &&
        (token.kind == LDQL_STRING || token.kind == LDQL_NUMBER))
        return "only the last place of a link pattern may be a literal";
    if (reader_accepts(reader, LDQL_EPS) && is_iri)
        return "to follow a property, write (+, property, _)";
    if (reader_accepts(reader, LDQL_EPS) && has_word(TEXT("^"), token.text))
        return "to follow a property backwards within a document, write (_, property, +)";
    if (reader_accepts(reader, LDQL_STAR) && has_word(TEXT("+ ?"), token.text))
        return "write p+ as p/p*, and p? as (EPS | p)";
    if (reader_accepts(reader, LDQL_COMMA))
        return "a link pattern has three places and commas between them, as in (+, ex:knows, _)";
    return NULL;
}

static const char *advice_on_sparql(const Reader *reader, LexToken token) {
    bool starts_query = reader_accepts(reader, LDQL_SEED);
    if (starts_query && token.kind == LDQL_SELECT)
        return "put this SELECT in parentheses";
    if (starts_query && has_word(TEXT("SELECT ASK CONSTRUCT DESCRIBE"), token.text))
        return "write SELECT ?x WHERE ( MATCH {...} ); or run SPARQL with -x sparql --traverse "
               "match";
    if (starts_query && (token.kind == LDQL_FILTER || token.kind == LDQL_OPTIONAL))
        return "FILTER and OPTIONAL come straight after a query, with no AND";
    if (!reader_accepts(reader, LDQL_AND))
        return NULL;
    if (token.kind == LDQL_UNION)
        return "put the branch that has FILTER or OPTIONAL in parentheses";
    if (has_word(TEXT("GROUP HAVING ORDER LIMIT OFFSET"), token.text))
        return "modifiers follow SELECT ... WHERE ( query ), or a subquery inside MATCH {...}";
    return has_word(TEXT("MINUS BIND VALUES"), token.text) ? "this clause goes inside MATCH {...}"
                                                           : NULL;
}

static const char *advice_in_query(const Reader *reader, LexToken token) {
    if (reader_accepts(reader, LDQL_MATCH) && has_word(TEXT("{ WHERE"), token.text))
        return "a pattern is written MATCH {...}";
    if (!has_word(TEXT("FOLLOW MATCH SEED PROJECT"), token.text))
        return NULL;
    return reader_accepts(reader, LDQL_AND) ? "put AND or UNION between two queries"
           : reader_accepts(reader, LDQL_OPEN_PAREN) && !reader_accepts(reader, LDQL_EPS)
               ? "the query after SEED, PROJECT or WHERE goes in (...)"
               : NULL;
}

static void advise(const Reader *reader, LexToken token) {
    const char *advice = advice_in_path(reader, token);
    if (!advice)
        advice = advice_on_sparql(reader, token);
    if (!advice)
        advice = advice_in_query(reader, token);
    if (advice)
        report_help(reader->context, "%s", advice);
}

#define TERMINAL(NAME) [TERMINAL_##NAME] = LDQL_##NAME

static const TokenSyntax syntax = {
    .automaton = &ldql_automaton,
    .spellings = spellings,
    .phrases = phrases,
    .ignores_case = true,
    .terminals = {TERMINAL(IRIREF), TERMINAL(PNAME_NS), TERMINAL(PNAME_LN), TERMINAL(VAR),
                  TERMINAL(LANGTAG), TERMINAL(NUMBER),
                  TERMINAL(STRING), [TERMINAL_INTEGER] = LDQL_NUMBER},
    .next_token = next_token,
    .advise = advise,
};

void ldql_parse(Program *program, const Source *source) {
    SparqlParser parser = {.program = program, .context = program->context};
    reader_read(program->context, &syntax, &parser, source);
}

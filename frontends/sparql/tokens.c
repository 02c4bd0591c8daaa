// The spelling of SPARQL's and LDScript's keywords and punctuation, and the hints for a wrong
// token.
#include "frontends/lexical.h"
#include "frontends/sparql/grammar.h"
#include "frontends/sparql/script_syntax.h"
#include "support/scan_words.h"

#define KEYWORD(NAME)                                                                              \
    { #NAME, TOKEN_##NAME, OP_NOTHING }

// Plain SPARQL's tables start after this many entries.
enum { SCRIPT_SPELLINGS = 33, SCRIPT_PHRASES = 2 };

static const TokenSpelling spellings[] = {
    {"FUNCTION", TOKEN_DEFINE, OP_NOTHING},
    {"@public", TOKEN_PUBLIC, OP_NOTHING},
    {"@import", TOKEN_IMPORT, OP_NOTHING},
    {"@", TOKEN_AT, OP_NOTHING},
    {"IF", TOKEN_IF, OP_IF},
    KEYWORD(ELSE),
    {"LET", TOKEN_LET, OP_LET},
    {"LETDYN", TOKEN_LET, OP_DYNAMIC},
    KEYWORD(FOR),
    {"SET", TOKEN_SET, OP_ASSIGN},
    {"STATIC", TOKEN_SET, OP_SET_GLOBAL},
    KEYWORD(TRY),
    KEYWORD(CATCH),
    KEYWORD(LAMBDA),
    KEYWORD(QUERY),
    KEYWORD(UNNEST),
    {"AGGREGATE", TOKEN_COLLECT, OP_COLLECT},
    {"RETURN", TOKEN_FUNCTION, OP_RETURN},
    {"THROW", TOKEN_FUNCTION, OP_THROW},
    {"ERROR", TOKEN_FUNCTION, OP_ERROR},
    {"FUNCALL", TOKEN_FUNCTION, OP_APPLY},
    {"APPLY", TOKEN_FUNCTION, OP_FOLD},
    {"REDUCE", TOKEN_FUNCTION, OP_REDUCE},
    {"MAP", TOKEN_FUNCTION, OP_MAP},
    {"MAPLIST", TOKEN_FUNCTION, OP_MAP_LIST},
    {"MAPMERGE", TOKEN_FUNCTION, OP_MAP_MERGE},
    {"MAPSELECT", TOKEN_FUNCTION, OP_MAP_SELECT},
    {"MAPFINDLIST", TOKEN_FUNCTION, OP_MAP_SELECT},
    {"MAPFIND", TOKEN_FUNCTION, OP_MAP_FIND},
    {"MAPANY", TOKEN_FUNCTION, OP_MAP_ANY},
    {"MAPEVERY", TOKEN_FUNCTION, OP_MAP_EVERY},
    {"POWER", TOKEN_FUNCTION, OP_POWER},
    {"isExtension", TOKEN_FUNCTION, OP_IS_EXTENSION},

    [SCRIPT_SPELLINGS] = KEYWORD(SELECT),
    KEYWORD(ASK),
    KEYWORD(CONSTRUCT),
    KEYWORD(DESCRIBE),
    KEYWORD(INSERT),
    KEYWORD(DELETE),
    KEYWORD(WITH),
    KEYWORD(LOAD),
    {"CLEAR", TOKEN_REMOVAL, OP_CLEAR},
    {"DROP", TOKEN_REMOVAL, OP_DROP},
    KEYWORD(CREATE),
    {"ADD", TOKEN_TRANSFER, OP_ADD_GRAPH},
    {"MOVE", TOKEN_TRANSFER, OP_MOVE_GRAPH},
    {"COPY", TOKEN_TRANSFER, OP_COPY_GRAPH},
    KEYWORD(PREFIX),
    KEYWORD(BASE),
    KEYWORD(DISTINCT),
    KEYWORD(REDUCED),
    KEYWORD(AS),
    KEYWORD(FROM),
    KEYWORD(USING),
    KEYWORD(NAMED),
    KEYWORD(WHERE),
    KEYWORD(GROUP),
    KEYWORD(HAVING),
    KEYWORD(ORDER),
    KEYWORD(BY),
    {"ASC", TOKEN_DIRECTION, OP_ASCENDING},
    {"DESC", TOKEN_DIRECTION, OP_DESCENDING},
    KEYWORD(LIMIT),
    KEYWORD(OFFSET),
    KEYWORD(VALUES),
    KEYWORD(UNDEF),
    KEYWORD(UNION),
    {"OPTIONAL", TOKEN_COMBINATION, OP_OPTIONAL},
    {"MINUS", TOKEN_COMBINATION, OP_MINUS},
    KEYWORD(GRAPH),
    KEYWORD(SERVICE),
    KEYWORD(FILTER),
    KEYWORD(BIND),
    KEYWORD(INCLUDE),
    KEYWORD(SILENT),
    KEYWORD(DATA),
    KEYWORD(INTO),
    KEYWORD(TO),
    KEYWORD(DEFAULT),
    KEYWORD(ALL),
    KEYWORD(NOT),
    KEYWORD(IN),
    KEYWORD(EXISTS),
    KEYWORD(SEPARATOR),
    {"COUNT", TOKEN_COUNT, OP_COUNT},
    {"GROUP_CONCAT", TOKEN_GROUP_CONCAT, OP_GROUP_CONCAT},
    KEYWORD(BOUND),
    {"true", TOKEN_BOOLEAN, OP_NOTHING},
    {"false", TOKEN_BOOLEAN, OP_NOTHING},
    {"a", TOKEN_IS_A, OP_NOTHING},
    {"||", TOKEN_OR, OP_EITHER},
    {"&&", TOKEN_AND, OP_BOTH},
    {"=", TOKEN_EQUALS, OP_EQUAL},
    {"!=", TOKEN_COMPARISON, OP_UNEQUAL},
    {"<", TOKEN_COMPARISON, OP_LESS},
    {">", TOKEN_COMPARISON, OP_GREATER},
    {"<=", TOKEN_COMPARISON, OP_AT_MOST},
    {">=", TOKEN_COMPARISON, OP_AT_LEAST},
    {"+", TOKEN_PLUS, OP_ADD},
    {"-", TOKEN_DASH, OP_SUBTRACT},
    {"*", TOKEN_STAR, OP_MULTIPLY},
    {"/", TOKEN_SLASH, OP_DIVIDE},
    {"!", TOKEN_BANG, OP_NOTHING},
    {"?", TOKEN_QUESTION, OP_NOTHING},
    {"|", TOKEN_BAR, OP_NOTHING},
    {"^", TOKEN_CARET, OP_NOTHING},
    {"^^", TOKEN_CARETS, OP_NOTHING},
    {".", TOKEN_DOT, OP_NOTHING},
    {",", TOKEN_COMMA, OP_NOTHING},
    {";", TOKEN_SEMICOLON, OP_NOTHING},
    {"(", TOKEN_OPEN_PAREN, OP_NOTHING},
    {"[", TOKEN_OPEN_BRACKET, OP_NOTHING},
    {"{", TOKEN_OPEN_BRACE, OP_NOTHING},
    {")", TOKEN_CLOSE_PAREN, OP_NOTHING},
    {"]", TOKEN_CLOSE_BRACKET, OP_NOTHING},
    {"}", TOKEN_CLOSE_BRACE, OP_NOTHING},
    {"%", TOKEN_SUBQUERY_NAME, OP_NOTHING},
    {"~", TOKEN_TILDE, OP_NOTHING},
    {"", 0, 0},
};

#define IRIS TOKEN_IRIREF, TOKEN_PNAME_NS, TOKEN_PNAME_LN
#define LITERALS TOKEN_STRING, TOKEN_INTEGER, TOKEN_NUMBER, TOKEN_BOOLEAN
#define CALLS                                                                                      \
    TOKEN_FUNCTION, TOKEN_AGGREGATE, TOKEN_COUNT, TOKEN_GROUP_CONCAT, TOKEN_BOUND, TOKEN_NOT,      \
        TOKEN_EXISTS, IRIS
#define UPDATES                                                                                    \
    TOKEN_INSERT, TOKEN_DELETE, TOKEN_WITH, TOKEN_LOAD, TOKEN_REMOVAL, TOKEN_CREATE, TOKEN_TRANSFER
#define NODES                                                                                      \
    TOKEN_VAR, IRIS, LITERALS, TOKEN_BLANK_NODE_LABEL, TOKEN_OPEN_PAREN, TOKEN_OPEN_BRACKET

static const TokenGroup phrases[] = {
    {"", {TOKEN_AT}},
    {"",
     {TOKEN_IF, TOKEN_LET, TOKEN_FOR, TOKEN_SET, TOKEN_LAMBDA, TOKEN_QUERY, TOKEN_COLLECT,
      TOKEN_TRY}},

    [SCRIPT_PHRASES] = {"", {TOKEN_LANGTAG, TOKEN_CARETS}},
    {"an expression",
     {CALLS, LITERALS, TOKEN_VAR, TOKEN_OPEN_PAREN, TOKEN_BANG, TOKEN_PLUS, TOKEN_DASH}},
    {"an operator",
     {TOKEN_OR, TOKEN_AND, TOKEN_EQUALS, TOKEN_COMPARISON, TOKEN_IN, TOKEN_NOT, TOKEN_PLUS,
      TOKEN_DASH, TOKEN_STAR, TOKEN_SLASH}},
    {"an operator", {TOKEN_OR, TOKEN_AND, TOKEN_PLUS, TOKEN_DASH, TOKEN_STAR, TOKEN_SLASH}},
    {"a pattern",
     {NODES, TOKEN_OPEN_BRACE, TOKEN_COMBINATION, TOKEN_GRAPH, TOKEN_SERVICE, TOKEN_FILTER,
      TOKEN_BIND, TOKEN_VALUES}},
    {"a clause such as FILTER",
     {TOKEN_OPEN_BRACE, TOKEN_COMBINATION, TOKEN_GRAPH, TOKEN_SERVICE, TOKEN_FILTER, TOKEN_BIND,
      TOKEN_VALUES}},
    {"a variable or an RDF term", {NODES}},
    {"a property", {TOKEN_VAR, IRIS, TOKEN_IS_A, TOKEN_OPEN_PAREN, TOKEN_BANG, TOKEN_CARET}},
    {"a property", {IRIS, TOKEN_IS_A, TOKEN_OPEN_PAREN, TOKEN_BANG, TOKEN_CARET}},
    {"", {TOKEN_BAR, TOKEN_SLASH, TOKEN_STAR, TOKEN_PLUS, TOKEN_QUESTION}},
    {"a query", {TOKEN_SELECT, TOKEN_ASK, TOKEN_CONSTRUCT, TOKEN_DESCRIBE}},
    {"an update", {UPDATES}},
    {"", {TOKEN_WITH}},
    {"", {TOKEN_INCLUDE}},
    {"a name such as %rows", {TOKEN_SUBQUERY_NAME}},
    {"a variable", {TOKEN_VAR}},
    {"a function call", {CALLS}},
    {"an IRI", {IRIS}},
    {"a literal", {LITERALS}},
    {"an IRI in <...>", {TOKEN_IRIREF}},
    {"a prefix such as ex:", {TOKEN_PNAME_NS}},
    {"a string", {TOKEN_STRING}},
    {"a whole number", {TOKEN_INTEGER}},
    {"", {0}},
};

static bool is_script(const Reader *reader) {
    return reader->syntax == &ldscript_syntax;
}

static bool is_built_in(Operator op) {
    return operator_has(op, TRAIT_FUNCTION | TRAIT_AGGREGATOR) && op != OP_COLLECT;
}

static void classify_function(LexToken *token) {
    Operator op = operator_named(token->text);
    if (!is_built_in(op))
        return;
    token->op = op;
    token->kind = operator_has(op, TRAIT_AGGREGATOR) ? TOKEN_AGGREGATE : TOKEN_FUNCTION;
}

// "LIMIT10" is two tokens.
static LexToken split_word(Reader *reader, LexToken word) {
    LexToken keyword = word;
    keyword.text.length = 0;
    while (keyword.text.length < word.text.length &&
           !ascii_is_digit(word.text.bytes[keyword.text.length]))
        keyword.text.length++;
    bool splits = reader_classify(reader, &keyword) && reader_accepts(reader, keyword.kind);
    return splits ? reader_cut(reader, word, keyword.text.length) : word;
}

// The name of the SPARQL 1.2 form that a token out of place starts, or NULL.
static const char *form_of_version_1_2(const Reader *reader, LexToken token) {
    const char *functions =
        "TRIPLE SUBJECT PREDICATE OBJECT isTRIPLE LANGDIR STRLANGDIR hasLANG hasLANGDIR";
    const char *text = token.text.bytes;
    int previous = reader->previous.kind;
    if (reader_accepts(reader, TOKEN_FUNCTION) && has_word(text_of(functions), token.text))
        return "this function";
    if (!strncmp(text, "<<", 2))
        return text[2] == '(' ? "a triple term, <<( ... )>>," : "a quoted triple, << ... >>,";
    if (token.kind == TOKEN_TILDE && reader_accepts(reader, TOKEN_COMMA))
        return "a reifier, after '~',";
    if (token.kind == TOKEN_BANG && previous == TOKEN_BANG)
        return "a double negation";
    if (text_equal_ignoring_case(token.text, TEXT("VERSION")) && reader_accepts(reader, TOKEN_BASE))
        return "VERSION";
    return NULL;
}

static void refuse_version_1_2(const Reader *reader, LexToken token) {
    const char *text = token.text.bytes;
    const char *form = NULL;
    if (token.kind == TOKEN_OPEN_BRACE && text[1] == '|')
        form = "an annotation, {| ... |},";
    else if (token.kind == TOKEN_DASH && reader->previous.kind == TOKEN_LANGTAG &&
             (!strncmp(text, "--ltr", 5) || !strncmp(text, "--rtl", 5)))
        form = "a string's direction";
    else if ((token.kind == UNKNOWN_TOKEN || token.kind == TOKEN_TILDE ||
              token.kind == TOKEN_BANG || token.op == OP_LESS) &&
             !reader_accepts(reader, token.kind))
        form = form_of_version_1_2(reader, token);
    if (!form)
        return;
    report_error(reader->context, token.span, "%s is SPARQL 1.2, but squallc reads SPARQL 1.1",
                 form);
    context_stop(reader->context);
}

// '%' and '~' are tokens only in the forms that have them.
static LexToken as_dialect_token(Reader *reader, LexToken token) {
    const char *end = reader->cursor;
    if (token.kind == TOKEN_TILDE || !is_name_byte(*end))
        lexical_refuse_stray(reader->context, token.text, token.span);
    while (is_name_byte(*end))
        end++;
    reader->cursor = token.text.bytes;
    return reader_take(reader, TOKEN_SUBQUERY_NAME, end);
}

static LexToken scan_token(Reader *reader) {
    LexToken token = reader_scan(reader);
    if (token.kind == UNKNOWN_TOKEN)
        classify_function(&token);
    if (token.kind == UNKNOWN_TOKEN)
        token = split_word(reader, token);
    if (is_script(reader))
        token = as_script_token(reader, token);
    refuse_version_1_2(reader, token);
    if (token.kind == TOKEN_TILDE || token.kind == TOKEN_SUBQUERY_NAME)
        return as_dialect_token(reader, token);
    // After an operand, the sign of "?x -1" is an operator (section 19.8, note 6).
    if (token.kind == TOKEN_NUMBER && strchr("+-", token.text.bytes[0]) &&
        reader_accepts(reader, TOKEN_OR))
        return reader_cut(reader, token, 1);
    return token;
}

// A phrase within another language ends before the first token that cannot continue it.
static LexToken next_token(Reader *reader) {
    int goal = ((const SparqlParser *)reader->parser)->goal;
    const char *start = reader->cursor;
    if (!reader->previous.kind)
        return reader_take(reader, goal, start);
    if (goal == TOKEN_START_SPARQL || reader->open.count || !reader_accepts(reader, END_OF_TEXT))
        return scan_token(reader);
    if (goal == TOKEN_START_SELECT || goal == TOKEN_START_MODIFIERS) {
        LexToken token = scan_token(reader);
        if (token.kind != END_OF_TEXT && reader_accepts(reader, token.kind))
            return token;
    }
    reader->cursor = start;
    return reader_take(reader, END_OF_TEXT, start);
}

static bool is_script_keyword(LexToken token) {
    return reader_classify(&(Reader){.syntax = &ldscript_syntax}, &token);
}

static void advise_on_word(const Reader *reader, Text word) {
    bool takes_call = reader_accepts(reader, TOKEN_FUNCTION);
    if (!reader_correct_word(reader, word, takes_call ? is_built_in : NULL) &&
        reader_accepts(reader, TOKEN_VAR))
        report_help(reader->context,
                    "a variable starts with '?', and a name has a prefix, as in ex:name");
}

static void advise(const Reader *reader, LexToken token) {
    Context *context = reader->context;
    bool is_call = token.kind == TOKEN_FUNCTION || token.kind == TOKEN_AGGREGATE ||
                   token.kind == TOKEN_COUNT || token.kind == TOKEN_GROUP_CONCAT;
    bool wants_iri = reader_accepts(reader, TOKEN_IRIREF);
    if (token.kind == UNKNOWN_TOKEN && is_script_keyword(token))
        report_help(context, "this is LDScript, which -x ldscript reads");
    else if (is_script(reader) && reader_accepts(reader, TOKEN_OR) &&
             reader_accepts(reader, TOKEN_CLOSE_BRACE) && token.kind != TOKEN_CLOSE_PAREN)
        report_help(context, "put ';' between the expressions of a body");
    else if (token.kind == UNKNOWN_TOKEN)
        advise_on_word(reader, token.text);
    else if (token.op == OP_LESS && wants_iri)
        report_help(context, "an IRI ends in '>', and holds no space and none of <\"{}|^`\\");
    else if (token.kind == TOKEN_IRIREF && reader_accepts(reader, TOKEN_COMPARISON))
        report_help(context, "this reads as an IRI; to compare, put a space after '<'");
    else if (is_call && reader_accepts(reader, TOKEN_VAR) &&
             reader_accepts(reader, TOKEN_OPEN_PAREN) && !wants_iri)
        report_help(context, "a computed column is written (expression AS ?name)");
}

#define TERMINAL(NAME) [TERMINAL_##NAME] = TOKEN_##NAME

#define SYNTAX(first_spelling, first_phrase)                                                       \
    {                                                                                              \
        .automaton = &sparql_automaton, .spellings = spellings + (first_spelling),                 \
        .phrases = phrases + (first_phrase), .ignores_case = true,                                 \
        .terminals = {TERMINAL(IRIREF),           TERMINAL(PNAME_NS), TERMINAL(PNAME_LN),          \
                      TERMINAL(BLANK_NODE_LABEL), TERMINAL(VAR),      TERMINAL(LANGTAG),           \
                      TERMINAL(INTEGER),          TERMINAL(NUMBER),   TERMINAL(STRING)},           \
        .name = TOKEN_NAME, .restarts = {TOKEN_DEFINE, UPDATES}, .next_token = next_token,         \
        .advise = advise,                                                                          \
    }

const TokenSyntax sparql_syntax = SYNTAX(SCRIPT_SPELLINGS, SCRIPT_PHRASES);
const TokenSyntax ldscript_syntax = SYNTAX(0, 0);

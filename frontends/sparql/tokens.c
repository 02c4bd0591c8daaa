// The spelling of SPARQL's keywords and punctuation, and the message for a token out of place.
#include "frontends/sparql/tokens.h"

#include "support/diagnostics.h"
#include "support/spelling.h"

#define KEYWORD(NAME)                                                                              \
    { #NAME, TOKEN_##NAME, OP_NOTHING }

// In the order in which a message lists them.
static const struct {
    char text[14];
    uint8_t kind;
    uint16_t op;
} spellings[] = {
    KEYWORD(SELECT),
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
};

// Case matters only in "a".
static bool is_spelt(Text text, const char *spelling) {
    return ascii_lower(text.bytes[0]) == ascii_lower(spelling[0]) &&
           (text.length == 1 ? text_equal : text_equal_ignoring_case)(text, text_of(spelling));
}

void sparql_classify(Token *token) {
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (is_spelt(token->text, spellings[i].text)) {
            token->kind = spellings[i].kind;
            token->op = spellings[i].op;
            return;
        }
    }
    token->op = operator_named(token->text);
    if (token->op != OP_NOTHING)
        token->kind = operator_has(token->op, TRAIT_AGGREGATOR) ? TOKEN_AGGREGATE : TOKEN_FUNCTION;
}

#define IRIS TOKEN_IRIREF, TOKEN_PNAME_NS, TOKEN_PNAME_LN
#define LITERALS TOKEN_STRING, TOKEN_INTEGER, TOKEN_NUMBER, TOKEN_BOOLEAN
#define CALLS                                                                                      \
    TOKEN_FUNCTION, TOKEN_AGGREGATE, TOKEN_COUNT, TOKEN_GROUP_CONCAT, TOKEN_BOUND, TOKEN_NOT,      \
        TOKEN_EXISTS, IRIS
#define NODES                                                                                      \
    TOKEN_VAR, IRIS, LITERALS, TOKEN_BLANK_NODE_LABEL, TOKEN_OPEN_PAREN, TOKEN_OPEN_BRACKET

// A phrase stands for its kinds where all of them may come next. One without words hides what
// would only lengthen the term before.
static const struct {
    char words[28];
    uint8_t kinds[24];
} phrases[] = {
    {"", {TOKEN_LANGTAG, TOKEN_CARETS}},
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
    {"an update",
     {TOKEN_INSERT, TOKEN_DELETE, TOKEN_WITH, TOKEN_LOAD, TOKEN_REMOVAL, TOKEN_CREATE,
      TOKEN_TRANSFER}},
    {"a variable", {TOKEN_VAR}},
    {"a function call", {CALLS}},
    {"an IRI", {IRIS}},
    {"a literal", {LITERALS}},
    {"an IRI in <...>", {TOKEN_IRIREF}},
    {"a prefix such as ex:", {TOKEN_PNAME_NS}},
    {"a string", {TOKEN_STRING}},
    {"a whole number", {TOKEN_INTEGER}},
};

// Takes the kinds out of `left`, if all are in it.
static bool take_kinds(bool *left, const uint8_t *kinds) {
    for (const uint8_t *kind = kinds; *kind; kind++)
        if (!left[*kind])
            return false;
    for (const uint8_t *kind = kinds; *kind; kind++)
        left[*kind] = false;
    return true;
}

static Text describe_expected(Arena *arena, const bool *expected) {
    bool left[TOKEN_KINDS];
    memcpy(left, expected, sizeof left);
    VECTOR(Text) names = {0};
    for (size_t i = 0; i < COUNT_OF(phrases); i++)
        if (take_kinds(left, phrases[i].kinds) && *phrases[i].words)
            PUSH(arena, names, text_of(phrases[i].words));
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *quote = ascii_is_upper(spellings[i].text[0]) ? "" : "'";
        if (left[spellings[i].kind])
            PUSH(arena, names, text_format(arena, "%s%s%s", quote, spellings[i].text, quote));
    }
    if (left[TOKEN_END])
        PUSH(arena, names, TEXT("the end"));
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < names.count; i++) {
        buffer_add_string(&out, !i ? "" : i + 1 < names.count ? ", " : " or ");
        buffer_add(&out, names.items[i]);
    }
    return buffer_text(&out);
}

static void help_with_word(Context *context, Text word, const bool *expected) {
    Suggestion suggestion = {.word = word};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (expected[spellings[i].kind] && ascii_is_lower(ascii_lower(spellings[i].text[0])))
            suggestion_offer(&suggestion, text_of(spellings[i].text));
    for (Operator op = 0; expected[TOKEN_FUNCTION] && op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_FUNCTION | TRAIT_AGGREGATOR))
            suggestion_offer(&suggestion, text_of(operators[op].spelling));
    if (suggestion.best.length)
        report_help(context, "did you mean '%.*s'?", TEXT_ARGUMENTS(suggestion.best));
    else if (expected[TOKEN_VAR])
        report_help(context, "a variable starts with '?', and a name has a prefix, as in ex:name");
}

void sparql_report_unexpected(Context *context, Token token, const bool expected[TOKEN_KINDS]) {
    Text wanted = describe_expected(&context->arena, expected);
    if (token.kind == TOKEN_END)
        report_error(context, token.span, "expected %s, but the text ends", wanted.bytes);
    else
        report_error(context, token.span, "expected %s, but found '%.*s'", wanted.bytes,
                     TEXT_ARGUMENTS(diagnostic_quote(context, token.span)));
    bool is_call = token.kind == TOKEN_FUNCTION || token.kind == TOKEN_AGGREGATE ||
                   token.kind == TOKEN_COUNT || token.kind == TOKEN_GROUP_CONCAT;
    if (token.kind == TOKEN_WORD)
        help_with_word(context, token.text, expected);
    else if (token.op == OP_LESS && expected[TOKEN_IRIREF])
        report_help(context, "an IRI ends in '>', and holds no space and none of <\"{}|^`\\");
    else if (token.kind == TOKEN_IRIREF && expected[TOKEN_COMPARISON])
        report_help(context, "this reads as an IRI; to compare, put a space after '<'");
    else if (is_call && expected[TOKEN_VAR] && expected[TOKEN_OPEN_PAREN] &&
             !expected[TOKEN_IRIREF])
        report_help(context, "a computed column is written (expression AS ?name)");
}

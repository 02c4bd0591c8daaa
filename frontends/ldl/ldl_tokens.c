// λDL's keywords and punctuation in both notations, and the hints for a token out of place.
#include "frontends/ldl/grammar.h"
#include "frontends/ldl/parser.h"
#include "frontends/lexical.h"

static const TokenSpelling spellings[] = {
    {"let", LDL_LET, 0},
    {"letrec", LDL_LETREC, 0},
    {"in", LDL_IN, 0},
    {"λ", LDL_LAMBDA, 0},
    {"\\", LDL_LAMBDA, 0},
    {"fix", LDL_FIX, OP_FIX},
    {"if", LDL_IF, 0},
    {"then", LDL_THEN, 0},
    {"else", LDL_ELSE, 0},
    {"case", LDL_CASE, 0},
    {"of", LDL_OF, 0},
    {"type", LDL_TYPE, 0},
    {"as", LDL_AS, 0},
    {"default", LDL_DEFAULT, 0},
    {"query", LDL_QUERY, 0},
    {"cons", LDL_CONS, 0},
    {"nil", LDL_NIL, 0},
    {"null", LDL_UNARY, OP_NULL},
    {"head", LDL_UNARY, OP_FIRST},
    {"tail", LDL_UNARY, OP_REST},
    {"true", LDL_BOOLEAN, 0},
    {"false", LDL_BOOLEAN, 0},

    {"→", LDL_ARROW, 0},
    {"->", LDL_ARROW, 0},
    {"list", LDL_LIST, 0},
    {"string", LDL_TYPE_NAME, 0},
    {"int", LDL_TYPE_NAME, 0},
    {"integer", LDL_TYPE_NAME, 0},
    {"bool", LDL_TYPE_NAME, 0},
    {"boolean", LDL_TYPE_NAME, 0},
    {"⊤", LDL_TYPE_NAME, 0},
    {"Thing", LDL_TYPE_NAME, 0},
    {"⊥", LDL_TYPE_NAME, 0},
    {"Nothing", LDL_TYPE_NAME, 0},
    {"⊓", LDL_AND, 0},
    {"and", LDL_AND, 0},
    {"⊔", LDL_OR, 0},
    {"or", LDL_OR, 0},
    {"¬", LDL_NOT, 0},
    {"not", LDL_NOT, 0},
    {"∃", LDL_QUANTIFIER, OP_SOME},
    {"some", LDL_RESTRICTION, OP_SOME},
    {"∀", LDL_QUANTIFIER, OP_ONLY},
    {"only", LDL_RESTRICTION, OP_ONLY},
    {"≥", LDL_NUMBER_SIGN, OP_MIN_COUNT},
    {"min", LDL_NUMBER_WORD, OP_MIN_COUNT},
    {"≤", LDL_NUMBER_SIGN, OP_MAX_COUNT},
    {"max", LDL_NUMBER_WORD, OP_MAX_COUNT},
    {"exactly", LDL_NUMBER_WORD, OP_EXACT_COUNT},
    {"value", LDL_VALUE, 0},
    {"Self", LDL_SELF, 0},
    {"⁻", LDL_MINUS, 0},
    {"inverse", LDL_INVERSE, 0},

    {"⊑", LDL_RELATION, OP_INCLUSION},
    {"<=", LDL_RELATION, OP_INCLUSION},
    {"⊆", LDL_RELATION, OP_INCLUSION}, // as Listing 3 has it
    {"≡", LDL_RELATION, OP_EQUIVALENCE},
    {"==", LDL_RELATION, OP_EQUIVALENCE},
    {"∘", LDL_COMPOSE, 0},
    {"/", LDL_COMPOSE, 0},
    {"Domain", LDL_LIMIT, OP_SOME},
    {"Range", LDL_LIMIT, OP_ONLY},
    {"PREFIX", LDL_PREFIX, 0},
    {"prefix", LDL_PREFIX, 0},
    {"BASE", LDL_BASE, 0},
    {"base", LDL_BASE, 0},

    {".", LDL_DOT, 0},
    {":", LDL_COLON, 0},
    {",", LDL_COMMA, 0},
    {"=", LDL_EQUALS, 0},
    {"(", LDL_OPEN, 0},
    {")", LDL_CLOSE, 0},
    {"[", LDL_OPEN_SQUARE, 0},
    {"]", LDL_CLOSE_SQUARE, 0},
    {"{", LDL_OPEN_CURLY, 0},
    {"}", LDL_CLOSE_CURLY, 0},
    {"^^", LDL_CARETS, 0},
    {"", 0, 0},
};

#define NAMES LDL_NAME, LDL_PREFIXED_NAME, LDL_IRIREF
#define LITERALS LDL_BOOLEAN, LDL_NUMBER, LDL_STRING
#define OPERANDS NAMES, LITERALS, LDL_QUERY, LDL_NIL, LDL_OPEN
#define APPLICATIONS OPERANDS, LDL_FIX, LDL_UNARY, LDL_CONS
#define CONCEPT_STARTS                                                                             \
    NAMES, LDL_NOT, LDL_QUANTIFIER, LDL_NUMBER_SIGN, LDL_INVERSE, LDL_TYPE_NAME, LDL_OPEN_CURLY,   \
        LDL_OPEN

static const TokenGroup phrases[] = {
    {"a term", {APPLICATIONS, LDL_LET, LDL_LETREC, LDL_LAMBDA, LDL_IF, LDL_CASE}},
    {"a term", {APPLICATIONS}},
    {"an argument", {OPERANDS}},
    {"an axiom", {CONCEPT_STARTS, LDL_LIMIT}},
    {"a concept", {CONCEPT_STARTS}},
    {"a role", {NAMES, LDL_INVERSE, LDL_OPEN}},
    {"an object or a value", {NAMES, LITERALS}},
    {"a name", {NAMES}},
    {"a variable", {LDL_NAME}},
    {"a prefix", {LDL_NAMESPACE}},
    {"an IRI", {LDL_IRIREF}},
    {"", {LDL_AND, LDL_OR}},
    {"a number", {LDL_COUNT}},
    {"a facet such as < or length", {LDL_FACET}},
    {"a value", {LITERALS}},
    {"", {LDL_RESTRICTION, LDL_NUMBER_WORD, LDL_VALUE, LDL_SELF, LDL_MINUS, LDL_OPEN_SQUARE}},
    {"", {LDL_RESTRICTION, LDL_NUMBER_WORD, LDL_VALUE, LDL_SELF, LDL_MINUS}},
    {"", {LDL_COMPOSE}},
    {"", {LDL_MINUS}},
    {"", {LDL_PREFIX, LDL_BASE}},
    {"", {LDL_CARETS, LDL_LANGTAG}},
    {"", {0}},
};

// Where an axiom starts, "a:C" is an assertion unless "a" is a prefix.
static bool is_assertion(const Reader *reader, Text before_colon) {
    const LdlParser *parser = reader->parser;
    return parser->reads_axioms && reader_accepts(reader, END_OF_TEXT) &&
           !prologue_find(&parser->sparql.program->prologue, before_colon);
}

// The colon of a binder or of an assertion needs no space around it.
static LexToken part_at_colon(Reader *reader, LexToken token) {
    size_t colon = text_find(token.text, ':');
    bool is_whole = reader_accepts(reader, token.kind) &&
                    !(colon ? is_assertion(reader, text_slice(token.text, 0, colon))
                            : reader_accepts(reader, LDL_COLON));
    token.kind = is_whole ? token.kind : colon ? LDL_NAME : LDL_COLON;
    return is_whole ? token : reader_cut(reader, token, colon ? colon : 1);
}

static char next_byte(const Reader *reader) {
    return reader->cursor[strspn(reader->cursor, " \t")];
}

static bool starts_line(const Reader *reader, LexToken token) {
    Text between =
        source_text(reader->context, (Span){reader->previous.span.end, token.span.start});
    return text_has(between, '\n');
}

// The words of OWL 2's restrictions are names wherever they do not stand as such.
static bool is_restriction_word(const Reader *reader, LexToken word) {
    char next = next_byte(reader);
    if (!reader_accepts(reader, word.kind))
        return false;
    if (word.kind == LDL_NUMBER_WORD)
        return ascii_is_digit(next);
    bool has_operand = is_name_byte(next) || (next && strchr("\"<:-", next));
    return !starts_line(reader, word) && (word.kind == LDL_SELF || has_operand);
}

// A keyword is a name where it cannot be a keyword, unless that would hide a missing term.
static bool is_name_here(const Reader *reader, LexToken keyword) {
    LexToken previous = reader->previous;
    if (keyword.kind == LDL_NUMBER_WORD || keyword.kind == LDL_VALUE || keyword.kind == LDL_SELF)
        return !is_restriction_word(reader, keyword);
    if (keyword.kind == LDL_LIMIT)
        return next_byte(reader) != '(' || !reader_accepts(reader, LDL_LIMIT);
    if (keyword.kind == LDL_PREFIX || keyword.kind == LDL_BASE)
        return !reader_accepts(reader, keyword.kind);
    bool is_soft = keyword.kind == LDL_LIST || keyword.kind == LDL_TYPE_NAME ||
                   previous.kind == LDL_QUANTIFIER ||
                   (previous.kind == LDL_DOT && previous.span.end == keyword.span.start);
    return is_soft && !reader_accepts(reader, keyword.kind) && reader_accepts(reader, LDL_NAME);
}

static const char *hint_for_sign(LexToken token) {
    static const char hints[][2][72] = {
        {"⊏", "intersection is written ⊓ or 'and', and inclusion ⊑ or <="},
        {"∩", "intersection is written ⊓ or 'and'"},
        {"∪", "union is written ⊔ or 'or'"},
        {"-", "an inverse role is written R⁻ or 'inverse R'"},
        {"'", "a string takes straight double quotes"},
    };
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (text_equal(token.text, text_of(hints[i][0])))
            return hints[i][1];
    return NULL;
}

// In "int[<5,>1]" the lexer sees an IRI.
static LexToken as_facet(Reader *reader, LexToken token) {
    if (token.kind == LDL_IRIREF)
        token = reader_cut(reader, token, text_starts_with(token.text, TEXT("<=")) ? 2 : 1);
    bool is_sign =
        token.kind != END_OF_TEXT && (*token.text.bytes == '<' || *token.text.bytes == '>' ||
                                      TEXT_IS(token.text, "≤") || TEXT_IS(token.text, "≥"));
    token.kind = is_sign || token.kind == LDL_NAME ? LDL_FACET : token.kind;
    return token;
}

// "R min 2" is "R min 2 Thing".
static LexToken implied_top(Reader *reader, LexToken next) {
    LexToken top = reader_cut(reader, next, 0);
    reader->cursor -= next.span.start - reader->previous.span.end;
    top.span = (Span){reader->previous.span.end, reader->previous.span.end};
    top.kind = LDL_TYPE_NAME;
    top.text = TEXT("Thing");
    return top;
}

static LexToken classified_token(Reader *reader) {
    LexToken token = ldl_scan(reader);
    if (token.kind == LDL_NUMBER && reader_accepts(reader, LDL_COUNT))
        token.kind = LDL_COUNT;
    if (reader->previous.kind == LDL_OPEN_SQUARE || reader->previous.kind == LDL_COMMA)
        token = reader_accepts(reader, LDL_FACET) ? as_facet(reader, token) : token;
    if (token.kind == LDL_NAMESPACE || token.kind == LDL_PREFIXED_NAME)
        token = part_at_colon(reader, token);
    bool is_word = token.kind == LDL_NAME;
    if ((is_word || token.kind == UNKNOWN_TOKEN) && reader_classify(reader, &token) && is_word &&
        is_name_here(reader, token))
        token.kind = LDL_NAME;
    if (token.kind == UNKNOWN_TOKEN && !hint_for_sign(token))
        lexical_refuse_stray(reader->context, token.text, token.span);
    return token;
}

static LexToken next_token(Reader *reader) {
    const LdlParser *parser = reader->parser;
    if (!reader->previous.kind)
        return reader_take(reader, parser->reads_axioms ? LDL_START_AXIOMS : LDL_START_PROGRAM,
                           reader->cursor);
    LexToken token = classified_token(reader);
    bool may_lack_filler =
        reader->previous.kind == LDL_COUNT && reader_accepts(reader, LDL_TYPE_NAME);
    return may_lack_filler && (!reader_accepts(reader, token.kind) ||
                               (parser->reads_axioms && starts_line(reader, token)))
               ? implied_top(reader, token)
               : token;
}

static const char *hint_for(const Reader *reader, LexToken token) {
    if (token.kind == UNKNOWN_TOKEN)
        return hint_for_sign(token);
    if (token.kind == LDL_RELATION && reader_accepts(reader, LDL_EQUALS))
        return "values are compared with '='";
    if (token.kind == LDL_DOT && reader_accepts(reader, LDL_COLON))
        return "a parameter has a type, as in λ(x : Song). t";
    if (reader_accepts(reader, LDL_QUERY) && !reader_accepts(reader, LDL_IF) &&
        (token.kind == LDL_UNARY || token.kind == LDL_CONS || token.kind == LDL_LAMBDA))
        return "an argument of more than one word stands in brackets";
    return NULL;
}

static void advise(const Reader *reader, LexToken token) {
    const char *hint = hint_for(reader, token);
    if (hint)
        report_help(reader->context, "%s", hint);
    else if (ascii_is_letter(token.text.bytes[0]) && reader_accepts(reader, LDL_PREFIXED_NAME))
        report_help(reader->context, "if you mean a name and not the keyword, write :%.*s",
                    TEXT_ARGUMENTS(token.text));
}

const TokenSyntax ldl_syntax = {
    .automaton = &ldl_automaton,
    .spellings = spellings,
    .phrases = phrases,
    .terminals = {[TERMINAL_WORD] = LDL_NAME, [TERMINAL_PNAME_LN] = LDL_PREFIXED_NAME},
    .restarts = {LDL_LET, LDL_LETREC},
    .next_token = next_token,
    .advise = advise,
};

// Cuts the tokens into sentences, and carries out the PREFIX and BASE lines between them.
#include "frontends/lexical.h"
#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/idioms.h"
#include "frontends/squall/syntax/keywords.h"
#include "frontends/squall/syntax/numerals.h"

Lexer lexer_for(Program *program, const Source *source) {
    return (Lexer){.context = program->context,
                   .source = source,
                   .prologue = &program->prologue,
                   .reads_labels = program->settings->wikidata,
                   .cursor = source->text.bytes,
                   .reads_phrases = program->settings->vocabulary};
}

static Token peek(const Lexer *lexer) {
    Lexer ahead = *lexer;
    return lexer_next(&ahead);
}

static bool is_namespace(const Token *token) {
    return token->form == FORM_PREFIXED_NAME &&
           text_find(token->text, ':') + 1 == token->text.length;
}

static bool is_plain_iri(const Token *token) {
    return token->form == FORM_IRI && text_starts_with(token->text, TEXT("<")) &&
           text_ends_with(token->text, TEXT(">"));
}

// Turtle's "@prefix", or SPARQL's "PREFIX" in any case, unless that is a name in a sentence.
static bool is_directive(const Lexer *lexer, const Token *token, Text word, Form next) {
    if (token->form == FORM_DIRECTIVE)
        return text_ends_with(token->text, word);
    return token->form == FORM_WORD && text_equal_ignoring_case(token->text, word) &&
           (peek(lexer).form == next || ascii_is_upper(token->text.bytes[1]));
}

static _Noreturn void refuse_directive(Lexer *lexer, const Token *found, const char *wanted) {
    report_error(lexer->context, found->span, "expected %s", wanted);
    report_help(lexer->context, "a declaration reads: PREFIX ex: <http://example.org/>");
    context_stop(lexer->context);
}

static Text read_iri(Lexer *lexer) {
    Token token = lexer_next(lexer);
    if (!is_plain_iri(&token))
        refuse_directive(lexer, &token, "an IRI between < and >");
    return lexical_iri(lexer->context, lexer->prologue, token.text, token.span);
}

static void read_prefix(Lexer *lexer) {
    Token name = lexer_next(lexer);
    if (!is_namespace(&name))
        refuse_directive(lexer, &name, "a prefix that ends in ':'");
    name.text.length--;
    prologue_declare(&lexer->context->arena, lexer->prologue, name.text, read_iri(lexer));
}

// Carries out any PREFIX and BASE lines, and returns the token after them.
static Token skip_directives(Lexer *lexer) {
    for (Token token = lexer_next(lexer);;) {
        if (is_directive(lexer, &token, TEXT("prefix"), FORM_PREFIXED_NAME))
            read_prefix(lexer);
        else if (is_directive(lexer, &token, TEXT("base"), FORM_IRI))
            lexer->prologue->base = read_iri(lexer);
        else
            return token;
        token = lexer_next(lexer);
        if (token_is_sign(&token, "."))
            token = lexer_next(lexer);
    }
}

static bool starts_question(const char *text) {
    static const char words[][7] = {"What ", "Which ", "Who ",  "Whom ", "Whose ", "How ",
                                    "Is ",   "Are ",   "Does ", "Do ",   "Did ",   "Has "};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strncmp(text, words[i], strlen(words[i])) == 0)
            return true;
    return false;
}

bool is_suffix(const Source *source, const Token *sign) {
    const char *at = sign->text.bytes;
    if (!token_is_sign(sign, "+*?") || at == source->text.bytes || strchr(" \t\n\xA0.", at[-1]))
        return false;
    if (*at != '?')
        return strchr(" \t\n\xC2)?.,", at[1]);
    // A question mark ends the sentence, unless the line goes on.
    const char *next = at + 1; // not strspn, whose first call costs a page fault
    while (*next && strchr(" \t\xC2\xA0", *next))
        next++;
    return !strchr("\n#?.", *next) && !starts_question(next);
}

bool ends_sentence(const Lexer *lexer, const Token *token) {
    if (token_is_sign(token, "?"))
        return !is_suffix(lexer->source, token) && *lexer->cursor != '?';
    return token_is_sign(token, ".") && !text_starts_with((Text){lexer->cursor, 1}, TEXT("?"));
}

size_t depth_after(const Token *token, size_t depth) {
    return depth + token_is_sign(token, "([") - (depth && token_is_sign(token, ")]"));
}

// The "." of "St. Ives", or in a question of "J. Smith", which only a label can hold.
static bool ends_abbreviation(const Lexer *lexer, Tokens tokens) {
    const Token *stop = &tokens.items[tokens.count - 1];
    if (!lexer->reads_phrases || tokens.count < 2 || !token_is_sign(stop, ".") ||
        stop[-1].span.end != stop->span.start || !*lexer->cursor || *lexer->cursor == '\n')
        return false;
    return is_among(stop - 1, "st mt dr mr mrs ms jr sr prof inc ltd vs ") ||
           (stop[-1].form == FORM_WORD && stop[-1].text.length == 1 && is_request(tokens));
}

Tokens lexer_read_sentence(Lexer *lexer) {
    Arena *scratch = &lexer->context->scratch;
    enum { USUAL_COUNT = 16 };
    Token token = skip_directives(lexer);
    size_t capacity = token.form == FORM_END ? 1 : USUAL_COUNT;
    Tokens tokens = {NEW_ARRAY(scratch, Token, capacity), 0, capacity};
    for (size_t depth = 0; token.form != FORM_END; token = lexer_next(lexer)) {
        PUSH(scratch, tokens, token);
        depth = depth_after(&token, depth);
        if (!depth && ends_sentence(lexer, &token) && !ends_abbreviation(lexer, tokens))
            break;
    }
    uint32_t end = tokens.count ? tokens.items[tokens.count - 1].span.end : lexer->source->offset;
    PUSH(scratch, tokens, ((Token){.form = FORM_END, .span = {end, end}, .text = TEXT("")}));
    rewrite_idioms(scratch, &tokens);
    read_numerals(lexer->context, &tokens);
    return tokens;
}

void squall_parse_prologue(Context *context, const Source *source, Prologue *prologue) {
    Lexer lexer = {
        .context = context, .source = source, .prologue = prologue, .cursor = source->text.bytes};
    Token token = skip_directives(&lexer);
    if (token.form != FORM_END)
        refuse_directive(&lexer, &token, "PREFIX or BASE");
}

bool squall_is_prefix(Context *context, Text name) {
    Source source = {.text = text_join(&context->arena, name, TEXT(":"))};
    if (strcspn(source.text.bytes, "\"'<`~!@$%^&{}|\\") < name.length)
        return false;
    Lexer lexer = {.context = context, .source = &source, .cursor = source.text.bytes};
    Token token = lexer_next(&lexer);
    return is_namespace(&token) && token.text.length == source.text.length;
}

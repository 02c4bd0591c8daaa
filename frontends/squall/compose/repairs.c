// Tries changes to a sentence by compiling the changed text, apart from the program that has it.
#include "frontends/squall/compose/repairs.h"

#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/idioms.h"
#include "frontends/squall/syntax/keywords.h"
#include "ir/passes.h"
#include "support/spelling.h"

// Repairs must not make a refusal slow.
enum { LONGEST_REPAIRED = 80, MOST_REPAIRED_ERRORS = 8, REPAIR_FUEL = 600000 };
// Looking words up spends little fuel, so a trial costs at least the square of its length in bytes,
// and at least this.
enum { LEAST_TRIAL_COST = 2000 };

Repair repair_for(Program *program, Tokens tokens) {
    bool is_worth_it = !(program->features & IS_TRIAL) && tokens.count <= LONGEST_REPAIRED &&
                       program->context->error_count < MOST_REPAIRED_ERRORS;
    return (Repair){program, tokens, is_worth_it ? REPAIR_FUEL : 0};
}

static bool has_complaint(const Context *context) {
    for (size_t i = 0; i < context->diagnostics.count; i++)
        if (context->diagnostics.items[i].severity != SEVERITY_NOTE)
            return true;
    return false;
}

// The passes after these refuse nothing for its wording.
static void translate(Program *program, Text text) {
    static void (*const passes[])(Program *) = {reduce, squall_resolve_questions,
                                                squall_resolve_statements, squall_resolve_scopes,
                                                squall_resolve_updates};
    Context *context = program->context;
    squall_parse(program, source_add(context, (Input){.name = "", .bytes = text}));
    for (size_t i = 0; i < COUNT_OF(passes) && !has_complaint(context); i++)
        passes[i](program);
}

// Returns how the translation escaped, or 0.
static int try_to_translate(Program *program, Text text) {
    switch (setjmp(program->context->escape)) {
    case 0:
        translate(program, text);
        return 0;
    case ESCAPE_MEMORY:
        return ESCAPE_MEMORY;
    default:
        return ESCAPE_REFUSED;
    }
}

// Whether the text translates with no error or warning, and is no update if the original asks. The
// context is left as it was, but for what its arena has gained.
static bool compiles(Repair *repair, Text text) {
    size_t cost = LEAST_TRIAL_COST + text.length * text.length;
    if (repair->fuel < cost)
        return false;
    Context *context = repair->program->context;
    Context saved = *context;
    Program trial = {.context = context,
                     .settings = repair->program->settings,
                     .prologue = repair->program->prologue,
                     .features = IS_TRIAL};
    context->scratch = (Arena){.escape = saved.scratch.escape};
    context->diagnostics.items = NULL;
    context->diagnostics.count = context->diagnostics.capacity = context->error_count = 0;
    context->outline = NULL;
    context->fuel = repair->fuel;
    int escape = try_to_translate(&trial, text);
    bool is_sound = !escape && !has_complaint(context);
    repair->fuel = context->fuel < repair->fuel - cost ? context->fuel : repair->fuel - cost;
    arena_free(&context->scratch);
    saved.arena = context->arena;
    saved.variable_count = context->variable_count;
    saved.mark_count = context->mark_count;
    *context = saved;
    if (escape == ESCAPE_MEMORY)
        longjmp(context->escape, ESCAPE_MEMORY);
    return is_sound && !(trial.is_update && is_request(repair->tokens) &&
                         !is_among(repair->tokens.items, "set change update delete remove erase "));
}

// The sentence, with the words in place of the span.
static Text changed(const Repair *repair, Span span, Text words) {
    Context *context = repair->program->context;
    Span whole =
        span_cover(repair->tokens.items->span, repair->tokens.items[repair->tokens.count - 1].span);
    Text before = source_text(context, (Span){whole.start, span.start});
    Text after = source_text(context, (Span){span.end, whole.end});
    return text_format(&context->scratch, "%.*s%.*s%.*s", TEXT_ARGUMENTS(before),
                       TEXT_ARGUMENTS(words), TEXT_ARGUMENTS(after));
}

static bool suggest(Repair *repair, Span span, Text words) {
    bool is_found = repair->fuel && compiles(repair, changed(repair, span, words));
    if (is_found)
        report_suggestion(repair->program->context, span, words);
    return is_found;
}

const char *keyword_near(Repair *repair, const Token *token) {
    for (size_t terminal = TOKEN_COUNT; terminal < TERMINAL_COUNT && repair->fuel; terminal++) {
        Text keyword = text_of(terminal_text(terminal));
        Suggestion suggestion = {.word = token->text.length > 2 ? token->text : keyword};
        if (!text_equal(keyword, token->text) && ascii_is_lower(*keyword.bytes) &&
            suggestion_offer(&suggestion, token->text.length > 2 ? keyword : token->text) &&
            compiles(repair, changed(repair, token->span, keyword)))
            return keyword.bytes;
    }
    return NULL;
}

static bool suggest_keyword(Repair *repair, const Token *token) {
    const char *keyword = keyword_near(repair, token);
    if (keyword)
        report_suggestion(repair->program->context, token->span, text_of(keyword));
    return keyword;
}

static bool suggest_ending(Repair *repair, const Token *token) {
    Context *context = repair->program->context;
    if (token->text.length < 3 || !text_ends_with(token->text, TEXT("s")))
        return false;
    Text word =
        text_format(&context->scratch, "%.*s-s", (int)token->text.length - 1, token->text.bytes);
    if (!suggest(repair, token->span, word))
        return false;
    report_help(context, "an ending takes a hyphen: did you mean '%s'?", word.bytes);
    return true;
}

static bool suggest_colon(Repair *repair, const Token *token) {
    Context *context = repair->program->context;
    if (!is_reserved_word(token) || is_any(token, "a an the of and or is has ") ||
        !suggest(repair, token->span, text_join(&context->scratch, TEXT(":"), token->text)))
        return false;
    report_help(context, "'%.*s' is a keyword; as a name it is written :%.*s",
                TEXT_ARGUMENTS(token->text), TEXT_ARGUMENTS(token->text));
    return true;
}

// A word that the vocabulary knows is spelt rightly.
bool suggest_spelling(Repair *repair, const Token *failed) {
    if (token_has(failed, TOKEN_KNOWN))
        return false;
    for (const Token *token = failed + 1; token-- > repair->tokens.items;)
        if (token->form == FORM_WORD && !is_reserved_word(token) &&
            (suggest_keyword(repair, token) || suggest_ending(repair, token)))
            return true;
    return suggest_colon(repair, failed);
}

static bool suggest_sentence(Repair *repair, Span span, Text words) {
    if (!suggest(repair, span, words))
        return false;
    Text sentence = changed(repair, span, words);
    if (!text_has(sentence, '\n'))
        report_help(repair->program->context, "did you mean: %s", sentence.bytes);
    return true;
}

// `token` is not the first.
static bool suggest_insertion(Repair *repair, const Token *token) {
    Context *context = repair->program->context;
    Span previous = token[-1].span;
    for (Text words = TEXT("than of that is are does do has the a and by"); words.length;) {
        Text word = text_split(&words, ' ');
        if (suggest_sentence(repair, previous,
                             text_format(&context->scratch, "%.*s %.*s",
                                         TEXT_ARGUMENTS(source_text(context, previous)),
                                         TEXT_ARGUMENTS(word))))
            return true;
    }
    return false;
}

// Only a word that adds no meaning of its own may go.
static bool suggest_deletion(Repair *repair, const Token *token) {
    return (token_is_sign(token, ",;") ||
            is_any(token, "a an the is are was were do does did that of there than ")) &&
           suggest_sentence(repair, span_cover(token[-1].span, token->span),
                            source_text(repair->program->context, token[-1].span));
}

static bool suggest_exchange(Repair *repair, const Token *token) {
    Context *context = repair->program->context;
    return token->form == FORM_WORD && (is_reserved_word(token) || is_reserved_word(token - 1)) &&
           token - 1 > repair->tokens.items &&
           suggest_sentence(repair, span_cover(token[-1].span, token->span),
                            text_format(&context->scratch, "%.*s %.*s",
                                        TEXT_ARGUMENTS(source_text(context, token->span)),
                                        TEXT_ARGUMENTS(source_text(context, token[-1].span))));
}

// The parser may stop far after the fault, so each change is tried back to the start.
bool suggest_rewording(Repair *repair, const Token *failed) {
    static bool (*const changes[])(Repair *, const Token *) = {suggest_deletion, suggest_exchange,
                                                               suggest_insertion};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        for (const Token *token = failed; token > repair->tokens.items; token--)
            if (token->span.start >= token[-1].span.end && changes[i](repair, token))
                return true;
    return false;
}

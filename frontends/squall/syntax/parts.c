// Cuts a text into parts that can be translated each by itself, however unfinished the others are.
#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/keywords.h"

// The latest sentence that mentions a variable or a blank node.
typedef struct {
    uint32_t place;
    bool is_bound_there; // by "every", "if" or the like
} LastMention;

typedef struct {
    Lexer lexer;
    Token token; // the next
    Table mentions;
    Parts parts;
} Cutter;

// A part's own translation reports its faults.
static Token quietly_next(Lexer *lexer) {
    Token token = lexer_next(lexer);
    lexer->context->diagnostics.count = lexer->context->error_count = 0;
    return token;
}

static Token advance(Cutter *cutter) {
    Token taken = cutter->token;
    cutter->token = quietly_next(&cutter->lexer);
    return taken;
}

// Takes a PREFIX or BASE line if it is whole.
static bool take_declaration(Cutter *cutter) {
    Token first = cutter->token;
    if (first.form != FORM_DIRECTIVE && !is_among(&first, "prefix base "))
        return false;
    Lexer ahead = cutter->lexer;
    Token last = quietly_next(&ahead);
    if (ascii_lower(first.text.bytes[first.text.length - 1]) == 'x') {
        if (last.form != FORM_PREFIXED_NAME || !text_ends_with(last.text, TEXT(":")))
            return false;
        last = quietly_next(&ahead);
    }
    if (last.form != FORM_IRI || !text_ends_with(last.text, TEXT(">")))
        return false;
    PUSH(&ahead.context->arena, cutter->parts.declarations, span_cover(first.span, last.span));
    cutter->lexer = ahead;
    advance(cutter);
    if (token_is_sign(&cutter->token, "."))
        advance(cutter);
    return true;
}

// Whether a line begins here that is surely a new sentence, though the last has not ended.
static bool starts_anew(const Cutter *cutter, const Token *previous) {
    const Token *token = &cutter->token;
    const char *start = cutter->lexer.source->text.bytes;
    if (start[token->span.start - cutter->lexer.source->offset - 1] != '\n')
        return false;
    return token->form == FORM_DIRECTIVE || token_is_sign(previous, ".?") ||
           (ascii_is_upper(*token->text.bytes) &&
            is_among(token, "what which who whom whose how whether is are has does do did every "
                            "the there for if give list return describe prefix "));
}

// The place of the earlier mention that this variable goes on from, or its own.
static uint32_t note_mention(Cutter *cutter, const Token *token, bool is_bound_here) {
    Arena *arena = &cutter->lexer.context->arena;
    Text name = token->text;
    if (token->form == FORM_VARIABLE) {
        text_split(&name, '?');
        name.length = text_find(name, '-');
    }
    LastMention *mention = table_get(&cutter->mentions, name);
    LastMention here = {token->span.start, is_bound_here && token->form == FORM_VARIABLE};
    uint32_t place =
        mention && !(mention->is_bound_there && here.is_bound_there) ? mention->place : here.place;
    if (!mention)
        table_set(arena, &cutter->mentions, name, mention = NEW(arena, LastMention));
    *mention = here;
    return place;
}

// The place where the noun after "this" was last written, or its own.
static uint32_t place_of_antecedent(const Source *source, const Token *noun) {
    Text stem = noun->text;
    stem.length -= text_ends_with(stem, TEXT("-s")) ? strlen("-s") : 0;
    for (uint32_t at = noun->span.start - source->offset; stem.length && at-- > 1;) {
        const char *word = source->text.bytes + at;
        if (*word == *stem.bytes && memcmp(word, stem.bytes, stem.length) == 0 &&
            !is_name_byte(word[-1]) && !is_name_byte(word[stem.length]))
            return source->offset + at;
    }
    return noun->span.start;
}

// Makes one part of this one and all that end after the place.
static void add_part(Cutter *cutter, Part part, uint32_t place) {
    Parts *parts = &cutter->parts;
    while (parts->count && parts->items[parts->count - 1].span.end > place)
        parts->count--;
    part.span.start =
        parts->count ? parts->items[parts->count - 1].span.end : cutter->lexer.source->offset;
    PUSH(&cutter->lexer.context->arena, *parts, part);
}

static void take_sentence(Cutter *cutter) {
    bool binds = is_among(&cutter->token, "every each all for if no the ");
    uint32_t reach = cutter->token.span.start;
    size_t depth = 0;
    Part part = {0};
    for (bool goes_on = true; goes_on;) {
        depth = depth_after(&cutter->token, depth);
        part.has_stop = !depth && ends_sentence(&cutter->lexer, &cutter->token);
        Token token = advance(cutter);
        uint32_t place = token.span.start;
        if (token.form == FORM_VARIABLE || token.form == FORM_BLANK)
            place = note_mention(cutter, &token, binds);
        else if (is_among(&token, "this "))
            place = place_of_antecedent(cutter->lexer.source, &cutter->token);
        reach = place < reach ? place : reach;
        part.span.end = token.span.end;
        goes_on = !part.has_stop && cutter->token.form != FORM_END && !starts_anew(cutter, &token);
    }
    add_part(cutter, part, reach);
}

Parts squall_cut(Program *program, const Source *source) {
    Cutter cutter = {.lexer = lexer_for(program, source)};
    advance(&cutter);
    while (cutter.token.form != FORM_END)
        if (!take_declaration(&cutter))
            take_sentence(&cutter);
    if (!cutter.parts.count)
        add_part(&cutter, (Part){0}, 0);
    cutter.parts.items[cutter.parts.count - 1].span.end = cutter.token.span.end;
    return cutter.parts;
}

// Records a source's tokens for the formatter. It learns their roles by asking the parser what else
// might have stood in their place, and so knows no grammar itself.
#include "frontends/syntax/formatter.h"

static bool could_stand(const Reader *reader, const char *spelling) {
    LexToken token = {.text = text_of(spelling)};
    return reader_classify(reader, &token) && reader_accepts(reader, token.kind);
}

// Empty for a word that the grammar takes as a name.
static Text usual_spelling(const Reader *reader, LexToken token) {
    for (const TokenSpelling *spelling = reader->syntax->spellings; *spelling->text; spelling++)
        if (text_equal_ignoring_case(token.text, text_of(spelling->text)) &&
            spelling->kind == token.kind)
            return text_of(spelling->text);
    Text function = text_of(operators[token.op].spelling);
    return text_equal_ignoring_case(token.text, function) ? function : TEXT("");
}

static WrittenToken lexeme_of(const Reader *reader, LexToken token) {
    bool may_be_keyword = is_word(token.text) && token.kind != reader->syntax->name;
    Text usual = may_be_keyword ? usual_spelling(reader, token) : TEXT("");
    bool is_keyword = may_be_keyword && !TEXT_IS(token.text, "_");
    return (WrittenToken){
        .text = usual.length ? usual : token.text,
        .is_keyword = is_keyword,
        .is_function = is_keyword && operator_has(token.op, TRAIT_FUNCTION | TRAIT_AGGREGATOR),
        .after_operand = could_stand(reader, "||"),
        .after_element = could_stand(reader, "GRAPH"),
        .at_verb = could_stand(reader, "a"),
        .after_string = could_stand(reader, "^^"),
    };
}

// Two kinds of token are not in the text: the one that tells the grammar what to read, and the one
// for a whole pattern, whose own tokens another reader has recorded.
void transcript_add(Transcript *transcript, const Reader *reader, LexToken token) {
    Text all = reader->source->text;
    bool is_last = token.kind == END_OF_TEXT && token.text.bytes == all.bytes + all.length;
    if (token.term || (!token.text.length && !is_last))
        return;
    const char *gap = transcript->end ? transcript->end : all.bytes;
    WrittenToken lexeme = lexeme_of(reader, token);
    lexeme.gap = (Text){gap, (size_t)(token.text.bytes - gap)};
    transcript->end = token.text.bytes + token.text.length;
    // A pattern that ends the text gives that end too, and then its outer reader does.
    size_t count = transcript->lexemes.count;
    if (!count || transcript->lexemes.items[count - 1].text.length)
        PUSH(&reader->context->arena, transcript->lexemes, lexeme);
}

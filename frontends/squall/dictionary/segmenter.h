// The state of cutting one sentence into phrases, which three files share.
#ifndef FRONTENDS_SQUALL_DICTIONARY_SEGMENTER_H
#define FRONTENDS_SQUALL_DICTIONARY_SEGMENTER_H

#include "frontends/squall/dictionary/lookup.h"
#include "frontends/squall/dictionary/phrases.h"
#include "frontends/squall/syntax/keywords.h"

// An article, a class and "of" may come with a name.
enum { LONGEST_PHRASE = VOCABULARY_MOST_WORDS + 4 };

typedef struct {
    Dictionary *dictionary;
    Context *context;
    const Token *words;
    size_t count; // without FORM_END
    Segments banned;
    Segmentation result; // so far
    bool asks_when;
    size_t fronted;           // in the result: a preposition that still waits for its verb
    const char *prepositions; // what that stands for; NULL if none waits
} Segmenter;

// As "know-s" and "is-author" are.
static inline bool is_hyphenated(const Token *token) {
    return token->ending || token->is_prefixed;
}

static inline bool is_label_word(const Token *token) {
    return (token->form == FORM_WORD && !is_hyphenated(token)) || token->form == FORM_ORDINAL ||
           (token->form == FORM_LITERAL && ascii_is_digit(*token->text.bytes));
}

// segment_senses.c: what some words in a row may mean, between their neighbours.

Text text_between(const Segmenter *segmenter, size_t start, size_t end);
// Never NULL.
const Lexeme *look_up_words(const Segmenter *segmenter, size_t start, size_t end);
// With or without the name's class. `has_article`: "the" comes before the segment.
Senses names_of(const Segmenter *segmenter, Segment segment, bool has_article);
// As a name, and as anything else. NULL if it is none.
Lexeme *proper_lexeme(const Segmenter *segmenter, Segment segment);
Lexeme *common_lexeme(const Segmenter *segmenter, Segment segment);
bool prefers_name(const Segmenter *segmenter, Segment segment);

// segment_tokens.c: the token classes of a phrase.

Token token_of_segment(const Segmenter *segmenter, Segment segment, const Lexeme *lexeme);
// For a word, a sign or a literal that is in no phrase.
Token lone_token(const Segmenter *segmenter, size_t index);
// NULL unless the token is an IRI that the data has.
const VocabularyEntry *entry_of_iri(const Segmenter *segmenter, const Token *token);
void remove_class(Token *token, TokenClass class);

#endif

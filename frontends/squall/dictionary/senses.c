// Lists of senses, and the small questions about words that the rest of this folder asks.
#include "frontends/squall/dictionary/senses.h"

PartOfSpeech part_of_speech(const Lexeme *lexeme, TokenClass class) {
    switch (class) {
    case TOKEN_NAME:
    case TOKEN_APPOSITE:
    case TOKEN_LITERAL:
    case TOKEN_NAMESAKE:
        return SPEECH_NAME;
    case TOKEN_INTRANSITIVE:
        return lexeme->is_intransitive ? SPEECH_ADJECTIVE : SPEECH_NOUN;
    case TOKEN_CLASS:
        return SPEECH_NOUN;
    case TOKEN_ADJECTIVE:
        return SPEECH_ADJECTIVE;
    case TOKEN_PROPERTY:
        return SPEECH_RELATION;
    case TOKEN_VERB:
    case TOKEN_PREFIXED:
    case TOKEN_PAST:
    case TOKEN_GERUND:
        return SPEECH_VERB;
    case TOKEN_PARTICIPLE:
        return SPEECH_PARTICIPLE;
    case TOKEN_TIMED:
        return SPEECH_EVENT;
    case TOKEN_GRADABLE:
    case TOKEN_COMPARATIVE:
    case TOKEN_SUPERLATIVE:
        return SPEECH_SCALE;
    default:
        return SPEECH_COUNT;
    }
}

static bool is_same_sense(const Sense *left, const Sense *right) {
    return left->kind == right->kind && left->entry == right->entry &&
           left->literal == right->literal && left->meaning == right->meaning &&
           left->guard == right->guard && left->filler == right->filler &&
           left->is_inverse == right->is_inverse;
}

void senses_add(Context *context, Senses *senses, Sense sense) {
    enum { MOST_COMPARED = 64 }; // a longer list is of namesakes or links, which do not repeat
    for (size_t i = 0; i < senses->count && i < MOST_COMPARED; i++)
        if (is_same_sense(&senses->items[i], &sense) && senses->items[i].rank <= sense.rank)
            return;
    PUSH(&context->arena, *senses, sense);
    size_t place = senses->count - 1;
    for (; place && senses->items[place - 1].rank > sense.rank; place--)
        senses->items[place] = senses->items[place - 1];
    senses->items[place] = sense;
}

void senses_add_all(Context *context, Senses *senses, Senses more, bool inverts, size_t demotion) {
    for (size_t i = 0; i < more.count; i++) {
        Sense sense = more.items[i];
        sense.is_inverse ^= inverts;
        sense.rank += demotion;
        sense.is_exact &= !inverts && !demotion;
        senses_add(context, senses, sense);
    }
}

bool lexeme_has_senses(const Lexeme *lexeme, PartOfSpeech first, PartOfSpeech last) {
    for (size_t part = first; part <= last; part++)
        if (lexeme->senses[part].count || (part == SPEECH_SCALE && lexeme->is_gradable))
            return true;
    return false;
}

bool is_preposition(Text word) {
    return is_listed(
        word, "about above across after against along around as at before behind below beside by "
              "for from in inside into near of off on onto over through to towards "
              "under via with within");
}

Inflections inflections_of(Arena *arena, Text word) {
    Lemmas lemmas = english_lemmas(arena, word);
    Inflections inflections = 0;
    for (size_t i = 0; i < lemmas.count; i++)
        inflections |= lemmas.items[i].inflections;
    return inflections;
}

Text first_word(Text words) {
    return text_split(&words, ' ');
}

Text last_word(Text words) {
    size_t start = words.length;
    while (start && words.bytes[start - 1] != ' ')
        start--;
    return text_slice(words, start, words.length);
}

bool property_has_values(Dictionary *dictionary, const VocabularyEntry *property,
                         const Sorts *sorts) {
    Taxonomy *taxonomy = &dictionary->taxonomy;
    return (property->kinds || property->links.count || property->inverse ||
            property->subproperties.count) &&
           sorts_linked(taxonomy, property, (SortPair){taxonomy->anything, sorts}).object;
}

bool may_link(const VocabularyEntry *property) {
    return !property->is_label && property->links.count &&
           !text_starts_with(property->iri, TEXT(RDF)) &&
           !text_starts_with(property->iri, TEXT(RDFS)) &&
           !text_starts_with(property->iri, TEXT(OWL));
}

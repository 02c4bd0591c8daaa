// A name is given as the data has it, with its class or as its IRI if it has namesakes. A word that
// stands for a property which it does not name gets a gloss: "the oldest (by age) person".
#include "frontends/squall/reading/paraphrase.h"

#include "frontends/squall/dictionary/lookup.h"
#include "frontends/squall/syntax/keywords.h"

Text spell_entry(Dictionary *dictionary, const VocabularyEntry *entry) {
    return prologue_spelling(&dictionary->context->arena, &dictionary->program->prologue,
                             entry->iri, false);
}

// Whether it lexes as words, of which the first is no keyword, or no reserved one.
static bool is_plain(Arena *arena, Text label, bool may_be_unreserved) {
    for (size_t i = 0; i < label.length; i++)
        if (!is_name_byte(label.bytes[i]) && label.bytes[i] != ' ')
            return false;
    Token first = {.keyword = ""};
    bool is_reserved = add_keyword(&first, first_word(english_fold(arena, label)));
    return label.length > 1 && !ascii_is_digit(*label.bytes) &&
           (may_be_unreserved ? !is_reserved : !*first.keyword);
}

// The number of things with that label that are of those sorts, or 0 if the entry is not one.
static size_t count_namesakes(Dictionary *dictionary, const VocabularyEntry *entry,
                              const Sorts *sorts) {
    Senses names = look_up_plainly(dictionary, entry->label)->senses[SPEECH_NAME];
    size_t count = 0;
    bool has_entry = false;
    for (size_t i = 0; i < names.count; i++) {
        has_entry |= names.items[i].entry == entry;
        count += names.items[i].kind == SENSE_NAME &&
                 sorts_meet(sorts_of_name(&dictionary->taxonomy, names.items[i].entry), sorts);
    }
    return has_entry ? count : 0;
}

static bool names_class(Dictionary *dictionary, const VocabularyEntry *class) {
    const Lexeme *noun = look_up_plainly(dictionary, class->label);
    Senses classes = noun->senses[SPEECH_NOUN];
    return is_plain(&dictionary->context->arena, class->label, true) && !noun->is_plural &&
           classes.count == 1 && classes.items[0].entry == class;
}

static size_t count_names(Senses senses) {
    size_t count = 0;
    for (size_t i = 0; i < senses.count; i++)
        count += senses.items[i].kind == SENSE_NAME;
    return count;
}

// Empty to leave the name as it is written.
static Text spell_name(Dictionary *dictionary, const Mention *name) {
    Arena *arena = &dictionary->context->arena;
    const VocabularyEntry *entry = name->chosen->entry;
    bool is_spelt = is_plain(arena, entry->label, false) && ascii_is_upper(*entry->label.bytes);
    if (is_spelt && count_namesakes(dictionary, entry, dictionary->taxonomy.resources) == 1)
        return exact_entry(dictionary, entry->label, ROLES_ALL) && !name->token->value
                   ? TEXT("")
                   : entry->label;
    for (size_t i = 0; i < entry->classes.count && is_spelt; i++) {
        const VocabularyEntry *class = entry->classes.items[i];
        if (!names_class(dictionary, class) ||
            count_namesakes(dictionary, entry, sorts_of_class(&dictionary->taxonomy, class)) != 1)
            continue;
        Text whole = text_format(arena, "%s %.*s", english_fold(arena, class->label).bytes,
                                 TEXT_ARGUMENTS(entry->label));
        if (!look_up_plainly(dictionary, whole)->senses[SPEECH_NAME].count)
            return text_join(arena, TEXT("the "), whole);
    }
    return count_names(name->token->lexeme->senses[SPEECH_NAME]) > 1
               ? spell_entry(dictionary, entry)
               : TEXT("");
}

static bool had_rivals(const Mention *mention) {
    Senses senses = mention->token->lexeme->senses[mention->part];
    size_t count = 0;
    for (size_t i = 0; i < senses.count; i++)
        count += senses.items[i].rank == mention->chosen->rank;
    return count > 1 || mention->is_contested;
}

// Its label, if that names no other property.
static Text spell_property(Dictionary *dictionary, const VocabularyEntry *property) {
    Arena *arena = &dictionary->context->arena;
    Text label = english_fold(arena, property->label);
    const Lexeme *lexeme = look_up_plainly(dictionary, label);
    bool is_named = false;
    bool has_other = TEXT_IS(first_word(label), "inverse");
    for (size_t part = SPEECH_RELATION; part <= SPEECH_PARTICIPLE; part++)
        for (size_t i = 0; i < lexeme->senses[part].count; i++) {
            const Sense *sense = &lexeme->senses[part].items[i];
            is_named |= sense->entry == property;
            has_other |= sense->kind == SENSE_PROPERTY && sense->entry != property;
        }
    return is_named && !has_other ? label : spell_entry(dictionary, property);
}

// Empty to leave the word as it is written.
static Text spell_mention(Reading *reading, const Mention *mention) {
    Dictionary *dictionary = reading->dictionary;
    Arena *arena = &reading->context->arena;
    const Sense *sense = mention->chosen;
    const Token *token = mention->token;
    if (!sense || mention->has_several || token->lexeme->has_gloss ||
        token->class == TOKEN_NAMESAKE)
        return TEXT("");
    if (sense->kind == SENSE_NAME)
        return spell_name(dictionary, mention);
    if (sense->kind == SENSE_CLASS && had_rivals(mention))
        return text_join(arena, spell_entry(dictionary, sense->entry),
                         token_has(token, TOKEN_PLURAL) ? TEXT("-s") : TEXT(""));
    bool is_inferred =
        sense->rank >= RANK_DERIVED || mention->part == SPEECH_SCALE || had_rivals(mention);
    if (sense->kind != SENSE_PROPERTY || !is_inferred || token->ending || token->is_prefixed)
        return TEXT("");
    Text property = spell_property(dictionary, sense->entry);
    if (text_equal(property, english_fold(arena, token->text)) && !had_rivals(mention))
        return TEXT("");
    return text_format(arena, "%.*s (by %s%s)",
                       TEXT_ARGUMENTS(source_text(reading->context, token->span)),
                       sense->is_inverse ? "inverse " : "", property.bytes);
}

void add_paraphrase(Reading *reading, uint32_t *done, Buffer *out) {
    for (size_t i = 0; i < reading->mentions.count; i++) {
        const Mention *mention = reading->mentions.items[i];
        Text spelling = spell_mention(reading, mention);
        if (!spelling.length)
            continue;
        buffer_add(out, source_text(reading->context, (Span){*done, mention->token->span.start}));
        buffer_add(out, spelling);
        *done = mention->token->span.end;
    }
}

Text paraphrase_of(Reading *reading) {
    Buffer out = {.arena = &reading->context->arena};
    uint32_t done = reading->tokens.items[0].span.start;
    add_paraphrase(reading, &done, &out);
    uint32_t end = reading->tokens.items[reading->tokens.count - 1].span.end;
    buffer_add(&out, source_text(reading->context, (Span){done, end}));
    return buffer_text(&out);
}

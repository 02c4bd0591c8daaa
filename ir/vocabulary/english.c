// Folds the spelling of phrases, and inflects words: by rule, and by WordNet's exception lists.
#include "ir/vocabulary/english.h"

#include <utf8proc.h>

enum {
    PLURAL = INFLECTION_PLURAL,
    THIRD_PERSON = INFLECTION_THIRD_PERSON,
    PAST = INFLECTION_PAST,
    PARTICIPLE = INFLECTION_PAST_PARTICIPLE,
    ING = INFLECTION_ING,
    COMPARATIVE = INFLECTION_COMPARATIVE,
    SUPERLATIVE = INFLECTION_SUPERLATIVE,
};

// In the order of the forms. A row with no inflections is a word that only looks inflected: "seed".
static const struct {
    char form[16], base[16];
    unsigned char inflections;
} irregulars[] = {
#include "ir/vocabulary/irregular_forms.inc"
};

// Takes one character off the text. A stray byte stands for itself.
static int take_character(Text *rest) {
    int byte = (unsigned char)*rest->bytes;
    int character = text_take_character(rest);
    return character < 0 ? byte : character;
}

static bool is_among(int character, const char *characters) {
    return character > 0 && character < 0x80 && strchr(characters, character);
}

static bool separates_words(int character) {
    if (character < 0x80)
        return character <= ' ' || is_among(character, "-_,:;/()[]");
    utf8proc_category_t category = utf8proc_category(character);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_PD;
}

// Accents, quotes and full stops. Other signs stay, as "C++" is not "C".
static bool is_ignored(int character) {
    return is_among(character, "'\"`.!?") || (character >= 0x300 && character <= 0x36F) ||
           (character >= 0x2018 && character <= 0x201F) || character == 0x2BB || character == 0x2BC;
}

// The letters that Unicode does not take apart.
static const char *plain_letters(int character) {
    static const struct {
        int character;
        char letters[4];
    } table[] = {{0xE6, "ae"}, {0xF0, "d"},  {0xF8, "o"},  {0xFE, "th"},
                 {0x111, "d"}, {0x131, "i"}, {0x142, "l"}, {0x153, "oe"}};
    for (size_t i = 0; character >= 0x80 && i < COUNT_OF(table); i++)
        if (table[i].character == character)
            return table[i].letters;
    return NULL;
}

static void end_word(Buffer *out) {
    if (out->length && out->bytes[out->length - 1] != ' ')
        buffer_add_byte(out, ' ');
}

static Text without_last_space(Buffer *out) {
    if (out->length && out->bytes[out->length - 1] == ' ')
        out->bytes[--out->length] = '\0';
    return buffer_text(out);
}

static void add_plain(Buffer *out, int character) {
    if (separates_words(character))
        end_word(out);
    else if (plain_letters(character))
        buffer_add_string(out, plain_letters(character));
    else if (!is_ignored(character))
        buffer_add_code_point(out, character);
}

static void add_folded(Buffer *out, int character) {
    utf8proc_int32_t parts[18]; // the longest decomposition that Unicode has
    int boundary = 0;
    utf8proc_ssize_t count = utf8proc_decompose_char(
        character, parts, COUNT_OF(parts), UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT,
        &boundary);
    for (utf8proc_ssize_t i = 0; i < count && (size_t)i < COUNT_OF(parts); i++)
        add_plain(out, parts[i]);
}

// Indexes and stores keep folded phrases, so a change here needs a new version of each.
Text english_fold(Arena *arena, Text phrase) {
    Buffer out = {arena, arena_allocate(arena, phrase.length + 1), .capacity = phrase.length + 1};
    while (phrase.length) {
        char byte = ascii_lower(*phrase.bytes);
        int character = take_character(&phrase);
        bool is_decimal_point = byte == '.' && phrase.length && ascii_is_digit(*phrase.bytes);
        if (ascii_is_lower(byte) || ascii_is_digit(byte) || is_decimal_point)
            buffer_add_byte(&out, byte);
        else
            add_folded(&out, character);
    }
    return without_last_space(&out);
}

static bool is_capital(int character) {
    return character < 0x80 ? ascii_is_upper((char)character)
                            : utf8proc_category(character) == UTF8PROC_CATEGORY_LU;
}

static bool is_small(int character) {
    return character < 0x80 ? ascii_is_lower((char)character)
                            : utf8proc_category(character) == UTF8PROC_CATEGORY_LL;
}

// A word starts at the N of "familyName", and at the C of "ISBNCode".
static bool starts_word(int previous, int character, Text rest) {
    return is_capital(character) &&
           (is_small(previous) ||
            (is_capital(previous) && rest.length > 1 && is_small(take_character(&rest))));
}

Text english_split(Arena *arena, Text identifier) {
    Buffer out = {.arena = arena};
    for (int previous = 0; identifier.length;) {
        int character = take_character(&identifier);
        if (is_among(character, "_-") || starts_word(previous, character, identifier))
            end_word(&out);
        if (!is_among(character, "_-"))
            buffer_add_code_point(&out, character);
        previous = character;
    }
    return without_last_space(&out);
}

static Text without_last(Text word, size_t count) {
    return text_slice(word, 0, word.length - count);
}

// Counting back from 1. Before the start of the word it is 0.
static char letter_from_end(Text word, size_t place) {
    return (char)(place <= word.length ? word.bytes[word.length - place] : '\0');
}

static bool is_consonant(char letter) {
    return ascii_is_lower(letter) && !is_among(letter, "aeiou");
}

static bool has_vowel(Text word) {
    for (size_t i = 0; i < word.length; i++)
        if (is_among(word.bytes[i], i ? "aeiouy" : "aeiou"))
            return true;
    return false;
}

// One syllable that ends in one vowel and one consonant: "stop" gives "stopped".
static bool doubles_last_letter(Text word) {
    char last = letter_from_end(word, 1);
    return is_consonant(last) && !is_among(last, "wxy") &&
           is_among(letter_from_end(word, 2), "aeiou") && !has_vowel(without_last(word, 2));
}

static bool ends_in_sibilant(Text word) {
    return is_among(letter_from_end(word, 1), "sxz") || text_ends_with(word, TEXT("ch")) ||
           text_ends_with(word, TEXT("sh"));
}

static void add_lemma(Arena *arena, Lemmas *lemmas, Text base, Inflections inflections) {
    for (size_t i = 0; i < lemmas->count; i++)
        if (text_equal(lemmas->items[i].base, base)) {
            lemmas->items[i].inflections |= inflections;
            return;
        }
    if (base.length > 1 && has_vowel(base))
        PUSH(arena, *lemmas, ((Lemma){base, inflections}));
}

static void undo_s(Arena *arena, Lemmas *lemmas, Text word) {
    Inflections both = PLURAL | THIRD_PERSON;
    if (text_ends_with(word, TEXT("men")))
        add_lemma(arena, lemmas, text_join(arena, without_last(word, 2), TEXT("an")), PLURAL);
    if (!text_ends_with(word, TEXT("s")) || text_ends_with(word, TEXT("ss")) || word.length < 3)
        return;
    Text stem = without_last(word, 2);
    if (text_ends_with(word, TEXT("ies")))
        add_lemma(arena, lemmas, text_join(arena, without_last(stem, 1), TEXT("y")), both);
    add_lemma(arena, lemmas, without_last(word, 1), both);
    if (text_ends_with(word, TEXT("es")) &&
        (ends_in_sibilant(stem) || letter_from_end(stem, 1) == 'o'))
        add_lemma(arena, lemmas, stem, both);
}

// For a suffix that starts with a vowel.
static void undo_suffix(Arena *arena, Lemmas *lemmas, Text word, Text suffix, Inflections made) {
    if (!text_ends_with(word, suffix) || !has_vowel(without_last(word, suffix.length)))
        return;
    Text stem = without_last(word, suffix.length);
    Text shorter = without_last(stem, 1);
    char last = letter_from_end(stem, 1);
    if (last == (made == ING ? 'y' : 'i'))
        add_lemma(arena, lemmas, text_join(arena, shorter, made == ING ? TEXT("ie") : TEXT("y")),
                  made);
    if (!doubles_last_letter(stem))
        add_lemma(arena, lemmas, stem, made);
    if (last == letter_from_end(stem, 2) && doubles_last_letter(shorter))
        add_lemma(arena, lemmas, shorter, made);
    add_lemma(arena, lemmas, text_join(arena, stem, TEXT("e")), made);
}

static size_t first_irregular_from(const char *form) {
    size_t low = 0;
    for (size_t high = COUNT_OF(irregulars); low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(irregulars[middle].form, form) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Lemmas english_lemmas(Arena *arena, Text word) {
    Lemmas lemmas = {0};
    PUSH(arena, lemmas, ((Lemma){word, 0}));
    bool follows_rules = true;
    for (size_t i = first_irregular_from(text_copy(arena, word).bytes);
         i < COUNT_OF(irregulars) && text_equal(text_of(irregulars[i].form), word); i++) {
        add_lemma(arena, &lemmas, text_of(irregulars[i].base), irregulars[i].inflections);
        follows_rules &= irregulars[i].inflections != 0;
    }
    if (!follows_rules)
        return lemmas;
    undo_s(arena, &lemmas, word);
    undo_suffix(arena, &lemmas, word, TEXT("ed"), PAST | PARTICIPLE);
    undo_suffix(arena, &lemmas, word, TEXT("ing"), ING);
    undo_suffix(arena, &lemmas, word, TEXT("er"), COMPARATIVE);
    undo_suffix(arena, &lemmas, word, TEXT("est"), SUPERLATIVE);
    return lemmas;
}

// A form that has only this inflection is the best. Latin plurals such as "camerae" are passed by.
static Text irregular_form(Text base, Inflections inflection) {
    Text found = {0};
    for (size_t i = 0; i < COUNT_OF(irregulars); i++) {
        if (!(irregulars[i].inflections & inflection) ||
            !text_equal(text_of(irregulars[i].base), base))
            continue;
        Text form = text_of(irregulars[i].form);
        if (is_among(letter_from_end(form, 1), "ai") || text_ends_with(form, TEXT("ae")))
            continue;
        if (irregulars[i].inflections == inflection)
            return form;
        found = found.length ? found : form;
    }
    return found;
}

static Text with_suffix(Arena *arena, Text base, const char *suffix) {
    char last = letter_from_end(base, 1);
    bool is_ing = *suffix == 'i';
    if (last == 'y' && is_consonant(letter_from_end(base, 2)) && !is_ing)
        return text_format(arena, "%.*si%s", TEXT_ARGUMENTS(without_last(base, 1)),
                           *suffix == 's' ? "es" : suffix);
    if (*suffix == 's')
        return text_join(arena, base, ends_in_sibilant(base) ? TEXT("es") : TEXT("s"));
    if (is_ing && text_ends_with(base, TEXT("ie")))
        return text_join(arena, without_last(base, 2), TEXT("ying"));
    if (doubles_last_letter(base))
        return text_format(arena, "%.*s%c%s", TEXT_ARGUMENTS(base), last, suffix);
    bool drops_e = last == 'e' && !(is_ing && is_among(letter_from_end(base, 2), "eoy"));
    return text_join(arena, without_last(base, drops_e), text_of(suffix));
}

Text english_inflect(Arena *arena, Text base, Inflections inflection) {
    Text irregular = irregular_form(base, inflection);
    if (irregular.length || !inflection)
        return irregular.length ? irregular : base;
    return with_suffix(arena, base,
                       inflection & (PLURAL | THIRD_PERSON) ? "s"
                       : inflection & (PAST | PARTICIPLE)   ? "ed"
                       : inflection & ING                   ? "ing"
                       : inflection & COMPARATIVE           ? "er"
                                                            : "est");
}

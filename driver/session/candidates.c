// Takes each short run of a sentence's words, and spells it as a label and as an identifier.
#include "driver/session/candidates.h"

#include "frontends/squall/squall.h"
#include "ir/vocabulary/english.h"
#include "support/scan_words.h"

enum { MOST_WORDS = 64, LONGEST_LABEL = 5, LONGEST_IDENTIFIER = 3, LONGEST_WORD = 64 };

typedef VECTOR(Text) SentenceWords;

static bool is_in_word(Text rest, size_t at) {
    if (at >= rest.length || text_starts_with(text_slice(rest, at, rest.length), TEXT("\xE2\x80")))
        return false; // typographic quotes and dashes
    return is_name_byte(rest.bytes[at]) ||
           (at && is_one_of(rest.bytes[at], "-'.") && at + 1 < rest.length &&
            is_name_byte(rest.bytes[at + 1]));
}

// Without comments, IRIs and prefixed names, and without SQUALL's -s and 's.
static SentenceWords words_of(Arena *arena, Text rest) {
    SentenceWords words = {0};
    while (rest.length && words.count < MOST_WORDS) {
        size_t length = 0;
        while (is_in_word(rest, length))
            length++;
        Text word = take_bytes(&rest, length);
        if (take_byte(&rest, ':')) {
            take_until(&rest, SPACES);
            continue;
        }
        if (take_byte(&rest, '#'))
            take_until(&rest, "\n");
        else if (!length)
            take_bytes(&rest, text_starts_with(rest, TEXT("\xE2\x80")) ? 3 : 1);
        word.length -= text_ends_with(word, TEXT("-s")) || text_ends_with(word, TEXT("'s")) ? 2 : 0;
        if (word.length && word.length <= LONGEST_WORD)
            PUSH(arena, words, word);
    }
    return words;
}

typedef enum { AS_TYPED, IN_LOWER_CASE, CAPITALISED, IN_CAMEL_CASE } Casing;

static Text joined(Arena *arena, const Text *words, size_t count, Casing casing,
                   const char *between) {
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        char first = ascii_lower(*words[i].bytes);
        bool is_capital = casing == CAPITALISED || (casing == IN_CAMEL_CASE && i);
        buffer_add_string(&out, i ? between : "");
        first = (char)(is_capital && ascii_is_lower(first) ? first - 'a' + 'A' : first);
        buffer_add(&out, casing == AS_TYPED ? text_slice(words[i], 0, 1) : (Text){&first, 1});
        buffer_add(&out, text_slice(words[i], 1, words[i].length));
    }
    return buffer_text(&out);
}

static void add(Arena *arena, Table *set, Text text) {
    table_set(arena, set, text, set);
}

static void add_spellings(Arena *arena, Candidates *candidates, const Text *words, size_t count) {
    for (Casing casing = AS_TYPED; casing <= CAPITALISED; casing++)
        add(arena, &candidates->labels, joined(arena, words, count, casing, " "));
    if (count > LONGEST_IDENTIFIER)
        return;
    Text capitalised = joined(arena, words, count, CAPITALISED, "");
    add(arena, &candidates->identifiers, joined(arena, words, count, AS_TYPED, "_"));
    add(arena, &candidates->identifiers, joined(arena, words, count, IN_CAMEL_CASE, ""));
    add(arena, &candidates->identifiers, capitalised);
    if (count == 1)
        add(arena, &candidates->identifiers, text_join(arena, TEXT("has"), capitalised));
}

// A verb varies at the start of its phrase, and a noun at the end.
static void add_inflected(Arena *arena, Candidates *candidates, const Text *words, size_t count) {
    Text varied[] = {words[0], words[count - 1]};
    for (size_t place = 0; place < count; place++) {
        Lemmas lemmas = english_lemmas(arena, joined(arena, words + place, 1, IN_LOWER_CASE, ""));
        for (size_t i = 0; i < lemmas.count; i++) {
            Text base = lemmas.items[i].base;
            varied[place] = i ? base : english_inflect(arena, base, INFLECTION_THIRD_PERSON);
            add_spellings(arena, candidates, varied, count);
        }
        varied[place] = words[place];
    }
}

static bool is_keyword(Arena *arena, Text word) {
    return squall_reserves(joined(arena, &word, 1, IN_LOWER_CASE, ""));
}

Candidates candidates_of(Arena *arena, Text sentence) {
    Candidates candidates = {0};
    SentenceWords words = words_of(arena, sentence);
    for (size_t count = 1; count <= LONGEST_LABEL; count++)
        for (size_t start = 0; start + count <= words.count; start++) {
            const Text *run = words.items + start;
            if (is_keyword(arena, *run) && (!start || !ascii_is_upper(*run->bytes)))
                continue;
            add_spellings(arena, &candidates, run, count);
            if (count <= 2)
                add_inflected(arena, &candidates, run, count);
        }
    return candidates;
}

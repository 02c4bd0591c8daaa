// Edit distance that ignores case and counts a swap of adjacent letters as one edit.
#include "support/spelling.h"

enum { LONGEST_WORD = 64 };

static size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

static bool alike(Text left, size_t i, Text right, size_t j) {
    return ascii_lower(left.bytes[i]) == ascii_lower(right.bytes[j]);
}

static size_t distance(Text left, Text right) {
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= right.length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= left.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= right.length; j++) {
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !alike(left, i - 1, right, j - 1));
            if (i > 1 && j > 1 && alike(left, i - 1, right, j - 2) &&
                alike(left, i - 2, right, j - 1))
                row[j] = least(row[j], rows[(i - 2) % 3][j - 2] + 1);
        }
    }
    return rows[left.length % 3][right.length];
}

// The set of the word's letters, as bits. One edit changes at most two of them.
static unsigned letters_of(Text word) {
    unsigned letters = 0;
    for (size_t i = 0; i < word.length; i++)
        letters |= 1U << (word.bytes[i] & 31);
    return letters;
}

bool suggestion_offer(Suggestion *suggestion, Text candidate) {
    Text word = suggestion->word;
    size_t allowed = word.length < 3 ? 0 : word.length < 7 ? 1 : 2;
    if (word.length > LONGEST_WORD || candidate.length > LONGEST_WORD ||
        word.length > candidate.length + allowed || candidate.length > word.length + allowed)
        return false;
    if ((size_t)__builtin_popcount(letters_of(word) ^ letters_of(candidate)) > 2 * allowed)
        return false;
    size_t slips = distance(word, candidate);
    if (slips > allowed || (suggestion->best.length && slips >= suggestion->distance))
        return false;
    suggestion->best = candidate;
    suggestion->distance = slips;
    return true;
}

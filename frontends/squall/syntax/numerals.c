// Reads number words, large numbers and written-out dates.
#include "frontends/squall/syntax/numerals.h"

#include "frontends/lexical.h"
#include "frontends/squall/syntax/idioms.h"
#include "frontends/squall/syntax/keywords.h"

typedef char NumberWord[10];

static const NumberWord units[] = {"zero",    "one",     "two",       "three",    "four",
                                   "five",    "six",     "seven",     "eight",    "nine",
                                   "ten",     "eleven",  "twelve",    "thirteen", "fourteen",
                                   "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
static const NumberWord tens[] = {"twenty", "thirty",  "forty",  "fifty",
                                  "sixty",  "seventy", "eighty", "ninety"};
static const NumberWord ranks[] = {"first", "second",  "third",  "fourth", "fifth",
                                   "sixth", "seventh", "eighth", "ninth",  "tenth"};
static const NumberWord months[] = {"january",   "february", "march",    "april",
                                    "may",       "june",     "july",     "august",
                                    "september", "october",  "november", "december"};

// Counted from 1; 0 if the word is not there.
static size_t place_among(Text word, const NumberWord *words, size_t count) {
    for (size_t i = 0; i < count && word.length < sizeof *words && word.length > 2; i++)
        if (words[i][1] == word.bytes[1] && text_equal_ignoring_case(word, text_of(words[i])))
            return i + 1;
    return 0;
}

#define PLACE_AMONG(word, words) place_among(word, words, COUNT_OF(words))

// "Seven", "forty" or "forty-two".
static bool read_word(Text word, size_t *value) {
    Text first = text_split(&word, '-');
    size_t ten = PLACE_AMONG(first, tens);
    size_t unit = PLACE_AMONG(ten ? word : first, units);
    *value = (ten ? (ten + 1) * 10 : 0) + (unit ? unit - 1 : 0);
    return word.length ? ten && unit > 1 && unit <= 10 : ten || unit;
}

static TokenClass read_numeral(const Token *token, size_t *value) {
    if (token->form != FORM_WORD)
        return TOKEN_COUNT;
    if (read_word(token->text, value))
        return TOKEN_NUMERAL;
    if ((*value = PLACE_AMONG(token->text, ranks)))
        return TOKEN_NTH;
    return (*value = PLACE_AMONG(token->text, months)) ? TOKEN_MONTH_NAME : TOKEN_COUNT;
}

TokenClass numeral_class(const Token *token) {
    size_t value = 0;
    return token->number ? read_numeral(token, &value) : TOKEN_COUNT;
}

// The number of zeros in "hundred", "million" and so on; 0 for any other token.
static size_t zeros_of(const Token *token) {
    static const NumberWord scales[] = {"hundred", "thousand", "million", "billion"};
    bool is_lower = token->form == FORM_WORD && ascii_is_lower(*token->text.bytes);
    size_t place = is_lower ? PLACE_AMONG(token->text, scales) : 0;
    return place == 1 ? 2 : place ? 3 * (place - 1) : 0;
}

static bool is_plain_number(const Token *token) {
    return token->form == FORM_LITERAL &&
           strspn(token->text.bytes, "0123456789.") >= token->text.length;
}

// The "," and the "000" of "150,000".
static bool continues_digits(const Token *comma) {
    return token_is_sign(comma, ",") && comma[-1].span.end == comma->span.start &&
           comma->span.end == comma[1].span.start && is_plain_number(comma + 1) &&
           text_find(comma[1].text, '.') == 3;
}

// Moves the decimal point to the right.
static Text scaled(Arena *arena, Text digits, size_t zeros) {
    Buffer out = {.arena = arena};
    buffer_add(&out, text_split(&digits, '.'));
    for (size_t i = 0; i < zeros; i++)
        buffer_add(&out, i < digits.length ? text_slice(digits, i, i + 1) : TEXT("0"));
    if (digits.length > zeros)
        buffer_format(&out, ".%.*s", TEXT_ARGUMENTS(text_slice(digits, zeros, digits.length)));
    Text text = buffer_text(&out);
    while (text.length > 1 && text.bytes[0] == '0' && text.bytes[1] != '.')
        text = text_slice(text, 1, text.length);
    return text;
}

// Each of the `take` functions returns the last token of a literal that starts at `first`, and
// gives its text. They return `first` if there is none of several tokens.

static const Token *take_number(Arena *arena, Tokens tokens, const Token *first, Text *text) {
    const Token *last = first;
    size_t value = 1;
    size_t unit = 0;
    Buffer digits = {.arena = arena};
    if (is_plain_number(first)) {
        buffer_add(&digits, first->text);
        // In a statement, "100,200" is two values, as in Turtle.
        while (
            first->text.length <= 3 && continues_digits(last + 1) &&
            (is_request(tokens) || (tokens.items->form == FORM_WORD && *last[2].text.bytes == '0')))
            buffer_add(&digits, (last += 2)->text);
    } else if (TEXT_IS(first->text, "a") ? zeros_of(first + 1) && is_request(tokens)
                                         : read_numeral(first, &value) == TOKEN_NUMERAL) {
        bool has_unit = value >= 20 && value % 10 == 0 &&
                        read_numeral(first + 1, &unit) == TOKEN_NUMERAL && unit && unit < 10;
        last += has_unit;
        buffer_add_number(&digits, value + (has_unit ? unit : 0));
    } else {
        return first;
    }
    size_t zeros = 0;
    while (zeros_of(last + 1) > zeros)
        zeros += zeros_of(++last);
    *text = last == first ? first->text : scaled(arena, buffer_text(&digits), zeros);
    return last;
}

static bool read_day(const Token *token, size_t *day) {
    return token->value && token->text.length <= strlen("31st") &&
           term_as_count(token->value, day) && *day <= 31;
}

// "12 June 2015", "12th of June 2015" or "June 12, 2015".
static const Token *take_date(Arena *arena, const Token *first, Text *text) {
    size_t day = 0;
    size_t month = 0;
    const Token *name = read_day(first, &day) ? first + 1 + is_among(first + 1, "of ") : first;
    if (read_numeral(name, &month) != TOKEN_MONTH_NAME ||
        (name == first && !read_day(name + 1, &day)))
        return first;
    const Token *year = name + 1 + (name == first);
    year += token_is_sign(year, ",");
    if (!is_plain_number(year) || year->text.length != 4 || text_find(year->text, '.') < 4)
        return first;
    *text = text_format(arena, "%.*s-%02zu-%02zu", TEXT_ARGUMENTS(year->text), month, day);
    return year;
}

// Returns the last token that the result stands for.
static const Token *read_at(Context *context, Tokens tokens, const Token *first, Token *result) {
    Text text = {0};
    const Token *date_end = take_date(&context->arena, first, &text);
    const Token *last =
        date_end > first ? date_end : take_number(&context->arena, tokens, first, &text);
    Span span = span_cover(first->span, last->span);
    size_t value = 0;
    *result = last == first ? *first : (Token){.form = FORM_LITERAL, .span = span, .text = text};
    if (date_end > first && !is_calendar_date(text.bytes))
        report_error(context, span, "there is no such date as %s", text.bytes);
    if (date_end > first)
        result->value = term_literal(context, text, TEXT(XSD "date"), span);
    else if (last > first)
        result->value = lexical_number(context, text, span);
    else if (read_numeral(first, &value) != TOKEN_COUNT)
        result->number = term_integer(context, value, span);
    return last;
}

void read_numerals(Context *context, Tokens *tokens) {
    size_t kept = 0;
    for (size_t i = 0; i < tokens->count; i++) {
        Token token = tokens->items[i];
        if (token.form == FORM_WORD || token.value)
            i = (size_t)(read_at(context, *tokens, &tokens->items[i], &token) - tokens->items);
        tokens->items[kept++] = token;
    }
    tokens->count = kept;
}

// Translates XPath's regular expressions for PCRE2, caches the compiled ones, and matches.
#include "ir/values/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

#include "support/scan.h"

enum { CACHE_SIZE = 32, USES_BEFORE_MACHINE_CODE = 64 };

typedef struct {
    char *pattern; // NULL in a free entry
    size_t length;
    uint32_t options;
    pcre2_code *code; // NULL if the pattern is wrong
    pcre2_match_data *match;
    const char *failure; // why a pattern that XPath allows has no code
    size_t uses;
} Regex;

struct RegexCache {
    Regex entries[CACHE_SIZE];
    size_t next;
};

static void regex_free(Regex *regex) {
    free(regex->pattern);
    pcre2_code_free(regex->code);
    pcre2_match_data_free(regex->match);
    *regex = (Regex){0};
}

void regex_cache_free(struct RegexCache *cache) {
    for (size_t i = 0; cache && i < CACHE_SIZE; i++)
        regex_free(&cache->entries[i]);
    free(cache);
}

static void *checked(Environment *environment, void *allocation) {
    if (!allocation)
        longjmp(*environment->arena->escape, ESCAPE_MEMORY);
    return allocation;
}

static bool read_flags(Text flags, uint32_t *options) {
    static const char letters[] = "smixq";
    static const uint32_t meanings[] = {PCRE2_DOTALL, PCRE2_MULTILINE, PCRE2_CASELESS,
                                        PCRE2_EXTENDED, PCRE2_LITERAL};
    for (size_t i = 0; i < flags.length; i++) {
        const char *letter = memchr(letters, flags.bytes[i], COUNT_OF(meanings));
        if (!letter)
            return false;
        *options |= meanings[letter - letters];
    }
    return true;
}

typedef struct {
    char name[sizeof "UnifiedCanadianAboriginalSyllabicsExtended"];
    uint16_t first, last;
} Block;

static const Block blocks[] = {
#define BLOCK(name, first, last) {name, first, last},
#include "ir/values/unicode_blocks.def"
#undef BLOCK
};

// Takes "{IsName}" if that names a block; otherwise gives NULL.
static const Block *take_block(Text *rest) {
    if (!text_starts_with(*rest, TEXT("{Is")))
        return NULL;
    size_t end = text_find(*rest, '}');
    for (size_t i = 0; i < COUNT_OF(blocks) && end < rest->length; i++)
        if (text_equal(text_slice(*rest, strlen("{Is"), end), text_of(blocks[i].name))) {
            take_bytes(rest, end + 1);
            return &blocks[i];
        }
    return NULL;
}

// A range may pass over the surrogates, but may not start with one.
static void translate_block(Buffer *out, const Block *block, bool is_negated, bool in_class) {
    unsigned before = block->first == 0xE000 ? 0xD7FF : block->first - 1U;
    unsigned after = block->last == 0xD7FF ? 0xE000 : block->last + 1U;
    buffer_add_string(out, in_class ? "" : "[");
    if (is_negated && block->first)
        buffer_format(out, "\\x{0}-\\x{%x}", before);
    buffer_format(out, "\\x{%x}-\\x{%x}", is_negated ? after : block->first,
                  is_negated ? 0x10FFFFU : block->last);
    buffer_add_string(out, in_class ? "" : "]");
}

// \i and \c are the characters that start and continue an XML name.
static void translate_escape(Buffer *out, Text *rest, bool in_class) {
    Text letter = take_bytes(rest, rest->length ? 1 : 0);
    char name = (char)(letter.length ? ascii_lower(letter.bytes[0]) : 0);
    bool is_negated = name && name != letter.bytes[0];
    const Block *block = name == 'p' ? take_block(rest) : NULL;
    if (block) {
        translate_block(out, block, is_negated, in_class);
        return;
    }
    if ((name != 'i' && name != 'c') || (in_class && is_negated)) {
        buffer_add_byte(out, '\\');
        buffer_add(out, letter);
        return;
    }
    buffer_add_string(out, in_class ? "" : is_negated ? "[^" : "[");
    buffer_add_string(out, name == 'i' ? "_:\\p{L}" : "\\-._:\\p{L}\\p{M}\\p{Nd}");
    buffer_add_string(out, in_class ? "" : "]");
}

// What follows a "[". The subtraction [a-z-[aeiou]] becomes (?:[a-z](?<![aeiou])).
static void translate_class(Buffer *out, Text *rest) {
    Buffer class = {.arena = out->arena};
    size_t subtractions = 0;
    while (rest->length && rest->bytes[0] != ']') {
        if (text_starts_with(*rest, TEXT("-["))) {
            take_bytes(rest, 2);
            buffer_add_string(&class, "](?<![");
            subtractions++;
        } else if (take_byte(rest, '\\')) {
            translate_escape(&class, rest, true);
        } else {
            buffer_add(&class, take_bytes(rest, 1));
        }
    }
    buffer_add_string(out, subtractions ? "(?:[" : "[");
    buffer_add(out, buffer_text(&class));
    for (size_t i = 0; i <= subtractions && take_byte(rest, ']'); i++)
        buffer_add_byte(out, i ? ')' : ']');
    buffer_add_string(out, subtractions ? ")" : "");
}

// XPath's x flag drops white space outside classes. Unlike PCRE2's, it allows no # comments.
static Text translate(Arena *arena, Text rest, bool drops_space) {
    Buffer out = {.arena = arena};
    while (rest.length) {
        char byte = take_bytes(&rest, 1).bytes[0];
        if (byte == '\\')
            translate_escape(&out, &rest, false);
        else if (byte == '[')
            translate_class(&out, &rest);
        else if (!drops_space || !byte || !strchr(" \t\n\r", byte))
            buffer_add_byte(&out, byte);
    }
    return buffer_text(&out);
}

static PCRE2_SPTR units_of(Text text) {
    return (PCRE2_SPTR)(text.length ? text.bytes : "");
}

static void compile(Environment *environment, Regex *regex, Text pattern, uint32_t options) {
    if (options & PCRE2_LITERAL) {
        options &= PCRE2_LITERAL | PCRE2_CASELESS;
    } else {
        pattern = translate(environment->arena, pattern, options & PCRE2_EXTENDED);
        options = (options & ~PCRE2_EXTENDED) | PCRE2_UCP | PCRE2_DOLLAR_ENDONLY |
                  PCRE2_NEVER_BACKSLASH_C | PCRE2_MATCH_UNSET_BACKREF;
    }
    int error = 0;
    PCRE2_SIZE offset = 0;
    regex->code = pcre2_compile(units_of(pattern), pattern.length, options | PCRE2_UTF, &error,
                                &offset, NULL);
    if (!regex->code && error == PCRE2_ERROR_HEAP_FAILED)
        checked(environment, NULL);
    if (regex->code)
        regex->match =
            checked(environment, pcre2_match_data_create_from_pattern(regex->code, NULL));
    else if (error == PCRE2_ERROR_PATTERN_TOO_LARGE || error == PCRE2_ERROR_QUANTIFIER_TOO_BIG ||
             error == PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP)
        regex->failure = "a regular expression is too large";
    else if (error == PCRE2_ERROR_UNKNOWN_UNICODE_PROPERTY)
        regex->failure = "a regular expression has a \\p{...} that is no category, script or block";
}

static Regex *cached(Environment *environment, Text pattern, uint32_t options) {
    if (!environment->regexes)
        environment->regexes = checked(environment, calloc(1, sizeof *environment->regexes));
    struct RegexCache *cache = environment->regexes;
    for (Regex *regex = cache->entries; regex < cache->entries + CACHE_SIZE; regex++)
        if (regex->pattern && regex->options == options &&
            text_equal(pattern, (Text){regex->pattern, regex->length}))
            return regex;
    Regex *regex = &cache->entries[cache->next++ % CACHE_SIZE];
    regex_free(regex);
    compile(environment, regex, pattern, options);
    regex->pattern = checked(environment, malloc(pattern.length + 1));
    memcpy(regex->pattern, units_of(pattern), pattern.length);
    regex->length = pattern.length;
    regex->options = options;
    return regex;
}

// NULL if the pattern or the flags are wrong.
static Regex *regex_for(Environment *environment, Text pattern, Text flags) {
    uint32_t options = 0;
    if (!read_flags(flags, &options))
        return NULL;
    Regex *regex = cached(environment, pattern, options);
    if (regex->failure)
        environment->failure = regex->failure;
    if (regex->code && ++regex->uses == USES_BEFORE_MACHINE_CODE)
        pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE);
    return regex->code ? regex : NULL;
}

// PCRE2's result: positive for a match.
static int search(Environment *environment, Regex *regex, Text subject, size_t from,
                  uint32_t options) {
    int result = pcre2_match(regex->code, units_of(subject), subject.length, from, options,
                             regex->match, NULL);
    if (result == PCRE2_ERROR_JIT_STACKLIMIT)
        return search(environment, regex, subject, from, options | PCRE2_NO_JIT);
    if (result == PCRE2_ERROR_NOMEMORY)
        checked(environment, NULL);
    if (result < PCRE2_ERROR_UTF8_ERR21)
        environment->failure = "a regular expression takes too many steps to match";
    return result;
}

Value regex_matches(Environment *environment, Text subject, Text pattern, Text flags) {
    Regex *regex = regex_for(environment, pattern, flags);
    if (!regex)
        return value_error();
    int result = search(environment, regex, subject, 0, 0);
    return result >= PCRE2_ERROR_NOMATCH ? value_boolean(result > 0) : value_error();
}

static bool is_valid_replacement(Text rest) {
    while (rest.length) {
        char byte = take_bytes(&rest, 1).bytes[0];
        if (byte == '\\' ? !take_byte(&rest, '\\') && !take_byte(&rest, '$')
                         : byte == '$' && !take_digits(&rest).length)
            return false;
    }
    return true;
}

// "$12" is group 12 if there is one, and otherwise group 1 followed by "2".
static void add_group(Buffer *out, const Regex *regex, Text subject, Text *rest) {
    int64_t count = pcre2_get_ovector_count(regex->match);
    int64_t group = append_digits(0, take_bytes(rest, 1));
    while (rest->length && ascii_is_digit(rest->bytes[0]) &&
           append_digits(group, text_slice(*rest, 0, 1)) < count)
        group = append_digits(group, take_bytes(rest, 1));
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(regex->match);
    if (group < count && ends[2 * group] < ends[2 * group + 1])
        buffer_add(out, text_slice(subject, ends[2 * group], ends[2 * group + 1]));
}

static void add_replacement(Buffer *out, const Regex *regex, Text subject, Text rest) {
    bool is_literal = regex->options & PCRE2_LITERAL;
    while (rest.length) {
        if (!is_literal && take_byte(&rest, '$')) {
            add_group(out, regex, subject, &rest);
            continue;
        }
        if (!is_literal)
            take_byte(&rest, '\\');
        buffer_add(out, take_bytes(&rest, 1));
    }
}

// XPath refuses a pattern that matches the empty string. Engines accept it, and so does this.
bool regex_replace(Environment *environment, Text subject, Text pattern, Text flags,
                   Text replacement, Buffer *out) {
    Regex *regex = regex_for(environment, pattern, flags);
    if (!regex || !(regex->options & PCRE2_LITERAL || is_valid_replacement(replacement)))
        return false;
    subject.bytes = (const char *)units_of(subject);
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(regex->match);
    size_t done = 0;
    int result = search(environment, regex, subject, 0, 0);
    while (result > 0) {
        buffer_add(out, text_slice(subject, done, ends[0]));
        add_replacement(out, regex, subject, replacement);
        done = ends[1];
        result =
            search(environment, regex, subject, done, PCRE2_NOTEMPTY_ATSTART | PCRE2_NO_UTF_CHECK);
    }
    buffer_add(out, text_slice(subject, done, subject.length));
    return result == PCRE2_ERROR_NOMATCH;
}

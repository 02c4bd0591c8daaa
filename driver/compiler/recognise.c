// Each language starts with words of its own, after any PREFIX and BASE lines.
#include "driver/compiler/recognise.h"

#include "frontends/ldscript/ldscript.h"
#include "frontends/syntax/token_reader.h"

// Whether the text starts with one of the words, which '|' separates, in any case.
static bool starts_with_any(Text text, const char *words) {
    for (Text rest = text_of(words); rest.length;) {
        Text word = text_split(&rest, '|');
        if (text.length >= word.length &&
            text_equal_ignoring_case(text_slice(text, 0, word.length), word) &&
            !(is_name_byte(word.bytes[word.length - 1]) && is_name_byte(text.bytes[word.length])))
            return true;
    }
    return false;
}

// SQUALL has braces only in strings, and its sentences start with many of these words.
static const Language *language_with_braces(const Source *source, Text text) {
    if (starts_with_any(text, "from named|do"))
        return &crawl_language;
    if (starts_with_any(text, "select $"))
        return source_has_word(source, TEXT("do")) ? &crawl_language : NULL;
    if (starts_with_any(text, "FOLLOW|MATCH|SEED|PROJECT"))
        return &ldql_language;
    if (!starts_with_any(text, "SELECT|ASK|CONSTRUCT|DESCRIBE|INSERT|DELETE|WITH|FUNCTION|@import|"
                               "@public"))
        return NULL;
    return ldscript_defines_functions(source)       ? &ldscript_language
           : source_has_word(source, TEXT("MATCH")) ? &ldql_language
                                                    : &sparql_language;
}

const Language *language_evident_in(const Source *source) {
    Text text = source_after_prologue(source);
    if (starts_with_any(text, "Which|What|Who|Whom|Whose|How|Whether|Does|Is|Are|Give me|List"))
        return &squall_language;
    if (source_has_word(source, TEXT("{")))
        return language_with_braces(source, text);
    if (starts_with_any(text, "from named"))
        return &crawl_language;
    bool is_ldl =
        starts_with_any(text, "let|letrec|query|case|λ|//") && !ascii_is_upper(*text.bytes);
    return is_ldl ? &ldl_language : NULL;
}

void advise_on_language(Context *context, const Source *source, const Language *tried) {
    const Language *evident = language_evident_in(source);
    if (!evident || evident == tried ||
        (evident == &sparql_language && tried == &ldscript_language))
        return;
    Diagnostic *first = NULL;
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        Diagnostic *diagnostic = &context->diagnostics.items[i];
        if (diagnostic->severity == SEVERITY_ERROR &&
            (!first || diagnostic->span.start < first->span.start))
            first = diagnostic;
    }
    const char *option = text_format(&context->arena, "-x %s", evident->name).bytes;
    if (first && !(first->help.length && strstr(first->help.bytes, option)))
        first->help = text_format(&context->arena,
                                  "this was read as %s, but looks like %s: add %s, or name the "
                                  "file *%s",
                                  tried->name, evident->name, option, evident->extensions[0]);
}

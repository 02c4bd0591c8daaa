// Parses a source for its tokens, lays them out, and checks that the result has the same ones.
#include "driver/compiler/format.h"

#include "driver/compiler/recognise.h"
#include "frontends/ldql/ldql.h"
#include "frontends/sparql/parser.h"
#include "frontends/syntax/formatter.h"
#include "support/outline.h"

static Transcript *transcribe(SquallCompiler *compiler, const Language *language,
                              const Source *source) {
    Context *context = &compiler->work;
    Transcript *transcript = NEW(&context->arena, Transcript);
    context->outline = NEW(&context->arena, Outline);
    context->outline->transcript = transcript;
    Program program = program_new(context, &compiler->settings, true);
    SparqlParser parser = {.program = &program, .context = context};
    if (language == &ldql_language)
        ldql_parse(&program, source);
    else
        sparql_read(&parser, language == &sparql_language ? &sparql_syntax : &ldscript_syntax,
                    source);
    context->diagnostics.count = context->error_count = 0;
    return transcript;
}

static bool have_same_tokens(const Transcript *left, const Transcript *right) {
    bool is_same = left->lexemes.count == right->lexemes.count;
    for (size_t i = 0; is_same && i < left->lexemes.count; i++)
        is_same = text_equal(left->lexemes.items[i].text, right->lexemes.items[i].text);
    return is_same;
}

// A source with no extension is not taken for SQUALL, which has no layout.
static const Language *language_to_format(const SquallCompiler *compiler, const Source *source) {
    const Language *language = compiler->language ? compiler->language : language_of_source(source);
    bool is_default = !compiler->language && language == &squall_language;
    const Language *evident = is_default ? language_evident_in(source) : NULL;
    return evident ? evident : language;
}

static SquallStatus format(SquallCompiler *compiler, const void *argument) {
    Context *context = &compiler->work;
    const Source *source = source_add(context, *(const Input *)argument);
    const Language *language = compiler->language = language_to_format(compiler, source);
    if (language != &sparql_language && language != &ldscript_language &&
        language != &ldql_language) {
        report_error(context, (Span){0},
                     "fmt takes SPARQL, LDScript and LDQL, but %s is read as %s", source->name,
                     language->name);
        report_help(context, "if it is one of those, name it with -x");
        return SQUALL_WRONG_USAGE;
    }
    const Transcript *before = transcribe(compiler, language, source);
    Text text = format_transcript(&context->arena, before);
    const Source *result = source_add(context, (Input){source->name, text, "UTF-8", 1});
    if (!have_same_tokens(before, transcribe(compiler, language, result))) {
        report_error(context, (Span){source->offset, source->offset},
                     "formatting would change the meaning of this source, so it is left as it is");
        return SQUALL_REFUSED;
    }
    compiler->output = text.bytes;
    return SQUALL_OK;
}

SquallStatus compiler_format(SquallCompiler *compiler, Input input) {
    const Language *chosen = compiler->language;
    context_reset(&compiler->work);
    SquallStatus status =
        compiler_attempt(compiler, &compiler->work, format, &input, SQUALL_REFUSED);
    compiler->work.outline = NULL;
    compiler->language = chosen;
    return status;
}

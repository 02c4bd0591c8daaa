// Usage: type-check TERM...
// Prints "ok" or the type checker's first error for each term, an S-expression as --emit ir prints
// one. A word that starts with '?' is one of 26 variables, and any other is an IRI.
#include <stdio.h>
#include <stdlib.h>

#include "ir/passes.h"

typedef struct {
    Context *context;
    const char *rest;
    Term *variables[26];
} TermReader;

static Text read_word(TermReader *reader) {
    Text word = {reader->rest, strcspn(reader->rest, " ()")};
    reader->rest += word.length;
    return word;
}

static Operator operator_called(Text name) {
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (text_equal(name, text_of(operators[op].name)))
            return op;
    abort();
}

static Term *read_term(TermReader *reader) {
    if (*reader->rest == '?')
        return reader->variables[read_word(reader).bytes[1] - 'a'];
    if (*reader->rest != '(')
        return term_iri(reader->context, read_word(reader), (Span){0});
    reader->rest++;
    Operator op = operator_called(read_word(reader));
    Terms arguments = {0};
    while (*reader->rest++ == ' ')
        terms_add(reader->context, &arguments, read_term(reader));
    return term_new(reader->context, op, (Span){0}, arguments);
}

static void print_verdict(Context *context, const char *text) {
    if (setjmp(context->escape))
        abort();
    TermReader reader = {context, text, {0}};
    for (size_t i = 0; i < COUNT_OF(reader.variables); i++)
        reader.variables[i] = term_new_variable(context, (Span){0});
    check_types(&(Program){.context = context, .term = read_term(&reader)}, "test");
    (void)puts(context->error_count ? context->diagnostics.items[0].message.bytes : "ok");
}

int main(int count, char **arguments) {
    Context context;
    context_init(&context, DEFAULT_LIMITS);
    for (int i = 1; i < count; i++) {
        print_verdict(&context, arguments[i]);
        context_reset(&context);
    }
    context_free(&context);
    return EXIT_SUCCESS;
}

// Formats files in place, or standard input to standard output.
#include "driver/cli/fmt.h"

#include <stdlib.h>

#include "driver/cli/arguments.h"
#include "driver/cli/files.h"
#include "driver/compiler/format.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { OPTION_CHECK, OPTION_HELP };

static const CommandOption options[] = {
    [OPTION_CHECK] = {"check", 0, NULL, "change nothing; name the files that would change"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    {NULL, 0, NULL, NULL},
};

static const char usage[] = "Usage: squallc fmt [--check] [-x LANGUAGE] [FILE...]\n"
                            "Formats SPARQL, LDScript and LDQL in place, or standard input.\n\n"
                            "  --check      change nothing; name the files that would change\n"
                            "  -x LANGUAGE  sparql, ldscript or ldql, whatever the extension\n";

// The file keeps its UTF-8 byte-order mark, and CRLF if its first line ends so.
static void write_like(FILE *out, const char *formatted, Text original) {
    size_t line_end = text_find(original, '\n');
    bool has_crlf = line_end && line_end < original.length && original.bytes[line_end - 1] == '\r';
    if (text_starts_with(original, TEXT(BYTE_ORDER_MARK)))
        (void)fputs(BYTE_ORDER_MARK, out);
    for (const char *at = formatted; *at; at++) {
        if (*at == '\n' && has_crlf)
            (void)fputc('\r', out);
        (void)fputc(*at, out);
    }
}

static SquallStatus save(const char *path, Text text) {
    Output output;
    SquallStatus status = output_open(&output, path);
    if (status != SQUALL_OK)
        return status;
    (void)fwrite(text.bytes, 1, text.length, output.file);
    return output_close(&output, true);
}

static SquallStatus deliver(const char *path, Text original, const char *formatted, bool checks) {
    char *bytes = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&bytes, &length);
    if (memory)
        write_like(memory, formatted, original);
    bool is_whole = memory && !ferror(memory);
    SquallStatus status = SQUALL_OK;
    if ((memory && fclose(memory) != 0) || !is_whole) {
        status = complain_of_failure("out of memory");
    } else if (text_equal(original, (Text){bytes, length})) {
        status = checks || strcmp(path, "-") != 0 ? SQUALL_OK : save(path, original);
    } else if (checks) {
        (void)fprintf(stderr, "%s is not formatted\n", input_name(path));
        status = SQUALL_REFUSED;
    } else {
        status = save(path, (Text){bytes, length});
    }
    free(bytes);
    return status;
}

static SquallStatus format_file(SquallCompiler *compiler, const char *path, bool checks) {
    char *bytes = NULL;
    size_t length = 0;
    SquallStatus status = input_load(path, compiler->work.limits.source_size, &bytes, &length);
    Input input = {.name = input_name(path), .bytes = {bytes, length}};
    if (status == SQUALL_OK)
        status = print_diagnostics(compiler, compiler_format(compiler, input));
    if (status == SQUALL_OK)
        status = deliver(path, input.bytes, squall_output(compiler), checks);
    free(bytes);
    return status;
}

// The layout depends on no project file, schema or vocabulary.
static SquallStatus format_all(SquallCompiler *compiler, char **words, const char **paths) {
    Arguments arguments = {.next = words,
                           .options = options,
                           .compiler = compiler,
                           .has_no_project = true,
                           .schema_reader = &(SchemaReader){skip_schema, NULL}};
    size_t count = 0;
    bool checks = false;
    for (int option = 0; (option = arguments_next(&arguments)) != ARGUMENT_END;) {
        if (option == OPTION_HELP)
            return save("-", text_of(usage));
        checks |= option == OPTION_CHECK;
        if (option == ARGUMENT_OPERAND)
            paths[count++] = arguments.value;
    }
    if (arguments.status != SQUALL_OK)
        return arguments.status;
    if (compiler->encoding)
        return complain_of_usage("fmt takes only Unicode; convert the file first");
    SquallStatus worst = count ? SQUALL_OK : format_file(compiler, "-", checks);
    for (size_t i = 0; i < count; i++) {
        SquallStatus status = format_file(compiler, paths[i], checks);
        worst = status > worst ? status : worst;
    }
    return worst;
}

SquallStatus fmt_command(char **words) {
    size_t count = 0;
    while (words[count])
        count++;
    SquallCompiler *compiler = squall_new();
    const char **paths = calloc(count + 1, sizeof *paths);
    SquallStatus status = compiler && paths ? format_all(compiler, words, paths)
                                            : complain_of_failure("out of memory");
    free(paths);
    squall_free(compiler);
    return status;
}

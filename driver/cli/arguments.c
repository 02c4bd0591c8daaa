// Reading a command line, and complaining about one.
#include "driver/cli/arguments.h"

#include <stdlib.h>
#include <unistd.h>

#include "driver/cli/owl_imports.h"
#include "support/spelling.h"

VPRINTF_LIKE(1)
static void complain(const char *format, va_list values) {
    (void)fputs("squallc: error: ", stderr);
    (void)vfprintf(stderr, format, values);
    (void)fputc('\n', stderr);
}

SquallStatus complain_of_usage(const char *format, ...) {
    va_list values;
    va_start(values, format);
    complain(format, values);
    va_end(values);
    (void)fputs("help: 'squallc --help' lists the options\n", stderr);
    return SQUALL_WRONG_USAGE;
}

SquallStatus complain_of_failure(const char *format, ...) {
    va_list values;
    va_start(values, format);
    complain(format, values);
    va_end(values);
    return SQUALL_FAILED;
}

bool wants_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && isatty(STDERR_FILENO);
}

SquallStatus print_diagnostics(const SquallCompiler *compiler, SquallStatus status) {
    const char *diagnostics = squall_diagnostics(compiler);
    Text text = text_of(diagnostics);
    if (text_starts_with(text, TEXT("error: ")) || text_starts_with(text, TEXT("warning: ")) ||
        text_starts_with(text, TEXT("note: ")) || *diagnostics == '\33')
        (void)fputs("squallc: ", stderr);
    if (*diagnostics)
        (void)fputs(diagnostics, stderr);
    return status;
}

static int own_count(const CommandOption *options) {
    int count = 0;
    while (options[count].help)
        count++;
    return count;
}

enum { OPTION_PROJECT, OPTION_NO_PROJECT, PROJECT_OPTIONS };

// The command's options, the project's, the compiler's, and then one with neither name nor letter.
static CommandOption option_at(const CommandOption *options, int index) {
    static const CommandOption project_options[] = {
        [OPTION_PROJECT] = {"project", 0, "FILE",
                            "read options here, not from the nearest " PROJECT_FILE},
        [OPTION_NO_PROJECT] = {"no-project", 0, NULL, "read no project file"},
    };
    int own = own_count(options);
    if (index < own + PROJECT_OPTIONS)
        return index < own ? options[index] : project_options[index - own];
    const CompilerOption *option = &compiler_options[index - own - PROJECT_OPTIONS];
    return (CommandOption){option->name, option->letter, option->value, option->help};
}

static bool exists(CommandOption option) {
    return option.name || option.letter;
}

static int refuse_unknown(Arguments *arguments, Text name, const char *word) {
    Suggestion suggestion = {.word = name};
    CommandOption option;
    for (int i = 0; exists(option = option_at(arguments->options, i)); i++)
        if (option.name)
            suggestion_offer(&suggestion, text_of(option.name));
    arguments->status = suggestion.best.length
                            ? complain_of_usage("unknown option %s; did you mean --%s?", word,
                                                suggestion.best.bytes)
                            : complain_of_usage("unknown option %s", word);
    return ARGUMENT_END;
}

// These came after the first release, and must not make its abbreviations ambiguous.
static bool is_later_option(const char *name) {
    return option_choice(name, "cacert|exact|explain|header|max-model|strict|user-agent|vocabulary|"
                               "words") >= 0;
}

// The option of that name, or else the only one whose name starts so, or -1.
static int find_long(const CommandOption *options, Text name, bool exactly) {
    int found[2] = {-1, -1}; // among the first options, and among the later ones
    int matches[2] = {0, 0};
    CommandOption option;
    for (int i = 0; exists(option = option_at(options, i)); i++) {
        if (!option.name || !text_starts_with(text_of(option.name), name))
            continue;
        if (!option.name[name.length])
            return i;
        found[is_later_option(option.name)] = i;
        matches[is_later_option(option.name)]++;
    }
    bool is_later = !matches[0];
    return matches[is_later] == 1 && !exactly ? found[is_later] : -1;
}

static int find_short(const CommandOption *options, char letter) {
    CommandOption option;
    for (int i = 0; exists(option = option_at(options, i)); i++)
        if (option.letter == letter)
            return i;
    return -1;
}

// Finds the option and its value. A long option in full may have one dash: -wikidata, -MF FILE.
static int read_option(Arguments *arguments, const char *word) {
    bool is_long = word[1] == '-';
    Text name = text_of(word + 1 + is_long);
    name.length = is_long ? text_find(name, '=') : name.length;
    int index = name.length ? find_long(arguments->options, name, !is_long) : -1;
    const char *attached = is_long && name.bytes[name.length] ? name.bytes + name.length + 1 : NULL;
    if (index < 0 && !is_long) {
        index = find_short(arguments->options, word[1]);
        attached = word[2] ? word + 2 : NULL;
    }
    if (index < 0)
        return refuse_unknown(arguments, name, word);
    const char *wanted = option_at(arguments->options, index).value;
    arguments->value = wanted && !attached && *arguments->next ? *arguments->next++ : attached;
    if (!wanted == !arguments->value)
        return index;
    arguments->status = wanted ? complain_of_usage("%s needs %s after it", word, wanted)
                               : complain_of_usage("%s takes no value", word);
    return ARGUMENT_END;
}

// The next option of any kind, or operand.
static int read_argument(Arguments *arguments) {
    if (*arguments->next && !arguments->options_ended && strcmp(*arguments->next, "--") == 0) {
        arguments->options_ended = true;
        arguments->next++;
    }
    if (arguments->status != SQUALL_OK || !*arguments->next)
        return ARGUMENT_END;
    const char *word = arguments->value = *arguments->next++;
    bool is_operand = arguments->options_ended || word[0] != '-' || !word[1];
    return is_operand ? ARGUMENT_OPERAND : read_option(arguments, word);
}

SquallStatus skip_schema(void *state, SquallCompiler *compiler, const char *name,
                         const char *path) {
    (void)state, (void)compiler, (void)name, (void)path;
    return SQUALL_OK;
}

static SquallStatus set_option(const Arguments *arguments, SquallCompiler *compiler,
                               const char *name, const char *value) {
    const SchemaReader *reader = arguments->schema_reader;
    if (!option_reads_rdf(name, value))
        return print_diagnostics(compiler, squall_set_option(compiler, name, value));
    size_t count = compiler->given.count;
    SquallStatus status = reader->read(reader->state, compiler, name, value);
    return status == SQUALL_OK && compiler->given.count == count
               ? print_diagnostics(compiler, compiler_note_option(compiler, name, value))
               : status;
}

const char *arguments_project(const Arguments *arguments, const char *source, char room[PATH_MAX]) {
    if (arguments->has_no_project || arguments->project)
        return arguments->has_no_project ? NULL : arguments->project;
    return project_find(source, room) ? room : NULL;
}

// Sets the compiler's limits, or else its other options.
static SquallStatus set_options(const Arguments *arguments, SquallCompiler *compiler, bool limits) {
    Arguments again = {.next = arguments->first, .options = arguments->options};
    for (int index = 0; (index = read_argument(&again)) != ARGUMENT_END;) {
        if (index < own_count(again.options) + PROJECT_OPTIONS)
            continue;
        const char *name = option_at(again.options, index).name;
        if (text_starts_with(text_of(name), TEXT("max-")) == limits)
            again.status = set_option(arguments, compiler, name, again.value);
    }
    return again.status;
}

static SquallStatus read_import(const void *state, SquallCompiler *compiler, const char *name,
                                const char *path) {
    const Arguments *arguments = state;
    return strcmp(name, CATALOG_OPTION) == 0
               ? arguments->schema_reader->read(arguments->schema_reader->state, compiler, name,
                                                path)
               : set_option(arguments, compiler, name, path);
}

// A limit holds for every file that an option names, wherever it stands.
SquallStatus arguments_configure(const Arguments *arguments, SquallCompiler *compiler,
                                 const char *project) {
    compiler->colour = wants_colour();
    SquallStatus status =
        project ? print_diagnostics(compiler, project_load(compiler, project)) : SQUALL_OK;
    status = status == SQUALL_OK ? set_options(arguments, compiler, true) : status;
    for (size_t i = 0; status == SQUALL_OK && i < compiler->project.rdf_files.count; i++)
        status = set_option(arguments, compiler, compiler->project.rdf_files.items[i].name,
                            compiler->project.rdf_files.items[i].value);
    status = status == SQUALL_OK ? set_options(arguments, compiler, false) : status;
    return status == SQUALL_OK ? follow_imports(compiler, read_import, arguments) : status;
}

int arguments_next(Arguments *arguments) {
    int own = own_count(arguments->options);
    arguments->first = arguments->first ? arguments->first : arguments->next;
    int index = 0;
    while ((index = read_argument(arguments)) >= own) {
        arguments->project = index == own + OPTION_PROJECT ? arguments->value : arguments->project;
        arguments->has_no_project |= index == own + OPTION_NO_PROJECT;
    }
    if (index == ARGUMENT_OPERAND && !arguments->source && !arguments->takes_text)
        arguments->source = arguments->value;
    char room[PATH_MAX];
    if (index == ARGUMENT_END && arguments->status == SQUALL_OK)
        arguments->status = arguments_configure(
            arguments, arguments->compiler, arguments_project(arguments, arguments->source, room));
    return index;
}

void arguments_print_help(const CommandOption *options, FILE *out) {
    enum { HELP_COLUMN = 30 };
    CommandOption option;
    for (int i = 0; exists(option = option_at(options, i)); i++) {
        if (!option.help)
            continue;
        int width = option.letter ? fprintf(out, "  -%c%s", option.letter, option.name ? ", " : "")
                                  : fprintf(out, "      ");
        width += option.name
                     ? fprintf(out, ascii_is_upper(*option.name) ? "-%s" : "--%s", option.name)
                     : 0;
        width += option.value ? fprintf(out, " %s", option.value) : 0;
        if (width >= HELP_COLUMN)
            width = fprintf(out, "\n") - 1;
        (void)fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", option.help);
    }
}

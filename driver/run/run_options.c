// Reads the running options, and refuses those that contradict one another.
#include "driver/run/run_options.h"

#include <stdlib.h>

#include "driver/cli/files.h"
#include "driver/session/runtime_options.h"
#include "runtime/http/url.h"

typedef enum {
    OPTION_TEXT,
    OPTION_DATA,
    OPTION_GRAPH,
    OPTION_STORE,
    OPTION_ENDPOINT,
    OPTION_UPDATE_ENDPOINT,
    OPTION_WRITE,
    OPTION_EXPLAIN,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_DUMP,
    OPTION_MAX_DEPTH,
    OPTION_MAX_MEMORY,
    OPTION_SEED,
    OPTION_MAP,
    OPTION_ALLOW_HOST,
    OPTION_JOBS,
    OPTION_REFRESH,
    OPTION_OFFLINE,
    OPTION_MAX_DOCUMENTS,
    OPTION_HEADER,
    OPTION_USER_AGENT,
    OPTION_CACERT,
    OPTION_TIMEOUT,
    OPTION_RETRIES,
    OPTION_MAX_REDIRECTS,
    OPTION_MAX_DOCUMENT_SIZE,
    OPTION_HELP,
    OPTION_VERSION,
} Option;

static const CommandOption table[] = {
    [OPTION_TEXT] = {NULL, 'e', "TEXT", "run this text"},
    [OPTION_DATA] = {"data", 0, "FILE", "load RDF from a file, a folder or a URL"},
    [OPTION_GRAPH] = {"graph", 0, "IRI FILE", "load RDF into a named graph"},
    [OPTION_STORE] = {"store", 0, "FILE", "keep the embedded store in this file"},
    [OPTION_ENDPOINT] = {"endpoint", 0, "URL", "use a SPARQL server instead"},
    [OPTION_UPDATE_ENDPOINT] = {"update-endpoint", 0, "URL", "send updates here"},
    [OPTION_WRITE] = {"write", 0, NULL, "let an update change a --store or an endpoint"},
    [OPTION_EXPLAIN] = {"explain", 0, NULL,
                        "say how the program was read, and why it finds nothing"},
    [OPTION_FORMAT] = {"format", 0, "FORMAT", FORMAT_NAMES},
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "write the answers here, atomically"},
    [OPTION_DUMP] = {"dump", 0, "FILE", "afterwards write the store as N-Quads"},
    [OPTION_MAX_DEPTH] = {"max-depth", 0, "N", "the deepest nesting of calls (1000000)"},
    [OPTION_MAX_MEMORY] = {"max-memory", 0, "BYTES",
                           "for the values of functions (a quarter of all)"},
    [OPTION_SEED] = {"seed", 0, "IRI", "start to follow links here"},
    [OPTION_MAP] = {"map", 0, "PREFIX=URL|DIR", "look these IRIs up at a mirror or in a folder"},
    [OPTION_ALLOW_HOST] = {"allow-host", 0, "HOST", "let links lead to this private host"},
    [OPTION_JOBS] = {"jobs", 0, "N", "the most requests at once (16)"},
    [OPTION_REFRESH] = {"refresh", 0, "AGE", "ask again for a stored document this old (1d)"},
    [OPTION_OFFLINE] = {"offline", 0, NULL, "look up only what the store has"},
    [OPTION_MAX_DOCUMENTS] = {"max-documents", 0, "N", "the most documents to fetch (100000)"},
    [OPTION_HEADER] = {"header", 0, "'NAME: VALUE'", "send this header to the endpoint"},
    [OPTION_USER_AGENT] = {"user-agent", 0, "TEXT", "how every request names its sender"},
    [OPTION_CACERT] = {"cacert", 0, "FILE", "trust these certificate authorities"},
    [OPTION_TIMEOUT] = {"timeout", 0, "SECONDS", "the longest wait in one request (30); 0 for any"},
    [OPTION_RETRIES] = {"retries", 0, "N", "how often to repeat a read that may succeed later (3)"},
    [OPTION_MAX_REDIRECTS] = {"max-redirects", 0, "N", "the most redirects of one request (10)"},
    [OPTION_MAX_DOCUMENT_SIZE] = {"max-document-size", 0, "BYTES",
                                  "the largest fetched document (64M)"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    [OPTION_VERSION] = {"version", 0, NULL, "show the version"},
    {NULL, 0, NULL, NULL},
};

static const char usage[] =
    "Usage: squallc run [OPTION...] [FILE]\n"
    "\n"
    "  squallc run --data library.ttl -e 'Which person has the highest age?'\n";

SquallStatus run_options_remind(void) {
    (void)fprintf(stderr, "%s\n'squallc run --help' lists the options.\n", usage);
    return SQUALL_WRONG_USAGE;
}

static SquallStatus wrong_value(Option option, const char *wanted, const char *value) {
    return complain_of_usage("--%s takes %s, not '%s'", table[option].name, wanted, value);
}

static SquallStatus set_once(const char **field, Option option, const char *value) {
    if (*field)
        return complain_of_usage("--%s is given twice", table[option].name);
    *field = value;
    return *value ? SQUALL_OK : wrong_value(option, table[option].value, value);
}

// The value is not repeated, as it may hold a password.
static SquallStatus set_url(const char **field, Option option, const char *value) {
    return url_is_http(value)
               ? set_once(field, option, value)
               : complain_of_usage("--%s takes a URL that starts http:// or https://",
                                   table[option].name);
}

static SquallStatus set_program(RunOptions *options, const char *text, const char *path) {
    if (options->text || options->path)
        return complain_of_usage("run takes one program, and '%s' would be a second; each data "
                                 "file needs its own --data",
                                 text ? text : path);
    options->text = text;
    options->path = path;
    return SQUALL_OK;
}

static SquallStatus add_graph(RunOptions *options, Arguments *arguments) {
    Text iri = option_iri(arguments->value);
    if (!iri.length)
        return wrong_value(OPTION_GRAPH, "an absolute IRI and then a file", arguments->value);
    if (!*arguments->next)
        return complain_of_usage("--graph needs a FILE after its IRI");
    DataFile file = {*arguments->next++, iri};
    PUSH(&options->arena, options->data, file);
    return SQUALL_OK;
}

static SquallStatus set_format(RunOptions *options, const char *value) {
    int choice = option_choice(value, FORMAT_NAMES);
    options->format = (Format)choice;
    options->format_name = value;
    return choice < 0 ? wrong_value(OPTION_FORMAT, FORMAT_NAMES, value) : SQUALL_OK;
}

static SquallStatus set_in_runtime(RunOptions *options, Option option, const char *value) {
    const char *wanted =
        runtime_option_set(&options->arena, &options->runtime, table[option].name, value);
    if (wanted && option == OPTION_HEADER) // its value may be a secret
        return complain_of_usage("--header takes %s", wanted);
    return wanted ? wrong_value(option, wanted, value) : SQUALL_OK;
}

static SquallStatus show(RunOptions *options, Option option) {
    if (option == OPTION_VERSION)
        (void)puts("squallc " SQUALL_VERSION);
    else if (options->usage)
        (void)fputs(options->usage, stdout);
    else if (printf("%s\nOptions:\n", usage) > 0)
        arguments_print_help(table, stdout);
    options->is_done = true;
    return SQUALL_OK;
}

static SquallStatus apply(RunOptions *options, Option option, Arguments *arguments) {
    const char *value = arguments->value;
    switch (option) {
    case OPTION_TEXT:
        return set_program(options, value, NULL);
    case OPTION_DATA:
        PUSH(&options->arena, options->data, (DataFile){.path = value});
        return SQUALL_OK;
    case OPTION_GRAPH:
        return add_graph(options, arguments);
    case OPTION_STORE:
        return set_once(&options->runtime.store, option, value);
    case OPTION_ENDPOINT:
        return set_url(&options->runtime.endpoint, option, value);
    case OPTION_UPDATE_ENDPOINT:
        return set_url(&options->runtime.update_endpoint, option, value);
    case OPTION_WRITE:
        options->may_write = true;
        return SQUALL_OK;
    case OPTION_EXPLAIN:
        options->explains = true;
        return SQUALL_OK;
    case OPTION_FORMAT:
        return set_format(options, value);
    case OPTION_OUTPUT:
        return set_once(&options->output, option, value);
    case OPTION_DUMP:
        return set_once(&options->dump, option, value);
    case OPTION_OFFLINE:
        options->runtime.web.is_offline = true;
        return SQUALL_OK;
    case OPTION_HELP:
    case OPTION_VERSION:
        return show(options, option);
    default:
        return set_in_runtime(options, option, value);
    }
}

static SquallStatus protect_files(const RunOptions *options) {
    const char *written[] = {options->runtime.store, options->dump, options->output};
    const Option writers[] = {OPTION_STORE, OPTION_DUMP, OPTION_OUTPUT};
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        bool is_needed = output_would_replace(written[i], options->path);
        for (size_t j = 0; j < i; j++)
            is_needed |= output_would_replace(written[i], written[j]);
        for (size_t j = 0; j < options->data.count; j++)
            is_needed |= output_would_replace(written[i], options->data.items[j].path);
        if (is_needed)
            return complain_of_usage("--%s would overwrite %s, which this command also uses",
                                     table[writers[i]].name, written[i]);
    }
    return SQUALL_OK;
}

static SquallStatus check(const RunOptions *options) {
    bool is_remote = has_endpoint(&options->runtime);
    if (is_remote && options->runtime.store)
        return complain_of_usage("--store and an endpoint exclude each other");
    if (is_remote && options->data.count && !options->may_write && !options->only_reads)
        return complain_of_usage("loading data would change the endpoint; add --write to allow it");
    size_t readers = options->path && strcmp(options->path, "-") == 0;
    for (size_t i = 0; i < options->data.count; i++)
        readers += strcmp(options->data.items[i].path, "-") == 0;
    return readers > 1 ? complain_of_usage("standard input can be read only once")
                       : protect_files(options);
}

// The project's endpoints apply only if the command line names no data, store or endpoint.
static SquallStatus take_project_endpoints(RunOptions *options, const Project *project) {
    if (options->data.count || run_keeps_data(options))
        return SQUALL_OK;
    SquallStatus status =
        project->endpoint ? set_url(&options->runtime.endpoint, OPTION_ENDPOINT, project->endpoint)
                          : SQUALL_OK;
    return status == SQUALL_OK && project->update_endpoint
               ? set_url(&options->runtime.update_endpoint, OPTION_UPDATE_ENDPOINT,
                         project->update_endpoint)
               : status;
}

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static SquallStatus read_options(RunOptions *options, Arguments arguments) {
    arguments.options = table;
    options->runtime = runtime_options_by_default();
    options->runtime.http.certificates =
        variable("CURL_CA_BUNDLE") ? variable("CURL_CA_BUNDLE") : variable("SSL_CERT_FILE");
    options->runtime.credentials =
        (Credentials){variable("SQUALL_USER"), variable("SQUALL_PASSWORD"),
                      variable("SQUALL_TOKEN"), .netrc = variable("NETRC")};
    for (int option = 0;
         !options->is_done && (option = arguments_next(&arguments)) != ARGUMENT_END;)
        arguments.status = option == ARGUMENT_OPERAND ? set_program(options, NULL, arguments.value)
                                                      : apply(options, (Option)option, &arguments);
    if (arguments.status == SQUALL_OK)
        arguments.status = take_project_endpoints(options, &arguments.compiler->project);
    const char *token = options->runtime.credentials.token;
    if (token && strpbrk(token, "\r\n"))
        return complain_of_usage("SQUALL_TOKEN has a line break in it");
    return arguments.status != SQUALL_OK || options->is_done ? arguments.status : check(options);
}

SquallStatus run_options_read(RunOptions *options, Arguments arguments) {
    jmp_buf escape;
    options->arena.escape = &escape;
    if (setjmp(escape) != 0)
        return complain_of_failure("out of memory");
    return read_options(options, arguments);
}

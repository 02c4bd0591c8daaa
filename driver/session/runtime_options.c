// Reads limits, seeds, mirrors, hosts and ages.
#include "driver/session/runtime_options.h"

#include <sys/stat.h>
#include <unistd.h>

#include "driver/compiler/compiler.h"
#include "ir/values/number.h"
#include "runtime/http/url.h"
#include "runtime/web/mirror.h"
#include "support/scan_words.h"
#include "support/source.h"

enum { MOST_JOBS = 512 };

static Text iri_of(Text iri) {
    if (text_starts_with(iri, TEXT("<")) && text_ends_with(iri, TEXT(">")))
        iri = text_slice(iri, 1, iri.length - 1);
    return iri_is_absolute(iri) && iri_is_well_formed(iri) && source_is_utf8(iri) ? iri : TEXT("");
}

Text option_iri(const char *value) {
    return iri_of(text_of(value));
}

static const char *add_seed(Arena *arena, RuntimeOptions *options, const char *value) {
    Text iri = option_iri(value);
    if (!iri.length)
        return "an absolute IRI";
    PUSH(arena, options->web.seeds, iri);
    return NULL;
}

// Both sides may hold '='.
static const char *separator_of_mirror(const char *value) {
    const char *separator = strstr(value, "=http://");
    separator = separator ? separator : strstr(value, "=https://");
    return separator ? separator : strrchr(value, '=');
}

static const char *add_mirror(Arena *arena, RuntimeOptions *options, const char *value) {
    const char *separator = separator_of_mirror(value);
    Text prefix = iri_of((Text){value, separator ? (size_t)(separator - value) : 0});
    if (!separator || !prefix.length)
        return "an absolute IRI, '=', and a URL or a folder";
    Mirror mirror = {text_split(&prefix, '#'), text_of(separator + 1)};
    struct stat status;
    if (mirror_is_folder(&mirror) ? stat(separator + 1, &status) != 0 || !S_ISDIR(status.st_mode)
                                  : !url_is_http(separator + 1))
        return "a URL or an existing folder after its '='";
    PUSH(arena, options->web.mirrors, mirror);
    return NULL;
}

// A value with two colons is an IPv6 address, which a URL puts in brackets.
static const char *add_host(Arena *arena, RuntimeOptions *options, const char *value) {
    bool lacks_brackets = *value != '[' && strchr(value, ':') != strrchr(value, ':');
    Text url = strstr(value, "://")
                   ? text_of(value)
                   : text_format(arena, lacks_brackets ? "http://[%s]" : "http://%s", value);
    Location location = {0};
    if (!location_of_iri(arena, url, &location) || location.path.length > 1)
        return "the name or address of a host";
    PUSH(arena, options->web.hosts, location.host);
    return NULL;
}

static const char *set_jobs(Arena *arena, RuntimeOptions *options, const char *value) {
    size_t jobs = 0;
    if (!option_size(value, MOST_JOBS, &jobs) || !jobs)
        return text_format(arena, "a number from 1 to %d", MOST_JOBS).bytes;
    options->web.jobs = jobs;
    return NULL;
}

// Not by strtod, whose decimal point is that of the locale. Negative if there is none.
static double take_amount(Arena *arena, Text *rest) {
    Text numeral = take_until(rest, "smhdw");
    Value amount = numeral.length && ascii_is_digit(*numeral.bytes)
                       ? number_parse(arena, NUMBER_DOUBLE, numeral)
                       : value_error();
    return value_is_error(amount) ? -1 : amount.real;
}

static const char *set_refresh(Arena *arena, RuntimeOptions *options, const char *value) {
    static const double seconds[] = {1, 60, 3600, 86400, 604800};
    Text unit = text_of(value);
    double amount = take_amount(arena, &unit);
    int choice = unit.length ? option_choice(unit.bytes, "s|m|h|d|w") : 0;
    if (amount < 0 || choice < 0)
        return "an age such as 0, 90s, 30m, 12h, 7d or 2w";
    options->web.refresh = amount * seconds[choice];
    return NULL;
}

static const char *set_timeout(Arena *arena, RuntimeOptions *options, const char *value) {
    Text rest = text_of(value);
    double seconds = take_amount(arena, &rest);
    if (seconds < 0 || rest.length)
        return "a number of seconds";
    options->http.timeout = seconds;
    return NULL;
}

static bool has_control(const char *value) {
    for (; *value; value++)
        if ((unsigned char)*value < ' ' && *value != '\t')
            return true;
    return false;
}

static const char *add_header(Arena *arena, RuntimeOptions *options, const char *value) {
    Text rest = text_of(value);
    if (!take_until(&rest, ": \t").length || !take_byte(&rest, ':') || has_control(value))
        return "a name, ':' and a value, on one line";
    PUSH(arena, options->credentials.headers, value);
    return NULL;
}

static const char *set_user_agent(Arena *arena, RuntimeOptions *options, const char *value) {
    (void)arena;
    if (!*value || has_control(value))
        return "one line, such as 'example-bot/1.0 (https://example.org/bot)'";
    options->http.user_agent = value;
    return NULL;
}

static const char *set_certificates(Arena *arena, RuntimeOptions *options, const char *value) {
    (void)arena;
    if (access(value, R_OK) != 0)
        return "a readable file of certificates";
    options->http.certificates = value;
    return NULL;
}

RuntimeOptions runtime_options_by_default(void) {
    RuntimeOptions options = DEFAULT_RUNTIME_OPTIONS;
    options.http.user_agent = "squallc/" SQUALL_VERSION;
    return options;
}

const char *runtime_option_set(Arena *arena, RuntimeOptions *options, const char *name,
                               const char *value) {
    typedef const char *Setter(Arena *, RuntimeOptions *, const char *);
    // In the order of RUNTIME_OPTIONS.
    size_t *sizes[] = {&options->machine.call_depth, &options->machine.memory,
                       &options->web.most_documents, &options->http.retries,
                       &options->http.redirects,     &options->http.document_size};
    Setter *setters[] = {add_seed,    add_mirror, add_host,       set_jobs,        set_refresh,
                         set_timeout, add_header, set_user_agent, set_certificates};
    size_t choice = (size_t)option_choice(name, RUNTIME_OPTIONS);
    if (choice >= COUNT_OF(sizes))
        return setters[choice - COUNT_OF(sizes)](arena, options, value);
    size_t size = 0;
    if (!option_size(value, SIZE_MAX / 4, &size))
        return "a whole number";
    *sizes[choice] = size;
    return NULL;
}

// Reads seeds, mirrors, hosts and ages.
#include "driver/run/web_options.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "driver/cli/arguments.h"
#include "runtime/web/mirror.h"
#include "runtime/web/url.h"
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

SquallStatus option_add_seed(Arena *arena, WebOptions *options, const char *value) {
    Text iri = option_iri(value);
    if (!iri.length)
        return complain_of_usage("--seed takes an absolute IRI, not '%s'", value);
    PUSH(arena, options->seeds, iri);
    return SQUALL_OK;
}

// Both sides may hold '='.
static const char *separator_of_mirror(const char *value) {
    const char *separator = strstr(value, "=http://");
    separator = separator ? separator : strstr(value, "=https://");
    return separator ? separator : strrchr(value, '=');
}

SquallStatus option_add_mirror(Arena *arena, WebOptions *options, const char *value) {
    const char *separator = separator_of_mirror(value);
    Text prefix = iri_of((Text){value, separator ? (size_t)(separator - value) : 0});
    if (!separator || !prefix.length)
        return complain_of_usage(
            "--map takes an absolute IRI, '=', and a URL or a folder, not '%s'", value);
    Mirror mirror = {text_split(&prefix, '#'), text_of(separator + 1)};
    struct stat status;
    if (mirror_is_folder(&mirror) ? stat(separator + 1, &status) != 0 || !S_ISDIR(status.st_mode)
                                  : !url_is_http(separator + 1))
        return complain_of_usage("in --map, '%s' is neither a URL nor a folder", separator + 1);
    PUSH(arena, options->mirrors, mirror);
    return SQUALL_OK;
}

// Only an address of IPv6 has two colons.
SquallStatus option_add_host(Arena *arena, WebOptions *options, const char *value) {
    bool lacks_brackets = *value != '[' && strchr(value, ':') != strrchr(value, ':');
    Text url = strstr(value, "://")
                   ? text_of(value)
                   : text_format(arena, lacks_brackets ? "http://[%s]" : "http://%s", value);
    Location location = {0};
    if (!location_of_iri(arena, url, &location) || location.path.length > 1)
        return complain_of_usage("--allow-host takes the name or address of a host, not '%s'",
                                 value);
    PUSH(arena, options->hosts, location.host);
    return SQUALL_OK;
}

SquallStatus option_set_jobs(WebOptions *options, const char *value) {
    if (option_size(value, MOST_JOBS, &options->jobs) && options->jobs)
        return SQUALL_OK;
    return complain_of_usage("--jobs takes a number from 1 to %d, not '%s'", MOST_JOBS, value);
}

SquallStatus option_set_refresh(WebOptions *options, const char *value) {
    static const double seconds[] = {1, 1, 60, 3600, 86400, 604800};
    char *unit = NULL;
    double amount = strtod(value, &unit);
    int choice = *unit ? option_choice(unit, "s|m|h|d|w") + 1 : 0;
    options->refresh = amount * seconds[choice];
    if (ascii_is_digit(*value) && (choice || !*unit))
        return SQUALL_OK;
    return complain_of_usage("--refresh takes an age such as 0, 90s, 30m, 12h, 7d or 2w, not '%s'",
                             value);
}

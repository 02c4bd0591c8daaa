// A session and its options.
#include "driver/session/session.h"

#include <stdlib.h>

#include "driver/compiler.h"
#include "runtime/web/url.h"

SquallSession *squall_session_new(void) {
    SquallSession *session = calloc(1, sizeof *session);
    if (!session)
        return NULL;
    session->arena.escape = &session->escape;
    session->options.limits = DEFAULT_HTTP_LIMITS;
    session->options.web = DEFAULT_WEB_OPTIONS;
    session->call_depth = DEFAULT_CALL_DEPTH;
    return session;
}

void squall_session_free(SquallSession *session) {
    if (session)
        arena_free(&session->arena);
    free(session);
}

const char *squall_session_error(const SquallSession *session) {
    return session->failure.message;
}

#define SWITCHES "write|offline"
#define TEXTS "endpoint|update-endpoint|store|user|password|token"
#define NUMBERS "max-depth|max-documents|timeout"
#define LISTS "data|seed|map|allow-host"

static bool set_text(RuntimeOptions *options, int choice, const char *value) {
    const char **fields[] = {
        &options->endpoint,         &options->update_endpoint,      &options->store,
        &options->credentials.user, &options->credentials.password, &options->credentials.token};
    bool is_url =
        fields[choice] == &options->endpoint || fields[choice] == &options->update_endpoint;
    if (is_url ? !url_is_http(value) : strpbrk(value, "\r\n") != NULL)
        return false;
    *fields[choice] = value;
    return true;
}

static bool set_number(SquallSession *session, int choice, const char *value) {
    size_t *fields[] = {&session->call_depth, &session->options.web.most_documents, NULL};
    size_t number = 0;
    if (!option_size(value, SIZE_MAX / 4, &number))
        return false;
    if (fields[choice])
        *fields[choice] = number;
    else
        session->options.limits.timeout = (double)number;
    return true;
}

static bool is_absolute_iri(Text text) {
    return iri_is_absolute(text) && iri_is_well_formed(text) && source_is_utf8(text);
}

static bool add_to_list(SquallSession *session, const char *name, const char *value) {
    Arena *arena = &session->arena;
    WebOptions *web = &session->options.web;
    Text rest = text_of(value);
    Text before = text_split(&rest, '=');
    Location location = {0};
    if (strcmp(name, "data") == 0)
        PUSH(arena, session->data, value);
    else if (strcmp(name, "seed") == 0 && is_absolute_iri(text_of(value)))
        PUSH(arena, web->seeds, text_of(value));
    else if (strcmp(name, "map") == 0 && is_absolute_iri(before) && rest.length)
        PUSH(arena, web->mirrors, ((Mirror){before, rest}));
    else if (strcmp(name, "allow-host") == 0 &&
             location_of_iri(arena, text_format(arena, "http://%s", value), &location))
        PUSH(arena, web->hosts, location.host);
    else
        return false;
    return true;
}

static bool set_value(SquallSession *session, const char *name, const char *value) {
    if (option_choice(name, TEXTS) >= 0)
        return set_text(&session->options, option_choice(name, TEXTS), value);
    if (option_choice(name, NUMBERS) >= 0)
        return set_number(session, option_choice(name, NUMBERS), value);
    return add_to_list(session, name, value);
}

// The message leaves the value out, as it may hold a password.
static bool set(SquallSession *session, const char *name, const char *value) {
    bool is_switch = option_choice(name, SWITCHES) >= 0;
    if (!is_switch && option_choice(name, TEXTS "|" NUMBERS "|" LISTS) < 0)
        return fail(&session->failure, "'%s' is not an option of a session", name);
    if (is_switch != !value)
        return fail(&session->failure, "'%s' %s", name, value ? "takes no value" : "needs a value");
    session->may_write |= strcmp(name, "write") == 0;
    session->options.web.is_offline |= strcmp(name, "offline") == 0;
    return is_switch ||
           set_value(session, name, text_copy(&session->arena, text_of(value)).bytes) ||
           fail(&session->failure, "'%s' cannot take this value", name);
}

SquallStatus squall_session_set(SquallSession *session, const char *name, const char *value) {
    session->failure = (Failure){0};
    if (setjmp(session->escape)) {
        fail(&session->failure, "out of memory");
        return SQUALL_FAILED;
    }
    return set(session, name, value) ? SQUALL_OK : SQUALL_WRONG_USAGE;
}

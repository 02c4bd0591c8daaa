// A session and its options.
#include "driver/session/session.h"

#include <stdlib.h>

#include "driver/compiler/compiler.h"
#include "driver/session/runtime_options.h"
#include "runtime/http/url.h"

SquallSession *squall_session_new(void) {
    SquallSession *session = calloc(1, sizeof *session);
    if (!session)
        return NULL;
    session->arena.escape = &session->escape;
    session->options = runtime_options_by_default();
    return session;
}

void squall_session_free(SquallSession *session) {
    if (!session)
        return;
    arena_free(&session->arena);
    free(session->warnings);
    free(session);
}

const char *squall_session_error(const SquallSession *session) {
    return session->failure.message;
}

const char *squall_session_warnings(const SquallSession *session) {
    return session->warnings ? session->warnings : "";
}

#define SWITCHES "write|offline"
#define TEXTS "endpoint|update-endpoint|store|user|password|token"

static const char *set_text(RuntimeOptions *options, int choice, const char *value) {
    const char **fields[] = {
        &options->endpoint,         &options->update_endpoint,      &options->store,
        &options->credentials.user, &options->credentials.password, &options->credentials.token};
    bool is_url =
        fields[choice] == &options->endpoint || fields[choice] == &options->update_endpoint;
    if (is_url ? !url_is_http(value) : strpbrk(value, "\r\n") != NULL)
        return is_url ? "an http or https URL" : "one line";
    *fields[choice] = value;
    return NULL;
}

// As `runtime_option_set`.
static const char *set_value(SquallSession *session, const char *name, const char *value) {
    if (option_choice(name, TEXTS) >= 0)
        return set_text(&session->options, option_choice(name, TEXTS), value);
    if (strcmp(name, "data") != 0)
        return runtime_option_set(&session->arena, &session->options, name, value);
    PUSH(&session->arena, session->data, (DataFile){.path = value});
    return NULL;
}

// The message leaves the value out, as it may hold a password.
static bool set(SquallSession *session, const char *name, const char *value) {
    bool is_switch = option_choice(name, SWITCHES) >= 0;
    if (!is_switch && option_choice(name, "data|" TEXTS "|" RUNTIME_OPTIONS) < 0)
        return fail(&session->failure, "'%s' is not an option of a session", name);
    if (is_switch != !value)
        return fail(&session->failure, "'%s' %s", name, value ? "takes no value" : "needs a value");
    session->may_write |= strcmp(name, "write") == 0;
    session->options.web.is_offline |= strcmp(name, "offline") == 0;
    const char *wanted =
        is_switch ? NULL
                  : set_value(session, name, text_copy(&session->arena, text_of(value)).bytes);
    return !wanted || fail(&session->failure, "'%s' takes %s", name, wanted);
}

SquallStatus squall_session_set(SquallSession *session, const char *name, const char *value) {
    session->failure = (Failure){0};
    if (setjmp(session->escape)) {
        fail(&session->failure, "out of memory");
        return SQUALL_FAILED;
    }
    return set(session, name, value) ? SQUALL_OK : SQUALL_WRONG_USAGE;
}

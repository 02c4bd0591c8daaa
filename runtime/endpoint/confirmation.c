// The protocol leaves the body of a response to an update open, and sign-in pages, bot checks and
// proxies answer with status 200 too. So a page counts only if it says that the update was made.
#include "runtime/endpoint/confirmation.h"

#include "ir/formats/syntax.h"
#include "runtime/base/json.h"
#include "runtime/http/server_words.h"
#include "runtime/http/transfer.h"
#include "support/scan_words.h"

#define WORDS_OF_SUCCESS                                                                           \
    "done|ok|success|successful|successfully|succeeded|commit|committed|updated|modified|"         \
    "inserted|"                                                                                    \
    "deleted|applied|executed|completed"
#define WORDS_OF_REFUSAL                                                                           \
    "sign in|sign-in|log "                                                                         \
    "in|login|password|captcha|unauthorized|forbidden|denied|rejected|blocked|"                    \
    "maintenance|read-only|read only|error|failed|timeout|timed out|not applied|not executed|"     \
    "checking your browser|just a moment|enable javascript"

enum { LONGEST_PLAIN_REFUSAL = 200 };

static bool has_query_result(Text body) {
    return mentions(body, "\"boolean\"") || mentions(body, "\"bindings\"") ||
           mentions(body, "<sparql");
}

static bool refuse(HttpResponse *response, const char *what, Failure *failure) {
    const char *words = http_complaint(response);
    return fail(failure,
                "%s %s%s%.300s\nhelp: check the endpoint's URL, and whether it needs "
                "credentials or a --header",
                http_url(response), what, *words ? ": " : "", words);
}

bool probe_answer_read(Arena *arena, HttpResponse *response, ProbeAnswer *answer,
                       Failure *failure) {
    *answer = (ProbeAnswer){.url = text_copy(arena, text_of(http_url(response)))};
    if (http_status(response) / 100 != 2 ||
        (!http_is_page(response) && has_query_result(http_remains(response))))
        return true;
    answer->words = text_copy(arena, text_of(http_complaint(response)));
    return !http_was_redirected(response) ||
           refuse(response, "is where the endpoint redirects to, and it does not answer SPARQL",
                  failure);
}

static bool says_something(const json_t *value) {
    return json_is_true(value) || json_string_length(value) || json_array_size(value) ||
           json_object_size(value);
}

static bool is_json_error(Text body) {
    json_t *root = json_loadb(body.bytes, body.length, 0, NULL);
    bool is_error = says_something(json_object_get(root, "error")) ||
                    says_something(json_object_get(root, "errors")) ||
                    says_something(json_object_get(root, "exception")) ||
                    json_is_false(json_object_get(root, "success")) ||
                    has_word(TEXT("error failed"), text_of_json(json_object_get(root, "status")));
    json_decref(root);
    return is_error;
}

// Virtuoso repeats the IRIs of the update, and others all of it, so only short text is judged.
static bool reports_failure(HttpResponse *response, Text words) {
    Text body = http_remains(response);
    bool is_plain = !is_one_of(words.bytes[0], "{[<") && !mentions(words, "<");
    return is_json_error(body) || (mentions(body, "Exception") && mentions(body, "\tat ")) ||
           (is_plain && words.length < LONGEST_PLAIN_REFUSAL &&
            words_include(words, WORDS_OF_REFUSAL) && !words_include(words, WORDS_OF_SUCCESS));
}

// A server that ignores the parameter describes itself.
static bool is_description(HttpResponse *response) {
    return syntax_of_media_type(http_header(response, "Content-Type")) &&
           mentions(http_remains(response), "sparql-service-description");
}

static bool is_confirmed(HttpResponse *response, const ProbeAnswer *probe, Text words) {
    bool is_page = http_is_page(response);
    bool is_elsewhere = !text_equal(text_of(http_url(response)), probe->url);
    if (http_header(response, "x-amzn-waf-action").length || is_description(response) ||
        (is_page &&
         (http_status(response) == 202 || mentions(http_remains(response), "type=\"password\""))))
        return false;
    if (!trimmed(http_remains(response)).length)
        return !is_elsewhere || http_status(response) == 204;
    if (!is_page && !is_elsewhere)
        return !probe->words.length || !text_equal(words, probe->words) ||
               words_include(words, WORDS_OF_SUCCESS);
    return words_include(words, WORDS_OF_SUCCESS) && !words_include(words, WORDS_OF_REFUSAL) &&
           (words.length < LONGEST_PLAIN_REFUSAL || !text_equal(words, probe->words));
}

// A server may close its response early because it has failed.
bool confirms_update(Arena *arena, HttpResponse *response, const ProbeAnswer *probe,
                     Failure *failure) {
    char bytes[1 << 12];
    while (stream_fill(http_body(response), bytes, sizeof bytes))
        continue;
    if (has_failed(failure))
        return false;
    Text words = text_of(http_complaint(response));
    const char *shortfall = transfer_shortfall(http_transfer(response));
    Text last_words = words_on_failure(arena, http_remains(response));
    if (shortfall || reports_failure(response, words))
        return fail(failure, "%s reports that the update failed: %s", http_url(response),
                    shortfall           ? shortfall
                    : last_words.length ? last_words.bytes
                                        : words.bytes);
    return is_confirmed(response, probe, words) ||
           refuse(response, "did not confirm the update, which was probably not made", failure);
}

// Takes URLs apart, and escapes their bytes.
#include "runtime/http/url.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>

bool url_parse(Url *url, const char *text) {
    CURLU *parsed = curl_url();
    bool is_url = parsed && !curl_url_set(parsed, CURLUPART_URL, text, 0) &&
                  !curl_url_get(parsed, CURLUPART_URL, &url->whole, 0) &&
                  !curl_url_get(parsed, CURLUPART_SCHEME, &url->scheme, 0) &&
                  !curl_url_get(parsed, CURLUPART_HOST, &url->host, 0) &&
                  !curl_url_get(parsed, CURLUPART_PORT, &url->port, CURLU_DEFAULT_PORT) &&
                  !curl_url_set(parsed, CURLUPART_USER, NULL, 0) &&
                  !curl_url_set(parsed, CURLUPART_PASSWORD, NULL, 0) &&
                  !curl_url_get(parsed, CURLUPART_URL, &url->shown, 0);
    curl_url_cleanup(parsed);
    return is_url && (strcmp(url->scheme, "http") == 0 || strcmp(url->scheme, "https") == 0);
}

void url_free(Url *url) {
    char *parts[] = {url->whole, url->shown, url->scheme, url->host, url->port};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        curl_free(parts[i]);
    *url = (Url){0};
}

bool url_is_http(const char *text) {
    Url url = {0};
    bool is_url = url_parse(&url, text);
    url_free(&url);
    return is_url;
}

bool url_is_confidential(const Url *url) {
    unsigned char address[4] = {0};
    return strcmp(url->scheme, "https") == 0 || strcmp(url->host, "[::1]") == 0 ||
           text_equal_ignoring_case(text_of(url->host), TEXT("localhost")) ||
           (inet_pton(AF_INET, url->host, address) == 1 && address[0] == 127);
}

char *url_of_location(const char *base, Text location) {
    char *escaped = calloc(3 * location.length + 1, 1);
    char *end = escaped;
    for (size_t i = 0; escaped && i < location.length; i++) {
        unsigned char byte = (unsigned char)location.bytes[i];
        bool is_plain = byte > ' ' && byte < 0x7F && !strchr("<>\"{}|^`\\", byte);
        end += snprintf(end, sizeof "%XX", is_plain ? "%c" : "%%%02X", byte);
    }
    CURLU *parsed = curl_url();
    char *target = NULL;
    if (escaped && parsed && !curl_url_set(parsed, CURLUPART_URL, base, 0) &&
        !curl_url_set(parsed, CURLUPART_URL, escaped, CURLU_NON_SUPPORT_SCHEME))
        curl_url_get(parsed, CURLUPART_URL, &target, 0);
    curl_url_cleanup(parsed);
    free(escaped);
    return target;
}

static bool is_ascii_byte(char byte) {
    return !(byte & 0x80);
}

static Location location_of_url(Arena *arena, Url *url) {
    for (char *at = url->host; *at; at++)
        *at = ascii_lower(*at);
    Text shown = text_of(url->shown);
    Text authority = text_slice(shown, strlen(url->scheme) + strlen("://"), shown.length);
    Text path = text_slice(authority, text_find(authority, '/'), authority.length);
    shown.length -= path.length;
    path = text_percent_encoded(arena, text_split(&path, '#'), is_ascii_byte);
    return (Location){text_join(arena, shown, path),
                      text_format(arena, "%s://%s:%s", url->scheme, url->host, url->port),
                      text_copy(arena, text_of(url->host)), path};
}

bool location_of_iri(Arena *arena, Text iri, Location *location) {
    Url url = {0};
    bool is_url = url_parse(&url, text_copy(arena, iri).bytes);
    if (is_url)
        *location = location_of_url(arena, &url);
    url_free(&url);
    return is_url;
}

Text url_unescape(Arena *arena, Text text, const char *reserved) {
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        int byte = text_escaped_byte(text_slice(text, i, text.length));
        if (byte <= 0)
            buffer_add_byte(&out, text.bytes[i]);
        else if (strchr(reserved, byte))
            buffer_format(&out, "%%%02X", (unsigned char)byte);
        else
            buffer_add_byte(&out, (char)byte);
        i += byte > 0 ? 2 : 0;
    }
    return buffer_text(&out);
}

// The Language Server Protocol's framing: each JSON message follows a header with its length.
#include "driver/lsp/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { LARGEST_MESSAGE = 1 << 28, LONGEST_HEADER = 128 };

static bool fill(Channel *channel) {
    while (channel->start == channel->end) {
        ssize_t count = read(STDIN_FILENO, channel->bytes, sizeof channel->bytes);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        channel->start = 0;
        channel->end = count > 0 ? (size_t)count : 0;
    }
    return true;
}

// Reads a header line in lower case. Of one that is too long, only the end is kept.
static bool read_line(Channel *channel, char line[LONGEST_HEADER]) {
    for (size_t length = 0; fill(channel);) {
        char byte = channel->bytes[channel->start++];
        line[length] = '\0';
        if (byte == '\n')
            return true;
        if (length == LONGEST_HEADER - 1)
            memmove(line, line + 1, length--);
        if (byte && byte != '\r')
            line[length++] = ascii_lower(byte);
    }
    return false;
}

// Content-Length is accepted anywhere in its line, to recover after a message that was longer than
// its header said. The length stays 0 if it is missing or invalid.
static bool read_header(Channel *channel, size_t *length) {
    static const char field[] = "content-length:";
    char line[LONGEST_HEADER];
    for (bool is_empty = true; read_line(channel, line); is_empty &= !*line) {
        if (!*line && !is_empty)
            return true;
        const char *found = strstr(line, field);
        long value = found ? strtol(found + strlen(field), NULL, 10) : 0;
        if (value > 0 && value <= LARGEST_MESSAGE)
            *length = (size_t)value;
    }
    return false;
}

// 'H' for the escape of a high surrogate, 'L' for that of a low one, and otherwise 0.
static char surrogate_at(const char *text) {
    if (text[0] != '\\' || text[1] != 'u' || ascii_lower(text[2]) != 'd' || !text[3] || !text[4] ||
        !text[5])
        return 0;
    return (char)(strchr("89abAB", text[3]) ? 'H' : strchr("cdefCDEF", text[3]) ? 'L' : 0);
}

// An editor's text may hold half a surrogate pair, for which jansson would refuse the message.
static void replace_lone_surrogates(char *json) {
    static const char replacement[] = {'f', 'f', 'f', 'd'};
    enum { ESCAPE = 6 };
    for (char *at = json; (at = strchr(at, '\\')) && at[1]; at += 2) {
        if (surrogate_at(at) == 'H' && surrogate_at(at + ESCAPE) == 'L')
            at += ESCAPE;
        else if (surrogate_at(at))
            memcpy(at + 2, replacement, sizeof replacement);
    }
}

bool channel_receive(Channel *channel, Arena *arena, json_t **message) {
    size_t length = 0;
    if (!read_header(channel, &length))
        return false;
    Buffer body = {.arena = arena};
    while (body.length < length) {
        if (!fill(channel))
            return false;
        size_t count = channel->end - channel->start;
        count = count < length - body.length ? count : length - body.length;
        buffer_add(&body, (Text){channel->bytes + channel->start, count});
        channel->start += count;
    }
    if (length)
        replace_lone_surrogates(body.bytes);
    *message = json_loadb(buffer_text(&body).bytes, length, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
    return true;
}

bool channel_is_busy(const Channel *channel) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return channel->start < channel->end || poll(&input, 1, 0) > 0;
}

void channel_send(json_t *message) {
    char *body = json_dumps(message, JSON_COMPACT);
    if (body && printf("Content-Length: %zu\r\n\r\n%s", strlen(body), body) > 0)
        (void)fflush(stdout);
    free(body);
    json_decref(message);
}

json_t *json_of_text(Text text) {
    json_t *string = json_stringn(text.length ? text.bytes : "", text.length);
    return string ? string : json_string("(not UTF-8)");
}

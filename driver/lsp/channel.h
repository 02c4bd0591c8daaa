// The Language Server Protocol's framing: each JSON message follows a header with its length.
#ifndef DRIVER_LSP_CHANNEL_H
#define DRIVER_LSP_CHANNEL_H

#include "runtime/base/json.h"
#include "support/text.h"

// A zeroed one reads standard input.
typedef struct {
    char bytes[1 << 16];
    size_t start, end;
} Channel;

// False at the end of the input. `*message` is NULL if the input was not a valid message.
bool channel_receive(Channel *channel, Arena *arena, json_t **message);
// Whether more input is there already.
bool channel_is_busy(const Channel *channel);
// Writes to standard output, and releases the message.
void channel_send(json_t *message);

json_t *json_of_text(Text text);

#endif

// Reads robots.txt, and matches paths against its rules.
#include "runtime/http/robots.h"

#include "runtime/http/url.h"
#include "support/scan_words.h"

typedef struct {
    Arena *arena;
    Text agent;
    Robots ours, anyones;
    bool is_mentioned;
    bool is_for_us, is_for_anyone, has_rule; // of the current group
} Groups;

// Section 2.2.2: an escape differs from its byte only where the byte is reserved.
static Text comparable(Arena *arena, Text path) {
    return url_unescape(arena, path, ":/?#[]@!$&'()*+,;=%");
}

static void add_agent(Groups *groups, Text name) {
    if (groups->has_rule)
        groups->is_for_us = groups->is_for_anyone = groups->has_rule = false;
    groups->is_for_anyone |= TEXT_IS(name, "*");
    name = take_until(&name, "/ \t");
    groups->is_for_us |= text_equal_ignoring_case(name, groups->agent) ||
                         text_equal_ignoring_case(name, TEXT("squallc"));
    groups->is_mentioned |= groups->is_for_us;
}

static void add_rule(Groups *groups, Text pattern, bool allows) {
    groups->has_rule = true;
    if (!pattern.length || !(groups->is_for_us || groups->is_for_anyone))
        return;
    RobotsRule rule = {comparable(groups->arena, pattern), allows};
    Robots *robots = groups->is_for_us ? &groups->ours : &groups->anyones;
    PUSH(groups->arena, *robots, rule);
}

static void add_line(Groups *groups, Text line) {
    Text value = text_split(&line, '#');
    Text key = trimmed(text_split(&value, ':'));
    bool allows = text_equal_ignoring_case(key, TEXT("allow"));
    if (allows || text_equal_ignoring_case(key, TEXT("disallow")))
        add_rule(groups, trimmed(value), allows);
    else if (text_equal_ignoring_case(key, TEXT("user-agent")))
        add_agent(groups, trimmed(value));
}

Robots robots_parse(Arena *arena, Text file, Text agent) {
    Groups groups = {.arena = arena, .agent = agent};
    take_word(&file, "\xEF\xBB\xBF");
    while (file.length) {
        add_line(&groups, take_until(&file, "\r\n"));
        skip_spaces(&file);
    }
    return groups.is_mentioned ? groups.ours : groups.anyones;
}

// The first place of each piece leaves the most room for the rest, so nothing is tried twice.
static bool take_through(Text *path, Text piece) {
    while (path->length > piece.length && !text_starts_with(*path, piece))
        take_bytes(path, 1);
    return text_starts_with(*path, piece) && (take_bytes(path, piece.length), true);
}

// Section 2.2.3: '*' stands for any bytes, and a final '$' for the end.
static bool matches(Text pattern, Text path) {
    bool is_anchored = text_ends_with(pattern, TEXT("$"));
    pattern.length -= is_anchored;
    Text piece = take_until(&pattern, "*");
    if (!text_starts_with(path, piece))
        return false;
    take_bytes(&path, piece.length);
    while (take_byte(&pattern, '*')) {
        piece = take_until(&pattern, "*");
        if (is_anchored && !pattern.length)
            return text_ends_with(path, piece);
        if (!take_through(&path, piece))
            return false;
    }
    return !is_anchored || !path.length;
}

// The longest match decides, and Allow wins a tie.
bool robots_allow(Arena *scratch, const Robots *robots, Text path) {
    RobotsRule best = {.allows = true};
    path = comparable(scratch, path);
    for (size_t i = 0; i < robots->count; i++) {
        RobotsRule rule = robots->items[i];
        if (rule.pattern.length + rule.allows > best.pattern.length && matches(rule.pattern, path))
            best = rule;
    }
    return best.allows;
}

// Prefixes, and relative IRIs.
#include "ir/core/prologue.h"

#include <utf8proc.h>

static const Prefix *look_up(const Prologue *prologue, const Table *table, Text key) {
    const size_t *index = table_get(table, key);
    return index ? &prologue->prefixes.items[*index] : NULL;
}

const Prefix *prologue_find(const Prologue *prologue, Text name) {
    return look_up(prologue, &prologue->by_name, name);
}

void prologue_declare(Arena *arena, Prologue *prologue, Text name, Text iri) {
    size_t *index = table_get(&prologue->by_name, name);
    if (index) {
        prologue->prefixes.items[*index].iri = iri;
    } else {
        index = NEW(arena, size_t);
        *index = prologue->prefixes.count;
        PUSH(arena, prologue->prefixes, ((Prefix){name, iri}));
        table_set(arena, &prologue->by_name, name, index);
    }
    table_set(arena, &prologue->by_iri, iri, index);
    prologue->iri_lengths |= UINT64_C(1) << iri.length % 64;
    if (iri.length > prologue->longest_iri)
        prologue->longest_iri = iri.length;
}

void prologue_offer(Arena *arena, Prologue *prologue, Text name, Text iri) {
    if (!table_get(&prologue->by_name, name))
        prologue_declare(arena, prologue, name, iri);
}

// The part of PN_LOCAL that every engine reads alike.
static bool is_plain_local_name(Text name) {
    for (bool is_first = true; name.length; is_first = false) {
        char byte = *name.bytes;
        int code_point = text_take_character(&name);
        bool is_plain = byte & 0x80 ? code_point >= 0xC0 && code_point <= 0xD7FF &&
                                          utf8proc_category_string(code_point)[0] == 'L'
                                    : is_name_byte(byte) || (byte == '-' && !is_first);
        if (!is_plain)
            return false;
    }
    return true;
}

// `by_iri` may still list a prefix under the IRI that it had before it was declared again.
const Prefix *prologue_abbreviate(const Prologue *prologue, Text iri) {
    size_t shortest = iri.length - iri_local_name(iri).length;
    size_t longest = iri.length < prologue->longest_iri ? iri.length : prologue->longest_iri;
    for (size_t end = longest; end && end >= shortest; end--) {
        if (!(prologue->iri_lengths >> end % 64 & 1))
            continue;
        Text space = text_slice(iri, 0, end);
        const Prefix *prefix = look_up(prologue, &prologue->by_iri, space);
        if (prefix && text_equal(prefix->iri, space) &&
            is_plain_local_name(text_slice(iri, end, iri.length)))
            return prefix;
    }
    return NULL;
}

const Prefix *prologue_spell(const Prologue *prologue, Text iri, Buffer *out) {
    const Prefix *prefix = prologue_abbreviate(prologue, iri);
    if (prefix)
        buffer_add(out, prefix->name);
    buffer_add_byte(out, prefix ? ':' : '<');
    buffer_add(out, text_slice(iri, prefix ? prefix->iri.length : 0, iri.length));
    if (!prefix)
        buffer_add_byte(out, '>');
    return prefix;
}

Text prologue_spelling(Arena *arena, const Prologue *prologue, Text iri, bool is_bare) {
    Buffer out = {.arena = arena};
    const Prefix *prefix = prologue_spell(prologue, iri, &out);
    return text_slice(buffer_text(&out), is_bare && prefix && !prefix->name.length, out.length);
}

// The length of the IRI's scheme with its colon; 0 if there is none.
static size_t scheme_length(Text iri) {
    for (size_t i = 0; i < iri.length; i++) {
        char byte = iri.bytes[i];
        if (byte == ':' && i)
            return i + 1;
        if (!ascii_is_letter(byte) &&
            !(i && (ascii_is_digit(byte) || byte == '+' || byte == '-' || byte == '.')))
            break;
    }
    return 0;
}

bool iri_is_absolute(Text iri) {
    return scheme_length(iri) != 0;
}

bool iri_is_well_formed(Text iri) {
    static const bool is_barred[256] = {
        ['<'] = true, ['>'] = true, ['"'] = true, ['{'] = true, ['}'] = true,
        ['|'] = true, ['^'] = true, ['`'] = true, ['\\'] = true};
    for (size_t i = 0; i < iri.length; i++)
        if ((unsigned char)iri.bytes[i] <= ' ' || is_barred[(unsigned char)iri.bytes[i]])
            return false;
    return true;
}

static bool ends_namespace(char byte) {
    return byte == '#' || byte == '/' || byte == ':';
}

Text iri_local_name(Text iri) {
    size_t start = iri.length;
    while (start && !ends_namespace(iri.bytes[start - 1]))
        start--;
    return text_slice(iri, start, iri.length);
}

// Each part keeps its delimiter, so an absent part differs from an empty one.
typedef struct {
    Text scheme, authority, path, query, fragment;
} IriParts;

static Text take_until(Text *rest, size_t from, const char *stops) {
    while (from < rest->length && !strchr(stops, rest->bytes[from]))
        from++;
    Text taken = text_slice(*rest, 0, from);
    *rest = text_slice(*rest, from, rest->length);
    return taken;
}

static IriParts split(Text iri) {
    IriParts parts = {.scheme = text_slice(iri, 0, scheme_length(iri))};
    Text rest = text_slice(iri, parts.scheme.length, iri.length);
    if (text_starts_with(rest, TEXT("//")))
        parts.authority = take_until(&rest, 2, "/?#");
    parts.path = take_until(&rest, 0, "?#");
    parts.query = take_until(&rest, 0, "#");
    parts.fragment = rest;
    return parts;
}

// Section 5.2.4
static void add_without_dot_segments(Buffer *out, Text path) {
    size_t root = out->length;
    while (path.length) {
        Text segment = take_until(&path, 1, "/");
        bool has_slash = segment.bytes[0] == '/';
        Text name = text_slice(segment, has_slash, segment.length);
        bool up = text_equal(name, TEXT(".."));
        if (!up && !text_equal(name, TEXT("."))) {
            buffer_add(out, segment);
            continue;
        }
        while (up && out->length > root)
            up = out->bytes[--out->length] != '/';
        if (has_slash && !path.length)
            buffer_add_byte(out, '/');
        else if (!has_slash && path.length)
            path = text_slice(path, 1, path.length);
    }
}

// Section 5.2.3
static Text merge(Arena *arena, IriParts base, Text path) {
    Text folder = base.authority.length && !base.path.length ? TEXT("/") : base.path;
    while (folder.length && folder.bytes[folder.length - 1] != '/')
        folder.length--;
    return text_join(arena, folder, path);
}

Text iri_resolve(Arena *arena, Text base_iri, Text reference) {
    if (!base_iri.length || iri_is_absolute(reference))
        return reference;
    IriParts base = split(base_iri);
    IriParts target = split(reference.length ? reference : TEXT(""));
    bool keeps_path = !target.authority.length && !target.path.length;
    if (!target.authority.length) {
        target.authority = base.authority;
        if (!target.path.length && !target.query.length)
            target.query = base.query;
        if (!target.path.length)
            target.path = base.path;
        else if (target.path.bytes[0] != '/')
            target.path = merge(arena, base, target.path);
    }
    Buffer out = {.arena = arena};
    buffer_add(&out, base.scheme);
    buffer_add(&out, target.authority);
    (keeps_path ? buffer_add : add_without_dot_segments)(&out, target.path);
    buffer_add(&out, target.query);
    buffer_add(&out, target.fragment);
    return buffer_text(&out);
}

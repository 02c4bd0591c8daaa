// Picks the links that lead to RDF.
#include "runtime/rdf/data_links.h"

#include "support/scan_words.h"

enum { MOST_LINKS = 8 };

static void add(Arena *arena, DataLinks *links, DataLink link) {
    link.url.length = text_find(link.url, '#');
    for (size_t i = 0; i < links->count; i++)
        if (text_equal(links->items[i].url, link.url))
            return;
    link.url = text_copy(arena, link.url);
    if (links->count < MOST_LINKS)
        PUSH(arena, *links, link);
}

// Without a type, a description is taken for RDF unless its name is that of a page.
void data_links_add(Arena *arena, DataLinks *links, Text url, Text relations, Text type) {
    bool describes = has_word(relations, TEXT("describedby")) || has_word(relations, TEXT("meta"));
    Syntax syntax = type.length ? syntax_of_media_type(trimmed(type)) : syntax_of_path(url);
    bool is_alternate = has_word(relations, TEXT("alternate"));
    if (syntax != SYNTAX_HTML && (syntax ? describes || is_alternate : describes && !type.length))
        add(arena, links, (DataLink){url, syntax, is_alternate});
}

void data_links_add_all(Arena *arena, DataLinks *links, DataLinks more) {
    for (size_t i = 0; i < more.count; i++)
        add(arena, links, more.items[i]);
}

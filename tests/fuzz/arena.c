// Stands in for support/arena.c, with a block for each allocation, so that ASan sees their bounds.
#include "support/arena.h"

#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
    ArenaBlock *previous;
    char bytes[];
};

void *arena_allocate(Arena *arena, size_t size) {
    ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block)
        longjmp(*arena->escape, ESCAPE_MEMORY);
    block->previous = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size) {
    size_t size = *capacity * item_size;
    *capacity = size ? *capacity * 2 : 1;
    void *copy = arena_allocate(arena, *capacity * item_size);
    return size ? memcpy(copy, items, size) : copy;
}

void arena_reset(Arena *arena) {
    for (ArenaBlock *block = NULL; (block = arena->blocks); free(block))
        arena->blocks = block->previous;
}

void arena_free(Arena *arena) {
    arena_reset(arena);
}

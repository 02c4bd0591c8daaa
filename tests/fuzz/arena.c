// Gives each allocation of an arena a block of its own, so that ASan sees its bounds. The arena
// never has room, so every allocation comes here.
#include "support/arena.h"

#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
    ArenaBlock *previous;
    char bytes[];
};

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's --wrap
void *__wrap_arena_allocate_afresh(Arena *arena, size_t size) {
    ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block)
        longjmp(*arena->escape, ESCAPE_MEMORY);
    block->previous = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *__wrap_arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size) {
    size_t size = *capacity * item_size;
    *capacity = size ? *capacity * 2 : 1;
    void *copy = __wrap_arena_allocate_afresh(arena, *capacity * item_size);
    return size ? memcpy(copy, items, size) : copy;
}

void __wrap_arena_reset(Arena *arena) {
    for (ArenaBlock *block = NULL; (block = arena->blocks); free(block))
        arena->blocks = block->previous;
}

void __wrap_arena_free(Arena *arena) {
    __wrap_arena_reset(arena);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

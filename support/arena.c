// Bump allocation from a list of blocks that double in size.
#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_BLOCK = 96 << 10,
    LARGEST_BLOCK = 4 << 20,
    OWN_BLOCK = 1 << 20,
    ZEROED_AHEAD = 2 << 10
};

struct ArenaBlock {
    ArenaBlock *previous;
    size_t size;
    char bytes[];
};

static void add_block(Arena *arena, size_t at_least) {
    size_t size = arena->blocks ? arena->blocks->size * 2 : FIRST_BLOCK;
    if (size > LARGEST_BLOCK)
        size = LARGEST_BLOCK;
    if (size < at_least)
        size = at_least;
    ArenaBlock *block = malloc(sizeof *block + size);
    if (!block)
        longjmp(*arena->escape, ESCAPE_MEMORY);
    block->previous = arena->blocks;
    block->size = size;
    arena->blocks = block;
    arena->next = block->bytes;
    arena->room = 0;
}

static size_t bytes_left(const Arena *arena) {
    return arena->blocks ? (size_t)(arena->blocks->bytes + arena->blocks->size - arena->next) : 0;
}

// calloc gets a large block from the system, which zeroes each page only when it is first used.
static void *add_own_block(Arena *arena, size_t size) {
    ArenaBlock *block = size < SIZE_MAX / 2 ? calloc(1, sizeof *block + size) : NULL;
    if (!block)
        longjmp(*arena->escape, ESCAPE_MEMORY);
    block->previous = arena->large;
    arena->large = block;
    return block->bytes;
}

// Zeroing a stretch at a time costs less than zeroing each small allocation.
void *arena_allocate_afresh(Arena *arena, size_t size) {
    if (size >= OWN_BLOCK)
        return add_own_block(arena, size);
    size = arena_aligned(size);
    if (size >= bytes_left(arena))
        add_block(arena, size);
    size_t left = bytes_left(arena);
    size_t room = left - size > ZEROED_AHEAD ? size + ZEROED_AHEAD : left;
    memset(arena->next + arena->room, 0, room - arena->room);
    arena->next += size;
    arena->room = room - size;
    return arena->next - size;
}

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size) {
    size_t larger = *capacity ? *capacity * 2 : 8;
    void *copy = arena_allocate(arena, larger * item_size);
    if (*capacity)
        memcpy(copy, items, *capacity * item_size);
    *capacity = larger;
    return copy;
}

void arena_protect(Arena *arena, void (*work)(void *state), void (*release)(void *state),
                   void *state) {
    jmp_buf outer;
    volatile int escape = 0;
    memcpy(outer, *arena->escape, sizeof outer);
    switch (setjmp(*arena->escape)) {
    case 0:
        work(state);
        break;
    case ESCAPE_MEMORY:
        escape = ESCAPE_MEMORY;
        break;
    default:
        escape = ESCAPE_REFUSED;
    }
    memcpy(*arena->escape, outer, sizeof outer);
    release(state);
    if (escape)
        longjmp(*arena->escape, escape);
}

static void keep_first_block(Arena *arena) {
    for (ArenaBlock *block = NULL; (block = arena->large); free(block))
        arena->large = block->previous;
    while (arena->blocks && arena->blocks->previous) {
        ArenaBlock *previous = arena->blocks->previous;
        free(arena->blocks);
        arena->blocks = previous;
    }
}

void arena_reset(Arena *arena) {
    // If one block was enough, its used part is zeroed now: the next use will likely need as much.
    bool is_lone = arena->blocks && !arena->blocks->previous;
    size_t used = is_lone ? (size_t)(arena->next - arena->blocks->bytes) : 0;
    keep_first_block(arena);
    arena->room = is_lone ? arena->room + used : 0;
    arena->next = arena->blocks ? memset(arena->blocks->bytes, 0, used) : NULL;
}

void arena_free(Arena *arena) {
    keep_first_block(arena);
    free(arena->blocks);
    *arena = (Arena){.escape = arena->escape};
}

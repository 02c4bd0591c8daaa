// Bump allocation: everything that one compilation makes is freed together.
#ifndef SUPPORT_ARENA_H
#define SUPPORT_ARENA_H

#include <setjmp.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena {
    ArenaBlock *blocks;
    ArenaBlock *large; // each holds one allocation
    char *next;
    size_t room;     // the bytes from `next` on that are zeroed already
    jmp_buf *escape; // where an allocation that fails jumps to, with ESCAPE_MEMORY
} Arena;

enum { ESCAPE_MEMORY = 1, ESCAPE_REFUSED };

static inline size_t arena_aligned(size_t size) {
    return (size + sizeof(double) - 1) & ~(sizeof(double) - 1);
}

// What `arena_allocate` does when there is no room.
void *arena_allocate_afresh(Arena *arena, size_t size);

// Returns zeroed memory, and never NULL.
static inline void *arena_allocate(Arena *arena, size_t size) {
    size_t taken = arena_aligned(size);
    if (__builtin_expect(taken >= arena->room, 0))
        return arena_allocate_afresh(arena, size);
    arena->next += taken;
    arena->room -= taken;
    return arena->next - taken;
}

// Does the work, and then `release`, even if an allocation fails in between: for memory that is not
// the arena's.
void arena_protect(Arena *arena, void (*work)(void *state), void (*release)(void *state),
                   void *state);
// Forgets every allocation, and keeps the first block for reuse.
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#define NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, sizeof(Type) * (count)))

// A growable array in an arena. A zeroed one is empty.
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size);

// `item` must not itself push to `vector`.
#define PUSH(arena, vector, item)                                                                  \
    ((vector).count == (vector).capacity                                                           \
         ? (void)((vector).items = arena_grow(arena, (vector).items, &(vector).capacity,           \
                                              sizeof(__typeof__(*(vector).items))))                \
         : (void)0,                                                                                \
     (vector).items[(vector).count] = (item), (void)(vector).count++)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif

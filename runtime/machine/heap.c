// Mark and sweep. Cells are traced exactly. The roots are found conservatively, so that neither
// the library nor generated C has to declare them.
#include "runtime/machine/heap.h"

#include <stdlib.h>

#include "runtime/base/memory.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_FAKE_STACK
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(HAS_FAKE_STACK)
#include <sanitizer/asan_interface.h>
#define FIND_FAKE_FRAME(address, start, end)                                                       \
    __asan_addr_is_in_fake_stack(__asan_get_current_fake_stack(), address, start, end)
#else
#define FIND_FAKE_FRAME(address, start, end) false
#endif

enum { LEAST_GROWTH = 2 << 20 };

typedef struct Cell {
    struct Cell *next;
    struct Cell *next_to_trace;
    size_t size;
    uint32_t value_count;
    bool is_marked, is_pinned;
    Value values[];
} Cell;

// A quarter of the memory, so that a runaway program is refused before it is killed.
Heap heap_new(size_t limit) {
    limit = limit ? limit : memory_available() / 4;
    return (Heap){.threshold = limit / 2 < LEAST_GROWTH ? limit / 2 : LEAST_GROWTH, .limit = limit};
}

static _Noreturn void refuse_memory(Machine *machine) {
    size_t limit = machine->heap.limit;
    machine_fail(machine, "look for a value that grows without end, or raise --max-memory",
                 "the program's values need more memory than the limit of %zu %s",
                 limit >> 20 ? limit >> 20 : limit, limit >> 20 ? "MiB" : "bytes");
}

void *heap_allocate(Machine *machine, size_t size, size_t value_count) {
    Heap *heap = &machine->heap;
    if (size >= heap->limit || heap->size + size >= heap->limit)
        refuse_memory(machine);
    Cell *cell = calloc(1, sizeof *cell + size);
    if (!cell)
        longjmp(machine->context->escape, ESCAPE_MEMORY);
    *cell = (Cell){.next = heap->cells, .size = size, .value_count = (uint32_t)value_count};
    heap->cells = cell;
    heap->size += sizeof *cell + size;
    return cell->values;
}

Value heap_tuple(Machine *machine, uint32_t tag, size_t count) {
    if (count > UINT32_MAX)
        refuse_memory(machine);
    return (Value){.tag = tag, .object = heap_allocate(machine, count * sizeof(Value), count)};
}

static Cell *cell_of(Value value) {
    bool points = value.tag >= VALUE_WRITTEN || value.tag == VALUE_BIG_INTEGER ||
                  value.tag == VALUE_BIG_DECIMAL;
    return points && value.object ? (Cell *)value.object - 1 : NULL;
}

size_t tuple_size(Value tuple) {
    return ((Cell *)tuple.object - 1)->value_count;
}

Value heap_import(Machine *machine, Value value) {
    size_t size = value_footprint(value);
    return size ? value_place(heap_allocate(machine, size, 0), value) : value;
}

Value heap_import_rdf(Machine *machine, const RdfTerm *term) {
    Value value = heap_import(machine, value_of_rdf(&machine->scratch, term));
    arena_reset(&machine->scratch);
    return value;
}

Value heap_pin(Value value) {
    Cell *cell = cell_of(value);
    if (cell)
        cell->is_pinned = true;
    return value;
}

// Filters out small numbers, addresses within the stack, and addresses that were just seen.
static bool may_be_new_root(Machine *machine, uintptr_t address) {
    Heap *heap = &machine->heap;
    if (address <= UINT16_MAX || address - (uintptr_t)machine->registers < machine->mapped_size)
        return false;
    uintptr_t *recent = &heap->recent_roots[address * UINT64_C(0x9E3779B97F4A7C15) >> 56];
    bool is_new = *recent != address;
    *recent = address;
    return is_new;
}

static void add_root(Machine *machine, const void *address) {
    Heap *heap = &machine->heap;
    if (!may_be_new_root(machine, (uintptr_t)address))
        return;
    if (heap->root_count == heap->root_capacity) {
        size_t capacity = heap->root_capacity * 2 + 1024;
        uintptr_t *roots = realloc(heap->roots, capacity * sizeof *roots);
        if (!roots)
            longjmp(machine->context->escape, ESCAPE_MEMORY);
        heap->roots = roots;
        heap->root_capacity = capacity;
    }
    heap->roots[heap->root_count++] = (uintptr_t)address;
}

// AddressSanitizer may keep a function's variables in a frame elsewhere.
__attribute__((no_sanitize("address"))) static void scan(Machine *machine, void *const *word,
                                                         uintptr_t end, bool is_stack) {
    for (; (uintptr_t)word < end; word++) {
        void *frame[2] = {0};
        if (is_stack && FIND_FAKE_FRAME(*word, &frame[0], &frame[1]))
            scan(machine, frame[0], (uintptr_t)frame[1], false);
        else
            add_root(machine, *word);
    }
}

// Not inlined, so that its frame lies below the registers that its caller has saved.
__attribute__((noinline)) static void find_roots(Machine *machine) {
    machine->heap.root_count = 0;
    memset(machine->heap.recent_roots, 0, sizeof machine->heap.recent_roots);
    scan(machine, __builtin_frame_address(0), machine->stack_start, true);
    for (const Value *value = machine->registers; value < machine->top; value++)
        if (cell_of(*value))
            add_root(machine, value->object);
}

static int compare_addresses(const void *left, const void *right) {
    const uintptr_t *addresses[] = {left, right};
    return (*addresses[0] > *addresses[1]) - (*addresses[0] < *addresses[1]);
}

// An optimiser may keep only an address within a cell, or just past it.
static int compare_cell(const void *key, const void *root) {
    const Cell *cell = key;
    uintptr_t address = *(const uintptr_t *)root;
    return (address < (uintptr_t)cell) - (address > (uintptr_t)cell->values + cell->size);
}

static void mark(Cell *cell, Cell **to_trace) {
    if (!cell || cell->is_marked)
        return;
    cell->is_marked = true;
    cell->next_to_trace = *to_trace;
    *to_trace = cell;
}

static void mark_from_roots(Heap *heap) {
    Cell *to_trace = NULL;
    qsort(heap->roots, heap->root_count, sizeof *heap->roots, compare_addresses);
    for (Cell *cell = heap->cells; cell; cell = cell->next)
        if (cell->is_pinned ||
            bsearch(cell, heap->roots, heap->root_count, sizeof *heap->roots, compare_cell))
            mark(cell, &to_trace);
    while (to_trace) {
        const Cell *cell = to_trace;
        to_trace = cell->next_to_trace;
        for (size_t i = 0; i < cell->value_count; i++)
            mark(cell_of(cell->values[i]), &to_trace);
    }
}

static void sweep(Heap *heap) {
    for (Cell **link = &heap->cells; *link;) {
        Cell *cell = *link;
        if (cell->is_marked) {
            cell->is_marked = false;
            link = &cell->next;
        } else {
            *link = cell->next;
            heap->size -= sizeof *cell + cell->size;
            free(cell);
        }
    }
}

// The next collection waits for new memory in proportion to what this one had to look at.
void heap_collect(Machine *machine) {
    Heap *heap = &machine->heap;
    __builtin_unwind_init();
    find_roots(machine);
    mark_from_roots(heap);
    sweep(heap);
    // Nearer to the limit, nearly all the time would go into collecting.
    if (heap->size > heap->limit - heap->limit / 4)
        refuse_memory(machine);
    size_t stacks = machine->stack_start - (uintptr_t)__builtin_frame_address(0) +
                    (size_t)(machine->top - machine->registers) * sizeof(Value);
    size_t growth = heap->size + 2 * stacks + LEAST_GROWTH;
    size_t room = (heap->limit - heap->size) / 4 * 3;
    heap->threshold = heap->size + (growth < room ? growth : room);
}

void heap_free(Heap *heap) {
    sweep(heap);
    free(heap->roots);
}

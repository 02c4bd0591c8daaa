// The machine's registers and its C stack: address space for the deepest run that is allowed, of
// which only what is used takes memory.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for mmap's flags
#define _DEFAULT_SOURCE
#include "runtime/machine/stack.h"

#include <pthread.h>
#include <sys/mman.h>

#include "runtime/base/memory.h"

// The reserve is for what does not count its depth, such as the evaluation of one query.
enum { MEBIBYTE = 1 << 20, RESERVE = 16 * MEBIBYTE, LEAST_SIZE = 64 * MEBIBYTE };
enum { BYTES_PER_CALL = 2048, MOST_CALLS = 32 << 20 };

// At most three eighths of the memory. The heap may take a quarter, and the rest of the run needs
// some too.
static size_t wanted_size(const Machine *machine) {
    size_t calls = machine->calls_left < MOST_CALLS ? machine->calls_left : MOST_CALLS;
    size_t size = LEAST_SIZE + calls * BYTES_PER_CALL;
    size_t share = memory_available() / 8 * 3;
    return share < LEAST_SIZE ? LEAST_SIZE : (size < share ? size : share) / MEBIBYTE * MEBIBYTE;
}

static bool map_stacks(Machine *machine) {
    for (size_t size = wanted_size(machine); size >= LEAST_SIZE;
         size = size / 2 / MEBIBYTE * MEBIBYTE) {
        void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (memory != MAP_FAILED) {
            machine->top = machine->registers = memory;
            machine->registers_end = machine->registers + size / 2 / sizeof(Value);
            machine->stack_end = (uintptr_t)machine->registers_end + RESERVE;
            machine->mapped_size = size;
            return true;
        }
    }
    return false;
}

void stack_free(Machine *machine) {
    if (machine->registers)
        munmap(machine->registers, machine->mapped_size);
}

typedef struct {
    Machine *machine;
    MachineTask *task;
    void *state;
    bool is_done;
    int escape;
} Thread;

// A jump cannot leave its thread. So the context's escape ends here, and is taken up again outside.
static void *run_task(void *state) {
    Thread *thread = state;
    Machine *machine = thread->machine;
    jmp_buf exit;
    machine->stack_start = (uintptr_t)__builtin_frame_address(0);
    machine->exit = &exit;
    switch (setjmp(machine->context->escape)) {
    case 0:
        if (setjmp(exit) == 0)
            thread->is_done = thread->task(machine, thread->state);
        break;
    case ESCAPE_MEMORY:
        thread->escape = ESCAPE_MEMORY;
        break;
    default:
        thread->escape = ESCAPE_REFUSED;
    }
    machine->exit = NULL;
    return NULL;
}

static bool run_thread(Thread *thread) {
    Machine *machine = thread->machine;
    pthread_attr_t attributes;
    pthread_t handle;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool is_started =
        pthread_attr_setstack(&attributes, machine->registers_end, machine->mapped_size / 2) == 0 &&
        pthread_create(&handle, &attributes, run_task, thread) == 0;
    pthread_attr_destroy(&attributes);
    return is_started && pthread_join(handle, NULL) == 0;
}

bool machine_run(Machine *machine, MachineTask *task, void *state) {
    Context *context = machine->context;
    Thread thread = {machine, task, state, false, 0};
    jmp_buf outer;
    memcpy(outer, context->escape, sizeof outer);
    bool has_run = (machine->registers || map_stacks(machine)) && run_thread(&thread);
    memcpy(context->escape, outer, sizeof outer);
    if (thread.escape)
        longjmp(context->escape, thread.escape);
    return has_run ? thread.is_done
                   : fail(machine->runtime->failure, "there is no memory for a stack of calls");
}

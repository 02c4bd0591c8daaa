// Carries out instructions. Each has a function here, which gives the next one.
#include "runtime/machine/code.h"
#include "runtime/machine/operate.h"

#define STEP static inline __attribute__((always_inline)) const Instruction *
#define SELDOM static __attribute__((noinline, cold))

// Word by word: a processor stalls when it loads at once what it has just stored in two parts.
static inline void copy(Value *to, const Value *from) {
    uint64_t words[2];
    memcpy(words, from, sizeof words[0]);
    __asm__("" : "+r"(words[0]));
    words[1] = (uint64_t)from->integer;
    memcpy(to, words, sizeof words[0]);
    to->integer = (int64_t)words[1];
}

// Records the live registers and the place, before anything that may collect, call or fail.
static inline void publish(Machine *machine, const Instruction *at, Value *frame) {
    machine->top = frame + at->site->top;
    machine->span = at->site->span;
}

STEP handler_of(const Instruction *at) {
    return at + at->site->handler;
}

STEP give(const Instruction *at, Value *frame, Value result) {
    if (value_is_error(result))
        return handler_of(at);
    frame[at->a] = result;
    return at + 1;
}

SELDOM const Instruction *binary(Machine *machine, const Instruction *at, Value *frame,
                                 Value right) {
    publish(machine, at, frame);
    return give(at, frame, machine_operate_on_two(machine, at->op, frame[at->b], right));
}

SELDOM const Instruction *operation(Machine *machine, const Instruction *at, Value *frame) {
    const Value *operands = frame + at->b;
    size_t count = (size_t)at->c;
    publish(machine, at, frame);
    return give(at, frame,
                at->opcode == DO_QUERY ? inquiry_run(machine, at->site->inquiry, operands)
                : at->opcode == DO_ENCLOSE
                    ? closure_new(machine, at->site->routine, operands, count)
                    : machine_operate(machine, at->op, operands, count));
}

STEP arithmetic(Machine *machine, const Instruction *at, Value *frame, Operator op, Value right) {
    int64_t word = 0;
    if (LIKELY(are_integers(frame[at->b], right) &&
               word_operate(op, frame[at->b].integer, right.integer, &word)))
        return give(at, frame, value_integer(word));
    return binary(machine, at, frame, right);
}

STEP get(Machine *machine, const Instruction *at, Value *frame) {
    if (!LIKELY(is_index(frame[at->b], frame[at->c])))
        return binary(machine, at, frame, frame[at->c]);
    copy(&frame[at->a], &list_of(frame[at->b])->items[frame[at->c].integer]);
    return at + 1;
}

SELDOM const Instruction *change(Machine *machine, const Instruction *at, Value *frame) {
    Value operands[] = {frame[at->a], frame[at->b], frame[at->c]};
    publish(machine, at, frame);
    return value_is_error(machine_operate(machine, at->op, operands, 3)) ? handler_of(at) : at + 1;
}

STEP set(Machine *machine, const Instruction *at, Value *frame) {
    if (!LIKELY(is_own_index(frame[at->a], frame[at->b])))
        return change(machine, at, frame);
    copy(&list_of(frame[at->a])->items[frame[at->b].integer], &frame[at->c]);
    return at + 1;
}

STEP swap(Machine *machine, const Instruction *at, Value *frame) {
    return LIKELY(swap_in_place(frame[at->a], frame[at->b], frame[at->c]))
               ? at + 1
               : change(machine, at, frame);
}

STEP jump_on(const Instruction *at, Value truth) {
    if (value_is_error(truth))
        return handler_of(at);
    return at->jumps_if & (truth.integer ? IF_TRUE : IF_FALSE) ? at + at->c : at + 1;
}

STEP branch(const Instruction *at, Value value) {
    return jump_on(at, LIKELY(value.tag == VALUE_BOOLEAN) ? value : value_truth(value));
}

SELDOM const Instruction *compare_any(Machine *machine, const Instruction *at, Value *frame,
                                      Value right) {
    publish(machine, at, frame);
    return jump_on(at, machine_operate_on_two(machine, at->op, frame[at->a], right));
}

STEP compare(Machine *machine, const Instruction *at, Value *frame, Value right) {
    if (!LIKELY(are_integers(frame[at->a], right)))
        return compare_any(machine, at, frame, right);
    int64_t left = frame[at->a].integer;
    return at->jumps_if >> ((left >= right.integer) + (left > right.integer)) & 1 ? at + at->c
                                                                                  : at + 1;
}

STEP next(const Instruction *at, Value *frame) {
    uint64_t position = (uint64_t)frame[at->b + 1].integer++;
    return source_item(frame[at->b], position, &frame[at->a]) ? at + at->c : at + 1;
}

// Compiles the routine at its first call, and refuses a call that is too deep.
SELDOM void prepare(Machine *machine, const Instruction *call, Routine *routine, Value *frame) {
    if (call)
        machine->span = call->site->span;
    if (!routine->code)
        compile_routine(machine, routine);
    if (!machine->calls_left || frame + routine->register_count > machine->registers_end)
        machine_refuse_depth(machine, 1);
}

// `call` is NULL for a call from C. The caller then sets the arguments.
STEP enter(Machine *machine, const Instruction *call, Routine *routine, Value *frame) {
    if (!LIKELY(routine->code && machine->calls_left &&
                frame + routine->register_count <= machine->registers_end))
        prepare(machine, call, routine, frame);
    machine->calls_left--;
    frame[-1].object = (void *)call;
    return routine->code;
}

static void unpack_captured(const Callee *callee, Value *frame) {
    if (callee->function.tag != VALUE_CLOSURE)
        return;
    for (size_t i = CLOSURE_CAPTURED; i < tuple_size(callee->function); i++)
        frame[callee->routine->arity + i - CLOSURE_CAPTURED] = tuple_of(callee->function)[i];
}

typedef struct {
    const Instruction *at;
    Value *frame;
} ResumePoint;

SELDOM ResumePoint apply(Machine *machine, const Instruction *at, Value *frame) {
    Value *arguments = frame + at->b + 1;
    Callee callee = callee_of(machine, frame[at->b], (size_t)at->c);
    if (!callee.routine || callee.routine->native) {
        publish(machine, at, frame);
        return (ResumePoint){
            give(at, frame, callee_call(machine, &callee, arguments, (size_t)at->c)), frame};
    }
    const Instruction *first = enter(machine, at, callee.routine, arguments);
    unpack_captured(&callee, arguments);
    return (ResumePoint){first, arguments};
}

STEP call(Machine *machine, const Instruction *at, Value **frame) {
    *frame += at->b + 1;
    return enter(machine, at, at->site->routine, *frame);
}

STEP call_value(Machine *machine, const Instruction *at, Value **frame) {
    ResumePoint position = apply(machine, at, *frame);
    *frame = position.frame;
    return position.at;
}

STEP leave(Machine *machine, const Instruction *at, Value **frame) {
    const Value *result = &(*frame)[at->a];
    const Instruction *caller = (*frame)[-1].object;
    machine->calls_left++;
    *frame -= caller->b + 1;
    if (!LIKELY(!value_is_error(*result)))
        return handler_of(caller);
    copy(&(*frame)[caller->a], result);
    return caller + 1;
}

STEP move(const Instruction *at, Value *frame, const Value *from) {
    copy(&frame[at->a], from);
    return at + 1;
}

#define STEPS(DO)                                                                                  \
    DO(MOVE, move(at, frame, &frame[at->b]))                                                       \
    DO(CONSTANT, move(at, frame, &at->site->constant))                                             \
    DO(CHECK, value_is_error(frame[at->a]) ? handler_of(at) : at + 1)                              \
    DO(ADD, arithmetic(machine, at, frame, OP_ADD, frame[at->c]))                                  \
    DO(ADD_INTEGER, arithmetic(machine, at, frame, OP_ADD, value_integer(at->c)))                  \
    DO(SUBTRACT, arithmetic(machine, at, frame, OP_SUBTRACT, frame[at->c]))                        \
    DO(SUBTRACT_INTEGER, arithmetic(machine, at, frame, OP_SUBTRACT, value_integer(at->c)))        \
    DO(MULTIPLY, arithmetic(machine, at, frame, OP_MULTIPLY, frame[at->c]))                        \
    DO(GET, get(machine, at, frame))                                                               \
    DO(BINARY, binary(machine, at, frame, frame[at->c]))                                           \
    DO(SWAP, swap(machine, at, frame))                                                             \
    DO(SET, set(machine, at, frame))                                                               \
    DO(OPERATE, operation(machine, at, frame))                                                     \
    DO(QUERY, operation(machine, at, frame))                                                       \
    DO(ENCLOSE, operation(machine, at, frame))                                                     \
    DO(CALL, call(machine, at, &frame))                                                            \
    DO(APPLY, call_value(machine, at, &frame))                                                     \
    DO(JUMP, at + at->c)                                                                           \
    DO(BRANCH, branch(at, frame[at->a]))                                                           \
    DO(COMPARE, compare(machine, at, frame, frame[at->b]))                                         \
    DO(COMPARE_INTEGER, compare(machine, at, frame, value_integer(at->b)))                         \
    DO(NEXT, next(at, frame))

// Each step ends in a jump of its own to the next, which a processor predicts better than a switch.
#define ADDRESS(NAME, step) [DO_##NAME] = &&do_##NAME,
#define LABELLED(NAME, step)                                                                       \
    do_##NAME : at = (step);                                                                       \
    goto *steps[at->opcode];

static Value run(Machine *machine, const Instruction *at, Value *frame) {
    static const void *const steps[] = {STEPS(ADDRESS)[DO_RETURN] = &&do_return};
    goto *steps[at->opcode];
    STEPS(LABELLED)
do_return:
    if (!frame[-1].object)
        return frame[at->a];
    at = leave(machine, at, &frame);
    goto *steps[at->opcode];
}

Value interpret_routine(Machine *machine, const Callee *callee, const Value *arguments) {
    Value *top = machine->top;
    Value *frame = top + 1;
    Span span = machine->span;
    machine_descend(machine, 0);
    const Instruction *first = enter(machine, NULL, callee->routine, frame);
    for (size_t i = 0; i < callee->routine->arity; i++)
        copy(&frame[i], &arguments[i]);
    unpack_captured(callee, frame);
    Value result = run(machine, first, frame);
    machine->calls_left++;
    machine->top = top;
    machine->span = span;
    return result;
}

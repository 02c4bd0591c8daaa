// The machine's instructions, which work on the registers of a call.
//
// The parameters are the first registers, and the register below them leads back to the caller. An
// instruction that meets an error writes nothing, and goes to its handler. So the code tests for
// errors only where a variable may be unbound.
#ifndef RUNTIME_MACHINE_CODE_H
#define RUNTIME_MACHINE_CODE_H

#include "runtime/machine/call.h"
#include "runtime/machine/inquiry.h"

// a, b and c are registers, B and C are integers, and a jump goes C instructions ahead.
typedef enum {
    DO_MOVE,             // a = b
    DO_CONSTANT,         // a = the site's constant
    DO_CHECK,            // a must not be an error
    DO_ADD,              // a = b + c
    DO_ADD_INTEGER,      // a = b + C
    DO_SUBTRACT,         // a = b - c
    DO_SUBTRACT_INTEGER, // a = b - C
    DO_MULTIPLY,         // a = b * c
    DO_GET,              // a = xt:get(b, c)
    DO_BINARY,           // a = op(b, c)
    DO_SWAP,             // as the next, where op is xt:swap
    DO_SET,              // likewise, xt:set
    DO_OPERATE,          // a = op of the C registers from b on
    DO_QUERY,            // a = the site's query, of the registers from b on
    DO_ENCLOSE,          // a = the site's routine, closed over the C registers from b on
    DO_CALL,             // a = the site's routine, of the registers after b
    DO_APPLY,            // a = b, of the C registers after it
    DO_RETURN,           // gives a
    DO_JUMP,             // always
    DO_BRANCH,           // jumps if the truth of a is `sense`
    DO_COMPARE,          // jumps if that of op(a, b) is
    DO_COMPARE_INTEGER,  // jumps if that of op(a, B) is
    DO_NEXT,             // a = the item of b at the position in the register after it, and jumps
} Opcode;

// What an instruction seldom needs.
typedef struct {
    union {
        Value constant;
        Routine *routine;
        Inquiry *inquiry;
    };
    Span span;
    int32_t handler; // how far ahead
    int32_t top;     // the number of registers in use
} Site;

typedef struct Instruction {
    uint8_t opcode;
    bool sense;
    uint8_t orders; // of two integers, for which a comparison jumps: less, equal, greater
    Operator op : 16;
    int32_t a, b, c;
    Site *site;
} Instruction;

void compile_routine(Machine *machine, Routine *routine);
// Calls a routine that is not native.
Value interpret_routine(Machine *machine, const Callee *callee, const Value *arguments);

#endif

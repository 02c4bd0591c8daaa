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
    DO_SWAP,             // xt:swap(a, b, c)
    DO_SET,              // xt:set(a, b, c)
    DO_OPERATE,          // a = op of the C registers from b on
    DO_QUERY,            // a = the site's query, of the registers from b on
    DO_ENCLOSE,          // a = the site's routine, closed over the C registers from b on
    DO_CALL,             // a = the site's routine, of the registers after b
    DO_APPLY,            // a = b, of the C registers after it
    DO_RETURN,           // gives a
    DO_JUMP,             // always
    DO_BRANCH,           // tests the truth of a
    DO_COMPARE,          // tests op(a, b)
    DO_COMPARE_INTEGER,  // tests op(a, B)
    DO_NEXT,             // a = the item of b at the position in the register after it, and jumps
} Opcode;

// The outcomes of a test. A comparison of two integers has one of the first three.
enum { IF_LESS = 1, IF_EQUAL = 2, IF_GREATER = 4, IF_FALSE = 8, IF_TRUE = 16 };

// The parts of an instruction that the fast paths do not read.
typedef struct {
    union {
        Value constant;
        Routine *routine;
        Inquiry *inquiry;
    };
    Span span;
    int32_t handler; // how far ahead
    int32_t top;     // the number of registers in use
} InstructionDetails;

typedef struct Instruction {
    uint8_t opcode;
    uint8_t jumps_if; // a set of outcomes
    uint16_t op;
    int32_t a, b, c;
    InstructionDetails *site;
} Instruction;

void compile_routine(Machine *machine, Routine *routine);
// Calls a routine that is not native.
Value interpret_routine(Machine *machine, const Callee *callee, const Value *arguments);

#endif

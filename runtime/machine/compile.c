// Translates a lifted function to instructions. Registers are taken and given back as a stack.
#include "ir/reduction/lifting.h"
#include "runtime/machine/code.h"

// In place of a register, for a value that nothing reads, and for the function's result.
enum { DISCARDED = -1, RETURNED = -2 };

typedef struct {
    int32_t position;
} Label;

// A distance that is known once its label is placed.
typedef struct {
    int32_t from;
    const Label *label;
    bool is_handler;
} Reference;

typedef struct {
    Machine *machine;
    Arena *arena;
    VECTOR(Instruction) code;
    VECTOR(Reference) references;
    const Label *handler, *exit; // for an error here, and for one that is the result
    int32_t top, most;
} Compiler;

// Only the last instruction writes `to`, so that may be the register of a variable in the term.
static void compile(Compiler *compiler, const Term *term, int32_t to);

static Label *new_label(Compiler *compiler) {
    return NEW(compiler->arena, Label);
}

static void place(Compiler *compiler, Label *label) {
    label->position = (int32_t)compiler->code.count;
}

static int32_t take_register(Compiler *compiler) {
    if (compiler->top == compiler->most)
        compiler->most++;
    return compiler->top++;
}

static void refer(Compiler *compiler, const Label *label, bool is_handler) {
    Reference reference = {(int32_t)compiler->code.count, label, is_handler};
    PUSH(compiler->arena, compiler->references, reference);
}

static InstructionDetails *emit(Compiler *compiler, const Term *term, Instruction instruction) {
    instruction.site = NEW(compiler->arena, InstructionDetails);
    *instruction.site = (InstructionDetails){.span = term->span, .top = compiler->top};
    refer(compiler, compiler->handler, true);
    PUSH(compiler->arena, compiler->code, instruction);
    return instruction.site;
}

static void emit_jump(Compiler *compiler, const Term *term, Instruction jump, const Label *label) {
    refer(compiler, label, false);
    emit(compiler, term, jump);
}

static void jump(Compiler *compiler, const Term *term, const Label *label) {
    emit_jump(compiler, term, (Instruction){.opcode = DO_JUMP}, label);
}

static void deliver(Compiler *compiler, const Term *term, int32_t from, int32_t to) {
    if (to == RETURNED)
        emit(compiler, term, (Instruction){.opcode = DO_RETURN, .a = from});
    else if (to != DISCARDED && to != from)
        emit(compiler, term, (Instruction){.opcode = DO_MOVE, .a = to, .b = from});
}

// Emits an instruction that gives a value in `a`.
static InstructionDetails *produce(Compiler *compiler, const Term *term, Instruction instruction,
                                   int32_t to) {
    instruction.a = to < 0 ? take_register(compiler) : to;
    InstructionDetails *site = emit(compiler, term, instruction);
    deliver(compiler, term, instruction.a, to);
    return site;
}

static void constant(Compiler *compiler, const Term *term, Value value, int32_t to) {
    if (to != DISCARDED)
        produce(compiler, term, (Instruction){.opcode = DO_CONSTANT}, to)->constant =
            heap_pin(value);
}

static int32_t register_of(const Term *variable) {
    return (int32_t)variable->variable->slot;
}

static int32_t declare(Compiler *compiler, const Term *variable) {
    variable->variable->slot = (uint32_t)take_register(compiler);
    return register_of(variable);
}

static int32_t push(Compiler *compiler, const Term *term) {
    int32_t to = take_register(compiler);
    compile(compiler, term, to);
    return to;
}

// Gives the first of the registers.
static int32_t push_from(Compiler *compiler, const Term *term, size_t first) {
    int32_t start = compiler->top;
    for (size_t i = first; i < term->count; i++)
        push(compiler, term->arguments[i]);
    return start;
}

static int32_t operand(Compiler *compiler, const Term *term) {
    if (term->op != OP_CHECKED)
        return is_variable(term) ? register_of(term) : push(compiler, term);
    emit(compiler, term, (Instruction){.opcode = DO_CHECK, .a = register_of(term->arguments[0])});
    return register_of(term->arguments[0]);
}

static bool is_small_integer(Compiler *compiler, const Term *term, int32_t *integer) {
    Value value = term->op == OP_RDF ? value_of_rdf(compiler->arena, term->rdf) : value_error();
    *integer = (int32_t)value.integer;
    return value.tag == VALUE_INTEGER && value.integer == *integer;
}

static uint8_t outcomes(Operator op, bool sense) {
    static const uint8_t holds[] = {[OP_EQUAL] = IF_EQUAL,
                                    [OP_UNEQUAL] = IF_LESS | IF_GREATER,
                                    [OP_LESS] = IF_LESS,
                                    [OP_GREATER] = IF_GREATER,
                                    [OP_AT_MOST] = IF_LESS | IF_EQUAL,
                                    [OP_AT_LEAST] = IF_GREATER | IF_EQUAL};
    return (uint8_t)((holds[op] | IF_TRUE) ^ (sense ? 0 : UINT8_MAX));
}

static void branch_on_comparison(Compiler *compiler, const Term *term, bool sense,
                                 const Label *label) {
    Instruction compare = {DO_COMPARE_INTEGER, outcomes(term->op, sense), .op = term->op};
    compare.a = operand(compiler, term->arguments[0]);
    if (!is_small_integer(compiler, term->arguments[1], &compare.b)) {
        compare.opcode = DO_COMPARE;
        compare.b = operand(compiler, term->arguments[1]);
    }
    emit_jump(compiler, term, compare, label);
}

static void branch(Compiler *compiler, const Term *term, bool sense, const Label *label);

// An operand's error is kept in a register, and counts only if no other operand decides.
static void branch_on_connective(Compiler *compiler, const Term *term, bool sense,
                                 const Label *label) {
    bool decisive = term->op == OP_EITHER;
    const Label *outer = compiler->handler;
    Label *after = new_label(compiler);
    int32_t pending = take_register(compiler);
    constant(compiler, term, value_boolean(true), pending);
    FOR_ARGUMENTS (argument, term) {
        Label *failed = new_label(compiler);
        Label *next = new_label(compiler);
        compiler->handler = failed;
        branch(compiler, argument, decisive, sense == decisive ? label : after);
        jump(compiler, term, next);
        place(compiler, failed);
        constant(compiler, term, value_error(), pending);
        place(compiler, next);
    }
    compiler->handler = outer;
    emit(compiler, term, (Instruction){.opcode = DO_CHECK, .a = pending});
    if (sense != decisive)
        jump(compiler, term, label);
    place(compiler, after);
}

static bool is_comparison(const Term *term) {
    return operator_has(term->op, TRAIT_COMPARISON);
}

// Jumps if the effective boolean value is `sense`.
static void branch(Compiler *compiler, const Term *term, bool sense, const Label *label) {
    int32_t top = compiler->top;
    if (is_comparison(term))
        branch_on_comparison(compiler, term, sense, label);
    else if (term->op == OP_EITHER || term->op == OP_BOTH)
        branch_on_connective(compiler, term, sense, label);
    else if (term->op == OP_IS_FALSE)
        branch(compiler, term->arguments[0], !sense, label);
    else
        emit_jump(compiler, term,
                  (Instruction){.opcode = DO_BRANCH,
                                .jumps_if = sense ? IF_TRUE : IF_FALSE,
                                .a = operand(compiler, term)},
                  label);
    compiler->top = top;
}

// Ends one alternative, which jumps over the other, and starts that one.
static void alternate(Compiler *compiler, const Term *term, Label *other, const Label *end,
                      int32_t to) {
    if (to != RETURNED)
        jump(compiler, term, end);
    place(compiler, other);
}

static void compile_condition(Compiler *compiler, const Term *term, int32_t to) {
    Label *otherwise = new_label(compiler);
    Label *end = new_label(compiler);
    branch(compiler, term, false, otherwise);
    constant(compiler, term, value_boolean(true), to);
    alternate(compiler, term, otherwise, end, to);
    constant(compiler, term, value_boolean(false), to);
    place(compiler, end);
}

static bool does_nothing(const Term *term, int32_t to) {
    return to == DISCARDED && (term->op == OP_RDF || (term->op == OP_BLOCK && !term->count));
}

static void compile_if(Compiler *compiler, const Term *term, int32_t to) {
    Label *otherwise = new_label(compiler);
    Label *end = new_label(compiler);
    bool has_else = !does_nothing(term->arguments[2], to);
    branch(compiler, term->arguments[0], false, has_else ? otherwise : end);
    compile(compiler, term->arguments[1], to);
    if (has_else) {
        alternate(compiler, term, otherwise, end, to);
        compile(compiler, term->arguments[2], to);
    }
    place(compiler, end);
}

// Gives the label that an error goes to.
static Label *compile_guarded(Compiler *compiler, const Term *term, int32_t to) {
    const Label *outer = compiler->handler;
    Label *failed = new_label(compiler);
    compiler->handler = failed;
    compile(compiler, term, to);
    compiler->handler = outer;
    return failed;
}

static void compile_coalesce(Compiler *compiler, const Term *term, int32_t to) {
    Label *end = new_label(compiler);
    for (size_t i = 0; i + 1 < term->count; i++)
        alternate(compiler, term, compile_guarded(compiler, term->arguments[i], to), end, to);
    if (term->count)
        compile(compiler, last_argument(term), to);
    else
        jump(compiler, term, compiler->handler);
    place(compiler, end);
}

// `attempt` and `bound`
static void compile_attempt(Compiler *compiler, const Term *term, int32_t to) {
    bool is_test = term->op == OP_BOUND;
    Label *end = new_label(compiler);
    Label *failed = compile_guarded(compiler, term->arguments[0], is_test ? DISCARDED : to);
    if (is_test)
        constant(compiler, term, value_boolean(true), to);
    alternate(compiler, term, failed, end, to);
    constant(compiler, term, is_test ? value_boolean(false) : value_error(), to);
    place(compiler, end);
}

static void compile_return(Compiler *compiler, const Term *term, int32_t to) {
    (void)to;
    const Label *outer = compiler->handler;
    compiler->handler = compiler->exit;
    compile(compiler, term->arguments[0], RETURNED);
    compiler->handler = outer;
}

static void compile_block(Compiler *compiler, const Term *term, int32_t to) {
    for (size_t i = 0; i < term->count; i++)
        compile(compiler, term->arguments[i], i + 1 < term->count ? DISCARDED : to);
    if (!term->count)
        constant(compiler, term, value_boolean(true), to);
}

// The test stands at the end, so that a round takes one jump.
static void compile_for(Compiler *compiler, const Term *term, int32_t to) {
    Label *body = new_label(compiler);
    Label *test = new_label(compiler);
    int32_t source = push(compiler, term->arguments[1]);
    constant(compiler, term, value_integer(0), take_register(compiler));
    int32_t item = declare(compiler, term->arguments[0]);
    jump(compiler, term, test);
    place(compiler, body);
    compile(compiler, term->arguments[2], DISCARDED);
    place(compiler, test);
    emit_jump(compiler, term, (Instruction){.opcode = DO_NEXT, .a = item, .b = source}, body);
    constant(compiler, term, value_boolean(true), to);
}

static void compile_apply(Compiler *compiler, const Term *term, int32_t to) {
    const Term *function = term->arguments[0];
    Routine *routine = is_rdf(function, RDF_IRI)
                           ? routine_named(compiler->machine, function->rdf->text, term->count - 1)
                           : NULL;
    bool is_known = routine && !routine->native;
    int32_t link = is_known ? take_register(compiler) : push(compiler, function);
    push_from(compiler, term, 1);
    Instruction call = {is_known ? DO_CALL : DO_APPLY, .b = link, .c = (int32_t)term->count - 1};
    produce(compiler, term, call, to)->routine = routine;
}

static void compile_enclose(Compiler *compiler, const Term *term, int32_t to) {
    Term *lambda = term->arguments[0];
    Routine *routine = NEW(compiler->arena, Routine);
    *routine = (Routine){.arity = lambda->count - term->count, .lambda = lambda, .is_lifted = true};
    Instruction enclose = {DO_ENCLOSE, .b = push_from(compiler, term, 1),
                           .c = (int32_t)term->count - 1};
    produce(compiler, term, enclose, to)->routine = routine;
}

static void compile_nested(Compiler *compiler, const Term *term, int32_t to) {
    Inquiry *inquiry = inquiry_new(compiler->machine, term->arguments[0]);
    produce(compiler, term, (Instruction){.opcode = DO_QUERY, .b = push_from(compiler, term, 1)},
            to)
        ->inquiry = inquiry;
}

static void compile_binary(Compiler *compiler, const Term *term, int32_t to) {
    Operator op = term->op;
    Instruction binary = {.op = term->op, .b = operand(compiler, term->arguments[0])};
    if ((op == OP_ADD || op == OP_SUBTRACT) &&
        is_small_integer(compiler, term->arguments[1], &binary.c)) {
        binary.opcode = op == OP_ADD ? DO_ADD_INTEGER : DO_SUBTRACT_INTEGER;
    } else {
        binary.c = operand(compiler, term->arguments[1]);
        binary.opcode = op == OP_ADD        ? DO_ADD
                        : op == OP_SUBTRACT ? DO_SUBTRACT
                        : op == OP_MULTIPLY ? DO_MULTIPLY
                        : op == OP_GET      ? DO_GET
                                            : DO_BINARY;
    }
    produce(compiler, term, binary, to);
}

// xt:swap and xt:set give one of their operands.
static void compile_change(Compiler *compiler, const Term *term, int32_t to) {
    Instruction change = {.opcode = term->op == OP_SWAP ? DO_SWAP : DO_SET, .op = term->op};
    change.a = operand(compiler, term->arguments[0]);
    change.b = operand(compiler, term->arguments[1]);
    change.c = operand(compiler, term->arguments[2]);
    emit(compiler, term, change);
    deliver(compiler, term, term->op == OP_SWAP ? change.a : change.c, to);
}

static void compile_operation(Compiler *compiler, const Term *term, int32_t to) {
    Instruction operation = {DO_OPERATE, .op = term->op, .b = push_from(compiler, term, 0),
                             .c = (int32_t)term->count};
    produce(compiler, term, operation, to);
}

static void compile_variable(Compiler *compiler, const Term *term, int32_t to) {
    deliver(compiler, term, operand(compiler, term), to);
}

static void compile_constant(Compiler *compiler, const Term *term, int32_t to) {
    constant(compiler, term,
             term->op == OP_RDF ? heap_import_rdf(compiler->machine, term->rdf) : closure_self(),
             to);
}

static void compile_let(Compiler *compiler, const Term *term, int32_t to) {
    for (; term->op == OP_LET; term = term->arguments[2])
        compile(compiler, term->arguments[1], declare(compiler, term->arguments[0]));
    compile(compiler, term, to);
}

static void compile_assignment(Compiler *compiler, const Term *term, int32_t to) {
    compile(compiler, term->arguments[1], register_of(term->arguments[0]));
    deliver(compiler, term, register_of(term->arguments[0]), to);
}

typedef void CompileRule(Compiler *compiler, const Term *term, int32_t to);

static CompileRule *rule_for(const Term *term) {
    static CompileRule *const rules[OPERATOR_COUNT] = {
        [OP_VARIABLE] = compile_variable, [OP_CHECKED] = compile_variable,
        [OP_RDF] = compile_constant,      [OP_NOTHING] = compile_constant,
        [OP_LET] = compile_let,           [OP_ASSIGN] = compile_assignment,
        [OP_RETURN] = compile_return,     [OP_BLOCK] = compile_block,
        [OP_FOR] = compile_for,           [OP_IF] = compile_if,
        [OP_EITHER] = compile_condition,  [OP_BOTH] = compile_condition,
        [OP_COALESCE] = compile_coalesce, [OP_ATTEMPT] = compile_attempt,
        [OP_BOUND] = compile_attempt,     [OP_APPLY] = compile_apply,
        [OP_ENCLOSE] = compile_enclose,   [OP_NESTED] = compile_nested,
        [OP_SWAP] = compile_change,       [OP_SET_ITEM] = compile_change};
    return rules[term->op]       ? rules[term->op]
           : is_comparison(term) ? compile_condition
           : term->count == 2    ? compile_binary
                                 : compile_operation;
}

static void compile(Compiler *compiler, const Term *term, int32_t to) {
    int32_t top = compiler->top;
    rule_for(term)(compiler, term, to);
    compiler->top = top;
}

static void resolve_references(Compiler *compiler) {
    for (size_t i = 0; i < compiler->references.count; i++) {
        Reference reference = compiler->references.items[i];
        Instruction *instruction = &compiler->code.items[reference.from];
        *(reference.is_handler ? &instruction->site->handler : &instruction->c) =
            reference.label->position - reference.from;
    }
}

void compile_routine(Machine *machine, Routine *routine) {
    Term *lambda = routine->is_lifted
                       ? routine->lambda
                       : lift_function(machine->context, routine->lambda, routine->takes_errors);
    Compiler compiler = {.machine = machine, .arena = &machine->context->arena};
    Label *failed = new_label(&compiler);
    compiler.handler = compiler.exit = failed;
    FOR_TERMS (parameter, parameters_of(lambda))
        declare(&compiler, parameter);
    compile(&compiler, last_argument(lambda), RETURNED);
    place(&compiler, failed);
    constant(&compiler, lambda, value_error(), RETURNED);
    resolve_references(&compiler);
    routine->code = compiler.code.items;
    routine->register_count = (size_t)compiler.most;
}

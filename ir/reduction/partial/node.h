// The symbolic values that the partial evaluator computes with, as a graph. SPARQL's expressions
// have no effects, so equal expressions share one node.
#ifndef IR_REDUCTION_PARTIAL_NODE_H
#define IR_REDUCTION_PARTIAL_NODE_H

#include "ir/core/definitions.h"
#include "ir/core/program.h"
#include "ir/values/value.h"

typedef struct ValueNode ValueNode;

// A node is one of SPARQL's operators, or:
// - `rdf`: a constant, with its `value`. An IRI or a string of the source also has its `term`.
// - `variable`: an unknown. The enclosing query evaluates its `term`.
// - `error`: SPARQL's error.
// - `block`: the second argument, or an error if the first is one.
// - `matched`, `unmatched`, `solutions`: the pattern or query in `term`. The arguments are the
//   values of its free variables, with `error` for those that the function does not supply.
// - `column`: the value of the variable `term` in the first of the `solutions`.
//
// These are objects, which must be gone before anything is written as SPARQL:
// - `list`: items without errors. An item (option condition item) may be absent.
// - `lambda`: a closure of the `term`.
// - `if`: a choice between two functions, of which one is a closure.
struct ValueNode {
    Operator op;
    uint32_t count;
    uint32_t number; // greater than its arguments'
    uint32_t depth;
    Kinds kinds;
    bool is_total, is_object, has_closure;
    Span span;
    Text hint; // what to name a variable that holds it
    Term *term;
    union {
        Value value;
        struct LocalCell *cells; // of a closure
        const Term *origin;      // the name of the function that holds a pattern, or NULL
    };
    uint32_t mark, uses, size; // for whoever walks the graph
    Term *written;
    struct KeyedQuery *lookup; // of `solutions`, between the splicing of two of its columns
    ValueNode *arguments[];
};

typedef VECTOR(ValueNode *) ValueNodes;

#define NODES(...)                                                                                 \
    ((ValueNodes){(ValueNode *[]){__VA_ARGS__},                                                    \
                  sizeof((ValueNode *[]){__VA_ARGS__}) / sizeof(ValueNode *), 0})

#define FOR_NODES(item, nodes)                                                                     \
    for (ValueNode **item##_at = (nodes).items,                                                    \
                   **item##_end = item##_at ? item##_at + (nodes).count : 0,                       \
                   *item; /* NOLINT(bugprone-macro-parentheses): a declaration */                  \
         item##_at != item##_end && ((item) = *item##_at); item##_at++)

static inline void nodes_add(Arena *arena, ValueNodes *nodes, ValueNode *node) {
    PUSH(arena, *nodes, node);
}

static inline ValueNodes operands_of(ValueNode *node) {
    return (ValueNodes){node->arguments, node->count, 0};
}

// A function that is being evaluated.
typedef struct Activation {
    const Term *lambda, *name; // a closure has no name
    size_t conditions;
    const struct Activation *caller;
} Activation;

// One attempt to turn a call into SPARQL, with the calls in its patterns.
typedef struct {
    Program *program;
    const Definitions *definitions;
    size_t fuel;
    jmp_buf escape;
    Text obstacle; // why it was given up
} Attempt;

// The evaluation of one expression. Its memory is the context's scratch.
typedef struct {
    Attempt *attempt;
    Context *context;
    Arena *arena;
    Span span; // of the term at hand
    Table nodes;
    uint32_t node_count, mark_count, volatile_count;
    const Activation *call;
    size_t conditions; // the enclosing conditions whose outcome depends on the data
    size_t depth;
    Table results; // of the calls so far
    const struct ControlStep *steps;
    VECTOR(struct Change) changes;
    uint32_t cell_count;
} Partial;

Partial partial_new(Attempt *attempt, Span span);
// Ends the attempt. The reason follows the current function's name: "calls itself on data".
PRINTF_LIKE(2) _Noreturn void give_up(Partial *partial, const char *format, ...);
// Gives up if a function that is being evaluated has called itself under a condition.
void suspect_recursion(Partial *partial);
_Noreturn void give_up_on_size(Partial *partial);
void burn(Partial *partial, size_t fuel);

ValueNode *node_constant(Partial *partial, Value value);
ValueNode *node_error(Partial *partial);
// A constant for an RDF term, and an unknown for any other expression.
ValueNode *node_of_term(Partial *partial, Term *term, bool is_total);
// Simplifies nothing.
ValueNode *node_new(Partial *partial, Operator op, Term *term, ValueNodes arguments);
// These simplify as they build. The first takes any of SPARQL's operators.
ValueNode *node_operation(Partial *partial, Operator op, ValueNodes arguments);
ValueNode *node_if(Partial *partial, ValueNode *condition, ValueNode *then, ValueNode *otherwise);
ValueNode *node_after(Partial *partial, ValueNode *check, ValueNode *value);
// The effective boolean value.
ValueNode *node_truth(Partial *partial, ValueNode *value);
ValueNode *node_item(Partial *partial, ValueNode *condition, ValueNode *value);

static inline ValueNode *node_boolean(Partial *partial, bool truth) {
    return node_constant(partial, value_boolean(truth));
}

static inline bool is_constant(const ValueNode *node) {
    return node->op == OP_RDF;
}

static inline bool is_error(const ValueNode *node) {
    return node->op == OP_ERROR;
}

static inline bool is_boolean(const ValueNode *node, bool truth) {
    return is_constant(node) && node->value.tag == VALUE_BOOLEAN && node->value.integer == truth;
}

static inline ValueNode *item_condition(Partial *partial, ValueNode *item) {
    return item->op == OP_OPTION ? item->arguments[0] : node_boolean(partial, true);
}

static inline ValueNode *item_value(ValueNode *item) {
    return item->op == OP_OPTION ? item->arguments[1] : item;
}

#endif

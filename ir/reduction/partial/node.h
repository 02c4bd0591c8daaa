// What the partial evaluator computes with. SPARQL's expressions have no effects, and an error is
// one more value to them, so equal ones are one node.
#ifndef IR_REDUCTION_PARTIAL_NODE_H
#define IR_REDUCTION_PARTIAL_NODE_H

#include "ir/core/definitions.h"
#include "ir/core/program.h"
#include "ir/values/value.h"

typedef struct Node Node;

// A node is one of SPARQL's operators, or:
//   rdf        a constant, with its `value`; and its `term`, if it is an IRI or a string of the
//   source variable   an unknown: the `term`, which the query around evaluates error block      the
//   second argument, or an error if the first has one matched    and `unmatched`, `solutions`: the
//   pattern or query in `term`, with a value for each
//              of its free variables; an error for one that it does not take from the function
//   column     the variable in `term`, in the first of the `solutions`
// These are objects, which must be gone before anything is written as SPARQL:
//   list       of items without errors. An item (option condition item) may be absent.
//   lambda     a closure of the `term`
//   if         a choice between two functions, of which one is a closure
struct Node {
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
        struct Cell *cells; // of a closure
        const Term *origin; // the name of the function that holds a pattern, or NULL
    };
    uint32_t mark, uses, size; // for whoever walks the graph
    Term *written;
    Node *arguments[];
};

typedef VECTOR(Node *) Nodes;

#define NODES(...)                                                                                 \
    ((Nodes){(Node *[]){__VA_ARGS__}, sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *), 0})

#define FOR_NODES(item, nodes)                                                                     \
    for (Node **item##_at = (nodes).items,                                                         \
              **item##_end = item##_at ? item##_at + (nodes).count : 0,                            \
              *item; /* NOLINT(bugprone-macro-parentheses): a declaration */                       \
         item##_at != item##_end && ((item) = *item##_at); item##_at++)

static inline void nodes_add(Arena *arena, Nodes *nodes, Node *node) {
    PUSH(arena, *nodes, node);
}

static inline Nodes operands_of(Node *node) {
    return (Nodes){node->arguments, node->count, 0};
}

// A function that is being evaluated.
typedef struct Call {
    const Term *lambda, *name; // a closure has no name
    size_t conditions;
    const struct Call *caller;
} Call;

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
    const Call *call;
    size_t conditions; // how many that the data decide enclose the term at hand
    size_t depth;
    Table results; // of the calls so far
    const struct Step *steps;
    VECTOR(struct Change) changes;
    uint32_t cell_count;
} Partial;

Partial partial_new(Attempt *attempt, Span span);
// Ends the attempt. The reason is a predicate, whose subject is the function at hand.
PRINTF_LIKE(2) _Noreturn void give_up(Partial *partial, const char *format, ...);
// Gives up if a function that is being evaluated has called itself under a condition.
void suspect_recursion(Partial *partial);
_Noreturn void give_up_on_size(Partial *partial);
void burn(Partial *partial, size_t fuel);

Node *node_constant(Partial *partial, Value value);
Node *node_error(Partial *partial);
// A constant, or else an unknown.
Node *node_of_term(Partial *partial, Term *term, bool is_total);
// Simplifies nothing.
Node *node_new(Partial *partial, Operator op, Term *term, Nodes arguments);
// These simplify as they build. The first takes any of SPARQL's operators.
Node *node_operation(Partial *partial, Operator op, Nodes arguments);
Node *node_if(Partial *partial, Node *condition, Node *then, Node *otherwise);
Node *node_after(Partial *partial, Node *check, Node *value);
// The effective boolean value.
Node *node_truth(Partial *partial, Node *value);
Node *node_item(Partial *partial, Node *condition, Node *value);

static inline Node *node_boolean(Partial *partial, bool truth) {
    return node_constant(partial, value_boolean(truth));
}

static inline bool is_constant(const Node *node) {
    return node->op == OP_RDF;
}

static inline bool is_error(const Node *node) {
    return node->op == OP_ERROR;
}

static inline bool is_boolean(const Node *node, bool truth) {
    return is_constant(node) && node->value.tag == VALUE_BOOLEAN && node->value.integer == truth;
}

static inline Node *item_condition(Partial *partial, Node *item) {
    return item->op == OP_OPTION ? item->arguments[0] : node_boolean(partial, true);
}

static inline Node *item_value(Node *item) {
    return item->op == OP_OPTION ? item->arguments[1] : item;
}

#endif

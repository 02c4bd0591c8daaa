// The state of evaluating a query. A solution is the contents of the variables' slots. Nodes find
// one solution at a time, and take their bindings back to find the next, as Prolog does.
#ifndef RUNTIME_EVAL_EVALUATION_H
#define RUNTIME_EVAL_EVALUATION_H

#include "runtime/eval/relation.h"
#include "runtime/runtime.h"
#include "runtime/store/quads.h"

typedef struct Evaluation Evaluation;

// Where a call stands. The queries of the function read the same dataset and active graph.
typedef struct {
    Term *dataset, *with; // NULL outside any query
    Id graph;             // a name, a graph that is a value, or 0
} CallSite;

// What the evaluations of a run share.
typedef struct Evaluator {
    Runtime *runtime;
    Quads *quads; // NULL at an endpoint
    TermDictionary *dictionary;
    TermDictionary own_dictionary; // for an endpoint
    Table servers;                 // from the IRIs of services
    Table unknown_functions;       // those that a warning has named
    size_t running;                // the programs and nested queries that have not yet returned
    CallSite site;
    bool holds_snapshot; // a nested query began a transaction
    bool may_update;     // a function may change the store while a query runs

    // These go when the data may have changed, and `generation` counts the times.
    Arena arena;
    Evaluation *evaluations;
    Table origins; // see remote.c
    size_t generation;
} Evaluator;

// Ends every evaluation, unless an outer one is still running.
void evaluator_sweep(Evaluator *evaluator);

// A variable, or a constant.
typedef struct {
    Id id;         // 0 while it is unbound
    bool is_fixed; // it acts as a constant: it is one, a parameter, or bound outside an EXISTS
    // For planning.
    bool may_be_bound;
    size_t stamp, position;
    Term *term;
} Slot;

typedef VECTOR(Slot *) Slots;

typedef struct {
    Slot *slot;
    Id id;
    bool is_fixed;
} Former;

typedef struct {
    Term *clauses;            // FROM or USING
    Term *with;               // or NULL
    Relation defaults, named; // of graphs; with no clause, every named graph counts
} Dataset;

struct Evaluation {
    Evaluator *evaluator;
    Runtime *runtime;
    TermDictionary *dictionary;
    Context *context;
    Arena *arena;
    Arena scratch; // for the values of expressions
    size_t scratch_users;
    Dataset dataset;
    VECTOR(Former) trail;
    size_t epoch;        // a subquery's rows hold until it changes
    size_t change_count; // the machine's, when the epoch began
    Evaluation *earlier;
};

Evaluation *evaluation_new(Evaluator *evaluator, Term *dataset, Term *with);

static inline bool evaluation_has_failed(const Evaluation *evaluation) {
    return has_failed(evaluation->runtime->failure);
}

static inline void assign(Evaluation *evaluation, Slot *slot, Id id) {
    PUSH(evaluation->arena, evaluation->trail, ((Former){slot, slot->id, slot->is_fixed}));
    slot->id = id;
}

static inline void assign_fixed(Evaluation *evaluation, Slot *slot, Id id) {
    assign(evaluation, slot, id);
    slot->is_fixed = id != 0;
}

// Joins one binding to the solution, if they are compatible.
static inline bool unify(Evaluation *evaluation, Slot *slot, Id id) {
    if (!id || slot->id)
        return !id || slot->id == id;
    assign(evaluation, slot, id);
    return true;
}

static inline void rewind_trail(Evaluation *evaluation, size_t mark) {
    while (evaluation->trail.count > mark) {
        Former former = evaluation->trail.items[--evaluation->trail.count];
        former.slot->id = former.id;
        former.slot->is_fixed = former.is_fixed;
    }
}

bool unify_all(Evaluation *evaluation, Slots slots, const Id *ids);
void read_slots(Slots slots, Id *ids);

// Each call of a node's `next` extends the current solution in another way, until it returns false.
// Before each way, the node undoes its last bindings by rewinding the trail to its `mark`. When it
// has no more, it may leave that to the nodes before it.
typedef struct Node Node;
typedef bool NextSolution(Evaluation *evaluation, Node *node, bool is_first);
struct Node {
    NextSolution *next;
    size_t mark;
};

typedef VECTOR(Node *) Nodes;

static inline bool advance(Evaluation *evaluation, Node *node, bool is_first) {
    if (is_first)
        node->mark = evaluation->trail.count;
    return node->next(evaluation, node, is_first) && !evaluation_has_failed(evaluation);
}

#define FOR_SOLUTIONS(evaluation, node)                                                            \
    for (bool is_first_solution = true; advance(evaluation, node, is_first_solution);              \
         is_first_solution = false)

// A node of a type whose first member is a Node.
#define NEW_NODE(evaluation, Type, ...)                                                            \
    ((Node *)memcpy(NEW((evaluation)->arena, Type), &(Type){__VA_ARGS__}, sizeof(Type)))

// Before a node tries its next way. BNODE("a") then gives another blank node.
static inline void retry(Evaluation *evaluation, const Node *node) {
    rewind_trail(evaluation, node->mark);
    evaluation->runtime->environment.solution++;
}

static inline bool is_object_id(TermDictionary *dictionary, Id id) {
    return id_is_transient(id) && dictionary_value(dictionary, id).tag >= VALUE_OBJECT;
}

// The term of an Id, for output. It lasts as long as `arena`.
RdfTerm evaluation_rdf(Evaluation *evaluation, Arena *arena, Id id);
// One Id for all that are the same to DISTINCT and GROUP BY: lists are so by their items.
Id evaluation_key(Evaluation *evaluation, Id id);

#endif

// The machine that evaluates the functions of ir/core/operators/script.def, for LDScript and λDL.
#ifndef RUNTIME_MACHINE_MACHINE_H
#define RUNTIME_MACHINE_MACHINE_H

#include "runtime/runtime.h"

typedef struct Machine Machine;

// Gives the value of a `reason`. Returns false after a failure.
typedef bool Reasoning(Runtime *runtime, void **state, Term *step, const Value *arguments,
                       size_t count, Value *result);

// A solution's may be errors.
typedef struct {
    const Value *items;
    size_t count;
} Items;

// A query in a function.
typedef struct NestedQuery NestedQuery;
// Takes the cells of one answer, and returns false to stop.
typedef bool SolutionSink(void *state, const Value *cells);

// Queries call functions, and functions run queries. The evaluator depends on the machine, which
// calls back through these. runtime/eval/evaluator.h describes all but the last.
typedef struct {
    NestedQuery *(*query_new)(Runtime *runtime, Term *query, Terms parameters);
    bool (*query_run)(NestedQuery *query, const Value *parameters, SolutionSink *sink, void *state);
    Value (*active_graph)(Runtime *runtime);
    void (*activate_graph)(Runtime *runtime, Value graph);
    bool (*update)(Runtime *runtime, Items deleted, Items inserted);
    bool (*manage)(Runtime *runtime, const Term *request);
    Reasoning *decide; // its state starts as NULL
} MachineCallbacks;

// Sets runtime->machine.
Machine *machine_new(Runtime *runtime, MachineCallbacks callbacks);
// Accepts NULL.
void machine_free(Machine *machine);
void machine_define(Machine *machine, Term *definition);
// Defines all the functions of a script as the C that --emit c made of them, within `machine_run`.
void machine_define_natives(Machine *machine, const Term *script,
                            const struct SquallFunctions *functions);

// Runs a task on the machine's own stack, which is deep enough for --max-depth. The functions
// below serve only within it.
typedef bool MachineTask(Machine *machine, void *state);
bool machine_run(Machine *machine, MachineTask *task, void *state);

// These record a failure in runtime->failure. What they give stays valid until the run ends.
// `function` is that of an `invoke`. It may run queries that invoke others.
Value machine_invoke(Machine *machine, Term *function, const Value *arguments, size_t count);
// False for what is no collection.
bool machine_items(Machine *machine, Value collection, const Value **items, size_t *count);
// The parts of an item for the variables of an `unnest`: of a solution by their names, if it has
// them all, and otherwise in order. Those that it lacks are errors. One variable takes it whole.
void machine_spread(Machine *machine, Value item, Terms variables, Value *parts);
// Gives the sink each triple of a graph that is a value, or at least those that match the pattern,
// in which an error matches anything.
void machine_match(Machine *machine, Value graph, const Value *pattern, SolutionSink *sink,
                   void *state);
// Grows whenever a query may have come to have other answers.
size_t machine_change_count(const Machine *machine);
// Leaves out errors.
Value machine_list(Machine *machine, const Value *items, size_t count);
// One object for all those that are written alike, as DISTINCT and GROUP BY need.
Value machine_representative(Machine *machine, Value object);
// `value_order`, extended to collections.
int machine_order(Machine *machine, Value left, Value right);
// How an object is printed or stored.
RdfTerm machine_to_rdf(Machine *machine, Arena *arena, Value object);

#endif

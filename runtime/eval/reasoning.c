// Each set of instances is found once, and the reasoner gets the store's facts when it is first
// asked. Lists are in ORDER BY's order, whoever gives them.
#include "runtime/eval/reasoning.h"

#include <stdlib.h>

#include "ir/dl/reasoner.h"
#include "runtime/machine/machine.h"

typedef VECTOR(Value) Values;

typedef struct {
    const Term *step;
    Values sorted;
    Value list;
} Instances;

typedef struct {
    Runtime *runtime;
    Arena *arena;
    Ontology *ontology;
    Tableau *tableau; // NULL until the facts are fetched
    Table instances;  // by the address of their step
    Values found;
} Session;

static bool take_columns(void *state, const Text *names, size_t count) {
    (void)state, (void)names, (void)count;
    return true;
}

static bool take_fact(void *state, const RdfTerm *const *cells) {
    if (cells[0] && cells[1] && cells[2])
        ontology_add_fact(((Session *)state)->ontology, cells[0], cells[1]->text, cells[2]);
    return true;
}

static bool take_instance(void *state, const RdfTerm *const *cells) {
    Session *session = state;
    if (cells[0]) {
        Value value = value_copy(session->arena, value_of_rdf(session->arena, cells[0]));
        PUSH(session->arena, session->found, value);
    }
    return true;
}

static bool ask_store(Session *session, Term *query, bool (*row)(void *, const RdfTerm *const *)) {
    Store *store = session->runtime->store;
    return store->run(store, query, &(Answers){take_columns, row, .state = session});
}

static bool start_reasoner(Session *session, const Term *step) {
    const Term *facts = last_argument(step);
    if (!session->tableau) {
        if (!ask_store(session, facts->arguments[0], take_fact))
            return false;
        FOR_ARGUMENTS (concept, facts->arguments[1])
            trigger_of(session->ontology, ontology_concept(session->ontology, concept));
        session->tableau = tableau_new(session->ontology, step->span);
        if (session->tableau->clash)
            refuse_inconsistency(session->tableau,
                                 "the data are inconsistent with the knowledge base");
    }
    session->tableau->span = step->span;
    return true;
}

static int in_order(const void *left, const void *right) {
    return value_order(*(const Value *)left, *(const Value *)right);
}

static Value take_list(Session *session) {
    if (session->found.count)
        qsort(session->found.items, session->found.count, sizeof(Value), in_order);
    return machine_list(session->runtime->machine, session->found.items, session->found.count);
}

static void take_individuals(Session *session, Individuals individuals) {
    for (size_t i = 0; i < individuals.count; i++) {
        Value value = value_of_rdf(session->arena, &individuals.items[i]->name);
        PUSH(session->arena, session->found, value);
    }
}

static Concept *concept_of(Session *session, const Term *step) {
    return ontology_concept(session->ontology, step->arguments[0]);
}

// NULL after a failure.
static const Instances *instances_for(Session *session, Term *step) {
    Instances *instances = table_get(&session->instances, (Text){(const char *)&step, sizeof step});
    if (instances)
        return instances;
    if (step->op == OP_BY_REASONER)
        take_individuals(session, instances_of(session->tableau, concept_of(session, step)));
    else if (!ask_store(session, step->arguments[0], take_instance))
        return NULL;
    instances = NEW(session->arena, Instances);
    *instances = (Instances){step, session->found, take_list(session)};
    session->found = (Values){0};
    table_set(session->arena, &session->instances,
              (Text){(const char *)&instances->step, sizeof step}, instances);
    return instances;
}

static bool has_instance(const Instances *instances, Value object) {
    Values sorted = instances->sorted;
    return sorted.count && bsearch(&object, sorted.items, sorted.count, sizeof(Value), in_order);
}

static Value reason_about(Session *session, const Term *step, Value object) {
    Ontology *ontology = session->ontology;
    RdfTerm name = value_to_rdf(session->arena, object);
    Individual *individual = individual_named(&ontology->signature, &name);
    if (step->op == OP_BY_REASONER)
        return value_boolean(is_instance(session->tableau, individual, concept_of(session, step)));
    Role *role =
        step->op == OP_NAMES ? ontology->identity : ontology_role(ontology, step->arguments[0]);
    take_individuals(session, fillers_of(session->tableau, individual, role));
    return take_list(session);
}

bool reasoning_decide(Runtime *runtime, void **state, Term *step, const Value *arguments,
                      size_t count, Value *result) {
    Arena *arena = &runtime->program->context->arena;
    if (!*state) {
        *state = NEW(arena, Session);
        *(Session *)*state = (Session){runtime, arena, .ontology = runtime->program->ontology};
    }
    Session *session = *state;
    session->found.count = 0;
    if (step->op != OP_BY_STORE && !start_reasoner(session, step))
        return false;
    if (step->op != OP_BY_STORE && count) {
        *result = reason_about(session, step, arguments[0]);
        return true;
    }
    const Instances *instances = instances_for(session, step);
    if (instances)
        *result = count ? value_boolean(has_instance(instances, arguments[0])) : instances->list;
    return instances;
}

void reasoning_free(void *state) {
    (void)state;
}

// Answers λDL's questions about objects, from the store or by the reasoner, which gets the store's
// facts when it is first asked. Each list is found once, and is in ORDER BY's order.
#include "runtime/runner/reasoning.h"

#include <stdlib.h>

#include "ir/core/variables.h"
#include "ir/reasoner/reasoner.h"
#include "runtime/machine/machine.h"

typedef VECTOR(Value) Values;

typedef struct {
    Values sorted;
    Value list;
} Found;

typedef struct {
    Runtime *runtime;
    Arena *arena;
    Ontology *ontology;
    Tableau *tableau; // NULL until the facts are fetched
    Table found;      // by the address of a step, and the name of its object
    Buffer key;
    Values values; // of the list at hand
} Session;

static bool take_fact(void *state, const RdfTerm *const *cells) {
    if (cells[0] && cells[1] && cells[2])
        ontology_add_fact(((Session *)state)->ontology, cells[0], cells[1]->text, cells[2]);
    return true;
}

static bool take_value(void *state, const RdfTerm *const *cells) {
    Session *session = state;
    if (cells[0]) {
        Value value = value_copy(session->arena, value_of_rdf(session->arena, cells[0]));
        PUSH(session->arena, session->values, value);
    }
    return true;
}

static bool ask_store(Session *session, Term *query, bool (*row)(void *, const RdfTerm *const *)) {
    Store *store = session->runtime->store;
    return store->run(store, query, &(Answers){.row = row, .state = session});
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

static Individual *individual_of(Session *session, const RdfTerm *name) {
    return individual_named(&session->ontology->signature, name);
}

static Concept *concept_of(Session *session, const Term *step) {
    return ontology_concept(session->ontology, step->arguments[0]);
}

static bool ask_reasoner(Session *session, const Term *step, const RdfTerm *object) {
    if (!start_reasoner(session, step))
        return false;
    Ontology *ontology = session->ontology;
    Role *role =
        step->op == OP_FILLERS ? ontology_role(ontology, step->arguments[0]) : ontology->identity;
    Individuals answers = object
                              ? fillers_of(session->tableau, individual_of(session, object), role)
                              : instances_of(session->tableau, concept_of(session, step));
    for (size_t i = 0; i < answers.count; i++) {
        Value value = value_of_rdf(session->arena, &answers.items[i]->name);
        PUSH(session->arena, session->values, value);
    }
    return true;
}

static bool ask(Session *session, const Term *step, const RdfTerm *object) {
    Context *context = session->runtime->program->context;
    if (step->op != OP_BY_STORE && step->op != OP_STORED_FOR)
        return ask_reasoner(session, step, object);
    Term *query = step->arguments[0];
    if (object)
        query = term_instantiate(context, query, TERMS(term_rdf(context, *object, step->span)));
    return ask_store(session, query, take_value);
}

static int in_order(const void *left, const void *right) {
    return value_order(*(const Value *)left, *(const Value *)right);
}

static Text key_of(Session *session, const Term *step, const RdfTerm *object) {
    session->key.length = 0;
    buffer_add(&session->key, (Text){(const char *)&step, sizeof step});
    if (object)
        buffer_add(&session->key,
                   object->sort == RDF_IRI ? object->text : value_key(session->arena, object));
    return buffer_text(&session->key);
}

// NULL after a failure.
static const Found *find(Session *session, const Term *step, const RdfTerm *object) {
    Text key = key_of(session, step, object);
    Found *found = table_get(&session->found, key);
    session->values = (Values){0};
    if (found || !ask(session, step, object))
        return found;
    Values values = session->values;
    if (values.count)
        qsort(values.items, values.count, sizeof(Value), in_order);
    found = NEW(session->arena, Found);
    *found = (Found){values, machine_list(session->runtime->machine, values.items, values.count)};
    table_set(session->arena, &session->found, text_copy(session->arena, key), found);
    return found;
}

static bool test(Session *session, const Term *step, Value object, Value *truth) {
    if (step->op == OP_BY_REASONER) {
        if (!start_reasoner(session, step))
            return false;
        RdfTerm name = value_to_rdf(session->arena, object);
        *truth = value_boolean(is_instance(session->tableau, individual_of(session, &name),
                                           concept_of(session, step)));
        return true;
    }
    const Found *found = find(session, step, NULL);
    *truth = value_boolean(
        found && found->sorted.count &&
        bsearch(&object, found->sorted.items, found->sorted.count, sizeof(Value), in_order));
    return found;
}

static Session *session_new(Runtime *runtime) {
    Arena *arena = &runtime->program->context->arena;
    Session *session = NEW(arena, Session);
    *session = (Session){runtime, arena, runtime->program->ontology, .key = {.arena = arena}};
    return session;
}

bool reasoning_decide(Runtime *runtime, void **state, Term *step, const Value *arguments,
                      size_t count, Value *result) {
    Session *session = *state = *state ? *state : session_new(runtime);
    if (count && (step->op == OP_BY_STORE || step->op == OP_BY_REASONER))
        return test(session, step, arguments[0], result);
    RdfTerm object = count ? value_to_rdf(session->arena, arguments[0]) : (RdfTerm){0};
    const Found *found = find(session, step, count ? &object : NULL);
    if (found)
        *result = found->list;
    return found;
}

// Answers λDL's questions about objects, from the store or by the reasoner, which gets the store's
// facts when it is first asked. Each list is found once, and is in ORDER BY's order.
#include "runtime/runner/reasoning.h"

#include <stdlib.h>

#include "ir/core/variables.h"
#include "ir/reasoner/notation.h"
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
    bool has_every_object;
    Table found; // by the address of a step, and the name of its object
    Buffer key;
    Values values; // of the list at hand
} Consultation;

static bool take_fact(void *state, const RdfTerm *const *cells) {
    if (cells[0] && cells[1] && cells[2])
        ontology_add_fact(((Consultation *)state)->ontology, cells[0], cells[1]->text, cells[2]);
    return true;
}

static bool take_object(void *state, const RdfTerm *const *cells) {
    if (cells[0])
        individual_named(&((Consultation *)state)->ontology->signature, cells[0]);
    return true;
}

static bool take_value(void *state, const RdfTerm *const *cells) {
    Consultation *consultation = state;
    if (cells[0]) {
        Value value = value_copy(consultation->arena, value_of_rdf(consultation->arena, cells[0]));
        PUSH(consultation->arena, consultation->values, value);
    }
    return true;
}

static bool ask_store(Consultation *consultation, Term *query,
                      bool (*row)(void *, const RdfTerm *const *)) {
    Store *store = consultation->runtime->store;
    return store->run(store, query, &(Answers){.row = row, .state = consultation});
}

static bool start_reasoner(Consultation *consultation, const Term *step) {
    const Term *facts = last_argument(step);
    if (!consultation->tableau) {
        if (!ask_store(consultation, facts->arguments[0], take_fact))
            return false;
        FOR_ARGUMENTS (concept, facts->arguments[1])
            trigger_of(consultation->ontology, ontology_concept(consultation->ontology, concept));
        consultation->tableau = tableau_with_rules(consultation->ontology, step->span);
        if (consultation->tableau->clash)
            refuse_inconsistency(consultation->runtime->program, consultation->tableau,
                                 "the data are inconsistent with the knowledge base");
    }
    consultation->tableau->span = step->span;
    return true;
}

static Individual *individual_of(Consultation *consultation, const RdfTerm *name) {
    return individual_named(&consultation->ontology->signature, name);
}

static Concept *concept_of(Consultation *consultation, const Term *step) {
    return ontology_concept(consultation->ontology, step->arguments[0]);
}

// The concept of the step's answers: C, ∃R⁻.{a} or {a}.
static Concept *concept_of_answers(Consultation *consultation, const Term *step,
                                   Individual *object) {
    Signature *signature = &consultation->ontology->signature;
    if (!object)
        return concept_of(consultation, step);
    Concept *nominal = concept_nominal(signature, object);
    return step->op == OP_NAMES
               ? nominal
               : concept_some(signature,
                              ontology_role(consultation->ontology, step->arguments[0])->inverse,
                              nominal);
}

static bool ask_reasoner(Consultation *consultation, const Term *step, const RdfTerm *name) {
    if (!start_reasoner(consultation, step))
        return false;
    Ontology *ontology = consultation->ontology;
    Tableau *tableau = consultation->tableau;
    Individual *object = name ? individual_of(consultation, name) : NULL;
    Term *all_objects = last_argument(last_argument(step));
    if (all_objects->op == OP_QUERY && !consultation->has_every_object &&
        !tableau_admits(tableau, NULL, concept_of_answers(consultation, step, object)->negation)) {
        consultation->has_every_object = true;
        if (!ask_store(consultation, all_objects, take_object))
            return false;
        consultation->tableau = tableau = tableau_new(ontology, step->span);
    }
    Role *role =
        step->op == OP_FILLERS ? ontology_role(ontology, step->arguments[0]) : ontology->identity;
    Individuals answers = object ? fillers_of(tableau, object, role)
                                 : instances_of(tableau, concept_of(consultation, step));
    warn_of_assumptions(tableau);
    for (size_t i = 0; i < answers.count; i++) {
        Value value = value_of_rdf(consultation->arena, &answers.items[i]->name);
        PUSH(consultation->arena, consultation->values, value);
    }
    return true;
}

static bool ask(Consultation *consultation, const Term *step, const RdfTerm *object) {
    Context *context = consultation->runtime->program->context;
    if (step->op != OP_BY_STORE && step->op != OP_STORED_FOR)
        return ask_reasoner(consultation, step, object);
    Term *query = step->arguments[0];
    if (object)
        query = term_instantiate(context, query, TERMS(term_rdf(context, *object, step->span)));
    return ask_store(consultation, query, take_value);
}

static int in_order(const void *left, const void *right) {
    return value_order(*(const Value *)left, *(const Value *)right);
}

static Text key_of(Consultation *consultation, const Term *step, const RdfTerm *object) {
    consultation->key.length = 0;
    buffer_add(&consultation->key, (Text){(const char *)&step, sizeof step});
    if (object)
        buffer_add(&consultation->key,
                   object->sort == RDF_IRI ? object->text : value_key(consultation->arena, object));
    return buffer_text(&consultation->key);
}

static void refuse_literals(Consultation *consultation, const Term *step, const RdfTerm *object) {
    const Program *program = consultation->runtime->program;
    for (size_t i = 0; step->flags & FLAG_OBJECTS_ONLY && i < consultation->values.count; i++) {
        RdfTerm value = value_to_rdf(consultation->arena, consultation->values.items[i]);
        if (value.sort != RDF_LITERAL)
            continue;
        report_error(program->context, step->span, "%s has the value %s here, which is no object",
                     notation_of_name(program, object), notation_of_name(program, &value));
        report_help(program->context, "declare a property that holds both as an rdf:Property, with "
                                      "no range, and tell them apart with 'case'");
        context_stop(program->context);
    }
}

// NULL after a failure. A data value has no fillers.
static const Found *find(Consultation *consultation, const Term *step, const RdfTerm *object) {
    Text key = key_of(consultation, step, object);
    Found *found = table_get(&consultation->found, key);
    consultation->values = (Values){0};
    bool is_void = object && object->sort == RDF_LITERAL && step->count > 1;
    if (found || !(is_void || ask(consultation, step, object)))
        return found;
    refuse_literals(consultation, step, object);
    Values values = consultation->values;
    if (values.count)
        qsort(values.items, values.count, sizeof(Value), in_order);
    found = NEW(consultation->arena, Found);
    *found =
        (Found){values, machine_list(consultation->runtime->machine, values.items, values.count)};
    table_set(consultation->arena, &consultation->found, text_copy(consultation->arena, key),
              found);
    return found;
}

static bool test(Consultation *consultation, const Term *step, Value object, Value *truth) {
    if (step->op == OP_BY_REASONER && object.tag == VALUE_IRI) {
        if (!start_reasoner(consultation, step))
            return false;
        RdfTerm name = value_to_rdf(consultation->arena, object);
        *truth =
            value_boolean(is_instance(consultation->tableau, individual_of(consultation, &name),
                                      concept_of(consultation, step)));
        warn_of_assumptions(consultation->tableau);
        return true;
    }
    *truth = value_boolean(false);
    if (object.tag != VALUE_IRI) // a data value is in no concept
        return true;
    const Found *found = find(consultation, step, NULL);
    *truth = value_boolean(
        found && found->sorted.count &&
        bsearch(&object, found->sorted.items, found->sorted.count, sizeof(Value), in_order));
    return found;
}

static Consultation *consultation_new(Runtime *runtime) {
    Arena *arena = &runtime->program->context->arena;
    Consultation *consultation = NEW(arena, Consultation);
    *consultation =
        (Consultation){runtime, arena, runtime->program->ontology, .key = {.arena = arena}};
    return consultation;
}

bool reasoning_decide(Runtime *runtime, void **state, Term *step, const Value *arguments,
                      size_t count, Value *result) {
    Consultation *consultation = *state = *state ? *state : consultation_new(runtime);
    if (count && (step->op == OP_BY_STORE || step->op == OP_BY_REASONER))
        return test(consultation, step, arguments[0], result);
    RdfTerm object = count ? value_to_rdf(consultation->arena, arguments[0]) : (RdfTerm){0};
    const Found *found = find(consultation, step, count ? &object : NULL);
    if (found)
        *result = found->list;
    return found;
}

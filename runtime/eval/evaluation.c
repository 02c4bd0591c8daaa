// The state of evaluating a query.
#include "runtime/eval/evaluation.h"

#include "runtime/machine/machine.h"

static void add_graph(Evaluation *evaluation, Relation *graphs, const Term *iri) {
    Id id = iri ? dictionary_id_of_rdf(evaluation->dictionary, iri->rdf) : 0;
    relation_add_new(graphs, &id);
}

static void read_dataset(Evaluation *evaluation, Term *clauses, Term *with) {
    Dataset *dataset = &evaluation->dataset;
    Relation none = {.arena = evaluation->arena, .width = 1};
    *dataset = (Dataset){clauses, with, none, none};
    if (!clauses->count)
        add_graph(evaluation, &dataset->defaults, with);
    FOR_ARGUMENTS (clause, clauses) {
        if (clause->op == OP_NAMED)
            add_graph(evaluation, &dataset->named, clause->arguments[0]);
        else
            add_graph(evaluation, &dataset->defaults, clause);
    }
}

Evaluation *evaluation_new(Evaluator *evaluator, Term *dataset, Term *with) {
    Runtime *runtime = evaluator->runtime;
    Arena *arena = &evaluator->arena;
    Evaluation *evaluation = NEW(arena, Evaluation);
    *evaluation = (Evaluation){evaluator,
                               runtime,
                               evaluator->dictionary,
                               runtime->store->context,
                               arena,
                               .scratch = {.escape = arena->escape},
                               .earlier = evaluator->evaluations};
    evaluator->evaluations = evaluation;
    read_dataset(evaluation, dataset, with);
    return evaluation;
}

// The machine may still hold values from the dictionary.
void evaluator_sweep(Evaluator *evaluator) {
    if (evaluator->running > 1)
        return;
    for (; evaluator->evaluations; evaluator->evaluations = evaluator->evaluations->earlier)
        arena_free(&evaluator->evaluations->scratch);
    arena_reset(&evaluator->arena);
    evaluator->origins = (Table){0};
    evaluator->generation++;
    if (evaluator->quads)
        quads_end_cursors(evaluator->quads);
    if (!evaluator->runtime->machine)
        dictionary_trim(evaluator->dictionary);
}

bool unify_all(Evaluation *evaluation, Slots slots, const Id *ids) {
    for (size_t i = 0; i < slots.count; i++)
        if (!unify(evaluation, slots.items[i], ids[i]))
            return false;
    return true;
}

void read_slots(Slots slots, Id *ids) {
    for (size_t i = 0; i < slots.count; i++)
        ids[i] = slots.items[i]->id;
}

Id evaluation_key(Evaluation *evaluation, Id id) {
    Value value =
        id_is_transient(id) ? dictionary_value(evaluation->dictionary, id) : value_error();
    if (value.tag < VALUE_OBJECT)
        return id;
    return dictionary_id(evaluation->dictionary,
                         machine_representative(evaluation->runtime->machine, value));
}

RdfTerm evaluation_rdf(Evaluation *evaluation, Arena *arena, Id id) {
    Value value =
        id_is_transient(id) ? dictionary_value(evaluation->dictionary, id) : value_error();
    return value.tag >= VALUE_OBJECT ? machine_to_rdf(evaluation->runtime->machine, arena, value)
                                     : dictionary_rdf(evaluation->dictionary, arena, id);
}

// The search for a model: backjumping among the choices of one search, and withdrawing the choices
// of earlier ones where they are in the way. A search therefore costs what it touches, however
// large the model is.
#include "ir/reasoner/tableau.h"

enum { STEPS_PER_INDIVIDUAL = 64 };

static _Noreturn void refuse_steps(const Tableau *tableau) {
    Context *context = tableau->graph.context;
    report_error(context, tableau->span,
                 "reasoning about this takes more than the limit of %zu steps",
                 context->limits.work);
    report_help(context, "raise --max-work");
    context_stop(context);
}

static Entry *take(const Cons **list) {
    Entry *entry = (*list)->item;
    *list = (*list)->next;
    return entry;
}

static void saturate(Tableau *tableau) {
    while (tableau->fresh.count && !tableau->clash) {
        Entry *entry = tableau->fresh.items[--tableau->fresh.count];
        if (stands(&entry->claim))
            tableau_apply(tableau, entry);
    }
}

static void return_to(Tableau *tableau, size_t trail_length, Backlog agenda) {
    graph_undo(&tableau->graph, trail_length);
    tableau->agenda = agenda;
    tableau->fresh.count = 0;
    tableau->clash = NULL;
}

// Goes back to the latest choice that the clash depends on, unless an earlier search made it.
static bool backjump(Tableau *tableau, size_t settled_count) {
    Reasons reasons = tableau->clash_reasons;
    const Choice *choice = reasons ? reasons->item : NULL;
    if (!choice || choice->number <= settled_count)
        return false;
    return_to(tableau, choice->trail_length, choice->agenda);
    tableau_add(tableau, choice->node, choice->concept->negation, reasons->next);
    return true;
}

static bool expand(Tableau *tableau) {
    size_t settled_count = tableau->choice_count;
    Backlog *agenda = &tableau->agenda;
    for (;;) {
        saturate(tableau);
        if (tableau->graph.steps > tableau->most_steps)
            refuse_steps(tableau);
        if (tableau->clash) {
            if (!backjump(tableau, settled_count))
                return false;
            continue;
        }
        if (!agenda->disjunctions && !agenda->existentials)
            return true;
        Entry *entry = take(agenda->disjunctions ? &agenda->disjunctions : &agenda->existentials);
        if (stands(&entry->claim))
            (entry->concept->kind == CONCEPT_OR ? tableau_decide : tableau_meet)(tableau, entry);
    }
}

// Takes back all that depends on the choices, and then lets the rules fill the gaps.
static void withdraw(Tableau *tableau, Reasons choices) {
    Completion *graph = &tableau->graph;
    const Cons *nodes = NULL;
    size_t mark = ++tableau->mark_count;
    for (; choices; choices = choices->next) {
        const Choice *choice = choices->item;
        for (const Cons *link = choice->dependents; link; link = link->next) {
            Belief *claim = link->item;
            graph->steps++;
            if (!reasons_have(claim->reasons, choice))
                continue;
            graph_set(graph, &claim->reasons, &graph_withdrawn);
            if (claim->node && claim->node->mark != mark) {
                claim->node->mark = mark;
                nodes = graph_link(graph, claim->node, nodes);
            }
        }
    }
    for (; nodes; nodes = nodes->next)
        tableau_revisit(tableau, nodes->item);
}

// What a search is for: to meet an entry of the model, or to put a concept on a node. Without a
// node that is the individual's, or else a new one.
typedef struct {
    Entry *entry;
    Concept *concept;
    Element *node;
    Individual *individual;
} Goal;

static void start(Tableau *tableau, Goal goal) {
    if (goal.entry) {
        tableau_apply(tableau, goal.entry);
        return;
    }
    if (!goal.node)
        goal.node =
            goal.individual ? tableau_node(tableau, goal.individual) : tableau_root(tableau);
    tableau_add(tableau, goal.node, goal.concept, NULL);
}

// Whether the claim is an entry, of an atom for an individual.
static bool is_membership(const Belief *claim) {
    return claim->node && claim->node->individual &&
           ((const Entry *)claim)->concept->kind == CONCEPT_ATOM;
}

// The new model is a counterexample to every membership that it lost, not only the one asked about.
static void note_refuted(Reasons withdrawn_choices) {
    for (; withdrawn_choices; withdrawn_choices = withdrawn_choices->next) {
        const Choice *choice = withdrawn_choices->item;
        for (const Cons *link = choice->dependents; link; link = link->next)
            if (is_membership(link->item) && !stands(link->item))
                ((Entry *)link->item)->is_refuted = true;
    }
}

static bool reach(Tableau *tableau, Goal goal) {
    Reasons in_the_way = NULL;
    tableau->graph.steps = 0;
    for (start(tableau, goal); !expand(tableau); start(tableau, goal)) {
        if (!tableau->clash_reasons)
            return false;
        in_the_way = reasons_join(&tableau->graph, in_the_way, tableau->clash_reasons);
        return_to(tableau, 0, (Backlog){0});
        withdraw(tableau, in_the_way);
    }
    if (!goal.entry)
        note_refuted(in_the_way);
    return true;
}

static void restore_model(Tableau *tableau) {
    return_to(tableau, 0, (Backlog){0});
    arena_reset(tableau->graph.arena);
}

bool tableau_admits(Tableau *tableau, Individual *individual, Concept *concept) {
    bool is_reached = reach(tableau, (Goal){.concept = concept, .individual = individual});
    restore_model(tableau);
    return is_reached;
}

void tableau_probe(Tableau *tableau, Choice *choice) {
    const Cons *followers = NULL;
    for (const Cons *link = choice->dependents; link; link = link->next) {
        Reasons reasons = ((const Belief *)link->item)->reasons;
        if (is_membership(link->item) && reasons && reasons->item == choice && !reasons->next)
            followers = graph_link(&tableau->graph, link->item, followers);
    }
    bool is_open =
        reach(tableau, (Goal){.concept = choice->concept->negation, .node = choice->node});
    const Cons *certain = NULL;
    for (; followers; followers = followers->next)
        if (!is_open || !((const Belief *)followers->item)->reasons)
            certain = graph_link(&tableau->graph, followers->item, certain);
    graph_undo(&tableau->graph, 0);
    for (; certain; certain = certain->next)
        ((Belief *)certain->item)->reasons = NULL;
    restore_model(tableau);
    choice->is_probed = true;
}

static void add_pairs(Tableau *tableau, Role *role) {
    for (size_t i = 0; i < role->pairs.count; i++) {
        Pair pair = role->pairs.items[i];
        tableau_connect(tableau, pair.subject->node, role, pair.object->node, NULL);
    }
}

static void add_facts(Tableau *tableau) {
    const Signature *signature = &tableau->ontology->signature;
    for (size_t i = 0; i < signature->individuals.entries.count; i++) {
        Individual *individual = signature->individuals.entries.items[i].value;
        individual->node = NULL;
        tableau_node(tableau, individual);
    }
    add_pairs(tableau, tableau->ontology->identity);
    for (size_t i = 0; i < signature->roles.entries.count; i++) {
        TableEntry named = signature->roles.entries.items[i];
        if (text_equal(named.key, ((Role *)named.value)->names.items[0]))
            add_pairs(tableau, named.value);
    }
    for (size_t i = 0; i < signature->atoms.entries.count; i++) {
        Concept *atom = signature->atoms.entries.items[i].value;
        for (size_t j = 0; j < atom->members.count; j++)
            tableau_add(tableau, atom->members.items[j]->node, atom, NULL);
    }
}

static void meet_each(Tableau *tableau, const Cons *entries) {
    while (entries && !tableau->clash && reach(tableau, (Goal){.entry = take(&entries)}))
        tableau->graph.trail.count = 0;
}

// First all that is certain, and then one search for each entry that is left open.
static void build_model(Tableau *tableau) {
    tableau_root(tableau); // a domain is not empty
    add_facts(tableau);
    saturate(tableau);
    Backlog open = tableau->agenda;
    tableau->agenda = (Backlog){0};
    tableau->graph.is_recording = true;
    meet_each(tableau, open.disjunctions);
    meet_each(tableau, open.existentials);
}

Tableau *tableau_new(Ontology *ontology, Span span) {
    Context *context = ontology->signature.context;
    absorb_axioms(ontology);
    Tableau *tableau = ontology->tableau = NEW(&context->arena, Tableau);
    *tableau = (Tableau){
        .graph = {context, &context->arena, .is_lasting = true},
        .ontology = ontology,
        .span = span,
        .most_steps = context->limits.work +
                      STEPS_PER_INDIVIDUAL * (ontology->signature.individuals.entries.count +
                                              ontology->signature.concept_count),
        .bucket_count = 1021 + (size_t)ontology->signature.concept_count,
    };
    tableau->witnesses = NEW_ARRAY(&context->arena, const Cons *, tableau->bucket_count);
    build_model(tableau);
    tableau->graph.arena = &context->scratch;
    tableau->graph.is_lasting = false;
    return tableau;
}

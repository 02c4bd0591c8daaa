// The search for a model: backjumping among the choices of one search, and withdrawing the choices
// of earlier ones where they are in the way. A search therefore costs what it touches, however
// large the model is.
#include "ir/reasoner/tableau.h"

// A step of --max-work is about this many of the tableau's, which each look at one entry or edge.
enum { STEPS_PER_WORK = 16, STEPS_PER_NAME = 1024 };

static _Noreturn void refuse_steps(const Tableau *tableau) {
    Context *context = tableau->graph.context;
    report_error(context, tableau->span,
                 "reasoning about this takes more than the limit of %zu steps",
                 context->limits.work);
    report_help(context, "raise --max-work");
    context_stop(context);
}

void tableau_check_size(const Tableau *tableau, size_t more) {
    Context *context = tableau->graph.context;
    if (tableau->graph.size + more <= context->limits.model_size)
        return;
    report_error(context, tableau->span,
                 "the reasoner's model needs more than the limit of %zu objects and facts",
                 context->limits.model_size);
    report_help(context, "each takes about 100 bytes; raise --max-model");
    context_stop(context);
}

static void *take(const Cons **list) {
    void *item = (*list)->item;
    *list = (*list)->next;
    return item;
}

static void saturate(Tableau *tableau) {
    while ((tableau->fresh.count || tableau->woken.count) && !tableau->clash) {
        tableau_check_size(tableau, 0);
        if (tableau->woken.count) {
            tableau_revisit(tableau, tableau->woken.items[--tableau->woken.count]);
            continue;
        }
        Entry *entry = tableau->fresh.items[--tableau->fresh.count];
        if (stands(&entry->belief))
            tableau_apply(tableau, entry);
    }
}

static void return_to(Tableau *tableau, size_t trail_length, Backlog backlog) {
    graph_undo(&tableau->graph, trail_length);
    tableau->backlog = backlog;
    tableau->fresh.count = tableau->woken.count = 0;
    tableau->clash = NULL;
}

// Goes back to the latest choice that the clash depends on, unless an earlier search made it.
static bool backjump(Tableau *tableau, size_t settled_count) {
    Reasons reasons = tableau->clash_reasons;
    const Choice *choice = reasons ? reasons->item : NULL;
    if (!choice || choice->number <= settled_count)
        return false;
    return_to(tableau, choice->trail_length, choice->backlog);
    if (choice->other)
        tableau_separate(tableau, choice->node, choice->other, reasons->next);
    else
        tableau_add(tableau, choice->node, choice->concept->negation, reasons->next);
    return true;
}

// False if there is none.
static bool do_next_task(Tableau *tableau) {
    const Cons **tasks = tableau->backlog.tasks;
    TaskKind kind = 0;
    while (kind < TASK_KINDS && !tasks[kind])
        kind++;
    if (kind == TASK_BLOCKS) {
        Element *node = take(&tasks[kind]);
        graph_set(&tableau->graph, &node->waiting, NULL);
        tableau_check_blocks(tableau, node);
    } else if (kind < TASK_KINDS) {
        Entry *entry = take(&tasks[kind]);
        graph_set(&tableau->graph, &entry->waiting, NULL);
        if (stands(&entry->belief) && !entry->belief.node->asleep)
            tableau_resume(tableau, entry);
    }
    return kind < TASK_KINDS;
}

static bool expand(Tableau *tableau) {
    size_t settled_count = tableau->choice_count;
    for (;;) {
        saturate(tableau);
        if (tableau->graph.steps > tableau->most_steps)
            refuse_steps(tableau);
        if (tableau->clash ? !backjump(tableau, settled_count) : !do_next_task(tableau))
            return !tableau->clash;
    }
}

// Withdrawing

// A node that is to be revisited is in `woken`, once.
static void note_loss(Tableau *tableau, Element *node, size_t mark) {
    if (node->mark != mark)
        PUSH(&tableau->graph.context->arena, tableau->woken, node);
    node->mark = mark;
}

// Revisiting one end of an edge finds any other reason for it. The other end may be a hub, with
// very many edges, so only its needs are revisited.
static void note_lost_edge(Tableau *tableau, const Edge *edge, size_t mark) {
    Element *near = edge->belief.node;
    Element *far = edge->arcs[0].to;
    tableau_settle(tableau, near);
    tableau_settle(tableau, far);
    if (edge->role != tableau->ontology->identity && near->degree > far->degree) {
        near = far;
        far = edge->belief.node;
    }
    note_loss(tableau, near, mark);
    tableau_revisit_needs(tableau, tableau_representative(tableau, far, &(Reasons){0}));
    tableau_revisit_needs(tableau, tableau_representative(tableau, near, &(Reasons){0}));
}

// Takes back all that depends on the choices, and then lets the rules fill the gaps.
static void withdraw(Tableau *tableau, Reasons choices) {
    Completion *graph = &tableau->graph;
    const Cons *lost = NULL;
    for (; choices; choices = choices->next) {
        const Choice *choice = choices->item;
        for (const Cons *link = choice->dependents; link; link = link->next) {
            Belief *belief = link->item;
            graph->steps++;
            if (!reasons_have(belief->reasons, choice))
                continue;
            graph_set(graph, &belief->reasons, &graph_withdrawn);
            lost = graph_link(graph, belief, lost);
        }
    }
    size_t mark = ++tableau->mark_count;
    while (lost) {
        Belief *belief = take(&lost);
        if (belief->kind == BELIEF_EDGE)
            note_lost_edge(tableau, (const Edge *)belief, mark);
        else
            note_loss(tableau, belief->node, mark);
    }
}

// Searches

// What a search is for: to do the tasks of a backlog, or to put a concept on a node. Without a node
// that is the individual's.
typedef struct {
    Backlog backlog;
    Concept *concept;
    Element *node;
    Individual *individual;
} SearchGoal;

static void start(Tableau *tableau, SearchGoal goal) {
    tableau->marked.count = 0;
    if (goal.concept)
        tableau_add(tableau, goal.node ? goal.node : tableau_node(tableau, goal.individual),
                    goal.concept, NULL);
}

// Whether the belief is an entry, of an atom for an individual.
static bool is_membership(const Belief *belief) {
    return belief->kind == BELIEF_ENTRY && belief->node->individual &&
           ((const Entry *)belief)->concept->kind == CONCEPT_ATOM;
}

// The new model is a counterexample to every membership that it lost, not only the one asked about.
static void note_refuted(Reasons withdrawn_choices) {
    for (; withdrawn_choices; withdrawn_choices = withdrawn_choices->next) {
        const Choice *choice = withdrawn_choices->item;
        for (const Cons *link = choice->dependents; link; link = link->next) {
            Belief *belief = link->item;
            belief->is_refuted |=
                is_membership(belief) && !stands(belief) && !is_merged(belief->node);
        }
    }
}

static bool reach(Tableau *tableau, SearchGoal goal) {
    Reasons in_the_way = NULL;
    tableau->graph.steps = 0;
    tableau->backlog = goal.backlog;
    for (start(tableau, goal); !expand(tableau); start(tableau, goal)) {
        if (!tableau->clash_reasons)
            return false;
        in_the_way = reasons_join(&tableau->graph, in_the_way, tableau->clash_reasons);
        return_to(tableau, 0, goal.backlog);
        withdraw(tableau, in_the_way);
    }
    if (goal.concept)
        note_refuted(in_the_way);
    return true;
}

bool tableau_suppose(Tableau *tableau, Individual *individual, Concept *concept) {
    return reach(tableau, (SearchGoal){.concept = concept,
                                       .individual = individual ? individual : tableau->stranger});
}

void tableau_restore(Tableau *tableau) {
    return_to(tableau, 0, (Backlog){0});
    arena_reset(tableau->graph.arena);
    tableau->graph.size = tableau->model_size;
}

bool tableau_admits(Tableau *tableau, Individual *individual, Concept *concept) {
    bool is_reached = tableau_suppose(tableau, individual, concept);
    tableau_restore(tableau);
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
        reach(tableau, (SearchGoal){.concept = choice->concept->negation, .node = choice->node});
    const Cons *certain = NULL;
    for (; followers; followers = followers->next)
        if (!is_open || !((const Belief *)followers->item)->reasons)
            certain = graph_link(&tableau->graph, followers->item, certain);
    graph_undo(&tableau->graph, 0);
    for (; certain; certain = certain->next)
        ((Belief *)certain->item)->reasons = NULL;
    tableau_restore(tableau);
    choice->is_probed = true;
}

// The first model

static void add_distinct(Tableau *tableau, Individuals members) {
    DistinctSet *set = NEW(tableau->graph.arena, DistinctSet);
    set->size = members.count;
    for (size_t i = 0; i < members.count; i++)
        tableau_distinguish(tableau, members.items[i]->node, set, i, NULL);
}

static void add_facts(Tableau *tableau) {
    const Ontology *ontology = tableau->ontology;
    const Signature *signature = tableau->signature;
    for (size_t i = 0; i < signature->individuals.entries.count; i++) {
        Individual *individual = signature->individuals.entries.items[i].value;
        individual->node = NULL;
        tableau_node(tableau, individual);
    }
    for (size_t i = 0; i < signature->roles.entries.count; i++) {
        Role *role = signature->roles.entries.items[i].value;
        for (size_t j = 0; j < role->pairs.count; j++)
            tableau_connect(tableau, role->pairs.items[j].subject->node, role,
                            role->pairs.items[j].object->node, NULL);
    }
    for (size_t i = 0; i < signature->atoms.entries.count; i++) {
        Concept *atom = signature->atoms.entries.items[i].value;
        for (size_t j = 0; j < atom->members.count; j++)
            tableau_add(tableau, atom->members.items[j]->node, atom, NULL);
    }
    for (size_t i = 0; i < ontology->distinct.count; i++)
        add_distinct(tableau, *ontology->distinct.items[i]);
    for (size_t i = 0; i < ontology->identity->pairs.count; i++)
        tableau_merge(tableau, ontology->identity->pairs.items[i].subject->node,
                      ontology->identity->pairs.items[i].object->node, NULL);
}

// First all that is certain, and then one search for each task that is left.
static void build_model(Tableau *tableau) {
    tableau_node(tableau, individual_fresh(tableau->signature)); // a domain is not empty
    add_facts(tableau);
    saturate(tableau);
    Backlog open = tableau->backlog;
    tableau->graph.is_recording = true;
    for (TaskKind kind = 0; kind < TASK_KINDS; kind++)
        while (open.tasks[kind] && !tableau->clash) {
            Cons task = {take(&open.tasks[kind]), NULL};
            SearchGoal goal = {0};
            goal.backlog.tasks[kind] = &task;
            reach(tableau, goal);
            tableau->graph.trail.count = 0;
        }
}

Tableau *tableau_new(Ontology *ontology, Span span) {
    Signature *signature = &ontology->signature;
    Context *context = signature->context;
    absorb_axioms(ontology);
    Tableau *tableau = ontology->tableau = NEW(&context->arena, Tableau);
    *tableau = (Tableau){
        .graph = {context, &context->arena, .is_lasting = true},
        .ontology = ontology,
        .signature = signature,
        .span = span,
        .most_steps =
            (context->limits.work < SIZE_MAX / 32 ? STEPS_PER_WORK : 1) * context->limits.work +
            STEPS_PER_NAME * (signature->individuals.entries.count + signature->concept_count),
        .stranger = individual_fresh(signature),
        .marker = concept_fresh(signature),
        .bucket_count = 1021 + (size_t)signature->concept_count,
        .key = {.arena = &context->arena},
    };
    tableau->blockers = NEW_ARRAY(&context->arena, const Cons *, tableau->bucket_count);
    build_model(tableau);
    tableau->model_size = tableau->graph.size;
    tableau->graph.arena = &context->scratch;
    tableau->graph.is_lasting = false;
    return tableau;
}

// Link path expressions (Definition 5), for a whole frontier at a time. Each IRI of the frontier
// carries a tag, which says where its path started.
#include "runtime/traversal/traverser.h"

// Fetching pauses while the embedded store searches for links, so it searches few documents at
// once.
enum { SOURCES_AT_ONCE = 32 };

// What is known of a link step, a test or a query step. It holds for the whole run, so no step is
// taken twice from one place.
typedef struct {
    Relation sources;  // the contexts, or the documents, from which it has been taken
    Relation edges;    // from those, to IRIs
    Relation contexts; // where the sources are documents: from each context, to its document
} StepMemory;

// One evaluation of a path.
typedef struct {
    Traverser *traverser;
    bool is_backward; // along the edges that are known, from the ends of the path to its starts
    Table reached;    // from each `zero-or-more` to the pairs that it has given
} PathWalk;

static Relation follow(PathWalk *walk, const Term *path, const Relation *from);

// Adds the rows to a set, and gives those that it lacked.
static Relation add_all(Relation *set, const Relation *rows) {
    Relation added = {.arena = rows->arena, .width = rows->width};
    for (size_t i = 0; i < rows->count; i++)
        if (relation_add_new(set, relation_row(rows, i)))
            relation_add(&added, relation_row(rows, i));
    return added;
}

// Only an IRI can be a context, whatever a query or a server gives.
static void add_edges(const Traverser *traverser, Relation *edges, const Relation *found) {
    for (size_t i = 0; i < found->count; i++) {
        const Id *edge = relation_row(found, i);
        if (edge[0] && edge[1] && is_rdf(node_at(traverser, edge[1])->term, RDF_IRI))
            relation_add(edges, edge);
    }
}

static void add_rows(Relation *to, const Relation *rows) {
    for (size_t i = 0; i < rows->count; i++)
        relation_add(to, relation_row(rows, i));
}

// Every target will be looked up, so its request may as well go out now.
static void ask_for_links(Traverser *traverser, Term *query, Relation *edges) {
    Relation answers = {&traverser->context->scratch, .width = 2};
    Relation links = answers;
    collect_answers(traverser, query, 0, &answers);
    add_edges(traverser, &links, &answers);
    add_rows(edges, &links);
    look_up(traverser, &links, UNTIL_QUEUED);
}

static void find_links(Traverser *traverser, Term *query, const Relation *sources,
                       Relation *edges) {
    size_t width = has_table(query, 2) ? 2 : 1;
    size_t most = store_is_remote(traverser->runtime->store) ? ROWS_AT_ONCE : SOURCES_AT_ONCE;
    Tables tables = {0};
    for (size_t i = 0; i < sources->count; i++) {
        Id source = *relation_row(sources, i);
        tables_add(traverser, &tables, (Id[]){source, node_at(traverser, source)->document}, width);
        if (tables.rows[width - 1].count < most && i + 1 < sources->count)
            continue;
        ask_for_links(traverser, with_tables(traverser, query, &tables), edges);
        tables = (Tables){0};
    }
}

// ⟦[lpe]⟧ = { u_ctx | ⟦lpe⟧ ≠ ∅ }. Going there and back under one tag takes linear time, where a
// tag for each context could pair every IRI with every other.
static Relation pass_test(Traverser *traverser, const Term *test, const Relation *contexts) {
    Relation starts = new_relation(traverser, 2);
    for (size_t i = 0; i < contexts->count; i++)
        relation_add(&starts, (Id[]){ONLY_TAG, *relation_row(contexts, i)});
    Relation ends = follow_path(traverser, test->arguments[0], &starts);
    Relation fruitful =
        follow(&(PathWalk){traverser, .is_backward = true}, test->arguments[0], &ends);
    Relation passed = new_relation(traverser, 2);
    for (size_t i = 0; i < starts.count; i++) {
        const Id *start = relation_row(&starts, i);
        if (relation_find(&fruitful, start) < fruitful.count)
            relation_add(&passed, (Id[]){start[1], start[1]});
    }
    return passed;
}

static void learn(Traverser *traverser, const Term *path, StepMemory *step, const Relation *from) {
    Relation sources = new_relation(traverser, 1);
    for (size_t i = 0; i < from->count; i++)
        if (relation_add_new(&step->sources, relation_row(from, i) + 1))
            relation_add(&sources, relation_row(from, i) + 1);
    if (path->op == OP_LINK_STEP) {
        find_links(traverser, path->arguments[0], &sources, &step->edges);
    } else if (sources.count) {
        Relation found =
            (path->op == OP_PATH_TEST ? pass_test : solve_step)(traverser, path, &sources);
        add_edges(traverser, &step->edges, &found);
    }
}

// Takes each pair along the edges, or against them.
static Relation cross(const PathWalk *walk, Relation *edges, const Relation *from) {
    size_t near = walk->is_backward;
    Relation to = new_relation(walk->traverser, 2);
    for (size_t i = 0; i < from->count; i++) {
        const Id *pair = relation_row(from, i);
        Id key[2] = {0};
        key[near] = pair[1];
        const Id *edge = NULL;
        for (Probe probe = relation_probe(edges, key); probe_next(edges, &probe, &edge);)
            if (edge[near] == pair[1])
                relation_add_new(&to, (Id[]){pair[0], edge[!near]});
    }
    return to;
}

static StepMemory *step_for(Traverser *traverser, const Term *path) {
    StepMemory *step =
        table_object(traverser->arena, &traverser->steps, KEY_OF(path), sizeof *step);
    if (!step->edges.arena)
        *step = (StepMemory){new_relation(traverser, 1), new_relation(traverser, 2),
                             new_relation(traverser, 2)};
    return step;
}

static Relation take_step(const PathWalk *walk, const Term *path, const Relation *from) {
    StepMemory *step = step_for(walk->traverser, path);
    if (!walk->is_backward)
        learn(walk->traverser, path, step, from);
    return cross(walk, &step->edges, from);
}

// A link pattern without + is taken once from each document, however many IRIs name it.
static Relation take_step_by_document(const PathWalk *walk, const Term *path,
                                      const Relation *from) {
    Relation *contexts = &step_for(walk->traverser, path)->contexts;
    if (walk->is_backward) {
        Relation documents = take_step(walk, path, from);
        return cross(walk, contexts, &documents);
    }
    for (size_t i = 0; i < from->count; i++) {
        Id context = relation_row(from, i)[1];
        relation_add_new(contexts, (Id[]){context, node_at(walk->traverser, context)->document});
    }
    Relation documents = cross(walk, contexts, from);
    return take_step(walk, path, &documents);
}

static Relation take_links(const PathWalk *walk, const Term *path, const Relation *from) {
    return (has_table(path->arguments[0], 2) ? take_step : take_step_by_document)(walk, path, from);
}

// ⟦lp⟧: a link exists only if its target has a document (Definition 2).
static Relation follow_links(const PathWalk *walk, const Term *path, const Relation *from) {
    Relation near = walk->is_backward ? with_documents(walk->traverser, from) : *from;
    Relation far = take_links(walk, path, &near);
    return walk->is_backward ? far : retrievable(walk->traverser, &far);
}

// The same, under *. While the slowest targets load, the links of those that have arrived are
// requested too, so that no job is idle. At an endpoint that would cost a second query.
static Relation follow_links_onward(const PathWalk *walk, const Term *path, const Relation *from) {
    Traverser *traverser = walk->traverser;
    Relation near = retrievable(traverser, from);
    Relation far = take_links(walk, path, &near);
    look_up(traverser, &far, UNTIL_SENT);
    if (web_counts(traverser->runtime->web)->waiting &&
        !store_is_remote(traverser->runtime->store)) {
        Relation arrived = with_documents(traverser, &far);
        take_links(walk, path, &arrived);
    }
    return retrievable(traverser, &far);
}

// ⟦lpe*⟧ = {u_ctx} ∪ ⟦lpe⟧ ∪ ⟦lpe/lpe⟧ ∪ …, less what this walk has passed on already.
static Relation repeat(PathWalk *walk, const Term *star, const Relation *contexts) {
    Traverser *traverser = walk->traverser;
    const Term *body = star->arguments[0];
    Relation *reached =
        table_object(traverser->arena, &walk->reached, KEY_OF(star), sizeof *reached);
    if (!reached->arena)
        *reached = new_relation(traverser, 2);
    Relation all = new_relation(traverser, 2);
    for (Relation frontier = add_all(reached, contexts); frontier.count;) {
        add_rows(&all, &frontier);
        Relation next = body->op == OP_LINK_STEP && !walk->is_backward
                            ? follow_links_onward(walk, body, &frontier)
                            : follow(walk, body, &frontier);
        frontier = add_all(reached, &next);
    }
    return all;
}

// ⟦lpe1/lpe2⟧
static Relation follow_in_turn(PathWalk *walk, const Term *sequence, Relation frontier) {
    for (size_t i = 0; i < sequence->count; i++)
        frontier = follow(
            walk, sequence->arguments[walk->is_backward ? sequence->count - 1 - i : i], &frontier);
    return frontier;
}

// ⟦lpe1|lpe2⟧ = ⟦lpe1⟧ ∪ ⟦lpe2⟧
static Relation follow_each(PathWalk *walk, const Term *alternatives, const Relation *contexts) {
    Relation all = new_relation(walk->traverser, 2);
    FOR_ARGUMENTS (path, alternatives) {
        Relation some = follow(walk, path, contexts);
        add_all(&all, &some);
    }
    return all;
}

static Relation follow_form(PathWalk *walk, const Term *path, const Relation *from) {
    switch (from->count ? path->op : OP_EPSILON) {
    case OP_EPSILON:
        return *from;
    case OP_LINK_STEP:
        return follow_links(walk, path, from);
    case OP_SEQUENCE:
        return follow_in_turn(walk, path, *from);
    case OP_ALTERNATIVE:
        return follow_each(walk, path, from);
    case OP_ZERO_OR_MORE:
        return repeat(walk, path, from);
    default:
        return take_step(walk, path, from);
    }
}

// If u_ctx ∉ dom(adoc), then ⟦lpe⟧ = ∅ for every LPE.
static Relation follow(PathWalk *walk, const Term *path, const Relation *from) {
    Relation contexts =
        walk->is_backward ? follow_form(walk, path, from) : retrievable(walk->traverser, from);
    return walk->is_backward ? with_documents(walk->traverser, &contexts)
                             : follow_form(walk, path, &contexts);
}

Relation follow_path(Traverser *traverser, const Term *path, const Relation *pairs) {
    return follow(&(PathWalk){.traverser = traverser}, path, pairs);
}

// Property paths (SPARQL 1.1, section 18.4), followed from one end at a time.
#include "runtime/eval/matcher.h"
#include "runtime/eval/planner.h"

// A link is OP_RDF. No path is entered twice at once, so each has its own buffers.
typedef struct Path {
    Operator op;
    Id predicate;
    VECTOR(struct Path *) parts;
    bool may_be_empty;
    Ids frontier, found;
    Relation reached;
} Path;

typedef struct {
    Node node;
    Evaluation *evaluation;
    Path *path;
    Slot *subject, *object;
    Matcher matcher;
    bool is_forward;
    Relation starts;
    Ids ends; // of the latest start
    size_t starts_taken, ends_taken;
} Walk;

static void follow(Walk *walk, Path *path, Id from, bool is_forward, Ids *ends);

static bool excludes(const Path *set, Id predicate, bool is_inverse) {
    for (size_t i = 0; i < set->parts.count; i++) {
        const Path *part = set->parts.items[i];
        if ((part->op == OP_INVERSE) == is_inverse &&
            (is_inverse ? part->parts.items[0] : part)->predicate == predicate)
            return true;
    }
    return false;
}

// !(a|^b) is !a | ^!b, and a set with no inverse has only the first half.
static bool has_half(const Path *set, bool is_inverse) {
    for (size_t i = 0; i < set->parts.count; i++)
        if ((set->parts.items[i]->op == OP_INVERSE) == is_inverse)
            return true;
    return !set->parts.count && !is_inverse;
}

static void follow_link(Walk *walk, const Path *path, Id from, bool is_forward, bool is_inverse,
                        Ids *ends) {
    const Id *match = walk->matcher.cursor.quad.ids;
    bool is_from_subject = is_forward != is_inverse;
    matcher_start(walk->evaluation, &walk->matcher, is_from_subject ? from : ANY,
                  path->op == OP_RDF ? path->predicate : ANY, is_from_subject ? ANY : from);
    while (matcher_next(walk->evaluation, &walk->matcher))
        if (!excludes(path, match[PREDICATE], is_inverse))
            PUSH(walk->evaluation->arena, *ends, match[is_from_subject ? OBJECT : SUBJECT]);
}

static void follow_sequence(Walk *walk, Path *path, Id from, bool is_forward, Ids *ends) {
    size_t count = path->parts.count;
    path->found.count = 0;
    PUSH(walk->evaluation->arena, path->found, from);
    for (size_t i = 0; i < count; i++) {
        Ids frontier = path->found;
        path->found = path->frontier;
        path->frontier = frontier;
        path->found.count = 0;
        for (size_t j = 0; j < frontier.count; j++)
            follow(walk, path->parts.items[is_forward ? i : count - 1 - i], frontier.items[j],
                   is_forward, i + 1 < count ? &path->found : ends);
    }
}

static void reach_from(Walk *walk, Path *path, Id from, bool is_forward) {
    path->found.count = 0;
    follow(walk, path->parts.items[0], from, is_forward, &path->found);
    for (size_t i = 0; i < path->found.count; i++)
        relation_add_new(&path->reached, &path->found.items[i]);
}

static void follow_repetition(Walk *walk, Path *path, Id from, bool is_forward, Ids *ends) {
    Relation *reached = &path->reached;
    relation_clear(reached);
    if (path->op != OP_ONE_OR_MORE)
        relation_add(reached, &from);
    if (path->op != OP_ZERO_OR_MORE)
        reach_from(walk, path, from, is_forward);
    for (size_t i = 0; i < reached->count; i++) {
        PUSH(walk->evaluation->arena, *ends, reached->cells.items[i]);
        if (path->op != OP_ZERO_OR_ONE)
            reach_from(walk, path, reached->cells.items[i], is_forward);
    }
}

static void follow(Walk *walk, Path *path, Id from, bool is_forward, Ids *ends) {
    switch (path->op) {
    case OP_RDF:
    case OP_NEGATED_SET:
        if (has_half(path, false))
            follow_link(walk, path, from, is_forward, false, ends);
        if (has_half(path, true))
            follow_link(walk, path, from, is_forward, true, ends);
        return;
    case OP_INVERSE:
    case OP_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count; i++)
            follow(walk, path->parts.items[i], from, is_forward != (path->op == OP_INVERSE), ends);
        return;
    case OP_SEQUENCE:
        follow_sequence(walk, path, from, is_forward, ends);
        return;
    default:
        follow_repetition(walk, path, from, is_forward, ends);
    }
}

// Adds every node at which the path may start, and perhaps others.
static void find_starts(Walk *walk, const Path *path, bool is_forward) {
    bool is_anywhere = path->may_be_empty || path->op == OP_NEGATED_SET;
    if (is_anywhere || path->op == OP_RDF) {
        const Id *match = walk->matcher.cursor.quad.ids;
        matcher_start(walk->evaluation, &walk->matcher, ANY, is_anywhere ? ANY : path->predicate,
                      ANY);
        while (matcher_next(walk->evaluation, &walk->matcher)) {
            relation_add_new(&walk->starts, &match[is_forward ? SUBJECT : OBJECT]);
            if (is_anywhere)
                relation_add_new(&walk->starts, &match[is_forward ? OBJECT : SUBJECT]);
        }
        return;
    }
    for (size_t i = 0; i < path->parts.count; i++)
        if (path->op != OP_SEQUENCE || i == (is_forward ? 0 : path->parts.count - 1))
            find_starts(walk, path->parts.items[i], is_forward != (path->op == OP_INVERSE));
}

static bool is_in_graph(Walk *walk, Id node) {
    matcher_start(walk->evaluation, &walk->matcher, node, ANY, ANY);
    if (matcher_next(walk->evaluation, &walk->matcher))
        return true;
    matcher_start(walk->evaluation, &walk->matcher, ANY, ANY, node);
    return matcher_next(walk->evaluation, &walk->matcher);
}

// Between two variables, an empty path leads only from the nodes of the graph to themselves.
static void start_walk(Walk *walk) {
    walk->is_forward = walk->subject->id || !walk->object->id;
    Id start = (walk->is_forward ? walk->subject : walk->object)->id;
    bool is_any_term =
        walk->subject->is_fixed || walk->object->is_fixed || !walk->path->may_be_empty;
    relation_clear(&walk->starts);
    walk->starts_taken = walk->ends_taken = walk->ends.count = 0;
    if (!start)
        find_starts(walk, walk->path, true);
    else if (is_any_term || is_in_graph(walk, start))
        relation_add(&walk->starts, &start);
}

static bool next_walk(Evaluation *evaluation, Node *node, bool is_first) {
    Walk *walk = (Walk *)node;
    if (is_first)
        start_walk(walk);
    Slot *near = walk->is_forward ? walk->subject : walk->object;
    Slot *far = walk->is_forward ? walk->object : walk->subject;
    const Id *starts = walk->starts.cells.items;
    for (;;) {
        while (walk->ends_taken < walk->ends.count) {
            retry(evaluation, node);
            if (unify(evaluation, far, walk->ends.items[walk->ends_taken++]) &&
                unify(evaluation, near, starts[walk->starts_taken - 1]))
                return true;
        }
        if (walk->starts_taken == walk->starts.count || evaluation_has_failed(evaluation))
            return false;
        walk->ends_taken = walk->ends.count = 0;
        follow(walk, walk->path, starts[walk->starts_taken++], walk->is_forward, &walk->ends);
    }
}

static Path *path_of(NodePlanner *planner, Term *term) {
    Arena *arena = planner->evaluation->arena;
    Path *path = NEW(arena, Path);
    Operator op = term->op;
    *path = (Path){op, .reached = {arena, .width = 1}};
    if (op == OP_RDF)
        path->predicate = slot_of(planner, term)->id;
    size_t empty_count = 0;
    FOR_ARGUMENTS (argument, term) {
        Path *part = path_of(planner, argument);
        PUSH(arena, path->parts, part);
        empty_count += part->may_be_empty;
    }
    path->may_be_empty = op == OP_ZERO_OR_MORE || op == OP_ZERO_OR_ONE ||
                         (op == OP_SEQUENCE ? empty_count == term->count : empty_count > 0);
    return path;
}

Node *plan_path(NodePlanner *planner, Term *triple) {
    Evaluation *evaluation = planner->evaluation;
    return NEW_NODE(evaluation, Walk, {.next = next_walk}, evaluation,
                    path_of(planner, triple->arguments[PREDICATE]),
                    slot_of(planner, triple->arguments[SUBJECT]),
                    slot_of(planner, triple->arguments[OBJECT]), {.graph = planner->graph},
                    .starts = {evaluation->arena, .width = 1});
}

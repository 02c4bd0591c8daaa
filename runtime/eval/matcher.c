// Matching a triple in the active graph of a query's dataset.
#include "runtime/eval/matcher.h"

#include "runtime/eval/planner.h"
#include "runtime/machine/machine.h"

static bool has_graph(Relation *graphs, Id graph) {
    return relation_find(graphs, &graph) < graphs->count;
}

static bool may_be_named(Dataset *dataset, Id graph) {
    return dataset->clauses->count ? has_graph(&dataset->named, graph) : graph != 0;
}

static Id or_any(Id id) {
    return id ? id : ANY;
}

// ID_TRANSIENT is in no quad.
static Id graph_to_scan(Dataset *dataset, const Slot *graph) {
    if (graph && graph->id)
        return may_be_named(dataset, graph->id) ? graph->id : ID_TRANSIENT;
    const Relation *graphs = graph ? &dataset->named : &dataset->defaults;
    if (graphs->count == 1)
        return graphs->cells.items[0];
    return graphs->count || !dataset->clauses->count ? ANY : ID_TRANSIENT;
}

// The default graph is the union of its graphs, as a set.
static bool is_wanted(Dataset *dataset, Matcher *matcher) {
    const Id *ids = matcher->cursor.quad.ids;
    if (matcher->graph)
        return may_be_named(dataset, ids[GRAPH]);
    if (!has_graph(&dataset->defaults, ids[GRAPH]) ||
        memcmp(ids, matcher->previous.ids, GRAPH * sizeof *ids) == 0)
        return false;
    matcher->previous = matcher->cursor.quad;
    return true;
}

static bool next_stored(Evaluation *evaluation, Matcher *matcher) {
    while (cursor_next(evaluation->evaluator->quads, &matcher->cursor))
        if (matcher->cursor.pattern.ids[GRAPH] != ANY || is_wanted(&evaluation->dataset, matcher))
            return true;
    return false;
}

typedef struct {
    Evaluation *evaluation;
    IdQuad pattern;
    IdQuads *matches;
} ValueMatch;

static bool keep_match(void *state, const Value *triple) {
    const ValueMatch *match = state;
    IdQuad quad = match->pattern;
    for (size_t i = 0; i < GRAPH; i++) {
        quad.ids[i] = dictionary_id(match->evaluation->dictionary, triple[i]);
        if (match->pattern.ids[i] != ANY && match->pattern.ids[i] != quad.ids[i])
            return true;
    }
    PUSH(match->evaluation->arena, *match->matches, quad);
    return true;
}

static void match_in_value(ValueMatch match) {
    Value parts[QUAD_PARTS];
    for (size_t i = 0; i < QUAD_PARTS; i++)
        parts[i] = dictionary_value(match.evaluation->dictionary,
                                    match.pattern.ids[i] == ANY ? 0 : match.pattern.ids[i]);
    machine_match(match.evaluation->runtime->machine, parts[GRAPH], parts, keep_match, &match);
}

static void match_in_store(Evaluation *evaluation, Matcher *matcher, IdQuad pattern) {
    pattern.ids[GRAPH] = graph_to_scan(&evaluation->dataset, matcher->graph);
    cursor_start(evaluation->evaluator->quads, &matcher->cursor, pattern);
    matcher->previous = (IdQuad){0};
    matcher->is_buffered = evaluation->evaluator->may_update;
    while (matcher->is_buffered && next_stored(evaluation, matcher))
        PUSH(evaluation->arena, matcher->matches, matcher->cursor.quad);
}

void matcher_start(Evaluation *evaluation, Matcher *matcher, Id subject, Id predicate, Id object) {
    IdQuad pattern = {{subject, predicate, object, matcher->graph ? matcher->graph->id : 0}};
    matcher->is_buffered = true;
    matcher->matches.count = matcher->taken = 0;
    if (is_object_id(evaluation->dictionary, pattern.ids[GRAPH]))
        match_in_value((ValueMatch){evaluation, pattern, &matcher->matches});
    else if (evaluation->evaluator->quads)
        match_in_store(evaluation, matcher, pattern);
    else
        fail(evaluation->runtime->failure,
             "one pattern cannot read both an endpoint and a graph that is a value\n"
             "help: ask for each in a query of its own");
}

bool matcher_next(Evaluation *evaluation, Matcher *matcher) {
    if (!matcher->is_buffered)
        return next_stored(evaluation, matcher);
    if (matcher->taken == matcher->matches.count)
        return false;
    matcher->cursor.quad = matcher->matches.items[matcher->taken++];
    return true;
}

typedef struct {
    Node node;
    Slots parts; // with the graph, unless it is the default one
    Matcher matcher;
} TripleNode;

static bool next_triple(Evaluation *evaluation, Node *node, bool is_first) {
    TripleNode *triple = (TripleNode *)node;
    Slot **parts = triple->parts.items;
    if (is_first)
        matcher_start(evaluation, &triple->matcher, or_any(parts[SUBJECT]->id),
                      or_any(parts[PREDICATE]->id), or_any(parts[OBJECT]->id));
    while (matcher_next(evaluation, &triple->matcher)) {
        retry(evaluation, node);
        if (unify_all(evaluation, triple->parts, triple->matcher.cursor.quad.ids))
            return true;
    }
    return false;
}

Node *plan_triple(NodePlanner *planner, Term *triple) {
    Evaluation *evaluation = planner->evaluation;
    Slots parts = slots_of(planner, arguments_of(triple));
    if (planner->graph)
        PUSH(evaluation->arena, parts, planner->graph);
    return NEW_NODE(evaluation, TripleNode, {.next = next_triple}, parts,
                    {.graph = planner->graph});
}

typedef struct {
    Node node;
    Slot *graph;
    bool is_checking;
    Id next; // an index in the dataset's list, or without one the least Id
} NamedGraphs;

static Id next_name(Evaluation *evaluation, NamedGraphs *graphs) {
    const Dataset *dataset = &evaluation->dataset;
    if (dataset->clauses->count)
        return (size_t)graphs->next < dataset->named.count
                   ? dataset->named.cells.items[graphs->next++]
                   : 0;
    Id graph = quads_graph_from(evaluation->evaluator->quads, graphs->next);
    graphs->next = graph + 1;
    return graph;
}

static bool is_named_graph(Evaluation *evaluation, Id graph) {
    if (is_object_id(evaluation->dictionary, graph))
        return true;
    return evaluation->dataset.clauses->count
               ? has_graph(&evaluation->dataset.named, graph)
               : quads_graph_from(evaluation->evaluator->quads, graph) == graph;
}

static bool next_named_graph(Evaluation *evaluation, Node *node, bool is_first) {
    NamedGraphs *graphs = (NamedGraphs *)node;
    if (is_first) {
        graphs->is_checking = graphs->graph->id;
        graphs->next = 0;
    }
    if (graphs->is_checking)
        return is_first && is_named_graph(evaluation, graphs->graph->id);
    retry(evaluation, node);
    Id graph = next_name(evaluation, graphs);
    return graph && unify(evaluation, graphs->graph, graph);
}

Node *plan_named_graphs(NodePlanner *planner) {
    return NEW_NODE(planner->evaluation, NamedGraphs, {.next = next_named_graph},
                    .graph = planner->graph);
}

// Matching a triple in the active graph of a query's dataset.
#include "runtime/eval/matcher.h"

#include "runtime/eval/planner.h"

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

void matcher_start(Evaluation *evaluation, Matcher *matcher, Id subject, Id predicate, Id object) {
    Id graph = graph_to_scan(&evaluation->dataset, matcher->graph);
    cursor_start(evaluation->evaluator->quads, &matcher->cursor,
                 (IdQuad){{subject, predicate, object, graph}});
    matcher->previous = (IdQuad){0};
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

bool matcher_next(Evaluation *evaluation, Matcher *matcher) {
    while (cursor_next(evaluation->evaluator->quads, &matcher->cursor))
        if (matcher->cursor.pattern.ids[GRAPH] != ANY || is_wanted(&evaluation->dataset, matcher))
            return true;
    return false;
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

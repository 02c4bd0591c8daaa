// Runs nested queries through the algebra's evaluator, and makes values of their answers.
#include "runtime/machine/inquiry.h"

#include "ir/core/algebra.h"
#include "ir/reduction/lifting.h"
#include "runtime/machine/collection.h"
#include "runtime/store/queries.h"

// The name that Corese gives the default graph.
#define DEFAULT_GRAPH "http://ns.inria.fr/corese/kgram/default"

// A query that runs within another holds about as much memory as this many calls.
enum { CALLS_PER_QUERY = 100 };

typedef enum { GIVES_SOLUTIONS, GIVES_COLUMN, GIVES_TRIPLES, GIVES_TRUTH } Gives;

struct Inquiry {
    Term *source;
    size_t most;
    NestedQuery *nested;
    Gives gives;
    Value names, graph;
};

static Value column_names(Machine *machine, const Term *source) {
    Value names = list_new(machine, source->count - 1);
    for (size_t i = 1; i < source->count; i++)
        list_add(machine, list_of(names), heap_import_rdf(machine, source->arguments[i]->rdf));
    return heap_pin(names);
}

static Gives what_it_gives(const Term *source) {
    if (source->op == OP_COLUMN)
        return GIVES_COLUMN;
    Outcome outcome = outcome_of(source->arguments[0]);
    return outcome == OUTCOME_GRAPH   ? GIVES_TRIPLES
           : outcome == OUTCOME_TRUTH ? GIVES_TRUTH
                                      : GIVES_SOLUTIONS;
}

static void prepare(Machine *machine, Inquiry *inquiry, Terms parameters) {
    RdfTerm graph = {.sort = RDF_IRI, .text = TEXT(DEFAULT_GRAPH)};
    inquiry->gives = what_it_gives(inquiry->source);
    inquiry->names = column_names(machine, inquiry->source);
    inquiry->graph = heap_pin(heap_import_rdf(machine, &graph));
    inquiry->nested =
        machine->callbacks.query_new(machine->runtime, inquiry->source->arguments[0], parameters);
}

Inquiry *inquiry_new(Machine *machine, Term *head) {
    Inquiry *inquiry = NEW(&machine->context->arena, Inquiry);
    inquiry->source = head->arguments[NESTED_SOURCE];
    term_as_count(head->arguments[NESTED_MOST], &inquiry->most);
    if (inquiry->source->op != OP_REASON)
        prepare(machine, inquiry,
                (Terms){head->arguments + NESTED_PARAMETERS, head->count - NESTED_PARAMETERS, 0});
    return inquiry;
}

typedef struct {
    Machine *machine;
    const Inquiry *inquiry;
    Value graph;
    List *items;
} Collector;

static void import_cells(Machine *machine, Value *to, const Value *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
        to[i] = heap_import(machine, cells[i]);
}

static Value new_solution(Machine *machine, Value names, const Value *cells) {
    Value solution = heap_tuple(machine, VALUE_SOLUTION, 1 + list_of(names)->count);
    tuple_of(solution)[0] = names;
    import_cells(machine, tuple_of(solution) + 1, cells, list_of(names)->count);
    return solution;
}

static Value new_triple(Machine *machine, Value graph, const Value *cells) {
    Value triple = heap_tuple(machine, VALUE_TRIPLE, TRIPLE_PARTS);
    import_cells(machine, tuple_of(triple), cells, TRIPLE_GRAPH);
    tuple_of(triple)[TRIPLE_GRAPH] = graph;
    return triple;
}

static bool collect(void *state, const Value *cells) {
    const Collector *collector = state;
    Machine *machine = collector->machine;
    const Inquiry *inquiry = collector->inquiry;
    Value item = inquiry->gives == GIVES_SOLUTIONS ? new_solution(machine, inquiry->names, cells)
                 : inquiry->gives == GIVES_TRIPLES ? new_triple(machine, collector->graph, cells)
                 : inquiry->gives == GIVES_COLUMN  ? heap_import(machine, cells[0])
                                                   : value_boolean(true);
    if (!value_is_error(item))
        list_add(machine, collector->items, item);
    return !inquiry->most || collector->items->count < inquiry->most;
}

static Value ask_store(Machine *machine, Inquiry *inquiry, const Value *parameters, Value graph) {
    Value items = list_new(machine, 0);
    Collector collector = {machine, inquiry, graph, list_of(items)};
    machine_descend(machine, CALLS_PER_QUERY);
    machine->callbacks.query_run(inquiry->nested, parameters, collect, &collector);
    if (has_failed(machine->runtime->failure))
        machine_abandon(machine);
    machine->calls_left += CALLS_PER_QUERY;
    return inquiry->gives == GIVES_TRUTH ? value_boolean(list_of(items)->count) : items;
}

static Value ask_reasoner(Machine *machine, const Term *reason, const Value *arguments) {
    Value result = value_error();
    if (!machine->callbacks.decide(machine->runtime, &machine->reasoning, reason->arguments[0],
                                   arguments, reason->count - 1, &result))
        machine_abandon(machine);
    return heap_import(machine, result);
}

Value inquiry_run(Machine *machine, Inquiry *inquiry, const Value *parameters) {
    heap_poll(machine);
    if (inquiry->source->op == OP_REASON)
        return ask_reasoner(machine, inquiry->source, parameters);
    return ask_store(machine, inquiry, parameters, inquiry->graph);
}

// The parts of a quad that the operands give, as a set of positions.
static unsigned given_parts(Operator op, size_t count) {
    if (op == OP_SUBJECTS)
        return 1 << TRIPLE_PREDICATE | 1 << TRIPLE_OBJECT;
    return count == 1 ? 1 << TRIPLE_PREDICATE : (1U << count) - 1;
}

// CONSTRUCT WHERE { ?s ?p ?o }, or SELECT of the part that is not given.
static Term *triple_query(Context *context, Operator op, unsigned given, Terms *parameters) {
    Span span = {0};
    Term *parts[TRIPLE_PARTS];
    for (size_t i = 0; i < TRIPLE_PARTS; i++) {
        parts[i] = named_variable(context, (Text){&"spog"[i], 1});
        if (given >> i & 1)
            terms_add(context, parameters, parts[i]);
    }
    Term *triple = TERM(context, OP_TRIPLE, span, parts[0], parts[1], parts[2]);
    Term *group = TERM(context, OP_GROUP, span, triple);
    Term *wanted = parts[op == OP_SUBJECTS ? TRIPLE_SUBJECT : TRIPLE_OBJECT];
    Term *form = op == OP_EDGES ? TERM(context, OP_CONSTRUCT, span, group)
                                : TERM(context, OP_SELECT, span, wanted);
    if (given >> TRIPLE_GRAPH)
        group = group_of(context, in_graph(context, parts[TRIPLE_GRAPH], triple));
    return TERM(context, op == OP_EDGES ? OP_SOLUTIONS : OP_COLUMN, span,
                algebra_query(context, form, group));
}

// One for each arity of xt:edges, and one for each of the other three.
static Inquiry *store_query(Machine *machine, Operator op, size_t count) {
    Context *context = machine->context;
    if (!machine->store_inquiries)
        machine->store_inquiries = NEW_ARRAY(&context->arena, Inquiry, TRIPLE_PARTS + 4);
    Inquiry *inquiry =
        &machine->store_inquiries[op == OP_EDGES ? count
                                                 : TRIPLE_PARTS + (op == OP_VALUE     ? 1U
                                                                   : op == OP_OBJECTS ? 2U
                                                                                      : 3U)];
    if (!inquiry->source) {
        Terms parameters = {0};
        inquiry->source = triple_query(context, op, given_parts(op, count), &parameters);
        inquiry->most = op == OP_VALUE;
        prepare(machine, inquiry, parameters);
    }
    return inquiry;
}

Value inquiry_triples(Machine *machine, Operator op, const Value *operands, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!value_is_rdf(operands[i]))
            return value_error();
    Inquiry *inquiry = store_query(machine, op == OP_GRAPH_OF ? OP_EDGES : op, count);
    Value graph = count == TRIPLE_PARTS ? operands[TRIPLE_GRAPH] : inquiry->graph;
    Value items = ask_store(machine, inquiry, operands, graph);
    if (op != OP_VALUE)
        return items;
    return list_of(items)->count ? list_of(items)->items[0] : value_error();
}

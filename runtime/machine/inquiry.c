// Runs nested queries through the algebra's evaluator, and makes values of their answers.
#include "runtime/machine/inquiry.h"

#include <inttypes.h>
#include <stdio.h>

#include "ir/core/query_builders.h"
#include "ir/core/script.h"
#include "ir/reduction/lifting.h"
#include "runtime/machine/value_graph.h"

// A query that runs within another holds about as much memory as this many calls.
enum { CALLS_PER_QUERY = 100 };

typedef enum { GIVES_SOLUTIONS, GIVES_COLUMN, GIVES_TRIPLES, GIVES_TRUTH } Gives;

struct Inquiry {
    Term *source;
    size_t most;
    NestedQuery *nested;
    Gives gives;
    Value names;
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
    inquiry->gives = what_it_gives(inquiry->source);
    inquiry->names = column_names(machine, inquiry->source);
    inquiry->nested =
        machine->callbacks.query_new(machine->runtime, inquiry->source->arguments[0], parameters);
}

Inquiry *inquiry_new(Machine *machine, Term *head) {
    Inquiry *inquiry = NEW(&machine->context->arena, Inquiry);
    inquiry->source = head->arguments[NESTED_SOURCE];
    term_as_count(head->arguments[NESTED_MOST], &inquiry->most);
    if (inquiry->source->op != OP_REASON && inquiry->source->op != OP_MANAGE)
        prepare(machine, inquiry,
                (Terms){head->arguments + NESTED_PARAMETERS, head->count - NESTED_PARAMETERS, 0});
    return inquiry;
}

typedef struct {
    Machine *machine;
    const Inquiry *inquiry;
    List *items;
} ItemGatherer;

static Value new_solution(Machine *machine, Value names, const Value *cells) {
    Value solution = heap_tuple(machine, VALUE_SOLUTION, 1 + list_of(names)->count);
    tuple_of(solution)[0] = names;
    for (size_t i = 0; i < list_of(names)->count; i++)
        tuple_of(solution)[1 + i] = heap_import(machine, cells[i]);
    return solution;
}

static bool collect(void *state, const Value *cells) {
    const ItemGatherer *collector = state;
    Machine *machine = collector->machine;
    const Inquiry *inquiry = collector->inquiry;
    Value item = inquiry->gives == GIVES_SOLUTIONS ? new_solution(machine, inquiry->names, cells)
                 : inquiry->gives == GIVES_TRIPLES
                     ? triple_new(machine, cells, default_graph_name(machine))
                 : inquiry->gives == GIVES_COLUMN ? heap_import(machine, cells[0])
                                                  : value_boolean(true);
    if (!value_is_error(item))
        list_add(machine, collector->items, item);
    return !inquiry->most || collector->items->count < inquiry->most;
}

static void run_query(Machine *machine, NestedQuery *query, const Value *parameters,
                      SolutionSink *sink, void *state) {
    machine_descend(machine, CALLS_PER_QUERY);
    machine->callbacks.query_run(query, parameters, sink, state);
    if (has_failed(machine->runtime->failure))
        machine_abandon(machine);
    machine->calls_left += CALLS_PER_QUERY;
}

static Value ask_store(Machine *machine, Inquiry *inquiry, const Value *parameters) {
    Value items = list_new(machine, 0);
    run_query(machine, inquiry->nested, parameters, collect,
              &(ItemGatherer){machine, inquiry, list_of(items)});
    return inquiry->gives == GIVES_TRUTH ? value_boolean(list_of(items)->count) : items;
}

static bool has_focus(const Machine *machine) {
    return machine->callbacks.active_graph(machine->runtime).tag == VALUE_LIST;
}

static Value manage(Machine *machine, const Term *request) {
    if (has_focus(machine))
        machine_fail(machine, "use INSERT and DELETE on it",
                     "this operation is for the store's graphs, not for one that is a value");
    machine->change_count++;
    if (!machine->callbacks.manage(machine->runtime, request))
        machine_abandon(machine);
    return value_boolean(true);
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
    if (inquiry->source->op == OP_MANAGE)
        return manage(machine, inquiry->source->arguments[0]);
    return ask_store(machine, inquiry, parameters);
}

// xt:edges and the like

// SELECT ?s ?p ?o ?g { ?s ?p ?o }, or the same within GRAPH ?g. All four are parameters.
static NestedQuery *quad_query(Machine *machine, bool is_named) {
    Context *context = machine->context;
    if (machine->quad_queries[is_named])
        return machine->quad_queries[is_named];
    Terms parts = {0};
    for (size_t i = 0; i < TRIPLE_PARTS; i++)
        terms_add(context, &parts, variable_at(context, (Text){&"spog"[i], 1}, NOWHERE));
    Term *triple = term_new(context, OP_TRIPLE, NOWHERE, (Terms){parts.items, TRIPLE_GRAPH, 0});
    Term *where =
        group_of(context, is_named ? in_graph(context, parts.items[TRIPLE_GRAPH], triple) : triple);
    Term *query = store_is_remote(machine->runtime->store)
                      ? distinct_values(context, parts, where)
                      : algebra_query(context, term_new(context, OP_SELECT, NOWHERE, parts), where);
    return machine->quad_queries[is_named] =
               machine->callbacks.query_new(machine->runtime, query, parts);
}

typedef struct {
    Machine *machine;
    Operator op;
    Value given[TRIPLE_PARTS];  // an error matches anything
    Value blanks[TRIPLE_PARTS]; // those that are jokers: one matches the same term at each place
    List *found;
} QuadSearch;

static bool take_quad(void *state, const Value *cells) {
    const QuadSearch *search = state;
    Machine *machine = search->machine;
    for (size_t i = 0; i < TRIPLE_PARTS; i++)
        for (size_t j = 0; j < i && !value_is_error(search->blanks[i]); j++)
            if (value_same(search->blanks[i], search->blanks[j]) && !value_same(cells[i], cells[j]))
                return true;
    Value graph = value_is_error(cells[TRIPLE_GRAPH]) ? default_graph_name(machine)
                                                      : heap_import(machine, cells[TRIPLE_GRAPH]);
    size_t wanted = search->op == OP_SUBJECTS ? TRIPLE_SUBJECT : TRIPLE_OBJECT;
    list_add(machine, search->found,
             search->op == OP_EDGES || search->op == OP_GRAPH_OF
                 ? triple_new(machine, cells, graph)
                 : heap_import(machine, cells[wanted]));
    return search->op != OP_VALUE && search->op != OP_HAS_EDGE;
}

static bool occurs_at(Machine *machine, size_t position, Value node) {
    QuadSearch search = {machine, OP_HAS_EDGE, .found = list_of(list_new(machine, 1))};
    search.given[position] = node;
    run_query(machine, quad_query(machine, false), search.given, take_quad, &search);
    return search.found->count;
}

// The label of a blank node tells which run made it.
static bool is_blank_joker(Machine *machine, Value blank) {
    Runtime *runtime = machine->runtime;
    char prefix[sizeof "ffffffffffffffff"];
    (void)snprintf(prefix, sizeof prefix, "%" PRIx64, runtime->environment.blank_prefix);
    if (blank.tag != VALUE_BLANK || !text_starts_with(blank.term->text, text_of(prefix)))
        return false;
    bool may_occur =
        has_focus(machine) || (runtime->program->is_update && !store_is_remote(runtime->store));
    return !may_occur ||
           !(occurs_at(machine, TRIPLE_SUBJECT, blank) || occurs_at(machine, TRIPLE_OBJECT, blank));
}

static void give(QuadSearch *search, size_t position, Value operand) {
    bool is_blank = search->op != OP_VALUE && is_blank_joker(search->machine, operand);
    bool is_joker = operand.tag == VALUE_IRI && TEXT_IS(operand.term->text, JOKER);
    search->blanks[position] = is_blank ? operand : value_error();
    search->given[position] = is_blank || is_joker ? value_error() : operand;
}

static void search_graph(QuadSearch *search, Value name) {
    Machine *machine = search->machine;
    bool is_named = !value_same(name, default_graph_name(machine));
    give(search, TRIPLE_GRAPH, is_named ? name : value_error());
    run_query(machine, quad_query(machine, is_named), search->given, take_quad, search);
}

static Value search_graphs(QuadSearch *search, Value names) {
    Value found = list_new(search->machine, 0);
    search->found = list_of(found);
    for (size_t i = 0; i < (names.tag == VALUE_LIST ? list_of(names)->count : 1); i++)
        search_graph(search, names.tag == VALUE_LIST ? list_of(names)->items[i] : names);
    search->found->is_copy_of_store = search->op == OP_GRAPH_OF;
    if (search->op == OP_HAS_EDGE)
        return value_boolean(search->found->count);
    if (search->op != OP_VALUE)
        return found;
    return search->found->count ? search->found->items[0] : value_error();
}

Value inquiry_triples(Machine *machine, Operator op, const Value *operands, size_t count) {
    if (op == OP_GRAPH_OF && has_focus(machine))
        return machine->callbacks.active_graph(machine->runtime);
    QuadSearch search = {machine, .op = op};
    size_t first = op == OP_SUBJECTS || count == 1 ? TRIPLE_PREDICATE : TRIPLE_SUBJECT;
    for (size_t i = 0; i < count && i < TRIPLE_GRAPH; i++) {
        if (!value_is_rdf(operands[i]))
            return machine_misuse(machine, "this takes no list, map or function");
        give(&search, first + i, operands[i]);
    }
    return search_graphs(&search, count > TRIPLE_GRAPH ? operands[TRIPLE_GRAPH]
                                                       : default_graph_name(machine));
}

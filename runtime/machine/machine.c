// Starts and frees the machine, records its failures, and passes values in and out.
#include "runtime/machine/call.h"
#include "runtime/machine/map.h"
#include "runtime/machine/stack.h"
#include "runtime/machine/value_graph.h"
#include "runtime/machine/value_json.h"
#include "support/diagnostics.h"

Machine *machine_new(Runtime *runtime, MachineCallbacks callbacks) {
    Context *context = runtime->program->context;
    runtime->machine = NEW(&context->arena, Machine);
    *runtime->machine = (Machine){.calls_left = runtime->limits.call_depth,
                                  .runtime = runtime,
                                  .callbacks = callbacks,
                                  .context = context,
                                  .heap = heap_new(runtime->limits.memory),
                                  .scratch = {.escape = &context->escape}};
    return runtime->machine;
}

void machine_free(Machine *machine) {
    if (!machine)
        return;
    heap_free(&machine->heap);
    arena_free(&machine->scratch);
    json_free_unfinished(machine);
    stack_free(machine);
}

static Routine *new_routine(Machine *machine, Term *lambda) {
    Routine *routine = NEW(&machine->context->arena, Routine);
    *routine = (Routine){.arity = lambda->count - 1, .lambda = lambda};
    return routine;
}

void machine_define(Machine *machine, Term *definition) {
    define_routine(machine, definition->arguments[0]->rdf->text,
                   new_routine(machine, definition->arguments[1]));
}

void machine_abandon(Machine *machine) {
    longjmp(*machine->exit, 1);
}

static void record_failure(Machine *machine, Text message, const char *help) {
    Failure *failure = machine->runtime->failure;
    Diagnostic diagnostic = {
        .span = machine->span, .message = message, .help = text_of(help ? help : "")};
    Buffer rendered = {.arena = &machine->scratch};
    if (!machine->span.start) {
        fail(failure, "%s%s%s", message.bytes, help ? "\nhelp: " : "", help ? help : "");
        return;
    }
    diagnostic_render(machine->context, &diagnostic, false, &rendered);
    fail(failure, "%.*s", (int)rendered.length - 1, rendered.bytes);
    failure->is_located = true;
}

void machine_fail(Machine *machine, const char *help, const char *format, ...) {
    Buffer message = {.arena = &machine->scratch};
    va_list values;
    va_start(values, format);
    buffer_format_list(&message, format, values);
    va_end(values);
    if (!has_failed(machine->runtime->failure))
        record_failure(machine, buffer_text(&message), help);
    machine_abandon(machine);
}

void machine_warn(Machine *machine, Span span, const char *message) {
    Runtime *runtime = machine->runtime;
    bool *is_known = table_object(&machine->context->arena, &machine->warned, KEY_OF(span), 1);
    if (*is_known || !span.start)
        return;
    Buffer out = {.arena = &machine->scratch};
    Diagnostic warning = {.severity = SEVERITY_WARNING, .span = span, .message = text_of(message)};
    diagnostic_render(machine->context, &warning, false, &out);
    runtime->print(runtime->print_state, text_slice(buffer_text(&out), 0, out.length - 1));
    *is_known = true;
}

void machine_refuse_depth(Machine *machine, size_t calls) {
    size_t limit = machine->runtime->limits.call_depth;
    if (machine->calls_left < calls)
        machine_fail(machine, "see that the recursion ends, or raise --max-depth",
                     "this recursion goes deeper than the limit of %zu calls allows", limit);
    machine_fail(machine,
                 "see that the recursion ends; the stack grows with --max-depth, if memory allows",
                 "this recursion fills the stack that there is for the limit of %zu calls", limit);
}

// The arguments and results of a call from the evaluator or the runner.
typedef struct {
    Term *function;
    Items values;
    Arena *arena;
    Value value;
    RdfTerm term;
} ServiceCall;

typedef void Service(Machine *machine, ServiceCall *request);

// Catches the longjmp of a failure, so that the caller can clean up and return normally.
static bool serve(Machine *machine, Service *service, ServiceCall *request) {
    jmp_buf exit;
    jmp_buf *outer = machine->exit;
    machine->exit = &exit;
    if (!has_failed(machine->runtime->failure))
        if (setjmp(exit) == 0)
            service(machine, request);
    machine->exit = outer;
    return !has_failed(machine->runtime->failure);
}

static Value export_value(Machine *machine, Value value) {
    return value.tag >= VALUE_OBJECT ? heap_pin(value)
                                     : value_copy(&machine->context->arena, value);
}

static Value *import_values(Machine *machine, Items values) {
    Value *imported = tuple_of(heap_tuple(machine, VALUE_INNER, values.count));
    for (size_t i = 0; i < values.count; i++)
        imported[i] =
            value_is_error(values.items[i]) ? value_error() : heap_import(machine, values.items[i]);
    return imported;
}

static Routine *routine_of_lambda(Machine *machine, Term *lambda) {
    Routine *routine = table_get(&machine->lambdas, (Text){(char *)&lambda, sizeof(Term *)});
    if (!routine) {
        routine = new_routine(machine, lambda);
        routine->takes_errors = true;
        table_set(&machine->context->arena, &machine->lambdas,
                  (Text){(char *)&routine->lambda, sizeof(Term *)}, routine);
    }
    return routine;
}

static Callee invoked(Machine *machine, Term *function, Items arguments) {
    if (function->op == OP_LAMBDA)
        return (Callee){routine_of_lambda(machine, function), OP_NOTHING, value_error()};
    for (size_t i = 0; i < arguments.count; i++)
        if (value_is_error(arguments.items[i]))
            return (Callee){.op = OP_NOTHING};
    return callee_of(machine, heap_import_rdf(machine, function->rdf), arguments.count);
}

static void invoke(Machine *machine, ServiceCall *request) {
    Span span = machine->span;
    machine->span = request->function->span;
    heap_poll(machine);
    Callee callee = invoked(machine, request->function, request->values);
    const Value *arguments = import_values(machine, request->values);
    machine->misuse.what = NULL;
    request->value =
        export_value(machine, callee_call(machine, &callee, arguments, request->values.count));
    if (value_is_error(request->value) && machine->misuse.what) {
        Text message =
            text_format(&machine->scratch, "a call has no value: %s", machine->misuse.what);
        machine_warn(machine, machine->misuse.span, message.bytes);
        arena_reset(&machine->scratch);
    }
    machine->span = span;
}

Value machine_invoke(Machine *machine, Term *function, const Value *arguments, size_t count) {
    ServiceCall request = {.function = function, .values = {arguments, count}};
    serve(machine, invoke, &request);
    return request.value;
}

static void export_items(Machine *machine, ServiceCall *request) {
    Items items = collection_items(machine, request->value);
    Value *exported = NEW_ARRAY(&machine->context->arena, Value, items.count);
    for (size_t i = 0; i < items.count; i++)
        exported[i] = export_value(machine, items.items[i]);
    request->values = (Items){exported, items.count};
}

bool machine_items(Machine *machine, Value collection, const Value **items, size_t *count) {
    ServiceCall request = {.value = collection};
    bool is_done = is_collection(collection) && serve(machine, export_items, &request);
    *items = request.values.items;
    *count = request.values.count;
    return is_done;
}

static size_t column_of(Value solution, const Variable *variable) {
    return column_position(solution, variable->hint.length ? variable->hint : variable->name);
}

static void check_whole_solution(Machine *machine, Value item, const Term *variable) {
    if (item.tag == VALUE_SOLUTION && column_of(item, variable->variable) + 1 < tuple_size(item))
        machine_warn(machine, variable->span,
                     "this takes each solution whole; Corese takes its column of that name");
}

void machine_spread(Machine *machine, Value item, Terms variables, Value *parts) {
    if (variables.count == 1) {
        parts[0] = item;
        check_whole_solution(machine, item, variables.items[0]);
        return;
    }
    Items items = {0};
    machine_items(machine, item, &items.items, &items.count);
    bool is_by_name = item.tag == VALUE_SOLUTION;
    FOR_TERMS (variable, variables)
        is_by_name = is_by_name && column_of(item, variable->variable) < items.count;
    for (size_t i = 0; i < variables.count; i++) {
        size_t position = is_by_name ? column_of(item, variables.items[i]->variable) : i;
        parts[i] = position < items.count ? items.items[position] : value_error();
    }
    if (item.tag == VALUE_TRIPLE && variables.count > TRIPLE_GRAPH)
        parts[TRIPLE_GRAPH] = export_value(machine, tuple_of(item)[TRIPLE_GRAPH]);
}

static void find_candidates(Machine *machine, ServiceCall *request) {
    request->values = graph_candidates(machine, request->value, request->values.items);
}

void machine_match(Machine *machine, Value graph, const Value *pattern, SolutionSink *sink,
                   void *state) {
    ServiceCall request = {.value = graph, .values = {pattern, TRIPLE_GRAPH}};
    if (!serve(machine, find_candidates, &request))
        return;
    for (size_t i = 0; i < request.values.count; i++)
        if (!sink(state, tuple_of(request.values.items[i])))
            return;
}

size_t machine_change_count(const Machine *machine) {
    return machine->change_count;
}

static void make_list(Machine *machine, ServiceCall *request) {
    const Value *items = import_values(machine, request->values);
    request->value = heap_pin(list_from(machine, items, request->values.count));
}

Value machine_list(Machine *machine, const Value *items, size_t count) {
    ServiceCall request = {.values = {items, count}};
    serve(machine, make_list, &request);
    return request.value;
}

static void write_object(Machine *machine, ServiceCall *request) {
    request->term = object_literal(machine, request->arena, request->value);
}

RdfTerm machine_to_rdf(Machine *machine, Arena *arena, Value object) {
    ServiceCall request = {.arena = arena, .value = object};
    request.term = (RdfTerm){RDF_LITERAL, TEXT(""), object_datatype(object), TEXT("")};
    serve(machine, write_object, &request);
    return request.term;
}

static void find_representative(Machine *machine, ServiceCall *request) {
    if (value_is_error(machine->representatives))
        machine->representatives = heap_pin(map_new(machine));
    Map *known = map_of(machine->representatives);
    RdfTerm literal = object_literal(machine, &machine->scratch, request->value);
    Value key = heap_import_rdf(machine, &literal);
    Value first = map_get(machine, known, key);
    // The first may have been changed since.
    if (value_is_error(first) || collection_order(machine, first, request->value))
        map_set(machine, known, key, request->value);
    else
        request->value = first;
}

Value machine_representative(Machine *machine, Value object) {
    ServiceCall request = {.value = object};
    serve(machine, find_representative, &request);
    return request.value;
}

static void compare(Machine *machine, ServiceCall *request) {
    const Value *pair = request->values.items;
    request->value = value_integer(collection_order(machine, pair[0], pair[1]));
}

int machine_order(Machine *machine, Value left, Value right) {
    if (left.tag < VALUE_OBJECT || right.tag < VALUE_OBJECT)
        return value_order(left, right);
    ServiceCall request = {.values = {(Value[]){left, right}, 2}};
    serve(machine, compare, &request);
    return (int)request.value.integer;
}

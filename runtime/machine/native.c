// Joins generated C to the script that it was made from, which still holds the text of its queries.
#include "runtime/machine/native.h"

#include "ir/core/definitions.h"
#include "ir/core/script.h"
#include "ir/reduction/lifting.h"
#include "runtime/machine/inquiry.h"
#include "support/source.h"

static bool is_built_in(const Context *context, const Term *definition) {
    return strcmp(source_place(context, definition->span.start).source->name, PRELUDE_NAME) == 0;
}

void machine_define_natives(Machine *machine, const Term *script,
                            const struct SquallFunctions *functions) {
    Arena *arena = &machine->context->arena;
    Terms definitions = script_definitions(script);
    // A later release may give the script more functions of the prelude. They come last.
    while (definitions.count > functions->count &&
           is_built_in(machine->context, definitions.items[definitions.count - 1]))
        machine_define(machine, definitions.items[--definitions.count]);
    LiftedScript lifted = lift_definitions(machine->context, definitions);
    if (functions->layout != SQUALL_LAYOUT || lifted.fingerprint != functions->fingerprint ||
        definitions.count != functions->count)
        machine_fail(machine, "run squallc --emit c again",
                     "the script or the runtime has changed since the C was generated");
    Routine *routines = NEW_ARRAY(arena, Routine, definitions.count);
    for (size_t i = 0; i < definitions.count; i++) {
        routines[i] = (Routine){.arity = definition_arity(definitions.items[i]),
                                .native = functions->functions[i]};
        define_routine(machine, definition_name(definitions.items[i]), &routines[i]);
    }
    machine->native_inquiries = NEW_ARRAY(arena, Inquiry *, lifted.queries.count);
    for (size_t i = 0; i < lifted.queries.count; i++)
        machine->native_inquiries[i] = inquiry_new(machine, lifted.queries.items[i]);
}

void squall_refuse_depth(Machine *machine, uint32_t start, uint32_t end) {
    machine->span = (Span){start, end};
    machine->calls_left++;
    machine_refuse_depth(machine, 1);
}

Value squall_iri(Machine *machine, Text iri) {
    heap_poll(machine);
    return heap_import_rdf(machine, &IRI_TERM(iri));
}

Value squall_literal(Machine *machine, Text text, Text datatype, Text language) {
    heap_poll(machine);
    return heap_import_rdf(machine, &(RdfTerm){RDF_LITERAL, text, datatype, language});
}

Value squall_string(Machine *machine, Text text) {
    return squall_literal(machine, text, TEXT(XSD "string"), TEXT(""));
}

Value squall_query(Machine *machine, size_t number, const Value *parameters) {
    return inquiry_run(machine, machine->native_inquiries[number], parameters);
}

Value squall_operate(Machine *machine, Operator op, const Value *operands, size_t count) {
    return machine_operate(machine, op, operands, count);
}

Value squall_operate_on_two(Machine *machine, Operator op, Value left, Value right) {
    return machine_operate_on_two(machine, op, left, right);
}

// Only a routine that is not native is ever changed.
Value squall_closure(Machine *machine, const Routine *routine, const Value *captured,
                     size_t count) {
    return closure_new(machine, (Routine *)routine, captured, count);
}

Value squall_effective_truth(Value value) {
    return value_truth(value);
}

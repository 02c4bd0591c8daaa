// A program's plan as a readable list of steps: --emit plan.
#include "backends/plan.h"

#include "backends/sparql.h"
#include "support/source.h"

enum { INDENT = 3 };

static void add_indented(Buffer *out, size_t indent, Text lines) {
    while (lines.length) {
        Text line = text_split(&lines, '\n');
        buffer_add_spaces(out, line.length ? indent : 0);
        buffer_add(out, line);
        buffer_add_byte(out, '\n');
    }
}

static void add_impurity(const Program *program, Buffer *out, Impurity impurity) {
    Place place = source_place(program->context, impurity.span.start);
    buffer_format(out, "Needs the runtime at %zu:%zu: %.*s\n", place.line, place.column,
                  TEXT_ARGUMENTS(impurity.reason));
}

static void add_step(const Program *program, Buffer *out, size_t number, PlanStep step) {
    if (out->length)
        buffer_add_byte(out, '\n');
    buffer_add_spaces(out, step.depth * INDENT);
    buffer_format(out, "%zu. %.*s\n", number, TEXT_ARGUMENTS(step.description));
    if (step.sparql)
        add_indented(out, (step.depth + 1) * INDENT,
                     sparql_print(program->context, &program->prologue, step.sparql, false));
}

Text plan_print(const Program *program) {
    Buffer out = {.arena = &program->context->arena};
    for (size_t i = 0; i < program->impurities.count; i++)
        add_impurity(program, &out, program->impurities.items[i]);
    PlanSteps steps = program_steps(program);
    for (size_t i = 0; i < steps.count; i++)
        add_step(program, &out, i + 1, steps.items[i]);
    return buffer_text(&out);
}

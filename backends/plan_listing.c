// A program's plan as a readable list of steps: --emit plan.
#include "backends/plan_listing.h"

#include "backends/descriptions.h"
#include "backends/ruler.h"
#include "backends/sparql.h"
#include "support/source.h"

enum { INDENT = 3 };

static void start_line(Writer *writer, size_t depth) {
    writer->margin = depth * INDENT;
    if (writer->out.length)
        write_line_break(writer);
}

static LineColumn position_of(const Context *context, const Ruler *program, uint32_t offset) {
    if (ruler_covers(program, offset, offset))
        return ruler_position(program, offset);
    Place place = source_place(context, offset);
    return (LineColumn){place.line, place.column};
}

static void write_impurity(Writer *writer, const Ruler *program, Impurity impurity) {
    LineColumn place = position_of(writer->context, program, impurity.span.start);
    start_line(writer, 0);
    buffer_format(&writer->out, "Needs the runtime at %zu:%zu: %.*s", place.line, place.column,
                  TEXT_ARGUMENTS(impurity.reason));
}

static void write_step(Writer *writer, size_t number, StepDescription step) {
    if (!writer->one_line)
        start_line(writer, 0);
    start_line(writer, step.depth);
    size_t mapping = mapping_start(writer, term_constant(writer->context, OP_NOTHING, step.span));
    buffer_format(&writer->out, "%zu. %.*s", number, TEXT_ARGUMENTS(step.words));
    if (step.sparql) {
        start_line(writer, step.depth + 1);
        write_sparql(writer, step.sparql);
    }
    mapping_end(writer, mapping);
    writer_finish(writer);
}

void write_plan(Writer *writer, const Program *program) {
    Ruler ruler = ruler_of_program(writer->context);
    for (size_t i = 0; i < program->impurities.count; i++)
        write_impurity(writer, &ruler, program->impurities.items[i]);
    StepDescriptions steps = describe_plan(program);
    for (size_t i = 0; i < steps.count; i++)
        write_step(writer, i + 1, steps.items[i]);
}

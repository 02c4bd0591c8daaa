// Writes a program as one JSON object. docs/build-step.md describes its members.
#include "backends/plan_json.h"

#include "backends/descriptions.h"
#include "backends/ruler.h"
#include "backends/signature.h"
#include "backends/sparql.h"

typedef struct {
    Text sparql;
    SourceMap map;
} Printed;

typedef struct {
    Writer *writer;
    Ruler source;
    bool is_empty; // the innermost object or array
} Json;

static void open_bracket(Json *json, const char *bracket) {
    write_text(json->writer, bracket);
    json->writer->depth++;
    json->is_empty = true;
}

static void close_bracket(Json *json, const char *bracket) {
    json->writer->depth--;
    if (!json->is_empty)
        write_line_break(json->writer);
    write_text(json->writer, bracket);
    json->is_empty = false;
    writer_finish(json->writer);
}

static void start_item(Json *json, const char *text) {
    write_text(json->writer, json->is_empty ? "" : ",");
    write_line_break(json->writer);
    write_text(json->writer, text);
    json->is_empty = false;
}

static void open_array(Json *json, const char *key) {
    start_item(json, "");
    buffer_format(&json->writer->out, "\"%s\": ", key);
    open_bracket(json, "[");
}

// SPARQL's strings, as we write them, are JSON's too.
static void write_after(Json *json, const char *text, Text string) {
    write_text(json->writer, text);
    write_string(json->writer, string);
}

static void write_member(Json *json, const char *key, Text string) {
    start_item(json, "");
    buffer_format(&json->writer->out, "\"%s\": ", key);
    write_string(json->writer, string);
}

static void write_range(Json *json, const Ruler *ruler, size_t start, size_t end) {
    if (!ruler_covers(ruler, start, end)) {
        write_text(json->writer, "null");
        return;
    }
    LineColumn first = ruler_position(ruler, start);
    LineColumn last = ruler_position(ruler, end);
    buffer_format(&json->writer->out, "[%zu, %zu, %zu, %zu]", first.line, first.column, last.line,
                  last.column);
}

static void write_source(Json *json, Span span) {
    write_text(json->writer, "\"source\": ");
    write_range(json, &json->source, span.start, span.end);
}

static void write_typed_name(Json *json, Text name, Text type) {
    start_item(json, "{");
    write_after(json, "\"name\": ", name);
    write_after(json, ", \"type\": ", type);
    write_text(json->writer, "}");
}

static void write_signature(Json *json, const Program *program, Terms parameters) {
    open_array(json, "columns");
    FOR_TERMS (column, signature_columns(program))
        write_typed_name(json, column->variable->name,
                         text_of(kinds_name(column->variable->expected)));
    close_bracket(json, "]");
    open_array(json, "parameters");
    FOR_TERMS (parameter, parameters)
        write_typed_name(json, parameter->rdf->text, parameter_type(parameter->rdf));
    close_bracket(json, "]");
}

static void write_template(Json *json, const Printed *printed) {
    Pieces pieces = template_of(&json->writer->context->arena, printed->sparql, printed->map);
    if (pieces.count == 1)
        return;
    open_array(json, "template");
    for (size_t i = 0; i < pieces.count; i++) {
        const RdfTerm *parameter = pieces.items[i].parameter;
        start_item(json, "");
        write_string(json->writer, pieces.items[i].text);
        if (parameter)
            write_typed_name(json, parameter->text, parameter_type(parameter));
    }
    close_bracket(json, "]");
}

static void write_step(Json *json, StepDescription step, Printed *printed) {
    start_item(json, "");
    open_bracket(json, "{");
    write_member(json, "description", step.words);
    start_item(json, "");
    buffer_format(&json->writer->out, "\"depth\": %zu", step.depth);
    start_item(json, "");
    write_source(json, step.span);
    if (step.sparql) {
        Writer writer = writer_new(json->writer->context, json->writer->prologue, false);
        writer.map = &printed->map;
        write_sparql(&writer, step.sparql);
        write_text(&writer, "\n");
        printed->sparql = writer_finish(&writer);
        write_member(json, "sparql", printed->sparql);
        write_template(json, printed);
    }
    close_bracket(json, "}");
}

static void write_mappings(Json *json, size_t step, const Printed *printed) {
    Ruler sparql = ruler_new(&json->writer->context->arena, printed->sparql, 0, 1);
    for (size_t i = 0; i < printed->map.count; i++) {
        Mapping mapping = printed->map.items[i];
        if (!ruler_covers(&json->source, mapping.term->span.start, mapping.term->span.end))
            continue;
        start_item(json, "{");
        write_source(json, mapping.term->span);
        buffer_format(&json->writer->out, ", \"step\": %zu, \"sparql\": ", step);
        write_range(json, &sparql, mapping.start, mapping.end);
        write_text(json->writer, "}");
        writer_finish(json->writer);
    }
}

static void write_steps(Json *json, StepDescriptions steps) {
    Printed *printed = NEW_ARRAY(&json->writer->context->arena, Printed, steps.count);
    open_array(json, "steps");
    for (size_t i = 0; i < steps.count; i++)
        write_step(json, steps.items[i], &printed[i]);
    close_bracket(json, "]");
    open_array(json, "sourceMap");
    for (size_t i = 0; i < steps.count; i++)
        write_mappings(json, i, &printed[i]);
    close_bracket(json, "]");
}

static void write_diagnostic(Json *json, const char *severity, Diagnostic diagnostic) {
    start_item(json, "{");
    write_after(json, "\"severity\": ", text_of(severity));
    write_text(json->writer, ", ");
    write_source(json, diagnostic.span);
    write_after(json, ", \"message\": ", diagnostic.message);
    if (diagnostic.help.length)
        write_after(json, ", \"help\": ", diagnostic.help);
    if (diagnostic.note.length) {
        write_after(json, ", \"note\": {\"message\": ", diagnostic.note);
        write_text(json->writer, ", ");
        write_source(json, diagnostic.note_span);
        write_text(json->writer, "}");
    }
    write_text(json->writer, "}");
}

static void write_diagnostics(Json *json, const Program *program) {
    open_array(json, "diagnostics");
    for (size_t i = 0; i < program->context->diagnostics.count; i++)
        write_diagnostic(json, "warning", program->context->diagnostics.items[i]);
    for (size_t i = 0; i < program->impurities.count; i++) {
        Impurity impurity = program->impurities.items[i];
        write_diagnostic(json, "runtime",
                         (Diagnostic){.span = impurity.span, .message = impurity.reason});
    }
    close_bracket(json, "]");
}

void write_json(Writer *writer, const Program *program, const char *language, Terms parameters) {
    static const char kinds[][8] = {[OUTCOME_TABLE] = "table",
                                    [OUTCOME_TRUTH] = "boolean",
                                    [OUTCOME_GRAPH] = "graph",
                                    [OUTCOME_NOTHING] = "update"};
    Json json = {.writer = writer, .source = ruler_of_program(writer->context)};
    open_bracket(&json, "{");
    write_member(&json, "language", text_of(language));
    write_member(&json, "kind", text_of(kinds[program_outcome(program)]));
    start_item(&json, program_is_pure(program) ? "\"pure\": true" : "\"pure\": false");
    write_signature(&json, program, parameters);
    write_steps(&json, describe_plan(program));
    write_diagnostics(&json, program);
    close_bracket(&json, "}");
}

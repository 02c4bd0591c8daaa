// Lays out the C of a script: prototypes, entries for calls by value, the functions, and their
// table.
#include "backends/c/functions.h"

#include "backends/c/caller.h"
#include "backends/c/generator.h"
#include "support/source.h"

bool has_c_functions(const Program *program) {
    return program_script(program) && script_definitions(program_script(program)).count;
}

const char *unique_name(Arena *arena, Table *taken, Text wish) {
    Text name = wish;
    size_t *uses = table_get(taken, wish);
    while (uses && table_get(taken, name))
        name = text_format(arena, "%.*s%zu", TEXT_ARGUMENTS(wish), ++*uses + 1);
    table_set(arena, taken, name, NEW(arena, size_t));
    return name.bytes;
}

static Text written_name(const Generator *generator, const Term *definition) {
    Writer writer = writer_new(generator->context, generator->prologue, true);
    write_iri(&writer, definition_name(definition));
    return writer_finish(&writer);
}

const char *function_name(Generator *generator, Term *definition) {
    return table_get(&generator->function_names, (Text){(char *)&definition, sizeof(Term *)});
}

static void add_definition(Generator *generator, Term **definition, Term *lambda) {
    Arena *arena = &generator->context->arena;
    Text wish = text_format(arena, "%s_%s", generator->prefix,
                            c_identifier(arena, written_name(generator, *definition)).bytes);
    const char *name = unique_name(arena, &generator->taken, wish);
    table_set(arena, &generator->function_names, (Text){(char *)definition, sizeof(Term *)},
              (void *)name);
    PUSH(arena, generator->functions, ((CFunction){name, lambda, lambda->count - 1}));
}

// The prefix "enter" keeps it apart from every function's name.
static void write_entry(Writer *writer, CFunction function, bool is_closure) {
    Buffer *out = &writer->out;
    size_t count = function.lambda->count - 1;
    buffer_format(out,
                  "\nstatic Value enter_%s(Machine *machine, const Value *given, "
                  "const Value *captured) {\n%s%s    return %s(machine",
                  function.name, function.arity ? "" : "    (void)given;\n",
                  count > function.arity ? "" : "    (void)captured;\n", function.name);
    for (size_t i = 0; i < count; i++)
        buffer_format(out, ", %s[%zu]", i < function.arity ? "given" : "captured",
                      i < function.arity ? i : i - function.arity);
    write_text(writer, ");\n}\n");
    if (is_closure)
        buffer_format(out,
                      "\nstatic const Routine routine_%s = {.arity = %zu, .native = enter_%s};\n",
                      function.name, function.arity, function.name);
}

static void write_function(Generator *generator, CFunction function, Buffer *prototypes,
                           Buffer *bodies) {
    Buffer parameters = {.arena = bodies->arena};
    Text body = function_body(generator, function, &parameters);
    Text head = text_format(bodies->arena, "static Value %s(Machine *machine%s)", function.name,
                            buffer_text(&parameters).bytes);
    buffer_format(prototypes, "%s;\n", head.bytes);
    buffer_format(bodies, "\n// Line %zu\n%s {\n%s}\n",
                  source_place(generator->context, function.lambda->span.start).line, head.bytes,
                  body.bytes);
}

static void write_table(Writer *writer, const Generator *generator, LiftedScript lifted) {
    buffer_format(&writer->out,
                  "\nstatic const struct SquallFunctions %s_functions = {\n"
                  "    SQUALL_LAYOUT,\n    0x%08x,\n    %zu,\n    (NativeFunction *const[]){\n",
                  generator->prefix, lifted.fingerprint, lifted.lambdas.count);
    for (size_t i = 0; i < generator->functions.count; i++)
        buffer_format(&writer->out, "        enter_%s,\n", generator->functions.items[i].name);
    write_text(writer, "    },\n};\n\n");
}

void write_c_functions(Writer *writer, const Program *program, Text name) {
    Context *context = writer->context;
    Terms definitions = script_definitions(program_script(program));
    LiftedScript lifted = lift_definitions(context, definitions);
    Generator generator = {context, writer->prologue, name.bytes,
                           .definitions = definitions_of(context, definitions),
                           .queries = lifted.queries};
    for (size_t i = 0; i < definitions.count; i++)
        add_definition(&generator, &definitions.items[i], lifted.lambdas.items[i]);
    Buffer bodies = {.arena = &context->arena};
    write_text(writer, "#include <runtime/machine/native.h>\n\n");
    for (size_t i = 0; i < generator.functions.count; i++)
        write_function(&generator, generator.functions.items[i], &writer->out, &bodies);
    for (size_t i = 0; i < generator.functions.count; i++)
        write_entry(writer, generator.functions.items[i], i >= definitions.count);
    buffer_add(&writer->out, buffer_text(&bodies));
    write_table(writer, &generator, lifted);
}

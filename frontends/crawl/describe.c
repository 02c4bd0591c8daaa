// The steps of a lowered script in words, for --emit plan.
#include "frontends/crawl/crawl.h"
#include "ir/core/variables.h"

typedef struct {
    Program *program;
    Context *context;
    bool *is_bound; // by a variable's number
} Describer;

const char *crawl_spell(const Program *program, const Term *term) {
    Arena *arena = &program->context->arena;
    if (is_variable(term))
        return text_join(arena, TEXT("$"), term->variable->name).bytes;
    if (!is_rdf(term, RDF_IRI))
        return text_copy(arena, source_text(program->context, term->span)).bytes;
    return prologue_spelling(arena, &program->prologue, term->rdf->text, false).bytes;
}

static void add_step(const Describer *describer, PlanStep step) {
    PUSH(&describer->context->arena, describer->program->steps, step);
}

static void add_names(const Describer *describer, Buffer *out, const char *before, Terms names) {
    for (size_t i = 0; i < names.count; i++) {
        buffer_add_string(out, !i ? before : i + 1 < names.count ? ", " : " and ");
        buffer_add_string(out, crawl_spell(describer->program, names.items[i]));
    }
}

static Terms parameters_in(const Describer *describer, Term *query) {
    Terms parameters = {0};
    Terms variables = free_variables(describer->context, query);
    FOR_TERMS (variable, variables)
        if (describer->is_bound[variable->variable->number])
            terms_add(describer->context, &parameters, variable);
    return parameters;
}

static void add_on_one_line(Buffer *out, Text words) {
    for (size_t i = 0; i < words.length; i++)
        if ((unsigned char)words.bytes[i] > ' ')
            buffer_add_byte(out, words.bytes[i]);
        else if (i && (unsigned char)words.bytes[i - 1] > ' ')
            buffer_add_byte(out, ' ');
}

// The tests that lowering adds to a late definition have no words of their own.
static void add_late_parts(const Describer *describer, Buffer *out, const Term *step) {
    const char *before = " such that ";
    FOR_TERMS (late, late_parts(step)) {
        if (late->op == OP_FILTER && late->arguments[0]->op == OP_IS_NUMERIC)
            continue;
        buffer_add_string(out, before);
        add_on_one_line(out, source_text(describer->context, late->span));
        before = " and ";
    }
}

static void describe_query(const Describer *describer, const Term *step, size_t depth) {
    Terms variables = arguments_of(step->arguments[TAKE_VARIABLES]);
    Buffer out = {.arena = &describer->context->arena};
    buffer_add_string(&out, step->op == OP_TAKE_EACH ? "For each"
                            : variables.count        ? "Take one"
                                                     : "Go on if there is a solution");
    add_names(describer, &out, " ", variables);
    add_late_parts(describer, &out, step);
    add_names(describer, &out, ", given ", parameters_in(describer, step->arguments[TAKE_QUERY]));
    buffer_add_byte(&out, ':');
    add_step(describer,
             (PlanStep){step->span, depth, buffer_text(&out), step->arguments[TAKE_QUERY]});
}

static void describe_lookup(const Describer *describer, const Term *step, size_t depth) {
    Arena *arena = &describer->context->arena;
    Program *program = describer->program;
    Text words = text_format(arena, "Look up %s.", crawl_spell(program, step->arguments[0]));
    add_step(describer, (PlanStep){step->span, depth, words, NULL});
    if (!program->impurities.count)
        PUSH(arena, program->impurities,
             ((Impurity){step->span, TEXT("'from named' looks up a URI")}));
}

static void set_bound(const Describer *describer, const Term *step, bool is_bound) {
    if (step->op == OP_TAKE_ONE || step->op == OP_TAKE_EACH)
        FOR_ARGUMENTS (variable, step->arguments[TAKE_VARIABLES])
            describer->is_bound[variable->variable->number] = is_bound;
}

static void describe_script(const Describer *describer, const Term *script, size_t depth) {
    FOR_ARGUMENTS (step, script) {
        if (depth > describer->context->limits.nesting)
            refuse_nesting(describer->context, step->span);
        if (step->op == OP_FROM_NAMED) {
            describe_lookup(describer, step, depth);
        } else if (step->op == OP_STEPS) {
            add_step(describer,
                     (PlanStep){step->span, depth, TEXT("In a scope of its own:"), NULL});
            describe_script(describer, step, depth + 1);
        } else {
            describe_query(describer, step, depth);
        }
        set_bound(describer, step, true);
        depth += step->op == OP_TAKE_EACH;
    }
    FOR_ARGUMENTS (step, script)
        set_bound(describer, step, false);
}

void crawl_describe(Program *program) {
    Context *context = program->context;
    Describer describer = {program, context,
                           NEW_ARRAY(&context->arena, bool, context->variable_count)};
    describe_script(&describer, program->term->arguments[CRAWL_SCRIPT], 0);
    program->outcome = OUTCOME_NOTHING;
    if (!program->impurities.count)
        PUSH(&context->arena, program->impurities,
             ((Impurity){program->term->span, TEXT("a crawl script is steps, not one query")}));
    else if (program->settings->no_update)
        report_error(context, program->impurities.items[0].span,
                     "'from named' stores a document, which --no-update forbids");
}

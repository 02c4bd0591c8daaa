// The last pass: completes the plan of any language, and notes why it is more than one request.
#include "ir/core/crawl_arguments.h"
#include "ir/plan/plan_parts.h"
#include "support/source.h"

const char *crawl_spell(const Program *program, const Term *term) {
    Arena *arena = &program->context->arena;
    if (is_variable(term))
        return text_join(arena, TEXT("$"), term->variable->name).bytes;
    if (!is_rdf(term, RDF_IRI))
        return text_copy(arena, source_text(program->context, term->span)).bytes;
    return prologue_spelling(arena, &program->prologue, term->rdf->text, false).bytes;
}

static const Term *first_lookup(const Term *step) {
    const Term *found = step->op == OP_FROM_NAMED ? step : NULL;
    for (size_t i = 0; step->op == OP_STEPS && i < step->count && !found; i++)
        found = first_lookup(step->arguments[i]);
    return found;
}

static void plan_crawl(Program *program) {
    const Term *lookup = first_lookup(program->term->arguments[CRAWL_SCRIPT]);
    if (!lookup)
        program_add_impurity(program, program->term->span,
                             TEXT("a crawl script is steps, not one query"));
    else if (program->settings->no_update)
        report_error(program->context, lookup->span,
                     "'from named' stores a document, which --no-update forbids");
    else
        program_add_impurity(program, lookup->span, TEXT("'from named' looks up a URI"));
}

// Reduction has noted the impurities of a script.
void make_plan(Program *program) {
    if (program->term->op == OP_SCRIPT)
        program->term = plan_script(program->context, program->term);
    else if (program->term->op == OP_TRAVERSAL)
        program_add_impurity(program, program->term->span,
                             TEXT("LDQL looks up documents on the Web"));
    else if (program->term->op == OP_CRAWL)
        plan_crawl(program);
}

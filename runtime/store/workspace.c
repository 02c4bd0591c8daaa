// Runs a copy of a program in a context of its own. The original cannot be used, as evaluation
// annotates its terms and variables.
#include "runtime/store/workspace.h"

#include "ir/core/variables.h"
#include "support/table.h"

typedef struct {
    Context *context;
    Table variables; // from the address of a variable to its copy
} Copier;

static Variable *copy_of_variable(Copier *copier, const Term *occurrence) {
    Arena *arena = &copier->context->arena;
    Variable *copy = table_get(&copier->variables, KEY_OF(occurrence->variable));
    if (!copy) {
        copy = NEW(arena, Variable);
        *copy = *occurrence->variable;
        copy->mark = 0;
        table_set(arena, &copier->variables, KEY_OF(occurrence->variable), copy);
    }
    return copy;
}

static Term *copy_of(Copier *copier, Term *term) {
    term = term_resolve(term);
    if (term->op == OP_RDF)
        return term;
    Term *copy = term_allocate(copier->context, term->op, term->span, term->count);
    copy->flags = term->flags;
    if (is_variable(term))
        copy->variable = copy_of_variable(copier, term);
    for (size_t i = 0; i < term->count; i++)
        copy->arguments[i] = copy_of(copier, term->arguments[i]);
    return copy;
}

static void clear(Context *workspace, Context *outer) {
    context_reset(workspace);
    workspace->arena.escape = workspace->scratch.escape = &outer->escape;
    workspace->limits = outer->limits;
    workspace->fuel = outer->fuel;
    workspace->variable_count = outer->variable_count;
}

static _Noreturn void refuse_again(const Context *workspace, Context *outer) {
    const Diagnostic *refusal = &workspace->diagnostics.items[workspace->diagnostics.count - 1];
    report_error(outer, refusal->span, "%.*s", TEXT_ARGUMENTS(refusal->message));
    report_help(outer, "%.*s", TEXT_ARGUMENTS(refusal->help));
    context_stop(outer);
}

bool workspace_run(Store *store, Term *program, const Answers *answers) {
    Context *workspace = &store->workspace;
    Context *outer = store->context;
    clear(workspace, outer);
    if (setjmp(workspace->escape))
        refuse_again(workspace, outer);
    store->context = workspace;
    bool is_done = store->run(store, copy_of(&(Copier){.context = workspace}, program), answers);
    store->context = outer;
    return is_done;
}

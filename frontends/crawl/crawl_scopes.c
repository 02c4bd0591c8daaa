// Finds the `select` that binds each variable.
#include "frontends/binders.h"
#include "frontends/crawl/crawl.h"
#include "support/spelling.h"

typedef struct {
    Program *program;
    Context *context;
    Binders visible;
} Scopes;

static Term *declare(Scopes *scopes, Term *occurrence) {
    binders_push(scopes->context, &scopes->visible, occurrence->variable->name, occurrence);
    terms_add(scopes->context, &scopes->program->typed, occurrence);
    return occurrence;
}

static void report_unselected(const Scopes *scopes, const Term *occurrence) {
    Context *context = scopes->context;
    Text name = occurrence->variable->name;
    report_error(context, occurrence->span, "no 'select' binds $%.*s here", TEXT_ARGUMENTS(name));
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < scopes->visible.by_name.entries.count; i++) {
        TableEntry entry = scopes->visible.by_name.entries.items[i];
        if (entry.value)
            suggestion_offer(&suggestion, entry.key);
    }
    report_correction(context, name, suggestion.best);
    if (suggestion.best.length)
        report_help(context, "did you mean $%.*s?", TEXT_ARGUMENTS(suggestion.best));
    else
        report_help(context, "write 'select $%.*s' before it; a '}' ends the scope of a select",
                    TEXT_ARGUMENTS(name));
}

// Within `exists`, and in a triple outside any `graph` (section 6), a variable needs no `select`.
static void declare_locals(Scopes *scopes, Term *pattern, bool in_graphs) {
    if (is_variable(pattern) && !binders_find(&scopes->visible, pattern->variable->name))
        declare(scopes, pattern);
    if (pattern->op != OP_FILTER && (pattern->op != OP_GRAPH || in_graphs))
        FOR_ARGUMENTS (part, pattern)
            declare_locals(scopes, part, in_graphs);
}

static Term *resolve(void *state, Term *term);

static Term *resolve_variable(Scopes *scopes, Term *occurrence) {
    const Term *binder = binders_find(&scopes->visible, occurrence->variable->name);
    if (binder)
        return term_variable(scopes->context, binder->variable, occurrence->span);
    report_unselected(scopes, occurrence);
    return declare(scopes, occurrence);
}

// `where A where B` is `where A B`, so that B has a say in which solution is taken.
static Term *join_wheres(Context *context, const Term *script) {
    Terms steps = {0};
    for (size_t i = 0; i < script->count; i++) {
        Term *step = script->arguments[i];
        Terms queries = {0};
        for (size_t j = i; j < script->count && script->arguments[j]->op == OP_WHERE; j++)
            terms_add(context, &queries, script->arguments[j]->arguments[0]);
        if (queries.count > 1) {
            i += queries.count - 1;
            Span span = span_cover(step->span, script->arguments[i]->span);
            step = TERM(context, OP_WHERE, span, term_new(context, OP_GROUP, span, queries));
        }
        terms_add(context, &steps, step);
    }
    return term_new(context, OP_STEPS, script->span, steps);
}

static Term *resolve_scope(Scopes *scopes, Term *term) {
    size_t start = binders_depth(&scopes->visible);
    if (term->op == OP_STEPS)
        term = join_wheres(scopes->context, term);
    else
        declare_locals(scopes, term->arguments[0], term->op != OP_WHERE);
    Term *resolved = term_map(scopes->context, term, resolve, scopes);
    binders_pop_to(scopes->context, &scopes->visible, start);
    return resolved;
}

static Term *resolve(void *state, Term *term) {
    Scopes *scopes = state;
    switch (term->op) {
    case OP_VARIABLE:
        return resolve_variable(scopes, term);
    case OP_DECLARE:
        declare(scopes, term->arguments[0]);
        return term;
    case OP_STEPS:
    case OP_WHERE:
    case OP_MATCHED:
    case OP_UNMATCHED:
        return resolve_scope(scopes, term);
    default:
        return term_map(scopes->context, term, resolve, scopes);
    }
}

void crawl_resolve_scopes(Program *program) {
    Scopes scopes = {.program = program, .context = program->context};
    program->term = resolve(&scopes, program->term);
}

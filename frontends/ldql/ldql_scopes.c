// Leaves only AND and UNION over basic queries, by three consequences of Definition 5:
//
//   SEED U q    is q, with U as the seeds of each basic query that has no nearer SEED
//   SEED ?v q   likewise with ?v, which must be an IRI
//   π_V q       is q, with new variables for those not in V; lowering projects them away
#include "frontends/ldql/ldql.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/query_builders.h"
#include "support/spelling.h"

enum { MOST_WARNINGS = 40 };

// The inside of a PROJECT, of a query in a path, or of the whole program.
typedef struct {
    Context *context;
    bool hides;      // false for the whole program, whose variables are the parser's
    Table variables; // from a name to its Variable here
    Terms in_scope;  // in order of appearance, with repeats
} Projection;

static Term *resolve_query(Projection *projection, Term *query, Term *start);

static Term *rename_variables(void *state, Term *term) {
    Projection *projection = state;
    Context *context = projection->context;
    if (!projection->hides)
        return term;
    if (!is_variable(term))
        return term_map(context, term, rename_variables, state);
    Text name = term->variable->name;
    Variable *variable = table_get(&projection->variables, name);
    if (!variable) {
        variable = variable_at(context, name, term->span)->variable;
        table_set(&context->arena, &projection->variables, name, variable);
    }
    return term_variable(context, variable, term->span);
}

static Term *bring_into_scope(Projection *projection, Term *term) {
    Term *renamed = rename_variables(projection, term);
    terms_add_all(projection->context, &projection->in_scope,
                  variables_in_scope(projection->context, renamed));
    return renamed;
}

static void warn_of_unbound(const Projection *projection, Terms wanted) {
    Context *context = projection->context;
    FOR_TERMS (unbound, variables_except(context, wanted, projection->in_scope)) {
        if (context->diagnostics.count >= MOST_WARNINGS)
            return;
        Suggestion suggestion = {.word = unbound->variable->name};
        FOR_TERMS (other, projection->in_scope)
            suggestion_offer(&suggestion, other->variable->name);
        report_warning(context, unbound->span, "this query never binds ?%.*s",
                       TEXT_ARGUMENTS(suggestion.word));
        report_correction(context, suggestion.word, suggestion.best);
        if (suggestion.best.length)
            report_help(context, "did you mean ?%.*s?", TEXT_ARGUMENTS(suggestion.best));
    }
}

// Every other variable of ⟨?v, q⟩ is its own, and so is ?v.
static Term *resolve_step(Context *context, const Term *step) {
    Projection inner = {.context = context, .hides = true};
    Term *seed = step->arguments[STEP_CONTEXT];
    Term *target = rename_variables(&inner, step->arguments[STEP_TARGET]);
    Term *query = resolve_query(&inner, step->arguments[STEP_QUERY], seed);
    warn_of_unbound(&inner, TERMS(target));
    return TERM(context, OP_QUERY_STEP, step->span, seed, target, query);
}

static Term *resolve_path(void *state, Term *path) {
    Context *context = state;
    if (path->op == OP_LINK && !term_contains(path, OP_WILDCARD)) {
        report_warning(context, path->span, "a link pattern without _ matches no link");
        report_help(context, "put _ in the place of the IRI to follow");
    }
    return path->op == OP_QUERY_STEP ? resolve_step(context, path)
                                     : term_map(context, path, resolve_path, context);
}

static Term *resolve_basic(Projection *projection, const Term *basic, Term *start) {
    Context *context = projection->context;
    Term *path = resolve_path(context, basic->arguments[BASIC_PATH]);
    sparql_check_pattern(context, basic->arguments[BASIC_PATTERN]);
    Term *pattern = bring_into_scope(projection, basic->arguments[BASIC_PATTERN]);
    return TERM(context, OP_BASIC_QUERY, basic->span, start, path, pattern);
}

static Term *resolve_union(Projection *projection, const Term *query, Term *start) {
    Terms branches = {0};
    FOR_ARGUMENTS (branch, query)
        terms_add(projection->context, &branches, resolve_query(projection, branch, start));
    return term_new(projection->context, OP_QUERY_UNION, query->span, branches);
}

static void add_operands(Projection *projection, Terms *operands, Term *query, Term *start);

// A basic query sees to it that its own seed is an IRI, unless a nearer SEED replaces that.
static void add_seeded(Projection *projection, Terms *operands, const Term *seeded) {
    Context *context = projection->context;
    Term *start = bring_into_scope(projection, seeded->arguments[0]);
    if (is_variable(start) && term_contains(seeded->arguments[1], OP_SEED))
        terms_add(context, operands, TERM(context, OP_IS_SEED, start->span, start));
    add_operands(projection, operands, seeded->arguments[1], start);
}

static void add_projected(Projection *outer, Terms *operands, const Term *projected, Term *start) {
    Context *context = outer->context;
    Projection inner = {.context = context, .hides = true};
    Term *kept = bring_into_scope(outer, projected->arguments[0]);
    FOR_ARGUMENTS (occurrence, kept)
        table_set(&context->arena, &inner.variables, occurrence->variable->name,
                  occurrence->variable);
    add_operands(&inner, operands, projected->arguments[1], start);
    warn_of_unbound(&inner, arguments_of(kept));
}

static void add_operands(Projection *projection, Terms *operands, Term *query, Term *start) {
    switch (query->op) {
    case OP_QUERY_AND:
        FOR_ARGUMENTS (operand, query)
            add_operands(projection, operands, operand, start);
        break;
    case OP_SEED:
        add_seeded(projection, operands, query);
        break;
    case OP_PROJECT:
        add_projected(projection, operands, query, start);
        break;
    case OP_QUERY_UNION:
        terms_add(projection->context, operands, resolve_union(projection, query, start));
        break;
    default:
        terms_add(projection->context, operands, resolve_basic(projection, query, start));
    }
}

static Term *resolve_query(Projection *projection, Term *query, Term *start) {
    Terms operands = {0};
    add_operands(projection, &operands, query, start);
    return term_new(projection->context, OP_QUERY_AND, query->span, operands);
}

void ldql_resolve_scopes(Program *program) {
    Context *context = program->context;
    Span span = program->term->span;
    Projection whole = {.context = context};
    Term *query = resolve_query(&whole, program->term, term_constant(context, OP_SEEDS, span));
    Terms columns = variables_in_scope(context, term_new(context, OP_LIST, span, whole.in_scope));
    program->term =
        TERM(context, OP_TRAVERSAL, span, query, term_new(context, OP_LIST, span, columns));
}

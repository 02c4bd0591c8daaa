// A traversal's plan, as steps for people to read.
#include "frontends/ldql/ldql.h"
#include "frontends/ldql/lower.h"
#include "support/diagnostics.h"

typedef struct {
    Context *context;
    PlanSteps steps;
    size_t depth;
} Lister;

typedef void List(Lister *lister, const Term *term);

static List list_path, list_query;

static void add_step(Lister *lister, const Term *term, Text description, Term *sparql) {
    PUSH(&lister->context->arena, lister->steps,
         ((PlanStep){term->span, lister->depth, description, sparql}));
}

static void add_block(Lister *lister, Text description, List *list, const Term *inside) {
    add_step(lister, inside, description, NULL);
    lister->depth++;
    list(lister, inside);
    lister->depth--;
}

static void add_branches(Lister *lister, const Term *branches, List *list) {
    for (size_t i = 0; i < branches->count; i++)
        add_block(lister, i ? TEXT("Or:") : TEXT("Unite the results of these. Either:"), list,
                  branches->arguments[i]);
}

static Text naming(const Lister *lister, const char *before, const Term *variable,
                   const char *after) {
    return text_format(&lister->context->arena, "%s ?%.*s%s", before,
                       TEXT_ARGUMENTS(variable->variable->name), after);
}

static void list_path(Lister *lister, const Term *path) {
    switch (path->op) {
    case OP_LINK_STEP:
        add_step(lister, path,
                 TEXT("Fill VALUES with the documents reached, find their links, and look up each "
                      "target:"),
                 path->arguments[0]);
        break;
    case OP_ZERO_OR_MORE:
        add_block(lister, TEXT("Keep the IRIs reached, and repeat until no new one is:"), list_path,
                  path->arguments[0]);
        break;
    case OP_PATH_TEST:
        add_block(lister, TEXT("Keep the IRIs from which this leads somewhere:"), list_path,
                  path->arguments[0]);
        break;
    case OP_QUERY_STEP:
        add_block(lister,
                  naming(lister, "Go on to the values of", path->arguments[STEP_TARGET], " in:"),
                  list_query, path->arguments[STEP_QUERY]);
        break;
    case OP_ALTERNATIVE:
        if (!path->count)
            add_step(lister, path, TEXT("Reach nothing."), NULL);
        add_branches(lister, path, list_path);
        break;
    case OP_SEQUENCE:
        FOR_ARGUMENTS (step, path)
            list_path(lister, step);
        break;
    default:
        add_step(lister, path, TEXT("Stay at the IRIs reached."), NULL);
    }
}

static Text describe_start(const Lister *lister, const Term *start) {
    if (start->op == OP_SEEDS)
        return start->count ? TEXT("Look up the seeds, or else the query's own IRIs.")
                            : TEXT("Look up the seeds.");
    if (start->op == OP_LIST)
        return text_format(&lister->context->arena, "Look up %.*s.",
                           TEXT_ARGUMENTS(diagnostic_quote(lister->context, start->span)));
    return start->variable->name.length ? naming(lister, "Look up each value of", start,
                                                 " in the solutions so far, as a seed.")
                                        : TEXT("Take each IRI reached as a seed.");
}

static void list_route(Lister *lister, const Term *basic) {
    const Term *start = basic->arguments[BASIC_START];
    add_step(lister, basic, describe_start(lister, start), NULL);
    if (basic->arguments[BASIC_PATH]->op != OP_EPSILON)
        list_path(lister, basic->arguments[BASIC_PATH]);
}

static void list_pattern(Lister *lister, const Term *basic) {
    Term *pattern = basic->arguments[BASIC_PATTERN];
    if (pattern->op == OP_AT_ONCE)
        add_step(
            lister, pattern,
            TEXT("Fill VALUES with each seed's set of documents, ask them all at once, and join:"),
            pattern->arguments[0]);
    else if (is_variable(basic->arguments[BASIC_START]))
        add_step(lister, pattern, TEXT("Ask each seed's set of documents in turn, and join:"),
                 pattern);
    else
        add_step(lister, pattern, TEXT("Ask the documents selected, and join:"), pattern);
}

static void list_query(Lister *lister, const Term *query) {
    if (query->op == OP_BASIC_QUERY) {
        list_route(lister, query);
        list_pattern(lister, query);
    } else if (query->op == OP_IS_SEED) {
        add_step(lister, query,
                 naming(lister, "Keep the solutions in which", query->arguments[0], " is an IRI."),
                 NULL);
    } else if (query->op == OP_QUERY_UNION) {
        add_branches(lister, query, list_query);
    } else if (query->op == OP_QUERY_AND) {
        FOR_ARGUMENTS (operand, query)
            list_query(lister, operand);
    }
}

static void list_traversed(Lister *lister, const Term *basic, PlanSteps inner) {
    list_route(lister, basic);
    add_step(lister, basic, TEXT("With the documents selected as the store:"), NULL);
    for (size_t i = 0; i < inner.count; i++) {
        PlanStep step = inner.items[i];
        step.depth++;
        PUSH(&lister->context->arena, lister->steps, step);
    }
}

void list_steps(Program *program, const char *reason) {
    Lister lister = {.context = program->context};
    const Term *traversal = program->term;
    if (traversal->count == 1)
        list_traversed(&lister, traversal->arguments[0], program->steps);
    else
        list_query(&lister, traversal->arguments[0]);
    program->steps = lister.steps;
    PUSH(&program->context->arena, program->impurities,
         ((Impurity){traversal->span, text_of(reason)}));
}

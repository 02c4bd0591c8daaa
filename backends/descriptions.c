// The words for each step of a plan.
#include "backends/descriptions.h"

#include "ir/core/algebra.h"
#include "ir/core/crawl_arguments.h"
#include "ir/core/traversal.h"
#include "ir/core/variables.h"
#include "ir/plan/plan.h"
#include "support/diagnostics.h"
#include "support/source.h"

typedef struct {
    const Program *program;
    Context *context;
    StepDescriptions all;
    size_t depth;
    bool calls_in_graph; // the script calls a function within a GRAPH
    bool *is_bound;      // by a variable's number: an earlier step of the crawl binds it
} Describer;

#define FORMAT(...) text_format(&describer->context->arena, __VA_ARGS__)
#define NAME_OF(occurrence) TEXT_ARGUMENTS((occurrence)->variable->name)
#define QUOTED(term) diagnostic_quote(describer->context, (term)->span).bytes

static void describe(Describer *describer, const Term *step);

static void add(Describer *describer, const Term *step, Text words, const Term *sparql) {
    PUSH(&describer->context->arena, describer->all,
         ((StepDescription){step->span, describer->depth, words, sparql}));
}

static void add_block(Describer *describer, Text words, const Term *inside) {
    add(describer, inside, words, NULL);
    describer->depth++;
    describe(describer, inside);
    describer->depth--;
}

static void add_on_one_line(Buffer *out, Text words) {
    for (size_t i = 0; i < words.length; i++)
        if ((unsigned char)words.bytes[i] > ' ')
            buffer_add_byte(out, words.bytes[i]);
        else if (i && (unsigned char)words.bytes[i - 1] > ' ')
            buffer_add_byte(out, ' ');
}

// Scripts

static bool has_call_in_graph(const Term *term) {
    FOR_ARGUMENTS (argument, term)
        if (has_call_in_graph(argument))
            return true;
    return term->op == OP_GRAPH && !is_pure(term);
}

static void describe_batches(Describer *describer, const Term *step, Text opening) {
    Buffer out = {.arena = &describer->context->arena};
    buffer_add(&out, opening);
    for (size_t i = 1; i < step->count; i++)
        buffer_format(&out, "%s?%.*s", i > 1 ? " " : ", in batches, with VALUES for ",
                      NAME_OF(step->arguments[i]));
    buffer_add_byte(&out, ':');
    add(describer, step, buffer_text(&out), step->arguments[0]);
}

static void describe_call(Describer *describer, const Term *function, const Term *step) {
    Text name =
        function->op == OP_RDF ? source_text(describer->context, function->span) : TEXT("a call");
    Text opening = FORMAT("In %.*s, ask the store", TEXT_ARGUMENTS(name));
    describer->depth++;
    if (step->op == OP_READ_TRIPLES)
        add(describer, step, FORMAT("%s for the triples of %s.", opening.bytes, QUOTED(step)),
            NULL);
    else if (step->op == OP_WRITE_TRIPLES)
        add(describer, step,
            FORMAT("In %.*s, update the store, or the graph in focus: %s.", TEXT_ARGUMENTS(name),
                   QUOTED(step)),
            NULL);
    else if (describer->calls_in_graph)
        describe_batches(describer, step,
                         FORMAT("%s, within the GRAPH of the call if it has one", opening.bytes));
    else
        describe_batches(describer, step, opening);
    describer->depth--;
}

static Text words_for_remainder(const Term *main) {
    if (main->op == OP_REQUEST)
        return TEXT("Evaluate the rest of the pattern, with its calls, and delete and insert the "
                    "triples that it gives.");
    return main->op == OP_QUERY
               ? TEXT("Evaluate the rest of the query, with its calls.")
               : TEXT("Evaluate the program, which takes each step above when it needs it.");
}

// What a step of λDL finds. Its second argument spells the concept or the role.
static const char *sought_by(const Describer *describer, const Term *step) {
    if (step->count == 1)
        return "the names of an object";
    bool is_concept = step->op == OP_BY_STORE || step->op == OP_BY_REASONER;
    return FORMAT("the %s of %.*s", is_concept ? "instances" : "fillers",
                  TEXT_ARGUMENTS(step->arguments[1]->rdf->text))
        .bytes;
}

static void describe_question(Describer *describer, const Term *step) {
    const char *sought = sought_by(describer, step);
    if (step->op == OP_BY_STORE)
        add(describer, step, FORMAT("Ask the store, once, for %s:", sought), step->arguments[0]);
    else if (step->op == OP_STORED_FOR)
        add(describer, step, FORMAT("For each ?object, ask the store for %s:", sought),
            last_argument(step->arguments[0]));
    else
        add(describer, step,
            FORMAT("Among those facts and the knowledge base's, let the reasoner find %s.", sought),
            NULL);
}

static void describe_facts(Describer *describer, const Term *facts) {
    add(describer, facts, TEXT("Fetch the store's facts that can matter, once:"),
        facts->arguments[0]);
    if (facts->arguments[2]->op == OP_QUERY)
        add(describer, facts, TEXT("Only if every object turns out to be an answer, list them:"),
            facts->arguments[2]);
}

static void describe_script(Describer *describer, const Term *evaluate) {
    const Term *script = evaluate->arguments[0];
    describer->calls_in_graph = has_call_in_graph(script);
    for (size_t i = 1; i < evaluate->count; i++) {
        const Term *step = evaluate->arguments[i];
        if (step->op == OP_QUERY || step->op == OP_REQUEST)
            describe(describer, step);
        else if (step->op == OP_IN_BATCHES)
            describe_batches(describer, step, TEXT("Ask the store"));
        else if (step->op == OP_ON_CALL)
            describe_call(describer, step->arguments[0], step->arguments[1]);
        else if (step->op == OP_REMAINDER)
            add(describer, step, words_for_remainder(script->arguments[0]), NULL);
        else if (step->op == OP_FACTS)
            describe_facts(describer, step);
        else
            describe_question(describer, step);
    }
}

// Traversals

static Text words_for_start(const Describer *describer, const Term *start) {
    if (start->op == OP_SEEDS)
        return start->count ? TEXT("Look up the seeds, or else the query's own IRIs.")
                            : TEXT("Look up the seeds.");
    if (start->op == OP_LIST)
        return FORMAT("Look up %s.", QUOTED(start));
    return start->variable->name.length
               ? FORMAT("Look up each value of ?%.*s in the solutions so far, as a seed.",
                        NAME_OF(start))
               : TEXT("Take each IRI reached as a seed.");
}

static void describe_route(Describer *describer, const Term *basic) {
    add(describer, basic, words_for_start(describer, basic->arguments[BASIC_START]), NULL);
    if (basic->arguments[BASIC_PATH]->op != OP_EPSILON)
        describe(describer, basic->arguments[BASIC_PATH]);
}

static void describe_basic(Describer *describer, const Term *basic) {
    const Term *pattern = basic->arguments[BASIC_PATTERN];
    describe_route(describer, basic);
    if (pattern->op == OP_AT_ONCE)
        add(describer, pattern,
            TEXT("Fill VALUES with each seed's set of documents, ask them all at once, and join:"),
            pattern->arguments[0]);
    else if (is_variable(basic->arguments[BASIC_START]))
        add(describer, pattern, TEXT("Ask each seed's set of documents in turn, and join:"),
            pattern);
    else
        add(describer, pattern, TEXT("Ask the documents selected, and join:"), pattern);
}

static void describe_branches(Describer *describer, const Term *branches) {
    if (!branches->count)
        add(describer, branches, TEXT("Reach nothing."), NULL);
    for (size_t i = 0; i < branches->count; i++)
        add_block(describer, i ? TEXT("Or:") : TEXT("Unite the results of these. Either:"),
                  branches->arguments[i]);
}

static void describe_all(Describer *describer, const Term *steps) {
    FOR_ARGUMENTS (step, steps)
        describe(describer, step);
}

// The words, the filters as the user wrote them, and then the end.
static Text quoting(const Describer *describer, const char *words, Terms filters, const char *end) {
    Buffer out = {.arena = &describer->context->arena};
    buffer_add_string(&out, words);
    for (size_t i = 0; i < filters.count; i++) {
        buffer_add_string(&out, i ? " and " : " that pass ");
        add_on_one_line(&out, source_text(describer->context, filters.items[i]->span));
    }
    buffer_add_string(&out, end);
    return buffer_text(&out);
}

static void describe_select(Describer *describer, const Term *select) {
    add_block(describer,
              select->arguments[SELECT_SEEDS]->count
                  ? TEXT("For each seed by itself, gather the solutions of:")
                  : TEXT("Gather the solutions of:"),
              select->arguments[SELECT_BODY]);
    add(describer, select, TEXT("Fill VALUES with those solutions, and evaluate in the runtime:"),
        select->arguments[SELECT_QUERY]);
}

// A step that acts on the solutions so far. The context of a query in a path has no name.
static void describe_operator(Describer *describer, Term *step) {
    Term **parts = step->arguments;
    if (step->op == OP_QUERY_FILTER) {
        add(describer, step, quoting(describer, "Keep the solutions", TERMS(step), "."), NULL);
    } else if (step->op == OP_QUERY_OPTIONAL) {
        add_block(describer,
                  quoting(describer, "Extend each solution, where it can be, by those of this",
                          (Terms){parts + 1, step->count - 1, 0}, ":"),
                  parts[0]);
    } else if (step->op == OP_QUERY_GROUP) {
        add(describer, step, TEXT("Find the solutions of this by itself, and join:"), NULL);
        describer->depth++;
        describe_all(describer, step);
        describer->depth--;
    } else if (parts[0]->variable->name.length) {
        add(describer, step,
            FORMAT("Keep the solutions in which ?%.*s is an IRI.", NAME_OF(parts[0])), NULL);
    }
}

static void describe_path(Describer *describer, const Term *path) {
    Term *const *parts = path->arguments;
    if (path->op == OP_LINK_STEP)
        add(describer, path,
            TEXT("Fill VALUES with the documents reached, find their links, and look up each "
                 "target:"),
            parts[0]);
    else if (path->op == OP_ZERO_OR_MORE)
        add_block(describer, TEXT("Keep the IRIs reached, and repeat until no new one is:"),
                  parts[0]);
    else if (path->op == OP_PATH_TEST)
        add_block(describer, TEXT("Keep the IRIs from which this leads somewhere:"), parts[0]);
    else if (path->op == OP_QUERY_STEP)
        add_block(describer,
                  FORMAT("Go on to the values of ?%.*s in:", NAME_OF(parts[STEP_TARGET])),
                  parts[STEP_QUERY]);
    else if (path->op == OP_EPSILON)
        add(describer, path, TEXT("Stay at the IRIs reached."), NULL);
}

// Crawls

static void add_names(const Describer *describer, Buffer *out, const char *before, Terms names) {
    for (size_t i = 0; i < names.count; i++) {
        buffer_add_string(out, !i ? before : i + 1 < names.count ? ", " : " and ");
        buffer_add_string(out, crawl_spell(describer->program, names.items[i]));
    }
}

static Terms given_variables(const Describer *describer, Term *query) {
    Terms given = {0};
    FOR_TERMS (variable, free_variables(describer->context, query))
        if (describer->is_bound[variable->variable->number])
            terms_add(describer->context, &given, variable);
    return given;
}

// Leaves out the type test that lowering adds to a computed variable, which the user did not write.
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

static void describe_take(Describer *describer, const Term *step) {
    Terms variables = arguments_of(step->arguments[TAKE_VARIABLES]);
    Buffer out = {.arena = &describer->context->arena};
    buffer_add_string(&out, step->op == OP_TAKE_EACH ? "For each"
                            : variables.count        ? "Take one"
                                                     : "Go on if there is a solution");
    add_names(describer, &out, " ", variables);
    add_late_parts(describer, &out, step);
    add_names(describer, &out, ", given ", given_variables(describer, step->arguments[TAKE_QUERY]));
    buffer_add_byte(&out, ':');
    add(describer, step, buffer_text(&out), step->arguments[TAKE_QUERY]);
}

static void set_bound(const Describer *describer, const Term *step, bool is_bound) {
    if (step->op == OP_TAKE_ONE || step->op == OP_TAKE_EACH)
        FOR_ARGUMENTS (variable, step->arguments[TAKE_VARIABLES])
            describer->is_bound[variable->variable->number] = is_bound;
}

// A loop contains the rest of its scope.
static void describe_scope(Describer *describer, const Term *scope) {
    size_t depth = describer->depth;
    FOR_ARGUMENTS (step, scope) {
        if (step->op == OP_STEPS)
            add_block(describer, TEXT("In a scope of its own:"), step);
        else if (step->op == OP_FROM_NAMED)
            add(describer, step,
                FORMAT("Look up %s.", crawl_spell(describer->program, step->arguments[0])), NULL);
        else
            describe_take(describer, step);
        set_bound(describer, step, true);
        describer->depth += step->op == OP_TAKE_EACH;
    }
    describer->depth = depth;
    FOR_ARGUMENTS (step, scope)
        set_bound(describer, step, false);
}

// Any step

static void describe(Describer *describer, const Term *step) {
    Term *const *parts = step->arguments;
    switch (step->op) {
    case OP_QUERY:
    case OP_REQUEST:
        add(describer, step,
            step->op == OP_QUERY ? TEXT("Ask the store:") : TEXT("Update the store:"), step);
        break;
    case OP_EVALUATE:
        describe_script(describer, step);
        break;
    case OP_WITH_DOCUMENTS:
        describe_route(describer, step);
        add_block(describer, TEXT("With the documents selected as the store:"),
                  last_argument(step));
        break;
    case OP_TRAVERSAL:
        describe(describer, parts[0]);
        break;
    case OP_QUERY_AND:
    case OP_SEQUENCE:
        describe_all(describer, step);
        break;
    case OP_QUERY_UNION:
    case OP_ALTERNATIVE:
        describe_branches(describer, step);
        break;
    case OP_BASIC_QUERY:
        describe_basic(describer, step);
        break;
    case OP_IS_SEED:
    case OP_QUERY_FILTER:
    case OP_QUERY_OPTIONAL:
    case OP_QUERY_GROUP:
        describe_operator(describer, (Term *)step);
        break;
    case OP_QUERY_SELECT:
        describe_select(describer, step);
        break;
    case OP_CRAWL:
        describe_scope(describer, parts[CRAWL_SCRIPT]);
        break;
    case OP_STEPS:
        describe_scope(describer, step);
        break;
    default:
        describe_path(describer, step);
    }
}

StepDescriptions describe_plan(const Program *program) {
    Context *context = program->context;
    Describer describer = {program, context,
                           .is_bound = NEW_ARRAY(&context->arena, bool, context->variable_count)};
    describe(&describer, program->term);
    return describer.all;
}

// The operational semantics of section 5.1. All the iterations of a loop take each step together,
// as a set of rows, so that their lookups are one batch.
#include "runtime/crawl/crawler.h"

#include "ir/core/crawl_arguments.h"
#include "ir/core/variables.h"
#include "ir/plan/plan.h"
#include "runtime/crawl/crawl_query.h"
#include "runtime/crawl/crawl_schema.h"

typedef struct {
    Runtime *runtime;
    Context *context;
    CrawlSchema schema;
    Journal journal;
    uint32_t *last_use; // by a variable's number, where the last step that mentions it starts
} Crawl;

static void find_last_uses(const Crawl *crawl, const Term *term, uint32_t start) {
    if (is_variable(term))
        crawl->last_use[term->variable->number] = start;
    FOR_ARGUMENTS (part, term)
        find_last_uses(crawl, part, term->op == OP_STEPS ? part->span.start : start);
}

// The variables that a later step reads. Iterations that agree on these are merged.
static Terms used_after(const Crawl *crawl, const Term *step, Terms variables) {
    Terms used = {0};
    FOR_TERMS (variable, variables)
        if (crawl->last_use[variable->variable->number] > step->span.start)
            terms_add(crawl->context, &used, variable);
    return used;
}

// from named uri
static bool look_up(Crawl *crawl, const Term *step, const Rows *rows) {
    Runtime *runtime = crawl->runtime;
    Arena *arena = &crawl->context->arena;
    Table seen = {0};
    VECTOR(Lookup) lookups = {0};
    for (size_t i = 0; i < rows_count(rows); i++) {
        rows_enter(rows, i);
        Term *uri = term_resolve(step->arguments[0]);
        if (!is_rdf(uri, RDF_IRI))
            return fail(runtime->failure, "type error: the store gave a literal for a URI");
        if (!table_get(&seen, uri->rdf->text))
            PUSH(arena, lookups, ((Lookup){.uri = uri->rdf->text}));
        table_set(arena, &seen, uri->rdf->text, uri);
    }
    rows_leave(rows);
    crawl->schema.drops.lookup = step->span;
    WebPolicy policy = crawl_policy(&crawl->schema);
    return web_look_up(runtime->web, &policy, lookups.items, lookups.count, UNTIL_ENDED) &&
           crawl_learn_ranges(runtime, &crawl->schema.ranges, lookups.items, lookups.count);
}

// Extends each row by its solutions. Rows that agree on what the step reads share one query.
static bool extend(Crawl *crawl, Term *step, const Rows *rows, Rows *extended) {
    Context *context = crawl->context;
    Terms read = variables_among(context, rows->columns, free_variables(context, step));
    Terms bound = used_after(crawl, step, arguments_of(step->arguments[TAKE_VARIABLES]));
    Table asked = {0};
    for (size_t i = 0; i < rows_count(rows); i++) {
        rows_enter(rows, i);
        Text key = rows_key(&context->arena, read);
        Rows *solutions = table_object(&context->arena, &asked, key, sizeof *solutions);
        if (!solutions->context) {
            *solutions = (Rows){.context = context, .columns = bound};
            if (!crawl_query(crawl->runtime, &crawl->schema.ranges, step, solutions))
                return false;
        }
        for (size_t j = 0; j < rows_count(solutions); j++) {
            rows_enter(solutions, j);
            rows_add(extended);
        }
        rows_leave(solutions);
    }
    rows_leave(rows);
    return true;
}

static void warn_of_no_match(const Crawl *crawl, const Term *step) {
    Context *context = crawl->context;
    report_warning(context, step->span,
                   "this step matched nothing, so the rest of its scope was skipped");
    const Term *property = drops_property_in(&crawl->schema.drops, step->arguments[TAKE_QUERY]);
    if (property)
        report_help(context, "triples of %s were dropped, as they are outside its range",
                    crawl_spell(crawl->runtime->program, property));
}

// select ... where query
static bool take(Crawl *crawl, Term *step, Rows *rows) {
    Rows extended = {.context = crawl->context, .columns = used_after(crawl, step, rows->columns)};
    terms_add_all(crawl->context, &extended.columns,
                  used_after(crawl, step, arguments_of(step->arguments[TAKE_VARIABLES])));
    bool is_noted = false;
    if (!journal_read(&crawl->journal, &extended, &is_noted))
        return false;
    if (!is_noted &&
        !(extend(crawl, step, rows, &extended) && journal_write(&crawl->journal, &extended)))
        return false;
    if (!rows_count(&extended))
        warn_of_no_match(crawl, step);
    *rows = extended;
    return true;
}

static bool is_cut_short(const Crawl *crawl) {
    return web_counts(crawl->runtime->web)->is_cut_short;
}

static bool run_script(Crawl *crawl, const Term *script, Rows rows) {
    FOR_ARGUMENTS (step, script) {
        if (!rows_count(&rows) || is_cut_short(crawl))
            break;
        bool is_done = step->op == OP_STEPS        ? run_script(crawl, step, rows)
                       : step->op == OP_FROM_NAMED ? look_up(crawl, step, &rows)
                                                   : take(crawl, step, &rows);
        if (!is_done)
            return false;
    }
    return true;
}

bool crawl_run(Runtime *runtime, Term *plan) {
    Context *context = runtime->program->context;
    runtime->store->reads_pages = true;
    Crawl crawl = {runtime,
                   context,
                   {{.arena = &context->arena, .schema = runtime->program->settings->schema},
                    {.program = runtime->program}},
                   journal_of(runtime, plan),
                   NEW_ARRAY(&context->arena, uint32_t, context->variable_count + 1)};
    FOR_ARGUMENTS (range, plan->arguments[CRAWL_RANGES])
        range_grow(&crawl.schema.ranges, range->arguments[0]->rdf->text,
                   type_named(range->arguments[1]->rdf->text));
    find_last_uses(&crawl, plan->arguments[CRAWL_SCRIPT], 0);
    Rows start = {.context = context};
    rows_add(&start);
    bool is_done = run_script(&crawl, plan->arguments[CRAWL_SCRIPT], start);
    drops_warn(&crawl.schema.drops, plan->arguments[CRAWL_RANGES]);
    return is_done && (is_cut_short(&crawl) || journal_erase(&crawl.journal));
}

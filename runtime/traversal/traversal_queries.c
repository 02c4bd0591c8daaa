// LDQL queries (Definition 5). Each operand is joined to the solutions so far, which also hold the
// values of the variables from which it starts.
#include "runtime/traversal/traversal_steps.h"

#include <stdlib.h>

#include "ir/core/traversal.h"
#include "runtime/eval/evaluator.h"
#include "runtime/traversal/traverser.h"

// The solutions around a query that is evaluated by itself. They only tell it which seeds matter.
typedef struct Enclosing {
    Solutions solutions;
    const struct Enclosing *outer;
} Enclosing;

static Solutions solve(Traverser *traverser, const Term *query, Solutions given);

static Solutions solve_union(Traverser *traverser, const Term *branches, Solutions given) {
    Solutions *parts = NEW_ARRAY(traverser->arena, Solutions, branches->count);
    Terms columns = {0};
    for (size_t i = 0; i < branches->count; i++) {
        parts[i] = solve(traverser, branches->arguments[i], given);
        columns = variables_united(traverser->context, columns, parts[i].columns);
    }
    Solutions all = solutions_new(traverser->context, columns);
    for (size_t i = 0; i < branches->count; i++)
        solutions_add(traverser->context, &all, &parts[i]);
    return all;
}

// The values of a variable that are IRIs, in the nearest solutions that all bind it.
static Solutions seeds_among(const Traverser *traverser, Solutions given, Term *variable) {
    Terms column = variables_in_scope(traverser->context, variable);
    Solutions values = solutions_project(traverser->context, given, column);
    for (const Enclosing *around = traverser->enclosing; around && values.rows.gaps;
         around = around->outer)
        values = solutions_project(traverser->context, around->solutions, column);
    Solutions seeds = solutions_new(traverser->context, values.columns);
    for (size_t i = 0; i < values.rows.count; i++) {
        const Id *value = relation_row(&values.rows, i);
        if (*value && is_rdf(node_at(traverser, *value)->term, RDF_IRI))
            relation_add(&seeds.rows, value);
    }
    return seeds;
}

// dataset_W(⋃ ⟦lpe⟧^u), for the pairs with one tag.
static DocumentSet dataset_of(const Traverser *traverser, Relation *selected, Id tag) {
    DocumentSet dataset = {0};
    Relation documents = new_relation(traverser, 1);
    const Id *pair = NULL;
    for (Probe probe = relation_probe(selected, (Id[]){tag, 0});
         probe_next(selected, &probe, &pair);) {
        if (pair[0] != tag)
            continue;
        PUSH(traverser->arena, dataset.names, pair[1]);
        relation_add_new(&documents, &node_at(traverser, pair[1])->document);
    }
    dataset.documents = documents.cells;
    return dataset;
}

static Relation select_documents(Traverser *traverser, const Term *basic, const Relation *seeds) {
    Relation reached = follow_path(traverser, basic->arguments[BASIC_PATH], seeds);
    return retrievable(traverser, &reached);
}

// The one dataset of a basic query whose seeds are IRIs.
static DocumentSet fixed_dataset(Traverser *traverser, const Term *basic) {
    const Term *start = basic->arguments[BASIC_START];
    const WebOptions *options = web_options(traverser->runtime->web);
    size_t given_count = start->op == OP_SEEDS ? options->seeds.count : 0;
    Relation seeds = new_relation(traverser, 2);
    for (size_t i = 0; i < (given_count ? given_count : start->count); i++) {
        RdfTerm iri = given_count ? IRI_TERM(options->seeds.items[i]) : *start->arguments[i]->rdf;
        if (iri.sort == RDF_IRI)
            relation_add_new(&seeds, (Id[]){ONLY_TAG, intern_node(traverser, &iri)});
    }
    if (!seeds.count) {
        report_warning(traverser->context, basic->span,
                       "this query has no seed, so it reads no document");
        report_help(traverser->context, "give one with --seed IRI");
    }
    Relation selected = select_documents(traverser, basic, &seeds);
    return dataset_of(traverser, &selected, ONLY_TAG);
}

// The different datasets of many seeds. Each has a number, as an RDF term.
typedef struct {
    Id number;
    DocumentSet dataset;
} Set;

typedef struct {
    Traverser *traverser;
    bool names_matter; // or only the documents
    Table by_members;  // to a Set
} Sets;

static int compare_ids(const void *left, const void *right) {
    return (*(const Id *)left > *(const Id *)right) - (*(const Id *)left < *(const Id *)right);
}

static Id number_of(Sets *sets, DocumentSet dataset) {
    Traverser *traverser = sets->traverser;
    Ids members = sets->names_matter ? dataset.names : dataset.documents;
    if (members.count)
        qsort(members.items, members.count, sizeof(Id), compare_ids);
    Text key = {(const char *)members.items, members.count * sizeof(Id)};
    Set *set = table_get(&sets->by_members, key);
    if (!set) {
        Term *number =
            term_integer(traverser->context, sets->by_members.entries.count + 1, (Span){0});
        set = NEW(traverser->arena, Set);
        *set = (Set){intern_node(traverser, number->rdf), dataset};
        table_set(traverser->arena, &sets->by_members, key, set);
    }
    return set->number;
}

static void add_to_tables(const Sets *sets, Tables *tables, const Set *set) {
    const Traverser *traverser = sets->traverser;
    tables_add(traverser, tables, &set->number, 1);
    for (size_t i = 0; i < set->dataset.documents.count; i++)
        tables_add(traverser, tables, (Id[]){set->number, set->dataset.documents.items[i]}, 2);
    for (size_t i = 0; sets->names_matter && i < set->dataset.names.count; i++) {
        Id name = set->dataset.names.items[i];
        tables_add(traverser, tables, (Id[]){set->number, node_at(traverser, name)->document, name},
                   3);
    }
}

static bool is_full(const Tables *tables) {
    return tables->rows[1].count >= ROWS_AT_ONCE || tables->rows[2].count >= ROWS_AT_ONCE;
}

static void ask_sets(const Sets *sets, Term *pattern, Relation *answers) {
    Traverser *traverser = sets->traverser;
    size_t count = sets->by_members.entries.count;
    Term *for_one = pattern->op == OP_AT_ONCE ? pattern->arguments[1] : pattern;
    Tables tables = {0};
    for (size_t i = 0; i < count; i++) {
        const Set *set = sets->by_members.entries.items[i].value;
        if (pattern->op == OP_AT_ONCE && !is_too_large_to_list(traverser, &set->dataset))
            add_to_tables(sets, &tables, set);
        else
            collect_answers(traverser, over_dataset(traverser, for_one, &set->dataset), set->number,
                            answers);
        if (is_full(&tables) || (i + 1 == count && tables.rows[0].count)) {
            collect_answers(traverser, with_tables(traverser, pattern->arguments[0], &tables), 0,
                            answers);
            tables = (Tables){0};
        }
    }
}

// The number of a set, and then the variables that the pattern selects.
static Terms columns_of_sets(Context *context, Term *pattern) {
    if (pattern->op == OP_AT_ONCE)
        return arguments_of(pattern->arguments[0]->arguments[QUERY_FORM]);
    return variables_united(context, TERMS(term_new_variable(context, pattern->span)),
                            arguments_of(pattern->arguments[QUERY_FORM]));
}

// ⟦SEED ?v ⟨lpe, P⟩⟧ = ⋃ (⟦⟨lpe, P⟩⟧^{u} ⋈ {?v ↦ u}), for the values u that ?v has so far
static Solutions solve_for_each_seed(Traverser *traverser, const Term *basic, Solutions given) {
    Term *pattern = basic->arguments[BASIC_PATTERN];
    Term *start = basic->arguments[BASIC_START];
    Solutions seeds = seeds_among(traverser, given, start);
    Relation starts = solutions_project(traverser->context, seeds, TERMS(start, start))
                          .rows; // each is its own tag
    Relation selected = select_documents(traverser, basic, &starts);
    Sets sets = {traverser, .names_matter = pattern->op == OP_AT_ONCE
                                                ? has_table(pattern->arguments[0], WIDEST_TABLE)
                                                : term_contains(pattern, OP_GRAPH)};
    Solutions answers =
        solutions_new(traverser->context, columns_of_sets(traverser->context, pattern));
    Terms number = TERMS(answers.columns.items[0]);
    Solutions numbers = solutions_new(traverser->context,
                                      variables_united(traverser->context, seeds.columns, number));
    for (size_t i = 0; i < seeds.rows.count; i++) {
        Id seed = *relation_row(&seeds.rows, i);
        relation_add(&numbers.rows,
                     (Id[]){seed, number_of(&sets, dataset_of(traverser, &selected, seed))});
    }
    ask_sets(&sets, pattern, &answers.rows);
    return solutions_join(traverser->context, given,
                          solutions_forget(traverser->context,
                                           solutions_join(traverser->context, numbers, answers),
                                           number));
}

// ⟦⟨lpe, P⟩⟧ = ⟦P⟧ over dataset_W(⋃ ⟦lpe⟧^u)
static Solutions solve_basic(Traverser *traverser, const Term *basic, Solutions given) {
    if (is_variable(basic->arguments[BASIC_START]))
        return solve_for_each_seed(traverser, basic, given);
    Term *pattern = basic->arguments[BASIC_PATTERN];
    DocumentSet dataset = fixed_dataset(traverser, basic);
    Solutions answers =
        solutions_new(traverser->context, arguments_of(pattern->arguments[QUERY_FORM]));
    collect_answers(traverser, over_dataset(traverser, pattern, &dataset), 0, &answers.rows);
    return solutions_join(traverser->context, given, answers);
}

static Solutions solve_in_turn(Traverser *traverser, const Term *operands, Solutions given) {
    FOR_ARGUMENTS (operand, operands)
        given = solve(traverser, operand, given);
    return given;
}

// ⟦operands⟧, for the seeds that the solutions around it have
static Solutions solve_apart(Traverser *traverser, const Term *operands, Solutions around) {
    Enclosing enclosing = {around, traverser->enclosing};
    traverser->enclosing = &enclosing;
    Solutions solutions = solve_in_turn(traverser, operands, solutions_unit(traverser->context));
    traverser->enclosing = enclosing.outer;
    return solutions;
}

static Solutions solve_select(Traverser *traverser, const Term *select, Solutions given) {
    Context *context = traverser->context;
    Solutions seeds = solutions_unit(context);
    FOR_ARGUMENTS (variable, select->arguments[SELECT_SEEDS])
        seeds = solutions_join(context, seeds, seeds_among(traverser, given, variable));
    Solutions body = solve(traverser, select->arguments[SELECT_BODY], seeds);
    return solutions_join(context, given, solutions_select(traverser, select, seeds, body));
}

// given ⋈ ⟦query⟧, or what a FILTER or an OPTIONAL makes of `given`
static Solutions solve(Traverser *traverser, const Term *query, Solutions given) {
    Context *context = traverser->context;
    if (!given.rows.count)
        return given;
    switch (query->op) {
    case OP_QUERY_AND:
        return solve_in_turn(traverser, query, given);
    case OP_QUERY_GROUP:
        return solutions_join(context, given, solve_apart(traverser, query, given));
    case OP_QUERY_OPTIONAL:
        return solutions_left_join(traverser, given,
                                   solve_apart(traverser, query->arguments[0], given), query);
    case OP_QUERY_FILTER:
        return solutions_filter(traverser, given, query);
    case OP_QUERY_SELECT:
        return solve_select(traverser, query, given);
    case OP_QUERY_UNION:
        return solve_union(traverser, query, given);
    case OP_FORGET:
        return solutions_forget(context, given, arguments_of(query));
    case OP_IS_SEED:
        return solutions_join(context, given, seeds_among(traverser, given, query->arguments[0]));
    default:
        return solve_basic(traverser, query, given);
    }
}

// ⟦⟨?v, q⟩⟧ = { μ(?v) | μ ∈ ⟦q⟧^{u_ctx} }
Relation solve_step(Traverser *traverser, const Term *step, const Relation *contexts) {
    Terms ends = {(Term **)step->arguments, STEP_QUERY, 0};
    Solutions given = {TERMS(step->arguments[STEP_CONTEXT]), *contexts};
    return solutions_project(traverser->context,
                             solve(traverser, step->arguments[STEP_QUERY], given), ends)
        .rows;
}

static bool give_answers(const Traverser *traverser, const Solutions *solutions,
                         const Answers *answers) {
    size_t width = solutions->columns.count;
    Text *names = NEW_ARRAY(traverser->arena, Text, width);
    const RdfTerm **cells = NEW_ARRAY(traverser->arena, const RdfTerm *, width);
    for (size_t i = 0; i < width; i++)
        names[i] = solutions->columns.items[i]->variable->name;
    bool goes_on = answers->columns(answers->state, names, width);
    for (size_t i = 0; goes_on && i < solutions->rows.count; i++) {
        const Id *row = relation_row(&solutions->rows, i);
        for (size_t j = 0; j < width; j++)
            cells[j] = row[j] ? node_at(traverser, row[j])->term->rdf : NULL;
        goes_on = answers->row(answers->state, cells);
    }
    return goes_on;
}

static Text notice_blanks(void *state, Arena *arena, FetchedTriples *triples) {
    Traverser *traverser = state;
    (void)arena;
    for (size_t i = 0; i < triples->count; i++)
        traverser->has_named_blanks |=
            is_named_blank(triples->items[i].subject) || is_named_blank(triples->items[i].object);
    return TEXT("");
}

static bool run_query(Traverser *traverser, const Term *plan, const Answers *answers) {
    if (store_is_remote(traverser->runtime->store))
        traverser->policy =
            (WebPolicy){.names_blank_nodes = true, .check = notice_blanks, .state = traverser};
    Context *context = traverser->context;
    const Term *query = plan->arguments[0];
    bool is_select = query->op == OP_QUERY_SELECT;
    Solutions solutions = solve(traverser, is_select ? query->arguments[SELECT_BODY] : query,
                                solutions_unit(context));
    if (has_failed(traverser->runtime->failure))
        return false;
    if (is_select) // it keeps its order and its duplicates
        return evaluate_locally(traverser->runtime, select_over(traverser, query, solutions),
                                answers);
    solutions = solutions_project(context, solutions, arguments_of(plan->arguments[1]));
    return give_answers(traverser, &solutions, answers);
}

static Traverser traverser_new(Runtime *runtime) {
    Context *context = runtime->program->context;
    runtime->store->reads_pages = true;
    return (Traverser){runtime, context, &context->arena, .spelling = {.arena = &context->arena}};
}

static bool finish(Traverser *traverser, bool is_done) {
    drop_merged_graph(traverser);
    return is_done && !has_failed(traverser->runtime->failure);
}

bool traversal_run(Runtime *runtime, Term *step, const Answers *answers) {
    Traverser traverser = traverser_new(runtime);
    return finish(&traverser, run_query(&traverser, step, answers));
}

bool with_documents_run(Runtime *runtime, Term *step, const Answers *answers, StepRunner *run) {
    Traverser traverser = traverser_new(runtime);
    DocumentSet dataset = fixed_dataset(&traverser, step);
    Term *inner = over_dataset(&traverser, last_argument(step), &dataset);
    return finish(&traverser, !has_failed(runtime->failure) && run(runtime, inner, answers));
}

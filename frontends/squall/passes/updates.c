// Turns the changes of each sentence into update operations. Within a sentence every condition
// reads the data as they were before it; sentences apply one after another.
#include "frontends/squall/passes/changes.h"
#include "frontends/squall/squall.h"
#include "support/diagnostics.h"

typedef struct {
    Context *context;
    Assertions assertions;
    Terms operations;
    Terms data; // insertions of constants that are to be the next operation
    Table uses; // from the bytes of a new node's number to its Use
} Updater;

typedef struct {
    size_t operation, label;
} NodeUse;

static Terms distinct_variables(Context *context, Terms terms) {
    return free_variables(context, term_new(context, OP_LIST, (Span){0}, terms));
}

static Term *distinct_solutions(Context *context, Term *condition) {
    Span span = condition->span;
    Terms variables = free_variables(context, condition);
    return TERM(context, OP_RANKED, span, term_integer(context, 1, span),
                term_constant(context, OP_NOTHING, span),
                term_new(context, OP_LIST, span, variables),
                logic_abstract(context, variables, condition));
}

// The conditions, with one solution for each match, so that each gets one set of new nodes.
static Term *matches_of(Context *context, Term *condition, Terms nodes) {
    return nodes.count && !is_true(condition) ? distinct_solutions(context, condition) : condition;
}

static bool names_graph(Terms facts, const Term *node) {
    FOR_TERMS (fact, facts)
        if (fact->op == OP_IN_GRAPH && term_equal(fact->arguments[0], node))
            return true;
    return false;
}

static bool makes_graph(Updater *updater, const ClauseChange *change) {
    FOR_TERMS (fact, change->insertions)
        if (fact->op == OP_IN_GRAPH && owner_of(&updater->assertions, fact->arguments[0]))
            return true;
    return false;
}

static Term *with_property(Context *context, Term *fact, Term *property) {
    return term_with(context, fact, 1,
                     fact->op == OP_FACT ? property
                                         : with_property(context, fact->arguments[1], property));
}

// SPARQL skips a template that has an unbound variable. Merged changes rely on that to keep their
// templates apart, so a template with no variable among `own` gets one in place of its property.
static void add_guarded(Context *context, Terms *templates, Terms facts, Terms own,
                        Terms *conditions) {
    FOR_TERMS (fact, facts) {
        if (!variables_among(context, free_variables(context, fact), own).count) {
            Term *guard = term_new_variable(context, fact->span);
            terms_add(context, conditions,
                      TERM(context, OP_SAME, fact->span, guard, bare_fact(fact)->arguments[1]));
            fact = with_property(context, fact, guard);
        }
        terms_add(context, templates, fact);
    }
}

// A blank node lasts for one operation, which is the next. Returns a number for its label.
static size_t note_use(Updater *updater, const Term *node) {
    Context *context = updater->context;
    Text key = variable_key(node);
    NodeUse *use = table_get(&updater->uses, key);
    if (!use) {
        table_set(&context->arena, &updater->uses, key, use = NEW(&context->arena, NodeUse));
        *use = (NodeUse){updater->operations.count, updater->uses.entries.count};
    } else if (use->operation != updater->operations.count) {
        report_error(context, node->span,
                     "the new node '%s' cannot last across a deletion or a condition",
                     diagnostic_quote(context, node->span).bytes);
        report_help(context, "give it a name, or put the sentences about it together");
    }
    return use->label;
}

enum { PACKED_CONDITIONS, PACKED_DELETIONS, PACKED_INSERTIONS, PACKED_OPTIONS };

// A change as one term, so that its variables can be renamed together.
static Term *pack(Context *context, const ClauseChange *change, Span span) {
    Terms options = {0};
    for (size_t i = 0; i < change->options.count; i++)
        if (change_writes(change->options.items[i]))
            terms_add(context, &options, pack(context, change->options.items[i], span));
    return TERM(context, OP_LIST, span, term_new(context, OP_AND, span, change->conditions),
                term_new(context, OP_LIST, span, change->deletions),
                term_new(context, OP_LIST, span, change->insertions),
                term_new(context, OP_LIST, span, options));
}

// Adds a packed change's templates to `whole`, and returns the formula whose solutions fill them
// in. It gets variables of its own, but for those of the change that it is an option of.
static Term *merge_into(Updater *updater, ClauseChange *whole, Term *packed, Terms nodes,
                        Terms outer) {
    Context *context = updater->context;
    Span span = packed->span;
    Terms matched = variables_except(
        context, free_variables(context, packed->arguments[PACKED_CONDITIONS]), outer);
    Term *copy = logic_abstract(context, matched, packed);
    Term *const *parts = last_argument(copy)->arguments;
    Terms own = parameters_of(copy);
    Terms conjuncts = TERMS(matches_of(context, parts[PACKED_CONDITIONS], nodes));
    FOR_TERMS (node, distinct_variables(context, nodes)) {
        Operator maker =
            names_graph(arguments_of(parts[PACKED_INSERTIONS]), node) ? OP_UUID : OP_BNODE;
        note_use(updater, node);
        terms_add(context, &conjuncts,
                  TERM(context, OP_SAME, span, node, term_constant(context, maker, span)));
        terms_add(context, &own, node);
    }
    add_guarded(context, &whole->deletions, arguments_of(parts[PACKED_DELETIONS]), own, &conjuncts);
    add_guarded(context, &whole->insertions, arguments_of(parts[PACKED_INSERTIONS]), own,
                &conjuncts);
    FOR_ARGUMENTS (option, parts[PACKED_OPTIONS])
        terms_add(
            context, &conjuncts,
            TERM(context, OP_OPTION, span, merge_into(updater, whole, option, (Terms){0}, own)));
    return term_new(context, OP_AND, span, conjuncts);
}

static void add_operation(Updater *updater, const ClauseChange *change, Term *condition) {
    Context *context = updater->context;
    Span span = condition->span;
    Term *deletions = term_new(context, OP_LIST, span, change->deletions);
    Term *insertions = term_new(context, OP_LIST, span, change->insertions);
    Terms written = distinct_variables(context, TERMS(deletions, insertions));
    Terms matched = free_variables(context, condition);
    FOR_TERMS (variable, variables_except(context, written, matched))
        refuse_assertion(context, variable->span, "nothing in this sentence selects this");
    Term *body =
        TERM(context, OP_CHANGE, span, deletions, insertions,
             logic_exists(context, variables_except(context, matched, written), condition));
    terms_add(context, &updater->operations,
              TERM(context, updater->assertions.constructs ? OP_TRIPLES : OP_CHANGES, span,
                   logic_abstract(context, written, body)));
}

static void flush_data(Updater *updater, Span span) {
    if (updater->data.count)
        add_operation(updater, &(ClauseChange){.insertions = updater->data},
                      term_constant(updater->context, OP_AND, span));
    updater->data = (Terms){0};
}

// SPARQL deletes for all solutions before it inserts for any, but Oxigraph writes one solution at
// a time. So where that matters, the solutions that only delete are sorted to the front.
static Term *deletions_first(Context *context, ClauseChanges changes, Terms branches, Span span) {
    Term *step = term_new_variable(context, span);
    step->variable->hint = TEXT("step");
    for (size_t i = 0; i < branches.count; i++) {
        Term *number = term_integer(context, only_deletes(changes.items[i]) ? 1 : 2, span);
        branches.items[i] = TERM(context, OP_AND, span, branches.items[i],
                                 TERM(context, OP_SAME, span, step, number));
    }
    return distinct_solutions(
        context, TERM(context, OP_AND, span, term_new(context, OP_OR, span, branches),
                      TERM(context, OP_BY, span, TERM(context, OP_ASCENDING, span, step))));
}

static void add_merged(Updater *updater, ClauseChanges changes, Span span) {
    Context *context = updater->context;
    ClauseChange whole = {0};
    Terms branches = {0};
    flush_data(updater, span);
    for (size_t i = 0; i < changes.count; i++) {
        const ClauseChange *change = changes.items[i];
        terms_add(
            context, &branches,
            merge_into(updater, &whole, pack(context, change, span), change->nodes, (Terms){0}));
    }
    add_operation(updater, &whole,
                  changes_undo_each_other(context, changes)
                      ? deletions_first(context, changes, branches, span)
                      : logic_join(context, OP_OR, branches, span));
}

// Insertions of constants join those before them, so that a Turtle document is one operation.
static void add_alone(Updater *updater, ClauseChange *change, Span span) {
    Context *context = updater->context;
    bool is_data =
        !change->conditions.count && !change->deletions.count && !updater->assertions.constructs;
    if (!is_data)
        flush_data(updater, span);
    Terms nodes = distinct_variables(context, change->nodes);
    FOR_TERMS (node, nodes) {
        Text label = text_format(&context->arena, "b%zu", note_use(updater, node));
        node->variable->replacement =
            term_rdf(context, (RdfTerm){.sort = RDF_BLANK, .text = label}, node->span);
    }
    substitute_all(context, change->insertions);
    FOR_TERMS (node, nodes)
        node->variable->replacement = NULL;
    if (is_data)
        terms_add_all(context, &updater->data, change->insertions);
    else
        add_operation(
            updater, change,
            matches_of(context, term_new(context, OP_AND, span, change->conditions), nodes));
}

static void add_sentence(Updater *updater, Clause *clause, Span span) {
    Context *context = updater->context;
    ClauseChanges changes = changes_of(&updater->assertions, clause);
    if (!changes.count)
        refuse_assertion(context, span, "this update has nothing to insert or delete");
    if (context->error_count)
        return;
    bool needs_merging = changes.count > 1 &&
                         (updater->assertions.constructs || changes_interfere(context, changes));
    for (size_t i = 0; i < changes.count; i++)
        needs_merging |= changes.items[i]->options.count || makes_graph(updater, changes.items[i]);
    if (needs_merging)
        add_merged(updater, changes, span);
    else
        for (size_t i = 0; i < changes.count; i++)
            add_alone(updater, changes.items[i], span);
}

static Term *resolve_sentences(Program *program) {
    Context *context = program->context;
    Updater updater = {.context = context,
                       .assertions = {.context = context, .constructs = !program->is_update}};
    Clause text = {0};
    Term *sentences = program->term;
    if (sentences->op == OP_EXISTS) {
        introduce_nodes(&updater.assertions, &text, parameters_of(sentences->arguments[0]));
        sentences = last_argument(sentences->arguments[0]);
    }
    // A graph is one answer, however many sentences describe it.
    Terms parts = program->is_update
                      ? arguments_of(sentences)
                      : TERMS(term_new(context, OP_AND, sentences->span, arguments_of(sentences)));
    Clause *clauses = NEW_ARRAY(&context->arena, Clause, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        clauses[i].parent = &text;
        if (parts.items[i]->op != OP_COMMAND)
            assert_formula(&updater.assertions, &clauses[i], parts.items[i]);
    }
    warn_of_undeclared(&updater.assertions);
    for (size_t i = 0; i < parts.count && !context->error_count; i++) {
        if (parts.items[i]->op != OP_COMMAND) {
            add_sentence(&updater, &clauses[i], parts.items[i]->span);
            continue;
        }
        flush_data(&updater, sentences->span);
        terms_add(context, &updater.operations, parts.items[i]->arguments[0]);
    }
    flush_data(&updater, sentences->span);
    if (!program->is_update && updater.operations.count)
        return updater.operations.items[0];
    return term_new(context, OP_REQUEST, sentences->span, updater.operations);
}

// Only an update tells "is the" from "is a".
static Term *without_definite(void *context, Term *term) {
    if (term->op == OP_DEFINITE)
        return without_definite(context, term->arguments[1]);
    return term_map(context, term, without_definite, context);
}

void squall_resolve_updates(Program *program) {
    Term *term = program->term->op == OP_ANSWERS ? program->term : resolve_sentences(program);
    program->term =
        program->features & HAS_DEFINITE ? without_definite(program->context, term) : term;
}

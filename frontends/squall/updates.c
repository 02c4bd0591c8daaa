// Turns the clauses of each sentence into update operations. Within a sentence every condition
// reads the data as they were before it; sentences apply one after another.
#include "frontends/squall/clauses.h"
#include "frontends/squall/squall.h"
#include "support/diagnostics.h"

// Clauses that share their conditions.
typedef struct Change {
    const Clause *clause;
    Terms conditions, deletions, insertions;
    Terms nodes;                     // new ones, made once for each match
    VECTOR(struct Change *) options; // "every" clauses that use those nodes
} Change;

typedef struct {
    Context *context;
    Assertions assertions;
    VECTOR(Change *) changes; // of the current sentence
    Terms operations;
    Terms data; // insertions of constants that are to be the next operation
    Table uses; // from the bytes of a new node's number to its Use
} Updater;

typedef struct {
    size_t operation, label;
} Use;

static bool writes(const Change *change) {
    return change->deletions.count || change->insertions.count || change->options.count;
}

static bool is_above(const Clause *ancestor, const Clause *clause) {
    while (clause && clause != ancestor)
        clause = clause->parent;
    return clause;
}

static Terms nodes_in(Updater *updater, Terms facts) {
    Terms nodes = {0};
    FOR_TERMS (fact, facts)
        FOR_TERMS (variable, free_variables(updater->context, fact))
            if (owner_of(&updater->assertions, variable))
                terms_add(updater->context, &nodes, variable);
    return nodes;
}

static void substitute_all(Context *context, Terms terms) {
    for (size_t i = 0; i < terms.count; i++)
        terms.items[i] = term_substitute(context, terms.items[i]);
}

// "A book that cites the author of B" is a book for each author, so "the" selects for the book.
static void settle(Updater *updater, Clause *clause) {
    Context *context = updater->context;
    substitute_all(context, clause->deletions);
    substitute_all(context, clause->insertions);
    FOR_TERMS (node, nodes_in(updater, clause->insertions)) {
        Clause *owner = owner_of(&updater->assertions, node);
        const Clause *step = clause;
        while (step != owner && step->parent && !step->is_universal)
            step = step->parent;
        if (step == owner && owner->parent)
            lift_conditions(context, clause, owner);
    }
    for (size_t i = 0; i < clause->children.count; i++)
        settle(updater, clause->children.items[i]);
}

// Whether the clause, or one below it, uses a node that a clause above `top` introduces.
static bool uses_outer_node(Updater *updater, const Clause *clause, const Clause *top) {
    FOR_TERMS (node, nodes_in(updater, clause->insertions))
        if (!is_above(top, owner_of(&updater->assertions, node)))
            return true;
    for (size_t i = 0; i < clause->children.count; i++)
        if (uses_outer_node(updater, clause->children.items[i], top))
            return true;
    return false;
}

// `host` is the change whose nodes an option uses, or NULL.
static void collect(Updater *updater, const Clause *clause, Change *change, Change *host) {
    Context *context = updater->context;
    if (clause->conditions.count) {
        Change *inner = NEW(&context->arena, Change);
        inner->clause = clause;
        if (!host && uses_outer_node(updater, clause, clause))
            host = change;
        if (change != host)
            terms_add_all(context, &inner->conditions, change->conditions);
        terms_add_all(context, &inner->conditions, clause->conditions);
        if (host)
            PUSH(&context->arena, host->options, inner);
        else
            PUSH(&context->arena, updater->changes, inner);
        change = inner;
    }
    terms_add_all(context, &change->deletions, clause->deletions);
    terms_add_all(context, &change->insertions, clause->insertions);
    for (size_t i = 0; i < clause->children.count; i++)
        collect(updater, clause->children.items[i], change, host);
}

static void refuse_fact(Context *context, const Term *part, const char *message) {
    report_error(context, part->span, "%s", message);
    report_help(context, "to ask, end the sentence with '?'");
}

static void check_fact(Updater *updater, Term *term, bool is_deletion) {
    Context *context = updater->context;
    Term *const *parts = bare_fact(term)->arguments;
    if (term->op == OP_FROM_SERVICE)
        refuse_fact(context, term->arguments[0], "an update cannot write to a service");
    else if (is_rdf(parts[0], RDF_LITERAL) || is_rdf(parts[1], RDF_LITERAL) ||
             is_rdf(term->arguments[0], RDF_LITERAL))
        refuse_fact(context, term, "a literal cannot be a subject, a property or a graph");
    else if (operator_has(parts[1]->op, TRAIT_PATH))
        refuse_fact(context, term,
                    "a closure, or a list with a gap, cannot be asserted in an update");
    else if (owner_of(&updater->assertions, parts[1]))
        refuse_fact(context, term, "an update must name the property that it writes");
    else if (is_deletion && nodes_in(updater, TERMS(term)).count)
        refuse_fact(context, term,
                    "this deletes from a thing that nothing selects; use 'every' or 'the'");
}

typedef struct {
    Context *context;
    Terms *conditions;
} Extraction;

// A template holds no expression, so each gets a variable.
static Term *plain_template(void *state, Term *term) {
    Extraction *extraction = state;
    Context *context = extraction->context;
    if (!is_expression(term))
        return term_map(context, term, plain_template, extraction);
    Term *value = term_new_variable(context, term->span);
    terms_add(context, extraction->conditions, TERM(context, OP_SAME, term->span, value, term));
    return value;
}

// The clause for each match of which the node is made; NULL if it is made once.
static const Clause *maker_of(const Updater *updater, const Term *node) {
    const Clause *clause = owner_of(&updater->assertions, node);
    while (clause && !clause->conditions.count)
        clause = clause->parent;
    return clause;
}

static void prepare(Updater *updater, Change *change, Change *host) {
    Context *context = updater->context;
    Terms templates[] = {change->deletions, change->insertions};
    for (size_t i = 0; i < COUNT_OF(templates); i++)
        for (size_t j = 0; j < templates[i].count; j++) {
            check_fact(updater, templates[i].items[j], i == 0);
            templates[i].items[j] =
                plain_template(&(Extraction){context, &change->conditions}, templates[i].items[j]);
        }
    substitute_all(context, change->conditions);
    FOR_TERMS (node, nodes_in(updater, change->insertions)) {
        if (maker_of(updater, node) != host->clause) {
            report_error(context, node->span,
                         "SPARQL cannot make a new node for each match inside another new node");
            report_help(context, "give the outer one a name");
        }
        terms_add(context, &host->nodes, node);
    }
    for (size_t i = 0; i < change->options.count; i++)
        prepare(updater, change->options.items[i], change);
}

static Terms distinct_variables(Context *context, Terms terms) {
    return free_variables(context, term_new(context, OP_LIST, (Span){0}, terms));
}

// The properties that some facts touch; for rdf:type, the classes.
typedef struct {
    Table keys;
    bool has_any_key; // a variable or a path stands for one
} Footprint;

static Text key_of(Term *fact) {
    Term *const *parts = bare_fact(fact)->arguments;
    const Term *key = is_iri(parts[1], TEXT(RDF "type")) ? parts[2] : parts[1];
    return key->op == OP_RDF && !is_rdf(key, RDF_PARAMETER) ? key->rdf->text : TEXT("");
}

static void add_footprint(Context *context, Footprint *footprint, Terms facts) {
    FOR_TERMS (fact, facts) {
        footprint->has_any_key |= !key_of(fact).length;
        table_set(&context->scratch, &footprint->keys, key_of(fact), footprint);
    }
}

static bool touches(const Footprint *footprint, Term *formula) {
    if (is_fact(formula))
        return footprint->keys.entries.count &&
               (footprint->has_any_key || !key_of(formula).length ||
                table_get(&footprint->keys, key_of(formula)));
    FOR_ARGUMENTS (part, formula)
        if (touches(footprint, part))
            return true;
    return false;
}

// Adds the variables of the facts that the formula is sure to match.
static void add_matched(Context *context, Terms *matched, Term *formula) {
    if (is_fact(formula))
        terms_add_all(context, matched, free_variables(context, formula));
    else if (formula->op == OP_AND || formula->op == OP_GIVEN || formula->op == OP_EXISTS ||
             formula->op == OP_LAMBDA)
        FOR_ARGUMENTS (part, formula)
            add_matched(context, matched, part);
}

// A variable that no fact matches may range over the whole graph, and so read all of it.
static bool depends_on(Context *context, const Change *change, const Footprint *written,
                       const Footprint *inserted) {
    Term *condition = term_new(context, OP_AND, (Span){0}, change->conditions);
    Terms matched = {0};
    add_matched(context, &matched, condition);
    return touches(written, condition) ||
           touches(inserted, term_new(context, OP_AND, (Span){0}, change->deletions)) ||
           (written->keys.entries.count &&
            variables_except(context, free_variables(context, condition), matched).count);
}

// Whether applying the changes one by one differs from applying them at once.
static bool interfere(Updater *updater) {
    Context *context = updater->context;
    Footprint written = {0};
    Footprint inserted = {0};
    for (size_t i = 0; i < updater->changes.count; i++) {
        const Change *change = updater->changes.items[i];
        if (depends_on(context, change, &written, &inserted))
            return true;
        add_footprint(context, &written, change->deletions);
        add_footprint(context, &written, change->insertions);
        add_footprint(context, &inserted, change->insertions);
    }
    return false;
}

// The conditions, with one solution for each match, so that each gets one set of new nodes.
static Term *matches_of(Context *context, Term *condition, Terms nodes) {
    Span span = condition->span;
    if (!nodes.count || is_true(condition))
        return condition;
    Terms variables = free_variables(context, condition);
    return TERM(context, OP_RANKED, span, term_integer(context, 1, span),
                term_constant(context, OP_NOTHING, span),
                term_new(context, OP_LIST, span, variables),
                logic_abstract(context, variables, condition));
}

static bool names_graph(Terms facts, const Term *node) {
    FOR_TERMS (fact, facts)
        if (fact->op == OP_IN_GRAPH && term_equal(fact->arguments[0], node))
            return true;
    return false;
}

static bool makes_graph(Updater *updater, const Change *change) {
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

// A template is written only where its variables are bound. So that each is written only for the
// solutions of its own change, one that has no variable among `own` gets one for its property.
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
    Text key = {(const char *)&node->variable->number, sizeof node->variable->number};
    Use *use = table_get(&updater->uses, key);
    if (!use) {
        table_set(&context->arena, &updater->uses, key, use = NEW(&context->arena, Use));
        *use = (Use){updater->operations.count, updater->uses.entries.count};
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
static Term *pack(Context *context, const Change *change, Span span) {
    Terms options = {0};
    for (size_t i = 0; i < change->options.count; i++)
        if (writes(change->options.items[i]))
            terms_add(context, &options, pack(context, change->options.items[i], span));
    return TERM(context, OP_LIST, span, term_new(context, OP_AND, span, change->conditions),
                term_new(context, OP_LIST, span, change->deletions),
                term_new(context, OP_LIST, span, change->insertions),
                term_new(context, OP_LIST, span, options));
}

// Adds a packed change's templates to `whole`, and returns the formula whose solutions fill them
// in. It gets variables of its own, but for those of the change that it is an option of.
static Term *merge_into(Updater *updater, Change *whole, Term *packed, Terms nodes, Terms outer) {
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

static void add_operation(Updater *updater, const Change *change, Term *condition) {
    Context *context = updater->context;
    Span span = condition->span;
    Term *deletions = term_new(context, OP_LIST, span, change->deletions);
    Term *insertions = term_new(context, OP_LIST, span, change->insertions);
    Terms written = distinct_variables(context, TERMS(deletions, insertions));
    Terms matched = free_variables(context, condition);
    FOR_TERMS (variable, variables_except(context, written, matched))
        refuse_fact(context, variable, "nothing in this sentence selects this");
    Term *body =
        TERM(context, OP_CHANGE, span, deletions, insertions,
             logic_exists(context, variables_except(context, matched, written), condition));
    terms_add(context, &updater->operations,
              TERM(context, updater->assertions.constructs ? OP_TRIPLES : OP_CHANGES, span,
                   logic_abstract(context, written, body)));
}

static void flush_data(Updater *updater, Span span) {
    if (updater->data.count)
        add_operation(updater, &(Change){.insertions = updater->data},
                      term_constant(updater->context, OP_AND, span));
    updater->data = (Terms){0};
}

static void add_merged(Updater *updater, Span span) {
    Context *context = updater->context;
    Change whole = {0};
    Terms branches = {0};
    flush_data(updater, span);
    for (size_t i = 0; i < updater->changes.count; i++) {
        const Change *change = updater->changes.items[i];
        terms_add(
            context, &branches,
            merge_into(updater, &whole, pack(context, change, span), change->nodes, (Terms){0}));
    }
    add_operation(updater, &whole, logic_join(context, OP_OR, branches, span));
}

// Insertions of constants join those before them, so that a Turtle document is one operation.
static void add_alone(Updater *updater, Change *change, Span span) {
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
    Change *unconditional = NEW(&context->arena, Change);
    updater->changes.count = 0;
    settle(updater, clause);
    collect(updater, clause, unconditional, NULL);
    PUSH(&context->arena, updater->changes, unconditional);
    size_t kept = 0;
    bool needs_merging = false;
    for (size_t i = 0; i < updater->changes.count; i++) {
        Change *change = updater->changes.items[i];
        prepare(updater, change, change);
        needs_merging |= change->options.count || makes_graph(updater, change);
        if (writes(change))
            updater->changes.items[kept++] = change;
    }
    updater->changes.count = kept;
    if (!kept)
        refuse_fact(context, &(Term){.span = span}, "this update has nothing to insert or delete");
    if (context->error_count)
        return;
    if (needs_merging || (kept > 1 && (updater->assertions.constructs || interfere(updater))))
        add_merged(updater, span);
    else
        for (size_t i = 0; i < kept; i++)
            add_alone(updater, updater->changes.items[i], span);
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
    program->term = without_definite(program->context, term);
}

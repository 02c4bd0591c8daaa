// Gathers the clauses of a sentence into changes, and finds how those bear on each other.
#include "frontends/squall/passes/changes.h"

#include "support/table.h"

bool change_writes(const ClauseChange *change) {
    return change->deletions.count || change->insertions.count || change->options.count;
}

static Terms nodes_in(Assertions *assertions, Terms facts) {
    Terms nodes = {0};
    FOR_TERMS (fact, facts)
        FOR_TERMS (variable, free_variables(assertions->context, fact))
            if (owner_of(assertions, variable))
                terms_add(assertions->context, &nodes, variable);
    return nodes;
}

// "A book that cites the author of B" is a book for each author, so "the" selects for the book.
static void settle(Assertions *assertions, Clause *clause) {
    Context *context = assertions->context;
    substitute_all(context, clause->deletions);
    substitute_all(context, clause->insertions);
    FOR_TERMS (node, nodes_in(assertions, clause->insertions)) {
        Clause *owner = owner_of(assertions, node);
        const Clause *step = clause;
        while (step != owner && step->parent && !step->is_universal)
            step = step->parent;
        if (step == owner && owner->parent)
            lift_conditions(context, clause, owner);
    }
    for (size_t i = 0; i < clause->children.count; i++)
        settle(assertions, clause->children.items[i]);
}

// Whether the clause, or one below it, uses a node that a clause above `top` introduces.
static bool uses_outer_node(Assertions *assertions, const Clause *clause, const Clause *top) {
    FOR_TERMS (node, nodes_in(assertions, clause->insertions))
        if (!is_above(top, owner_of(assertions, node)))
            return true;
    for (size_t i = 0; i < clause->children.count; i++)
        if (uses_outer_node(assertions, clause->children.items[i], top))
            return true;
    return false;
}

// `host` is the change whose nodes an option uses, or NULL.
static void collect(Assertions *assertions, ClauseChanges *changes, const Clause *clause,
                    ClauseChange *change, ClauseChange *host) {
    Context *context = assertions->context;
    if (clause->conditions.count) {
        ClauseChange *inner = NEW(&context->arena, ClauseChange);
        inner->clause = clause;
        if (!host && uses_outer_node(assertions, clause, clause))
            host = change;
        if (change != host)
            terms_add_all(context, &inner->conditions, change->conditions);
        terms_add_all(context, &inner->conditions, clause->conditions);
        if (host)
            PUSH(&context->arena, host->options, inner);
        else
            PUSH(&context->arena, *changes, inner);
        change = inner;
    }
    terms_add_all(context, &change->deletions, clause->deletions);
    terms_add_all(context, &change->insertions, clause->insertions);
    for (size_t i = 0; i < clause->children.count; i++)
        collect(assertions, changes, clause->children.items[i], change, host);
}

void refuse_assertion(Context *context, Span span, const char *message) {
    report_error(context, span, "%s", message);
    report_help(context, "to ask, end the sentence with '?'");
}

static void check_fact(Assertions *assertions, Term *term, bool is_deletion) {
    Context *context = assertions->context;
    Term *const *parts = bare_fact(term)->arguments;
    if (term->op == OP_FROM_SERVICE)
        refuse_assertion(context, term->arguments[0]->span, "an update cannot write to a service");
    else if (is_rdf(parts[0], RDF_LITERAL) || is_rdf(parts[1], RDF_LITERAL) ||
             is_rdf(term->arguments[0], RDF_LITERAL))
        refuse_assertion(context, term->span,
                         "a literal cannot be a subject, a property or a graph");
    else if (operator_has(parts[1]->op, TRAIT_PATH))
        refuse_assertion(context, term->span,
                         "a closure, or a list with a gap, cannot be asserted in an update");
    else if (owner_of(assertions, parts[1]))
        refuse_assertion(context, term->span, "an update must name the property that it writes");
    else if (is_deletion && nodes_in(assertions, TERMS(term)).count)
        refuse_assertion(context, term->span,
                         "this deletes from a thing that nothing selects; use 'every' or 'the'");
}

typedef struct {
    Context *context;
    Terms *conditions;
} ExpressionLifter;

// A template holds no expression, so each gets a variable.
static Term *plain_template(void *state, Term *term) {
    ExpressionLifter *extraction = state;
    Context *context = extraction->context;
    if (!is_expression(term))
        return term_map(context, term, plain_template, extraction);
    Term *value = term_new_variable(context, term->span);
    terms_add(context, extraction->conditions, TERM(context, OP_SAME, term->span, value, term));
    return value;
}

// The clause for each match of which the node is made; NULL if it is made once.
static const Clause *maker_of(const Assertions *assertions, const Term *node) {
    const Clause *clause = owner_of(assertions, node);
    while (clause && !clause->conditions.count)
        clause = clause->parent;
    return clause;
}

static void prepare(Assertions *assertions, ClauseChange *change, ClauseChange *host) {
    Context *context = assertions->context;
    Terms templates[] = {change->deletions, change->insertions};
    for (size_t i = 0; i < COUNT_OF(templates); i++)
        for (size_t j = 0; j < templates[i].count; j++) {
            check_fact(assertions, templates[i].items[j], i == 0);
            templates[i].items[j] = plain_template(
                &(ExpressionLifter){context, &change->conditions}, templates[i].items[j]);
        }
    substitute_all(context, change->conditions);
    FOR_TERMS (node, nodes_in(assertions, change->insertions)) {
        if (maker_of(assertions, node) != host->clause) {
            report_error(context, node->span,
                         "SPARQL cannot make a new node for each match inside another new node");
            report_help(context, "give the outer one a name");
        }
        terms_add(context, &host->nodes, node);
    }
    for (size_t i = 0; i < change->options.count; i++)
        prepare(assertions, change->options.items[i], change);
}

ClauseChanges changes_of(Assertions *assertions, Clause *sentence) {
    Arena *arena = &assertions->context->arena;
    ClauseChange *unconditional = NEW(arena, ClauseChange);
    ClauseChanges changes = {0};
    settle(assertions, sentence);
    collect(assertions, &changes, sentence, unconditional, NULL);
    PUSH(arena, changes, unconditional);
    size_t kept = 0;
    for (size_t i = 0; i < changes.count; i++) {
        prepare(assertions, changes.items[i], changes.items[i]);
        if (change_writes(changes.items[i]))
            changes.items[kept++] = changes.items[i];
    }
    changes.count = kept;
    return changes;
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

// Adds the variables that every solution of the formula binds through a fact.
static void add_matched(Context *context, Terms *matched, Term *formula) {
    if (is_fact(formula))
        terms_add_all(context, matched, free_variables(context, formula));
    else if (formula->op == OP_AND || formula->op == OP_GIVEN || formula->op == OP_EXISTS ||
             formula->op == OP_LAMBDA)
        FOR_ARGUMENTS (part, formula)
            add_matched(context, matched, part);
}

// A variable that no fact matches may range over the whole graph, and so read all of it.
static bool depends_on(Context *context, const ClauseChange *change, const Footprint *written,
                       const Footprint *inserted) {
    Term *condition = term_new(context, OP_AND, (Span){0}, change->conditions);
    Terms matched = {0};
    add_matched(context, &matched, condition);
    return touches(written, condition) ||
           touches(inserted, term_new(context, OP_AND, (Span){0}, change->deletions)) ||
           (written->keys.entries.count &&
            variables_except(context, free_variables(context, condition), matched).count);
}

bool changes_interfere(Context *context, ClauseChanges changes) {
    Footprint written = {0};
    Footprint inserted = {0};
    for (size_t i = 0; i < changes.count; i++) {
        const ClauseChange *change = changes.items[i];
        if (depends_on(context, change, &written, &inserted))
            return true;
        add_footprint(context, &written, change->deletions);
        add_footprint(context, &written, change->insertions);
        add_footprint(context, &inserted, change->insertions);
    }
    return false;
}

bool changes_undo_each_other(Context *context, ClauseChanges changes) {
    Footprint deleted = {0};
    Terms inserted = {0};
    for (size_t i = 0; i < changes.count; i++) {
        if (only_deletes(changes.items[i]))
            add_footprint(context, &deleted, changes.items[i]->deletions);
        terms_add_all(context, &inserted, changes.items[i]->insertions);
    }
    return touches(&deleted, term_new(context, OP_AND, (Span){0}, inserted));
}

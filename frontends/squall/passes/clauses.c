// Reads a sentence as an update (section 5): "every", "the" and "where" select, "not" and "no"
// delete, and the rest is inserted.
#include "frontends/squall/passes/clauses.h"

static Clause *new_clause(Context *context, Clause *parent) {
    Clause *clause = NEW(&context->arena, Clause);
    clause->parent = parent;
    PUSH(&context->arena, parent->children, clause);
    return clause;
}

bool is_above(const Clause *ancestor, const Clause *clause) {
    while (clause && clause != ancestor)
        clause = clause->parent;
    return clause;
}

static void set_owner(Assertions *assertions, const Term *variable, Clause *clause) {
    Clause **owner = variable_entry(&assertions->context->arena, &assertions->owners,
                                    variable->variable, sizeof(Clause *));
    *owner = clause;
}

void introduce_nodes(Assertions *assertions, Clause *clause, Terms variables) {
    FOR_TERMS (variable, variables) {
        set_owner(assertions, variable, clause);
        if (variable->variable->name.length && !(variable->flags & FLAG_DECLARATION))
            terms_add(assertions->context, &assertions->undeclared, variable);
    }
}

void warn_of_undeclared(const Assertions *assertions) {
    FOR_TERMS (variable, assertions->undeclared) {
        if (!owner_of(assertions, variable) || variable->variable->replacement)
            continue;
        report_warning(assertions->context, variable->span,
                       "this update makes a new blank node for ?%.*s, but it reads like a question",
                       TEXT_ARGUMENTS(variable->variable->name));
        report_help(assertions->context,
                    "to ask, write 'what' here; to make a node, write 'a thing ?%.*s'",
                    TEXT_ARGUMENTS(variable->variable->name));
    }
}

Clause *owner_of(const Assertions *assertions, const Term *value) {
    Clause **owner =
        is_variable(value) ? variable_lookup(&assertions->owners, value->variable) : NULL;
    return owner ? *owner : NULL;
}

void lift_conditions(Context *context, Clause *clause, Clause *ancestor) {
    if (clause == ancestor || !clause->parent)
        return;
    lift_conditions(context, clause->parent, ancestor);
    terms_add_all(context, &ancestor->conditions, clause->conditions);
    clause->conditions = (Terms){0};
}

static void refuse(Context *context, const Term *formula, const char *what, const char *help) {
    report_error(context, formula->span, "%s cannot be asserted in an update", what);
    report_help(context, "%s; or, to ask, end the sentence with '?'", help);
}

// What a condition mentions is matched, and so is no new node, wherever it was introduced.
static void add_condition(Assertions *assertions, Clause *clause, Term *condition) {
    Context *context = assertions->context;
    condition = term_substitute(context, condition);
    terms_add(context, &clause->conditions, condition);
    Clause *outermost = clause;
    FOR_TERMS (variable, free_variables(context, condition)) {
        Clause *owner = owner_of(assertions, variable);
        if (!owner)
            continue;
        outermost = is_above(owner, outermost) ? owner : outermost;
        terms_add(context, &clause->conditions, TERM(context, OP_THING, variable->span, variable));
        set_owner(assertions, variable, NULL);
    }
    if (outermost->parent) // else the node is shared by several sentences: nowhere to lift to
        lift_conditions(context, clause, outermost);
}

static size_t depth_of(const Clause *clause) {
    return clause ? 1 + depth_of(clause->parent) : 0;
}

static void assert_identity(Assertions *assertions, Clause *clause, Term *same) {
    Context *context = assertions->context;
    Term *left = term_substitute(context, same->arguments[0]);
    Term *right = term_substitute(context, same->arguments[1]);
    if (term_equal(left, right))
        return;
    Term *node =
        depth_of(owner_of(assertions, left)) > depth_of(owner_of(assertions, right)) ? left : right;
    Term *name = node == left ? right : left;
    Clause *owner = owner_of(assertions, node);
    Terms variables = free_variables(context, name);
    if (!owner || variables_have(variables, node->variable)) {
        refuse(context, same, "that two things are the same",
               "give a value with 'has', as in: Ann has age 30, or use owl:sameAs");
        return;
    }
    node->variable->replacement = name;
    if (variables.count && !owner_of(assertions, name) && owner->parent)
        lift_conditions(context, clause, owner);
}

static bool writes(Term *fact, bool takes_descriptions) {
    return takes_descriptions || !(bare_fact(fact)->flags & FLAG_DESCRIPTION);
}

static bool has_main_fact(Term *formula) {
    if (is_fact(formula))
        return writes(formula, false);
    if (formula->op == OP_GIVEN || formula->op == OP_IMPLIES)
        return has_main_fact(formula->arguments[1]);
    FOR_ARGUMENTS (part, formula)
        if (has_main_fact(part))
            return true;
    return false;
}

// The formula as a condition whose own variables a deletion can use.
static Term *opened(void *context, Term *formula) {
    if (formula->op == OP_EXISTS)
        return opened(context, last_argument(formula->arguments[0]));
    if (is_fact(formula) && bare_fact(formula)->flags & FLAG_IMPLIED)
        return term_constant(context, OP_AND, formula->span);
    if (formula->op == OP_DEFINITE)
        return opened(context, formula->arguments[1]);
    bool is_open = formula->op == OP_AND || formula->op == OP_GIVEN;
    return is_open ? term_map(context, formula, opened, context) : formula;
}

static void delete_matches(Assertions *assertions, Clause *parent, Term *formula,
                           bool takes_descriptions);

// The clause already has the whole formula as its condition.
static void strike(Assertions *assertions, Clause *clause, Term *formula, bool takes_descriptions) {
    Context *context = assertions->context;
    if (is_fact(formula)) {
        if (writes(formula, takes_descriptions))
            terms_add(context, &clause->deletions, formula);
    } else if (formula->op == OP_AND) {
        FOR_ARGUMENTS (part, formula)
            strike(assertions, clause, part, takes_descriptions);
    } else if (formula->op == OP_EXISTS || formula->op == OP_LAMBDA || formula->op == OP_GIVEN ||
               formula->op == OP_DEFINITE) {
        strike(assertions, clause, last_argument(formula), takes_descriptions);
    } else if (formula->op == OP_OR && has_main_fact(formula)) {
        FOR_ARGUMENTS (alternative, formula)
            delete_matches(assertions, clause,
                           term_rename(context, alternative, (Terms){0}, (Terms){0}), false);
    } else if (!takes_descriptions && has_main_fact(formula)) {
        refuse(context, formula, "the denial of this",
               "say which triples to delete, with 'no' or 'every … not'");
    }
}

static void delete_matches(Assertions *assertions, Clause *parent, Term *formula,
                           bool takes_descriptions) {
    Clause *clause = new_clause(assertions->context, parent);
    terms_add(assertions->context, &clause->conditions, opened(assertions->context, formula));
    strike(assertions, clause, formula, takes_descriptions);
}

static bool is_all_main(Term *formula) {
    FOR_ARGUMENTS (part, formula)
        if (!is_true(part) && !has_main_fact(part))
            return false;
    return true;
}

// A denial deletes what its verb says. Its nouns and relatives only select, unless it has no
// verb, as in "there is no book whose date < 1900".
static void deny(Assertions *assertions, Clause *clause, Term *formula) {
    Context *context = assertions->context;
    if (formula->op == OP_NOT) {
        assert_formula(assertions, clause, formula->arguments[0]);
    } else if (is_fact(formula)) {
        terms_add(context, &clause->deletions, formula);
    } else if ((formula->op == OP_AND || formula->op == OP_OR) && is_all_main(formula)) {
        FOR_ARGUMENTS (part, formula)
            deny(assertions, clause, part);
    } else if (!term_contains(formula, OP_FACT)) {
        refuse(context, formula, "a comparison", "select with 'where' or 'that'");
    } else {
        delete_matches(assertions, clause, formula, !has_main_fact(formula));
    }
}

static void assert_under(Assertions *assertions, Clause *parent, Term *formula) {
    Clause *clause = new_clause(assertions->context, parent);
    clause->is_universal = formula->op == OP_FORALL || formula->op == OP_IMPLIES;
    Term *lambda = formula->arguments[0];
    if (formula->op == OP_EXISTS) {
        introduce_nodes(assertions, clause, parameters_of(lambda));
    } else if (formula->op == OP_FORALL) {
        FOR_TERMS (variable, parameters_of(lambda))
            terms_add(assertions->context, &clause->conditions,
                      TERM(assertions->context, OP_THING, variable->span, variable));
    } else {
        add_condition(assertions, clause, formula->arguments[0]);
    }
    assert_formula(assertions, clause,
                   formula->count == 1 ? last_argument(lambda) : formula->arguments[1]);
}

// "Whose author is the spouse of Ann" selects, and "Cy is the spouse of Ann" inserts.
static void assert_description(Assertions *assertions, Clause *clause, Term *formula) {
    Context *context = assertions->context;
    Term *subject = formula->op == OP_RANKED
                        ? formula->arguments[RANKED_VALUES]->arguments[0]
                        : formula->arguments[formula->op == OP_AGGREGATE ? AGGREGATE_RESULT : 0];
    if (owner_of(assertions, term_resolve(subject)))
        add_condition(assertions, new_clause(context, clause), formula);
    else if (formula->op == OP_DEFINITE)
        assert_formula(assertions, clause, formula->arguments[1]);
    else
        refuse(context, formula, formula->op == OP_RANKED ? "a superlative" : "a count",
               "select with 'where' or 'that'");
}

static void assert_returned(Assertions *assertions, Clause *clause, Term *formula) {
    bool constructs = assertions->constructs;
    assertions->constructs = false;
    assert_formula(assertions, clause, formula);
    assertions->constructs = constructs;
}

void assert_formula(Assertions *assertions, Clause *clause, Term *formula) {
    Context *context = assertions->context;
    // Around "return that", whatever is said is a condition.
    if (assertions->constructs && !term_contains(formula, OP_RETURNS)) {
        add_condition(assertions, clause, formula);
        return;
    }
    switch (formula->op) {
    case OP_AND:
        FOR_ARGUMENTS (part, formula)
            assert_formula(assertions, clause, part);
        break;
    case OP_EXISTS:
    case OP_FORALL:
    case OP_IMPLIES:
    case OP_GIVEN:
        assert_under(assertions, clause, formula);
        break;
    case OP_NOT:
        deny(assertions, clause, formula->arguments[0]);
        break;
    case OP_SAME:
        assert_identity(assertions, clause, formula);
        break;
    case OP_DEFINITE:
    case OP_AGGREGATE:
    case OP_RANKED:
        assert_description(assertions, clause, formula);
        break;
    case OP_RETURNS:
        assert_returned(assertions, clause, formula->arguments[0]);
        break;
    case OP_OR:
    case OP_OPTION:
        refuse(context, formula, formula->op == OP_OR ? "'or'" : "'maybe'",
               "say what is so, with 'and'");
        break;
    default:
        if (is_fact(formula))
            terms_add(context, &clause->insertions, formula);
        else
            refuse(context, formula, "a comparison", "select with 'every', 'the' or 'where'");
    }
}

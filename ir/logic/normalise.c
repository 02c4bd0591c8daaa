// Brings a formula to the form that binding analysis plans: an `exists` over a flat conjunction
// of facts, tests, negations, disjunctions, options, aggregates and rankings, each such a formula
// inside. A variable that only names another term is replaced by it.
#include "ir/core/logic.h"
#include "ir/passes.h"
#include "support/diagnostics.h"

// Searches that compare every part with every other stop at this many.
enum { FEW_PARTS = 64, LARGEST_INLINED = 16 };

typedef struct {
    Context *context;
    Terms variables, parts;
    bool is_false;
} Conjunction;

static Term *normal(Context *context, Term *formula, Terms keys);

static Term *negation(Context *context, Term *formula) {
    return TERM(context, OP_NOT, formula->span, formula);
}

// Rewrites the top of the formula with `not`, `and` and `exists`, and without double negation.
static Term *expand(Context *context, Term *formula) {
    if (formula->op == OP_FORALL) {
        Term *lambda = formula->arguments[0];
        Term *counterexample = negation(context, last_argument(lambda));
        return negation(context, logic_exists(context, parameters_of(lambda), counterexample));
    }
    if (formula->op == OP_IMPLIES)
        return negation(context, TERM(context, OP_AND, formula->span, formula->arguments[0],
                                      negation(context, formula->arguments[1])));
    if (formula->op != OP_NOT)
        return formula;
    Term *operand = expand(context, formula->arguments[0]);
    if (operand->op == OP_NOT)
        return expand(context, operand->arguments[0]);
    if (operand->op != OP_OR)
        return term_with(context, formula, 0, operand);
    Terms negations = {0};
    FOR_ARGUMENTS (alternative, operand)
        terms_add(context, &negations, negation(context, alternative));
    return term_new(context, OP_AND, formula->span, negations);
}

static void gather(Conjunction *conjunction, Term *formula) {
    Context *context = conjunction->context;
    formula = expand(context, formula);
    if (formula->op == OP_AND || formula->op == OP_GIVEN) {
        FOR_ARGUMENTS (part, formula)
            gather(conjunction, part);
    } else if (formula->op == OP_EXISTS) {
        terms_add_all(context, &conjunction->variables, parameters_of(formula->arguments[0]));
        gather(conjunction, last_argument(formula->arguments[0]));
    } else {
        terms_add(context, &conjunction->parts, formula);
    }
}

// Of two equal terms, the one that is later in this order is replaced by the other.
enum { FIXED, AGGREGATE_KEY, EXISTENTIAL };

static uint32_t readiness(const Term *term, uint32_t mark) {
    return is_variable(term) && term->variable->mark == mark ? term->variable->slot : FIXED;
}

static void replace(Variable *variable, Term *value) {
    variable->replacement = value;
    if (!is_variable(value))
        return;
    if (!value->variable->name.length)
        value->variable->name = variable->name;
    if (!value->variable->hint.length)
        value->variable->hint = variable->hint;
}

// The one-point rule: (exists x. x = t and φ) is φ with t for x. Returns whether any
// variable got a replacement.
static bool unify(Conjunction *conjunction, Terms keys) {
    bool has_replaced = false;
    uint32_t mark = new_mark(conjunction->context);
    FOR_TERMS (key, keys)
        key->variable->mark = mark, key->variable->slot = AGGREGATE_KEY;
    FOR_TERMS (local, conjunction->variables)
        local->variable->mark = mark, local->variable->slot = EXISTENTIAL;
    FOR_TERMS (part, conjunction->parts) {
        if (part->op != OP_SAME)
            continue;
        Term *left = term_resolve(part->arguments[0]);
        Term *right = term_resolve(part->arguments[1]);
        if (is_expression(left) || is_expression(right) || term_equal(left, right))
            continue;
        if (readiness(left, mark) > readiness(right, mark))
            replace(left->variable, right);
        else if (readiness(right, mark) != FIXED)
            replace(right->variable, left);
        has_replaced |= readiness(left, mark) != FIXED || readiness(right, mark) != FIXED;
    }
    return has_replaced;
}

static size_t size_of(const Term *term) {
    size_t size = 1;
    for (size_t i = 0; i < term->count && size <= LARGEST_INLINED; i++)
        size += size_of(term->arguments[i]);
    return size;
}

static bool is_test(const Term *formula) {
    if (formula->op == OP_AND || formula->op == OP_OR || formula->op == OP_NOT) {
        FOR_ARGUMENTS (operand, formula)
            if (!is_test(operand))
                return false;
        return true;
    }
    return formula->op == OP_HOLDS || formula->op == OP_SAME;
}

// Whether the test or expression fails wherever the variable has no value.
static bool needs(const Term *term, const Variable *variable) {
    if (is_variable(term))
        return term->variable == variable;
    if (term->op == OP_NOT || (operator_has(term->op, TRAIT_LAZY) && term->op != OP_COALESCE))
        return false;
    bool needs_all = term->op == OP_OR || term->op == OP_COALESCE;
    FOR_ARGUMENTS (argument, term)
        if (needs(argument, variable) != needs_all)
            return !needs_all;
    return needs_all;
}

static bool can_inline(Conjunction *conjunction, const Term *definition, const Variable *variable,
                       Term *value) {
    Context *context = conjunction->context;
    if (!is_expression(value) || is_volatile(value) || size_of(value) > LARGEST_INLINED ||
        !variables_have(conjunction->variables, variable) ||
        variables_have(free_variables(context, value), variable))
        return false;
    bool is_needed = false;
    FOR_TERMS (part, conjunction->parts) {
        if (part == definition || !variables_have(free_variables(context, part), variable))
            continue;
        if (!is_test(part))
            return false;
        is_needed |= needs(part, variable);
    }
    return is_needed;
}

// A computed value that is only tested needs no variable.
static void inline_definitions(Conjunction *conjunction) {
    for (size_t i = 0; i < conjunction->parts.count && conjunction->parts.count <= FEW_PARTS; i++) {
        Term *part = conjunction->parts.items[i];
        if (part->op != OP_SAME)
            continue;
        size_t side = is_variable(part->arguments[1]);
        Term *target = part->arguments[side];
        if (!is_variable(target) ||
            !can_inline(conjunction, part, target->variable, part->arguments[!side]))
            continue;
        target->variable->replacement = part->arguments[!side];
        conjunction->parts.items[i] = term_constant(conjunction->context, OP_AND, part->span);
        substitute_all(conjunction->context, conjunction->parts);
    }
}

static void add_part(Conjunction *conjunction, Term *part) {
    conjunction->is_false |= is_false(part);
    if (part->op == OP_AND || part->op == OP_EXISTS) {
        gather(conjunction, part);
        return;
    }
    if (conjunction->parts.count <= FEW_PARTS)
        FOR_TERMS (earlier, conjunction->parts)
            if (term_equal(earlier, part) && !is_volatile(part))
                return;
    terms_add(conjunction->context, &conjunction->parts, part);
}

static Term *simplify(void *context, Term *value) {
    value = term_map(context, value, simplify, context);
    if (value->op == OP_BOUND) // in logic, every variable is bound
        return TERM(context, OP_SAME_TERM, value->span, value->arguments[0], value->arguments[0]);
    // COALESCE(YEAR(n), n) is n, where n is an integer.
    bool is_year_or_itself = value->op == OP_COALESCE && value->count == 2 &&
                             value->arguments[0]->op == OP_YEAR &&
                             term_equal(value->arguments[0]->arguments[0], value->arguments[1]);
    if (is_year_or_itself && result_kinds(value->arguments[1]->op) == KIND_INTEGER)
        return value->arguments[1];
    return value;
}

static Term *falsity(Context *context, const Term *formula) {
    return term_constant(context, OP_OR, formula->span);
}

static void warn_of_literal_subject(Context *context, const Term *fact) {
    report_warning(context, fact->span, "this is said of the literal %s, which has no properties",
                   diagnostic_quote(context, fact->arguments[0]->span).bytes);
    report_help(context, "to say it of the noun before, start another clause: and that has ...");
}

// Gives each expression in a fact a variable, and notes a fact that no graph can hold.
static Term *plain_fact(void *state, Term *term) {
    Conjunction *conjunction = state;
    Context *context = conjunction->context;
    if (is_expression(term)) {
        Term *value = term_new_variable(context, term->span);
        terms_add(context, &conjunction->variables, value);
        add_part(conjunction, TERM(context, OP_SAME, term->span, value, simplify(context, term)));
        return value;
    }
    if (!is_fact(term))
        return term;
    bool has_path = term->op == OP_FACT && operator_has(term->arguments[1]->op, TRAIT_PATH);
    bool has_literal_subject = is_rdf(term->arguments[0], RDF_LITERAL) && !has_path;
    if (has_literal_subject)
        warn_of_literal_subject(context, term);
    conjunction->is_false |= has_literal_subject || is_rdf(term->arguments[1], RDF_LITERAL);
    term = term_map(context, term, plain_fact, conjunction);
    return term->flags ? term_flagged(context, term, 0) : term;
}

// An identity that remains has a variable as its first argument.
static Term *normal_same(Context *context, Term *same) {
    Term *left = simplify(context, same->arguments[0]);
    Term *right = simplify(context, same->arguments[1]);
    if (!is_expression(left) && term_equal(left, right))
        return term_constant(context, OP_AND, same->span);
    if (is_variable(left) || is_variable(right))
        return is_variable(left) ? TERM(context, OP_SAME, same->span, left, right)
                                 : TERM(context, OP_SAME, same->span, right, left);
    bool is_unknown = is_rdf(left, RDF_PARAMETER) || is_rdf(right, RDF_PARAMETER);
    if (!is_expression(left) && !is_expression(right))
        return is_unknown ? TERM(context, OP_HOLDS, same->span,
                                 TERM(context, OP_SAME_TERM, same->span, left, right))
                          : falsity(context, same);
    Term *equal = is_expression(left) ? TERM(context, OP_EQUAL, same->span, left, right)
                                      : TERM(context, OP_EQUAL, same->span, right, left);
    return TERM(context, OP_HOLDS, same->span, equal);
}

static Term *normal_disjunction(Context *context, Term *formula) {
    Terms alternatives = {0};
    FOR_ARGUMENTS (operand, formula) {
        Term *alternative = normal(context, operand, (Terms){0});
        terms_add_all(context, &alternatives,
                      alternative->op == OP_OR ? arguments_of(alternative) : TERMS(alternative));
    }
    return logic_join(context, OP_OR, alternatives, formula->span);
}

static Term *normal_negation(Context *context, Term *formula) {
    Term *operand = normal(context, formula->arguments[0], (Terms){0});
    if (is_true(operand) || is_false(operand))
        return term_constant(context, is_true(operand) ? OP_OR : OP_AND, formula->span);
    return operand->op == OP_NOT ? operand->arguments[0] : term_with(context, formula, 0, operand);
}

// Oxigraph gives no row for an aggregate over FILTER (false).
static Term *aggregate_of_nothing(Context *context, Term *aggregate) {
    Span span = aggregate->span;
    if (!has_value_when_empty(aggregate))
        return falsity(context, aggregate);
    Term *value = aggregate->arguments[AGGREGATE_FUNCTION]->op == OP_GROUP_CONCAT
                      ? term_string(context, TEXT(""), span)
                      : term_integer(context, 0, span);
    return normal_same(context,
                       TERM(context, OP_SAME, span, aggregate->arguments[AGGREGATE_RESULT], value));
}

// Keys that turn out to be fixed, or unused, tell no solutions apart.
static Term *normal_aggregate(Context *context, Term *aggregate) {
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    Terms keys = parameters_of(lambda);
    Term *item = keys.items[--keys.count];
    Term *body = normal(context, last_argument(lambda), keys);
    if (is_false(body))
        return aggregate_of_nothing(context, aggregate);
    Terms parameters = variables_among(context, keys, free_variables(context, body));
    terms_add(context, &parameters, item);
    return term_with(context, aggregate, AGGREGATE_ITEMS, term_lambda(context, parameters, body));
}

static Term *normal_inside(void *context, Term *term) {
    if (term->op != OP_LAMBDA)
        return term;
    return term_with(context, term, term->count - 1,
                     normal(context, last_argument(term), (Terms){0}));
}

static Term *normal_part(Conjunction *conjunction, Term *part) {
    Context *context = conjunction->context;
    switch (part->op) {
    case OP_SAME:
        return normal_same(context, part);
    case OP_OR:
        return normal_disjunction(context, part);
    case OP_NOT:
        return normal_negation(context, part);
    case OP_OPTION:
        return term_with(context, part, 0, normal(context, part->arguments[0], (Terms){0}));
    case OP_AGGREGATE:
        return normal_aggregate(context, part);
    case OP_RANKED:
        return term_map(context, part, normal_inside, context);
    case OP_THING:
        return is_variable(part->arguments[0]) ? part : term_constant(context, OP_AND, part->span);
    default:
        return is_fact(part) ? plain_fact(conjunction, part) : simplify(context, part);
    }
}

// `keys` may be replaced too, though the caller binds them.
static Term *normal(Context *context, Term *formula, Terms keys) {
    Conjunction conjunction = {.context = context};
    gather(&conjunction, formula);
    if (unify(&conjunction, keys))
        substitute_all(context, conjunction.parts);
    inline_definitions(&conjunction);
    Terms parts = conjunction.parts;
    conjunction.parts = (Terms){0};
    FOR_TERMS (part, parts)
        add_part(&conjunction, normal_part(&conjunction, part));
    if (conjunction.is_false)
        return falsity(context, formula);
    Term *body = logic_join(context, OP_AND, conjunction.parts, formula->span);
    if (!conjunction.variables.count)
        return body;
    Terms used = variables_among(context, conjunction.variables, free_variables(context, body));
    return logic_exists(context, used, body);
}

// A variable of a template may turn out to be a constant, unless RDF could not have it there.
static Term *normal_change(Context *context, Term *lambda) {
    Term *change = term_flagged(context, last_argument(lambda), 0);
    change->arguments[2] = normal(context, change->arguments[2], parameters_of(lambda));
    for (size_t i = 0; i < 2; i++) {
        Terms templates = {0};
        FOR_ARGUMENTS (fact, term_substitute(context, change->arguments[i])) {
            Term *const *parts = bare_fact(fact)->arguments;
            if (!is_rdf(parts[0], RDF_LITERAL) && !is_rdf(parts[1], RDF_LITERAL) &&
                !is_rdf(fact->arguments[0], RDF_LITERAL))
                terms_add(context, &templates, fact);
        }
        change->arguments[i] = term_new(context, OP_LIST, change->span, templates);
    }
    return term_lambda(
        context, variables_among(context, parameters_of(lambda), free_variables(context, change)),
        change);
}

static Term *normal_program(void *context, Term *term) {
    if (term->op == OP_ANSWERS)
        return term_map(context, term, normal_inside, context);
    if (term->op == OP_LAMBDA)
        return normal_change(context, term);
    return term_map(context, term, normal_program, context);
}

void normalise(Program *program) {
    if (is_logic(program->term))
        program->term = normal_program(program->context, program->term);
}

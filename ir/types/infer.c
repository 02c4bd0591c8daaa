// Infers the kinds of the variables of logic and of SPARQL's patterns, and warns of what cannot
// hold. Each variable has a home: the conjunction that its quantifier stands over, or the
// outermost group whose triples bind it. Only what its home says constrains it. A variable with
// several homes, such as the branches of a UNION, may have the kinds of any.
#include "ir/core/algebra.h"
#include "ir/core/logic.h"
#include "ir/passes.h"
#include "ir/types/solver.h"
#include "ir/types/typer.h"
#include "ir/vocabulary/schema.h"
#include "support/diagnostics.h"

typedef struct {
    uint32_t depth; // of the home that is being read; 0 outside any
    uint32_t query; // the latest that binds the variable
    Kinds earlier;  // in its other homes in that query
    Text property;  // the local name of the first that gives it a range
    bool is_given;  // a function or a link step gives it a value, of any kind
} Home;

// What a subquery hides of a variable with the name of one of its own.
typedef struct {
    Variable *variable;
    Home home;
    Kinds expected;
} HiddenHome;

typedef struct {
    Program *program;
    Context *context;
    Solver certain;  // what holds whatever the data; only logic needs it
    Solver expected; // what holds on data that keep to the schema
    Home *homes;     // by a variable's number
    Terms open;      // the variables whose homes are being read, the innermost last
    VECTOR(HiddenHome) hidden;
    uint32_t depth, query, query_count;
    bool is_logic;
    bool is_in_service;   // whose data the vocabulary does not describe
    bool solves, reports; // logic is solved whole, and then read again for warnings
    bool may_warn;        // there is a test or an identity
} KindInference;

// What follows if an expression is an error.
typedef enum {
    USE_GUARDED,   // perhaps nothing, as under COALESCE
    USE_EVALUATED, // a variable is unbound, or a negation fails
    USE_REQUIRED,  // there is no solution
} ExpressionUse;

static void constrain(KindInference *inference, Term *term);

static Kinds expected_of(KindInference *inference, const Term *value) {
    return solved_kinds(&inference->expected, value);
}

static Home *home_of(const KindInference *inference, const Term *variable) {
    return &inference->homes[variable->variable->number];
}

static void add(KindInference *inference, Solver *solver, const Term *value,
                Constraint constraint) {
    if (!inference->solves || !is_variable(value) ||
        home_of(inference, value)->depth != inference->depth ||
        (solver->is_certain && !inference->is_logic))
        return;
    constraint.variable = value->variable;
    solver_add(solver, constraint);
}

static void expect(KindInference *inference, const Term *value, Kinds kinds) {
    add(inference, &inference->expected, value, (Constraint){.kinds = kinds});
}

static void narrow(KindInference *inference, const Term *value, Kinds kinds) {
    add(inference, &inference->certain, value, (Constraint){.kinds = kinds});
    expect(inference, value, kinds);
}

// Expressions

// In SQUALL, no run of words need stand for a variable or an expression alone.
static Text name_of(const KindInference *inference, const Term *value) {
    Context *context = inference->context;
    if (!inference->is_logic || value->op == OP_RDF)
        return diagnostic_quote(context, value->span);
    if (is_variable(value)) {
        Text noun = value->variable->hint.length ? value->variable->hint
                                                 : home_of(inference, value)->property;
        return noun.length ? text_join(&context->arena, TEXT("the "), noun) : TEXT("a value");
    }
    const char *function = value->op == OP_CALL
                               ? diagnostic_quote(context, value->arguments[0]->span).bytes
                               : operators[value->op].spelling;
    return text_format(&context->arena, "the result of '%s'", function);
}

static const char *description_of(KindInference *inference, const Term *value) {
    return text_format(&inference->context->arena, "%s (%s)", name_of(inference, value).bytes,
                       kinds_name(expected_of(inference, value)))
        .bytes;
}

// Under a negation, the clause as the user wrote it may always hold.
static const char *consequence(const KindInference *inference, ExpressionUse use) {
    return inference->depth == 1 && use == USE_REQUIRED ? ", so this never holds" : "";
}

// Of a comparison's first argument with another.
static void compare(KindInference *inference, const Term *comparison, size_t index,
                    ExpressionUse use) {
    if (!inference->reports)
        return;
    const Term *left = comparison->arguments[0];
    const Term *right = comparison->arguments[index];
    Kinds lefts = expected_of(inference, left);
    Kinds rights = expected_of(inference, right);
    Kinds allowed = operator_has(comparison->op, TRAIT_ORDERING) ? KINDS_LITERAL : KINDS_ALL;
    if (lefts && rights && !(comparable_with(lefts) & rights & allowed))
        report_warning(inference->context, comparison->count == 2 ? comparison->span : right->span,
                       "%s cannot be compared with %s%s", description_of(inference, left),
                       description_of(inference, right), consequence(inference, use));
}

static void check_comparison(KindInference *inference, const Term *term, ExpressionUse use) {
    Operator op = term->op;
    bool compares =
        operator_has(op, TRAIT_COMPARISON) || op == OP_SAME_TERM || op == OP_IN || op == OP_NOT_IN;
    bool may_hold_anyway = op == OP_UNEQUAL || op == OP_NOT_IN || term->count > 2;
    for (size_t i = 1; compares && i < term->count; i++)
        compare(inference, term, i, may_hold_anyway ? USE_EVALUATED : use);
}

// Engines add dates and join strings with +, and scale durations, but none mixes a number with
// text.
static bool suits(KindInference *inference, const Term *call, size_t index, Kinds *taken) {
    Kinds given = expected_of(inference, call->arguments[index]);
    *taken = argument_kinds(call->op, index);
    if (!operator_has(call->op, TRAIT_ARITHMETIC))
        return !given || given & (*taken | KINDS_OBJECT) || !operator_has(call->op, TRAIT_FUNCTION);
    Kinds other =
        *taken == KINDS_LITERAL ? expected_of(inference, call->arguments[!index]) : KINDS_NUMBER;
    *taken = other && kinds_within(other, KINDS_NUMBER) ? KINDS_NUMBER : *taken;
    return !given || given & (*taken | KIND_DURATION | KIND_OTHER);
}

static void check_argument(KindInference *inference, const Term *call, size_t index,
                           ExpressionUse use) {
    Kinds taken = 0;
    if (suits(inference, call, index, &taken))
        return;
    const OperatorInfo *info = &operators[call->op];
    bool has_name = operator_has(call->op, TRAIT_FUNCTION | TRAIT_AGGREGATOR);
    const char *quote = has_name ? "" : "'";
    report_warning(inference->context, call->span, "%s%s%s takes %s, not %s%s", quote,
                   has_name ? info->name : info->spelling, quote,
                   kinds_name(taken & ~(Kinds)KIND_OTHER),
                   description_of(inference, call->arguments[index]), consequence(inference, use));
}

// LDScript's parameters are `expected` to be what their uses need.
static void check_call(KindInference *inference, const Term *invoke) {
    const Term *lambda = invoke->arguments[0];
    for (size_t i = 1; i < invoke->count && i < lambda->count; i++) {
        Kinds given = expected_of(inference, invoke->arguments[i]);
        Kinds needed = lambda->arguments[i - 1]->variable->expected;
        if (given && !(given & (needed | KIND_OTHER)))
            report_warning(inference->context, invoke->arguments[i]->span,
                           "this call needs %s, not %s", kinds_name(needed),
                           description_of(inference, invoke->arguments[i]));
    }
}

// An expression that has a value has arguments of the right kinds. Engines extend the kinds that
// their functions take, so these are only expected.
static void constrain_expression(KindInference *inference, Term *value, ExpressionUse use) {
    if (value->op == OP_INVOKE && use != USE_GUARDED)
        check_call(inference, value);
    if (!is_expression(value)) {
        constrain(inference, value);
        return;
    }
    check_comparison(inference, value, use);
    use = operator_has(value->op, TRAIT_LAZY)               ? USE_GUARDED
          : value->op == OP_IS_FALSE && use == USE_REQUIRED ? USE_EVALUATED
                                                            : use;
    for (size_t i = 0; i < value->count; i++) {
        if (inference->reports && use != USE_GUARDED)
            check_argument(inference, value, i, use);
        if (use == USE_REQUIRED)
            expect(inference, value->arguments[i], argument_kinds(value->op, i));
        constrain_expression(inference, value->arguments[i], use);
    }
}

static void constrain_test(KindInference *inference, Term *test) {
    static const Kinds tested[OPERATOR_COUNT] = {[OP_IS_IRI] = KIND_IRI,
                                                 [OP_IS_BLANK] = KIND_BLANK,
                                                 [OP_IS_LITERAL] = KINDS_LITERAL,
                                                 [OP_IS_NUMERIC] = KINDS_NUMBER};
    inference->may_warn = true;
    if (test->op == OP_BOTH) {
        FOR_ARGUMENTS (conjunct, test)
            constrain_test(inference, conjunct);
        return;
    }
    constrain_expression(inference, test, USE_REQUIRED);
    if (tested[test->op])
        narrow(inference, test->arguments[0], tested[test->op]);
    for (size_t i = 0; i < 2 && (operator_has(test->op, TRAIT_ORDERING) || test->op == OP_EQUAL);
         i++)
        add(inference, &inference->expected, test->arguments[i],
            (Constraint){.kinds = KINDS_ALL, test->arguments[!i], alike});
}

// A `fact` or a `triple`. Only a path can start at a literal.
static void constrain_triple(KindInference *inference, Term *const *parts) {
    Kinds declared = schema_entry(inference->program->settings->schema, parts[1]).range;
    Kinds range =
        inference->is_in_service ? declared : schema_expected_kinds(inference->program, parts[1]);
    narrow(inference, parts[0],
           operator_has(parts[1]->op, TRAIT_PATH) ? KINDS_ANY : KINDS_RESOURCE);
    narrow(inference, parts[1], KIND_IRI);
    expect(inference, parts[2], range ? range : KINDS_ANY);
    if (!range || !is_variable(parts[2]))
        return;
    Text *noun = declared ? &parts[2]->variable->hint : &home_of(inference, parts[2])->property;
    *noun = noun->length ? *noun : iri_local_name(parts[1]->rdf->text);
}

// Logic

static void constrain_inside(KindInference *inference, Term *term) {
    inference->depth++;
    constrain(inference, term);
    inference->depth--;
}

// Results are matched by value, so a variable that has one may be any kind of number.
static void constrain_result(KindInference *inference, const Term *result, const Term *model) {
    add(inference, &inference->certain, result, (Constraint){.kinds = KINDS_ALL, model, alike});
    add(inference, &inference->expected, result, (Constraint){.kinds = KINDS_ALL, model});
}

static bool is_literal_subject(const Term *variable, const Term *value) {
    return is_expression(value) && kinds_within(kinds_of(value), KINDS_LITERAL) &&
           kinds_within(variable->variable->expected, KINDS_RESOURCE) && !variable->variable->kinds;
}

static void constrain_identity(KindInference *inference, const Term *same) {
    Term *value = same->arguments[1];
    inference->may_warn = true;
    if (inference->reports && inference->depth == 1 &&
        is_literal_subject(same->arguments[0], value)) {
        report_error(inference->context, value->span, "%s is a literal, so it cannot be a subject",
                     description_of(inference, value));
        report_help(inference->context,
                    "say the rest of the thing that it comes from, with 'that' or 'whose'");
    } else {
        compare(inference, same, 1, USE_REQUIRED);
    }
    constrain_expression(inference, value, USE_REQUIRED);
    for (size_t i = 0; i < 2; i++)
        constrain_result(inference, same->arguments[i], same->arguments[!i]);
}

static void constrain_aggregate(KindInference *inference, const Term *aggregate) {
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    constrain_inside(inference, lambda);
    Term *value = TERM(inference->context, aggregate->arguments[AGGREGATE_FUNCTION]->op,
                       aggregate->span, lambda->arguments[lambda->count - 2]);
    if (inference->reports)
        check_argument(inference, value, 0, USE_EVALUATED);
    constrain_result(inference, aggregate->arguments[AGGREGATE_RESULT], value);
    inference->may_warn |= operator_has(value->op, TRAIT_ARITHMETIC);
}

static void constrain_ranked(KindInference *inference, const Term *ranked) {
    Term *lambda = ranked->arguments[RANKED_CANDIDATES];
    constrain_inside(inference, lambda);
    for (size_t i = 0; i + 1 < lambda->count; i++)
        constrain_result(inference, ranked->arguments[RANKED_VALUES]->arguments[i],
                         lambda->arguments[i]);
}

// SPARQL's patterns

// Makes the group at hand the home of each variable among the terms that has none.
static void house(KindInference *inference, Terms terms) {
    FOR_TERMS (term, terms) {
        Home *home = is_variable(term) ? home_of(inference, term) : NULL;
        if (!home || home->is_given || (home->query == inference->query && home->depth))
            continue;
        if (home->query != inference->query) {
            PUSH(&inference->context->scratch, inference->hidden,
                 ((HiddenHome){term->variable, *home, term->variable->expected}));
            *home = (Home){.query = inference->query};
        }
        home->depth = inference->depth;
        term->variable->expected = KINDS_ALL;
        terms_add(inference->context, &inference->open, term);
    }
}

// Ends the innermost home, and with it the constraints that it made.
static void leave_home(KindInference *inference) {
    for (Terms *open = &inference->open; open->count; open->count--) {
        const Term *variable = open->items[open->count - 1];
        Home *home = home_of(inference, variable);
        if (home->depth != inference->depth)
            break;
        variable->variable->expected = home->earlier |= variable->variable->expected;
        home->depth = 0;
    }
    solver_retire(&inference->expected);
    inference->depth--;
}

// UNDEF leaves a variable to the other elements. So does a table with no rows, which in LDQL stands
// for the solutions of an inner query.
static void constrain_values(KindInference *inference, const Term *values) {
    house(inference, arguments_of(values->arguments[0]));
    for (size_t column = 0; column < values->arguments[0]->count; column++) {
        Kinds kinds = 0;
        for (size_t row = 1; row < values->count; row++) {
            const Term *cell = values->arguments[row]->arguments[column];
            kinds |= cell->op == OP_RDF ? rdf_kinds(cell->rdf) : KINDS_ALL;
        }
        expect(inference, values->arguments[0]->arguments[column], kinds);
    }
}

// BIND and AS may leave their variable to a later element, and so are a home of their own.
static void constrain_assignment(KindInference *inference, Term *const *parts) {
    constrain_expression(inference, parts[0], USE_EVALUATED);
    Kinds kinds = expected_of(inference, parts[0]);
    inference->depth++;
    house(inference, TERMS(parts[1]));
    expect(inference, parts[1], kinds);
    leave_home(inference);
}

static void constrain_element(KindInference *inference, Term *element) {
    if (element->op == OP_TRIPLE) {
        house(inference, arguments_of(element));
        constrain_triple(inference, element->arguments);
    } else if (element->op == OP_VALUES && element->count > 1) {
        constrain_values(inference, element);
    } else if (element->op == OP_GRAPH) {
        house(inference, TERMS(element->arguments[0]));
        expect(inference, element->arguments[0], KINDS_RESOURCE);
    }
}

// First what binds variables in every solution, then what is nested, and the filters last.
static void constrain_group(KindInference *inference, Terms elements) {
    inference->depth++;
    FOR_TERMS (element, elements)
        constrain_element(inference, element);
    FOR_TERMS (element, elements)
        if (element->op != OP_FILTER && element->op != OP_VALUES)
            constrain(inference, element);
    FOR_TERMS (element, elements)
        if (element->op == OP_FILTER)
            constrain_test(inference, element->arguments[0]);
    leave_home(inference);
}

static void reveal(KindInference *inference, size_t start) {
    while (inference->hidden.count > start) {
        HiddenHome outer = inference->hidden.items[--inference->hidden.count];
        Home *home = &inference->homes[outer.variable->number];
        outer.home.earlier |= home->earlier;
        outer.variable->expected = outer.home.depth ? outer.expected : outer.home.earlier;
        *home = outer.home;
    }
}

static void constrain_query(KindInference *inference, Term *const *parts) {
    static const size_t clauses[] = {QUERY_GROUP_BY, QUERY_FORM, QUERY_HAVING, QUERY_ORDER_BY};
    uint32_t outer = inference->query;
    size_t start = inference->hidden.count;
    inference->query = ++inference->query_count;
    constrain(inference, parts[QUERY_WHERE]);
    constrain_group(inference, TERMS(parts[QUERY_VALUES]));
    for (size_t i = 0; i < COUNT_OF(clauses); i++)
        if (parts[clauses[i]]->op != OP_CONSTRUCT)
            FOR_ARGUMENTS (item, parts[clauses[i]])
                constrain_expression(inference, item, USE_EVALUATED);
    reveal(inference, start);
    inference->query = outer;
}

// Any term

// Notes the variables of a quantifier, a function, a pattern of `let`, or LDQL's SEED.
static void declare(KindInference *inference, const Term *binder) {
    FOR_ARGUMENTS (part, binder)
        declare(inference, part);
    if (!is_variable(binder))
        return;
    home_of(inference, binder)->depth = inference->is_logic ? inference->depth : 0;
    home_of(inference, binder)->is_given = !inference->is_logic;
}

// A chain of `let`s may be too long to recurse on.
static void constrain_lets(KindInference *inference, Term *term) {
    for (; term->op == OP_LET; term = last_argument(term)) {
        declare(inference, term->arguments[0]);
        constrain(inference, term->arguments[1]);
    }
    constrain(inference, term);
}

static void constrain_in_service(KindInference *inference, Term *term) {
    bool was_in_service = inference->is_in_service;
    inference->is_in_service = true;
    constrain(inference, term);
    inference->is_in_service = was_in_service;
}

// What a template of logic inserts, in a `list`, is no constraint on the data.
static void constrain_parts(KindInference *inference, const Term *term) {
    Operator op = term->op;
    bool is_apart =
        op == OP_NOT || op == OP_OR || op == OP_OPTION || (op == OP_LIST && inference->is_logic);
    for (size_t i = 0; i < term->count; i++) {
        bool binds =
            op == OP_LAMBDA ? i + 1 < term->count : !i && (op == OP_FOR || op == OP_BASIC_QUERY);
        if (binds)
            declare(inference, term->arguments[i]);
        else
            (is_apart ? constrain_inside : constrain)(inference, term->arguments[i]);
    }
}

static void constrain(KindInference *inference, Term *term) {
    Term *const *parts = term->arguments;
    switch (term->op) {
    case OP_FACT:
        constrain_triple(inference, parts);
        break;
    case OP_IN_GRAPH:
        narrow(inference, parts[0], KINDS_RESOURCE);
        expect(inference, parts[0], KIND_IRI);
        constrain(inference, parts[1]);
        break;
    case OP_HOLDS:
        constrain_test(inference, parts[0]);
        break;
    case OP_SAME:
        constrain_identity(inference, term);
        break;
    case OP_AGGREGATE:
        constrain_aggregate(inference, term);
        break;
    case OP_RANKED:
        constrain_ranked(inference, term);
        break;
    case OP_GROUP:
        constrain_group(inference, arguments_of(term));
        break;
    case OP_BIND:
    case OP_AS:
        constrain_assignment(inference, parts);
        break;
    case OP_QUERY:
        constrain_query(inference, parts);
        break;
    case OP_MODIFY:
        constrain(inference, parts[MODIFY_WHERE]);
        break;
    case OP_SERVICE:
    case OP_FROM_SERVICE:
        constrain_in_service(inference, parts[1]);
        break;
    case OP_QUERY_FILTER:
        constrain_expression(inference, parts[0], USE_EVALUATED);
        break;
    case OP_LET:
        constrain_lets(inference, term);
        break;
    default:
        constrain_parts(inference, term);
    }
}

// A crawl script has its types already, by rules that also say what its lookups keep.
void infer(Program *program) {
    if (program->term->op == OP_CRAWL)
        return;
    Context *context = program->context;
    bool logic = is_logic(program->term);
    KindInference inference = {program,
                               context,
                               .certain = {context, .is_certain = true},
                               .expected = {context, .results = &program->call_results},
                               .homes =
                                   NEW_ARRAY(&context->scratch, Home, context->variable_count + 1),
                               .depth = logic,
                               .is_logic = logic,
                               .solves = true,
                               .reports = !logic};
    constrain(&inference, program->term);
    if (logic && inference.may_warn) {
        inference.solves = false;
        inference.reports = true;
        constrain(&inference, program->term);
    }
    arena_reset(&context->scratch);
}

// Checks a term against the types in the table of operators. An ill-typed term is a bug in the
// pass that made it, never the user's error.
#include "ir/passes.h"

// A simple type of a Montague term: a function, a set of sorts, or else not yet known.
typedef struct SimpleType {
    TermType sorts;
    struct SimpleType *parameter, *result; // of a function
    struct SimpleType *solution;           // of an unknown
} SimpleType;

typedef struct {
    Context *context;
    const char *pass;
    SimpleType **of_variable; // by number; NULL unless the term is a Montague term
} TypeChecker;

static void check(TypeChecker *checker, const Term *term, TermType wanted, const Term *parent);

static void require(TypeChecker *checker, bool holds, const Term *term, const Term *parent) {
    if (!holds)
        report_error(checker->context, term->span.start ? term->span : parent->span,
                     "internal error: after the pass '%s', this '%s' in '%s' is ill-typed",
                     checker->pass, operators[term->op].name, operators[parent->op].name);
}

// An operator with a value is one of SPARQL's, or else only a script has it.
static TermType sorts_of(Operator op) {
    TermType sorts = operators[op].types[0] & SORTS_ALL;
    if ((sorts & SORTS_VALUE) != SORTS_VALUE)
        return sorts;
    return operator_has(op, TRAIT_EXPRESSION) ? SORT_EXPRESSION
                                              : SORT_SCRIPT | (sorts & SORT_BINDER);
}

// In SQUALL, users give the arguments of a function, and the pass `statements` counts them.
static void check_arguments(TypeChecker *checker, const Term *term, TermType wanted) {
    bool is_call = operator_has(term->op, TRAIT_FUNCTION);
    require(checker, is_call || operator_takes(term->op, term->count), term, term);
    bool is_script = wanted & SORT_SCRIPT && sorts_of(term->op) & (SORT_EXPRESSION | SORT_SCRIPT);
    for (size_t i = 0; i < term->count; i++) {
        TermType type = argument_type(term->op, i);
        type = type ? type : SORTS_VALUE;
        if (type & TYPE_VARIABLE)
            type &= wanted;
        else if (is_script && type & SORT_EXPRESSION)
            type |= SORTS_SCRIPT;
        check(checker, term->arguments[i], type, term);
    }
}

// Montague terms, by unification

static SimpleType *new_type(TypeChecker *checker, SimpleType type) {
    SimpleType *made = NEW(&checker->context->scratch, SimpleType);
    *made = type;
    return made;
}

// Variables, constants and expressions are all values here.
static SimpleType *base_type(TypeChecker *checker, TermType type) {
    return new_type(checker, (SimpleType){.sorts = (type & SORTS_ALL) |
                                                   (type & SORTS_VALUE ? SORTS_VALUE : 0)});
}

static SimpleType *solved(SimpleType *type) {
    while (type->solution)
        type = type->solution;
    return type;
}

static bool is_unknown(const SimpleType *type) {
    return !type->sorts && !type->result;
}

static bool occurs(const SimpleType *unknown, SimpleType *type) {
    type = solved(type);
    return type == unknown ||
           (type->result && (occurs(unknown, type->parameter) || occurs(unknown, type->result)));
}

static bool unify(SimpleType *left, SimpleType *right) {
    left = solved(left);
    right = solved(right);
    if (left == right)
        return true;
    if (is_unknown(left))
        return (left->solution = occurs(left, right) ? NULL : right);
    if (is_unknown(right))
        return unify(right, left);
    if (!left->result || !right->result)
        return left->sorts & right->sorts;
    return unify(left->parameter, right->parameter) && unify(left->result, right->result);
}

// Whether it is a function that gives a formula in the end, with `of_values` of values only.
static bool gives_formula(TypeChecker *checker, SimpleType *type, bool of_values) {
    for (type = solved(type); type->result; type = solved(type->result))
        if (of_values && !unify(type->parameter, base_type(checker, SORTS_VALUE)))
            return false;
    return is_unknown(type) || type->sorts & SORT_FORMULA;
}

static SimpleType *type_of(TypeChecker *checker, const Term *term);

static SimpleType *type_of_lambda(TypeChecker *checker, const Term *lambda) {
    SimpleType *type = type_of(checker, last_argument(lambda));
    for (size_t i = lambda->count - 1; i-- > 0;)
        type = new_type(checker,
                        (SimpleType){.parameter = type_of(checker, lambda->arguments[i]), type});
    return type;
}

static SimpleType *type_of_application(TypeChecker *checker, const Term *term) {
    SimpleType *type = type_of(checker, term->arguments[0]);
    for (size_t i = 1; i < term->count; i++) {
        SimpleType wanted = {.parameter = type_of(checker, term->arguments[i]),
                             base_type(checker, 0)};
        require(checker, unify(type, new_type(checker, wanted)), term->arguments[i], term);
        type = wanted.result;
    }
    return type;
}

static SimpleType *type_of_connective(TypeChecker *checker, const Term *term) {
    SimpleType *type = base_type(checker, 0);
    FOR_ARGUMENTS (operand, term)
        require(checker, unify(type, type_of(checker, operand)), operand, term);
    require(checker, gives_formula(checker, type, false), term, term);
    return type;
}

// A function that has no arguments yet takes any number.
static SimpleType *type_of(TypeChecker *checker, const Term *term) {
    if (is_variable(term)) {
        SimpleType **type = &checker->of_variable[term->variable->number];
        return *type = *type ? *type : base_type(checker, 0);
    }
    if (operator_has(term->op, TRAIT_CONNECTIVE))
        return type_of_connective(checker, term);
    if (term->op == OP_LAMBDA || term->op == OP_APPLY)
        return (term->op == OP_LAMBDA ? type_of_lambda : type_of_application)(checker, term);
    check_arguments(checker, term, SORTS_ALL & ~SORT_SCRIPT);
    bool is_open = term->op == OP_CALL ? term->count == 1
                                       : operator_has(term->op, TRAIT_FUNCTION) && !term->count;
    return base_type(checker, is_open ? 0 : sorts_of(term->op));
}

// Any term

static void check_lambda(TypeChecker *checker, const Term *lambda, TermType body) {
    TermType parameter = body & SORT_SCRIPT ? SORT_VARIABLE | SORT_BINDER : SORT_VARIABLE;
    for (size_t i = 0; i < lambda->count; i++)
        check(checker, lambda->arguments[i], i + 1 < lambda->count ? parameter : body, lambda);
}

static void check(TypeChecker *checker, const Term *term, TermType wanted, const Term *parent) {
    if (term->op == OP_LIST && wanted & (TYPE_LIST | TYPE_NESTS)) {
        FOR_ARGUMENTS (item, term)
            check(checker, item, wanted & ~(TermType)TYPE_LIST, term);
    } else if (checker->of_variable && !(wanted & TYPE_LIST)) {
        SimpleType *type = type_of(checker, term);
        require(checker,
                wanted & TYPE_LAMBDA ? gives_formula(checker, type, true)
                                     : unify(type, base_type(checker, wanted)),
                term, parent);
    } else if (term->op == OP_LAMBDA && term->count && wanted & (TYPE_LAMBDA | SORT_SCRIPT)) {
        check_lambda(checker, term, wanted & ~(TermType)TYPE_LAMBDA);
    } else if (!(wanted & (TYPE_LIST | TYPE_LAMBDA)) && sorts_of(term->op) & wanted) {
        check_arguments(checker, term, wanted);
    } else {
        require(checker, false, term, parent);
    }
}

void check_types(Program *program, const char *pass) {
    Context *context = program->context;
    TypeChecker checker = {context, pass, NULL};
    if (program->term->op == OP_SENTENCES && !program->is_reduced)
        checker.of_variable =
            NEW_ARRAY(&context->scratch, SimpleType *, context->variable_count + 1);
    check(&checker, program->term, SORTS_ALL & ~SORT_SCRIPT, program->term);
    arena_reset(&context->scratch);
}

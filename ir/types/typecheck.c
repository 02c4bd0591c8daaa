// Checks the simple types of a term by unification: values, formulas, patterns and functions.
// A fault here is the compiler's, never the user's.
#include "ir/passes.h"

typedef enum {
    TYPE_UNKNOWN,
    TYPE_VALUE,
    TYPE_FORMULA,
    TYPE_PATTERN,
    TYPE_QUERY,
    TYPE_FUNCTION
} Sort;

typedef struct Type {
    Sort sort;
    struct Type *parameter, *result; // of a function
    struct Type *solution;           // of an unknown
} Type;

typedef struct {
    Context *context;
    const char *pass;
    Type **of_variable;
} Checker;

static Type *new_type(Checker *checker, Sort sort, Type *parameter, Type *result) {
    Type *type = NEW(&checker->context->scratch, Type);
    *type = (Type){sort, parameter, result, NULL};
    return type;
}

static Type *solved(Type *type) {
    while (type->solution)
        type = type->solution;
    return type;
}

static bool occurs(const Type *unknown, Type *type) {
    type = solved(type);
    return type == unknown || (type->sort == TYPE_FUNCTION &&
                               (occurs(unknown, type->parameter) || occurs(unknown, type->result)));
}

static bool unify(Type *left, Type *right) {
    left = solved(left);
    right = solved(right);
    if (left == right)
        return true;
    if (right->sort == TYPE_UNKNOWN && left->sort != TYPE_UNKNOWN)
        return unify(right, left);
    if (left->sort == TYPE_UNKNOWN) {
        left->solution = occurs(left, right) ? NULL : right;
        return left->solution;
    }
    if (left->sort != TYPE_FUNCTION || right->sort != TYPE_FUNCTION)
        return left->sort == right->sort;
    return unify(left->parameter, right->parameter) && unify(left->result, right->result);
}

static Type *letter_type(Checker *checker, char letter) {
    Sort sort = letter_kinds(letter) ? TYPE_VALUE
                : letter == 'f'      ? TYPE_FORMULA
                : letter == 'g'      ? TYPE_PATTERN
                : letter == 'q'      ? TYPE_QUERY
                                     : TYPE_UNKNOWN;
    return new_type(checker, sort, NULL, NULL);
}

// From any number of values to a formula.
static bool is_predicate(Checker *checker, Type *type) {
    for (type = solved(type); type->sort == TYPE_FUNCTION; type = solved(type->result))
        if (!unify(type->parameter, letter_type(checker, 'v')))
            return false;
    return type->sort == TYPE_UNKNOWN || type->sort == TYPE_FORMULA;
}

static void require(Checker *checker, bool holds, const Term *term) {
    if (!holds)
        report_error(checker->context, term->span, "internal error: '%s' is ill-typed after %s",
                     operators[term->op].name, checker->pass);
}

static Type *type_of(Checker *checker, const Term *term);

static Type *type_of_lambda(Checker *checker, const Term *lambda) {
    Type *type = type_of(checker, last_argument(lambda));
    for (size_t i = lambda->count - 1; i-- > 0;)
        type = new_type(checker, TYPE_FUNCTION, type_of(checker, lambda->arguments[i]), type);
    return type;
}

static Type *type_of_application(Checker *checker, const Term *term) {
    Type *type = type_of(checker, term->arguments[0]);
    for (size_t i = 1; i < term->count; i++) {
        Type *result = letter_type(checker, '_');
        Type *wanted =
            new_type(checker, TYPE_FUNCTION, type_of(checker, term->arguments[i]), result);
        require(checker, unify(type, wanted), term);
        type = result;
    }
    return type;
}

static Type *type_of_connective(Checker *checker, const Term *term) {
    Type *type = letter_type(checker, '_');
    FOR_ARGUMENTS (operand, term)
        require(checker, unify(type, type_of(checker, operand)), term);
    Type *last = solved(type);
    while (last->sort == TYPE_FUNCTION)
        last = solved(last->result);
    require(checker, last->sort == TYPE_UNKNOWN || last->sort == TYPE_FORMULA, term);
    return type;
}

// Users give the arguments of a function, and a front end counts them. Until they are all there,
// a function may be anything.
static Type *type_of_operation(Checker *checker, const Term *term) {
    bool is_call = operator_has(term->op, TRAIT_FUNCTION) || term->op == OP_CALL;
    require(checker, is_call || operator_takes(term->op, term->count), term);
    for (size_t i = 0; i < term->count; i++) {
        char letter = operator_argument(term->op, i);
        Type *type = type_of(checker, term->arguments[i]);
        require(checker,
                letter == 'p' ? is_predicate(checker, type)
                              : unify(type, letter_type(checker, letter)),
                term);
    }
    bool is_open = is_call && term->count == (term->op == OP_CALL);
    return is_open ? letter_type(checker, '_') : letter_type(checker, operator_result(term->op));
}

// A functional program may go wrong when it runs, so only its shape and its queries are checked.
static Type *type_of_program(Checker *checker, const Term *term) {
    require(checker, operator_takes(term->op, term->count), term);
    FOR_ARGUMENTS (argument, term) {
        bool is_sparql =
            argument->op == OP_QUERY || argument->op == OP_REQUEST || argument->op == OP_GROUP;
        (is_sparql ? type_of : type_of_program)(checker, argument);
    }
    return letter_type(checker, operator_result(term->op));
}

static Type *type_of(Checker *checker, const Term *term) {
    if (term->op == OP_SCRIPT || term->op == OP_INVOKE)
        return type_of_program(checker, term);
    if (is_variable(term)) {
        Type **type = &checker->of_variable[term->variable->number];
        if (!*type)
            *type = letter_type(checker, '_');
        return *type;
    }
    if (operator_has(term->op, TRAIT_CONNECTIVE))
        return type_of_connective(checker, term);
    if (term->op == OP_LAMBDA)
        return type_of_lambda(checker, term);
    return (term->op == OP_APPLY ? type_of_application : type_of_operation)(checker, term);
}

void check_types(Program *program, const char *pass) {
    Context *context = program->context;
    Checker checker = {context, pass,
                       NEW_ARRAY(&context->scratch, Type *, context->variable_count)};
    type_of(&checker, program->term);
    arena_reset(&context->scratch);
}

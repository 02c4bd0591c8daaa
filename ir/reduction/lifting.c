// Lambda lifting, with the translation of patterns, assigned variables and nested queries.
#include "ir/reduction/lifting.h"

#include "ir/core/algebra.h"
#include "ir/core/definitions.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"
#include "ir/reduction/enclosing.h"
#include "ir/values/value.h"

typedef struct Function {
    Terms captured;
    VariableSet is_captured;
} Function;

typedef struct {
    Term *variable; // the new one; NULL where none is in scope
    const Function *owner;
    bool may_be_unbound, is_boxed;
    bool is_delayed; // holds a function of no arguments that gives the value
} LiftedName;

// What is known of one of the source's variables.
typedef struct {
    const Term *lambda; // the innermost around its first occurrence
    bool is_captured, is_assigned;
    LiftedName binding;
} Local;

typedef struct {
    Term *variable, *value;
} LetLink;

typedef struct {
    Local *local;
    LiftedName binding;
} Shadowed;

// What a binder adds to the scope.
typedef struct {
    VECTOR(LetLink) declarations;
    VECTOR(Shadowed) shadowed;
} LetChain;

typedef struct {
    Context *context;
    Table locals;
    Function *function;
    const Function *outermost;
    LetChain undeclared; // the variables that are assigned, but that nothing binds
    size_t assignment_count;
} Lifter;

static Term *lift_term(Lifter *lifter, Term *term);

static Local *local_of(Lifter *lifter, const Term *variable) {
    Local *local = table_get(&lifter->locals, variable_key(variable));
    if (!local) {
        local = NEW(&lifter->context->arena, Local);
        table_set(&lifter->context->arena, &lifter->locals, variable_key(variable), local);
    }
    return local;
}

static void survey(Lifter *lifter, const Term *term, const Term *lambda) {
    if (is_variable(term)) {
        Local *local = local_of(lifter, term);
        local->is_captured |= local->lambda && local->lambda != lambda;
        local->lambda = lambda;
    } else if (term->op == OP_ASSIGN) {
        local_of(lifter, term->arguments[0])->is_assigned = true;
    }
    FOR_ARGUMENTS (argument, term)
        survey(lifter, argument, term->op == OP_LAMBDA ? term : lambda);
}

static Term *wrap(Lifter *lifter, Operator op, Term *operand) {
    return TERM(lifter->context, op, operand->span, operand);
}

static Term *declare(Lifter *lifter, LetChain *block, Term *variable, Term *value) {
    PUSH(&lifter->context->arena, block->declarations, ((LetLink){variable, value}));
    return variable;
}

static Term *declare_temporary(Lifter *lifter, LetChain *block, Term *value) {
    return declare(lifter, block, term_new_variable(lifter->context, value->span), value);
}

// Brings a variable into scope. Without a value, something else gives it one.
static Term *introduce(Lifter *lifter, LetChain *block, const Term *source, Term *value,
                       LiftedName binding) {
    Context *context = lifter->context;
    Local *local = local_of(lifter, source);
    Term *given = variable_like(context, source);
    binding.is_boxed = local->is_captured && local->is_assigned;
    binding.variable = binding.is_boxed && !value ? variable_like(context, source) : given;
    if (binding.is_boxed)
        value = wrap(lifter, OP_BOX, value ? value : given);
    if (value)
        declare(lifter, block, binding.variable, value);
    binding.owner = binding.owner ? binding.owner : lifter->function;
    PUSH(&context->arena, block->shadowed, ((Shadowed){local, local->binding}));
    local->binding = binding;
    return given;
}

// Puts the block's declarations around a body, and ends their scope.
static Term *close_block(Lifter *lifter, const LetChain *block, Term *body) {
    for (size_t i = block->shadowed.count; i-- > 0;)
        block->shadowed.items[i].local->binding = block->shadowed.items[i].binding;
    for (size_t i = block->declarations.count; i-- > 0;) {
        LetLink declaration = block->declarations.items[i];
        body = TERM(lifter->context, OP_LET, body->span, declaration.variable, declaration.value,
                    body);
    }
    return body;
}

static Term *unbound(Lifter *lifter, Span span) {
    return wrap(lifter, OP_ATTEMPT, term_constant(lifter->context, OP_ERROR, span));
}

// Notes that the current function uses a variable, which may belong to one around it.
static LiftedName use(Lifter *lifter, const Term *source) {
    Local *local = local_of(lifter, source);
    if (!local->binding.variable && local->is_assigned)
        introduce(lifter, &lifter->undeclared, source, unbound(lifter, source->span),
                  (LiftedName){.owner = lifter->outermost, .may_be_unbound = true});
    Function *function = lifter->function;
    if (local->binding.variable && local->binding.owner != function &&
        set_add(lifter->context, &function->is_captured, source))
        terms_add(lifter->context, &function->captured, (Term *)source);
    return local->binding;
}

static Term *lift_variable(Lifter *lifter, const Term *source) {
    LiftedName binding = use(lifter, source);
    if (!binding.variable)
        return term_constant(lifter->context, OP_ERROR, source->span);
    Term *variable = term_variable(lifter->context, binding.variable->variable, source->span);
    if (binding.is_boxed || binding.is_delayed)
        return wrap(lifter, binding.is_boxed ? OP_UNBOX : OP_APPLY, variable);
    return binding.may_be_unbound ? wrap(lifter, OP_CHECKED, variable) : variable;
}

static Term *attempt(Lifter *lifter, Term *lifted) {
    if (lifted->op == OP_CHECKED)
        return lifted->arguments[0];
    return is_variable(lifted) ? lifted : wrap(lifter, OP_ATTEMPT, lifted);
}

static Term *lift_assignment(Lifter *lifter, const Term *term) {
    Term *value = lift_term(lifter, term->arguments[1]);
    LiftedName binding = use(lifter, term->arguments[0]);
    lifter->assignment_count++;
    return TERM(lifter->context, binding.is_boxed ? OP_REBOX : OP_ASSIGN, term->span,
                binding.variable, value);
}

static void bind_pattern(Lifter *lifter, LetChain *block, Term *pattern, Term *value, bool is_item);

static void bind_item(Lifter *lifter, LetChain *block, Term *pattern, Term *whole,
                      size_t position) {
    Context *context = lifter->context;
    Term *index = term_integer(context, position, pattern->span);
    Term *part = pattern->op == OP_AS
                     ? TERM(context, OP_PART, pattern->span, whole, index, pattern->arguments[0])
                     : TERM(context, OP_PART, pattern->span, whole, index);
    bind_pattern(lifter, block, pattern->op == OP_AS ? pattern->arguments[1] : pattern,
                 attempt(lifter, part), true);
}

// An item that is missing has no items either.
static Term *or_empty(Lifter *lifter, LetChain *block, Term *item) {
    Term *read = wrap(lifter, OP_CHECKED, declare_temporary(lifter, block, item));
    return TERM(lifter->context, OP_COALESCE, item->span, read,
                term_constant(lifter->context, OP_LIST, item->span));
}

static void bind_pattern(Lifter *lifter, LetChain *block, Term *pattern, Term *value,
                         bool is_item) {
    if (is_variable(pattern)) {
        introduce(lifter, block, pattern, value, (LiftedName){.may_be_unbound = is_item});
        return;
    }
    value = is_item ? or_empty(lifter, block, value) : value;
    Term *whole = declare_temporary(lifter, block, wrap(lifter, OP_UNPACK, value));
    for (size_t i = 0; i < (pattern->op == OP_CONS ? 1 : pattern->count); i++)
        bind_item(lifter, block, pattern->arguments[i], whole, i);
    if (pattern->op == OP_CONS)
        bind_pattern(lifter, block, pattern->arguments[1], wrap(lifter, OP_REST, whole), false);
}

static void find_parameters(Lifter *lifter, Term *term, VariableSet *seen, Terms *parameters) {
    if (is_variable(term) && set_add(lifter->context, seen, term) && use(lifter, term).variable)
        terms_add(lifter->context, parameters, term);
    if (term->op != OP_LAMBDA)
        FOR_ARGUMENTS (argument, term)
            find_parameters(lifter, argument, seen, parameters);
}

static Term *nested(Lifter *lifter, Term *source, size_t most, Terms parameters, Terms values) {
    Context *context = lifter->context;
    Terms head = TERMS(source, term_integer(context, most, source->span));
    terms_add_all(context, &head, parameters);
    Terms arguments = TERMS(term_new(context, OP_LIST, source->span, head));
    terms_add_all(context, &arguments, values);
    return term_new(context, OP_NESTED, source->span, arguments);
}

static Term *lift_query(Lifter *lifter, Term *source, size_t most) {
    Terms parameters = {0};
    Terms values = {0};
    find_parameters(lifter, source, &(VariableSet){0}, &parameters);
    FOR_TERMS (parameter, parameters)
        terms_add(lifter->context, &values, attempt(lifter, lift_variable(lifter, parameter)));
    return nested(lifter, source, most, parameters, values);
}

static Term *lift_exists(Lifter *lifter, const Term *term) {
    Context *context = lifter->context;
    Term *ask = term_constant(context, OP_ASK, term->span);
    Term *query = algebra_query(context, ask, term->arguments[0]);
    Term *holds = lift_query(lifter, TERM(context, OP_SOLUTIONS, term->span, query), 1);
    return term->op == OP_MATCHED ? holds : wrap(lifter, OP_IS_FALSE, holds);
}

static Term *lift_let(Lifter *lifter, const Term *term) {
    LetChain block = {0};
    for (; term->op == OP_LET; term = term->arguments[2]) {
        Term *pattern = term->arguments[0];
        Term *value = term->arguments[1];
        value = pattern->op == OP_LIST && value->op == OP_SOLUTIONS
                    ? lift_query(lifter, value, pattern->count)
                    : lift_term(lifter, value);
        bind_pattern(lifter, &block, pattern, value, false);
    }
    return close_block(lifter, &block, lift_term(lifter, (Term *)term));
}

static Term *lift_for(Lifter *lifter, const Term *term) {
    Context *context = lifter->context;
    Term *pattern = term->arguments[0];
    Term *source = lift_term(lifter, term->arguments[1]);
    bool takes_pairs = pattern->op == OP_LIST && pattern->count == 2;
    source = source->op == OP_IOTA ? term_new(context, OP_RANGE, source->span, arguments_of(source))
                                   : wrap(lifter, takes_pairs ? OP_ENTRIES : OP_ITEMS, source);
    LetChain block = {0};
    Term *item = is_variable(pattern) ? introduce(lifter, &block, pattern, NULL, (LiftedName){0})
                                      : term_new_variable(context, pattern->span);
    if (!is_variable(pattern))
        bind_pattern(lifter, &block, pattern, item, false);
    Term *body = close_block(lifter, &block, lift_term(lifter, term->arguments[2]));
    return TERM(context, OP_FOR, term->span, item, source, body);
}

static Term *lift_body(Lifter *lifter, const Term *lambda, Terms *parameters, bool takes_errors) {
    LetChain block = {0};
    FOR_TERMS (parameter, parameters_of(lambda))
        terms_add(lifter->context, parameters,
                  introduce(lifter, &block, parameter, NULL,
                            (LiftedName){.may_be_unbound = takes_errors}));
    return close_block(lifter, &block, lift_term(lifter, last_argument(lambda)));
}

static Term *lifted_lambda(Context *context, const Term *model, Terms parameters, Term *body) {
    terms_add(context, &parameters, body);
    return term_new(context, OP_LAMBDA, model->span, parameters);
}

// `self` is the new variable that stands for the closure, or NULL.
static Term *lift_lambda(Lifter *lifter, const Term *lambda, const Term *self) {
    Context *context = lifter->context;
    Function function = {0};
    Function *outer = lifter->function;
    Terms parameters = {0};
    lifter->function = &function;
    Term *body = lift_body(lifter, lambda, &parameters, false);
    lifter->function = outer;
    Terms arguments = TERMS(body);
    FOR_TERMS (source, function.captured) {
        Term *variable = use(lifter, source).variable;
        terms_add(context, &parameters, variable);
        terms_add(context, &arguments,
                  variable == self ? term_constant(context, OP_NOTHING, lambda->span) : variable);
    }
    arguments.items[0] = lifted_lambda(context, lambda, parameters, body);
    return term_new(context, OP_ENCLOSE, lambda->span, arguments);
}

// A body that is no lambda is put in one, and evaluated anew wherever `self` stands.
static Term *lift_fix(Lifter *lifter, const Term *term) {
    Term *body = last_argument(term->arguments[0]);
    bool is_delayed = body->op != OP_LAMBDA;
    LetChain block = {0};
    Term *self = introduce(lifter, &block, term->arguments[0]->arguments[0], NULL,
                           (LiftedName){.is_delayed = is_delayed});
    Term *closure = lift_lambda(lifter, is_delayed ? wrap(lifter, OP_LAMBDA, body) : body, self);
    return close_block(lifter, &block, is_delayed ? wrap(lifter, OP_APPLY, closure) : closure);
}

static Term *lift_membership(Lifter *lifter, const Term *term) {
    Context *context = lifter->context;
    bool is_in = term->op == OP_IN;
    LetChain block = {0};
    Term *value = attempt(lifter, lift_term(lifter, term->arguments[0]));
    value = wrap(lifter, OP_CHECKED, declare_temporary(lifter, &block, value));
    Term *tests = term_allocate(context, is_in ? OP_EITHER : OP_BOTH, term->span, term->count - 1);
    for (size_t i = 1; i < term->count; i++)
        tests->arguments[i - 1] = TERM(context, is_in ? OP_EQUAL : OP_UNEQUAL, term->span, value,
                                       lift_term(lifter, term->arguments[i]));
    return close_block(lifter, &block, tests);
}

// Keeps the value that an operand has now.
static Term *snapshot(Lifter *lifter, Term *operand) {
    LetChain block = {0};
    return close_block(lifter, &block, declare_temporary(lifter, &block, operand));
}

static Terms lift_operands(Lifter *lifter, Terms operands, bool is_strict) {
    Terms lifted = {0};
    size_t kept = 0;
    FOR_TERMS (operand, operands) {
        size_t before = lifter->assignment_count;
        Term *next = lift_term(lifter, operand);
        for (; is_strict && before != lifter->assignment_count && kept < lifted.count; kept++)
            if (lifted.items[kept]->op != OP_RDF)
                lifted.items[kept] = snapshot(lifter, lifted.items[kept]);
        terms_add(lifter->context, &lifted, next);
    }
    return lifted;
}

static Term *lift_reasoning(Lifter *lifter, Term *term) {
    Terms operands = {term->arguments + 1, term->count - 1, 0};
    return nested(lifter, term, 0, (Terms){0}, lift_operands(lifter, operands, true));
}

static Term *lift_operation(Lifter *lifter, const Term *term) {
    Operator op = term->op;
    if (op == OP_CALL && !(term->count == 2 && is_rdf(term->arguments[0], RDF_IRI) &&
                           function_is_cast(term->arguments[0]->rdf->text)))
        op = OP_APPLY;
    bool is_strict = op != OP_BLOCK && !operator_has(op, TRAIT_LAZY);
    return term_new(lifter->context, op, term->span,
                    lift_operands(lifter, arguments_of(term), is_strict));
}

static Term *lift_term(Lifter *lifter, Term *term) {
    switch (term->op) {
    case OP_RDF:
        return term;
    case OP_NOTHING:
        return term_constant(lifter->context, OP_ERROR, term->span);
    case OP_VARIABLE:
        return lift_variable(lifter, term);
    case OP_ASSIGN:
        return lift_assignment(lifter, term);
    case OP_LET:
        return lift_let(lifter, term);
    case OP_FOR:
        return lift_for(lifter, term);
    case OP_LAMBDA:
        return lift_lambda(lifter, term, NULL);
    case OP_FIX:
        return lift_fix(lifter, term);
    case OP_IN:
    case OP_NOT_IN:
        return lift_membership(lifter, term);
    case OP_MATCHED:
    case OP_UNMATCHED:
        return lift_exists(lifter, term);
    case OP_SOLUTIONS:
    case OP_COLUMN:
        return lift_query(lifter, term, 0);
    case OP_REASON:
        return lift_reasoning(lifter, term);
    case OP_MANAGE:
        return nested(lifter, term, 0, (Terms){0}, (Terms){0});
    default:
        return lift_operation(lifter, term);
    }
}

Term *lift_function(Context *context, Term *lambda, bool takes_errors) {
    Function function = {0};
    Lifter lifter = {.context = context, .function = &function, .outermost = &function};
    Terms parameters = {0};
    lambda = enclose_bodies(context, lambda);
    survey(&lifter, lambda, lambda);
    Term *body = lift_body(&lifter, lambda, &parameters, takes_errors);
    return lifted_lambda(context, lambda, parameters,
                         close_block(&lifter, &lifter.undeclared, body));
}

// FNV-1a
static uint32_t mix(uint32_t hash, uint32_t more) {
    return (hash ^ more) * 16777619;
}

static void mix_text(uint32_t *hash, Text text) {
    for (size_t i = 0; i < text.length; i++)
        *hash = mix(*hash, (unsigned char)text.bytes[i]);
    *hash = mix(*hash, (uint32_t)text.length);
}

// C from release 0.1 has `items` for `entries`, and must still fit its script.
static void summarise(Context *context, LiftedScript *lifted, Term *term, uint32_t first_variable) {
    Operator op = term->op == OP_ENTRIES ? OP_ITEMS : term->op;
    mix_text(&lifted->fingerprint, text_of(operators[op].name));
    if (term->op == OP_RDF) {
        mix_text(&lifted->fingerprint, term->rdf->text);
        mix_text(&lifted->fingerprint, term->rdf->datatype);
        mix_text(&lifted->fingerprint, term->rdf->language);
    } else if (term->op == OP_NESTED) {
        terms_add(context, &lifted->queries, term->arguments[0]);
    }
    for (size_t i = term->op == OP_NESTED; i < term->count; i++)
        summarise(context, lifted, term->arguments[i], first_variable);
    uint32_t detail = is_variable(term) ? term->variable->number - first_variable : term->count;
    lifted->fingerprint = mix(lifted->fingerprint, detail);
}

LiftedScript lift_definitions(Context *context, Terms definitions) {
    LiftedScript lifted = {.fingerprint = 2166136261};
    FOR_TERMS (definition, definitions) {
        uint32_t first_variable = context->variable_count;
        Term *lambda = lift_function(context, last_argument(definition), false);
        terms_add(context, &lifted.lambdas, lambda);
        mix_text(&lifted.fingerprint, definition_name(definition));
        summarise(context, &lifted, lambda, first_variable);
    }
    return lifted;
}

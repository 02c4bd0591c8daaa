// β-reduction to normal form, by a machine with closures: nothing is substituted, and every
// lambda of the result has parameters of its own.
#include "ir/core/logic.h"
#include "ir/passes.h"

// A phrase of the source is about this many levels of its term. Later passes recurse over that, and
// repeated prepositions and operators make it deep without nesting the parse.
enum { LEVELS_PER_NESTING = 10 };

typedef struct EnvironmentLink EnvironmentLink;

typedef struct {
    Term *term;
    const EnvironmentLink *environment;
} Thunk;

// An entry of an environment, or, without a variable, of the arguments that wait for a function.
struct EnvironmentLink {
    const Variable *variable;
    Thunk value;
    const EnvironmentLink *next;
};

typedef struct {
    Context *context;
    size_t depth;
} Reducer;

static const EnvironmentLink *link(Reducer *reducer, const Variable *variable, Thunk value,
                                   const EnvironmentLink *next) {
    EnvironmentLink *entry = NEW(&reducer->context->scratch, EnvironmentLink);
    *entry = (EnvironmentLink){variable, value, next};
    return entry;
}

static Thunk look_up(Thunk closure) {
    if (is_variable(closure.term))
        for (const EnvironmentLink *entry = closure.environment; entry; entry = entry->next)
            if (entry->variable == closure.term->variable)
                return entry->value;
    return closure;
}

static Term *normal_form(Reducer *reducer, Thunk closure, const EnvironmentLink *arguments);

// Most operands are names or variables.
static Term *operand_form(Reducer *reducer, Thunk closure) {
    closure = look_up(closure);
    return closure.term->count ? normal_form(reducer, closure, NULL) : closure.term;
}

static Term *merged_lambda(Context *context, Terms parameters, Term *body) {
    if (body->op != OP_LAMBDA)
        return term_lambda(context, parameters, body);
    terms_add_all(context, &parameters, parameters_of(body));
    return term_lambda(context, parameters, last_argument(body));
}

// The parameters from `first` on have no arguments, and stay.
static Term *abstraction(Reducer *reducer, Thunk lambda, size_t first) {
    Context *context = reducer->context;
    Terms parameters = {0};
    for (size_t i = first; i + 1 < lambda.term->count; i++) {
        Term *parameter = lambda.term->arguments[i];
        Term *fresh = variable_like(context, parameter);
        terms_add(context, &parameters, fresh);
        lambda.environment =
            link(reducer, parameter->variable, (Thunk){fresh, NULL}, lambda.environment);
    }
    Term *body =
        normal_form(reducer, (Thunk){last_argument(lambda.term), lambda.environment}, NULL);
    return merged_lambda(context, parameters, body);
}

// η-expands, so that a connective of descriptions becomes one description.
static Term *predicate(Reducer *reducer, Thunk closure) {
    Context *context = reducer->context;
    Term *value = term_new_variable(context, closure.term->span);
    Term *body = normal_form(reducer, closure, link(reducer, NULL, (Thunk){value, NULL}, NULL));
    return merged_lambda(context, TERMS(value), body);
}

// Most nouns have no relative clause, and no "this" that refers to them.
static Term *without_truths(Term *conjunction) {
    uint32_t kept = 0;
    FOR_ARGUMENTS (part, conjunction)
        if (!is_true(part->op == OP_INIT ? part->arguments[0] : part))
            conjunction->arguments[kept++] = part;
    conjunction->count = kept;
    return conjunction;
}

// A connective hands its arguments to each operand, and any other operator takes them as its own.
static Term *operation(Reducer *reducer, Thunk closure, const EnvironmentLink *arguments) {
    const Term *term = closure.term;
    bool distributes = operator_has(term->op, TRAIT_CONNECTIVE);
    size_t count = term->count;
    for (const EnvironmentLink *argument = arguments; argument && !distributes;
         argument = argument->next)
        count++;
    if (!count)
        return closure.term;
    Term *result = term_allocate(reducer->context, term->op, term->span, count);
    result->flags = term->flags;
    for (size_t i = 0; i < term->count; i++) {
        Thunk operand = {term->arguments[i], closure.environment};
        result->arguments[i] = distributes ? normal_form(reducer, operand, arguments)
                               : argument_type(term->op, i) & TYPE_LAMBDA
                                   ? predicate(reducer, operand)
                                   : operand_form(reducer, operand);
    }
    for (size_t i = term->count; i < count; i++, arguments = arguments->next)
        result->arguments[i] = normal_form(reducer, arguments->value, NULL);
    return term->op == OP_AND ? without_truths(result) : result;
}

static Term *evaluate(Reducer *reducer, Thunk closure, const EnvironmentLink *arguments) {
    for (;;) {
        closure = look_up(closure);
        Term *term = closure.term;
        spend(reducer->context, 1, term->span);
        if (term->op == OP_APPLY) {
            for (size_t i = term->count; i-- > 1;)
                arguments =
                    link(reducer, NULL, look_up((Thunk){term->arguments[i], closure.environment}),
                         arguments);
            closure.term = term->arguments[0];
            continue;
        }
        if (term->op != OP_LAMBDA)
            return operation(reducer, closure, arguments);
        for (size_t i = 0; i + 1 < term->count; i++, arguments = arguments->next) {
            if (!arguments)
                return abstraction(reducer, closure, i);
            closure.environment =
                link(reducer, term->arguments[i]->variable, arguments->value, closure.environment);
        }
        closure.term = last_argument(term);
    }
}

static Term *normal_form(Reducer *reducer, Thunk closure, const EnvironmentLink *arguments) {
    if (reducer->depth++ > (reducer->context->limits.nesting + 1) * LEVELS_PER_NESTING)
        refuse_nesting(reducer->context, closure.term->span);
    Term *result = evaluate(reducer, closure, arguments);
    reducer->depth--;
    return result;
}

Term *reduce_term(Context *context, Term *term) {
    return normal_form(&(Reducer){.context = context}, (Thunk){term, NULL}, NULL);
}

void reduce(Program *program) {
    if (program->term->op != OP_SENTENCES)
        return;
    program->term = reduce_term(program->context, program->term);
    program->is_reduced = true;
    arena_reset(&program->context->scratch);
}

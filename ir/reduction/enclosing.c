// A `return` in a body only leaves the new lambda. So it also sets a flag, which is tested outside:
//   (focus g (return x))
// becomes
//   (let returns false
//     (let (list v) (coalesce (list (focus g (lambda (block (assign returns true) (return x)))))
//                             (list))
//       (if returns (return v) v)))
#include "ir/reduction/enclosing.h"

#define MAKE(op, ...) TERM(early->context, op, early->span, __VA_ARGS__)

typedef struct {
    Context *context;
    Span span;
    Term *flag; // NULL while no `return` has been found
} EarlyExit;

static bool is_query_part(const Term *term) {
    return term->op == OP_QUERY || term->op == OP_GROUP || term->op == OP_REASON;
}

static Term *hidden_variable(const EarlyExit *early) {
    return term_new_variable(early->context, early->span);
}

static Term *flag_returns(void *state, Term *term) {
    EarlyExit *early = state;
    if (term->op == OP_LAMBDA || is_query_part(term))
        return term;
    term = term_map(early->context, term, flag_returns, early);
    if (term->op != OP_RETURN)
        return term;
    early->flag = early->flag ? early->flag : hidden_variable(early);
    Term *set = MAKE(OP_ASSIGN, early->flag, term_boolean(early->context, true, early->span));
    return MAKE(OP_BLOCK, set, term);
}

static Term *closure_of(EarlyExit *early, Term *body) {
    return MAKE(OP_LAMBDA, flag_returns(early, body));
}

static Term *value_or_return(const EarlyExit *early, Term *value) {
    return early->flag ? MAKE(OP_IF, early->flag, MAKE(OP_RETURN, value), value) : value;
}

static Term *with_flag(const EarlyExit *early, Term *term) {
    return early->flag
               ? MAKE(OP_LET, early->flag, term_boolean(early->context, false, early->span), term)
               : term;
}

static Term *enclose_try(EarlyExit *early, const Term *attempt) {
    Term *has_thrown = hidden_variable(early);
    Term *value = hidden_variable(early);
    Term *outcome = MAKE(OP_CATCH, closure_of(early, attempt->arguments[0]));
    Term *handler = MAKE(OP_LET, attempt->arguments[1], value, attempt->arguments[2]);
    return with_flag(early, MAKE(OP_LET, MAKE(OP_LIST, has_thrown, value), outcome,
                                 MAKE(OP_IF, has_thrown, handler, value_or_return(early, value))));
}

static Term *enclose_last(EarlyExit *early, const Term *form) {
    Term *call =
        term_with(early->context, form, form->count - 1, closure_of(early, last_argument(form)));
    if (!early->flag)
        return call;
    Term *value = hidden_variable(early);
    Term *outcome =
        MAKE(OP_COALESCE, MAKE(OP_LIST, call), term_constant(early->context, OP_LIST, early->span));
    return with_flag(early,
                     MAKE(OP_LET, MAKE(OP_LIST, value), outcome, value_or_return(early, value)));
}

// Inner forms go first, so that a `return` whose operand throws sets no flag beyond its own `try`.
static Term *enclose_part(void *context, Term *term) {
    if (is_query_part(term))
        return term;
    term = term_map(context, term, enclose_part, context);
    EarlyExit early = {context, term->span, NULL};
    if (term->op == OP_TRY)
        return enclose_try(&early, term);
    return term->op == OP_DYNAMIC || term->op == OP_FOCUS ? enclose_last(&early, term) : term;
}

Term *enclose_bodies(Context *context, Term *term) {
    return enclose_part(context, term);
}

// Global and dynamic variables. In Corese, SET on an undeclared variable makes a global one. Here
// it does so only in a program that shares some variable between functions: one that has STATIC or
// LETDYN, or needs a variable that only another function can have set. In any other program the
// variable is local to each call, as release 0.1 has it.
#include "frontends/ldscript/resolver.h"

#include "ir/core/variables.h"

#define MAKE(op, ...) TERM(resolver->context, op, span, __VA_ARGS__)

Term *name_literal(Context *context, const Term *variable) {
    return term_string(context, name_of(variable), variable->span);
}

bool is_undeclared(Resolver *resolver, Term *written) {
    Frame *frame = resolver->frame;
    if (binders_find(&frame->locals, name_of(written)))
        return !frame_local(frame, written);
    if (frame->kind == FRAME_SITE)
        return !frame_sees(resolver->context, frame->outer, frame->visible, written);
    return frame->kind == FRAME_FUNCTION ||
           !frame_sees(resolver->context, frame, resolver->visible, written);
}

// The functions that set a variable without declaring it.
typedef struct {
    size_t count;
    const Term *latest;
} Setters;

static size_t setter_count(const Globals *globals, const Term *variable) {
    const Setters *setters = table_get(&globals->assigned, name_of(variable));
    return setters ? setters->count : 0;
}

bool is_global(Resolver *resolver, Term *written) {
    return resolver->globals->are_known && setter_count(resolver->globals, written) &&
           is_undeclared(resolver, written);
}

void note_assignment(Resolver *resolver, Term *written, bool is_shared) {
    Globals *globals = resolver->globals;
    Setters *setters = table_object(&resolver->context->arena, &globals->assigned, name_of(written),
                                    sizeof *setters);
    bool is_another = !setters->count || setters->latest != resolver->definition;
    if (is_another && setters->count)
        terms_add(resolver->context, &globals->doubtful, written);
    setters->count += is_another;
    setters->latest = resolver->definition;
    globals->are_shared |= is_shared;
}

// Queries

static bool binds_its_variables(const Term *term, const Term *parent) {
    return term->op == OP_TRIPLE || term->op == OP_GRAPH || term->op == OP_SERVICE ||
           term->op == OP_SELECT || parent->op == OP_VALUES;
}

// An expression reads the global variable itself, and so sees a later SET.
static void find_copies(Resolver *resolver, const Term *term, const Term *parent, Terms *copies) {
    FOR_ARGUMENTS (argument, term) {
        if (is_variable(argument) && binds_its_variables(term, parent) &&
            is_global(resolver, argument))
            terms_add(resolver->context, copies,
                      frame_bind(resolver->context, resolver->frame, argument));
        else if (argument->op != OP_LAMBDA)
            find_copies(resolver, argument, term, copies);
    }
}

Terms copy_globals(Resolver *resolver, Term *query) {
    Terms copies = {0};
    if (resolver->globals->are_known)
        find_copies(resolver, query, query, &copies);
    return copies;
}

// A list of the value, or an empty one if it has none.
static Term *optional(const Resolver *resolver, Term *value) {
    Span span = value->span;
    return MAKE(OP_COALESCE, MAKE(OP_LIST, value), term_constant(resolver->context, OP_LIST, span));
}

Term *with_copies(Resolver *resolver, Terms copies, Term *term) {
    Span span = term->span;
    FOR_TERMS (copy, copies) {
        Term *value = MAKE(OP_GLOBAL, name_literal(resolver->context, copy));
        term = MAKE(OP_LET, MAKE(OP_LIST, copy), optional(resolver, value), term);
    }
    return term;
}

// LETDYN (x = e) { body } is (let x e (dynamic "x" (list x) body)), and `body` has a global x.
Term *resolve_dynamic(Resolver *resolver, Term *pattern, Term *body) {
    Context *context = resolver->context;
    Span span = body->span;
    Terms variables = free_variables(context, pattern);
    FOR_TERMS (variable, variables) {
        note_assignment(resolver, variable, true);
        binders_push(context, &resolver->frame->locals, name_of(variable),
                     name_literal(context, variable));
    }
    body = resolve_script(resolver, body);
    FOR_TERMS (variable, variables)
        body =
            MAKE(OP_DYNAMIC, name_literal(context, variable), optional(resolver, variable), body);
    return body;
}

// The whole program

bool globals_are_shared(const Globals *globals) {
    FOR_TERMS (variable, globals->unassigned)
        if (setter_count(globals, variable))
            return true;
    FOR_TERMS (variable, globals->early)
        if (setter_count(globals, variable) > 1)
            return true;
    return globals->are_shared;
}

void warn_of_doubtful_locals(Resolver *resolver) {
    Context *context = resolver->context;
    Globals *globals = resolver->globals;
    Table reported = {0};
    FOR_TERMS (variable, globals->doubtful) {
        if (globals->are_known || !setter_count(globals, variable) ||
            table_get(&reported, name_of(variable)))
            continue;
        report_warning(context, variable->span,
                       "%s is local to each call that sets it, though in Corese it is global",
                       QUOTED(variable));
        report_help(context, "set it with STATIC to make it global, or declare it with LET");
        table_set(&context->arena, &reported, name_of(variable), variable);
    }
}

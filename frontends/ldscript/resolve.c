// From the parser's term to a `script`. The parser gives all occurrences of a name one variable;
// here each binder gets its own.
#include "frontends/ldscript/ldscript.h"

#include "frontends/ldscript/resolver.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/algebra.h"
#include "ir/core/script.h"
#include "ir/core/variables.h"

// From the name of each variable to itself.
static Table by_name(Context *context, Terms variables) {
    Table names = {0};
    FOR_TERMS (variable, variables)
        table_set(&context->arena, &names, written_name(variable->variable), variable);
    return names;
}

static bool has_namesake(const Table *names, const Term *variable) {
    return table_get(names, written_name(variable->variable));
}

// Queries within functions

// In SELECT (COUNT(*) AS ?n), ?n is the query's own, even if the function has an ?n.
static void rename_computed_columns(Context *context, Term *query, Terms given) {
    Term *select = query->arguments[QUERY_FORM];
    VariableSet taken = set_of(context, given);
    FOR_ARGUMENTS (column, select) {
        if (column->op != OP_AS || !set_has(&taken, last_argument(column)))
            continue;
        Term *own = variable_like(context, last_argument(column));
        query->arguments[QUERY_ORDER_BY] = term_rename(context, query->arguments[QUERY_ORDER_BY],
                                                       TERMS(last_argument(column)), TERMS(own));
        column->arguments[1] = own;
    }
}

// The variables that a query takes from the function.
typedef struct {
    Terms copies; // of global ones, which the caller declares around the query
    Terms locals;
} Borrowed;

static Term *nested(Resolver *resolver, Term *term, Borrowed *borrowed) {
    size_t depth = binders_depth(&resolver->frame->locals);
    borrowed->copies = copy_globals(resolver, term);
    Frame frame = {.kind = FRAME_QUERY, .outer = resolver->frame};
    Resolver outer = *resolver;
    resolver->frame = &frame;
    resolver->visible = resolver->aggregated = resolver->correlated = NULL;
    resolver->form = NULL;
    term = resolve_query_part(resolver, term);
    *resolver = outer;
    if (term->op == OP_QUERY)
        rename_computed_columns(resolver->context, term, frame.taken);
    sparql_check_nested(resolver->context, term, frame.taken);
    binders_pop_to(resolver->context, &resolver->frame->locals, depth);
    borrowed->locals = variables_except(resolver->context, frame.taken, borrowed->copies);
    return term;
}

static bool is_select(const Term *value) {
    return value->op == OP_SOLUTIONS && value->arguments[0]->arguments[QUERY_FORM]->op == OP_SELECT;
}

// `columns` gets those that the query does not take from the function.
static Term *solutions(Resolver *resolver, Term *written, Borrowed *borrowed, Terms *columns) {
    Context *context = resolver->context;
    Term *query = written->arguments[0];
    if (is_select(written) && !query->arguments[QUERY_FORM]->count && !query_is_grouped(query))
        query = without_star(context, query);
    Terms parts = {0};
    terms_add(context, &parts, nested(resolver, query, borrowed));
    Terms all = is_select(written) ? variables_in_scope(context, parts.items[0]) : (Terms){0};
    FOR_TERMS (column, all)
        terms_add(context, &parts, name_literal(context, column));
    *columns = variables_except(context, all, borrowed->locals);
    return term_new(context, OP_SOLUTIONS, written->span, parts);
}

// A query, or an EXISTS, that gives a value.
static Term *query_value(Resolver *resolver, Term *term) {
    Borrowed borrowed;
    Terms columns;
    term = term->op == OP_SOLUTIONS ? solutions(resolver, term, &borrowed, &columns)
                                    : term_with(resolver->context, term, 0,
                                                nested(resolver, term->arguments[0], &borrowed));
    return with_copies(resolver, borrowed.copies, term);
}

// Binders

static Term *binder(Resolver *resolver, Term *written) {
    if (written->op == OP_DECLARED)
        return term_with(resolver->context, written, 1, binder(resolver, last_argument(written)));
    return frame_bind(resolver->context, resolver->frame, written);
}

static Term *undeclared(Term *binder) {
    return binder->op == OP_DECLARED ? last_argument(binder) : binder;
}

// In a list, a variable takes a solution's column by its name.
static Term *pattern(void *state, Term *written) {
    Resolver *resolver = state;
    Context *context = resolver->context;
    if (is_variable(undeclared(written)))
        return binder(resolver, written);
    Term *result = map(resolver, written, pattern);
    for (size_t i = 0; result->op == OP_LIST && i < result->count; i++) {
        Term *item = result->arguments[i];
        if (is_variable(undeclared(item)))
            result->arguments[i] =
                TERM(context, OP_AS, item->span, name_literal(context, undeclared(item)), item);
    }
    return result;
}

// Whether the pattern is a list of the query's columns.
static bool lists_columns(Context *context, const Term *written, const Term *solutions) {
    Table names = {0};
    for (size_t i = 1; i < solutions->count; i++)
        table_set(&context->arena, &names, solutions->arguments[i]->rdf->text,
                  solutions->arguments[i]);
    FOR_ARGUMENTS (item, written)
        if (!is_variable(undeclared(item)) || !has_namesake(&names, undeclared(item)))
            return false;
    return written->op == OP_LIST;
}

// The pattern of one solution. A column that the query takes from the function is not bound anew,
// so that it keeps its value where there is no solution (rule 7).
static Term *row_pattern(Resolver *resolver, const Term *written, Terms columns, Span span) {
    Context *context = resolver->context;
    Table fresh = by_name(context, columns);
    Terms items = written->op == OP_NOTHING ? columns : (Terms){0};
    FOR_ARGUMENTS (item, written)
        if (has_namesake(&fresh, undeclared(item)))
            terms_add(context, &items, item);
    return pattern(resolver, term_new(context, OP_LIST, span, items));
}

static Term *query_pattern(Resolver *resolver, const Term *form, Term *value, Terms columns) {
    Context *context = resolver->context;
    Term *written = form->arguments[0];
    if (written->op == OP_NOTHING && !is_select(value)) {
        report_error(context, written->span, "only a SELECT can stand here by itself");
        report_help(context, "name what it gives, as in FOR ((?s, ?p, ?o) IN CONSTRUCT ...)");
    }
    bool is_let = form->op != OP_FOR;
    const Term *row = is_let && written->count == 1 && written->arguments[0]->op == OP_LIST
                          ? written->arguments[0]
                          : written;
    if (row->op != OP_NOTHING && !lists_columns(context, row, value))
        return pattern(resolver, written);
    Term *result = row_pattern(resolver, row, columns, written->span);
    return is_let ? TERM(context, OP_LIST, written->span, result) : result;
}

// LET and FOR (rules 5 to 8), and LETDYN.
static Term *binding_form(Resolver *resolver, const Term *form) {
    Term *value = form->arguments[1];
    bool is_query = value->op == OP_SOLUTIONS;
    Terms columns = {0};
    Borrowed borrowed = {0};
    value = is_query ? solutions(resolver, value, &borrowed, &columns)
                     : resolve_script(resolver, value);
    size_t depth = binders_depth(&resolver->frame->locals);
    Term *bound = is_query ? query_pattern(resolver, form, value, columns)
                           : pattern(resolver, form->arguments[0]);
    Term *body = form->op == OP_DYNAMIC ? resolve_dynamic(resolver, bound, last_argument(form))
                                        : resolve_script(resolver, last_argument(form));
    binders_pop_to(resolver->context, &resolver->frame->locals, depth);
    Operator op = form->op == OP_FOR ? OP_FOR : OP_LET;
    return with_copies(resolver, borrowed.copies,
                       TERM(resolver->context, op, form->span, bound, value, body));
}

static Term *try_form(Resolver *resolver, const Term *form) {
    Term *body = resolve_script(resolver, form->arguments[0]);
    size_t depth = binders_depth(&resolver->frame->locals);
    Term *exception = binder(resolver, form->arguments[1]);
    Term *handler = resolve_script(resolver, form->arguments[2]);
    binders_pop_to(resolver->context, &resolver->frame->locals, depth);
    return TERM(resolver->context, OP_TRY, form->span, body, exception, handler);
}

static Term *lambda(Resolver *resolver, const Term *written) {
    Frame *frame = resolver->frame;
    size_t depth = binders_depth(&frame->locals);
    uint32_t first_parameter = resolver->context->variable_count;
    Term *result = copy_of(resolver, written);
    for (size_t i = 0; i + 1 < written->count; i++) {
        Term *name = undeclared(written->arguments[i]);
        const Term *namesake = frame_local(frame, name);
        if (namesake && namesake->variable->number >= first_parameter)
            report_error(resolver->context, name->span, "%s names two parameters", QUOTED(name));
        result->arguments[i] = binder(resolver, written->arguments[i]);
    }
    frame->lambdas++;
    result->arguments[written->count - 1] = resolve_script(resolver, last_argument(written));
    frame->lambdas--;
    binders_pop_to(resolver->context, &frame->locals, depth);
    return result;
}

// The other expressions

static bool is_set_already(const Frame *frame, const Term *written) {
    const Term *variable = table_get(&frame->others, written->variable->name);
    return variable && variable->flags & FLAG_DECLARATION;
}

static Term *variable(Resolver *resolver, Term *written) {
    Context *context = resolver->context;
    Frame *frame = resolver->frame;
    Globals *globals = resolver->globals;
    if (is_global(resolver, written))
        return TERM(context, OP_GLOBAL, written->span, name_literal(context, written));
    if (frame->kind == FRAME_SITE && !frame_local(frame, written))
        check_query_variable(resolver, frame->outer, written);
    else if (!frame_local(frame, written) && !is_set_already(frame, written))
        terms_add(context, written == resolver->guarded ? &globals->doubtful : &globals->early,
                  written);
    return frame_find(context, frame, written);
}

// Of a variable, and perhaps a value.
static Term *set_global(Resolver *resolver, Span span, Terms parts) {
    Context *context = resolver->context;
    Term *name = name_literal(context, parts.items[0]);
    note_assignment(resolver, parts.items[0], true);
    return parts.count == 1
               ? TERM(context, OP_SET_GLOBAL, span, name)
               : TERM(context, OP_SET_GLOBAL, span, name, resolve_script(resolver, parts.items[1]));
}

// SET on an undeclared variable declares it.
static Term *assignment(Resolver *resolver, Term *term) {
    Context *context = resolver->context;
    Frame *frame = resolver->frame;
    Term *written = term->arguments[0];
    if (is_undeclared(resolver, written) &&
        (frame->kind == FRAME_SITE || resolver->globals->are_known))
        return set_global(resolver, term->span, arguments_of(term));
    Term *target = frame_find(context, frame, written);
    Term *result =
        TERM(context, OP_ASSIGN, term->span, target, resolve_script(resolver, last_argument(term)));
    if (frame_local(frame, written))
        return result;
    if (frame->kind == FRAME_SITE) {
        report_error(context, written->span, "SET cannot change %s from within a query",
                     QUOTED(written));
        report_help(context, "it changes a parameter, or a variable of LET or FOR");
    }
    note_assignment(resolver, written, false);
    ((Term *)table_get(&frame->others, written->variable->name))->flags |= FLAG_DECLARATION;
    return result;
}

static Term *aggregate(Resolver *resolver, Term *term) {
    Context *context = resolver->context;
    Frame *frame = resolver->frame;
    if (frame->kind != FRAME_SITE) {
        report_error(context, term->span, "an aggregate cannot stand in a function");
        report_help(context, "pass it as an argument, or put it in a nested SELECT");
        return term;
    }
    Terms inside = free_variables(context, term);
    FOR_TERMS (variable, inside)
        if (frame_local(frame, variable))
            report_error(context, variable->span, "an aggregate cannot read the local variable %s",
                         QUOTED(variable));
    resolver->frame = frame->outer;
    Term *argument = resolve_query_expression(resolver, term);
    resolver->frame = frame;
    return frame_take(context, frame, argument);
}

static Term *misshapen(const Resolver *resolver, Term *call, const char *operands) {
    report_error(resolver->context, call->arguments[0]->span, "%s takes %s",
                 QUOTED(call->arguments[0]), operands);
    return term_constant(resolver->context, OP_ERROR, call->span);
}

static Term *safe(Resolver *resolver, Span span, Term *operand) {
    Context *context = resolver->context;
    resolver->guarded = operand;
    Term *block = TERM(context, OP_BLOCK, span, resolve_script(resolver, operand),
                       term_boolean(context, true, span));
    return TERM(context, OP_COALESCE, span, block, term_boolean(context, false, span));
}

// What looks like a call, but does not take the values of its operands. NULL for any other.
static Term *special_form(Resolver *resolver, Term *call) {
    const Term *name = call->arguments[0];
    Terms operands = {call->arguments + 1, call->count - 1, 0};
    Span span = call->span;
    if (is_iri(name, TEXT(XT "sequence")))
        return resolve_script(resolver, term_new(resolver->context, OP_BLOCK, span, operands));
    if (is_iri(name, TEXT(XT "focus")))
        return operands.count == 2
                   ? resolve_script(resolver, term_new(resolver->context, OP_FOCUS, span, operands))
                   : misshapen(resolver, call, "a graph and an expression");
    if (is_iri(name, TEXT(XT "safe")))
        return operands.count == 1 ? safe(resolver, span, operands.items[0])
                                   : misshapen(resolver, call, "one expression");
    if (!is_iri(name, TEXT(XT "unset")))
        return NULL;
    return operands.count == 1 && is_variable(operands.items[0]) &&
                   is_undeclared(resolver, operands.items[0])
               ? set_global(resolver, span, operands)
               : misshapen(resolver, call, "a global variable");
}

// A call of xt:NAME is that operator, unless the program defines it.
static Term *call(Resolver *resolver, Term *term) {
    Text iri = term->arguments[0]->rdf->text;
    Term *result =
        definitions_named(&resolver->definitions, iri).count ? NULL : special_form(resolver, term);
    if (result)
        return result;
    result = map(resolver, term, resolve_script);
    size_t count = term->count - 1;
    Operator op = script_operator(iri);
    if (op == OP_NOTHING || !text_starts_with(iri, TEXT(XT)) || !operator_takes(op, count) ||
        definitions_find(&resolver->definitions, iri, count))
        return result;
    return term_new(resolver->context, op, term->span, (Terms){result->arguments + 1, count, 0});
}

// The paper concatenates DAY(?n), which to SPARQL is always an error.
static Term *concatenation(Resolver *resolver, const Term *written) {
    Term *result = copy_of(resolver, written);
    for (size_t i = 0; i < result->count; i++) {
        Term *part = resolve_script(resolver, written->arguments[i]);
        bool is_count =
            operator_has(part->op, TRAIT_FUNCTION) && result_kinds(part->op) == KIND_INTEGER;
        result->arguments[i] = is_count ? TERM(resolver->context, OP_STR, part->span, part) : part;
    }
    return result;
}

Term *resolve_script(void *state, Term *term) {
    Resolver *resolver = state;
    switch (term->op) {
    case OP_VARIABLE:
        return variable(resolver, term);
    case OP_LET:
    case OP_FOR:
    case OP_DYNAMIC:
        return binding_form(resolver, term);
    case OP_TRY:
        return try_form(resolver, term);
    case OP_LAMBDA:
        return lambda(resolver, term);
    case OP_SOLUTIONS:
    case OP_MATCHED:
    case OP_UNMATCHED:
        return query_value(resolver, term);
    case OP_REQUEST:
        return resolve_script(resolver, ldscript_expand_update(resolver->context, term));
    case OP_MANAGE:
        return term;
    case OP_ASSIGN:
        return assignment(resolver, term);
    case OP_SET_GLOBAL:
        return set_global(resolver, term->span, arguments_of(term));
    case OP_BOUND:
    case OP_COALESCE:
        resolver->guarded = term->count ? term->arguments[0] : NULL;
        break;
    case OP_CALL:
        return call(resolver, term);
    case OP_CONCAT:
        return concatenation(resolver, term);
    case OP_BLOCK:
        if (term->count == 1)
            return resolve_script(resolver, term->arguments[0]);
        break;
    case OP_RETURN:
        if (!resolver->frame->lambdas)
            report_error(resolver->context, term->span, "RETURN can only leave a function");
        break;
    default:
        if (operator_has(term->op, TRAIT_AGGREGATOR))
            return aggregate(resolver, term);
    }
    return map(resolver, term, resolve_script);
}

// Functions

static void report_unbound(const Resolver *resolver, Term *variable) {
    terms_add(resolver->context, &resolver->globals->unassigned, variable);
    report_warning(resolver->context, variable->span, "%s is never bound", QUOTED(variable));
    report_help(resolver->context, "a function sees its parameters, but not the query's variables");
}

// A body sees no variable but its function's (rule 4).
static Term *definition(Resolver *resolver, const Term *written) {
    Context *context = resolver->context;
    Frame frame = {.kind = FRAME_FUNCTION};
    resolver->frame = &frame;
    resolver->definition = written;
    Term *function = lambda(resolver, last_argument(written));
    resolver->frame = NULL;
    Term **body = &function->arguments[function->count - 1];
    if ((*body)->op == OP_DECLARED)
        body = &(*body)->arguments[1];
    Term *none = term_constant(context, OP_LIST, written->span);
    if (frame.taken.count)
        *body = TERM(context, OP_LET, (*body)->span,
                     term_new(context, OP_LIST, written->span, frame.taken), none, *body);
    FOR_TERMS (variable, frame.taken)
        if (!(variable->flags & FLAG_DECLARATION))
            report_unbound(resolver, variable);
    return term_with(context, written, 1, function);
}

static Term *resolve_once(Context *context, const Term *script, Globals *globals) {
    Frame main = {.kind = FRAME_MAIN};
    Resolver resolver = {context, definitions_of(context, script_definitions(script)), globals,
                         .frame = &main};
    Term *result = copy_of(&resolver, script);
    result->arguments[0] = resolve_query_part(&resolver, script->arguments[0]);
    for (size_t i = 1; i < script->count; i++)
        result->arguments[i] = definition(&resolver, script->arguments[i]);
    warn_of_doubtful_locals(&resolver);
    return result;
}

void ldscript_resolve(Program *program) {
    Context *context = program->context;
    const Term *script = prepare_columns(context, program->term);
    size_t diagnostic_count = context->diagnostics.count;
    size_t error_count = context->error_count;
    Globals globals = {.may_exist = term_contains(script, OP_ASSIGN)};
    program->term = resolve_once(context, script, &globals);
    if (!globals_are_shared(&globals))
        return;
    context->diagnostics.count = diagnostic_count;
    context->error_count = error_count;
    globals.are_known = true;
    program->term = resolve_once(context, script, &globals);
}

// From the parser's term to a `script`. The parser gives all occurrences of a name one variable;
// here each binder gets its own, and LDScript within a query is closed off as an `invoke`.
#include "frontends/ldscript/frames.h"
#include "frontends/ldscript/ldscript.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/algebra.h"
#include "ir/core/definitions.h"
#include "ir/core/script.h"
#include "ir/core/variables.h"
#include "support/diagnostics.h"

#define QUOTED(term) diagnostic_quote(resolver->context, (term)->span).bytes

typedef struct {
    Context *context;
    Definitions definitions;
    Frame *frame;
    const Visible *visible;    // to the expression of a query that is being read
    const Visible *aggregated; // to an aggregate in it
    const Visible *correlated; // to every group, from around an EXISTS
    Terms unbound, assigned;   // the variables that functions use without declaring them
} Resolver;

static Term *script_expression(void *state, Term *term);
static Term *query_part(void *state, Term *term);

static Term *map(Resolver *resolver, Term *term, Rewrite *rewrite) {
    return term_map(resolver->context, term, rewrite, resolver);
}

static Term *copy_of(const Resolver *resolver, const Term *term) {
    return term_flagged(resolver->context, term, term->flags);
}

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

// Queries

static bool is_script(const Resolver *resolver, const Term *term) {
    if (term->op == OP_CALL) {
        Text iri = term->arguments[0]->rdf->text;
        return is_script_name(iri) || definitions_named(&resolver->definitions, iri).count;
    }
    return !is_variable(term) && term->op != OP_RDF && !operator_has(term->op, TRAIT_EXPRESSION);
}

static Term *site(Resolver *resolver, Term *term) {
    Context *context = resolver->context;
    Frame frame = {.kind = FRAME_SITE, .outer = resolver->frame, .visible = resolver->visible};
    resolver->frame = &frame;
    Term *body = script_expression(resolver, term);
    resolver->frame = frame.outer;
    Terms parts = {0};
    terms_add(context, &parts, term_lambda(context, frame.taken, body));
    terms_add_all(context, &parts, frame.arguments);
    return term_new(context, OP_INVOKE, term->span, parts);
}

// Outside functions, a word that names no variable is more likely a slip than an unbound one.
static void check_bare_name(const Resolver *resolver, Frame *query, Term *written) {
    Text text = source_text(resolver->context, written->span);
    if (text.length != written->variable->name.length ||
        frame_sees(resolver->context, query, resolver->visible, written))
        return;
    report_error(resolver->context, written->span, "nothing binds a variable named '%.*s'",
                 TEXT_ARGUMENTS(text));
    report_help(resolver->context, "a string has quotes, and a name has a prefix, as in ex:name");
}

static Term *query_expression(void *state, Term *term) {
    Resolver *resolver = state;
    if (is_script(resolver, term))
        return site(resolver, term);
    if (is_variable(term)) {
        check_bare_name(resolver, resolver->frame, term);
        return frame_find(resolver->context, resolver->frame, term);
    }
    const Visible *visible = resolver->visible;
    const Visible *correlated = resolver->correlated;
    bool is_exists = term->op == OP_MATCHED || term->op == OP_UNMATCHED;
    if (is_exists)
        resolver->correlated = visible;
    else if (operator_has(term->op, TRAIT_AGGREGATOR))
        resolver->visible = resolver->aggregated;
    term = map(resolver, term, is_exists ? query_part : query_expression);
    resolver->visible = visible;
    resolver->correlated = correlated;
    return term;
}

// An expression, or a clause whose first argument is one and whose others are variables.
static Term *clause(Resolver *resolver, Term *term, Visible visible) {
    const Visible *outer = resolver->visible;
    resolver->visible = &visible;
    Operator op = term->op;
    if (op == OP_FILTER || op == OP_BIND || op == OP_UNNEST || op == OP_AS || op == OP_ASCENDING ||
        op == OP_DESCENDING) {
        term = copy_of(resolver, term);
        for (size_t i = 0; i < term->count; i++)
            term->arguments[i] = (i ? query_part : query_expression)(resolver, term->arguments[i]);
    } else {
        term = query_expression(resolver, term);
    }
    resolver->visible = outer;
    return term;
}

// The group's filters also see `left`, as those of an OPTIONAL see the patterns before it.
static Term *group(Resolver *resolver, const Term *written, const Visible *left) {
    Term *result = copy_of(resolver, written);
    Visible whole = visible_new(resolver->context, arguments_of(written), left);
    for (size_t i = 0; i < written->count; i++) {
        Term *element = written->arguments[i];
        Visible before = visible_part(whole, i, resolver->correlated);
        if (element->op == OP_FILTER)
            element = clause(resolver, element, whole);
        else if (element->op == OP_BIND || element->op == OP_UNNEST)
            element = clause(resolver, element, before);
        else if (element->op == OP_OPTIONAL)
            element = term_with(resolver->context, element, 0,
                                group(resolver, element->arguments[0], &before));
        else
            element = query_part(resolver, element);
        result->arguments[i] = element;
    }
    return result;
}

// Each column of a SELECT sees those before it.
static Term *clauses(Resolver *resolver, const Term *list, const Visible *visible) {
    Term *result = copy_of(resolver, list);
    Visible whole = visible_new(resolver->context, arguments_of(list), visible);
    for (size_t i = 0; i < list->count; i++)
        result->arguments[i] = clause(resolver, list->arguments[i],
                                      visible_part(whole, list->op == OP_SELECT ? i : 0, visible));
    return result;
}

// SELECT * (e AS ?v), with the star written out.
static Term *without_star(Context *context, Term *query) {
    const Term *select = query->arguments[QUERY_FORM];
    Scope scope = scope_new(context);
    scope_add(&scope, query->arguments[QUERY_WHERE]);
    scope_add(&scope, query->arguments[QUERY_VALUES]);
    FOR_ARGUMENTS (column, select)
        if (column->op == OP_AS || (is_variable(column) && !scope_has(&scope, column)))
            terms_add(context, &scope.found, column);
    Term *form = term_new(context, OP_SELECT, select->span, scope.found);
    return term_with(context, query, QUERY_FORM, term_flagged(context, form, select->flags));
}

// The keys that give a grouped query its variables.
static Terms named_keys(Context *context, const Term *keys) {
    Terms named = {0};
    FOR_ARGUMENTS (key, keys)
        if (is_variable(key) || key->op == OP_AS)
            terms_add(context, &named, key);
    return named;
}

static Term *query(Resolver *resolver, Term *written) {
    Context *context = resolver->context;
    Term *form = written->arguments[QUERY_FORM];
    if (form->count && form->arguments[0]->op == OP_NOTHING)
        return query(resolver, without_star(context, written));
    Term *const *parts = written->arguments;
    Visible values = visible_new(context, TERMS(parts[QUERY_VALUES]), resolver->correlated);
    Visible rows = visible_new(context, TERMS(parts[QUERY_WHERE]), &values);
    Visible groups = visible_new(context, named_keys(context, parts[QUERY_GROUP_BY]), &values);
    Visible keyed_rows = visible_part(groups, groups.patterns.count, &rows);
    const Visible *results = query_is_grouped(written) ? &groups : &rows;
    Visible columns =
        visible_new(context, form->op == OP_SELECT ? arguments_of(form) : (Terms){0}, results);
    const Visible *aggregated = resolver->aggregated;
    resolver->aggregated = &keyed_rows;
    Term *result = copy_of(resolver, written);
    Term **resolved = result->arguments;
    resolved[QUERY_WHERE] = query_part(resolver, parts[QUERY_WHERE]);
    resolved[QUERY_VALUES] = query_part(resolver, parts[QUERY_VALUES]);
    resolved[QUERY_GROUP_BY] = clauses(resolver, parts[QUERY_GROUP_BY], &rows);
    resolved[QUERY_HAVING] = clauses(resolver, parts[QUERY_HAVING], results);
    resolved[QUERY_FORM] =
        form->op == OP_SELECT ? clauses(resolver, form, results) : query_part(resolver, form);
    resolved[QUERY_ORDER_BY] = clauses(resolver, parts[QUERY_ORDER_BY], &columns);
    resolver->aggregated = aggregated;
    return result;
}

static Term *query_part(void *state, Term *term) {
    Resolver *resolver = state;
    if (is_variable(term))
        return frame_find(resolver->context, resolver->frame, term);
    if (term->op == OP_GROUP)
        return group(resolver, term, resolver->correlated);
    return term->op == OP_QUERY ? query(resolver, term) : map(resolver, term, query_part);
}

// Queries within functions

static Term *name_literal(Context *context, const Term *variable) {
    return term_literal(context, written_name(variable->variable), TEXT(XSD "string"),
                        variable->span);
}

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

// `given` gets the variables that it takes from the function.
static Term *nested(Resolver *resolver, Term *term, Terms *given) {
    Frame frame = {.kind = FRAME_QUERY, .outer = resolver->frame};
    Resolver outer = *resolver;
    resolver->frame = &frame;
    resolver->visible = resolver->aggregated = resolver->correlated = NULL;
    term = query_part(resolver, term);
    *resolver = outer;
    if (term->op == OP_QUERY)
        rename_computed_columns(resolver->context, term, frame.taken);
    sparql_check_nested(resolver->context, term, frame.taken);
    *given = frame.taken;
    return term;
}

static bool is_select(const Term *value) {
    return value->op == OP_SOLUTIONS && value->arguments[0]->arguments[QUERY_FORM]->op == OP_SELECT;
}

// `columns` gets those that the query does not take from the function.
static Term *solutions(Resolver *resolver, Term *written, Terms *columns) {
    Context *context = resolver->context;
    Term *query = written->arguments[0];
    if (is_select(written) && !query->arguments[QUERY_FORM]->count && !query_is_grouped(query))
        query = without_star(context, query);
    Terms given;
    Terms parts = {0};
    terms_add(context, &parts, nested(resolver, query, &given));
    Terms all = is_select(written) ? variables_in_scope(context, parts.items[0]) : (Terms){0};
    FOR_TERMS (column, all)
        terms_add(context, &parts, name_literal(context, column));
    *columns = variables_except(context, all, given);
    return term_new(context, OP_SOLUTIONS, written->span, parts);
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
    bool is_let = form->op == OP_LET;
    const Term *row = is_let && written->count == 1 && written->arguments[0]->op == OP_LIST
                          ? written->arguments[0]
                          : written;
    if (row->op != OP_NOTHING && !lists_columns(context, row, value))
        return pattern(resolver, written);
    Term *result = row_pattern(resolver, row, columns, written->span);
    return is_let ? TERM(context, OP_LIST, written->span, result) : result;
}

// LET and FOR (rules 5 to 8).
static Term *binding_form(Resolver *resolver, const Term *form) {
    Term *value = form->arguments[1];
    bool is_query = value->op == OP_SOLUTIONS;
    Terms columns = {0};
    value = is_query ? solutions(resolver, value, &columns) : script_expression(resolver, value);
    size_t depth = binders_depth(&resolver->frame->locals);
    Term *bound = is_query ? query_pattern(resolver, form, value, columns)
                           : pattern(resolver, form->arguments[0]);
    Term *body = script_expression(resolver, last_argument(form));
    binders_pop_to(resolver->context, &resolver->frame->locals, depth);
    return TERM(resolver->context, form->op, form->span, bound, value, body);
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
    result->arguments[written->count - 1] = script_expression(resolver, last_argument(written));
    frame->lambdas--;
    binders_pop_to(resolver->context, &frame->locals, depth);
    return result;
}

// The other expressions

// SET on an undeclared variable declares it.
static Term *assignment(Resolver *resolver, Term *term) {
    Frame *frame = resolver->frame;
    const Term *written = term->arguments[0];
    Term *result = map(resolver, term, script_expression);
    if (frame_local(frame, written))
        return result;
    if (frame->kind == FRAME_SITE) {
        report_error(resolver->context, written->span, "SET cannot change %s from within a query",
                     QUOTED(written));
        report_help(resolver->context, "it changes a parameter, or a variable of LET or FOR");
    }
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
    Term *argument = query_expression(resolver, term);
    resolver->frame = frame;
    return frame_take(context, frame, argument);
}

// A call of xt:NAME is that operator, unless the program defines it.
static Term *call(Resolver *resolver, Term *term) {
    Term *result = map(resolver, term, script_expression);
    Text iri = term->arguments[0]->rdf->text;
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
        Term *part = script_expression(resolver, written->arguments[i]);
        bool is_count =
            operator_has(part->op, TRAIT_FUNCTION) && result_kinds(part->op) == KIND_INTEGER;
        result->arguments[i] = is_count ? TERM(resolver->context, OP_STR, part->span, part) : part;
    }
    return result;
}

static Term *script_expression(void *state, Term *term) {
    Resolver *resolver = state;
    Frame *frame = resolver->frame;
    Terms unused;
    switch (term->op) {
    case OP_VARIABLE:
        if (frame->kind == FRAME_SITE && !frame_local(frame, term))
            check_bare_name(resolver, frame->outer, term);
        return frame_find(resolver->context, frame, term);
    case OP_LET:
    case OP_FOR:
        return binding_form(resolver, term);
    case OP_LAMBDA:
        return lambda(resolver, term);
    case OP_SOLUTIONS:
        return solutions(resolver, term, &unused);
    case OP_GROUP:
        return nested(resolver, term, &unused);
    case OP_ASSIGN:
        return assignment(resolver, term);
    case OP_CALL:
        return call(resolver, term);
    case OP_CONCAT:
        return concatenation(resolver, term);
    case OP_BLOCK:
        if (term->count == 1)
            return script_expression(resolver, term->arguments[0]);
        break;
    case OP_RETURN:
        if (!frame->lambdas)
            report_error(resolver->context, term->span, "RETURN can only leave a function");
        break;
    default:
        if (operator_has(term->op, TRAIT_AGGREGATOR))
            return aggregate(resolver, term);
    }
    return map(resolver, term, script_expression);
}

// Functions

// A body sees no variable but its function's (rule 4).
static Term *definition(Resolver *resolver, const Term *written) {
    Context *context = resolver->context;
    Frame frame = {.kind = FRAME_FUNCTION};
    resolver->frame = &frame;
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
        terms_add(context,
                  variable->flags & FLAG_DECLARATION ? &resolver->assigned : &resolver->unbound,
                  variable);
    return term_with(context, written, 1, function);
}

// In Corese, a variable that one function sets without declaring it is seen by all.
static void report_unbound(const Resolver *resolver, const Table *assigned, const Term *variable) {
    Context *context = resolver->context;
    if (has_namesake(assigned, variable)) {
        report_error(context, variable->span, "%s is set in another function, and is local to it",
                     QUOTED(variable));
        report_help(context, "there are no global variables; pass it as an argument");
    } else {
        report_warning(context, variable->span, "%s is never bound", QUOTED(variable));
        report_help(context, "a function sees its parameters, but not the query's variables");
    }
}

void ldscript_resolve(Program *program) {
    Context *context = program->context;
    Term *script = program->term;
    Frame main = {.kind = FRAME_MAIN};
    Resolver resolver = {.context = context,
                         .definitions = definitions_of(context, script_definitions(script)),
                         .frame = &main};
    script->arguments[0] = query_part(&resolver, script->arguments[0]);
    for (size_t i = 1; i < script->count; i++)
        script->arguments[i] = definition(&resolver, script->arguments[i]);
    Table assigned = by_name(context, resolver.assigned);
    FOR_TERMS (variable, resolver.unbound)
        report_unbound(&resolver, &assigned, variable);
}

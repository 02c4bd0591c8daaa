// Infers the types of LDScript's functions, with the shared solver. What a variable or a function
// gives comes from its definition, and what a parameter must be from the uses that every call
// reaches. Only what must fail is refused: a wrong number of arguments, and a value that cannot be
// a collection or a function where one is needed. A wrong kind of RDF term is SPARQL's error, and
// gets a warning.
//
// Reading a term gives its model: an expression of the same kinds, in which a variable stands for
// the result of each call.
#include "frontends/ldscript/ldscript.h"

#include "ir/core/script.h"
#include "ir/core/variables.h"
#include "ir/types/solver.h"
#include "ir/types/typer.h"
#include "support/diagnostics.h"

#define QUOTED(term) diagnostic_quote(typer->context, (term)->span).bytes

// The script is read once for each.
typedef enum { SOLVE_VALUES, SOLVE_USES, REPORT_MISFITS } ScriptPhase;

typedef struct {
    Program *program;
    Context *context;
    Definitions definitions;
    Solver values;  // for each variable's `kinds`: what it may hold
    Solver uses;    // for its `expected`: what it must hold
    Table declared; // from a variable, or a function's result, to the IRI of its declared type
    ScriptPhase phase;
    Terms returned;  // the models of what the function at hand returns
    bool is_reached; // by every call of it that has no error
} ScriptTyper;

// 0 without a declaration.
static Kinds declared_kinds(const ScriptTyper *typer, const Variable *variable) {
    static const struct {
        char name[12];
        Kinds kinds;
    } names[] = {{"list", KINDS_COLLECTION}, {"map", KIND_MAP},     {"triple", KIND_TRIPLE},
                 {"uri", KIND_IRI},          {"bnode", KIND_BLANK}, {"literal", KINDS_LITERAL}};
    const Term *type = table_get(&typer->declared, KEY_OF(variable->number));
    if (!type)
        return 0;
    Text iri = type->rdf->text;
    for (size_t i = 0; text_starts_with(iri, TEXT(DT)) && i < COUNT_OF(names); i++)
        if (text_equal(iri_local_name(iri), text_of(names[i].name)))
            return names[i].kinds;
    Kinds kinds = datatype_kinds(iri);
    return kinds == KIND_OTHER ? KINDS_ALL : kinds & KIND_DOUBLE ? KINDS_NUMBER : kinds;
}

// The variable for the result of the lambda that is this argument of a `definition` or an `invoke`.
static Variable *result_of(const ScriptTyper *typer, const Term *owner, size_t index) {
    Table *results = &typer->program->call_results;
    Variable *result = table_get(results, KEY_OF(owner->arguments[index]));
    if (!result) {
        result = term_new_variable(typer->context, owner->span)->variable;
        result->kinds = KINDS_ALL;
        table_set(&typer->context->arena, results, KEY_OF(owner->arguments[index]), result);
    }
    return result;
}

static void declare(ScriptTyper *typer, const Variable *variable, const Term *declaration) {
    table_set(&typer->context->arena, &typer->declared, KEY_OF(variable->number),
              declaration->arguments[0]);
}

// Takes the declarations out. A variable that is assigned may hold anything.
static Term *prepare(void *state, Term *term) {
    ScriptTyper *typer = state;
    if (is_variable(term))
        term->variable->kinds = term->variable->expected = KINDS_ALL;
    if (term->op == OP_ASSIGN) {
        solver_fix(&typer->values, term->arguments[0]->variable, KINDS_ALL, term->span);
        solver_fix(&typer->uses, term->arguments[0]->variable, KINDS_ALL, term->span);
    }
    if (term->op == OP_DECLARED)
        declare(typer, last_argument(term)->variable, term);
    return term->op == OP_DECLARED ? prepare(typer, last_argument(term))
                                   : term_map(typer->context, term, prepare, typer);
}

static Term *prepare_definition(ScriptTyper *typer, Term *definition) {
    Term *lambda = last_argument(definition);
    const Term *body = last_argument(lambda);
    if (body->op == OP_DECLARED)
        lambda = term_with(typer->context, lambda, lambda->count - 1, last_argument(body));
    Term *prepared = term_with(typer->context, definition, 1, prepare(typer, lambda));
    if (body->op == OP_DECLARED)
        declare(typer, result_of(typer, prepared, 1), body);
    return prepared;
}

// Constraints

static Term *model_of(void *state, Term *term);

// For a term that some calls skip, or whose error they survive.
static Term *model_aside(void *state, Term *term) {
    ScriptTyper *typer = state;
    bool is_reached = typer->is_reached;
    typer->is_reached = false;
    Term *model = model_of(typer, term);
    typer->is_reached =
        is_reached && !term_contains(term, OP_RETURN) && !term_contains(term, OP_THROW);
    return model;
}

static void report_misfit(ScriptTyper *typer, Text user, const Term *value, Kinds kinds,
                          Kinds needed) {
    bool is_refused = needed & KINDS_OBJECT;
    (is_refused ? report_error : report_warning)(
        typer->context, value->span, "%.*s needs %s%s, but %s is %s", TEXT_ARGUMENTS(user),
        is_refused ? "a " : "", kinds_name(needed), QUOTED(value), kinds_name(kinds));
    if (needed == KINDS_CALLABLE)
        report_help(typer->context, "name a function by its IRI, or write LAMBDA(?x) { ... }");
    else if (is_refused)
        report_help(typer->context, "xt:list(...) makes a list, and xt:iota(n) that of 1 to n");
    else
        report_help(typer->context, "this is an error whenever it is evaluated");
}

// `user` fails unless the value, which has that model, meets the constraint.
static void need(ScriptTyper *typer, Text user, const Term *value, const Term *model,
                 Constraint constraint) {
    Kinds kinds = typer->phase == REPORT_MISFITS ? solved_kinds(&typer->values, model) : 0;
    Kinds needed = constraint.model ? constraint.model->variable->expected : constraint.kinds;
    if (kinds && !(kinds & needed))
        report_misfit(typer, user, value, kinds, needed);
    if (typer->phase == SOLVE_USES && typer->is_reached && is_variable(value)) {
        constraint.variable = value->variable;
        solver_add(&typer->uses, constraint);
    }
}

static void check_declared(ScriptTyper *typer, const Term *value, const Term *model,
                           const Variable *variable) {
    Kinds declared = typer->phase == REPORT_MISFITS ? declared_kinds(typer, variable) : 0;
    Kinds kinds = declared ? solved_kinds(&typer->values, model) : 0;
    if (kinds && !(kinds & declared))
        report_warning(typer->context, value->span, "%s is %s, where %s is declared", QUOTED(value),
                       kinds_name(kinds), kinds_name(declared));
}

static void bind(ScriptTyper *typer, Variable *variable, const Term *value, const Term *model) {
    check_declared(typer, value, model, variable);
    if (typer->phase == SOLVE_VALUES)
        solver_add(&typer->values, (Constraint){variable, KINDS_ALL, .model = model});
}

// Functions

// The function may be a choice among several.
static void check_arity(const ScriptTyper *typer, const Term *function, size_t count) {
    if (typer->phase != REPORT_MISFITS)
        return;
    ldscript_check_arity(typer->context, &typer->definitions, function, count, report_error);
    for (size_t i = 1; function->op == OP_IF && i < function->count; i++)
        ldscript_check_arity(typer->context, &typer->definitions, function->arguments[i], count,
                             report_error);
}

static Term *model_of_result(ScriptTyper *typer, const Term *lambda, bool is_reached) {
    Terms outer = typer->returned;
    bool was_reached = typer->is_reached;
    typer->returned = (Terms){0};
    typer->is_reached = is_reached;
    Term *last = model_of(typer, last_argument(lambda));
    terms_add(typer->context, &typer->returned, last);
    Term *any = term_new(typer->context, OP_COALESCE, lambda->span, typer->returned);
    typer->returned = outer;
    typer->is_reached = was_reached;
    return any;
}

// `models` is the call with a model for each argument.
static Term *model_of_call(ScriptTyper *typer, const Term *call, const Term *models) {
    const Term *function = call->arguments[0];
    bool is_named = is_rdf(function, RDF_IRI);
    const Term *definition =
        is_named ? definitions_find(&typer->definitions, function->rdf->text, call->count - 1)
                 : NULL;
    if (!definition) {
        bool is_cast = is_named && text_starts_with(function->rdf->text, TEXT(XSD));
        return TERM(typer->context, is_cast ? OP_CALL : OP_APPLY, call->span, call->arguments[0]);
    }
    for (size_t i = 1; i < call->count; i++) {
        const Term *parameter = last_argument(definition)->arguments[i - 1];
        need(typer, source_text(typer->context, function->span), call->arguments[i],
             models->arguments[i], (Constraint){.kinds = KINDS_ALL, parameter});
        check_declared(typer, call->arguments[i], models->arguments[i], parameter->variable);
    }
    return term_variable(typer->context, result_of(typer, definition, 1), call->span);
}

// Operators

// As the user wrote it, where it has more than one spelling.
static Text spelling_of(const ScriptTyper *typer, const Term *term) {
    Text written = source_text(typer->context, term->span);
    return operator_has(term->op, TRAIT_EXPRESSION) ? text_of(operators[term->op].spelling)
                                                    : text_split(&written, '(');
}

static bool is_mapping(Operator op) {
    return operator_has(op, TRAIT_HIGHER_ORDER) && argument_type(op, 2);
}

// KINDS_ALL where a wrong kind is no sure error. A number goes only with a number, a string is
// ordered only among strings, and MAP and its like need a collection among their arguments.
static Kinds operand_kinds(ScriptTyper *typer, const Term *models, size_t index) {
    Kinds taken = argument_kinds(models->op, index);
    if (taken == KINDS_LITERAL && operator_has(models->op, TRAIT_INFIX)) {
        Kinds other = solved_kinds(&typer->values, models->arguments[!index]);
        bool is_ordered =
            operator_has(models->op, TRAIT_ORDERING) && kinds_within(other, KINDS_TEXT);
        return other && (is_ordered || kinds_within(other, KINDS_NUMBER)) ? alike(other)
                                                                          : KINDS_ALL;
    }
    if (index != 1 || !is_mapping(models->op))
        return taken == KINDS_CALLABLE || (taken && !(taken & (KIND_IRI | KIND_BOOLEAN)))
                   ? taken
                   : KINDS_ALL;
    for (size_t i = 2; i < models->count; i++)
        if (solved_kinds(&typer->values, models->arguments[i]) & KINDS_COLLECTION)
            return KINDS_ALL;
    return KINDS_COLLECTION;
}

size_t arguments_given(const Term *term) {
    return term->op == OP_FOLD                            ? SIZE_MAX
           : term->op == OP_REDUCE || term->op == OP_SORT ? 2
                                                          : term->count - 1;
}

static Term *model_of_operation(ScriptTyper *typer, Term *term) {
    Term *models = term;
    for (size_t i = 0; i < term->count; i++) {
        bool is_aside = operator_has(term->op, TRAIT_LAZY) && (i || term->op != OP_IF);
        Term *model = (is_aside ? model_aside : model_of)(typer, term->arguments[i]);
        if (model != term->arguments[i] && models == term)
            models = term_flagged(typer->context, term, 0);
        models->arguments[i] = model;
    }
    for (size_t i = 0; i < term->count && typer->phase != SOLVE_VALUES; i++) {
        Kinds needed = operand_kinds(typer, models, i);
        need(typer, spelling_of(typer, term), term->arguments[i], models->arguments[i],
             (Constraint){.kinds = needed});
        if (needed == KINDS_CALLABLE || (term->op == OP_CALL && !i))
            check_arity(typer, term->arguments[i], arguments_given(term));
    }
    return term->op == OP_CALL || term->op == OP_APPLY ? model_of_call(typer, term, models)
                                                       : models;
}

// Binders and queries

static Term *model_of_binding(ScriptTyper *typer, Term *term) {
    const Term *pattern = term->arguments[0];
    Term *value = term->arguments[1];
    Term *model = model_of(typer, value);
    if (term->op == OP_LET && is_variable(pattern))
        bind(typer, pattern->variable, value, model);
    else
        need(typer, term->op == OP_FOR ? TEXT("FOR") : TEXT("this pattern"), value, model,
             (Constraint){.kinds = KINDS_COLLECTION});
    if (term->op == OP_LET)
        return model_of(typer, last_argument(term));
    model_aside(typer, last_argument(term));
    return term;
}

static void read_query(ScriptTyper *typer, const Term *term) {
    if (term->op == OP_UNNEST && term->count == 1)
        report_error(typer->context, term->span, "unnest needs a variable");
    if (term->op == OP_INVOKE) {
        const Term *lambda = term->arguments[0];
        for (size_t i = 1; i < term->count; i++)
            if (operator_has(term->arguments[i]->op, TRAIT_AGGREGATOR))
                bind(typer, lambda->arguments[i - 1]->variable, term->arguments[i],
                     term->arguments[i]);
        bind(typer, result_of(typer, term, 0), term, model_of_result(typer, lambda, true));
    }
    FOR_ARGUMENTS (argument, term)
        if (argument->op != OP_LAMBDA)
            read_query(typer, argument);
}

static Term *model_of(void *state, Term *term) {
    ScriptTyper *typer = state;
    Term *model = term;
    switch (term->op) {
    case OP_LAMBDA:
        model_of_result(typer, term, false);
        return term;
    case OP_LET:
    case OP_FOR:
        return model_of_binding(typer, term);
    case OP_BLOCK:
    case OP_ASSIGN:
        FOR_ARGUMENTS (statement, term)
            model = model_of(typer, statement);
        return term->count ? model : term_boolean(typer->context, true, term->span);
    case OP_RETURN:
        model = model_of(typer, term->arguments[0]);
        terms_add(typer->context, &typer->returned, model);
        typer->is_reached = false;
        return term;
    case OP_MANAGE:
        return term_boolean(typer->context, true, term->span);
    case OP_MATCHED:
    case OP_UNMATCHED:
    case OP_SOLUTIONS:
        read_query(typer, term);
        if (term->op == OP_SOLUTIONS && outcome_of(term->arguments[0]) != OUTCOME_TRUTH)
            return term_constant(typer->context, OP_LIST, term->span);
        return term_boolean(typer->context, true, term->span);
    default:
        if (term->op != OP_APPLY || term->count)
            return model_of_operation(typer, term);
        report_error(typer->context, term->span, "FUNCALL needs a function");
        return term;
    }
}

// Listing

static const char *shown_type(const ScriptTyper *typer, const Variable *variable, Kinds inferred) {
    Kinds declared = declared_kinds(typer, variable);
    return kinds_name(inferred & declared ? inferred & declared : inferred);
}

static void list_function(const ScriptTyper *typer, const Term *definition) {
    Buffer type = {.arena = &typer->context->arena};
    buffer_add_byte(&type, '(');
    FOR_TERMS (parameter, parameters_of(last_argument(definition)))
        buffer_format(&type, "%s%s", type.length > 1 ? ", " : "",
                      shown_type(typer, parameter->variable, parameter->variable->expected));
    const Variable *result = result_of(typer, definition, 1);
    buffer_format(&type, ") -> %s", shown_type(typer, result, result->kinds));
    Span name = definition->arguments[0]->span;
    PUSH(type.arena, typer->program->typings,
         ((Typing){name, source_text(typer->context, name), buffer_text(&type)}));
}

void ldscript_infer(Program *program) {
    Context *context = program->context;
    Term *script = program->term;
    ScriptTyper typer = {program, context, .values = {context, .is_certain = true},
                         .uses = {.context = context}};
    Term *main = script->arguments[0] = prepare(&typer, script->arguments[0]);
    for (size_t i = 1; i < script->count; i++)
        script->arguments[i] = prepare_definition(&typer, script->arguments[i]);
    typer.definitions = definitions_of(context, script_definitions(script));
    for (; typer.phase <= REPORT_MISFITS; typer.phase++) {
        FOR_TERMS (definition, script_definitions(script))
            bind(&typer, result_of(&typer, definition, 1), definition->arguments[0],
                 model_of_result(&typer, last_argument(definition), true));
        read_query(&typer, main);
    }
    ldscript_excuse_types(context, script);
    program->typed = (Terms){0};
    FOR_TERMS (occurrence, free_variables(context, main))
        if (occurrence->variable->name.length)
            terms_add(context, &program->typed, occurrence);
    FOR_TERMS (definition, script_definitions(script))
        list_function(&typer, definition);
    arena_reset(&context->scratch);
}

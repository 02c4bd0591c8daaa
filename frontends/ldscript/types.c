// Type inference. A type is a set of kinds, objects included. What a parameter must be comes from
// the uses that every call reaches; what a function gives comes from its body, narrowed in rounds
// from "anything". Only what must fail is refused: a wrong number of arguments, a collection that
// is none, and a function that is none. A wrong kind of RDF term is SPARQL's error, and a warning.
#include "frontends/ldscript/ldscript.h"

#include "frontends/sparql/kinds.h"
#include "ir/core/definitions.h"
#include "ir/core/script.h"
#include "ir/core/variables.h"
#include "support/diagnostics.h"

#define QUOTED(term) diagnostic_quote(solver->context, (term)->span).bytes

// A longer chain of functions keeps wider types, which is safe.
enum { ROUNDS = 8 };

// What is known of a variable, as kinds that it cannot have, so that a zeroed one knows nothing.
typedef struct {
    Kinds never;    // by its value
    Kinds unusable; // by the uses that every call reaches
    Kinds declared; // 0 without a declaration
    bool is_assigned;
} Facts;

typedef struct Signature {
    const Term *definition;
    Kinds result, declared;
    bool is_stale; // it, or a function that it calls, has changed since it was inferred
    VECTOR(struct Signature *) callers;
} Signature;

typedef struct {
    Program *program;
    Context *context;
    Definitions definitions;
    Table signatures;  // by the address of a definition's lambda
    Facts *facts;      // by variable number
    Kinds returned;    // by the function at hand
    bool is_reached;   // by every call of it that has no error
    Signature *caller; // the function at hand, in the first round
    bool reports;
} Solver;

static const char *type_name(Kinds kinds) {
    static const struct {
        Kinds kinds;
        char name[12];
    } objects[] = {{KIND_LIST, "dt:list"},     {KIND_MAP, "dt:map"},
                   {KIND_TRIPLE, "dt:triple"}, {KIND_SOLUTION, "solution"},
                   {KINDS_COLLECTION, "list"}, {KINDS_CALLABLE, "function"}};
    for (size_t i = 0; kinds & KINDS_OBJECT && i < COUNT_OF(objects); i++)
        if (kinds_within(kinds, objects[i].kinds))
            return objects[i].name;
    return kinds_name(kinds);
}

static Kinds declared_kinds(const Term *type) {
    static const struct {
        char name[12];
        Kinds kinds;
    } names[] = {{"list", KINDS_COLLECTION}, {"map", KIND_MAP},     {"triple", KIND_TRIPLE},
                 {"uri", KIND_IRI},          {"bnode", KIND_BLANK}, {"literal", KINDS_LITERAL}};
    Text iri = type->rdf->text;
    for (size_t i = 0; text_starts_with(iri, TEXT(DT)) && i < COUNT_OF(names); i++)
        if (text_equal(iri_local_name(iri), text_of(names[i].name)))
            return names[i].kinds;
    Kinds kinds = datatype_kinds(iri);
    return kinds == KIND_OTHER ? KINDS_ALL : kinds & KIND_DOUBLE ? KINDS_NUMBER : kinds;
}

static Facts *facts_of(const Solver *solver, const Term *variable) {
    return &solver->facts[variable->variable->number];
}

static Signature *signature_of(Solver *solver, const Term *definition) {
    Text key = KEY_OF(definition->arguments[1]);
    Signature *signature = table_get(&solver->signatures, key);
    if (!signature) {
        signature = NEW(&solver->context->arena, Signature);
        *signature = (Signature){definition, KINDS_ALL, .is_stale = true};
        table_set(&solver->context->arena, &solver->signatures, key, signature);
    }
    return signature;
}

// Takes the declarations out, and notes them and the assignments.
static Term *prepare(void *state, Term *term) {
    Solver *solver = state;
    if (term->op == OP_ASSIGN)
        facts_of(solver, term->arguments[0])->is_assigned = true;
    if (term->op != OP_DECLARED)
        return term_map(solver->context, term, prepare, solver);
    facts_of(solver, last_argument(term))->declared = declared_kinds(term->arguments[0]);
    return last_argument(term);
}

static Term *prepare_definition(Solver *solver, Term *definition) {
    Term *lambda = last_argument(definition);
    const Term *body = last_argument(lambda);
    if (body->op == OP_DECLARED)
        lambda = term_with(solver->context, lambda, lambda->count - 1, last_argument(body));
    Term *prepared = term_with(solver->context, definition, 1, prepare(solver, lambda));
    signature_of(solver, prepared)->declared =
        body->op == OP_DECLARED ? declared_kinds(body->arguments[0]) : 0;
    return prepared;
}

// Constraints

static Kinds infer_term(Solver *solver, Term *term);

// For a term that some calls skip, or whose error they survive.
static Kinds infer_aside(Solver *solver, Term *term) {
    bool is_reached = solver->is_reached;
    solver->is_reached = false;
    Kinds kinds = infer_term(solver, term);
    solver->is_reached = is_reached && !term_contains(term, OP_RETURN);
    return kinds;
}

static void report_mismatch(Solver *solver, const char *user, const Term *value, Kinds kinds,
                            Kinds needed) {
    bool is_refused = needed & KINDS_OBJECT;
    (is_refused ? report_error : report_warning)(
        solver->context, value->span, "%s needs %s%s, but %s is %s", user, is_refused ? "a " : "",
        type_name(needed), QUOTED(value), type_name(kinds));
    if (needed == KINDS_CALLABLE)
        report_help(solver->context, "name a function by its IRI, or write LAMBDA(?x) { ... }");
    else if (is_refused)
        report_help(solver->context, "xt:list(...) makes a list, and xt:iota(n) that of 1 to n");
    else
        report_help(solver->context, "this is an error whenever it is evaluated");
}

// `user` fails unless the value, which has these kinds, has one of those `needed`.
static void need(Solver *solver, const char *user, const Term *value, Kinds kinds, Kinds needed) {
    if (solver->reports && kinds && needed && !(kinds & needed))
        report_mismatch(solver, user, value, kinds, needed);
    if (solver->is_reached && is_variable(value) && !facts_of(solver, value)->is_assigned &&
        ~facts_of(solver, value)->unusable & needed)
        facts_of(solver, value)->unusable |= KINDS_ALL & ~needed;
}

static void check_declared(Solver *solver, const Term *value, Kinds kinds, Kinds declared) {
    if (solver->reports && kinds && declared && !(kinds & declared))
        report_warning(solver->context, value->span, "%s is %s, where %s is declared",
                       QUOTED(value), type_name(kinds), type_name(declared));
}

static Kinds parameter_kinds(const Solver *solver, const Term *parameter) {
    return KINDS_ALL & ~facts_of(solver, parameter)->unusable;
}

// Functions

static void check_arity(const Solver *solver, const Term *function, size_t count) {
    if (solver->reports)
        ldscript_check_arity(solver->context, &solver->definitions, function, count);
}

// The first argument of FUNCALL, MAP and the like.
static void need_function(Solver *solver, const char *user, const Term *function, Kinds kinds,
                          size_t count) {
    need(solver, user, function, kinds, KINDS_CALLABLE);
    check_arity(solver, function, count);
    if (function->op == OP_IF) {
        check_arity(solver, function->arguments[1], count);
        check_arity(solver, function->arguments[2], count);
    }
}

static Kinds infer_function(Solver *solver, const Term *lambda, bool is_reached) {
    Solver outer = *solver;
    solver->returned = 0;
    solver->is_reached = is_reached;
    Kinds kinds = infer_term(solver, last_argument(lambda));
    kinds |= solver->returned;
    solver->returned = outer.returned;
    solver->is_reached = outer.is_reached;
    return kinds;
}

static Kinds infer_call(Solver *solver, const Term *call, const Kinds *kinds) {
    const Term *function = call->arguments[0];
    size_t count = call->count - 1;
    need_function(solver, "FUNCALL", function, kinds[0], count);
    if (!is_rdf(function, RDF_IRI))
        return KINDS_ALL;
    const Term *definition = definitions_find(&solver->definitions, function->rdf->text, count);
    if (!definition)
        return text_starts_with(function->rdf->text, TEXT(XSD))
                   ? datatype_kinds(function->rdf->text)
                   : KINDS_ALL;
    for (size_t i = 1; i <= count; i++) {
        const Term *parameter = last_argument(definition)->arguments[i - 1];
        need(solver, solver->reports ? QUOTED(function) : "", call->arguments[i], kinds[i],
             parameter_kinds(solver, parameter));
        check_declared(solver, call->arguments[i], kinds[i], facts_of(solver, parameter)->declared);
    }
    Signature *signature = signature_of(solver, definition);
    if (solver->caller)
        PUSH(&solver->context->arena, signature->callers, solver->caller);
    return signature->result;
}

// Operators

static const char *spelling_of(Solver *solver, const Term *term) {
    Text written = source_text(solver->context, term->span);
    bool is_call = !operator_has(term->op, TRAIT_EXPRESSION) && solver->reports;
    return is_call ? text_copy(&solver->context->arena, text_split(&written, '(')).bytes
                   : operators[term->op].spelling;
}

static Kinds infer_mapping(Solver *solver, const Term *term, const Kinds *kinds) {
    const char *user = spelling_of(solver, term);
    need_function(solver, user, term->arguments[0], kinds[0], term->count - 1);
    Kinds others = 0;
    for (size_t i = 2; i < term->count; i++)
        others |= kinds[i];
    if (!(others & KINDS_COLLECTION))
        need(solver, user, term->arguments[1], kinds[1], KINDS_COLLECTION);
    return result_kinds(term->op);
}

// A number goes only with a number.
static Kinds operand_kinds(const Term *term, size_t index, const Kinds *kinds) {
    Kinds taken = argument_kinds(term->op, index);
    if (taken == KINDS_LITERAL && operator_has(term->op, TRAIT_INFIX))
        return kinds[!index] && kinds_within(kinds[!index], KINDS_NUMBER) ? KINDS_NUMBER : 0;
    return taken & (KIND_IRI | KIND_BOOLEAN) ? 0 : taken;
}

static Kinds infer_operation(Solver *solver, const Term *term, const Kinds *kinds) {
    Operator op = term->op;
    if (op == OP_FOLD || op == OP_REDUCE)
        need_function(solver, spelling_of(solver, term), term->arguments[0], kinds[0],
                      op == OP_FOLD ? SIZE_MAX : 2);
    if (op == OP_SORT && term->count == 2)
        need_function(solver, "xt:sort", term->arguments[1], kinds[1], 2);
    for (size_t i = 0; i < term->count; i++) {
        Kinds needed = operand_kinds(term, i, kinds);
        if (needed)
            need(solver, spelling_of(solver, term), term->arguments[i], kinds[i], needed);
    }
    return operator_has(op, TRAIT_EXPRESSION) ? operation_kinds(term, kinds) : result_kinds(op);
}

static Kinds infer_application(Solver *solver, const Term *term) {
    Kinds few[4] = {0};
    Kinds *kinds =
        term->count <= COUNT_OF(few) ? few : NEW_ARRAY(&solver->context->arena, Kinds, term->count);
    bool is_lazy = operator_has(term->op, TRAIT_LAZY);
    for (size_t i = 0; i < term->count; i++)
        kinds[i] = (is_lazy && (i || term->op != OP_IF) ? infer_aside
                                                        : infer_term)(solver, term->arguments[i]);
    if (term->op == OP_CALL || term->op == OP_APPLY)
        return infer_call(solver, term, kinds);
    if (operator_has(term->op, TRAIT_HIGHER_ORDER) && argument_type(term->op, 2))
        return infer_mapping(solver, term, kinds);
    return infer_operation(solver, term, kinds);
}

// Binders and queries

static void bind(Solver *solver, const Term *variable, const Term *value, Kinds kinds) {
    Facts *facts = facts_of(solver, variable);
    check_declared(solver, value, kinds, facts->declared);
    facts->never = facts->is_assigned ? 0 : KINDS_ALL & ~kinds;
}

static Kinds infer_binding(Solver *solver, const Term *term) {
    const Term *pattern = term->arguments[0];
    Term *value = term->arguments[1];
    Kinds kinds = infer_term(solver, value);
    if (term->op == OP_LET && is_variable(pattern))
        bind(solver, pattern, value, kinds);
    else
        need(solver, term->op == OP_FOR ? "FOR" : "this pattern", value, kinds, KINDS_COLLECTION);
    if (term->op == OP_LET)
        return infer_term(solver, last_argument(term));
    infer_aside(solver, last_argument(term));
    return KIND_BOOLEAN;
}

static Kinds infer_invoke(void *state, Term *invoke) {
    Solver *solver = state;
    if (invoke->op == OP_COLLECT)
        return KIND_LIST;
    const Term *lambda = invoke->arguments[0];
    for (size_t i = 1; i < invoke->count; i++) {
        Term *argument = invoke->arguments[i];
        bind(solver, lambda->arguments[i - 1], argument,
             argument->op == OP_COLLECT ? KIND_LIST
             : argument->op == OP_COUNT ? KIND_INTEGER
                                        : KINDS_ALL);
    }
    return infer_function(solver, lambda, false);
}

static void infer_in_query(Solver *solver, Term *term) {
    if (term->op == OP_UNNEST && term->count == 1)
        report_error(solver->context, term->span, "unnest needs a variable");
    if (term->op == OP_INVOKE)
        infer_invoke(solver, term);
    FOR_ARGUMENTS (argument, term)
        if (argument->op != OP_LAMBDA)
            infer_in_query(solver, argument);
}

static Kinds infer_block(Solver *solver, const Term *block) {
    Kinds kinds = KIND_BOOLEAN;
    FOR_ARGUMENTS (statement, block)
        kinds = infer_term(solver, statement);
    return kinds;
}

static Kinds infer_term(Solver *solver, Term *term) {
    switch (term->op) {
    case OP_VARIABLE:
        return KINDS_ALL & ~facts_of(solver, term)->never;
    case OP_RDF:
        return rdf_kinds(term->rdf);
    case OP_LAMBDA:
        infer_function(solver, term, false);
        return KIND_CLOSURE;
    case OP_LET:
    case OP_FOR:
        return infer_binding(solver, term);
    case OP_BLOCK:
        return infer_block(solver, term);
    case OP_ASSIGN:
        return infer_term(solver, last_argument(term));
    case OP_RETURN:
        solver->returned |= infer_term(solver, term->arguments[0]);
        solver->is_reached = false;
        return 0;
    case OP_MATCHED:
    case OP_UNMATCHED:
    case OP_SOLUTIONS:
        infer_in_query(solver, term);
        return term->op != OP_SOLUTIONS || outcome_of(term->arguments[0]) == OUTCOME_TRUTH
                   ? KIND_BOOLEAN
                   : KIND_LIST;
    default:
        if (term->op != OP_APPLY || term->count)
            return infer_application(solver, term);
        report_error(solver->context, term->span, "FUNCALL needs a function");
        return 0;
    }
}

// Whether anything new was found.
static bool infer_definition(Solver *solver, Signature *signature) {
    const Term *definition = signature->definition;
    const Term *lambda = last_argument(definition);
    uint64_t before = signature->result;
    FOR_TERMS (parameter, parameters_of(lambda))
        before += parameter_kinds(solver, parameter);
    signature->result &= infer_function(solver, lambda, true);
    check_declared(solver, definition->arguments[0], signature->result, signature->declared);
    uint64_t after = signature->result;
    FOR_TERMS (parameter, parameters_of(lambda))
        after += parameter_kinds(solver, parameter);
    return after != before;
}

static void infer_round(Solver *solver, bool is_first) {
    for (size_t i = 0; i < solver->signatures.entries.count; i++) {
        Signature *signature = solver->signatures.entries.items[i].value;
        if (!signature->is_stale)
            continue;
        solver->caller = is_first ? signature : NULL;
        signature->is_stale = infer_definition(solver, signature);
        for (size_t j = 0; signature->is_stale && j < signature->callers.count; j++)
            signature->callers.items[j]->is_stale = true;
    }
    solver->caller = NULL;
}

// Listing

static const char *shown_type(Kinds inferred, Kinds declared) {
    return type_name(inferred & declared ? inferred & declared : inferred);
}

static void add_typing(Program *program, const Term *subject, Text name, Text type) {
    PUSH(&program->context->arena, program->typings, ((Typing){subject->span, name, type}));
}

static void list_function(Solver *solver, const Term *definition) {
    Buffer type = {.arena = &solver->context->arena};
    buffer_add_byte(&type, '(');
    FOR_TERMS (parameter, parameters_of(last_argument(definition)))
        buffer_format(
            &type, "%s%s", type.length > 1 ? ", " : "",
            shown_type(parameter_kinds(solver, parameter), facts_of(solver, parameter)->declared));
    const Signature *signature = signature_of(solver, definition);
    buffer_format(&type, ") -> %s", shown_type(signature->result, signature->declared));
    const Term *name = definition->arguments[0];
    add_typing(solver->program, name, source_text(solver->context, name->span), buffer_text(&type));
}

static void list_variables(Solver *solver, Term *main) {
    Context *context = solver->context;
    sparql_find_kinds(solver->program, main, infer_invoke, solver);
    Terms variables = free_variables(context, main);
    FOR_TERMS (occurrence, variables) {
        const Variable *variable = occurrence->variable;
        if (variable->name.length)
            add_typing(solver->program, occurrence,
                       text_join(&context->arena, TEXT("?"), variable->name),
                       text_of(type_name(variable->expected)));
    }
}

void ldscript_infer(Program *program) {
    Context *context = program->context;
    Term *script = program->term;
    Solver solver = {program, context,
                     .facts = NEW_ARRAY(&context->arena, Facts, context->variable_count + 1)};
    Term *main = script->arguments[0] = prepare(&solver, script->arguments[0]);
    for (size_t i = 1; i < script->count; i++)
        script->arguments[i] = prepare_definition(&solver, script->arguments[i]);
    Terms definitions = script_definitions(script);
    solver.definitions = definitions_of(context, definitions);
    for (int round = 0; round < ROUNDS; round++)
        infer_round(&solver, !round);
    solver.reports = true;
    FOR_TERMS (definition, definitions)
        infer_definition(&solver, signature_of(&solver, definition));
    infer_in_query(&solver, main);
    solver.reports = false;
    list_variables(&solver, main);
    program->typed = (Terms){0};
    FOR_TERMS (definition, definitions)
        list_function(&solver, definition);
}

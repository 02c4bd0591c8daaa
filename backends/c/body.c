// Translates a lifted function to C statements. Errors are values there, so what has no effect
// stays one nested expression; a temporary is tested wherever an error must keep an effect away.
#include "backends/c/caller.h"
#include "backends/c/generator.h"
#include "ir/values/value.h"
#include "support/scan.h"
#include "support/source.h"

enum { LONGEST_OPERAND = 40 };

typedef const char *Code;

typedef struct {
    Code label; // NULL to return the error
    bool is_used;
} Handler;

typedef struct {
    Generator *generator;
    Arena *arena;
    Code function;
    Buffer out;
    size_t depth;
    Handler *handler;
    Table taken;
    VECTOR(Code) names; // by a variable's `slot`
} Body;

// Where a statement leaves its value.
typedef struct {
    enum { DISCARD, RETURN, STORE } way;
    Code variable;
} ResultPlace;

// Writes any statements that the term needs, and returns a C expression. The caller must use that
// exactly once, before it writes anything else.
static Code expression(Body *body, Term *term);
static void statement(Body *body, Term *term, ResultPlace target);

#define FORMAT(body, ...) (text_format((body)->arena, __VA_ARGS__).bytes)

PRINTF_LIKE(2) static void line(Body *body, const char *format, ...) {
    va_list values;
    va_start(values, format);
    body->depth -= *format == '}';
    buffer_add_spaces(&body->out, body->depth * 4);
    buffer_format_list(&body->out, format, values);
    buffer_add_byte(&body->out, '\n');
    body->depth += format[strlen(format) - 1] == '{';
    va_end(values);
}

static Code new_name(Body *body, Text wish) {
    return unique_name(body->arena, &body->taken, wish);
}

// The underscore keeps it apart from C's keywords and from the runtime's names.
static Code name_variable(Body *body, const Term *variable) {
    Text hint = source_text(body->generator->context, variable->span);
    if (!variable->variable->hint.length)
        hint = TEXT("");
    if (!take_byte(&hint, '?'))
        take_byte(&hint, '$');
    Text wish = hint.length ? text_join(body->arena, c_identifier(body->arena, hint), TEXT("_"))
                            : TEXT("t");
    variable->variable->slot = (uint32_t)body->names.count;
    PUSH(body->arena, body->names, new_name(body, wish));
    return body->names.items[body->names.count - 1];
}

static Code name_of(const Body *body, const Term *variable) {
    return body->names.items[variable->variable->slot];
}

static bool reads(const Term *term, const Term *variable) {
    if (is_variable(term))
        return term->variable == variable->variable;
    bool skips_first = term->op == OP_ASSIGN || term->op == OP_NESTED || term->op == OP_ENCLOSE;
    for (size_t i = skips_first; i < term->count; i++)
        if (reads(term->arguments[i], variable))
            return true;
    return false;
}

// C compilers warn of a variable that is never read.
static void excuse(Body *body, const Term *variable, const Term *scope) {
    if (!reads(scope, variable))
        line(body, "(void)%s;", name_of(body, variable));
}

static void check(Body *body, Code variable) {
    body->handler->is_used = true;
    line(body, "if (value_is_error(%s))", variable);
    if (body->handler->label)
        line(body, "    goto %s;", body->handler->label);
    else
        line(body, "    return %s;", variable);
}

static Code temporary(Body *body, Code value) {
    Code name = new_name(body, TEXT("t"));
    line(body, "Value %s = %s;", name, value);
    return name;
}

static bool is_atom(const Term *term) {
    return is_variable(term) || term->op == OP_RDF || term->op == OP_NOTHING;
}

static bool may_fail(const Term *term) {
    return !is_atom(term) && term->op != OP_ATTEMPT && term->op != OP_ENCLOSE &&
           term->op != OP_BOUND;
}

// Evaluates a term now, and leaves at an error.
static Code settled(Body *body, Term *term) {
    Code value = expression(body, term);
    if (!is_atom(term) && term->op != OP_CHECKED)
        value = temporary(body, value);
    if (may_fail(term))
        check(body, value);
    return value;
}

static bool has_effect(const Term *term) {
    Operator op = term->op;
    if (op == OP_APPLY || op == OP_LET || op == OP_FOR ||
        operator_has(op, TRAIT_HIGHER_ORDER | TRAIT_VOLATILE | TRAIT_LAZY) || op == OP_BLOCK)
        return true;
    for (size_t i = op == OP_ENCLOSE; i < term->count; i++)
        if (has_effect(term->arguments[i]))
            return true;
    return false;
}

static Code short_expression(Body *body, Term *term) {
    Code value = expression(body, term);
    return strlen(value) > LONGEST_OPERAND ? temporary(body, value) : value;
}

// C evaluates arguments in any order. So those before the last with an effect are settled first,
// and that one too, unless the rest are atoms.
static Code operands(Body *body, const Term *term, size_t first) {
    size_t settled_count = term->op == OP_BOX;
    bool rest_is_atoms = true;
    for (size_t i = term->count; !settled_count && i-- > first;) {
        if (has_effect(term->arguments[i]))
            settled_count = i + !rest_is_atoms;
        rest_is_atoms &= is_atom(term->arguments[i]);
    }
    Buffer list = {.arena = body->arena};
    for (size_t i = first; i < term->count; i++)
        buffer_format(&list, "%s%s", i > first ? ", " : "",
                      (i < settled_count ? settled : short_expression)(body, term->arguments[i]));
    return buffer_text(&list).bytes;
}

static Code array(Body *body, const Term *term, size_t first) {
    return term->count > first ? FORMAT(body, "(Value[]){%s}", operands(body, term, first))
                               : "NULL";
}

static Code text_constant(Body *body, Text text) {
    Writer writer = {.out = {.arena = body->arena}};
    write_c_string(&writer, text);
    return FORMAT(body, "TEXT(%s)", buffer_text(&writer.out).bytes);
}

static Code constant(Body *body, const RdfTerm *rdf) {
    Value value = value_of_rdf(body->arena, rdf);
    if (value.tag == VALUE_BOOLEAN || (value.tag == VALUE_INTEGER && value.integer != INT64_MIN))
        return FORMAT(body, "value_%s(%.*s)", value.tag == VALUE_BOOLEAN ? "boolean" : "integer",
                      TEXT_ARGUMENTS(rdf->text));
    Code text = text_constant(body, rdf->text);
    if (value.tag == VALUE_IRI || value.tag == VALUE_STRING)
        return FORMAT(body, "squall_%s(machine, %s)", value.tag == VALUE_IRI ? "iri" : "string",
                      text);
    return FORMAT(body, "squall_literal(machine, %s, %s, %s)", text,
                  text_constant(body, rdf->datatype), text_constant(body, rdf->language));
}

// An expression whose error goes no further than its value.
static Code attempted(Body *body, Term *term) {
    Body outer = *body;
    Handler handler = {new_name(body, TEXT("caught")), false};
    body->out = (Buffer){.arena = body->arena};
    body->handler = &handler;
    Code value = expression(body, term);
    Text statements = buffer_text(&body->out);
    body->out = outer.out;
    body->handler = outer.handler;
    Code result = handler.is_used ? temporary(body, "value_error()") : value;
    buffer_add(&body->out, statements);
    if (handler.is_used) {
        line(body, "%s = %s;", result, value);
        line(body, "%s:;", handler.label);
    }
    return result;
}

static Code connective(Body *body, const Term *term) {
    Code decisive = term->op == OP_EITHER ? "true" : "false";
    if (!term->count)
        return term->op == OP_EITHER ? "value_boolean(false)" : "value_boolean(true)";
    Code result =
        temporary(body, FORMAT(body, "squall_truth(%s)", attempted(body, term->arguments[0])));
    for (size_t i = 1; i < term->count; i++) {
        line(body, "if (!squall_is(%s, %s)) {", result, decisive);
        Code next = attempted(body, term->arguments[i]);
        line(body, "%s = squall_connect(%s, %s, %s);", result, decisive, result, next);
        line(body, "}");
    }
    return result;
}

static Code coalesce(Body *body, const Term *term) {
    Code result =
        temporary(body, term->count ? attempted(body, term->arguments[0]) : "value_error()");
    for (size_t i = 1; i < term->count; i++) {
        line(body, "if (value_is_error(%s)) {", result);
        Code next = attempted(body, term->arguments[i]);
        line(body, "%s = %s;", result, next);
        line(body, "}");
    }
    return result;
}

static Code closure(Body *body, const Term *term) {
    Generator *generator = body->generator;
    Term *lambda = term->arguments[0];
    Code name = unique_name(body->arena, &generator->taken,
                            text_format(body->arena, "%s_lambda", body->function));
    PUSH(body->arena, generator->functions,
         ((CFunction){name, lambda, lambda->count - term->count}));
    return FORMAT(body, "squall_closure(machine, &routine_%s, %s, %u)", name, array(body, term, 1),
                  term->count - 1);
}

static Code query(Body *body, const Term *term) {
    size_t number = 0;
    while (body->generator->queries.items[number] != term->arguments[0])
        number++;
    return FORMAT(body, "squall_query(machine, %zu, %s)", number, array(body, term, 1));
}

static Code operation(Body *body, const Term *term) {
    static const char constants[][sizeof "ENCODE_FOR_URI" + 8] = {
#define OPERATOR(NAME, ...) #NAME,
#include "ir/core/operators.def"
#undef OPERATOR
    };
    static const char inlined[OPERATOR_COUNT][sizeof "subtract"] = {
        [OP_ADD] = "add",           [OP_SUBTRACT] = "subtract", [OP_MULTIPLY] = "multiply",
        [OP_DIVIDE] = "divide",     [OP_EQUAL] = "equal",       [OP_UNEQUAL] = "unequal",
        [OP_LESS] = "less",         [OP_GREATER] = "greater",   [OP_AT_MOST] = "at_most",
        [OP_AT_LEAST] = "at_least", [OP_GET] = "get",           [OP_SET_ITEM] = "set",
        [OP_SWAP] = "swap"};
    if (*inlined[term->op])
        return FORMAT(body, "squall_%s(machine, %s)", inlined[term->op], operands(body, term, 0));
    return FORMAT(body, "squall_operate(machine, OP_%s, %s, %u)", constants[term->op],
                  array(body, term, 0), term->count);
}

static Code application(Body *body, const Term *term) {
    const Term *function = term->arguments[0];
    Term *definition =
        is_rdf(function, RDF_IRI)
            ? definitions_find(&body->generator->definitions, function->rdf->text, term->count - 1)
            : NULL;
    if (!definition)
        return operation(body, term);
    return FORMAT(body, "%s(machine%s%s)", function_name(body->generator, definition),
                  term->count > 1 ? ", " : "", operands(body, term, 1));
}

static Code stored(Body *body, Term *term) {
    Code result = temporary(body, "value_error()");
    statement(body, term, (ResultPlace){STORE, result});
    return result;
}

static Code expression(Body *body, Term *term) {
    switch (term->op) {
    case OP_VARIABLE:
        return name_of(body, term);
    case OP_CHECKED:
        return name_of(body, term->arguments[0]);
    case OP_RDF:
        return constant(body, term->rdf);
    case OP_NOTHING:
        return "closure_self()";
    case OP_ERROR:
        return "value_error()";
    case OP_IS_FALSE:
        return FORMAT(body, "squall_not(%s)", operands(body, term, 0));
    case OP_BOUND:
        return FORMAT(body, "value_boolean(!value_is_error(%s))",
                      attempted(body, term->arguments[0]));
    case OP_ATTEMPT:
        return attempted(body, term->arguments[0]);
    case OP_EITHER:
    case OP_BOTH:
        return connective(body, term);
    case OP_COALESCE:
        return coalesce(body, term);
    case OP_ENCLOSE:
        return closure(body, term);
    case OP_NESTED:
        return query(body, term);
    case OP_APPLY:
        return application(body, term);
    case OP_IF:
    case OP_LET:
    case OP_BLOCK:
    case OP_FOR:
    case OP_ASSIGN:
    case OP_RETURN:
        return stored(body, term);
    default:
        return operation(body, term);
    }
}

static void deliver(Body *body, Code value, ResultPlace target) {
    if (target.way == RETURN)
        line(body, "return %s;", value);
    else if (target.way == STORE)
        line(body, "%s = %s;", target.variable, value);
}

static void write_expression(Body *body, Term *term, ResultPlace target) {
    if (target.way != DISCARD)
        deliver(body, expression(body, term), target);
    else if (may_fail(term))
        settled(body, term);
    else if (term->op != OP_RDF)
        line(body, "(void)%s;", expression(body, term));
}

static bool does_nothing(const Term *term, ResultPlace target) {
    return target.way == DISCARD && (term->op == OP_RDF || (term->op == OP_BLOCK && !term->count));
}

static void write_if(Body *body, const Term *term, ResultPlace target) {
    Term *condition = term->arguments[0];
    Code value = expression(body, condition);
    bool is_boolean = result_kinds(condition->op) == KIND_BOOLEAN;
    Code truth = temporary(body, is_boolean ? value : FORMAT(body, "squall_truth(%s)", value));
    check(body, truth);
    line(body, "if (%s.integer) {", truth);
    statement(body, term->arguments[1], target);
    if (!does_nothing(term->arguments[2], target)) {
        line(body, "} else {");
        statement(body, term->arguments[2], target);
    }
    line(body, "}");
}

static void write_let(Body *body, Term *term, ResultPlace target) {
    for (; term->op == OP_LET; term = term->arguments[2]) {
        Code value = expression(body, term->arguments[1]);
        Code name = name_variable(body, term->arguments[0]);
        line(body, "Value %s = %s;", name, value);
        if (may_fail(term->arguments[1]))
            check(body, name);
        else
            excuse(body, term->arguments[0], term->arguments[2]);
    }
    statement(body, term, target);
}

static void write_block(Body *body, const Term *term, ResultPlace target) {
    for (size_t i = 0; i < term->count; i++)
        statement(body, term->arguments[i],
                  i + 1 < term->count ? (ResultPlace){DISCARD, NULL} : target);
    if (!term->count)
        deliver(body, "value_boolean(true)", target);
}

static void write_for(Body *body, const Term *term, ResultPlace target) {
    Code source = settled(body, term->arguments[1]);
    Code item = name_variable(body, term->arguments[0]);
    Code at = new_name(body, TEXT("at"));
    if (term->arguments[1]->op == OP_RANGE) {
        Code range = new_name(body, TEXT("range"));
        line(body, "Range %s = squall_range(%s);", range, source);
        line(body, "for (uint64_t %s = 0; %s < %s.count; %s++) {", at, at, range, at);
        line(body, "Value %s = range_item(%s, %s);", item, range, at);
    } else {
        line(body, "for (size_t %s = 0; %s < list_of(%s)->count; %s++) {", at, at, source, at);
        line(body, "Value %s = list_of(%s)->items[%s];", item, source, at);
    }
    excuse(body, term->arguments[0], term->arguments[2]);
    statement(body, term->arguments[2], (ResultPlace){DISCARD, NULL});
    line(body, "}");
    deliver(body, "value_boolean(true)", target);
}

static void write_assignment(Body *body, const Term *term, ResultPlace target) {
    Code value = settled(body, term->arguments[1]);
    Code name = name_of(body, term->arguments[0]);
    line(body, strcmp(name, value) ? "%s = %s;" : "(void)%s; // = %s", name, value);
    deliver(body, name, target);
}

static void write_return(Body *body, const Term *term) {
    Handler *outer = body->handler;
    body->handler = &(Handler){0};
    statement(body, term->arguments[0], (ResultPlace){RETURN, NULL});
    body->handler = outer;
}

static void statement(Body *body, Term *term, ResultPlace target) {
    if (term->op == OP_IF)
        write_if(body, term, target);
    else if (term->op == OP_LET)
        write_let(body, term, target);
    else if (term->op == OP_BLOCK)
        write_block(body, term, target);
    else if (term->op == OP_FOR)
        write_for(body, term, target);
    else if (term->op == OP_ASSIGN)
        write_assignment(body, term, target);
    else if (term->op == OP_RETURN)
        write_return(body, term);
    else
        write_expression(body, term, target);
}

Text function_body(Generator *generator, CFunction function, Buffer *parameters) {
    Arena *arena = &generator->context->arena;
    Term *lambda = function.lambda;
    Body body = {generator, arena, function.name, {.arena = arena}, 1, .handler = &(Handler){0}};
    line(&body, "SQUALL_ENTER(machine, %u, %u);", lambda->span.start, lambda->span.end);
    for (size_t i = 0; i + 1 < lambda->count; i++) {
        Code name = name_variable(&body, lambda->arguments[i]);
        buffer_format(parameters, ", Value %s", name);
        if (i < function.arity)
            check(&body, name);
    }
    statement(&body, last_argument(lambda), (ResultPlace){RETURN, NULL});
    return buffer_text(&body.out);
}

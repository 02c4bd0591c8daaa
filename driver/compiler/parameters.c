// Puts parameters in the place of their variables, as if the user had written the values there.
#include "driver/compiler/parameters.h"

#include "frontends/lexical.h"
#include "frontends/squall/syntax/lexer.h"
#include "ir/core/logic.h"

#define IRI_DATATYPE TEXT(RDFS "Resource")

Text parameter_datatype(Arena *arena, Text type) {
    if (text_equal_ignoring_case(type, TEXT("iri")))
        return IRI_DATATYPE;
    if (text_starts_with(type, TEXT("xsd:")))
        type = text_slice(type, strlen("xsd:"), type.length);
    Text datatype = text_join(arena, TEXT(XSD), type);
    return datatype_kinds(datatype) == KIND_OTHER ? TEXT("") : datatype;
}

static Term *term_of_token(Program *program, Token token) {
    Context *context = program->context;
    const Prologue *prologue = &program->prologue;
    if (token.form == FORM_WORD)
        token.text = text_join(&context->arena, TEXT(":"), lexical_normalise(context, token.text));
    if (token.form == FORM_WORD || token.form == FORM_PREFIXED_NAME)
        return term_iri(context, lexical_prefixed_name(context, prologue, token.text, token.span),
                        token.span);
    if (token.form == FORM_IRI && *token.text.bytes == '<' && text_ends_with(token.text, TEXT(">")))
        return term_iri(context, lexical_iri(context, prologue, token.text, token.span),
                        token.span);
    return token.form == FORM_LITERAL || token.form == FORM_QUOTE ? token.value : NULL;
}

static void check_type(Context *context, const Parameter *parameter, const Term *value) {
    Kinds allowed = rdf_kinds(&(RdfTerm){.sort = RDF_PARAMETER, .datatype = parameter->datatype});
    if (kinds_within(rdf_kinds(value->rdf), allowed == KIND_DOUBLE ? KINDS_NUMBER : allowed))
        return;
    report_error(context, value->span, "the parameter '%.*s' takes %s, not %s",
                 TEXT_ARGUMENTS(parameter->name), kinds_name(allowed),
                 kinds_name(rdf_kinds(value->rdf)));
    if (allowed == KIND_STRING)
        report_help(context, "a string has quotes, which the shell must not take: '\"text\"'");
}

// The value may use the program's prefixes.
static RdfTerm read_value(Program *program, const Parameter *parameter) {
    Context *context = program->context;
    const char *name = text_join(&context->arena, TEXT("--bind "), parameter->name).bytes;
    const Source *source = source_add(context, (Input){.name = name, .bytes = parameter->value});
    Lexer lexer = {.context = context,
                   .source = source,
                   .prologue = &program->prologue,
                   .cursor = source->text.bytes};
    Term *value = term_of_token(program, lexer_next(&lexer));
    if (value && lexer_next(&lexer).form == FORM_END) {
        check_type(context, parameter, value);
    } else if (!context->error_count) {
        report_error(context, source_span(source, source->text.bytes, lexer.cursor),
                     "the value of '%.*s' is not one IRI or literal",
                     TEXT_ARGUMENTS(parameter->name));
        report_help(context, "write it as in a source: 42, \"two words\", foaf:name or <http://…>");
    }
    if (!value || context->error_count)
        context_stop(context);
    return *value->rdf;
}

typedef struct {
    Program *program;
    Parameter *parameter;
    size_t query_depth, minus_depth;
} Substitution;

static bool is_named(const Term *term, Text name) {
    return is_variable(term) && text_equal(term->variable->name, name);
}

static bool has_named(Terms terms, Text name) {
    FOR_TERMS (term, terms)
        if (is_named(term, name))
            return true;
    return false;
}

static _Noreturn void refuse_use(const Substitution *substitution, Span span, const char *use,
                                 const char *help) {
    Context *context = substitution->program->context;
    report_error(context, span, "'%.*s' is a parameter, so it cannot be %s",
                 TEXT_ARGUMENTS(substitution->parameter->name), use);
    report_help(context, "%s", help);
    context_stop(context);
}

// MINUS compares the variables of its two sides, so it would not compare a value.
static Term *value_at(Substitution *substitution, Span span) {
    Program *program = substitution->program;
    Parameter *parameter = substitution->parameter;
    if (substitution->minus_depth)
        refuse_use(substitution, span, "under MINUS", "FILTER NOT EXISTS can test it");
    if (!parameter->term) {
        parameter->term = NEW(&program->context->arena, RdfTerm);
        *parameter->term =
            parameter->value.bytes
                ? read_value(program, parameter)
                : (RdfTerm){RDF_PARAMETER, parameter->name, parameter->datatype, {0}};
        parameter->span = span;
        parameter->is_used = true;
    }
    Term *value = term_constant(program->context, OP_RDF, span);
    value->rdf = parameter->term;
    return value;
}

static Term *substitute(void *state, Term *term);

// The outermost query keeps the column. Around a subquery, the variable is replaced anyway.
static Term *substitute_in_select(Substitution *substitution, Term *select) {
    Context *context = substitution->program->context;
    Terms items = {0};
    FOR_ARGUMENTS (item, select)
        if (!is_named(item, substitution->parameter->name))
            terms_add(context, &items, substitute(substitution, item));
        else if (substitution->query_depth == 1)
            terms_add(context, &items,
                      TERM(context, OP_AS, item->span, value_at(substitution, item->span), item));
    if (select->count && !items.count)
        refuse_use(substitution, select->span, "all that a subquery selects", "use FILTER EXISTS");
    return term_flagged(context, term_new(context, OP_SELECT, select->span, items), select->flags);
}

static bool mentions(const Term *term, Text name) {
    FOR_ARGUMENTS (argument, term)
        if (mentions(argument, name))
            return true;
    return is_named(term, name);
}

static bool assigns(const Term *term, Text name) {
    switch (term->op) {
    case OP_VALUES:
    case OP_LET:
    case OP_FOR:
    case OP_ASSIGN:
    case OP_DECLARE:
        return mentions(term->arguments[0], name);
    case OP_AS:
    case OP_BIND:
    case OP_QUERY_STEP:
        return is_named(term->arguments[1], name);
    case OP_UNNEST:
        return has_named((Terms){(Term **)term->arguments + 1, term->count - 1, 0}, name);
    default:
        return false;
    }
}

// In LDQL, a seed that is no variable is in a list, and PROJECT keeps only variables.
static Term *prepare_list(Context *context, Term *term, Text name) {
    Term *first = term->arguments[0];
    if (term->op == OP_SEED)
        return is_named(first, name)
                   ? term_with(context, term, 0, TERM(context, OP_LIST, first->span, first))
                   : term;
    Terms kept = {0};
    FOR_ARGUMENTS (variable, first)
        if (!is_named(variable, name))
            terms_add(context, &kept, variable);
    return term_with(context, term, 0, term_new(context, OP_LIST, first->span, kept));
}

static Term *substitute(void *state, Term *term) {
    Substitution *substitution = state;
    Context *context = substitution->program->context;
    Text name = substitution->parameter->name;
    spend(context, 1, term->span);
    if (is_named(term, name))
        return value_at(substitution, term->span);
    if (assigns(term, name))
        refuse_use(substitution, term->span, "given a value here",
                   "give this variable another name");
    if (term->op == OP_BOUND && term->count && is_named(term->arguments[0], name))
        return value_at(substitution, term->span), term_boolean(context, true, term->span);
    if (term->op == OP_SELECT)
        return substitute_in_select(substitution, term);
    if (term->op == OP_DEFINITION ||
        (term->op == OP_LAMBDA && has_named(parameters_of(term), name)))
        return term;
    if (term->op == OP_SEED || term->op == OP_PROJECT)
        term = prepare_list(context, term, name);
    Substitution inside = *substitution;
    inside.query_depth += term->op == OP_QUERY || term->op == OP_MODIFY;
    inside.minus_depth += term->op == OP_MINUS;
    return term_map(context, term, substitute, &inside);
}

// SPARQL lets a pattern's subject be a literal, but no graph has such a triple.
static bool needs_iri(const Term *term, size_t index) {
    if (term->op == OP_TRIPLE)
        return index < 2 || is_iri(term->arguments[1], TEXT(RDF "type"));
    return term->op == OP_GRAPH || term->op == OP_SERVICE || term->op == OP_DESCRIBE ||
           term->op == OP_FROM_NAMED || (term->op == OP_SEED && !index) ||
           operator_has(term->op, TRAIT_PATH);
}

// Where a string is seldom what is meant.
static bool needs_type(const Term *term, size_t index) {
    Kinds kinds = argument_kinds(term->op, index);
    return is_expression(term) && (kinds == KINDS_LITERAL || !(kinds & KIND_STRING));
}

typedef bool PlaceTest(const Term *term, size_t index);

static const Term *find_place(const Term *term, const RdfTerm *value, PlaceTest *test) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *argument = term->arguments[i];
        const Term *only =
            argument->op == OP_LIST && argument->count == 1 ? argument->arguments[0] : argument;
        bool is_here = only->op == OP_RDF && only->rdf == value && test(term, i);
        const Term *place = is_here ? only : find_place(argument, value, test);
        if (place)
            return place;
    }
    return NULL;
}

static Text default_datatype(Program *program, const RdfTerm *parameter) {
    const Term *place = find_place(program->term, parameter, needs_type);
    if (place) {
        report_error(program->context, place->span, "the parameter '%.*s' needs a type here",
                     TEXT_ARGUMENTS(parameter->text));
        report_help(program->context, "give it one, as in --param %.*s:integer",
                    TEXT_ARGUMENTS(parameter->text));
    }
    return TEXT(XSD "string");
}

static void check_iri_places(Program *program, const Parameter *parameter) {
    RdfTerm *value = parameter->term;
    const Term *place = value ? find_place(program->term, value, needs_iri) : NULL;
    if (place && value->sort == RDF_PARAMETER && !value->datatype.length)
        value->datatype = IRI_DATATYPE;
    if (place && rdf_kinds(value) != KIND_IRI)
        report_error(program->context, place->span, "'%.*s' must be an IRI here, not %s",
                     TEXT_ARGUMENTS(parameter->name), kinds_name(rdf_kinds(value)));
}

void parameters_substitute(Program *program, Parameters parameters) {
    for (size_t i = 0; i < parameters.count; i++) {
        Substitution substitution = {.program = program, .parameter = &parameters.items[i]};
        parameters.items[i].term = NULL;
        program->term = substitute(&substitution, program->term);
        check_iri_places(program, &parameters.items[i]);
    }
}

Terms parameters_settle(Program *program, Parameters parameters) {
    Terms open = {0};
    for (size_t i = 0; i < parameters.count; i++) {
        const Parameter *parameter = &parameters.items[i];
        RdfTerm *value = parameter->term;
        check_iri_places(program, parameter);
        if (!value || value->sort != RDF_PARAMETER)
            continue;
        if (!value->datatype.length)
            value->datatype = default_datatype(program, value);
        terms_add(program->context, &open, term_rdf(program->context, *value, parameter->span));
    }
    return open;
}

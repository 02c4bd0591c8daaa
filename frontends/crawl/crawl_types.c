// Minimal type inference (sections 4.2 and 4.4). The rules give constraints of the form
// value ≤ type. Each variable gets the greatest type that meets them, and then each property
// without a known range gets the least range (section 6).
#include "frontends/crawl/crawl.h"
#include "ir/types/solver.h"
#include "ir/types/typer.h"
#include "ir/vocabulary/ranges.h"
#include "support/diagnostics.h"

// The type of a property's objects, or of a comparison's operands.
typedef struct {
    const Term *property; // an IRI, a variable or a comparison
    Term *type;
    Terms objects;
} PropertyRange;

// A type, known or not, that some values must have.
typedef struct {
    Term *type;                 // a variable of the solver
    const Term *owner;          // the property, step or function that asks for it
    Span place;                 // where it does so
    const PropertyRange *range; // whose type it is, or NULL
} TypeDemand;

typedef struct {
    Program *program;
    Context *context;
    Solver solver;
    Ranges given;
    Table of_iri;                // from a property to its PropertyRange
    PropertyRange **of_variable; // by number; NULL for a variable that is no property
} CrawlInference;

// A quotient of integers is no integer.
static bool is_arithmetic(Operator op) {
    return operator_has(op, TRAIT_ARITHMETIC) && op != OP_DIVIDE;
}

// The paper has one type of strings, and one of the numbers that are not all integers.
static Kinds simple_type(Kinds kinds) {
    return (kinds & TYPE_ANY) | (kinds & KINDS_TEXT ? KINDS_TEXT : 0) |
           (kinds & (KIND_FRACTION | KIND_DOUBLE) ? KINDS_NUMBER : 0);
}

// Where SPARQL's signatures are wider than their types here.
static Kinds operand_type(Operator op, size_t index) {
    switch (op) {
    case OP_IS_FALSE:
        return KIND_BOOLEAN;
    case OP_LANG:
    case OP_IRI:
        return KINDS_TEXT;
    case OP_SUBSTR:
        return index ? KIND_INTEGER : KINDS_TEXT;
    case OP_YEAR:
    case OP_MONTH:
    case OP_DAY:
        return KIND_DATE | KIND_DATE_TIME;
    default:
        return argument_kinds(op, index) == (KINDS_MOMENT | KIND_OTHER)
                   ? KIND_DATE_TIME
                   : simple_type(argument_kinds(op, index));
    }
}

static Kinds leaf_type(void *arena, const Term *leaf) {
    return is_variable(leaf) ? leaf->variable->expected : type_of_rdf(arena, leaf->rdf);
}

Kinds crawl_type_of(Context *context, const Term *value) {
    return simple_type(expression_kinds(value, leaf_type, &context->arena));
}

static Term *unknown_type(CrawlInference *inference, Span span) {
    Term *type = term_new_variable(inference->context, span);
    type->variable->expected = TYPE_ANY;
    return type;
}

static Term *known_type(CrawlInference *inference, Kinds kinds, Span cause) {
    Term *type = term_new_variable(inference->context, cause);
    solver_fix(&inference->solver, type->variable, kinds, cause);
    return type;
}

static PropertyRange *new_range(CrawlInference *inference, const Term *property, Kinds known,
                                Span cause) {
    PropertyRange *range = NEW(&inference->context->arena, PropertyRange);
    range->property = property;
    range->type = known ? known_type(inference, known, cause) : unknown_type(inference, cause);
    return range;
}

static bool is_fixed(CrawlInference *inference, const Term *variable) {
    return solver_unknown(&inference->solver, variable->variable)->is_fixed;
}

static const char *name_of_range(Context *context, Kinds range) {
    return text_format(&context->arena, "range(%s)", type_name(range)).bytes;
}

// The least type that holds all its objects, once their types are known.
static Kinds least_range(CrawlInference *inference, const PropertyRange *range) {
    Kinds least = is_fixed(inference, range->type) ? range->type->variable->expected : 0;
    FOR_TERMS (object, range->objects)
        least |= crawl_type_of(inference->context, object) & range->type->variable->expected;
    return least;
}

static const char *name_of_type(CrawlInference *inference, const Term *value) {
    const PropertyRange *range =
        is_variable(value) ? inference->of_variable[value->variable->number] : NULL;
    return range ? name_of_range(inference->context, least_range(inference, range))
                 : type_name(crawl_type_of(inference->context, value));
}

static Text describe_demand(CrawlInference *inference, TypeDemand demand) {
    Arena *arena = &inference->context->arena;
    const char *type = type_name(demand.range ? least_range(inference, demand.range)
                                              : demand.type->variable->expected);
    Operator op = demand.owner->op;
    if (is_comparison(op))
        return text_format(arena, "it is compared with %s", type);
    if (demand.range)
        return text_format(arena, "the range of %s is %s",
                           crawl_spell(inference->program, demand.owner), type);
    const char *role = op == OP_FROM_NAMED ? "what 'from named' looks up"
                       : op == OP_GRAPH    ? "a graph's name"
                       : op == OP_TRIPLE   ? "a subject or property"
                       : op == OP_FILTER   ? "a filter"
                                           : NULL;
    if (role)
        return text_format(arena, "%s must be %s", role, type);
    return text_format(arena, "%s takes %s", operators[op].spelling, type);
}

// Shows the other place: where the variable got its type, or else where the demand did.
static void note_cause(CrawlInference *inference, const Term *value, TypeDemand demand) {
    Context *context = inference->context;
    const Term *typed = is_variable(value) ? value : demand.type;
    Span cause = solver_unknown(&inference->solver, typed->variable)->cause;
    if (!cause.start || (!is_variable(value) && is_comparison(demand.owner->op)))
        return;
    Text what = is_variable(value) ? text_format(&context->arena, "%s is %s",
                                                 crawl_spell(inference->program, value),
                                                 name_of_type(inference, value))
                                   : describe_demand(inference, demand);
    report_note(context, cause, text_join(&context->arena, what, TEXT(" because of this")));
}

static void report_clash(CrawlInference *inference, const Term *value, TypeDemand demand) {
    Context *context = inference->context;
    report_error(context, value->span, "%s is %s, but %s",
                 diagnostic_quote(context, value->span).bytes, name_of_type(inference, value),
                 describe_demand(inference, demand).bytes);
    note_cause(inference, value, demand);
    if (demand.owner->op == OP_FILTER)
        report_help(context, "compare it with something, or make it part of a triple");
    else if (demand.type->variable->expected == KINDS_TEXT)
        report_help(context, "str(...) makes a string of any term");
}

// lower ≤ demand. A type that is not known yet must in turn be one that can lie above `lower`.
static bool subtype(CrawlInference *inference, const Term *lower, TypeDemand demand) {
    Solver *solver = &inference->solver;
    if (!solver_add(solver,
                    (Constraint){lower->variable, TYPE_ANY, demand.type, .cause = demand.place}))
        return false;
    return is_fixed(inference, demand.type) ||
           solver_add(solver, (Constraint){demand.type->variable, TYPE_ANY, lower, type_widest,
                                           .cause = demand.place});
}

static void check(CrawlInference *inference, Term *value, TypeDemand demand);
static void check_step(CrawlInference *inference, Term *term);

static void check_as(CrawlInference *inference, Term *value, Kinds type, const Term *owner) {
    check(inference, value,
          (TypeDemand){known_type(inference, type, (Span){0}), owner, owner->span, NULL});
}

static void check_object(CrawlInference *inference, Term *object, PropertyRange *range,
                         Span place) {
    check(inference, object, (TypeDemand){range->type, range->property, place, range});
    terms_add(inference->context, &range->objects, object);
}

// Γ ⊢ e₁ : T and Γ ⊢ e₂ : T give Γ ⊢ e₁ = e₂. Constants go last, so that they get the blame.
static void check_comparison(CrawlInference *inference, const Term *comparison) {
    PropertyRange *operands = new_range(inference, comparison, 0, comparison->span);
    for (int constants = 0; constants < 2; constants++)
        FOR_ARGUMENTS (operand, comparison)
            if ((operand->op == OP_RDF) == constants)
                check_object(inference, operand, operands, comparison->span);
}

// Γ ⊢ e₁ : T, Γ ⊢ e₂ : T and T ≤ xsd:decimal give Γ ⊢ e₁ + e₂ : T.
static void check_arithmetic(CrawlInference *inference, const Term *sum, TypeDemand demand) {
    bool is_whole = demand.type->variable->expected == KIND_INTEGER;
    FOR_ARGUMENTS (operand, sum)
        if (is_whole)
            check(inference, operand, demand);
        else
            check_as(inference, operand, KINDS_NUMBER, sum);
}

static void check_arguments(CrawlInference *inference, Term *value, TypeDemand demand) {
    if (is_comparison(value->op))
        check_comparison(inference, value);
    else if (is_arithmetic(value->op))
        check_arithmetic(inference, value, demand);
    else if (value->op == OP_MATCHED || value->op == OP_UNMATCHED)
        check_step(inference, value->arguments[0]);
    else
        for (size_t i = 0; i < value->count; i++)
            check_as(inference, value->arguments[i], operand_type(value->op, i), value);
}

static void check_choice(CrawlInference *inference, const Term *choice, TypeDemand demand) {
    if (choice->op == OP_IF)
        check_as(inference, choice->arguments[0], KIND_BOOLEAN, choice);
    for (size_t i = choice->op == OP_IF; i < choice->count; i++)
        check(inference, choice->arguments[i], demand);
}

// A parameter that has no type takes the first that is asked of it, or else is a string.
static void type_parameter(RdfTerm *parameter, Kinds asked) {
    if (asked == KIND_IRI)
        parameter->datatype = TEXT(RDFS "Resource");
    else
        parameter->datatype = type_iri(asked).length ? type_iri(asked) : TEXT(XSD "string");
}

// Γ ⊢ value : demand
static void check(CrawlInference *inference, Term *value, TypeDemand demand) {
    if (is_rdf(value, RDF_PARAMETER) && !value->rdf->datatype.length)
        type_parameter((RdfTerm *)value->rdf, demand.type->variable->expected);
    if (operator_has(value->op, TRAIT_CHOICE)) {
        check_choice(inference, value, demand);
        return;
    }
    Kinds least =
        is_arithmetic(value->op) ? KIND_INTEGER : crawl_type_of(inference->context, value);
    check_arguments(inference, value, demand);
    if (!subtype(inference, is_variable(value) ? value : known_type(inference, least, value->span),
                 demand))
        report_clash(inference, value, demand);
}

static void report_plain_uri(CrawlInference *inference, const Term *property) {
    Context *context = inference->context;
    const char *name = crawl_spell(inference->program, property);
    report_error(context, property->span, "%s is xsd:anyURI, but a property must be range(...)",
                 name);
    note_cause(inference, property, (TypeDemand){0});
    report_help(context, "annotate it as, say, %s: range(xsd:anyURI), or not at all", name);
}

static PropertyRange *range_of_variable(CrawlInference *inference, const Term *property) {
    PropertyRange **range = &inference->of_variable[property->variable->number];
    if (*range)
        return *range;
    if (is_fixed(inference, property) && property->variable->expected == KIND_IRI)
        report_plain_uri(inference, property);
    PropertyRange *made = new_range(inference, property, 0, property->span);
    if (property->variable->expected == KIND_IRI)
        *range = made;
    return made;
}

static PropertyRange *range_of_iri(CrawlInference *inference, const Term *property) {
    if (!is_rdf(property, RDF_IRI))
        return new_range(inference, property, 0, property->span);
    Text iri = property->rdf->text;
    PropertyRange *range = table_get(&inference->of_iri, iri);
    if (!range) {
        range = new_range(inference, property, range_of(&inference->given, iri), (Span){0});
        table_set(&inference->context->arena, &inference->of_iri, iri, range);
    }
    return range;
}

// Γ ⊢ s : xsd:anyURI and Γ ⊢ o : S(p) give Γ ⊢ s p o.
static void check_triple(CrawlInference *inference, const Term *triple) {
    Term *property = triple->arguments[1];
    check_as(inference, triple->arguments[0], KIND_IRI, triple);
    check_as(inference, property, KIND_IRI, triple);
    PropertyRange *range =
        (is_variable(property) ? range_of_variable : range_of_iri)(inference, property);
    check_object(inference, triple->arguments[2], range, triple->span);
}

static void check_annotation(CrawlInference *inference, const Term *declaration) {
    const Term *variable = declaration->arguments[0];
    const Term *type = declaration->arguments[1];
    bool is_range = type->op == OP_RANGE_TYPE;
    Kinds named = type_named((is_range ? type->arguments[0] : type)->rdf->text);
    solver_fix(&inference->solver, variable->variable, is_range ? KIND_IRI : named,
               declaration->span);
    if (is_range)
        inference->of_variable[variable->variable->number] =
            new_range(inference, variable, named, declaration->span);
}

// Scripts and queries.
static void check_step(CrawlInference *inference, Term *term) {
    if (term->op == OP_DECLARE && term->count > 1)
        check_annotation(inference, term);
    else if (term->op == OP_TRIPLE)
        check_triple(inference, term);
    else if (term->op == OP_FILTER)
        check_as(inference, term->arguments[0], KIND_BOOLEAN, term);
    else if (term->op == OP_FROM_NAMED || term->op == OP_GRAPH)
        check_as(inference, term->arguments[0], KIND_IRI, term);
    if (term->op == OP_TRIPLE || term->op == OP_FILTER)
        return;
    FOR_ARGUMENTS (part, term)
        check_step(inference, part);
}

// year($d) alone allows a date too, and the paper's type is xsd:dateTime.
static void prefer_date_times(CrawlInference *inference) {
    FOR_TERMS (variable, inference->program->typed)
        if (variable->variable->expected == (KIND_DATE | KIND_DATE_TIME))
            solver_add(&inference->solver,
                       (Constraint){variable->variable, KIND_DATE_TIME, .cause = variable->span});
}

static void list_type(CrawlInference *inference, const Term *term, const char *type) {
    Typing typing = {term->span, text_of(crawl_spell(inference->program, term)), text_of(type)};
    PUSH(&inference->context->arena, inference->program->typings, typing);
}

static Term *inferred_ranges(CrawlInference *inference) {
    Context *context = inference->context;
    Terms ranges = {0};
    for (size_t i = 0; i < inference->of_iri.entries.count; i++) {
        const PropertyRange *range = inference->of_iri.entries.items[i].value;
        Kinds least = least_range(inference, range);
        if (is_fixed(inference, range->type) || !type_iri(least).length)
            continue;
        Span span = range->property->span;
        terms_add(context, &ranges,
                  TERM(context, OP_ADMITS, span, (Term *)range->property,
                       term_iri(context, type_iri(least), span)));
        list_type(inference, range->property, name_of_range(context, least));
    }
    return term_new(context, OP_LIST, inference->program->term->span, ranges);
}

void crawl_infer(Program *program) {
    Context *context = program->context;
    CrawlInference inference = {
        program,
        context,
        {.context = context},
        .given = {.schema = program->settings->schema},
        .of_variable = NEW_ARRAY(&context->arena, PropertyRange *, context->variable_count)};
    FOR_TERMS (variable, program->typed)
        variable->variable->expected = TYPE_ANY;
    check_step(&inference, program->term->arguments[CRAWL_SCRIPT]);
    prefer_date_times(&inference);
    FOR_TERMS (variable, program->typed)
        list_type(&inference, variable, name_of_type(&inference, variable));
    program->typed = (Terms){0};
    program->term = term_with(context, program->term, CRAWL_RANGES, inferred_ranges(&inference));
    arena_reset(&context->scratch);
}

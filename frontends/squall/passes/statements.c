// Takes each preposition, graph and "that" down to the verbs that it modifies, and turns every
// verb into facts, reified as --statements says (section 4.6).
#include "frontends/squall/passes/nouns.h"
#include "frontends/squall/reading/wikidata.h"
#include "frontends/squall/squall.h"
#include "ir/core/logic.h"
#include "ir/types/typer.h"
#include "support/diagnostics.h"

typedef struct Argument {
    struct Argument *outer;
    Term *role, *value;
    bool is_used;
} Argument;

// What surrounds a formula. The report calls it the context of a sentence.
typedef struct Surroundings {
    Program *program;
    Argument *arguments;
    Term *graph, *service;
    Term *that; // a description of each statement, and the setting that it was said in
    const struct Surroundings *that_setting;
    bool is_asserted, is_description;
} Surroundings;

// The facts that one atom becomes.
typedef struct {
    const Surroundings *setting;
    Context *context;
    Span span;
    Term *graph;
    Terms variables;
    Terms lookups; // facts that find what a label names
    Terms facts;
} Expansion;

static Term *resolve(void *state, Term *term);

static Term *new_variable(Expansion *expansion, Text hint) {
    Term *variable = term_new_variable(expansion->context, expansion->span);
    variable->variable->hint = hint;
    terms_add(expansion->context, &expansion->variables, variable);
    return variable;
}

static Term *from_service(const Expansion *expansion, Term *fact) {
    Term *service = expansion->setting->service;
    return service ? TERM(expansion->context, OP_FROM_SERVICE, fact->span, service, fact) : fact;
}

static void add_lookup(Expansion *expansion, Term *subject, Term *property, Term *object) {
    Term *fact = TERM(expansion->context, OP_FACT, expansion->span, subject, property, object);
    fact->flags = FLAG_DESCRIPTION;
    terms_add(expansion->context, &expansion->lookups, from_service(expansion, fact));
}

// Gives each label in a value a variable.
static Term *resolve_value(void *state, Term *value) {
    Expansion *expansion = state;
    if (is_variable(value) || value->op == OP_RDF)
        return value;
    if (operator_has(value->op, TRAIT_FUNCTION))
        check_argument_count(expansion->context, value, text_of(operators[value->op].spelling));
    if (value->op != OP_LABEL)
        return term_map(expansion->context, value, resolve_value, expansion);
    Term *label = value->arguments[0];
    Term *entity = new_variable(expansion, label->rdf->text);
    add_lookup(expansion, entity, term_iri(expansion->context, TEXT(RDFS "label"), value->span),
               label);
    return entity;
}

// A property, with its entity once that has been looked up.
typedef struct {
    Term *written, *entity;
} StatedProperty;

// On Wikidata, a property's entity links to a predicate for each use.
static Term *predicate_of(Expansion *expansion, StatedProperty *property, Claim claim) {
    Context *context = expansion->context;
    Term *written = property->written;
    Term *known = wikidata_predicate(expansion->setting->program, written, claim);
    if (claim == CLAIM_DIRECT && written->op != OP_LABEL)
        return resolve_value(expansion, written);
    if (known || (claim == CLAIM_QUALIFIER && written->op == OP_RDF))
        return known ? known : written;
    if (written->op == OP_RDF)
        report_error(context, written->span,
                     "'%s' is not a Wikidata property, so it has no qualifiers",
                     diagnostic_quote(context, written->span).bytes);
    if (!property->entity && written->op == OP_LABEL) {
        property->entity = resolve_value(expansion, written);
        property->entity->variable->hint = TEXT("property");
    } else if (!property->entity) {
        property->entity = new_variable(expansion, TEXT("property"));
        add_lookup(expansion, property->entity, wikidata_link(context, CLAIM_DIRECT, written->span),
                   written);
    }
    Term *predicate = new_variable(
        expansion, written->op == OP_LABEL ? written->arguments[0]->rdf->text : TEXT(""));
    add_lookup(expansion, property->entity, wikidata_link(context, claim, written->span),
               predicate);
    return predicate;
}

static void add_fact(Expansion *expansion, Term *subject, Term *property, Term *object,
                     unsigned flags) {
    Context *context = expansion->context;
    Term *fact = TERM(context, OP_FACT, expansion->span, subject, property, object);
    fact->flags =
        (flags | (expansion->setting->is_description ? FLAG_DESCRIPTION : 0)) & UINT16_MAX;
    if (expansion->graph && expansion->graph->op != OP_DEFAULT_GRAPH)
        fact = TERM(context, OP_IN_GRAPH, fact->span, expansion->graph, fact);
    terms_add(context, &expansion->facts, from_service(expansion, fact));
}

static Term *finish(const Expansion *expansion) {
    Context *context = expansion->context;
    Term *body = logic_join(context, OP_AND, expansion->facts, expansion->span);
    if (expansion->lookups.count)
        body = TERM(context, OP_GIVEN, expansion->span,
                    logic_join(context, OP_AND, expansion->lookups, expansion->span), body);
    return logic_exists(context, expansion->variables, body);
}

static bool is_graph_argument(const Argument *argument) {
    return argument->role->op == OP_NAMED_GRAPHS;
}

// Wikidata stores an ordinal as a string, and a year as a date.
static Term *qualifier_value(Expansion *expansion, Term *value) {
    Context *context = expansion->context;
    Span span = value->span;
    if (value->op != OP_RDF || !kinds_within(rdf_kinds(value->rdf), KINDS_NUMBER) ||
        expansion->setting->is_asserted)
        return value;
    Term *stored = new_variable(expansion, TEXT(""));
    bool is_unknown = is_rdf(value, RDF_PARAMETER);
    Term *spelling = is_unknown ? TERM(context, OP_STR, span, value)
                                : term_string(context, value->rdf->text, span);
    Term *test = TERM(context, OP_IN, span, stored, value, spelling);
    if ((is_unknown || value->rdf->text.length == 4) && rdf_kinds(value->rdf) == KIND_INTEGER)
        test = TERM(context, OP_EITHER, span, test,
                    TERM(context, OP_EQUAL, span, TERM(context, OP_YEAR, span, stored), value));
    terms_add(context, &expansion->facts, TERM(context, OP_HOLDS, span, test));
    return stored;
}

// The outermost preposition comes first.
static void add_arguments(Expansion *expansion, Term *statement, Argument *argument) {
    if (!argument)
        return;
    add_arguments(expansion, statement, argument->outer);
    argument->is_used = true;
    if (is_graph_argument(argument))
        return;
    bool qualifies = expansion->setting->program->settings->statements == STATEMENTS_WIKIDATA;
    Term *role = predicate_of(expansion, &(StatedProperty){argument->role, NULL},
                              qualifies ? CLAIM_QUALIFIER : CLAIM_DIRECT);
    Term *value = resolve_value(expansion, argument->value);
    add_fact(expansion, statement, role, qualifies ? qualifier_value(expansion, value) : value, 0);
}

// Adds the facts that make a statement of the triple, and returns the statement.
static Term *reify(Expansion *expansion, Term *subject, StatedProperty *property, Term *object) {
    Context *context = expansion->context;
    StatementModel model = expansion->setting->program->settings->statements;
    Term *graph = expansion->graph;
    if (model == STATEMENTS_GRAPH) {
        Term *statement =
            graph && graph->op != OP_DEFAULT_GRAPH ? graph : new_variable(expansion, TEXT("graph"));
        expansion->graph = statement;
        add_fact(expansion, subject, predicate_of(expansion, property, CLAIM_DIRECT), object, 0);
        expansion->graph = NULL;
        return statement;
    }
    if (expansion->setting->is_asserted)
        add_fact(expansion, subject, predicate_of(expansion, property, CLAIM_DIRECT), object,
                 FLAG_IMPLIED);
    Term *statement = new_variable(expansion, TEXT("statement"));
    if (model == STATEMENTS_WIKIDATA) {
        add_fact(expansion, subject, predicate_of(expansion, property, CLAIM_STATEMENT), statement,
                 0);
        add_fact(expansion, statement, predicate_of(expansion, property, CLAIM_VALUE), object, 0);
        return statement;
    }
    Span span = expansion->span;
    add_fact(expansion, statement, term_iri(context, TEXT(RDF "subject"), span), subject, 0);
    add_fact(expansion, statement, term_iri(context, TEXT(RDF "predicate"), span),
             predicate_of(expansion, property, CLAIM_DIRECT), 0);
    add_fact(expansion, statement, term_iri(context, TEXT(RDF "object"), span), object, 0);
    return statement;
}

static void check_statement(Context *context, const Term *statement, bool is_reified) {
    const Term *subject = statement->arguments[0];
    bool has_path = operator_has(statement->arguments[1]->op, TRAIT_PATH);
    if (is_rdf(subject, RDF_LITERAL) && !has_path) {
        report_error(context, subject->span, "the literal %s cannot be a subject",
                     diagnostic_quote(context, subject->span).bytes);
        report_help(
            context,
            "a name has no quotes; to find a thing by its text, write: a thing whose name is %s",
            diagnostic_quote(context, subject->span).bytes);
    } else if (has_path && is_reified) {
        report_error(context, statement->span,
                     "a closure is not one statement, so it takes no preposition but a graph");
    }
}

// Returns whether any preposition is left besides "at graph".
static bool take_graph(Expansion *expansion) {
    bool has_others = false;
    Term *graph = NULL;
    for (Argument *argument = expansion->setting->arguments; argument; argument = argument->outer) {
        has_others |= !is_graph_argument(argument);
        if (is_graph_argument(argument)) {
            argument->is_used = true;
            graph = graph ? graph : argument->value;
        }
    }
    graph = graph ? graph : expansion->setting->graph;
    expansion->graph = graph ? resolve_value(expansion, graph) : NULL;
    return has_others;
}

static Term *resolve_statement(const Surroundings *setting, Term *term) {
    Context *context = setting->program->context;
    Expansion expansion = {.setting = setting, .context = context, .span = term->span};
    bool is_reified = (take_graph(&expansion) || setting->that) && term->op == OP_STATES;
    check_statement(context, term, is_reified);
    Term *subject = resolve_value(&expansion, term->arguments[0]);
    Term *object = resolve_value(&expansion, term->arguments[2]);
    StatedProperty property = {term->arguments[1], NULL};
    if (!is_reified) {
        add_fact(&expansion, subject, predicate_of(&expansion, &property, CLAIM_DIRECT), object, 0);
        return finish(&expansion);
    }
    Term *statement = reify(&expansion, subject, &property, object);
    add_arguments(&expansion, statement, setting->arguments);
    if (setting->that) {
        Term *said = term_instantiate(context, setting->that, TERMS(statement));
        terms_add(context, &expansion.facts, resolve((void *)setting->that_setting, said));
    }
    return finish(&expansion);
}

// "At position n, x contains y" (section 3.3): the first place, counted from 1 as SUBSTR does.
static void add_position(Expansion *expansion, const Term *test) {
    Context *context = expansion->context;
    Span span = test->span;
    for (Argument *argument = expansion->setting->arguments; argument; argument = argument->outer) {
        if (!is_rdf(argument->role, RDF_IRI) ||
            !TEXT_IS(iri_local_name(argument->role->rdf->text), "position"))
            continue;
        argument->is_used = true;
        Term *before = TERM(context, OP_STRLEN, span,
                            term_new(context, OP_STRBEFORE, span, arguments_of(test)));
        terms_add(context, &expansion->facts,
                  TERM(context, OP_SAME, span, argument->value,
                       TERM(context, OP_ADD, span, before, term_integer(context, 1, span))));
    }
}

// Resolves the values among the term's arguments, and the formulas.
static Term *resolve_parts(const Surroundings *setting, Term *term) {
    Context *context = setting->program->context;
    Expansion expansion = {.setting = setting, .context = context, .span = term->span};
    Term *resolved = term_flagged(context, term, term->flags);
    for (size_t i = 0; i < term->count; i++) {
        resolved->arguments[i] = argument_type(term->op, i) & SORT_FORMULA
                                     ? resolve((void *)setting, term->arguments[i])
                                     : resolve_value(&expansion, term->arguments[i]);
    }
    terms_add(context, &expansion.facts, resolved);
    if (term->op == OP_HOLDS && resolved->arguments[0]->op == OP_CONTAINS)
        add_position(&expansion, resolved->arguments[0]);
    return finish(&expansion);
}

static Term *resolve_preposition(Surroundings setting, Term *at) {
    Context *context = setting.program->context;
    Argument argument = {setting.arguments, at->arguments[0], at->arguments[1], false};
    setting.arguments = &argument;
    Term *clause = resolve(&setting, at->arguments[2]);
    if (argument.is_used)
        return clause;
    // With no verb of its own, as in "there is", a graph holds the whole clause.
    if (is_graph_argument(&argument)) {
        setting.arguments = argument.outer;
        setting.graph = argument.value;
        return resolve(&setting, at->arguments[2]);
    }
    report_error(context, at->span, "'%s' modifies no statement",
                 diagnostic_quote(context, at->span).bytes);
    report_help(
        context,
        "put it beside a verb that is a property, as in: Ann worksFor Irisa at startDate 2001");
    return clause;
}

static Term *resolve_condition(Surroundings setting, Term *term) {
    Term *clause = resolve(&setting, term->arguments[1]);
    setting.is_asserted = false;
    return TERM(setting.program->context, term->op, term->span,
                resolve(&setting, term->arguments[0]), clause);
}

static Term *resolve(void *state, Term *term) {
    const Surroundings *outer = state;
    Program *program = outer->program;
    if (term->op == OP_AND || term->op == OP_OR || term->op == OP_EXISTS || term->op == OP_LAMBDA)
        return term_map(program->context, term, resolve, state);
    if (is_variable(term))
        return term;
    Surroundings setting = *outer;
    switch (term->op) {
    case OP_STATES:
    case OP_FACT:
        return resolve_statement(&setting, term);
    case OP_ATTRIBUTE:
        return resolve(&setting, resolve_attribute(program, term, setting.is_asserted));
    case OP_NOUN:
        return resolve(&setting, resolve_noun(program, term, setting.is_asserted));
    case OP_QUOTED:
        return resolve(&setting, resolve_quote(program, term, setting.is_asserted));
    case OP_CLOSURE:
        return resolve(&setting, resolve_closure(program, term));
    case OP_AT:
        return resolve_preposition(setting, term);
    case OP_GIVEN:
    case OP_IMPLIES:
        return resolve_condition(setting, term);
    case OP_IN_GRAPH:
    case OP_FROM_SERVICE:
        *(term->op == OP_IN_GRAPH ? &setting.graph : &setting.service) = term->arguments[0];
        return resolve(&setting, term->arguments[1]);
    case OP_THAT:
    case OP_INIT:
        setting.arguments = NULL;
        setting.that = term->op == OP_THAT ? term->arguments[0] : NULL;
        setting.that_setting = outer;
        setting.is_description |= term->op == OP_INIT;
        return resolve(&setting, last_argument(term));
    default:
        setting.is_description &= term->op != OP_NOT;
        setting.is_asserted &= term->op != OP_AGGREGATE;
        return resolve_parts(&setting, term);
    }
}

void squall_resolve_statements(Program *program) {
    if (program->settings->statements == STATEMENTS_WIKIDATA)
        program->term = wikidata_order_ordinals(program->context, program->term);
    find_resources(program);
    Surroundings setting = {.program = program, .is_asserted = program->term->op == OP_SENTENCES};
    program->term = resolve(&setting, resolve_quads(program, program->term));
    forget_resources(program);
}

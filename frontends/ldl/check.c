// The typing rules (Figures 7, 8, 9 and 11). They also erase the types, so that each case becomes
// an `if`, and each '=' the equality of its type.
#include "frontends/ldl/subtyping.h"
#include "support/diagnostics.h"
#include "support/spelling.h"

typedef struct {
    Term *type; // NULL after an error
    Term *term;
} Typed;

typedef struct {
    Program *program;
    Context *context;
    Types types;
    Typed *variables; // by number: the type, and what an occurrence becomes, if not itself
    Terms bound;
    Terms uses; // the concepts, projections and comparisons of objects
} LdlChecker;

#define BUILD(op, ...) TERM(checker->context, op, term->span, __VA_ARGS__)
#define TYPE(op, ...) type_new(types_at(checker, term), op, TERMS(__VA_ARGS__))
#define SPELT(type) notation_of(checker->program, type)
#define QUOTED(term) diagnostic_quote(checker->context, (term)->span).bytes

static Typed check(LdlChecker *checker, Term *term);

// A limit is reported at the term whose type reached it.
static const Types *types_at(LdlChecker *checker, const Term *term) {
    checker->types.tableau->span = term->span;
    return &checker->types;
}

static Term *boolean_type(const LdlChecker *checker) {
    return type_primitive(&checker->types, TEXT(XSD "boolean"));
}

// Names

static void suggest_from(LdlChecker *checker, const Table *names, const Term *name) {
    Suggestion suggestion = {.word = iri_local_name(name->rdf->text)};
    RdfTerm best = {.sort = RDF_IRI};
    for (size_t i = 0; i < names->entries.count; i++) {
        Text iri = names->entries.items[i].key;
        bool is_elsewhere = text_equal(iri_local_name(iri), suggestion.word);
        if (text_equal(iri, name->rdf->text) || !iri_is_absolute(iri))
            continue;
        if (is_elsewhere || suggestion_offer(&suggestion, iri_local_name(iri)))
            best.text = iri;
        if (is_elsewhere)
            break;
    }
    report_correction(checker->context, suggestion.word, iri_local_name(best.text));
    if (best.text.length)
        report_help(checker->context, "did you mean %s?",
                    notation_of_name(checker->program, &best));
}

// The store may have facts of a name that the knowledge base lacks, so this is no error.
static void check_name(LdlChecker *checker, const Table *names, const Term *name,
                       const char *noun) {
    enum { MOST_WARNINGS = 30 };
    Text iri = name->rdf->text;
    if (!checker->program->settings->knowledge_base || table_get(names, iri) || is_built_in(iri) ||
        is_data_range(checker->types.ontology, name) ||
        checker->context->diagnostics.count > MOST_WARNINGS)
        return;
    report_warning(checker->context, name->span, "the knowledge base has no %s %s", noun,
                   SPELT(name));
    suggest_from(checker, names, name);
}

static void check_names(LdlChecker *checker, const Term *term, bool is_role) {
    const Signature *signature = &checker->types.ontology->signature;
    if (is_rdf(term, RDF_IRI))
        check_name(checker, is_role ? &signature->roles : &signature->atoms, term,
                   is_role ? "role" : "concept");
    bool has_role = is_restriction(term) || term->op == OP_INVERSE;
    for (size_t i = 0; term->op != OP_ONE_OF && term->op != OP_FACETS && i < term->count; i++)
        check_names(checker, term->arguments[i], has_role && !i);
}

// A misspelt variable reads as an object of which nothing is known.
static void advise_on_object(LdlChecker *checker, const Term *term) {
    Signature *signature = &checker->types.ontology->signature;
    if (!is_rdf(term, RDF_IRI) || individual_named(signature, term->rdf)->node)
        return;
    Suggestion suggestion = {.word = iri_local_name(term->rdf->text)};
    FOR_TERMS (variable, checker->bound)
        suggestion_offer(&suggestion, variable->variable->hint);
    report_help(checker->context,
                "%s is no variable, and not in --kb, whose facts alone give types; 'case' tests "
                "those of the store",
                SPELT(term));
    report_correction(checker->context, suggestion.word, suggestion.best);
    if (suggestion.best.length && !text_equal(suggestion.best, suggestion.word))
        report_help(checker->context, "did you mean %.*s?", TEXT_ARGUMENTS(suggestion.best));
    else
        suggest_from(checker, &signature->individuals, term);
}

// What the user writes

// Before the model is built, each concept of the program gives its roles their kinds.
static void survey_type(LdlChecker *checker, Term *type) {
    Ontology *ontology = checker->types.ontology;
    if (type_is_concept(type)) {
        check_names(checker, type, false);
        Term *fitted = ontology_fit(ontology, type, false, &(Misfit){0});
        absorb_question(ontology, ontology_concept(ontology, fitted));
        return;
    }
    FOR_ARGUMENTS (part, type)
        survey_type(checker, part);
}

// It does not recurse along a chain of lets.
static void survey(LdlChecker *checker, Term *term) {
    for (; term->count; term = last_argument(term)) {
        bool has_type = term->op == OP_TYPED || term->op == OP_INSTANCES;
        if (has_type)
            survey_type(checker, term->arguments[0]);
        for (size_t i = has_type; i + 1 < term->count; i++)
            survey(checker, term->arguments[i]);
        if (term->op == OP_PROJECTION) {
            check_names(checker, term->arguments[1], true);
            ontology_role(checker->types.ontology, term->arguments[1]);
        }
        if (term->op == OP_PROJECTION || term->op == OP_INSTANCES)
            return;
    }
}

static void refuse_misfit(LdlChecker *checker, Misfit misfit) {
    static const char faults[][80] = {
        [MISFIT_INVERSE] = "leads from data values, not from objects",
        [MISFIT_FACET] = "has a facet that its datatype lacks, or a bound that does not suit it",
        [MISFIT_COMPOSITE] =
            "is transitive or has a chain, so OWL 2 allows no counting and no Self",
        [MISFIT_UNREADABLE] = "is not part of OWL 2 DL",
    };
    report_error(checker->context, misfit.part->span, "%s %s", SPELT(misfit.part),
                 misfit.kind != MISFIT_SORT ? faults[misfit.kind]
                 : is_data_range(checker->types.ontology, misfit.part)
                     ? "is of data values, but only objects can be here"
                     : "is of objects, but only data values can be here");
}

static bool check_concept(LdlChecker *checker, Term *concept) {
    Misfit misfit = {0};
    ontology_fit(checker->types.ontology, concept, false, &misfit);
    if (misfit.part)
        refuse_misfit(checker, misfit);
    else
        terms_add(checker->context, &checker->uses, concept);
    return !misfit.part;
}

static bool check_type(LdlChecker *checker, Term *type) {
    if (type_is_concept(type))
        return check_concept(checker, type);
    if (type_is_mixed(type))
        return check_concept(checker, type_of_objects(&checker->types, type));
    bool is_sound = true;
    FOR_ARGUMENTS (part, type)
        is_sound &= check_type(checker, part);
    return is_sound;
}

// Expectations. Each also returns false, silently, for a type that is NULL after an earlier error.

static bool refuse(LdlChecker *checker, const Term *term, const Term *type, const char *wanted) {
    report_error(checker->context, term->span, "%s has type %s, but %s", QUOTED(term), SPELT(type),
                 wanted);
    advise_on_object(checker, term);
    return false;
}

static void advise_on_mismatch(LdlChecker *checker, const Term *type, const Term *wanted) {
    Context *context = checker->context;
    if (type->op == OP_LIST_OF && type_within(&checker->types, type->arguments[0], wanted))
        report_help(context, "'head' takes the first item of a list");
    else if (type_is_primitive(wanted) &&
             (is_iri(type, TEXT(RDFS "Literal")) || type_is_mixed(type)))
        report_help(context, "the knowledge base gives the role no range");
    else if (type_is_mixed(type) && type_is_concept(wanted))
        report_help(context,
                    "a property of no declared kind may hold data values; declare it an "
                    "owl:ObjectProperty, or test: case … of type %s as x -> …",
                    SPELT(wanted));
    else if (!type_is_concept(type) || !type_is_concept(wanted))
        return;
    else if (!types_overlap(&checker->types, type, wanted))
        report_help(context, "by the knowledge base, no object is both");
    else
        report_help(context,
                    "it may be one, but that does not follow; test it: case … of type %s as x -> …",
                    SPELT(wanted));
}

// T-SUB
static bool expect(LdlChecker *checker, const Term *term, const Term *type, const Term *wanted,
                   const char *who) {
    if (!type || !wanted || type_within(types_at(checker, term), type, wanted))
        return type && wanted;
    report_error(checker->context, term->span, "%s has type %s, but %s needs %s", QUOTED(term),
                 SPELT(type), who, SPELT(wanted));
    advise_on_mismatch(checker, type, wanted);
    advise_on_object(checker, term);
    return false;
}

static bool expect_object(LdlChecker *checker, const Term *term, const Term *type,
                          const char *why) {
    if (!type || type_is_concept(type) || type_is_mixed(type))
        return type;
    refuse(checker, term, type, why);
    if (type->op == OP_LIST_OF)
        report_help(checker->context, "'head' takes the first item of a list");
    return false;
}

static bool expect_list(LdlChecker *checker, const Term *term, const Term *type) {
    return type &&
           (type->op == OP_LIST_OF || refuse(checker, term, type, "a list must stand here"));
}

static Term *upper_bound(LdlChecker *checker, const Term *term, Term *type, Term *others,
                         const char *what) {
    Term *bound = type && others ? type_upper_bound(types_at(checker, term), others, type) : NULL;
    if (type && others && !bound)
        report_error(checker->context, term->span, "%s has type %s, but %s %s", QUOTED(term),
                     SPELT(type), what, SPELT(others));
    return bound;
}

// Figure 7

static void bind(LdlChecker *checker, Term *variable, Typed meaning) {
    checker->variables[variable->variable->number] = meaning;
    terms_add(checker->context, &checker->bound, variable);
}

// T-VAR
static Typed check_variable(LdlChecker *checker, Term *term) {
    Typed meaning = checker->variables[term->variable->number];
    return (Typed){meaning.type, meaning.term ? meaning.term : term};
}

// T-LET, for a whole chain.
static Typed check_let(LdlChecker *checker, Term *term) {
    Typed whole = {0};
    Term **place = &whole.term;
    for (; term->op == OP_LET; term = term->arguments[2]) {
        Typed value = check(checker, term->arguments[1]);
        bind(checker, term->arguments[0], (Typed){value.type, NULL});
        *place = BUILD(OP_LET, term->arguments[0], value.term, term->arguments[2]);
        place = &(*place)->arguments[2];
    }
    Typed body = check(checker, term);
    *place = body.term;
    return (Typed){body.type, whole.term};
}

// T-ABS. The parameter stands for `occurrence`, unless that is NULL.
static Typed check_abstraction(LdlChecker *checker, Term *term, Term *occurrence) {
    Term *type = term->arguments[0]->arguments[0];
    Term *parameter = term->arguments[0]->arguments[1];
    type = check_type(checker, type) ? type : NULL;
    bind(checker, parameter, (Typed){type, occurrence});
    Typed body = check(checker, term->arguments[1]);
    return (Typed){type && body.type ? TYPE(OP_ARROW, type, body.type) : NULL,
                   BUILD(OP_LAMBDA, parameter, body.term)};
}

// T-APP
static Typed check_application(LdlChecker *checker, Term *term) {
    Term **parts = term->arguments;
    Typed function = check(checker, parts[0]);
    Typed argument = check(checker, parts[1]);
    Typed result = {NULL, BUILD(OP_APPLY, function.term, argument.term)};
    if (function.type && function.type->op != OP_ARROW) {
        refuse(checker, parts[0], function.type, "only a function takes an argument");
    } else if (function.type) {
        expect(checker, parts[1], argument.type, function.type->arguments[0],
               is_variable(parts[0]) ? QUOTED(parts[0]) : "the function");
        result.type = function.type->arguments[1];
    }
    return result;
}

// The machine's `fix` takes only λf. λx. t, so the other forms of E-FIXV are put in that shape:
// fix (λf. t) becomes (fix (λf. λ(). t[f := f ()])) (), and fix g becomes fix (λf. λx. g f x).
static Typed check_fixed_function(LdlChecker *checker, Term *term) {
    if (term->op == OP_LAMBDA && last_argument(term)->op == OP_LAMBDA) {
        Typed function = check_abstraction(checker, term, NULL);
        return (Typed){function.type, BUILD(OP_FIX, function.term)};
    }
    if (term->op == OP_LAMBDA) {
        Term *self = term->arguments[0]->arguments[1];
        Typed function = check_abstraction(checker, term, BUILD(OP_APPLY, self));
        Term *delayed = BUILD(OP_LAMBDA, self, BUILD(OP_LAMBDA, last_argument(function.term)));
        return (Typed){function.type, BUILD(OP_APPLY, BUILD(OP_FIX, delayed))};
    }
    Typed function = check(checker, term);
    Term *name = term_new_variable(checker->context, term->span);
    Term *self = term_new_variable(checker->context, term->span);
    Term *argument = term_new_variable(checker->context, term->span);
    Term *call = BUILD(OP_APPLY, BUILD(OP_APPLY, name, self), argument);
    Term *fixed = BUILD(OP_FIX, BUILD(OP_LAMBDA, self, BUILD(OP_LAMBDA, argument, call)));
    return (Typed){function.type, BUILD(OP_LET, name, function.term, fixed)};
}

// T-FIX
static Typed check_fix(LdlChecker *checker, Term *term) {
    Term *operand = term->arguments[0];
    Typed function = check_fixed_function(checker, operand);
    Term *type =
        function.type && function.type->op == OP_ARROW ? function.type->arguments[0] : NULL;
    if (type && operand->op == OP_LAMBDA)
        expect(checker, last_argument(operand), function.type->arguments[1], type,
               QUOTED(operand->arguments[0]));
    else if (type && type->op == OP_ARROW)
        expect(checker, operand, function.type, TYPE(OP_ARROW, type, type), "fix");
    else if (function.type)
        refuse(checker, operand, function.type, "fix needs a λ, or a function of functions");
    return (Typed){type, function.term};
}

// T-IF
static Typed check_if(LdlChecker *checker, Term *term) {
    Term **parts = term->arguments;
    Typed condition = check(checker, parts[0]);
    expect(checker, parts[0], condition.type, boolean_type(checker), "if");
    Typed then = check(checker, parts[1]);
    Typed otherwise = check(checker, parts[2]);
    return (Typed){
        upper_bound(checker, parts[2], otherwise.type, then.type, "the other branch has"),
        BUILD(OP_IF, condition.term, then.term, otherwise.term)};
}

// Figure 8

// T-NIL
static Typed check_nil(LdlChecker *checker, Term *term) {
    Term *item = term->arguments[0];
    return (Typed){check_type(checker, item) ? TYPE(OP_LIST_OF, item) : NULL, term->arguments[1]};
}

// T-CONS
static Typed check_cons(LdlChecker *checker, Term *term) {
    Typed item = check(checker, term->arguments[0]);
    Typed list = check(checker, term->arguments[1]);
    Term *type = NULL;
    if (expect_list(checker, term->arguments[1], list.type))
        type = upper_bound(checker, term->arguments[0], item.type, list.type->arguments[0],
                           "the list's items have");
    return (Typed){type ? TYPE(OP_LIST_OF, type) : NULL, BUILD(OP_CONS, item.term, list.term)};
}

// T-NULL, T-HEAD and T-TAIL
static Typed check_list_operation(LdlChecker *checker, Term *term) {
    Typed list = check(checker, term->arguments[0]);
    Typed result = {NULL, BUILD(term->op, list.term)};
    if (expect_list(checker, term->arguments[0], list.type))
        result.type = term->op == OP_NULL    ? boolean_type(checker)
                      : term->op == OP_FIRST ? list.type->arguments[0]
                                             : list.type;
    return result;
}

// Figures 9 and 11

// Nothing is known of the object that a parameter will name. One without a type is a string.
static Typed check_parameter(LdlChecker *checker, Term *term) {
    Text datatype = term->rdf->datatype.length ? term->rdf->datatype : TEXT(XSD "string");
    ((RdfTerm *)term->rdf)->datatype = datatype;
    if (rdf_kinds(term->rdf) != KIND_IRI)
        return (Typed){type_primitive(&checker->types, datatype), term};
    Term *top = term_iri(checker->context, TEXT(OWL "Thing"), term->span);
    top->flags = checker->types.notation;
    return (Typed){top, term};
}

// T-OBJECT, T-TRUE and T-FALSE
static Typed check_constant(LdlChecker *checker, Term *term) {
    if (term->rdf->sort == RDF_PARAMETER)
        return check_parameter(checker, term);
    if (term->rdf->sort == RDF_LITERAL)
        return (Typed){type_primitive(&checker->types, term->rdf->datatype), term};
    individual_named(&checker->types.ontology->signature, term->rdf);
    return (Typed){TYPE(OP_ONE_OF, term), term};
}

// T-QUERY
static Typed check_query(LdlChecker *checker, Term *term) {
    Term *concept = term->arguments[0];
    if (!check_concept(checker, concept))
        return (Typed){NULL, term};
    if (!types_overlap(types_at(checker, concept), concept, concept)) {
        report_error(checker->context, concept->span, "the query %s is not satisfiable",
                     SPELT(concept));
        report_help(checker->context, "by the knowledge base, no object can be one");
    }
    return (Typed){TYPE(OP_LIST_OF, concept), term};
}

// T-PROJ
static Term *type_of_fillers(LdlChecker *checker, const Term *term, Term *subject) {
    Term *name = term->arguments[1];
    Role *role = ontology_role(checker->types.ontology, name);
    subject = type_of_objects(types_at(checker, term), subject);
    if ((role->fillers ? role->fillers : role->seen) == FILLERS_DATA)
        return type_of_values(&checker->types, subject, role);
    Term *inverse = name->op == OP_INVERSE ? name->arguments[0] : TYPE(OP_INVERSE, name);
    Term *objects = TYPE(OP_SOME, inverse, subject);
    return role->fillers ? objects : type_mixed(&checker->types, objects);
}

static Typed check_projection(LdlChecker *checker, Term *term) {
    Term *name = term->arguments[1];
    Typed object = check(checker, term->arguments[0]);
    Typed result = {NULL, BUILD(OP_PROJECTION, object.term, name)};
    terms_add(checker->context, &checker->uses, term);
    if (ontology_role(checker->types.ontology, name)->inverse->fillers == FILLERS_DATA)
        refuse_misfit(checker, (Misfit){name, MISFIT_INVERSE});
    else if (expect_object(checker, term->arguments[0], object.type, "only an object has roles"))
        result.type = TYPE(OP_LIST_OF, type_of_fillers(checker, term, object.type));
    return result;
}

// T-EQN and T-EQP. What may be an object or a value compares with either.
static Typed check_equality(LdlChecker *checker, Term *term) {
    Typed left = check(checker, term->arguments[0]);
    Typed right = check(checker, term->arguments[1]);
    Typed result = {boolean_type(checker), BUILD(OP_SAME_OBJECT, left.term, right.term)};
    const Types *types = types_at(checker, term);
    if (!left.type || !right.type)
        return result;
    Term *objects[] = {type_of_objects(types, left.type), type_of_objects(types, right.type)};
    bool are_objects = type_is_concept(objects[0]) && type_is_concept(objects[1]);
    if ((type_is_primitive(left.type) || type_is_primitive(right.type)) &&
        type_upper_bound(types, left.type, right.type)) {
        result.term = BUILD(OP_COALESCE, BUILD(OP_EQUAL, left.term, right.term),
                            term_boolean(checker->context, false, term->span));
    } else if (are_objects && ((type_is_mixed(left.type) && type_is_mixed(right.type)) ||
                               types_overlap(types, objects[0], objects[1]))) {
        terms_add(checker->context, &checker->uses, result.term);
    } else {
        report_error(checker->context, term->span, "%s cannot be compared with %s",
                     SPELT(left.type), SPELT(right.type));
        report_help(checker->context,
                    are_objects ? "by the knowledge base, they are never equal"
                                : "'=' takes two objects, or two values of one primitive type");
    }
    return result;
}

// The case at that index, of a type-case whose object has that type.
static void check_reachable(LdlChecker *checker, const Term *term, size_t index, const Term *type) {
    const Term *concept = term->arguments[index]->arguments[0]->arguments[0];
    const Types *types = types_at(checker, concept);
    if (!types_overlap(types, concept, type)) {
        report_error(checker->context, concept->span, "this case never matches: no %s is also %s",
                     SPELT(type), SPELT(concept));
        return;
    }
    for (size_t i = 1; i < index; i++) {
        const Term *earlier = term->arguments[i]->arguments[0]->arguments[0];
        if (!type_within(types, concept, earlier))
            continue;
        report_error(checker->context, concept->span,
                     "this case never matches: every %s is taken by the earlier case %s",
                     SPELT(concept), SPELT(earlier));
        report_help(checker->context, "put the more specific case first");
        return;
    }
}

// T-DISPATCH. The variables of all the cases become one, which holds the object.
static Typed check_type_case(LdlChecker *checker, Term *term) {
    Typed object = check(checker, term->arguments[0]);
    bool is_sound =
        expect_object(checker, term->arguments[0], object.type, "case tells objects apart");
    Term *variable = term_new_variable(checker->context, term->span);
    Term **branches = NEW_ARRAY(&checker->context->arena, Term *, term->count);
    Term *type = term_constant(checker->context, OP_NOTHING, term->span);
    for (size_t i = 1; i < term->count; i++) {
        Term *branch = term->arguments[i];
        if (i + 1 < term->count) {
            Term **parameter = branch->arguments[0]->arguments;
            is_sound &= check_concept(checker, parameter[0]);
            if (is_sound)
                check_reachable(checker, term, i, type_of_objects(&checker->types, object.type));
            bind(checker, parameter[1], (Typed){is_sound ? parameter[0] : NULL, variable});
            branch = branch->arguments[1];
        }
        Typed typed = check(checker, branch);
        type = upper_bound(checker, branch, typed.type, type, "the cases before it have");
        branches[i] = typed.term;
    }
    Term *choice = branches[term->count - 1];
    for (size_t i = term->count - 2; i > 0; i--) {
        Term *concept = term->arguments[i]->arguments[0]->arguments[0];
        choice =
            BUILD(OP_IF, TERM(checker->context, OP_INSTANCE_OF, concept->span, variable, concept),
                  branches[i], choice);
    }
    return (Typed){type, BUILD(OP_LET, variable, object.term, choice)};
}

static Typed check(LdlChecker *checker, Term *term) {
    switch (term->op) {
    case OP_VARIABLE:
        return check_variable(checker, term);
    case OP_RDF:
        return check_constant(checker, term);
    case OP_LET:
        return check_let(checker, term);
    case OP_LAMBDA:
        return check_abstraction(checker, term, NULL);
    case OP_APPLY:
        return check_application(checker, term);
    case OP_FIX:
        return check_fix(checker, term);
    case OP_IF:
        return check_if(checker, term);
    case OP_TYPED:
        return check_nil(checker, term);
    case OP_CONS:
        return check_cons(checker, term);
    case OP_INSTANCES:
        return check_query(checker, term);
    case OP_PROJECTION:
        return check_projection(checker, term);
    case OP_EQUAL:
        return check_equality(checker, term);
    case OP_TYPE_CASE:
        return check_type_case(checker, term);
    default:
        return check_list_operation(checker, term);
    }
}

// ASCII words minus symbols, in the program. Arrows and primitive types are in both notations, and
// so do not count.
static long preference_for_words(const Term *term) {
    bool tells = term->op != OP_ARROW && !type_is_primitive(term);
    long preference = !tells ? 0 : term->flags & FLAG_WORD ? 1 : term->flags & FLAG_SYMBOL ? -1 : 0;
    FOR_ARGUMENTS (argument, term)
        preference += preference_for_words(argument);
    return preference;
}

// Replaces each free variable that no parameter took by the object of that name. It works in place,
// and does not recurse along a chain of lets.
static void name_objects(Term *term) {
    for (; term->count; term = last_argument(term))
        for (size_t i = 0; i < term->count; i++) {
            Term **part = &term->arguments[i];
            if (is_variable(*part) && (*part)->variable->replacement) {
                (*part)->variable->replacement->span = (*part)->span;
                *part = (*part)->variable->replacement;
            } else if (i + 1 < term->count) {
                name_objects(*part);
            }
        }
}

void ldl_check(Program *program) {
    Context *context = program->context;
    name_objects(program->term);
    uint16_t notation = preference_for_words(program->term) > 0 ? FLAG_WORD : FLAG_SYMBOL;
    LdlChecker checker = {program,
                          context,
                          {context, program->ontology, NULL, notation, NEW(&context->arena, Table)},
                          .variables = NEW_ARRAY(&context->arena, Typed, context->variable_count)};
    survey(&checker, program->term);
    Tableau *tableau = checker.types.tableau = tableau_new(program->ontology, program->term->span);
    if (tableau->clash)
        refuse_inconsistency(program, tableau, "the knowledge base is inconsistent");
    Typed whole = check(&checker, program->term->arguments[0]);
    warn_of_assumptions(tableau);
    ldl_report_weak_axioms(program, checker.uses);
    if (context->error_count || !whole.type)
        return;
    Typing typing = {program->term->span, .type = text_of(notation_of(program, whole.type))};
    PUSH(&context->arena, program->typings, typing);
    program->outcome = is_iri(whole.type, TEXT(XSD "boolean")) ? OUTCOME_TRUTH : OUTCOME_TABLE;
    program->term = term_with(context, program->term, 0,
                              TERM(context, OP_TYPED, program->term->span, whole.type, whole.term));
}

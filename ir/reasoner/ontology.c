// From the terms of concepts.def to roles and concepts.
#include "ir/reasoner/ontology.h"

bool is_built_in(Text iri) {
    return text_starts_with(iri, TEXT(RDF)) || text_starts_with(iri, TEXT(RDFS)) ||
           text_starts_with(iri, TEXT(OWL));
}

static bool is_counting(const Term *concept) {
    return concept->op == OP_MIN_COUNT || concept->op == OP_MAX_COUNT ||
           concept->op == OP_EXACT_COUNT;
}

bool is_restriction(const Term *concept) {
    return concept->op == OP_SOME || concept->op == OP_ONLY || concept->op == OP_HAS_SELF ||
           is_counting(concept);
}

bool is_data_range(const Ontology *ontology, const Term *concept) {
    if (concept->op == OP_RDF)
        return concept->rdf->sort == RDF_LITERAL || is_datatype(concept->rdf->text) ||
               table_get(&ontology->own_datatypes, concept->rdf->text);
    return !is_restriction(concept) && concept->count &&
           is_data_range(ontology, concept->arguments[0]);
}

void ontology_require(Ontology *ontology, Concept *concept, const Term *source) {
    if (concept->kind != CONCEPT_TOP)
        PUSH(&ontology->signature.context->arena, ontology->axioms,
             ((Axiom){concept, source, false}));
}

// Roles

// Every object has an edge to one hub, and the role is symmetric and transitive.
static void make_universal(Ontology *ontology, Role *role) {
    Signature *signature = &ontology->signature;
    RoleList twice = {0};
    for (int i = 0; i < 2; i++)
        PUSH(&signature->context->arena, twice, role);
    role->fillers = FILLERS_OBJECTS;
    role_add_inclusion(signature, role, role->inverse);
    role_add_chain(signature, twice, role, NULL);
    Concept *hub = concept_nominal(
        signature, individual_named(signature, &(RdfTerm){RDF_BLANK, .text = TEXT("the hub")}));
    ontology_require(ontology, concept_some(signature, role, hub), NULL);
}

Role *ontology_role(Ontology *ontology, const Term *role) {
    if (role->op == OP_INVERSE)
        return ontology_role(ontology, role->arguments[0])->inverse;
    Signature *signature = &ontology->signature;
    uint32_t count = signature->role_count;
    Role *named = role_named(signature, role->rdf->text);
    if (count == signature->role_count)
        return named;
    if (is_iri(role, TEXT(OWL "topObjectProperty")))
        make_universal(ontology, named);
    else if (text_starts_with(role->rdf->text, TEXT(OWL "bottom")))
        ontology_require(ontology, concept_all(signature, named, signature->top->negation), NULL);
    return named;
}

// Datatypes

// The range that the ontology gives as the datatype's definition; otherwise the term itself.
static const Term *defined(const Ontology *ontology, const Term *datatype) {
    const Term *axiom =
        is_rdf(datatype, RDF_IRI) ? table_get(&ontology->own_datatypes, datatype->rdf->text) : NULL;
    return axiom && axiom->op == OP_DATATYPE_IS ? axiom->arguments[1] : datatype;
}

// A datatype's name, with any facets. The key tells ranges apart.
static bool read_range(Ontology *ontology, const Term *term, DataRange *range, Buffer *key) {
    Arena *arena = &ontology->signature.context->arena;
    term = defined(ontology, term);
    if (term->op == OP_RDF) {
        concept_datatype(&ontology->signature, term->rdf->text); // so that a type can name it
        *range = range_of_datatype(arena, term->rdf->text);
        buffer_add(key, term->rdf->text);
        return true;
    }
    bool is_known = term->op == OP_FACETS && read_range(ontology, term->arguments[0], range, key);
    for (size_t i = 1; is_known && i + 1 < term->count; i += 2) {
        const RdfTerm *facet = term->arguments[i]->rdf;
        const RdfTerm *bound = term->arguments[i + 1]->rdf;
        is_known = range_restrict(arena, range, facet->text, bound);
        if (is_known)
            buffer_format(key, " %.*s %zu %s", TEXT_ARGUMENTS(facet->text), bound->text.length,
                          value_key(arena, bound).bytes);
    }
    return is_known;
}

// NULL if a facet is unknown, or does not suit the datatype.
static Concept *restricted_datatype(Ontology *ontology, const Term *term) {
    DataRange range = {0};
    Buffer key = {.arena = &ontology->signature.context->arena};
    return read_range(ontology, term, &range, &key)
               ? concept_range(&ontology->signature, buffer_text(&key), range)
               : NULL;
}

// Sorts

typedef struct {
    Ontology *ontology;
    Misfit *misfit;
    bool is_axiom, wants_data;
} Fitting;

static void note_misfit(const Fitting *fitting, Misfit misfit) {
    if (!fitting->misfit->part)
        *fitting->misfit = misfit;
}

static Term *left_out(const Fitting *fitting, Misfit misfit) {
    note_misfit(fitting, misfit);
    return term_constant(fitting->ontology->signature.context, OP_UNREADABLE, misfit.part->span);
}

static bool is_of_either_sort(const Term *concept) {
    return is_iri(concept, TEXT(OWL "Thing")) || is_iri(concept, TEXT(OWL "Nothing")) ||
           is_iri(concept, TEXT(RDFS "Resource")) || concept->op == OP_UNREADABLE;
}

static bool settle(const Fitting *fitting, Role *role, Fillers fillers) {
    if (!role->fillers && (fitting->is_axiom || !role->is_open))
        role->fillers = fillers;
    return !role->fillers || role->fillers == fillers;
}

static Term *fit(void *state, Term *concept);

static Term *fit_restriction(Fitting *fitting, Term *restriction) {
    Ontology *ontology = fitting->ontology;
    Term *name = restriction->arguments[0];
    Role *role = ontology_role(ontology, name);
    bool is_self = restriction->op == OP_HAS_SELF;
    if (is_iri(name, TEXT(OWL "topDataProperty")))
        return left_out(fitting, (Misfit){name, MISFIT_UNREADABLE});
    if (!settle(fitting, role->inverse, FILLERS_OBJECTS) ||
        (is_self && !settle(fitting, role, FILLERS_OBJECTS)))
        return left_out(fitting, (Misfit){name, MISFIT_INVERSE});
    size_t count = 1;
    if (is_counting(restriction))
        term_as_count(restriction->arguments[2], &count);
    bool is_plain = !is_counting(restriction) || count <= (restriction->op == OP_MIN_COUNT);
    if (role->is_composite && (is_self || !is_plain))
        note_misfit(fitting, (Misfit){name, MISFIT_COMPOSITE});
    if (is_self ||
        (restriction->arguments[1]->op == OP_RDF && is_of_either_sort(restriction->arguments[1])))
        return restriction;
    Term *filler = restriction->arguments[1];
    if (!is_of_either_sort(filler))
        settle(fitting, role, is_data_range(ontology, filler) ? FILLERS_DATA : FILLERS_OBJECTS);
    Fitting inner = *fitting;
    inner.wants_data =
        role->fillers ? role->fillers == FILLERS_DATA : is_data_range(ontology, filler);
    Term *fitted = fit(&inner, filler);
    return fitted == filler ? restriction
                            : term_with(ontology->signature.context, restriction, 1, fitted);
}

static Term *fit(void *state, Term *concept) {
    Fitting *fitting = state;
    Ontology *ontology = fitting->ontology;
    spend(ontology->signature.context, 1, concept->span);
    if (concept->op == OP_UNREADABLE)
        return left_out(fitting, (Misfit){concept, MISFIT_UNREADABLE});
    bool is_whole = concept->op == OP_RDF || concept->op == OP_FACETS || is_restriction(concept);
    if (is_whole && is_data_range(ontology, concept) != fitting->wants_data)
        return left_out(fitting, (Misfit){concept, MISFIT_SORT});
    if (concept->op == OP_FACETS)
        return restricted_datatype(ontology, concept)
                   ? concept
                   : left_out(fitting, (Misfit){concept, MISFIT_FACET});
    if (is_restriction(concept))
        return fit_restriction(fitting, concept);
    if (concept->op == OP_RDF && defined(ontology, concept) != concept)
        fit(fitting, (Term *)defined(ontology, concept));
    Term *fitted = term_map(ontology->signature.context, concept, fit, fitting);
    return concept->op == OP_ONE_OF && fitted != concept
               ? left_out(fitting, (Misfit){concept, MISFIT_SORT})
               : fitted;
}

Term *ontology_fit(Ontology *ontology, Term *concept, bool is_axiom, Misfit *misfit) {
    return fit(&(Fitting){ontology, misfit, is_axiom, false}, concept);
}

// Concepts

static Concepts operands_of(Ontology *ontology, const Term *concept) {
    Signature *signature = &ontology->signature;
    Concepts operands = {0};
    FOR_ARGUMENTS (argument, concept) {
        Concept *operand =
            concept->op == OP_ONE_OF
                ? concept_nominal(signature, individual_named(signature, argument->rdf))
                : ontology_concept(ontology, argument);
        PUSH(&signature->context->arena, operands, operand);
    }
    return operands;
}

static Concept *restriction_of(Ontology *ontology, const Term *term) {
    Signature *signature = &ontology->signature;
    Role *role = ontology_role(ontology, term->arguments[0]);
    if (term->op == OP_HAS_SELF)
        return concept_self(signature, role);
    Concept *filler = ontology_concept(ontology, term->arguments[1]);
    if (filler == signature->literal && role->fillers == FILLERS_DATA)
        filler = signature->top;
    if (!is_counting(term))
        return (term->op == OP_SOME ? concept_some : concept_all)(signature, role, filler);
    size_t count = 0;
    term_as_count(term->arguments[2], &count);
    Concept *least = concept_at_least(signature, count, role, filler);
    Concept *most = concept_at_least(signature, count + 1, role, filler)->negation;
    return term->op == OP_MIN_COUNT   ? least
           : term->op == OP_MAX_COUNT ? most
                                      : concept_and(signature, CONCEPTS(least, most));
}

// A part that cannot be read is a set of which nothing is known. An axiom that has a new atom in
// its place says less, on whichever side that stands.
Concept *ontology_concept(Ontology *ontology, const Term *concept) {
    Signature *signature = &ontology->signature;
    spend(signature->context, 1, concept->span);
    concept = defined(ontology, concept);
    switch (concept->op) {
    case OP_RDF:
        return (is_data_range(ontology, concept) ? concept_datatype
                                                 : concept_named)(signature, concept->rdf->text);
    case OP_INTERSECTION_OF:
        return concept_and(signature, operands_of(ontology, concept));
    case OP_UNION_OF:
    case OP_ONE_OF:
        return concept_or(signature, operands_of(ontology, concept));
    case OP_COMPLEMENT_OF:
        return ontology_concept(ontology, concept->arguments[0])->negation;
    case OP_FACETS: {
        Concept *datatype = restricted_datatype(ontology, concept);
        return datatype ? datatype : concept_fresh(signature);
    }
    default:
        return is_restriction(concept) ? restriction_of(ontology, concept)
                                       : concept_fresh(signature);
    }
}

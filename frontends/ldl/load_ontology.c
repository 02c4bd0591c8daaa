// Makes one ontology of the files of --kb.
#include "ir/reasoner/ontology.h"

#include "frontends/ldl/ldl.h"

typedef enum { USE_OBJECT = 1, USE_CONCEPT, USE_ROLE } NameUse;

// From an IRI to a NameUse.
typedef struct {
    Context *context;
    Table uses;
} Usage;

static bool relates_names(const Term *axiom) {
    return (axiom->op == OP_EQUIVALENCE || axiom->op == OP_INCLUSION) &&
           axiom->arguments[0]->op == OP_RDF && axiom->arguments[1]->op == OP_RDF;
}

static void note(Usage *usage, const Term *name, NameUse use) {
    static const NameUse uses[] = {USE_OBJECT, USE_CONCEPT, USE_ROLE};
    table_set(&usage->context->arena, &usage->uses, name->rdf->text, (void *)&uses[use - 1]);
}

static NameUse use_of_part(const Term *term, size_t index) {
    if (term->op == OP_FACT)
        return index == 1                                                   ? USE_ROLE
               : index == 2 && is_iri(term->arguments[1], TEXT(RDF "type")) ? USE_CONCEPT
                                                                            : USE_OBJECT;
    if (term->op == OP_DECLARATION)
        return text_ends_with(term->arguments[1]->rdf->text, TEXT("Property")) ? USE_ROLE
                                                                               : USE_CONCEPT;
    if (term->op == OP_ONE_OF || term->op == OP_DIFFERENT)
        return USE_OBJECT;
    bool is_role = term->op == OP_INVERSE || term->op == OP_SUB_ROLE || term->op == OP_SAME_ROLE ||
                   term->op == OP_DISJOINT_ROLES || (is_restriction(term) && !index) ||
                   (term->op == OP_KEY && index);
    return is_role ? USE_ROLE : USE_CONCEPT;
}

// A name that is used in several ways is a concept before all.
static void note_uses(Usage *usage, const Term *term, NameUse use) {
    const NameUse *known = is_rdf(term, RDF_IRI) ? table_get(&usage->uses, term->rdf->text) : NULL;
    if (is_rdf(term, RDF_IRI) && !(known && *known == USE_CONCEPT))
        note(usage, term, use);
    for (size_t i = 0; i < term->count; i++)
        note_uses(usage, term->arguments[i], use_of_part(term, i));
}

static NameUse use_of(const Usage *usage, const Term *equivalence) {
    FOR_ARGUMENTS (name, equivalence) {
        const NameUse *use = table_get(&usage->uses, name->rdf->text);
        if (use)
            return *use;
    }
    return 0;
}

static Term *as_used(Context *context, Term *axiom, NameUse use) {
    Term *const *names = axiom->arguments;
    Text name = iri_local_name(names[0]->rdf->text);
    if (use == USE_ROLE)
        return TERM(context, axiom->op == OP_INCLUSION ? OP_SUB_ROLE : OP_SAME_ROLE, axiom->span,
                    names[0], names[1]);
    if (axiom->op == OP_INCLUSION || use == USE_CONCEPT ||
        (!use && (!name.length || ascii_is_upper(name.bytes[0]))))
        return axiom;
    return TERM(context, OP_FACT, axiom->span, names[0],
                term_iri(context, TEXT(OWL "sameAs"), axiom->span), names[1]);
}

// The notation's a ≡ b and a ⊑ b are of objects, concepts or roles, as the other axioms use the
// names. Where they do not, a ⊑ b is of concepts, and a ≡ b is if `a` has a capital.
static void settle_relations(Context *context, Terms axioms, size_t count) {
    Usage usage = {.context = context};
    VECTOR(Term **) open = {0};
    for (size_t i = 0; i < count; i++)
        if (relates_names(axioms.items[i]))
            PUSH(&context->arena, open, &axioms.items[i]);
    for (size_t i = 0; i < axioms.count && open.count; i++)
        if (i >= count || !relates_names(axioms.items[i]))
            note_uses(&usage, axioms.items[i], USE_CONCEPT);
    // Forwards and backwards, so that a use spreads along a chain of such axioms; and once more,
    // with the inclusions that are left taken for concepts'.
    for (size_t i = 0; i < 4 * open.count; i++) {
        size_t place = i % open.count;
        Term *axiom = *open.items[i / open.count % 2 ? open.count - 1 - place : place];
        NameUse use = use_of(&usage, axiom);
        if (axiom->op == OP_INCLUSION && use != USE_ROLE && (use || i >= 2 * open.count))
            use = USE_CONCEPT;
        for (size_t j = 0; j < 2 && use; j++)
            note(&usage, axiom->arguments[j], use);
    }
    for (size_t i = 0; i < open.count; i++)
        *open.items[i] = as_used(context, *open.items[i], use_of(&usage, *open.items[i]));
}

static Terms read_axioms(Program *program, const KnowledgeBase *base) {
    Terms axioms = {0};
    for (size_t i = 0; i < base->files.count; i++)
        if (!base->files.items[i]->is_rdf)
            ldl_read_notation(program, source_add(program->context, base->files.items[i]->input),
                              &axioms);
    size_t in_notation = axioms.count;
    ldl_read_owl(program, base, &axioms);
    settle_relations(program->context, axioms, in_notation);
    return axioms;
}

void ldl_load_ontology(Program *program) {
    const KnowledgeBase *base = program->settings->knowledge_base;
    program->ontology =
        ontology_new(program->context, base ? read_axioms(program, base) : (Terms){0});
    program->defined_classes = &program->ontology->signature.atoms;
    program->defined_properties = &program->ontology->signature.roles;
}

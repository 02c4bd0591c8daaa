// Makes one ontology of the files of --kb.
#include "ir/reasoner/ontology.h"

#include "frontends/ldl/notation.h"

typedef enum { USE_OBJECT = 1, USE_CONCEPT } NameUse;

// From an IRI to a NameUse.
typedef struct {
    Context *context;
    Table uses;
} Usage;

static bool equates_names(const Term *axiom) {
    return axiom->op == OP_EQUIVALENCE && axiom->arguments[0]->op == OP_RDF &&
           axiom->arguments[1]->op == OP_RDF;
}

static void note(Usage *usage, const Term *name, NameUse use) {
    static const NameUse uses[] = {USE_OBJECT, USE_CONCEPT};
    table_set(&usage->context->arena, &usage->uses, name->rdf->text, (void *)&uses[use - 1]);
}

static void note_uses(Usage *usage, const Term *term, NameUse use) {
    if (is_rdf(term, RDF_IRI))
        note(usage, term, use);
    for (size_t i = 0; i < term->count; i++) {
        bool is_class = term->op == OP_FACT ? i == 2 && is_iri(term->arguments[1], TEXT(RDF "type"))
                                            : term->op != OP_ONE_OF;
        note_uses(usage, term->arguments[i], is_class ? USE_CONCEPT : USE_OBJECT);
    }
}

static NameUse use_of(const Usage *usage, const Term *equivalence) {
    FOR_ARGUMENTS (name, equivalence) {
        const NameUse *use = table_get(&usage->uses, name->rdf->text);
        if (use)
            return *use;
    }
    return 0;
}

// The notation's a ≡ b is of objects or of concepts, as the other axioms use the names. Where they
// do not, concepts have capitals.
static void settle_equivalences(Context *context, Terms axioms, size_t count) {
    Usage usage = {.context = context};
    VECTOR(Term **) open = {0};
    for (size_t i = 0; i < count; i++)
        if (equates_names(axioms.items[i]))
            PUSH(&context->arena, open, &axioms.items[i]);
    for (size_t i = 0; i < axioms.count && open.count; i++)
        if (i >= count || !equates_names(axioms.items[i]))
            note_uses(&usage, axioms.items[i], USE_CONCEPT);
    // Twice, so that a use spreads both ways along a chain of equivalences.
    for (size_t i = 0; i < 2 * open.count; i++) {
        Term *axiom = *open.items[i < open.count ? i : 2 * open.count - 1 - i];
        NameUse use = use_of(&usage, axiom);
        for (size_t j = 0; j < 2 && use; j++)
            note(&usage, axiom->arguments[j], use);
    }
    for (size_t i = 0; i < open.count; i++) {
        Term *axiom = *open.items[i];
        Text name = iri_local_name(axiom->arguments[0]->rdf->text);
        NameUse use = use_of(&usage, axiom);
        if (use ? use == USE_OBJECT : name.length && !ascii_is_upper(name.bytes[0]))
            *open.items[i] =
                TERM(context, OP_FACT, axiom->span, axiom->arguments[0],
                     term_iri(context, TEXT(OWL "sameAs"), axiom->span), axiom->arguments[1]);
    }
}

static Terms read_axioms(Program *program, const KnowledgeBase *base) {
    Terms axioms = {0};
    for (size_t i = 0; i < base->files.count; i++)
        if (!base->files.items[i]->is_rdf)
            ldl_read_notation(program, source_add(program->context, base->files.items[i]->input),
                              &axioms);
    size_t in_notation = axioms.count;
    ldl_read_owl(program, base, &axioms);
    settle_equivalences(program->context, axioms, in_notation);
    return axioms;
}

void ldl_load_ontology(Program *program) {
    const KnowledgeBase *base = program->settings->knowledge_base;
    Terms misfits = {0};
    program->ontology = ontology_new(program->context);
    program->defined_classes = &program->ontology->signature.atoms;
    program->defined_properties = &program->ontology->signature.roles;
    if (base)
        ontology_add_axioms(program->ontology, read_axioms(program, base), &misfits);
    FOR_TERMS (axiom, misfits) {
        report_warning(program->context, axiom->span,
                       "this axiom is outside ALCOI(D), and is ignored: %s",
                       notation_of(program, axiom));
        report_help(program->context, axiom->op == OP_SAME_ROLE
                                          ? "it would make a role its own inverse"
                                          : "it mixes objects with data values");
    }
}

// Builds an ontology from the axioms and facts of concepts.def.
#include "ir/reasoner/ontology.h"

static Arena *arena_of(const Ontology *ontology) {
    return &ontology->signature.context->arena;
}

static void note_weakened(Ontology *ontology, Term *axiom, const char *weakening) {
    PUSH(arena_of(ontology), ontology->weak_axioms, ((WeakAxiom){axiom, weakening}));
}

// Facts. Each function gives the fact that it took, or one without a subject.

static LateFact add_membership(Ontology *ontology, const RdfTerm *subject, Text class) {
    Signature *signature = &ontology->signature;
    bool is_known = table_get(&signature->atoms, class);
    if (TEXT_IS(class, OWL "NamedIndividual") && !is_known)
        class = TEXT(OWL "Thing");
    if (is_built_in(class) && !is_known && !TEXT_IS(class, OWL "Thing") &&
        !TEXT_IS(class, OWL "Nothing"))
        return (LateFact){0};
    Individual *individual = individual_named(signature, subject);
    Concept *atom = concept_named(signature, class);
    if (atom->kind == CONCEPT_ATOM)
        PUSH(arena_of(ontology), atom->members, individual);
    else if (atom->kind == CONCEPT_BOTTOM)
        ontology_require(ontology, concept_nominal(signature, individual)->negation, NULL);
    return atom->kind == CONCEPT_TOP
               ? (LateFact){0}
               : (LateFact){individual, NULL, atom->iri.length ? atom->iri : TEXT(OWL "Nothing")};
}

static Individuals *new_distinct(Ontology *ontology) {
    Individuals *members = NEW(arena_of(ontology), Individuals);
    PUSH(arena_of(ontology), ontology->distinct, members);
    return members;
}

static void add_distinct(Ontology *ontology, Individual *first, Individual *second) {
    Individuals *both = new_distinct(ontology);
    PUSH(arena_of(ontology), *both, first);
    PUSH(arena_of(ontology), *both, second);
}

// A store may give a row twice, and a name would then differ from itself.
static void add_late_member(Ontology *ontology, const RdfTerm *set, const RdfTerm *name) {
    Arena *arena = arena_of(ontology);
    Table *sets = &ontology->late_distinct;
    Text row =
        text_format(arena, "%.*s %.*s", TEXT_ARGUMENTS(set->text), TEXT_ARGUMENTS(name->text));
    if (name->sort == RDF_LITERAL || table_get(&ontology->late_members, row))
        return;
    table_set(arena, &ontology->late_members, row, ontology);
    if (!table_get(sets, set->text))
        table_set(arena, sets, text_copy(arena, set->text), new_distinct(ontology));
    Individuals *members = table_get(sets, set->text);
    PUSH(arena, *members, individual_named(&ontology->signature, name));
}

static LateFact add_fact(Ontology *ontology, const RdfTerm *subject, Text property,
                         const RdfTerm *object) {
    Signature *signature = &ontology->signature;
    if (TEXT_IS(property, RDF "type") && object->sort == RDF_IRI)
        return add_membership(ontology, subject, object->text);
    bool is_same = TEXT_IS(property, OWL "sameAs") && object->sort != RDF_LITERAL;
    bool is_different = TEXT_IS(property, OWL "differentFrom") && object->sort != RDF_LITERAL;
    if (is_built_in(property) && !is_same && !is_different &&
        !table_get(&signature->roles, property))
        return (LateFact){0};
    Pair pair = {individual_named(signature, subject), NULL};
    pair.object = individual_named(signature, object);
    if (is_different) {
        add_distinct(ontology, pair.subject, pair.object);
        return (LateFact){pair.subject, pair.object, TEXT(OWL "differentFrom")};
    }
    Role *role = is_same ? ontology->identity : role_named(signature, property);
    role->seen |= is_value(pair.object) ? FILLERS_DATA : FILLERS_OBJECTS;
    PUSH(arena_of(ontology), role->pairs, pair);
    return (LateFact){pair.subject, pair.object, is_same ? TEXT(OWL "sameAs") : role->iri};
}

void ontology_add_fact(Ontology *ontology, const RdfTerm *subject, Text property,
                       const RdfTerm *object) {
    if (TEXT_IS(property, OWL "members"))
        add_late_member(ontology, subject, object);
    LateFact fact = add_fact(ontology, subject, property, object);
    if (fact.subject)
        PUSH(arena_of(ontology), ontology->late_facts, fact);
}

static void add_stated_fact(Ontology *ontology, Term *fact) {
    Text property = fact->arguments[1]->rdf->text;
    if (text_starts_with(property, TEXT(RDFS)) || TEXT_IS(property, RDF "value") ||
        text_starts_with(property, TEXT(OWL "bottom")))
        ontology_role(ontology, fact->arguments[1]);
    add_fact(ontology, fact->arguments[0]->rdf, property, fact->arguments[2]->rdf);
}

static void add_different(Ontology *ontology, Term *axiom) {
    Individuals *members = new_distinct(ontology);
    FOR_ARGUMENTS (name, axiom)
        PUSH(arena_of(ontology), *members, individual_named(&ontology->signature, name->rdf));
}

// Names

static void declare_role(Role *role, Text kind) {
    role->is_open |= TEXT_IS(kind, RDF "Property");
    if (!role->fillers)
        role->fillers = TEXT_IS(kind, OWL "ObjectProperty")     ? FILLERS_OBJECTS
                        : TEXT_IS(kind, OWL "DatatypeProperty") ? FILLERS_DATA
                                                                : FILLERS_UNKNOWN;
}

static void add_declaration(Ontology *ontology, Term *axiom) {
    Term *name = axiom->arguments[0];
    Text kind = axiom->arguments[1]->rdf->text;
    if (TEXT_IS(kind, RDFS "Datatype"))
        table_set(arena_of(ontology), &ontology->own_datatypes, name->rdf->text, axiom);
    else if (TEXT_IS(kind, OWL "Class") || TEXT_IS(kind, RDFS "Class"))
        concept_named(&ontology->signature, name->rdf->text);
    else if (!text_starts_with(name->rdf->text, TEXT(OWL)))
        declare_role(ontology_role(ontology, name), kind);
}

// How deeply a range nests once its datatypes are replaced by their definitions, up to the limit.
// A datatype that would be defined through itself reaches the limit.
static size_t depth_of_range(Ontology *ontology, const Term *range, size_t depth) {
    Context *context = ontology->signature.context;
    const Term *axiom =
        is_rdf(range, RDF_IRI) ? table_get(&ontology->own_datatypes, range->rdf->text) : NULL;
    Terms parts = axiom && axiom->op == OP_DATATYPE_IS
                      ? (Terms){(Term **)axiom->arguments + 1, 1, 0}
                      : arguments_of(range);
    size_t deepest = is_restriction(range) ? context->limits.nesting : depth;
    spend(context, 1, range->span);
    for (size_t i = 0; i < parts.count && deepest < context->limits.nesting; i++) {
        size_t inner = depth_of_range(ontology, parts.items[i], depth + 1);
        deepest = inner > deepest ? inner : deepest;
    }
    return deepest;
}

// `defined` takes one step, so another datatype's name is wrapped.
static void add_datatype(Ontology *ontology, Term *axiom) {
    Context *context = ontology->signature.context;
    Term *range = axiom->arguments[1];
    Term *kept =
        term_with(context, axiom, 1,
                  range->op == OP_RDF ? TERM(context, OP_FACETS, range->span, range) : range);
    if (range->op == OP_RDF && !is_datatype(range->rdf->text))
        kept->arguments[1]->op = OP_INTERSECTION_OF;
    table_set(&context->arena, &ontology->own_datatypes, axiom->arguments[0]->rdf->text, kept);
    if (depth_of_range(ontology, range, 0) >= context->limits.nesting)
        kept->arguments[1] = term_constant(context, OP_UNREADABLE, axiom->span);
}

// Roles

static bool is_top_role(const Term *role) {
    return role->op == OP_INVERSE ? is_top_role(role->arguments[0])
                                  : text_starts_with(role->rdf->text, TEXT(OWL "top"));
}

// What the parts of a chain relate, or a role whose inverse is named, is objects.
static RoleList roles_in(Ontology *ontology, const Term *axiom, size_t count) {
    RoleList roles = {0};
    for (size_t i = 0; i < count; i++) {
        Role *role = ontology_role(ontology, axiom->arguments[i]);
        if (!role->inverse->fillers)
            role->inverse->fillers = FILLERS_OBJECTS;
        if (!role->fillers && axiom->op == OP_SUB_ROLE && axiom->count > 2 && i + 2 < axiom->count)
            role->fillers = FILLERS_OBJECTS;
        PUSH(arena_of(ontology), roles, role);
    }
    return roles;
}

static void add_role_inclusion(Ontology *ontology, Term *axiom) {
    if (axiom->count > 2 || (axiom->op == OP_SUB_ROLE && is_top_role(axiom->arguments[1])))
        return;
    Role **roles = roles_in(ontology, axiom, 2).items;
    if (is_top_role(axiom->arguments[0]) || is_top_role(axiom->arguments[1])) {
        note_weakened(ontology, axiom, "it is ignored, as no property may include the top one");
        return;
    }
    role_add_inclusion(&ontology->signature, roles[0], roles[1]);
    if (axiom->op == OP_SAME_ROLE)
        role_add_inclusion(&ontology->signature, roles[1], roles[0]);
}

static void add_chain(Ontology *ontology, Term *axiom) {
    if (axiom->count < 3 || is_top_role(last_argument(axiom)))
        return;
    RoleList roles = roles_in(ontology, axiom, axiom->count);
    Role *wide = roles.items[--roles.count];
    if (!role_add_chain(&ontology->signature, roles, wide, axiom))
        note_weakened(ontology, axiom,
                      "it defines a property through itself in a way that OWL 2 forbids, so it is "
                      "applied only to pairs that take no chain to find");
}

static const char edges_only[] = "OWL 2 allows no transitive property or chain here, so it is "
                                 "applied only to pairs that take neither to find";

static void add_disjoint_roles(Ontology *ontology, Term *axiom) {
    RoleList roles = roles_in(ontology, axiom, axiom->count);
    bool has_composite = false;
    for (size_t i = 0; i < roles.count; i++) {
        has_composite |= roles.items[i]->is_composite;
        spend(ontology->signature.context, roles.count, axiom->span);
        for (size_t j = 0; j < roles.count; j++) {
            if (i == j)
                continue;
            PUSH(arena_of(ontology), roles.items[i]->disjoint, roles.items[j]);
            PUSH(arena_of(ontology), roles.items[i]->inverse->disjoint, roles.items[j]->inverse);
        }
    }
    if (has_composite)
        note_weakened(ontology, axiom, edges_only);
}

// Concepts

// (A ⊔ B) ⊑ C is two axioms, as each may have a trigger though the union has none.
static void add_inclusion(Ontology *ontology, Concept *narrow, Concept *wide, const Term *source) {
    Concepts ways =
        narrow->is_exact ? (Concepts){&narrow, 1, 0} : concept_parts(&narrow, CONCEPT_OR);
    for (size_t i = 0; i < ways.count; i++)
        ontology_require(ontology,
                         concept_or(&ontology->signature, CONCEPTS(ways.items[i]->negation, wide)),
                         source);
}

static void add_equivalence(Ontology *ontology, Concept *left, Concept *right, const Term *source) {
    size_t first = ontology->axioms.count;
    add_inclusion(ontology, left, right, source);
    add_inclusion(ontology, right, left, source);
    Concept *atom = left->kind == CONCEPT_ATOM ? left : right;
    if (atom->kind != CONCEPT_ATOM || atom->definition)
        return;
    atom->definition = atom == left ? right : left;
    PUSH(arena_of(ontology), ontology->defined, atom);
    for (size_t i = first; i < ontology->axioms.count; i++)
        ontology->axioms.items[i].is_of_definition = true;
}

static void add_concept_axiom(Ontology *ontology, Term *axiom) {
    static const char *const weakenings[] = {
        [MISFIT_SORT] = "it mixes objects with data values, so that part of it is left out",
        [MISFIT_INVERSE] = "it takes a data value for an object, so that part of it is left out",
        [MISFIT_FACET] = "it has a facet that is unknown for its datatype, and that is left out",
        [MISFIT_COMPOSITE] = edges_only,
        [MISFIT_UNREADABLE] = "a part of it is no expression of OWL 2 DL, and that is left out",
    };
    Misfit misfit = {0};
    Term *fitted = ontology_fit(ontology, axiom, true, &misfit);
    Concept *left = ontology_concept(ontology, fitted->arguments[0]);
    Concept *right = ontology_concept(ontology, fitted->arguments[1]);
    if (axiom->op == OP_EQUIVALENCE)
        add_equivalence(ontology, left, right, axiom);
    else
        add_inclusion(ontology, left, right, axiom);
    bool is_reflexivity =
        axiom->op == OP_INCLUSION && left->kind == CONCEPT_TOP && right->kind == CONCEPT_SELF;
    if (misfit.part && !is_reflexivity)
        note_weakened(ontology, axiom, weakenings[misfit.kind]);
}

// A name may be used in a key or a rule alone.
static void add_names_of_rule(Ontology *ontology, const Term *rule) {
    for (size_t i = 0; rule->op == OP_KEY && i < rule->count; i++)
        if (i)
            ontology_role(ontology, rule->arguments[i]);
        else
            absorb_question(ontology, ontology_concept(ontology, rule->arguments[i]));
    for (size_t i = 0; rule->op == OP_RULE && i < rule->count; i++)
        FOR_ARGUMENTS (atom, rule->arguments[i])
            if (atom_kind(atom) == ATOM_CLASS)
                absorb_question(ontology, ontology_concept(ontology, atom->arguments[2]));
            else if (atom_kind(atom) == ATOM_ROLE)
                ontology_role(ontology, atom->arguments[1]);
}

static void add_rule(Ontology *ontology, Term *axiom) {
    add_names_of_rule(ontology, axiom);
    note_weakened(ontology, axiom,
                  is_applicable_rule(axiom)
                      ? "it is applied to what is certain of named objects, but not case by case, "
                        "and types do not rest on it"
                      : "it is ignored, as it has a built-in that is no comparison");
}

static void add_unreadable(Ontology *ontology, Term *axiom) {
    note_weakened(ontology, axiom, "it is no axiom of OWL 2 DL, and is ignored");
}

// The kinds of roles

static void pass_kinds_down(Ontology *ontology) {
    const Table *roles = &ontology->signature.roles;
    RoleList pending = {0};
    for (size_t i = 0; i < roles->entries.count; i++)
        PUSH(arena_of(ontology), pending, roles->entries.items[i].value);
    for (size_t i = 0; i < pending.count; i++) {
        const Role *role = pending.items[i];
        for (size_t j = 0; role->fillers && j < role->subs.count; j++) {
            Role *sub = role->subs.items[j];
            if (!sub->fillers)
                PUSH(arena_of(ontology), pending, sub);
            sub->fillers = sub->fillers ? sub->fillers : role->fillers;
        }
    }
}

// Returns whether the wider role has learnt anything.
static bool learn_kinds(Role *wide, const Role *narrow) {
    unsigned seen = wide->seen | narrow->seen | narrow->fillers;
    bool is_open = wide->is_open || (narrow->is_open && !narrow->fillers);
    if (wide->fillers || (seen == wide->seen && is_open == wide->is_open))
        return false;
    wide->seen = seen;
    wide->is_open = is_open;
    return true;
}

static void pass_kinds_up(Ontology *ontology) {
    const Table *roles = &ontology->signature.roles;
    RoleList pending = {0};
    for (size_t i = 0; i < roles->entries.count; i++) {
        Role *role = roles->entries.items[i].value;
        PUSH(arena_of(ontology), pending, role);
        PUSH(arena_of(ontology), pending, role->inverse);
    }
    for (size_t i = 0; i < pending.count; i++) {
        const Role *role = pending.items[i];
        for (size_t j = 0; j < role->supers.count; j++)
            if (learn_kinds(role->supers.items[j], role))
                PUSH(arena_of(ontology), pending, role->supers.items[j]);
    }
}

// A property that is not declared at all has the kind of its facts and subproperties, if they
// agree.
static void settle_kinds(Ontology *ontology) {
    const Table *roles = &ontology->signature.roles;
    pass_kinds_down(ontology);
    pass_kinds_up(ontology);
    for (size_t i = 0; i < roles->entries.count; i++) {
        Role *role = roles->entries.items[i].value;
        role->is_open |= role->seen == FILLERS_BOTH;
        if (!role->fillers && !role->is_open)
            role->fillers = role->seen;
    }
}

static void add_each(Ontology *ontology, Operator op, void (*add)(Ontology *, Term *)) {
    FOR_TERMS (statement, ontology->statements)
        if (statement->op == op)
            add(ontology, statement);
}

Ontology *ontology_new(Context *context, Terms statements) {
    Ontology *ontology = NEW(&context->arena, Ontology);
    signature_start(&ontology->signature, context);
    ontology->statements = statements;
    ontology->identity = role_fresh(&ontology->signature);
    ontology->everything = concept_fresh(&ontology->signature);

    add_each(ontology, OP_DECLARATION, add_declaration);
    add_each(ontology, OP_DATATYPE_IS, add_datatype);
    add_each(ontology, OP_SAME_ROLE, add_role_inclusion);
    add_each(ontology, OP_SUB_ROLE, add_role_inclusion);
    add_each(ontology, OP_SUB_ROLE, add_chain);
    add_each(ontology, OP_DISJOINT_ROLES, add_disjoint_roles);
    pass_kinds_down(ontology);
    add_each(ontology, OP_EQUIVALENCE, add_concept_axiom);
    add_each(ontology, OP_INCLUSION, add_concept_axiom);
    add_each(ontology, OP_DIFFERENT, add_different);
    add_each(ontology, OP_FACT, add_stated_fact);
    add_each(ontology, OP_KEY, add_rule);
    add_each(ontology, OP_RULE, add_rule);
    add_each(ontology, OP_UNREADABLE, add_unreadable);
    settle_kinds(ontology);
    return ontology;
}

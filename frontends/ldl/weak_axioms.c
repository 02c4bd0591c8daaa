// Tells the user of the axioms outside SROIQ(D): one line for them all, and a warning for each that
// bears on the program.
#include "frontends/ldl/ldl.h"
#include "ir/reasoner/reasoner.h"
#include "ir/reasoner/relevance.h"

enum { MOST_NAMED = 10 };

typedef struct {
    Ontology *ontology;
    Relevance *relevance;
    Terms uses;
} Bearing;

static void ask_use(Bearing *bearing, const Term *use) {
    Ontology *ontology = bearing->ontology;
    if (use->op == OP_PROJECTION)
        relevance_ask_role(bearing->relevance, ontology_role(ontology, use->arguments[1]));
    else if (use->op != OP_SAME_OBJECT)
        relevance_ask_concept(bearing->relevance, ontology_concept(ontology, use));
}

static bool has_relevant_name(Bearing *bearing, const Term *term) {
    const Signature *signature = &bearing->ontology->signature;
    if (is_rdf(term, RDF_IRI)) {
        const Concept *atom = table_get(&signature->atoms, term->rdf->text);
        const Role *role = table_get(&signature->roles, term->rdf->text);
        return (atom && is_relevant_atom(bearing->relevance, atom)) ||
               (role && is_relevant_role(bearing->relevance, role));
    }
    FOR_ARGUMENTS (part, term)
        if (has_relevant_name(bearing, part))
            return true;
    return false;
}

// Two names of one object have the same fillers, and are listed together. The class may be NULL.
static bool needs_names_in(Bearing *bearing, const Term *class) {
    Ontology *ontology = bearing->ontology;
    FOR_TERMS (use, bearing->uses)
        if (!class || use->op == OP_PROJECTION || use->op == OP_SAME_OBJECT ||
            is_subsumed(ontology->tableau, ontology_concept(ontology, use),
                        ontology_concept(ontology, class)))
            return true;
    return false;
}

// Whether the knowledge base itself gives two names one value of the key's last property.
static bool has_shared_value(Ontology *ontology, const Term *key) {
    Signature *signature = &ontology->signature;
    if (key->count < 2)
        return true;
    RoleList subs = role_descendants(signature, ontology_role(ontology, last_argument(key)));
    Table owners = {0};
    for (size_t i = 0; i < 2 * subs.count; i++) {
        const Role *role = i % 2 ? subs.items[i / 2]->inverse : subs.items[i / 2];
        for (size_t j = 0; j < role->pairs.count; j++) {
            Pair *pair = &role->pairs.items[j];
            Text value = i % 2 ? KEY_OF(pair->subject) : KEY_OF(pair->object);
            if (table_get(&owners, value))
                return true;
            table_set(&signature->context->arena, &owners, value, pair);
        }
    }
    return false;
}

// Whether it is a key, or a rule that says which names are of one object.
static bool is_about_names(const Term *axiom) {
    for (size_t i = 0; axiom->op == OP_RULE && i < axiom->arguments[1]->count; i++) {
        AtomKind kind = atom_kind(axiom->arguments[1]->arguments[i]);
        if (kind == ATOM_SAME || kind == ATOM_DIFFERENT)
            return true;
    }
    return axiom->op == OP_KEY;
}

// Strictly, a key bears on every program, as nothing may keep a tree from being a car as well.
static bool bears_on_program(Bearing *bearing, const Term *axiom) {
    bool is_key = axiom->op == OP_KEY;
    if (!is_about_names(axiom))
        return has_relevant_name(bearing, axiom->op == OP_RULE ? axiom->arguments[1] : axiom);
    return has_relevant_name(bearing, axiom) ||
           needs_names_in(bearing, is_key ? axiom->arguments[0] : NULL) ||
           (is_key && bearing->uses.count && has_shared_value(bearing->ontology, axiom));
}

// The body of a relevant rule may make others relevant. Gives how many are.
static size_t find_relevant(Bearing *bearing, bool *is_relevant) {
    Ontology *ontology = bearing->ontology;
    size_t count = 0;
    for (size_t before = 1; before != count;) {
        before = count;
        for (size_t i = 0; i < ontology->weak_axioms.count; i++) {
            Term *axiom = ontology->weak_axioms.items[i].axiom;
            if (is_relevant[i] || !bears_on_program(bearing, axiom))
                continue;
            is_relevant[i] = true;
            count++;
            if ((axiom->op == OP_KEY || axiom->op == OP_RULE) && is_applicable_rule(axiom)) {
                terms_add(ontology->signature.context, &ontology->rules, axiom);
                relevance_ask_rule(bearing->relevance, axiom);
            }
        }
    }
    return count;
}

void ldl_apply_every_key(Ontology *ontology) {
    Terms picked = ontology->rules;
    for (size_t i = 0; i < ontology->weak_axioms.count; i++) {
        Term *axiom = ontology->weak_axioms.items[i].axiom;
        bool is_new = is_about_names(axiom) && is_applicable_rule(axiom);
        for (size_t j = 0; is_new && j < picked.count; j++)
            is_new = picked.items[j] != axiom;
        if (is_new)
            terms_add(ontology->signature.context, &ontology->rules, axiom);
    }
}

static void sum_up(Context *context, size_t all, size_t relevant) {
    const char *ending =
        !relevant       ? "none seems to bear on this program"
        : relevant == 1 ? "1 bears on this program"
        : relevant <= MOST_NAMED
            ? text_format(&context->arena, "%zu bear on this program", relevant).bytes
            : text_format(&context->arena, "%zu bear on this program, and %d are shown", relevant,
                          MOST_NAMED)
                  .bytes;
    report_warning(context, (Span){0},
                   "%zu %s of the knowledge base %s outside SROIQ(D), and used only in part; %s",
                   all, all == 1 ? "axiom" : "axioms", all == 1 ? "is" : "are", ending);
}

void ldl_report_weak_axioms(Program *program, Terms uses) {
    Context *context = program->context;
    Ontology *ontology = program->ontology;
    size_t count = ontology->weak_axioms.count;
    if (!count)
        return;
    Bearing bearing = {ontology, relevance_new(ontology, false), uses};
    FOR_TERMS (use, uses)
        ask_use(&bearing, use);
    bool *is_relevant = NEW_ARRAY(&context->arena, bool, count);
    sum_up(context, count, find_relevant(&bearing, is_relevant));
    for (size_t i = 0, shown = 0; i < count && shown < MOST_NAMED; i++) {
        WeakAxiom weak = ontology->weak_axioms.items[i];
        if (!is_relevant[i])
            continue;
        shown++;
        report_warning(context, weak.axiom->span,
                       "answers may be missing, as this %s is used only in part: %s",
                       weak.axiom->op == OP_KEY    ? "key"
                       : weak.axiom->op == OP_RULE ? "rule"
                                                   : "axiom",
                       notation_of(program, weak.axiom));
        report_help(context, "%s", weak.weakening);
    }
}

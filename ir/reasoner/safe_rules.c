// Keys and SWRL rules are outside SROIQ(D). What is sound to take from them is this: where the body
// certainly holds of named objects and literals, the head is a fact. The model is built again until
// no rule adds one. A body that holds in each model, but of other objects in each, is missed.
#include "ir/reasoner/knowledge.h"
#include "ir/reasoner/reasoner.h"

#define IS(term, literal) is_iri(term, TEXT(literal))

// The results of comparing two values that each built-in accepts.
enum { IF_LESS = 1, IF_EQUAL = 2, IF_GREATER = 4, IF_UNORDERED = 8 };

static unsigned accepted_orders(const Term *function) {
    return IS(function, SWRLB "equal")                ? IF_EQUAL
           : IS(function, SWRLB "notEqual")           ? IF_LESS | IF_GREATER | IF_UNORDERED
           : IS(function, SWRLB "lessThan")           ? IF_LESS
           : IS(function, SWRLB "lessThanOrEqual")    ? IF_LESS | IF_EQUAL
           : IS(function, SWRLB "greaterThan")        ? IF_GREATER
           : IS(function, SWRLB "greaterThanOrEqual") ? IF_GREATER | IF_EQUAL
                                                      : 0;
}

AtomKind atom_kind(const Term *atom) {
    if (atom->op != OP_FACT)
        return ATOM_UNKNOWN;
    const Term *predicate = atom->arguments[1];
    if (predicate->op == OP_RDF && text_starts_with(predicate->rdf->text, TEXT(SWRLB)))
        return accepted_orders(predicate) ? ATOM_COMPARISON : ATOM_UNKNOWN;
    return IS(predicate, RDF "type")            ? ATOM_CLASS
           : IS(predicate, OWL "sameAs")        ? ATOM_SAME
           : IS(predicate, OWL "differentFrom") ? ATOM_DIFFERENT
                                                : ATOM_ROLE;
}

bool is_applicable_rule(const Term *rule) {
    for (size_t i = 0; rule->op == OP_RULE && i < rule->arguments[0]->count; i++)
        if (atom_kind(rule->arguments[0]->arguments[i]) == ATOM_UNKNOWN)
            return false;
    return true;
}

// C(x), R(x, z), R(y, z), …, C(y) → x = y
static Term *rule_of_key(Context *context, const Term *key) {
    Span span = key->span;
    Term *ends[] = {term_new_variable(context, span), term_new_variable(context, span)};
    Term *type = term_iri(context, TEXT(RDF "type"), span);
    Terms body = {0};
    for (size_t i = 0; i < key->count; i++) {
        Term *value = i ? term_new_variable(context, span) : key->arguments[0];
        for (size_t side = 0; side < 2; side++)
            terms_add(
                context, &body,
                TERM(context, OP_FACT, span, ends[side], i ? key->arguments[i] : type, value));
    }
    Term *same =
        TERM(context, OP_FACT, span, ends[0], term_iri(context, TEXT(OWL "sameAs"), span), ends[1]);
    return TERM(context, OP_RULE, span, term_new(context, OP_AND, span, body),
                TERM(context, OP_AND, span, same));
}

typedef struct {
    Ontology *ontology;
    Context *context;
    Tableau *tableau;
    Table answers; // of this model: from a question to its Individuals
    Table derived;
    const Term *rule;
    Individual **values; // by the number of a variable
} RuleMatcher;

static Individual *value_of(RuleMatcher *matcher, const Term *term) {
    return is_variable(term) ? matcher->values[term->variable->number]
                             : individual_named(&matcher->ontology->signature, term->rdf);
}

// The fillers of the role, or without a subject the instances of the concept.
static Individuals answers_to(RuleMatcher *matcher, Individual *subject, void *role_or_concept) {
    Arena *arena = &matcher->context->arena;
    const void *key[] = {subject, role_or_concept};
    Individuals *answers = table_get(&matcher->answers, KEY_OF(key));
    if (!answers) {
        answers = NEW(arena, Individuals);
        *answers = subject ? fillers_of(matcher->tableau, subject, role_or_concept)
                           : instances_of(matcher->tableau, role_or_concept);
        table_set(arena, &matcher->answers, text_copy(arena, KEY_OF(key)), answers);
    }
    return *answers;
}

static Role *role_of(RuleMatcher *matcher, const Term *atom) {
    return atom_kind(atom) == ATOM_SAME ? matcher->ontology->identity
                                        : ontology_role(matcher->ontology, atom->arguments[1]);
}

static unsigned order_of(const Individual *left, const Individual *right) {
    if (!is_value(left) || !is_value(right))
        return 0;
    Value same = value_equal(left->value->plain, right->value->plain);
    return value_is_error(same)                                                        ? 0
           : same.integer                                                              ? IF_EQUAL
           : value_is_true(value_less(left->value->plain, right->value->plain, false)) ? IF_LESS
           : value_is_true(value_less(right->value->plain, left->value->plain, false))
               ? IF_GREATER
               : IF_UNORDERED;
}

// The atom's variables all have values.
static bool holds(RuleMatcher *matcher, const Term *atom) {
    Individual *subject = value_of(matcher, atom->arguments[0]);
    AtomKind kind = atom_kind(atom);
    if (kind == ATOM_CLASS)
        return is_instance(matcher->tableau, subject,
                           ontology_concept(matcher->ontology, atom->arguments[2]));
    Individual *object = value_of(matcher, atom->arguments[2]);
    if (kind == ATOM_COMPARISON)
        return accepted_orders(atom->arguments[1]) & order_of(subject, object);
    if (kind == ATOM_DIFFERENT)
        return !tableau_admits(matcher->tableau, subject,
                               concept_nominal(&matcher->ontology->signature, object));
    Individuals fillers = answers_to(matcher, subject, role_of(matcher, atom));
    for (size_t i = 0; i < fillers.count; i++)
        if (fillers.items[i] == object)
            return true;
    return false;
}

static void derive(RuleMatcher *matcher, const Term *atom) {
    Ontology *ontology = matcher->ontology;
    Signature *signature = &ontology->signature;
    AtomKind kind = atom_kind(atom);
    if (kind == ATOM_UNKNOWN || kind == ATOM_COMPARISON)
        return;
    const Term *last = atom->arguments[2];
    Individual *subject = value_of(matcher, atom->arguments[0]);
    Individual *object = kind == ATOM_CLASS ? subject : value_of(matcher, last);
    const void *key[] = {atom, subject, object};
    if (!subject || !object || table_get(&matcher->derived, KEY_OF(key)) || holds(matcher, atom))
        return;
    Arena *arena = &matcher->context->arena;
    table_set(arena, &matcher->derived, text_copy(arena, KEY_OF(key)), subject);
    Concept *nominal = concept_nominal(signature, subject);
    if (atom->arguments[1]->op == OP_RDF && (kind != ATOM_CLASS || last->op == OP_RDF)) {
        ontology_add_fact(ontology, &subject->name, atom->arguments[1]->rdf->text,
                          kind == ATOM_CLASS ? last->rdf : &object->name);
        return;
    }
    Concept *head = kind == ATOM_CLASS ? ontology_concept(ontology, last)
                                       : concept_some(signature, role_of(matcher, atom),
                                                      concept_nominal(signature, object));
    ontology_require(ontology, concept_or(signature, CONCEPTS(nominal->negation, head)), NULL);
}

// Tests come first, then steps from a known object, then the instances of a class.
static int cost_of(RuleMatcher *matcher, const Term *atom) {
    AtomKind kind = atom_kind(atom);
    int open = !value_of(matcher, atom->arguments[0]) +
               (kind != ATOM_CLASS && !value_of(matcher, atom->arguments[2]));
    return !open                ? 0
           : kind == ATOM_CLASS ? 2 + 3 * is_data_range(matcher->ontology, atom->arguments[2])
           : kind == ATOM_ROLE || kind == ATOM_SAME ? 2 * open - 1
                                                    : 4;
}

static void match(RuleMatcher *matcher, Terms atoms);

// Gives one of the atom's variables each value that it may have.
static void enumerate(RuleMatcher *matcher, const Term *atom, int cost, Terms atoms) {
    Ontology *ontology = matcher->ontology;
    Individual *subject = value_of(matcher, atom->arguments[0]);
    Individuals candidates;
    if (cost == 1) {
        Role *role = role_of(matcher, atom);
        candidates = subject ? answers_to(matcher, subject, role)
                             : answers_to(matcher, value_of(matcher, atom->arguments[2]),
                                          role == ontology->identity ? role : role->inverse);
    } else {
        candidates = answers_to(matcher, NULL,
                                cost == 2 ? ontology_concept(ontology, atom->arguments[2])
                                          : ontology->signature.top);
    }
    Individual **value = &matcher->values[atom->arguments[subject ? 2 : 0]->variable->number];
    for (size_t i = 0; i < candidates.count; i++) {
        *value = candidates.items[i];
        match(matcher, (Terms){atoms.items + (cost < 3), atoms.count - (cost < 3), 0});
    }
    *value = NULL;
}

// It reorders the atoms.
static void match(RuleMatcher *matcher, Terms atoms) {
    spend(matcher->context, 1, matcher->tableau->span);
    if (!atoms.count) {
        FOR_ARGUMENTS (atom, matcher->rule->arguments[1])
            derive(matcher, atom);
        return;
    }
    for (size_t i = 1; i < atoms.count; i++)
        if (cost_of(matcher, atoms.items[i]) < cost_of(matcher, atoms.items[0])) {
            Term *cheaper = atoms.items[i];
            atoms.items[i] = atoms.items[0];
            atoms.items[0] = cheaper;
        }
    int cost = cost_of(matcher, atoms.items[0]);
    if (cost)
        enumerate(matcher, atoms.items[0], cost, atoms);
    else if (holds(matcher, atoms.items[0]))
        match(matcher, (Terms){atoms.items + 1, atoms.count - 1, 0});
}

static Terms prepared_rules(Ontology *ontology) {
    Context *context = ontology->signature.context;
    Terms rules = {0};
    FOR_TERMS (rule, ontology->rules) {
        terms_add(context, &rules, rule->op == OP_KEY ? rule_of_key(context, rule) : rule);
        FOR_ARGUMENTS (side, rules.items[rules.count - 1])
            FOR_ARGUMENTS (atom, side)
                if (atom_kind(atom) == ATOM_CLASS)
                    trigger_of(ontology, ontology_concept(ontology, atom->arguments[2]));
    }
    return rules;
}

Tableau *tableau_with_rules(Ontology *ontology, Span span) {
    Context *context = ontology->signature.context;
    Terms rules = prepared_rules(ontology);
    RuleMatcher matcher = {ontology, context,
                           .values =
                               NEW_ARRAY(&context->arena, Individual *, context->variable_count)};
    for (size_t size = 0;; size += matcher.tableau->model_size) {
        size_t fact_count = matcher.derived.entries.count;
        matcher.tableau = tableau_new(ontology, span);
        matcher.answers = (Table){0};
        tableau_check_size(matcher.tableau, size); // the earlier models are still in memory
        for (size_t i = 0; i < rules.count && !matcher.tableau->clash; i++) {
            Terms atoms = {0};
            matcher.rule = rules.items[i];
            terms_add_all(context, &atoms, arguments_of(matcher.rule->arguments[0]));
            match(&matcher, atoms);
        }
        if (matcher.derived.entries.count == fact_count)
            return matcher.tableau;
    }
}

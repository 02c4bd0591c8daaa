// The axioms are read as Horn rules, and a goal is unfolded through them backwards.
//
// This is complete if the unfolding meets no atom or role that a disjunction can assert. Apply the
// axioms forwards from the facts, and settle each disjunction as some model does. The result is a
// model too, and whatever in it satisfies the goal does so by the Horn rules alone.
#include "ir/reasoner/rewrite.h"

enum { MOST_STEPS = 100000, STEPS_PER_CONCEPT = 8, DEEPEST = 64 };

// body ⊑ ∃R.marker, where `marker` is an atom of its own, or a nominal.
typedef struct {
    Concept *body, *marker;
    Role *role;
    const Term *axiom;
} ExistentialRule;

// A named object, or the anonymous one that a generator gives to the object at another place.
typedef struct TreePlace {
    const ExistentialRule *generator;
    const struct TreePlace *parent;
} TreePlace;

// A goal that is open at a place.
typedef struct Visit {
    const TreePlace *place;
    const Term *axiom; // the one that led to it
    bool is_unfolding;
    struct Visit *outer;
} Visit;

typedef struct {
    Concept *body, *head;
    const Term *axiom;
} Rule;

typedef VECTOR(Rule) Rules;

typedef struct {
    Rules rules;
    Obstacle obstacle; // to deriving it by rules
    const Role *scanned_under;
    bool is_scanned;
    Visit *visit;
} ConceptNotes;

typedef struct {
    VECTOR(ExistentialRule) generators;
    Obstacle obstacle;  // to deriving ∃R.C by rules
    Obstacle to_values; // to reading the pairs of R off the facts
} RoleFindings;

typedef struct {
    RoleFindings own;
    RoleFindings whole; // with those of its subroles and chains; see `findings_of`
    bool has_whole, has_proper_chains;

    // What the axioms say of its data values anywhere, to tell whether they can force one.
    ValueConstraints values;
    size_t most_values; // that one restriction asks for
    bool is_enumerated;
    const Term *limit; // an axiom that says how many it has at most
} RoleNotes;

typedef VECTOR(void *) Notes; // by id

struct Rewriter {
    Ontology *ontology;
    Signature *signature;
    Arena *arena;
    Concept *top, *bottom;
    Notes concept_notes, role_notes;
    Rules data_rules;
    Obstacle to_data, to_all;

    Obstacle obstacle; // of the current rewriting
    size_t steps, depth;
};

static void *notes_in(Rewriter *rewriter, Notes *notes, uint32_t id, size_t size) {
    while (notes->count <= id)
        PUSH(rewriter->arena, *notes, NULL);
    if (!notes->items[id])
        notes->items[id] = arena_allocate(rewriter->arena, size);
    return notes->items[id];
}

static ConceptNotes *concept_notes(Rewriter *rewriter, const Concept *concept) {
    return notes_in(rewriter, &rewriter->concept_notes, concept->id, sizeof(ConceptNotes));
}

static RoleNotes *role_notes(Rewriter *rewriter, const Role *role) {
    return notes_in(rewriter, &rewriter->role_notes, role->id, sizeof(RoleNotes));
}

// From axioms to rules

// The axiom can relate named objects by the role, or a named object and a value.
static void note_pairs(Rewriter *rewriter, const Role *role, Obstacle obstacle) {
    RoleFindings *inverse = &role_notes(rewriter, role->inverse)->own;
    role_notes(rewriter, role)->own.to_values = inverse->to_values = inverse->obstacle = obstacle;
}

static void note_value(Rewriter *rewriter, const Role *role, const Term *axiom) {
    note_pairs(rewriter, role, (Obstacle){"an axiom relates objects to a named one", axiom});
}

// Marks all that the concept can assert as beyond the rules.
static void give_up_on(Rewriter *rewriter, const Concept *concept, const Term *axiom) {
    Obstacle by_cases = {"it takes reasoning by cases", axiom};
    Obstacle equates = {"an axiom can make two names one object's", axiom};
    ConceptKind kind = concept->kind;
    spend(rewriter->signature->context, 1, (Span){0});
    if (kind == CONCEPT_ATOM)
        concept_notes(rewriter, concept)->obstacle = by_cases;
    else if (kind == CONCEPT_DATATYPE || (kind == CONCEPT_NOMINAL && concept->is_data))
        rewriter->to_data = by_cases;
    else if (kind == CONCEPT_AT_MOST && concept->role->fillers == FILLERS_DATA)
        role_notes(rewriter, concept->role)->limit = axiom;
    else if (kind == CONCEPT_NOMINAL || kind == CONCEPT_AT_MOST)
        rewriter->to_all = equates;
    for (size_t i = 0; (kind == CONCEPT_AND || kind == CONCEPT_OR) && i < concept->operands.count;
         i++)
        give_up_on(rewriter, concept->operands.items[i], axiom);
    if (is_existential(concept))
        role_notes(rewriter, concept->role)->own.obstacle = by_cases;
    if (kind == CONCEPT_SELF) {
        Obstacle loops = {"an axiom relates objects to themselves", axiom};
        note_pairs(rewriter, concept->role, loops);
        note_pairs(rewriter, concept->role->inverse, loops);
    } else if (is_existential(concept) && concept->filler->kind == CONCEPT_NOMINAL) {
        note_value(rewriter, concept->role, axiom);
    } else if (is_existential(concept) || kind == CONCEPT_ALL) {
        give_up_on(rewriter, concept->filler, axiom);
    }
}

static void derive(Rewriter *rewriter, Rule rule);

// B ⊑ ¬C ⊔ D is B ⊓ C ⊑ D.
static void derive_disjunction(Rewriter *rewriter, Rule rule) {
    Concepts body = {0};
    Concepts heads = {0};
    PUSH(rewriter->arena, body, rule.body);
    for (size_t i = 0; i < rule.head->operands.count; i++) {
        Concept *disjunct = rule.head->operands.items[i];
        if (disjunct->negation->is_positive)
            PUSH(rewriter->arena, body, disjunct->negation);
        else
            PUSH(rewriter->arena, heads, disjunct);
    }
    if (heads.count == 1)
        derive(rewriter, (Rule){concept_and(rewriter->signature, body), *heads.items, rule.axiom});
    else
        give_up_on(rewriter, rule.head, rule.axiom);
}

// B ⊑ ∃R.C is B ⊑ ∃R.X and X ⊑ C. Where no axiom merges objects, ≥n R.C gives no more than that.
static void derive_existential(Rewriter *rewriter, Rule rule) {
    ExistentialRule generator = {rule.body, rule.head->filler, rule.head->role, rule.axiom};
    if (generator.marker->kind == CONCEPT_NOMINAL) {
        note_value(rewriter, generator.role, rule.axiom);
    } else {
        generator.marker = concept_fresh(rewriter->signature);
        derive(rewriter, (Rule){generator.marker, rule.head->filler, rule.axiom});
    }
    RoleNotes *notes = role_notes(rewriter, generator.role);
    PUSH(rewriter->arena, notes->own.generators, generator);
}

// A rule that only forbids something adds no answer to consistent facts.
static void derive(Rewriter *rewriter, Rule rule) {
    Concept *head = rule.head;
    if (head->negation->is_positive)
        return;
    if (head->kind == CONCEPT_ATOM || head->kind == CONCEPT_DATATYPE) {
        Rules *rules =
            head->is_data ? &rewriter->data_rules : &concept_notes(rewriter, head)->rules;
        PUSH(rewriter->arena, *rules, rule);
    } else if (head->kind == CONCEPT_AND) {
        for (size_t i = 0; i < head->operands.count; i++)
            derive(rewriter, (Rule){rule.body, head->operands.items[i], rule.axiom});
    } else if (head->kind == CONCEPT_ALL) { // B ⊑ ∀R.C is ∃R⁻.B ⊑ C
        Concept *body = concept_some(rewriter->signature, head->role->inverse, rule.body);
        derive(rewriter, (Rule){body, head->filler, rule.axiom});
    } else if (head->kind == CONCEPT_OR) {
        derive_disjunction(rewriter, rule);
    } else if (is_existential(head)) {
        derive_existential(rewriter, rule);
    } else {
        give_up_on(rewriter, head, rule.axiom);
    }
}

// Data values that no literal names

static bool is_whole_family(const DataRange *range) {
    return !range->facets.count;
}

static void note_data_range(Rewriter *rewriter, const Concept *concept, RoleNotes *notes) {
    bool is_negated = concept->kind == CONCEPT_NOT_DATATYPE;
    if (concept->kind == CONCEPT_NOMINAL)
        notes->is_enumerated = true;
    else if (concept->kind == CONCEPT_NOT_NOMINAL)
        PUSH(rewriter->arena, notes->values.excluded, &concept->individual->name);
    else if (!is_negated || !is_whole_family(concept->range))
        PUSH(rewriter->arena, notes->values.tests, ((RangeTest){concept->range, is_negated}));
    notes->is_enumerated |= concept->kind == CONCEPT_DATATYPE && concept->range->families[1].length;
}

// The concept is the filler of the role, which is NULL for a whole axiom.
static void scan_values(Rewriter *rewriter, const Concept *concept, const Role *role) {
    ConceptNotes *notes = concept_notes(rewriter, concept);
    if (notes->is_scanned && (!concept->is_data || notes->scanned_under == role))
        return;
    notes->is_scanned = true;
    notes->scanned_under = role;
    if (concept->kind == CONCEPT_AND || concept->kind == CONCEPT_OR) {
        for (size_t i = 0; i < concept->operands.count; i++)
            scan_values(rewriter, concept->operands.items[i], role);
    } else if (concept->is_data && role) {
        note_data_range(rewriter, concept, role_notes(rewriter, role));
    } else if (is_existential(concept) || concept->kind == CONCEPT_ALL) {
        RoleNotes *of_role = role_notes(rewriter, concept->role);
        if (concept->count > of_role->most_values)
            of_role->most_values = concept->count;
        if (concept->kind == CONCEPT_ALL || concept->filler->kind != CONCEPT_NOMINAL)
            scan_values(rewriter, concept->filler, concept->role);
    } else if (concept->kind == CONCEPT_AT_MOST) {
        scan_values(rewriter, concept->filler->negation, concept->role);
    }
}

// Whether the axioms may leave so few values that one of them is certain.
static bool may_force_value(Rewriter *rewriter, Role *role) {
    enum { MOST_CONSTRAINTS = 64 };
    size_t wanted = role_notes(rewriter, role)->most_values + 1;
    if (wanted == 1 || role->fillers == FILLERS_OBJECTS)
        return false;
    RoleList ancestors = role_ancestors(rewriter->signature, role);
    ValueConstraints all = {0};
    for (size_t i = 0; i < ancestors.count; i++) {
        const RoleNotes *notes = role_notes(rewriter, ancestors.items[i]);
        if (notes->is_enumerated || ancestors.items[i]->disjoint.count || (i && notes->limit))
            return true;
        for (size_t j = 0; j < notes->values.tests.count; j++)
            PUSH(rewriter->arena, all.tests, notes->values.tests.items[j]);
        for (size_t j = 0; j < notes->values.excluded.count; j++)
            PUSH(rewriter->arena, all.excluded, notes->values.excluded.items[j]);
    }
    return wanted + all.tests.count + all.excluded.count > MOST_CONSTRAINTS ||
           sample_values(rewriter->arena, &all, wanted).is_all;
}

// Roles

static void keep_first(Obstacle *obstacle, Obstacle other) {
    if (!obstacle->reason)
        *obstacle = other;
}

static bool is_transitivity(Rewriter *rewriter, RoleChain chain, Role *role) {
    ChainShape shape = chain_shape(rewriter->signature, chain, role);
    return shape.starts_with_role && shape.ends_with_role;
}

// A property path follows named objects only. It misses a path of the role that leads to an unnamed
// object and back, and one that ends at an unnamed object after a proper chain.
static void check_paths(Rewriter *rewriter, Role *role, RoleNotes *notes) {
    RoleList alphabet = role_alphabet(rewriter->signature, role);
    for (size_t i = 0; i < alphabet.count; i++)
        for (size_t j = 0; j < alphabet.items[i]->chains.count; j++) {
            RoleChain chain = alphabet.items[i]->chains.items[j];
            notes->has_proper_chains |= !is_transitivity(rewriter, chain, alphabet.items[i]);
            if (chain.is_irregular)
                notes->whole.to_values = (Obstacle){"no path expresses a chain", chain.source};
        }
    for (size_t i = 0; i < alphabet.count; i++) {
        const RoleFindings *own = &role_notes(rewriter, alphabet.items[i])->own;
        Obstacle unnamed = {"a chain may lead through objects that have no name",
                            own->generators.count ? own->generators.items[0].axiom : NULL};
        if (!own->generators.count)
            unnamed = own->obstacle;
        if (roles_have(alphabet, alphabet.items[i]->inverse))
            keep_first(&notes->whole.to_values, unnamed);
        if (notes->has_proper_chains)
            keep_first(&notes->whole.obstacle, unnamed);
    }
    if (notes->has_proper_chains)
        keep_first(&notes->whole.obstacle, notes->whole.to_values);
}

static const RoleFindings *findings_of(Rewriter *rewriter, Role *role) {
    RoleNotes *notes = role_notes(rewriter, role);
    RoleList alphabet = notes->has_whole ? (RoleList){0} : role_alphabet(rewriter->signature, role);
    for (size_t i = 0; i < alphabet.count; i++) {
        const RoleFindings *own = &role_notes(rewriter, alphabet.items[i])->own;
        keep_first(&notes->whole.obstacle, own->obstacle);
        keep_first(&notes->whole.to_values, own->to_values);
        for (size_t j = 0; j < own->generators.count; j++)
            PUSH(rewriter->arena, notes->whole.generators, own->generators.items[j]);
        if (may_force_value(rewriter, alphabet.items[i]))
            keep_first(&notes->whole.to_values,
                       (Obstacle){"the axioms may leave a value no choice",
                                  own->generators.count ? own->generators.items[0].axiom : NULL});
    }
    if (alphabet.count && role->is_composite)
        check_paths(rewriter, role, notes);
    notes->has_whole = true;
    return &notes->whole;
}

Rewriter *rewriter_new(Ontology *ontology) {
    Signature *signature = &ontology->signature;
    Arena *arena = &signature->context->arena;
    Rewriter *rewriter = NEW(arena, Rewriter);
    *rewriter = (Rewriter){ontology, signature, arena, .top = signature->top,
                           .bottom = signature->top->negation};
    for (size_t i = 0; i < ontology->axioms.count; i++) {
        Axiom axiom = ontology->axioms.items[i];
        derive(rewriter, (Rule){signature->top, axiom.concept, axiom.source});
        scan_values(rewriter, axiom.concept, NULL);
    }
    if (ontology->rules.count)
        rewriter->to_all = (Obstacle){"a key or a rule may add facts", ontology->rules.items[0]};
    return rewriter;
}

// Unfolding

static void meet(Rewriter *rewriter, Obstacle obstacle) {
    keep_first(&rewriter->obstacle, obstacle);
}

static bool may_go_on(Rewriter *rewriter) {
    if (!rewriter->steps || rewriter->depth > DEEPEST)
        meet(rewriter, (Obstacle){"its rewriting would be too large", NULL});
    rewriter->steps -= rewriter->steps > 0;
    spend(rewriter->signature->context, 1, (Span){0});
    return !rewriter->obstacle.reason;
}

static bool is_open(Rewriter *rewriter, const Concept *goal, const TreePlace *place) {
    const Visit *visit = concept_notes(rewriter, goal)->visit;
    while (visit && visit->place != place)
        visit = visit->outer;
    return visit;
}

// A goal at one place, and the goals that imply it there. A shortest derivation never needs one of
// them again at that place, so while they are being unfolded they count as false.
typedef struct {
    const TreePlace *place;
    Concepts goals;
} Ways;

static void add_way(Rewriter *rewriter, Ways *ways, Concept *goal, const Term *axiom) {
    if (!may_go_on(rewriter) || is_open(rewriter, goal, ways->place))
        return;
    ConceptNotes *notes = concept_notes(rewriter, goal);
    Visit *visit = NEW(rewriter->arena, Visit);
    *visit = (Visit){ways->place, axiom, false, notes->visit};
    notes->visit = visit;
    PUSH(rewriter->arena, ways->goals, goal);
}

// The rules say which datatypes an unnamed value has, but cannot tell that it is in one of two, nor
// what follows from two together. So they decide only for a whole family, and for a literal that is
// one of endlessly many.
static void add_ways_to_data(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    const ExistentialRule *generator = ways->place->generator;
    bool is_literal = goal->kind == CONCEPT_NOMINAL;
    meet(rewriter, rewriter->to_data);
    meet(rewriter, findings_of(rewriter, generator->role)->to_values);
    if (is_literal
            ? rewriter->signature->has_facets || goal->individual->value->plain.tag == VALUE_BOOLEAN
            : !is_whole_family(goal->range))
        meet(rewriter, (Obstacle){"it asks which value an axiom promises", generator->axiom});
    if (goal == rewriter->signature->literal && generator->role->fillers == FILLERS_DATA)
        add_way(rewriter, ways, rewriter->top, generator->axiom);
    for (size_t i = 0; !is_literal && i < rewriter->data_rules.count; i++) {
        Rule rule = rewriter->data_rules.items[i];
        if (range_family_within(rule.head->range, goal->range))
            add_way(rewriter, ways, rule.body, rule.axiom);
    }
}

// Whether ∃R.C must be unfolded along the role, through unnamed objects.
static bool is_recursive(Rewriter *rewriter, const Concept *goal) {
    return goal->role->chains.count && goal->filler != rewriter->top &&
           findings_of(rewriter, goal->role)->generators.count;
}

static void add_ways_to_some(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    Signature *signature = rewriter->signature;
    const RoleFindings *findings = findings_of(rewriter, goal->role);
    meet(rewriter, findings->obstacle);
    for (size_t i = 0; i < findings->generators.count && may_go_on(rewriter); i++) {
        const ExistentialRule *generator = &findings->generators.items[i];
        if (goal->filler == rewriter->top || goal->filler == generator->marker)
            add_way(rewriter, ways, generator->body, generator->axiom);
    }
    if (!goal->role->is_composite || goal->filler == rewriter->top)
        return;
    meet(rewriter, findings->to_values);
    RoleList subs = role_descendants(signature, goal->role);
    for (size_t i = 1; findings->generators.count && i < subs.count; i++)
        if (subs.items[i]->chains.count)
            add_way(rewriter, ways, concept_some(signature, subs.items[i], goal->filler),
                    subs.items[i]->chains.items[0].source);
}

static void add_ways_to(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    const ConceptNotes *notes = concept_notes(rewriter, goal);
    bool is_data = goal->is_data && goal->kind != CONCEPT_AND && goal->kind != CONCEPT_OR;
    meet(rewriter, notes->obstacle);
    for (size_t i = 0; i < notes->rules.count; i++)
        add_way(rewriter, ways, notes->rules.items[i].body, notes->rules.items[i].axiom);
    for (size_t i = 0; goal->kind == CONCEPT_OR && i < goal->operands.count; i++)
        add_way(rewriter, ways, goal->operands.items[i], notes->visit->axiom);
    if (goal->kind == CONCEPT_SOME)
        add_ways_to_some(rewriter, ways, goal);
    if (is_data && ways->place->generator)
        add_ways_to_data(rewriter, ways, goal);
}

// The result speaks of the named object from which the place descends.
static Concept *unfold(Rewriter *rewriter, Concept *goal, const TreePlace *place,
                       const Term *axiom);

static Concept *unfold_and(Rewriter *rewriter, Concepts goals, const TreePlace *place,
                           const Term *axiom) {
    for (size_t i = 0; i < goals.count; i++)
        if (is_open(rewriter, goals.items[i], place))
            return rewriter->bottom;
    Concepts results = {0};
    for (size_t i = 0; i < goals.count; i++) {
        Concept *result = unfold(rewriter, goals.items[i], place, axiom);
        if (result == rewriter->bottom)
            return result;
        PUSH(rewriter->arena, results, result);
    }
    return concept_and(rewriter->signature, results);
}

// What the next object must be in, for ∃R.C: C, or along a transitive role C ⊔ ∃R.C.
static Concept *next_goal(Rewriter *rewriter, Concept *goal) {
    return is_recursive(rewriter, goal)
               ? concept_or(rewriter->signature, CONCEPTS(goal->filler, goal))
               : goal->filler;
}

// ∃R.C by the object that a generator gives. Below an unnamed object few generators apply, so a
// recursive goal asks that first.
static Concept *unfold_child(Rewriter *rewriter, Concept *goal, const TreePlace *child) {
    const ExistentialRule *generator = child->generator;
    if (goal->filler == rewriter->top || goal->filler == generator->marker ||
        is_open(rewriter, generator->body, child->parent))
        return rewriter->bottom;
    if (generator->marker->kind == CONCEPT_NOMINAL)
        meet(rewriter, findings_of(rewriter, goal->role)->to_values);
    if (is_recursive(rewriter, goal) && child->parent->generator &&
        unfold(rewriter, generator->body, child->parent, generator->axiom) == rewriter->bottom)
        return rewriter->bottom;
    Concept *needed = unfold(rewriter, next_goal(rewriter, goal), child, generator->axiom);
    if (needed == rewriter->bottom)
        return needed;
    Concept *body = unfold(rewriter, generator->body, child->parent, generator->axiom);
    return concept_and(rewriter->signature, CONCEPTS(needed, body));
}

static Concept *unfold_children(Rewriter *rewriter, Concept *goal, const TreePlace *place) {
    const RoleFindings *findings = findings_of(rewriter, goal->role);
    Concepts results = {0};
    for (size_t i = 0; i < findings->generators.count && may_go_on(rewriter); i++) {
        Concept *result =
            unfold_child(rewriter, goal, &(TreePlace){&findings->generators.items[i], place});
        PUSH(rewriter->arena, results, result);
    }
    return concept_or(rewriter->signature, results);
}

// ∃R.C by the parent of an unnamed object, or by facts. Those give whole paths of the role, at
// whose end a transitive one may go on among unnamed objects.
static Concept *unfold_edge(Rewriter *rewriter, Concept *goal, const TreePlace *place) {
    Signature *signature = rewriter->signature;
    Visit *visit = concept_notes(rewriter, goal)->visit;
    if (place->generator)
        return role_within(signature, place->generator->role->inverse, goal->role)
                   ? unfold(rewriter, next_goal(rewriter, goal), place->parent, visit->axiom)
                   : rewriter->bottom;
    for (const Visit *outer = visit->outer; outer; outer = outer->outer)
        if (outer->is_unfolding)
            meet(rewriter, (Obstacle){"an axiom applies along chains of any length", visit->axiom});
    visit->is_unfolding = true;
    Concept *filler = unfold(rewriter, goal->filler, &(TreePlace){0}, visit->axiom);
    if (is_recursive(rewriter, goal))
        filler = concept_or(signature,
                            CONCEPTS(filler, unfold_children(rewriter, goal, &(TreePlace){0})));
    visit->is_unfolding = false;
    return concept_some(signature, goal->role, filler);
}

static Concept *unfold_some(Rewriter *rewriter, Concept *goal, const TreePlace *place) {
    Concept *any = concept_some(rewriter->signature, goal->role, rewriter->top);
    if (goal != any && is_open(rewriter, any, place))
        return rewriter->bottom;
    if (place->generator && role_notes(rewriter, goal->role)->has_proper_chains)
        meet(rewriter, (Obstacle){"a chain may lead through objects that have no name",
                                  place->generator->axiom});
    Concept *by_edge = unfold_edge(rewriter, goal, place);
    return concept_or(rewriter->signature,
                      CONCEPTS(by_edge, unfold_children(rewriter, goal, place)));
}

static Concept *unfold_way(Rewriter *rewriter, Concept *goal, const TreePlace *place) {
    if (goal->kind == CONCEPT_AND)
        return unfold_and(rewriter, goal->operands, place,
                          concept_notes(rewriter, goal)->visit->axiom);
    if (goal->kind == CONCEPT_SOME)
        return unfold_some(rewriter, goal, place);
    if (goal == rewriter->top || (place->generator && goal == place->generator->marker))
        return rewriter->top;
    bool is_in_facts =
        goal->iri.length || goal->kind == CONCEPT_NOMINAL || goal->kind == CONCEPT_DATATYPE;
    return is_in_facts && !place->generator ? goal : rewriter->bottom;
}

static Concept *unfold(Rewriter *rewriter, Concept *goal, const TreePlace *place,
                       const Term *axiom) {
    Ways ways = {.place = place};
    Concepts results = {0};
    rewriter->depth++;
    add_way(rewriter, &ways, goal, axiom);
    for (size_t i = 0; i < ways.goals.count; i++)
        add_ways_to(rewriter, &ways, ways.goals.items[i]);
    for (size_t i = 0; i < ways.goals.count && !rewriter->obstacle.reason; i++) {
        Concept *result = unfold_way(rewriter, ways.goals.items[i], place);
        if (result != rewriter->bottom)
            PUSH(rewriter->arena, results, result);
    }
    for (size_t i = 0; i < ways.goals.count; i++) {
        ConceptNotes *notes = concept_notes(rewriter, ways.goals.items[i]);
        notes->visit = notes->visit->outer;
    }
    rewriter->depth--;
    return concept_or(rewriter->signature, results);
}

// Why a concept that is not positive has no rewriting.
static const char *reason_against(const Concept *concept) {
    if (concept->kind == CONCEPT_AT_LEAST)
        return "two names need not be two objects, so no query can count them";
    if (concept->kind == CONCEPT_SELF)
        return "it asks for an object that is related to itself";
    if (concept->kind == CONCEPT_SOME)
        return reason_against(concept->filler);
    bool is_chain = concept->kind == CONCEPT_AND || concept->kind == CONCEPT_OR;
    for (size_t i = 0; is_chain && i < concept->operands.count; i++)
        if (!concept->operands.items[i]->is_positive)
            return reason_against(concept->operands.items[i]);
    return "the world is open, so no missing fact shows a negation";
}

Concept *rewrite_concept(Rewriter *rewriter, Concept *concept, Obstacle *obstacle) {
    rewriter->steps = MOST_STEPS + STEPS_PER_CONCEPT * rewriter->ontology->axioms.count;
    rewriter->obstacle = (Obstacle){0};
    if (!concept->is_positive)
        meet(rewriter, (Obstacle){reason_against(concept), NULL});
    meet(rewriter, rewriter->to_all);
    Concept *result = unfold(rewriter, concept, &(TreePlace){0}, NULL);
    *obstacle = rewriter->obstacle;
    return result;
}

Obstacle obstacle_to_role(Rewriter *rewriter, Role *role) {
    return rewriter->to_all.reason ? rewriter->to_all : findings_of(rewriter, role)->to_values;
}

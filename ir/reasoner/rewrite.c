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
    Visit *visit;
} ConceptNotes;

typedef struct {
    VECTOR(ExistentialRule) generators;
    Obstacle obstacle;  // to deriving ∃R.C by rules
    Obstacle to_values; // to reading the pairs of R off the facts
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
    bool meets_nominals;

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

static void note_value(Rewriter *rewriter, const Role *role, const Term *axiom) {
    Obstacle obstacle = {"an axiom relates objects to a named one", axiom};
    RoleNotes *inverse = role_notes(rewriter, role->inverse);
    role_notes(rewriter, role)->to_values = inverse->to_values = inverse->obstacle = obstacle;
    rewriter->meets_nominals = true;
}

// Marks all that the concept can assert as beyond the rules.
static void give_up_on(Rewriter *rewriter, const Concept *concept, const Term *axiom) {
    Obstacle by_cases = {"it takes reasoning by cases", axiom};
    switch (concept->kind) {
    case CONCEPT_ATOM:
        concept_notes(rewriter, concept)->obstacle = by_cases;
        break;
    case CONCEPT_DATATYPE:
        rewriter->to_data = by_cases;
        break;
    case CONCEPT_NOMINAL:
        rewriter->to_all = (Obstacle){"an axiom can make two names one object's", axiom};
        rewriter->meets_nominals = true;
        break;
    case CONCEPT_AND:
    case CONCEPT_OR:
        for (size_t i = 0; i < concept->operands.count; i++)
            give_up_on(rewriter, concept->operands.items[i], axiom);
        break;
    case CONCEPT_SOME:
    case CONCEPT_ALL:
        if (concept->kind == CONCEPT_SOME)
            role_notes(rewriter, concept->role)->obstacle = by_cases;
        if (concept->kind == CONCEPT_SOME && concept->filler->kind == CONCEPT_NOMINAL)
            note_value(rewriter, concept->role, axiom);
        else
            give_up_on(rewriter, concept->filler, axiom);
        break;
    default:
        break;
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

// B ⊑ ∃R.C is B ⊑ ∃R.X and X ⊑ C.
static void derive_existential(Rewriter *rewriter, Rule rule) {
    ExistentialRule generator = {rule.body, rule.head->filler, rule.head->role, rule.axiom};
    if (generator.marker->kind == CONCEPT_NOMINAL) {
        note_value(rewriter, generator.role, rule.axiom);
    } else {
        generator.marker = concept_fresh(rewriter->signature);
        derive(rewriter, (Rule){generator.marker, rule.head->filler, rule.axiom});
    }
    RoleNotes *notes = role_notes(rewriter, generator.role);
    PUSH(rewriter->arena, notes->generators, generator);
}

// A rule that only forbids something adds no answer to consistent facts.
static void derive(Rewriter *rewriter, Rule rule) {
    Concept *head = rule.head;
    if (head->negation->is_positive)
        return;
    if (head->kind == CONCEPT_ATOM || head->kind == CONCEPT_DATATYPE) {
        Rules *rules =
            head->has_datatype ? &rewriter->data_rules : &concept_notes(rewriter, head)->rules;
        PUSH(rewriter->arena, *rules, rule);
    } else if (head->kind == CONCEPT_AND) {
        for (size_t i = 0; i < head->operands.count; i++)
            derive(rewriter, (Rule){rule.body, head->operands.items[i], rule.axiom});
    } else if (head->kind == CONCEPT_ALL) { // B ⊑ ∀R.C is ∃R⁻.B ⊑ C
        Concept *body = concept_some(rewriter->signature, head->role->inverse, rule.body);
        derive(rewriter, (Rule){body, head->filler, rule.axiom});
    } else if (head->kind == CONCEPT_OR) {
        derive_disjunction(rewriter, rule);
    } else if (head->kind == CONCEPT_SOME) {
        derive_existential(rewriter, rule);
    } else {
        give_up_on(rewriter, head, rule.axiom);
    }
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
    }
    return rewriter;
}

// Unfolding

static void meet(Rewriter *rewriter, Obstacle obstacle) {
    if (!rewriter->obstacle.reason)
        rewriter->obstacle = obstacle;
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

// The rules say which datatypes an anonymous value has, but cannot tell that it is in one of two. A
// value that shares its cell is never the only choice.
static void add_ways_to_data(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    Signature *signature = rewriter->signature;
    bool is_literal = goal->kind == CONCEPT_NOMINAL;
    if (is_literal && !cell_is_single(cell_of_value(signature->context, &signature->values,
                                                    &goal->individual->name)))
        return;
    meet(rewriter, rewriter->to_data);
    if (is_literal || cells_split_integers(goal->cells))
        meet(rewriter,
             (Obstacle){"it asks which value an axiom promises", ways->place->generator->axiom});
    for (size_t i = 0; !rewriter->obstacle.reason && i < rewriter->data_rules.count; i++) {
        Rule rule = rewriter->data_rules.items[i];
        if (!(rule.head->cells & ~goal->cells))
            add_way(rewriter, ways, rule.body, rule.axiom);
    }
}

static void add_ways_to_some(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    const RoleNotes *notes = role_notes(rewriter, goal->role);
    meet(rewriter, notes->obstacle);
    for (size_t i = 0; i < notes->generators.count && may_go_on(rewriter); i++) {
        const ExistentialRule *generator = &notes->generators.items[i];
        if (goal->filler == rewriter->top || goal->filler == generator->marker)
            add_way(rewriter, ways, generator->body, generator->axiom);
    }
}

static void add_ways_to(Rewriter *rewriter, Ways *ways, const Concept *goal) {
    const ConceptNotes *notes = concept_notes(rewriter, goal);
    bool is_data = goal->kind == CONCEPT_DATATYPE ||
                   (goal->kind == CONCEPT_NOMINAL && is_value(goal->individual));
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

// ∃R.C by a fact, or by the parent of an anonymous object.
static Concept *unfold_edge(Rewriter *rewriter, const Concept *goal, const TreePlace *place) {
    Visit *visit = concept_notes(rewriter, goal)->visit;
    if (place->generator)
        return goal->role == place->generator->role->inverse
                   ? unfold(rewriter, goal->filler, place->parent, visit->axiom)
                   : rewriter->bottom;
    for (const Visit *outer = visit->outer; outer; outer = outer->outer)
        if (outer->is_unfolding)
            meet(rewriter, (Obstacle){"an axiom applies along chains of any length", visit->axiom});
    visit->is_unfolding = true;
    Concept *filler = unfold(rewriter, goal->filler, &(TreePlace){0}, visit->axiom);
    visit->is_unfolding = false;
    return concept_some(rewriter->signature, goal->role, filler);
}

// ∃R.C by the object that a generator gives.
static Concept *unfold_child(Rewriter *rewriter, const Concept *goal, const TreePlace *child) {
    const ExistentialRule *generator = child->generator;
    if (goal->filler == rewriter->top || goal->filler == generator->marker ||
        is_open(rewriter, generator->body, child->parent))
        return rewriter->bottom;
    if (generator->marker->kind == CONCEPT_NOMINAL)
        meet(rewriter, role_notes(rewriter, goal->role)->to_values);
    Concept *needed = unfold(rewriter, goal->filler, child, generator->axiom);
    if (needed == rewriter->bottom)
        return needed;
    Concept *body = unfold(rewriter, generator->body, child->parent, generator->axiom);
    return concept_and(rewriter->signature, CONCEPTS(needed, body));
}

static Concept *unfold_some(Rewriter *rewriter, const Concept *goal, const TreePlace *place) {
    Concept *any = concept_some(rewriter->signature, goal->role, rewriter->top);
    if (goal != any && is_open(rewriter, any, place))
        return rewriter->bottom;
    const RoleNotes *notes = role_notes(rewriter, goal->role);
    Concepts results = {0};
    Concept *result = unfold_edge(rewriter, goal, place);
    PUSH(rewriter->arena, results, result);
    for (size_t i = 0; i < notes->generators.count && may_go_on(rewriter); i++) {
        result = unfold_child(rewriter, goal, &(TreePlace){&notes->generators.items[i], place});
        PUSH(rewriter->arena, results, result);
    }
    return concept_or(rewriter->signature, results);
}

static Concept *unfold_way(Rewriter *rewriter, Concept *goal, const TreePlace *place) {
    if (goal->kind == CONCEPT_AND)
        return unfold_and(rewriter, goal->operands, place,
                          concept_notes(rewriter, goal)->visit->axiom);
    if (goal->kind == CONCEPT_SOME)
        return unfold_some(rewriter, goal, place);
    if (goal == rewriter->top || (place->generator && goal == place->generator->marker))
        return rewriter->top;
    bool is_in_facts = goal->iri.length || goal->kind == CONCEPT_NOMINAL;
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

Concept *rewrite_concept(Rewriter *rewriter, Concept *concept, Obstacle *obstacle) {
    rewriter->steps = MOST_STEPS + STEPS_PER_CONCEPT * rewriter->ontology->axioms.count;
    rewriter->obstacle = (Obstacle){0};
    if (!concept->is_positive)
        meet(rewriter, (Obstacle){"the world is open, so no missing fact shows a negation", NULL});
    meet(rewriter, rewriter->to_all);
    Concept *result = unfold(rewriter, concept, &(TreePlace){0}, NULL);
    *obstacle = rewriter->obstacle;
    return result;
}

Obstacle obstacle_to_role(Rewriter *rewriter, Role *role) {
    return rewriter->to_all.reason ? rewriter->to_all : role_notes(rewriter, role)->to_values;
}

bool rewriter_meets_nominals(const Rewriter *rewriter) {
    return rewriter->meets_nominals;
}

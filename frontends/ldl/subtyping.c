// Subtyping and bounds. The reasoner decides for concepts, and a primitive type lies within those
// that have all its values.
#include "frontends/ldl/subtyping.h"

bool type_is_primitive(const Term *type) {
    return type->op == OP_RDF && is_datatype(type->rdf->text);
}

bool type_is_mixed(const Term *type) {
    return type->op == OP_UNION_OF && type->count > 1 &&
           is_iri(last_argument(type), TEXT(RDFS "Literal"));
}

bool type_is_concept(const Term *type) {
    return type->op != OP_ARROW && type->op != OP_LIST_OF && type->op != OP_NOTHING &&
           !type_is_primitive(type) && !type_is_mixed(type);
}

// A chain of lets can build a type that is deeper than any term of the program.
static void limit_depth(const Types *types, Term *type) {
    struct Depth {
        const Term *type;
        size_t levels;
    } *depth = NEW(&types->context->arena, struct Depth);
    depth->type = type;
    FOR_ARGUMENTS (part, type) {
        const struct Depth *inner = table_get(types->depths, KEY_OF(part));
        if (inner && inner->levels >= depth->levels)
            depth->levels = inner->levels + 1;
    }
    if (depth->levels > LEVELS_PER_NESTING * types->context->limits.nesting)
        refuse_nesting(types->context, type->span);
    table_set(&types->context->arena, types->depths, KEY_OF(depth->type), depth);
}

Term *type_new(const Types *types, Operator op, Terms parts) {
    Term *type = term_new(types->context, op, types->tableau->span, parts);
    type->flags = types->notation;
    limit_depth(types, type);
    return type;
}

Term *type_primitive(const Types *types, Text datatype) {
    bool is_integer = datatype_kinds(datatype) == KIND_INTEGER;
    Term *type = term_iri(types->context, is_integer ? TEXT(XSD "integer") : datatype, (Span){0});
    type->flags = FLAG_SYMBOL;
    return type;
}

static Concept *concept_of(const Types *types, const Term *type) {
    return ontology_concept(types->ontology, type);
}

Term *type_of_objects(const Types *types, Term *type) {
    if (!type_is_mixed(type))
        return type;
    return type->count == 2
               ? type->arguments[0]
               : type_new(types, OP_UNION_OF, (Terms){type->arguments, type->count - 1, 0});
}

Term *type_mixed(const Types *types, Term *concept) {
    return type_new(types, OP_UNION_OF,
                    TERMS(concept, type_primitive(types, TEXT(RDFS "Literal"))));
}

// Types ignore the bounds and patterns of derived datatypes: all integers are one type.
static const DataRange *range_of(const Types *types, const Term *primitive) {
    return concept_of(types, primitive)->range;
}

bool type_within(const Types *types, const Term *narrow, const Term *wide) {
    spend(types->context, 1, types->tableau->span);
    if (narrow == wide || narrow->op == OP_NOTHING) // S-REFL
        return true;
    if (type_is_concept(narrow) && type_is_concept(wide)) // S-CONCEPT
        return is_subsumed(types->tableau, concept_of(types, narrow), concept_of(types, wide));
    if (type_is_primitive(narrow) && type_is_primitive(wide))
        return range_family_within(range_of(types, narrow), range_of(types, wide));
    if (type_is_mixed(wide))
        return type_is_primitive(narrow) ||
               type_within(types, type_of_objects(types, (Term *)narrow),
                           type_of_objects(types, (Term *)wide));
    if (narrow->op == OP_LIST_OF && wide->op == OP_LIST_OF) // S-LIST
        return type_within(types, narrow->arguments[0], wide->arguments[0]);
    return narrow->op == OP_ARROW && wide->op == OP_ARROW && // S-FUNC
           type_within(types, wide->arguments[0], narrow->arguments[0]) &&
           type_within(types, narrow->arguments[1], wide->arguments[1]);
}

bool types_overlap(const Types *types, const Term *left, const Term *right) {
    Concept *first = concept_of(types, left);
    return !is_subsumed(types->tableau, first, concept_of(types, right)->negation);
}

static Text key_of(const Types *types, const Term *concept) {
    return KEY_OF(concept_of(types, concept)->id);
}

// C ⊔ D or C ⊓ D, without repeats.
static Term *combined(const Types *types, Operator op, Term *left, Term *right) {
    Terms first = left->op == op ? arguments_of(left) : TERMS(left);
    Terms more = right->op == op ? arguments_of(right) : TERMS(right);
    Table seen = {0};
    FOR_TERMS (operand, first)
        table_set(&types->context->arena, &seen, key_of(types, operand), operand);
    Terms operands = {0};
    terms_add_all(types->context, &operands, first);
    FOR_TERMS (operand, more)
        if (!table_get(&seen, key_of(types, operand)))
            terms_add(types->context, &operands, operand);
    return operands.count == first.count ? left : type_new(types, op, operands);
}

static Term *bound(const Types *types, Term *left, Term *right, bool is_upper) {
    spend(types->context, 1, types->tableau->span);
    if (type_is_concept(left) && type_is_concept(right)) // LUB-CONCEPT, GLB-CONCEPT
        return combined(types, is_upper ? OP_UNION_OF : OP_INTERSECTION_OF, left, right);
    Term *objects[] = {type_of_objects(types, left), type_of_objects(types, right)};
    if (type_is_concept(objects[0]) && type_is_concept(objects[1])) {
        Term *concept = bound(types, objects[0], objects[1], is_upper);
        return is_upper || (objects[0] != left && objects[1] != right) ? type_mixed(types, concept)
                                                                       : concept;
    }
    if (left->op == OP_LIST_OF && right->op == OP_LIST_OF) { // LUB-LIST, GLB-LIST
        Term *item = bound(types, left->arguments[0], right->arguments[0], is_upper);
        return item ? type_new(types, OP_LIST_OF, TERMS(item)) : NULL;
    }
    if (left->op == OP_ARROW && right->op == OP_ARROW) { // LUB-FUNC, GLB-FUNC
        Term *parameter = bound(types, left->arguments[0], right->arguments[0], !is_upper);
        Term *result = bound(types, left->arguments[1], right->arguments[1], is_upper);
        return parameter && result ? type_new(types, OP_ARROW, TERMS(parameter, result)) : NULL;
    }
    if (type_within(types, right, left)) // LUB-PRIMITIVE, GLB-PRIMITIVE
        return is_upper ? left : right;
    return !type_within(types, left, right) ? NULL : is_upper ? right : left;
}

Term *type_upper_bound(const Types *types, Term *left, Term *right) {
    return bound(types, left, right, true);
}

Term *type_of_values(const Types *types, const Term *concept, Role *role) {
    Signature *signature = &types->ontology->signature;
    Concept *subject = concept_of(types, concept);
    Term *best = type_primitive(types, TEXT(RDFS "Literal"));
    for (size_t i = 0; i < signature->datatypes.entries.count; i++) {
        Term *candidate = type_primitive(types, signature->datatypes.entries.items[i].key);
        if (!type_is_primitive(candidate))
            continue;
        Concept *all = concept_all(signature, role, concept_of(types, candidate));
        if (type_within(types, candidate, best) && is_subsumed(types->tableau, subject, all))
            best = candidate;
    }
    return best;
}

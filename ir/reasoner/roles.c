// The hierarchy of roles, and their chains. Each axiom also holds of the inverses, mirrored.
#include "ir/reasoner/concept.h"

Role *role_fresh(Signature *signature) {
    Role *pair = NEW_ARRAY(signature_arena(signature), Role, 2);
    for (unsigned i = 0; i < 2; i++)
        pair[i] = (Role){signature->role_count++, .inverse = &pair[1 - i]};
    return pair;
}

Role *role_named(Signature *signature, Text iri) {
    Role *role = table_get(&signature->roles, iri);
    if (!role) {
        role = role_fresh(signature);
        role->iri = text_copy(signature_arena(signature), iri);
        role->inverse->fillers = FILLERS_OBJECTS;
        table_set(signature_arena(signature), &signature->roles, role->iri, role);
    }
    return role;
}

void role_add_inclusion(Signature *signature, Role *narrow, Role *wide) {
    for (int side = 0; side < 2 && narrow != wide; side++) {
        PUSH(signature_arena(signature), narrow->supers, wide);
        PUSH(signature_arena(signature), wide->subs, narrow);
        narrow = narrow->inverse;
        wide = wide->inverse;
    }
}

bool roles_have(RoleList roles, const Role *role) {
    for (size_t i = 0; i < roles.count; i++)
        if (roles.items[i] == role)
            return true;
    return false;
}

static void add_unmarked(Signature *signature, RoleList *found, RoleList more) {
    spend(signature->context, more.count, (Span){0});
    for (size_t i = 0; i < more.count; i++) {
        if (more.items[i]->mark != signature->mark_count)
            PUSH(signature_arena(signature), *found, more.items[i]);
        more.items[i]->mark = signature->mark_count;
    }
}

typedef enum { TO_SUPERS, TO_SUBS, TO_SUBS_AND_PARTS } RoleStep;

static RoleList closure(Signature *signature, Role *role, RoleStep step) {
    RoleList found = {0};
    signature->mark_count++;
    add_unmarked(signature, &found, (RoleList){&role, 1, 0});
    for (size_t i = 0; i < found.count; i++) {
        const Role *next = found.items[i];
        add_unmarked(signature, &found, step == TO_SUPERS ? next->supers : next->subs);
        for (size_t j = 0; step == TO_SUBS_AND_PARTS && j < next->chains.count; j++)
            add_unmarked(signature, &found, next->chains.items[j].parts);
    }
    return found;
}

RoleList role_ancestors(Signature *signature, Role *role) {
    if (!role->ancestors.count)
        role->ancestors = closure(signature, role, TO_SUPERS);
    return role->ancestors;
}

RoleList role_descendants(Signature *signature, Role *role) {
    if (!role->descendants.count)
        role->descendants = closure(signature, role, TO_SUBS);
    return role->descendants;
}

RoleList role_alphabet(Signature *signature, Role *role) {
    return role->is_composite ? closure(signature, role, TO_SUBS_AND_PARTS)
                              : role_descendants(signature, role);
}

ChainShape chain_shape(Signature *signature, RoleChain chain, Role *role) {
    RoleList parts = chain.parts;
    bool starts = roles_equivalent(signature, parts.items[0], role);
    bool ends = roles_equivalent(signature, parts.items[parts.count - 1], role) &&
                (!starts || parts.count == 2);
    return (ChainShape){starts, ends, {parts.items + starts, parts.count - starts - ends, 0}};
}

// No part of the middle may be defined through the role, or its paths would not form a regular
// language.
static bool is_regular(Signature *signature, RoleChain chain, Role *wide) {
    RoleList middle = chain_shape(signature, chain, wide).middle;
    for (size_t i = 0; i < middle.count; i++) {
        RoleList alphabet = role_alphabet(signature, middle.items[i]);
        if (roles_have(alphabet, wide) || roles_have(alphabet, wide->inverse))
            return false;
    }
    return true;
}

static void attach(Signature *signature, RoleChain chain, Role *wide) {
    RoleList ancestors = role_ancestors(signature, wide);
    PUSH(signature_arena(signature), wide->chains, chain);
    for (size_t i = 0; i < ancestors.count; i++)
        ancestors.items[i]->is_composite = true;
}

bool role_add_chain(Signature *signature, RoleList parts, Role *wide, const Term *source) {
    RoleChain chain = {parts, .source = source};
    chain.is_irregular = !is_regular(signature, chain, wide);
    attach(signature, chain, wide);
    chain.parts = (RoleList){0};
    for (size_t i = parts.count; i-- > 0;)
        PUSH(signature_arena(signature), chain.parts, parts.items[i]->inverse);
    attach(signature, chain, wide->inverse);
    return !chain.is_irregular;
}

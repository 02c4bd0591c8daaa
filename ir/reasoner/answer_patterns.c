// From a rewritten concept to a pattern. An open pattern binds its variable to at least one name of
// each instance, and a closed one to every name.
#include "ir/reasoner/patterns.h"

#include "ir/core/algebra.h"

// Each owl:sameAs of the knowledge base lengthens every closed pattern, so only a few are taken.
enum { MOST_EQUALITIES = 2, LARGEST = 100000 };

static Context *context_of(const Patterns *patterns) {
    return patterns->ontology->signature.context;
}

#define BUILD(op, ...) TERM(context_of(patterns), op, patterns->span, __VA_ARGS__)
#define BUILD_ALL(op, terms) term_new(context_of(patterns), op, patterns->span, terms)
#define ADD(terms, term) terms_add(context_of(patterns), &(terms), term)

static void give_up(Patterns *patterns, const char *reason) {
    if (!patterns->obstacle.reason)
        patterns->obstacle.reason = reason;
}

static Term *iri(const Patterns *patterns, Text text) {
    return term_iri(context_of(patterns), text, patterns->span);
}

static Term *one_or_all(Patterns *patterns, Operator op, Terms terms) {
    return terms.count == 1 ? terms.items[0] : BUILD_ALL(op, terms);
}

Term *patterns_variable(Patterns *patterns, const char *stem) {
    Arena *arena = &context_of(patterns)->arena;
    size_t *count = table_get(&patterns->stems, text_of(stem));
    if (!count) {
        count = NEW(arena, size_t);
        table_set(arena, &patterns->stems, text_of(stem), count);
    }
    Term *term = term_new_variable(context_of(patterns), patterns->span);
    term->variable->hint = text_of(stem);
    term->variable->name = ++*count > 1 ? text_format(arena, "%s%zu", stem, *count) : text_of(stem);
    return term;
}

// The knowledge base's facts

static Term *name_of(Patterns *patterns, const Individual *individual) {
    if (individual->name.sort == RDF_BLANK)
        give_up(patterns, "a query cannot hold the knowledge base's facts about blank nodes");
    return term_rdf(context_of(patterns), individual->name, patterns->span);
}

// The rows of a `values`, without repeats.
typedef struct {
    Terms rows;
    Table seen;
} FactRows;

// The second may be NULL.
static void add_row(Patterns *patterns, FactRows *rows, Individual *first, Individual *second) {
    Arena *arena = &context_of(patterns)->arena;
    Pair pair = {first, second};
    Text key = KEY_OF(pair);
    if (patterns->obstacle.reason || table_get(&rows->seen, key))
        return;
    if (++patterns->fact_count > patterns->most_facts)
        give_up(patterns, "the knowledge base has more facts than a query should hold");
    table_set(arena, &rows->seen, text_copy(arena, key), first);
    Term *cells[] = {name_of(patterns, first), second ? name_of(patterns, second) : NULL};
    ADD(rows->rows, BUILD_ALL(OP_LIST, ((Terms){cells, second ? 2 : 1, 0})));
}

// The facts of the role itself, whichever way round they were stated.
static void add_own_pairs(Patterns *patterns, FactRows *rows, const Role *role, bool with_objects) {
    for (int side = 0; side < 2; side++, role = role->inverse)
        for (size_t i = 0; i < role->pairs.count && !patterns->obstacle.reason; i++) {
            Pair pair = role->pairs.items[i];
            Individual *object = side ? pair.subject : pair.object;
            add_row(patterns, rows, side ? pair.object : pair.subject,
                    with_objects ? object : NULL);
        }
}

static void add_pairs(Patterns *patterns, FactRows *rows, Role *role, bool with_objects) {
    RoleList subs = role_descendants(&patterns->ontology->signature, role);
    for (size_t i = 0; i < subs.count; i++)
        add_own_pairs(patterns, rows, subs.items[i], with_objects);
}

static Term *values(Patterns *patterns, Terms variables, Terms rows) {
    Terms arguments = {0};
    ADD(arguments, BUILD_ALL(OP_LIST, variables));
    terms_add_all(context_of(patterns), &arguments, rows);
    return BUILD_ALL(OP_VALUES, arguments);
}

// Equality

// Binds `to` to each alias, which include `from` itself, or to `from` if it has none.
static Term *add_aliases(Patterns *patterns, Terms *group, Term *aliases, Terms from_alias_to) {
    Term **ends = from_alias_to.items;
    ADD(*group, BUILD(OP_OPTIONAL, BUILD(OP_GROUP, aliases)));
    ADD(*group, BUILD(OP_BIND, BUILD(OP_COALESCE, ends[1], ends[0]), ends[2]));
    return ends[2];
}

// (step|…|owl:sameAs|^owl:sameAs)*
static Term *any_number_of(Patterns *patterns, Terms steps) {
    Term *same = iri(patterns, TEXT(OWL "sameAs"));
    Terms all = {0};
    FOR_TERMS (step, steps)
        terms_add_all(context_of(patterns), &all,
                      step->op == OP_ALTERNATIVE ? arguments_of(step) : TERMS(step));
    ADD(all, same);
    ADD(all, BUILD(OP_INVERSE, same));
    return BUILD(OP_ZERO_OR_MORE, BUILD_ALL(OP_ALTERNATIVE, all));
}

// OPTIONAL, because on some engines a path of length zero matches only terms that the store has.
static Term *add_stored_aliases(Patterns *patterns, Terms *group, Term *from, Term *to) {
    Term *path = any_number_of(patterns, (Terms){0});
    Term *alias = patterns_variable(patterns, "alias");
    return add_aliases(patterns, group, BUILD(OP_TRIPLE, from, path, alias),
                       TERMS(from, alias, to));
}

static Term *add_known_aliases(Patterns *patterns, Terms *group, Term *from, Term *to) {
    const Role *identity = patterns->ontology->identity;
    FactRows rows = {0};
    add_own_pairs(patterns, &rows, identity, true);
    add_own_pairs(patterns, &rows, identity->inverse, true);
    for (size_t i = 0; i < identity->pairs.count; i++) {
        Pair pair = identity->pairs.items[i];
        add_row(patterns, &rows, pair.subject, pair.subject);
        add_row(patterns, &rows, pair.object, pair.object);
    }
    Term *alias = patterns_variable(patterns, "alias");
    return add_aliases(patterns, group, values(patterns, TERMS(from, alias), rows.rows),
                       TERMS(from, alias, to));
}

// Binds `to` to every name of `from`. A chain of names uses each known equality at most once.
static void add_names(Patterns *patterns, Terms *group, Term *from, Term *to) {
    size_t equalities = patterns->ontology->identity->pairs.count;
    if (equalities > MOST_EQUALITIES)
        give_up(patterns, "the knowledge base gives several objects more than one name");
    for (size_t i = 0; i < equalities && !patterns->obstacle.reason; i++) {
        from = add_stored_aliases(patterns, group, from, patterns_variable(patterns, "name"));
        from = add_known_aliases(patterns, group, from, patterns_variable(patterns, "name"));
    }
    add_stored_aliases(patterns, group, from, to);
}

// Roles

static Term *path_of(Patterns *patterns, Role *role);

// Each step may start from another name of the object that the last one reached.
static Term *path_along(Patterns *patterns, RoleList roles) {
    Terms steps = {0};
    for (size_t i = 0; i < roles.count; i++) {
        if (i)
            ADD(steps, any_number_of(patterns, (Terms){0}));
        ADD(steps, path_of(patterns, roles.items[i]));
    }
    return one_or_all(patterns, OP_SEQUENCE, steps);
}

// The paths of a role are (before)* (one of the ways) (after)*, once or, if it is transitive, more.
typedef struct {
    Terms before, ways, after;
    bool is_transitive;
} PathParts;

static void add_chains(Patterns *patterns, PathParts *parts, Role *role) {
    for (size_t i = 0; i < role->chains.count && !patterns->obstacle.reason; i++) {
        ChainShape shape = chain_shape(&patterns->ontology->signature, role->chains.items[i], role);
        Terms *part = shape.starts_with_role ? &parts->after
                      : shape.ends_with_role ? &parts->before
                                             : &parts->ways;
        parts->is_transitive |= !shape.middle.count;
        if (shape.middle.count)
            ADD(*part, path_along(patterns, shape.middle));
    }
}

static Term *one_step(Patterns *patterns, const Role *role) {
    return role->iri.length ? iri(patterns, role->iri)
                            : BUILD(OP_INVERSE, iri(patterns, role->inverse->iri));
}

static Term *path_of(Patterns *patterns, Role *role) {
    Signature *signature = &patterns->ontology->signature;
    RoleList subs = role_descendants(signature, role);
    PathParts parts = {0};
    if ((patterns->size += subs.count) > LARGEST)
        give_up(patterns, "its rewriting would be too large");
    for (size_t i = 0; i < subs.count; i++) {
        Role *sub = subs.items[i];
        bool is_own = !sub->chains.count || role_within(signature, role, sub);
        ADD(parts.ways,
            is_own || patterns->obstacle.reason ? one_step(patterns, sub) : path_of(patterns, sub));
        if (is_own)
            add_chains(patterns, &parts, sub);
    }
    Terms steps = {0};
    if (parts.before.count)
        ADD(steps, any_number_of(patterns, parts.before));
    ADD(steps, one_or_all(patterns, OP_ALTERNATIVE, parts.ways));
    if (parts.after.count)
        ADD(steps, any_number_of(patterns, parts.after));
    Term *once = one_or_all(patterns, OP_SEQUENCE, steps);
    return parts.is_transitive ? BUILD(OP_SEQUENCE, once, any_number_of(patterns, TERMS(once)))
                               : once;
}

static bool has_known_steps(Patterns *patterns, Role *role) {
    RoleList alphabet = role_alphabet(&patterns->ontology->signature, role);
    for (size_t i = 0; i < alphabet.count; i++)
        if (alphabet.items[i]->pairs.count || alphabet.items[i]->inverse->pairs.count)
            return true;
    return patterns->ontology->identity->pairs.count;
}

static Term *stored_edge(Patterns *patterns, Term *subject, Role *role, Term *object) {
    if (!role->iri.length)
        return stored_edge(patterns, object, role->inverse, subject);
    if (role->is_composite && has_known_steps(patterns, role))
        give_up(patterns, "a property path cannot follow the knowledge base's own facts");
    return BUILD(OP_TRIPLE, subject, path_of(patterns, role), object);
}

// For ∃R.⊤. Where each path of the role starts with an edge of its own, that edge is enough.
static Term *first_edge(Patterns *patterns, Term *subject, Role *role, Term *object) {
    Signature *signature = &patterns->ontology->signature;
    RoleList subs = role_descendants(signature, role);
    Terms steps = {0};
    for (size_t i = 0; i < subs.count; i++) {
        ADD(steps, one_step(patterns, subs.items[i]));
        for (size_t j = 0; j < subs.items[i]->chains.count; j++)
            if (!role_within(signature, subs.items[i]->chains.items[j].parts.items[0], role))
                return stored_edge(patterns, subject, role, object);
    }
    if (steps.count == 1 && !role->iri.length)
        return BUILD(OP_TRIPLE, object, one_step(patterns, role->inverse), subject);
    return BUILD(OP_TRIPLE, subject, one_or_all(patterns, OP_ALTERNATIVE, steps), object);
}

static Term *edge(Patterns *patterns, Term *subject, Role *role, Term *object) {
    FactRows rows = {0};
    add_pairs(patterns, &rows, role, true);
    Term *stored = stored_edge(patterns, subject, role, object);
    if (!rows.rows.count)
        return stored;
    return BUILD(OP_UNION, BUILD(OP_GROUP, stored),
                 BUILD(OP_GROUP, values(patterns, TERMS(subject, object), rows.rows)));
}

// Concepts

static Terms open_pattern(Patterns *patterns, Concept *concept, Term *subject);

static Terms closed_pattern(Patterns *patterns, Concept *concept, Term *subject) {
    Term *name = patterns_variable(patterns, "thing");
    Terms group = open_pattern(patterns, concept, name);
    add_names(patterns, &group, name, subject);
    return group;
}

// A subquery keeps a join from multiplying the ways in which an object is an instance.
static void add_closed(Patterns *patterns, Terms *group, Concept *concept, Term *subject) {
    Context *context = context_of(patterns);
    Terms closed = closed_pattern(patterns, concept, subject);
    Term *form = term_flagged(context, BUILD(OP_SELECT, subject), FLAG_DISTINCT);
    ADD(*group, algebra_query(context, form, BUILD_ALL(OP_GROUP, closed)));
}

static Term *data_test(Patterns *patterns, const Concept *range, Term *value) {
    if (range->kind == CONCEPT_DATATYPE) {
        Term *filter = filter_for_range(context_of(patterns), value, range->range);
        if (!filter)
            give_up(patterns, "engines differ on one of its facets");
        return filter ? filter : value;
    }
    if (range->kind == CONCEPT_NOMINAL)
        return filter_for_value(context_of(patterns), value, &range->individual->name);
    Terms tests = {0};
    for (size_t i = 0; i < range->operands.count; i++)
        ADD(tests, data_test(patterns, range->operands.items[i], value));
    return BUILD_ALL(range->kind == CONCEPT_AND ? OP_BOTH : OP_EITHER, tests);
}

// A test goes from the object that the group binds to the concept, and needs no subquery.
static void add_test(Patterns *patterns, Terms *group, Term *object, Concept *concept) {
    Term *name = patterns_variable(patterns, "thing");
    add_names(patterns, group, object, name);
    terms_add_all(context_of(patterns), group, open_pattern(patterns, concept, name));
}

static Terms some_pattern(Patterns *patterns, const Concept *some, Term *subject) {
    bool is_data = some->filler->is_data;
    Term *object = patterns_variable(patterns, is_data ? "literal" : "other");
    Terms group = {0};
    if (!is_data && !patterns->is_test)
        add_closed(patterns, &group, some->filler, object);
    ADD(group, edge(patterns, subject, some->role, object));
    if (is_data)
        ADD(group, BUILD(OP_FILTER, data_test(patterns, some->filler, object)));
    else if (patterns->is_test)
        add_test(patterns, &group, object, some->filler);
    return group;
}

static Terms and_pattern(Patterns *patterns, Concepts conjuncts, Term *subject) {
    Terms group = open_pattern(patterns, conjuncts.items[0], subject);
    for (size_t i = 1; i < conjuncts.count; i++) {
        if (patterns->is_test)
            add_test(patterns, &group, subject, conjuncts.items[i]);
        else
            add_closed(patterns, &group, conjuncts.items[i], subject);
    }
    return group;
}

// Binds a variable to each of the terms, unless one of them can stand in its place.
static Term *each_of(Patterns *patterns, Terms *group, Terms terms, const char *stem) {
    if (terms.count == 1)
        return terms.items[0];
    Term *variable = patterns_variable(patterns, stem);
    Terms rows = {0};
    FOR_TERMS (term, terms)
        ADD(rows, BUILD(OP_LIST, term));
    ADD(*group, values(patterns, TERMS(variable), rows));
    return variable;
}

static Term *class_pattern(Patterns *patterns, Terms classes, Term *subject) {
    Terms group = {0};
    Term *class = each_of(patterns, &group, classes, "class");
    ADD(group, BUILD(OP_TRIPLE, subject, iri(patterns, TEXT(RDF "type")), class));
    return BUILD_ALL(OP_GROUP, group);
}

// The disjuncts of an open pattern, by how they are found.
typedef struct {
    Terms classes, groups;
    FactRows known;
} Disjuncts;

static void add_way(Patterns *patterns, Disjuncts *ways, Concept *concept, Term *subject) {
    if (concept->kind == CONCEPT_ATOM) {
        ADD(ways->classes, iri(patterns, concept->iri));
        for (size_t i = 0; i < concept->members.count; i++)
            add_row(patterns, &ways->known, concept->members.items[i], NULL);
    } else if (concept->kind == CONCEPT_NOMINAL && !concept->is_data) {
        add_row(patterns, &ways->known, concept->individual, NULL);
    } else if (concept->kind == CONCEPT_AND) {
        ADD(ways->groups, BUILD_ALL(OP_GROUP, and_pattern(patterns, concept->operands, subject)));
    } else if (concept->kind == CONCEPT_SOME && concept->filler->kind == CONCEPT_TOP) {
        Term *other = patterns_variable(patterns, "other");
        ADD(ways->groups, BUILD(OP_GROUP, first_edge(patterns, subject, concept->role, other)));
        add_pairs(patterns, &ways->known, concept->role, false);
    } else if (concept->kind == CONCEPT_SOME) {
        ADD(ways->groups, BUILD_ALL(OP_GROUP, some_pattern(patterns, concept, subject)));
    } else if (concept->is_data) {
        give_up(patterns, "it asks for objects or data values alike");
    } else {
        give_up(patterns, "it holds of every object");
    }
}

static Terms open_pattern(Patterns *patterns, Concept *concept, Term *subject) {
    Concepts disjuncts = concept_parts(&concept, CONCEPT_OR);
    Disjuncts ways = {0};
    patterns->size += disjuncts.count;
    if (patterns->size > LARGEST)
        give_up(patterns, "its rewriting would be too large");
    for (size_t i = 0; i < disjuncts.count && !patterns->obstacle.reason; i++)
        add_way(patterns, &ways, disjuncts.items[i], subject);
    Terms groups = {0};
    if (ways.classes.count)
        ADD(groups, class_pattern(patterns, ways.classes, subject));
    terms_add_all(context_of(patterns), &groups, ways.groups);
    if (ways.known.rows.count)
        ADD(groups, BUILD(OP_GROUP, values(patterns, TERMS(subject), ways.known.rows)));
    Terms group = {0};
    if (groups.count == 1)
        terms_add_all(context_of(patterns), &group, arguments_of(groups.items[0]));
    else
        ADD(group, BUILD_ALL(OP_UNION, groups));
    return group;
}

static Concept *rewritten(Patterns *patterns, Concept *concept) {
    return patterns->obstacle.reason
               ? concept
               : rewrite_concept(patterns->rewriter, concept, &patterns->obstacle);
}

Term *pattern_of_instances(Patterns *patterns, Concept *concept, Term *value) {
    Terms group = closed_pattern(patterns, rewritten(patterns, concept), value);
    ADD(group, BUILD(OP_FILTER, BUILD(OP_IS_IRI, value)));
    return BUILD_ALL(OP_GROUP, group);
}

Term *pattern_of_membership(Patterns *patterns, Term *object, Concept *concept) {
    Terms group = {0};
    patterns->is_test = true;
    add_test(patterns, &group, object, rewritten(patterns, concept));
    return BUILD_ALL(OP_GROUP, group);
}

static void add_fillers(Patterns *patterns, Terms *group, Term *object, Role *role, Term *value) {
    Term *subject = patterns_variable(patterns, "subject");
    Term *filler = role->fillers == FILLERS_DATA ? value : patterns_variable(patterns, "filler");
    add_names(patterns, group, object, subject);
    ADD(*group, edge(patterns, subject, role, filler));
    if (filler != value)
        add_names(patterns, group, filler, value);
}

Term *pattern_of_fillers(Patterns *patterns, Term *object, Role *role, Term *value) {
    if (!patterns->obstacle.reason)
        patterns->obstacle = obstacle_to_role(patterns->rewriter, role);
    Terms group = {0};
    if (role == patterns->ontology->identity)
        add_names(patterns, &group, object, value);
    else
        add_fillers(patterns, &group, object, role, value);
    ADD(group, BUILD(OP_FILTER, BUILD(OP_IS_FALSE, BUILD(OP_IS_BLANK, value))));
    return BUILD_ALL(OP_GROUP, group);
}

// What the reasoner is given

static Terms relevant_names(Patterns *patterns, Relevance *relevance, bool wants_roles) {
    const Signature *signature = &patterns->ontology->signature;
    const Table *table = wants_roles ? &signature->roles : &signature->atoms;
    Terms rows = {0};
    for (size_t i = 0; i < table->entries.count; i++) {
        TableEntry named = table->entries.items[i];
        if (wants_roles ? is_relevant_role(relevance, named.value)
                        : is_relevant_atom(relevance, named.value))
            ADD(rows, BUILD(OP_LIST, iri(patterns, named.key)));
    }
    return rows;
}

// Each member of an owl:AllDifferent, as the object of its owl:members.
static Term *distinct_members(Patterns *patterns, Term *set, Term *property, Term *member) {
    Term *members = iri(patterns, TEXT(OWL "members"));
    Term *list = patterns_variable(patterns, "list");
    Term *cell = patterns_variable(patterns, "cell");
    return BUILD(
        OP_GROUP,
        BUILD(OP_TRIPLE, set, iri(patterns, TEXT(RDF "type")),
              iri(patterns, TEXT(OWL "AllDifferent"))),
        BUILD(OP_TRIPLE, set,
              BUILD(OP_ALTERNATIVE, members, iri(patterns, TEXT(OWL "distinctMembers"))), list),
        BUILD(OP_TRIPLE, list, BUILD(OP_ZERO_OR_MORE, iri(patterns, TEXT(RDF "rest"))), cell),
        BUILD(OP_TRIPLE, cell, iri(patterns, TEXT(RDF "first")), member),
        BUILD(OP_BIND, members, property));
}

Term *query_of_facts(Patterns *patterns, Relevance *relevance) {
    Term *subject = patterns_variable(patterns, "subject");
    Term *property = patterns_variable(patterns, "property");
    Term *object = patterns_variable(patterns, "object");
    Term *type = iri(patterns, TEXT(RDF "type"));
    Terms classes = relevant_names(patterns, relevance, false);
    Terms properties = relevant_names(patterns, relevance, true);
    ADD(properties, BUILD(OP_LIST, iri(patterns, TEXT(OWL "sameAs"))));
    ADD(properties, BUILD(OP_LIST, iri(patterns, TEXT(OWL "differentFrom"))));
    Term *pairs = BUILD(OP_GROUP, values(patterns, TERMS(property), properties),
                        BUILD(OP_TRIPLE, subject, property, object));
    Term *members = BUILD(OP_GROUP, values(patterns, TERMS(object), classes),
                          BUILD(OP_TRIPLE, subject, type, object), BUILD(OP_BIND, type, property));
    Terms groups = {0};
    if (classes.count)
        ADD(groups, members);
    ADD(groups, pairs);
    if (is_difference_relevant(relevance))
        ADD(groups, distinct_members(patterns, subject, property, object));
    return algebra_query(context_of(patterns), BUILD(OP_SELECT, subject, property, object),
                         groups.count > 1 ? BUILD(OP_GROUP, BUILD_ALL(OP_UNION, groups)) : pairs);
}

// That the class or property is not one of RDF's, RDFS's or OWL's own, but for the two given.
static Term *speaks_of_objects(Patterns *patterns, Term *name, Text first, Text second) {
    static const char namespaces[][sizeof RDF] = {RDF, RDFS, OWL};
    Terms tests = {0};
    for (size_t i = 0; i < COUNT_OF(namespaces); i++)
        ADD(tests,
            BUILD(OP_STRSTARTS, BUILD(OP_STR, name),
                  term_string(context_of(patterns), text_of(namespaces[i]), patterns->span)));
    return BUILD(OP_FILTER, BUILD(OP_EITHER, BUILD(OP_IS_FALSE, BUILD_ALL(OP_EITHER, tests)),
                                  BUILD(OP_IN, name, iri(patterns, first), iri(patterns, second))));
}

Term *query_of_objects(Patterns *patterns) {
    Term *thing = patterns_variable(patterns, "thing");
    Term *class = patterns_variable(patterns, "class");
    Term *link = patterns_variable(patterns, "link");
    Term *other = patterns_variable(patterns, "other");
    Term *typed =
        BUILD(OP_GROUP, BUILD(OP_TRIPLE, thing, iri(patterns, TEXT(RDF "type")), class),
              speaks_of_objects(patterns, class, TEXT(OWL "Thing"), TEXT(OWL "NamedIndividual")));
    Term *linked =
        BUILD(OP_GROUP,
              BUILD(OP_UNION, BUILD(OP_GROUP, BUILD(OP_TRIPLE, thing, link, other)),
                    BUILD(OP_GROUP, BUILD(OP_TRIPLE, other, link, thing))),
              speaks_of_objects(patterns, link, TEXT(OWL "sameAs"), TEXT(OWL "differentFrom")));
    Term *form = term_flagged(context_of(patterns), BUILD(OP_SELECT, thing), FLAG_DISTINCT);
    return algebra_query(
        context_of(patterns), form,
        BUILD(OP_GROUP, BUILD(OP_UNION, typed, linked), BUILD(OP_FILTER, BUILD(OP_IS_IRI, thing))));
}

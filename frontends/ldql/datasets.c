// One SPARQL query for a pattern that has a dataset of its own for each of many seeds.
//
// Every part of the pattern also binds ?set, the number of a dataset. A triple is sought in the
// documents of that set, and joins on ?set keep the sets apart.
#include "frontends/ldql/ldql.h"
#include "frontends/ldql/lower.h"
#include "ir/algebra.h"
#include "ir/variables.h"

typedef struct {
    Context *context;
    const Table *taken;
    Table counts; // from a stem to the number of variables named after it
    Table blanks; // from a label to its variable
    Term *set, *document;
    bool has_single_documents; // no set has more than one
    bool has_failed;
} Tagger;

// A group under construction.
typedef struct {
    Terms elements;
    Terms triples;     // not yet among the elements
    bool has_set;      // every solution of the elements so far binds ?set
    bool has_document; // and ?document
} Group;

static Term *tag_group(Tagger *tagger, const Term *group);

static Term *new_variable(Tagger *tagger, const char *stem, Span span) {
    Arena *arena = &tagger->context->arena;
    size_t *count = table_get(&tagger->counts, text_of(stem));
    if (!count)
        table_set(arena, &tagger->counts, text_of(stem), count = NEW(arena, size_t));
    Term *term = term_new_variable(tagger->context, span);
    do
        term->variable->name =
            ++*count > 1 ? text_format(arena, "%s%zu", stem, *count) : text_of(stem);
    while (table_get(tagger->taken, term->variable->name));
    return term;
}

static Term *table_of(const Tagger *tagger, Span span, Terms variables) {
    return TERM(tagger->context, OP_VALUES, span,
                term_new(tagger->context, OP_LIST, span, variables));
}

// A blank node cannot be shared by two GRAPH clauses.
static Term *name_blank(void *state, Term *node) {
    Tagger *tagger = state;
    if (!is_rdf(node, RDF_BLANK))
        return node;
    Term *variable = table_get(&tagger->blanks, node->rdf->text);
    if (!variable)
        table_set(&tagger->context->arena, &tagger->blanks, node->rdf->text,
                  variable = new_variable(tagger, "node", node->span));
    return variable;
}

// A path of several steps may cross documents. One of no steps may match where there is no
// document.
static bool stays_in_a_document(const Tagger *tagger, const Term *triple) {
    const Term *path = triple->arguments[1];
    bool may_be_empty = term_contains(path, OP_ZERO_OR_MORE) || term_contains(path, OP_ZERO_OR_ONE);
    if (tagger->has_single_documents)
        return !may_be_empty ||
               (triple->arguments[0]->op != OP_RDF && triple->arguments[2]->op != OP_RDF);
    return !may_be_empty && !term_contains(path, OP_SEQUENCE) &&
           !term_contains(path, OP_ONE_OR_MORE);
}

static Term *select_distinct(Context *context, Terms columns, Term *where) {
    Term *select = term_new(context, OP_SELECT, where->span, columns);
    return algebra_query(context, term_flagged(context, select, FLAG_DISTINCT), where);
}

// The solutions of some elements, whichever of a set's documents they come from.
static Term *in_any_document(const Tagger *tagger, Span span, Terms elements) {
    Context *context = tagger->context;
    Term *where = term_new(context, OP_GROUP, span, elements);
    Terms columns =
        variables_except(context, variables_in_scope(context, where), TERMS(tagger->document));
    return select_distinct(context, columns, where);
}

static Term *table_of_documents(const Tagger *tagger, Span span) {
    return table_of(tagger, span, TERMS(tagger->set, tagger->document));
}

static Term *in_document(const Tagger *tagger, Span span, Terms elements) {
    Context *context = tagger->context;
    return TERM(context, OP_GRAPH, span, tagger->document,
                term_new(context, OP_GROUP, span, elements));
}

// Where each set is one document, adjacent triples are sought together.
static void flush_triples(Tagger *tagger, Group *group) {
    if (!group->triples.count)
        return;
    Span span = group->triples.items[0]->span;
    if (!group->has_document)
        terms_add(tagger->context, &group->elements, table_of_documents(tagger, span));
    terms_add(tagger->context, &group->elements, in_document(tagger, span, group->triples));
    *group = (Group){group->elements, .has_set = true, .has_document = true};
}

static void add_triple(Tagger *tagger, Group *group, Term *triple) {
    Span span = triple->span;
    triple = term_map(tagger->context, triple, name_blank, tagger);
    tagger->has_failed |= !stays_in_a_document(tagger, triple);
    if (tagger->has_single_documents)
        terms_add(tagger->context, &group->triples, triple);
    else
        terms_add(tagger->context, &group->elements,
                  in_any_document(tagger, span,
                                  TERMS(table_of_documents(tagger, span),
                                        in_document(tagger, span, TERMS(triple)))));
    group->has_set = true;
}

// A store has no graph for an empty document, so only a pattern that needs a triple can do without.
static bool needs_a_triple(const Term *group) {
    FOR_ARGUMENTS (element, group)
        if (element->op == OP_TRIPLE && !operator_has(element->arguments[1]->op, TRAIT_PATH))
            return true;
    return false;
}

static Term *tag_graph(Tagger *tagger, const Term *graph) {
    Context *context = tagger->context;
    Span span = graph->span;
    Term *given = graph->arguments[0];
    Term *inside = graph->arguments[1];
    tagger->has_failed |=
        inside->count && (!needs_a_triple(inside) || term_contains(inside, OP_GRAPH));
    Term *name = is_variable(given) ? given : new_variable(tagger, "name", span);
    Terms elements = {0};
    terms_add(context, &elements,
              table_of(tagger, span, TERMS(tagger->set, tagger->document, name)));
    if (inside->count)
        terms_add(context, &elements, in_document(tagger, span, arguments_of(inside)));
    if (name != given)
        terms_add(context, &elements,
                  TERM(context, OP_FILTER, span, TERM(context, OP_EQUAL, span, name, given)));
    return in_any_document(tagger, span, elements);
}

// Finds the groups in UNION, OPTIONAL and EXISTS.
static Term *tag_inside(void *state, Term *term) {
    Tagger *tagger = state;
    return term->op == OP_GROUP ? tag_group(tagger, term)
                                : term_map(tagger->context, term, tag_inside, tagger);
}

static void give_set(Tagger *tagger, Group *group, Span span) {
    flush_triples(tagger, group);
    if (!group->has_set)
        terms_add(tagger->context, &group->elements, table_of(tagger, span, TERMS(tagger->set)));
    group->has_set = true;
}

// ?set would make the two sides of MINUS share a variable, and a subquery would hide it.
static void add_element(Tagger *tagger, Group *group, Term *element) {
    Operator op = element->op;
    tagger->has_failed |= op == OP_MINUS || op == OP_QUERY || op == OP_SERVICE;
    flush_triples(tagger, group);
    if (op == OP_OPTIONAL || op == OP_BIND)
        give_set(tagger, group, element->span);
    group->has_set |= op == OP_GROUP || op == OP_UNION || op == OP_GRAPH;
    terms_add(tagger->context, &group->elements,
              op == OP_GRAPH ? tag_graph(tagger, element) : tag_inside(tagger, element));
}

static Term *tag_group(Tagger *tagger, const Term *group) {
    Group tagged = {0};
    FOR_ARGUMENTS (element, group)
        (element->op == OP_TRIPLE ? add_triple : add_element)(tagger, &tagged, element);
    give_set(tagger, &tagged, group->span);
    return term_new(tagger->context, OP_GROUP, group->span, tagged.elements);
}

Term *lower_at_once(Context *context, const Table *taken, const Term *basic, Terms columns) {
    Span span = basic->arguments[BASIC_PATTERN]->span;
    Tagger tagger = {.context = context, .taken = taken};
    tagger.set = new_variable(&tagger, "set", span);
    tagger.document = new_variable(&tagger, "document", span);
    tagger.has_single_documents = basic->arguments[BASIC_PATH]->op == OP_EPSILON;
    Term *where = tag_group(&tagger, basic->arguments[BASIC_PATTERN]);
    if (tagger.has_failed)
        return NULL;
    Terms selected = {0};
    terms_add(context, &selected, tagger.set);
    terms_add_all(context, &selected, columns);
    return TERM(context, OP_AT_ONCE, span, select_distinct(context, selected, where));
}

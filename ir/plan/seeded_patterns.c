// One SPARQL query for a pattern that has a dataset of its own for each of many seeds.
//
// Every part of the pattern also binds ?set, the number of a dataset. A triple is sought in the
// documents of that set, and joins on ?set keep the sets apart.
#include "ir/core/query_builders.h"
#include "ir/plan/plan_parts.h"

typedef struct {
    Context *context;
    Table blanks; // from a label to its variable
    Term *set, *document;
    bool has_single_documents; // no set has more than one
    bool has_failed;
} Tagger;

static Term *tag(void *state, Term *term);

static Term *table_of(const Tagger *tagger, Span span, Terms variables) {
    return TERM(tagger->context, OP_VALUES, span,
                term_new(tagger->context, OP_LIST, span, variables));
}

// VALUES (?set ?document) { } GRAPH ?document { group }
static Term *in_each_document(const Tagger *tagger, Term *group) {
    Span span = group->span;
    return TERM(tagger->context, OP_GROUP, span,
                table_of(tagger, span, TERMS(tagger->set, tagger->document)),
                TERM(tagger->context, OP_GRAPH, span, tagger->document, group));
}

// The solutions of a group, whichever of a set's documents they come from.
static Term *without_document(const Tagger *tagger, Term *group) {
    Context *context = tagger->context;
    Terms columns = variables_in_scope(context, group);
    return distinct_values(context, variables_except(context, columns, TERMS(tagger->document)),
                           group);
}

// A blank node cannot be shared by two subqueries.
static Term *name_blank(void *state, Term *node) {
    Tagger *tagger = state;
    if (!is_rdf(node, RDF_BLANK))
        return node;
    Term *variable = table_get(&tagger->blanks, node->rdf->text);
    if (!variable)
        table_set(&tagger->context->arena, &tagger->blanks, node->rdf->text,
                  variable = variable_after(tagger->context, "node", node->span));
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

static Term *tag_triple(Tagger *tagger, Term *triple) {
    triple = term_map(tagger->context, triple, name_blank, tagger);
    tagger->has_failed |= !stays_in_a_document(tagger, triple);
    return without_document(tagger, in_each_document(tagger, group_of(tagger->context, triple)));
}

// A store has no graph for an empty document, so only a pattern that needs a triple can do without.
static bool needs_a_triple(const Term *group) {
    FOR_ARGUMENTS (element, group)
        if (element->op == OP_TRIPLE && !operator_has(element->arguments[1]->op, TRAIT_PATH))
            return true;
    return false;
}

static Term *tag_graph(Tagger *tagger, Term *graph) {
    Context *context = tagger->context;
    Span span = graph->span;
    Term *given = graph->arguments[0];
    Term *inside = graph->arguments[1];
    tagger->has_failed |=
        inside->count && (!needs_a_triple(inside) || term_contains(inside, OP_GRAPH));
    Term *name = is_variable(given) ? given : variable_after(tagger->context, "name", span);
    Terms elements = TERMS(table_of(tagger, span, TERMS(tagger->set, tagger->document, name)));
    if (inside->count)
        terms_add(context, &elements, term_with(context, graph, 0, tagger->document));
    if (name != given)
        terms_add(context, &elements,
                  TERM(context, OP_FILTER, span, TERM(context, OP_EQUAL, span, name, given)));
    return without_document(tagger, term_new(context, OP_GROUP, span, elements));
}

// A table of the sets comes first, unless an element binds ?set before OPTIONAL or BIND needs it.
static Term *tag_group(Tagger *tagger, const Term *group) {
    size_t first = 0;
    while (first < group->count &&
           (group->arguments[first]->op == OP_FILTER || group->arguments[first]->op == OP_VALUES))
        first++;
    Terms elements = {0};
    if (first == group->count || group->arguments[first]->op == OP_OPTIONAL ||
        group->arguments[first]->op == OP_BIND)
        terms_add(tagger->context, &elements, table_of(tagger, group->span, TERMS(tagger->set)));
    FOR_ARGUMENTS (element, group)
        terms_add(tagger->context, &elements, tag(tagger, element));
    return term_new(tagger->context, OP_GROUP, group->span, elements);
}

static Term *tag(void *state, Term *term) {
    Tagger *tagger = state;
    switch (term->op) {
    case OP_TRIPLE:
        return tag_triple(tagger, term);
    case OP_GRAPH:
        return tag_graph(tagger, term);
    case OP_GROUP:
        return tag_group(tagger, term);
    case OP_MINUS: // its two sides would share ?set
    case OP_QUERY: // it would count and cut across the sets
    case OP_SERVICE:
        tagger->has_failed = true;
        return term;
    default:
        return term_map(tagger->context, term, tag, tagger);
    }
}

// Whether the whole pattern can go in one GRAPH, as it is.
static bool fits_one_graph(const Tagger *tagger, const Term *group) {
    FOR_ARGUMENTS (element, group)
        if (element->op != OP_TRIPLE &&
            (element->op != OP_FILTER || term_contains(element, OP_GROUP)))
            return false;
    return needs_a_triple(group) && (tagger->has_single_documents || group->count == 1);
}

Term *lower_at_once(Context *context, const Term *basic, Terms columns) {
    Term *pattern = basic->arguments[BASIC_PATTERN];
    Tagger tagger = {context,
                     .has_single_documents = basic->arguments[BASIC_PATH]->op == OP_EPSILON};
    tagger.set = variable_after(context, "set", pattern->span);
    tagger.document = variable_after(context, "document", pattern->span);
    Term *where = fits_one_graph(&tagger, pattern) ? in_each_document(&tagger, pattern)
                                                   : tag_group(&tagger, pattern);
    if (tagger.has_failed)
        return NULL;
    Terms selected = TERMS(tagger.set);
    terms_add_all(context, &selected, columns);
    return distinct_values(context, selected, where);
}

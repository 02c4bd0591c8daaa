// Link patterns (Definition 3) as one SPARQL query over all the documents of a frontier.
#include "ir/core/query_builders.h"
#include "ir/plan/plan_parts.h"

enum { PLACES = 3 };

typedef struct {
    Context *context;
    Term *context_iri, *document, *target;
    Term *others[PLACES]; // for a place that may hold anything
} Linker;

// The first place that must hold the same term as this one.
static size_t first_place(const Term *link, size_t place) {
    size_t first = 0;
    while (first < place && !term_equal(link->arguments[first], link->arguments[place]))
        first++;
    return is_variable(link->arguments[place]) ? first : place;
}

// 1. there exists i such that y_i = _ and x_i = u
static bool gives_target(const Term *link, size_t place) {
    const Term *term = link->arguments[place];
    return link->op == OP_LINK ? term->op == OP_WILDCARD
                               : !is_rdf(term, RDF_LITERAL) && first_place(link, place) == place;
}

// 2. for every i, either y_i = + and x_i = u_ctx, or y_i = x_i, or y_i = _
static Term *term_at(const Linker *linker, const Term *link, size_t place, size_t target) {
    Term *term = link->arguments[place];
    if (term->op == OP_RDF)
        return term;
    if (term->op == OP_CONTEXT_IRI)
        return linker->context_iri;
    size_t first = first_place(link, place);
    return first == target ? linker->target : linker->others[first];
}

static Term *branch_for(const Linker *linker, const Term *link, size_t target) {
    Context *context = linker->context;
    Term *triple = term_allocate(context, OP_TRIPLE, link->span, PLACES);
    for (size_t place = 0; place < PLACES; place++)
        triple->arguments[place] = term_at(linker, link, place, target);
    Term *given = link->arguments[target];
    if (given->op != OP_RDF)
        return TERM(context, OP_GROUP, link->span, triple);
    return TERM(context, OP_GROUP, link->span, triple,
                TERM(context, OP_BIND, link->span, given, linker->target));
}

static Term *pattern_for(const Linker *linker, Terms links, Span span) {
    Context *context = linker->context;
    Terms branches = {0};
    FOR_TERMS (link, links)
        for (size_t place = 0; place < PLACES; place++)
            if (gives_target(link, place))
                terms_add(context, &branches, branch_for(linker, link, place));
    return branches.count == 1
               ? branches.items[0]
               : TERM(context, OP_GROUP, span, term_new(context, OP_UNION, span, branches));
}

// Without +, the links do not depend on which IRI led to a document, so it is read only once.
Term *lower_links(Context *context, Terms links) {
    Span span = span_cover(links.items[0]->span, links.items[links.count - 1]->span);
    Linker linker = {context,
                     variable_at(context, TEXT("context"), span),
                     variable_at(context, TEXT("document"), span),
                     variable_at(context, TEXT("target"), span),
                     {variable_at(context, TEXT("subject"), span),
                      variable_at(context, TEXT("property"), span),
                      variable_at(context, TEXT("object"), span)}};
    Term *given = term_contains(links.items[0], OP_CONTEXT_IRI)
                      ? TERM(context, OP_LIST, span, linker.context_iri, linker.document)
                      : TERM(context, OP_LIST, span, linker.document);
    Term *where =
        TERM(context, OP_GROUP, span, TERM(context, OP_VALUES, span, given),
             TERM(context, OP_GRAPH, span, linker.document, pattern_for(&linker, links, span)),
             TERM(context, OP_FILTER, span, TERM(context, OP_IS_IRI, span, linker.target)));
    return TERM(context, OP_LINK_STEP, span,
                distinct_values(context, TERMS(given->arguments[0], linker.target), where));
}

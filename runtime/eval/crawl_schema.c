// Local type checking (section 3.1) and schema extraction (section 6).
#include "runtime/eval/crawl_schema.h"

#include <stdlib.h>

#include "ir/algebra.h"
#include "runtime/store/queries.h"
#include "runtime/store/workspace.h"

enum { GRAPHS_AT_ONCE = 500 };

// A range that contradicts the schema is itself ill-typed.
static bool declares_well(Ranges *ranges, const Quad *triple) {
    Kinds range = range_declared(triple->subject, triple->predicate, triple->object);
    return !range || range_grow(ranges, triple->subject->text, range);
}

static bool fits_range(Ranges *ranges, const Quad *triple) {
    Kinds range = range_of(ranges, triple->predicate->text);
    return !range || kinds_within(type_of_rdf(ranges->arena, triple->object), range);
}

static void keep_if(bool (*test)(Ranges *, const Quad *), Ranges *ranges, Quads *triples) {
    size_t kept = 0;
    for (size_t i = 0; i < triples->count; i++)
        if (test(ranges, &triples->items[i]))
            triples->items[kept++] = triples->items[i];
    triples->count = kept;
}

void crawl_check_triples(void *ranges, Arena *arena, Quads *triples) {
    Ranges own = {.arena = arena, .outer = ranges};
    keep_if(declares_well, &own, triples);
    keep_if(fits_range, &own, triples);
}

typedef struct {
    Text property;
    Kinds range;
} Declaration;

typedef struct {
    Context *context;
    VECTOR(Declaration) found;
} Extraction;

static Term *statement(Context *context, Term *graph, Term *subject, Text verb, Term *object) {
    Term *triple =
        TERM(context, OP_TRIPLE, NOWHERE, subject, term_iri(context, verb, NOWHERE), object);
    return group_of(context, in_graph(context, graph, triple));
}

// Each solution is a property and its range, which is unbound for an owl:ObjectProperty.
static Term *query_of_ranges(Context *context, Terms graphs) {
    Term *graph = named_variable(context, TEXT("graph"));
    Term *property = named_variable(context, TEXT("property"));
    Term *range = named_variable(context, TEXT("range"));
    Term *values = term_allocate(context, OP_VALUES, NOWHERE, graphs.count + 1);
    for (size_t i = 0; i <= graphs.count; i++)
        values->arguments[i] = TERM(context, OP_LIST, NOWHERE, i ? graphs.items[i - 1] : graph);
    Term *either = TERM(context, OP_UNION, NOWHERE,
                        statement(context, graph, property, TEXT(RDFS "range"), range),
                        statement(context, graph, property, TEXT(RDF "type"),
                                  term_iri(context, TEXT(OWL "ObjectProperty"), NOWHERE)));
    Term *form = TERM(context, OP_SELECT, NOWHERE, property, range);
    return algebra_query(context, term_flagged(context, form, FLAG_DISTINCT),
                         TERM(context, OP_GROUP, NOWHERE, values, either));
}

static bool on_row(void *state, const RdfTerm *const *cells) {
    Extraction *extraction = state;
    Arena *arena = &extraction->context->arena;
    if (cells[0] && (!cells[1] || cells[1]->sort == RDF_IRI))
        PUSH(arena, extraction->found,
             ((Declaration){text_copy(arena, cells[0]->text),
                            cells[1] ? type_named(cells[1]->text) : KIND_IRI}));
    return true;
}

static int by_range(const void *left, const void *right) {
    return (int)((const Declaration *)left)->range - (int)((const Declaration *)right)->range;
}

bool crawl_learn_ranges(Runtime *runtime, Ranges *ranges, const Lookup *lookups, size_t count) {
    Context *context = runtime->program->context;
    Extraction extraction = {.context = context};
    Answers answers = {.row = on_row, .state = &extraction};
    for (size_t i = 0; i < count;) {
        Terms graphs = {0};
        for (; i < count && graphs.count < GRAPHS_AT_ONCE; i++)
            if (lookups[i].is_found)
                terms_add(context, &graphs, term_iri(context, lookups[i].graph, NOWHERE));
        if (graphs.count && !workspace_run(runtime, query_of_ranges(context, graphs), &answers))
            return false;
    }
    // Where two documents disagree, the same one always wins.
    if (extraction.found.count)
        qsort(extraction.found.items, extraction.found.count, sizeof(Declaration), by_range);
    for (size_t i = 0; i < extraction.found.count; i++)
        range_grow(ranges, extraction.found.items[i].property, extraction.found.items[i].range);
    return true;
}

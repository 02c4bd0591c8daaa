// Local type checking (section 3.1) and schema extraction (section 6).
#include "runtime/crawl/crawl_schema.h"

#include <stdlib.h>

#include "runtime/store/queries.h"
#include "runtime/store/workspace.h"
#include "support/scan.h"

enum { GRAPHS_AT_ONCE = 500 };

// What a document's check assumed of the schema's range for one property.
typedef struct {
    bool is_exact; // that it is what it was; otherwise, that it is unknown or includes the objects
    Kinds objects;
} Premise;

typedef struct {
    Ranges ranges;  // the document's own, over the schema
    Table premises; // from a property to its Premise
    DropReport *report;
    Buffer dropped;
} Check;

static Premise *premise_on(Check *check, Text property) {
    return table_object(check->ranges.arena, &check->premises, property, sizeof(Premise));
}

static void drop(Check *check, DroppedTriple dropped) {
    drops_add(check->report, check->ranges.arena, dropped);
    dropped_write(&check->dropped, dropped);
}

// A range that contradicts the schema is itself ill-typed.
static bool declares_well(Check *check, const Quad *triple) {
    Kinds range = range_declared(triple->subject, triple->predicate, triple->object);
    if (!range)
        return true;
    premise_on(check, triple->subject->text)->is_exact = true;
    if (range_grow(&check->ranges, triple->subject->text, range))
        return true;
    drop(check, (DroppedTriple){*triple, range_of(&check->ranges, triple->subject->text), true});
    return false;
}

static bool is_admitted(Kinds type, Kinds range) {
    return !range || kinds_within(type, range);
}

static bool fits_range(Check *check, const Quad *triple) {
    Kinds type = type_of_rdf(check->ranges.arena, triple->object);
    Kinds range = range_of(&check->ranges, triple->predicate->text);
    bool fits = is_admitted(type, range);
    if (!fits)
        drop(check, (DroppedTriple){*triple, range, false});
    Premise *premise = premise_on(check, triple->predicate->text);
    premise->is_exact |= !fits;
    premise->objects |= type;
    return fits;
}

static void keep_if(bool (*test)(Check *, const Quad *), Check *check, FetchedTriples *triples) {
    size_t kept = 0;
    for (size_t i = 0; i < triples->count; i++)
        if (test(check, &triples->items[i]))
            triples->items[kept++] = triples->items[i];
    triples->count = kept;
}

// A premise is a line: '=' and the range, or '>' and the objects' kinds; a space; the property.
// The lines of the dropped triples come first.
static Text check_triples(void *state, Arena *arena, FetchedTriples *triples) {
    CrawlSchema *schema = state;
    const Ranges *ranges = &schema->ranges;
    Check check = {.ranges = {.arena = arena, .outer = ranges},
                   .report = &schema->drops,
                   .dropped = {.arena = arena}};
    keep_if(declares_well, &check, triples);
    keep_if(fits_range, &check, triples);
    Buffer lines = check.dropped;
    for (size_t i = 0; i < check.premises.entries.count; i++) {
        Text property = check.premises.entries.items[i].key;
        const Premise *premise = check.premises.entries.items[i].value;
        buffer_format(&lines, "%c%u %.*s\n", premise->is_exact ? '=' : '>',
                      premise->is_exact ? range_of(ranges, property) : premise->objects,
                      TEXT_ARGUMENTS(property));
    }
    return buffer_text(&lines);
}

static bool premises_hold(void *state, Text premises) {
    const Ranges *ranges = &((CrawlSchema *)state)->ranges;
    while (premises.length) {
        Text line = text_split(&premises, '\n');
        if (take_byte(&line, '!'))
            continue;
        bool is_exact = !take_byte(&line, '>') && take_byte(&line, '=');
        Kinds kinds = (Kinds)strtoul(text_split(&line, ' ').bytes, NULL, 10);
        Kinds range = range_of(ranges, line);
        if (is_exact ? range != kinds : !is_admitted(kinds, range))
            return false;
    }
    return true;
}

static void count_dropped(void *state, Arena *arena, Text premises) {
    for (DroppedTriple dropped; dropped_read(arena, text_split(&premises, '\n'), &dropped);)
        drops_add(&((CrawlSchema *)state)->drops, arena, dropped);
}

static void restore_dropped(Arena *arena, Text premises, FetchedTriples *triples) {
    for (DroppedTriple dropped; dropped_read(arena, text_split(&premises, '\n'), &dropped);)
        PUSH(arena, *triples, dropped.triple);
}

WebPolicy crawl_policy(CrawlSchema *schema) {
    return (WebPolicy){.has_graph_for_each_uri = true,
                       .names_blank_nodes = true,
                       .check = check_triples,
                       .holds = premises_hold,
                       .reuse = count_dropped,
                       .restore = restore_dropped,
                       .state = schema,
                       .name = TEXT("crawl")};
}

typedef struct {
    Text property;
    Kinds range;
} DeclaredRange;

typedef struct {
    Context *context;
    VECTOR(DeclaredRange) found;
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
    Term *either = TERM(context, OP_UNION, NOWHERE,
                        statement(context, graph, property, TEXT(RDFS "range"), range),
                        statement(context, graph, property, TEXT(RDF "type"),
                                  term_iri(context, TEXT(OWL "ObjectProperty"), NOWHERE)));
    return distinct_values(
        context, TERMS(property, range),
        TERM(context, OP_GROUP, NOWHERE, values_of(context, graph, graphs), either));
}

static bool on_row(void *state, const RdfTerm *const *cells) {
    Extraction *extraction = state;
    Arena *arena = &extraction->context->arena;
    if (cells[0] && (!cells[1] || cells[1]->sort == RDF_IRI))
        PUSH(arena, extraction->found,
             ((DeclaredRange){text_copy(arena, cells[0]->text),
                              cells[1] ? type_named(cells[1]->text) : KIND_IRI}));
    return true;
}

static int by_range(const void *left, const void *right) {
    return (int)((const DeclaredRange *)left)->range - (int)((const DeclaredRange *)right)->range;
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
        if (graphs.count &&
            !workspace_run(runtime->store, query_of_ranges(context, graphs), &answers))
            return false;
    }
    // Where two documents disagree, the same one always wins.
    if (extraction.found.count)
        qsort(extraction.found.items, extraction.found.count, sizeof(DeclaredRange), by_range);
    for (size_t i = 0; i < extraction.found.count; i++)
        range_grow(ranges, extraction.found.items[i].property, extraction.found.items[i].range);
    return true;
}

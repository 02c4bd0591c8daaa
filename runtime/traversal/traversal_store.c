// A traversal's lookups and its queries to the store, in terms of Ids.
#include <stdio.h>

#include "runtime/eval/evaluator.h"
#include "runtime/store/workspace.h"
#include "runtime/traversal/traverser.h"

static Text spelling_of(Buffer *buffer, const RdfTerm *term) {
    buffer->length = 0;
    buffer_add_byte(buffer, (char)term->sort);
    buffer_add(buffer, term->datatype);
    buffer_add_byte(buffer, ' ');
    buffer_add(buffer, term->language);
    buffer_add_byte(buffer, ' ');
    buffer_add(buffer, term->text);
    return buffer_text(buffer);
}

// The copy shares its text with its spelling.
static Term *copy_of(const Traverser *traverser, const RdfTerm *term, Text spelling) {
    Text datatype = {spelling.bytes + 1, term->datatype.length};
    Text language = {datatype.bytes + datatype.length + 1, term->language.length};
    Text text = {language.bytes + language.length + 1, term->text.length};
    return term_rdf(traverser->context, (RdfTerm){term->sort, text, datatype, language}, (Span){0});
}

Id intern_node(Traverser *traverser, const RdfTerm *term) {
    Text spelling = spelling_of(&traverser->spelling, term);
    Id *id = table_object(traverser->arena, &traverser->ids, spelling, sizeof *id);
    if (*id)
        return *id;
    spelling = traverser->ids.entries.items[traverser->nodes.count].key; // the table's copy
    PUSH(traverser->arena, traverser->nodes,
         (KnownTerm){.term = copy_of(traverser, term, spelling)});
    return *id = (Id)traverser->nodes.count;
}

static Id node_of_iri(Traverser *traverser, Text iri) {
    return intern_node(traverser, &IRI_TERM(iri));
}

static void look_up_new(Traverser *traverser, const Relation *pairs, Patience patience) {
    Runtime *runtime = traverser->runtime;
    Arena *scratch = &traverser->context->scratch;
    VECTOR(Lookup) lookups = {0};
    Relation asked = {scratch, .width = 1};
    for (size_t i = 0; i < pairs->count; i++) {
        const Id *id = relation_row(pairs, i) + 1;
        const KnownTerm *node = node_at(traverser, *id);
        if (!node->is_looked_up && relation_add_new(&asked, id))
            PUSH(scratch, lookups, (Lookup){.uri = node->term->rdf->text});
    }
    bool has_work = lookups.count || web_counts(runtime->web)->waiting;
    if (!has_work || has_failed(runtime->failure) ||
        !web_look_up(runtime->web, &traverser->policy, lookups.items, lookups.count, patience))
        return;
    for (size_t i = 0; i < lookups.count; i++) {
        const Lookup *lookup = &lookups.items[i];
        bool has_document = lookup->is_found && iri_is_well_formed(lookup->uri);
        Id document = has_document ? node_of_iri(traverser, lookup->graph) : 0;
        KnownTerm *node = node_at(traverser, *relation_row(&asked, i));
        node->is_looked_up = lookup->has_ended;
        node->document = document;
    }
}

void look_up(Traverser *traverser, const Relation *pairs, Patience patience) {
    look_up_new(traverser, pairs, patience);
    arena_reset(&traverser->context->scratch);
}

Relation with_documents(const Traverser *traverser, const Relation *pairs) {
    Relation kept = new_relation(traverser, 2);
    for (size_t i = 0; i < pairs->count; i++)
        if (node_at(traverser, relation_row(pairs, i)[1])->document)
            relation_add(&kept, relation_row(pairs, i));
    return kept;
}

Relation retrievable(Traverser *traverser, const Relation *pairs) {
    look_up(traverser, pairs, UNTIL_ENDED);
    return with_documents(traverser, pairs);
}

Terms terms_of(const Traverser *traverser, const Id *ids, size_t count) {
    Terms terms = {0};
    for (size_t i = 0; i < count; i++)
        terms_add(traverser->context, &terms, node_at(traverser, ids[i])->term);
    return terms;
}

void tables_add(const Traverser *traverser, Tables *tables, const Id *cells, size_t width) {
    terms_add(traverser->context, &tables->rows[width - 1],
              term_new(traverser->context, OP_LIST, NOWHERE, terms_of(traverser, cells, width)));
}

// The width of a table that the runtime fills in; 0 for any other term.
static size_t width_of(const Term *query, const Term *term) {
    if (term->op != OP_VALUES || !term->arguments[0]->count)
        return 0;
    const Term *variables = term->arguments[0];
    return term_equal(variables->arguments[0], query->arguments[QUERY_FORM]->arguments[0])
               ? variables->count
               : 0;
}

static bool holds_table(const Term *query, const Term *term, size_t width) {
    FOR_ARGUMENTS (argument, term)
        if (holds_table(query, argument, width))
            return true;
    return width_of(query, term) == width;
}

bool has_table(const Term *query, size_t width) {
    return holds_table(query, query, width);
}

typedef struct {
    Context *context;
    const Term *query;
    const Tables *tables;
} Filler;

static Term *fill(void *state, Term *term) {
    const Filler *filler = state;
    size_t width = width_of(filler->query, term);
    if (!width)
        return term_map(filler->context, term, fill, state);
    Terms table = arguments_of(term);
    terms_add_all(filler->context, &table, filler->tables->rows[width - 1]);
    return term_new(filler->context, OP_VALUES, term->span, table);
}

// The tables alone would do, but Virtuoso then joins the triples of different graphs.
static Term *named_graphs(Context *context, const Tables *tables, Span span) {
    Table seen = {0};
    Terms clauses = {0};
    FOR_TERMS (row, tables->rows[1]) {
        Term *document = row->arguments[1];
        if (!table_get(&seen, document->rdf->text))
            terms_add(context, &clauses, TERM(context, OP_NAMED, span, document));
        table_set(&context->arena, &seen, document->rdf->text, document);
    }
    return term_new(context, OP_LIST, span, clauses);
}

Term *with_tables(const Traverser *traverser, Term *query, const Tables *tables) {
    Context *context = traverser->context;
    query = fill(&(Filler){context, query, tables}, query);
    return store_is_remote(traverser->runtime->store)
               ? term_with(context, query, QUERY_DATASET,
                           named_graphs(context, tables, query->span))
               : query;
}

typedef struct {
    Traverser *traverser;
    Relation *rows;
    Id *row;
    size_t start; // the column of an answer's first cell
} Receiver;

// A blank node that became an IRI is a blank node again.
static Id node_of_answer(Traverser *traverser, const RdfTerm *cell) {
    if (!traverser->has_named_blanks || !is_named_blank(cell))
        return intern_node(traverser, cell);
    Id iri = intern_node(traverser, cell);
    char label[32];
    (void)snprintf(label, sizeof label, "n%zu", (size_t)iri);
    return intern_node(traverser, &(RdfTerm){.sort = RDF_BLANK, .text = text_of(label)});
}

static bool take_row(void *state, const RdfTerm *const *cells) {
    Receiver *receiver = state;
    for (size_t i = receiver->start; i < receiver->rows->width; i++) {
        const RdfTerm *cell = cells[i - receiver->start];
        receiver->row[i] = cell ? node_of_answer(receiver->traverser, cell) : 0;
    }
    relation_add_new(receiver->rows, receiver->row);
    return true;
}

static bool take_truth(void *state, bool truth) {
    const Receiver *receiver = state;
    if (truth)
        relation_add_new(receiver->rows, receiver->row);
    return true;
}

void collect_answers(Traverser *traverser, Term *query, Id first, Relation *rows) {
    if (has_failed(traverser->runtime->failure))
        return;
    Receiver receiver = {traverser, rows, NEW_ARRAY(traverser->arena, Id, rows->width + 1),
                         first != 0};
    receiver.row[0] = first;
    if (traverser->has_named_blanks)
        query = with_named_blanks(traverser->context, query);
    workspace_run(traverser->runtime->store, query,
                  &(Answers){.row = take_row, .truth = take_truth, .state = &receiver});
}

Solutions evaluate_select(Traverser *traverser, Term *query) {
    Solutions answers =
        solutions_new(traverser->context, variables_in_scope(traverser->context, query));
    Receiver receiver = {traverser, &answers.rows,
                         NEW_ARRAY(traverser->arena, Id, answers.columns.count), 0};
    if (!has_failed(traverser->runtime->failure))
        evaluate_locally(traverser->runtime, query,
                         &(Answers){.row = take_row, .state = &receiver});
    return answers;
}

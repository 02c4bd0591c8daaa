// Writes documents and their notes together, so that a run that is killed loses no more than its
// last moments.
#include "runtime/web/archive.h"

#include <inttypes.h>
#include <stdlib.h>

#include "runtime/base/clock.h"
#include "runtime/store/queries.h"
#include "runtime/store/workspace.h"

// Fetching stops while the store is written. So batches are small in memory, where a transaction
// is cheap, and large on disk, where it is not.
enum { MOST_WAITING_TRIPLES = 20000, MOST_WAITING_IN_MEMORY = 128, GRAPHS_IN_ONE_REQUEST = 32 };
enum { BYTES_PER_TRIPLE = 64, LONGEST_PAUSE = 86400 };
static const double LONGEST_WAIT = 0.2;

static Text key_of_record(Archive *archive, ResourceRole role, Text iri) {
    static const char names[ROLE_COUNT][12] = {"document ", "context ", "linked "};
    return text_join(&archive->arena, text_of(names[role]), iri);
}

static Text key_of_attachment(Archive *archive, ResourceRole role, Text iri) {
    return text_join(&archive->arena, TEXT("bytes of "), key_of_record(archive, role, iri));
}

static Text key_of_pause(Archive *archive, Text origin) {
    return text_join(&archive->arena, TEXT("pause "), origin);
}

static Text key_of_graph(Archive *archive, Text graph) {
    return text_join(&archive->arena, TEXT("graph "), graph);
}

// A field a line, but for the grade and the mark of a partial document, which may follow the time.
// The premises may have lines of their own, and so come last.
static Text note_of(Arena *arena, const Record *record) {
    return text_format(arena, "%" PRId64 " %d%s\n%.*s\n%.*s\n%.*s\n%.*s\n%.*s\n%s\n%.*s%s%.*s",
                       record->time, record->grade, record->is_partial ? " partial" : "",
                       TEXT_ARGUMENTS(record->target), TEXT_ARGUMENTS(record->graph),
                       TEXT_ARGUMENTS(record->version), TEXT_ARGUMENTS(record->validators.tag),
                       TEXT_ARGUMENTS(record->validators.date), record->is_empty ? "empty" : "",
                       TEXT_ARGUMENTS(record->policy), record->premises.length ? "\n" : "",
                       TEXT_ARGUMENTS(record->premises));
}

static Record record_of(Arena *arena, Text note) {
    char *rest = (char *)text_copy(arena, text_split(&note, '\n')).bytes;
    Record record = {.time = strtoll(rest, &rest, 10)};
    record.grade = (DocumentGrade)strtol(rest, &rest, 10);
    record.is_partial = strcmp(rest, " partial") == 0;
    Text *fields[] = {&record.target, &record.graph, &record.version, &record.validators.tag,
                      &record.validators.date};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        *fields[i] = text_split(&note, '\n');
    record.is_empty = text_split(&note, '\n').length;
    record.policy = text_split(&note, '\n');
    record.premises = note;
    return record;
}

// ASK { GRAPH ?g { ?s ?p ?o } }
static void prepare_probe(Archive *archive) {
    Context *context = archive->runtime->program->context;
    Term *triple = TERM(context, OP_TRIPLE, NOWHERE, named_variable(context, TEXT("s")),
                        named_variable(context, TEXT("p")), named_variable(context, TEXT("o")));
    archive->probed_graph = named_variable(context, TEXT("g"));
    archive->probe = query_of(context, term_constant(context, OP_ASK, NOWHERE),
                              in_graph(context, archive->probed_graph, triple));
}

static bool has_triples(Archive *archive, Text graph, bool *truth) {
    if (!archive->probe)
        prepare_probe(archive);
    Term name = {.op = OP_RDF, .rdf = &IRI_TERM(graph)};
    archive->probed_graph->variable->replacement = &name;
    bool is_known = workspace_run(archive->runtime->store, archive->probe,
                                  &(Answers){.truth = keep_truth, .state = truth});
    archive->probed_graph->variable->replacement = NULL;
    return is_known;
}

static bool recall_version(Archive *archive, Text graph, Text *version) {
    Store *store = archive->runtime->store;
    return store->recall(store, key_of_graph(archive, graph), &archive->arena, version);
}

// An update may have dropped the graph, and left its note.
static bool holds_document(Archive *archive, Text graph, const Record *record, bool *truth) {
    Text version = {0};
    if (!recall_version(archive, graph, &version))
        return false;
    *truth = text_equal(version, record->version);
    return !*truth || record->is_empty || has_triples(archive, graph, truth);
}

bool archive_recall(Archive *archive, ResourceRole role, Text iri, Record *record) {
    Arena *arena = &archive->arena;
    Store *store = archive->runtime->store;
    Text note = {0};
    if (!store->recall(store, key_of_record(archive, role, iri), arena, &note))
        return false;
    if (!note.length)
        return true;
    Record found = record_of(arena, note);
    bool is_valid = found.target.length || role != ROLE_DOCUMENT;
    if (found.graph.length && !holds_document(archive, found.graph, &found, &is_valid))
        return false;
    if (is_valid && found.time)
        *record = found;
    return true;
}

typedef struct {
    Arena *arena;
    FetchedTriples *triples;
} GraphReading;

static bool take_triple(void *state, const RdfTerm *const *cells) {
    const GraphReading *reading = state;
    Arena *arena = reading->arena;
    RdfTerm *terms = NEW_ARRAY(arena, RdfTerm, 3);
    for (size_t i = 0; i < 3; i++)
        terms[i] =
            (RdfTerm){cells[i]->sort, text_copy(arena, cells[i]->text),
                      text_copy(arena, cells[i]->datatype), text_copy(arena, cells[i]->language)};
    PUSH(arena, *reading->triples, ((Quad){&terms[0], &terms[1], &terms[2], NULL}));
    return true;
}

bool archive_read(Archive *archive, Text graph, FetchedTriples *triples) {
    Context *context = archive->runtime->program->context;
    Term *triple = TERM(context, OP_TRIPLE, NOWHERE, unused_variable(context, NOWHERE),
                        unused_variable(context, NOWHERE), unused_variable(context, NOWHERE));
    Term *query = query_of(context, term_new(context, OP_SELECT, NOWHERE, arguments_of(triple)),
                           in_graph(context, term_iri(context, graph, NOWHERE), triple));
    return workspace_run(
        archive->runtime->store, query,
        &(Answers){.row = take_triple, .state = &(GraphReading){&archive->arena, triples}});
}

static bool has_waiting(const Archive *archive) {
    return archive->deposits.count || archive->notes.entries.count;
}

static void start_waiting(Archive *archive) {
    if (!has_waiting(archive))
        archive->due = clock_seconds() + LONGEST_WAIT;
}

static void add_note(Archive *archive, Text key, Text text) {
    Text *note = NEW(&archive->arena, Text);
    *note = text;
    start_waiting(archive);
    archive->triple_count += text.length / BYTES_PER_TRIPLE;
    table_set(&archive->arena, &archive->notes, key, note);
}

static Text find_note(Archive *archive, Arena *arena, Text key) {
    Store *store = archive->runtime->store;
    const Text *waiting = table_get(&archive->notes, key);
    Text note = waiting ? text_copy(arena, *waiting) : TEXT("");
    return waiting || (store->recall(store, key, arena, &note) && note.bytes) ? note : TEXT("");
}

Attachment archive_attachment(Archive *archive, Arena *arena, ResourceRole role, Text iri) {
    Text bytes = find_note(archive, arena, key_of_attachment(archive, role, iri));
    Text type = text_split(&bytes, '\n');
    return (Attachment){type, bytes};
}

void archive_pause_site(Archive *archive, Text origin, long seconds) {
    int64_t end = clock_microseconds_since_1970() / 1000000 +
                  (seconds < LONGEST_PAUSE ? seconds : LONGEST_PAUSE);
    if (seconds > archive_pause_of_site(archive, origin) + 1)
        add_note(archive, key_of_pause(archive, origin),
                 text_format(&archive->arena, "%" PRId64, end));
}

long archive_pause_of_site(Archive *archive, Text origin) {
    Text note = find_note(archive, &archive->arena, key_of_pause(archive, origin));
    int64_t left = strtoll(note.bytes, NULL, 10) - clock_microseconds_since_1970() / 1000000;
    return left > 0 ? (long)left : 0;
}

void archive_deposit(Archive *archive, Deposit deposit) {
    Arena *arena = &archive->arena;
    Attachment attachment = deposit.attachment;
    start_waiting(archive);
    if (attachment.bytes.bytes)
        add_note(archive, key_of_attachment(archive, deposit.role, deposit.iri),
                 text_join(arena, text_join(arena, attachment.type, TEXT("\n")), attachment.bytes));
    archive->triple_count += deposit.triples.count;
    PUSH(arena, archive->deposits, deposit);
}

bool archive_is_due(const Archive *archive) {
    size_t most =
        archive->runtime->store->is_in_memory ? MOST_WAITING_IN_MEMORY : MOST_WAITING_TRIPLES;
    return !has_waiting(archive) || archive->triple_count > most || clock_seconds() >= archive->due;
}

static bool replace_graph(Archive *archive, const Deposit *deposit) {
    Store *store = archive->runtime->store;
    RdfTerm graph = {.sort = RDF_IRI, .text = deposit->record.graph};
    bool goes_on = store->drop(store, &graph);
    for (size_t i = 0; goes_on && i < deposit->triples.count; i++) {
        Quad quad = deposit->triples.items[i];
        quad.graph = &graph;
        goes_on = store->add(store, &quad);
    }
    return goes_on &&
           store->remember(store, key_of_graph(archive, graph.text), deposit->record.version);
}

// Servers limit the operations of a request.
static size_t end_of_piece(const Archive *archive, size_t start, size_t count) {
    bool is_cut = store_is_remote(archive->runtime->store) && count - start > GRAPHS_IN_ONE_REQUEST;
    return is_cut ? start + GRAPHS_IN_ONE_REQUEST : count;
}

static bool write_deposits(Archive *archive, size_t start, size_t end) {
    Store *store = archive->runtime->store;
    if (!store->begin(store))
        return false;
    bool is_whole = true;
    for (size_t i = start; is_whole && i < end; i++) {
        const Deposit *deposit = &archive->deposits.items[i];
        is_whole = (!deposit->replaces_graph || replace_graph(archive, deposit)) &&
                   store->remember(store, key_of_record(archive, deposit->role, deposit->iri),
                                   note_of(&archive->arena, &deposit->record));
    }
    return store->end(store, is_whole) && is_whole;
}

static bool write_notes(Archive *archive) {
    Store *store = archive->runtime->store;
    if (!store->begin(store))
        return false;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < archive->notes.entries.count; i++) {
        TableEntry entry = archive->notes.entries.items[i];
        is_whole = store->remember(store, entry.key, *(const Text *)entry.value);
    }
    return store->end(store, is_whole) && is_whole;
}

// The bytes of an attachment are written before the record that refers to them.
bool archive_flush(Archive *archive) {
    bool is_written = !archive->notes.entries.count || write_notes(archive);
    for (size_t start = 0, end = 0; is_written && start < archive->deposits.count; start = end) {
        end = end_of_piece(archive, start, archive->deposits.count);
        is_written = write_deposits(archive, start, end);
    }
    arena_reset(&archive->arena);
    memset(&archive->deposits, 0, sizeof archive->deposits);
    archive->notes = (Table){0};
    archive->triple_count = 0;
    return is_written;
}

typedef struct {
    Terms operations;
    VECTOR(GraphCopy) copies;
} Copying;

// A graph that never held a document is the user's own, and stays.
static bool is_in_place(Archive *archive, GraphCopy copy, bool *truth) {
    if (copy.source)
        return holds_document(archive, copy.graph, copy.source, truth);
    Text version = {0};
    bool is_known = recall_version(archive, copy.graph, &version);
    *truth = !version.length;
    return is_known;
}

static void plan_copy(Archive *archive, Copying *copying, GraphCopy copy) {
    Context *context = archive->runtime->program->context;
    Term *graph = term_iri(context, copy.graph, NOWHERE);
    terms_add(context, &copying->operations,
              term_flagged(context, TERM(context, OP_DROP, NOWHERE, graph), FLAG_SILENT));
    if (copy.source && !copy.source->is_empty)
        terms_add(context, &copying->operations,
                  TERM(context, OP_ADD_GRAPH, NOWHERE,
                       term_iri(context, copy.source->graph, NOWHERE), graph));
    PUSH(&archive->arena, copying->copies, copy);
}

static bool note_copies(Archive *archive, const Copying *copying) {
    Store *store = archive->runtime->store;
    if (!store->begin(store))
        return false;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < copying->copies.count; i++) {
        GraphCopy copy = copying->copies.items[i];
        is_whole = store->remember(store, key_of_graph(archive, copy.graph),
                                   copy.source ? copy.source->version : TEXT(""));
    }
    return store->end(store, is_whole) && is_whole;
}

// The store makes the copies, so that they have the same blank nodes.
static bool copy_piece(Archive *archive, const GraphCopy *copies, size_t count) {
    Store *store = archive->runtime->store;
    Copying copying = {0};
    for (size_t i = 0; i < count; i++) {
        bool is_done = false;
        if (!is_in_place(archive, copies[i], &is_done))
            return false;
        if (!is_done)
            plan_copy(archive, &copying, copies[i]);
    }
    Term *request =
        term_new(archive->runtime->program->context, OP_REQUEST, NOWHERE, copying.operations);
    return !request->count || (store->run(store, request, NULL) && note_copies(archive, &copying));
}

bool archive_copy(Archive *archive, const GraphCopy *copies, size_t count) {
    for (size_t start = 0, end = 0; start < count; start = end) {
        end = end_of_piece(archive, start, count);
        if (!copy_piece(archive, copies + start, end - start))
            return false;
    }
    return true;
}

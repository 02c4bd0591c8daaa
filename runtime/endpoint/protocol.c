// Sends queries and updates, and turns the responses into answers.
#include "runtime/endpoint/protocol.h"

#include <stdlib.h>

#include "backends/sparql.h"
#include "ir/core/algebra.h"
#include "runtime/endpoint/construction.h"
#include "runtime/http/download.h"
#include "runtime/http/server_words.h"
#include "runtime/http/transfer.h"
#include "runtime/results/result_rows.h"
#include "runtime/store/queries.h"
#include "support/scan_words.h"

#define ACCEPT_GRAPH "text/turtle, application/n-triples, application/rdf+xml;q=0.8, */*;q=0.1"
#define ACCEPT_TABLE "application/sparql-results+json, application/sparql-results+xml;q=0.5"

// Encoded, it may be three times as long, and Jetty refuses a form of more than 200,000 bytes.
enum { LONGEST_UPDATE_IN_A_FORM = 60000 };

// One query, and its answers on their way through.
typedef struct {
    Server *server;
    const Answers *answers;
    Term *asked;
    Term *query; // as rewritten for the server
    Term *sent;  // the same, or a SELECT that stands for a CONSTRUCT
    Terms variables;
    VECTOR(Text) columns;
    bool *holds_boolean;
    RdfTerm *mended;
    const RdfTerm **cells;
    size_t row_count;
    bool has_truth, truth;
    Construction construction;
    char blank_prefix[BLANK_PREFIX_SIZE]; // Virtuoso's labels are the same on each page
} Exchange;

static Operator form_of(const Term *query) {
    return query->arguments[QUERY_FORM]->op;
}

// The header on the default graph echoes any dataset that the request has.
static void learn(Server *server, HttpResponse *response, bool has_dataset) {
    Virtuoso *virtuoso = &server->virtuoso;
    server->has_answered = true;
    if (!server->probe.url.length)
        server->probe.url = text_copy(server->arena, text_of(http_url(response)));
    server->is_virtuoso |= text_starts_with(http_header(response, "Server"), TEXT("Virtuoso"));
    Text graph = http_header(response, "X-SPARQL-default-graph");
    if (graph.length && !has_dataset && iri_is_well_formed(graph) &&
        !virtuoso->default_graph.length) {
        server->is_virtuoso = true;
        virtuoso->default_graph = text_copy(server->arena, graph);
        virtuoso->is_users_graph = strstr(server->url, "default-graph-uri=");
    }
    if (http_status(response) / 100 == 2)
        return;
    const char *complaint = http_complaint(response);
    server->is_virtuoso |= text_starts_with(text_of(complaint), TEXT("Virtuoso "));
    virtuoso->needs_path_start |= strstr(complaint, "transitive start not given") != NULL;
}

static Text text_for(const Server *server, Term *program) {
    Context *context = server->context;
    Text text = sparql_print(context, server->prologue, program, false);
    if (!server->is_virtuoso)
        return text;
    return text_join(&context->arena, virtuoso_pragmas(context, &server->virtuoso, program), text);
}

static Term *rewritten_for(const Server *server, Term *program) {
    return server->is_virtuoso ? virtuoso_rewrite(server->context, &server->virtuoso, program)
                               : program;
}

// The encoding to try after this response, or the same one. Each of these statuses means that the
// server has done nothing. Virtuoso hangs on a body that is not a form.
static HttpEncoding next_encoding(const Server *server, const HttpRequest *request,
                                  HttpResponse *response) {
    long status = http_status(response);
    bool is_query = request->may_repeat;
    if (status / 100 == 2 || transfer_is_throttled(http_transfer(response)))
        return request->encoding;
    if (request->encoding == SENT_AS_BODY && (status == 400 || status == 415))
        return is_query ? SENT_IN_URL : SENT_AS_FORM;
    bool is_too_large = status == 413 || ((status == 400 || status == 500) &&
                                          words_include(text_of(http_complaint(response)),
                                                        "form too large|form is larger"));
    if (request->encoding == SENT_AS_FORM && !server->is_virtuoso &&
        (status == 415 || is_too_large))
        return SENT_AS_BODY;
    bool refuses_post = status == 403 || status == 404 || status == 405 || status == 501 ||
                        (status == 400 &&
                         words_include(text_of(http_complaint(response)),
                                       "no query|missing query|missing parameter|query parameter"));
    return is_query && refuses_post ? SENT_IN_URL : request->encoding;
}

// Of two refusals, the one that is not about the encoding says more.
static HttpResponse *more_telling(HttpResponse *first, HttpResponse *second) {
    long status = http_status(first);
    bool keeps_first =
        second && http_status(second) / 100 != 2 && status != 405 && status != 415 && status != 501;
    http_close(keeps_first ? second : first);
    return keeps_first ? first : second;
}

static HttpResponse *send_in_any_encoding(Server *server, HttpRequest request, bool has_dataset) {
    HttpResponse *kept = NULL;
    for (unsigned tried = 0; !(tried >> request.encoding & 1);) {
        tried |= 1U << request.encoding;
        HttpResponse *response = http_send(server->http, &request, server->failure);
        if (response) {
            learn(server, response, has_dataset);
            if (request.may_repeat && http_status(response) / 100 == 2)
                server->query_encoding = request.encoding;
            request.encoding = next_encoding(server, &request, response);
        }
        kept = kept ? more_telling(kept, response) : response;
    }
    return kept;
}

static HttpResponse *post(Server *server, const Term *program, Text text) {
    bool is_query = program->op == OP_QUERY;
    const char *accept = !is_query                    ? "*/*"
                         : query_gives_graph(program) ? ACCEPT_GRAPH
                                                      : ACCEPT_TABLE;
    bool is_large = text.length > LONGEST_UPDATE_IN_A_FORM && !server->is_virtuoso;
    HttpRequest request = {server->url,
                           accept,
                           is_query ? "query" : "update",
                           text,
                           is_query,
                           server->credentials,
                           is_query   ? server->query_encoding
                           : is_large ? SENT_AS_BODY
                                      : SENT_AS_FORM,
                           server->is_guarded};
    return send_in_any_encoding(server, request,
                                !is_query || program->arguments[QUERY_DATASET]->count);
}

static bool is_accepted(const Server *server, HttpResponse *response) {
    long status = http_status(response);
    if (server->credentials && (status == 401 || status == 403))
        return fail(server->failure,
                    "%s answered with HTTP status %ld: %s\nhelp: credentials come from SQUALL_USER "
                    "and SQUALL_PASSWORD, from SQUALL_TOKEN, or from ~/.netrc",
                    http_url(response), status,
                    *http_complaint(response) ? http_complaint(response) : "access is refused");
    return http_succeeded(response);
}

static Text prepare_query(Exchange *exchange) {
    Server *server = exchange->server;
    exchange->sent = exchange->query = rewritten_for(server, exchange->asked);
    if (server->is_virtuoso && query_gives_graph(exchange->asked))
        exchange->sent = virtuoso_select(server->context, exchange->query);
    return text_for(server, exchange->sent);
}

static int knowledge_of(const Server *server) {
    return server->is_virtuoso + server->virtuoso.needs_path_start +
           (server->virtuoso.default_graph.length > 0);
}

// The first try is standard SPARQL. If the response shows that another text is needed, it is sent.
static HttpResponse *send_query(Exchange *exchange) {
    Server *server = exchange->server;
    for (Text text = prepare_query(exchange);;) {
        int known = knowledge_of(server);
        HttpResponse *response = post(server, exchange->sent, text);
        Text needed = knowledge_of(server) > known ? prepare_query(exchange) : text;
        if (text_equal(needed, text))
            return response;
        http_close(response);
        text = needed;
    }
}

static void choose_columns(Exchange *exchange) {
    Context *context = exchange->server->context;
    Arena *arena = &context->arena;
    if (form_of(exchange->sent) == OP_ASK)
        PUSH(arena, exchange->columns, TEXT("__ASK_RETVAL"));
    else
        exchange->variables = variables_in_scope(
            context, query_gives_graph(exchange->asked) ? exchange->sent : exchange->asked);
    size_t count = exchange->variables.count;
    exchange->holds_boolean = NEW_ARRAY(arena, bool, count);
    exchange->mended = NEW_ARRAY(arena, RdfTerm, count);
    exchange->cells = NEW_ARRAY(arena, const RdfTerm *, count);
    for (size_t i = 0; i < count; i++) {
        const Variable *variable = exchange->variables.items[i]->variable;
        PUSH(arena, exchange->columns, variable->name);
        exchange->holds_boolean[i] =
            exchange->server->is_virtuoso && virtuoso_garbles_boolean(exchange->sent, variable);
    }
}

static const RdfTerm *mend_boolean(Exchange *exchange, size_t column, const RdfTerm *cell) {
    Kinds kinds = cell && exchange->server->is_virtuoso ? rdf_kinds(cell) : 0;
    if (kinds != KIND_BOOLEAN && !(kinds == KIND_INTEGER && exchange->holds_boolean[column]))
        return cell;
    bool is_true = TEXT_IS(cell->text, "1");
    if (!is_true && !TEXT_IS(cell->text, "0"))
        return cell;
    exchange->mended[column] =
        rdf_literal(is_true ? TEXT("true") : TEXT("false"), TEXT(XSD "boolean"), TEXT(""));
    return &exchange->mended[column];
}

static bool on_truth(void *state, bool truth) {
    Exchange *exchange = state;
    exchange->has_truth = true;
    exchange->truth = truth;
    return true;
}

// Virtuoso 7.2 answers ASK with a table: one row for yes, and none for no.
static bool on_row(void *state, const RdfTerm *const *cells) {
    Exchange *exchange = state;
    exchange->row_count++;
    if (form_of(exchange->sent) == OP_ASK)
        return !cells[0] || on_truth(exchange, TEXT_IS(cells[0]->text, "1"));
    for (size_t i = 0; i < exchange->variables.count; i++)
        exchange->cells[i] = mend_boolean(exchange, i, cells[i]);
    const Answers *answers = exchange->answers;
    return query_gives_graph(exchange->query)
               ? construction_add(&exchange->construction, exchange->cells, answers)
               : answers->row(answers->state, exchange->cells);
}

// The limit at which the server cut the answer, or 0. The header also comes when the query's own
// LIMIT is that number.
static size_t row_limit_met(const Exchange *exchange, HttpResponse *response) {
    Text header = http_header(response, "X-SPARQL-MaxRows");
    if (!header.length || form_of(exchange->sent) == OP_ASK)
        return 0;
    size_t most = strtoull(header.bytes, NULL, 10), limit = 0;
    bool is_own = term_as_count(exchange->sent->arguments[QUERY_LIMIT], &limit) && limit <= most;
    return is_own ? 0 : most ? most : 1;
}

static bool is_complete(const Exchange *exchange, HttpResponse *response) {
    Failure *failure = exchange->server->failure;
    if (TEXT_IS(http_header(response, "X-SQL-State"), "S1TAT"))
        return fail(failure, "the answer is incomplete: %s ran out of time", http_url(response));
    if (http_status(response) == 206)
        return fail(failure, "the answer is incomplete: %s sent only a part of it (status 206)",
                    http_url(response));
    size_t most = row_limit_met(exchange, response);
    return !most || fail(failure,
                         "the answer is incomplete: %s cut it at its limit of %zu rows\n"
                         "help: ask for less, or for one ordered page at a time",
                         http_url(response), most);
}

static bool has_right_kind(const Exchange *exchange, HttpResponse *response) {
    bool asks = form_of(exchange->sent) == OP_ASK;
    if (asks == exchange->has_truth ||
        (asks && exchange->server->is_virtuoso && !exchange->row_count))
        return true;
    return fail(exchange->server->failure, "%s answered with %s", http_url(response),
                asks ? "a table, not a boolean" : "a boolean, not a table");
}

// It may be served as anything.
static bool read_results(const Server *server, HttpResponse *response, ResultsDocument *document) {
    Arena *arena = &server->context->arena;
    char first = http_first_byte(response);
    bool is_xml =
        first == '<' || (first != '{' && mentions(http_header(response, "Content-Type"), "xml"));
    return is_xml ? results_read_xml(arena, document) : results_read_json(arena, document);
}

static bool start_table(Exchange *exchange) {
    const Answers *answers = exchange->answers;
    choose_columns(exchange);
    rdf_new_blank_prefix(exchange->blank_prefix);
    if (query_gives_graph(exchange->query))
        exchange->construction = construction_new(&exchange->server->context->arena,
                                                  exchange->query, exchange->variables);
    return form_of(exchange->query) != OP_SELECT || !answers->columns ||
           answers->columns(answers->state, exchange->columns.items, exchange->columns.count);
}

static bool read_rows(Exchange *exchange, HttpResponse *response) {
    Server *server = exchange->server;
    const Answers *answers = exchange->answers;
    Answers through = {.row = on_row, .truth = on_truth, .state = exchange};
    ResultsDocument document = {http_url(response),
                                http_body(response),
                                exchange->columns.items,
                                exchange->columns.count,
                                &through,
                                .failure = server->failure};
    memcpy(document.blank_prefix, exchange->blank_prefix, sizeof document.blank_prefix);
    return read_results(server, response, &document) && has_right_kind(exchange, response) &&
           is_complete(exchange, response) &&
           (form_of(exchange->query) != OP_ASK || answers->truth(answers->state, exchange->truth));
}

static bool read_graph(Exchange *exchange, HttpResponse *response) {
    RdfDocument document = document_of_response(response);
    Failure *failure = exchange->server->failure;
    Omissions omissions = {0};
    Destination destination = {exchange->answers->triple, .state = exchange->answers->state,
                               .omissions = &omissions};
    document.syntax = document.syntax ? document.syntax : SYNTAX_TRIG; // so that no page passes
    return rdf_read(&document, &destination, failure) && is_complete(exchange, response) &&
           (!omissions.count ||
            fail(failure, "the answer is incomplete: %s", omissions.first.message));
}

// A sign-in page, a bot check or the server's own query form may come with status 200, or 202. Some
// servers call everything HTML.
static bool is_answer(const Server *server, HttpResponse *response) {
    bool is_page = syntax_of_media_type(http_header(response, "Content-Type")) == SYNTAX_HTML &&
                   http_first_byte(response) != '{';
    if (!is_page && http_status(response) != 202)
        return true;
    const char *words = http_complaint(response);
    return fail(
        server->failure,
        "%s answered with %s, not with SPARQL results%s%.300s\nhelp: is that the endpoint's URL, "
        "and does it need credentials?",
        http_url(response), is_page ? "a page (text/html)" : "HTTP status 202", *words ? ": " : "",
        words);
}

// A server that fails after its headers have gone can only say so in the body.
static void add_last_words(const Exchange *exchange, HttpResponse *response) {
    Arena *arena = &exchange->server->context->arena;
    Text words = words_on_failure(arena, http_remains(response));
    if (!words.length && http_is_page(response))
        words = text_of(http_complaint(response));
    if (words.length)
        fail_again(exchange->server->failure,
                   text_format(arena, "the server says: %s", words.bytes).bytes);
}

static bool read_answer(Exchange *exchange, HttpResponse *response) {
    if ((query_gives_graph(exchange->sent) ? read_graph : read_rows)(exchange, response))
        return true;
    if (has_failed(exchange->server->failure))
        add_last_words(exchange, response);
    return false;
}

static bool is_readable(const Server *server, HttpResponse *response) {
    return response && is_accepted(server, response) && is_answer(server, response);
}

static bool read_pages(Exchange *exchange, size_t size) {
    Server *server = exchange->server;
    Term *whole = exchange->sent;
    bool is_well = true;
    for (size_t start = 0; is_well && exchange->row_count == start; start += size) {
        exchange->sent = virtuoso_page(server->context, whole, start, size);
        if (!exchange->sent)
            break;
        HttpResponse *response = post(server, exchange->sent, text_for(server, exchange->sent));
        is_well = is_readable(server, response) && read_answer(exchange, response);
        http_close(response);
    }
    return is_well;
}

// 0 unless the answer was cut, and can be read in pages of that size.
static size_t page_size(const Exchange *exchange, HttpResponse *response) {
    const Server *server = exchange->server;
    size_t most =
        server->reads_pages && server->is_virtuoso ? row_limit_met(exchange, response) : 0;
    return most && virtuoso_can_page(server->context, exchange->sent) ? most : 0;
}

bool server_query(Server *server, Term *query, const Answers *answers) {
    Exchange exchange = {.server = server, .answers = answers, .asked = query};
    HttpResponse *response = send_query(&exchange);
    bool is_well = is_readable(server, response) &&
                   (query_gives_graph(exchange.sent) || start_table(&exchange));
    size_t size = is_well ? page_size(&exchange, response) : 0;
    is_well = is_well && (size || read_answer(&exchange, response));
    http_close(response);
    return is_well && (!size || read_pages(&exchange, size));
}

bool server_get_acquainted(Server *server) {
    if (server->has_answered)
        return true;
    HttpRequest request = {server->url, ACCEPT_TABLE, "query", TEXT("ASK {}"),
                           .credentials = server->credentials};
    HttpResponse *response = http_send(server->http, &request, server->failure);
    if (response)
        learn(server, response, false);
    bool is_endpoint =
        response && probe_answer_read(server->arena, response, &server->probe, server->failure);
    http_close(response);
    return is_endpoint;
}

// Queries read the union of the graphs, and an update only one: they agree while there is no other.
static bool knows_default_graph(Server *server, const Term *request) {
    if (!server->is_virtuoso || server->virtuoso.default_graph.length ||
        !virtuoso_reads_default_graph(request))
        return true;
    bool has_graphs = false;
    if (!server_query(server, virtuoso_ask_for_graphs(server->context),
                      &(Answers){.truth = keep_truth, .state = &has_graphs}))
        return false;
    return !has_graphs ||
           fail(server->failure, "this Virtuoso has several graphs, and no default one to update\n"
                                 "help: add ?default-graph-uri=IRI to the endpoint's URL");
}

static bool send_in_halves(Server *server, Term *request);

static bool send_update(Server *server, Term *request) {
    Text text = text_for(server, request);
    if (server->is_virtuoso && text.length > VIRTUOSO_LONGEST_REQUEST && request->count > 1)
        return send_in_halves(server, request);
    bool had_path_start = server->virtuoso.needs_path_start;
    HttpResponse *response = post(server, request, text);
    bool is_uncompiled = server->virtuoso.needs_path_start != had_path_start;
    bool is_done =
        response && !is_uncompiled && is_accepted(server, response) &&
        confirms_update(&server->context->arena, response, &server->probe, server->failure);
    http_close(response);
    return is_done;
}

static bool send_in_halves(Server *server, Term *request) {
    size_t half = request->count / 2;
    Terms first = {request->arguments, half, 0};
    Terms second = {request->arguments + half, request->count - half, 0};
    if (!send_update(server, term_new(server->context, OP_REQUEST, request->span, first)))
        return false;
    return send_update(server, term_new(server->context, OP_REQUEST, request->span, second)) ||
           fail_again(server->failure, "an earlier part of the update has taken effect");
}

bool server_update(Server *server, Term *request) {
    if (!server_get_acquainted(server) || !knows_default_graph(server, request))
        return false;
    Term *sent = rewritten_for(server, request);
    if (!sent->count || send_update(server, sent))
        return true;
    // The server could not compile it, and has shown why.
    return !has_failed(server->failure) && send_update(server, rewritten_for(server, request));
}

// Reads the client's messages, keeps its documents, and hands each request to its feature.
#include "driver/lsp/server.h"

#include <stdlib.h>

#include "driver/lsp/features.h"

enum {
    PARSE_ERROR = -32700,
    INVALID_REQUEST = -32600,
    METHOD_NOT_FOUND = -32601,
    INVALID_PARAMETERS = -32602,
    NOT_INITIALISED = -32002,
};

typedef struct {
    jmp_buf escape;
    const Arguments *arguments;
    Channel channel;
    Arena arena; // lasts as long as the server

    Arena scratch; // for one message
    VECTOR(OpenDocument *) documents;
    enum { STARTING, SERVING, SHUT_DOWN } stage;
} LanguageServer;

// Those that are about a document.
static const struct {
    const char *method;
    json_t *(*answer)(const Request *request);
} features[] = {
    {"textDocument/hover", describe_at_cursor},
    {"textDocument/completion", list_completions},
    {"textDocument/definition", find_definition},
    {"textDocument/codeAction", list_quick_fixes},
    {"textDocument/semanticTokens/full", list_semantic_tokens},
    {"squallc/preview", preview_at_cursor},
};

static json_t *capabilities(void) {
    enum { INCREMENTAL = 2 };
    return json_pack("{s{s{sbsisb}sbsbs{s[sss]}s{s[s]}s{sosb}}s{ssss}}", "capabilities",
                     "textDocumentSync", "openClose", true, "change", INCREMENTAL, "save", true,
                     "hoverProvider", true, "definitionProvider", true, "completionProvider",
                     "triggerCharacters", ":", "?", "$", "codeActionProvider", "codeActionKinds",
                     "quickfix", "semanticTokensProvider", "legend", semantic_token_legend(),
                     "full", true, "serverInfo", "name", "squallc", "version", SQUALL_VERSION);
}

static void send_result(json_t *id, json_t *result) {
    channel_send(json_pack("{sssOso?}", "jsonrpc", "2.0", "id", id, "result", result));
}

static void send_error(json_t *id, int code, const char *message) {
    channel_send(json_pack("{sssO?s{siss}}", "jsonrpc", "2.0", "id", id, "error", "code", code,
                           "message", message));
}

static void send_diagnostics(const OpenDocument *document, json_t *diagnostics) {
    channel_send(json_pack("{sssss{sosIso}}", "jsonrpc", "2.0", "method",
                           "textDocument/publishDiagnostics", "params", "uri",
                           json_of_text(document->uri), "version", document->version, "diagnostics",
                           diagnostics));
}

static const json_t *document_member(const json_t *parameters, const char *key) {
    return json_object_get(json_object_get(parameters, "textDocument"), key);
}

// Where the document that the parameters name is kept, or NULL.
static OpenDocument **slot_of(const LanguageServer *server, const json_t *parameters) {
    Text uri = text_of_json(document_member(parameters, "uri"));
    for (size_t i = 0; i < server->documents.count; i++)
        if (text_equal(server->documents.items[i]->uri, uri))
            return &server->documents.items[i];
    return NULL;
}

static void touch(OpenDocument *document) {
    document->is_stale = document->is_unpublished = true;
}

static void apply_change(OpenDocument *document, const json_t *change) {
    const json_t *range = json_object_get(change, "range");
    const json_t *text = json_object_get(change, "text");
    EditableText *content = &document->content;
    if (json_is_string(text))
        editable_replace(content,
                         json_is_object(range) ? editable_range(content, range)
                                               : (TextRange){0, content->text.length},
                         text_of_json(text));
}

static void close_document(LanguageServer *server, OpenDocument **slot) {
    document_free(*slot);
    *slot = server->documents.items[--server->documents.count];
}

static void open_document(LanguageServer *server, const json_t *parameters) {
    Text uri = text_of_json(document_member(parameters, "uri"));
    OpenDocument **slot = slot_of(server, parameters);
    if (slot)
        close_document(server, slot);
    if (!uri.length)
        return;
    OpenDocument *document =
        document_new(&server->escape, uri, text_of_json(document_member(parameters, "languageId")));
    PUSH(&server->arena, server->documents, document);
    document->version = json_integer_value(document_member(parameters, "version"));
    editable_replace(&document->content, (TextRange){0},
                     text_of_json(document_member(parameters, "text")));
    touch(document);
}

static void change_document(OpenDocument *document, const json_t *parameters) {
    const json_t *changes = json_object_get(parameters, "contentChanges");
    for (size_t i = 0; i < json_array_size(changes); i++)
        apply_change(document, json_array_get(changes, i));
    document->version = json_integer_value(document_member(parameters, "version"));
    touch(document);
}

static void take_notification(LanguageServer *server, const char *method,
                              const json_t *parameters) {
    OpenDocument **slot = slot_of(server, parameters);
    if (strcmp(method, "textDocument/didOpen") == 0) {
        open_document(server, parameters);
    } else if (slot && strcmp(method, "textDocument/didChange") == 0) {
        change_document(*slot, parameters);
    } else if (slot && strcmp(method, "textDocument/didClose") == 0) {
        send_diagnostics(*slot, json_array());
        close_document(server, slot);
    } else if (option_choice(method, "textDocument/didSave|workspace/didChangeWatchedFiles") >= 0) {
        for (size_t i = 0; i < server->documents.count; i++)
            touch(server->documents.items[i]);
    }
}

static Request request_about(LanguageServer *server, OpenDocument *document,
                             const json_t *parameters) {
    if (document->is_stale)
        document_analyse(document, server->arguments);
    size_t cursor = editable_offset(&document->content, json_object_get(parameters, "position"));
    return (Request){&server->scratch, document, parameters, cursor, unit_at(document, cursor)};
}

static void answer_feature(LanguageServer *server, json_t *id, const char *method,
                           const json_t *parameters) {
    size_t index = 0;
    while (index < COUNT_OF(features) && strcmp(features[index].method, method) != 0)
        index++;
    OpenDocument **slot = slot_of(server, parameters);
    if (index == COUNT_OF(features)) {
        send_error(id, METHOD_NOT_FOUND, "there is no such method");
    } else if (!slot) {
        send_error(id, INVALID_PARAMETERS, "that document is not open");
    } else {
        Request request = request_about(server, *slot, parameters);
        send_result(id, features[index].answer(&request));
    }
}

static void answer(LanguageServer *server, json_t *id, const char *method,
                   const json_t *parameters) {
    if (server->stage == STARTING && strcmp(method, "initialize") == 0) {
        server->stage = SERVING;
        send_result(id, capabilities());
    } else if (server->stage == STARTING) {
        send_error(id, NOT_INITIALISED, "the first request is initialize");
    } else if (server->stage == SHUT_DOWN || strcmp(method, "initialize") == 0) {
        send_error(id, INVALID_REQUEST, "it is too late for that request");
    } else if (strcmp(method, "shutdown") == 0) {
        server->stage = SHUT_DOWN;
        send_result(id, NULL);
    } else {
        answer_feature(server, id, method, parameters);
    }
}

// Returns whether to go on.
static bool take_message(LanguageServer *server, const json_t *message) {
    const char *method = json_string_value(json_object_get(message, "method"));
    const json_t *parameters = json_object_get(message, "params");
    json_t *id = json_object_get(message, "id");
    bool is_response = json_object_get(message, "result") || json_object_get(message, "error");
    if (!message)
        send_error(NULL, PARSE_ERROR, "this is not a Content-Length header and that much JSON");
    else if (!method && !is_response)
        send_error(id, INVALID_REQUEST, "a message is an object with a method");
    else if (method && id)
        answer(server, id, method, parameters);
    else if (method && server->stage == SERVING)
        take_notification(server, method, parameters);
    return !method || strcmp(method, "exit") != 0;
}

static void publish(LanguageServer *server) {
    for (size_t i = 0; i < server->documents.count; i++) {
        OpenDocument *document = server->documents.items[i];
        if (!document->is_unpublished)
            continue;
        Request request = request_about(server, document, NULL);
        send_diagnostics(document, list_diagnostics(&request));
        document->is_unpublished = false;
    }
}

// Edits that come faster than they are analysed are analysed together.
static void serve(LanguageServer *server) {
    json_t *message = NULL;
    for (bool goes_on = true; goes_on; arena_reset(&server->scratch)) {
        if (!channel_receive(&server->channel, &server->scratch, &message))
            break;
        if (json_object_get(message, "id"))
            publish(server);
        goes_on = take_message(server, message);
        json_decref(message);
        if (!channel_is_busy(&server->channel))
            publish(server);
    }
    publish(server);
}

static SquallStatus run_server(LanguageServer *server) {
    server->arena.escape = server->scratch.escape = &server->escape;
    if (setjmp(server->escape))
        return complain_of_failure("out of memory");
    serve(server);
    return server->stage == SHUT_DOWN ? SQUALL_OK : SQUALL_REFUSED;
}

enum { OPTION_STDIO, OPTION_HELP };

static const CommandOption options[] = {
    [OPTION_STDIO] = {"stdio", 0, NULL, "talk on standard input and output, as is the default"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    {NULL, 0, NULL, NULL},
};

// Returns whether to serve. A file that cannot be read is left for each document to report.
static bool read_options(Arguments *arguments) {
    for (int option = 0; (option = arguments_next(arguments)) != ARGUMENT_END;) {
        if (option == ARGUMENT_OPERAND)
            arguments->status = complain_of_usage("lsp takes no file; the editor opens them");
        else if (option == OPTION_HELP && puts("Usage: squallc lsp [OPTION...]\n\nOptions:") >= 0)
            arguments_print_help(options, stdout);
        if (option != OPTION_STDIO)
            return false;
    }
    return arguments->status != SQUALL_WRONG_USAGE;
}

SquallStatus lsp_command(char **words, const SchemaReader *schema_reader) {
    Arguments arguments = {.next = words,
                           .options = options,
                           .compiler = squall_new(),
                           .schema_reader = schema_reader};
    LanguageServer *server = calloc(1, sizeof *server);
    if (!server || !arguments.compiler) {
        arguments.status = complain_of_failure("out of memory");
    } else if (read_options(&arguments)) {
        server->arguments = &arguments;
        arguments.status = run_server(server);
        while (server->documents.count)
            close_document(server, server->documents.items);
        arena_free(&server->arena);
        arena_free(&server->scratch);
    }
    free(server);
    squall_free(arguments.compiler);
    return arguments.status;
}

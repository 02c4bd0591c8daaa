// Fetches and reads one RDF document.
#include "runtime/http/download.h"

#include "runtime/http/link.h"
#include "runtime/rdf/encoding.h"

// Turtle includes N-Triples, and some servers send the first as the second.
RdfDocument document_served(Text iri, Text type) {
    Syntax syntax = syntax_of_media_type(type);
    return (RdfDocument){iri.bytes, iri, syntax == SYNTAX_NTRIPLES ? SYNTAX_TURTLE : syntax,
                         .charset = encoding_declared(type, "charset")};
}

RdfDocument document_of_response(HttpResponse *response) {
    RdfDocument document =
        document_served(text_of(http_url(response)), http_header(response, "Content-Type"));
    document.stream = http_body(response);
    return document;
}

static bool add_quad(void *state, const Quad *quad) {
    Download *download = state;
    download->has_triples = true;
    download->has_content = download->has_content || !is_page_metadata(quad->predicate->text);
    return download->destination->add(download->destination->state, quad);
}

static void declare(void *state, Text prefix, Text iri) {
    const Destination *destination = ((Download *)state)->destination;
    if (destination->declare)
        destination->declare(destination->state, prefix, iri);
}

static void meet_page(void *state, const PageTraits *traits) {
    Download *download = state;
    download->is_page = true;
    data_links_add_all(download->arena, &download->links, traits->links);
    download->page =
        (PageTraits){.asks_for_password = traits->asks_for_password, traits->says_noindex};
}

static bool read_body(Download *download, HttpResponse *response) {
    size_t limit = http_options(download->http)->document_size;
    HeaderLinks links =
        links_of_response(download->arena, http_transfer(response), text_of(http_url(response)));
    RdfDocument document = document_of_response(response);
    document.charset = text_copy(download->arena, document.charset);
    document.context = links.context;
    download->links = links.data;
    Spool *body = http_whole_body(response, limit);
    if (spool_exceeds(body, limit))
        return fail(download->failure, "cannot read %s: " TOO_LARGE, document.name);
    download->is_page = !body->length && document.syntax == SYNTAX_HTML;
    document.stream = spool_stream(body);
    Destination through = *download->destination;
    through =
        (Destination){add_quad,          declare,         NULL, download, through.graph, meet_page,
                      through.omissions, through.contexts};
    bool is_read =
        !has_failed(download->failure) && rdf_read(&document, &through, download->failure);
    return body->has_failed ? fail(download->failure, "cannot read %s: " NO_ROOM, document.name)
                            : is_read;
}

static bool is_whole(Download *download, HttpResponse *response) {
    const char *shortfall = transfer_shortfall(http_transfer(response));
    long status = http_status(response);
    if (shortfall)
        return fail(download->failure, "%s is incomplete: %s", http_url(response), shortfall);
    return status == 200 || status == 203 ||
           fail(download->failure, "%s answered with HTTP status %ld, and no document",
                http_url(response), status);
}

static bool is_real_page(const Download *download, HttpResponse *response, const char *url) {
    const PageTraits *page = &download->page;
    bool has_moved = http_was_redirected(response);
    if (download->links.count)
        return true;
    if (!download->has_triples)
        return fail(download->failure, "cannot read %s: " PAGE_WITHOUT_DATA, http_url(response));
    bool is_stand_in = download->has_content
                           ? has_moved && page->asks_for_password
                           : has_moved || page->asks_for_password || page->says_noindex ||
                                 is_named_as_rdf(text_of(url));
    return !is_stand_in || fail(download->failure,
                                "cannot read %s: a page came in place of the data, such as a "
                                "sign-in page, a bot check or a viewer",
                                http_url(response));
}

bool download_document(Download *download, const char *url) {
    HttpRequest request = {url, ACCEPT_RDF, .may_repeat = true, .is_guarded = download->is_guarded};
    HttpResponse *response = http_send(download->http, &request, download->failure);
    bool is_read = response && http_succeeded(response) && is_whole(download, response) &&
                   read_body(download, response);
    download->links.count = download->is_page && !download->has_content ? download->links.count : 0;
    is_read = is_read && (!download->is_page || is_real_page(download, response, url));
    http_close(response);
    return is_read;
}

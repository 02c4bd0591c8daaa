// Reading RDF documents as they arrive, a quad at a time.
#ifndef RUNTIME_RDF_READ_H
#define RUNTIME_RDF_READ_H

#include "ir/core/prologue.h"
#include "ir/formats/syntax.h"
#include "runtime/base/answers.h"
#include "runtime/base/failure.h"
#include "runtime/rdf/data_links.h"
#include "runtime/rdf/stream.h"

#define PAGE_WITHOUT_DATA "this is HTML, and it holds no RDFa, microdata or JSON-LD"

// Of JSON, and of definitions that refer to others.
enum { DEEPEST_NESTING = 256 };

// What a page says of itself, apart from its triples.
typedef struct {
    DataLinks links;
    Text redirect; // the URL of an immediate <meta http-equiv=refresh>; may be empty
    bool asks_for_password, says_noindex; // as sign-in pages and bot checks do
} PageTraits;

// What a document has that gives no triple, though the rest of it is read.
typedef struct {
    size_t count;
    Failure first;  // why the first of them gives none
    Failure script; // the first fault in the JSON-LD of a page that is read leniently
} Omissions;

typedef struct {
    Text url;  // as requested; the loader changes it to the one after redirects
    Text json; // in UTF-8
} LoadedContext;

// Gives JSON-LD's remote contexts, with their texts in the arena. Without `load` there are none.
typedef struct {
    bool (*load)(void *state, Arena *arena, LoadedContext *context, Failure *failure);
    void *state;
} ContextLoader;

// All but `add` may be zero.
typedef struct {
    QuadSink *add;
    void (*declare)(void *state, Text prefix, Text iri);
    void (*progress)(void *state, size_t done, size_t size); // in bytes of a file; size may be 0
    void *state;
    const RdfTerm *graph; // where the document's default graph goes
    // Is told that the document is HTML. With it, a page that holds no data is no failure.
    void (*meet_page)(void *state, const PageTraits *traits);
    Omissions *omissions;
    ContextLoader contexts;
} Destination;

typedef struct {
    const char *name; // for messages
    Text base;
    Syntax syntax; // what its name or media type says
    Text charset;  // what its media type says; may be empty
    Stream stream;
    size_t size;     // of the stream, if that is known
    Text context;    // the URL of a JSON-LD context that a Link header gives it; may be empty
    bool is_local;   // it is a file that the user named, and so may name files as contexts
    bool is_lenient; // a bad term is an omission, and no failure; but see web/repair.h for Turtle
} RdfDocument;

// Blank nodes get labels that no other call gives, even in another process. A call that fails may
// have given some quads already, which the caller must take back.
bool rdf_read(const RdfDocument *document, const Destination *destination, Failure *failure);
// The base is the file's own IRI. The path "-" is standard input.
bool rdf_read_file(const char *path, const Destination *destination, Failure *failure);
// Every file under the folder whose extension is one of RDF's, or else the path itself, in the
// order of their names. It is a failure if a folder has none.
typedef VECTOR(const char *) FilePaths;
bool rdf_list_files(Arena *arena, const char *path, FilePaths *paths, Failure *failure);
// Empty unless the IRI is that of a file on this machine.
Text rdf_path_of_iri(Arena *arena, Text iri);

// All of a document, decompressed, and in UTF-8 if it `decodes`.
bool rdf_read_whole(Arena *arena, Stream stream, bool decodes, Text *whole, Failure *failure);
// Whether it is among what any page may say of itself, for previews and the like.
bool is_page_metadata(Text predicate);
// A line for the user, if there are omissions.
Text rdf_warning_of(Arena *arena, const Omissions *omissions);

// Both the datatype and the language may be empty.
RdfTerm rdf_literal(Text text, Text datatype, Text language);

enum { BLANK_PREFIX_SIZE = 20 };
// A string that nothing else will start a label with.
void rdf_new_blank_prefix(char prefix[BLANK_PREFIX_SIZE]);
// The label that a blank node has in its document, or that its parser gave it.
Text rdf_own_label(const RdfTerm *blank);

#endif

// From the bytes of a document as it was saved or sent to text: gzip, byte-order marks, UTF-16.
#ifndef RUNTIME_RDF_DECODER_H
#define RUNTIME_RDF_DECODER_H

#include <iconv.h>
#include <zlib.h>

#include "runtime/rdf/stream.h"

enum { DECODER_CHUNK = 1 << 16 };

// Nothing in it needs to be zeroed.
typedef struct {
    char packed[DECODER_CHUNK];
    char bytes[DECODER_CHUNK];
    char text[2 * DECODER_CHUNK];
} DecoderBuffers;

typedef struct {
    DecoderBuffers *buffers;
    Stream source;
    const char *fault; // why the document ended early, unless its source failed

    bool is_gzipped, is_inside_member;
    z_stream inflater;

    Text pending; // the part of the buffers' `bytes` that nobody has taken

    const char *encoding; // NULL for UTF-8
    bool has_converter, has_started;
    iconv_t converter;
} Decoder;

// Starts a zeroed decoder, and leaves the first bytes of the document in `pending`. Returns false
// when memory runs out.
bool decoder_open(Decoder *decoder, Stream source);
void decoder_close(Decoder *decoder);

// Each gives the next piece, which lasts until the next call, or nothing at the end or at a fault.
Text decoder_next_bytes(Decoder *decoder);
// Whole characters in UTF-8.
Text decoder_next_text(Decoder *decoder);

// Whether the bytes are gzipped, and decompress to more than that.
bool unpacks_beyond(Stream source, size_t limit);

#endif

// From the bytes of a document as it was saved or sent to text: compression, byte-order marks and
// encodings.
#ifndef RUNTIME_RDF_DECODER_H
#define RUNTIME_RDF_DECODER_H

#include <iconv.h>
#include <zlib.h>

#include "ir/formats/syntax.h"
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
    size_t expected_size; // may be set, to save the copying of a buffer that grows
    const char *fault;    // why the document ended early, unless its source failed

    Compression compression;
    size_t packed_length; // of the first bytes, which were read to tell the compression
    z_stream inflater;    // for gzip, whose checksum libarchive does not verify
    bool is_inside_member;
    struct archive *unpacker; // for the others

    Text pending; // the part of the buffers' `bytes` that nobody has taken

    const char *encoding; // the form of Unicode that the bytes show; NULL for UTF-8
    // May be set: an encoding that is claimed for the document. It is used, or else cleared, at the
    // first bytes beyond ASCII: it is not believed if they are UTF-8.
    const char *legacy;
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
// All the pieces that are left.
Text decoder_whole_bytes(Decoder *decoder, Arena *arena);
Text decoder_whole_text(Decoder *decoder, Arena *arena);

// For bytes that the caller holds: chooses their encoding, and takes a piece of text off them,
// which is empty where they cannot be decoded.
void decoder_convert_from(Decoder *decoder, const char *encoding);
Text decoder_take_text(Decoder *decoder, Text *bytes);

// Whether the bytes are compressed, and decompress to more than that.
bool unpacks_beyond(Stream source, size_t limit);

#endif

// Decompresses and decodes a document, a piece at a time.
#include "runtime/rdf/decoder.h"

#include <stdlib.h>

#include "ir/formats/syntax.h"
#include "runtime/rdf/encoding.h"
#include "support/scan.h"
#include "support/source.h"

enum { GZIP_WINDOW = 16 + MAX_WBITS, LONGEST_CHARACTER = 4 };

// Files that were gzipped apart may follow one another.
static size_t inflate_some(Decoder *decoder, char *bytes, size_t size) {
    z_stream *inflater = &decoder->inflater;
    inflater->next_out = (Bytef *)bytes;
    inflater->avail_out = (uInt)size;
    while (inflater->avail_out && !decoder->fault) {
        if (!inflater->avail_in) {
            inflater->next_in = (Bytef *)decoder->buffers->packed;
            inflater->avail_in =
                (uInt)stream_fill(decoder->source, decoder->buffers->packed, DECODER_CHUNK);
        }
        if (!inflater->avail_in && !decoder->is_inside_member)
            break;
        int status = inflate(inflater, Z_NO_FLUSH);
        decoder->is_inside_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END)
            inflateReset(inflater);
        else if (status != Z_OK)
            decoder->fault = status == Z_BUF_ERROR ? "the gzipped data is cut short"
                                                   : "the gzipped data is damaged";
    }
    return size - inflater->avail_out;
}

// Adds to what is pending, and returns whether there was anything to add.
static bool read_more(Decoder *decoder) {
    size_t kept = decoder->pending.length;
    memmove(decoder->buffers->bytes, decoder->pending.bytes, kept);
    char *end = decoder->buffers->bytes + kept;
    size_t count = decoder->fault        ? 0
                   : decoder->is_gzipped ? inflate_some(decoder, end, DECODER_CHUNK - kept)
                                         : stream_fill(decoder->source, end, DECODER_CHUNK - kept);
    decoder->pending = (Text){decoder->buffers->bytes, kept + count};
    return count;
}

static void start_inflating(Decoder *decoder) {
    memcpy(decoder->buffers->packed, decoder->buffers->bytes, decoder->pending.length);
    decoder->inflater.next_in = (Bytef *)decoder->buffers->packed;
    decoder->inflater.avail_in = (uInt)decoder->pending.length;
    decoder->pending.length = 0;
    decoder->is_gzipped = inflateInit2(&decoder->inflater, GZIP_WINDOW) == Z_OK;
    if (!decoder->is_gzipped)
        decoder->fault = "out of memory";
    read_more(decoder);
}

bool decoder_open(Decoder *decoder, Stream source) {
    decoder->buffers = malloc(sizeof *decoder->buffers);
    if (!decoder->buffers)
        return false;
    decoder->source = source;
    decoder->pending.bytes = decoder->buffers->bytes;
    read_more(decoder);
    if (text_starts_with(decoder->pending, TEXT(GZIP_MARK)))
        start_inflating(decoder);
    if (source_foreign_format(decoder->pending)) {
        decoder->fault = source_foreign_format(decoder->pending);
        decoder->pending.length = 0;
    }
    decoder->encoding = source_detect_encoding(decoder->pending);
    if (!decoder->encoding)
        return true;
    decoder->converter = iconv_open("UTF-8", decoder->encoding);
    decoder->has_converter = (intptr_t)decoder->converter != -1;
    return true;
}

void decoder_close(Decoder *decoder) {
    if (decoder->is_gzipped)
        inflateEnd(&decoder->inflater);
    if (decoder->has_converter)
        iconv_close(decoder->converter);
    free(decoder->buffers);
}

Text decoder_next_bytes(Decoder *decoder) {
    if (!decoder->pending.length)
        read_more(decoder);
    return take_bytes(&decoder->pending, decoder->pending.length);
}

bool unpacks_beyond(Stream source, size_t limit) {
    Decoder decoder = {0};
    size_t total = 0;
    if (decoder_open(&decoder, source) && decoder.is_gzipped)
        for (size_t count = 1; count && total <= limit; total += count)
            count = decoder_next_bytes(&decoder).length;
    decoder_close(&decoder);
    return total > limit;
}

static Text take_converted(Decoder *decoder) {
    char *from = (char *)decoder->pending.bytes;
    char *to = decoder->buffers->text;
    size_t room = sizeof decoder->buffers->text;
    (void)iconv(decoder->converter, &from, &decoder->pending.length, &to, &room);
    decoder->pending.bytes = from;
    return (Text){decoder->buffers->text, sizeof decoder->buffers->text - room};
}

Text decoder_next_text(Decoder *decoder) {
    if (decoder->pending.length < LONGEST_CHARACTER)
        read_more(decoder);
    Text text = decoder->has_converter ? take_converted(decoder) : take_utf8(&decoder->pending);
    if (!text.length && decoder->pending.length && !decoder->fault)
        decoder->fault = decoder->encoding ? "the bytes here are not Unicode"
                                           : "the bytes here are not UTF-8; convert the file, for "
                                             "example with iconv -f windows-1252 -t utf-8";
    if (!decoder->has_started && text_starts_with(text, TEXT(BYTE_ORDER_MARK)))
        take_bytes(&text, strlen(BYTE_ORDER_MARK));
    decoder->has_started = true;
    return text;
}

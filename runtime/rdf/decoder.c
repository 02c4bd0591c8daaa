// Decompresses and decodes a document, a piece at a time.
#include "runtime/rdf/decoder.h"

#include <archive.h>
#include <stdlib.h>

#include "runtime/rdf/encoding.h"
#include "support/scan.h"
#include "support/source.h"

#define DAMAGED "the compressed data is damaged, or cut short"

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

static la_ssize_t give_packed(struct archive *unpacker, void *state, const void **bytes) {
    (void)unpacker;
    Decoder *decoder = state;
    size_t length = decoder->packed_length;
    decoder->packed_length = 0;
    *bytes = decoder->buffers->packed;
    return (
        la_ssize_t)(length ? length
                           : stream_fill(decoder->source, decoder->buffers->packed, DECODER_CHUNK));
}

static size_t unpack_some(Decoder *decoder, char *bytes, size_t size) {
    size_t length = 0;
    for (la_ssize_t count = 1; decoder->unpacker && count > 0 && length < size;) {
        count = archive_read_data(decoder->unpacker, bytes + length, size - length);
        length += count > 0 ? (size_t)count : 0;
        if (count < 0)
            decoder->fault = DAMAGED;
    }
    return length;
}

// Adds to what is pending, and returns whether there was anything to add.
static bool read_more(Decoder *decoder) {
    size_t kept = decoder->pending.length;
    memmove(decoder->buffers->bytes, decoder->pending.bytes, kept);
    char *end = decoder->buffers->bytes + kept;
    size_t room = DECODER_CHUNK - kept;
    size_t count = decoder->fault                             ? 0
                   : decoder->compression == COMPRESSION_GZIP ? inflate_some(decoder, end, room)
                   : decoder->compression                     ? unpack_some(decoder, end, room)
                                          : stream_fill(decoder->source, end, room);
    decoder->pending = (Text){decoder->buffers->bytes, kept + count};
    return count;
}

// Only the one filter is allowed, and only if it is built in: libarchive would otherwise start a
// program for it.
static void open_unpacker(Decoder *decoder) {
    int (*support)(struct archive *) =
        decoder->compression == COMPRESSION_BZIP2 ? archive_read_support_filter_bzip2
        : decoder->compression == COMPRESSION_XZ  ? archive_read_support_filter_xz
                                                  : archive_read_support_filter_zstd;
    struct archive *unpacker = archive_read_new();
    struct archive_entry *entry = NULL;
    int status = ARCHIVE_FATAL;
    if (!unpacker || support(unpacker) != ARCHIVE_OK)
        decoder->fault = "this libarchive cannot decompress the data; unpack it first";
    else if (!archive_read_support_format_raw(unpacker) &&
             !archive_read_support_format_empty(unpacker) &&
             !archive_read_open(unpacker, decoder, NULL, give_packed, NULL))
        status = archive_read_next_header(unpacker, &entry);
    if (status == ARCHIVE_OK) {
        decoder->unpacker = unpacker;
        return;
    }
    decoder->fault = decoder->fault || status == ARCHIVE_EOF ? decoder->fault : DAMAGED;
    archive_read_free(unpacker);
}

static void start_decompressing(Decoder *decoder) {
    memcpy(decoder->buffers->packed, decoder->buffers->bytes, decoder->pending.length);
    decoder->inflater.next_in = (Bytef *)decoder->buffers->packed;
    decoder->inflater.avail_in = (uInt)(decoder->packed_length = decoder->pending.length);
    decoder->pending.length = 0;
    if (decoder->compression != COMPRESSION_GZIP)
        open_unpacker(decoder);
    else if (inflateInit2(&decoder->inflater, GZIP_WINDOW) != Z_OK)
        decoder->fault = "out of memory";
    read_more(decoder);
}

static const char *fault_of_format(Text head) {
    enum { TAR_MARK_PLACE = 257 };
    bool is_tar = head.length > TAR_MARK_PLACE + 5 && !head.bytes[TAR_MARK_PLACE - 1] &&
                  text_starts_with(text_slice(head, TAR_MARK_PLACE, head.length), TEXT("ustar"));
    return is_tar ? "this is a tar archive; unpack it, and name the folder"
                  : source_foreign_format(head);
}

void decoder_convert_from(Decoder *decoder, const char *encoding) {
    if (decoder->has_converter)
        return;
    decoder->converter = iconv_open("UTF-8", encoding);
    decoder->has_converter = (intptr_t)decoder->converter != -1;
}

bool decoder_open(Decoder *decoder, Stream source) {
    decoder->buffers = malloc(sizeof *decoder->buffers);
    if (!decoder->buffers)
        return false;
    decoder->source = source;
    decoder->pending.bytes = decoder->buffers->bytes;
    read_more(decoder);
    decoder->compression = compression_of(decoder->pending);
    if (decoder->compression)
        start_decompressing(decoder);
    if (fault_of_format(decoder->pending)) {
        decoder->fault = fault_of_format(decoder->pending);
        decoder->pending.length = 0;
    }
    decoder->encoding = source_detect_encoding(decoder->pending);
    if (decoder->encoding)
        decoder_convert_from(decoder, decoder->encoding);
    return true;
}

void decoder_close(Decoder *decoder) {
    if (decoder->compression == COMPRESSION_GZIP)
        inflateEnd(&decoder->inflater);
    archive_read_free(decoder->unpacker);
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
    if (decoder_open(&decoder, source) && decoder.compression)
        for (size_t count = 1; count && total <= limit; total += count)
            count = decoder_next_bytes(&decoder).length;
    decoder_close(&decoder);
    return total > limit;
}

Text decoder_take_text(Decoder *decoder, Text *bytes) {
    if (!decoder->has_converter)
        return take_utf8(bytes);
    char *from = (char *)bytes->bytes;
    char *to = decoder->buffers->text;
    size_t room = sizeof decoder->buffers->text;
    (void)iconv(decoder->converter, &from, &bytes->length, &to, &room);
    bytes->bytes = from;
    return (Text){decoder->buffers->text, sizeof decoder->buffers->text - room};
}

// The last character of what is pending may be cut.
static void settle_legacy_encoding(Decoder *decoder) {
    Text rest = decoder->pending;
    bool shows_utf8 = !is_ascii(take_utf8(&rest));
    if (shows_utf8 && rest.length < LONGEST_CHARACTER)
        decoder->legacy = NULL;
    else if (rest.length >= LONGEST_CHARACTER ||
             (rest.length && rest.length == decoder->pending.length))
        decoder_convert_from(decoder, decoder->legacy);
}

Text decoder_next_text(Decoder *decoder) {
    if (decoder->pending.length < LONGEST_CHARACTER)
        read_more(decoder);
    if (decoder->legacy && !decoder->has_converter)
        settle_legacy_encoding(decoder);
    Text text = decoder_take_text(decoder, &decoder->pending);
    if (!text.length && decoder->pending.length && !decoder->fault)
        decoder->fault = decoder->encoding ? "the bytes here are not Unicode"
                         : decoder->has_converter
                             ? "the bytes here are not in the declared encoding"
                             : "the bytes here are not UTF-8; convert the file, for "
                               "example with iconv -f windows-1252 -t utf-8";
    if (!decoder->has_started && text_starts_with(text, TEXT(BYTE_ORDER_MARK)))
        take_bytes(&text, strlen(BYTE_ORDER_MARK));
    decoder->has_started = true;
    return text;
}

static Text whole(Decoder *decoder, Arena *arena, Text (*next)(Decoder *)) {
    Buffer all = {.arena = arena};
    buffer_reserve(&all, decoder->expected_size);
    for (Text piece = {0}; (piece = next(decoder)).length;)
        buffer_add(&all, piece);
    return buffer_text(&all);
}

Text decoder_whole_bytes(Decoder *decoder, Arena *arena) {
    return whole(decoder, arena, decoder_next_bytes);
}

Text decoder_whole_text(Decoder *decoder, Arena *arena) {
    return whole(decoder, arena, decoder_next_text);
}

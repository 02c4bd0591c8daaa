// Fuzzes the making and the reading of an index. The input is Turtle, and after a NUL any number of
// edits to its index: two bytes for a place, and one for the new value. The checksums are then put
// right, or the reader would look no further than them.
#include "ir/vocabulary/packing.h"
#include "tests/fuzz/fuzz.h"

#include "ir/vocabulary/index.h"

static void seal(char *bytes, uint64_t start, uint64_t end, size_t block) {
    uint64_t checksum = block_checksum((Text){bytes + start, end - start - FIXED_SIZE}, block);
    for (size_t i = 0; i < FIXED_SIZE; i++)
        bytes[end - FIXED_SIZE + i] = (char)(checksum >> 8 * i);
}

static void edit(char *bytes, size_t length, Text edits) {
    size_t count = (size_t)fixed_at(bytes + AT_COUNT);
    const unsigned char *at = (const unsigned char *)edits.bytes;
    for (size_t i = 0; i + 3 <= edits.length; i += 3)
        bytes[((size_t)at[i] << 8 | at[i + 1]) % length] = (char)at[i + 2];
    for (size_t block = 0; block < count; block++) {
        uint64_t start = fixed_at(bytes + AT_DIRECTORY + block * FIXED_SIZE);
        uint64_t end = fixed_at(bytes + AT_DIRECTORY + (block + 1) * FIXED_SIZE);
        if (start < end && end - start >= FIXED_SIZE && end <= length)
            seal(bytes, start, end, block);
    }
    seal(bytes, 0, AT_DIRECTORY, 0);
}

static SquallStatus make_index(SquallCompiler *compiler, const void *input) {
    Context *context = &compiler->setup;
    Text edits = *(const Text *)input;
    Input turtle = {.name = "words.ttl", .bytes = text_split(&edits, '\0')};
    Prologue own = triples_read(context, source_add(context, turtle), "vocabulary",
                                vocabulary_files_start(compiler), compiler);
    for (size_t i = 0; i < own.prefixes.count; i++)
        vocabulary_files_add_prefix(compiler, own.prefixes.items[i].name,
                                    own.prefixes.items[i].iri);
    Text index = collector_finish(&compiler->vocabulary.collector, &context->arena);
    compiler->vocabulary.collector.file_number = 0;
    if (!index_is_sound(index))
        fuzz_fail("a new index is not sound", "");
    edit((char *)index.bytes, index.length, edits);
    return vocabulary_files_add_index(compiler, "words", &index) ? SQUALL_OK : SQUALL_FAILED;
}

static SquallStatus look_up_everything(SquallCompiler *compiler, const void *unused) {
    (void)unused;
    Context *context = &compiler->work;
    Vocabulary *vocabulary = compiler->vocabulary.vocabulary;
    WordMatches all = vocabulary_complete(context, vocabulary, TEXT(""), ROLES_ALL, 100);
    for (size_t i = 0; i < all.count; i++) {
        const VocabularyEntry *entry = all.items[i].entry;
        vocabulary_match(context, vocabulary, all.items[i].word.text, ROLES_ALL);
        property_may_link(entry, all.items[0].entry, all.items[i / 2].entry);
        classes_overlap(entry, all.items[i / 2].entry);
    }
    vocabulary_nearest(context, vocabulary, TEXT("aurroa"), ROLES_ALL);
    return SQUALL_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static const char question[] = "Which people know Aurora?";
    Text input = {length ? (const char *)bytes : "", length};
    SquallCompiler *compiler = fuzz_compiler((char *[]){"--max-work=100000", NULL});
    if (compiler_attempt(compiler, &compiler->setup, make_index, &input, SQUALL_FAILED) ==
        SQUALL_OK) {
        compiler_attempt(compiler, &compiler->work, look_up_everything, NULL, SQUALL_REFUSED);
        if (squall_compile(compiler, "a", question, strlen(question), 1) != SQUALL_FAILED)
            fuzz_compile(compiler, "a", text_of(question));
    }
    squall_free(compiler);
    return 0;
}

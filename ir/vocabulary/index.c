// Reads the layout that packing.h describes. Nothing in the bytes is trusted.
#include "ir/vocabulary/index.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ir/vocabulary/entries.h"
#include "ir/vocabulary/packing.h"
#include "support/scan.h"
#include "support/source.h"

typedef struct {
    VocabularyOrigin origin;
    const char *name;
    Text bytes;
    bool is_mapped;
    size_t block_count;
    unsigned char *checked;    // a bit for each block
    VocabularyEntries entries; // in the order of their numbers
} IndexFile;

// The rest of a block.
typedef struct {
    IndexFile *index;
    Context *context;
    Text rest;
} Unpacker;

static _Noreturn void refuse_damage(const Unpacker *from) {
    report_error(from->context, (Span){0}, "the index %s is damaged", from->index->name);
    report_help(from->context, "write it again, with 'squallc vocabulary'");
    vocabulary_fail(from->context, from->index->origin.vocabulary);
}

static size_t take_number(Unpacker *from) {
    uint64_t number = 0;
    for (unsigned shift = 0; from->rest.bytes && from->rest.length && shift < 35; shift += 7) {
        unsigned char byte = (unsigned char)*take_bytes(&from->rest, 1).bytes;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return (size_t)number;
    }
    refuse_damage(from);
}

static Text take_run(Unpacker *from) {
    size_t length = take_number(from);
    if (length > from->rest.length)
        refuse_damage(from);
    return take_bytes(&from->rest, length);
}

// What is read here is printed into queries, so it must be what it claims to be.
static Text take_text(Unpacker *from) {
    Text text = take_run(from);
    if (!source_is_utf8(text))
        refuse_damage(from);
    return text;
}

// May be empty.
static Text take_iri(Unpacker *from) {
    Text iri = take_text(from);
    if (!iri_is_well_formed(iri))
        refuse_damage(from);
    return iri;
}

static Text take_language(Unpacker *from) {
    Text tag = take_run(from);
    if (!is_plain_language_tag(tag))
        refuse_damage(from);
    return tag;
}

static VocabularyEntry *take_entry(Unpacker *from) {
    size_t number = take_number(from);
    if (number > from->index->entries.count)
        refuse_damage(from);
    return number ? from->index->entries.items[number - 1] : NULL;
}

static Text take_entry_iri(Unpacker *from) {
    const VocabularyEntry *entry = take_entry(from);
    return entry ? entry->iri : TEXT("");
}

// With its checksum. Its bytes are NULL if the directory is damaged.
static Text block_at(Text bytes, size_t block) {
    const char *row = bytes.bytes + AT_DIRECTORY + block * FIXED_SIZE;
    uint64_t start = fixed_at(row);
    uint64_t end = fixed_at(row + FIXED_SIZE);
    bool fits = start <= end && end - start >= FIXED_SIZE && end <= bytes.length;
    return fits ? text_slice(bytes, (size_t)start, (size_t)end) : (Text){0};
}

static bool has_right_checksum(Text block, size_t number) {
    if (!block.bytes)
        return false;
    block.length -= FIXED_SIZE;
    return block_checksum(block, number) == fixed_at(block.bytes + block.length);
}

static Unpacker open_block(IndexFile *index, Context *context, size_t block) {
    Unpacker from = {index, context, block_at(index->bytes, block)};
    unsigned char *checked = &index->checked[block / 8];
    if (!(*checked >> block % 8 & 1) && !has_right_checksum(from.rest, block))
        refuse_damage(&from);
    *checked |= (unsigned char)(1U << block % 8);
    from.rest.length -= FIXED_SIZE;
    return from;
}

static void take_entries(Unpacker *from, VocabularyEntries *entries) {
    for (size_t count = take_number(from); count; count--)
        entries_include(from->index->origin.vocabulary, entries, take_entry(from));
}

static Wording take_wording(Unpacker *from) {
    Wording wording = {.property = take_entry_iri(from)};
    wording.subject = take_iri(from);
    wording.text = take_text(from);
    wording.language = take_language(from);
    return wording;
}

static void take_details(Unpacker *from, VocabularyEntry *entry) {
    Vocabulary *vocabulary = from->index->origin.vocabulary;
    VocabularyEntry *inverse = take_entry(from);
    entry->inverse = entry->inverse ? entry->inverse : inverse;
    take_entries(from, &entry->classes);
    take_entries(from, &entry->superclasses);
    take_entries(from, &entry->companions);
    take_entries(from, &entry->subproperties);
    for (size_t count = take_number(from); count; count--) {
        ClassLink link = {.subject = take_entry(from)};
        link.object = take_entry(from);
        link.kinds = (Kinds)take_number(from) & KINDS_ANY;
        link.is_seen = take_number(from);
        link.datatype = take_iri(from);
        entry_add_link(vocabulary, entry, link);
    }
    for (size_t count = take_number(from); count; count--) {
        Wording label = take_wording(from);
        label.text = text_copy(&vocabulary->arena, label.text);
        PUSH(&vocabulary->arena, entry->details->labels, label);
    }
}

static void take_definition(Unpacker *from) {
    Vocabulary *vocabulary = from->index->origin.vocabulary;
    Text iri = take_iri(from);
    size_t flags = take_number(from);
    if (!iri.length || !(flags & (ROLE_CLASS | ROLE_PROPERTY)))
        refuse_damage(from);
    VocabularyEntry *entry = entry_define(vocabulary, iri, flags & (ROLE_CLASS | ROLE_PROPERTY));
    entry->has_members |=
        flags & FLAG_HAS_MEMBERS || (flags & ROLE_CLASS && from->index->origin.is_partial);
    entry->has_condition |= (flags & FLAG_HAS_CONDITION) != 0;
    entry->is_label |= (flags & FLAG_IS_LABEL) != 0;
    entry->is_used |= (flags & FLAG_IS_USED) != 0;
    entry->is_multivalued |= (flags & FLAG_IS_MULTIVALUED) != 0;
    PUSH(&vocabulary->arena, from->index->entries, entry);
}

static void load_schema(VocabularyOrigin *origin, Context *context) {
    IndexFile *index = (IndexFile *)origin;
    Unpacker from = open_block(index, context, SCHEMA_BLOCK);
    index->entries.count = 0;
    for (size_t count = take_number(&from); count; count--)
        take_definition(&from);
    for (size_t i = 0; i < index->entries.count; i++)
        take_details(&from, index->entries.items[i]);
}

typedef struct {
    Unpacker block;
    size_t next_block;
    Text key;
    Unpacker content;
} RecordCursor;

static bool next_record(RecordCursor *cursor) {
    Unpacker *from = &cursor->block;
    if (!from->rest.length && cursor->next_block >= from->index->block_count)
        return false;
    if (!from->rest.length)
        *from = open_block(from->index, from->context, cursor->next_block++);
    cursor->key = take_run(from);
    cursor->content = (Unpacker){from->index, from->context, take_run(from)};
    return true;
}

// Moves to the first record whose key is not before this one, and returns whether there is any.
static bool seek_record(RecordCursor *cursor, VocabularyOrigin *origin, Context *context,
                        Text key) {
    IndexFile *index = (IndexFile *)origin;
    size_t low = FIRST_RECORD_BLOCK;
    for (size_t high = index->block_count; low + 1 < high;) {
        size_t middle = (low + high) / 2;
        Unpacker from = open_block(index, context, middle);
        *(text_compare(take_run(&from), key) < 0 ? &low : &high) = middle;
    }
    *cursor = (RecordCursor){{index, context, {0}}, .next_block = low};
    while (next_record(cursor))
        if (text_compare(cursor->key, key) >= 0)
            return true;
    return false;
}

static void find_wordings(VocabularyOrigin *origin, Context *context, Text key, Wordings *found) {
    RecordCursor cursor;
    for (bool has_record = seek_record(&cursor, origin, context, key);
         has_record && text_equal(cursor.key, key); has_record = next_record(&cursor)) {
        Wording wording = take_wording(&cursor.content);
        wording.text = text_copy(&context->arena, wording.text);
        PUSH(&context->arena, *found, wording);
    }
}

static void visit_keys(VocabularyOrigin *origin, Context *context, Text start, KeyVisitor *visit,
                       void *state) {
    RecordCursor cursor;
    Text first = start.length ? start : TEXT(" "); // after the names
    bool has_record = seek_record(&cursor, origin, context, first);
    for (Text previous = {0}; has_record && text_starts_with(cursor.key, start);
         has_record = next_record(&cursor)) {
        if (!text_equal(cursor.key, previous) && !visit(state, cursor.key))
            return;
        previous = cursor.key;
    }
}

static bool describe_name(VocabularyOrigin *origin, Context *context, Text iri, NameFacts *facts) {
    RecordCursor cursor;
    Text key = text_join(&context->arena, TEXT(NAME_MARK), iri);
    if (!seek_record(&cursor, origin, context, key) || !text_equal(cursor.key, key))
        return false;
    Text label = take_text(&cursor.content);
    facts->label = facts->label.length ? facts->label : label;
    IriList *lists[] = {&facts->classes, &facts->as_subject, &facts->as_object};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t count = take_number(&cursor.content); count; count--)
            PUSH(&context->arena, *lists[i], take_entry_iri(&cursor.content));
    return true;
}

static void close_index(VocabularyOrigin *origin) {
    IndexFile *index = (IndexFile *)origin;
    if (index->is_mapped)
        munmap((void *)index->bytes.bytes, index->bytes.length);
    index->is_mapped = false;
}

// 0 if the header is damaged.
static size_t count_of_blocks(Text bytes) {
    if (bytes.length < AT_DIRECTORY || !has_right_checksum(text_slice(bytes, 0, AT_DIRECTORY), 0))
        return 0;
    uint64_t count = fixed_at(bytes.bytes + AT_COUNT);
    bool is_whole = fixed_at(bytes.bytes + AT_LENGTH) == bytes.length &&
                    count >= FIRST_RECORD_BLOCK &&
                    count < (bytes.length - AT_DIRECTORY) / FIXED_SIZE;
    return is_whole ? (size_t)count : 0;
}

bool index_is_sound(Text bytes) {
    size_t count = count_of_blocks(bytes);
    for (size_t i = 0; i < count; i++)
        if (!has_right_checksum(block_at(bytes, i), i))
            return false;
    return count && fixed_at(bytes.bytes + AT_VERSION) == INDEX_VERSION;
}

static void check_header(IndexFile *index, Context *context) {
    Text bytes = index->bytes;
    uint64_t version = bytes.length < AT_FLAGS ? INDEX_VERSION : fixed_at(bytes.bytes + AT_VERSION);
    if (version != INDEX_VERSION) {
        report_error(context, (Span){0},
                     "the index %s has format version %llu, and this squallc reads version %d",
                     index->name, (unsigned long long)version, INDEX_VERSION);
        report_help(context, "write it again, with 'squallc vocabulary'");
        vocabulary_fail(context, index->origin.vocabulary);
    }
    if (!(index->block_count = count_of_blocks(bytes)))
        refuse_damage(&(Unpacker){index, context, {0}});
    index->origin.is_partial = fixed_at(bytes.bytes + AT_FLAGS) & INDEX_IS_PARTIAL;
    index->checked = arena_allocate(&index->origin.vocabulary->arena, index->block_count / 8 + 1);
}

static IndexFile *new_index(Context *context, Vocabulary *vocabulary, const char *name) {
    vocabulary->arena.escape = context->arena.escape;
    IndexFile *index = NEW(&vocabulary->arena, IndexFile);
    index->origin = (VocabularyOrigin){load_schema,   find_wordings, visit_keys,
                                       describe_name, close_index,   .vocabulary = vocabulary};
    index->name = text_copy(&vocabulary->arena, text_of(name)).bytes;
    return index;
}

typedef struct {
    IndexFile *index;
    Context *context;
    bool is_added;
} IndexOpening;

// One that is refused leaves the vocabulary as it was.
static void open_index(void *state) {
    IndexOpening *opening = state;
    Context *context = opening->context;
    Vocabulary *vocabulary = opening->index->origin.vocabulary;
    check_header(opening->index, context);
    open_block(opening->index, context, SCHEMA_BLOCK);
    Unpacker from = open_block(opening->index, context, PREFIX_BLOCK);
    for (size_t count = take_number(&from); count; count--) {
        Text name = take_text(&from);
        vocabulary_add_prefix(context, vocabulary, name, take_text(&from));
    }
    vocabulary_add_origin(context, vocabulary, &opening->index->origin);
    opening->is_added = true;
}

static void close_if_refused(void *state) {
    IndexOpening *opening = state;
    if (!opening->is_added)
        close_index(&opening->index->origin);
}

VocabularyOrigin *index_add(Context *context, Vocabulary *vocabulary, const char *name,
                            Text bytes) {
    IndexFile *index = new_index(context, vocabulary, name);
    index->bytes = bytes;
    open_index(&(IndexOpening){index, context, false});
    return &index->origin;
}

static Text map_if_index(const char *path) {
    struct stat status;
    char head[sizeof INDEX_SIGNATURE - 1];
    bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    int descriptor = is_file ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return (Text){0};
    bool is_index = read(descriptor, head, sizeof head) == sizeof head &&
                    !memcmp(head, INDEX_SIGNATURE, sizeof head) && !fstat(descriptor, &status);
    void *bytes = is_index
                      ? mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0)
                      : MAP_FAILED;
    close(descriptor);
    return bytes == MAP_FAILED ? (Text){0} : (Text){bytes, (size_t)status.st_size};
}

Text index_add_file(Context *context, Vocabulary *vocabulary, const char *path) {
    IndexFile *index = new_index(context, vocabulary, path);
    index->origin.is_declared = true;
    index->bytes = map_if_index(path);
    index->is_mapped = index->bytes.length;
    if (index->is_mapped)
        arena_protect(&context->arena, open_index, close_if_refused,
                      &(IndexOpening){index, context, false});
    return index->bytes;
}

void index_load(Context *context, Vocabulary *vocabulary, const char *name, Text bytes) {
    IndexFile *index = new_index(context, vocabulary, name);
    index->bytes = text_copy(&vocabulary->arena, bytes);
    check_header(index, context);
    load_schema(&index->origin, context);
}

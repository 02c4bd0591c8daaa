// Writes what a collector has gathered, in the layout that packing.h describes.
#include "ir/vocabulary/packing.h"

#include <stdlib.h>

#include "ir/vocabulary/collected.h"
#include "ir/vocabulary/index.h"

// A search checks each block that it opens, so they are small.
enum { BLOCK_SIZE = 512 };

typedef struct {
    Text key, content;
} IndexRecord;

typedef struct {
    Collector *collector;
    Arena *arena; // the collector's
    VECTOR(Entity *) declared;
    IndexRecord *records;
    size_t record_count;
    Buffer content; // of the record that is being made
    char *bytes;    // of the index; NULL while it is only measured
    size_t length, block_count, block_start;
} Packer;

static void pack_number(Buffer *out, size_t number) {
    for (; number >= 0x80; number >>= 7)
        buffer_add_byte(out, (char)(number | 0x80));
    buffer_add_byte(out, (char)number);
}

static void pack_text(Buffer *out, Text text) {
    pack_number(out, text.length);
    buffer_add(out, text);
}

static void pack_entry(Buffer *out, const Entity *resource) {
    pack_number(out, resource && resource->declaration ? resource->declaration->number : 0);
}

static void pack_entries(Buffer *out, const ResourceList *list) {
    size_t count = 0;
    for (const ResourceList *item = list; item; item = item->rest)
        count++;
    pack_number(out, count);
    for (; list; list = list->rest)
        pack_entry(out, list->first);
}

static void pack_wording(Buffer *out, const Entity *property, Text subject, Text text,
                         Text language) {
    pack_entry(out, property);
    pack_text(out, subject);
    pack_text(out, text);
    pack_text(out, language);
}

static void pack_details(Buffer *out, const Entity *resource) {
    const Declaration *declaration = resource->declaration;
    pack_entry(out, declaration->inverse);
    pack_entries(out, resource->classes);
    pack_entries(out, declaration->superclasses);
    pack_entries(out, declaration->companions);
    pack_entries(out, declaration->subproperties);
    pack_number(out, declaration->links.count);
    for (size_t i = declaration->links.count; i-- > 0;) {
        ResourceLink link = declaration->links.items[i];
        pack_entry(out, link.subject);
        pack_entry(out, link.object);
        pack_number(out, link.kinds);
        pack_number(out, i < declaration->seen_count);
        pack_text(out, link.datatype ? link.datatype->iri : TEXT(""));
    }
    pack_number(out, declaration->labels.count);
    for (size_t i = declaration->labels.count; i-- > 0;) {
        const Assertion *label = declaration->labels.items[i];
        pack_wording(out, label->property, TEXT(""), label->text, label->language);
    }
}

static Text pack_schema(Packer *packer) {
    Buffer out = {.arena = packer->arena};
    const Table *resources = &packer->collector->resources;
    for (size_t i = 0; i < resources->entries.count; i++) {
        Entity *resource = resources->entries.items[i].value;
        if (resource->declaration) {
            PUSH(packer->arena, packer->declared, resource);
            resource->declaration->number = packer->declared.count;
        }
    }
    pack_number(&out, packer->declared.count);
    for (size_t i = 0; i < packer->declared.count; i++) {
        pack_text(&out, packer->declared.items[i]->iri);
        pack_number(&out, packer->declared.items[i]->declaration->flags);
    }
    for (size_t i = 0; i < packer->declared.count; i++)
        pack_details(&out, packer->declared.items[i]);
    return buffer_text(&out);
}

static Text pack_prefixes(Packer *packer) {
    Buffer out = {.arena = packer->arena};
    const Prologue *prologue = &packer->collector->prefixes;
    pack_number(&out, prologue->prefixes.count);
    for (size_t i = 0; i < prologue->prefixes.count; i++) {
        pack_text(&out, prologue->prefixes.items[i].name);
        pack_text(&out, prologue->prefixes.items[i].iri);
    }
    return buffer_text(&out);
}

static void add_record(Packer *packer, Text key) {
    if (key.length)
        packer->records[packer->record_count++] =
            (IndexRecord){key, text_copy(packer->arena, buffer_text(&packer->content))};
    packer->content.length = 0;
}

static void add_name(Packer *packer, const Entity *name) {
    pack_text(&packer->content, name->label ? name->label->text : TEXT(""));
    pack_entries(&packer->content, name->classes);
    pack_entries(&packer->content, name->has_many_properties ? NULL : name->as_subject);
    pack_entries(&packer->content, name->has_many_properties ? NULL : name->as_object);
    add_record(packer, text_join(packer->arena, TEXT(NAME_MARK), name->iri));
    pack_wording(&packer->content, NULL, name->iri, TEXT(""), TEXT(""));
    add_record(packer, key_of_iri(packer->arena, name->iri));
}

// Without its subject, a value that many things have makes one record.
static void add_string(Packer *packer, const Assertion *triple) {
    bool is_label = triple->property->declaration->flags & FLAG_IS_LABEL;
    if (is_label && triple->subject->declaration)
        return;
    pack_wording(&packer->content, triple->property, is_label ? triple->subject->iri : TEXT(""),
                 triple->text, triple->language);
    add_record(packer, key_of_string(packer->arena, triple->text));
}

static int compare_records(const void *left, const void *right) {
    const IndexRecord *first = left;
    const IndexRecord *second = right;
    int order = text_compare(first->key, second->key);
    return order ? order : text_compare(first->content, second->content);
}

static void make_records(Packer *packer) {
    const Collector *collector = packer->collector;
    size_t most = 2 * collector->resources.entries.count;
    for (const Assertion *triple = collector->assertions; triple; triple = triple->next)
        most += triple->text.length > 0;
    packer->records = NEW_ARRAY(packer->arena, IndexRecord, most + 1);
    for (size_t i = 0; i < collector->resources.entries.count; i++) {
        const Entity *resource = collector->resources.entries.items[i].value;
        if (resource->is_mentioned && !resource->declaration && resource->iri.length &&
            !iri_is_built_in(resource->iri))
            add_name(packer, resource);
    }
    for (const Assertion *triple = collector->assertions; triple; triple = triple->next)
        if (triple->text.length)
            add_string(packer, triple);
    qsort(packer->records, packer->record_count, sizeof(IndexRecord), compare_records);
}

static void put_fixed(char *place, uint64_t number) {
    for (size_t i = 0; i < FIXED_SIZE; i++)
        place[i] = (char)(number >> 8 * i);
}

static void write_bytes(Packer *packer, Text bytes) {
    if (packer->bytes && bytes.length)
        memcpy(packer->bytes + packer->length, bytes.bytes, bytes.length);
    packer->length += bytes.length;
}

static void end_block(Packer *packer) {
    if (packer->bytes) {
        Text block = {packer->bytes + packer->block_start, packer->length - packer->block_start};
        char *row = packer->bytes + AT_DIRECTORY + packer->block_count * FIXED_SIZE;
        put_fixed(packer->bytes + packer->length, block_checksum(block, packer->block_count));
        put_fixed(row, packer->block_start);
        put_fixed(row + FIXED_SIZE, packer->length + FIXED_SIZE);
    }
    packer->block_start = packer->length += FIXED_SIZE;
    packer->block_count++;
}

static void write_blocks(Packer *packer, Text prefixes, Text schema) {
    write_bytes(packer, prefixes);
    end_block(packer);
    write_bytes(packer, schema);
    end_block(packer);
    for (size_t i = 0; i < packer->record_count; i++) {
        const IndexRecord *record = &packer->records[i];
        if (i && !compare_records(record - 1, record))
            continue;
        packer->content.length = 0;
        pack_text(&packer->content, record->key);
        pack_text(&packer->content, record->content);
        write_bytes(packer, buffer_text(&packer->content));
        if (packer->length - packer->block_start >= BLOCK_SIZE)
            end_block(packer);
    }
    if (packer->length > packer->block_start)
        end_block(packer);
}

static void write_header(const Packer *packer) {
    char *header = packer->bytes;
    memcpy(header, INDEX_SIGNATURE, AT_VERSION);
    put_fixed(header + AT_VERSION, INDEX_VERSION);
    put_fixed(header + AT_FLAGS, packer->collector->is_partial ? INDEX_IS_PARTIAL : 0);
    put_fixed(header + AT_LENGTH, packer->length);
    put_fixed(header + AT_COUNT, packer->block_count);
    put_fixed(header + AT_CHECKSUM, block_checksum((Text){header, AT_CHECKSUM}, 0));
}

// The blocks are written twice, the first time only to measure them.
Text collector_finish(Collector *collector, Arena *arena) {
    Packer packer = {collector, &collector->arena, .content.arena = &collector->arena};
    collector_summarise(collector);
    Text prefixes = pack_prefixes(&packer);
    Text schema = pack_schema(&packer);
    if (!collector->omits_names)
        make_records(&packer);
    write_blocks(&packer, prefixes, schema);
    size_t start = AT_DIRECTORY + (packer.block_count + 1) * FIXED_SIZE;
    packer.bytes = arena_allocate(arena, start + packer.length);
    packer.block_start = packer.length = start;
    packer.block_count = 0;
    write_blocks(&packer, prefixes, schema);
    write_header(&packer);
    return (Text){packer.bytes, packer.length};
}

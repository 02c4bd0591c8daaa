// Counts dropped triples by property and reason, and keeps one of each group as an example.
#include "runtime/crawl/crawl_drops.h"

#include <stdlib.h>

#include "ir/vocabulary/ranges.h"
#include "runtime/results/terms.h"
#include "support/scan.h"

enum { MOST_WARNINGS = 20, LONGEST_EXAMPLE = 200 };

// The line: '!', a digit for `is_declaration`, the range, and then each field after a space

static void write_field(Buffer *out, Text field) {
    buffer_add_byte(out, ' ');
    for (size_t i = 0; i < field.length; i++)
        if ((unsigned char)field.bytes[i] <= ' ' || field.bytes[i] == '%')
            buffer_format(out, "%%%02d", field.bytes[i]);
        else
            buffer_add_byte(out, field.bytes[i]);
}

static Text read_field(Arena *arena, Text *line) {
    Buffer out = {.arena = arena};
    for (Text rest = text_split(line, ' '); rest.length;)
        if (rest.length > 2 && take_byte(&rest, '%'))
            buffer_add_byte(&out, (char)append_digits(0, take_bytes(&rest, 2)));
        else
            buffer_add(&out, take_bytes(&rest, 1));
    return buffer_text(&out);
}

// A crawl has no blank nodes, so a term without a datatype is an IRI.
void dropped_write(Buffer *out, DroppedTriple dropped) {
    const RdfTerm *terms[] = {dropped.triple.subject, dropped.triple.predicate,
                              dropped.triple.object};
    buffer_format(out, "!%d%u", dropped.is_declaration, dropped.range);
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        write_field(out, terms[i]->text);
        write_field(out, terms[i]->datatype);
        write_field(out, terms[i]->language);
    }
    buffer_add_byte(out, '\n');
}

bool dropped_read(Arena *arena, Text line, DroppedTriple *dropped) {
    if (!take_byte(&line, '!'))
        return false;
    dropped->is_declaration = !take_byte(&line, '0') && take_byte(&line, '1');
    dropped->range = (Kinds)strtoul(read_field(arena, &line).bytes, NULL, 10);
    RdfTerm *terms = NEW_ARRAY(arena, RdfTerm, 3);
    for (size_t i = 0; i < 3; i++) {
        terms[i].text = read_field(arena, &line);
        terms[i].datatype = read_field(arena, &line);
        terms[i].language = read_field(arena, &line);
        terms[i].sort = terms[i].datatype.length ? RDF_LITERAL : RDF_IRI;
    }
    dropped->triple = (Quad){&terms[0], &terms[1], &terms[2], NULL};
    return true;
}

// Counting

typedef struct {
    Text key, property;
    Kinds range, found;
    bool is_declaration;
    Span lookup;
    size_t count;
    Text example; // the least, so that it does not depend on the order of arrival
} DropGroup;

static Text spelt(const Program *program, Arena *arena, const RdfTerm *const *terms, size_t count) {
    Spelling spelling = {arena, &program->prologue,
                         NEW_ARRAY(arena, bool, program->prologue.prefixes.count),
                         .has_bare_literals = true, .is_for_eyes = true};
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(&out, i ? " " : "");
        spell_term(&spelling, terms[i], &out);
    }
    if (out.length <= LONGEST_EXAMPLE)
        return buffer_text(&out);
    for (out.length = LONGEST_EXAMPLE; (out.bytes[out.length] & 0xC0) == 0x80;)
        out.length--;
    buffer_add_string(&out, "...");
    return buffer_text(&out);
}

void drops_add(DropReport *report, Arena *scratch, DroppedTriple dropped) {
    Arena *arena = &report->program->context->arena;
    Quad triple = dropped.triple;
    Text property = (dropped.is_declaration ? triple.subject : triple.predicate)->text;
    Kinds found = dropped.is_declaration
                      ? range_declared(triple.subject, triple.predicate, triple.object)
                      : type_of_rdf(scratch, triple.object);
    Text key = text_format(scratch, "%.*s %d %u %u", TEXT_ARGUMENTS(property),
                           dropped.is_declaration, dropped.range, found);
    DropGroup *group = table_object(arena, &report->groups, key, sizeof *group);
    if (!group->count++)
        *group = (DropGroup){text_copy(arena, key),
                             text_copy(arena, property),
                             dropped.range,
                             found,
                             dropped.is_declaration,
                             report->lookup,
                             .count = 1};
    Text example = spelt(report->program, scratch,
                         (const RdfTerm *[]){triple.subject, triple.predicate, triple.object}, 3);
    if (!group->example.length || strcmp(example.bytes, group->example.bytes) < 0)
        group->example = text_copy(arena, example);
}

static const DropGroup *group_at(const DropReport *report, size_t index) {
    return report->groups.entries.items[index].value;
}

const Term *drops_property_in(const DropReport *report, const Term *query) {
    const Term *found = NULL;
    for (size_t i = 0; query->op == OP_TRIPLE && i < report->groups.entries.count; i++)
        if (!group_at(report, i)->is_declaration &&
            is_iri(query->arguments[1], group_at(report, i)->property))
            return query->arguments[1];
    for (size_t i = 0; i < query->count && !found; i++)
        found = drops_property_in(report, query->arguments[i]);
    return found;
}

// Warnings

// The place where the script's use of the property gave it that range, or NULL.
static const Term *use_in_script(const DropGroup *group, const Term *script_ranges) {
    FOR_ARGUMENTS (range, script_ranges)
        if (is_iri(range->arguments[0], group->property) &&
            type_named(range->arguments[1]->rdf->text) == group->range)
            return range;
    return NULL;
}

static void warn_of_group(const Program *program, const DropGroup *group, const Term *use) {
    Context *context = program->context;
    const RdfTerm *property = &IRI_TERM(group->property);
    bool is_given =
        range_of(&(Ranges){.schema = program->settings->schema}, group->property) == group->range;
    report_warning(
        context, use ? use->span : group->lookup, "dropped %zu %s%s of %s: its range is %s, not %s",
        group->count, group->is_declaration ? "declared range" : "triple",
        group->count == 1 ? "" : "s", spelt(program, &context->arena, &property, 1).bytes,
        type_name(group->range),
        group->found == KIND_OTHER ? "an unknown or ill-formed literal" : type_name(group->found));
    report_help(context, "%s %s; the range comes from %s", group->count == 1 ? "it is" : "one is",
                group->example.bytes,
                is_given ? "the schema"
                : use    ? "the script's use of the property"
                         : "a fetched document");
}

static int largest_first(const void *left_group, const void *right_group) {
    const DropGroup *left = left_group, *right = right_group;
    return left->count != right->count ? (left->count < right->count) - (left->count > right->count)
                                       : strcmp(left->key.bytes, right->key.bytes);
}

void drops_warn(const DropReport *report, const Term *script_ranges) {
    Context *context = report->program->context;
    size_t count = report->groups.entries.count;
    if (!count)
        return;
    DropGroup *groups = NEW_ARRAY(&context->arena, DropGroup, count);
    for (size_t i = 0; i < count; i++)
        groups[i] = *group_at(report, i);
    qsort(groups, count, sizeof *groups, largest_first);
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        const Term *use = use_in_script(&groups[i], script_ranges);
        if (i < MOST_WARNINGS || use)
            warn_of_group(report->program, &groups[i], use);
        else
            others += groups[i].count;
    }
    if (others)
        report_warning(context, report->lookup,
                       "dropped %zu more for the ranges of other properties", others);
}

// What an RDFS or OWL vocabulary says of its classes and properties.
#ifndef IR_VOCABULARY_SCHEMA_H
#define IR_VOCABULARY_SCHEMA_H

#include "ir/core/program.h"

typedef struct {
    bool is_class, is_property, is_object_property, is_data_property;
    Kinds range; // of a property; 0 if none is given
    // The IRIs that its rdfs:range triples name.
    VECTOR(Text) range_names;
} SchemaEntry;

typedef struct Schema {
    Table entries;    // from an IRI to its SchemaEntry
    Table namespaces; // those in which it defines a name
} Schema;

// Adds what one triple says. Text is copied.
void schema_add(Arena *arena, Schema *schema, const RdfTerm *subject, Text property,
                const RdfTerm *object);

// All zeroes if there is no schema, or the term is not one of its IRIs.
SchemaEntry schema_lookup(const Schema *schema, Text iri);
SchemaEntry schema_entry(const Schema *schema, const Term *name);
// The kinds of a property's objects, by --schema or else by the vocabulary; 0 if neither says. The
// data may have others by the time the query runs, so this is for warnings only.
Kinds schema_expected_kinds(const Program *program, const Term *property);
// Warns if --schema or the vocabulary has no such class, or no such property.
void schema_check_name(const Program *program, const Term *name, bool as_class);
// Warns if the vocabulary does not have this IRI at all.
void schema_check_individual(const Program *program, const Term *name);

#endif

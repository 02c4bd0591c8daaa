// Makes values of what jansson has parsed. collection.c writes them back.
#include "runtime/machine/value_json.h"

#include "ir/core/script.h"
#include "runtime/base/json.h"
#include "runtime/machine/list.h"
#include "runtime/machine/map.h"

static Value string_value(Machine *machine, Text text) {
    return heap_import_rdf(machine, &(RdfTerm){RDF_LITERAL, text, TEXT(XSD "string"), TEXT("")});
}

static Value iri_value(Machine *machine, Text text) {
    return heap_import_rdf(machine, &IRI_TERM(text));
}

static Value value_of_json(Machine *machine, json_t *json);

static Value map_of_object(Machine *machine, json_t *object) {
    Value map = map_new(machine);
    map_of(map)->is_json = true;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        map_set(machine, map_of(map), string_value(machine, text_of(json_object_iter_key(at))),
                value_of_json(machine, json_object_iter_value(at)));
    return map;
}

static Value list_of_array(Machine *machine, const json_t *array) {
    Value list = list_new(machine, json_array_size(array));
    for (size_t i = 0; i < json_array_size(array); i++)
        list_add(machine, list_of(list), value_of_json(machine, json_array_get(array, i)));
    return list;
}

// As in Corese, a string that is an absolute IRI gives that IRI.
static Value value_of_json(Machine *machine, json_t *json) {
    Text text = text_of_json(json);
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return map_of_object(machine, json);
    case JSON_ARRAY:
        return list_of_array(machine, json);
    case JSON_STRING:
        return (iri_is_absolute(text) && iri_is_well_formed(text) ? iri_value
                                                                  : string_value)(machine, text);
    case JSON_INTEGER:
        return value_integer(json_integer_value(json));
    case JSON_REAL:
        return value_double(json_real_value(json));
    case JSON_NULL:
        return iri_value(machine, TEXT(XT "null"));
    default:
        return value_boolean(json_is_true(json));
    }
}

void json_free_unfinished(Machine *machine) {
    json_decref(machine->json);
    machine->json = NULL;
}

// The machine holds the tree, as a full heap ends the conversion by a jump.
Value json_read_value(Machine *machine, Value literal) {
    if (value_is_error(literal))
        return map_of_object(machine, NULL);
    Text text = value_is_rdf(literal) ? value_to_rdf(&machine->scratch, literal).text : TEXT("");
    machine->json = json_loadb(text.length ? text.bytes : "", text.length, JSON_DECODE_ANY, NULL);
    Value value = machine->json ? value_of_json(machine, machine->json)
                                : machine_misuse(machine, "xt:json is given what is not JSON");
    json_free_unfinished(machine);
    return value;
}

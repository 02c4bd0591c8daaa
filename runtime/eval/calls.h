// Until the machine is there, no program has calls.
#if __has_include("runtime/machine/machine.h")
#include "runtime/machine/machine.h"
#else
#define machine_invoke(machine, function, arguments, count) value_error()
#define machine_items(machine, collection, items, count) ((void)(items), (void)(count), false)
#define machine_list(machine, items, count) value_error()
#define machine_to_rdf(machine, arena, object) ((RdfTerm){0})
#endif

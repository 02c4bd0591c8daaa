// The names of LDScript's library. ir/core/operators/script.def gives the meaning of each function.
#ifndef IR_CORE_SCRIPT_H
#define IR_CORE_SCRIPT_H

#include "ir/core/operators.h"

#define XT "http://ns.inria.fr/sparql-extension/"
#define US XT "user/"
#define RQ "http://ns.inria.fr/sparql-function/"
#define DT "http://ns.inria.fr/sparql-datatype/"
#define JOKER XT "_joker"
// The name of each source that holds functions of the library.
#define PRELUDE_NAME "<built-in>"

// Corese's other namespaces of functions.
#define CORESE "http://ns.inria.fr/corese/"
#define CORESE_TEMPLATE "http://ns.inria.fr/sparql-template/"
#define CORESE_CUSTOM "http://ns.inria.fr/sparql-custom/"
#define CORESE_JAVA "function://"
#define DEFAULT_GRAPH CORESE "kgram/default" // its name there
#define SHACL "http://www.w3.org/ns/shacl#"

// The warning of MAP and its like, whether the compiler or the machine evaluates them.
#define UNEQUAL_LISTS                                                                              \
    "this stops at the end of the shortest list; Corese goes through all of the first"

// The operator that an IRI in xt: or rq: names, in any case; otherwise OP_NOTHING. As a function,
// a LAZY one has its arguments evaluated first.
Operator script_operator(Text iri);
// Whether such a function takes that many arguments. rq:plus and rq:mult take any number, which
// they combine from the left, and give 0 and 1 of none.
bool script_operator_takes(Operator op, size_t argument_count);

#endif

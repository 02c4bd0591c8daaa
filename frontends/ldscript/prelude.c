// The part of the library that is written in LDScript. A program gets the functions that it
// mentions, so they are inlined as its own are, and cost the runtime nothing.
#include "frontends/ldscript/ldscript.h"

#include "ir/core/script.h"

// The other arities of xt:subjects and xt:objects take the arguments of xt:edges.
#define FROM_EDGES(name, part)                                                                     \
    "FUNCTION " name "() { MAPLIST(" part ", xt:edges()) }\n"                                      \
    "FUNCTION " name "(p) { MAPLIST(" part ", xt:edges(p)) }\n"                                    \
    "FUNCTION " name "(s, p, o) { MAPLIST(" part ", xt:edges(s, p, o)) }\n"                        \
    "FUNCTION " name "(s, p, o, g) { MAPLIST(" part ", xt:edges(s, p, o, g)) }\n"

#define MAP_APPEND(name)                                                                           \
    "FUNCTION " name "(f, list) { LET (all = xt:list()) {\n"                                       \
    "  FOR (part IN MAPLIST(f, list)) { FOR (x IN dt:list(part)) { xt:add(all, x) } }; all } }\n"

// xt:method (section 5.2 of the paper) stays first: C from release 0.1 has it after the program's
// own functions.
const PreludeEntry ldscript_prelude[] = {
    {XT "method",
     "FUNCTION xt:method(?name, ?resource) { LET (SELECT ?function {\n"
     "  ?resource rdf:type/rdfs:subClassOf* ?class .\n"
     "  ?function a xt:Method ; xt:name ?name ; xt:input/rdf:first ?class }) { ?function } }\n"},
    {XT "self", "FUNCTION xt:self(x) { x }\n"},
    {RQ "self", "FUNCTION rq:self(x) { x }\n"},
    {XT "isFunction", "FUNCTION xt:isFunction(f) {\n"
                      "  MAPANY(LAMBDA(n) { xt:isFunction(f, n) }, xt:iota(0, 32)) }\n"},

    // Collections
    {DT "list", "FUNCTION dt:list(x) { IF (xt:isList(x), x, xt:list(x)) }\n"},
    {XT "toList",
     "FUNCTION xt:toList(x) { IF (isExtension(x), xt:append(xt:list(), x), xt:list(x)) }\n"},
    {XT "create", "FUNCTION xt:create(type) { IF (type = dt:map, xt:map(),\n"
                  "  IF (type = dt:json, xt:json(),\n"
                  "  IF (type IN (dt:list, dt:graph), xt:list(), error()))) }\n"},
    {XT "last", "FUNCTION xt:last(list) { xt:get(list, xt:size(list) - 1) }\n"
                "FUNCTION xt:last(list, n) { xt:get(list, xt:size(list) - 1 - n) }\n"},
    {XT "keys", "FUNCTION xt:keys(map) { MAPLIST(xt:first, map) }\n"},
    {XT "variables", "FUNCTION xt:variables(solution) { LET (names = xt:list()) {\n"
                     "  FOR ((name value) IN solution) { xt:add(names, name) }; names } }\n"},
    {XT "mapappend", MAP_APPEND("xt:mapappend")},
    {RQ "mapappend", MAP_APPEND("rq:mapappend")},
    {XT "mapreduce", "FUNCTION xt:mapreduce(join, f, list) { REDUCE(join, MAPLIST(f, list)) }\n"},
    {XT "compare", "FUNCTION xt:compare(a, b) { IF (COALESCE(a = b, false), 0,\n"
                   "  IF (sameTerm(xt:first(xt:sort(xt:list(a, b))), a), -1, 1)) }\n"},

    // Numbers and text
    {XT "div", "FUNCTION xt:div(a, b) { xsd:integer(FLOOR(a / b)) }\n"},
    {XT "mod", "FUNCTION xt:mod(a, b) { xsd:integer(a - b * FLOOR(a / b)) }\n"},
    {XT "divisible", "FUNCTION xt:divisible(a, b) { a = b * FLOOR(a / b) }\n"},
    {XT "prime", "FUNCTION xt:prime(n) { FOR (d IN xt:iota(2, n)) {\n"
                 "  IF (d * d > n) { RETURN (true) };\n"
                 "  IF (n = d * FLOOR(n / d)) { RETURN (false) } }; false }\n"},
    {XT "label", "FUNCTION xt:label(x) { STR(x) }\n"},
    {XT "strip", "FUNCTION xt:strip(iri) { REPLACE(STR(iri), '^.*[#/]', '') }\n"},
    {XT "replace", "FUNCTION xt:replace(text, old, new) { REPLACE(STR(text),\n"
                   "  REPLACE(STR(old), '[\\\\\\\\.?*+{}()\\\\[\\\\]^$|]', '\\\\\\\\$0'),\n"
                   "  REPLACE(STR(new), '[\\\\\\\\$]', '\\\\\\\\$0')) }\n"},
    {XT "split", "FUNCTION xt:split(text, pattern) {\n"
                 "  LET (cut = '\\uE000', rest = REPLACE(STR(text), pattern, cut), parts = @()) {\n"
                 "    FOR (i IN xt:iota(STRLEN(rest))) {\n"
                 "      IF (!CONTAINS(rest, cut)) { RETURN (xt:add(parts, rest)) };\n"
                 "      xt:add(parts, STRBEFORE(rest, cut)); SET (rest = STRAFTER(rest, cut)) };\n"
                 "    xt:add(parts, rest) } }\n"},

    // JSON
    {XT "jsonobject", "FUNCTION xt:jsonobject() { xt:json() }\n"},
    {XT "path",
     "FUNCTION xt:path(json, path) { LET ((head | steps) = xt:split(path, '/')) {\n"
     "  IF (head = '') {\n"
     "    FOR (step IN steps) { SET (json = COALESCE(xt:get(json, IF (xt:isList(json),\n"
     "      xsd:integer(step), REPLACE(REPLACE(step, '~1', '/'), '~0', '~'))), RETURN (@()))) }\n"
     "  } ELSE {\n"
     "    FOR (step IN xt:cons(head, steps)) { SET (json =\n"
     "      mapappend(LAMBDA(x) { COALESCE(xt:get(x, step), @()) }, dt:list(json))) } };\n"
     "  json } }\n"},

    // Graphs
    {XT "values", "FUNCTION xt:values(s, p) { xt:objects(s, p) }\n"},
    {XT "subjects", FROM_EDGES("xt:subjects", "xt:subject")},
    {XT "objects", FROM_EDGES("xt:objects", "xt:object")},
    {XT "value", "FUNCTION xt:value(a, b, c) { IF (xt:isList(a), xt:focus(a, xt:value(b, c)),\n"
                 "  xt:get(xt:list(a, xt:value(a, b)), c)) }\n"
                 "FUNCTION xt:value(g, s, p, n) { xt:focus(g, xt:value(s, p, n)) }\n"},
    {XT "union", "FUNCTION xt:union(a, b) { LET (all = xt:append(a, b), graph = xt:list()) {\n"
                 "  FOR (x IN all) {\n"
                 "    IF (!isExtension(x) || DATATYPE(x) != dt:triple) { RETURN (all) } };\n"
                 "  xt:focus(graph, FOR ((s p o) IN all) { query(INSERT DATA { ?s ?p ?o }) });\n"
                 "  graph } }\n"},
    {XT "insert",
     "FUNCTION xt:insert(s, p, o) { query(INSERT DATA { ?s ?p ?o }) }\n"
     "FUNCTION xt:insert(g, s, p, o) { IF (isIRI(g),\n"
     "  query(INSERT DATA { GRAPH ?g { ?s ?p ?o } }), xt:focus(g, xt:insert(s, p, o))) }\n"},
    {XT "delete",
     "FUNCTION xt:delete(s, p, o) { LET (found = xt:edges(s, p, o)) {\n"
     "  FOR ((s p o) IN found) { query(DELETE DATA { ?s ?p ?o }) }; xt:size(found) > 0 } }\n"
     "FUNCTION xt:delete(g, s, p, o) { IF (isIRI(g), LET (found = xt:edges(s, p, o, g)) {\n"
     "  FOR ((s p o) IN found) { query(DELETE DATA { GRAPH ?g { ?s ?p ?o } }) };\n"
     "  xt:size(found) > 0 }, xt:focus(g, xt:delete(s, p, o))) }\n"},
    {NULL, NULL},
};

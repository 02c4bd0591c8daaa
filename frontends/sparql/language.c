// SPARQL's passes, in order.
#include "frontends/language.h"

#include "frontends/sparql/kinds.h"
#include "frontends/sparql/sparql.h"

static void find_kinds(Program *program) {
    sparql_find_kinds(program, program->term, NULL, NULL);
}

static const Pass passes[] = {
    {"rules", sparql_check_rules},
    {"infer", find_kinds},
    {NULL, NULL},
};

const Language sparql_language = {"sparql", {".rq", ".ru"}, false, sparql_parse, passes};

// SPARQL's passes, in order.
#include "frontends/language.h"

#include "frontends/sparql/sparql.h"

static const Pass passes[] = {
    {"rules", sparql_check_rules},
    {NULL, NULL},
};

const Language sparql_language = {"sparql", {".rq", ".ru"}, false, sparql_parse, passes};

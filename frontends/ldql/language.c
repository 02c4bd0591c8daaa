// LDQL's passes, in order.
#include "frontends/language.h"

#include "frontends/ldql/ldql.h"

static const Pass passes[] = {
    {"scope", ldql_resolve_scopes},
    {"order", ldql_order},
    {"lower", ldql_lower},
    {NULL, NULL},
};

const Language ldql_language = {"ldql", {".ldql"}, true, ldql_parse, passes};

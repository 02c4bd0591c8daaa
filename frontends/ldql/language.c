// LDQL's passes, in order.
#include "frontends/language.h"

#include "frontends/ldql/ldql.h"
#include "ir/plan/plan.h"

static const Pass passes[] = {
    {"scope", ldql_resolve_scopes},
    {"order", ldql_order},
    {"lower", ldql_lower},
    {"plan", make_plan},
    {NULL, NULL},
};

const Language ldql_language = {"ldql", {".ldql"}, true, ldql_parse, passes};

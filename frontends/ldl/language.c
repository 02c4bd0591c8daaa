// λDL's passes, in order.
#include "frontends/language.h"

#include "frontends/ldl/ldl.h"
#include "ir/plan/plan.h"

static const Pass passes[] = {
    {"ontology", ldl_load_ontology},
    {"types", ldl_check},
    {"lower", ldl_plan},
    {"plan", make_plan},
    {NULL, NULL},
};

const Language ldl_language = {"ldl", {".ldl"}, true, ldl_parse, passes};

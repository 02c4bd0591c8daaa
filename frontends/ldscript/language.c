// LDScript's passes, in order.
#include "frontends/language.h"

#include "frontends/ldscript/ldscript.h"
#include "frontends/sparql/sparql.h"
#include "ir/passes.h"
#include "ir/plan/plan.h"

static void check_rules(Program *program) {
    sparql_check_pattern(program->context, program->term->arguments[0]);
}

// Inference has listed the types.
static void name_all(Program *program) {
    name_variables(program);
    program->typed.count = 0;
}

static const Pass passes[] = {
    {"rules", check_rules}, {"infer", ldscript_infer}, {"reduce", ldscript_reduce},
    {"names", name_all},    {"plan", make_plan},       {NULL, NULL},
};

const Language ldscript_language = {"ldscript", {".lds"}, true, ldscript_parse, passes};

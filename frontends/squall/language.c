// SQUALL's passes, in order.
#include "frontends/language.h"

#include "frontends/squall/squall.h"
#include "ir/passes.h"

static const Pass passes[] = {
    {"reduce", reduce},
    {"questions", squall_resolve_questions},
    {"statements", squall_resolve_statements},
    {"scope", squall_resolve_scopes},
    {"updates", squall_resolve_updates},
    {"normalise", normalise},
    {"infer", infer},
    {"bind", bind_variables},
    {"lower", lower},
    {"tidy", tidy},
    {"name", name_variables},
    {"arrange", arrange},
    {NULL, NULL},
};

const Language squall_language = {"squall", {".squall"}, true, squall_parse, passes};

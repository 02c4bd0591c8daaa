// The crawl script's passes, in order.
#include "frontends/language.h"

#include "frontends/crawl/crawl.h"

static const Pass passes[] = {
    {"scope", crawl_resolve_scopes}, {"infer", crawl_infer}, {"lower", crawl_lower},
    {"describe", make_plan},         {NULL, NULL},
};

const Language crawl_language = {"crawl", {".crawl"}, true, crawl_parse, passes};

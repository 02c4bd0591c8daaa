// The compiler's passes, in order, for all six languages.
#include "driver/compiler/pass_list.h"

#include "frontends/crawl/crawl.h"
#include "frontends/ldl/ldl.h"
#include "frontends/ldql/ldql.h"
#include "frontends/ldscript/ldscript.h"
#include "frontends/sparql/sparql.h"
#include "frontends/squall/squall.h"
#include "ir/passes.h"
#include "ir/plan/plan.h"

// A pass replaces the program's term, and may report errors. A shared pass is IN_ALL, and leaves
// alone a term that has nothing for it. Any other elaborates what only its language has. Rows that
// share a name are neighbours, and docs/architecture.md has a line for each name.
static const struct {
    const char *name;
    void (*run)(Program *program);
    LanguageSet languages;
} passes[] = {
    {"parse", NULL, IN_ALL},
    {"parse", flag_as_written, IN_SPARQL | IN_LDSCRIPT | IN_LDQL},
    {"reduce", reduce, IN_ALL},
    {"questions", squall_resolve_questions, IN_SQUALL},
    {"statements", squall_resolve_statements, IN_SQUALL},
    {"scope", squall_resolve_scopes, IN_SQUALL},
    {"scope", ldql_resolve_scopes, IN_LDQL},
    {"scope", crawl_resolve_scopes, IN_CRAWL},
    {"updates", squall_resolve_updates, IN_SQUALL},
    {"rules", sparql_check_rules, IN_SPARQL | IN_LDSCRIPT},
    {"order", ldql_order, IN_LDQL},
    {"ontology", ldl_load_ontology, IN_LDL},
    {"normalise", normalise, IN_ALL},
    {"vocabulary", check_names, IN_ALL & ~IN_CRAWL},
    {"unbound", warn_of_unbound_variables, IN_ALL},
    {"types", ldscript_infer, IN_LDSCRIPT},
    {"types", crawl_infer, IN_CRAWL},
    {"types", ldl_check, IN_LDL},
    {"infer", infer, IN_ALL},
    {"inline", ldscript_reduce, IN_LDSCRIPT},
    {"bind", bind_variables, IN_ALL},
    {"lower", lower, IN_ALL},
    {"lower", ldql_lower, IN_LDQL},
    {"lower", crawl_lower, IN_CRAWL},
    // A crawl script may use a property that the schema lacks, so its errors come first.
    {"lower", check_names, IN_CRAWL},
    {"lower", ldl_plan, IN_LDL},
    {"tidy", tidy, IN_ALL},
    {"name", name_variables, IN_ALL},
    {"arrange", arrange, IN_ALL},
    {"plan", make_plan, IN_ALL},
};

// What earlier releases called a pass, in one language.
static const struct {
    LanguageSet language;
    const char *former, *name;
} aliases[] = {
    {IN_LDSCRIPT, "reduce", "inline"},
    {IN_LDSCRIPT, "names", "name"},
    {IN_CRAWL, "describe", "plan"},
};

static bool is_last_of_its_name(size_t index) {
    return index + 1 == COUNT_OF(passes) || strcmp(passes[index].name, passes[index + 1].name) != 0;
}

const char *pass_named(Context *context, const Language *language, const char *name) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (aliases[i].language == language->bit && strcmp(aliases[i].former, name) == 0)
            return aliases[i].name;
    Buffer names = {.arena = &context->arena};
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        if (strcmp(passes[i].name, name) == 0)
            return name;
        if (is_last_of_its_name(i))
            buffer_format(&names, "%s%s", names.length ? ", " : "", passes[i].name);
    }
    report_error(context, (Span){0}, "the compiler has no pass named '%s'", name);
    report_help(context, "its passes are %s", buffer_text(&names).bytes);
    return NULL;
}

void run_passes(Program *program, const Language *language, const char *last, bool checks_types) {
    const Context *context = program->context;
    for (size_t i = 0; i < COUNT_OF(passes) && !context->error_count; i++) {
        bool applies = passes[i].languages & language->bit;
        if (applies && passes[i].run)
            passes[i].run(program);
        if (applies && checks_types && !context->error_count)
            check_types(program, passes[i].name);
        if (last && is_last_of_its_name(i) && strcmp(passes[i].name, last) == 0)
            return;
    }
}

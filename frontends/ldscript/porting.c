// Warnings for programs that were written for Corese: of calls in a library that cannot work, and
// of names that mean something else here.
#include "frontends/ldscript/ldscript.h"

#include "ir/core/script.h"
#include "support/diagnostics.h"
#include "support/source.h"

typedef struct {
    Context *context;
    Definitions definitions;
} CallChecker;

static bool is_call_by_name(const Term *term) {
    return (term->op == OP_CALL || term->op == OP_APPLY ||
            operator_has(term->op, TRAIT_HIGHER_ORDER)) &&
           term->count && is_rdf(term->arguments[0], RDF_IRI);
}

static Term *excuse(void *state, Term *term) {
    CallChecker *checker = state;
    Context *context = checker->context;
    Text fault = is_call_by_name(term)
                     ? ldscript_check_arity(context, &checker->definitions, term->arguments[0],
                                            arguments_given(term), report_warning)
                     : TEXT("");
    if (!fault.length)
        return term_map(context, term, excuse, checker);
    return TERM(context, OP_FAIL, term->span, term_string(context, fault, term->span));
}

static const Source *source_of(const Context *context, const Term *term) {
    return source_place(context, term->span.start).source;
}

// Whether a definition is a library's, and the program's query does not lead to it.
static bool is_unused(const Context *context, const Term *script, const Table *used,
                      const Term *definition) {
    const Term *main = script->arguments[0];
    return main->op == OP_NOTHING || (source_of(context, definition) != source_of(context, main) &&
                                      !table_get(used, KEY_OF(definition)));
}

void ldscript_excuse_calls(Context *context, Term *script) {
    CallChecker checker = {context, definitions_of(context, script_definitions(script))};
    Table used = definitions_reached(context, &checker.definitions, script->arguments[0]);
    for (size_t i = 1; i < script->count; i++)
        if (is_unused(context, script, &used, script->arguments[i]))
            script->arguments[i] = excuse(&checker, script->arguments[i]);
}

static void soften_within(Context *context, Span span) {
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        Diagnostic *diagnostic = &context->diagnostics.items[i];
        if (diagnostic->severity == SEVERITY_ERROR && diagnostic->span.start >= span.start &&
            diagnostic->span.start < span.end) {
            diagnostic->severity = SEVERITY_WARNING;
            context->error_count--;
        }
    }
}

void ldscript_excuse_types(Context *context, const Term *script) {
    if (!context->error_count)
        return;
    Definitions definitions = definitions_of(context, script_definitions(script));
    Table used = definitions_reached(context, &definitions, script->arguments[0]);
    FOR_TERMS (definition, script_definitions(script))
        if (is_unused(context, script, &used, definition))
            soften_within(context, definition->span);
}

static bool is_other_datatype(const Term *term) {
    return is_iri(term, TEXT(DT "graph")) || is_iri(term, TEXT(DT "mappings"));
}

static void check_datatypes(Context *context, const Term *comparison) {
    bool has_datatype = false;
    FOR_ARGUMENTS (argument, comparison)
        has_datatype |= argument->op == OP_DATATYPE;
    FOR_ARGUMENTS (argument, comparison) {
        if (!has_datatype || !is_other_datatype(argument))
            continue;
        report_warning(context, argument->span, "DATATYPE never gives %s here, as Corese's does",
                       diagnostic_quote(context, argument->span).bytes);
        report_help(context, "what a query gives is a dt:list, of dt:triple or dt:mapping items");
    }
}

void ldscript_check_names(Context *context, const Term *term) {
    FOR_ARGUMENTS (argument, term)
        ldscript_check_names(context, argument);
    check_datatypes(context, term);
    if (term->op != OP_GRAPH || !is_iri(term->arguments[0], TEXT(DEFAULT_GRAPH)))
        return;
    report_warning(context, term->arguments[0]->span,
                   "GRAPH does not reach the default graph here, as it does in Corese");
    report_help(context, "write the pattern outside any GRAPH");
}

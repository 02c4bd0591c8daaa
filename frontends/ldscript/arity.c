// Reports a call of a function that is not defined, or not with that many parameters.
#include "frontends/ldscript/ldscript.h"

#include "support/diagnostics.h"
#include "support/spelling.h"

static void suggest_function(Context *context, const Definitions *definitions, Text iri) {
    Text local = iri_local_name(iri);
    Suggestion suggestion = {.word = local};
    for (size_t i = 0; i < definitions->by_name.entries.count; i++)
        suggestion_offer(&suggestion, iri_local_name(definitions->by_name.entries.items[i].key));
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_LIBRARY))
            suggestion_offer(&suggestion, iri_local_name(text_of(operators[op].spelling)));
    for (const PreludeEntry *entry = ldscript_prelude; entry->iri; entry++)
        suggestion_offer(&suggestion, iri_local_name(text_of(entry->iri)));
    report_correction(context, local, suggestion.best);
    if (suggestion.best.length && !text_equal(suggestion.best, local))
        report_help(context, "did you mean '%.*s'?", TEXT_ARGUMENTS(suggestion.best));
    else
        report_help(context, "define it with FUNCTION, or @import the file that does");
}

static bool takes(const Definitions *definitions, const Term *function, size_t count) {
    if (function->op == OP_LAMBDA)
        return function->count == count + 1;
    return definitions_take(definitions, function->rdf->text, count);
}

// The numbers of arguments that it takes, in words; empty if there are none.
static Text arities_of(Context *context, const Definitions *definitions, const Term *function) {
    enum { MOST_SHOWN = 64, MANY = 1000 };
    Buffer out = {.arena = &context->arena};
    for (size_t count = 0; count < MOST_SHOWN; count++) {
        if (!takes(definitions, function, count))
            continue;
        buffer_format(&out, "%s%zu", out.length ? " or " : "", count);
        if (takes(definitions, function, MANY))
            return text_join(out.arena, buffer_text(&out), TEXT(" or more"));
    }
    return buffer_text(&out);
}

static bool is_known_function(const Definitions *definitions, const Term *function) {
    return function->op == OP_LAMBDA ||
           (is_rdf(function, RDF_IRI) &&
            (is_script_name(function->rdf->text) ||
             definitions_named(definitions, function->rdf->text).count));
}

static Text report_undefined(Context *context, const Definitions *definitions, const Term *name,
                             Reporter *report) {
    const LeftOut *left_out = ldscript_left_out(name->rdf->text);
    const char *quoted = diagnostic_quote(context, name->span).bytes;
    Text message =
        left_out
            ? text_format(&context->arena, "%s is part of Corese's %s, which squallc leaves out",
                          quoted, left_out->part)
            : text_format(&context->arena, "the function %s is not defined", quoted);
    report(context, name->span, "%s", message.bytes);
    if (left_out)
        report_help(context, "%s", left_out->help);
    else
        suggest_function(context, definitions, name->rdf->text);
    return message;
}

Text ldscript_check_arity(Context *context, const Definitions *definitions, const Term *function,
                          size_t count, Reporter *report) {
    if (!is_known_function(definitions, function) || takes(definitions, function, count))
        return TEXT("");
    Text arities = arities_of(context, definitions, function);
    if (!arities.length && function->op != OP_LAMBDA)
        return report_undefined(context, definitions, function, report);
    if (count == SIZE_MAX)
        return TEXT("");
    Text message = text_format(
        &context->arena, "%s takes %s argument%s, not %zu",
        function->op == OP_LAMBDA ? "this lambda" : diagnostic_quote(context, function->span).bytes,
        arities.bytes, TEXT_IS(arities, "1") ? "" : "s", count);
    report(context, function->span, "%s", message.bytes);
    return message;
}

// Checks the properties, classes and constant objects of a program against the schema, in any
// language. The table of operators says which arguments name a property or a class.
#include "ir/passes.h"
#include "ir/types/typer.h"
#include "ir/vocabulary/schema.h"
#include "support/diagnostics.h"

// A class or a role that λDL's knowledge base defines need not be in the data.
static void check_name(const Program *program, const Term *name, bool as_class) {
    const Table *defined = as_class ? program->defined_classes : program->defined_properties;
    if (is_rdf(name, RDF_IRI) && !(defined && table_get(defined, name->rdf->text)))
        schema_check_name(program, name, as_class);
}

static void check_object(const Program *program, const Term *property, const Term *object) {
    Context *context = program->context;
    Kinds range = schema_entry(program->settings->schema, property).range;
    if (is_iri(property, TEXT(RDF "type")))
        check_name(program, object, true);
    if (range && object->op == OP_RDF && !is_rdf(object, RDF_BLANK) &&
        !(comparable_with(range) & kinds_of(object)))
        report_warning(context, object->span, "the range of '%s' is %s, which excludes %s (%s)",
                       diagnostic_quote(context, property->span).bytes, kinds_name(range),
                       diagnostic_quote(context, object->span).bytes, kinds_name(kinds_of(object)));
}

// A chain of `let`s may be too long to recurse on, so the last argument is a loop.
static void check_term(const Program *program, const Term *term) {
    for (; term->count; term = last_argument(term)) {
        if (term->op == OP_FACT || term->op == OP_TRIPLE || term->op == OP_LINK)
            check_object(program, term->arguments[1], term->arguments[2]);
        for (size_t i = 0; i < term->count; i++) {
            TermType type = argument_type(term->op, i);
            if (type & (TYPE_PROPERTY | TYPE_CLASS))
                check_name(program, term->arguments[i], type & TYPE_CLASS);
            if (i + 1 < term->count)
                check_term(program, term->arguments[i]);
        }
    }
}

void check_names(Program *program) {
    if (program->settings->schema)
        check_term(program, program->term);
}

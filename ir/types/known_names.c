// Checks the properties, classes and constant objects of a program against the schema and the
// vocabulary, in any language. The table of operators says which arguments name a property or a
// class.
#include "ir/core/algebra.h"
#include "ir/passes.h"
#include "ir/types/typer.h"
#include "ir/vocabulary/schema.h"
#include "ir/vocabulary/vocabulary.h"
#include "support/diagnostics.h"

// A class or a role that λDL's knowledge base defines need not be in the data.
static void check_name(const Program *program, const Term *name, bool as_class) {
    const Table *defined = as_class ? program->defined_classes : program->defined_properties;
    if (is_rdf(name, RDF_IRI) && !(defined && table_get(defined, name->rdf->text)))
        schema_check_name(program, name, as_class);
}

static void check_object(const Program *program, const Term *property, const Term *object) {
    Context *context = program->context;
    Kinds range = schema_expected_kinds(program, property);
    if (is_iri(property, TEXT(RDF "type")))
        check_name(program, object, true);
    if (range && object->op == OP_RDF && !is_rdf(object, RDF_BLANK) &&
        !(comparable_with(range) & kinds_of(object)))
        report_warning(context, object->span, "the range of '%s' is %s, which excludes %s (%s)",
                       diagnostic_quote(context, property->span).bytes, kinds_name(range),
                       diagnostic_quote(context, object->span).bytes, kinds_name(kinds_of(object)));
}

static void check_individuals(const Program *program, const Term *triple) {
    schema_check_individual(program, triple->arguments[0]);
    if (!is_iri(triple->arguments[1], TEXT(RDF "type")))
        schema_check_individual(program, triple->arguments[2]);
}

typedef enum { PATTERN_READ, PATTERN_WRITTEN, PATTERN_ELSEWHERE } PatternUse;

static PatternUse use_of_argument(const Term *term, size_t index, PatternUse outer) {
    if (term->op == OP_SERVICE || term->op == OP_FROM_SERVICE)
        return PATTERN_ELSEWHERE;
    bool is_template = term->op == OP_INSERT_DATA || term->op == OP_CONSTRUCT ||
                       (term->op == OP_MODIFY && index == MODIFY_INSERT) ||
                       (term->op == OP_CHANGE && index == 1);
    return is_template ? PATTERN_WRITTEN : outer;
}

// The program as each use sees it. The vocabulary knows nothing of another service. What is written
// may be new to the data, and so only --vocabulary judges its classes and properties.
typedef const Program *ProgramViews[PATTERN_ELSEWHERE + 1];

// A chain of `let`s may be too long to recurse on, so the last argument is a loop.
static void check_term(const ProgramViews views, const Term *term, PatternUse use) {
    for (; term->count; term = last_argument(term)) {
        if (term->op == OP_FACT || term->op == OP_TRIPLE || term->op == OP_LINK)
            check_object(views[use], term->arguments[1], term->arguments[2]);
        if ((term->op == OP_FACT || term->op == OP_TRIPLE) && use == PATTERN_READ)
            check_individuals(views[use], term);
        for (size_t i = 0; i < term->count; i++) {
            TermType type = argument_type(term->op, i);
            if (type & (TYPE_PROPERTY | TYPE_CLASS))
                check_name(views[use], term->arguments[i], type & TYPE_CLASS);
            if (i + 1 < term->count)
                check_term(views, term->arguments[i], use_of_argument(term, i, use));
        }
        use = use_of_argument(term, term->count - 1, use);
    }
}

void check_names(Program *program) {
    const Vocabulary *vocabulary = program->settings->vocabulary;
    if (!program->settings->schema && !vocabulary)
        return;
    Settings settings = *program->settings;
    Program by_schema = *program;
    settings.vocabulary = NULL;
    by_schema.settings = &settings;
    bool is_declared = vocabulary && vocabulary_is_declared(vocabulary);
    check_term((ProgramViews){program, is_declared ? program : &by_schema, &by_schema},
               program->term, PATTERN_READ);
}

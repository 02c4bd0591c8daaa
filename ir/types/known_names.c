// Checks the properties, classes, names and constant objects of a program against --schema and the
// vocabulary, in any language. The table of operators says which arguments name a property or a
// class.
#include "ir/core/algebra.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"
#include "ir/passes.h"
#include "ir/types/typer.h"
#include "ir/vocabulary/schema.h"
#include "ir/vocabulary/vocabulary.h"
#include "support/diagnostics.h"

// An IRI that VALUES or a comparison offers for a variable.
typedef struct {
    const Term *variable, *iri;
} Candidate;

typedef struct {
    const Program *program;
    Program schema_only;  // the same, without the vocabulary
    const Program *known; // which of the two judges the part at hand
    bool writes;          // that part is a template, whose names may well be new
    VariableSet matched;  // the variables of triples that the vocabulary judges
    VECTOR(Candidate) candidates;
} NameChecker;

static void check_term(NameChecker *checker, Term *term);

// A class or a role that λDL's knowledge base defines need not be in the data.
static void check_name(const NameChecker *checker, const Term *name, bool as_class) {
    const Program *program = checker->known;
    const Table *defined = as_class ? program->defined_classes : program->defined_properties;
    if (is_rdf(name, RDF_IRI) && !(defined && table_get(defined, name->rdf->text)))
        schema_check_name(program, name, as_class);
}

static void check_node(NameChecker *checker, const Term *node) {
    if (checker->writes || !checker->known->settings->vocabulary)
        return;
    if (is_variable(node))
        set_add(checker->program->context, &checker->matched, node);
    else if (is_rdf(node, RDF_IRI))
        schema_check_individual(checker->known, node);
}

// rdf:type, or a path such as rdf:type/rdfs:subClassOf*.
static bool leads_to_class(const Term *path) {
    if (!operator_has(path->op, TRAIT_PATH))
        return is_iri(path, TEXT(RDF "type"));
    if (path->op != OP_SEQUENCE || path->count != 2 || !leads_to_class(path->arguments[0]))
        return false;
    const Term *rest = path->arguments[1];
    return is_iri(rest->count == 1 ? rest->arguments[0] : rest, TEXT(RDFS "subClassOf"));
}

// Only in a crawl script does a variable have its type by now.
static void check_range(const NameChecker *checker, const Term *property, const Term *object) {
    Context *context = checker->program->context;
    Kinds range = schema_expected_kinds(checker->known, property);
    Kinds kinds = is_variable(object)                                 ? object->variable->expected
                  : is_rdf(object, RDF_BLANK) || object->op != OP_RDF ? KINDS_ANY
                                                                      : kinds_of(object);
    if (!range || comparable_with(range) & kinds)
        return;
    Text name = diagnostic_quote(context, property->span);
    bool is_declared = schema_entry(checker->known->settings->schema, property).range;
    report_warning(context, object->span,
                   is_declared ? "the range of '%s' is %s, which excludes %s (%s)"
                               : "every known value of '%s' is %s, unlike %s (%s)",
                   name.bytes, kinds_name(range), diagnostic_quote(context, object->span).bytes,
                   kinds_name(kinds));
}

// Wikidata's engine takes hints in the form of triples.
static bool is_hint(const Term *property) {
    return is_rdf(property, RDF_IRI) &&
           text_starts_with(property->rdf->text, TEXT("http://www.bigdata.com/"));
}

static void check_triple(NameChecker *checker, Term *const *parts) {
    if (is_hint(parts[1]))
        return;
    check_node(checker, parts[0]);
    if (is_variable(parts[1]))
        check_node(checker, parts[1]);
    check_name(checker, parts[1], false);
    check_term(checker, parts[1]);
    if (leads_to_class(parts[1]) && parts[2]->op == OP_RDF)
        check_name(checker, parts[2], true);
    else
        check_node(checker, parts[2]);
    check_range(checker, parts[1], parts[2]);
}

static void offer(NameChecker *checker, const Term *variable, const Term *iri) {
    if (is_variable(variable) && is_rdf(iri, RDF_IRI) && checker->known->settings->vocabulary)
        PUSH(&checker->program->context->arena, checker->candidates, ((Candidate){variable, iri}));
}

static void note_candidates(NameChecker *checker, const Term *term) {
    Operator op = term->op;
    bool equates = op == OP_EQUAL || op == OP_UNEQUAL || op == OP_SAME_TERM || op == OP_SAME ||
                   op == OP_IN || op == OP_NOT_IN;
    for (size_t i = 1; equates && i < term->count; i++) {
        offer(checker, term->arguments[0], term->arguments[i]);
        offer(checker, term->arguments[i], term->arguments[0]);
    }
    for (size_t row = 1; op == OP_VALUES && row < term->count; row++)
        for (size_t i = 0; i < term->arguments[row]->count; i++)
            offer(checker, term->arguments[0]->arguments[i], term->arguments[row]->arguments[i]);
}

// The data that a run has says nothing against what is yet to be written.
static const Program *judge_of_changes(const NameChecker *checker) {
    const Vocabulary *vocabulary = checker->known->settings->vocabulary;
    return vocabulary && vocabulary_is_declared(vocabulary) ? checker->known
                                                            : &checker->schema_only;
}

static bool is_template(const Term *term, size_t index) {
    return term->op == OP_CONSTRUCT || term->op == OP_INSERT_DATA ||
           (term->op == OP_MODIFY && index == MODIFY_INSERT) ||
           (term->op == OP_CHANGE && index == 1);
}

// The vocabulary is not that of another service. An operation may read what earlier ones wrote.
static void check_argument(NameChecker *checker, const Term *term, size_t index) {
    const Program *known = checker->known;
    bool writes = checker->writes;
    checker->writes |= is_template(term, index) || (term->op == OP_REQUEST && index);
    if (term->op == OP_SERVICE || term->op == OP_FROM_SERVICE)
        checker->known = &checker->schema_only;
    else if (checker->writes)
        checker->known = judge_of_changes(checker);
    TermType type = argument_type(term->op, index);
    if (type & (TYPE_PROPERTY | TYPE_CLASS))
        check_name(checker, term->arguments[index], type & TYPE_CLASS);
    check_term(checker, term->arguments[index]);
    checker->known = known;
    checker->writes = writes;
}

// λDL's objects, unless a knowledge base may be what knows them.
static void check_objects(NameChecker *checker, const Term *term) {
    size_t count = term->op == OP_ONE_OF ? term->count : term->op == OP_PROJECTION;
    for (size_t i = 0; i < count && !checker->program->settings->knowledge_base; i++) {
        Term object = *term_resolve(term->arguments[i]);
        object.span = term->arguments[i]->span;
        if (object.op == OP_RDF)
            check_node(checker, &object);
    }
}

// A chain of `let`s may be too long to recurse on.
static void check_term(NameChecker *checker, Term *term) {
    for (; term->op == OP_LET; term = last_argument(term))
        check_term(checker, term->arguments[1]);
    if (term->op == OP_FACT || term->op == OP_TRIPLE || term->op == OP_LINK) {
        check_triple(checker, term->arguments);
        return;
    }
    note_candidates(checker, term);
    check_objects(checker, term);
    for (size_t i = 0; i < term->count; i++)
        check_argument(checker, term, i);
}

void check_names(Program *program) {
    if (!program->settings->schema && !program->settings->vocabulary)
        return;
    Settings settings = *program->settings;
    settings.vocabulary = NULL;
    NameChecker checker = {program, *program, .known = program};
    checker.schema_only.settings = &settings;
    check_term(&checker, program->term);
    for (size_t i = 0; i < checker.candidates.count; i++)
        if (set_has(&checker.matched, checker.candidates.items[i].variable))
            schema_check_individual(program, checker.candidates.items[i].iri);
}

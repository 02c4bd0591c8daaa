// --traverse (Theorem 5): a reachability criterion as a link path expression.
#include "ir/core/algebra.h"
#include "ir/plan/plan_parts.h"

// What the patterns of a program hold.
typedef struct {
    Context *context;
    Terms links; // a `matching-link` for each triple pattern
    Terms iris;
    Table blanks; // from a label to its variable
} LinkSurvey;

static Term *variable_for(LinkSurvey *survey, Term *node) {
    if (node->op == OP_VARIABLE || (node->op == OP_RDF && !is_rdf(node, RDF_BLANK)))
        return node;
    Text label = node->op == OP_RDF ? node->rdf->text : TEXT("");
    Term *variable = label.length ? table_get(&survey->blanks, label) : NULL;
    if (!variable)
        variable = term_new_variable(survey->context, node->span);
    table_set(&survey->context->arena, &survey->blanks, label, variable);
    return variable;
}

// The paper has no property paths. Each property in one counts as a triple pattern.
static void add_links(LinkSurvey *survey, Term *subject, Term *path, Term *object) {
    Context *context = survey->context;
    if (!operator_has(path->op, TRAIT_PATH) || path->op == OP_NEGATED_SET) {
        if (!is_rdf(subject, RDF_LITERAL))
            terms_add(context, &survey->links,
                      TERM(context, OP_MATCHING_LINK, path->span, subject,
                           variable_for(survey, path), object));
        if (term_contains(path, OP_INVERSE))
            add_links(survey, object, variable_for(survey, path), subject);
        return;
    }
    bool repeats = path->op == OP_ZERO_OR_MORE || path->op == OP_ONE_OR_MORE;
    for (size_t i = 0; i < path->count; i++) {
        bool is_inner_start = repeats || (path->op == OP_SEQUENCE && i > 0);
        bool is_inner_end = repeats || (path->op == OP_SEQUENCE && i + 1 < path->count);
        Term *from = is_inner_start ? term_new_variable(context, path->span) : subject;
        Term *to = is_inner_end ? term_new_variable(context, path->span) : object;
        if (path->op == OP_INVERSE)
            add_links(survey, to, path->arguments[i], from);
        else
            add_links(survey, from, path->arguments[i], to);
    }
}

static void refuse_dataset(Context *context, const Term *graph) {
    report_error(context, graph->span, "FROM and --traverse both choose the graphs to read");
    report_help(context, "leave out FROM, and name its document with --seed");
}

static bool names_function(const Term *term) {
    Operator op = term->op;
    return (op == OP_CALL || op == OP_INVOKE || op == OP_APPLY || op == OP_DEFINITION) &&
           term->arguments[0]->op == OP_RDF;
}

// Neither a template nor a service reads the documents, and a function's name is no resource.
static void survey_term(LinkSurvey *survey, Term *term) {
    if (term->op == OP_CONSTRUCT || term->op == OP_SERVICE)
        return;
    if (term->op == OP_RDF && rdf_kinds(term->rdf) & KIND_IRI)
        terms_add(survey->context, &survey->iris, term);
    if (term->op == OP_TRIPLE)
        add_links(survey, variable_for(survey, term->arguments[0]), term->arguments[1],
                  variable_for(survey, term->arguments[2]));
    if (term->op == OP_QUERY && term->arguments[QUERY_DATASET]->count)
        refuse_dataset(survey->context, term->arguments[QUERY_DATASET]->arguments[0]);
    for (size_t i = names_function(term); i < term->count; i++)
        survey_term(survey, term->arguments[i]);
}

// c_None is ε, c_All is ⟨_, _, _⟩*, and c_Match follows the triples that match a triple pattern.
static Term *path_for(Context *context, Criterion criterion, Terms links, Span span) {
    Term *any = term_constant(context, OP_WILDCARD, span);
    Term *any_link = TERM(context, OP_LINK, span, any, any, any);
    if (criterion == REACH_ALL)
        links = (Terms){&any_link, 1, 0};
    if (criterion == REACH_NONE || !links.count)
        return term_constant(context, OP_EPSILON, span);
    return TERM(context, OP_ZERO_OR_MORE, span, lower_links(context, links));
}

static bool can_traverse(const Program *program) {
    const Term *main = program_main(program);
    if (main->op == OP_QUERY)
        return true;
    report_error(program->context, program->term->span, "--traverse runs a query, and this %s",
                 main->op == OP_REQUEST ? "is an update"
                 : main->op == OP_TRAVERSAL || main->op == OP_CRAWL
                     ? "program follows links by itself"
                     : "program has no main query");
    report_help(program->context, "leave out --traverse");
    return false;
}

void ldql_traverse(Program *program, Criterion criterion) {
    if (!can_traverse(program))
        return;
    Context *context = program->context;
    Span span = program->term->span;
    LinkSurvey survey = {.context = context};
    survey_term(&survey, program_script(program) ? program_script(program) : program->term);
    program->term =
        TERM(context, OP_WITH_DOCUMENTS, span, term_new(context, OP_SEEDS, span, survey.iris),
             path_for(context, criterion, survey.links, span), program->term);
    program_add_impurity(program, span, TEXT("--traverse looks up documents on the Web"));
}

// Why a knowledge base is inconsistent: a minimal set of its axioms and facts that is inconsistent
// too. It is found by halving (Junker's QuickXplain), with a new reasoner for each set that is
// tried.
#include "ir/reasoner/notation.h"
#include "ir/reasoner/reasoner.h"
#include "support/source.h"

// The budget is in statements and parts of models. When it runs out, more is kept than is needed.
enum { BUDGET = 20000000, MOST_SHOWN = 16, FARTHEST = 3 };

typedef struct {
    Context *context;
    Terms kept; // a stack: the declarations, and then the statements that are assumed
    size_t work;
} Explainer;

// False also where a limit is met.
static bool has_clash(Context *trial, Terms statements, size_t *work) {
    if (setjmp(trial->escape))
        return false;
    const Tableau *tableau = tableau_new(ontology_new(trial, statements), (Span){0});
    *work += tableau->graph.size;
    return tableau->clash;
}

static bool is_inconsistent(Explainer *explainer) {
    if (explainer->work > BUDGET)
        return false;
    Context trial;
    context_init(&trial, explainer->context->limits);
    trial.fuel = SIZE_MAX / 2;
    explainer->work += 4 * explainer->kept.count;
    bool result = has_clash(&trial, explainer->kept, &explainer->work);
    explainer->work += trial.error_count ? BUDGET / 8 : 0;
    context_free(&trial);
    return result;
}

static bool is_inconsistent_with(Explainer *explainer, Terms more) {
    terms_add_all(explainer->context, &explainer->kept, more);
    bool result = is_inconsistent(explainer);
    explainer->kept.count -= more.count;
    return result;
}

// The part of the candidates that is needed to make `kept` inconsistent, which it is not alone.
static Terms needed_among(Explainer *explainer, Terms candidates) {
    if (candidates.count < 2 || explainer->work > BUDGET)
        return candidates;
    size_t half = candidates.count / 2;
    Terms parts[] = {{candidates.items, half, 0},
                     {candidates.items + half, candidates.count - half, 0}};
    for (size_t i = 0; i < 2; i++)
        if (is_inconsistent_with(explainer, parts[i]))
            return needed_among(explainer, parts[i]);
    for (size_t i = 2; i-- > 0;) {
        terms_add_all(explainer->context, &explainer->kept, parts[1 - i]);
        parts[i] = needed_among(explainer, parts[i]);
        explainer->kept.count -= parts[1 - i].count;
    }
    Terms needed = {0};
    for (size_t i = 0; i < 2; i++)
        terms_add_all(explainer->context, &needed, parts[i]);
    return needed;
}

static Term *term_of_fact(Context *context, LateFact fact) {
    Span nowhere = {0};
    Term *predicate = term_iri(context, fact.predicate, nowhere);
    return TERM(context, OP_FACT, nowhere, term_rdf(context, fact.subject->name, nowhere),
                fact.object ? predicate : term_iri(context, TEXT(RDF "type"), nowhere),
                fact.object ? term_rdf(context, fact.object->name, nowhere) : predicate);
}

static Term *term_of_distinct(Context *context, const Individuals *members) {
    Terms names = {0};
    for (size_t i = 0; i < members->count; i++)
        terms_add(context, &names, term_rdf(context, members->items[i]->name, (Span){0}));
    return term_new(context, OP_DIFFERENT, (Span){0}, names);
}

// The axioms, and the facts that mention one of the names. The names grow by those facts' objects.
static Terms statements_near(Context *context, Terms statements, Table *names) {
    Terms near = {0};
    FOR_TERMS (statement, statements)
        if (statement->op != OP_FACT || table_get(names, statement->arguments[0]->rdf->text) ||
            table_get(names, statement->arguments[2]->rdf->text))
            terms_add(context, &near, statement);
    FOR_TERMS (fact, near) {
        if (fact->op != OP_FACT || is_iri(fact->arguments[1], TEXT(RDF "type")))
            continue;
        for (size_t end = 0; end < 3; end += 2)
            table_set(&context->arena, names, fact->arguments[end]->rdf->text, fact);
    }
    return near;
}

// Most contradictions are among the facts near the object at which they were found.
static Terms cause_of_clash(const Ontology *ontology, Text name) {
    Context *context = ontology->signature.context;
    Explainer explainer = {.context = context};
    Terms all = {0};
    FOR_TERMS (statement, ontology->statements)
        terms_add(context, statement->op == OP_DECLARATION ? &explainer.kept : &all, statement);
    for (size_t i = 0; i < ontology->late_facts.count; i++)
        terms_add(context, &all, term_of_fact(context, ontology->late_facts.items[i]));
    for (size_t i = 0; i < ontology->late_distinct.entries.count; i++)
        terms_add(context, &all,
                  term_of_distinct(context, ontology->late_distinct.entries.items[i].value));
    Table names = {0};
    table_set(&context->arena, &names, name, context);
    for (int distance = 0; distance <= FARTHEST; distance++) {
        Terms near = distance < FARTHEST ? statements_near(context, all, &names) : all;
        if (is_inconsistent_with(&explainer, near))
            return needed_among(&explainer, near);
    }
    return (Terms){0};
}

static void report_cause(const Program *program, Terms cause) {
    Context *context = program->context;
    Buffer lines = {.arena = &context->arena};
    for (size_t i = 0; i < cause.count && i < MOST_SHOWN; i++) {
        Place place = source_place(context, cause.items[i]->span.start);
        buffer_format(&lines, "%s %s", i ? ";" : "", notation_of(program, cause.items[i]));
        if (place.source)
            buffer_format(&lines, " (%s:%zu)", place.source->name, place.line);
    }
    if (cause.count > MOST_SHOWN)
        buffer_format(&lines, "; and %zu more", cause.count - MOST_SHOWN);
    if (cause.count)
        report_help(context, cause.count > 1 ? "these cannot all hold:%s" : "this cannot hold:%s",
                    buffer_text(&lines).bytes);
}

// The object that the first of the facts is about, or else the one at the clash.
static Text culprit_of(Context *context, Terms cause, const RdfTerm *at_clash) {
    const RdfTerm *name = at_clash;
    for (size_t i = 0; i < cause.count && name->sort != RDF_IRI; i++)
        if (cause.items[i]->op == OP_FACT)
            name = cause.items[i]->arguments[0]->rdf;
    return name->sort == RDF_IRI
               ? text_format(&context->arena, " about <%.*s>", TEXT_ARGUMENTS(name->text))
               : TEXT("");
}

void refuse_inconsistency(const Program *program, const Tableau *tableau, const char *headline) {
    Context *context = program->context;
    const Element *root = tableau->clash;
    while (root->parent)
        root = root->parent;
    context->fuel = SIZE_MAX / 2;
    Terms cause = cause_of_clash(tableau->ontology, root->individual->name.text);
    report_error(context, tableau->span, "%s: there is a contradiction%s", headline,
                 culprit_of(context, cause, &root->individual->name).bytes);
    report_cause(program, cause);
    context_stop(context);
}

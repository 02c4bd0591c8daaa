// Two things that a traversal needs of its store, and that an endpoint does not promise.
#include "ir/algebra.h"
#include "runtime/eval/traverser.h"

Term *unused_variable(Context *context, Span span) {
    Term *term = term_new_variable(context, span);
    term->variable->name = text_format(&context->arena, "squallc%u", term->variable->number);
    return term;
}

// 1. A blank node's label means nothing outside one answer, though AND may join two answers on it.
// So blank nodes are stored as IRIs, and the functions that could tell are rewritten.

static Term *has_prefix(Context *context, Term *value) {
    Span span = value->span;
    return TERM(context, OP_STRSTARTS, span, TERM(context, OP_STR, span, value),
                term_literal(context, TEXT(NAMED_BLANK_PREFIX), TEXT(XSD "string"), span));
}

static Term *stands_for_blank(Context *context, Term *value) {
    return TERM(context, OP_BOTH, value->span, TERM(context, OP_IS_IRI, value->span, value),
                has_prefix(context, value));
}

static bool may_be_blank(const Term *value) {
    return value->op != OP_RDF && (is_variable(value) || operator_result(value->op) == 'v');
}

static bool spells_argument(const Term *term) {
    return term->op == OP_STR || term->op == OP_IRI ||
           (term->op == OP_CALL && is_iri(term->arguments[0], TEXT(XSD "string")));
}

static Term *see_blanks(void *context, Term *term) {
    if (term->op == OP_SERVICE)
        return term;
    term = term_map(context, term, see_blanks, context);
    Span span = term->span;
    Term *value = term->count ? last_argument(term) : NULL;
    if (!value || !may_be_blank(value))
        return term;
    if (term->op == OP_IS_BLANK)
        return TERM(context, OP_EITHER, span, term, stands_for_blank(context, value));
    if (term->op == OP_IS_IRI)
        return TERM(context, OP_BOTH, span, term,
                    TERM(context, OP_IS_FALSE, span, has_prefix(context, value)));
    return spells_argument(term) ? TERM(context, OP_IF, span, stands_for_blank(context, value),
                                        unused_variable(context, span), term)
                                 : term;
}

Term *with_named_blanks(Context *context, Term *query) {
    return see_blanks(context, query);
}

// 2. The default graph is a set, but most engines match a triple once for each FROM that has it.
// The solutions of a basic graph pattern are a set too, so DISTINCT around each one mends that.

typedef struct {
    Context *context;
    Table blanks; // from a label to its variable
} Merger;

static Term *merge(void *state, Term *term);

static Term *name_blank(void *state, Term *node) {
    Merger *merger = state;
    if (!is_rdf(node, RDF_BLANK))
        return node;
    Term *variable = node->rdf->text.length ? table_get(&merger->blanks, node->rdf->text) : NULL;
    if (!variable)
        table_set(&merger->context->arena, &merger->blanks, node->rdf->text,
                  variable = unused_variable(merger->context, node->span));
    return variable;
}

// Sequences and alternatives count their ways (SPARQL 1.1, section 18.2.2.4).
static void add_path(Context *context, Terms *elements, Term *subject, Term *path, Term *object) {
    Span span = path->span;
    if (path->op == OP_INVERSE) {
        add_path(context, elements, object, path->arguments[0], subject);
    } else if (path->op == OP_SEQUENCE) {
        for (size_t i = 0; i < path->count; i++) {
            Term *next = i + 1 < path->count ? unused_variable(context, span) : object;
            add_path(context, elements, subject, path->arguments[i], next);
            subject = next;
        }
    } else if (path->op == OP_ALTERNATIVE) {
        Terms branches = {0};
        FOR_ARGUMENTS (branch, path)
            terms_add(context, &branches,
                      TERM(context, OP_GROUP, span,
                           TERM(context, OP_TRIPLE, span, subject, branch, object)));
        terms_add(context, elements, term_new(context, OP_UNION, span, branches));
    } else {
        terms_add(context, elements, TERM(context, OP_TRIPLE, span, subject, path, object));
    }
}

static Terms plain_elements(Merger *merger, const Term *group) {
    Terms elements = {0};
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_TRIPLE) {
            Term **parts = term_map(merger->context, element, name_blank, merger)->arguments;
            add_path(merger->context, &elements, parts[0], parts[1], parts[2]);
        } else {
            terms_add(merger->context, &elements, element);
        }
    }
    return elements;
}

static Term *distinct_solutions(Context *context, Terms triples) {
    Span span = triples.items[0]->span;
    Term *pattern = term_new(context, OP_GROUP, span, triples);
    Term *select = term_new(context, OP_SELECT, span, variables_in_scope(context, pattern));
    return select->count
               ? algebra_query(context, term_flagged(context, select, FLAG_DISTINCT), pattern)
               : TERM(context, OP_FILTER, span, TERM(context, OP_MATCHED, span, pattern));
}

static Term *merge_group(Merger *merger, const Term *group) {
    Terms elements = plain_elements(merger, group);
    Terms merged = {0};
    for (size_t start = 0, end = 0; start < elements.count; start = end) {
        while (end < elements.count && elements.items[end]->op == OP_TRIPLE)
            end++;
        terms_add(merger->context, &merged,
                  end > start ? distinct_solutions(merger->context,
                                                   (Terms){elements.items + start, end - start, 0})
                              : merge(merger, elements.items[end++]));
    }
    return term_new(merger->context, OP_GROUP, group->span, merged);
}

static bool holds_count(const Term *term) {
    if (operator_has(term->op, TRAIT_AGGREGATOR) && !(term->flags & FLAG_DISTINCT))
        return true;
    if (term->op == OP_QUERY && !(term->arguments[QUERY_FORM]->flags & FLAG_DISTINCT) &&
        (term->arguments[QUERY_LIMIT]->op != OP_NOTHING ||
         term->arguments[QUERY_OFFSET]->op != OP_NOTHING))
        return true;
    FOR_ARGUMENTS (argument, term)
        if (holds_count(argument))
            return true;
    return false;
}

static Term *merge(void *state, Term *term) {
    Merger *merger = state;
    bool is_test = term->op == OP_MATCHED || term->op == OP_UNMATCHED || term->op == OP_MINUS;
    if (term->op == OP_GRAPH || term->op == OP_SERVICE || term->op == OP_CONSTRUCT ||
        (is_test && !holds_count(term)))
        return term;
    return term->op == OP_GROUP ? merge_group(merger, term)
                                : term_map(merger->context, term, merge, merger);
}

Term *with_merged_graphs(Context *context, Term *program) {
    const Term *form = program->arguments[QUERY_FORM];
    bool gives_set = program->op == OP_QUERY && (form->op == OP_ASK || form->flags & FLAG_DISTINCT);
    return gives_set && !holds_count(program) ? program
                                              : merge(&(Merger){.context = context}, program);
}

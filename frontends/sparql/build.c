// The grammar's longer actions: from tokens and parts to terms of the algebra.
#include "frontends/lexical.h"
#include "frontends/sparql/script_syntax.h"
#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/types/typer.h"

static Text resolve(SparqlParser *parser, LexToken iri) {
    return lexical_iri(parser->context, &parser->program->prologue, iri.text, iri.span);
}

// Makes a call of IRI() independent of the base, if its argument is a constant.
static bool settle_iri_call(SparqlParser *parser, Term *call) {
    Term *argument = call->count == 1 ? call->arguments[0] : call;
    if (argument->op != OP_RDF || rdf_kinds(argument->rdf) != KIND_STRING)
        return argument->op == OP_RDF;
    Text iri =
        iri_resolve(&parser->context->arena, parser->program->prologue.base, argument->rdf->text);
    call->arguments[0] =
        term_literal(parser->context, iri, argument->rdf->datatype, argument->span);
    return iri_is_absolute(iri);
}

// IRI() resolves against the last BASE at run time, so earlier calls must not depend on the base.
void build_base(SparqlParser *parser, LexToken iri) {
    Text base = resolve(parser, iri);
    if (text_equal(base, parser->program->prologue.base))
        return;
    FOR_TERMS (call, parser->iri_calls) {
        if (settle_iri_call(parser, call))
            continue;
        report_error(parser->context, iri.span,
                     "the base cannot change after a call of IRI() that may need it");
        report_help(parser->context, "send the operations from here on as another request");
    }
    parser->iri_calls.count = 0;
    parser->program->prologue.base = base;
}

void build_prefix(SparqlParser *parser, LexToken name, LexToken iri) {
    prologue_declare(&parser->context->arena, &parser->program->prologue,
                     text_slice(name.text, 0, name.text.length - 1), resolve(parser, iri));
}

Term *build_variable(SparqlParser *parser, LexToken token) {
    Context *context = parser->context;
    bool has_sign = token.text.bytes[0] == '?' || token.text.bytes[0] == '$';
    Text name = text_slice(token.text, has_sign, token.text.length);
    Variable *known = table_get(&parser->variables, name);
    if (known)
        return term_variable(context, known, token.span);
    Term *first = term_new_variable(context, token.span);
    first->variable->name = name;
    table_set(&context->arena, &parser->variables, name, first->variable);
    terms_add(context, &parser->program->typed, first);
    return first;
}

Term *build_iri(SparqlParser *parser, LexToken token) {
    Context *context = parser->context;
    Text iri =
        token.text.bytes[0] == '<'
            ? resolve(parser, token)
            : lexical_prefixed_name(context, &parser->program->prologue, token.text, token.span);
    return term_iri(context, iri, token.span);
}

static Text string_of(SparqlParser *parser, LexToken token) {
    Text text = token.text;
    uint32_t quotes = text.length > 2 && text.bytes[0] == text.bytes[1] ? 3 : 1;
    return lexical_unescape(parser->context, text_slice(text, quotes, text.length - quotes),
                            token.span.start + quotes);
}

Term *build_plain_literal(SparqlParser *parser, LexToken string) {
    return term_string(parser->context, string_of(parser, string), string.span);
}

Term *build_tagged_literal(SparqlParser *parser, LexToken string, LexToken tag) {
    return lexical_tagged(parser->context, string_of(parser, string),
                          text_slice(tag.text, 1, tag.text.length),
                          span_cover(string.span, tag.span));
}

Term *build_typed_literal(SparqlParser *parser, LexToken string, const Term *datatype) {
    if (is_iri(datatype, TEXT(RDF "langString"))) {
        report_error(parser->context, datatype->span, "an rdf:langString needs a language");
        report_help(parser->context, "write it as \"text\"@en");
    }
    return term_literal(parser->context, string_of(parser, string), datatype->rdf->text,
                        span_cover(string.span, datatype->span));
}

Term *build_boolean(SparqlParser *parser, LexToken token) {
    return term_boolean(parser->context, ascii_lower(token.text.bytes[0]) == 't', token.span);
}

Term *build_labelled_blank(SparqlParser *parser, LexToken label) {
    Text name = text_slice(label.text, 2, label.text.length);
    Term *blank = term_rdf(parser->context, (RdfTerm){.sort = RDF_BLANK, .text = name}, label.span);
    table_set(&parser->context->arena, &parser->labels, name, blank);
    return blank;
}

Term *build_anonymous_blank(SparqlParser *parser, Span span) {
    Term *blank = term_rdf(parser->context, (RdfTerm){.sort = RDF_BLANK}, span);
    PUSH(&parser->context->arena, parser->anonymous, (RdfTerm *)blank->rdf);
    return blank;
}

void label_anonymous_blanks(SparqlParser *parser) {
    for (size_t i = 0; i < parser->anonymous.count; i++) {
        RdfTerm *blank = parser->anonymous.items[i];
        do
            blank->text = text_format(&parser->context->arena, "b%zu", ++parser->label_count);
        while (table_get(&parser->labels, blank->text));
    }
    parser->anonymous.count = 0;
}

static void add_triple(Context *context, Terms *triples, Term *subject, Property property) {
    Term *object = property.object.term;
    Span span = {subject->span.start,
                 subject->span.end > object->span.end ? subject->span.end : object->span.end};
    terms_add(context, triples, TERM(context, OP_TRIPLE, span, subject, property.verb, object));
    terms_add_all(context, triples, property.object.triples);
}

void build_triples(SparqlParser *parser, Terms *triples, GraphNode subject, Properties properties) {
    terms_add_all(parser->context, triples, subject.triples);
    for (size_t i = 0; i < properties.count; i++)
        add_triple(parser->context, triples, subject.term, properties.items[i]);
}

GraphNode build_property_list(SparqlParser *parser, Properties properties, Span span) {
    GraphNode node = {.term = build_anonymous_blank(parser, span)};
    build_triples(parser, &node.triples, node, properties);
    return node;
}

// Section 4.2.3
GraphNode build_collection(SparqlParser *parser, GraphNodes members, Span span) {
    Context *context = parser->context;
    Term *first = term_iri(context, TEXT(RDF "first"), span);
    Term *rest = term_iri(context, TEXT(RDF "rest"), span);
    GraphNode list = {.term = build_anonymous_blank(parser, span)};
    Term *cell = list.term;
    for (size_t i = 0; i < members.count; i++) {
        Term *next = i + 1 < members.count ? build_anonymous_blank(parser, span)
                                           : term_iri(context, TEXT(RDF "nil"), span);
        add_triple(context, &list.triples, cell, (Property){first, members.items[i]});
        add_triple(context, &list.triples, cell, (Property){rest, {.term = next}});
        cell = next;
    }
    return list;
}

Term *build_from(SparqlParser *parser, Operator op, Span start, Terms arguments) {
    Span end = arguments.count ? arguments.items[arguments.count - 1]->span : start;
    return term_new(parser->context, op, span_cover(start, end), arguments);
}

Term *build_chain(SparqlParser *parser, Operator op, Terms operands) {
    Term *first = operands.items[0];
    return operands.count == 1 ? first : build_from(parser, op, first->span, operands);
}

Term *build_call(SparqlParser *parser, Operator op, Span start, Term *first, const Term *list) {
    Terms arguments = {0};
    if (first)
        terms_add(parser->context, &arguments, first);
    terms_add_all(parser->context, &arguments, arguments_of(list));
    Term *call = term_new(parser->context, op, span_cover(start, list->span), arguments);
    call->flags = list->flags;
    return call;
}

Term *build_function(SparqlParser *parser, LexToken name, const Term *list) {
    Term *callee = name.op == OP_CALL ? function_named_by(parser->context, name) : NULL;
    Term *call = build_call(parser, name.op, name.span, callee, list);
    check_argument_count(parser->context, call, name.text);
    if (name.op == OP_IRI)
        terms_add(parser->context, &parser->iri_calls, call);
    return call;
}

Term *build_values(SparqlParser *parser, Span span, Term *variables, Terms rows) {
    Term *values = term_allocate(parser->context, OP_VALUES, span, rows.count + 1);
    values->arguments[0] = variables;
    for (size_t i = 0; i < rows.count; i++) {
        Term *row = values->arguments[i + 1] = rows.items[i];
        if (row->count == variables->count)
            continue;
        report_error(parser->context, row->span, "this row has %u value%s for %u variable%s",
                     row->count, row->count == 1 ? "" : "s", variables->count,
                     variables->count == 1 ? "" : "s");
        report_help(parser->context, "give one for each; UNDEF leaves a variable unbound");
    }
    return values;
}

// The columns are a set, and some engines refuse one that is named twice.
Term *build_select(SparqlParser *parser, Span start, unsigned flags, Terms items) {
    uint32_t seen = new_mark(parser->context);
    Terms columns = {0};
    FOR_TERMS (item, items) {
        if (!is_variable(item) || item->variable->mark != seen)
            terms_add(parser->context, &columns, item);
        (is_variable(item) ? item : last_argument(item))->variable->mark = seen;
    }
    return term_flagged(parser->context, build_from(parser, OP_SELECT, start, columns), flags);
}

static void set_part(Term *query, size_t index, Term *part) {
    if (!part)
        return;
    query->arguments[index] = part;
    if (part->span.end > query->span.end)
        query->span.end = part->span.end;
}

Term *build_query(SparqlParser *parser, Term *form, Terms dataset, Term *where,
                  Modifiers modifiers) {
    Term *query = algebra_query(parser->context, form, where);
    set_part(query, QUERY_DATASET, build_from(parser, OP_LIST, form->span, dataset));
    set_part(query, QUERY_WHERE, where);
    set_part(query, QUERY_GROUP_BY, modifiers.group_by);
    set_part(query, QUERY_HAVING, modifiers.having);
    set_part(query, QUERY_ORDER_BY, modifiers.order_by);
    set_part(query, QUERY_OFFSET, modifiers.offset);
    set_part(query, QUERY_LIMIT, modifiers.limit);
    set_part(query, QUERY_VALUES, modifiers.values);
    return query;
}

Term *build_modify(SparqlParser *parser, Span start, Term *deleted, Term *inserted, Terms dataset,
                   Term *where) {
    Term *nothing = term_constant(parser->context, OP_NOTHING, start);
    Term *graphs = build_from(parser, OP_LIST, start, dataset);
    return build_from(
        parser, OP_MODIFY, start,
        TERMS(nothing, deleted ? deleted : nothing, inserted ? inserted : nothing, graphs, where));
}

// The grammar's longer actions: names and their scopes, and the axioms that the notation abridges.
#include "frontends/ldl/parser.h"

#include "frontends/lexical.h"
#include "ir/dl/values.h"

// A chain of lets is a list, not nesting, but the passes recurse on it all the same.
enum { LETS_PER_LEVEL = 48, LEVELS_PER_NESTING = 2 };

static bool is_ascii(Token token) {
    return (unsigned char)token.text.bytes[0] < 0x80;
}

Term *ldl_spelt(Token token, Term *term) {
    term->flags |= is_ascii(token) ? FLAG_WORD : FLAG_SYMBOL;
    return term;
}

static bool is_bare(Token token) {
    return text_find(token.text, ':') == token.text.length && token.text.bytes[0] != '<';
}

static Term *iri_of(LdlParser *parser, Token token) {
    Context *context = parser->context;
    if (text_equal(token.text, TEXT("xsd:String"))) // as Listing 3 has it
        token.text = TEXT("xsd:string");
    if (!is_bare(token))
        return build_iri(&parser->sparql, token);
    const Prefix *namespace = prologue_find(&parser->sparql.program->prologue, TEXT(""));
    Text name = lexical_normalise(context, token.text);
    Text iri = text_join(&context->arena, namespace->iri, name);
    return term_iri(context, lexical_expanded(context, iri, token.span), token.span);
}

Term *ldl_name(LdlParser *parser, Token token) {
    Term *name = iri_of(parser, token);
    Table *names = &parser->sparql.program->names;
    if (!parser->reads_axioms && !table_get(names, name->rdf->text)) {
        Text *written = NEW(&parser->context->arena, Text);
        *written = token.text;
        table_set(&parser->context->arena, names, name->rdf->text, written);
    }
    return name;
}

static const Binding *binding_of(LdlParser *parser, Token name) {
    return parser->scope.entries.count
               ? table_get(&parser->scope, lexical_normalise(parser->context, name.text))
               : NULL;
}

Term *ldl_identifier(LdlParser *parser, Token token) {
    const Binding *binding = binding_of(parser, token);
    return binding ? term_variable(parser->context, binding->variable->variable, token.span)
                   : ldl_name(parser, token);
}

Term *ldl_nominal(LdlParser *parser, Token token) {
    if (binding_of(parser, token)) {
        report_error(parser->context, token.span, "a concept cannot mention the variable %.*s",
                     TEXT_ARGUMENTS(token.text));
        report_help(parser->context, "compare with '=', or write :%.*s for the object of that name",
                    TEXT_ARGUMENTS(token.text));
    }
    return ldl_name(parser, token);
}

Term *ldl_keyword_type(LdlParser *parser, Token token) {
    char first = token.text.bytes[0];
    if (!ascii_is_lower(first)) {
        bool is_top = first == 'T' || text_equal(token.text, TEXT("⊤"));
        Text iri = is_top ? TEXT(OWL "Thing") : TEXT(OWL "Nothing");
        return ldl_spelt(token, term_iri(parser->context, iri, token.span));
    }
    Text iri = first == 's'   ? TEXT(XSD "string")
               : first == 'i' ? TEXT(XSD "integer")
                              : TEXT(XSD "boolean");
    Term *type = term_iri(parser->context, iri, token.span);
    type->flags = FLAG_WORD;
    return type;
}

Term *ldl_bind(LdlParser *parser, Token name) {
    Context *context = parser->context;
    Text key = lexical_normalise(context, name.text);
    Binding *binding = NEW(&context->arena, Binding);
    *binding = (Binding){term_new_variable(context, name.span), table_get(&parser->scope, key)};
    binding->variable->variable->name = key;
    table_set(&context->arena, &parser->scope, key, binding);
    return binding->variable;
}

Term *ldl_unbind(LdlParser *parser, Term *variable) {
    const Binding *binding = table_get(&parser->scope, variable->variable->name);
    table_set(&parser->context->arena, &parser->scope, variable->variable->name, binding->hidden);
    return variable;
}

Term *ldl_chain(LdlParser *parser, Operator op, Chain chain) {
    Term *term = build_chain(&parser->sparql, op, chain.operands);
    return chain.operands.count > 1 ? ldl_spelt(chain.connective, term) : term;
}

static void state(LdlParser *parser, Term *axiom) {
    terms_add(parser->context, parser->axioms, axiom);
}

// a : C is {a} ⊑ C.
void ldl_state_member(LdlParser *parser, Term *object, Term *concept) {
    Context *context = parser->context;
    Span span = span_cover(object->span, concept->span);
    if (concept->op == OP_RDF && !is_datatype(concept->rdf->text))
        state(parser, TERM(context, OP_FACT, span, object,
                           term_iri(context, TEXT(RDF "type"), span), concept));
    else
        state(parser, TERM(context, OP_INCLUSION, span,
                           TERM(context, OP_ONE_OF, object->span, object), concept));
}

void ldl_state_pair(LdlParser *parser, Term *subject, Term *role, Term *object) {
    Span span = {subject->span.start < object->span.start ? subject->span.start
                                                          : object->span.start,
                 role->span.end};
    if (role->op == OP_INVERSE)
        ldl_state_pair(parser, object, role->arguments[0], subject);
    else if (is_rdf(subject, RDF_LITERAL))
        report_error(parser->context, subject->span, "a value cannot be the subject of a role");
    else
        state(parser, TERM(parser->context, OP_FACT, span, subject, role, object));
}

// Figure 1
void ldl_state_limit(LdlParser *parser, Token keyword, Term *role, Term *concept) {
    Context *context = parser->context;
    Span span = span_cover(keyword.span, concept->span);
    Term *top = term_iri(context, TEXT(OWL "Thing"), span);
    bool is_domain = keyword.op == OP_SOME;
    Term *restriction = TERM(context, keyword.op, span, role, is_domain ? top : concept);
    state(parser, TERM(context, OP_INCLUSION, span, is_domain ? restriction : top,
                       is_domain ? concept : restriction));
}

static void limit_depth(Context *context, const Term *term, size_t depth) {
    if (depth / LETS_PER_LEVEL / LEVELS_PER_NESTING > context->limits.nesting)
        refuse_nesting(context, term->span);
    for (size_t i = 0; i < term->count; i++)
        limit_depth(context, term->arguments[i],
                    depth + (term->op == OP_LET && i == 2 ? 2 : LETS_PER_LEVEL));
}

static void run(LdlParser *parser, Program *program, const Source *source) {
    parser->context = program->context;
    parser->sparql = (SparqlParser){.program = program, .context = program->context};
    reader_run(&(Reader){.context = program->context,
                         .syntax = &ldl_syntax,
                         .parser = parser,
                         .source = source,
                         .cursor = source->text.bytes});
}

void ldl_parse(Program *program, const Source *source) {
    LdlParser parser = {0};
    run(&parser, program, source);
    limit_depth(program->context, parser.result, 0);
    program->term = TERM(program->context, OP_SCRIPT, parser.result->span, parser.result);
}

// The file's prefixes are its own.
void ldl_read_notation(Program *program, const Source *source, Terms *axioms) {
    size_t first = axioms->count;
    Program own = program_new(program->context, program->settings, true);
    run(&(LdlParser){.reads_axioms = true, .axioms = axioms}, &own, source);
    for (size_t i = first; i < axioms->count; i++)
        limit_depth(program->context, axioms->items[i], 0);
}

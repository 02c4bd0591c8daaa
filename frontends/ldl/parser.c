// The grammar's longer actions: names and their scopes, and the axioms that the notation abridges.
#include "frontends/ldl/parser.h"

#include "frontends/lexical.h"
#include "ir/reasoner/data_ranges.h"

// A chain of lets is a list, not nesting, but the passes recurse on it all the same.
enum { LETS_PER_NESTING = 48 };

static bool is_ascii(LexToken token) {
    return (unsigned char)token.text.bytes[0] < 0x80;
}

Term *ldl_spelt(LexToken token, Term *term) {
    term->flags |= is_ascii(token) ? FLAG_WORD : FLAG_SYMBOL;
    return term;
}

static bool is_bare(LexToken token) {
    return !text_has(token.text, ':') && token.text.bytes[0] != '<';
}

static Term *iri_of(LdlParser *parser, LexToken token) {
    Context *context = parser->context;
    if (TEXT_IS(token.text, "xsd:String")) // as Listing 3 has it
        token.text = TEXT("xsd:string");
    if (!is_bare(token))
        return build_iri(&parser->sparql, token);
    const Prefix *namespace = prologue_find(&parser->sparql.program->prologue, TEXT(""));
    Text name = lexical_normalise(context, token.text);
    Text iri = text_join(&context->arena, namespace->iri, name);
    return term_iri(context, iri_paid_for(context, iri, token.span), token.span);
}

Term *ldl_name(LdlParser *parser, LexToken token) {
    Term *name = iri_of(parser, token);
    Table *names = &parser->sparql.program->names;
    if (!parser->reads_axioms && !table_get(names, name->rdf->text)) {
        Text *written = NEW(&parser->context->arena, Text);
        *written = token.text;
        table_set(&parser->context->arena, names, name->rdf->text, written);
    }
    return name;
}

static const Term *binder_of(LdlParser *parser, LexToken name) {
    return binders_depth(&parser->scope)
               ? binders_find(&parser->scope, lexical_normalise(parser->context, name.text))
               : NULL;
}

// --param and --bind replace variables by name. Only free variables get a name, so that a bound one
// is never replaced.
Term *ldl_identifier(LdlParser *parser, LexToken token) {
    const Term *binder = binder_of(parser, token);
    if (binder)
        return term_variable(parser->context, binder->variable, token.span);
    if (!is_bare(token))
        return ldl_name(parser, token);
    Term *free = term_new_variable(parser->context, token.span);
    free->variable->name = lexical_normalise(parser->context, token.text);
    free->variable->replacement = ldl_name(parser, token);
    return free;
}

Term *ldl_nominal(LdlParser *parser, LexToken token) {
    if (binder_of(parser, token)) {
        report_error(parser->context, token.span, "a concept cannot mention the variable %.*s",
                     TEXT_ARGUMENTS(token.text));
        report_help(parser->context, "compare with '=', or write :%.*s for the object of that name",
                    TEXT_ARGUMENTS(token.text));
    }
    return ldl_name(parser, token);
}

Term *ldl_keyword_type(LdlParser *parser, LexToken token) {
    char first = token.text.bytes[0];
    if (!ascii_is_lower(first)) {
        bool is_top = first == 'T' || TEXT_IS(token.text, "⊤");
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

Term *ldl_count(LdlParser *parser, LexToken token) {
    Term *count = lexical_number(parser->context, token.text, token.span);
    if (!term_as_count(count, &(size_t){0}))
        report_error(parser->context, token.span,
                     "a count is a whole number of at most nine digits");
    return count;
}

Term *ldl_facet(LdlParser *parser, LexToken token) {
    static const char signs[][2][16] = {
        {"<", "maxExclusive"}, {"<=", "maxInclusive"}, {"≤", "maxInclusive"},
        {">", "minExclusive"}, {">=", "minInclusive"}, {"≥", "minInclusive"},
    };
    Text name = token.text;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        name = text_equal(token.text, text_of(signs[i][0])) ? text_of(signs[i][1]) : name;
    Text space = TEXT_IS(name, "langRange") ? TEXT(RDF) : TEXT(XSD);
    return term_iri(parser->context, text_join(&parser->context->arena, space, name), token.span);
}

Term *ldl_bind(LdlParser *parser, LexToken name) {
    Term *binder = term_new_variable(parser->context, name.span);
    binder->variable->hint = lexical_normalise(parser->context, name.text);
    binders_push(parser->context, &parser->scope, binder->variable->hint, binder);
    return binder;
}

Term *ldl_unbind(LdlParser *parser, Term *variable) {
    binders_pop_to(parser->context, &parser->scope, binders_depth(&parser->scope) - 1);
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

void ldl_state_roles(LdlParser *parser, Terms chain, LexToken relation, Term *role) {
    Terms roles = terms_joined(parser->context, chain, TERMS(role));
    if (relation.op == OP_EQUIVALENCE && chain.count > 1)
        report_error(parser->context, relation.span, "a chain can only be included in a role");
    state(parser,
          term_new(parser->context, relation.op == OP_INCLUSION ? OP_SUB_ROLE : OP_SAME_ROLE,
                   span_cover(chain.items[0]->span, role->span), roles));
}

// Figure 1
void ldl_state_limit(LdlParser *parser, LexToken keyword, Term *role, Term *concept) {
    Context *context = parser->context;
    Span span = span_cover(keyword.span, concept->span);
    Term *top = term_iri(context, TEXT(OWL "Thing"), span);
    bool is_domain = keyword.op == OP_SOME;
    Term *restriction = TERM(context, keyword.op, span, role, is_domain ? top : concept);
    state(parser, TERM(context, OP_INCLUSION, span, is_domain ? restriction : top,
                       is_domain ? concept : restriction));
}

// Each case of a type-case becomes an `if` within those before it.
static size_t depth_of_part(const Term *term, size_t index) {
    if (term->op == OP_LET && index == 2)
        return LEVELS_PER_NESTING;
    return (term->op == OP_TYPE_CASE ? index + 1 : 1) * LETS_PER_NESTING;
}

static void limit_depth(Context *context, const Term *term, size_t depth) {
    if (depth / LETS_PER_NESTING / LEVELS_PER_NESTING > context->limits.nesting)
        refuse_nesting(context, term->span);
    for (size_t i = 0; i < term->count; i++)
        limit_depth(context, term->arguments[i], depth + depth_of_part(term, i));
}

static void run(LdlParser *parser, Program *program, const Source *source) {
    parser->context = program->context;
    parser->sparql = (SparqlParser){.program = program, .context = program->context};
    reader_read(program->context, &ldl_syntax, parser, source);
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

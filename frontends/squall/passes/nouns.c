// Words whose meaning depends on the rest of the sentence, or on the schema.
#include "frontends/squall/passes/nouns.h"

#include "frontends/squall/squall.h"
#include "ir/core/logic.h"
#include "ir/core/variable_sets.h"
#include "ir/vocabulary/schema.h"

static bool is_resource(const Term *value) {
    if (is_variable(value))
        return value->variable->kinds == KINDS_RESOURCE;
    return value->op == OP_LABEL || (value->op == OP_RDF && rdf_kinds(value->rdf) == KIND_IRI);
}

static bool is_literal(const Term *value) {
    return is_variable(value) ? value->variable->kinds == KINDS_LITERAL
                              : is_rdf(value, RDF_LITERAL) || is_expression(value);
}

static bool note_resource(const Term *value) {
    if (!is_variable(value) || is_resource(value))
        return false;
    value->variable->kinds = KINDS_RESOURCE;
    return true;
}

static void note_range(const Schema *schema, const Term *term) {
    Kinds range = term->op == OP_STATES ? schema_entry(schema, term->arguments[1]).range : 0;
    if (range && is_variable(term->arguments[2]) && kinds_within(range, KINDS_RESOURCE))
        term->arguments[2]->variable->kinds = KINDS_RESOURCE;
    else if (range && is_variable(term->arguments[2]) && kinds_within(range, KINDS_LITERAL))
        term->arguments[2]->variable->kinds = KINDS_LITERAL;
    FOR_ARGUMENTS (argument, term)
        note_range(schema, argument);
}

static bool note_if_alike(const Term *left, const Term *right) {
    return (is_resource(left) && note_resource(right)) ||
           (is_resource(right) && note_resource(left));
}

static bool note_resources(Context *context, const Term *term) {
    bool has_changed = false;
    spend(context, 1, term->span);
    if (term->op == OP_STATES || term->op == OP_FACT || term->op == OP_NOUN)
        return note_resource(term->arguments[0]);
    if (term->op == OP_SAME)
        return note_if_alike(term->arguments[0], term->arguments[1]);
    if (term->op == OP_REFERENT)
        has_changed = note_if_alike(term->arguments[0], term->arguments[1]->arguments[0]);
    FOR_ARGUMENTS (argument, term)
        has_changed |= note_resources(context, argument);
    return has_changed;
}

void find_resources(Program *program) {
    if (!(program->features & HAS_ATTRIBUTE))
        return;
    note_range(program->settings->schema, program->term);
    while (note_resources(program->context, program->term))
        continue;
}

static void forget_kinds(const Term *term) {
    if (is_variable(term))
        term->variable->kinds = KINDS_ANY;
    FOR_ARGUMENTS (argument, term)
        forget_kinds(argument);
}

void forget_resources(const Program *program) {
    if (program->features & HAS_ATTRIBUTE)
        forget_kinds(program->term);
}

Term *resolve_attribute(Program *program, Term *attribute, bool is_asserted) {
    Term *const *parts = attribute->arguments;
    Term *owner = parts[0];
    if (!is_literal(owner) && (is_asserted || is_resource(owner) ||
                               schema_entry(program->settings->schema, parts[1]).is_property))
        return TERM(program->context, OP_STATES, attribute->span, owner, parts[1], parts[3]);
    return TERM(program->context, OP_SAME, attribute->span, parts[3], parts[2]);
}

// The report reads "an author" as "an author of []", and "a topic" as a class. Only a schema can
// tell which a word is, so without one it is either.
Term *resolve_noun(Program *program, Term *noun, bool is_asserted) {
    Context *context = program->context;
    Span span = noun->span;
    Term *name = noun->arguments[1];
    SchemaEntry entry = schema_entry(program->settings->schema, name);
    Term *member = TERM(context, OP_STATES, span, noun->arguments[0],
                        term_iri(context, TEXT(RDF "type"), span), name);
    if (is_asserted || (program->settings->schema && (entry.is_class || !entry.is_property)))
        return member;
    Term *owner = term_new_variable(context, span);
    owner->variable->hint = TEXT("owner");
    Term *value = logic_exists(context, TERMS(owner),
                               TERM(context, OP_STATES, span, owner, name, noun->arguments[0]));
    return entry.is_property ? value : TERM(context, OP_OR, span, member, value);
}

// Beyond ASCII, the engine lowers the case of both sides, so that they agree.
static Term *lower_case(Context *context, Text word, Span span) {
    Buffer lower = {.arena = &context->arena};
    bool is_ascii = true;
    for (size_t i = 0; i < word.length; i++) {
        buffer_add_byte(&lower, ascii_lower(word.bytes[i]));
        is_ascii &= (unsigned char)word.bytes[i] < 0x80;
    }
    Term *literal = term_string(context, buffer_text(&lower), span);
    return is_ascii ? literal : TERM(context, OP_LCASE, span, literal);
}

Term *resolve_quote(Program *program, Term *quoted, bool is_asserted) {
    Context *context = program->context;
    Span span = quoted->span;
    if (is_asserted || program->is_update)
        return term_new(context, OP_SAME, span, arguments_of(quoted));
    Term *text = TERM(context, OP_LCASE, span, TERM(context, OP_STR, span, quoted->arguments[0]));
    Terms tests = {0};
    for (Text rest = quoted->arguments[1]->rdf->text; rest.length;) {
        Text word = text_split(&rest, ' ');
        if (word.length)
            terms_add(context, &tests,
                      TERM(context, OP_CONTAINS, span, text, lower_case(context, word, span)));
    }
    return tests.count ? TERM(context, OP_HOLDS, span, logic_join(context, OP_BOTH, tests, span))
                       : term_constant(context, OP_AND, span);
}

// p?+ and p+? are p*, and a closure taken twice is taken once.
static Term *closed_path(Context *context, Operator op, Term *path, Span span) {
    if (path->op == OP_ZERO_OR_MORE || path->op == OP_ONE_OR_MORE || path->op == OP_ZERO_OR_ONE)
        return TERM(context, path->op == op ? op : OP_ZERO_OR_MORE, span, path->arguments[0]);
    return TERM(context, op, span, path);
}

// The path from `start` along which the formula relates its two variables, or NULL.
static Term *path_of(Program *program, Term *formula, const Term *start) {
    Context *context = program->context;
    if (formula->op == OP_OR) {
        Terms paths = {0};
        FOR_ARGUMENTS (alternative, formula) {
            Term *path = path_of(program, alternative, start);
            if (!path)
                return NULL;
            terms_add_all(context, &paths,
                          path->op == OP_ALTERNATIVE ? arguments_of(path) : TERMS(path));
        }
        return logic_join(context, OP_ALTERNATIVE, paths, formula->span);
    }
    if (formula->op == OP_CLOSURE)
        formula = resolve_closure(program, formula);
    if (formula->op != OP_STATES && formula->op != OP_FACT && formula->op != OP_ATTRIBUTE)
        return NULL;
    Term *path = formula->arguments[1];
    if (!is_rdf(path, RDF_IRI) && !operator_has(path->op, TRAIT_PATH))
        return NULL;
    return term_equal(formula->arguments[0], start) ? path
                                                    : TERM(context, OP_INVERSE, path->span, path);
}

Term *resolve_closure(Program *program, Term *closure) {
    Context *context = program->context;
    Term *relation = closure->arguments[1];
    Term *path = path_of(program, last_argument(relation), relation->arguments[0]);
    if (!path) {
        report_error(context, closure->span,
                     "only named properties, and 'or' between them, have a closure");
        report_help(context, program->settings->wikidata
                                 ? "give the property's identifier, as in <P279:subclass_of>+"
                                 : "write, for example: trans (parent or spouse)");
        context_stop(context);
    }
    return TERM(context, OP_STATES, closure->span, closure->arguments[2],
                closed_path(context, closure->arguments[0]->op, path, closure->span),
                closure->arguments[3]);
}

typedef struct {
    Program *program;
    Table statements; // from the bytes of a variable's number to a Quad
} ReifiedQuads;

typedef struct {
    bool is_statement, has_graph;
    Term *parts[3];
} ReifiedQuad;

static bool is_graph_property(const Program *program, const Term *property) {
    Text space = prologue_find(&program->prologue, TEXT(""))->iri;
    return is_rdf(property, RDF_IRI) && text_starts_with(property->rdf->text, space) &&
           TEXT_IS(text_slice(property->rdf->text, space.length, property->rdf->text.length),
                   "graph");
}

static ReifiedQuad *quad_of(ReifiedQuads *quads, const Term *variable, bool creates) {
    Arena *arena = &quads->program->context->arena;
    Text key = variable_key(variable);
    ReifiedQuad *quad = table_get(&quads->statements, key);
    if (!quad && creates)
        table_set(arena, &quads->statements, key, quad = NEW(arena, ReifiedQuad));
    return quad;
}

static void find_quads(ReifiedQuads *quads, const Term *term, const Term *alias[2]) {
    if (term->op == OP_STATES && is_variable(term->arguments[0])) {
        const Term *subject =
            alias[0] && term_equal(term->arguments[0], alias[0]) ? alias[1] : term->arguments[0];
        if (is_variable(subject) && is_iri(term->arguments[2], TEXT(RDF "Statement")))
            quad_of(quads, subject, true)->is_statement = true;
        else if (is_variable(subject) && is_graph_property(quads->program, term->arguments[1]))
            quad_of(quads, subject, true)->has_graph = true;
    }
    FOR_ARGUMENTS (argument, term)
        find_quads(quads, argument,
                   term->op == OP_REFERENT
                       ? (const Term *[]){term->arguments[1]->arguments[0], term->arguments[0]}
                       : alias);
}

static ReifiedQuad *whole_quad(ReifiedQuads *quads, const Term *value) {
    ReifiedQuad *quad = is_variable(value) ? quad_of(quads, value, false) : NULL;
    if (!quad || !quad->is_statement || !quad->has_graph)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(quad->parts); i++)
        if (!quad->parts[i])
            quad->parts[i] = term_new_variable(quads->program->context, value->span);
    quads->program->features |= HAS_FREE_VARIABLE;
    return quad;
}

static Term *rewrite_quads(void *state, Term *term) {
    static const char roles[][56] = {RDF "subject", RDF "predicate", RDF "object"};
    ReifiedQuads *quads = state;
    Context *context = quads->program->context;
    ReifiedQuad *quad = term->op == OP_STATES || term->op == OP_REFERENT
                            ? whole_quad(quads, term->arguments[0])
                            : NULL;
    if (!quad)
        return term_map(context, term, rewrite_quads, quads);
    if (term->op == OP_REFERENT)
        return rewrite_quads(
            quads, term_instantiate(context, term->arguments[1], TERMS(term->arguments[0])));
    Term *value = term->arguments[2];
    if (is_graph_property(quads->program, term->arguments[1]))
        return TERM(context, OP_IN_GRAPH, term->span, value,
                    term_new(context, OP_FACT, term->span, (Terms){quad->parts, 3, 0}));
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (is_iri(term->arguments[1], text_of(roles[i])))
            return TERM(context, OP_SAME, term->span, quad->parts[i], value);
    if (!is_iri(value, TEXT(RDF "Statement")))
        report_error(
            context, term->span,
            "a statement with a graph has only rdf:subject, rdf:predicate and rdf:object besides");
    return term_constant(context, OP_AND, term->span);
}

Term *resolve_quads(Program *program, Term *term) {
    if (!(program->features & HAS_STATEMENT))
        return term;
    ReifiedQuads quads = {.program = program};
    find_quads(&quads, term, (const Term *[]){NULL, NULL});
    return quads.statements.entries.count ? rewrite_quads(&quads, term) : term;
}

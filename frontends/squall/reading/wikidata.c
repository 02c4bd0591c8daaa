// Wikidata's vocabulary: identifiers, labels, and the predicates of its statements.
#include "frontends/squall/reading/wikidata.h"

#include "frontends/lexical.h"
#include "ir/core/variables.h"

#define WD "http://www.wikidata.org/entity/"
#define PROP "http://www.wikidata.org/prop/"
#define WIKIBASE "http://wikiba.se/ontology#"

static const struct {
    char prefix[4], iri[48], link[48];
} claims[] = {
    [CLAIM_DIRECT] = {"wdt", PROP "direct/", WIKIBASE "directClaim"},
    [CLAIM_STATEMENT] = {"p", PROP, WIKIBASE "claim"},
    [CLAIM_VALUE] = {"ps", PROP "statement/", WIKIBASE "statementProperty"},
    [CLAIM_QUALIFIER] = {"pq", PROP "qualifier/", WIKIBASE "qualifier"},
};

char identifier_sort(Text name) {
    if (name.length < 2 || (name.bytes[0] != 'P' && name.bytes[0] != 'Q'))
        return 0;
    for (size_t i = 1; i < name.length; i++)
        if (!ascii_is_digit(name.bytes[i]))
            return 0;
    return name.bytes[0];
}

static Text inside(const Token *token) {
    return token->form == FORM_IRI ? text_slice(token->stem, 1, token->stem.length - 1)
                                   : token->stem;
}

// "Soldier:_76" is a label, though it could be an IRI.
static bool is_address(Text name) {
    Text rest = name;
    Text scheme = text_split(&rest, ':');
    return iri_is_absolute(name) && (text_starts_with(rest, TEXT("//")) || TEXT_IS(scheme, "urn") ||
                                     TEXT_IS(scheme, "mailto"));
}

char wikidata_sort_of(const Program *program, const Token *token) {
    if (!program->settings->wikidata || token->form == FORM_VARIABLE)
        return 0;
    Text name = inside(token);
    if (token->form == FORM_PREFIXED_NAME || is_address(name))
        return identifier_sort(iri_local_name(name));
    return identifier_sort(text_split(&name, ':'));
}

Text label_of_name(Context *context, Text name) {
    Buffer label = {.arena = &context->arena};
    for (size_t i = 0; i < name.length; i++)
        buffer_add(&label, name.bytes[i] == '_' ? TEXT(" ") : text_slice(name, i, i + 1));
    return buffer_text(&label);
}

static void remember_name(Program *program, Text iri, Text name) {
    Arena *arena = &program->context->arena;
    Text *kept = NEW(arena, Text);
    *kept = name;
    if (name.length)
        table_set(arena, &program->names, iri, kept);
}

static Term *entity(Program *program, Text identifier, Text name, bool is_property, Span span) {
    Text space = is_property ? text_of(claims[CLAIM_DIRECT].iri) : TEXT(WD);
    Text iri = text_join(&program->context->arena, space, identifier);
    remember_name(program, iri, name);
    return term_iri(program->context, iri, span);
}

static Term *labelled(Program *program, Text label, bool is_property, Span span) {
    Context *context = program->context;
    const Settings *settings = program->settings;
    const Identifiers *known =
        table_get(is_property ? &settings->property_labels : &settings->item_labels,
                  lexical_normalise(context, label));
    if (!known && is_property && TEXT_IS(label, "label"))
        return term_iri(context, TEXT(RDFS "label"), span);
    if (!known)
        return TERM(context, OP_LABEL, span, lexical_tagged(context, label, TEXT("en"), span));
    if (known->count > 1) {
        report_error(context, span, "the lexicon gives '%s' to both %.*s and %.*s", label.bytes,
                     TEXT_ARGUMENTS(known->items[0]), TEXT_ARGUMENTS(known->items[1]));
        report_help(context, "say which, as in <%.*s:%s>", TEXT_ARGUMENTS(known->items[0]),
                    label.bytes);
    }
    return entity(program, known->items[0], label, is_property, span);
}

bool wikidata_reads(const Program *program, const Token *token) {
    return program->settings->wikidata && token->form != FORM_PREFIXED_NAME &&
           !is_address(inside(token));
}

Term *wikidata_name(Program *program, const Token *token, bool is_property) {
    if (!wikidata_reads(program, token))
        return NULL;
    Text label = inside(token);
    Text identifier = text_split(&label, ':');
    if (identifier_sort(identifier))
        return entity(program, identifier, label, is_property, token->span);
    return labelled(program, label_of_name(program->context, inside(token)), is_property,
                    token->span);
}

Term *wikidata_instance_of(Program *program, Span span) {
    return entity(program, TEXT("P31"), TEXT("class"), true, span);
}

Term *wikidata_predicate(Program *program, const Term *property, Claim claim) {
    if (!is_rdf(property, RDF_IRI))
        return NULL;
    Text iri = property->rdf->text;
    Text identifier = iri_local_name(iri);
    if (identifier_sort(identifier) != 'P' ||
        !(text_starts_with(iri, TEXT(PROP)) || text_starts_with(iri, TEXT(WD))))
        return NULL;
    Text predicate = text_join(&program->context->arena, text_of(claims[claim].iri), identifier);
    const Text *name = table_get(&program->names, iri);
    if (name)
        remember_name(program, predicate, *name);
    return term_iri(program->context, predicate, property->span);
}

Term *wikidata_link(Context *context, Claim claim, Span span) {
    return term_iri(context, text_of(claims[claim].link), span);
}

typedef struct {
    Context *context;
    Terms ordinals;
} Ordinals;

static bool is_ordinal(const Term *term) {
    return term->op == OP_AT && is_variable(term->arguments[1]) &&
           is_iri(term->arguments[0], TEXT(PROP "direct/P1545"));
}

static void find_ordinals(Ordinals *ordinals, const Term *term) {
    if (is_ordinal(term))
        terms_add(ordinals->context, &ordinals->ordinals, term->arguments[1]);
    FOR_ARGUMENTS (argument, term)
        find_ordinals(ordinals, argument);
}

static Term *as_number(void *state, Term *value) {
    Ordinals *ordinals = state;
    spend(ordinals->context, ordinals->ordinals.count, value->span);
    if (!is_variable(value) || !variables_have(ordinals->ordinals, value->variable))
        return value;
    return TERM(ordinals->context, OP_CALL, value->span,
                term_iri(ordinals->context, TEXT(XSD "decimal"), value->span), value);
}

static Term *order_numerically(void *state, Term *term) {
    Ordinals *ordinals = state;
    bool orders = term->op == OP_ASCENDING || term->op == OP_DESCENDING ||
                  operator_has(term->op, TRAIT_ORDERING);
    return term_map(ordinals->context, term, orders ? as_number : order_numerically, ordinals);
}

Term *wikidata_order_ordinals(Context *context, Term *term) {
    Ordinals ordinals = {.context = context};
    find_ordinals(&ordinals, term);
    return ordinals.ordinals.count ? order_numerically(&ordinals, term) : term;
}

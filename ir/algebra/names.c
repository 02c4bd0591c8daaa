// Names variables after their nouns: ?author, ?author2.
#include <utf8proc.h>

#include "ir/algebra/requests.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"
#include "ir/passes.h"

// Where a name comes from, the best first.
typedef enum { FROM_CLASS, FROM_HINT, FROM_PROPERTY, FROM_OPERATOR, FROM_ANYTHING } NameOrigin;

// The best offer of a name for a variable so far.
typedef struct {
    Text words;
    NameOrigin origin;
} NameOffer;

typedef struct {
    Program *program;
    VariableMap offers;
    // The rest are of one request.
    Table taken; // from a name to the last number put after it
    Terms found;
    uint32_t mark;
} Namer;

// Takes a character off the text, and returns it without its accents; 0 if that is not ASCII.
static char take_plain(Text *rest) {
    utf8proc_int32_t parts[4] = {text_take_character(rest)};
    if (parts[0] >= 0x80)
        utf8proc_decompose_char(parts[0], parts, COUNT_OF(parts), UTF8PROC_DECOMPOSE, NULL);
    return (char)(parts[0] >= 0 && parts[0] < 0x80 ? parts[0] : 0);
}

// "part_of_the_series" gives partOfTheSeries. A long name is cut between words.
static Text identifier_of(Arena *arena, Text words) {
    enum { LONG = 24, LONGEST = 48 };
    Buffer name = {.arena = arena};
    bool starts_word = false;
    while (words.length && name.length < (starts_word ? LONG : LONGEST)) {
        char byte = take_plain(&words);
        if (!ascii_is_letter(byte) && !ascii_is_digit(byte)) {
            starts_word |= byte == ' ' || byte == '_' || byte == '-';
            continue;
        }
        if (!name.length &&
            !(words.length && (ascii_is_upper(*words.bytes) || ascii_is_digit(*words.bytes))))
            byte = ascii_lower(byte);
        else if (name.length && starts_word && ascii_is_lower(byte))
            byte = (char)(byte - 'a' + 'A');
        buffer_add_byte(&name, byte);
        starts_word = false;
    }
    return buffer_text(&name);
}

static void offer(Namer *namer, Term *occurrence, Text words, NameOrigin origin) {
    if (!is_variable(occurrence))
        return;
    Variable *variable = occurrence->variable;
    bool is_new = variable->mark != namer->mark;
    if (is_new)
        terms_add(namer->program->context, &namer->found, occurrence);
    variable->mark = namer->mark;
    NameOffer *best =
        variable_entry(&namer->program->context->scratch, &namer->offers, variable, sizeof *best);
    if (is_new || (words.length && origin < best->origin))
        *best = (NameOffer){words, words.length ? origin : FROM_ANYTHING};
}

// What the user called a class, a property or a path.
static Text noun_of(const Namer *namer, const Term *term) {
    if (is_variable(term))
        return term->variable->hint;
    if (term->count && term->op != OP_INVERSE)
        return noun_of(namer, last_argument(term));
    if (!is_rdf(term, RDF_IRI))
        return TEXT("");
    const Text *name = table_get(&namer->program->names, term->rdf->text);
    return name ? *name : iri_local_name(term->rdf->text);
}

// The noun goes to the members of a class, and to the values of a property.
static void offer_qualified(Namer *namer, Term *term, Text kind) {
    if (is_variable(term) && term->variable->hint.length)
        offer(namer, term, text_join(&namer->program->context->arena, term->variable->hint, kind),
              FROM_CLASS);
}

static void offer_triple(Namer *namer, Term *const *parts) {
    Text property = noun_of(namer, parts[1]);
    if (is_iri(parts[1], TEXT(RDF "type")) || TEXT_IS(property, "class")) {
        offer(namer, parts[0], noun_of(namer, parts[2]), FROM_CLASS);
        offer_qualified(namer, parts[2], TEXT(" class"));
    }
    offer_qualified(namer, parts[1], TEXT(" property"));
    offer(namer, parts[0], TEXT(""), FROM_ANYTHING);
    if (!is_rdf(parts[0], RDF_BLANK) || !is_rdf(parts[2], RDF_BLANK))
        offer(namer, parts[1], TEXT("property"), FROM_OPERATOR);
    offer(namer, parts[2], property, FROM_PROPERTY);
}

static void visit(Namer *namer, Term *term) {
    if (is_variable(term))
        offer(namer, term, term->variable->hint, FROM_HINT);
    else if (term->op == OP_TRIPLE)
        offer_triple(namer, term->arguments);
    else if (term->op == OP_GRAPH)
        offer(namer, term->arguments[0], TEXT("graph"), FROM_OPERATOR);
    else if ((term->op == OP_AS || term->op == OP_BIND) &&
             operator_has(term->arguments[0]->op, TRAIT_FUNCTION | TRAIT_AGGREGATOR))
        offer(namer, term->arguments[1], text_of(operators[term->arguments[0]->op].name),
              FROM_OPERATOR);
    else if (term->op == OP_AS || term->op == OP_BIND)
        offer(namer, term->arguments[1], TEXT("value"), FROM_OPERATOR);
    FOR_ARGUMENTS (argument, term)
        if (argument->op != OP_RDF)
            visit(namer, argument);
}

static Text unused_name(Namer *namer, Text stem) {
    Arena *arena = &namer->program->context->arena;
    size_t *last = table_get(&namer->taken, stem);
    Text name = stem;
    while (last && table_get(&namer->taken, name)) {
        Buffer numbered = {.arena = arena};
        buffer_add(&numbered, stem);
        buffer_add_number(&numbered, ++*last);
        name = buffer_text(&numbered);
    }
    size_t *first = NEW(arena, size_t);
    *first = 1;
    table_set(arena, &namer->taken, name, first);
    return name;
}

static Term *name_request(void *state, Term *request) {
    Namer *namer = state;
    Context *context = namer->program->context;
    *namer = (Namer){namer->program, namer->offers, .mark = new_mark(context)};
    visit(namer, request);
    FOR_TERMS (occurrence, namer->found)
        if (occurrence->variable->name.length)
            occurrence->variable->name = unused_name(namer, occurrence->variable->name);
    FOR_TERMS (occurrence, namer->found) {
        Variable *variable = occurrence->variable;
        if (variable->name.length)
            continue;
        const NameOffer *best = variable_lookup(&namer->offers, variable);
        Text stem = identifier_of(&context->arena, best->words);
        variable->name = unused_name(namer, stem.length ? stem : TEXT("thing"));
    }
    return request;
}

// LDScript's functions and its queries share variables, so a script with a query is one scope.
void name_variables(Program *program) {
    Namer namer = {.program = program};
    Term *term = program->term;
    Operator main = term->op == OP_SCRIPT ? term->arguments[0]->op : OP_RDF;
    if (main == OP_QUERY || main == OP_REQUEST || main == OP_NOTHING)
        name_request(&namer, term);
    else
        rewrite_requests(program, name_request, &namer);
    if (program->is_reduced) // SQUALL's variables had no names to list them by
        program->typed = namer.found;
    arena_reset(&program->context->scratch);
}

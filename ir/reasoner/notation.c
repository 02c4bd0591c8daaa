// The paper's notation and the ASCII one, with brackets only where they help.
#include "ir/reasoner/notation.h"

#include "support/source.h"

typedef enum { LEVEL_ARROW, LEVEL_OR, LEVEL_AND, LEVEL_UNARY, LEVEL_LIST, LEVEL_NAME } Level;

typedef struct {
    const Program *program;
    Buffer out;
} Notation;

static void add(Notation *notation, const char *text) {
    buffer_add_string(&notation->out, text);
}

static bool is_in_words(const Term *term) {
    return term->flags & FLAG_WORD;
}

static void add_either(Notation *notation, const Term *term, const char *symbol, const char *word) {
    add(notation, is_in_words(term) ? word : symbol);
}

static void add_iri(Notation *notation, Text iri) {
    const Program *program = notation->program;
    const Text *written = table_get(&program->names, iri);
    buffer_add(&notation->out,
               written ? *written
                       : prologue_spelling(notation->out.arena, &program->prologue, iri, true));
}

static void add_string(Notation *notation, Text text) {
    add(notation, "\"");
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if ((unsigned char)byte < ' ')
            buffer_format(&notation->out, "\\u%04X", (unsigned)byte);
        else
            buffer_format(&notation->out, byte == '"' || byte == '\\' ? "\\%c" : "%c", byte);
    }
    add(notation, "\"");
}

static void add_literal(Notation *notation, const RdfTerm *literal) {
    Text type = literal->datatype;
    bool is_fraction = text_has(literal->text, '.');
    if (TEXT_IS(type, XSD "integer") || TEXT_IS(type, XSD "boolean") ||
        (TEXT_IS(type, XSD "decimal") && is_fraction)) {
        buffer_add(&notation->out, literal->text);
        return;
    }
    add_string(notation, literal->text);
    if (literal->language.length) {
        buffer_format(&notation->out, "@%.*s", TEXT_ARGUMENTS(literal->language));
    } else if (!TEXT_IS(type, XSD "string")) {
        add(notation, "^^");
        add_iri(notation, type);
    }
}

static void add_name(Notation *notation, const RdfTerm *name) {
    if (name->sort == RDF_IRI)
        add_iri(notation, name->text);
    else if (name->sort == RDF_BLANK)
        add(notation, "[]");
    else
        add_literal(notation, name);
}

static void add_constant(Notation *notation, const Term *term) {
    if (is_iri(term, TEXT(OWL "Thing")))
        add_either(notation, term, "⊤", "Thing");
    else if (is_iri(term, TEXT(OWL "Nothing")))
        add_either(notation, term, "⊥", "Nothing");
    else if (term->flags & FLAG_WORD)
        buffer_add(&notation->out, source_text(notation->program->context, term->span));
    else if (term->flags & FLAG_SYMBOL && is_iri(term, TEXT(XSD "string")))
        add(notation, "string");
    else if (term->flags & FLAG_SYMBOL && is_iri(term, TEXT(XSD "integer")))
        add(notation, "int");
    else if (term->flags & FLAG_SYMBOL && is_iri(term, TEXT(XSD "boolean")))
        add(notation, "bool");
    else
        add_name(notation, term->rdf);
}

static Level level_of(const Term *term) {
    switch (term->op) {
    case OP_ARROW:
        return LEVEL_ARROW;
    case OP_UNION_OF:
        return LEVEL_OR;
    case OP_INTERSECTION_OF:
        return LEVEL_AND;
    case OP_COMPLEMENT_OF:
    case OP_SOME:
    case OP_ONLY:
    case OP_MIN_COUNT:
    case OP_MAX_COUNT:
    case OP_EXACT_COUNT:
    case OP_HAS_SELF:
        return LEVEL_UNARY;
    case OP_LIST_OF:
        return LEVEL_LIST;
    default:
        return LEVEL_NAME;
    }
}

static void add_term(Notation *notation, const Term *term, Level least);

static void add_joined(Notation *notation, const Term *term, const char *symbol, const char *word,
                       Level least) {
    for (size_t i = 0; i < term->count; i++) {
        if (i)
            add_either(notation, term, symbol, word);
        add_term(notation, term->arguments[i], term->op == OP_ARROW && i ? LEVEL_ARROW : least);
    }
}

static void add_restriction(Notation *notation, const Term *term) {
    static const char spellings[][2][12] = {
        {"∃", " some "}, {"∀", " only "}, {"≥", " min "}, {"≤", " max "}, {"=", " exactly "}};
    const char(*spelling)[12] = spellings[term->op == OP_SOME        ? 0
                                          : term->op == OP_ONLY      ? 1
                                          : term->op == OP_MIN_COUNT ? 2
                                          : term->op == OP_MAX_COUNT ? 3
                                                                     : 4];
    bool is_word = is_in_words(term) || term->op == OP_EXACT_COUNT;
    const char *count = term->count > 2 ? notation_of(notation->program, term->arguments[2]) : "";
    const Term *filler = term->arguments[1];
    if (!is_word)
        buffer_format(&notation->out, "%s%s%s", spelling[0], count, *count ? " " : "");
    add_term(notation, term->arguments[0], LEVEL_NAME);
    if (term->flags & FLAG_VALUE) {
        add(notation, " value ");
        filler = filler->arguments[0];
    } else {
        buffer_format(&notation->out, "%s%s%s", is_word ? spelling[1] : ".", is_word ? count : "",
                      is_word && *count ? " " : "");
    }
    add_term(notation, filler, is_word ? LEVEL_NAME : LEVEL_UNARY);
}

static void add_facets(Notation *notation, const Term *term) {
    static const char signs[][2][16] = {{"minInclusive", ">="},
                                        {"minExclusive", ">"},
                                        {"maxInclusive", "<="},
                                        {"maxExclusive", "<"}};
    add_term(notation, term->arguments[0], LEVEL_NAME);
    for (size_t i = 1; i + 1 < term->count; i += 2) {
        Text name = iri_local_name(term->arguments[i]->rdf->text);
        for (size_t j = 0; j < COUNT_OF(signs); j++)
            name = text_equal(name, text_of(signs[j][0])) ? text_of(signs[j][1]) : name;
        buffer_format(&notation->out, "%s%.*s ", i > 1 ? ", " : "[", TEXT_ARGUMENTS(name));
        add_term(notation, term->arguments[i + 1], LEVEL_NAME);
    }
    add(notation, term->count > 1 ? "]" : "");
}

// Writes the pattern with the term's arguments in it: "%0" for the first, and so on, and "%*" for
// all those after the last that was written.
static void add_pattern(Notation *notation, const Term *term, const char *pattern) {
    size_t next = 0;
    for (; *pattern; pattern++) {
        if (*pattern != '%') {
            buffer_add_byte(&notation->out, *pattern);
        } else if (*++pattern != '*') {
            next = (size_t)(*pattern - '0');
            add_term(notation, term->arguments[next++], LEVEL_OR);
        } else {
            for (size_t i = next; i < term->count; i++) {
                add(notation, i > next ? ", " : "");
                add_term(notation, term->arguments[i], LEVEL_OR);
            }
        }
    }
}

static const char *pattern_of_fact(const Term *fact) {
    const Term *property = fact->arguments[1];
    return is_iri(property, TEXT(RDF "type"))            ? "%0 : %2"
           : is_iri(property, TEXT(OWL "sameAs"))        ? "%0 ≡ %2"
           : is_iri(property, TEXT(OWL "differentFrom")) ? "Different(%0, %2)"
                                                         : "(%0, %2) : %1";
}

// NULL for an operator that is written in another way.
static const char *pattern_of(const Term *term) {
    switch (term->op) {
    case OP_FACT:
        return pattern_of_fact(term);
    case OP_HAS_SELF:
        return "%0 Self";
    case OP_UNREADABLE:
        return term->count ? "%0 %1 %2" : "…";
    case OP_DISJOINT_ROLES:
        return "Disjoint(%*)";
    case OP_DIFFERENT:
        return "Different(%*)";
    case OP_DATATYPE_IS:
        return "%0 ≡ %1";
    case OP_KEY:
        return "HasKey(%*)";
    case OP_RULE:
        return "%0 → %1";
    case OP_AND:
        return "%*";
    default:
        return NULL;
    }
}

static void add_chain(Notation *notation, const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        add(notation, !i ? "" : i + 1 < term->count ? " ∘ " : " ⊑ ");
        add_term(notation, term->arguments[i], LEVEL_NAME);
    }
}

// A `symbol` or a `word` has "%" in the place of the operand.
static void add_around(Notation *notation, const Term *term, const char *symbol, const char *word,
                       Level least) {
    Text after = text_of(is_in_words(term) ? word : symbol);
    buffer_add(&notation->out, text_split(&after, '%'));
    add_term(notation, term->arguments[0], least);
    buffer_add(&notation->out, after);
}

static void add_operation(Notation *notation, const Term *term) {
    switch (term->op) {
    case OP_INTERSECTION_OF:
        add_joined(notation, term, " ⊓ ", " and ", LEVEL_UNARY);
        break;
    case OP_UNION_OF:
        add_joined(notation, term, " ⊔ ", " or ", LEVEL_AND);
        break;
    case OP_ARROW:
        add_joined(notation, term, " → ", " -> ", LEVEL_OR);
        break;
    case OP_INCLUSION:
        add_joined(notation, term, " ⊑ ", " <= ", LEVEL_OR);
        break;
    case OP_EQUIVALENCE:
    case OP_SAME_ROLE:
        add_joined(notation, term, " ≡ ", " == ", LEVEL_OR);
        break;
    case OP_ONE_OF:
        add(notation, "{");
        add_joined(notation, term, ", ", ", ", LEVEL_NAME);
        add(notation, "}");
        break;
    case OP_COMPLEMENT_OF:
        add_around(notation, term, "¬%", "not %", LEVEL_UNARY);
        break;
    case OP_INVERSE:
        add_around(notation, term, "%⁻", "inverse %", LEVEL_NAME);
        break;
    case OP_LIST_OF:
        add_around(notation, term, "% list", "% list", LEVEL_LIST);
        break;
    case OP_NOTHING:
        add_either(notation, term, "⊥", "Nothing");
        break;
    case OP_FACETS:
        add_facets(notation, term);
        break;
    case OP_SUB_ROLE:
        add_chain(notation, term);
        break;
    case OP_VARIABLE:
        buffer_format(&notation->out, "?%.*s", TEXT_ARGUMENTS(term->variable->hint));
        break;
    default:
        if (pattern_of(term))
            add_pattern(notation, term, pattern_of(term));
        else
            add_restriction(notation, term);
    }
}

static void add_term(Notation *notation, const Term *term, Level least) {
    spend(notation->program->context, 1, term->span);
    add(notation, level_of(term) < least ? "(" : "");
    (term->op == OP_RDF ? add_constant : add_operation)(notation, term);
    add(notation, level_of(term) < least ? ")" : "");
}

const char *notation_of(const Program *program, const Term *term) {
    Notation notation = {program, {.arena = &program->context->arena}};
    add_term(&notation, term, LEVEL_ARROW);
    return buffer_text(&notation.out).bytes;
}

const char *notation_of_name(const Program *program, const RdfTerm *name) {
    Notation notation = {program, {.arena = &program->context->arena}};
    add_name(&notation, name);
    return buffer_text(&notation.out).bytes;
}

// The paper's notation and the ASCII one, with brackets only where they help.
#include "frontends/ldl/notation.h"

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

static void add_name(Notation *notation, const RdfTerm *name) {
    if (name->sort == RDF_IRI)
        add_iri(notation, name->text);
    else if (name->sort == RDF_BLANK)
        add(notation, "[]");
    else if (rdf_kinds(name) & (KINDS_NUMBER | KIND_BOOLEAN))
        buffer_add(&notation->out, name->text);
    else
        add_string(notation, name->text);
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
    bool is_some = term->op == OP_SOME;
    add_either(notation, term, is_some ? "∃" : "∀", "");
    add_term(notation, term->arguments[0], LEVEL_NAME);
    add_either(notation, term, ".", is_some ? " some " : " only ");
    add_term(notation, term->arguments[1], is_in_words(term) ? LEVEL_NAME : LEVEL_UNARY);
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
    default:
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

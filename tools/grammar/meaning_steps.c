// Compiles a rule's λ-term to steps in prefix order.
#include "frontends/squall/syntax/layout.h"
#include "tools/grammar/written_grammar.h"

typedef struct {
    Meanings *meanings;
    const GrammarToken *next;
    const Text *children;
    size_t child_count;
    Text binders[MOST_BINDERS];
    size_t binder_count;
} MeaningCompiler;

size_t add_string(Meanings *meanings, Text text) {
    size_t *offset = table_get(&meanings->string_offsets, text);
    if (!offset) {
        offset = NEW(meanings->grammar->arena, size_t);
        *offset = meanings->string_length;
        table_set(meanings->grammar->arena, &meanings->string_offsets, text, offset);
        meanings->string_length += text.length + 1;
        for (size_t i = 0; i <= text.length; i++)
            buffer_format(&meanings->strings, "'\\x%02x',",
                          i < text.length ? (unsigned char)text.bytes[i] : 0);
        buffer_add_byte(&meanings->strings, '\n');
    }
    return *offset;
}

static void add_step(MeaningCompiler *compiler, const char *kind, size_t count, Text value) {
    buffer_format(&compiler->meanings->steps, "    {STEP_%s, %zu, %.*s},\n", kind, count,
                  TEXT_ARGUMENTS(value));
    compiler->meanings->step_count++;
}

static Text number(const MeaningCompiler *compiler, size_t value) {
    return text_format(compiler->meanings->grammar->arena, "%zu", value);
}

static const char *operator_named(Text name) {
    static const char *const names[][2] = {
#define OPERATOR(NAME, name, ...) {name, "OP_" #NAME},
#include "ir/core/operators.def"
#undef OPERATOR
        {"true", "OP_AND"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_equal(name, text_of(names[i][0])))
            return names[i][1];
    return NULL;
}

// The index of the last occurrence of the name, or `count` if there is none.
static size_t place_of(Text name, const Text *names, size_t count) {
    for (size_t i = count; i-- > 0;)
        if (text_equal(name, names[i]))
            return i;
    return count;
}

Text upper_case(Arena *arena, Text name) {
    Buffer upper = {.arena = arena};
    for (size_t i = 0; i < name.length; i++)
        buffer_add_byte(&upper, (char)(ascii_lower(name.bytes[i]) - 'a' + 'A'));
    return buffer_text(&upper);
}

static void add_special(MeaningCompiler *compiler, Text name, size_t count) {
    Text kind = upper_case(compiler->meanings->grammar->arena, text_slice(name, 1, name.length));
    add_step(compiler, kind.bytes, count, TEXT("0"));
}

// A name with `count` arguments after it. It is looked up among the λ's variables, then the rule's
// items, then the operators.
static void add_head(MeaningCompiler *compiler, const GrammarToken *lexeme, size_t count) {
    Text name = lexeme->text;
    size_t binder = place_of(name, compiler->binders, compiler->binder_count);
    size_t child = place_of(name, compiler->children, compiler->child_count);
    bool is_local = binder < compiler->binder_count || child < compiler->child_count;
    if (is_local && count)
        add_step(compiler, "APPLY", count + 1, TEXT("0"));
    if (binder < compiler->binder_count)
        add_step(compiler, "BOUND", 0, number(compiler, binder));
    else if (is_local)
        add_step(compiler, "CHILD", 0, number(compiler, child));
    else if (operator_named(name))
        add_step(compiler, "OPERATOR", count, text_of(operator_named(name)));
    else if (name.bytes[0] == '@')
        add_special(compiler, name, count);
    else if (!count && (ascii_is_digit(name.bytes[0]) || text_has(name, ':')))
        add_step(compiler, "CONSTANT", 0, number(compiler, add_string(compiler->meanings, name)));
    else
        fail_at(lexeme, "unknown name");
}

// The number of atoms up to the closing bracket. A λ takes the rest as one.
static size_t count_atoms(const GrammarToken *lexeme) {
    size_t count = 0;
    for (int depth = 0; !is_sign(lexeme, "}") && !(depth == 0 && is_sign(lexeme, ")")); lexeme++) {
        count += depth == 0;
        if (depth == 0 && is_sign(lexeme, "λ"))
            break;
        depth += is_sign(lexeme, "(") - is_sign(lexeme, ")");
    }
    return count;
}

static void add_term(MeaningCompiler *compiler);

// Lambda = "λ" WORD+ "." Term
static void add_lambda(MeaningCompiler *compiler) {
    size_t outer = compiler->binder_count;
    for (; compiler->next->kind == LEX_WORD && compiler->binder_count < MOST_BINDERS;
         compiler->next++)
        compiler->binders[compiler->binder_count++] = compiler->next->text;
    if (!is_sign(compiler->next, "."))
        fail_at(compiler->next, "expected '.'");
    compiler->next++;
    add_step(compiler, "LAMBDA", compiler->binder_count - outer, number(compiler, outer));
    add_term(compiler);
    compiler->binder_count = outer;
}

// Atom = WORD | "(" Term ")" | Lambda
static void add_atom(MeaningCompiler *compiler) {
    const GrammarToken *lexeme = compiler->next++;
    if (lexeme->kind == LEX_WORD) {
        add_head(compiler, lexeme, 0);
    } else if (is_sign(lexeme, "λ")) {
        add_lambda(compiler);
    } else if (is_sign(lexeme, "(")) {
        add_term(compiler);
        if (!is_sign(compiler->next++, ")"))
            fail_at(lexeme, "this bracket is not closed");
    } else {
        fail_at(lexeme, "unexpected");
    }
}

// Term = Atom+
static void add_term(MeaningCompiler *compiler) {
    size_t count = count_atoms(compiler->next);
    if (compiler->next->kind == LEX_WORD)
        add_head(compiler, compiler->next++, --count);
    else if (count > 1)
        add_step(compiler, "APPLY", count, TEXT("0"));
    while (count--)
        add_atom(compiler);
}

size_t add_meaning(Meanings *meanings, const GrammarToken *term, const Text *children,
                   size_t count) {
    size_t first = meanings->step_count;
    MeaningCompiler compiler = {
        .meanings = meanings, .next = term, .children = children, .child_count = count};
    if (term) {
        add_term(&compiler);
        if (!is_sign(compiler.next, "}"))
            fail_at(compiler.next, "expected '}'");
        return first;
    }
    size_t only = 0;
    while (only < count && !children[only].length)
        only++;
    add_step(&compiler, only < count ? "CHILD" : "OPERATOR", 0,
             only < count ? number(&compiler, only) : TEXT("OP_NOTHING"));
    return first;
}

bool only_joins(const GrammarToken *term, const Text *children, size_t count) {
    bool joins = TEXT_IS(term->text, "and") || TEXT_IS(term->text, "or");
    for (size_t i = 1; i < 3 && joins; i++)
        joins = term[i].kind == LEX_WORD && place_of(term[i].text, children, count) < count;
    return joins && is_sign(&term[3], "}");
}

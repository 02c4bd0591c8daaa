// The writer's line breaks, blank lines and comments stay. Each clause, and each element of a
// pattern, gets a line of its own. Indentation and spacing follow backends/sparql.c.
#include "frontends/syntax/formatter.h"

enum { INDENT = 2, LONGEST_SHORT_BLOCK = 72 };

#define CLAUSES                                                                                    \
    "PREFIX BASE SELECT ASK CONSTRUCT DESCRIBE FROM WHERE GROUP HAVING ORDER LIMIT OFFSET VALUES " \
    "WITH USING INSERT DELETE LOAD CLEAR DROP CREATE ADD MOVE COPY UNION"
#define BINARY_OPERATORS "|| && = != < > <= >= + - * /"

// What a pair of brackets holds, or the whole source.
typedef struct {
    char bracket;     // the opening one; 0 for the whole source
    size_t first;     // the index of its first token
    size_t indent;    // of its lines
    size_t width;     // of its tokens so far
    bool needs_lines; // it cannot stay on one line
    bool is_data;     // the rows of VALUES
    bool awaits_data; // VALUES has come, but not yet its rows
} Bracketed;

typedef struct {
    Arena *arena;
    const WrittenToken *lexemes;
    size_t count;
    bool *is_broken; // for each token, whether it is a brace of a block that takes several lines
    VECTOR(Bracketed) frames;
    size_t indent; // of the current line
    Buffer out;
} Formatter;

static bool is(const WrittenToken *lexeme, const char *spellings) {
    return is_listed(lexeme->text, spellings);
}

static bool is_keyword(const WrittenToken *lexeme, const char *spellings) {
    return lexeme->is_keyword && is(lexeme, spellings);
}

static Bracketed *innermost(const Formatter *formatter) {
    return &formatter->frames.items[formatter->frames.count - 1];
}

// In the next functions `at` is not the first token, so at[-1] is the one before it.

static bool is_binary_operator(const WrittenToken *at) {
    return is(at, "=") || (at->after_operand && is(at, BINARY_OPERATORS));
}

static bool starts_definition(const WrittenToken *at) {
    return (is_keyword(at, "FUNCTION") && !is(at + 1, "(") && at[-1].text.bytes[0] != '@') ||
           (at->text.length > 1 && at->text.bytes[0] == '@' && !at->after_string &&
            at[-1].text.bytes[0] != '@');
}

static bool starts_clause(const WrittenToken *at) {
    return is_keyword(at, CLAUSES) && !is_keyword(at - 1, "ASK CONSTRUCT DELETE");
}

// After the ';' of a subject's properties, another element may come, but so may a verb.
static bool starts_element(const Bracketed *frame, const WrittenToken *at) {
    if (frame->bracket != '{' || !at->after_element || is(at, ". ; ,"))
        return false;
    bool continues_string = at->after_string && (is(at, "^^") || at->text.bytes[0] == '@');
    return !continues_string && !is_keyword(at - 1, "CLEAR DROP CREATE INTO SILENT TO") &&
           (!at->at_verb || (at->is_keyword && !is(at, "a")) || is(at, "{"));
}

// Whether the layout puts a line break here, given that the frame takes several lines.
static bool wants_break(const Bracketed *frame, const WrittenToken *at) {
    if (frame->bracket == '(' || is(at, ". ; , ]"))
        return false;
    if (frame->bracket == '[')
        return is(at - 1, ";");
    return is(at - 1, ". ;") || (is_keyword(at - 1, "UNION") && is(at, "{")) || starts_clause(at) ||
           starts_definition(at) || starts_element(frame, at);
}

// A line break here would only strand a sign.
static bool joins_previous(const WrittenToken *at) {
    return !text_has(at->gap, '#') &&
           (is(at, ". ; ,") ||
            (is(at, "{") && at[-1].is_keyword && !at->after_element && !is(at - 1, "UNION")));
}

static bool is_operand(const WrittenToken *lexeme) {
    char first = lexeme->text.bytes[0];
    return is_name_byte(first) || first == ':' ||
           (lexeme->text.length > 1 && strchr("?$%\"'<", first) && !is(lexeme, "<="));
}

// Where no rule applies, as within a property path, the writer's choice stays.
static bool wants_space(const WrittenToken *at) {
    const WrittenToken *before = at - 1;
    if (is(before, "( ^^") || is(at, ") , ^^") || (at->after_string && at->text.bytes[0] == '@'))
        return false;
    if (is(before, "[ {") && is(at, "] }"))
        return at->gap.length && is(at, "}");
    if (is(at, ";") && at->after_operand)
        return at->gap.length;
    if (is(before, "{ } [ , ; .") || is(at, "{ } ] ; .") || is_binary_operator(at) ||
        is_binary_operator(before))
        return true;
    if (is(at, "(") && before->is_keyword && !is(before, "a"))
        return is(before, "FILTER BIND IN HAVING VALUES BY SELECT DISTINCT LET FOR") ||
               (at->gap.length && (!before->is_function || is(before, "IF")));
    return at->gap.length || (before->is_keyword && !is(before, "a EPS ε")) ||
           (is_operand(at) && (is_operand(before) || is(before, ")"))) ||
           (is(at, "(") && strchr("?$", before->text.bytes[0]) && before->text.length > 1);
}

// Whether a line that starts here continues the clause, triple or statement of the line above.
static bool continues(const Bracketed *frame, const WrittenToken *at) {
    if (frame->bracket == '(' || frame->is_data || !at->text.length)
        return false;
    if (frame->bracket == '[')
        return !at->at_verb;
    if (is(at - 1, ";") && at->at_verb)
        return !starts_element(frame, at);
    return !wants_break(frame, at) && !is(at - 1, "{ }") && !is(at, "{") &&
           !is_keyword(at, "AND FOLLOW MATCH SEED PROJECT FUNCTION WHERE") &&
           !is_keyword(at - 1, "AND UNION");
}

static bool ends_declaration(const Formatter *formatter, size_t index) {
    const WrittenToken *at = &formatter->lexemes[index];
    return (index >= 2 && is_keyword(at - 2, "BASE")) ||
           (index >= 3 && is_keyword(at - 3, "PREFIX"));
}

static void open_frame(Formatter *formatter, size_t index) {
    Bracketed *outer = innermost(formatter);
    Bracketed frame = {formatter->lexemes[index].text.bytes[0], index + 1,
                       .indent = formatter->indent + INDENT};
    if (frame.bracket == '{') {
        frame.is_data = outer->awaits_data;
        outer->awaits_data = false;
    }
    PUSH(formatter->arena, formatter->frames, frame);
}

static void close_measured(Formatter *formatter, size_t index) {
    Bracketed frame = formatter->frames.items[--formatter->frames.count];
    frame.needs_lines |= frame.bracket == '{' && frame.width > LONGEST_SHORT_BLOCK;
    formatter->is_broken[frame.first - 1] = formatter->is_broken[index] =
        frame.needs_lines && frame.bracket == '{';
    innermost(formatter)->needs_lines |= frame.needs_lines;
    innermost(formatter)->width += frame.width;
}

// Finds the blocks that take several lines: those that are long, or that hold a line break.
static void measure(Formatter *formatter) {
    for (size_t i = 0; i < formatter->count; i++) {
        const WrittenToken *at = &formatter->lexemes[i];
        Bracketed *frame = innermost(formatter);
        frame->width += at->text.length + 1;
        frame->needs_lines |= i && ((text_has(at->gap, '\n') && !joins_previous(at)) ||
                                    (i > frame->first && !is(at, "}") && wants_break(frame, at)));
        if (is(at, "( [ {"))
            open_frame(formatter, i);
        else if (is(at, ") ] }"))
            close_measured(formatter, i);
    }
}

static void start_line(Formatter *formatter, size_t line_ends, size_t indent) {
    while (formatter->out.length && line_ends--)
        buffer_add_byte(&formatter->out, '\n');
    buffer_add_spaces(&formatter->out, indent);
}

// Writes the comments of a gap, and returns the number of line ends after the last.
static size_t write_gap(Formatter *formatter, Text gap, size_t indent) {
    size_t line_ends = 0;
    while (gap.length) {
        bool is_ended = text_has(gap, '\n');
        Text line = text_split(&gap, '\n');
        Text comment = text_slice(line, text_find(line, '#'), line.length);
        while (comment.length && strchr(" \t", comment.bytes[comment.length - 1]))
            comment.length--;
        if (comment.length) {
            start_line(formatter, line_ends, line_ends ? indent : formatter->out.length > 0);
            buffer_add(&formatter->out, comment);
            line_ends = 0;
        }
        line_ends += is_ended;
    }
    return line_ends;
}

static bool starts_line(const Formatter *formatter, size_t index) {
    const WrittenToken *at = &formatter->lexemes[index];
    const Bracketed *frame = innermost(formatter);
    if (is(at, "}"))
        return formatter->is_broken[index];
    if (index == frame->first && frame->bracket == '{')
        return formatter->is_broken[index - 1];
    return wants_break(frame, at) || ends_declaration(formatter, index);
}

static void write_separation(Formatter *formatter, size_t index) {
    const WrittenToken *at = &formatter->lexemes[index];
    const Bracketed *frame = innermost(formatter);
    bool closes = is(at, ") ] }");
    bool is_continued =
        index && !closes && !ends_declaration(formatter, index) && continues(frame, at);
    size_t indent = frame->indent + (is_continued ? INDENT : 0);
    size_t line_ends = index && joins_previous(at) ? 0 : write_gap(formatter, at->gap, indent);
    if (!at->text.length) {
        start_line(formatter, 1, 0);
    } else if (line_ends || (index && starts_line(formatter, index))) {
        formatter->indent = indent - (closes ? INDENT : 0);
        start_line(formatter, line_ends ? line_ends : 1, formatter->indent);
    } else if (index && wants_space(at)) {
        buffer_add_byte(&formatter->out, ' ');
    }
}

Text format_transcript(Arena *arena, const Transcript *transcript) {
    size_t count = transcript->lexemes.count;
    Formatter formatter = {arena, transcript->lexemes.items, count, NEW_ARRAY(arena, bool, count),
                           .out.arena = arena};
    PUSH(arena, formatter.frames, (Bracketed){0});
    measure(&formatter);
    for (size_t i = 0; i < count; i++) {
        const WrittenToken *at = &formatter.lexemes[i];
        write_separation(&formatter, i);
        buffer_add(&formatter.out, at->text);
        innermost(&formatter)->awaits_data |= is_keyword(at, "VALUES");
        if (is(at, "( [ {"))
            open_frame(&formatter, i);
        else if (is(at, ") ] }"))
            formatter.indent = formatter.frames.items[--formatter.frames.count].indent - INDENT;
    }
    return buffer_text(&formatter.out);
}

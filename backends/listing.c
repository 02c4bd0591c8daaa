// Lists the logical form as an S-expression, and the types of its variables.
#include "backends/listing.h"

#include "backends/writer.h"

enum { MOST_ON_A_LINE = 8 };

static void write_variable(Writer *writer, const Variable *variable) {
    if (variable->name.length)
        buffer_format(&writer->out, "?%.*s", TEXT_ARGUMENTS(variable->name));
    else
        buffer_format(&writer->out, "$%u", variable->number);
}

// Takes the term's size from `*room`, and tells whether there was enough.
static bool fits(const Term *term, size_t *room) {
    if (!*room)
        return false;
    --*room;
    FOR_ARGUMENTS (argument, term)
        if (!fits(argument, room))
            return false;
    return true;
}

static void write_term(Writer *writer, const Term *term);

static void write_operation(Writer *writer, const Term *term) {
    size_t room = MOST_ON_A_LINE;
    bool is_small = fits(term, &room);
    buffer_format(&writer->out, "(%s%s%s%s", operators[term->op].name,
                  term->flags & FLAG_DISTINCT ? "-distinct" : "",
                  term->flags & FLAG_REDUCED ? "-reduced" : "",
                  term->flags & FLAG_SILENT ? "-silent" : "");
    writer->depth++;
    bool is_broken = false;
    FOR_ARGUMENTS (argument, term) {
        is_broken |= !is_small && argument->count && term->count > 1;
        if (is_broken)
            write_line_break(writer);
        else
            write_text(writer, " ");
        write_term(writer, argument);
    }
    writer->depth--;
    write_text(writer, ")");
}

static void write_term(Writer *writer, const Term *term) {
    if (is_variable(term))
        write_variable(writer, term->variable);
    else if (term->op == OP_RDF)
        write_rdf(writer, term->rdf);
    else
        write_operation(writer, term);
}

Text listing_of_term(const Program *program, bool one_line) {
    Writer writer = writer_new(program->context, &program->prologue, one_line);
    writer.span = program->term->span;
    write_term(&writer, program->term);
    write_text(&writer, "\n");
    return writer_finish(&writer);
}

Text listing_of_types(const Program *program, bool one_line) {
    Writer writer = writer_new(program->context, &program->prologue, one_line);
    FOR_TERMS (occurrence, program->typed) {
        if (writer.out.length)
            write_text(&writer, one_line ? ", " : "\n");
        write_variable(&writer, occurrence->variable);
        buffer_format(&writer.out, ": %s", kinds_name(occurrence->variable->expected));
    }
    for (size_t i = 0; i < program->typings.count; i++) {
        Typing typing = program->typings.items[i];
        if (writer.out.length)
            write_text(&writer, one_line ? ", " : "\n");
        buffer_format(&writer.out, "%.*s%s%.*s", TEXT_ARGUMENTS(typing.name),
                      typing.name.length ? ": " : "", TEXT_ARGUMENTS(typing.type));
    }
    if (writer.out.length || one_line)
        write_text(&writer, "\n");
    return writer_finish(&writer);
}

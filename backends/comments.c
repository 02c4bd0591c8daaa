// A comment belongs to the innermost group around it, and is printed when the printer passes its
// place in that group. It thus moves with a group that has moved, as a named subquery does.
#include "backends/comments.h"

#include "support/source.h"

enum { NO_BREAK_SPACE = 0xA0 };

typedef struct {
    VECTOR(Span) spans;
    size_t written;
} CommentQueue;

typedef struct Comments {
    const Source *source;
    const Span *spans;
    size_t count;
    uint32_t *groups; // for each comment, the offset at which its group starts, or 0
    Table queues;     // from such an offset to its CommentQueue
} Comments;

static size_t first_from(const Comments *comments, uint32_t offset) {
    size_t low = 0;
    for (size_t high = comments->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (comments->spans[middle].start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void find_groups(Comments *comments, const Term *term) {
    size_t end = term->op == OP_GROUP ? first_from(comments, term->span.end) : 0;
    for (size_t i = end ? first_from(comments, term->span.start) : 0; i < end; i++)
        if (comments->groups[i] < term->span.start)
            comments->groups[i] = term->span.start;
    FOR_ARGUMENTS (argument, term)
        find_groups(comments, argument);
}

// Some engines expand \u escapes before they parse, so that \u000A would end the comment.
static void write_comment(Writer *writer, Span span) {
    Text text = source_text(writer->context, span);
    while (text.bytes[text.length - 1] == ' ' || text.bytes[text.length - 1] == '\t')
        text.length--;
    for (int previous = 0, character = 0; text.length; previous = character) {
        character = text_take_character(&text);
        if (previous == '\\' && (character == 'u' || character == 'U'))
            buffer_format(&writer->out, "\\\\u%04X", (unsigned)character);
        else
            buffer_add_code_point(&writer->out, character == NO_BREAK_SPACE ? ' ' : character);
    }
}

// The text between two places, without the spaces and tabs at its end.
static Text text_before(const Comments *comments, uint32_t start, uint32_t end) {
    const Source *source = comments->source;
    Text text = text_slice(source->text, start - source->offset, end - source->offset);
    while (text.length && strchr(" \t", text.bytes[text.length - 1]))
        text.length--;
    return text;
}

// Returns how many there are.
static size_t write_heading(Writer *writer, const Comments *comments) {
    size_t count = 0;
    for (uint32_t end = comments->source->offset; count < comments->count; count++) {
        Text gap = text_before(comments, end, comments->spans[count].start);
        if (strspn(gap.bytes, " \t\n") < gap.length)
            break;
        write_comment(writer, comments->spans[count]);
        write_line_break(writer);
        end = comments->spans[count].end;
    }
    return count;
}

void comments_keep(Writer *writer, const Term *request, const Span *spans, size_t count) {
    if (!count || writer->one_line)
        return;
    Arena *arena = &writer->context->arena;
    Comments *comments = writer->comments = NEW(arena, Comments);
    *comments = (Comments){source_place(writer->context, spans[0].start).source, spans, count,
                           .groups = NEW_ARRAY(arena, uint32_t, count)};
    find_groups(comments, request);
    for (size_t i = write_heading(writer, comments); i < count; i++) {
        CommentQueue *queue = table_get(&comments->queues, KEY_OF(comments->groups[i]));
        queue = queue ? queue : NEW(arena, CommentQueue);
        PUSH(arena, queue->spans, spans[i]);
        table_set(arena, &comments->queues, KEY_OF(comments->groups[i]), queue);
    }
}

bool comments_within(const Writer *writer, const Term *term) {
    return writer->comments && first_from(writer->comments, term->span.start) <
                                   first_from(writer->comments, term->span.end);
}

static bool follows_code(const Comments *comments, Span span) {
    Text before = text_before(comments, comments->source->offset, span.start);
    return before.length && before.bytes[before.length - 1] != '\n';
}

// NULL if the current group has no more before that offset.
static const Span *take_comment(Writer *writer, uint32_t offset) {
    if (!writer->comments || writer->one_line)
        return NULL;
    CommentQueue *queue = table_get(&writer->comments->queues, KEY_OF(writer->group));
    bool is_due = queue && queue->written < queue->spans.count &&
                  queue->spans.items[queue->written].start < offset;
    return is_due ? &queue->spans.items[queue->written++] : NULL;
}

void write_comments(Writer *writer, uint32_t offset) {
    bool is_first = true;
    for (const Span *span; (span = take_comment(writer, offset)); is_first = false) {
        if (is_first && follows_code(writer->comments, *span))
            write_text(writer, " ");
        else
            write_line_break(writer);
        write_comment(writer, *span);
    }
}

void write_comment_lines(Writer *writer, uint32_t offset) {
    for (const Span *span; (span = take_comment(writer, offset));) {
        write_comment(writer, *span);
        write_line_break(writer);
    }
}

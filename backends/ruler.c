// Keeps the position of every STRIDE-th byte, so that finding any other takes a fixed time.
#include "backends/ruler.h"

enum { STRIDE = 128 };

static LineColumn advance(LineColumn position, Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] == '\n')
            position = (LineColumn){position.line + 1, 1};
        else
            position.column += (text.bytes[i] & 0xC0) != 0x80;
    return position;
}

Ruler ruler_new(Arena *arena, Text text, size_t offset, size_t first_line) {
    LineColumn *marks = NEW_ARRAY(arena, LineColumn, text.length / STRIDE + 1);
    marks[0] = (LineColumn){first_line, 1};
    for (size_t i = 1; i <= text.length / STRIDE; i++)
        marks[i] = advance(marks[i - 1], text_slice(text, (i - 1) * STRIDE, i * STRIDE));
    return (Ruler){text, offset, marks};
}

Ruler ruler_of_program(Context *context) {
    const Source *source = context->sources.items[0];
    return ruler_new(&context->arena, source->text, source->offset, source->first_line);
}

bool ruler_covers(const Ruler *ruler, size_t start, size_t end) {
    return ruler->offset <= start && start <= end && end <= ruler->offset + ruler->text.length;
}

LineColumn ruler_position(const Ruler *ruler, size_t offset) {
    size_t at = offset - ruler->offset;
    return advance(ruler->marks[at / STRIDE], text_slice(ruler->text, at - at % STRIDE, at));
}

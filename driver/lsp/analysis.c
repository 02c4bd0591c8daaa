// Translates the units of a document that an edit has changed, and reuses the others' results.
#include "driver/compiler/pass_list.h"
#include "driver/lsp/open_document.h"
#include "frontends/squall/reading/sentence.h"
#include "frontends/squall/squall.h"
#include "frontends/syntax/word_kinds.h"

// The span offset of the first byte of a compilation's first source.
enum { FIRST_OFFSET = 1 };

static Text text_of_unit(const Analysis *analysis, const Unit *unit) {
    return text_slice(analysis->text, unit->range.start, unit->range.end);
}

// The declarations before the unit, and then its text up to `end`.
static Input input_of(const OpenDocument *document, Arena *arena, const Unit *unit, size_t end) {
    const Analysis *analysis = &document->analysis;
    Text text = text_join(arena, text_slice(analysis->prelude, 0, unit->prelude),
                          text_slice(analysis->text, unit->range.start, end));
    return (Input){.name = document->path, .bytes = text, .first_line = 1};
}

SquallStatus unit_translate(OpenDocument *document, const Unit *unit) {
    Arena arena = {.escape = document->arena.escape};
    Input input = input_of(document, &arena, unit, unit->range.end);
    document->outline = (Outline){0};
    SquallStatus status =
        squall_compile(document->compiler, input.name, input.bytes.bytes, input.bytes.length, 1);
    arena_free(&arena);
    return status;
}

// In every language but SQUALL, this also runs the pass that resolves variables.
static SquallStatus parse(SquallCompiler *compiler, const void *input) {
    const Language *language = compiler->language;
    Program *program = &compiler->program;
    compiler_start_program(compiler, language);
    language->parse(program, source_add(&compiler->work, *(const Input *)input));
    if (language != &squall_language)
        run_passes(program, language, "scope", false);
    return SQUALL_OK;
}

void unit_parse(OpenDocument *document, const Unit *unit, size_t end, bool completes) {
    SquallCompiler *compiler = document->compiler;
    context_reset(&compiler->work);
    compiler->program = (Program){0};
    document->outline = (Outline){.completes = completes};
    Arena arena = {.escape = document->arena.escape};
    Input input = input_of(document, &arena, unit, end);
    compiler_attempt(compiler, &compiler->work, parse, &input, SQUALL_REFUSED);
    arena_free(&arena);
}

bool unit_locate(const Unit *unit, Span span, TextRange *range) {
    size_t first = FIRST_OFFSET + unit->prelude;
    if (span.start < first || span.end < span.start ||
        span.end - first > unit->range.end - unit->range.start)
        return false;
    *range =
        (TextRange){unit->range.start + span.start - first, unit->range.start + span.end - first};
    return true;
}

// Makes the span count from the start of the unit, if it lies in it.
static bool rebase(const Unit *unit, Span *span) {
    TextRange range = {0};
    if (!unit_locate(unit, *span, &range))
        return false;
    *span = (Span){(uint32_t)(range.start - unit->range.start),
                   (uint32_t)(range.end - unit->range.start)};
    return true;
}

static void keep_diagnostic(Arena *arena, Unit *unit, Diagnostic diagnostic) {
    diagnostic.message = text_copy(arena, diagnostic.message);
    diagnostic.help = text_copy(arena, diagnostic.help);
    diagnostic.note = text_copy(arena, diagnostic.note);
    diagnostic.correction = text_copy(arena, diagnostic.correction);
    PUSH(arena, unit->diagnostics, diagnostic);
}

// An error in another file, such as a knowledge base, is shown at the start of the document, with
// its location in the message. One in the prelude is shown by the unit that holds that line.
static void take_diagnostic(OpenDocument *document, Unit *unit, Diagnostic diagnostic) {
    Arena *arena = &document->analysis.arena;
    if (diagnostic.span.start && diagnostic.span.start < FIRST_OFFSET + unit->prelude)
        return;
    if (!rebase(unit, &diagnostic.span)) {
        Place place = source_place(&document->compiler->work, diagnostic.span.start);
        if (place.source)
            diagnostic.message =
                text_format(arena, "%s:%zu:%zu: %.*s", place.source->name, place.line, place.column,
                            TEXT_ARGUMENTS(diagnostic.message));
        diagnostic.span = (Span){0};
    }
    if (!rebase(unit, &diagnostic.note_span))
        diagnostic.note_span = diagnostic.span;
    if (!rebase(unit, &diagnostic.slip))
        diagnostic.correction = TEXT("");
    keep_diagnostic(arena, unit, diagnostic);
}

// Text between the words that the front end lists is classified by its spelling alone.
static void take_words(OpenDocument *document, Unit *unit) {
    Arena *arena = &document->analysis.arena;
    const Outline *outline = &document->outline;
    Source text = {.text = text_slice(document->analysis.text, unit->range.start,
                                      document->analysis.text.length)};
    Span gap = {0};
    for (size_t i = 0; i < outline->words.count; i++) {
        Word word = outline->words.items[i];
        if (!rebase(unit, &word.span))
            continue;
        gap.end = word.span.start;
        words_scan(arena, &text, gap, &outline->keywords, &unit->words);
        PUSH(arena, unit->words, word);
        gap.start = word.span.end;
    }
    gap.end = (uint32_t)(unit->range.end - unit->range.start);
    words_scan(arena, &text, gap, &outline->keywords, &unit->words);
}

static void examine(OpenDocument *document, Unit *unit) {
    SquallCompiler *compiler = document->compiler;
    SquallStatus status = unit_translate(document, unit);
    if (status == SQUALL_FAILED)
        longjmp(*document->arena.escape, ESCAPE_MEMORY);
    Outcome outcome = status == SQUALL_OK ? program_outcome(&compiler->program) : OUTCOME_NOTHING;
    unit->asks = outcome == OUTCOME_TABLE || outcome == OUTCOME_TRUTH;
    for (size_t i = 0; i < compiler->published; i++)
        take_diagnostic(document, unit, compiler->work.diagnostics.items[i]);
    take_words(document, unit);
}

static void copy_findings(Arena *arena, Unit *unit, const Unit *same) {
    unit->asks = same->asks;
    for (size_t i = 0; i < same->diagnostics.count; i++)
        keep_diagnostic(arena, unit, same->diagnostics.items[i]);
    size_t count = same->words.count;
    unit->words = (Words){NEW_ARRAY(arena, Word, count), count, count};
    if (count)
        memcpy(unit->words.items, same->words.items, count * sizeof(Word));
}

static void add_units(Analysis *analysis, const Context *context, Parts parts) {
    Buffer prelude = {.arena = &analysis->arena};
    size_t declared = 0;
    for (const Part *part = parts.items; part < parts.items + parts.count; part++) {
        for (; declared < parts.declarations.count &&
               parts.declarations.items[declared].start < part->span.start;
             declared++) {
            buffer_add(&prelude, source_text(context, parts.declarations.items[declared]));
            buffer_add_byte(&prelude, '\n');
        }
        Unit unit = {.range = {part->span.start - FIRST_OFFSET, part->span.end - FIRST_OFFSET},
                     .prelude = prelude.length,
                     .has_stop = part->has_stop};
        PUSH(&analysis->arena, analysis->units, unit);
    }
    analysis->prelude = buffer_text(&prelude);
}

static SquallStatus cut(SquallCompiler *compiler, const void *argument) {
    Analysis *analysis = (Analysis *)argument;
    Program program = program_new(&compiler->work, &compiler->settings, true);
    const Source *source =
        source_add(&compiler->work, (Input){.name = "", .bytes = analysis->text});
    if (text_equal(source->text, analysis->text)) // it was not taken for UTF-16
        add_units(analysis, &compiler->work, squall_cut(&program, source));
    return SQUALL_OK;
}

static void find_units(OpenDocument *document) {
    Analysis *analysis = &document->analysis;
    SquallCompiler *compiler = document->compiler;
    context_reset(&compiler->work);
    if (document->language == &squall_language && !is_file_of_words(document->path))
        compiler_attempt(compiler, &compiler->work, cut, analysis, SQUALL_REFUSED);
    if (!analysis->units.count)
        PUSH(&analysis->arena, analysis->units, ((Unit){.range = {0, analysis->text.length}}));
}

// The units of an earlier analysis, by their text.
static Table index_of(Analysis *earlier) {
    Table units = {0};
    for (size_t i = 0; i < earlier->units.count; i++)
        table_set(&earlier->arena, &units, text_of_unit(earlier, &earlier->units.items[i]),
                  &earlier->units.items[i]);
    return units;
}

void document_analyse(OpenDocument *document, const Arguments *arguments) {
    Analysis earlier = document->analysis;
    Analysis *analysis = &document->analysis;
    *analysis = (Analysis){.arena = {.escape = earlier.arena.escape}, .prelude = TEXT("")};
    bool has_new_compiler = document_configure(document, arguments);
    document->fault = text_copy(&analysis->arena, document->fault);
    document->compiler->keeps_map = false;
    analysis->text = text_copy(&analysis->arena, document->content.text);
    find_units(document);
    bool can_reuse = !has_new_compiler && text_equal(earlier.prelude, analysis->prelude);
    Table known = can_reuse ? index_of(&earlier) : (Table){0};
    for (size_t i = 0; i < analysis->units.count; i++) {
        Unit *unit = &analysis->units.items[i];
        const Unit *same = table_get(&known, text_of_unit(analysis, unit));
        if (same && same->prelude == unit->prelude)
            copy_findings(&analysis->arena, unit, same);
        else
            examine(document, unit);
    }
    arena_free(&earlier.arena);
    document->is_stale = false;
}

const Unit *unit_at(const OpenDocument *document, size_t offset) {
    const Analysis *analysis = &document->analysis;
    const Unit *unit = analysis->units.items;
    const Unit *last = unit + analysis->units.count - 1;
    // The rest of a sentence's last line goes with it.
    size_t blank = offset;
    while (blank && analysis->text.bytes[blank - 1] == ' ' && analysis->text.bytes[offset] == '\n')
        blank--;
    while (unit < last && unit->range.end < blank)
        unit++;
    return unit;
}

const Word *word_at(const Unit *unit, size_t offset) {
    const Word *found = NULL;
    for (size_t i = 0; i < unit->words.count; i++) {
        const Word *word = &unit->words.items[i];
        if (range_touches(range_in(unit, word->span), offset) &&
            (!found || word->kind != WORD_SIGN))
            found = word;
    }
    return found;
}

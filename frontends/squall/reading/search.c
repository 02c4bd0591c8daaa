// The longest phrases and the preferred parse come first. If their types clash, the next parses are
// tried, and then other cuts, those with the fewest changes first. Both searches are bounded.
#include "frontends/squall/reading/search.h"

#include "frontends/squall/reading/refusals.h"
#include "frontends/squall/syntax/hints.h"

enum { MOST_SEGMENTATIONS = 24, MOST_PARSES = 24, MOST_TRIALS = 96 };

const Source *source_of_tokens(const Context *context, Tokens tokens) {
    return source_place(context, tokens.items[0].span.start).source;
}

static bool is_well_typed(const Reading *reading) {
    return reading->formula && !reading->conflict.term;
}

Reading *try_parse(Dictionary *dictionary, Tokens tokens, const Phrase *parse, bool is_apart,
                   bool is_as_written) {
    Context *context = dictionary->context;
    Reading *reading = NEW(&context->arena, Reading);
    *reading = (Reading){dictionary, context, .parse = parse, .is_as_written = is_as_written};
    for (size_t i = 0; i < tokens.count; i++) {
        PUSH(&context->arena, reading->tokens, tokens.items[i]);
        reading->tokens.items[i].meaning = NULL;
    }
    DiagnosticMark mark = mark_diagnostics(context);
    reading->composed = dictionary->compose(dictionary->composer, reading->tokens, parse, is_apart,
                                            &reading->features);
    if (context->error_count > mark.errors && take_back_diagnostics(context, mark))
        return reading;
    reading_prepare(reading);
    settle_sorts(reading);
    return reading;
}

static Reading *try_parses(ReadingSearch *search, Tokens tokens, size_t *trials) {
    Dictionary *dictionary = search->dictionary;
    add_hints(dictionary->program, source_of_tokens(dictionary->context, tokens), tokens);
    Parses parses = {.context = dictionary->context, .tokens = tokens};
    const Phrase *parse = NULL;
    for (size_t i = 0; i < MOST_PARSES && *trials < MOST_TRIALS && (parse = next_parse(&parses));
         i++) {
        Reading *reading = try_parse(dictionary, tokens, parse, search->is_apart, false);
        if (is_well_typed(reading))
            return reading;
        search->failed = search->failed ? search->failed : reading;
        if (!reading->formula) // such as an unclear pronoun, which another parse would only hide
            return NULL;
        ++*trials;
    }
    return NULL;
}

typedef VECTOR(Segments) BanQueue;

// Bans are added from left to right, so that no set of them comes twice.
static void add_other_cuts(Arena *arena, BanQueue *queue, Segments banned, Segments choices) {
    for (size_t i = 0; i < choices.count && queue->count < MOST_SEGMENTATIONS; i++) {
        if (banned.count && choices.items[i].start < banned.items[banned.count - 1].start)
            continue;
        Segments more = {0};
        for (size_t j = 0; j < banned.count; j++)
            PUSH(arena, more, banned.items[j]);
        PUSH(arena, more, choices.items[i]);
        PUSH(arena, *queue, more);
    }
}

static Reading *try_cuts(ReadingSearch *search, size_t unknown_count) {
    Arena *arena = &search->dictionary->context->arena;
    BanQueue queue = {0};
    PUSH(arena, queue, (Segments){0});
    size_t trials = 0;
    for (size_t i = 0; i < queue.count; i++) {
        Segmentation cut = i ? segment_sentence(search->dictionary, search->words, queue.items[i])
                             : search->longest;
        if (!cut.unknown_count && !search->known.count)
            search->known = cut.tokens;
        Reading *reading =
            cut.unknown_count == unknown_count ? try_parses(search, cut.tokens, &trials) : NULL;
        if (reading)
            return reading;
        if (cut.unknown_count <= search->longest.unknown_count)
            add_other_cuts(arena, &queue, queue.items[i], cut.choices);
    }
    return NULL;
}

Reading *find_reading(ReadingSearch *search) {
    search->longest = segment_sentence(search->dictionary, search->words, (Segments){0});
    Reading *reading = try_cuts(search, 0);
    if (!reading && search->allows_unknown && search->longest.unknown_count)
        reading = try_cuts(search, search->longest.unknown_count);
    return reading;
}

void report_no_reading(const ReadingSearch *search) {
    Dictionary *dictionary = search->dictionary;
    Reading *failed = search->failed;
    unsigned features = 0;
    if (search->longest.unknown_count)
        report_unknown_words(dictionary, search->longest.tokens, SEVERITY_ERROR);
    else if (failed && failed->formula)
        report_conflict(failed, SEVERITY_ERROR);
    else if (failed || !report_vague_adjective(dictionary->context, search->known))
        dictionary->compose(dictionary->composer, failed ? failed->tokens : search->known,
                            failed ? failed->parse : NULL, search->is_apart, &features);
}

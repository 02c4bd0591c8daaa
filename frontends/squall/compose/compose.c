// Gives each parsed sentence the λ-term that the grammar composes for it.
#include "frontends/lexical.h"
#include "frontends/squall/compose/advice.h"
#include "frontends/squall/compose/editor.h"
#include "frontends/squall/compose/pronouns.h"
#include "frontends/squall/reading/paraphrase.h"
#include "frontends/squall/reading/sentence.h"
#include "frontends/squall/reading/wikidata.h"
#include "frontends/squall/reading/words.h"
#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/chart.h"

enum { FEW_PARTS = 8 };

// A noun that "this" may refer to. Until one does, its description is `true`.
typedef struct Head {
    Term *description;
    Variable *variable;
    struct Head *earlier; // of the same noun
} Head;

typedef struct {
    Program *program;
    Context *context;
    Tokens tokens;
    Table variables;   // by their spelling; those of the whole text
    Table capitals;    // the lone capitals that this sentence introduces
    Table heads;       // the latest for each noun
    unsigned features; // of this sentence
    Terms referents;
    Pronouns pronouns;
    Term *binders[MOST_BINDERS]; // of the template that is being built
    size_t odd_noun; // one more than the index of a noun that has a common noun in apposition
} Composer;

typedef struct {
    const Child *child;
    Term *meaning;
} Constituent;

// The state of one rule's term.
typedef struct {
    const MeaningStep *step;
    const Phrase *phrase;
    Span span;
    Constituent *parts; // in order
    size_t part_count;
    size_t repeats; // of the parts, those after the first of their item
} RuleInstance;

static Term *named_variable(Composer *composer, Table *table, const Token *token, Text name) {
    composer->features |= HAS_FREE_VARIABLE | HAS_STATEMENT;
    Variable *variable = table_get(table, token->stem);
    if (!variable) {
        variable = term_new_variable(composer->context, token->span)->variable;
        variable->name = name;
        table_set(&composer->context->arena, table, token->stem, variable);
    }
    return term_variable(composer->context, variable, token->span);
}

static Term *iri_of(Composer *composer, Text name, Form form, Span span) {
    Context *context = composer->context;
    const Prologue *prologue = &composer->program->prologue;
    Text iri = form == FORM_IRI ? lexical_iri(context, prologue, name, span)
               : form == FORM_PREFIXED_NAME
                   ? lexical_prefixed_name(context, prologue, name, span)
                   : text_join(&context->arena, prologue_find(prologue, TEXT(""))->iri, name);
    composer->features |= TEXT_IS(iri, RDF "Statement") ? HAS_STATEMENT : 0;
    return term_iri(context, iri, span);
}

static Term *name_of(Composer *composer, const Token *token, TokenClass class) {
    if (token->form == FORM_VARIABLE)
        return named_variable(composer, &composer->variables, token,
                              text_slice(token->stem, 1, token->stem.length));
    if (is_lone_capital(token) && table_get(&composer->capitals, token->stem) &&
        class != TOKEN_ADDRESS)
        return named_variable(composer, &composer->capitals, token, token->stem);
    Text name = class == TOKEN_TURTLE_IRI ? token->text : token->stem;
    Term *entity = class == TOKEN_ADDRESS || class == TOKEN_TURTLE_IRI
                       ? NULL
                       : wikidata_name(composer->program, token, names_property(class));
    return entity ? entity : iri_of(composer, name, token->form, token->span);
}

// In "whose age is less than this age", the nearest "age" is not the one meant.
static Head *antecedent_of(const Composer *composer, const Token *anaphor) {
    Head *head = table_get(&composer->heads, anaphor->stem);
    const Token *before = anaphor - 1;
    while (before > composer->tokens.items &&
           is_any(before, "this is are was were not that than or equal to different from other "
                          "greater higher later larger less lesser lower earlier smaller "
                          "= != < <= > >= ≠ ≤ ≥ "))
        before--;
    bool is_itself = head && head->earlier && head->description->span.start == before->span.start;
    return is_itself ? head->earlier : head;
}

static Term *anaphor_of(Composer *composer, const Token *token) {
    Context *context = composer->context;
    Head *head = antecedent_of(composer, token);
    if (!head) {
        report_error(context, span_cover(token[-1].span, token->span),
                     "'this %.*s' refers to nothing: no such noun comes before it",
                     TEXT_ARGUMENTS(token->text));
        report_help(context, "introduce it first, as in 'some %.*s'", TEXT_ARGUMENTS(token->text));
        return term_new_variable(context, token->span);
    }
    composer->features |= HAS_FREE_VARIABLE;
    if (!head->variable) {
        Term *description = head->description;
        Term *referent = term_new_variable(context, description->span);
        referent->flags = FLAG_DECLARATION;
        head->variable = referent->variable;
        description->arguments[1] =
            TERM(context, OP_SAME, description->span, description->arguments[0], referent);
    }
    return term_variable(context, head->variable, token->span);
}

static Term *function_of(Composer *composer, const Token *token) {
    if (token->form == FORM_WORD)
        return term_constant(composer->context, operator_named(token->text), token->span);
    return TERM(composer->context, OP_CALL, token->span,
                iri_of(composer, token->text, token->form, token->span));
}

static Term *token_meaning(Composer *composer, const Token *token, TokenClass class) {
    if (token->lexeme && part_of_speech(token->lexeme, class) != SPEECH_COUNT &&
        !table_get(&composer->capitals, token->stem))
        return term_new_variable(composer->context, token->span); // until its sense is chosen
    if (token->value)
        return token->value;
    if (class == TOKEN_NUMERAL || class == TOKEN_NTH || class == TOKEN_MONTH_NAME)
        return token->number;
    if (class == TOKEN_BLANK)
        return named_variable(composer, &composer->variables, token, (Text){0});
    if (class == TOKEN_ANAPHOR)
        return anaphor_of(composer, token);
    if (class == TOKEN_FUNCTION)
        return function_of(composer, token);
    if (class == TOKEN_APPOSITE && set_has(&token->terminals, TOKEN_LOWER))
        composer->odd_noun = (size_t)(token - composer->tokens.items);
    Term *name = name_of(composer, token, class);
    if (class == TOKEN_INTRODUCED || class == TOKEN_DECLARED || class == TOKEN_APPOSED)
        name->flags = FLAG_DECLARATION;
    return name;
}

// Every noun of "professor or book" can be picked up.
static Term *new_head(Composer *composer, const RuleInstance *template) {
    Context *context = composer->context;
    const Token *token = &composer->tokens.items[template->phrase->start - 1];
    Term *parameter = term_new_variable(context, token->span);
    Head *head = NEW(&context->arena, Head);
    head->description =
        term_lambda(context, TERMS(parameter), term_constant(context, OP_AND, token->span));
    head->earlier = table_get(&composer->heads, token->stem);
    for (;; token -= 2) {
        token -= set_has(&token->terminals, TOKEN_SUFFIX);
        table_set(&context->arena, &composer->heads, token->stem, head);
        if (token - composer->tokens.items < 3 || !is_joiner(token - 1))
            return head->description;
    }
}

static Term *constant_of(Composer *composer, const char *text, Span span) {
    if (ascii_is_digit(*text))
        return lexical_number(composer->context, text_of(text), span);
    Token word = {.form = FORM_WORD, .span = span, .stem = text_of(strchr(text, ':') + 1)};
    if (*text == ':')
        return name_of(composer, &word, TOKEN_PROPERTY);
    return term_iri(composer->context, text_join(&composer->context->arena, TEXT(RDF), word.stem),
                    span);
}

static Term *chain(Context *context, Terms parts, Span span) {
    Terms cells = {0};
    Terms links = {0};
    Term *cell = parts.items[0];
    for (size_t i = 1; i < parts.count; i++) {
        Term *rest = i + 1 < parts.count ? term_new_variable(context, span)
                                         : term_iri(context, TEXT(RDF "nil"), span);
        if (is_variable(rest))
            terms_add(context, &cells, rest);
        terms_add(context, &links, TERM(context, OP_APPLY, span, parts.items[i], cell, rest));
        cell = rest;
    }
    Term *all = term_new(context, OP_AND, span, links);
    return cells.count ? TERM(context, OP_EXISTS, span, term_lambda(context, cells, all)) : all;
}

static Term *fold(Context *context, Terms parts, bool from_left, Span span) {
    Term *result = parts.items[from_left ? 0 : parts.count - 1];
    for (size_t i = 1; i < parts.count; i++)
        result =
            TERM(context, OP_APPLY, span, parts.items[from_left ? i : parts.count - 1 - i], result);
    return result;
}

static Term *build(Composer *composer, RuleInstance *template);

// A repeated item gives as many arguments as it matched.
static Term *build_operation(Composer *composer, RuleInstance *template, Operator op,
                             size_t count) {
    Term *term = term_allocate(composer->context, op, template->span, count + template->repeats);
    uint32_t filled = 0;
    while (count--) {
        if (template->step->kind != STEP_CHILD) {
            term->arguments[filled++] = build(composer, template);
            continue;
        }
        for (const Constituent *part = template->parts;
             part < template->parts + template->part_count; part++)
            if (part->child->item == template->step->value)
                term->arguments[filled++] = part->meaning;
        template->step++;
    }
    term->count = filled;
    return term;
}

static Term *build_lambda(Composer *composer, RuleInstance *template, MeaningStep step) {
    Term *lambda = term_allocate(composer->context, OP_LAMBDA, template->span, step.count + 1U);
    for (size_t i = 0; i < step.count; i++)
        lambda->arguments[i] = composer->binders[step.value + i] =
            term_new_variable(composer->context, template->span);
    lambda->arguments[step.count] = build(composer, template);
    return lambda;
}

// A superlative of the exact style gives one answer. With a vocabulary, a sentence is in that style
// only if it has a hyphenated ending or an IRI.
static bool keeps_ties(const Composer *composer, const Phrase *phrase) {
    bool is_plain =
        composer->program->settings->vocabulary && !composer->program->settings->wikidata;
    spend(composer->context, composer->tokens.count / 8, composer->tokens.items->span);
    for (const Token *token = composer->tokens.items; is_plain && token->form != FORM_END; token++)
        is_plain = !token->ending && token->form != FORM_IRI && token->form != FORM_PREFIXED_NAME;
    return phrase->is_everyday || is_plain;
}

static Term *build_operator(Composer *composer, RuleInstance *template, MeaningStep step) {
    static const uint8_t features[OPERATOR_COUNT] = {
        [OP_WHICH] = HAS_QUESTION,    [OP_WHETHER] = HAS_QUESTION, [OP_ASKS] = HAS_QUESTION,
        [OP_RETURNS] = HAS_QUESTION,  [OP_TARGET] = HAS_TARGET,    [OP_ATTRIBUTE] = HAS_ATTRIBUTE,
        [OP_PER] = HAS_FREE_VARIABLE, [OP_RANK] = HAS_RANK,        [OP_DEFINITE] = HAS_DEFINITE};
    Operator op = step.value;
    Term *term = build_operation(composer, template, op, step.count);
    composer->features |= features[op];
    if (op == OP_RANK && keeps_ties(composer, template->phrase) &&
        term_equal(term->arguments[0], term->arguments[1]))
        term->flags = FLAG_TIES;
    if (op == OP_REFERENT)
        terms_add(composer->context, &composer->referents, term);
    return (op == OP_AND || op == OP_OR) && term->count == 1 ? term->arguments[0] : term;
}

static Term *build_series(Composer *composer, RuleInstance *template, MeaningStep step) {
    Terms parts = arguments_of(build_operation(composer, template, OP_LIST, step.count));
    return step.kind == STEP_CHAIN
               ? chain(composer->context, parts, template->span)
               : fold(composer->context, parts, step.kind == STEP_FOLD, template->span);
}

static Term *build_wide(Composer *composer, RuleInstance *template) {
    Term *term = build(composer, template);
    term->flags |= FLAG_WIDE;
    return term;
}

static Term *build_subject(Composer *composer, RuleInstance *template) {
    Term *description = build(composer, template);
    if (template->phrase->start == template->phrase->end)
        return description;
    const Token *first = &composer->tokens.items[template->phrase->start];
    bool is_identity = is_any(first, "is are was were ") && is_any(first + 1, "a an the ");
    return bind_pronouns(composer->context, &composer->pronouns, description, template->span,
                         is_identity);
}

static Term *meaning_of_item(const RuleInstance *template, size_t item) {
    for (size_t i = 0; i < template->part_count; i++)
        if (template->parts[i].child->item == item)
            return template->parts[i].meaning;
    __builtin_unreachable(); // only an operation takes an item that may be absent
}

static Term *build(Composer *composer, RuleInstance *template) {
    MeaningStep step = *template->step++;
    switch (step.kind) {
    case STEP_BOUND:
        return composer->binders[step.value];
    case STEP_CHILD:
        return meaning_of_item(template, step.value);
    case STEP_APPLY:
        return build_operation(composer, template, OP_APPLY, step.count);
    case STEP_OPERATOR:
        return build_operator(composer, template, step);
    case STEP_LAMBDA:
        return build_lambda(composer, template, step);
    case STEP_CONSTANT:
        return constant_of(composer, &squall_strings[step.value], template->span);
    case STEP_TYPE:
        return composer->program->settings->wikidata
                   ? wikidata_instance_of(composer->program, template->span)
                   : term_iri(composer->context, TEXT(RDF "type"), template->span);
    case STEP_HEAD:
        return new_head(composer, template);
    case STEP_PRONOUN:
    case STEP_OUTER:
        return new_pronoun(composer->context, &composer->pronouns, template->span,
                           step.kind == STEP_OUTER);
    case STEP_SUBJECT:
        return build_subject(composer, template);
    case STEP_WIDE:
        return build_wide(composer, template);
    case STEP_COLUMN:
    case STEP_DIMENSION:
        return term_new_variable(composer->context, template->span);
    default:
        return build_series(composer, template, step);
    }
}

static TokenClass class_of(const Phrase *phrase, const Child *child) {
    return squall_items[phrase->rule->first_item + child->item].token;
}

static Term *compose_token(Composer *composer, const Phrase *phrase, const Child *child) {
    Token *token = &composer->tokens.items[child->token];
    token->class = class_of(phrase, child);
    Term *meaning = token_meaning(composer, token, token->class);
    token->meaning = meaning;
    return meaning;
}

static Span span_of(const Composer *composer, const Phrase *phrase) {
    const Token *tokens = composer->tokens.items;
    size_t last = phrase->end - (phrase->end > 0); // an empty phrase may start the sentence
    return span_cover(tokens[phrase->start < phrase->end ? phrase->start : last].span,
                      tokens[last].span);
}

// Most phrases only pass on the meaning of their one part.
static const Phrase *skip_transparent(const Phrase *phrase) {
    for (;;) {
        const Child *only = phrase->last_child;
        if (!only || only->previous || !only->phrase || !phrase->rule->passes_meaning_on)
            return phrase;
        phrase = only->phrase;
    }
}

// Children are composed from left to right, for "this" looks back.
static Term *compose(Composer *composer, const Phrase *phrase) {
    phrase = skip_transparent(phrase);
    Constituent few[FEW_PARTS];
    RuleInstance template = {.step = &squall_steps[phrase->rule->meaning],
                             .phrase = phrase,
                             .span = span_of(composer, phrase),
                             .parts = few};
    for (const Child *child = phrase->last_child; child; child = child->previous) {
        template.part_count++;
        template.repeats += child->previous && child->previous->item == child->item;
    }
    if (template.part_count > FEW_PARTS)
        template.parts = NEW_ARRAY(&composer->context->scratch, Constituent, template.part_count);
    Constituent *end = template.parts + template.part_count;
    Constituent *part = end;
    for (const Child *child = phrase->last_child; child; child = child->previous)
        (--part)->child = child;
    for (; part < end; part++)
        part->meaning = part->child->phrase ? compose(composer, part->child->phrase)
                                            : compose_token(composer, phrase, part->child);
    return build(composer, &template);
}

// A capital that the sentence introduces is a variable throughout it.
static void introduce_capitals(Composer *composer, const Phrase *phrase) {
    for (const Child *child = phrase->last_child; child; child = child->previous) {
        const Token *token = &composer->tokens.items[child->token];
        if (child->phrase)
            introduce_capitals(composer, child->phrase);
        else if (class_of(phrase, child) == TOKEN_DECLARED ||
                 class_of(phrase, child) == TOKEN_APPOSED)
            named_variable(composer, &composer->capitals, token, token->stem);
    }
}

static Term *compose_sentence(Composer *composer, const Phrase *phrase) {
    composer->capitals = (Table){0};
    composer->features = 0;
    composer->odd_noun = 0;
    if (tokens_have(composer->tokens, TOKEN_DECLARED))
        introduce_capitals(composer, phrase);
    Term *meaning = compose(composer, phrase);
    check_pronouns(composer->context, &composer->pronouns);
    return meaning;
}

// (referent x d) only marks the scope of a superlative. In a text that has none it becomes (d x).
static void apply_referents(Terms referents) {
    FOR_TERMS (referent, referents) {
        Term *value = referent->arguments[0];
        referent->op = OP_APPLY;
        referent->arguments[0] = referent->arguments[1];
        referent->arguments[1] = value;
    }
}

static Term *compose_parse(void *state, Tokens tokens, const Phrase *parse, bool is_apart,
                           unsigned *features) {
    Composer *composer = state;
    Composer apart = {.program = composer->program, .context = composer->context};
    if (!parse) {
        report_syntax_error(apart.program, tokens);
        return NULL;
    }
    composer = is_apart ? &apart : composer;
    composer->tokens = tokens;
    Term *meaning = compose_sentence(composer, parse);
    *features = composer->features;
    if (!(apart.features & HAS_RANK))
        apply_referents(apart.referents);
    return meaning;
}

// NULL after an error.
static Term *read_as_written(Composer *composer, const Source *source) {
    Program *program = composer->program;
    classify_sentence(program, source, composer->tokens);
    const Phrase *phrase = parse_sentence(composer->context, composer->tokens, NULL);
    if (!phrase) {
        report_syntax_error(program, composer->tokens);
        return NULL;
    }
    Term *meaning = compose_sentence(composer, phrase);
    program->features |= composer->features;
    if (!(composer->features & HAS_QUESTION))
        warn_of_near_question(composer->context, composer->tokens);
    if (composer->odd_noun)
        warn_of_odd_noun(program, composer->tokens, composer->odd_noun - 1);
    return meaning;
}

// The sentences of a text so far.
typedef struct {
    Dictionary *dictionary; // NULL without a vocabulary
    Terms terms;
    VECTOR(Reading *) readings; // for each; NULL where the vocabulary had no part
} ComposedText;

static void add_sentence(Composer *composer, ComposedText *text, const Source *source,
                         Tokens tokens, bool is_lexed) {
    Context *context = composer->context;
    size_t errors = context->error_count;
    Reading *reading =
        text->dictionary && is_lexed ? read_in_words(text->dictionary, tokens) : NULL;
    composer->tokens = reading ? reading->tokens : tokens;
    composer->program->features |= reading ? reading->features : 0;
    Term *term = reading                                      ? reading->composed
                 : is_lexed && errors == context->error_count ? read_as_written(composer, source)
                                                              : NULL;
    if (context->outline)
        outline_sentence(composer->program, source, composer->tokens, term);
    if (!term)
        return;
    terms_add(context, &text->terms, term);
    if (text->dictionary)
        PUSH(&context->arena, text->readings, reading);
}

static void finish_readings(Program *program, const ComposedText *text, const Source *source) {
    Context *context = program->context;
    Buffer english = {.arena = &context->arena};
    uint32_t done = source->offset;
    for (size_t i = 0; i < text->readings.count; i++) {
        Reading *reading = text->readings.items[i];
        if (reading)
            text->terms.items[i] = finish_reading(reading, !(program->features & HAS_QUESTION));
        if (reading && program->settings->wants_english && !context->error_count)
            add_paraphrase(reading, &done, &english);
        arena_reset(&context->scratch);
    }
    if (!program->settings->wants_english)
        return;
    buffer_add(&english, text_slice(source->text, done - source->offset, source->text.length));
    program->english = buffer_text(&english);
    while (text_ends_with(program->english, TEXT("\n")))
        program->english.length--;
}

void squall_parse(Program *program, const Source *source) {
    Context *context = program->context;
    Lexer lexer = lexer_for(program, source);
    if (context->outline && context->outline->completes) {
        outline_next_words(program, &lexer);
        offer_defined_words(program, context->outline);
        context_stop(context);
    }
    Composer composer = {.program = program, .context = context};
    ComposedText text = {.dictionary = dictionary_new(program, source, compose_parse, &composer)};
    Span span = {source->offset, source->offset};
    for (; !is_file_of_words(source->name); arena_reset(&context->scratch)) {
        size_t errors = context->error_count;
        Tokens tokens = lexer_read_sentence(&lexer);
        if (tokens.count == 1)
            break;
        span.start = text.terms.count ? span.start : tokens.items[0].span.start;
        span.end = tokens.items[tokens.count - 1].span.end;
        add_sentence(&composer, &text, source, tokens, errors == context->error_count);
    }
    if (!(program->features & HAS_RANK))
        apply_referents(composer.referents);
    finish_readings(program, &text, source);
    program->term = term_new(context, OP_SENTENCES, span, text.terms);
}

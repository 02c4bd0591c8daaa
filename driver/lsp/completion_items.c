// Completion: the keywords that the grammar allows next, and the names and variables that fit.
#include "driver/lsp/features.h"
#include "frontends/squall/squall.h"
#include "ir/reasoner/ontology.h"
#include "ir/vocabulary/schema.h"
#include "ir/vocabulary/vocabulary.h"

enum {
    ITEM_VARIABLE = 6,
    ITEM_CLASS,
    ITEM_MODULE = 9,
    ITEM_PROPERTY,
    ITEM_VALUE = 12,
    ITEM_KEYWORD = 14
};
enum { MOST_NAMES = 50 };

typedef struct {
    const Request *request;
    TextRange typed; // the start of the word, which an item replaces
    Table labels;
    json_t *items;
} Menu;

// Some characters beyond ASCII are no part of a name: a no-break space, and λDL's signs.
static bool ends_in_word(Text text) {
    static const char signs[][4] = {"\u00A0", "λ", "∃", "∀", "¬", "⊓", "⊔", "→"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_ends_with(text, text_of(signs[i])))
            return false;
    return text.length && (is_name_byte(text.bytes[text.length - 1]) ||
                           text_ends_with(text, TEXT(":")) || text_ends_with(text, TEXT("-")));
}

// A '?' that follows a word is no part of the next.
static TextRange typed_word(const Request *request) {
    size_t start = request->unit->range.start;
    Text before = editable_slice(&request->document->content, (TextRange){start, request->cursor});
    while (ends_in_word(before))
        before.length--;
    if (text_ends_with(before, TEXT("?")) || text_ends_with(before, TEXT("$")))
        before.length -= !ends_in_word(text_slice(before, 0, before.length - 1));
    return (TextRange){start + before.length, request->cursor};
}

static void offer(Menu *menu, Text label, int kind, Text detail) {
    Arena *arena = menu->request->arena;
    if (!label.length || table_get(&menu->labels, label))
        return;
    table_set(arena, &menu->labels, text_copy(arena, label), menu);
    json_t *item =
        json_pack("{sosis{soso}}", "label", json_of_text(label), "kind", kind, "textEdit", "range",
                  json_of_range(&menu->request->document->content, menu->typed), "newText",
                  json_of_text(label));
    if (detail.length)
        json_object_set_new(item, "detail", json_of_text(detail));
    json_array_append_new(menu->items, item);
}

static bool allows(const Menu *menu, WordKind kind) {
    return menu->request->document->outline.next_kinds & 1U << kind;
}

// As short as the prefixes allow.
static Text spelling_of(const Menu *menu, Text iri) {
    const OpenDocument *document = menu->request->document;
    const Prefix *prefix = prologue_abbreviate(&document->compiler->program.prologue, iri);
    if (!prefix)
        return text_format(menu->request->arena, "<%.*s>", TEXT_ARGUMENTS(iri));
    Text local = text_slice(iri, prefix->iri.length, iri.length);
    bool is_reserved = document->language == &squall_language
                           ? squall_reserves(local)
                           : table_get(&document->outline.keywords, local) != NULL;
    bool has_colon = text_starts_with(editable_slice(&document->content, menu->typed), TEXT(":"));
    if (!prefix->name.length && document->outline.takes_bare_names && !is_reserved && !has_colon)
        return local;
    return text_format(menu->request->arena, "%.*s:%.*s", TEXT_ARGUMENTS(prefix->name),
                       TEXT_ARGUMENTS(local));
}

static void offer_schema(Menu *menu, const Schema *schema) {
    for (size_t i = 0; schema && i < schema->entries.entries.count; i++) {
        Text iri = schema->entries.entries.items[i].key;
        const SchemaEntry *entry = schema->entries.entries.items[i].value;
        if (entry->is_class && allows(menu, WORD_CLASS))
            offer(menu, spelling_of(menu, iri), ITEM_CLASS, iri);
        if (entry->is_property && allows(menu, WORD_PROPERTY))
            offer(menu, spelling_of(menu, iri), ITEM_PROPERTY, iri);
    }
}

// SQUALL takes a label, unless the user has started on a prefixed name.
static void offer_entry(Menu *menu, const VocabularyEntry *entry, Text label, int kind) {
    const OpenDocument *document = menu->request->document;
    Text typed = editable_slice(&document->content, menu->typed);
    bool takes_label = document->language == &squall_language && !text_has(typed, ':');
    offer(menu, takes_label ? label : spelling_of(menu, entry->iri), kind,
          takes_label ? entry->iri : label);
}

// Names may be millions, so they are offered only once some letters are typed.
static SquallStatus offer_vocabulary(SquallCompiler *compiler, const void *argument) {
    Menu *menu = *(Menu *const *)argument;
    Context *context = &compiler->work;
    Vocabulary *vocabulary = compiler->settings.vocabulary;
    VocabularyEntries classes = vocabulary_entries(context, vocabulary, ROLE_CLASS);
    for (size_t i = 0; i < classes.count && allows(menu, WORD_CLASS); i++)
        offer_entry(menu, classes.items[i], classes.items[i]->label, ITEM_CLASS);
    VocabularyEntries properties = vocabulary_entries(context, vocabulary, ROLE_PROPERTY);
    for (size_t i = 0; i < properties.count && allows(menu, WORD_PROPERTY); i++)
        offer_entry(menu, properties.items[i], properties.items[i]->label, ITEM_PROPERTY);
    Text typed = editable_slice(&menu->request->document->content, menu->typed);
    if (!typed.length || !allows(menu, WORD_NAME))
        return SQUALL_OK;
    WordMatches names =
        vocabulary_complete(context, vocabulary, iri_local_name(typed), ROLE_NAME, MOST_NAMES);
    for (size_t i = 0; i < names.count; i++)
        offer_entry(menu, names.items[i].entry, names.items[i].word.text, ITEM_VALUE);
    return SQUALL_OK;
}

// Only a whole λDL program has an ontology, so this translates one.
static Schema vocabulary_of_knowledge(const Request *request) {
    SquallCompiler *compiler = request->document->compiler;
    Schema schema = {0};
    request->document->outline = (Outline){0};
    if (request->document->language != &ldl_language ||
        squall_compile(compiler, "", "true", strlen("true"), 1) != SQUALL_OK)
        return schema;
    const Signature *signature = &compiler->program.ontology->signature;
    const Table *tables[] = {&signature->atoms, &signature->roles};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (size_t j = 0; j < tables[i]->entries.count; j++) {
            SchemaEntry *entry = NEW(request->arena, SchemaEntry);
            *(i ? &entry->is_property : &entry->is_class) = true;
            Text iri = text_copy(request->arena, tables[i]->entries.items[j].key);
            if (iri_is_absolute(iri))
                table_set(request->arena, &schema.entries, iri, entry);
        }
    return schema;
}

static void offer_prefixes(Menu *menu, const Prologue *prologue) {
    for (size_t i = 0; i < prologue->prefixes.count; i++) {
        Prefix prefix = prologue->prefixes.items[i];
        if (prefix.name.length)
            offer(menu, text_join(menu->request->arena, prefix.name, TEXT(":")), ITEM_MODULE,
                  prefix.iri);
    }
}

static void offer_variables(Menu *menu) {
    const Unit *unit = menu->request->unit;
    for (size_t i = 0; i < unit->words.count; i++) {
        TextRange range = range_in(unit, unit->words.items[i].span);
        Text word = editable_slice(&menu->request->document->content, range);
        if (unit->words.items[i].kind == WORD_VARIABLE && range.start != menu->typed.start &&
            !ascii_is_lower(*word.bytes))
            offer(menu, word, ITEM_VARIABLE, TEXT(""));
    }
}

static bool is_in_prose(const Request *request) {
    const Word *word = word_at(request->unit, request->cursor);
    return word && (word->kind == WORD_COMMENT || word->kind == WORD_STRING) &&
           range_in(request->unit, word->span).start < request->cursor;
}

json_t *list_completions(const Request *request) {
    OpenDocument *document = request->document;
    if (is_in_prose(request))
        return json_array();
    Menu menu = {.request = request, .typed = typed_word(request), .items = json_array()};
    Schema knowledge = vocabulary_of_knowledge(request);
    unit_parse(document, request->unit, menu.typed.start, true);
    for (size_t i = 0; i < document->outline.next_keywords.count; i++)
        offer(&menu, document->outline.next_keywords.items[i], ITEM_KEYWORD, TEXT(""));
    offer_schema(&menu, document->compiler->settings.schema);
    offer_schema(&menu, &knowledge);
    if (document->compiler->settings.vocabulary)
        compiler_attempt(document->compiler, &document->compiler->work, offer_vocabulary,
                         &(Menu *){&menu}, SQUALL_FAILED);
    if (allows(&menu, WORD_VARIABLE))
        offer_variables(&menu);
    if (allows(&menu, WORD_NAME) || allows(&menu, WORD_CLASS) || allows(&menu, WORD_PROPERTY))
        offer_prefixes(&menu, &document->compiler->program.prologue);
    return menu.items;
}

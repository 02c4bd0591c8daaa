// JSON-LD's term definitions (section 4.2) and IRI expansion (section 5.2), which call each other.
#include "runtime/rdf/jsonld.h"
#include "support/scan_words.h"

enum { FUEL_PER_TERM = 256 };

typedef struct {
    const JsonNode *entry;
    enum { TERM_UNDEFINED, TERM_BEING_DEFINED, TERM_DEFINED } progress;
} PendingTerm;

// One term while it is being defined.
typedef struct {
    LdDefinitions *all;
    PendingTerm *pending;
    Text name;
    const JsonNode *value;
    LdTerm *term;
} TermDraft;

const LdTerm *ld_term(const LdContext *context, Text name) {
    for (; context; context = context->outer) {
        const LdTerm *term = table_get(&context->terms, name);
        if (term)
            return term->is_removed ? NULL : term;
    }
    return NULL;
}

// IRI expansion

// Such a word is reserved for later versions, and is ignored.
static bool looks_like_keyword(Text text) {
    if (!take_byte(&text, '@') || !text.length)
        return false;
    while (text.length && ascii_is_letter(text.bytes[0]))
        take_bytes(&text, 1);
    return !text.length;
}

static void define_term(LdDefinitions *definitions, Text name);

// Within a context definition, a term that is needed is defined first.
static const LdTerm *needed_term(const LdContext *context, LdDefinitions *definitions, Text name) {
    if (definitions)
        define_term(definitions, name);
    return ld_term(context, name);
}

static Text joined(JsonLd *ld, Arena *arena, Text left, Text right) {
    ld_spend(ld, left.length + right.length);
    return text_join(arena, left, right);
}

// The index of the first colon after the first byte, or the length.
static size_t colon_in(Text text) {
    return text.length ? 1 + text_find(text_slice(text, 1, text.length), ':') : 0;
}

static Text expand_iri(JsonLd *ld, Arena *arena, const LdContext *context,
                       LdDefinitions *definitions, Text value, unsigned flags) {
    if (looks_like_keyword(value))
        return ld_keyword(value) ? value : (Text){0};
    bool uses_vocabulary = flags & LD_RELATIVE_TO_VOCABULARY;
    const LdTerm *term = uses_vocabulary ? needed_term(context, definitions, value) : NULL;
    if (term)
        return term->iri;
    size_t colon = colon_in(value);
    if (colon < value.length) {
        Text suffix = text_slice(value, colon + 1, value.length);
        if (ld_is_blank(value) || text_starts_with(suffix, TEXT("//")))
            return value;
        term = needed_term(context, definitions, text_slice(value, 0, colon));
        if (term && term->is_prefix && term->iri.bytes)
            return joined(ld, arena, term->iri, suffix);
        if (iri_is_absolute(value))
            return value;
    }
    if (uses_vocabulary && context->vocabulary.bytes)
        return joined(ld, arena, context->vocabulary, value);
    if (!(flags & LD_RELATIVE_TO_BASE))
        return value;
    ld_spend(ld, context->base.length);
    return iri_resolve(arena, context->base, value);
}

Text ld_expand_iri(JsonLd *ld, Arena *arena, const LdContext *context, Text value, unsigned flags) {
    return expand_iri(ld, arena, context, NULL, value, flags);
}

const LdKey *ld_key(JsonLd *ld, LdContext *context, Text key) {
    Arena *arena = &ld->reader->arena;
    LdKey *meaning = table_get(&context->keys, key);
    if (meaning)
        return meaning;
    Text iri = ld_expand_iri(ld, arena, context, key, LD_RELATIVE_TO_VOCABULARY);
    meaning = NEW(arena, LdKey);
    *meaning = (LdKey){iri, ld_keyword(iri), ld_term(context, key), is_usable_iri(iri)};
    table_set(arena, &context->keys, key, meaning);
    return meaning;
}

// The entries of a term definition

static _Noreturn void refuse(const TermDraft *draft, const char *error, const char *why) {
    ld_fail(draft->all->ld, draft->value, error, "the term '%.*s' %s", TEXT_ARGUMENTS(draft->name),
            why);
}

static const JsonNode *entry(const TermDraft *draft, const char *key) {
    return json_member(draft->value, text_of(key));
}

static Text expanded(const TermDraft *draft, Text value) {
    JsonLd *ld = draft->all->ld;
    return expand_iri(ld, &ld->reader->arena, draft->all->active, draft->all, value,
                      LD_RELATIVE_TO_VOCABULARY);
}

static Text string_of(const TermDraft *draft, const JsonNode *value, const char *error) {
    if (value->kind != JSON_IS_STRING)
        refuse(draft, error, "has something other than a string where one is needed");
    return value->text;
}

static bool flag_of(const TermDraft *draft, const JsonNode *value, const char *error) {
    if (value->kind != JSON_IS_BOOLEAN)
        refuse(draft, error, "has something other than true or false where one is needed");
    return value->text.bytes[0] == 't';
}

// Step 12
static void set_type(const TermDraft *draft, const JsonNode *value) {
    Text type = draft->term->type =
        expanded(draft, string_of(draft, value, "invalid type mapping"));
    if (!(ld_keyword(type) & (AT_ID | AT_JSON | AT_NONE | AT_VOCAB)) && !iri_is_absolute(type))
        refuse(draft, "invalid type mapping", "needs @id, @vocab, @json, @none or an IRI as @type");
}

// Step 13
static void set_reverse(const TermDraft *draft, const JsonNode *value) {
    LdTerm *term = draft->term;
    const JsonNode *container = entry(draft, "@container");
    if (entry(draft, "@id") || entry(draft, "@nest"))
        refuse(draft, "invalid reverse property", "cannot have @id or @nest beside @reverse");
    term->is_removed = looks_like_keyword(string_of(draft, value, "invalid IRI mapping"));
    term->iri = expanded(draft, value->text);
    term->is_reverse = true;
    if (!term->is_removed && !iri_is_absolute(term->iri) && !ld_is_blank(term->iri))
        refuse(draft, "invalid IRI mapping", "needs an IRI as @reverse");
    if (container && container->kind != JSON_IS_NULL &&
        !(ld_keyword(container->text) & (AT_SET | AT_INDEX)))
        refuse(draft, "invalid reverse property", "can have only @set or @index as @container");
}

// Step 14.2
static void set_iri(const TermDraft *draft, const JsonNode *value) {
    LdTerm *term = draft->term;
    Text name = draft->name;
    Text iri = term->iri = expanded(draft, string_of(draft, value, "invalid IRI mapping"));
    term->is_removed = looks_like_keyword(value->text) && !iri.bytes;
    if (term->is_removed)
        return;
    if (!ld_keyword(iri) && !iri_is_absolute(iri) && !ld_is_blank(iri))
        refuse(draft, "invalid IRI mapping", "does not stand for an IRI or a keyword");
    if (ld_keyword(iri) == AT_CONTEXT)
        refuse(draft, "invalid keyword alias", "cannot stand for @context");
    if (colon_in(name) + 1 < name.length || text_has(name, '/')) {
        draft->pending->progress = TERM_DEFINED;
        if (!text_equal(expanded(draft, name), iri))
            refuse(draft, "invalid IRI mapping", "looks like one IRI, and stands for another");
    } else if (!text_has(name, ':') && value == draft->value) {
        term->is_prefix = ld_is_blank(iri) || is_one_of(iri.bytes[iri.length - 1], ":/?#[]@");
    }
}

// Steps 15 to 18
static Text iri_of_name(const TermDraft *draft) {
    JsonLd *ld = draft->all->ld;
    const LdContext *active = draft->all->active;
    Text name = draft->name;
    size_t colon = colon_in(name);
    if (colon < name.length) {
        Text suffix = text_slice(name, colon + 1, name.length);
        const LdTerm *prefix = text_starts_with(suffix, TEXT("//"))
                                   ? NULL
                                   : needed_term(active, draft->all, text_slice(name, 0, colon));
        return prefix && prefix->iri.bytes ? joined(ld, &ld->reader->arena, prefix->iri, suffix)
                                           : name;
    }
    if (ld_keyword(name))
        return name;
    if (!active->vocabulary.bytes)
        refuse(draft, "invalid IRI mapping", "has no @id, and the context has no @vocab");
    return joined(ld, &ld->reader->arena, active->vocabulary, name);
}

static bool is_one_keyword(unsigned keywords) {
    return !(keywords & (keywords - 1));
}

static bool is_container(unsigned keywords) {
    unsigned rest = keywords & ~(unsigned)AT_SET;
    unsigned allowed =
        rest & AT_GRAPH ? AT_ID | AT_INDEX : AT_ID | AT_INDEX | AT_LANGUAGE | AT_TYPE;
    rest &= ~(unsigned)AT_GRAPH;
    return keywords == AT_LIST || (keywords && is_one_keyword(rest) && !(rest & ~allowed));
}

// Step 19
static void set_container(const TermDraft *draft, const JsonNode *value) {
    LdTerm *term = draft->term;
    FOR_EACH_VALUE (item, value) {
        LdKeyword keyword = ld_keyword(item->text);
        term->container |= keyword ? keyword : AT_CONTAINER;
    }
    if (!is_container(term->container))
        refuse(draft, "invalid container mapping", "has a @container that JSON-LD does not know");
    if (term->container & AT_TYPE && !term->type.bytes)
        term->type = TEXT("@id");
    if (term->container & AT_TYPE && !(ld_keyword(term->type) & (AT_ID | AT_VOCAB)))
        refuse(draft, "invalid type mapping", "is a map by type, so its @type is @id or @vocab");
}

// Step 20
static void set_index(const TermDraft *draft, const JsonNode *value) {
    draft->term->index = string_of(draft, value, "invalid term definition");
    if (!(draft->term->container & AT_INDEX) || !iri_is_absolute(expanded(draft, value->text)))
        refuse(draft, "invalid term definition",
               "needs a property as @index, and @index as @container");
}

void ld_check_direction(JsonLd *ld, const JsonNode *direction) {
    if (direction->kind != JSON_IS_NULL && !TEXT_IS(direction->text, "ltr") &&
        !TEXT_IS(direction->text, "rtl"))
        ld_fail(ld, direction, "invalid base direction", "@direction takes \"ltr\" or \"rtl\"");
}

// Steps 22 and 23
static void set_language(const TermDraft *draft) {
    LdTerm *term = draft->term;
    term->language = entry(draft, "@language");
    term->direction = entry(draft, "@direction");
    if (term->language && term->language->kind != JSON_IS_NULL)
        string_of(draft, term->language, "invalid language mapping");
    if (term->direction)
        ld_check_direction(draft->all->ld, term->direction);
}

// Step 24
static void set_nest(const TermDraft *draft, const JsonNode *value) {
    draft->term->nest = string_of(draft, value, "invalid @nest value");
    if (ld_keyword(value->text) & ~(unsigned)AT_NEST)
        refuse(draft, "invalid @nest value", "cannot be nested under that keyword");
}

// Step 25
static void set_prefix(const TermDraft *draft, const JsonNode *value) {
    if (text_has(draft->name, ':') || text_has(draft->name, '/'))
        refuse(draft, "invalid term definition", "has ':' or '/', and so cannot be a prefix");
    draft->term->is_prefix = flag_of(draft, value, "invalid @prefix value");
    if (draft->term->is_prefix && ld_keyword(draft->term->iri))
        refuse(draft, "invalid term definition", "stands for a keyword, and so cannot be a prefix");
}

static bool has_only(const JsonNode *object, unsigned keywords) {
    FOR_CHILDREN (member, object)
        if (!(ld_keyword(member->key) & keywords))
            return false;
    return true;
}

// Steps 12 to 18
static void set_meaning(const TermDraft *draft) {
    const JsonNode *value = entry(draft, "@type");
    if (value)
        set_type(draft, value);
    const JsonNode *id = draft->value->kind == JSON_IS_OBJECT ? entry(draft, "@id") : draft->value;
    if ((value = entry(draft, "@reverse")))
        set_reverse(draft, value);
    else if (!id || (id->kind == JSON_IS_STRING && text_equal(id->text, draft->name)))
        draft->term->iri = iri_of_name(draft);
    else if (id->kind != JSON_IS_NULL)
        set_iri(draft, id);
}

// Steps 19 to 26
static void set_other_entries(const TermDraft *draft) {
    const JsonNode *value = entry(draft, "@container");
    if (value && value->kind != JSON_IS_NULL)
        set_container(draft, value);
    if ((value = entry(draft, "@index")))
        set_index(draft, value);
    draft->term->context = entry(draft, "@context");
    draft->term->context_url = draft->all->url;
    ld_check_scoped_context(draft->all->ld, draft->all->active, draft->term);
    if (!entry(draft, "@type"))
        set_language(draft);
    if ((value = entry(draft, "@nest")))
        set_nest(draft, value);
    if ((value = entry(draft, "@prefix")))
        set_prefix(draft, value);
    if (!has_only(draft->value, AT_ID | AT_REVERSE | AT_CONTAINER | AT_CONTEXT | AT_DIRECTION |
                                    AT_INDEX | AT_LANGUAGE | AT_NEST | AT_PREFIX | AT_PROTECTED |
                                    AT_TYPE))
        refuse(draft, "invalid term definition", "has an entry that JSON-LD does not know");
}

// Whole definitions

static bool is_same_json(JsonLd *ld, const JsonNode *left, const JsonNode *right) {
    if (!left || !right || left == right)
        return left == right;
    Buffer first = {.arena = &ld->reader->arena};
    Buffer second = first;
    ld_spend(ld, 4 * (left->text.length + right->text.length));
    json_write_canonically(left, &first);
    json_write_canonically(right, &second);
    return text_equal(buffer_text(&first), buffer_text(&second));
}

static bool is_same_term(JsonLd *ld, const LdTerm *left, const LdTerm *right) {
    return text_equal(left->iri, right->iri) && text_equal(left->type, right->type) &&
           text_equal(left->index, right->index) && text_equal(left->nest, right->nest) &&
           left->container == right->container && left->is_reverse == right->is_reverse &&
           left->is_prefix == right->is_prefix && left->is_removed == right->is_removed &&
           is_same_json(ld, left->language, right->language) &&
           is_same_json(ld, left->direction, right->direction) &&
           is_same_json(ld, left->context, right->context);
}

// Steps 2 to 9
static void check_name(const TermDraft *draft) {
    const JsonNode *value = draft->value;
    const JsonNode *container = entry(draft, "@container");
    bool sets_type = ld_keyword(draft->name) == AT_TYPE && value->kind == JSON_IS_OBJECT &&
                     value->first && has_only(value, AT_CONTAINER | AT_PROTECTED) &&
                     (!container || ld_keyword(container->text) == AT_SET);
    if (ld_keyword(draft->name) && !sets_type)
        refuse(draft, "keyword redefinition", "is a keyword");
    if (!draft->name.length)
        refuse(draft, "invalid term definition", "is empty");
    if (value->kind != JSON_IS_NULL && value->kind != JSON_IS_STRING &&
        value->kind != JSON_IS_OBJECT)
        refuse(draft, "invalid term definition", "needs a string, an object or null");
}

// Steps 27 and 28
static void complete(const TermDraft *draft, const LdTerm *previous) {
    LdDefinitions *all = draft->all;
    LdTerm *term = draft->term;
    bool was_protected = previous && previous->is_protected;
    if (was_protected && !all->overrides_protected) {
        if (!is_same_term(all->ld, previous, term))
            refuse(draft, "protected term redefinition", "is protected");
        *term = *previous;
    }
    all->active->protected_count +=
        (size_t)(term->is_protected && !term->is_removed) - was_protected;
    table_set(&all->ld->reader->arena, &all->active->terms, draft->name, term);
    const Destination *destination = all->ld->reader->destination;
    if (term->is_prefix && destination->declare && !all->ld->trial_depth)
        destination->declare(destination->state, draft->name, term->iri);
}

// While a term is being defined, its earlier definition is hidden.
static void create_definition(TermDraft *draft) {
    LdDefinitions *all = draft->all;
    Arena *arena = &all->ld->reader->arena;
    const LdTerm *previous = ld_term(all->active, draft->name);
    if (previous) {
        LdTerm *hiding = NEW(arena, LdTerm);
        hiding->is_removed = true;
        table_set(arena, &all->active->terms, draft->name, hiding);
    }
    const JsonNode *protects = entry(draft, "@protected");
    draft->term = NEW(arena, LdTerm);
    draft->term->is_protected =
        protects ? flag_of(draft, protects, "invalid @protected value") : all->is_protected;
    set_meaning(draft);
    if (!draft->term->is_removed && draft->value->kind == JSON_IS_OBJECT)
        set_other_entries(draft);
    complete(draft, previous);
}

// Does nothing unless the context definition has that term.
static void define_term(LdDefinitions *definitions, Text name) {
    PendingTerm *pending = table_get(&definitions->pending, name);
    if (!pending || pending->progress == TERM_DEFINED)
        return;
    TermDraft draft = {definitions, pending, pending->entry->key, pending->entry, NULL};
    if (pending->progress == TERM_BEING_DEFINED)
        refuse(&draft, "cyclic IRI mapping", "is defined by means of itself");
    if (definitions->ld->depth++ == DEEPEST_NESTING)
        refuse(&draft, "context overflow", "ends too long a chain of definitions");
    pending->progress = TERM_BEING_DEFINED;
    if (ld_keyword(name) || !looks_like_keyword(name)) {
        check_name(&draft);
        create_definition(&draft);
    }
    pending->progress = TERM_DEFINED;
    definitions->ld->depth--;
}

static void add_pending_terms(LdDefinitions *definitions, const JsonNode *context) {
    Arena *arena = &definitions->ld->reader->arena;
    FOR_CHILDREN (member, context) {
        ld_spend(definitions->ld, FUEL_PER_TERM);
        if (ld_keyword(member->key) & (AT_BASE | AT_DIRECTION | AT_IMPORT | AT_LANGUAGE |
                                       AT_PROPAGATE | AT_PROTECTED | AT_VERSION | AT_VOCAB))
            continue;
        PendingTerm *pending = NEW(arena, PendingTerm);
        pending->entry = member;
        table_set(arena, &definitions->pending, member->key, pending);
    }
}

void ld_define_terms(LdDefinitions *definitions, const JsonNode *imported, const JsonNode *own) {
    if (imported)
        add_pending_terms(definitions, imported);
    add_pending_terms(definitions, own);
    for (size_t i = 0; i < definitions->pending.entries.count; i++)
        define_term(definitions, definitions->pending.entries.items[i].key);
}

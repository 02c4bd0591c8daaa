// JSON-LD's context processing (section 4.1), and the loading of remote contexts.
#include "runtime/rdf/jsonld.h"

enum { MOST_REMOTE_CONTEXTS = 64, DEEPEST_INCLUSION = 32, MOST_LAYERS = 1024 };
enum { FUEL_PER_CONTEXT_BYTE = 64, FUEL_PER_LAYER = 512 };

typedef struct {
    Text url; // after redirects
    const JsonNode *context;
    bool is_checked;
} RemoteContext;

// How a context is processed.
typedef struct {
    Text url; // of the document that holds it
    unsigned flags;
    size_t inclusions; // the number of remote contexts that led here
} LdScope;

// Remote contexts

// Only a file of the user's may name another file.
static bool fetch_context(JsonLd *ld, Text referrer, LoadedContext *loaded, Failure *failure) {
    RdfReader *reader = ld->reader;
    const ContextLoader *loader = &reader->destination->contexts;
    if (reader->document->is_local && text_starts_with(referrer, TEXT("file:")) &&
        text_starts_with(loaded->url, TEXT("file:")))
        return read_context_file(&reader->arena, loaded, failure);
    return loader->load ? loader->load(loader->state, &reader->arena, loaded, failure)
                        : fail(failure, "the network is not used here\nhelp: save the context in a "
                                        "file, and give its relative path in @context");
}

static RemoteContext *parse_context(JsonLd *ld, const JsonNode *reference, LoadedContext loaded) {
    RemoteContext *remote = NEW(&ld->reader->arena, RemoteContext);
    JsonParser parser = {&ld->reader->arena, loaded.json, false, NULL};
    const JsonNode *root = json_parse(&parser);
    if (!root)
        ld_fail(ld, reference, "loading remote context failed", "%.*s is not JSON: %s",
                TEXT_ARGUMENTS(loaded.url), parser.fault);
    *remote = (RemoteContext){loaded.url, json_member(root, TEXT("@context")), false};
    if (!remote->context)
        ld_fail(ld, reference, "invalid remote context", "%.*s has no @context",
                TEXT_ARGUMENTS(loaded.url));
    ld->fuel += FUEL_PER_CONTEXT_BYTE * loaded.json.length;
    return remote;
}

// Steps 5.2.1, 5.2.4 and 5.2.5
static RemoteContext *load_context(JsonLd *ld, const JsonNode *reference, Text referrer) {
    Arena *arena = &ld->reader->arena;
    ld_spend(ld, 2 * (referrer.length + reference->text.length));
    Text url = iri_resolve(arena, referrer, reference->text);
    RemoteContext *remote = table_get(&ld->remote_contexts, url);
    if (remote)
        return remote;
    if (ld->remote_contexts.entries.count == MOST_REMOTE_CONTEXTS)
        ld_fail(ld, reference, "context overflow", "a document may use %d remote contexts",
                MOST_REMOTE_CONTEXTS);
    LoadedContext loaded = {.url = url};
    Failure failure = {0};
    if (!fetch_context(ld, referrer, &loaded, &failure))
        ld_fail(ld, reference, "loading remote context failed", "%.*s: %s", TEXT_ARGUMENTS(url),
                failure.message);
    remote = parse_context(ld, reference, loaded);
    table_set(arena, &ld->remote_contexts, url, remote);
    return remote;
}

// Context definitions

static LdContext *new_layer(JsonLd *ld, const LdContext *outer, const JsonNode *cause) {
    if (outer->layer_count == MOST_LAYERS)
        ld_fail(ld, cause, "context overflow", "more than %d contexts apply at once", MOST_LAYERS);
    ld_spend(ld, FUEL_PER_LAYER);
    LdContext *layer = NEW(&ld->reader->arena, LdContext);
    *layer = *outer;
    layer->outer = outer;
    layer->layer_count++;
    layer->terms = layer->keys = (Table){0};
    return layer;
}

static Text string_or_null(JsonLd *ld, const JsonNode *entry, const char *error) {
    if (entry->kind != JSON_IS_STRING && entry->kind != JSON_IS_NULL)
        ld_fail(ld, entry, error, "%.*s takes a string or null", TEXT_ARGUMENTS(entry->key));
    return entry->kind == JSON_IS_STRING ? entry->text : (Text){0};
}

// Step 5.7
static void set_base(JsonLd *ld, LdContext *context, const JsonNode *entry) {
    Text base = string_or_null(ld, entry, "invalid base IRI");
    if (base.bytes && !context->base.bytes && !iri_is_absolute(base))
        ld_fail(ld, entry, "invalid base IRI", "it is relative, and there is no base before it");
    ld_spend(ld, context->base.length + base.length);
    context->base = base.bytes ? iri_resolve(&ld->reader->arena, context->base, base) : base;
}

// Step 5.8
static void set_vocabulary(JsonLd *ld, LdContext *context, const JsonNode *entry) {
    Text value = string_or_null(ld, entry, "invalid vocab mapping");
    context->vocabulary = value.bytes
                              ? ld_expand_iri(ld, &ld->reader->arena, context, value,
                                              LD_RELATIVE_TO_VOCABULARY | LD_RELATIVE_TO_BASE)
                              : value;
}

static bool truth_of(JsonLd *ld, const JsonNode *entry, const char *error) {
    if (entry && entry->kind != JSON_IS_BOOLEAN)
        ld_fail(ld, entry, error, "%.*s takes true or false", TEXT_ARGUMENTS(entry->key));
    return entry && entry->text.bytes[0] == 't';
}

// Step 5.6
static const JsonNode *imported_by(JsonLd *ld, const JsonNode *definition, Text url) {
    const JsonNode *entry = json_member(definition, TEXT("@import"));
    if (!entry)
        return NULL;
    if (entry->kind != JSON_IS_STRING)
        ld_fail(ld, entry, "invalid @import value", "@import takes a URL");
    const JsonNode *imported = load_context(ld, entry, url)->context;
    if (imported->kind != JSON_IS_OBJECT)
        ld_fail(ld, entry, "invalid remote context", "an imported @context must be one object");
    if (json_member(imported, TEXT("@import")))
        ld_fail(ld, entry, "invalid context entry", "an imported context cannot import another");
    return imported;
}

static const JsonNode *entry_of(const JsonNode *own, const JsonNode *imported, const char *key) {
    const JsonNode *entry = json_member(own, text_of(key));
    return entry || !imported ? entry : json_member(imported, text_of(key));
}

// Steps 5.5 to 5.13
static LdContext *apply_definition(JsonLd *ld, const LdContext *active, const JsonNode *own,
                                   LdScope scope) {
    const JsonNode *entry = json_member(own, TEXT("@version"));
    if (entry && !(entry->kind == JSON_IS_NUMBER && TEXT_IS(entry->text, "1.1")))
        ld_fail(ld, entry, "invalid @version value", "@version takes the number 1.1");
    const JsonNode *imported = imported_by(ld, own, scope.url);
    LdContext *layer = new_layer(ld, active, own);
    if ((entry = entry_of(own, imported, "@base")) && !scope.inclusions)
        set_base(ld, layer, entry);
    if ((entry = entry_of(own, imported, "@vocab")))
        set_vocabulary(ld, layer, entry);
    if ((entry = entry_of(own, imported, "@language")))
        layer->language = string_or_null(ld, entry, "invalid default language");
    if ((entry = entry_of(own, imported, "@direction")))
        ld_check_direction(ld, entry);
    truth_of(ld, entry_of(own, imported, "@propagate"), "invalid @propagate value");
    LdDefinitions definitions = {ld, layer, .url = scope.url,
                                 .overrides_protected = scope.flags & LD_OVERRIDES_PROTECTED,
                                 .is_protected = truth_of(ld, entry_of(own, imported, "@protected"),
                                                          "invalid @protected value")};
    ld_define_terms(&definitions, imported, own);
    return layer;
}

// Step 5.1
static LdContext *apply_null(JsonLd *ld, const LdContext *active, const JsonNode *null,
                             LdScope scope) {
    if (active->protected_count && !(scope.flags & LD_OVERRIDES_PROTECTED))
        ld_fail(ld, null, "invalid context nullification", "the context has protected terms");
    LdContext *fresh = new_layer(ld, ld->initial, null);
    fresh->previous = scope.flags & LD_DOES_NOT_PROPAGATE ? active->previous : NULL;
    return fresh;
}

static LdContext *apply_once(JsonLd *ld, LdContext *active, const JsonNode *context, LdScope scope);

// Step 5.2. A scoped context may include the one that defines it, so each is checked only once.
static LdContext *apply_remote(JsonLd *ld, LdContext *active, const JsonNode *reference,
                               LdScope scope) {
    if (scope.inclusions == DEEPEST_INCLUSION)
        ld_fail(ld, reference, "context overflow",
                "remote contexts include one another in a circle, or more than %d deep",
                DEEPEST_INCLUSION);
    RemoteContext *remote = load_context(ld, reference, scope.url);
    if (ld->trial_depth && remote->is_checked)
        return active;
    remote->is_checked = true;
    return apply_once(ld, active, remote->context,
                      (LdScope){remote->url, scope.flags, scope.inclusions + 1});
}

static LdContext *apply_each(JsonLd *ld, LdContext *active, const JsonNode *contexts,
                             LdScope scope) {
    const JsonNode *propagates = json_member(contexts, TEXT("@propagate"));
    if (json_is(propagates, JSON_IS_BOOLEAN))
        scope.flags = (scope.flags & LD_OVERRIDES_PROTECTED) |
                      (truth_of(ld, propagates, "") ? 0 : LD_DOES_NOT_PROPAGATE);
    LdContext *result = active;
    if (scope.flags & LD_DOES_NOT_PROPAGATE && !active->previous) {
        result = new_layer(ld, active, contexts);
        result->previous = active;
    }
    FOR_EACH_VALUE (context, contexts) {
        if (context->kind == JSON_IS_NULL)
            result = apply_null(ld, result, context, scope);
        else if (context->kind == JSON_IS_STRING)
            result = apply_remote(ld, result, context, scope);
        else if (context->kind == JSON_IS_OBJECT)
            result = apply_definition(ld, result, context, scope);
        else
            ld_fail(ld, context, "invalid local context", "a context is an object, a URL or null");
    }
    return result;
}

// Caching

// A context is known by its address, or by its text if that is given, as the nodes of a long list
// often repeat the same one.
static Text key_of(JsonLd *ld, const LdContext *active, const JsonNode *context, LdScope scope,
                   Text text) {
    uintptr_t numbers[] = {(uintptr_t)active, text.length ? 0 : (uintptr_t)context, context->kind,
                           scope.flags};
    ld->context_key.length = 0;
    buffer_add(&ld->context_key, KEY_OF(numbers));
    buffer_add(&ld->context_key, text);
    return buffer_text(&ld->context_key);
}

static LdContext *apply_cached(JsonLd *ld, LdContext *active, const JsonNode *context,
                               LdScope scope, Text text) {
    Text key = key_of(ld, active, context, scope, text);
    LdContext *result = table_get(&ld->contexts, key);
    if (result)
        return result;
    ld_spend(ld, key.length);
    key = text_copy(&ld->reader->arena, key);
    result = apply_each(ld, active, context, scope);
    table_set(&ld->reader->arena, &ld->contexts, key, result);
    return result;
}

// During a check, the active context is not complete yet, so no result is kept.
static LdContext *apply_once(JsonLd *ld, LdContext *active, const JsonNode *context,
                             LdScope scope) {
    return ld->trial_depth ? apply_each(ld, active, context, scope)
                           : apply_cached(ld, active, context, scope, TEXT(""));
}

LdContext *ld_apply_context(JsonLd *ld, LdContext *active, const JsonNode *context) {
    ld->site = context;
    ld->has_seen_keyword = true;
    return apply_cached(ld, active, context, (LdScope){.url = ld->base}, context->text);
}

LdContext *ld_apply_scoped_context(JsonLd *ld, LdContext *active, const LdTerm *term,
                                   unsigned flags) {
    return term && term->context
               ? apply_once(ld, active, term->context, (LdScope){term->context_url, flags, 0})
               : active;
}

void ld_check_scoped_context(JsonLd *ld, LdContext *active, const LdTerm *term) {
    ld->trial_depth++;
    ld_apply_scoped_context(ld, active, term, LD_OVERRIDES_PROTECTED);
    ld->trial_depth--;
}

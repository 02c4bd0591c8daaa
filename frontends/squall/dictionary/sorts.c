// Sets of sorts, as bits: first the basic sorts, and then one for each class.
#include "frontends/squall/dictionary/sorts.h"

enum { FIRST_CLASS = 11, WORD_BITS = 64 };

// A set is never changed once it has been returned.
struct Sorts {
    Taxonomy *taxonomy;
    uint64_t bits[];
};

typedef struct ClassNode {
    size_t sort;
    VECTOR(struct ClassNode *) subclasses;
    const Sorts *descendants; // NULL until they are asked for
} ClassNode;

typedef VECTOR(SortPair) SortPairs;

typedef struct {
    SortPairs allowed, shown;
} PropertySignature;

static Sorts *new_sorts(Taxonomy *taxonomy) {
    Sorts *sorts = arena_allocate(&taxonomy->context->arena,
                                  sizeof(Sorts) + taxonomy->width * sizeof(uint64_t));
    sorts->taxonomy = taxonomy;
    return sorts;
}

static bool has_sort(const Sorts *sorts, size_t sort) {
    return sorts->bits[sort / WORD_BITS] >> sort % WORD_BITS & 1;
}

static void add_sort(Sorts *sorts, size_t sort) {
    sorts->bits[sort / WORD_BITS] |= UINT64_C(1) << sort % WORD_BITS;
}

static ClassNode *node_of(const Taxonomy *taxonomy, const VocabularyEntry *class) {
    return table_get(&taxonomy->nodes, class->iri);
}

static void link_subclasses(Taxonomy *taxonomy, const VocabularyEntry *class) {
    for (size_t i = 0; i < class->superclasses.count; i++) {
        ClassNode *parent = node_of(taxonomy, class->superclasses.items[i]);
        if (parent)
            PUSH(&taxonomy->context->arena, parent->subclasses, node_of(taxonomy, class));
    }
}

void taxonomy_init(Taxonomy *taxonomy, Context *context, Vocabulary *vocabulary) {
    VocabularyEntries classes = vocabulary_entries(context, vocabulary, ROLE_CLASS);
    *taxonomy = (Taxonomy){context, classes, .is_sample = vocabulary_is_partial(vocabulary),
                           .width = (FIRST_CLASS + classes.count) / WORD_BITS + 1};
    ClassNode *nodes = NEW_ARRAY(&context->arena, ClassNode, classes.count);
    Sorts *resources = new_sorts(taxonomy);
    resources->bits[0] = BASIC_UNTYPED;
    for (size_t i = 0; i < classes.count; i++) {
        nodes[i].sort = FIRST_CLASS + i;
        add_sort(resources, nodes[i].sort);
        table_set(&context->arena, &taxonomy->nodes, classes.items[i]->iri, &nodes[i]);
    }
    for (size_t i = 0; i < classes.count; i++)
        link_subclasses(taxonomy, classes.items[i]);
    taxonomy->resources = resources;
    taxonomy->literals = sorts_basic(taxonomy, BASICS_LITERAL);
    taxonomy->anything = sorts_either(resources, taxonomy->literals);
}

const Sorts *sorts_basic(Taxonomy *taxonomy, BasicSorts basic) {
    if (!basic)
        return NULL;
    Sorts *sorts = new_sorts(taxonomy);
    sorts->bits[0] = basic;
    return sorts;
}

static const Sorts *find_descendants(Taxonomy *taxonomy, ClassNode *root) {
    Arena *arena = &taxonomy->context->arena;
    Sorts *found = new_sorts(taxonomy);
    VECTOR(ClassNode *) waiting = {0};
    PUSH(arena, waiting, root);
    while (waiting.count) {
        ClassNode *node = waiting.items[--waiting.count];
        for (size_t i = 0; i < node->subclasses.count && !has_sort(found, node->sort); i++)
            PUSH(arena, waiting, node->subclasses.items[i]);
        add_sort(found, node->sort);
    }
    return found;
}

const Sorts *sorts_of_class(Taxonomy *taxonomy, const VocabularyEntry *class) {
    ClassNode *node = node_of(taxonomy, class);
    if (!node || TEXT_IS(class->iri, OWL "Thing"))
        return taxonomy->resources;
    if (!node->descendants)
        node->descendants = find_descendants(taxonomy, node);
    return node->descendants;
}

static const Sorts *sorts_of_entries(Taxonomy *taxonomy, VocabularyEntries classes) {
    Sorts *sorts = classes.count ? new_sorts(taxonomy) : NULL;
    for (size_t i = 0; i < classes.count; i++) {
        const ClassNode *node = node_of(taxonomy, classes.items[i]);
        if (!node)
            return taxonomy->resources;
        add_sort(sorts, node->sort);
    }
    return sorts;
}

const Sorts *sorts_of_companions(const Sorts *sorts) {
    VocabularyEntries classes = classes_among(sorts);
    const Sorts *companions = NULL;
    for (size_t i = 0; i < classes.count; i++)
        companions = sorts_either(companions,
                                  sorts_of_entries(sorts->taxonomy, classes.items[i]->companions));
    return companions;
}

const Sorts *sorts_of_name(Taxonomy *taxonomy, const VocabularyEntry *name) {
    if (name->classes.count)
        return sorts_of_entries(taxonomy, name->classes);
    return name->roles & ROLE_NAME ? sorts_basic(taxonomy, BASIC_UNTYPED) : taxonomy->resources;
}

static BasicSorts basic_of_kinds(Kinds kinds) {
    static const struct {
        Kinds kinds;
        BasicSorts sorts;
    } families[] = {
        {KINDS_NUMBER, BASICS_NUMBER},
        {KINDS_TEXT, BASICS_TEXT},
        {KIND_DATE, BASIC_DATE},
        {KIND_DATE_TIME, BASIC_DATE_TIME},
        {KIND_BOOLEAN, BASIC_BOOLEAN},
        {KIND_TIME | KIND_DURATION, BASIC_OTHER_LITERAL},
        {KIND_OTHER, BASIC_OTHER_LITERAL | BASIC_PERIOD},
    };
    BasicSorts basic = 0;
    for (size_t i = 0; i < COUNT_OF(families); i++)
        basic |= kinds & families[i].kinds ? families[i].sorts : 0;
    return basic;
}

const Sorts *sorts_of_kinds(Taxonomy *taxonomy, Kinds kinds) {
    return sorts_either(sorts_basic(taxonomy, basic_of_kinds(kinds)),
                        kinds & KINDS_RESOURCE ? taxonomy->resources : NULL);
}

const Sorts *sorts_of_literal(Taxonomy *taxonomy, const RdfTerm *literal) {
    Kinds kinds = rdf_kinds(literal);
    bool is_year =
        kinds == KIND_INTEGER && literal->text.length == 4 && ascii_is_digit(*literal->text.bytes);
    return sorts_basic(taxonomy, basic_of_kinds(kinds) | (is_year ? BASICS_MOMENT : 0) |
                                     (kinds == KIND_DATE ? BASIC_DATE_TIME : 0));
}

// Whether an integer that the property has is a year, as in "release year" or "founded".
static bool is_named_for_years(Arena *arena, const VocabularyEntry *property) {
    static const char events[] = " born built created died established formed founded launched "
                                 "opened published released ";
    const char *words =
        text_format(arena, " %s ", english_fold(arena, property->label).bytes).bytes;
    return strstr(events, words) || (strstr(words, " year ") && !strstr(words, " per "));
}

static BasicSorts basic_of_link(Arena *arena, const VocabularyEntry *property, ClassLink link) {
    if (text_starts_with(link.datatype, TEXT(XSD "gYear")))
        return BASIC_PERIOD;
    if (link.kinds == KIND_INTEGER && is_named_for_years(arena, property))
        return BASIC_YEAR_NUMBER;
    if (TEXT_IS(link.datatype, XSD "integer"))
        return BASIC_INTEGER;
    if (link.kinds == KIND_STRING || link.kinds == KIND_TAGGED)
        return link.kinds == KIND_STRING ? BASIC_STRING : BASIC_TAGGED;
    return basic_of_kinds(link.kinds) &
           ~(BasicSorts)(BASIC_INTEGER | BASIC_YEAR_NUMBER | BASIC_PERIOD);
}

// A link with no class is of untyped things if the data shows it, and of any if it is declared.
static const Sorts *sorts_of_end(Taxonomy *taxonomy, const VocabularyEntry *property,
                                 const VocabularyEntry *class) {
    if (class)
        return sorts_of_class(taxonomy, class);
    return property->is_used ? sorts_basic(taxonomy, BASIC_UNTYPED) : taxonomy->resources;
}

static SortPair pair_of_link(Taxonomy *taxonomy, const VocabularyEntry *property, ClassLink link) {
    const Sorts *subject = sorts_of_end(taxonomy, property, link.subject);
    if (!link.kinds && !link.object)
        return (SortPair){subject, taxonomy->anything};
    const Sorts *literals =
        sorts_basic(taxonomy, basic_of_link(&taxonomy->context->arena, property, link));
    bool has_resources = link.object || link.kinds & KINDS_RESOURCE;
    const Sorts *resources = has_resources ? sorts_of_end(taxonomy, property, link.object) : NULL;
    return (SortPair){subject, sorts_either(literals, resources)};
}

static void add_form(Arena *arena, PropertyForms *forms, PropertyForm form) {
    for (size_t i = 0; i < forms->count; i++)
        if (forms->items[i].property == form.property &&
            forms->items[i].is_inverse == form.is_inverse)
            return;
    PUSH(arena, *forms, form);
}

PropertyForms forms_of_property(Taxonomy *taxonomy, const VocabularyEntry *property) {
    Arena *arena = &taxonomy->context->arena;
    PropertyForms all = {0};
    PropertyForms used = {0};
    add_form(arena, &all, (PropertyForm){property, false});
    for (size_t i = 0; i < all.count; i++) {
        PropertyForm form = all.items[i];
        if (form.property->is_used)
            PUSH(arena, used, form);
        if (form.property->inverse)
            add_form(arena, &all, (PropertyForm){form.property->inverse, !form.is_inverse});
        for (size_t j = 0; j < form.property->subproperties.count; j++)
            add_form(arena, &all,
                     (PropertyForm){form.property->subproperties.items[j], form.is_inverse});
    }
    all.count = 1;
    return used.count ? used : all;
}

static bool has_any_members(const Sorts *sorts) {
    VocabularyEntries classes = classes_among(sorts);
    for (size_t i = 0; i < classes.count; i++)
        if (classes.items[i]->has_members)
            return true;
    return false;
}

// What one class has says nothing of the classes below it.
static SortPair shown_part(Taxonomy *taxonomy, ClassLink link, SortPair pair) {
    if (taxonomy->is_sample || (link.subject && !has_any_members(pair.subject)))
        return pair;
    if (!link.is_seen)
        return (SortPair){0};
    return (SortPair){
        link.subject ? sorts_of_entries(taxonomy, (VocabularyEntries){&link.subject, 1, 1})
                     : pair.subject,
        link.object ? sorts_of_entries(taxonomy, (VocabularyEntries){&link.object, 1, 1})
                    : pair.object};
}

SortPair swapped_if(SortPair pair, bool swaps) {
    return swaps ? (SortPair){pair.object, pair.subject} : pair;
}

static void add_links(Taxonomy *taxonomy, PropertySignature *signature, PropertyForm form) {
    for (size_t i = 0; i < form.property->links.count; i++) {
        ClassLink link = form.property->links.items[i];
        SortPair pair = pair_of_link(taxonomy, form.property, link);
        SortPair shown = shown_part(taxonomy, link, pair);
        PUSH(&taxonomy->context->arena, signature->allowed, swapped_if(pair, form.is_inverse));
        if (shown.subject)
            PUSH(&taxonomy->context->arena, signature->shown, swapped_if(shown, form.is_inverse));
    }
}

static const PropertySignature *signature_of(Taxonomy *taxonomy, const VocabularyEntry *property) {
    Arena *arena = &taxonomy->context->arena;
    PropertySignature *signature = table_get(&taxonomy->signatures, property->iri);
    if (signature)
        return signature;
    table_set(arena, &taxonomy->signatures, property->iri,
              signature = NEW(arena, PropertySignature));
    PropertyForms forms = forms_of_property(taxonomy, property);
    for (size_t i = 0; i < forms.count; i++)
        add_links(taxonomy, signature, forms.items[i]);
    const Sorts *objects = sorts_of_kinds(taxonomy, property->kinds ? property->kinds : KINDS_ANY);
    if (!signature->allowed.count)
        PUSH(arena, signature->allowed, ((SortPair){taxonomy->resources, objects}));
    return signature;
}

static SortPair linked_by(SortPairs links, SortPair given) {
    SortPair linked = {0};
    for (size_t i = 0; i < links.count; i++) {
        SortPair link = links.items[i];
        if (sorts_meet(link.subject, given.subject) && sorts_meet(link.object, given.object))
            linked = (SortPair){sorts_either(linked.subject, link.subject),
                                sorts_either(linked.object, link.object)};
    }
    return (SortPair){sorts_both(linked.subject, given.subject),
                      sorts_both(linked.object, given.object)};
}

SortPair sorts_linked(Taxonomy *taxonomy, const VocabularyEntry *property, SortPair given) {
    return linked_by(signature_of(taxonomy, property)->allowed, given);
}

SortPair sorts_shown_linked(Taxonomy *taxonomy, const VocabularyEntry *property, SortPair given) {
    return linked_by(signature_of(taxonomy, property)->shown, given);
}

const Sorts *sorts_both(const Sorts *left, const Sorts *right) {
    if (!sorts_meet(left, right))
        return NULL;
    return sorts_except(left, sorts_except(left, right));
}

const Sorts *sorts_either(const Sorts *left, const Sorts *right) {
    if (sorts_within(right, left) || !left)
        return left ? left : right;
    Sorts *sorts = new_sorts(left->taxonomy);
    for (size_t i = 0; i < left->taxonomy->width; i++)
        sorts->bits[i] = left->bits[i] | right->bits[i];
    return sorts;
}

const Sorts *sorts_except(const Sorts *left, const Sorts *right) {
    if (!left || !right || !sorts_meet(left, right))
        return left;
    if (sorts_within(left, right))
        return NULL;
    Sorts *sorts = new_sorts(left->taxonomy);
    for (size_t i = 0; i < left->taxonomy->width; i++)
        sorts->bits[i] = left->bits[i] & ~right->bits[i];
    return sorts;
}

const Sorts *sorts_alike(const Sorts *sorts) {
    static const BasicSorts families[] = {BASICS_NUMBER, BASICS_TEXT, BASIC_DATE | BASIC_DATE_TIME};
    BasicSorts more = 0;
    for (size_t i = 0; i < COUNT_OF(families); i++)
        more |= basic_sorts(sorts) & families[i] ? families[i] : 0;
    return more ? sorts_either(sorts, sorts_basic(sorts->taxonomy, more)) : sorts;
}

bool sorts_meet(const Sorts *left, const Sorts *right) {
    for (size_t i = 0; left && right && i < left->taxonomy->width; i++)
        if (left->bits[i] & right->bits[i])
            return true;
    return false;
}

bool sorts_within(const Sorts *part, const Sorts *whole) {
    for (size_t i = 0; part && i < part->taxonomy->width; i++)
        if (!whole || part->bits[i] & ~whole->bits[i])
            return false;
    return true;
}

BasicSorts basic_sorts(const Sorts *sorts) {
    return sorts ? (BasicSorts)sorts->bits[0] & (BASICS_LITERAL | BASIC_UNTYPED) : 0;
}

bool sorts_are_only(const Sorts *sorts, BasicSorts basic) {
    for (size_t i = 0; sorts && i < sorts->taxonomy->width; i++)
        if (sorts->bits[i] & ~(uint64_t)(i ? 0 : basic))
            return false;
    return true;
}

VocabularyEntries classes_among(const Sorts *sorts) {
    VocabularyEntries classes = {0};
    for (size_t i = 0; sorts && i < sorts->taxonomy->classes.count; i++)
        if (has_sort(sorts, FIRST_CLASS + i))
            PUSH(&sorts->taxonomy->context->arena, classes, sorts->taxonomy->classes.items[i]);
    return classes;
}

Text sorts_key(const Sorts *sorts) {
    return (Text){(const char *)sorts->bits, sorts->taxonomy->width * sizeof(uint64_t)};
}

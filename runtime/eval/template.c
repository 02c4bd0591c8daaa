// The templates of CONSTRUCT, INSERT and DELETE.
#include "runtime/eval/template.h"

typedef struct {
    NodePlanner *planner;
    Table labels; // a template's blank nodes are not the pattern's
    Template template;
} Builder;

static Slot *part_of(Builder *builder, Term *term) {
    Arena *arena = builder->planner->evaluation->arena;
    if (!term || !is_rdf(term, RDF_BLANK))
        return term ? slot_of(builder->planner, term) : NULL;
    Slot *slot = term->rdf->text.length ? table_get(&builder->labels, term->rdf->text) : NULL;
    if (slot)
        return slot;
    slot = slot_new(builder->planner);
    table_set(arena, &builder->labels, term->rdf->text, slot);
    PUSH(arena, builder->template.blanks, slot);
    return slot;
}

static void add_quads(Builder *builder, const Term *group, Slot *graph) {
    Arena *arena = builder->planner->evaluation->arena;
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_GRAPH) {
            add_quads(builder, element->arguments[1], part_of(builder, element->arguments[0]));
            continue;
        }
        FOR_ARGUMENTS (part, element)
            PUSH(arena, builder->template.parts, part_of(builder, part));
        PUSH(arena, builder->template.parts, graph);
    }
}

Template plan_template(NodePlanner *planner, const Term *group, Term *with) {
    Builder builder = {.planner = planner};
    add_quads(&builder, group, part_of(&builder, with));
    return builder.template;
}

// 0 where the term may not stand there.
static Id id_at(Evaluation *evaluation, Id id, size_t place) {
    if (!id || (place == OBJECT && !id_is_transient(id)))
        return id;
    uint32_t tag = dictionary_value(evaluation->dictionary, id).tag;
    if (place != OBJECT)
        return tag == VALUE_IRI || (tag == VALUE_BLANK && place != PREDICATE) ? id : 0;
    if (tag < VALUE_OBJECT)
        return id;
    RdfTerm printed = evaluation_rdf(evaluation, &evaluation->scratch, id);
    return dictionary_id_of_rdf(evaluation->dictionary, &printed);
}

static bool instantiate(Evaluation *evaluation, Slot *const *parts, IdQuad *quad) {
    for (size_t place = 0; place < QUAD_PARTS; place++) {
        quad->ids[place] = parts[place] ? id_at(evaluation, parts[place]->id, place) : 0;
        if (parts[place] && !quad->ids[place])
            return false;
    }
    return true;
}

void template_instantiate(Evaluation *evaluation, const Template *template, IdQuads *quads) {
    arena_reset(&evaluation->scratch);
    for (size_t i = 0; i < template->blanks.count; i++)
        template->blanks.items[i]->id = dictionary_id(
            evaluation->dictionary,
            runtime_apply(evaluation->runtime, &evaluation->scratch, OP_BNODE, NULL, 0));
    IdQuad quad;
    for (size_t i = 0; i < template->parts.count; i += QUAD_PARTS)
        if (instantiate(evaluation, template->parts.items + i, &quad))
            PUSH(evaluation->arena, *quads, quad);
}

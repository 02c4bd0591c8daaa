// Fills in a template, a row at a time.
#include "runtime/endpoint/construction.h"

#include "ir/core/algebra.h"

Construction construction_new(Arena *arena, const Term *query, Terms variables) {
    Construction construction = {arena, query->arguments[QUERY_FORM]->arguments[0], variables,
                                 .spelling = {.arena = arena}, .key = {.arena = arena}};
    rdf_new_blank_prefix(construction.blank_prefix);
    return construction;
}

static const RdfTerm *blank_for_row(Construction *construction, const Term *node) {
    Arena *arena = construction->arena;
    RdfTerm *blank = NEW(arena, RdfTerm);
    Text label = node->rdf->text.length ? node->rdf->text : text_format(arena, "%p", (void *)node);
    blank->sort = RDF_BLANK;
    blank->text = text_format(arena, "%s%zu_%.*s", construction->blank_prefix,
                              construction->row_count, TEXT_ARGUMENTS(label));
    return blank;
}

static const RdfTerm *instantiate(Construction *construction, const Term *node,
                                  const RdfTerm *const *cells) {
    if (!is_variable(node))
        return is_rdf(node, RDF_BLANK) ? blank_for_row(construction, node) : node->rdf;
    for (size_t i = 0; i < construction->variables.count; i++)
        if (construction->variables.items[i]->variable == node->variable)
            return cells[i];
    return NULL;
}

static bool is_new_triple(Construction *construction, const RdfTerm *const *terms) {
    Buffer *key = &construction->key;
    key->length = 0;
    for (size_t i = 0; i < 3; i++) {
        spell_term(&construction->spelling, terms[i], key);
        buffer_add_byte(key, ' ');
    }
    if (table_get(&construction->triples, buffer_text(key)))
        return false;
    table_set(key->arena, &construction->triples, text_copy(key->arena, buffer_text(key)),
              construction);
    return true;
}

bool construction_add(Construction *construction, const RdfTerm *const *cells,
                      const Answers *answers) {
    construction->row_count++;
    FOR_ARGUMENTS (triple, construction->template) {
        const RdfTerm *terms[3];
        for (size_t i = 0; i < 3; i++)
            terms[i] = instantiate(construction, triple->arguments[i], cells);
        bool is_legal = terms[0] && terms[0]->sort != RDF_LITERAL && terms[1] &&
                        terms[1]->sort == RDF_IRI && terms[2];
        if (is_legal && is_new_triple(construction, terms) &&
            !answers->triple(answers->state, &(Quad){terms[0], terms[1], terms[2], NULL}))
            return false;
    }
    return true;
}

// From a graph of nodes to a SPARQL expression. A node with several uses is bound to a variable
// before it. That is safe even out of a branch, as a BIND whose expression fails binds nothing.
#include "ir/reduction/partial/splice.h"

#include "ir/core/variables.h"

// Beyond these, a query is of no use to a reader, and engines run out of stack.
enum { LARGEST_COPY = 12, DEEPEST_EXPRESSION = 48, MOST_ROWS = 250, DEEPEST_PATTERN = 16 };
enum { FUEL_PER_TERM = 128 };

void splice_give_up(Splicer *splicer, const ValueNode *node, const char *reason) {
    splicer->partial->call = &(Activation){.name = node->origin};
    give_up(splicer->partial, "%s", reason);
}

void splice_row(Splicer *splicer, Term *element) {
    Site *site = splicer->site;
    terms_add(splicer->inliner->context, &site->rows, element);
    site->has_grown = true;
    splicer->inliner->additions++;
    if (site->rows.count - splicer->first_row > MOST_ROWS)
        give_up_on_size(splicer->partial);
}

// The variable of one of the latest BINDs, if that gives the same value. Otherwise NULL.
static Term *earlier_bind(Terms rows, const Term *expression) {
    enum { LATEST = 32 };
    for (size_t i = rows.count; i-- > 0 && i + LATEST > rows.count;) {
        const Term *row = rows.items[i];
        if (row->op != OP_BIND || mentions(expression, row->arguments[1]))
            break;
        if (term_equal(row->arguments[0], expression) && is_repeatable(expression))
            return row->arguments[1];
    }
    return NULL;
}

Term *splice_bind(Splicer *splicer, Term *expression, Text hint) {
    Context *context = splicer->inliner->context;
    Term *variable = earlier_bind(splicer->site->rows, expression);
    if (variable)
        return variable;
    variable = term_new_variable(context, expression->span);
    variable->variable->hint = hint;
    splice_row(splicer, TERM(context, OP_BIND, expression->span, expression, variable));
    return variable;
}

// A variable with the node's value.
static Term *splice_variable(Splicer *splicer, ValueNode *node) {
    Term *term = splice_node(splicer, node);
    if (is_variable(term))
        return term;
    Term *variable = splice_bind(splicer, term, node->hint);
    if (!is_constant(node))
        node->written = variable;
    node->depth = 0;
    node->size = 1;
    return variable;
}

static void burn_for_each_part(Partial *partial, const Term *term, size_t fuel) {
    burn(partial, fuel);
    FOR_ARGUMENTS (argument, term)
        burn_for_each_part(partial, argument, fuel);
}

void splice_pay_for_copy(Splicer *splicer, const Term *pattern) {
    burn_for_each_part(splicer->partial, pattern, FUEL_PER_TERM / 16);
}

Term *splice_pattern(Splicer *splicer, const ValueNode *node, const Site *around, Term *pattern) {
    Inliner *inliner = splicer->inliner;
    if (inliner->depth == DEEPEST_PATTERN)
        splice_give_up(splicer, node, "calls itself through a query");
    burn_for_each_part(splicer->partial, pattern, FUEL_PER_TERM / 4);
    inliner->depth++;
    pattern = inline_pattern(inliner, around, pattern);
    inliner->depth--;
    return pattern;
}

Term *splice_stand_in(Splicer *splicer, const ValueNode *node, size_t index, const Term *pattern) {
    Context *context = splicer->inliner->context;
    const Term *variable = free_variables(context, node->term).items[index];
    ValueNode *value = node->arguments[index];
    if (is_error(value))
        return variable_like(context, variable);
    bool is_fixed = is_constant(value) || (value->op == OP_VARIABLE && value->term->op == OP_RDF);
    if (is_fixed && takes_constant(pattern, variable, value->kinds == KIND_IRI))
        return splice_node(splicer, value);
    return NULL;
}

static Term *exists(Splicer *splicer, const ValueNode *node) {
    Context *context = splicer->inliner->context;
    Terms variables = free_variables(context, node->term);
    Terms values = {0};
    splice_pay_for_copy(splicer, node->term);
    for (size_t i = 0; i < node->count; i++) {
        Term *value = splice_stand_in(splicer, node, i, node->term);
        if (!value && hides(node->term, variables.items[i]))
            splice_give_up(splicer, node, "hands a variable to a subquery or a BIND in EXISTS");
        terms_add(context, &values, value ? value : splice_variable(splicer, node->arguments[i]));
    }
    Term *pattern = without_blanks(context, term_rename(context, node->term, variables, values));
    Site around = {.outer = splicer->site, .is_correlated = true};
    return TERM(context, node->op, node->span, splice_pattern(splicer, node, &around, pattern));
}

// IF(BOUND(?check), value, ?check): reading the unbound ?check gives the error.
static Term *guarded(Splicer *splicer, ValueNode *node) {
    Context *context = splicer->inliner->context;
    Term *check = splice_variable(splicer, node->arguments[0]);
    Term *value = splice_node(splicer, node->arguments[1]);
    return TERM(context, OP_IF, node->span, TERM(context, OP_BOUND, node->span, check), value,
                check);
}

static Term *operation(Splicer *splicer, ValueNode *node) {
    Term *term = term_allocate(splicer->inliner->context, node->op, node->span, node->count);
    for (size_t i = 0; i < node->count; i++)
        term->arguments[i] =
            (node->op == OP_BOUND ? splice_variable : splice_node)(splicer, node->arguments[i]);
    return term;
}

Term *term_of_constant(Context *context, const ValueNode *node) {
    enum { BYTES_PER_STEP = 4 };
    if (node->term)
        return term_rdf(context, *node->term->rdf, node->span);
    RdfTerm copy = value_to_rdf(&context->arena, value_copy(&context->arena, node->value));
    spend(context, copy.text.length / BYTES_PER_STEP, node->span);
    return term_rdf(context, copy, node->span);
}

static Term *term_of(Splicer *splicer, ValueNode *node) {
    Context *context = splicer->inliner->context;
    switch (node->op) {
    case OP_RDF:
        return term_of_constant(context, node);
    case OP_VARIABLE:
        return node->term;
    case OP_ERROR:
        return term_constant(context, OP_COALESCE, node->span);
    case OP_BLOCK:
        return guarded(splicer, node);
    case OP_MATCHED:
    case OP_UNMATCHED:
        return exists(splicer, node);
    case OP_COLUMN:
        return splice_column(splicer, node);
    default:
        return operation(splicer, node);
    }
}

// A node gets a BIND if it has several uses, or if it is long and the user named it with LET.
static bool deserves_variable(const Splicer *splicer, const ValueNode *node) {
    if (is_variable(node->written) || node->depth >= DEEPEST_EXPRESSION)
        return !is_variable(node->written);
    bool is_long = node->size > LARGEST_COPY;
    if (node->uses == 1)
        return is_long && node->hint.length && !splicer->site->prefers_copies &&
               !term_contains(node->written, OP_GROUP);
    if (!is_repeatable(node->written) || term_contains(node->written, OP_GROUP))
        return true;
    return node->count && (is_long || !splicer->site->prefers_copies);
}

// From now on, a node's depth and size are those of what is written for it.
static void measure(ValueNode *node) {
    node->depth = 0;
    node->size = 1;
    if (node->op == OP_COLUMN)
        return;
    FOR_NODES (operand, operands_of(node)) {
        node->depth = operand->depth >= node->depth ? operand->depth + 1 : node->depth;
        node->size += operand->size;
    }
}

Term *splice_node(Splicer *splicer, ValueNode *node) {
    if (node->written)
        return node->written;
    burn(splicer->partial, FUEL_PER_TERM);
    node->written = term_of(splicer, node);
    measure(node);
    return deserves_variable(splicer, node) ? splice_variable(splicer, node) : node->written;
}

static void count_uses(ValueNode *node) {
    if (!node->uses++)
        FOR_NODES (operand, operands_of(node))
            count_uses(operand);
}

Term *splice_value(Splicer *splicer, ValueNode *node) {
    count_uses(node);
    return splice_node(splicer, node);
}

// The order of joins: at each step, the element that multiplies the solutions least.
#include "ir/core/algebra.h"
#include "runtime/eval/planner.h"

// Guesses of how many solutions one solution leads to.
enum { CHECK = 1, FROM_SUBJECT = 3, FROM_OBJECT = 10, CLOSURE = 20, SUBQUERY = 30 };
// Triples are counted up to a limit, which grows only while no element falls under it.
enum { FIRST_LIMIT = 16, LIMIT_GROWTH = 16, LAST_LIMIT = 4096, UNKNOWN = 2 * LAST_LIMIT };
// How far ahead to look, so that a long group takes linear time.
enum { WINDOW = 64 };

typedef struct {
    size_t count, limit;
} Count;

static size_t cost_of(NodePlanner *planner, Term *element, size_t limit);

static bool is_constant(const Term *term) {
    return term->op == OP_RDF && !is_rdf(term, RDF_BLANK);
}

static bool is_known(NodePlanner *planner, Term *term) {
    return is_constant(term) || slot_of(planner, term)->may_be_bound;
}

static size_t count_of(NodePlanner *planner, Term *triple, size_t limit) {
    Evaluation *evaluation = planner->evaluation;
    Count *count = table_object(evaluation->arena, &planner->counts, KEY_OF(triple), sizeof *count);
    if (evaluation->evaluator->quads && count->count == count->limit && count->limit < limit) {
        IdQuad pattern = {{ANY, ANY, ANY, ANY}};
        for (size_t i = 0; i < triple->count; i++)
            if (is_constant(triple->arguments[i]))
                pattern.ids[i] = slot_of(planner, triple->arguments[i])->id;
        *count = (Count){quads_count(evaluation->evaluator->quads, pattern, limit), limit};
    }
    return count->count;
}

static size_t cost_of_triple(NodePlanner *planner, Term *triple, size_t limit) {
    Term *subject = triple->arguments[SUBJECT];
    Term *object = triple->arguments[OBJECT];
    bool has_subject = is_known(planner, subject);
    bool has_object = is_known(planner, object);
    if (operator_has(triple->arguments[PREDICATE]->op, TRAIT_PATH))
        return has_subject || has_object ? CLOSURE : UNKNOWN;
    if (has_subject && has_object)
        return CHECK;
    if (has_subject ? !is_constant(subject) : has_object && !is_constant(object))
        return has_subject ? FROM_SUBJECT : FROM_OBJECT;
    size_t count = count_of(planner, triple, limit);
    return count + (count >= limit && !has_subject && !has_object);
}

// Joins commute. OPTIONAL, MINUS and BIND act on all that precedes them, and SERVICE is sent it.
static bool is_joined(const Term *element) {
    Operator op = element->op;
    return op == OP_TRIPLE || op == OP_GROUP || op == OP_UNION || op == OP_GRAPH ||
           op == OP_VALUES || op == OP_QUERY;
}

static size_t cost_of_group(NodePlanner *planner, const Term *group, size_t limit) {
    size_t least = UNKNOWN;
    for (size_t i = 0; i < group->count && i < WINDOW; i++) {
        Term *element = group->arguments[i];
        if (element->op == OP_FILTER)
            continue;
        if (!is_joined(element))
            return least == UNKNOWN && element->op != OP_SERVICE ? SUBQUERY : least;
        size_t cost = cost_of(planner, element, limit);
        least = cost < least ? cost : least;
    }
    return least;
}

static size_t cost_of_rows(NodePlanner *planner, Terms columns, size_t count) {
    FOR_TERMS (column, columns)
        if (is_known(planner, column))
            return CHECK;
    return count;
}

static size_t cost_of(NodePlanner *planner, Term *element, size_t limit) {
    size_t sum = 0;
    switch (element->op) {
    case OP_TRIPLE:
        return cost_of_triple(planner, element, limit);
    case OP_GROUP:
        return cost_of_group(planner, element, limit);
    case OP_GRAPH:
        return cost_of_group(planner, element->arguments[1], limit);
    case OP_VALUES:
        return cost_of_rows(planner, arguments_of(element->arguments[0]), element->count - 1);
    case OP_QUERY:
        return cost_of_rows(planner, variables_in_scope(planner->evaluation->context, element),
                            SUBQUERY);
    default:
        FOR_ARGUMENTS (branch, element)
            sum += cost_of(planner, branch, limit);
        return sum;
    }
}

static size_t cheapest(NodePlanner *planner, Term **elements, size_t count) {
    for (size_t limit = FIRST_LIMIT;; limit *= LIMIT_GROWTH) {
        size_t best = 0;
        size_t least = SIZE_MAX;
        for (size_t i = 0; i < count && least > CHECK; i++) {
            size_t cost = cost_of(planner, elements[i], limit);
            best = cost < least ? i : best;
            least = cost < least ? cost : least;
        }
        if (least < limit || limit == LAST_LIMIT)
            return best;
    }
}

void order_elements(NodePlanner *planner, Terms elements) {
    size_t assumed = planner->assumed.count;
    for (size_t i = 0; planner->evaluation->evaluator->quads && i < elements.count; i++) {
        Term **rest = elements.items + i;
        size_t count = 0;
        while (i + count < elements.count && count < WINDOW && is_joined(rest[count]))
            count++;
        size_t best = count > 1 ? cheapest(planner, rest, count) : 0;
        Term *chosen = rest[best];
        memmove(rest + 1, rest, best * sizeof(Term *));
        rest[0] = chosen;
        assume_bound(planner, chosen);
    }
    forget_assumptions(planner, assumed);
}

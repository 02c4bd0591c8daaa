// Decides who answers each question of a program: the store, by a rewriting, or else the reasoner.
// The program becomes one query if partial evaluation leaves no more than that, or else a script.
#include "frontends/ldl/ldl.h"
#include "ir/core/algebra.h"
#include "ir/reasoner/notation.h"
#include "ir/reasoner/patterns.h"
#include "ir/reasoner/reasoner.h"
#include "ir/reduction/partial/partial.h"

// How many facts of the knowledge base a query may hold, if it is sent once or for each object.
enum { MOST_FACTS = 10000, MOST_FACTS_REPEATED = 100 };

// What a question becomes.
typedef enum {
    AS_STEP,       // a step for the runtime
    AS_EXPRESSION, // EXISTS, if it asks for a truth
    AS_LABEL,      // (list number object?), if it asks for a list that nothing takes apart
} Mode;

typedef struct {
    Program *program;
    Context *context;
    Ontology *ontology;
    Rewriter *rewriter;
    const Term *type; // of the program
    Mode mode;
    size_t work; // that rewriting has taken

    Terms labelled;
    Table steps; // from a concept's id to the step that finds its instances
    Term *facts; // filled in last
    Terms asked; // the questions for the reasoner
} Planner;

#define BUILD(op, ...) TERM(planner->context, op, term->span, __VA_ARGS__)
#define FORMAT(...) text_format(&planner->context->arena, __VA_ARGS__)
#define SPELT(term) notation_of(planner->program, term)

// Rewriting

static Patterns patterns_for(Planner *planner, const Term *term, size_t most_facts) {
    Patterns patterns = {planner->ontology, planner->rewriter, term->span,
                         .most_facts = most_facts};
    if (planner->work > planner->context->limits.work)
        patterns.obstacle.reason = "rewriting the program has reached the limit of --max-work";
    return patterns;
}

static Concept *concept_in(Planner *planner, const Term *question) {
    return ontology_concept(planner->ontology, last_argument(question));
}

// The pattern that binds `value` to the question's answers, or that tells whether `object` is one.
// A rewriting has limits of its own, and so uses no fuel.
static Term *pattern_for(Planner *planner, Patterns *patterns, const Term *question, Term *object,
                         Term *value) {
    size_t fuel = planner->context->fuel;
    planner->context->fuel = SIZE_MAX;
    Term *pattern;
    if (question->op == OP_PROJECTION)
        pattern = pattern_of_fillers(
            patterns, object, ontology_role(planner->ontology, question->arguments[1]), value);
    else if (question->op == OP_SAME_OBJECT)
        pattern = pattern_of_fillers(patterns, object, planner->ontology->identity, value);
    else if (object)
        pattern = pattern_of_membership(patterns, object, concept_in(planner, question));
    else
        pattern = pattern_of_instances(patterns, concept_in(planner, question), value);
    planner->work += SIZE_MAX - planner->context->fuel;
    planner->context->fuel = fuel;
    return patterns->obstacle.reason ? NULL : pattern;
}

// NULL if there is an obstacle.
static Term *select_for(Planner *planner, Patterns *patterns, const Term *term, Term *object) {
    Term *value = patterns_variable(patterns, "value");
    Term *pattern = pattern_for(planner, patterns, term, object, value);
    if (!pattern)
        return NULL;
    Term *form = term_flagged(planner->context, BUILD(OP_SELECT, value), FLAG_DISTINCT);
    Term *query = algebra_query(planner->context, form, pattern);
    query->arguments[QUERY_ORDER_BY] = BUILD(OP_LIST, BUILD(OP_ASCENDING, value));
    return query;
}

// Steps

// The question's concept or role, for the listing of the plan.
static Term *spelling_of(Planner *planner, const Term *question) {
    return term_literal(planner->context, text_of(SPELT(last_argument(question))),
                        TEXT(XSD "string"), question->span);
}

static Text subject_of(Planner *planner, const Term *question) {
    if (question->op == OP_SAME_OBJECT)
        return TEXT("the names of an object");
    return FORMAT(question->op == OP_PROJECTION ? "the fillers of %s" : "the instances of %s",
                  SPELT(last_argument(question)));
}

static Term *reasoner_step(Planner *planner, const Term *term, Obstacle obstacle) {
    program_add_impurity(planner->program, term->span,
                         FORMAT("only the reasoner finds %s, as %s%s%s",
                                subject_of(planner, term).bytes, obstacle.reason,
                                obstacle.axiom ? ": " : "",
                                obstacle.axiom ? SPELT(obstacle.axiom) : ""));
    terms_add(planner->context, &planner->asked, (Term *)term);
    if (term->op == OP_SAME_OBJECT)
        return BUILD(OP_NAMES, planner->facts);
    if (term->op == OP_PROJECTION)
        return BUILD(OP_FILLERS, last_argument(term), spelling_of(planner, term), planner->facts);
    return BUILD(OP_BY_REASONER, last_argument(term), spelling_of(planner, term), planner->facts);
}

// A type case asks for all the instances too: one request then serves any number of objects.
static Term *step_for_instances(Planner *planner, const Term *term) {
    const Concept *concept = concept_in(planner, term);
    Text key = KEY_OF(concept->id);
    Term *step = table_get(&planner->steps, key);
    if (step)
        return step;
    Patterns patterns = patterns_for(planner, term, MOST_FACTS);
    Term *query = select_for(planner, &patterns, term, NULL);
    step = query ? BUILD(OP_BY_STORE, query, spelling_of(planner, term))
                 : reasoner_step(planner, term, patterns.obstacle);
    table_set(&planner->context->arena, &planner->steps, key, step);
    return step;
}

static Term *list_for_object(Planner *planner, const Term *term, Term *object) {
    Patterns patterns = patterns_for(planner, term, MOST_FACTS_REPEATED);
    Term *parameter = patterns_variable(&patterns, "object");
    Term *query = select_for(planner, &patterns, term, parameter);
    Term *step =
        !query ? reasoner_step(planner, term, patterns.obstacle)
        : term->op == OP_SAME_OBJECT
            ? BUILD(OP_STORED_FOR, BUILD(OP_LAMBDA, parameter, query))
            : BUILD(OP_STORED_FOR, BUILD(OP_LAMBDA, parameter, query), spelling_of(planner, term));
    if (term->op == OP_PROJECTION && planner->program->term->op != OP_PROJECTION &&
        ontology_role(planner->ontology, term->arguments[1])->fillers == FILLERS_OBJECTS)
        step->flags = FLAG_OBJECTS_ONLY;
    return BUILD(OP_REASON, step, object);
}

static Term *as_step(Planner *planner, const Term *term) {
    Term *const *parts = term->arguments;
    if (term->op == OP_INSTANCES)
        return BUILD(OP_REASON, step_for_instances(planner, term));
    if (term->op == OP_INSTANCE_OF)
        return BUILD(OP_REASON, step_for_instances(planner, term), parts[0]);
    if (term->op == OP_PROJECTION)
        return list_for_object(planner, term, parts[0]);
    Term *first = term_new_variable(planner->context, term->span);
    return BUILD(OP_LET, first, parts[0],
                 BUILD(OP_MEMBER, parts[1], list_for_object(planner, term, first)));
}

// What partial evaluation gives up on, if it gets there.
static Term *left_to_runtime(Planner *planner, const Term *term) {
    return BUILD(OP_REASON, term_constant(planner->context, OP_NOTHING, term->span));
}

// Whether the question has an answer, or else whether it has none.
static Term *as_test(Planner *planner, const Term *term, Operator test) {
    Patterns patterns = patterns_for(planner, term, MOST_FACTS);
    Term *object = term->op == OP_INSTANCES ? NULL : patterns_variable(&patterns, "object");
    Term *value = patterns_variable(&patterns, "answer");
    Term *pattern = pattern_for(planner, &patterns, term, object, value);
    if (!pattern)
        return left_to_runtime(planner, term);
    Term *body = BUILD(test, pattern);
    if (term->op == OP_SAME_OBJECT) {
        Term *other = patterns_variable(&patterns, "object");
        Term *filter = BUILD(OP_FILTER, BUILD(OP_EQUAL, value, other));
        body = BUILD(OP_LET, other, term->arguments[1],
                     BUILD(test, term_with(planner->context, pattern, pattern->count - 1, filter)));
    }
    return object ? BUILD(OP_LET, object, term->arguments[0], body) : body;
}

static Term *as_label(Planner *planner, Term *term) {
    Term *number = term_integer(planner->context, planner->labelled.count, term->span);
    terms_add(planner->context, &planner->labelled, term);
    return term->op == OP_INSTANCES ? BUILD(OP_LIST, number)
                                    : BUILD(OP_LIST, number, term->arguments[0]);
}

// Lowering to the constants of script.def

static bool asks_for_list(const Term *term) {
    return term->op == OP_INSTANCES || term->op == OP_PROJECTION;
}

static Term *is_empty(Planner *planner, const Term *term, Term *list) {
    return BUILD(OP_EQUAL, BUILD(OP_SIZE, list), term_integer(planner->context, 0, term->span));
}

// head nil and tail nil are the only terms that are stuck.
static Term *taken_apart(Planner *planner, const Term *term) {
    Term *list = term_new_variable(planner->context, term->span);
    Text message =
        FORMAT("the list is empty, and so has no %s", term->op == OP_FIRST ? "head" : "tail");
    Term *failure = BUILD(OP_FAIL, term_string(planner->context, message, term->span));
    return BUILD(OP_LET, list, term->arguments[0],
                 BUILD(OP_IF, is_empty(planner, term, list), failure, BUILD(term->op, list)));
}

static Term *lowered(void *state, Term *term);

// A chain of lets may be too long to recurse on.
static Term *lowered_lets(Planner *planner, Term *term) {
    Term *whole = NULL;
    Term **place = &whole;
    for (; term->op == OP_LET; term = term->arguments[2]) {
        *place = BUILD(OP_LET, term->arguments[0], lowered(planner, term->arguments[1]),
                       term->arguments[2]);
        place = &(*place)->arguments[2];
    }
    *place = lowered(planner, term);
    return whole;
}

static Term *lowered(void *state, Term *term) {
    Planner *planner = state;
    if (term->op == OP_LET)
        return lowered_lets(planner, term);
    if (term->op == OP_NULL && planner->mode == AS_EXPRESSION && asks_for_list(term->arguments[0]))
        return as_test(planner, term_map(planner->context, term->arguments[0], lowered, planner),
                       OP_UNMATCHED);
    term = term_map(planner->context, term, lowered, planner);
    if (term->op == OP_NULL)
        return is_empty(planner, term, term->arguments[0]);
    if (term->op == OP_FIRST || term->op == OP_REST)
        return taken_apart(planner, term);
    if (!asks_for_list(term) && term->op != OP_INSTANCE_OF && term->op != OP_SAME_OBJECT)
        return term;
    if (planner->mode == AS_STEP)
        return as_step(planner, term);
    if (planner->mode == AS_LABEL && asks_for_list(term))
        return as_label(planner, term);
    return planner->mode == AS_EXPRESSION && !asks_for_list(term)
               ? as_test(planner, term, OP_MATCHED)
               : left_to_runtime(planner, term);
}

static Term *lower_as(Planner *planner, Mode mode) {
    planner->mode = mode;
    return lowered(planner, planner->program->term);
}

// Pure programs. Each function gives a query, or NULL.

static Term *value_as(Planner *planner, Mode mode) {
    return constant_value(planner->program, &(Definitions){0}, lower_as(planner, mode));
}

static Term *one_question(Planner *planner) {
    const Term *label = value_as(planner, AS_LABEL);
    size_t number = 0;
    if (!label || !label->count || !term_as_count(label->arguments[0], &number) ||
        number >= planner->labelled.count)
        return NULL;
    const Term *question = planner->labelled.items[number];
    Patterns patterns = patterns_for(planner, question, MOST_FACTS);
    return select_for(planner, &patterns, question, label->count > 1 ? label->arguments[1] : NULL);
}

static Term *constant_list(Planner *planner) {
    const Term *term = planner->program->term;
    const Term *list = value_as(planner, AS_EXPRESSION);
    Patterns names = patterns_for(planner, term, 0);
    Term *place = patterns_variable(&names, "place");
    Term *value = patterns_variable(&names, "value");
    Terms table = {0};
    terms_add(planner->context, &table, BUILD(OP_LIST, place, value));
    for (size_t i = 0; list && i < list->count; i++) {
        if (list->arguments[i]->op != OP_RDF)
            return NULL;
        terms_add(
            planner->context, &table,
            BUILD(OP_LIST, term_integer(planner->context, i + 1, term->span), list->arguments[i]));
    }
    Term *where = BUILD(OP_GROUP, term_new(planner->context, OP_VALUES, term->span, table));
    Term *query = algebra_query(planner->context, BUILD(OP_SELECT, value), where);
    query->arguments[QUERY_ORDER_BY] = BUILD(OP_LIST, BUILD(OP_ASCENDING, place));
    return list ? query : NULL;
}

static Term *one_value(Planner *planner) {
    Program *program = planner->program;
    const Term *term = program->term;
    Term *call = BUILD(OP_INVOKE, BUILD(OP_LAMBDA, lower_as(planner, AS_EXPRESSION)));
    Patterns names = patterns_for(planner, term, 0);
    Term *value = patterns_variable(&names, "value");
    bool is_truth = program->outcome == OUTCOME_TRUTH;
    Term *form =
        is_truth ? term_constant(planner->context, OP_ASK, term->span) : BUILD(OP_SELECT, value);
    Term *where = BUILD(OP_GROUP, is_truth ? BUILD(OP_FILTER, call) : BUILD(OP_BIND, call, value));
    Term *query =
        inline_calls(program, &(Definitions){0}, algebra_query(planner->context, form, where));
    bool is_pure = program_is_pure(program);
    program->impurities.count = 0;
    return is_pure ? query : NULL;
}

static bool has_any(const Term *term, const Operator *operators_wanted) {
    while (*operators_wanted != OP_NOTHING && !term_contains(term, *operators_wanted))
        operators_wanted++;
    return *operators_wanted != OP_NOTHING;
}

static Term *pure_query(Planner *planner) {
    static const Operator on_lists[] = {OP_CONS, OP_NULL, OP_FIRST, OP_REST, OP_NOTHING};
    const Term *type = planner->type;
    if (type->op == OP_ARROW)
        return NULL;
    if (type->op != OP_LIST_OF)
        return one_value(planner);
    Term *query = has_any(planner->program->term, on_lists) ? NULL : one_question(planner);
    return query ? query : constant_list(planner);
}

// Scripts

// What all the question's answers are in. An object that no relevant fact mentions is an answer
// only if every object is.
static Concept *concept_of_answers(Planner *planner, const Term *question) {
    Signature *signature = &planner->ontology->signature;
    if (question->op == OP_SAME_OBJECT)
        return signature->top->negation;
    if (question->op != OP_PROJECTION)
        return concept_in(planner, question);
    Role *role = ontology_role(planner->ontology, question->arguments[1]);
    return role->fillers == FILLERS_DATA ? signature->top->negation
                                         : concept_some(signature, role->inverse, signature->top);
}

static void fill_in_facts(Planner *planner) {
    Term *facts = planner->facts;
    Ontology *ontology = planner->ontology;
    Patterns patterns = patterns_for(planner, facts, 0);
    Relevance *relevance = relevance_new(ontology, true);
    Terms concepts = {0};
    ldl_apply_every_key(ontology);
    FOR_TERMS (rule, ontology->rules)
        relevance_ask_rule(relevance, rule);
    FOR_TERMS (question, planner->asked) {
        if (question->op == OP_PROJECTION) {
            relevance_ask_role(relevance, ontology_role(ontology, question->arguments[1]));
        } else if (question->op != OP_SAME_OBJECT) {
            relevance_ask_concept(relevance, concept_in(planner, question));
            terms_add(planner->context, &concepts, last_argument(question));
        }
        ontology->tableau->span = question->span;
        if (facts->arguments[2]->op == OP_NOTHING &&
            may_hold_of_all(ontology->tableau, concept_of_answers(planner, question)))
            facts->arguments[2] = query_of_objects(&patterns);
    }
    facts->arguments[0] = query_of_facts(&patterns, relevance);
    facts->arguments[1] = term_new(planner->context, OP_LIST, facts->span, concepts);
}

// Why a program whose questions are all SPARQL is not one query.
static void explain_evaluation(Planner *planner) {
    static const struct {
        Operator op;
        char reason[64];
    } reasons[] = {
        {OP_FIX, "a function calls itself"},
        {OP_FIRST, "'head' takes a list apart, and may fail"},
        {OP_REST, "'tail' takes a list apart, and may fail"},
        {OP_CONS, "'cons' builds a list that no one query gives"},
    };
    const Term *whole = planner->program->term;
    if (planner->type->op == OP_ARROW)
        program_add_impurity(planner->program, whole->span, TEXT("the program is a function"));
    for (size_t i = 0; i < COUNT_OF(reasons) && program_is_pure(planner->program); i++)
        if (term_find(whole, reasons[i].op))
            program_add_impurity(planner->program, term_find(whole, reasons[i].op)->span,
                                 text_of(reasons[i].reason));
    if (program_is_pure(planner->program))
        program_add_impurity(planner->program, whole->span,
                             TEXT("the program computes with the answers of its queries"));
}

static Term *script_of(Planner *planner) {
    const Term *term = planner->program->term;
    Term *nothing = term_constant(planner->context, OP_NOTHING, term->span);
    planner->facts = BUILD(OP_FACTS, nothing, nothing, nothing);
    planner->work = 0;
    Term *main = lower_as(planner, AS_STEP);
    if (!program_is_pure(planner->program)) // so far, only the reasoner's steps are impure
        fill_in_facts(planner);
    else
        explain_evaluation(planner);
    return BUILD(OP_SCRIPT, main);
}

void ldl_plan(Program *program) {
    Term *const *typed = program->term->arguments[0]->arguments;
    Planner planner = {program, program->context, program->ontology,
                       rewriter_new(program->ontology), .type = typed[0]};
    program->term = typed[1];
    Term *query = program->settings->no_inlining ? NULL : pure_query(&planner);
    program->term = query ? query : script_of(&planner);
}

// Binds each variable that the user's words name, such as ?x, X or "this author", at the smallest
// formula that holds all its uses. Used on both sides of a condition, it is universal.
#include "frontends/squall/passes/rankings.h"
#include "frontends/squall/squall.h"
#include "ir/core/logic.h"
#include "support/diagnostics.h"

// How the arguments of one term use a variable.
typedef struct {
    Term *earliest; // its first occurrence in the source
    Term *holder;   // an argument that has that occurrence
    size_t users;
    bool is_in_value; // as opposed to a formula
    bool is_copied;   // each user has a copy of the phrase that introduces it
    bool goes_down;
} VariableUsage;

static bool is_barrier(const Term *formula) {
    return formula->op == OP_NOT || formula->op == OP_FORALL || formula->op == OP_IMPLIES ||
           formula->op == OP_OPTION || formula->op == OP_AGGREGATE;
}

// The first barrier on the way down to the occurrence, or NULL. `given` may count as one.
static Term *barrier_above(Context *context, Term *term, const Term *occurrence, bool with_given) {
    if (is_barrier(term) || (with_given && term->op == OP_GIVEN))
        return term;
    FOR_ARGUMENTS (argument, term) {
        Terms variables = free_variables(context, argument);
        spend(context, 1 + variables.count / 8, term->span);
        FOR_TERMS (candidate, variables)
            if (candidate->variable == occurrence->variable &&
                candidate->span.start == occurrence->span.start)
                return barrier_above(context, argument, occurrence, with_given);
    }
    return NULL;
}

static void check_reach(Context *context, const VariableUsage *usage) {
    Term *earliest = usage->earliest;
    Term *barrier = earliest->flags & FLAG_DECLARATION && usage->users > 1 && !usage->is_in_value
                        ? barrier_above(context, usage->holder, earliest, false)
                        : NULL;
    if (!barrier)
        return;
    report_error(context, earliest->span,
                 "'%s' is introduced under %s, so it cannot be used outside that",
                 diagnostic_quote(context, earliest->span).bytes,
                 barrier->op == OP_NOT         ? "a negation"
                 : barrier->op == OP_OPTION    ? "'maybe'"
                 : barrier->op == OP_AGGREGATE ? "a count or an aggregate"
                                               : "'every' or 'if'");
    report_help(context, "introduce it first, with 'for every …,' or 'for some …,'");
}

static void note_user(VariableUsage *usage, Term *argument, Term *occurrence, bool is_formula) {
    bool introduces = occurrence->flags & FLAG_DECLARATION || argument->op == OP_IMPLIES ||
                      argument->op == OP_FORALL;
    usage->is_copied =
        introduces && (!usage->users ||
                       (usage->is_copied && occurrence->span.start == usage->earliest->span.start));
    if (!usage->users++ || occurrence->span.start < usage->earliest->span.start) {
        usage->earliest = occurrence;
        usage->holder = argument;
    }
    usage->is_in_value |= !is_formula;
}

static VariableUsage *usages_in(Context *context, Term *term, Terms variables) {
    VariableUsage *usages = NEW_ARRAY(&context->scratch, VariableUsage, variables.count);
    free_variables(context, term);
    uint32_t mark = mark_variables(context, variables);
    for (size_t i = 0; i < variables.count; i++)
        variables.items[i]->variable->slot = (uint32_t)i;
    for (size_t i = 0; i < term->count; i++) {
        // A graph or a service holds a fact alone, with no quantifier in between.
        bool is_formula =
            !is_fact(term) && (term->op == OP_LAMBDA || argument_type(term->op, i) & SORT_FORMULA);
        FOR_TERMS (occurrence, free_variables(context, term->arguments[i]))
            if (occurrence->variable->mark == mark)
                note_user(&usages[occurrence->variable->slot], term->arguments[i], occurrence,
                          is_formula);
    }
    return usages;
}

// In an update, a variable lasts beyond its sentence only if it stands there for a new node.
static bool is_local_to_sentence(Context *context, const Term *term, const VariableUsage *usage) {
    bool is_blank_label =
        !usage->earliest->variable->name.length && !(usage->earliest->flags & FLAG_DECLARATION);
    return term->op == OP_SENTENCES && !is_blank_label &&
           barrier_above(context, usage->holder, usage->earliest, true);
}

static Term *place(Context *context, Term *term, Terms variables);

// Each argument binds its own copy of a variable that several of them use.
static Term *place_in_argument(Context *context, Term *argument, Terms own, Terms copied) {
    Terms copies = {0};
    FOR_TERMS (original, copied) {
        Term *copy = variable_like(context, original);
        copy->variable->name = original->variable->name;
        terms_add(context, &copies, copy);
    }
    if (copied.count)
        argument = term_rename(context, argument, copied, copies);
    terms_add_all(context, &own, copies);
    return place(context, argument, own);
}

static Term *place_below(Context *context, Term *term, Terms variables,
                         const VariableUsage *usages) {
    Terms *own = NEW_ARRAY(&context->scratch, Terms, term->count);
    Terms *copied = NEW_ARRAY(&context->scratch, Terms, term->count);
    uint32_t mark = mark_variables(context, variables);
    for (size_t i = 0; i < variables.count; i++)
        variables.items[i]->variable->slot = (uint32_t)i;
    for (size_t i = 0; i < term->count; i++)
        FOR_TERMS (occurrence, free_variables(context, term->arguments[i])) {
            const Variable *variable = occurrence->variable;
            if (variable->mark == mark && usages[variable->slot].goes_down)
                terms_add(context, usages[variable->slot].users > 1 ? &copied[i] : &own[i],
                          occurrence);
        }
    Term *result = term_flagged(context, term, term->flags);
    for (size_t i = 0; i < term->count; i++)
        result->arguments[i] = place_in_argument(context, term->arguments[i], own[i], copied[i]);
    return result;
}

// Binds the variables, which are all free in the term, in it or around it.
static Term *place(Context *context, Term *term, Terms variables) {
    if (!variables.count)
        return term;
    VariableUsage *usages = usages_in(context, term, variables);
    Terms here = {0};
    for (VariableUsage *usage = usages; usage < usages + variables.count; usage++) {
        usage->goes_down = !usage->is_in_value && (usage->users == 1 || usage->is_copied ||
                                                   is_local_to_sentence(context, term, usage));
        if (usage->goes_down)
            continue;
        check_reach(context, usage);
        usage->earliest->variable->place = usage->earliest->span.start;
        terms_add(context, &here, usage->earliest);
    }
    term = place_below(context, term, variables, usages);
    if (term->op == OP_IMPLIES && here.count)
        return TERM(context, OP_FORALL, term->span, term_lambda(context, here, term));
    return logic_exists(context, here, term);
}

void squall_resolve_scopes(Program *program) {
    Context *context = program->context;
    if (program->features & HAS_FREE_VARIABLE)
        program->term = place(context, program->term, free_variables(context, program->term));
    arena_reset(&context->scratch);
    if (program->features & HAS_RANK && !context->error_count)
        program->term = resolve_rankings(context, program->term);
}

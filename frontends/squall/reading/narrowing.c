// Type inference over classes and datatypes. Each variable starts with every sort, and each atom of
// the formula takes away those that no sense of its word allows, until nothing changes. That is
// arc consistency: polynomial, however many senses the words have.
#include "frontends/squall/reading/reading.h"
#include "frontends/squall/squall.h"
#include "ir/core/logic.h"

typedef struct {
    Reading *reading;
    Taxonomy *taxonomy;
    size_t negations;
    Term *atom; // that is being narrowed
} Narrower;

static void note_conflict(const Narrower *narrower, Conflict conflict) {
    conflict.term = narrower->atom;
    if (!narrower->reading->conflict.term)
        narrower->reading->conflict = conflict;
}

static void restrict_to(const Narrower *narrower, const Term *value, const Sorts *allowed) {
    const Sorts *sorts = sorts_of_value(narrower->reading, value);
    if (!sorts_meet(sorts, allowed))
        note_conflict(narrower, (Conflict){.given = {sorts, allowed}, .subject = value});
    else if (is_variable(value))
        typed_variable(narrower->reading, value)->sorts = sorts_both(sorts, allowed);
}

static void restrict_to_basic(const Narrower *narrower, const Term *value, BasicSorts allowed) {
    restrict_to(narrower, value, sorts_basic(narrower->taxonomy, allowed));
}

static bool is_from_outside(const Narrower *narrower, const Term *value) {
    return narrower->negations >
           (is_variable(value) ? typed_variable(narrower->reading, value)->negations : 0);
}

// A thing may have two classes, of which each side knows one.
static void restrict_to_like(const Narrower *narrower, const Term *value, const Term *model) {
    const Sorts *sorts = sorts_of_value(narrower->reading, value);
    const Sorts *allowed = sorts_alike(sorts_of_value(narrower->reading, model));
    if (!sorts_meet(sorts, allowed))
        allowed = sorts_either(allowed, sorts_of_companions(allowed));
    restrict_to(narrower, value, allowed);
}

// "Other than Oslo" says nothing of what the other is, but may tell which Oslo is meant.
static void equate(const Narrower *narrower, const Term *left, const Term *right) {
    Reading *reading = narrower->reading;
    const Sorts *sorts[] = {sorts_of_value(reading, left), sorts_of_value(reading, right)};
    bool are_things = !((basic_sorts(sorts[0]) | basic_sorts(sorts[1])) & BASICS_LITERAL);
    bool is_denied = is_from_outside(narrower, left) && is_from_outside(narrower, right);
    if (is_denied && are_things && !sorts_meet(sorts[0], sorts[1]))
        return;
    if (!is_denied || mention_of(reading, left) || sorts_are_only(sorts[0], BASICS_LITERAL))
        restrict_to_like(narrower, left, right);
    if (!is_denied || mention_of(reading, right) || sorts_are_only(sorts[1], BASICS_LITERAL))
        restrict_to_like(narrower, right, left);
}

// The sorts that an operator needs of an argument.
static const Sorts *needed_by(const Narrower *narrower, Operator op, size_t index) {
    Kinds kinds = argument_kinds(op, index) & KINDS_ANY;
    if (op == OP_COALESCE || !kinds)
        return narrower->taxonomy->anything;
    if (op == OP_YEAR)
        return sorts_basic(narrower->taxonomy, BASICS_TIME);
    return sorts_of_kinds(narrower->taxonomy, kinds);
}

static void narrow_expression(const Narrower *narrower, const Term *expression, bool is_needed) {
    if (!is_expression(expression))
        return;
    is_needed &= !operator_has(expression->op, TRAIT_LAZY);
    for (size_t i = 0; i < expression->count; i++) {
        const Term *argument = expression->arguments[i];
        if (is_needed)
            restrict_to(narrower, argument, needed_by(narrower, expression->op, i));
        if (is_needed && argument->op == OP_COALESCE &&
            operator_has(expression->op, TRAIT_ORDERING))
            restrict_to_basic(narrower, last_argument(argument), BASICS_LITERAL);
        narrow_expression(narrower, argument, is_needed);
    }
    if (is_needed && operator_has(expression->op, TRAIT_COMPARISON))
        equate(narrower, expression->arguments[0], expression->arguments[1]);
}

static SortPair union_of(SenseFits fits) {
    SortPair all = {0};
    for (size_t i = 0; i < fits.count; i++)
        all = (SortPair){sorts_either(all.subject, fits.items[i].sorts.subject),
                         sorts_either(all.object, fits.items[i].sorts.object)};
    return all;
}

// "Is not a city" says nothing of what a thing is, and "Is Oslo a person?" has an answer.
static bool only_tests_class(const Narrower *narrower, const Predication *predication) {
    Reading *reading = narrower->reading;
    SenseKind kind = predication->senses.items[0].kind;
    if (predication->object || (kind != SENSE_CLASS && kind != SENSE_NAME))
        return false;
    bool is_name = !is_variable(predication->subject) ||
                   typed_variable(reading, predication->subject)->is_name;
    return is_from_outside(narrower, predication->subject) ||
           (is_name && reading->features & HAS_QUESTION && !reading->has_columns &&
            !fit_predication(reading, predication).count);
}

// "Length" is a property of a thing, and a function of a literal.
static void narrow_attribute(const Narrower *narrower, const Predication *attribute, SortPair fit) {
    Reading *reading = narrower->reading;
    Term *function = attribute->term->arguments[2];
    const Sorts *literals =
        sorts_both(needed_by(narrower, function->op, 0), narrower->taxonomy->literals);
    if (sorts_meet(sorts_of_value(reading, attribute->subject), literals))
        fit = (SortPair){sorts_either(fit.subject, literals),
                         sorts_either(fit.object, sorts_of_value(reading, function))};
    restrict_to(narrower, attribute->subject, fit.subject ? fit.subject : literals);
    if (fit.object)
        restrict_to(narrower, attribute->object, fit.object);
}

static void narrow_predication(const Narrower *narrower, const Predication *predication) {
    Reading *reading = narrower->reading;
    if (predication->senses.count && only_tests_class(narrower, predication))
        return;
    SortPair fit = union_of(fit_predication(reading, predication));
    if (predication->term->op == OP_ATTRIBUTE &&
        (fit.subject || !predication->senses.count ||
         basic_sorts(sorts_of_value(reading, predication->subject)) & BASICS_LITERAL)) {
        narrow_attribute(narrower, predication, fit);
    } else if (fit.subject) {
        restrict_to(narrower, predication->subject, fit.subject);
        if (predication->object)
            restrict_to(narrower, predication->object, fit.object);
    } else if (predication->senses.count || predication->mention) {
        SortPair given = {sorts_of_value(reading, predication->subject),
                          predication->object ? sorts_of_value(reading, predication->object)
                                              : NULL};
        note_conflict(narrower,
                      (Conflict){NULL, predication->mention, given, predication->subject});
    }
}

// Until preferences count, an operand that may yet turn out to be a literal keeps that chance.
static void narrow_measurement(const Narrower *narrower, const Measurement *measurement) {
    Reading *reading = narrower->reading;
    const Sorts *things = union_of(fit_measurement(reading, measurement)).subject;
    const Term *first = measurement->degrees[0]->arguments[1];
    const Term *last = measurement->degrees[measurement->count - 1]->arguments[1];
    if (is_own_degree(reading, first) && is_own_degree(reading, last)) {
        if (measurement->count == 1 || !*measurement->mention->token->keyword)
            restrict_to_basic(narrower, first, BASICS_ORDERED);
        equate(narrower, first, last);
        return;
    }
    if (is_variable(first) && is_own_degree(reading, first))
        things = NULL; // "a population larger than Oslo" compares two populations
    for (size_t i = 0; i < measurement->count; i++) {
        const Term *operand = measurement->degrees[i]->arguments[1];
        const Sorts *sorts = sorts_of_value(reading, operand);
        const Sorts *allowed = sorts_either(things, narrower->taxonomy->literals);
        if (!sorts_meet(sorts, allowed))
            note_conflict(narrower, (Conflict){NULL, measurement->mention, {sorts, NULL}, operand});
        else if (!is_own_degree(reading, operand))
            restrict_to(narrower, operand, reading->prefers && things ? things : allowed);
    }
}

static void narrow(Narrower *narrower, Term *formula);

// What the branches of a disjunction leave of a variable.
typedef struct {
    const Term *variable;
    const Sorts *sorts;
    size_t branches;
} BranchSorts;

static void narrow_branch(Narrower *narrower, Term *branch, Table *found) {
    Reading *reading = narrower->reading;
    Arena *arena = &reading->context->arena;
    Terms variables = free_variables(reading->context, branch);
    const Sorts **before = NEW_ARRAY(arena, const Sorts *, variables.count);
    for (size_t i = 0; i < variables.count; i++)
        before[i] = sorts_of_value(reading, variables.items[i]);
    narrow(narrower, branch);
    for (size_t i = 0; i < variables.count; i++) {
        Text key = KEY_OF(variables.items[i]->variable->number);
        BranchSorts *left = table_get(found, key);
        if (!left)
            table_set(arena, found, key, left = NEW(arena, BranchSorts));
        TypedVariable *typed = typed_variable(reading, variables.items[i]);
        *left = (BranchSorts){variables.items[i], sorts_either(left->sorts, typed->sorts),
                              left->branches + 1};
    }
    for (size_t i = 0; i < variables.count; i++)
        typed_variable(reading, variables.items[i])->sorts = before[i];
}

// Every branch must be well typed, so that no word is passed over.
static void narrow_disjunction(Narrower *narrower, Term *disjunction) {
    Table found = {0};
    FOR_ARGUMENTS (branch, disjunction)
        narrow_branch(narrower, branch, &found);
    for (size_t i = 0; i < found.entries.count; i++) {
        const BranchSorts *left = found.entries.items[i].value;
        if (left->branches == disjunction->count || mention_of(narrower->reading, left->variable))
            restrict_to(narrower, left->variable, left->sorts);
    }
}

static void narrow_aggregate(const Narrower *narrower, const Term *aggregate) {
    Operator function = aggregate->arguments[AGGREGATE_FUNCTION]->op;
    const Term *result = aggregate->arguments[AGGREGATE_RESULT];
    const Term *items = aggregate->arguments[AGGREGATE_ITEMS];
    const Term *item = items->arguments[items->count - 2];
    if (function == OP_SUM || function == OP_AVG)
        restrict_to_basic(narrower, item, BASICS_NUMBER);
    if (function == OP_MIN || function == OP_MAX)
        restrict_to_basic(narrower, item, BASICS_LITERAL);
    if (function == OP_MIN || function == OP_MAX || function == OP_SAMPLE)
        equate(narrower, result, item);
    else
        restrict_to_basic(narrower, result,
                          function == OP_GROUP_CONCAT ? BASICS_TEXT : BASICS_NUMBER);
}

// "When" and "where" ask for a statement's :time and :place, which most data do not have.
static void check_role(const Narrower *narrower, const Term *role) {
    Reading *reading = narrower->reading;
    if (role->op == OP_RDF &&
        !vocabulary_entry(reading->context, reading->dictionary->vocabulary, role->rdf->text))
        note_conflict(narrower, (Conflict){.subject = role});
}

static void narrow_atom(const Narrower *narrower, Term *atom) {
    Term *const *parts = atom->arguments;
    if (atom->op == OP_HOLDS || atom->op == OP_SAME)
        FOR_ARGUMENTS (value, atom)
            narrow_expression(narrower, value, true);
    if (atom->op == OP_SAME)
        equate(narrower, parts[0], parts[1]);
    if (atom->op == OP_RANK && parts[1]->op != OP_NOTHING)
        restrict_to_basic(narrower, parts[2]->arguments[0],
                          narrower->reading->is_as_written ? BASICS_LITERAL : BASICS_ORDERED);
    if (atom->op == OP_QUOTED && !narrower->reading->is_as_written)
        restrict_to_basic(narrower, parts[0], BASICS_LITERAL);
    if (atom->op == OP_AGGREGATE)
        narrow_aggregate(narrower, atom);
    if (atom->op == OP_AT)
        check_role(narrower, parts[0]);
}

static void narrow(Narrower *narrower, Term *formula) {
    Reading *reading = narrower->reading;
    Predication predication;
    Measurement measurement;
    if (!formula->count || (reading->conflict.term && !reading->is_lenient))
        return;
    spend(reading->context, 1, formula->span);
    narrower->atom = formula;
    if (as_predication(reading, formula, &predication)) {
        narrow_predication(narrower, &predication);
    } else if (as_measurement(reading, formula, &measurement)) {
        narrow_measurement(narrower, &measurement);
    } else if (formula->op == OP_OR) {
        narrow_disjunction(narrower, formula);
    } else {
        narrower->negations += formula->op == OP_NOT;
        FOR_ARGUMENTS (part, formula)
            narrow(narrower, part);
        narrower->negations -= formula->op == OP_NOT;
        narrower->atom = formula;
        narrow_atom(narrower, formula);
    }
}

// Returns whether any variable's sorts differ from those that were noted, and notes them.
static bool note_changes(Reading *reading) {
    bool has_changed = false;
    for (size_t i = 0; i < reading->variables.entries.count; i++) {
        TypedVariable *typed = reading->variables.entries.items[i].value;
        has_changed |= typed->noted != typed->sorts;
        typed->noted = typed->sorts;
    }
    return has_changed;
}

bool narrow_sorts(Reading *reading, Term *formula, size_t negations) {
    Narrower narrower = {reading, &reading->dictionary->taxonomy, negations, formula};
    note_changes(reading);
    do {
        spend(reading->context, reading->variables.entries.count / 8, formula->span);
        narrow(&narrower, formula);
    } while (note_changes(reading));
    return !reading->conflict.term;
}

// The senses of a name that its sorts allow, and that none of a lower rank comes before.
static Senses names_left(Reading *reading, const Mention *name) {
    const Sorts *sorts = sorts_of_value(reading, name->placeholder);
    Senses left = {0};
    for (size_t i = 0; i < name->senses.count; i++) {
        const Sense *sense = &name->senses.items[i];
        if ((!left.count || left.items[0].rank == sense->rank) &&
            sorts_meet(sorts, sorts_of_constant(&reading->dictionary->taxonomy, sense)))
            PUSH(&reading->context->arena, left, *sense);
    }
    return left;
}

static bool is_name_at(Reading *reading, const Term *value, const Mention *name) {
    return value && is_variable(value) && typed_variable(reading, value)->mention == name;
}

// Whether the thing has some sense of each word that the formula says of the name.
static bool has_what_is_said(Reading *reading, Term *formula, const Mention *name,
                             const VocabularyEntry *thing) {
    Predication atom;
    spend(reading->context, 1, formula->span);
    if (!as_predication(reading, formula, &atom)) {
        FOR_ARGUMENTS (part, formula)
            if (!has_what_is_said(reading, part, name, thing))
                return false;
        return true;
    }
    bool is_subject = is_name_at(reading, atom.subject, name);
    bool fits = !atom.senses.count || !(is_subject || is_name_at(reading, atom.object, name));
    for (size_t i = 0; i < atom.senses.count && !fits; i++)
        fits =
            name_may_have(&reading->dictionary->taxonomy, thing, &atom.senses.items[i], is_subject);
    return fits;
}

// Namesakes with no class are told apart by the properties that they have.
static Senses names_in_use(Reading *reading, const Mention *name, Senses names) {
    Senses kept = {0};
    for (size_t i = 0; i < names.count && names.count > 1; i++)
        if (names.items[i].kind != SENSE_NAME ||
            has_what_is_said(reading, reading->formula, name, names.items[i].entry))
            PUSH(&reading->context->arena, kept, names.items[i]);
    return kept.count ? kept : names;
}

void note_ambiguity(Reading *reading, Mention *mention, Senses rivals) {
    if (!reading->ambiguity.mention && !reading->takes_first)
        reading->ambiguity = (Ambiguity){mention, rivals};
}

// The spellings of one string are no rivals.
static void choose_name(Reading *reading, Mention *name) {
    if (name->part != SPEECH_NAME || name->token->class == TOKEN_NAMESAKE || name->chosen)
        return;
    Senses left = names_in_use(reading, name, names_left(reading, name));
    if (left.count > 1 && left.items[0].kind == SENSE_NAME)
        note_ambiguity(reading, name, left);
    name->chosen = left.count ? &left.items[0] : &name->senses.items[0];
    TypedVariable *typed = typed_variable(reading, name->placeholder);
    const Sorts *sorts =
        sorts_both(typed->sorts, sorts_of_constant(&reading->dictionary->taxonomy, name->chosen));
    if (sorts && sorts != typed->sorts && !reading->ambiguity.mention) {
        typed->sorts = sorts;
        narrow_sorts(reading, reading->formula, 0);
    }
}

// A word's first sense may settle which namesake is meant, but not for a name with "the", which may
// well be there to tell them apart.
bool settle_sorts(Reading *reading) {
    for (size_t i = 0; i < reading->mentions.count && !reading->conflict.term; i++)
        if (reading->mentions.items[i]->is_stray)
            reading->conflict = (Conflict){reading->mentions.items[i]->placeholder,
                                           reading->mentions.items[i], .subject = NULL};
    if (!narrow_sorts(reading, reading->formula, 0) && !reading->is_lenient)
        return false;
    for (size_t i = 0; i < reading->mentions.count; i++)
        if (reading->mentions.items[i]->token->lexeme->has_article)
            choose_name(reading, reading->mentions.items[i]);
    reading->prefers = true;
    narrow_sorts(reading, reading->formula, 0);
    for (size_t i = 0; i < reading->mentions.count; i++)
        choose_name(reading, reading->mentions.items[i]);
    return !reading->conflict.term;
}

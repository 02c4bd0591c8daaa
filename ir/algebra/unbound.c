// Warns of a variable that SPARQL reads where nothing can have bound it (section 18.2.1). That is
// allowed, but gives an empty column, a filter that keeps nothing, or a template without its
// triple.
#include "ir/core/algebra.h"
#include "ir/core/logic.h"
#include "ir/core/variable_sets.h"
#include "ir/passes.h"
#include "support/spelling.h"

// A search for a likelier name reads every variable in sight.
enum { MOST_SEARCHES = 100 };

// The variables that may be bound at some place: these, and those of `outer`.
typedef struct Sight {
    VariableSet variables;
    const struct Sight *outer;
} Sight;

typedef struct {
    Context *context;
    Sight given;             // the parameters and local variables of LDScript's functions
    const Sight *correlated; // what every group sees: those, and what is around an EXISTS
    VariableSet reported;
    size_t searches;
    bool has_label_service;
} UnboundFinder;

// Where a variable is read.
typedef struct {
    const Sight *sight;
    const char *reader; // as a message names it
    const char *rule;   // the hint, unless the variable looks misspelt
    bool is_tested;     // by BOUND or COALESCE, which are meant for unbound variables
} ReadingPlace;

static void check_term(UnboundFinder *finder, Term *term);

static void bring_into_sight(const UnboundFinder *finder, Sight *sight, Term *pattern) {
    set_add_all(finder->context, &sight->variables, variables_in_scope(finder->context, pattern));
}

static bool is_in_sight(const Sight *sight, const Term *variable) {
    while (sight && !set_has(&sight->variables, variable))
        sight = sight->outer;
    return sight;
}

// Wikidata's label service binds ?xLabel, ?xAltLabel and ?xDescription by itself.
static bool is_label(const UnboundFinder *finder, Text name) {
    return finder->has_label_service &&
           (text_ends_with(name, TEXT("Label")) || text_ends_with(name, TEXT("Description")));
}

static Text likelier_name(const Sight *sight, Text name) {
    Suggestion suggestion = {.word = name};
    for (; sight; sight = sight->outer)
        for (size_t i = 0; i < sight->variables.members.entries.count; i++) {
            Text other = written_name(sight->variables.members.entries.items[i].value);
            if (!text_equal(other, name))
                suggestion_offer(&suggestion, other);
        }
    return suggestion.best;
}

static void check_variable(UnboundFinder *finder, ReadingPlace place, const Term *variable) {
    Context *context = finder->context;
    Text name = written_name(variable->variable);
    if (is_in_sight(place.sight, variable) || is_label(finder, name) ||
        set_has(&finder->reported, variable))
        return;
    Text likelier =
        finder->searches++ < MOST_SEARCHES ? likelier_name(place.sight, name) : TEXT("");
    if (place.is_tested && !likelier.length)
        return;
    set_add(context, &finder->reported, variable);
    report_warning(context, variable->span, "nothing binds ?%.*s for this %s", TEXT_ARGUMENTS(name),
                   place.reader);
    report_correction(context, name, likelier);
    if (likelier.length)
        report_help(context, "did you mean ?%.*s?", TEXT_ARGUMENTS(likelier));
    else
        report_help(context, "%s", place.rule);
}

// An expression, a clause or a template.
static void check_reading(UnboundFinder *finder, ReadingPlace place, Term *term) {
    place.is_tested |= term->op == OP_BOUND || term->op == OP_COALESCE;
    if (is_variable(term)) {
        check_variable(finder, place, term);
    } else if (term->op == OP_MATCHED || term->op == OP_UNMATCHED || term->op == OP_LAMBDA) {
        const Sight *outer = finder->correlated;
        finder->correlated = place.sight;
        check_term(finder, term);
        finder->correlated = outer;
    } else {
        bool assigns = term->op == OP_BIND || term->op == OP_AS || term->op == OP_UNNEST;
        for (size_t i = 0; i < (assigns ? 1 : term->count); i++)
            check_reading(finder, place, term->arguments[i]);
    }
}

// `left` is what its filters see besides the group: what precedes an OPTIONAL.
static void check_group(UnboundFinder *finder, const Term *group, const Sight *left) {
    Sight sight = {.outer = finder->correlated};
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_BIND || element->op == OP_UNNEST)
            check_reading(
                finder,
                (ReadingPlace){
                    &sight, "BIND",
                    .rule = "BIND sees only the variables that come before it in its own group"},
                element);
        else if (element->op == OP_OPTIONAL)
            check_group(finder, element->arguments[0], &sight);
        else if (element->op != OP_FILTER)
            check_term(finder, element);
        bring_into_sight(finder, &sight, element);
    }
    sight.outer = left;
    FOR_ARGUMENTS (element, group)
        if (element->op == OP_FILTER)
            check_reading(finder,
                          (ReadingPlace){&sight, "filter",
                                         .rule = "a filter sees only the variables of its own "
                                                 "group { … }; move it out to where they all are"},
                          element);
}

// A column sees those before it. The parser has dealt with a column's name in HAVING.
static void check_query(UnboundFinder *finder, Term *const *parts) {
    static const struct {
        size_t part;
        const char *name;
    } clauses[] = {{QUERY_GROUP_BY, "GROUP BY"},
                   {QUERY_FORM, "column"},
                   {QUERY_HAVING, "HAVING"},
                   {QUERY_ORDER_BY, "ORDER BY"}};
    Sight sight = {.outer = finder->correlated};
    check_term(finder, parts[QUERY_WHERE]);
    bring_into_sight(finder, &sight, parts[QUERY_WHERE]);
    bring_into_sight(finder, &sight, parts[QUERY_VALUES]);
    for (size_t i = 0; i < COUNT_OF(clauses); i++) {
        const Term *clause = parts[clauses[i].part];
        const char *name = clause->op == OP_CONSTRUCT  ? "template"
                           : clause->op == OP_DESCRIBE ? "DESCRIBE"
                                                       : clauses[i].name;
        FOR_ARGUMENTS (item, clause) {
            check_reading(finder,
                          (ReadingPlace){&sight, name,
                                         .rule = "match it in WHERE, where a subquery must also "
                                                 "select it; or make it a --param"},
                          item);
            if (item->op == OP_AS)
                bring_into_sight(finder, &sight, item);
        }
    }
}

static void check_modify(UnboundFinder *finder, Term *const *parts) {
    Sight sight = {.outer = finder->correlated};
    check_term(finder, parts[MODIFY_WHERE]);
    bring_into_sight(finder, &sight, parts[MODIFY_WHERE]);
    ReadingPlace place = {&sight, "template",
                          .rule =
                              "match it in WHERE; a triple with an unbound variable is left out"};
    check_reading(finder, place, parts[MODIFY_DELETE]);
    check_reading(finder, place, parts[MODIFY_INSERT]);
}

static void check_term(UnboundFinder *finder, Term *term) {
    // A chain of `let`s may be too long to recurse on.
    for (; term->op == OP_LET || term->op == OP_FOR; term = last_argument(term)) {
        bring_into_sight(finder, &finder->given, term->arguments[0]);
        check_term(finder, term->arguments[1]);
    }
    for (size_t i = 0; term->op == OP_LAMBDA && i + 1 < term->count; i++)
        bring_into_sight(finder, &finder->given, term->arguments[i]);
    if (term->op == OP_SERVICE &&
        is_iri(term->arguments[0], TEXT("http://wikiba.se/ontology#label")))
        finder->has_label_service = true;
    if (term->op == OP_GROUP)
        check_group(finder, term, finder->correlated);
    else if (term->op == OP_QUERY)
        check_query(finder, term->arguments);
    else if (term->op == OP_QUERY_SELECT) // LDQL checks the columns around its own operators
        check_term(finder, term->arguments[1]);
    else if (term->op == OP_MODIFY)
        check_modify(finder, term->arguments);
    else if (term->op != OP_INSERT_DATA && term->op != OP_DELETE_DATA)
        FOR_ARGUMENTS (argument, term)
            check_term(finder, argument);
}

// Logic has no variable out of sight, and in a crawl script one is an error.
void warn_of_unbound_variables(Program *program) {
    UnboundFinder finder = {.context = program->context};
    finder.correlated = &finder.given;
    if (!is_logic(program->term) && program->term->op != OP_CRAWL)
        check_term(&finder, program->term);
}

// The static rules of SPARQL 1.1: scope (section 18.2.1), grouping (11.4), blank node labels (19.6)
// and the notes to the grammar (19.8).
#include "frontends/sparql/dialect.h"
#include "frontends/sparql/sparql.h"
#include "ir/core/algebra.h"
#include "ir/core/variables.h"

#define NAME_OF(occurrence) TEXT_ARGUMENTS(written_name((occurrence)->variable))

typedef struct {
    Context *context;
    Table homes; // from a blank node's label to the first term of the pattern or data that has it
    Terms given; // the variables that a function's query takes from the function
} Checker;

static void check_pattern(Checker *checker, Term *pattern);

// `place` is NULL where an aggregate may stand.
static void check_expression(Checker *checker, Term *term, const char *place) {
    if (term->op == OP_GROUP) {
        check_pattern(checker, term);
        return;
    }
    if (operator_has(term->op, TRAIT_AGGREGATOR)) {
        if (place) {
            report_error(checker->context, term->span, "an aggregate cannot stand in %s", place);
            report_help(checker->context, "use it in SELECT, HAVING or ORDER BY, or in a subquery");
        }
        place = "another aggregate";
    }
    FOR_ARGUMENTS (argument, term)
        if (argument->op != OP_LAMBDA)
            check_expression(checker, argument, place);
}

static void claim_labels(Checker *checker, Term *term, Term *home, const char *kind_of_home) {
    FOR_ARGUMENTS (argument, term)
        claim_labels(checker, argument, home, kind_of_home);
    if (!is_rdf(term, RDF_BLANK))
        return;
    const Term *owner = table_get(&checker->homes, term->rdf->text);
    table_set(&checker->context->arena, &checker->homes, term->rdf->text, home);
    if (!owner || owner == home)
        return;
    report_error(checker->context, term->span,
                 "the blank node _:%.*s is already used in another %s",
                 TEXT_ARGUMENTS(term->rdf->text), kind_of_home);
    report_help(checker->context, "give it another label; only a variable or an IRI can be shared");
}

static void add_assigned(Scope *scope, Term *variable, const char *keyword) {
    if (scope_has(scope, variable)) {
        report_error(scope->context, variable->span,
                     "%s cannot assign ?%.*s, which is already in scope", keyword,
                     NAME_OF(variable));
        report_help(scope->context, "choose a new name");
    }
    scope_add(scope, variable);
}

static void check_binds(Context *context, const Term *group) {
    size_t end = group->count;
    while (end && group->arguments[end - 1]->op != OP_BIND)
        end--;
    Scope scope = scope_new(context);
    for (size_t i = 0; i < end; i++) {
        Term *element = group->arguments[i];
        if (element->op == OP_BIND)
            add_assigned(&scope, last_argument(element), "BIND");
        else
            scope_add(&scope, element);
    }
}

// A filter does not end a basic graph pattern.
static void check_group(Checker *checker, const Term *group) {
    Term *first_triple = NULL;
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_TRIPLE) {
            first_triple = first_triple ? first_triple : element;
            claim_labels(checker, element, first_triple, "basic graph pattern");
        } else {
            check_pattern(checker, element);
            first_triple = element->op == OP_FILTER ? first_triple : NULL;
        }
    }
    check_binds(checker->context, group);
}

static void check_distinct(Context *context, const char *keyword, Terms variables) {
    Scope scope = scope_new(context);
    FOR_TERMS (variable, variables) {
        if (scope_has(&scope, variable))
            report_error(context, variable->span, "%s names ?%.*s twice", keyword,
                         NAME_OF(variable));
        scope_add(&scope, variable);
    }
}

// An extension function may be an aggregate of the engine's.
static bool may_aggregate(const Term *term) {
    return operator_has(term->op, TRAIT_AGGREGATOR) ||
           (term->op == OP_CALL && !text_starts_with(term->arguments[0]->rdf->text, TEXT(XSD)));
}

static void check_grouped(const Scope *keys, const Term *term) {
    if (is_variable(term) && !scope_has(keys, term)) {
        report_error(keys->context, term->span, "?%.*s is neither grouped nor aggregated",
                     NAME_OF(term));
        report_help(keys->context, "add it to GROUP BY, or use an aggregate such as SAMPLE(?%.*s)",
                    NAME_OF(term));
    }
    if (term->op != OP_GROUP && term->op != OP_LAMBDA && !may_aggregate(term))
        FOR_ARGUMENTS (argument, term)
            check_grouped(keys, argument);
}

static void check_grouping(const Checker *checker, const Term *query) {
    Context *context = checker->context;
    const Term *select = query->arguments[QUERY_FORM];
    if (!select->count) {
        report_error(context, select->span, "SELECT * cannot go with GROUP BY or an aggregate");
        report_help(context, "list the grouped variables and the aggregates");
    }
    Terms grouped = query_keys(context, query);
    Scope keys = scope_new(context);
    FOR_TERMS (variable, grouped)
        scope_add(&keys, variable);
    scope_add(&keys, query->arguments[QUERY_VALUES]);
    FOR_TERMS (variable, checker->given)
        scope_add(&keys, variable);
    FOR_ARGUMENTS (column, select) {
        check_grouped(&keys, column->op == OP_AS ? column->arguments[0] : column);
        scope_add(&keys, column);
    }
}

static void check_assignments(Scope *scope, const Term *items) {
    FOR_ARGUMENTS (item, items) {
        if (item->op == OP_AS)
            add_assigned(scope, last_argument(item), "AS");
        else if (is_variable(item))
            scope_add(scope, item);
    }
}

enum { NO_VARIABLES = 1, NO_BLANKS = 2 };

static void check_template(Context *context, const Term *term, const char *place, unsigned bans) {
    if (operator_has(term->op, TRAIT_PATH)) {
        report_error(context, term->span, "a property path cannot stand in %s", place);
        report_help(context, "match the path in a separate WHERE clause");
        return;
    }
    if (bans & NO_VARIABLES && is_variable(term)) {
        report_error(context, term->span, "a variable cannot stand in %s", place);
        report_help(context, "leave out DATA, and bind it in a WHERE clause");
    } else if (bans & NO_BLANKS && is_rdf(term, RDF_BLANK)) {
        report_error(context, term->span, "a blank node cannot stand in %s", place);
        report_help(context, "match it with a variable in a WHERE clause");
    } else if (bans & NO_VARIABLES && term->op == OP_TRIPLE &&
               is_rdf(term->arguments[0], RDF_LITERAL)) {
        report_error(context, term->arguments[0]->span, "a literal cannot be a subject in %s",
                     place);
    }
    FOR_ARGUMENTS (argument, term)
        check_template(context, argument, place, bans);
}

static void check_query(Checker *checker, const Term *query) {
    Context *context = checker->context;
    Term *const *parts = query->arguments;
    Term *form = parts[QUERY_FORM];
    if (form->op == OP_CONSTRUCT)
        check_template(context, form, "CONSTRUCT", 0);
    else
        check_expression(checker, form, NULL);
    check_pattern(checker, parts[QUERY_WHERE]);
    check_expression(checker, parts[QUERY_GROUP_BY], "GROUP BY");
    check_expression(checker, parts[QUERY_HAVING], NULL);
    check_expression(checker, parts[QUERY_ORDER_BY], NULL);
    check_pattern(checker, parts[QUERY_VALUES]);
    Scope scope = scope_new(context);
    scope_add(&scope, parts[QUERY_WHERE]);
    check_assignments(&scope, parts[QUERY_GROUP_BY]);
    // select_aliases.c renames the variables that grouping hides, unless the label service needs
    // them.
    if (query_is_grouped(query) && has_label_service(parts[QUERY_WHERE])) {
        Terms keys = query_keys(context, query);
        scope = scope_new(context);
        FOR_TERMS (key, keys)
            scope_add(&scope, key);
    }
    scope_add(&scope, parts[QUERY_VALUES]);
    check_assignments(&scope, form);
    if (form->op == OP_SELECT && query_is_grouped(query))
        check_grouping(checker, query);
}

static void check_pattern(Checker *checker, Term *pattern) {
    switch (pattern->op) {
    case OP_GROUP:
        check_group(checker, pattern);
        break;
    case OP_QUERY:
        check_query(checker, pattern);
        break;
    case OP_VALUES:
        check_distinct(checker->context, "VALUES", arguments_of(pattern->arguments[0]));
        break;
    case OP_FILTER:
    case OP_BIND:
        check_expression(checker, pattern, operators[pattern->op].spelling);
        break;
    case OP_UNNEST:
        check_expression(checker, pattern, "unnest");
        check_distinct(checker->context, "unnest",
                       (Terms){pattern->arguments + 1, pattern->count - 1, 0});
        break;
    default:
        FOR_ARGUMENTS (argument, pattern)
            check_pattern(checker, argument);
    }
}

static void check_operation(Checker *checker, Term *operation) {
    Context *context = checker->context;
    const char *keyword = operators[operation->op].spelling;
    switch (operation->op) {
    case OP_INSERT_DATA:
        check_template(context, operation, keyword, NO_VARIABLES);
        claim_labels(checker, operation, operation, "operation");
        break;
    case OP_DELETE_DATA:
        check_template(context, operation, keyword, NO_VARIABLES | NO_BLANKS);
        break;
    case OP_DELETE_WHERE:
        check_template(context, operation, keyword, NO_BLANKS);
        break;
    case OP_MODIFY:
        check_template(context, operation->arguments[MODIFY_DELETE], "DELETE", NO_BLANKS);
        check_template(context, operation->arguments[MODIFY_INSERT], "INSERT", 0);
        check_pattern(checker, operation->arguments[MODIFY_WHERE]);
        break;
    default:
        break;
    }
}

void sparql_check_nested(Context *context, Term *term, Terms given) {
    check_pattern(&(Checker){.context = context, .given = given}, term);
}

void sparql_check_pattern(Context *context, Term *term) {
    Checker checker = {.context = context};
    if (term->op == OP_REQUEST)
        FOR_ARGUMENTS (operation, term)
            check_operation(&checker, operation);
    else
        check_pattern(&checker, term);
}

void sparql_check_rules(Program *program) {
    Term *term = program->term;
    sparql_check_pattern(program->context, term->op == OP_SCRIPT ? term->arguments[0] : term);
}

// Checks the promises of driver/squall.h, through that header alone. Prints each broken one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver/squall.h"

#define CHECK(condition) (failures += check(condition, __LINE__, #condition))

static int failures;

static int check(int holds, int line, const char *condition) {
    if (!holds)
        (void)printf("line %d: %s\n", line, condition);
    return !holds;
}

static SquallStatus compile(SquallCompiler *compiler, const char *name, const char *source) {
    return squall_compile(compiler, name, source, strlen(source), 1);
}

static void results_start_empty(SquallCompiler *compiler) {
    CHECK(!*squall_output(compiler) && !*squall_header(compiler));
    CHECK(!*squall_diagnostics(compiler) && !*squall_error(compiler));
    CHECK(squall_compile(compiler, "a", NULL, 0, 0) == SQUALL_OK);
}

static void results_are_of_the_latest_call(SquallCompiler *compiler) {
    CHECK(compile(compiler, "a", "Who know-s Ann?") == SQUALL_OK);
    CHECK(strstr(squall_output(compiler), ":know :Ann") != NULL);
    CHECK(squall_compile(compiler, "b", "Who is Ann?", strlen("Who is"), 41) == SQUALL_REFUSED);
    CHECK(!*squall_output(compiler));
    CHECK(strstr(squall_diagnostics(compiler), "b:41:7: error: ") == squall_diagnostics(compiler));
    CHECK(strstr(squall_error(compiler), "expected") && !strchr(squall_error(compiler), '\n'));
    CHECK(compile(compiler, "a", "Waht know-s Ann") == SQUALL_OK);
    CHECK(strstr(squall_diagnostics(compiler), "warning") && !*squall_error(compiler));
}

static void the_name_picks_the_language(SquallCompiler *compiler) {
    CHECK(compile(compiler, "a.rq", "ASK {}") == SQUALL_OK);
    CHECK(compile(compiler, "a.squall", "ASK {}") == SQUALL_REFUSED);
    CHECK(squall_set_option(compiler, "lang", "sparql") == SQUALL_OK);
    CHECK(compile(compiler, "a.squall", "ASK {}") == SQUALL_OK);
}

static void options_are_copied(SquallCompiler *compiler) {
    char prefix[] = "=http://a.example/";
    char binding[] = "x=Ann";
    CHECK(squall_set_option(compiler, "prefix", prefix) == SQUALL_OK);
    CHECK(squall_set_option(compiler, "bind", binding) == SQUALL_OK);
    memset(prefix, 'z', strlen(prefix));
    memset(binding, 'z', strlen(binding));
    CHECK(compile(compiler, "a", "Who know-s ?x ?") == SQUALL_OK);
    CHECK(strstr(squall_output(compiler), "<http://a.example/>") &&
          strstr(squall_output(compiler), ":Ann"));
}

static void a_bad_option_changes_nothing(SquallCompiler *compiler) {
    CHECK(squall_set_option(compiler, "lang", "sparql") == SQUALL_OK);
    CHECK(squall_set_option(compiler, "lang", "latin") == SQUALL_WRONG_USAGE);
    CHECK(squall_set_option(compiler, "emitt", "c") == SQUALL_WRONG_USAGE);
    CHECK(squall_set_option(compiler, "emit", NULL) == SQUALL_WRONG_USAGE);
    CHECK(squall_set_option(compiler, "dbpedia", "yes") == SQUALL_WRONG_USAGE);
    CHECK(squall_set_option(compiler, "schema", "/nowhere/schema.ttl") == SQUALL_FAILED);
    CHECK(strstr(squall_error(compiler), "/nowhere/schema.ttl") != NULL);
    CHECK(compile(compiler, "a", "ASK {}") == SQUALL_OK && !*squall_diagnostics(compiler));
}

static void only_c_has_a_header(SquallCompiler *compiler) {
    CHECK(compile(compiler, "friends.squall", "Who know-s Ann?") == SQUALL_OK &&
          !*squall_header(compiler));
    CHECK(squall_set_option(compiler, "emit", "c") == SQUALL_OK);
    CHECK(compile(compiler, "friends.squall", "Who know-s Ann?") == SQUALL_OK);
    CHECK(strstr(squall_header(compiler), "char *friends_request(void);") != NULL);
    CHECK(compile(compiler, "friends.squall", "Who is") == SQUALL_REFUSED &&
          !*squall_header(compiler));
}

int main(void) {
    static void (*const tests[])(SquallCompiler *) = {
        results_start_empty, results_are_of_the_latest_call, the_name_picks_the_language,
        options_are_copied,  a_bad_option_changes_nothing,   only_c_has_a_header};
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        SquallCompiler *compiler = squall_new();
        tests[i](compiler);
        squall_free(compiler);
    }
    squall_free(NULL);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

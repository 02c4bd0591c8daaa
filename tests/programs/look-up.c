// Prints what a vocabulary knows, for the tests to compare.
// Usage: look-up vocabulary|data|store FILE [QUESTION ARGUMENT]...
//        look-up session DATA SENTENCE
#include <stdio.h>

#include "driver/session/run_data.h"
#include "driver/squall-runtime.h"

static const char *short_name(const VocabularyEntry *entry) {
    return entry ? iri_local_name(entry->iri).bytes : "-";
}

static void print_flags(const char *before, unsigned flags, const char *names) {
    Text rest = text_of(names);
    for (; flags; flags >>= 1) {
        Text name = text_split(&rest, ' ');
        if (flags & 1)
            (void)printf(" %s%.*s", before, TEXT_ARGUMENTS(name));
    }
}

#define INFLECTIONS "plural third past participle ing comparative superlative"

static void print_matches(WordMatches matches) {
    for (size_t i = 0; i < matches.count; i++) {
        WordMatch match = matches.items[i];
        (void)printf("%s \"%.*s\"%s%.*s", short_name(match.entry), TEXT_ARGUMENTS(match.word.text),
                     match.word.language.length ? "@" : "", TEXT_ARGUMENTS(match.word.language));
        print_flags("", match.role, "class property name value");
        print_flags("~", match.looseness, "case accents inflection auxiliary language");
        print_flags("+", match.written, INFLECTIONS);
        (void)puts("");
    }
}

static void print_entries(const VocabularyEntry *entry, const char *verb, VocabularyEntries list) {
    for (size_t i = 0; i < list.count; i++)
        (void)printf("%s %s %s\n", short_name(entry), verb, short_name(list.items[i]));
}

static void print_entry(const VocabularyEntry *entry) {
    (void)printf("%s \"%.*s\"", short_name(entry), TEXT_ARGUMENTS(entry->label));
    print_flags("", entry->roles, "class property name");
    (void)printf("%s%s\n", entry->is_label ? " label" : "", entry->is_multivalued ? " many" : "");
    print_entries(entry, "is", entry->classes);
    print_entries(entry, "has", entry->as_subject);
    print_entries(entry, "is had as", entry->as_object);
    print_entries(entry, "within", entry->superclasses);
    print_entries(entry, "beside", entry->companions);
    print_entries(entry, "above", entry->subproperties);
    if (entry->inverse)
        (void)printf("%s undoes %s\n", short_name(entry), short_name(entry->inverse));
    for (size_t i = 0; i < entry->links.count; i++) {
        ClassLink link = entry->links.items[i];
        Text object =
            link.datatype.length ? iri_local_name(link.datatype) : text_of(short_name(link.object));
        (void)printf("%s %s %s %.*s\n", short_name(entry), link.is_seen ? "links" : "may link",
                     short_name(link.subject), TEXT_ARGUMENTS(object));
    }
}

static void print_schema(Context *context, Vocabulary *vocabulary) {
    for (Roles role = ROLE_CLASS; role <= ROLE_PROPERTY; role <<= 1) {
        VocabularyEntries entries = vocabulary_entries(context, vocabulary, role);
        for (size_t i = 0; i < entries.count; i++)
            print_entry(entries.items[i]);
    }
}

// The argument is a property and two classes, with spaces between; an unknown IRI is any class.
static void print_relation(Context *context, Vocabulary *vocabulary, Text iris) {
    const VocabularyEntry *parts[3];
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        parts[i] = vocabulary_entry(context, vocabulary, text_split(&iris, ' '));
    bool holds = parts[0] ? property_may_link(parts[0], parts[1], parts[2])
                          : parts[1] && parts[2] && classes_overlap(parts[1], parts[2]);
    (void)puts(holds ? "yes" : "no");
}

static void print_forms(Arena *arena, Text base) {
    for (Inflections one = INFLECTION_PLURAL; one <= INFLECTION_SUPERLATIVE; one <<= 1) {
        Text form = english_inflect(arena, base, one);
        Lemmas lemmas = english_lemmas(arena, form);
        bool leads_back = false;
        for (size_t i = 0; i < lemmas.count; i++)
            leads_back |=
                text_equal(lemmas.items[i].base, base) && lemmas.items[i].inflections & one;
        (void)printf("%.*s%s\n", TEXT_ARGUMENTS(form), leads_back ? "" : " (does not lead back)");
    }
}

static void answer(Context *context, Vocabulary *vocabulary, const char *question, Text argument) {
    const VocabularyEntry *entry = NULL;
    if (strcmp(question, "match") == 0)
        print_matches(vocabulary_match(context, vocabulary, argument, ROLES_ALL));
    else if (strcmp(question, "nearest") == 0)
        print_matches(vocabulary_nearest(context, vocabulary, argument, ROLES_ALL & ~ROLE_VALUE));
    else if (strcmp(question, "complete") == 0)
        print_matches(vocabulary_complete(context, vocabulary, argument, ROLE_NAME, 3));
    else if (strcmp(question, "schema") == 0)
        print_schema(context, vocabulary);
    else if (strcmp(question, "relates") == 0)
        print_relation(context, vocabulary, argument);
    else if (strcmp(question, "inflect") == 0)
        print_forms(&context->arena, argument);
    else if ((entry = vocabulary_entry(context, vocabulary, argument)))
        print_entry(entry);
    (void)puts("--");
}

static SquallStatus answer_all(SquallCompiler *compiler, const void *argument) {
    for (char *const *words = argument; words[0] && words[1]; words += 2)
        answer(&compiler->work, compiler->settings.vocabulary, words[0], text_of(words[1]));
    return SQUALL_OK;
}

static bool print_first_cell(void *state, const SquallTerm *cells, size_t count) {
    (void)state;
    return count && puts(cells[0].text) >= 0;
}

static SquallStatus ask_in_session(const char *data, const char *sentence) {
    SquallSession *session = squall_session_new();
    SquallProgram program = {"question", sentence, .length = strlen(sentence)};
    SquallStatus status = session ? squall_session_set(session, "data", data) : SQUALL_FAILED;
    if (status == SQUALL_OK) {
        status = squall_run(session, &program, NULL, 0, print_first_cell, NULL);
        (void)fprintf(stderr, "%s%s", squall_session_warnings(session),
                      squall_session_error(session));
    }
    squall_session_free(session);
    return status;
}

int main(int count, char **words) {
    if (count == 4 && strcmp(words[1], "session") == 0)
        return (int)ask_in_session(words[2], words[3]);
    SquallCompiler *compiler = count > 2 ? squall_new() : NULL;
    if (!compiler)
        return SQUALL_WRONG_USAGE;
    Failure failure = {0};
    Runtime runtime = {.program = &compiler->program, .failure = &failure};
    RuntimeOptions options = DEFAULT_RUNTIME_OPTIONS;
    options.store = strcmp(words[1], "store") == 0 ? words[2] : NULL;
    DataFiles files = {&(DataFile){.path = words[2]}, strcmp(words[1], "data") == 0, 1};
    RunData data = {compiler, &runtime, &options, .files = files};
    SquallStatus status =
        options.store || files.count ? SQUALL_OK : squall_set_option(compiler, words[1], words[2]);
    if (status == SQUALL_OK)
        status = run_data_translate(&data, (Input){"a.rq", TEXT("ASK {}"), NULL, 1});
    if (status == SQUALL_OK)
        status = compiler_attempt(compiler, &compiler->work, answer_all, words + 3, SQUALL_REFUSED);
    (void)fprintf(stderr, "%s%s", squall_diagnostics(compiler), failure.message);
    runtime_stop(&runtime);
    squall_free(compiler);
    return (int)status;
}

// Gathers the files of --vocabulary, and hands their vocabulary to each program.
#include "driver/compiler/compiler.h"
#include "ir/vocabulary/index.h"

Vocabulary *compiler_vocabulary(SquallCompiler *compiler, Context *context) {
    VocabularyFiles *files = &compiler->vocabulary;
    files->indexes.escape = &context->escape;
    if (!files->vocabulary)
        files->vocabulary = vocabulary_new(&files->indexes);
    return files->vocabulary;
}

void vocabulary_files_free(VocabularyFiles *files) {
    vocabulary_free(files->vocabulary);
    arena_free(&files->collector.arena);
    arena_free(&files->indexes);
}

bool vocabulary_files_add_index(SquallCompiler *compiler, const char *path, Text *content) {
    Context *context = &compiler->setup;
    Vocabulary *vocabulary = compiler_vocabulary(compiler, context);
    if (!content->bytes)
        return (*content = index_add_file(context, vocabulary, path)).bytes;
    if (!text_starts_with(*content, TEXT(INDEX_SIGNATURE)))
        return false;
    *content = text_copy(&context->arena, *content);
    index_add(context, vocabulary, path, *content)->is_declared = true;
    return true;
}

static void collect(void *compiler, const Triple *triple) {
    collector_add(&((SquallCompiler *)compiler)->vocabulary.collector, &triple->subject,
                  triple->property, &triple->object);
}

TripleSink *vocabulary_files_start(SquallCompiler *compiler) {
    compiler->vocabulary.collector.arena.escape = &compiler->setup.escape;
    compiler->vocabulary.collector.file_number++;
    return collect;
}

void vocabulary_files_add_prefix(void *compiler, Text name, Text iri) {
    collector_add_prefix(&((SquallCompiler *)compiler)->vocabulary.collector, name, iri);
}

static void finish_collecting(SquallCompiler *compiler) {
    VocabularyFiles *files = &compiler->vocabulary;
    Vocabulary *vocabulary = compiler_vocabulary(compiler, &compiler->work);
    files->collector.arena.escape = &compiler->work.escape;
    Text index = collector_finish(&files->collector, &files->indexes);
    index_add(&compiler->work, vocabulary, "of the vocabulary", index)->is_declared = true;
    arena_free(&files->collector.arena);
    files->collector = (Collector){0};
}

void vocabulary_files_prepare(SquallCompiler *compiler) {
    if (compiler->vocabulary.collector.file_number)
        finish_collecting(compiler);
    Vocabulary *vocabulary = compiler->vocabulary.vocabulary;
    bool has_words = vocabulary && vocabulary_has_origins(vocabulary) && !compiler->is_exact;
    compiler->settings.vocabulary = has_words ? vocabulary : NULL;
    if (compiler->is_exact)
        compiler->settings.word_files.count = 0;
}

void vocabulary_files_offer_prefixes(SquallCompiler *compiler) {
    if (!compiler->vocabulary.vocabulary)
        return;
    const Prologue *offered = vocabulary_prefixes(&compiler->work, compiler->vocabulary.vocabulary);
    for (size_t i = 0; i < offered->prefixes.count; i++)
        prologue_offer(&compiler->work.arena, &compiler->program.prologue,
                       offered->prefixes.items[i].name, offered->prefixes.items[i].iri);
}

static bool uses_namespace(Context *context, Vocabulary *vocabulary, Text space) {
    if (table_get(&vocabulary_prefixes(context, vocabulary)->by_iri, space))
        return true;
    for (Roles role = ROLE_CLASS; role <= ROLE_PROPERTY; role <<= 1) {
        VocabularyEntries entries = vocabulary_entries(context, vocabulary, role);
        for (size_t i = 0; i < entries.count; i++) {
            Text iri = entries.items[i]->iri;
            if (text_equal(text_slice(iri, 0, iri.length - iri_local_name(iri).length), space))
                return true;
        }
    }
    return false;
}

// The names of a knowledge base in λDL's notation are in the usual namespace.
static bool has_notation(const SquallCompiler *compiler) {
    for (size_t i = 0; i < compiler->given.count; i++) {
        GivenOption given = compiler->given.items[i];
        if (strcmp(given.name, "kb") == 0 && !option_reads_rdf(given.name, given.value))
            return true;
    }
    return false;
}

bool vocabulary_files_offer_namespace(SquallCompiler *compiler, const Language *language) {
    Context *context = &compiler->work;
    Vocabulary *vocabulary = compiler->settings.vocabulary;
    if (!vocabulary || prologue_find(&compiler->settings.prologue, TEXT("")) ||
        (language == &ldl_language && has_notation(compiler)))
        return false;
    const Prefix *usual = prologue_find(&compiler->program.prologue, TEXT(""));
    const Prefix *offered = prologue_find(vocabulary_prefixes(context, vocabulary), TEXT(""));
    if (!offered || !usual || uses_namespace(context, vocabulary, usual->iri))
        return false;
    prologue_declare(&context->arena, &compiler->program.prologue, offered->name, offered->iri);
    return true;
}

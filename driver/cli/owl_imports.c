// An import is looked for in the catalogs of all the files that have been read, the first first.
#include "driver/cli/owl_imports.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "driver/cli/arguments.h"
#include "ir/reasoner/knowledge.h"
#include "support/filesystem.h"

typedef struct {
    SquallCompiler *compiler;
    KnowledgeBase *base;
    ImportReader *read;
    const void *state;
} ImportWalk;

static bool is_read_already(const KnowledgeBase *base, const struct stat *wanted) {
    struct stat status;
    for (size_t i = 0; i < base->files.count; i++)
        if (stat(base->files.items[i]->input.name, &status) == 0 &&
            status.st_dev == wanted->st_dev && status.st_ino == wanted->st_ino)
            return true;
    return false;
}

static SquallStatus read_catalog_beside(const ImportWalk *walk, const char *path) {
    char catalog[PATH_MAX];
    struct stat status;
    Text folder = path_folder(path);
    (void)snprintf(catalog, sizeof catalog, "%.*scatalog-v001.xml", TEXT_ARGUMENTS(folder));
    return stat(catalog, &status) == 0 && S_ISREG(status.st_mode)
               ? walk->read(walk->state, walk->compiler, CATALOG_OPTION, catalog)
               : SQUALL_OK;
}

// The file need not give itself the IRI that it is imported by.
static SquallStatus note_import(SquallCompiler *compiler, const void *iri) {
    knowledge_add_ontology(&compiler->setup.arena, compiler->settings.knowledge_base,
                           *(const Text *)iri);
    return SQUALL_OK;
}

static SquallStatus follow(const ImportWalk *walk, Text iri) {
    const char *path = table_get(&walk->base->catalog, iri);
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return SQUALL_OK;
    SquallCompiler *compiler = walk->compiler;
    SquallStatus noted = print_diagnostics(
        compiler, compiler_attempt(compiler, &compiler->setup, note_import, &iri, SQUALL_FAILED));
    return noted != SQUALL_OK || is_read_already(walk->base, &status)
               ? noted
               : walk->read(walk->state, compiler, "kb", path);
}

static SquallStatus follow_those_of(const ImportWalk *walk, const KnowledgeFile *file) {
    SquallStatus status = SQUALL_OK;
    bool has_looked = false;
    for (size_t i = 0; i < file->triples.count && status == SQUALL_OK; i++) {
        if (!knowledge_lacks_import(walk->base, file->triples.items[i]))
            continue;
        status = has_looked ? SQUALL_OK : read_catalog_beside(walk, file->input.name);
        has_looked = true;
        if (status == SQUALL_OK)
            status = follow(walk, file->triples.items[i]->object.text);
    }
    return status;
}

SquallStatus follow_imports(SquallCompiler *compiler, ImportReader *read, const void *state) {
    ImportWalk walk = {compiler, compiler->settings.knowledge_base, read, state};
    SquallStatus status = SQUALL_OK;
    for (size_t i = 0; walk.base && i < walk.base->files.count && status == SQUALL_OK; i++)
        status = follow_those_of(&walk, walk.base->files.items[i]);
    return status;
}

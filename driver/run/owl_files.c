// Tells OWL's own syntaxes by their first bytes, and gives the compiler what it can read.
#include "driver/run/owl_files.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "driver/cli/arguments.h"
#include "driver/cli/files.h"
#include "driver/cli/owl_imports.h"
#include "frontends/owl/owl.h"
#include "ir/reasoner/knowledge.h"
#include "runtime/owl/owl_xml.h"

enum { START_SIZE = 1 << 14 };

// Without the zero bytes of UTF-16. A look into a pipe would use it up, so a pipe is taken for RDF.
static Text start_of(const char *path, char room[START_SIZE]) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    size_t length = 0;
    for (int byte = 0, i = 0; file && i < START_SIZE && (byte = getc(file)) != EOF; i++)
        if (byte)
            room[length++] = (char)byte;
    if (file)
        (void)fclose(file);
    return (Text){room, length};
}

static SquallStatus take_xml(SquallCompiler *compiler, const void *argument) {
    GivenOption option = *(const GivenOption *)argument;
    Context *context = &compiler->setup;
    if (option.content.length > context->limits.source_size)
        source_add(context, (Input){.name = option.value, .bytes = option.content}); // refuses it
    if (strcmp(option.name, CATALOG_OPTION) == 0) {
        catalog_read(context, option.value, option.content,
                     &compiler->settings.knowledge_base->catalog);
        return SQUALL_OK;
    }
    option.content = owl_xml_to_functional(context, option.value, option.content);
    return compiler_set_option(compiler, option);
}

static SquallStatus read_xml(SquallCompiler *compiler, const char *name, const char *path) {
    char *bytes = NULL;
    size_t length = 0;
    SquallStatus status = input_load(path, compiler->work.limits.source_size, &bytes, &length);
    GivenOption option = {name, path, {bytes ? bytes : "", length}};
    if (status == SQUALL_OK)
        status = print_diagnostics(compiler, compiler_attempt(compiler, &compiler->setup, take_xml,
                                                              &option, SQUALL_FAILED));
    free(bytes);
    return status;
}

bool read_owl_file(SquallCompiler *compiler, const char *option, const char *path,
                   SquallStatus *status) {
    char room[START_SIZE];
    Text start = start_of(path, room);
    if (strcmp(option, CATALOG_OPTION) == 0 || is_owl_xml(start))
        *status = read_xml(compiler, option, path);
    else if (owl_syntax_of(start) != OWL_IN_RDF)
        *status = print_diagnostics(compiler, squall_set_option(compiler, option, path));
    else
        return false;
    return true;
}

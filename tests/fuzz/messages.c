// Fuzzes the language server, through its standard input. Run it with -close_fd_mask=1.
#include <stdio.h>
#include <unistd.h>

#include "driver/lsp/server.h"
#include "tests/fuzz/fuzz.h"

static SquallStatus read_no_file(void *state, SquallCompiler *compiler, const char *name,
                                 const char *path) {
    (void)state, (void)compiler, (void)name, (void)path;
    return SQUALL_FAILED;
}

// A line that starts with '{' gets its header, since few mutations would keep a length right.
static void write_session(FILE *file, Text lines) {
    while (lines.length) {
        Text line = text_split(&lines, '\n');
        bool is_message = text_starts_with(line, TEXT("{"));
        if (is_message)
            (void)fprintf(file, "Content-Length: %zu\r\n\r\n", line.length);
        (void)fwrite(line.bytes, 1, line.length, file);
        (void)fputs(is_message ? "" : "\n", file);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    FILE *file = tmpfile();
    if (!file)
        fuzz_fail("no temporary file", "");
    write_session(file, (Text){(const char *)bytes, length});
    if (fseek(file, 0, SEEK_SET) != 0 || dup2(fileno(file), STDIN_FILENO) < 0)
        fuzz_fail("no standard input", "");
    lsp_command((char *[]){NULL}, &(SchemaReader){read_no_file, NULL});
    (void)fclose(file);
    return 0;
}

// The command `squallc lsp`: a language server on standard input and output.
#ifndef DRIVER_LSP_SERVER_H
#define DRIVER_LSP_SERVER_H

#include "driver/cli/arguments.h"

// `words` are those after "lsp". As the protocol asks, the status is 1 if the client leaves
// without a shutdown.
SquallStatus lsp_command(char **words, const SchemaReader *schema_reader);

#endif

// Prints the SPARQL for "ask older AGE" or "ask titled TITLE", to send to any engine:
//
//     build/ask older 40 | squallc run -x sparql --data ../library.ttl
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "queries.h"

int main(int count, char **words) {
    if (count != 3) {
        (void)fputs("usage: ask older AGE | ask titled TITLE\n", stderr);
        return EXIT_FAILURE;
    }
    char *request = strcmp(words[1], "older") == 0 ? older_request(strtoll(words[2], NULL, 10))
                                                   : titled_request(words[2]);
    if (!request) {
        perror("ask");
        return EXIT_FAILURE;
    }
    int written = fputs(request, stdout);
    free(request);
    return written < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

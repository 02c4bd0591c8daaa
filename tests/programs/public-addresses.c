// Prints those of its arguments that are public addresses. It connects to nothing.
#include <arpa/inet.h>
#include <stdio.h>

#include "runtime/http/address.h"

int main(int count, char **words) {
    for (int i = 1; i < count; i++) {
        struct sockaddr_in four = {.sin_family = AF_INET};
        struct sockaddr_in6 six = {.sin6_family = AF_INET6};
        bool is_four = inet_pton(AF_INET, words[i], &four.sin_addr) == 1;
        if (!is_four && inet_pton(AF_INET6, words[i], &six.sin6_addr) != 1)
            return 2;
        if (address_is_public(is_four ? (struct sockaddr *)&four : (struct sockaddr *)&six))
            (void)puts(words[i]);
    }
    return 0;
}

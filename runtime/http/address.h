// Which network addresses a link or a redirect may lead to.
#ifndef RUNTIME_HTTP_ADDRESS_H
#define RUNTIME_HTTP_ADDRESS_H

#include <stdbool.h>
#include <sys/socket.h>

// False for loopback, private, link-local, multicast and reserved addresses.
bool address_is_public(const struct sockaddr *address);

#endif

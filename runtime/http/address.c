// Tells the addresses of the Internet from those of this machine and its neighbours.
#include "runtime/http/address.h"

#include <netinet/in.h>

#include "support/text.h"

static bool is_public_ipv4(const uint8_t bytes[4]) {
    static const struct {
        uint8_t first, second, bits;
    } blocks[] = {{0, 0, 8},     {10, 0, 8},     {100, 64, 10}, {127, 0, 8}, {169, 254, 16},
                  {172, 16, 12}, {192, 168, 16}, {198, 18, 15}, {224, 0, 3}};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        int difference = (bytes[0] ^ blocks[i].first) << 8 | (bytes[1] ^ blocks[i].second);
        if (difference >> (16 - blocks[i].bits) == 0)
            return false;
    }
    return true;
}

// Mapped, NAT64 and 6to4 addresses each stand for one of IPv4. The rest of the Internet is
// 2000::/3.
static bool is_public_ipv6(const uint8_t bytes[16]) {
    static const uint8_t mapped[12] = {[10] = 0xFF, 0xFF};
    static const uint8_t translated[12] = {0, 0x64, 0xFF, 0x9B};
    if (memcmp(bytes, mapped, 12) == 0 || memcmp(bytes, translated, 12) == 0)
        return is_public_ipv4(bytes + 12);
    return bytes[0] == 0x20 && bytes[1] == 0x02 ? is_public_ipv4(bytes + 2) : bytes[0] >> 5 == 1;
}

bool address_is_public(const struct sockaddr *address) {
    if (address->sa_family == AF_INET)
        return is_public_ipv4((const uint8_t *)&((const struct sockaddr_in *)address)->sin_addr);
    return address->sa_family == AF_INET6 &&
           is_public_ipv6(((const struct sockaddr_in6 *)address)->sin6_addr.s6_addr);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "network/prefix.h"

#include "base/buffer.h"

#ifdef G_OS_WIN32
#include <ws2tcpip.h>
#else
#include <arpa/inet.h>
#include <sys/socket.h>
#endif

PrefixText prefix_text(const Prefix *prefix)
{
    char address[INET6_ADDRSTRLEN];
    PrefixText out;
    inet_ntop(prefix->ipv6 ? AF_INET6 : AF_INET, prefix->octets, address, sizeof address);
    g_snprintf(out.text, sizeof out.text, "%s/%u", address, prefix->length);
    return out;
}

bool prefix_parse(const char *text, Prefix *prefix)
{
    char **parts = g_strsplit(text, "/", 2);
    guint64 length = 0;
    *prefix = (Prefix){.ipv6 = strchr(text, ':') != NULL};
    bool valid =
        g_strv_length(parts) == 2 &&
        inet_pton(prefix->ipv6 ? AF_INET6 : AF_INET, parts[0], prefix->octets) == 1 &&
        g_ascii_string_to_unsigned(parts[1], 10, 0, prefix_address_bits(prefix), &length, NULL);
    prefix->length = (uint8_t)length;
    g_strfreev(parts);
    return valid;
}

Prefix prefix_of_ipv4(uint32_t address, unsigned length)
{
    Prefix prefix = {.length = length};
    store(prefix.octets, address, 4);
    return prefix;
}

Prefix prefix_shortened(const Prefix *prefix, unsigned length)
{
    Prefix shorter = {.ipv6 = prefix->ipv6, .length = length};
    memcpy(shorter.octets, prefix->octets, prefix_size(&shorter));
    if (length % 8)
        shorter.octets[length / 8] &= 0xff << (8 - length % 8);
    return shorter;
}

bool prefix_covers(const Prefix *outer, const Prefix *inner)
{
    if (outer->ipv6 != inner->ipv6 || outer->length > inner->length)
        return false;
    Prefix start = prefix_shortened(inner, outer->length);
    return memcmp(start.octets, outer->octets, sizeof start.octets) == 0;
}

bool prefix_advance(Prefix *prefix, uint32_t steps)
{
    uint64_t carry = (uint64_t)steps << (8 * prefix_size(prefix) - prefix->length);
    for (unsigned i = prefix_size(prefix); carry && i-- > 0; carry >>= 8) {
        carry += prefix->octets[i];
        prefix->octets[i] = (uint8_t)carry;
    }
    return !carry;
}

int destination_compare(const void *a, const void *b)
{
    const Destination *first = a;
    const Destination *second = b;
    if (first->algorithm != second->algorithm)
        return first->algorithm - second->algorithm;
    if (first->topology != second->topology)
        return first->topology - second->topology;
    return memcmp(&first->prefix, &second->prefix, sizeof(Prefix));
}

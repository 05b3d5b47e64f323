/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IPv4 and IPv6 prefixes, and arithmetic on them. */
#ifndef PCAPGEN_PREFIX_H
#define PCAPGEN_PREFIX_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool ipv6;
    uint8_t octets[16]; /* zero beyond the length */
    uint8_t length;
} Prefix;

/* What a route leads to. Only an SRv6 locator has an algorithm, which is a Flex-Algo. */
typedef struct {
    Prefix prefix;
    uint8_t algorithm;
    uint16_t topology;
} Destination;

static inline unsigned prefix_address_bits(const Prefix *prefix)
{
    return prefix->ipv6 ? 128 : 32;
}

/* How many octets it takes on the wire. */
static inline unsigned prefix_size(const Prefix *prefix)
{
    return (prefix->length + 7U) / 8;
}

typedef struct {
    char text[sizeof "0000:0000:0000:0000:0000:ffff:255.255.255.255/128"];
} PrefixText;

PrefixText prefix_text(const Prefix *prefix);
/* Takes an address and a length, and leaves any bits beyond the length for the caller to find. */
bool prefix_parse(const char *text, Prefix *prefix);

Prefix prefix_of_ipv4(uint32_t address, unsigned length);
/* The prefix of that length which holds this one. */
Prefix prefix_shortened(const Prefix *prefix, unsigned length);
bool prefix_covers(const Prefix *outer, const Prefix *inner);
/* Moves on by that many prefixes of its length. False if the addresses run out. */
bool prefix_advance(Prefix *prefix, uint32_t steps);

/* Keeps together what shares a TLV. It also sorts structures that start with a Destination. */
int destination_compare(const void *a, const void *b);

#endif

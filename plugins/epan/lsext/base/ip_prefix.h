/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An IPv4 or IPv6 prefix: an address and a length. */
#ifndef LSEXT_BASE_IP_PREFIX_H
#define LSEXT_BASE_IP_PREFIX_H

#include "base/format.h"

typedef struct {
    lsext_address address; /* with no bit set past the length */
    guint8 length;         /* of an IPv4 prefix, 0 to 32 */
    bool is_ipv6;          /* the address cannot tell, since ::ffff:0:0/96 is an IPv6 prefix */
} lsext_ip_prefix;

static inline guint lsext_host_length(bool is_ipv6)
{
    return is_ipv6 ? 128 : 32;
}

static inline bool lsext_is_host_prefix(const lsext_ip_prefix *prefix)
{
    return prefix->length == lsext_host_length(prefix->is_ipv6);
}

/* Reads the octets that the length needs, which must be valid for the family. */
lsext_ip_prefix lsext_ip_prefix_of(const guint8 *octets, guint length, bool is_ipv6);
/* 0.0.0.0/0 or ::/0 */
lsext_ip_prefix lsext_default_prefix(bool is_ipv6);
lsext_ip_prefix lsext_host_prefix(const lsext_address *address);
/* The prefix of that length which covers this one. */
lsext_ip_prefix lsext_shorten_prefix(const lsext_ip_prefix *prefix, guint length);
/* A prefix covers itself too. */
bool lsext_prefix_covers(const lsext_ip_prefix *outer, const lsext_ip_prefix *inner);
/* How many prefixes of its length lie from `first` up to `other`. Unknown if the two differ in
 * family or length, or the count is negative or has more than 32 bits. */
lsext_optional lsext_prefix_offset(const lsext_ip_prefix *first, const lsext_ip_prefix *other);
/* By family, address and length, so that the prefixes within one follow it directly. */
int lsext_order_ip_prefixes(const lsext_ip_prefix *a, const lsext_ip_prefix *b);

/* "192.0.2.0/24" */
lsext_text lsext_prefix_text(const lsext_ip_prefix *prefix);
/* An address alone is its host prefix. Bits past the length are cleared. */
bool lsext_parse_prefix(const char *text, lsext_ip_prefix *prefix);

#endif

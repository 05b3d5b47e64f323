/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/link_descriptors.h"

#include <string.h>

#include "base/wire.h"

bool lsext_end_has_address(const lsext_link_end *end, const lsext_address *address)
{
    for (guint i = 0; i < end->address_count; i++)
        if (memcmp(&end->addresses[i], address, sizeof *address) == 0)
            return true;
    return false;
}

static bool is_unspecified(const lsext_address *address)
{
    for (guint i = lsext_is_ipv4(address) ? 12 : 0; i < sizeof address->octets; i++)
        if (address->octets[i])
            return false;
    return true;
}

void lsext_end_add_address(lsext_arena *arena, lsext_link_end *end, lsext_address address)
{
    if (end->address_count == LSEXT_MAX_ADDRESSES || is_unspecified(&address) ||
        lsext_end_has_address(end, &address))
        return;
    lsext_address *addresses = lsext_alloc(arena, (end->address_count + 1U) * sizeof address);
    for (guint i = 0; i < end->address_count; i++)
        addresses[i] = end->addresses[i];
    addresses[end->address_count++] = address;
    end->addresses = addresses;
}

const lsext_address *lsext_end_address(const lsext_link_end *end)
{
    for (guint i = 0; i < end->address_count; i++)
        if (lsext_is_ipv4(&end->addresses[i]))
            return &end->addresses[i];
    return end->address_count ? end->addresses : NULL;
}

static void merge_end(lsext_arena *arena, lsext_link_end *whole, const lsext_link_end *part)
{
    if (!whole->id && part->has_id) {
        whole->has_id = true;
        whole->id = part->id;
    }
    for (guint i = 0; i < part->address_count; i++)
        lsext_end_add_address(arena, whole, part->addresses[i]);
}

void lsext_merge_descriptors(lsext_arena *arena, lsext_link_descriptors *whole,
                             const lsext_link_descriptors *part)
{
    merge_end(arena, &whole->local, &part->local);
    merge_end(arena, &whole->remote, &part->remote);
}

/* An interface may have several addresses, and be named by any of them. So two ends match if
 * they share an address in each family that both have. */
static lsext_match_level compare_addresses(const lsext_link_end *a, const lsext_link_end *b)
{
    bool is_compared[2] = {false}, is_shared[2] = {false};
    for (guint i = 0; i < a->address_count; i++) {
        bool family = lsext_is_ipv4(&a->addresses[i]);
        for (guint j = 0; j < b->address_count; j++)
            is_compared[family] |= lsext_is_ipv4(&b->addresses[j]) == family;
        is_shared[family] |= lsext_end_has_address(b, &a->addresses[i]);
    }
    if (is_compared[0] != is_shared[0] || is_compared[1] != is_shared[1])
        return LSEXT_MATCH_NONE;
    return is_shared[0] || is_shared[1] ? LSEXT_MATCH_ADDRESS : LSEXT_MATCH_UNDECIDED;
}

static lsext_match_level compare_end(const lsext_link_end *a, const lsext_link_end *b)
{
    if (a->id && b->id)
        return a->id == b->id ? LSEXT_MATCH_ID : LSEXT_MATCH_NONE;
    return compare_addresses(a, b);
}

lsext_match_level lsext_match_descriptors(const lsext_link_descriptors *a,
                                          const lsext_link_descriptors *b)
{
    lsext_match_level local = compare_end(&a->local, &b->local);
    if (local == LSEXT_MATCH_NONE)
        return local;
    lsext_match_level remote = compare_end(&a->remote, &b->remote);
    return remote == LSEXT_MATCH_NONE ? remote : MAX(local, remote);
}

bool lsext_has_identifiers(const lsext_link_descriptors *descriptors)
{
    return descriptors->local.id || descriptors->remote.id || descriptors->local.address_count ||
           descriptors->remote.address_count;
}

static int order_end(const lsext_link_end *a, const lsext_link_end *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->id, b->id));
    const lsext_address *first = lsext_end_address(a), *second = lsext_end_address(b);
    return first && second ? memcmp(first, second, sizeof *first)
                           : LSEXT_COMPARE(first != NULL, second != NULL);
}

int lsext_order_descriptors(const lsext_link_descriptors *a, const lsext_link_descriptors *b)
{
    LSEXT_ORDER_BY(order_end(&a->local, &b->local));
    return order_end(&a->remote, &b->remote);
}

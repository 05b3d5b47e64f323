/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/ip_prefix.h"

#include "base/wire.h"

static const guint8 *octets_of(const lsext_ip_prefix *prefix)
{
    return prefix->address.octets + (prefix->is_ipv6 ? 0 : 12);
}

lsext_ip_prefix lsext_ip_prefix_of(const guint8 *octets, guint length, bool is_ipv6)
{
    guint8 whole[sizeof(lsext_address)] = {0};
    memcpy(whole, octets, (length + 7) / 8);
    if (length % 8)
        whole[length / 8] &= (guint8)(0xff00 >> length % 8);
    return (lsext_ip_prefix){lsext_address_of(whole, is_ipv6 ? 16 : 4), (guint8)length, is_ipv6};
}

lsext_ip_prefix lsext_default_prefix(bool is_ipv6)
{
    return lsext_ip_prefix_of((const guint8[]){0}, 0, is_ipv6);
}

lsext_ip_prefix lsext_host_prefix(const lsext_address *address)
{
    bool is_ipv6 = !lsext_is_ipv4(address);
    return (lsext_ip_prefix){*address, (guint8)lsext_host_length(is_ipv6), is_ipv6};
}

lsext_ip_prefix lsext_shorten_prefix(const lsext_ip_prefix *prefix, guint length)
{
    return lsext_ip_prefix_of(octets_of(prefix), length, prefix->is_ipv6);
}

bool lsext_prefix_covers(const lsext_ip_prefix *outer, const lsext_ip_prefix *inner)
{
    if (outer->is_ipv6 != inner->is_ipv6 || outer->length > inner->length)
        return false;
    lsext_ip_prefix shortened = lsext_shorten_prefix(inner, outer->length);
    return lsext_order_ip_prefixes(outer, &shortened) == 0;
}

lsext_optional lsext_prefix_offset(const lsext_ip_prefix *first, const lsext_ip_prefix *other)
{
    const guint8 *from = octets_of(first), *to = octets_of(other);
    gint64 offset = 0;
    if (first->is_ipv6 != other->is_ipv6 || first->length != other->length)
        return (lsext_optional){0};
    for (guint bit = 0; bit < first->length; bit++) {
        guint shift = 7 - bit % 8;
        offset = 2 * offset + (to[bit / 8] >> shift & 1) - (from[bit / 8] >> shift & 1);
        if (offset < 0 || offset > G_MAXUINT32)
            return (lsext_optional){0};
    }
    return (lsext_optional){true, (guint32)offset};
}

int lsext_order_ip_prefixes(const lsext_ip_prefix *a, const lsext_ip_prefix *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_ipv6, b->is_ipv6));
    LSEXT_ORDER_BY(memcmp(&a->address, &b->address, sizeof a->address));
    return LSEXT_COMPARE(a->length, b->length);
}

lsext_text lsext_prefix_text(const lsext_ip_prefix *prefix)
{
    bool is_mapped = prefix->is_ipv6 && lsext_is_ipv4(&prefix->address);
    return lsext_text_of("%s%s/%u", is_mapped ? "::ffff:" : "",
                         lsext_address_text(&prefix->address).text, prefix->length);
}

bool lsext_parse_prefix(const char *text, lsext_ip_prefix *prefix)
{
    const char *slash = strchr(text, '/');
    char *address = g_strndup(text, slash ? (gsize)(slash - text) : strlen(text));
    lsext_ip_prefix host = {.is_ipv6 = strchr(address, ':') != NULL};
    guint64 length = lsext_host_length(host.is_ipv6);
    bool is_valid = lsext_parse_address(address, &host.address) &&
                    (!slash || g_ascii_string_to_unsigned(slash + 1, 10, 0, length, &length, NULL));
    g_free(address);
    if (is_valid)
        *prefix = lsext_shorten_prefix(&host, (guint)length);
    return is_valid;
}

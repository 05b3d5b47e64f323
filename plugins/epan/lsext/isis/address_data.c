/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's IDs and the addresses of its interfaces. They name it, and make no routes (RFC 5305,
 * 4.3; RFC 1195, 3.10). */
#include "isis/ls_data.h"

static void add_addresses(const lsext_lsp_data_reader *reader, lsext_span rest,
                          lsext_prefix_kind kind, bool is_ipv6)
{
    static const guint8 unspecified[sizeof(lsext_address)];
    guint length = lsext_host_length(is_ipv6), size = length / 8;
    for (; lsext_span_size(rest) >= size; rest.offset += size) {
        const guint8 *octets = reader->bytes->data + rest.offset;
        if (memcmp(octets, unspecified, size) != 0)
            lsext_add_prefix(
                reader,
                &(lsext_prefix){.ip = lsext_ip_prefix_of(octets, length, is_ipv6), .kind = kind});
    }
}

void lsext_read_address_tlv(const lsext_lsp_data_reader *reader, const lsext_tlv *tlv)
{
    switch (tlv->type) {
    case LSEXT_ISIS_TLV_IPV4_ROUTER_ID:
    case LSEXT_ISIS_TLV_IPV6_ROUTER_ID:
        add_addresses(reader, tlv->value, LSEXT_PREFIX_ROUTER_ID,
                      tlv->type == LSEXT_ISIS_TLV_IPV6_ROUTER_ID);
        break;
    case LSEXT_ISIS_TLV_IPV4_INTERFACES:
    case LSEXT_ISIS_TLV_IPV6_INTERFACES:
        add_addresses(reader, tlv->value, LSEXT_PREFIX_INTERFACE,
                      tlv->type == LSEXT_ISIS_TLV_IPV6_INTERFACES);
        break;
    case LSEXT_ISIS_TLV_ROUTER_CAPABILITY:
        /* RFC 7981, 2: with the S flag it may have been leaked, and be another router's. */
        if (tlv->length >= LSEXT_CAPABILITY_HEAD_SIZE &&
            !(reader->bytes->data[tlv->value.offset + 4] &
              (LSEXT_ISIS_CAPABILITY_FLAG_DOMAIN | LSEXT_ISIS_CAPABILITY_FLAG_DOWN)))
            add_addresses(reader, (lsext_span){tlv->value.offset, tlv->value.offset + 4},
                          LSEXT_PREFIX_ROUTER_ID, false);
        break;
    default:
        break;
    }
}

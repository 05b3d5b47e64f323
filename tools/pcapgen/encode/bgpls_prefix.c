/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Prefix NLRIs, of prefixes and of SRv6 locators. */
#include "encode/bgpls.h"

#include "encode/bgpls_tlv.h"

/* RFC 7752, 3.2.3. */
void put_prefix_nlri(const Encoder *encoder, Buffer *out, const Node *node, const Destination *to,
                     unsigned level)
{
    Element nlri = open_ls_tlv(out, to->prefix.ipv6 ? NLRI_IPV6_PREFIX : NLRI_IPV4_PREFIX);
    put_nlri_head(encoder, out, level);
    close_element(out, put_node_descriptors(encoder, out, LS_LOCAL_NODE, node, 0));
    if (to->topology) {
        Element topology = open_ls_tlv(out, LS_TOPOLOGY);
        put16(out, to->topology);
        close_element(out, topology);
    }
    Element prefix = open_ls_tlv(out, LS_PREFIX);
    put8(out, to->prefix.length);
    put_bytes(out, to->prefix.octets, prefix_size(&to->prefix));
    close_element(out, prefix);
    close_element(out, nlri);
}

static void put_flags(const Encoder *encoder, Buffer *out, unsigned type, uint8_t flags)
{
    Element tlv = open_contested_tlv(encoder, out, type);
    put8(out, flags);
    close_element(out, tlv);
}

/* A prefix SID, a Flex-Algo prefix metric and a locator all have this form. */
static void put_for_algorithm(const Encoder *encoder, Buffer *out, unsigned type, uint8_t first,
                              uint8_t second, uint32_t value)
{
    Element tlv = open_contested_tlv(encoder, out, type);
    put8(out, first);
    put8(out, second);
    put16(out, 0);
    put32(out, value);
    close_element(out, tlv);
}

void put_prefix_attribute(const Encoder *encoder, Buffer *out, const Reach *reach)
{
    const PrefixSid *sids = reach->sids;
    for (unsigned i = 0; i < reach->sid_count; i++) {
        if (sids[i].has_metric) /* RFC 9351, 4 */
            put_for_algorithm(encoder, out, LS_FLEX_ALGO_METRIC, sids[i].algorithm, 0,
                              sids[i].metric);
    }
    /* RFC 9514, 5.1: a locator that is not also a routed prefix has no Prefix Metric TLV. */
    if (reach->to.algorithm) {
        put_for_algorithm(encoder, out, LS_LOCATOR, reach->down ? UP_DOWN_BIT : 0,
                          reach->to.algorithm, reach->metric);
    } else {
        if (reach->down) /* RFC 7752, 3.3.3.1 */
            put_flags(encoder, out, LS_IGP_FLAGS, UP_DOWN_BIT);
        Element metric = open_contested_tlv(encoder, out, LS_PREFIX_METRIC);
        put32(out, reach->metric);
        close_element(out, metric);
    }
    for (unsigned i = 0; i < reach->sid_count; i++) /* RFC 9085, 2.3.1 */
        put_for_algorithm(encoder, out, LS_PREFIX_SID, sids[i].flags, sids[i].algorithm,
                          sids[i].index);
    /* RFC 9085, 2.3.2: here X holds for IPv6 too. N alone is left to the SID. */
    if (reach->flags & ~PREFIX_NODE)
        put_flags(encoder, out, LS_PREFIX_FLAGS, reach->flags);
}

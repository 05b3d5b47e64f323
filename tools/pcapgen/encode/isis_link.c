/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Neighbour entries, with the FlexE draft's sub-TLVs, and both encodings of a physical port. */
#include "encode/isis_link.h"

enum {
    GRANULARITY_5G = 1
};
/* What is left of 255 octets after the fixed part and the two bandwidths. */
enum {
    MAX_IDS_PER_PORT_TLV = (MAX_TLV_VALUE - 20 - 12) / 4
};

void put_neighbor_id(Buffer *out, const End *end)
{
    end_neighbor(end, buffer_extend(out, 7));
}

void put_link_ids(Buffer *out, uint32_t local, uint32_t remote)
{
    Element ids = open_tlv(out, SUB_LINK_IDS);
    put32(out, local);
    put32(out, remote);
    close_element(out, ids);
}

Element put_bandwidth_subtlv(Buffer *out, unsigned type, double bits_per_second)
{
    Element bandwidth = open_tlv(out, type);
    put_bandwidth(out, bits_per_second);
    return bandwidth;
}

static void put_flex_algo_mask(Buffer *out)
{
    put8(out, 1);
    put8(out, 0); /* no user-defined mask */
    put8(out, APPLICATION_FLEX_ALGO);
}

Element put_flex_algo_colors(Buffer *out, const Colors *colors)
{
    unsigned words = colors_word_count(colors);
    Element asla = open_tlv(out, SUB_ASLA);
    put_flex_algo_mask(out);
    if (words) {
        Element group = open_tlv(out, words > 1 ? SUB_EXTENDED_ADMIN_GROUP : SUB_ADMIN_GROUP);
        put_color_words(out, colors);
        close_element(out, group);
    }
    return asla;
}

static void put_te_metrics(Buffer *out, const End *end)
{
    if (end->te_metric) {
        Element metric = open_tlv(out, SUB_TE_METRIC);
        put24(out, end->te_metric);
        close_element(out, metric);
    }
    if (end->delay) {
        Element delay = open_tlv(out, SUB_DELAY_RANGE);
        put_delay_range(out, end->delay);
        close_element(out, delay);
    }
}

/* RFC 9843 has a minimum bandwidth compared with the one in the ASLA. */
static void put_link_asla(const Encoder *encoder, Buffer *out, const End *end)
{
    const Link *link = end->link;
    bool with_bandwidth = encoder->topology->limits_bandwidth;
    Colors colors = end_colors(end);
    if (!colors_word_count(&colors) && !end->te_metric && !end->delay && !with_bandwidth)
        return;
    Element asla = put_flex_algo_colors(out, &colors);
    if (with_bandwidth)
        close_element(out, put_bandwidth_subtlv(out, SUB_MAX_BANDWIDTH, end_bandwidth(end)));
    put_te_metrics(out, end);
    finish(encoder, out, asla,
           link->exclusive && link->members->len ? SITE_PARENT_COLORS : SITE_NONE, end);
}

static void put_port_bandwidths(const Encoder *encoder, Buffer *out, const End *end)
{
    finish(encoder, out, put_bandwidth_subtlv(out, SUB_MAX_BANDWIDTH, end->port->bandwidth),
           SITE_PORT_MAX_BW, end);
    finish(encoder, out, put_bandwidth_subtlv(out, SUB_UTILIZED_BANDWIDTH, end->port->used),
           SITE_PORT_USED_BW, end);
}

Element put_port_subtlv(Buffer *out, const Options *options, const Port *port)
{
    Element subtlv = open_tlv(out, options->phys_subtlv);
    put_zeros(out, options->phys_flags_width == WIDTH_8 ? 1 : 2);
    put32(out, port->id);
    return subtlv;
}

static void put_flexe(const Encoder *encoder, Buffer *out, const End *end)
{
    const Link *link = end->link;
    if (link->flexe_parent) {
        Element attributes = open_tlv(out, SUB_LINK_ATTRIBUTES);
        put16(out, encoder->options->flexe_sublink_bit);
        finish(encoder, out, attributes, SITE_LINK_ATTRIBUTES, end);
    }
    if (!link->flexe_phys)
        return;
    unsigned reserved_bits = encoder->options->flexe_layout == LAYOUT_FIGURE ? 5 : 4;
    uint64_t word = ((uint64_t)link->flexe_group << 8 | GRANULARITY_5G) << reserved_bits;
    if (word > G_MAXUINT32)
        fail_at(encoder->error, link->place,
                "FlexE group %u does not fit the 19 bits of flexe_layout:figure",
                link->flexe_group);
    Element flexe = open_tlv(out, encoder->options->flexe_subtlv);
    put32(out, (uint32_t)word);
    put32(out, (uint32_t)flexe_free_slots(link));
    finish(encoder, out, flexe, SITE_FLEXE, end);
}

static void put_addresses(Buffer *out, const End *end, const End *peer)
{
    if (!end->link->unnumbered) {
        put_tlv32(out, SUB_IPV4_INTERFACE, end->ipv4);
        if (peer)
            put_tlv32(out, SUB_IPV4_NEIGHBOR, peer->ipv4);
    }
    if (end->link->has_ipv6) {
        put_tlv(out, SUB_IPV6_INTERFACE, end->ipv6, 16);
        if (peer)
            put_tlv(out, SUB_IPV6_NEIGHBOR, peer->ipv6, 16);
    }
}

void add_neighbor_entries(LspWriter *writer, const End *end)
{
    const Encoder *encoder = writer->encoder;
    const Link *link = end->link;
    const End *peer = end_peer(end);
    Buffer *out = buffer_reset(&writer->scratch);
    put_neighbor_id(out, end);
    put24(out, end->metric);
    Element subtlvs = open_length(out, 1);
    put_link_ids(out, end->id, peer ? peer->id : 0);
    put_addresses(out, end, peer);
    finish(encoder, out, put_bandwidth_subtlv(out, SUB_MAX_BANDWIDTH, end_bandwidth(end)),
           SITE_LINK_MAX_BW, end);
    finish(encoder, out, put_bandwidth_subtlv(out, SUB_UTILIZED_BANDWIDTH, end_used(end)),
           SITE_LINK_USED_BW, end);
    put_te_metrics(out, end);
    put_link_asla(encoder, out, end);
    put_flexe(encoder, out, end);
    if (end->port && end->node->phys_encoding & PHYS_SUBTLV) {
        Element port = put_port_subtlv(out, encoder->options, end->port);
        put_port_bandwidths(encoder, out, end);
        finish(encoder, out, port, SITE_PORT_SUBTLV, end);
    }
    close_element(out, subtlvs);
    for (unsigned i = 0; i < link->topology_count; i++) {
        uint8_t topology[2];
        store(topology, link->topologies[i], 2);
        if (link->topologies[i])
            lsp_add_entry(&writer->lsp, TLV_MT_IS_REACH, topology, sizeof topology, out);
        else
            lsp_add_entry(&writer->lsp, TLV_IS_REACH, NULL, 0, out);
    }
}

/* Once for every application (RFC 5307), and once for Flex-Algo (RFC 9479). */
void add_srlg_tlvs(LspWriter *writer, const End *end)
{
    const Link *link = end->link;
    const End *peer = end_peer(end);
    uint32_t remote_id = peer ? peer->id : 0;
    uint32_t remote_address = peer ? peer->ipv4 : 0;
    Buffer *out = buffer_reset(&writer->scratch);
    Element tlv = open_tlv(out, TLV_SRLG);
    put_neighbor_id(out, end);
    put8(out, !link->unnumbered);
    put32(out, link->unnumbered ? end->id : end->ipv4);
    put32(out, link->unnumbered ? remote_id : remote_address);
    put_srlgs(out, &link->srlgs);
    close_element(out, tlv);

    tlv = open_tlv(out, TLV_APPLICATION_SRLG);
    put_neighbor_id(out, end);
    put_flex_algo_mask(out);
    Element identifiers = open_length(out, 1);
    put_link_ids(out, end->id, remote_id);
    put_addresses(out, end, peer);
    close_element(out, identifiers);
    put_srlgs(out, &link->srlgs);
    close_element(out, tlv);
    lsp_add_tlvs(&writer->lsp, out);
}

/* RFC 5120: a pseudonode lists its routers in TLV 22, whatever their topologies. */
void add_pseudonode_entries(LspWriter *writer, const Link *link)
{
    for (const End *end = link->ends; end < link->ends + link->end_count; end++) {
        if (!end->node->up)
            continue;
        Buffer *out = buffer_reset(&writer->scratch);
        put_bytes(out, end->node->system_id, 6);
        put_zeros(out, 1 + 3 + 1); /* pseudonode ID, metric, sub-TLV length */
        lsp_add_entry(&writer->lsp, TLV_IS_REACH, NULL, 0, out);
    }
}

static bool have_one_neighbor(const End *a, const End *b)
{
    return a == b || (!a->link->lan && !b->link->lan && end_peer(a)->node == end_peer(b)->node);
}

/* Moves up to a TLV's worth of sub-interfaces that share the first one's neighbour into a TLV. */
static void add_port_tlv(LspWriter *writer, const End **waiting, unsigned count)
{
    const End *first = waiting[0];
    const End *peer = end_peer(first);
    Buffer *out = buffer_reset(&writer->scratch);
    Element tlv = open_tlv(out, writer->encoder->options->phys_tlv);
    put_neighbor_id(out, first);
    put8(out, 0);
    put_link_ids(out, first->port->id, peer && peer->port ? peer->port->id : 0);
    Element members = open_length(out, 1);
    put8(out, 0);
    for (unsigned i = 0; i < count && out->data[members.value] < MAX_IDS_PER_PORT_TLV; i++) {
        if (waiting[i] && have_one_neighbor(first, waiting[i])) {
            put32(out, waiting[i]->id);
            out->data[members.value]++;
            waiting[i] = NULL;
        }
    }
    close_element(out, members);
    put_port_bandwidths(writer->encoder, out, first);
    finish(writer->encoder, out, tlv, SITE_PORT_TLV, first);
    lsp_add_tlvs(&writer->lsp, out);
}

void add_port_tlvs(LspWriter *writer, const Port *port)
{
    const End **waiting = g_new(const End *, port->subinterfaces->len + 1);
    unsigned count = 0;
    FOR_EACH (const End, end, port->subinterfaces) {
        if (is_advertised(writer, end))
            waiting[count++] = end;
    }
    for (unsigned i = 0; i < count && !writer->lsp.overflowed; i++) {
        if (waiting[i])
            add_port_tlv(writer, waiting + i, count - i);
    }
    g_free((void *)waiting);
}

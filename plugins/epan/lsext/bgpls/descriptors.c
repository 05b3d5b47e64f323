/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of a Link NLRI (RFC 7752, 3.2) that a Queue-Link NLRI repeats. The built-in dissector
 * shows nothing of an NLRI whose type it does not know. */
#include "bgpls/bgpls.h"

#include "base/format.h"
#include "bgpls/nlri.h"
#include "tree/fields.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(LS_LENGTH, "ls.bad_length", MALFORMED, "Node or link descriptor of the wrong length") \
    RULE(LS_NO_ENTERPRISE, "ls.no_enterprise_code", MALFORMED, \
         "Private-use value is too short for its enterprise code") \
    RULE(LS_ORDER, "ls.tlv_order", MUST, "TLVs of an NLRI are not in ascending order") \
    RULE(LS_DUPLICATE, "ls.duplicate_descriptor", MUST, "Descriptor repeats in an NLRI")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define FIRST_NODE_DESCRIPTOR LSEXT_BGPLS_TLV_AS

int lsext_hf_path_id;
static int hf_enterprise, hf_rd, hf_protocol, hf_identifier;
static int hf_local_id, hf_remote_id, hf_topology;
static int hf_ipv4_interface, hf_ipv4_neighbor, hf_ipv6_interface, hf_ipv6_neighbor;

/* In the order of their types. */
enum {
    NODE_AS,
    NODE_BGP_LS_ID,
    NODE_OSPF_AREA,
    NODE_IGP_ROUTER_ID,
    NODE_BGP_ROUTER_ID,
    NODE_MEMBER_AS,
    NODE_FIELD_COUNT
};
G_STATIC_ASSERT(FIRST_NODE_DESCRIPTOR + NODE_MEMBER_AS == LSEXT_BGPLS_TLV_MEMBER_AS);

static int hf_local[NODE_FIELD_COUNT], hf_remote[NODE_FIELD_COUNT];

#define NODE_FIELDS(hf, side)                                                                      \
    LSEXT_FIELD((hf)[NODE_AS], "ls." side ".as", "Autonomous system", FT_UINT32, BASE_DEC),        \
        LSEXT_FIELD((hf)[NODE_BGP_LS_ID], "ls." side ".bgp_ls_id", "BGP-LS identifier", FT_UINT32, \
                    BASE_DEC),                                                                     \
        LSEXT_FIELD((hf)[NODE_OSPF_AREA], "ls." side ".ospf_area", "OSPF area", FT_IPv4,           \
                    BASE_NONE),                                                                    \
        LSEXT_FIELD((hf)[NODE_IGP_ROUTER_ID], "ls." side ".igp_router_id", "IGP router ID",        \
                    FT_STRING, BASE_NONE),                                                         \
        LSEXT_FIELD((hf)[NODE_BGP_ROUTER_ID], "ls." side ".bgp_router_id", "BGP router ID",        \
                    FT_IPv4, BASE_NONE),                                                           \
        LSEXT_FIELD((hf)[NODE_MEMBER_AS], "ls." side ".member_as", "Confederation member AS",      \
                    FT_UINT32, BASE_DEC)

void lsext_descriptors_register(void)
{
    static const value_string protocols[] = {{LSEXT_BGPLS_PROTOCOL_ISIS_L1, "IS-IS level 1"},
                                             {LSEXT_BGPLS_PROTOCOL_ISIS_L2, "IS-IS level 2"},
                                             {LSEXT_BGPLS_PROTOCOL_OSPFV2, "OSPFv2"},
                                             {LSEXT_BGPLS_PROTOCOL_DIRECT, "Direct"},
                                             {LSEXT_BGPLS_PROTOCOL_STATIC, "Static"},
                                             {LSEXT_BGPLS_PROTOCOL_OSPFV3, "OSPFv3"},
                                             {LSEXT_BGPLS_PROTOCOL_BGP, "BGP"},
                                             {LSEXT_BGPLS_PROTOCOL_RSVP_TE, "RSVP-TE"},
                                             {LSEXT_BGPLS_PROTOCOL_SR, "Segment Routing"},
                                             {0, NULL}};
    static hf_register_info fields[] = {
        LSEXT_FIELD(lsext_hf_path_id, "ls.path_id", "Path ID", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_enterprise, "ls.enterprise", "Enterprise code", FT_UINT32, BASE_DEC),
        LSEXT_FIELD(hf_rd, "ls.rd", "Route distinguisher", FT_STRING, BASE_NONE),
        LSEXT_NAMED(hf_protocol, "ls.protocol_id", "Protocol-ID", FT_UINT8, protocols),
        LSEXT_FIELD(hf_identifier, "ls.identifier", "Identifier", FT_UINT64, BASE_DEC),
        NODE_FIELDS(hf_local, "local"),
        NODE_FIELDS(hf_remote, "remote"),
        LSEXT_FIELD(hf_local_id, "ls.link.local_id", "Link local ID", FT_UINT32, BASE_DEC_HEX),
        LSEXT_FIELD(hf_remote_id, "ls.link.remote_id", "Link remote ID", FT_UINT32, BASE_DEC_HEX),
        LSEXT_FIELD(hf_ipv4_interface, "ls.link.ipv4_interface", "IPv4 interface address", FT_IPv4,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv4_neighbor, "ls.link.ipv4_neighbor", "IPv4 neighbour address", FT_IPv4,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv6_interface, "ls.link.ipv6_interface", "IPv6 interface address", FT_IPv6,
                    BASE_NONE),
        LSEXT_FIELD(hf_ipv6_neighbor, "ls.link.ipv6_neighbor", "IPv6 neighbour address", FT_IPv6,
                    BASE_NONE),
        LSEXT_MASKED(hf_topology, "ls.link.topology", "Topology ID", FT_UINT16, BASE_DEC,
                     LSEXT_TOPOLOGY_MASK),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

void lsext_decode_ls_element(lsext_element *element)
{
    guint size = lsext_enterprise_size(&element->decode->rulings, element->tlv.type);
    if (size && !lsext_tlv_overruns(&element->tlv)) {
        element->decode->tags |= element->decoder->tag;
        if (element->tlv.length < size) {
            LSEXT_BREAK(element, LS_NO_ENTERPRISE,
                        "Private-use type %u has %u octets; RFC 9552 starts it with an enterprise "
                        "code of 4 (see lsext.enterprise_code)",
                        element->tlv.type, element->tlv.length);
            lsext_skip_rest(element);
            return;
        }
        if (!lsext_need(element, size, "enterprise code"))
            return;
        lsext_take(element, hf_enterprise, size);
    }
    lsext_element_decode(element);
}

static const char *address_text(const lsext_element *element, guint size)
{
    lsext_address value =
        lsext_address_of(element->decode->bytes.data + element->rest.offset, size);
    return wmem_strdup(element->decode->pinfo->pool, lsext_address_text(&value).text);
}

static void take_text(lsext_element *element, int field, guint size, const char *text)
{
    if (element->tree)
        proto_tree_add_string(element->tree, field, element->decode->tvb, (int)element->rest.offset,
                              (int)size, text);
    element->rest.offset += size;
}

bool lsext_take_nlri_head(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    if (nlri->attribute->has_rd) {
        if (!lsext_need(element, LSEXT_RD_SIZE, "route distinguisher"))
            return false;
        take_text(element, hf_rd, LSEXT_RD_SIZE,
                  lsext_rd_text(lsext_peek(element, LSEXT_RD_SIZE)).text);
    }
    if (!lsext_need(element, LSEXT_NLRI_HEAD_SIZE, "Protocol-ID and Identifier"))
        return false;
    lsext_take(element, hf_protocol, 1);
    lsext_take(element, hf_identifier, 8);
    return true;
}

lsext_extension_set lsext_lacking_in(const lsext_decode *decode, lsext_span tlvs,
                                     lsext_extension_set extensions)
{
    lsext_tlv tlv;
    while (extensions && lsext_tlv_next(&decode->bytes, &tlvs, LSEXT_TLV_WIDTH_2, &tlv))
        extensions &= ~LSEXT_BIT_OF(
            lsext_extension_at(decode->settings, LSEXT_REGISTRY_BGPLS_TLV, (guint16)tlv.type));
    return extensions;
}

bool lsext_decode_descriptors(lsext_element *container, lsext_descriptor_lookup decoder_of,
                              lsext_place place, lsext_extension_set *expected)
{
    lsext_decode *decode = container->decode;
    lsext_tlv_list outer = lsext_enter_list(decode, place);
    decode->list.lacking = expected ? lsext_lacking_in(decode, container->rest, *expected) : 0;
    bool all_read = true;
    guint previous_type = 0;
    lsext_tlv tlv;
    while (lsext_next_tlv(container, LSEXT_TLV_WIDTH_2, &tlv)) {
        const lsext_decoder *decoder = decoder_of(container, tlv.type);
        lsext_element element = lsext_element_of(decode, &tlv, decoder, container->parent_ctx);
        lsext_element_open(&element, container->tree);
        /* RFC 7752, 3.1 and 3.2.1.4: types ascend, and a node descriptor does not repeat. The order
         * of TLVs of one type is not checked. */
        if (tlv.type < previous_type)
            LSEXT_BREAK(&element, LS_ORDER,
                        "TLV %u follows TLV %u; RFC 9552 orders an NLRI's TLVs by ascending type",
                        tlv.type, previous_type);
        else if (tlv.type == previous_type && decoder && decoder->is_unique)
            LSEXT_BREAK(&element, LS_DUPLICATE, "%s (TLV %u) is repeated; there must be only one",
                        decoder->name, tlv.type);
        if (decoder) {
            lsext_decode_ls_element(&element);
        } else {
            lsext_element_decode(&element);
            decode->list.lacking &= ~LSEXT_BIT_OF(
                lsext_note_undecoded(decode, &tlv, true, &(lsext_tree_cursor){element.tree, NULL}));
        }
        previous_type = tlv.type;
        all_read &= !lsext_tlv_overruns(&tlv);
    }
    if (expected)
        *expected = decode->list.lacking;
    decode->list = outer;
    return lsext_finish_tlvs(container, LSEXT_TLV_WIDTH_2) && all_read;
}

static int node_field(const lsext_element *element)
{
    const lsext_nlri_ctx *nlri = element->parent_ctx;
    const int *fields = nlri->node == &nlri->name.local_node ? hf_local : hf_remote;
    return fields[element->tlv.type - FIRST_NODE_DESCRIPTOR];
}

static void decode_node_number(lsext_element *element)
{
    guint number = (guint)lsext_take(element, node_field(element), 4);
    LSEXT_LABEL(element, ": %u", number);
}

static void decode_node_address(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    LSEXT_LABEL(element, ": %s", address_text(element, 4));
    if (element->tlv.type == LSEXT_BGPLS_TLV_BGP_ROUTER_ID && !*nlri->node &&
        element->decode->wants_labels)
        *nlri->node = address_text(element, 4);
    lsext_take(element, node_field(element), 4);
}

static void decode_igp_router_id(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    guint size = lsext_span_size(element->rest);
    if (size != 4 && (size < 6 || size > 8)) {
        LSEXT_BREAK(element, LS_LENGTH, "IGP Router-ID has %u octets; it must have 4, 6, 7 or 8",
                    size);
        lsext_skip_rest(element);
    } else if (lsext_is_read(element, node_field(element))) {
        const lsext_decode *decode = element->decode;
        lsext_bytes id = {decode->bytes.data + element->rest.offset, size};
        *nlri->node = wmem_strdup(decode->pinfo->pool, lsext_router_id_text(id).text);
        take_text(element, node_field(element), size, *nlri->node);
        LSEXT_LABEL(element, ": %s", *nlri->node);
    }
}

#define DESCRIPTOR(title, function, size)                                                          \
    {                                                                                              \
        .name = (title), .decode = (function), .bad_length = &LSEXT_RULE_LS_LENGTH,                \
        .length = (size), .is_unique = true                                                        \
    }

static const lsext_decoder *node_descriptor_decoder(const lsext_element *container _U_, guint type)
{
    /* In the order of their types, from FIRST_NODE_DESCRIPTOR. */
    static const lsext_decoder decoders[] = {
        DESCRIPTOR("Autonomous System", decode_node_number, 4),
        DESCRIPTOR("BGP-LS Identifier", decode_node_number, 4),
        DESCRIPTOR("OSPF Area-ID", decode_node_address, 4),
        DESCRIPTOR("IGP Router-ID", decode_igp_router_id, 0),
        DESCRIPTOR("BGP Router-ID", decode_node_address, 4),
        DESCRIPTOR("Confederation Member", decode_node_number, 4),
    };
    guint index = type - FIRST_NODE_DESCRIPTOR;
    return index < G_N_ELEMENTS(decoders) ? &decoders[index] : NULL;
}

static void decode_node(lsext_element *element)
{
    lsext_nlri_ctx *nlri = element->parent_ctx;
    nlri->node = element->tlv.type == LSEXT_BGPLS_TLV_LOCAL_NODE ? &nlri->name.local_node
                                                                 : &nlri->name.remote_node;
    lsext_decode_descriptors(element, node_descriptor_decoder, LSEXT_IN_DESCRIPTORS, NULL);
    if (*nlri->node)
        LSEXT_LABEL(element, ": %s", *nlri->node);
}

static void decode_link_ids(lsext_element *element)
{
    guint32 local = (guint32)lsext_take(element, hf_local_id, 4);
    guint32 remote = (guint32)lsext_take(element, hf_remote_id, 4);
    LSEXT_LABEL(element, ": local %u, remote %u", local, remote);
}

static void decode_link_address(lsext_element *element)
{
    LSEXT_LABEL(element, ": %s", address_text(element, element->decoder->length));
    lsext_take(element, *element->decoder->field, element->decoder->length);
}

static void decode_topology(lsext_element *element)
{
    guint topology = (guint)lsext_take(element, hf_topology, 2) & LSEXT_TOPOLOGY_MASK;
    LSEXT_LABEL(element, ": %u", topology);
}

#define NODE(title)                                                                                \
    {                                                                                              \
        .name = (title), .decode = decode_node, .progressive = true, .is_unique = true             \
    }
#define LINK(title, function, size, hf)                                                            \
    {                                                                                              \
        .name = (title), .decode = (function), .bad_length = &LSEXT_RULE_LS_LENGTH,                \
        .length = (size), .field = (hf)                                                            \
    }

const lsext_decoder *lsext_link_descriptor_decoder(guint type)
{
    /* In the order of their types, from LSEXT_BGPLS_TLV_LOCAL_NODE. */
    static const lsext_decoder decoders[] = {
        NODE("Local Node Descriptors"),
        NODE("Remote Node Descriptors"),
        LINK("Link Identifiers", decode_link_ids, 8, NULL),
        LINK("IPv4 Interface Address", decode_link_address, 4, &hf_ipv4_interface),
        LINK("IPv4 Neighbour Address", decode_link_address, 4, &hf_ipv4_neighbor),
        LINK("IPv6 Interface Address", decode_link_address, 16, &hf_ipv6_interface),
        LINK("IPv6 Neighbour Address", decode_link_address, 16, &hf_ipv6_neighbor),
        LINK("Multi-Topology ID", decode_topology, 2, NULL),
    };
    guint index = type - LSEXT_BGPLS_TLV_LOCAL_NODE;
    return index < G_N_ELEMENTS(decoders) ? &decoders[index] : NULL;
}

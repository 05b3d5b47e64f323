/* SPDX-License-Identifier: GPL-2.0-or-later */
/* draft-zl-lsr-igp-sub-interface-relationship: a physical interface and its sub-interfaces, as a
 * top-level TLV or as a sub-TLV of each sub-interface's neighbour entry. */
#include "base/format.h"
#include "isis/isis.h"
#include "tree/fields.h"
#include "tree/near_miss.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(PHYS_TOO_SHORT, "phys.too_short", MALFORMED, \
         "Physical link TLV or sub-TLV ends inside its fixed part") \
    RULE(PHYS_LINK_IDS, "phys.bad_link_ids", MALFORMED, \
         "Physical link TLV lacks its sub-TLV 4 of length 8") \
    RULE(PHYS_COUNT, "phys.count_mismatch", MALFORMED, "Inter-Length and Inter-Number disagree") \
    RULE(PHYS_NO_MEMBERS, "phys.no_members", MUST, "Physical link TLV lists no sub-interface") \
    RULE(PHYS_RESERVED_FLAGS, "phys.reserved_flags", SHOULD, "Physical link flags are set") \
    RULE(PHYS_NO_MAX_BW, "phys.no_max_bw", SHOULD, "Physical link has no Maximum Link Bandwidth") \
    RULE(PHYS_NO_UTILIZED_BW, "phys.no_utilized_bw", SHOULD, \
         "Physical link has no Utilized Bandwidth") \
    RULE(PHYS_MISPLACED, "phys.misplaced", MUST, "Physical link sub-TLV outside TLVs 22 and 222")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define ID_SIZE 4
#define LINK_IDS_LENGTH 8

static int hf_phys, hf_flags, hf_flags_width, hf_local_id, hf_remote_id;
static int hf_inter_length, hf_inter_number, hf_member_id;

static void register_fields(void)
{
    static const unit_name_string bits = {" bits", NULL};
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_phys, "phys", "Physical Local Link", FT_NONE, BASE_NONE),
        LSEXT_FIELD(hf_flags, "phys.flags", "Flags", FT_UINT16, BASE_HEX),
        LSEXT_AMOUNT(hf_flags_width, "phys.flags_width", "Width of the flags", FT_UINT8, bits),
        LSEXT_FIELD(hf_local_id, "phys.local_id", "Physical link local ID", FT_UINT32,
                    BASE_DEC_HEX),
        LSEXT_FIELD(hf_remote_id, "phys.remote_id", "Physical link remote ID", FT_UINT32,
                    BASE_DEC_HEX),
        LSEXT_FIELD(hf_inter_length, "phys.inter_length", "Inter-Length", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_inter_number, "phys.inter_number", "Inter-Number", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_member_id, "phys.member_id", "Sub-interface link local ID", FT_UINT32,
                    BASE_DEC_HEX),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

static void take_flags(lsext_element *element, guint size)
{
    guint flags = (guint)lsext_take(element, hf_flags, size);
    if (flags)
        LSEXT_BREAK(element, PHYS_RESERVED_FLAGS, "Flags are 0x%0*x; the draft reserves them all",
                    (int)(2 * size), flags);
}

/* The draft, 2.1 and 2.2: both bandwidths should be there. */
static lsext_load take_attributes(lsext_element *element)
{
    lsext_te_data te_data = {0};
    lsext_link_ctx list_ctx = {.te = {.te_data = &te_data}};
    if (lsext_decode_subtlvs(element, &list_ctx, LSEXT_IN_PORT)) {
        if (!te_data.has_max_bw)
            LSEXT_BREAK(
                element, PHYS_NO_MAX_BW,
                "No Maximum Link Bandwidth (sub-TLV 9); the draft says it should be present");
        if (!te_data.has_utilized_bw)
            LSEXT_BREAK(element, PHYS_NO_UTILIZED_BW,
                        "No Utilized Bandwidth (sub-TLV 39); the draft says it should be present");
    }
    if (te_data.te.max.known)
        LSEXT_LABEL(element, ", %s", lsext_mbps_text(te_data.te.max.mbps).text);
    if (te_data.te.utilized.known)
        LSEXT_LABEL(element, ", %s used", lsext_mbps_text(te_data.te.utilized.mbps).text);
    return (lsext_load){te_data.te.max, te_data.te.utilized};
}

static void decode_link_ids(lsext_element *element)
{
    lsext_port_advertisement *port = element->parent_ctx;
    port->local_id = (guint32)lsext_take(element, hf_local_id, ID_SIZE);
    guint32 remote_id = (guint32)lsext_take(element, hf_remote_id, ID_SIZE);
    LSEXT_LABEL(element, ": local %u, remote %u", port->local_id, remote_id);
}

/* False if what follows cannot be located. */
static bool take_link_ids(lsext_element *element, lsext_port_advertisement *port, bool *has_id)
{
    static const lsext_decoder decoder = {.name = "Physical Link Identifiers",
                                          .decode = decode_link_ids,
                                          .bad_length = &LSEXT_RULE_PHYS_LINK_IDS,
                                          .length = LINK_IDS_LENGTH};
    lsext_tlv tlv;
    if (!lsext_need(element, 2, "link identifiers"))
        return false;
    guint type = (guint)lsext_peek(element, 1);
    if (type != LSEXT_ISIS_LINK_IDS || !lsext_next_tlv(element, LSEXT_TLV_WIDTH_1, &tlv)) {
        LSEXT_BREAK(element, PHYS_LINK_IDS,
                    "Type %u follows the flags; the draft puts a whole sub-TLV 4 there", type);
        lsext_skip_rest(element);
        return false;
    }
    *has_id = lsext_decode_child(element, &tlv, &decoder, port);
    return !lsext_tlv_overruns(&tlv);
}

static bool subtlvs_start_after(const lsext_element *element, guint size)
{
    lsext_span after = {element->rest.offset + size, element->rest.end};
    return after.offset <= after.end &&
           lsext_tlvs_fill(&element->decode->bytes, after, LSEXT_TLV_WIDTH_1);
}

/* When Inter-Length and Inter-Number disagree, lsext believes the one after which sub-TLVs fill the
 * rest. Returns the octets from here to the sub-TLVs, or to the end if neither fits. */
static guint resolve_count(lsext_element *element, guint inter_length, guint *count)
{
    guint by_length = MAX(inter_length, 1) - 1;
    guint by_number = *count * ID_SIZE;
    guint left = lsext_span_size(element->rest);
    LSEXT_BREAK(element, PHYS_COUNT,
                "Inter-Length is %u, but Inter-Number %u needs 1 + 4 x %u = %u", inter_length,
                *count, *count, 1 + by_number);
    bool length_fits = subtlvs_start_after(element, by_length);
    if (!(length_fits && by_length % ID_SIZE == 0) && subtlvs_start_after(element, by_number))
        return by_number;
    *count = MIN(*count, MIN(by_length, left) / ID_SIZE);
    return length_fits ? by_length : left;
}

/* False if no sub-TLVs can be located after them. */
static bool take_members(lsext_element *element, lsext_port_advertisement *port)
{
    if (!lsext_need(element, 2, "Inter-Length and Inter-Number"))
        return false;
    guint inter_length = (guint)lsext_take(element, hf_inter_length, 1);
    guint count = (guint)lsext_take(element, hf_inter_number, 1);
    guint size = count * ID_SIZE;
    bool agree = inter_length == 1 + size;
    if (!agree) {
        if (!lsext_need_whole(element))
            return false;
        size = resolve_count(element, inter_length, &count);
    } else if (count == 0) {
        LSEXT_BREAK(element, PHYS_NO_MEMBERS,
                    "No sub-interface is listed; the draft asks for one or more");
    }
    if (!lsext_need(element, count * ID_SIZE, "sub-interface IDs"))
        return false;

    port->members = lsext_record_words(element, count);
    for (guint i = 0; i < count; i++)
        lsext_take(element, hf_member_id, ID_SIZE);
    lsext_skip(element, size - count * ID_SIZE);
    LSEXT_LABEL(element, ", %u sub-interface%s", count, plurality(count, "", "s"));
    return agree || lsext_span_size(element->rest) > 0;
}

/* The draft, 2.1. */
static void decode_tlv(lsext_element *element)
{
    lsext_record *record = element->decode->record;
    lsext_port_advertisement port = {0};
    bool has_id = false;
    if (!lsext_need(element, LSEXT_NODE_ID_SIZE + 1, "neighbour and flags"))
        return;
    port.neighbor = lsext_take_neighbor(element);
    take_flags(element, 1);
    if (!take_link_ids(element, &port, &has_id))
        return;
    if (has_id)
        LSEXT_LABEL(element, ": port %u to %s", port.local_id, lsext_node_text(port.neighbor).text);
    if (take_members(element, &port))
        port.te = take_attributes(element);
    if (element->decode->wants_contents && has_id && !lsext_has_shifted_fields(element->decode))
        *LSEXT_RECORD_APPEND(record, &record->adv->ports, lsext_port_advertisement) = port;
}

/* clang-format off */
static const lsext_usual_tlv bandwidths[] = {
    {LSEXT_ISIS_LINK_MAX_BW, 4, true}, {LSEXT_ISIS_LINK_UTILIZED_BW, 4, true}, {0}};
#define LAID_BANDWIDTHS {LSEXT_LAID(0, TLVS, 8, "the list of sub-TLVs"), .usual = bandwidths}
#define DRAFT "draft-zl-lsr-igp-sub-interface-relationship-00"

static const lsext_layout_field tlv_fields[] = {
    LSEXT_LAID_NEIGHBOR,
    {LSEXT_LAID(0, FLAGS, 8, "the Flags field")},
    {LSEXT_LAID(0, TYPE, 8, "the Link Identifiers sub-TLV"),
     .least = LSEXT_ISIS_LINK_IDS, .most = LSEXT_ISIS_LINK_IDS},
    {LSEXT_LAID(1, LENGTH, 8, "the length of the Link Identifiers")},
    {LSEXT_LAID(2, NUMBER, 32, "the local ID"), .is_essential = true},
    {LSEXT_LAID(2, NUMBER, 32, "the remote ID")},
    {LSEXT_LAID(0, LENGTH, 8, "Inter-Length")},
    {LSEXT_LAID(1, COUNT, 8, "Inter-Number")},
    {LSEXT_LAID(1, LIST, 32, "the list of sub-interfaces"), .most = G_MAXUINT32},
    LAID_BANDWIDTHS,
    {0}};
static const lsext_layout tlv_layouts[] = {
    {tlv_fields, LSEXT_IN_LSP, .clause = DRAFT ", section 2.1"}, {0}};

#define SUBTLV_FIELDS(flag_bits) (const lsext_layout_field[]){ \
    {LSEXT_LAID(0, FLAGS, flag_bits, "the Flags field")}, \
    {LSEXT_LAID(0, NUMBER, 32, "the local ID"), .is_essential = true}, \
    LAID_BANDWIDTHS, \
    {0}}
static const lsext_layout subtlv_layouts[] = {
    {SUBTLV_FIELDS(16), LSEXT_IN_NEIGHBOR, .clause = DRAFT ", section 2.2"},
    {SUBTLV_FIELDS(8), LSEXT_IN_NEIGHBOR, .clause = DRAFT ", section 2.2"},
    {0}};
/* clang-format on */

const lsext_decoder lsext_phys_tlv_decoder = {.name = "Physical Local Link Relationship",
                                              .layouts = tlv_layouts,
                                              .decode = decode_tlv,
                                              .bad_length = &LSEXT_RULE_PHYS_TOO_SHORT,
                                              .progressive = true,
                                              .container = LSEXT_CONTAINER_PHYS,
                                              .tag = LSEXT_TAG_PHYS,
                                              .marker = &hf_phys,
                                              .registers = register_fields};

static bool width_fits(const lsext_bytes *bytes, lsext_span value, guint width)
{
    value.offset += width / 8 + ID_SIZE;
    return value.offset <= value.end && lsext_tlvs_fill(bytes, value, LSEXT_TLV_WIDTH_1);
}

/* The draft, 2.2 has 16 bits of flags in its figure and 8 in its prose. lsext takes 16, unless the
 * sub-TLVs fill the value only with 8. */
guint lsext_phys_flags_width(const lsext_bytes *bytes, lsext_span value, int ruling)
{
    if (ruling != LSEXT_WIDTH_AUTO)
        return (guint)ruling;
    bool only_8_fits =
        !width_fits(bytes, value, LSEXT_WIDTH_16) && width_fits(bytes, value, LSEXT_WIDTH_8);
    return only_8_fits ? LSEXT_WIDTH_8 : LSEXT_WIDTH_16;
}

/* The draft, 2.2. */
static void decode_subtlv(lsext_element *element)
{
    lsext_decode *decode = element->decode;
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    if (parent_ctx->neighbor_tlv != LSEXT_ISIS_TLV_IS_REACH &&
        parent_ctx->neighbor_tlv != LSEXT_ISIS_TLV_MT_IS_REACH)
        LSEXT_BREAK(
            element, PHYS_MISPLACED,
            "This sub-TLV is not in a neighbour entry of TLV 22 or 222, where the draft allows it");

    guint width =
        lsext_phys_flags_width(&decode->bytes, element->rest, decode->rulings.phys_flags_width);
    guint flags_size = width / 8;
    if (!lsext_need(element, flags_size + ID_SIZE, "flags and ID"))
        return;
    lsext_span flags = {element->rest.offset, element->rest.offset + flags_size};
    take_flags(element, flags_size);
    lsext_add_generated(element, hf_flags_width, flags, width);

    lsext_port_advertisement port = {.local_id =
                                         (guint32)lsext_take(element, hf_local_id, ID_SIZE)};
    LSEXT_LABEL(element, ": port %u", port.local_id);
    port.te = take_attributes(element);
    if (parent_ctx->link && !lsext_has_shifted_fields(decode))
        *LSEXT_RECORD_APPEND(decode->record, &parent_ctx->link->ports, lsext_port_advertisement) =
            port;
}

/* Not progressive: the width of its flags is known only once the whole value is. */
const lsext_decoder lsext_phys_subtlv_decoder = {.name = "Physical Local Link Information",
                                                 .layouts = subtlv_layouts,
                                                 .decode = decode_subtlv,
                                                 .bad_length = &LSEXT_RULE_PHYS_TOO_SHORT,
                                                 .container = LSEXT_CONTAINER_PHYS,
                                                 .tag = LSEXT_TAG_PHYS,
                                                 .marker = &hf_phys};

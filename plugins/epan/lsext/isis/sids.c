/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The SIDs of bundle members: Adj-SIDs (RFC 8668, 4), End.X (RFC 9352, 8) and End.XU
 * (draft-dong-lsr-l2bundle-srv6). */
#include "isis/isis.h"
#include "tree/sid.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(ADJ_SID_FLAGS, "bundle.adj_sid.mixed_flags", MUST, "Adj-SID V and L flags differ") \
    RULE(ENDXU_BEHAVIOR, "bundle.endxu.bad_behavior", SHOULD, \
         "Behavior is not an End.XU behavior") \
    RULE(ENDXU_MISPLACED, "bundle.endxu.misplaced", MUST, \
         "End.XU sub-TLV outside a TLV 25 descriptor")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define SRV6_HEAD_SIZE 5

static void register_rules(void)
{
    LSEXT_REGISTER_RULES(RULES);
}

static guint member_count(const lsext_link_ctx *parent_ctx)
{
    return lsext_span_size(parent_ctx->members) / 4;
}

static lsext_optional member_at(const lsext_element *element, guint index)
{
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    if (index >= member_count(parent_ctx))
        return (lsext_optional){false, 0};
    return (lsext_optional){true, (guint32)lsext_uint(&element->decode->bytes,
                                                      parent_ctx->members.offset + 4 * index, 4)};
}

static bool is_lan(const lsext_decoder *decoder)
{
    return decoder == &lsext_lan_adj_sid_decoder || decoder == &lsext_lan_endx_decoder ||
           decoder == &lsext_lan_endxu_decoder;
}

static void record_sid(const lsext_element *element, lsext_sid sid)
{
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    if (!parent_ctx->bundle)
        return;
    if (is_lan(element->decoder))
        sid.lan_neighbor =
            lsext_uint(&element->decode->bytes, element->tlv.value.offset, LSEXT_SYSTEM_ID_SIZE)
            << 8;
    *LSEXT_RECORD_APPEND(element->decode->record, &parent_ctx->bundle->sids, lsext_sid) = sid;
}

/* Takes the neighbour of a LAN form. False unless `size` more octets follow it. */
static bool begin_sids(lsext_element *element, guint size)
{
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    guint neighbor_size = is_lan(element->decoder) ? LSEXT_SYSTEM_ID_SIZE : 0;
    parent_ctx->te.te_data->has_sid |= parent_ctx->in_descriptor;
    if (!lsext_need(element, neighbor_size + size, "fixed part"))
        return false;
    if (neighbor_size)
        lsext_take_lan_neighbor(element, neighbor_size);
    return true;
}

/* RFC 8668, 4.1: a SID for each member, all labels if V and L are set, or all indexes if both are
 * clear. */
static void decode_adj_sids(lsext_element *element)
{
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    if (!begin_sids(element, 2))
        return;
    guint flags = lsext_take_adj_sid_flags(element, true);
    lsext_take(element, lsext_hf_sid_weight, 1);

    bool is_value = flags & LSEXT_ISIS_ADJ_SID_FLAG_VALUE;
    bool is_local = flags & LSEXT_ISIS_ADJ_SID_FLAG_LOCAL;
    guint sid_size = is_value ? LSEXT_LABEL_SIZE : LSEXT_INDEX_SIZE;
    guint size = lsext_span_size(element->rest);
    guint count = parent_ctx->in_descriptor ? member_count(parent_ctx) : size / sid_size;
    if (is_value != is_local) {
        LSEXT_BREAK(element, ADJ_SID_FLAGS,
                    "V is %u and L is %u; both must be set for labels, or clear for indexes",
                    is_value, is_local);
    } else if (size != count * sid_size) {
        LSEXT_BREAK(element, ADJ_SID_LENGTH,
                    "The SIDs have %u octets; %u of %u octets each need %u", size, count, sid_size,
                    count * sid_size);
    } else {
        for (guint i = 0; i < count; i++) {
            LSEXT_LABEL(element, "%c", i ? ',' : ':');
            record_sid(element, lsext_take_adj_sid(element, sid_size, member_at(element, i)));
        }
    }
    lsext_skip_rest(element);
}

/* Whether the rest is `count` SIDs, a length, and that many octets of sub-sub-TLVs. */
static bool check_srv6_length(lsext_element *element, guint count)
{
    guint size = lsext_span_size(element->rest);
    guint sids_size = count * LSEXT_SRV6_SID_SIZE;
    if (size > sids_size &&
        element->decode->bytes.data[element->rest.offset + sids_size] == size - sids_size - 1)
        return true;
    LSEXT_BREAK(element, ENDXU_LENGTH,
                "%u octets follow the behavior; they must be %u x 16 of SIDs, a length, and that "
                "many octets of sub-sub-TLVs",
                size, count);
    lsext_skip_rest(element);
    return false;
}

static void decode_srv6_sids(lsext_element *element)
{
    const lsext_link_ctx *parent_ctx = element->parent_ctx;
    bool is_endxu = element->decoder->field == &lsext_hf_endxu_sid;
    if (is_endxu && !parent_ctx->in_descriptor) {
        LSEXT_BREAK(element, ENDXU_MISPLACED,
                    "End.XU has a SID for each member of a TLV 25 descriptor, but this one is not "
                    "in a descriptor");
        lsext_skip_rest(element);
        return;
    }
    if (!begin_sids(element, SRV6_HEAD_SIZE))
        return;
    lsext_take_srv6_flags(element);
    lsext_take(element, lsext_hf_sid_algorithm, 1);
    lsext_take(element, lsext_hf_sid_weight, 1);
    guint behavior = lsext_take_behavior(element);
    if (is_endxu && (behavior < LSEXT_SRV6_FIRST_END_XU || behavior > LSEXT_SRV6_LAST_END_XU))
        LSEXT_BREAK(element, ENDXU_BEHAVIOR, "The behavior is %u; those of End.XU are %u to %u",
                    behavior, LSEXT_SRV6_FIRST_END_XU, LSEXT_SRV6_LAST_END_XU);

    guint count = is_endxu ? member_count(parent_ctx) : 1;
    if (!check_srv6_length(element, count))
        return;
    /* An End.X is one SID, so it is recorded only if its descriptor has one member. */
    bool has_members = count == member_count(parent_ctx);
    for (guint i = 0; i < count; i++) {
        LSEXT_LABEL(element, "%c", i ? ',' : ':');
        lsext_optional member = has_members ? member_at(element, i) : (lsext_optional){false, 0};
        lsext_sid sid = lsext_take_srv6_sid(element, *element->decoder->field, member);
        if (has_members)
            record_sid(element, sid);
    }
    lsext_take(element, lsext_hf_sid_subtlv_length, 1);
    lsext_take_srv6_subtlvs(element, LSEXT_ISIS_SRV6_SID_STRUCTURE);
}

/* clang-format off */
static const lsext_usual_tlv sid_structure[] = {{LSEXT_ISIS_SRV6_SID_STRUCTURE, 4, false}, {0}};
#define LAID_ENDXU \
    {LSEXT_LAID(0, FLAGS, 8, "the Flags field"), .most = 0xe0}, \
    {LSEXT_LAID(0, NUMBER, 8, "the Algorithm field"), .usual_least = LSEXT_FIRST_FLEX_ALGO}, \
    {LSEXT_LAID(0, NUMBER, 8, "the Weight field")}, \
    {LSEXT_LAID(0, NUMBER, 16, "the behavior"), .least = LSEXT_SRV6_FIRST_END_XU, \
     .most = LSEXT_SRV6_LAST_END_XU, .is_essential = true}, \
    {LSEXT_LAID(0, LIST, 128, "the list of SIDs"), .least = 1, .is_outer = true, \
     .is_essential = true}, \
    {LSEXT_LAID(0, LENGTH, 8, "the length of the sub-sub-TLVs")}, \
    {LSEXT_LAID(1, TLVS, 8, "the list of sub-sub-TLVs"), .usual = sid_structure}, \
    {0}
static const lsext_layout_field endxu_fields[] = {LAID_ENDXU};
static const lsext_layout_field lan_endxu_fields[] = {
    {LSEXT_LAID(0, OPAQUE, 48, "the neighbour's system ID"), .is_essential = true}, LAID_ENDXU};
#define DRAFT "draft-dong-lsr-l2bundle-srv6-01"
static const lsext_layout endxu_layouts[] = {{endxu_fields, LSEXT_IN_MEMBER, .clause = DRAFT}, {0}};
static const lsext_layout lan_endxu_layouts[] = {
    {lan_endxu_fields, LSEXT_IN_MEMBER, .clause = DRAFT}, {0}};
/* clang-format on */

#define ADJ_SID(title)                                                                             \
    {                                                                                              \
        .name = (title), .decode = decode_adj_sids, .bad_length = &LSEXT_RULE_ADJ_SID_LENGTH       \
    }
#define SRV6_SID(title, hf, info_tag, its_layouts)                                                 \
    {                                                                                              \
        .name = (title), .decode = decode_srv6_sids, .bad_length = &LSEXT_RULE_ENDXU_LENGTH,       \
        .tag = (info_tag), .field = &(hf), .layouts = (its_layouts), .registers = register_rules   \
    }

const lsext_decoder lsext_adj_sid_decoder = ADJ_SID("Member Adj-SID");
const lsext_decoder lsext_lan_adj_sid_decoder = ADJ_SID("Member LAN Adj-SID");
const lsext_decoder lsext_endx_decoder = SRV6_SID("End.X SID", lsext_hf_endx_sid, 0, NULL);
const lsext_decoder lsext_lan_endx_decoder = SRV6_SID("LAN End.X SID", lsext_hf_endx_sid, 0, NULL);
const lsext_decoder lsext_endxu_decoder =
    SRV6_SID("End.XU SID", lsext_hf_endxu_sid, LSEXT_TAG_BUNDLE, endxu_layouts);
const lsext_decoder lsext_lan_endxu_decoder =
    SRV6_SID("LAN End.XU SID", lsext_hf_endxu_sid, LSEXT_TAG_BUNDLE, lan_endxu_layouts);

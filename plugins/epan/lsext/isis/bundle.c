/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The L2 Bundle Member Attributes TLV (RFC 8668, 3), with the E flag of
 * draft-zhu-lsr-isis-sr-vtn-flexalgo, 3. */
#include "base/format.h"
#include "isis/isis.h"
#include "tree/fields.h"
#include "tree/near_miss.h"
#include "tree/sid.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(BUNDLE_RESERVED_FLAGS, "bundle.reserved_flags", SHOULD, \
         "Reserved flags of TLV 25 are set") \
    RULE(BUNDLE_PARENT, "bundle.bad_parent", MALFORMED, "P flag without a sub-TLV 4, 6 or 12") \
    RULE(BUNDLE_NO_DESCRIPTOR, "bundle.no_descriptor", MUST, "TLV 25 has no descriptor") \
    RULE(BUNDLE_DESCRIPTOR, "bundle.bad_descriptor", MALFORMED, \
         "Descriptor is too short for its members") \
    RULE(BUNDLE_NO_MEMBERS, "bundle.no_members", MUST, "Descriptor lists no member") \
    RULE(BUNDLE_DUPLICATE, "bundle.duplicate_attribute", MUST, \
         "Shared attribute repeats in a descriptor") \
    RULE(BUNDLE_NOT_SHAREABLE, "bundle.not_shareable", MUST, \
         "Per-member attribute is shared by several members") \
    RULE(BUNDLE_FORBIDDEN, "bundle.forbidden", MUST, "Sub-TLV is not allowed in TLV 25") \
    RULE(BUNDLE_NO_COLOR, "bundle.no_color", MUST, "Exclusive member has no admin group") \
    RULE(BUNDLE_NO_SID, "bundle.no_sid", MUST, "Exclusive member has no SID")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define FLAGS_RESERVED 0x3f
#define MEMBER_ID_SIZE 4
#define MEMBERS_IN_LABEL 4

int lsext_hf_bundle, lsext_hf_member_id;
static int hf_flags, hf_flag_p, hf_flag_e, hf_flags_reserved, hf_descriptor_length, hf_member_count;

void lsext_bundle_register(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(lsext_hf_bundle, "bundle", "L2 Bundle Member Attributes", FT_NONE, BASE_NONE),
        LSEXT_FIELD(hf_flags, "bundle.flags", "Flags", FT_UINT8, BASE_HEX),
        LSEXT_FLAG(hf_flag_p, "bundle.flags.p", "Parent sub-TLV (P)", 8,
                   LSEXT_ISIS_BUNDLE_FLAG_PARENT),
        LSEXT_FLAG(hf_flag_e, "bundle.flags.e", "Exclusive (E)", 8,
                   LSEXT_ISIS_BUNDLE_FLAG_EXCLUSIVE),
        LSEXT_MASKED(hf_flags_reserved, "bundle.flags.reserved", "Reserved", FT_UINT8, BASE_HEX,
                     FLAGS_RESERVED),
        LSEXT_FIELD(hf_descriptor_length, "bundle.descriptor_length", "Length", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(hf_member_count, "bundle.member_count", "Member count", FT_UINT8, BASE_DEC),
        LSEXT_FIELD(lsext_hf_member_id, "bundle.member_id", "Member link local ID", FT_UINT32,
                    BASE_DEC_HEX),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

/* The parent context of a TLV's descriptors. */
typedef struct {
    lsext_lsp_ctx *lsp;
    lsext_node_id neighbor;
    lsext_link_descriptors parent;
    bool exclusive;
    guint member_count;
} bundle_ctx;

/* A member as one descriptor lists it, kept until the whole LSP has been read. */
typedef struct {
    lsext_node_id neighbor;
    guint32 id;
    guint order;
    bool exclusive;
    bool has_color;
    bool has_sid;
    proto_item *item;
} bundle_member;

/* Whether a sub-TLV may be in a descriptor, and whether that may have several members. */
typedef enum {
    UNLISTED,
    SHARED,
    PER_MEMBER,
    FORBIDDEN
} sharing;

/* The column for TLV 25 in IANA's registry of these sub-TLVs, which RFC 8668, 5 began. */
static sharing sharing_of(guint type)
{
    static const guint8 table[] = {
        [LSEXT_ISIS_LINK_ADMIN_GROUP] = SHARED,
        [LSEXT_ISIS_LINK_IDS] = SHARED,
        [LSEXT_ISIS_LINK_IPV4_INTERFACE] = SHARED,
        [LSEXT_ISIS_LINK_IPV4_NEIGHBOR] = SHARED,
        [LSEXT_ISIS_LINK_MAX_BW] = SHARED,
        [LSEXT_ISIS_LINK_MAX_RESERVABLE_BW] = SHARED,
        [LSEXT_ISIS_LINK_UNRESERVED_BW] = SHARED,
        [LSEXT_ISIS_LINK_IPV6_INTERFACE] = SHARED,
        [LSEXT_ISIS_LINK_IPV6_NEIGHBOR] = SHARED,
        [LSEXT_ISIS_LINK_EXTENDED_ADMIN_GROUP] = SHARED,
        [LSEXT_ISIS_LINK_TE_METRIC] = SHARED,
        [LSEXT_ISIS_LINK_ATTRIBUTES] = SHARED,
        [LSEXT_ISIS_LINK_PROTECTION] = SHARED,
        [LSEXT_ISIS_LINK_SWITCHING_CAPABILITY] = SHARED,
        [LSEXT_ISIS_LINK_BW_CONSTRAINTS] = SHARED,
        [LSEXT_ISIS_LINK_UNCONSTRAINED_LSPS] = SHARED,
        [LSEXT_ISIS_LINK_ADJUSTMENT_CAPABILITY] = SHARED,
        [LSEXT_ISIS_LINK_SPB_METRIC] = SHARED,
        [LSEXT_ISIS_LINK_SPB_A_OALG] = SHARED,

        [LSEXT_ISIS_LINK_MSD] = PER_MEMBER,
        [LSEXT_ISIS_LINK_GENERIC_METRIC] = PER_MEMBER,
        [LSEXT_ISIS_LINK_DELAY] = PER_MEMBER,
        [LSEXT_ISIS_LINK_MIN_MAX_DELAY] = PER_MEMBER,
        [LSEXT_ISIS_LINK_DELAY_VARIATION] = PER_MEMBER,
        [LSEXT_ISIS_LINK_LOSS] = PER_MEMBER,
        [LSEXT_ISIS_LINK_RESIDUAL_BW] = PER_MEMBER,
        [LSEXT_ISIS_LINK_AVAILABLE_BW] = PER_MEMBER,
        [LSEXT_ISIS_LINK_UTILIZED_BW] = PER_MEMBER,
        [LSEXT_ISIS_LINK_END_X] = PER_MEMBER,
        [LSEXT_ISIS_LINK_LAN_END_X] = PER_MEMBER,

        [LSEXT_ISIS_LINK_REMOTE_AS] = FORBIDDEN,
        [LSEXT_ISIS_LINK_IPV4_REMOTE_ASBR] = FORBIDDEN,
        [LSEXT_ISIS_LINK_IPV6_REMOTE_ASBR] = FORBIDDEN,
        [LSEXT_ISIS_LINK_MTU] = FORBIDDEN,
        [LSEXT_ISIS_LINK_ADJ_SID] = FORBIDDEN,
        [LSEXT_ISIS_LINK_LAN_ADJ_SID] = FORBIDDEN,
        [LSEXT_ISIS_LINK_RTM_CAPABILITY] = FORBIDDEN,
        [LSEXT_ISIS_LINK_IPV6_LOCAL_ASBR] = FORBIDDEN,
        [LSEXT_ISIS_LINK_FLOOD_REFLECTION] = FORBIDDEN,
    };
    /* ASLA is shared too, but left out because it may repeat. */
    return type < G_N_ELEMENTS(table) ? table[type] : UNLISTED;
}

static void check_sharing(lsext_element *element)
{
    lsext_link_ctx *parent_ctx = element->parent_ctx;
    guint type = element->tlv.type;
    guint members = lsext_span_size(parent_ctx->members) / MEMBER_ID_SIZE;
    sharing kind = sharing_of(type);

    /* RFC 8668, 3.2: if a shared attribute repeats, every copy is ignored. */
    parent_ctx->te.ignored =
        kind == SHARED && lsext_octet_set_has(&parent_ctx->repeated_types, type);
    if (parent_ctx->te.ignored)
        LSEXT_BREAK(element, BUNDLE_DUPLICATE,
                    "Sub-TLV %u is repeated in this descriptor; RFC 8668 allows one, and all "
                    "copies must be ignored",
                    type);
    else if (kind == PER_MEMBER && members > 1)
        LSEXT_BREAK(element, BUNDLE_NOT_SHAREABLE,
                    "Sub-TLV %u is shared by %u members; it must have a descriptor of one member",
                    type, members);
    else if (kind == FORBIDDEN)
        LSEXT_BREAK(element, BUNDLE_FORBIDDEN, "Sub-TLV %u must not appear in TLV 25", type);
}

static void find_repeated_types(const lsext_element *descriptor, lsext_link_ctx *list_ctx)
{
    lsext_octet_set seen = {0};
    lsext_span rest = descriptor->rest;
    lsext_tlv tlv;
    while (lsext_tlv_next(&descriptor->decode->bytes, &rest, LSEXT_TLV_WIDTH_1, &tlv))
        if (!lsext_octet_set_add(&seen, tlv.type))
            lsext_octet_set_add(&list_ctx->repeated_types, tlv.type);
}

/* Adds the members to the LSP's list, and returns the index of the first. */
static guint take_members(lsext_element *element, guint count)
{
    bundle_ctx *bundle = element->parent_ctx;
    wmem_array_t **list = &bundle->lsp->bundle_members;
    if (!*list)
        *list = wmem_array_sized_new(element->decode->pinfo->pool, sizeof(bundle_member), 16);
    guint first = wmem_array_get_count(*list);

    for (guint i = 0; i < count; i++) {
        bundle_member member = {.neighbor = bundle->neighbor,
                                .id = (guint32)lsext_peek(element, MEMBER_ID_SIZE),
                                .order = first + i,
                                .exclusive = bundle->exclusive,
                                .item = lsext_show(element, lsext_hf_member_id, MEMBER_ID_SIZE)};
        element->rest.offset += MEMBER_ID_SIZE;
        wmem_array_append_one(*list, member);
        if (i < MEMBERS_IN_LABEL)
            LSEXT_LABEL(element, "%s%u", i ? ", " : plurality(count, ": member ", ": members "),
                        member.id);
    }
    if (count > MEMBERS_IN_LABEL)
        LSEXT_LABEL(element, " and %u more", count - MEMBERS_IN_LABEL);
    bundle->member_count += count;
    return first;
}

static lsext_bundle_advertisement *record_descriptor(const lsext_element *element, guint count)
{
    const bundle_ctx *bundle = element->parent_ctx;
    lsext_record *record = element->decode->record;
    if (!element->decode->wants_contents)
        return NULL;
    lsext_bundle_advertisement *adv =
        LSEXT_RECORD_APPEND(record, &record->adv->bundles, lsext_bundle_advertisement);
    adv->neighbor = bundle->neighbor;
    adv->parent = bundle->parent;
    adv->exclusive = bundle->exclusive;
    adv->members = lsext_record_words(element, count);
    return adv;
}

static void decode_descriptor(lsext_element *element)
{
    const bundle_ctx *bundle = element->parent_ctx;
    if (!lsext_need(element, 1, "member count"))
        return;
    guint count = (guint)lsext_take(element, hf_member_count, 1);
    if (count == 0)
        LSEXT_BREAK(element, BUNDLE_NO_MEMBERS,
                    "The member count is 0; a descriptor must list one or more");
    if (!lsext_need(element, count * MEMBER_ID_SIZE, "member IDs"))
        return;

    lsext_te_data te_data = {0};
    lsext_link_ctx list_ctx = {
        .te = {.te_data = &te_data, .values = &te_data.te.plain},
        .in_descriptor = true,
        .members = {element->rest.offset, element->rest.offset + count * MEMBER_ID_SIZE},
        .bundle = record_descriptor(element, count),
        .check_subtlv = check_sharing};
    guint first = take_members(element, count);
    find_repeated_types(element, &list_ctx);

    guint malformed_before = element->decode->malformed_count;
    lsext_decode_subtlvs(element, &list_ctx, LSEXT_IN_MEMBER);
    /* Damage may hide a colour or a SID, and has been reported already. */
    bool is_damaged = element->decode->malformed_count != malformed_before;
    for (guint i = first; i < first + count; i++) {
        bundle_member *member = wmem_array_index(bundle->lsp->bundle_members, i);
        member->has_color = te_data.has_color || is_damaged;
        member->has_sid = te_data.has_sid || is_damaged;
    }
    if (te_data.te.max.known)
        LSEXT_LABEL(element, " (%s)", lsext_mbps_text(te_data.te.max.mbps).text);
    if (list_ctx.bundle)
        list_ctx.bundle->te = te_data.te;
}

/* A descriptor is given as a TLV with no type. */
static bool next_descriptor(const lsext_bytes *bytes, lsext_span *rest, lsext_tlv *tlv)
{
    if (!lsext_holds(bytes, *rest, 1))
        return false;
    lsext_tlv_take(bytes, rest, 1, LSEXT_TLV_WIDTH_1, tlv);
    return true;
}

static void take_descriptors(lsext_element *element, bundle_ctx *bundle)
{
    static const lsext_decoder decoder = {.name = "Descriptor",
                                          .decode = decode_descriptor,
                                          .bad_length = &LSEXT_RULE_BUNDLE_DESCRIPTOR,
                                          .progressive = true};
    if (lsext_span_size(element->rest) == 0)
        LSEXT_BREAK(element, BUNDLE_NO_DESCRIPTOR,
                    "No descriptor follows the neighbour; RFC 8668 asks for one or more");
    lsext_tlv tlv;
    while (next_descriptor(&element->decode->bytes, &element->rest, &tlv)) {
        lsext_element descriptor = lsext_element_of(element->decode, &tlv, &decoder, bundle);
        descriptor.tree = lsext_add_subtree(element->decode, element->tree,
                                            (lsext_span){tlv.start, tlv.value.end}, decoder.name);
        descriptor.rest.offset = tlv.start;
        lsext_take(&descriptor, hf_descriptor_length, 1);
        lsext_element_decode(&descriptor);
    }
    if (lsext_need_whole(element))
        LSEXT_LABEL(element, ", %u member%s", bundle->member_count,
                    plurality(bundle->member_count, "", "s"));
}

static bool descriptors_fill(const lsext_bytes *bytes, lsext_span rest)
{
    lsext_tlv tlv;
    while (next_descriptor(bytes, &rest, &tlv)) {
        if (lsext_tlv_overruns(&tlv) || tlv.length == 0)
            return false;
        guint count = bytes->data[tlv.value.offset];
        if (count == 0 || 1 + count * MEMBER_ID_SIZE > tlv.length)
            return false;
    }
    return true;
}

/* RFC 8668, 3.1: with the P flag, one of these says which of several parallel links is meant. */
static bool is_parent_subtlv(const lsext_tlv *tlv)
{
    return !lsext_tlv_overruns(tlv) &&
           ((tlv->type == LSEXT_ISIS_LINK_IDS && tlv->length == 8) ||
            (tlv->type == LSEXT_ISIS_LINK_IPV4_INTERFACE && tlv->length == 4) ||
            (tlv->type == LSEXT_ISIS_LINK_IPV6_INTERFACE && tlv->length == 16));
}

/* lsext's own recovery: it looks for the descriptors where the parent sub-TLV should be, and then
 * after it. False if they are in neither place. */
static bool recover_from_bad_parent(lsext_element *element, const lsext_tlv *found)
{
    const lsext_bytes *bytes = &element->decode->bytes;
    LSEXT_BREAK(element, BUNDLE_PARENT,
                "P is set, but type %u of length %u follows; it must be sub-TLV 4 (8 octets), 6 "
                "(4) or 12 (16)",
                found->type, found->length);
    if (!lsext_need_whole(element))
        return false;
    if (descriptors_fill(bytes, element->rest))
        return true;
    lsext_span after = {found->value.end, element->rest.end};
    lsext_skip(element,
               (descriptors_fill(bytes, after) ? after.offset : after.end) - element->rest.offset);
    return lsext_span_size(element->rest) > 0;
}

/* False if the descriptors cannot be located. */
static bool take_parent(lsext_element *element, bundle_ctx *bundle)
{
    lsext_decode *decode = element->decode;
    lsext_span after = element->rest;
    lsext_tlv tlv;
    if (!lsext_tlv_next(&decode->bytes, &after, LSEXT_TLV_WIDTH_1, &tlv)) {
        if (lsext_span_size(after) >= 2)
            return lsext_need_whole(element);
        LSEXT_BREAK(element, BUNDLE_PARENT,
                    "P is set, but the TLV ends; sub-TLV 4, 6 or 12 must follow");
        lsext_skip_rest(element);
        return false;
    }
    if (!is_parent_subtlv(&tlv))
        return recover_from_bad_parent(element, &tlv);

    lsext_te_data te_data = {0};
    lsext_te_ctx list_ctx = {.te_data = &te_data};
    lsext_decode_child(element, &tlv, lsext_subtlv_decoder(decode->settings, tlv.type), &list_ctx);
    bundle->parent = te_data.descriptors;
    element->rest = after;
    return true;
}

static void decode_bundle(lsext_element *element)
{
    static int *const flag_bits[] = {&hf_flag_p, &hf_flag_e, &hf_flags_reserved, NULL};
    if (!lsext_need(element, LSEXT_NODE_ID_SIZE + 1, "neighbour and flags"))
        return;
    bundle_ctx bundle = {.lsp = element->parent_ctx, .neighbor = lsext_take_neighbor(element)};
    guint flags = lsext_take_flags(element, hf_flags, 1, flag_bits);
    bundle.exclusive = flags & LSEXT_ISIS_BUNDLE_FLAG_EXCLUSIVE;
    LSEXT_LABEL(element, ": to %s%s", lsext_node_text(bundle.neighbor).text,
                bundle.exclusive ? ", exclusive" : "");
    if (bundle.exclusive)
        element->decode->tags |= LSEXT_TAG_VTN;
    if (flags & FLAGS_RESERVED)
        LSEXT_BREAK(element, BUNDLE_RESERVED_FLAGS,
                    "Reserved flags 0x%02x are set; only P and E are defined",
                    flags & FLAGS_RESERVED);
    if (element->decode->wants_only_tags)
        return;
    GQueue *recorded =
        element->decode->wants_contents ? &element->decode->record->adv->bundles : NULL;
    guint before = recorded ? recorded->length : 0;
    if (!(flags & LSEXT_ISIS_BUNDLE_FLAG_PARENT) || take_parent(element, &bundle))
        take_descriptors(element, &bundle);
    while (recorded && recorded->length > before && lsext_is_miscounted(element->decode))
        g_queue_pop_tail_link(recorded);
}

/* clang-format off */
static const lsext_usual_tlv member_attributes[] = {
    {LSEXT_ISIS_LINK_ADMIN_GROUP, 4, false}, {LSEXT_ISIS_LINK_MAX_BW, 4, true},
    {LSEXT_ISIS_LINK_EXTENDED_ADMIN_GROUP, 0, false}, {LSEXT_ISIS_LINK_ASLA, 0, false},
    {LSEXT_ISIS_LINK_UTILIZED_BW, 4, true}, {LSEXT_ISIS_LINK_MEMBER_ADJ_SID, 0, false},
    {LSEXT_ISIS_LINK_MEMBER_LAN_ADJ_SID, 0, false}, {LSEXT_ISIS_LINK_END_X, 0, false}, {0}};
#define LAID_FLAGS(parent) LSEXT_LAID_NEIGHBOR, \
    {LSEXT_LAID(0, FLAGS, 8, "the Flags field"), .least = (parent), \
     .most = (parent) | LSEXT_ISIS_BUNDLE_FLAG_EXCLUSIVE}
#define LAID_DESCRIPTOR \
    {LSEXT_LAID(0, LENGTH, 8, "the descriptor's length"), .starts_repeat = true}, \
    {LSEXT_LAID(1, COUNT, 8, "the member count")}, \
    {LSEXT_LAID(1, LIST, 32, "the list of members"), .least = 1, .most = G_MAXUINT32, \
     .is_essential = true}, \
    {LSEXT_LAID(1, TLVS, 8, "the list of sub-TLVs"), .usual = member_attributes}, \
    {0}
static const lsext_layout_field fields_alone[] = {LAID_FLAGS(0), LAID_DESCRIPTOR};
static const lsext_layout_field fields_with_parent[] = {
    LAID_FLAGS(LSEXT_ISIS_BUNDLE_FLAG_PARENT),
    {LSEXT_LAID(0, TYPE, 8, "the parent's sub-TLV"), .least = LSEXT_ISIS_LINK_IDS,
     .most = LSEXT_ISIS_LINK_IPV6_INTERFACE},
    {LSEXT_LAID(1, LENGTH, 8, "the length of the parent's sub-TLV")},
    {LSEXT_LAID(2, LIST, 32, "the parent's identifier"), .least = 1},
    LAID_DESCRIPTOR};
static const lsext_layout layouts[] = {
    {fields_alone, LSEXT_IN_LSP, .clause = "RFC 8668, section 3"},
    {fields_with_parent, LSEXT_IN_LSP, .clause = "RFC 8668, section 3"},
    {0}};
/* clang-format on */

const lsext_decoder lsext_bundle_decoder = {.name = "L2 Bundle Member Attributes",
                                            .layouts = layouts,
                                            .decode = decode_bundle,
                                            .bad_length = &LSEXT_RULE_BUNDLE_TOO_SHORT,
                                            .progressive = true,
                                            .tag = LSEXT_TAG_BUNDLE,
                                            .adds_tags = true,
                                            .marker = &lsext_hf_bundle};

static int compare_members(const void *left, const void *right)
{
    const bundle_member *a = left, *b = right;
    if (a->neighbor != b->neighbor)
        return LSEXT_COMPARE(a->neighbor, b->neighbor);
    return a->id != b->id ? LSEXT_COMPARE(a->id, b->id) : LSEXT_COMPARE(a->order, b->order);
}

/* draft-zhu-lsr-isis-sr-vtn-flexalgo, 3: each member needs an admin group and a SID. */
static void check_member(lsext_decode *decode, const bundle_member *member)
{
    if (member->exclusive && !member->has_color)
        lsext_break_rule(
            decode, member->item, &LSEXT_RULE_BUNDLE_NO_COLOR,
            "Exclusive member %u has no admin group in this LSP; the draft says it must have one",
            member->id);
    if (member->exclusive && !member->has_sid)
        lsext_break_rule(decode, member->item, &LSEXT_RULE_BUNDLE_NO_SID,
                         "Exclusive member %u has no Adj-SID or SRv6 SID in this LSP; the draft "
                         "says it must have one",
                         member->id);
}

void lsext_bundle_check_members(lsext_decode *decode, lsext_lsp_ctx *lsp)
{
    if (!lsp->bundle_members)
        return;
    bundle_member *members = wmem_array_get_raw(lsp->bundle_members);
    guint count = wmem_array_get_count(lsp->bundle_members);
    bool any_lacks = false;
    for (guint i = 0; i < count; i++)
        any_lacks |= members[i].exclusive && !(members[i].has_color && members[i].has_sid);
    if (!any_lacks)
        return;

    /* What one descriptor lacks, another for the same member may supply. */
    wmem_array_sort(lsp->bundle_members, compare_members);
    for (guint i = 0; i < count;) {
        bundle_member merged = members[i];
        for (; i < count && members[i].neighbor == merged.neighbor && members[i].id == merged.id;
             i++) {
            merged.exclusive |= members[i].exclusive;
            merged.has_color |= members[i].has_color;
            merged.has_sid |= members[i].has_sid;
        }
        check_member(decode, &merged);
    }
}

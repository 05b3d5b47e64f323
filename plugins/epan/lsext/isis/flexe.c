/* SPDX-License-Identifier: GPL-2.0-or-later */
/* draft-zhu-ccamp-flexe-link-advertisement: the FlexE Interface sub-TLV, and the sub-link bit in
 * the Link Attributes sub-TLV of RFC 5029. */
#include "base/format.h"
#include "isis/isis.h"
#include "tree/fields.h"
#include "tree/near_miss.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(FLEXE_LENGTH, "flexe.bad_length", MALFORMED, "FlexE Interface sub-TLV is not 8 octets") \
    RULE(FLEXE_DUPLICATE, "flexe.duplicate", MUST, \
         "Second FlexE Interface sub-TLV for a granularity") \
    RULE(FLEXE_RESERVED_BITS, "flexe.reserved_bits", SHOULD, "FlexE reserved bits are set") \
    RULE(FLEXE_RESERVED_GRANULARITY, "flexe.reserved_granularity", SHOULD, \
         "FlexE granularity is 0 or 255") \
    RULE(FLEXE_UNASSIGNED_GRANULARITY, "flexe.unassigned_granularity", HINT, \
         "FlexE granularity is unassigned") \
    RULE(LINK_ATTR_LENGTH, "link_attr.bad_length", MALFORMED, \
         "Link Attributes sub-TLV is not 2 octets") \
    RULE(LINK_ATTR_DUPLICATE, "link_attr.duplicate", MUST, \
         "Second Link Attributes sub-TLV for a neighbour")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

#define GRANULARITY_BITS 8
#define STANDARD_LINK_ATTR_BITS                                                                    \
    (LSEXT_ISIS_LINK_FLAG_PROTECTED | LSEXT_ISIS_LINK_FLAG_NOT_FOR_PROTECTION |                    \
     LSEXT_ISIS_LINK_FLAG_FLOODING_EDGE)

static int hf_flexe, hf_group, hf_granularity, hf_reserved, hf_slots, hf_available_bw, hf_ignored;
static int hf_link_attr, hf_link_attr_flags, hf_protected, hf_excluded, hf_flooding, hf_sublink;
static int hf_unassigned_bits;

static void register_fields(void)
{
    static const value_string granularities[] = {{LSEXT_FLEXE_RESERVED_LOW, "Reserved"},
                                                 {LSEXT_FLEXE_5G, "5G"},
                                                 {LSEXT_FLEXE_RESERVED_HIGH, "Reserved"},
                                                 {0, NULL}};
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_flexe, "flexe", "FlexE Interface", FT_NONE, BASE_NONE),
        LSEXT_FIELD(hf_group, "flexe.group", "Group number", FT_UINT32, BASE_DEC),
        LSEXT_ROW(hf_granularity, "flexe.granularity", "Granularity", FT_UINT8,
                  BASE_DEC | BASE_SPECIAL_VALS, VALS(granularities), 0),
        LSEXT_FIELD(hf_reserved, "flexe.reserved", "Reserved", FT_UINT8, BASE_HEX),
        LSEXT_FIELD(hf_slots, "flexe.available_slots", "Available slots", FT_UINT32, BASE_DEC),
        LSEXT_AMOUNT(hf_available_bw, "flexe.available_bw", "Available bandwidth", FT_UINT64,
                     lsext_units_mbps),
        LSEXT_FIELD(hf_ignored, "flexe.ignored", "Ignored", FT_BOOLEAN, BASE_NONE),
        LSEXT_FIELD(hf_link_attr, "link_attr", "Link Attributes", FT_NONE, BASE_NONE),
        LSEXT_FIELD(hf_link_attr_flags, "link_attr.flags", "Flags", FT_UINT16, BASE_HEX),
        LSEXT_FLAG(hf_sublink, "link_attr.flexe_sublink", "Channelized FlexE sub-link", BASE_NONE,
                   0),
        LSEXT_FLAG(hf_flooding, "link_attr.flooding_edge", "Edge enabled for flooding", 16,
                   LSEXT_ISIS_LINK_FLAG_FLOODING_EDGE),
        LSEXT_FLAG(hf_excluded, "link_attr.excluded_from_protection",
                   "Excluded from local protection", 16, LSEXT_ISIS_LINK_FLAG_NOT_FOR_PROTECTION),
        LSEXT_FLAG(hf_protected, "link_attr.local_protection", "Local protection available", 16,
                   LSEXT_ISIS_LINK_FLAG_PROTECTED),
        LSEXT_FIELD(hf_unassigned_bits, "link_attr.unassigned", "Unassigned bits", FT_UINT16,
                    BASE_HEX),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

/* The draft, 2: a word holds the group number, the granularity and reserved bits. The group has 20
 * bits in the prose and 19 in the figure. */
static guint reserved_bits(int layout)
{
    return layout == LSEXT_LAYOUT_FIGURE ? 5 : 4;
}

static guint8 granularity_in(guint32 word, int layout)
{
    return (guint8)(word >> reserved_bits(layout));
}

/* For fields whose position is a preference, and so cannot be a registered mask. */
static void show_bits(const lsext_element *element, int field, guint size, guint32 mask)
{
    if (!lsext_is_read(element, field))
        return;
    tvbuff_t *tvb = element->decode->tvb;
    int offset = (int)element->rest.offset;
    guint32 word = (guint32)lsext_peek(element, size);
    guint32 value = (word & mask) >> g_bit_nth_lsf(mask, -1);
    proto_item *item =
        field == hf_sublink
            ? proto_tree_add_boolean(element->tree, field, tvb, offset, (int)size, value != 0)
            : proto_tree_add_uint(element->tree, field, tvb, offset, (int)size, value);
    if (!element->decode->wants_labels)
        return;
    char pattern[sizeof ".... " * 8];
    char *next = pattern;
    for (int bit = 8 * (int)size - 1; bit >= 0; bit--) {
        *next++ = (char)(mask >> bit & 1 ? '0' + (word >> bit & 1) : '.');
        if (bit % 4 == 0)
            *next++ = ' ';
    }
    *next = '\0';
    proto_item_prepend_text(item, "%s= ", pattern);
}

static void check_granularity(lsext_element *element, guint32 word, guint8 granularity)
{
    bool is_prose = element->decode->rulings.flexe_layout == LSEXT_LAYOUT_PROSE;
    int other_layout = is_prose ? LSEXT_LAYOUT_FIGURE : LSEXT_LAYOUT_PROSE;
    const char *hint = granularity_in(word, other_layout) != LSEXT_FLEXE_5G ? ""
                       : is_prose ? " (lsext.flexe_layout:figure would read 5G)"
                                  : " (lsext.flexe_layout:prose would read 5G)";
    if (granularity == LSEXT_FLEXE_RESERVED_LOW || granularity == LSEXT_FLEXE_RESERVED_HIGH)
        LSEXT_BREAK(element, FLEXE_RESERVED_GRANULARITY,
                    "Granularity %u is reserved; the draft assigns only 1, for 5G%s", granularity,
                    hint);
    else if (granularity != LSEXT_FLEXE_5G)
        LSEXT_BREAK(element, FLEXE_UNASSIGNED_GRANULARITY,
                    "Granularity %u is unassigned; the draft assigns only 1, for 5G%s", granularity,
                    hint);
}

static lsext_flexe take_flexe(lsext_element *element)
{
    int layout = element->decode->rulings.flexe_layout;
    guint reserved_count = reserved_bits(layout);
    guint group_shift = GRANULARITY_BITS + reserved_count;
    guint32 reserved_mask = (1U << reserved_count) - 1;
    guint32 word = (guint32)lsext_peek(element, 4);
    lsext_flexe flexe = {.group = word >> group_shift, .granularity = granularity_in(word, layout)};

    show_bits(element, hf_group, 4, G_MAXUINT32 << group_shift);
    show_bits(element, hf_granularity, 4, 0xffU << reserved_count);
    show_bits(element, hf_reserved, 4, reserved_mask);
    element->rest.offset += 4;
    flexe.available_slots = (guint32)lsext_take(element, hf_slots, 4);

    guint reserved = word & reserved_mask;
    if (reserved)
        LSEXT_BREAK(element, FLEXE_RESERVED_BITS, "Reserved bits are 0x%x; they should be 0",
                    reserved);
    check_granularity(element, word, flexe.granularity);
    return flexe;
}

static void decode_flexe(lsext_element *element)
{
    lsext_decode *decode = element->decode;
    lsext_link_ctx *parent_ctx = element->parent_ctx;
    int value = (int)element->rest.offset;
    lsext_flexe flexe = take_flexe(element);
    /* The draft, 2: only the first sub-TLV for each granularity counts. */
    bool is_first = lsext_octet_set_add(&parent_ctx->flexe_granularities, flexe.granularity);

    LSEXT_LABEL(element, ": group %u, %u ", flexe.group, flexe.available_slots);
    if (flexe.granularity == LSEXT_FLEXE_5G)
        LSEXT_LABEL(element, "x 5G slots free");
    else
        LSEXT_LABEL(element, "slots of granularity %u free", flexe.granularity);

    if (!is_first) {
        LSEXT_LABEL(element, " (ignored)");
        if (element->tree)
            proto_item_set_generated(
                proto_tree_add_boolean(element->tree, hf_ignored, decode->tvb, value, 8, true));
        LSEXT_BREAK(element, FLEXE_DUPLICATE,
                    "Granularity %u is repeated for this neighbour; the draft allows one, and the "
                    "rest must be ignored",
                    flexe.granularity);
        return;
    }
    if (flexe.granularity == LSEXT_FLEXE_5G && element->tree) {
        guint64 mbps = (guint64)flexe.available_slots * LSEXT_FLEXE_5G_MBPS;
        proto_item_set_generated(
            proto_tree_add_uint64(element->tree, hf_available_bw, decode->tvb, value + 4, 4, mbps));
        LSEXT_LABEL(element, " (%s)", lsext_mbps_text((double)mbps).text);
    }
    if (parent_ctx->link && !lsext_has_shifted_fields(decode))
        *LSEXT_RECORD_APPEND(decode->record, &parent_ctx->link->flexe, lsext_flexe) = flexe;
}

/* clang-format off */
#define FLEXE_FIELDS(group_bits) (const lsext_layout_field[]){ \
    {LSEXT_LAID(0, GROUP, 0, "the word of group and granularity")}, \
    {LSEXT_LAID(1, NUMBER, group_bits, "the group number"), .least = 1, .most = 0xfffff}, \
    {LSEXT_LAID(1, NUMBER, GRANULARITY_BITS, "the granularity"), \
     .least = LSEXT_FLEXE_5G, .most = LSEXT_FLEXE_5G, .is_essential = true}, \
    {LSEXT_LAID(1, FLAGS, 24 - (group_bits), "the Reserved field")}, \
    {LSEXT_LAID(0, NUMBER, 32, "the Available Slots field"), .most = LSEXT_MAX_FLEXE_SLOTS}, \
    {0}}
#define CLAUSE "draft-zhu-ccamp-flexe-link-advertisement-01, section 2"
static const lsext_layout layouts[] = {
    {FLEXE_FIELDS(20), LSEXT_IN_NEIGHBOR, .clause = CLAUSE},
    {FLEXE_FIELDS(19), LSEXT_IN_NEIGHBOR, .clause = CLAUSE, .ruling = "lsext.flexe_layout:figure"},
    {0}};
/* clang-format on */

const lsext_decoder lsext_flexe_decoder = {.name = "FlexE Interface",
                                           .layouts = layouts,
                                           .decode = decode_flexe,
                                           .bad_length = &LSEXT_RULE_FLEXE_LENGTH,
                                           .length = 8,
                                           .tag = LSEXT_TAG_FLEXE,
                                           .marker = &hf_flexe,
                                           .registers = register_fields};

/* The draft, 3 leaves the bit TBD, so it is a preference, which may name several. */
static guint sublink_mask(const lsext_settings *settings)
{
    guint mask = 0;
    for (guint bit = 0x8000; bit; bit >>= 1)
        if (lsext_extension_at(settings, LSEXT_REGISTRY_LINK_ATTR_BIT, bit))
            mask |= bit;
    return mask;
}

static void show_link_attr_bits(const lsext_element *element, guint sublink_bits, guint unassigned)
{
    lsext_show(element, hf_link_attr_flags, 2);
    if (sublink_bits)
        show_bits(element, hf_sublink, 2, sublink_bits);
    lsext_show(element, hf_flooding, 2);
    lsext_show(element, hf_excluded, 2);
    lsext_show(element, hf_protected, 2);
    if (unassigned)
        lsext_add_generated(element, hf_unassigned_bits, element->rest, unassigned);
}

static void decode_link_attr(lsext_element *element)
{
    lsext_link_ctx *parent_ctx = element->parent_ctx;
    guint flags = (guint)lsext_peek(element, 2);
    guint sublink_bits = sublink_mask(element->decode->settings);
    guint unassigned = flags & ~sublink_bits & ~STANDARD_LINK_ATTR_BITS;
    bool is_sublink = flags & sublink_bits;
    if (element->tree)
        show_link_attr_bits(element, sublink_bits, unassigned);
    if (is_sublink) {
        LSEXT_LABEL(element, ": Channelized FlexE sub-link");
        element->decode->tags |= LSEXT_TAG_FLEXE;
    } else {
        LSEXT_LABEL(element, ": flags 0x%04x", flags);
    }

    for (guint bit = 1; bit <= unassigned; bit <<= 1)
        if (unassigned & bit)
            lsext_note_undecoded_bit(element->decode, &element->tlv, bit,
                                     is_sublink ? LSEXT_NO_EXTENSION : LSEXT_FLEXE_SUBLINK_BIT);

    /* RFC 5029, 2: only a neighbour's first counts. In a descriptor of TLV 25, bundle.c checks for
     * repeats. */
    if (parent_ctx->has_link_attr && parent_ctx->neighbor_tlv)
        LSEXT_BREAK(element, LINK_ATTR_DUPLICATE,
                    "Link Attributes are repeated for this neighbour; RFC 5029 allows one, and the "
                    "first counts");
    else if (parent_ctx->link)
        parent_ctx->link->flexe_sublink = is_sublink;
    parent_ctx->has_link_attr = true;
}

const lsext_decoder lsext_link_attr_decoder = {.name = "Link Attributes",
                                               .decode = decode_link_attr,
                                               .bad_length = &LSEXT_RULE_LINK_ATTR_LENGTH,
                                               .length = 2,
                                               .tag = LSEXT_TAG_LINK_ATTR,
                                               .adds_tags = true,
                                               .marker = &hf_link_attr};

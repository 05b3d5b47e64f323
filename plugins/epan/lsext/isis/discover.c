/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tries the TLVs and sub-TLVs on free code points as each extension, for the codepoints report.
 * What counts as a fit is lsext's own heuristic. */
#include "isis/isis.h"

#define LINK_ATTR_LENGTH 2

#define BROKE(set, rule) lsext_rule_set_has(&(set), &LSEXT_RULE_##rule)

static guint missing_bandwidths(lsext_rule_set broken)
{
    return BROKE(broken, PHYS_NO_MAX_BW) + BROKE(broken, PHYS_NO_UTILIZED_BW);
}

/* Counts the broken rules that speak against the extension. A sender of the real thing might break
 * the others. */
static guint structural_errors(lsext_rule_set broken)
{
    return broken.count - missing_bandwidths(broken) - BROKE(broken, PHYS_MISPLACED);
}

/* Decodes the TLV as the extension, on a copy of the state. */
static lsext_rule_set rules_broken(lsext_decode attempt, const lsext_tlv *tlv,
                                   lsext_extension extension, const lsext_link_ctx *parent_list)
{
    lsext_te_data te_data = {0};
    lsext_link_ctx list_ctx = {.te = {.te_data = &te_data},
                               .neighbor_tlv = parent_list->neighbor_tlv,
                               .in_descriptor = parent_list->in_descriptor,
                               .members = parent_list->members};
    lsext_element element =
        lsext_element_of(&attempt, tlv, lsext_extension_decoder(extension), &list_ctx);
    lsext_element_decode(&element);
    return attempt.broken;
}

static lsext_trial *add_trial(lsext_decode *decode, lsext_extension extension, guint code)
{
    lsext_trial *trial = LSEXT_RECORD_APPEND(decode->record, &decode->record->trials, lsext_trial);
    trial->extension = extension;
    trial->code = (guint16)code;
    return trial;
}

static bool is_worth_trying(const lsext_decode *decode, lsext_registry registry,
                            const lsext_tlv *tlv)
{
    return lsext_code_is_free(registry, tlv->type) &&
           lsext_holds(&decode->bytes, tlv->value, tlv->length);
}

/* For the extensions whose lengths and counts would hardly add up by chance. */
static void try_structure(lsext_decode *decode, const lsext_tlv *tlv, lsext_extension extension,
                          const lsext_link_ctx *parent_ctx)
{
    lsext_trial *trial = add_trial(decode, extension, tlv->type);
    lsext_rule_set broken = rules_broken(lsext_decode_trial(decode), tlv, extension, parent_ctx);
    trial->fits = structural_errors(broken) == BROKE(broken, ENDXU_BEHAVIOR);
    trial->distinctive = structural_errors(broken) == 0;
    lsext_judge_trial(decode, tlv, trial);
}

void lsext_discover_tlv(lsext_decode *decode, const lsext_tlv *tlv)
{
    static const lsext_link_ctx top_level;
    if (is_worth_trying(decode, LSEXT_REGISTRY_ISIS_TLV, tlv))
        try_structure(decode, tlv, LSEXT_PHYS_TLV, &top_level);
}

static void try_flexe(lsext_decode *decode, const lsext_tlv *tlv, const lsext_link_ctx *parent_ctx)
{
    lsext_decode attempt = lsext_decode_trial(decode);
    lsext_rule_set broken = rules_broken(attempt, tlv, LSEXT_FLEXE_SUBTLV, parent_ctx);
    attempt.rulings.flexe_layout = attempt.rulings.flexe_layout == LSEXT_LAYOUT_PROSE
                                       ? LSEXT_LAYOUT_FIGURE
                                       : LSEXT_LAYOUT_PROSE;
    lsext_rule_set broken_by_other = rules_broken(attempt, tlv, LSEXT_FLEXE_SUBTLV, parent_ctx);
    /* An unassigned granularity is no evidence for FlexE or against it. */
    if (broken.count == 1 && BROKE(broken, FLEXE_UNASSIGNED_GRANULARITY) && broken_by_other.count)
        return;

    lsext_trial *trial = add_trial(decode, LSEXT_FLEXE_SUBTLV, tlv->type);
    trial->fits = !broken.count;
    trial->fits_other = !broken_by_other.count;
    trial->distinctive =
        (trial->fits || trial->fits_other) &&
        lsext_uint(&decode->bytes, tlv->value.offset + 4, 4) <= LSEXT_MAX_FLEXE_SLOTS;
    lsext_judge_trial(decode, tlv, trial);
}

/* Flags and an ID alone would fit any short value, so a bandwidth must be there too. */
static bool phys_fits(lsext_decode *decode, const lsext_tlv *tlv, const lsext_link_ctx *parent_ctx,
                      int width)
{
    lsext_decode attempt = lsext_decode_trial(decode);
    attempt.rulings.phys_flags_width = width;
    lsext_rule_set broken = rules_broken(attempt, tlv, LSEXT_PHYS_SUBTLV, parent_ctx);
    return structural_errors(broken) == 0 && missing_bandwidths(broken) < 2;
}

static void try_phys(lsext_decode *decode, const lsext_tlv *tlv, const lsext_link_ctx *parent_ctx)
{
    lsext_trial *trial = add_trial(decode, LSEXT_PHYS_SUBTLV, tlv->type);
    int width =
        (int)lsext_phys_flags_width(&decode->bytes, tlv->value, decode->rulings.phys_flags_width);
    trial->value = (guint32)width;
    trial->fits = phys_fits(decode, tlv, parent_ctx, width);
    trial->fits_other =
        phys_fits(decode, tlv, parent_ctx, width == LSEXT_WIDTH_8 ? LSEXT_WIDTH_16 : LSEXT_WIDTH_8);
    trial->distinctive = true;
    lsext_judge_trial(decode, tlv, trial);
}

static void try_link_attr_bits(lsext_decode *decode, const lsext_tlv *tlv)
{
    if (tlv->length != LINK_ATTR_LENGTH ||
        !lsext_holds(&decode->bytes, tlv->value, LINK_ATTR_LENGTH))
        return;
    guint flags = (guint)lsext_uint(&decode->bytes, tlv->value.offset, LINK_ATTR_LENGTH);
    for (guint bit = 1; bit <= flags; bit <<= 1)
        if ((flags & bit) && lsext_code_is_free(LSEXT_REGISTRY_LINK_ATTR_BIT, bit))
            add_trial(decode, LSEXT_FLEXE_SUBLINK_BIT, bit)->fits = true;
}

void lsext_discover_subtlv(lsext_decode *decode, const lsext_tlv *tlv, const void *link_ctx)
{
    const lsext_link_ctx *parent_ctx = link_ctx;
    if (tlv->type == LSEXT_ISIS_LINK_ATTRIBUTES)
        try_link_attr_bits(decode, tlv);
    if (!is_worth_trying(decode, LSEXT_REGISTRY_ISIS_SUBTLV, tlv))
        return;
    if (parent_ctx->neighbor_tlv) {
        try_flexe(decode, tlv, parent_ctx);
        try_phys(decode, tlv, parent_ctx);
    } else if (parent_ctx->in_descriptor) {
        try_structure(decode, tlv, LSEXT_ENDXU_SUBTLV, parent_ctx);
        try_structure(decode, tlv, LSEXT_LAN_ENDXU_SUBTLV, parent_ctx);
    }
}

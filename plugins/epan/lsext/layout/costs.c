/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "layout/costs.h"

enum {
    COST_OF_FIELDS_IN_PLACE = -8,
    COST_OF_NEAR_VALUE = -4,
};

/* One that is far off, or is 0, is more likely made of other fields' octets. */
static int cost_of_value(const lsext_layout_field *field, guint64 found)
{
    const int farthest = -2 * COST_OF_NEAR_VALUE;
    int distance = 2 * ((int)g_bit_storage((gulong)found) - (int)g_bit_storage(field->most)) - 4;
    if (field->kind == LSEXT_FIELD_FLAGS)
        distance = lsext_bit_count(found & ~(guint64)field->most) / 2;
    else if (found == 0 && field->least < field->most)
        distance = farthest;
    return COST_OF_NEAR_VALUE + CLAMP(distance, 0, farthest);
}

static int cost_of_width(const lsext_variant *variant)
{
    const lsext_layout_field *field = variant->field;
    guint found = variant->bits, drafted = field->bits;
    if (field->kind == LSEXT_FIELD_OPAQUE && field->depth == 0 && found == drafted + 8)
        return -1; /* a node ID for a system ID */
    if (variant->other)
        return 0; /* the other protocol's header */
    if (field->kind == LSEXT_FIELD_FLAGS && found <= 32 && found != 24)
        return 0;
    /* Odd widths are rare, and so are those that are far from the draft's. */
    bool is_odd = drafted % 8 == 0 && (found == 24 || found == 48 || found == 56);
    return 1 + 3 * is_odd + (4 * found <= drafted) + 7 * (found > 2 * drafted) +
           (variant->layout->is_featureless && found > drafted);
}

int lsext_cost_of(const lsext_variant *variant, const lsext_match *match)
{
    switch (variant->mistake) {
    case LSEXT_NO_MISTAKE:
        return COST_OF_FIELDS_IN_PLACE;
    case LSEXT_VALUE:
        return cost_of_value(variant->field, match->found);
    case LSEXT_LEFT_OUT:
        return variant->field->kind == LSEXT_FIELD_FLAGS ? -1 : variant->lacks_essential;
    case LSEXT_WIDTH:
        return cost_of_width(variant);
    case LSEXT_TLV_SIZE:
    case LSEXT_BYTE_ORDER:
    case LSEXT_BOTH_LEFT_OUT:
        return 1;
    case LSEXT_ORDER:
        return 2 + (variant->distance + 1) / 2;
    case LSEXT_ADDED:
        return variant->bits == 24 || variant->bits > 32 ? 4 : 3;
    default:
        return 0;
    }
}

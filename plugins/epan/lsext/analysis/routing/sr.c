/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/sr.h"

const lsext_node *lsext_node_with_srgb(const lsext_node *node)
{
    const lsext_node *other = node->srgb.count ? NULL : lsext_other_level(node);
    return other ? other : node;
}

guint64 lsext_srgb_size(const lsext_node *node)
{
    guint64 size = 0;
    LSEXT_FOR (const lsext_label_range, range, lsext_node_with_srgb(node)->srgb)
        size += range->size;
    return size;
}

/* RFC 8660, 2.3: no range may have a reserved label, or overlap another. */
static bool has_valid_srgb(const lsext_node *node)
{
    LSEXT_FOR (const lsext_label_range, range, node->srgb) {
        if (range->first <= LSEXT_LAST_RESERVED_LABEL)
            return false;
        for (const lsext_label_range *other = node->srgb.items; other < range; other++)
            if (other->first < range->first + range->size &&
                range->first < other->first + other->size)
                return false;
    }
    return true;
}

/* The index counts through the ranges, in the order advertised (RFC 8660, 2.4). */
lsext_optional lsext_label_at(const lsext_node *node, guint32 index)
{
    node = lsext_node_with_srgb(node);
    LSEXT_FOR (const lsext_label_range, range, node->srgb) {
        if (index < range->size)
            return (lsext_optional){range->first + index <= LSEXT_LABEL_MASK &&
                                        has_valid_srgb(node),
                                    range->first + index};
        index -= range->size;
    }
    return (lsext_optional){0};
}

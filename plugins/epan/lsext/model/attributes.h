/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Link identifiers, colours and other attributes: comparing them and putting parts together. */
#ifndef LSEXT_MODEL_ATTRIBUTES_H
#define LSEXT_MODEL_ATTRIBUTES_H

#include "model/record.h"

/* How far apart two floats of one bandwidth may be, each rounded in its own way. */
#define LSEXT_BANDWIDTH_TOLERANCE 1e-6

/* Ordered so that the greater of two verdicts on one pair of links counts. */
typedef enum {
    LSEXT_UNDECIDED, /* no kind of identifier is on both sides */
    LSEXT_SAME,
    LSEXT_DIFFERENT
} lsext_likeness;

lsext_likeness lsext_compare_ends(const lsext_link_ends *a, const lsext_link_ends *b);
/* Whether `b` is the other direction of `a`. */
lsext_likeness lsext_compare_reverse(const lsext_link_ends *a, const lsext_link_ends *b);
bool lsext_has_identifiers(const lsext_link_ends *ends);

/* These add what `part` says and the whole does not say yet. */
void lsext_merge_ends(lsext_link_ends *whole, const lsext_link_ends *part);
void lsext_merge_groups(lsext_admin_groups *whole, const lsext_admin_groups *part);
void lsext_merge_te(lsext_te *whole, const lsext_te *part);

static inline bool lsext_has_groups(const lsext_admin_groups *groups)
{
    return groups->has_group || groups->has_extended;
}

/* The longest extended admin group that fits an IS-IS sub-TLV. */
#define LSEXT_COLOR_WORDS 63

typedef struct {
    guint32 word[LSEXT_COLOR_WORDS];
} lsext_colors;

lsext_colors lsext_colors_of(const lsext_admin_groups *groups);
/* The colours that Flex-Algo sees on a link or member. */
lsext_colors lsext_flex_colors(const lsext_te *te);
/* Whether those are taken from the plain sub-TLVs only because there is no ASLA at all. */
bool lsext_has_plain_colors_only(const lsext_te *te);

void lsext_colors_add(lsext_colors *colors, const lsext_colors *more);
lsext_colors lsext_colors_in_both(const lsext_colors *a, const lsext_colors *b);
lsext_colors lsext_colors_without(const lsext_colors *colors, const lsext_colors *removed);
bool lsext_colors_meet(const lsext_colors *a, const lsext_colors *b);
guint lsext_colors_count(const lsext_colors *colors);
/* The lowest colour above `after`, or -1. Start with -1. */
int lsext_next_color(const lsext_colors *colors, int after);

static inline bool lsext_has_color(const lsext_colors *colors)
{
    return lsext_next_color(colors, -1) >= 0;
}

/* "no colour", "colour 1" or "colours 1, 40" */
const char *lsext_colors_text(lsext_arena *arena, const lsext_colors *colors);

#endif

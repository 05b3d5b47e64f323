/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Attributes, and differences between them, as JSON and in words. */
#ifndef LSEXT_REPORT_HISTORY_ATTR_FORMAT_H
#define LSEXT_REPORT_HISTORY_ATTR_FORMAT_H

#include "analysis/diff/diff.h"
#include "report/common/rows.h"

/* Puts an attribute's value. A NULL `attr` becomes null, or false for a flag. */
void lsext_put_attr(lsext_value *object, const char *key, lsext_attr_id attribute,
                    const lsext_attr *attr);

/* The phrases in which `compare` and `events` differ. Each array is for what only the left side
 * has, then for what only the right side has. */
typedef struct {
    const char *between, *after; /* between and after two values */
    const char *before_flag[2], *after_flag[2];
    const char *after_compound[2];
} lsext_wording;

/* "metric 30 to 55", or "member 201: colours 1 to 2". A compound's `ignored` fields are left
 * out. */
void lsext_append_difference(GString *out, const lsext_wording *wording,
                             const lsext_attr_mask *ignored, const lsext_attr *left,
                             const lsext_attr *right);
/* "prefix 192.0.2.0/24 moves to B: metric 10 to 20", for a compound that is `left` on one router
 * and then `right` on another. `router` is the second if it `names_left`, else the first. */
void lsext_append_move(GString *out, const lsext_wording *wording, const lsext_attr *left,
                       const lsext_attr *right, bool names_left, const char *router);

#endif

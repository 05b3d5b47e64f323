/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Elements that no decoder reads: they are recorded, with the extension that they resemble. */
#ifndef LSEXT_TREE_UNDECODED_H
#define LSEXT_TREE_UNDECODED_H

#include "tree/insert.h"

void lsext_undecoded_register(void);

/* What a scan makes of a code point that has no decoder. */
static inline lsext_found lsext_found_at(lsext_registry registry, guint code)
{
    return lsext_code_is_assigned(registry, (guint16)code) ? 0 : LSEXT_FOUND_UNASSIGNED;
}

/* The extension that a TLV of the decode's list resembles at a code point with no standard. */
lsext_extension lsext_resembled_by(const lsext_decode *decode, const lsext_tlv *tlv);

/* For a TLV of the decode's list. If its code point `is_common` in real networks, only an exact fit
 * is looked for. Its node is looked for at the cursor. Returns the extension that it resembles, if
 * any. */
lsext_extension lsext_note_undecoded(lsext_decode *decode, const lsext_tlv *tlv, bool is_common,
                                     lsext_tree_cursor *cursor);

/* For an unassigned bit in the flags that are the TLV's value. */
void lsext_note_undecoded_bit(lsext_decode *decode, const lsext_tlv *tlv, guint bit,
                              lsext_extension may_be);

/* Sets `is_near_miss` in a finished trial of a TLV of the decode's list. */
void lsext_judge_trial(const lsext_decode *decode, const lsext_tlv *tlv, lsext_trial *trial);

#endif

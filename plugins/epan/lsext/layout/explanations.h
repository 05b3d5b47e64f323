/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the layout that an element has, or would have but for one mistake. The weights and limits
 * are lsext's own heuristic; docs/undecoded.md has how often they raise a false alarm. */
#ifndef LSEXT_LAYOUT_EXPLANATIONS_H
#define LSEXT_LAYOUT_EXPLANATIONS_H

#include "layout/match.h"

/* An element to explain. */
typedef struct {
    const lsext_bytes *bytes;
    lsext_tlv tlv;
    lsext_place place;
    bool is_taken; /* its code point is a standard's or a vendor's, so more evidence is needed */
    bool wants_only_exact;
    guint prefix_size;        /* of what precedes each TLV in its list */
    int outer_count;          /* as in lsext_match_input */
    bool has_enterprise_code; /* if its code point is for private use */
} lsext_subject;

typedef struct {
    const lsext_variant *variant; /* NULL if there is none */
    lsext_extension extension;
    lsext_match match;
    int rank;
    bool is_exact; /* needs no mistake */
    guint size;    /* of the value that fits, which its length may get wrong */
} lsext_explanation;

/* Ready when zeroed. */
typedef struct {
    lsext_explanation best;
    /* Other mistakes that explain it as well, or else other extensions; the best first. */
    guint other_count;
    lsext_explanation others[3];
} lsext_explanations;

/* Tries the subject as one element, and keeps the result if it is the best so far. An element
 * `is_expected` if its code point or its context speaks for it. */
void lsext_try_layouts(lsext_explanations *explanations, const lsext_subject *subject,
                       const lsext_layout *layouts, lsext_extension extension, bool is_expected);

/* Whether the explanation's mistake puts fields where the draft has others, so that any value read
 * would be a guess. */
bool lsext_explanation_shifts_fields(const lsext_explanation *explanation,
                                     const lsext_subject *subject);

/* Evidence that chance would never give. */
#define LSEXT_STRONG_EVIDENCE 32

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a BGP-LS export lacks, keeps or changes of what IS-IS flooded. */
#ifndef LSEXT_ANALYSIS_COMPARE_COMPARE_H
#define LSEXT_ANALYSIS_COMPARE_COMPARE_H

#include "analysis/diff/ted_differ.h"
#include "model/model.h"

/* The two sides of each pair below, and of each lsext_difference. */
enum {
    LSEXT_FLOODED,
    LSEXT_EXPORTED,
    LSEXT_SIDES
};

/* Keeps a differ on each database, and remembers their recent changes. */
typedef struct lsext_comparer lsext_comparer;

/* Make it before the model's first input, and free it before the model. */
lsext_comparer *lsext_comparer_new(lsext_model *model);
void lsext_comparer_free(lsext_comparer *comparer);
lsext_ted_differ *lsext_comparer_side(const lsext_comparer *comparer, guint side);

typedef struct {
    lsext_difference difference;
    const lsext_frames *frames[LSEXT_SIDES]; /* or NULL */
    const lsext_attr_mask *ignored;          /* the fields that did not count */
    bool is_outside_ted;                     /* it is about a prefix */
    bool has_parallel; /* for a stale link: IS-IS has others to that neighbour */
    bool is_pending;   /* the change may still be on its way */
    bool is_in_doubt;  /* something that the capture lacks could explain it */
} lsext_disagreement;

/* An attribute that IS-IS has, and that the speaker never exports. */
typedef struct {
    lsext_attr_id attribute;
    lsext_attr_id parent; /* the compound that it is a field of */
} lsext_omission;

/* The result. It points into the comparer, and lasts until the model changes. */
typedef struct {
    lsext_area_set *area_sets[LSEXT_SIDES];
    GArray *disagreements; /* lsext_disagreement, by router and link; then by router and prefix */
    GQueue not_exported;   /* lsext_omission */
    bool omits_pseudonodes;
    GQueue not_compared;     /* char, each a sentence */
    guint nodes, links;      /* that both sides have */
    bool lacks_start;        /* the capture has the start of no BGP session */
    lsext_attr_mask ignored; /* the attributes that are not compared */
    lsext_arena arena;
} lsext_comparison;

lsext_comparison *lsext_compare(lsext_comparer *comparer, const lsext_model *model);
void lsext_comparison_free(lsext_comparison *comparison);

#endif

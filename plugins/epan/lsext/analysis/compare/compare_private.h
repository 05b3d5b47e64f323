/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the comparison share. */
#ifndef LSEXT_ANALYSIS_COMPARE_COMPARE_PRIVATE_H
#define LSEXT_ANALYSIS_COMPARE_COMPARE_PRIVATE_H

#include "analysis/compare/compare.h"
#include "analysis/diff/prefix_differ.h"

#define LSEXT_TOPOLOGY_COUNT (LSEXT_TOPOLOGY_MASK + 1)

/* For IPv4 and IPv6 in each topology. */
typedef struct {
    bool has[LSEXT_TOPOLOGY_COUNT][2];
} lsext_family_set;

typedef struct {
    lsext_comparison *comparison;
    lsext_comparer *comparer;
    const lsext_model *model;
    lsext_diff_ctx diff_ctx;
    bool is_in_initial_update; /* the speaker is still sending its table */
    bool is_uncertain;         /* the capture may lack any UPDATE */
    bool exports_topology[LSEXT_TOPOLOGY_COUNT], floods_topology[LSEXT_TOPOLOGY_COUNT];
    lsext_family_set unexported_families; /* that have prefixes in IS-IS alone */

    /* Of the router being compared. Each pointer may be NULL. */
    const lsext_node *nodes[LSEXT_SIDES];
    lsext_attr_set *attr_sets[LSEXT_SIDES];
    bool lacks_lsps;
    GPtrArray *unmatched; /* lsext_ted_object: its exported links that match no flooded one */
} lsext_compare_ctx;

/* The frames that show what a node lacks. */
static inline const lsext_frames *lsext_frames_with_purge(lsext_arena *arena,
                                                          const lsext_node *node)
{
    if (!node->purge_frame)
        return &node->frames;
    lsext_frames *frames = LSEXT_NEW(arena, lsext_frames);
    lsext_frames_join(arena, frames, &node->frames);
    lsext_frames_add(arena, frames, node->purge_frame);
    return frames;
}

/* allowed.c */

/* For a link that only `side` has, the other side's links between the same two nodes. */
lsext_links lsext_other_sides_links(const lsext_compare_ctx *ctx, guint side,
                                    const lsext_ted_object *object);
/* Whether a correct speaker may differ from IS-IS in this way. */
bool lsext_is_allowed(lsext_compare_ctx *ctx, const lsext_difference *difference);
/* The same for an exported link that matches no flooded one. */
bool lsext_is_allowed_extra_link(const lsext_compare_ctx *ctx,
                                 const lsext_ted_object *unmatched_link);
/* A speaker that exports no pseudonodes, such as FRR, sends a LAN as links between its routers.
 * Returns the flooded link to the LAN that such a link stands for, or NULL. */
lsext_ted_object *lsext_lan_link_of(const lsext_ted_object *unmatched_link,
                                    const GPtrArray *lan_links);

/* coverage.c */

/* Fills in `not_exported`, `omits_pseudonodes` and `ignored`. */
void lsext_find_omissions(lsext_comparison *comparison, const lsext_comparer *comparer);

/* A domain of the export, and the one of IS-IS that it describes. */
typedef struct {
    const lsext_domain_id *domains[LSEXT_SIDES]; /* the export's is NULL if it is empty */
    GHashTable *areas;                           /* the set of those to compare, of both sides */
} lsext_domain_pair;

/* Appends lsext_domain_pair, and adds what is left over to `not_compared`. */
void lsext_pair_domains(lsext_comparison *comparison, GQueue *pairs);

/* prefixes.c */

/* Adds the disagreements about the prefixes of the router that is being compared. `names` has a
 * node of each side to call it by. */
void lsext_compare_prefixes(lsext_compare_ctx *ctx, const lsext_node *const *names);
/* Adds `unexported_families` to `not_compared`. */
void lsext_note_unexported_families(const lsext_compare_ctx *ctx);

/* recent_changes.c */

lsext_prefix_differ *lsext_comparer_prefixes(const lsext_comparer *comparer, guint side);
/* The families that the export has had a prefix of at any time. */
const lsext_family_set *lsext_exported_families(const lsext_comparer *comparer);
/* Appends what a side had of the node's prefix before each change so recent that the other side may
 * only lag behind: an lsext_prefix, or NULL for nothing. */
void lsext_list_recent_records(lsext_comparer *comparer, guint side, const lsext_node *node,
                               const lsext_prefix *prefix, GPtrArray *records);

/* The attributes that the export has had at any time. */
const lsext_attr_mask *lsext_ever_exported(const lsext_comparer *comparer);

/* Whether the two sides agreed on the value so recently that one may only lag behind the other. */
bool lsext_agreed_recently(lsext_comparer *comparer, const lsext_diff_ctx *diff_ctx,
                           const lsext_difference *difference);

#endif

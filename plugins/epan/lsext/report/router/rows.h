/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of the report `router`. */
#ifndef LSEXT_REPORT_ROUTER_ROWS_H
#define LSEXT_REPORT_ROUTER_ROWS_H

#include "report/router/attributes.h"

/* The router in one domain. */
typedef struct {
    lsext_router_ctx *ctx;
    const lsext_node *node;
    const GQueue *advertisements;
    lsext_node_prefixes prefixes;
    GQueue tlvs; /* lsext_raw_tlv: those of its LSPs, or of its Node NLRI */
} lsext_router_level;

/* node_rows.c: what the node says of itself. */
void lsext_put_node_rows(lsext_value *row, const lsext_router_level *level);

/* link_rows.c: "links", "link_srlgs" and "ports". */
void lsext_put_link_rows(lsext_value *row, const lsext_router_level *level);

/* member_rows.c: "members". */
void lsext_put_member_rows(lsext_value *row, const lsext_router_level *level);

/* nlri_keys.c: "as_numbers". */
void lsext_put_nlri_keys(lsext_value *root, lsext_router_ctx *ctx);

/* neighbor_keys.c */
/* The TED's system; or if the TED has none, one with only its ID and name. */
lsext_system *lsext_copy_system(const lsext_report_input *input, lsext_node_id id,
                                lsext_arena *arena);
/* "neighbor" and its host name, and returns the name that tables show. */
const char *lsext_put_neighbor(lsext_value *row, const lsext_router_ctx *ctx, lsext_node_id id);
void lsext_put_descriptors(lsext_value *row, const lsext_link_descriptors *descriptors);
/* "sids": the Adj-SIDs and End.X SIDs among the TLVs of a link. */
void lsext_put_adjacency_sids(lsext_value *row, const lsext_router_level *level,
                              const GQueue *tlvs);

/* prefix_rows.c: "prefixes", "locators", "end_sids" and "mappings". */
void lsext_put_prefix_rows(lsext_value *row, const lsext_router_level *level);

/* prefix_tlvs.c: these list what those rows leave out, in IS-IS and in BGP-LS. */
void lsext_list_prefix_subtlvs(const lsext_router_level *level);
void lsext_list_prefix_attributes(lsext_router_ctx *ctx);

/* fragment_rows.c: "fragments". Returns what is to be said of those that have expired, or NULL;
 * `has_expired` is whether the router has no other fragment 0. */
const char *lsext_put_fragment_rows(lsext_value *root, const lsext_router_ctx *ctx,
                                    bool *has_expired);

/* text.c */
void lsext_print_router(GString *out, const lsext_value *root);

#endif

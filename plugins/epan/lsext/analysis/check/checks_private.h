/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The groups of rules that checks.c runs, by file, and what they share. */
#ifndef LSEXT_ANALYSIS_CHECK_CHECKS_PRIVATE_H
#define LSEXT_ANALYSIS_CHECK_CHECKS_PRIVATE_H

#include "analysis/check/joining_links.h"

/* check_bandwidths.c */
void lsext_check_link_bandwidths(const lsext_system *system, lsext_findings *findings);
void lsext_compare_link_ends(const lsext_system *system, lsext_findings *findings);
void lsext_check_port_bandwidths(const lsext_port *port, lsext_findings *findings);

/* check_fads.c */
void lsext_check_fads(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings);
void lsext_note_unknown_fad(const lsext_algorithm *algorithm, lsext_findings *findings);

/* check_flexe.c */
void lsext_check_flexe_groups(const lsext_system *system, lsext_findings *findings);
void lsext_check_flexe_capacity(const lsext_system *system, lsext_findings *findings);

/* check_members.c */
void lsext_check_members(const lsext_area_set *area_set, const lsext_node *node,
                         lsext_findings *findings);
void lsext_check_missing_members(const lsext_area_set *area_set, const lsext_node *node,
                                 lsext_findings *findings);
/* "Member 201 of A to B" */
const char *lsext_member_text(lsext_arena *arena, const lsext_member *member);
/* As lsext_circuit_key, even for a member whose parent is unknown. */
guint64 lsext_parent_key(const lsext_member *member);

/* check_partition.c */
void lsext_check_partitions(const lsext_area_set *area_set, const lsext_area *area,
                            lsext_findings *findings, lsext_partition_ctx *ctx);
/* Lists the lsext_partition_graph that it checks. */
GQueue lsext_checked_graphs(lsext_arena *arena, const lsext_area *area);

/* check_ports.c */
void lsext_check_ports(const lsext_system *system, lsext_findings *findings);

/* check_sids.c */
void lsext_check_sids(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings);

/* Whether the node is a router whose own advertisements are there, and still count. */
static inline bool lsext_is_live_router(const lsext_node *node)
{
    return node->is_in_db && !node->is_unreachable && !lsext_is_pseudonode(node->system);
}

/* Whether Flex-Algo does not see the link's colours, since they are in no ASLA and its router sends
 * ASLAs elsewhere. */
static inline bool lsext_has_unread_colors(const lsext_link_attrs *attrs)
{
    return !attrs->has_asla && attrs->plain->has_colors && !attrs->flex->has_colors;
}

/* Says which algorithm and routers a finding of lsext_check_area is about. Either router may be
 * NULL. */
static inline void lsext_finding_set_routers(lsext_finding *finding, guint algorithm,
                                             const lsext_node *first, const lsext_node *second)
{
    finding->algorithm = (guint8)algorithm;
    finding->router_count = 0;
    if (first)
        finding->routers[finding->router_count++] = first->system->id;
    if (second)
        finding->routers[finding->router_count++] = second->system->id;
}

/* As lsext_warning_unless, for a rule that rests on the E flag. It is only a note in BGP-LS,
 * which has no such flag. */
static inline lsext_severity lsext_vtn_severity(const lsext_area_set *area_set, bool is_in_doubt)
{
    return lsext_warning_unless(is_in_doubt ||
                                !area_set->ted->database->kind->has_draft_extensions);
}

#endif

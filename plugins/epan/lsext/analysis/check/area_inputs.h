/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one list of what the area set and lsext_check_area read of a router. `events` runs them again
 * only when a hash of this list changes, so a rule that reads anything else must add it here.
 *
 * Two things are left out. The database's own notes belong to no router, so the monitor asks
 * for them itself. Utilization changes too often, though it decides which of several
 * ambiguous parallel links has lost its reverse (model/ted/reverse_links.c). */
#ifndef LSEXT_ANALYSIS_CHECK_AREA_INPUTS_H
#define LSEXT_ANALYSIS_CHECK_AREA_INPUTS_H

#include "model/area/area_set.h"

/* All that a router says of itself. */
guint64 lsext_hash_node_inputs(const lsext_system *system);

/* Its links, members and port TLVs toward one neighbour. */
typedef struct {
    lsext_node_pair pair;
    guint64 hash;
} lsext_link_inputs;

/* Fills the array with lsext_link_inputs, in the order of lsext_order_link_inputs. */
void lsext_hash_link_inputs(const lsext_system *system, GArray *inputs);
int lsext_order_link_inputs(const void *left, const void *right);

/* What the rules conclude about a node from all of its links together, given its area. While this
 * and the connectivity stay the same, a change of links changes no finding. */
guint64 lsext_hash_link_summary(const lsext_node *node);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps that work out an area set and its prefix table, in order. */
#ifndef LSEXT_MODEL_AREA_AREA_SET_PRIVATE_H
#define LSEXT_MODEL_AREA_AREA_SET_PRIVATE_H

#include "model/area/prefix_table.h"

/* areas.c: `nodes` are those of one domain that are in the database or mentioned, by ID. `sets`
 * are disjoint sets, by node index. */
void lsext_find_areas(lsext_area_set *area_set, const GQueue *nodes, guint *sets);
/* unreachable.c */
void lsext_find_unreachable(lsext_area_set *area_set);
/* fad_election.c */
void lsext_elect_fads(lsext_area_set *area_set, lsext_area *area);
/* prefix_conflicts.c: for the entries of one prefix. */
void lsext_reconcile_prefix(lsext_arena *scratch, lsext_prefix_entries entries);

#endif

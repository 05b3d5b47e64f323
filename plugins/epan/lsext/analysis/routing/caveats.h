/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Caveats: what the answer to a query had to assume or leave out. */
#ifndef LSEXT_ANALYSIS_ROUTING_CAVEATS_H
#define LSEXT_ANALYSIS_ROUTING_CAVEATS_H

#include "analysis/routing/capacity.h"

typedef enum {
#define CAVEAT(constant, text) LSEXT_CAVEAT_##constant,
#include "analysis/routing/caveats.def"
#undef CAVEAT
    LSEXT_CAVEAT_KINDS
} lsext_caveat;

typedef struct {
    lsext_arena *arena;
    lsext_map *seen;
    struct {
        guint count;
        const lsext_system *from, *to; /* the example with the lowest IDs */
    } kinds[LSEXT_CAVEAT_KINDS];
    lsext_overbooking overbooking; /* of the example of LSEXT_CAVEAT_OVERBOOKED */
} lsext_caveats;

lsext_caveats *lsext_caveats_new(lsext_arena *arena);
/* The caveat is about the links between two systems; about one system if `to` is NULL; or about the
 * whole answer if both are. A repeat is not counted. */
void lsext_add_caveat(lsext_caveats *caveats, lsext_caveat kind, const lsext_system *from,
                      const lsext_system *to);
/* Adds LSEXT_CAVEAT_OVERBOOKED, unless the part fits. */
void lsext_add_overbooking(lsext_caveats *caveats, lsext_overbooking overbooking,
                           const lsext_system *from, const lsext_system *to);
/* Adds what lsext had to assume in order to prune the area's links. */
void lsext_add_area_caveats(lsext_caveats *caveats, const lsext_constraints *constraints,
                            const lsext_area_set *area_set, const lsext_area *area);
/* Lists a sentence (char) for each kind that was added. */
GQueue lsext_caveat_texts(const lsext_caveats *caveats);

#endif

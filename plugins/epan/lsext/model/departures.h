/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The routers and LANs that have left a database: how, when, and by what name they went. The
 * databases forget the name, so it is taken just before. */
#ifndef LSEXT_MODEL_DEPARTURES_H
#define LSEXT_MODEL_DEPARTURES_H

#include "model/bgp/adj_rib.h"
#include "model/clock.h"
#include "model/lsdb/lsdb.h"
#include "model/ted/ted.h"

typedef enum {
    LSEXT_PURGED,
    LSEXT_PURGED_BY_SNP, /* an SNP lists the purge, which the capture lacks */
    LSEXT_EXPIRED,       /* a CSNP leaves the LSP out, after its lifetime */
    LSEXT_WITHDRAWN,
    LSEXT_SESSION_LOST,
} lsext_departure_kind;

typedef struct {
    lsext_node_id id;
    const char *hostname; /* or NULL */
    lsext_departure_kind kind;
    lsext_frame_time at;
    bool has_expired; /* the lifetime of the last copy had run out by then, at `expiry` */
    gint64 expiry;
} lsext_departure;

typedef struct lsext_departures lsext_departures;

/* Starts to watch, before the first input. */
lsext_departures *lsext_departures_new(lsext_lsdb *lsdb, lsext_adj_ribs *adj_ribs,
                                       const lsext_clock *clock);
void lsext_departures_free(lsext_departures *departures);

/* For a purge that the LSDB is about to be given. */
void lsext_departures_will_purge(lsext_departures *departures, const lsext_lsp_id *id);

/* Of lsext_departure, in the arena: one for each system that the database had, and that is now
 * without any LSP or Node NLRI. In BGP-LS, its links may be left. */
GQueue lsext_list_departures(lsext_departures *departures, const lsext_database *database,
                             lsext_arena *arena);
/* "r4 (0000.0000.0004) was purged in frame 7, at 12 s (...)" */
const char *lsext_departure_text(const lsext_departures *departures, lsext_database *database,
                                 const lsext_departure *departure, lsext_arena *arena);

/* When a copy's remaining lifetime runs out, in microseconds. */
static inline gint64 lsext_end_of_lifetime(const lsext_lsp *lsp)
{
    return lsp->at.microseconds + lsp->lifetime * LSEXT_SECOND;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much more traffic one router can send to another: the maximum flow over the links' unused
 * bandwidth. It is computed with and without shared ports, as the example of
 * draft-zl-lsr-igp-sub-interface-relationship, 4, does. */
#ifndef LSEXT_ANALYSIS_ROUTING_HEADROOM_H
#define LSEXT_ANALYSIS_ROUTING_HEADROOM_H

#include "analysis/routing/caveats.h"

typedef struct {
    GQueue circuits; /* lsext_circuit, each leaving a router */
    double capacity_mbps;
    double share_mbps; /* of the demand; with none, its capacity */
} lsext_path;

/* A maximum flow, and how it divides over paths. */
typedef struct {
    double capacity_mbps;
    GQueue paths; /* lsext_path */
} lsext_split;

/* A port on which the naive split puts more than its maximum bandwidth. */
typedef struct {
    const lsext_port *port;
    double load_mbps; /* what it carries now, and the naive split's share */
} lsext_oversubscribed_port;

typedef struct {
    lsext_split shared;    /* sub-interfaces share their port's bandwidth */
    lsext_split naive;     /* each link has its own */
    GQueue oversubscribed; /* lsext_oversubscribed_port */
    lsext_caveats *caveats;
    /* Counts for further caveats: */
    guint links_without_bandwidth;   /* left out */
    guint links_without_utilization; /* on the paths, and taken as idle */
    guint unmatched_subinterfaces;   /* that may be links which have no ID */
    guint one_ended_links;           /* left out */
    guint links_paired_by_guess;
    guint links_that_may_be_several; /* counted as one */
    guint inferred_ports;            /* whose bandwidth or load is taken from their links */
    guint links_without_member;      /* in a VTN; left out */
    guint links_with_added_members;  /* in a VTN, on the paths */
    guint paths_across_topologies;
    bool is_vtn;
} lsext_headroom;

/* The two routers must differ. A demand of 0 means that none was given. Of the constraints, only
 * the algorithm, the topology and the failures apply. The result lives in their arena. */
lsext_headroom lsext_find_headroom(const lsext_area_set *area_set,
                                   const lsext_constraints *constraints, const lsext_system *source,
                                   const lsext_system *destination, double demand_mbps);

#endif

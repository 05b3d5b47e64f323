/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much bandwidth a link, a bundle member or a port has left. */
#ifndef LSEXT_ANALYSIS_ROUTING_CAPACITY_H
#define LSEXT_ANALYSIS_ROUTING_CAPACITY_H

#include "analysis/routing/constraints.h"

/* A port's maximum and utilized bandwidth. The port should advertise both
 * (draft-zl-lsr-igp-sub-interface-relationship, 2.1 and 2.2). lsext infers a missing one from the
 * port's links, and then sets `is_inferred` unless that is NULL. */
lsext_load lsext_port_load(const lsext_port *port, bool *is_inferred);

/* The circuit's port, or NULL. lsext's own guess for a circuit with no link ID: it is on a port
 * whose TLV for that neighbour lists a sub-interface that matches no link. */
const lsext_port *lsext_port_of(const lsext_circuit *circuit);

/* Whether the circuit's port has eight times its bandwidth, as when bits are sent for bytes. */
bool lsext_has_eightfold_port(const lsext_circuit *circuit);

/* The maximum bandwidth (RFC 5305, 3.4) less the utilized (RFC 8570, 4.7). It is unknown without a
 * plausible maximum. lsext takes a link that advertises no utilization to be idle. */
lsext_bandwidth lsext_unused_of(const lsext_load *load);
/* The maximum alone, for the inbound direction: utilization is advertised only for the outbound one
 * (RFC 8570, 4.7). */
lsext_bandwidth lsext_speed_of(const lsext_load *load);
/* The bandwidth of a FlexE interface's free slots. Only the granularity of 5G is defined
 * (draft-zhu-ccamp-flexe-link-advertisement, 2), so with any other it is unknown. */
lsext_bandwidth lsext_free_slots_of(const lsext_circuit *circuit);
/* The load of the link's circuit. But each topology has attributes of its own (RFC 5120, 7
 * and 7.2), so where the link's advertises another maximum, it is the load in that topology. */
lsext_load lsext_link_load(const lsext_link *link);
/* The link's unused bandwidth. If it omits its maximum or its utilization, its port's unused
 * bandwidth limits it. `port` is that port's load, or NULL. */
lsext_bandwidth lsext_unused_on(const lsext_link *link, const lsext_load *port);

/* Allows for rounding, since bandwidths are advertised as 32-bit floats (RFC 5305, 3.4). */
bool lsext_demand_fits(double demand_mbps, double capacity_mbps);

/* As lsext_port_load, cached in the constraints. */
lsext_load lsext_cached_port_load(const lsext_constraints *constraints, const lsext_port *port);

/* A part that is advertised with more bandwidth than its link, port or FlexE interface can give it.
 */
typedef struct {
    const char *what; /* such as "a member"; NULL if the part fits */
    double advertised_mbps, limit_mbps;
} lsext_overbooking;

typedef struct {
    lsext_bandwidth speed, unused;
} lsext_share;

/* Lowers the share of `count` members to what their link and its ports have. */
lsext_overbooking lsext_limit_members(const lsext_constraints *constraints, const lsext_link *link,
                                      guint count, lsext_share *share);
/* Sub-links have bandwidth of their own (draft-zhu-ccamp-flexe-link-advertisement, 3). So this
 * lowers the unused bandwidth of an interface beside them to its free slots, and that of a sub-link
 * to what the interfaces have. */
lsext_overbooking lsext_limit_by_flexe(const lsext_constraints *constraints, const lsext_link *link,
                                       lsext_bandwidth *unused);

/* What would carry the traffic over one link: the link itself, or in a VTN one of its members. */
typedef struct {
    const lsext_member *member; /* the VTN's with the most unused bandwidth, or NULL */
    const lsext_port *port;     /* at either end, if that is what limits it */
    lsext_bandwidth unused;
    lsext_overbooking overbooking;
    bool lacks_member;
    bool is_taken_as_idle;
    bool is_port_guessed; /* the port, or its load, was inferred */
} lsext_link_resource;

lsext_link_resource lsext_link_resource_of(const lsext_constraints *constraints,
                                           const lsext_algo_topology *topo, const lsext_link *link);

#endif

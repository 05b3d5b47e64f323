/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/capacity.h"

#include "model/data/plausible.h"

/* A port's utilization, inferred from its sub-interfaces. If all give the port's speed and one
 * utilization, they are repeating the port's (draft-zl-lsr-igp-sub-interface-relationship, 1).
 * Otherwise lsext takes each to give its own, and adds them up. */
static lsext_bandwidth load_of_links(const lsext_port *port, lsext_bandwidth max)
{
    lsext_bandwidth first = {0}, sum = {0};
    bool are_repeats = true;
    LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces) {
        const lsext_load *load = subinterface->circuit ? &subinterface->circuit->te : NULL;
        if (!load || !load->utilized.known)
            continue;
        first = first.known ? first : load->utilized;
        are_repeats &= !lsext_bandwidths_differ(load->utilized, first) &&
                       !lsext_bandwidths_differ(load->max, max);
        sum = lsext_bandwidth_if(true, sum.mbps + load->utilized.mbps);
    }
    return are_repeats ? first : sum;
}

lsext_load lsext_port_load(const lsext_port *port, bool *is_inferred)
{
    lsext_load load = port->te;
    if (load.max.known && load.utilized.known)
        return load;
    lsext_load own = port->circuit ? port->circuit->te : (lsext_load){0};
    if (!load.max.known)
        load.max = own.max;
    if (!load.max.known)
        LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces)
            if (subinterface->circuit && subinterface->circuit->te.max.mbps > load.max.mbps)
                load.max = subinterface->circuit->te.max;
    if (!load.utilized.known) {
        lsext_bandwidth others = load_of_links(port, load.max);
        load.utilized =
            own.utilized.known && own.utilized.mbps >= others.mbps ? own.utilized : others;
    }
    if (is_inferred)
        *is_inferred |=
            load.max.known != port->te.max.known || load.utilized.known != port->te.utilized.known;
    return load;
}

const lsext_port *lsext_port_of(const lsext_circuit *circuit)
{
    return circuit->port ? circuit->port : circuit->likely_port;
}

bool lsext_has_eightfold_port(const lsext_circuit *circuit)
{
    return circuit->port && circuit->port->te.max.mbps > 0 &&
           !lsext_bandwidths_differ(circuit->port->te.max,
                                    lsext_bandwidth_if(true, 8 * circuit->te.max.mbps));
}

lsext_bandwidth lsext_unused_of(const lsext_load *load)
{
    return lsext_bandwidth_if(load->max.known && load->max.mbps <= LSEXT_FASTEST_MBPS,
                              MAX(0, load->max.mbps - load->utilized.mbps));
}

lsext_bandwidth lsext_speed_of(const lsext_load *load)
{
    return lsext_unused_of(&(lsext_load){.max = load->max});
}

lsext_load lsext_link_load(const lsext_link *link)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_load own = {0};
    if (circuit->links.length > 1)
        LSEXT_EACH (const lsext_link, other, &circuit->links)
            if (other->topology == link->topology)
                lsext_merge_load(&own, &other->te);
    return lsext_bandwidths_differ(own.max, circuit->te.max) ? own : circuit->te;
}

lsext_bandwidth lsext_unused_on(const lsext_link *link, const lsext_load *port)
{
    lsext_load load = lsext_link_load(link);
    lsext_bandwidth own = lsext_unused_of(&load);
    if (!port || (own.known && load.utilized.known))
        return own;
    lsext_bandwidth shared = lsext_unused_of(port);
    return shared.known && (!own.known || shared.mbps < own.mbps) ? shared : own;
}

bool lsext_demand_fits(double demand_mbps, double capacity_mbps)
{
    return demand_mbps <= capacity_mbps * (1 + LSEXT_BANDWIDTH_TOLERANCE);
}

lsext_load lsext_cached_port_load(const lsext_constraints *constraints, const lsext_port *port)
{
    if (!constraints->cache || (port->te.max.known && port->te.utilized.known))
        return lsext_port_load(port, NULL);
    lsext_key key = LSEXT_KEY_IN(port, 0, 0);
    lsext_load *load = lsext_map_get(constraints->cache, key);
    if (!load) {
        load = lsext_map_ensure(constraints->arena, constraints->cache, key, sizeof *load, NULL);
        *load = lsext_port_load(port, NULL);
    }
    return *load;
}

static bool lower(lsext_bandwidth *bandwidth, lsext_bandwidth limit)
{
    if (!limit.known || (bandwidth->known && bandwidth->mbps < limit.mbps))
        return false;
    *bandwidth = limit;
    return true;
}

static lsext_overbooking cut_to(lsext_share *share, const char *what, lsext_bandwidth limit)
{
    if (!limit.known || !share->speed.known || lsext_demand_fits(share->speed.mbps, limit.mbps))
        return (lsext_overbooking){0};
    lsext_overbooking overbooking = {what, share->speed.mbps, limit.mbps};
    share->unused.mbps = MAX(0, share->unused.mbps - (share->speed.mbps - limit.mbps));
    share->speed = limit;
    return overbooking;
}

static lsext_overbooking limit_sublink(const lsext_circuit *circuit, lsext_share *share)
{
    double limit = circuit->flexe_sublink ? circuit->flexe_pool->sublink_limit : 0;
    return cut_to(share, "a FlexE sub-link", lsext_bandwidth_if(limit > 0, limit));
}

static lsext_share own_share_of(const lsext_link *link)
{
    lsext_load load = lsext_link_load(link);
    return (lsext_share){lsext_speed_of(&load), lsext_unused_of(&load)};
}

/* The most that the link can carry, and has left, by its own values and those of its ports and
 * its FlexE interfaces. */
static lsext_share share_of_link(const lsext_constraints *constraints, const lsext_link *link)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_share share = own_share_of(link);
    limit_sublink(circuit, &share);
    for (const lsext_port *port = lsext_port_of(circuit); port; port = port->parent) {
        lsext_load load = lsext_cached_port_load(constraints, port);
        lower(&share.speed, lsext_speed_of(&load));
        lower(&share.unused, lsext_unused_of(&load));
    }
    return share;
}

/* A member that fits has its bandwidth whatever the link's load
 * (draft-zhu-lsr-isis-sr-vtn-flexalgo, 3). One that does not cannot have been given it, and gets
 * what the link has left. */
lsext_overbooking lsext_limit_members(const lsext_constraints *constraints, const lsext_link *link,
                                      guint count, lsext_share *share)
{
    lsext_share whole = share_of_link(constraints, link);
    lsext_overbooking overbooking = cut_to(share, count > 1 ? "members" : "a member", whole.speed);
    if (overbooking.what)
        lower(&share->unused, whole.unused);
    return overbooking;
}

static lsext_share share_of_member(const lsext_member *member)
{
    return (lsext_share){lsext_speed_of(&member->te), lsext_unused_of(&member->te)};
}

/* Exclusive members share no load (draft-zhu-lsr-isis-sr-vtn-flexalgo, 3), so one of them must
 * carry it all. lsext picks the one with the most unused bandwidth. */
static lsext_link_resource best_member(const lsext_constraints *constraints,
                                       const lsext_algorithm *vtn, const lsext_link *link)
{
    lsext_link_resource best = {.lacks_member = true};
    LSEXT_FOR (const lsext_member, member, link->members) {
        if (!lsext_vtn_selects(vtn, member))
            continue;
        lsext_share share = share_of_member(member);
        lsext_overbooking overbooking = lsext_limit_members(constraints, link, 1, &share);
        lsext_bandwidth unused = share.unused;
        if (!best.member ||
            (unused.known && (!best.unused.known || unused.mbps > best.unused.mbps)))
            best = (lsext_link_resource){.member = member,
                                         .unused = unused,
                                         .overbooking = overbooking,
                                         .is_taken_as_idle =
                                             unused.known && !member->te.utilized.known};
    }
    return best;
}

static bool lower_to(lsext_link_resource *resource, lsext_bandwidth limit, const lsext_port *port)
{
    if (!lower(&resource->unused, limit))
        return false;
    resource->port = port;
    return true;
}

/* Sub-interfaces share their port's bandwidth (draft-zl-lsr-igp-sub-interface-relationship, 1), and
 * that port may be a sub-interface of another. */
static void limit_by_ports(const lsext_constraints *constraints, const lsext_circuit *circuit,
                           bool is_outbound, lsext_link_resource *resource)
{
    for (const lsext_port *port = lsext_port_of(circuit); port; port = port->parent) {
        lsext_load load = lsext_cached_port_load(constraints, port);
        lsext_bandwidth limit = is_outbound ? lsext_unused_of(&load) : lsext_speed_of(&load);
        if (!is_outbound && resource->unused.known && limit.mbps >= resource->unused.mbps)
            continue;
        if (!lower_to(resource, limit, port))
            continue;
        resource->is_taken_as_idle &= !is_outbound || !load.utilized.known;
        resource->is_port_guessed = !circuit->port || !port->te.max.known ||
                                    (is_outbound && port->te.utilized.known != load.utilized.known);
    }
}

lsext_bandwidth lsext_free_slots_of(const lsext_circuit *circuit)
{
    const lsext_flexe *flexe = lsext_flexe_5g(circuit);
    return lsext_bandwidth_if(flexe != NULL, flexe ? lsext_slots_mbps(flexe) : 0);
}

/* The free slots, but no more than the interface has beside its sub-links. */
static lsext_bandwidth usable_slots_of(const lsext_constraints *constraints, const lsext_link *link,
                                       lsext_overbooking *overbooking)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_bandwidth slots = lsext_free_slots_of(circuit);
    lsext_bandwidth limit = share_of_link(constraints, link).speed;
    const lsext_flexe_pool *pool = circuit->flexe_sublink ? NULL : circuit->flexe_pool;
    /* What the sub-links leave is divided among the interfaces by their free slots. */
    if (pool && pool->interfaces.known && pool->free_slots > 0)
        lower(&limit, lsext_bandwidth_if(true, MAX(0, pool->interfaces.mbps - pool->sublinks) *
                                                   MIN(slots.mbps, circuit->te.max.mbps) /
                                                   pool->free_slots));
    lsext_share share = {slots, slots};
    *overbooking = cut_to(&share, "free slots", limit);
    return lsext_speed_of(&(lsext_load){.max = share.speed});
}

lsext_overbooking lsext_limit_by_flexe(const lsext_constraints *constraints, const lsext_link *link,
                                       lsext_bandwidth *unused)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_overbooking overbooking = {0};
    if (!circuit->flexe_pool || !unused->known)
        return overbooking;
    if (!circuit->flexe_sublink) {
        lower(unused, usable_slots_of(constraints, link, &overbooking));
        return overbooking;
    }
    lsext_share share = own_share_of(link);
    overbooking = limit_sublink(circuit, &share);
    lower(unused, share.unused);
    return overbooking;
}

static lsext_link_resource resource_of_link(const lsext_constraints *constraints,
                                            const lsext_link *link)
{
    const lsext_circuit *circuit = link->circuit;
    lsext_load load = lsext_link_load(link);
    lsext_link_resource resource = {.unused = lsext_unused_of(&load),
                                    .is_taken_as_idle = !load.utilized.known};
    limit_by_ports(constraints, circuit, true, &resource);
    if (!resource.unused.known)
        return (lsext_link_resource){0};
    double before = resource.unused.mbps;
    resource.overbooking = lsext_limit_by_flexe(constraints, link, &resource.unused);
    if (resource.unused.mbps < before)
        resource.port = NULL;
    /* Free slots are free whatever the load. */
    if (circuit->flexe_pool && !circuit->flexe_sublink && lsext_flexe_5g(circuit) &&
        lsext_free_slots_of(circuit).mbps <= before)
        resource.is_taken_as_idle = false;
    return resource;
}

/* A pseudonode advertises no bandwidth, so a router receives from a LAN at the speed of its own
 * link to it. */
static lsext_link_resource resource_from_lan(const lsext_constraints *constraints,
                                             const lsext_algorithm *vtn, const lsext_link *link)
{
    lsext_link_resource resource = {0};
    if (link->reverse && vtn) {
        resource.member = best_member(constraints, vtn, link->reverse).member;
        if (!resource.member)
            return resource;
        lsext_share share = share_of_member(resource.member);
        resource.overbooking = lsext_limit_members(constraints, link->reverse, 1, &share);
        resource.unused = share.speed;
    } else if (link->reverse) {
        resource.unused = own_share_of(link->reverse).speed;
        limit_by_ports(constraints, link->reverse->circuit, false, &resource);
    }
    return resource;
}

lsext_link_resource lsext_link_resource_of(const lsext_constraints *constraints,
                                           const lsext_algo_topology *topo, const lsext_link *link)
{
    const lsext_algorithm *vtn =
        topo->algorithm && topo->algorithm->is_vtn ? topo->algorithm : NULL;
    if (lsext_is_pseudonode(link->from->system))
        return resource_from_lan(constraints, vtn, link);
    lsext_link_resource resource = {0};
    if (vtn)
        resource = best_member(constraints, vtn, link);
    else if (constraints->over == LSEXT_FLEXE_ONLY)
        resource.unused = usable_slots_of(constraints, link, &resource.overbooking);
    else
        resource = resource_of_link(constraints, link);
    if (link->reverse && resource.unused.known)
        limit_by_ports(constraints, link->reverse->circuit, false, &resource);
    return resource;
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/link_eval.h"

/* The sub-link flag lets a controller seek or avoid such links, and Available Slots says what a new
 * client can get (draft-zhu-ccamp-flexe-link-advertisement, 3 and 2). */
static lsext_drop_reason eval_filter(const lsext_constraints *constraints,
                                     const lsext_circuit *circuit)
{
    if (constraints->over == LSEXT_SUBLINKS_ONLY && !circuit->flexe_sublink)
        return LSEXT_NOT_SUBLINK;
    if (constraints->over == LSEXT_NO_SUBLINKS && circuit->flexe_sublink)
        return LSEXT_SUBLINK;
    if (constraints->over != LSEXT_FLEXE_ONLY)
        return LSEXT_USABLE;
    bool has_slots = false;
    LSEXT_FOR (const lsext_flexe, flexe, circuit->flexe)
        has_slots |= flexe->available_slots > 0;
    if (has_slots && lsext_demand_fits(constraints->mbps, lsext_free_slots_of(circuit).mbps))
        return LSEXT_USABLE;
    return circuit->flexe.count ? LSEXT_TOO_FEW_SLOTS : LSEXT_NOT_FLEXE;
}

static lsext_drop_reason eval_bandwidth(const lsext_constraints *constraints,
                                        const lsext_algo_topology *topo, const lsext_link *link)
{
    lsext_link_resource resource = lsext_link_resource_of(constraints, topo, link);
    if (resource.lacks_member)
        return LSEXT_NO_MEMBER;
    if (!resource.unused.known)
        return lsext_is_pseudonode(link->from->system) ? LSEXT_USABLE : LSEXT_NO_BANDWIDTH;
    if (lsext_demand_fits(constraints->mbps, resource.unused.mbps))
        return LSEXT_USABLE;
    return resource.port ? LSEXT_PORT_BUSY : resource.member ? LSEXT_MEMBER_BUSY : LSEXT_LINK_BUSY;
}

lsext_link_status lsext_link_eval(const lsext_constraints *constraints,
                                  const lsext_algo_topology *topo, const lsext_link *link)
{
    lsext_prune_reason prune_reason = lsext_prune(topo, link);
    lsext_drop_reason drop_reason = LSEXT_USABLE;
    if (prune_reason != LSEXT_PRUNED_TOPOLOGY && lsext_is_link_down(constraints, link))
        return (lsext_link_status){LSEXT_DOWN, LSEXT_KEPT};
    if (prune_reason == LSEXT_PRUNED_ONE_WAY && !link->to->is_in_db)
        return (lsext_link_status){LSEXT_NOT_IN_DB, LSEXT_KEPT};
    if (prune_reason != LSEXT_KEPT)
        return (lsext_link_status){LSEXT_PRUNED, prune_reason};
    if (!lsext_is_pseudonode(link->from->system))
        drop_reason = eval_filter(constraints, link->circuit);
    if (drop_reason == LSEXT_USABLE && constraints->mbps > 0)
        drop_reason = eval_bandwidth(constraints, topo, link);
    return (lsext_link_status){drop_reason, LSEXT_KEPT};
}

static const struct {
    const char *name, *text;
} drop_reasons[] = {
    [LSEXT_DOWN] = {"down", "is down"},
    [LSEXT_NOT_IN_DB] = {"not-heard", "leads to a node that was not heard"},
    [LSEXT_OVERLOADED] = {"overloaded", "leaves an overloaded router"},
    [LSEXT_NOT_FLEXE] = {"not-flexe", "is no FlexE interface"},
    [LSEXT_TOO_FEW_SLOTS] = {"flexe-slots", "has too few free slots"},
    [LSEXT_NOT_SUBLINK] = {"not-sublink", "is no FlexE sub-link"},
    [LSEXT_SUBLINK] = {"sublink", "is a FlexE sub-link"},
    [LSEXT_NO_MEMBER] = {"no-member", "has no member for the VTN"},
    [LSEXT_NO_BANDWIDTH] = {"no-bandwidth", "advertises no bandwidth"},
    [LSEXT_LINK_BUSY] = {"bandwidth", NULL},
    [LSEXT_MEMBER_BUSY] = {"member-bandwidth", NULL},
    [LSEXT_PORT_BUSY] = {"port-bandwidth", NULL},
};

const char *lsext_link_status_name(lsext_link_status status)
{
    return status.drop_reason == LSEXT_PRUNED ? lsext_prune_reason_name(status.prune_reason)
                                              : drop_reasons[status.drop_reason].name;
}

const char *lsext_link_status_text(lsext_arena *arena, lsext_link_status status,
                                   const lsext_link_resource *resource)
{
    lsext_text unused = lsext_mbps_text(resource->unused.mbps);
    switch (status.drop_reason) {
    case LSEXT_PRUNED:
        return lsext_prune_reason_text(status.prune_reason);
    case LSEXT_LINK_BUSY:
        return lsext_printf(arena, "has %s unused", unused.text);
    case LSEXT_MEMBER_BUSY:
        return lsext_printf(arena, "has %s unused on member %u", unused.text, resource->member->id);
    case LSEXT_PORT_BUSY:
        return lsext_printf(arena, "has %s unused on %s's shared port %u", unused.text,
                            resource->port->system->name, resource->port->local_id);
    default:
        return drop_reasons[status.drop_reason].text;
    }
}

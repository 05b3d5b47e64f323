/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules for FlexE links. The FlexE draft is draft-zhu-ccamp-flexe-link-advertisement-01. It
 * states no such rules, but they follow from what it says that the fields mean. */
#include "analysis/check/checks_private.h"

#include "model/data/misreading.h"

static bool share_group(const lsext_circuit *a, const lsext_circuit *b)
{
    LSEXT_FOR (const lsext_flexe, near, a->flexe)
        LSEXT_FOR (const lsext_flexe, far, b->flexe)
            if (near->group == far->group)
                return true;
    return false;
}

static guint32 group_of(const lsext_circuit *circuit)
{
    return circuit->flexe.items->group;
}

/* The number may have been swapped before it was put into its word. */
static lsext_hint group_hint(const lsext_circuit *circuit, const lsext_circuit *other)
{
    lsext_text name = lsext_text_of("%s's", circuit->from->name);
    lsext_sensible same = lsext_exactly(group_of(other));
    return lsext_either_hint(lsext_integer_hint(name.text, group_of(circuit), 2, same),
                             lsext_integer_hint(name.text, group_of(circuit), 3, same));
}

/* FlexE draft, 2: each end advertises the number of the group that they share. */
static void check_group(const lsext_circuit *circuit, lsext_findings *findings)
{
    const lsext_circuit *reverse = lsext_reverse_circuit(circuit);
    if (!reverse || !reverse->flexe.count || share_group(circuit, reverse))
        return;
    if (circuit->from->id > reverse->from->id && lsext_reverse_circuit(reverse) == circuit)
        return; /* the other end reports it */
    /* A swap works both ways, and usually makes a small number large. */
    const lsext_circuit *larger = group_of(circuit) > group_of(reverse) ? circuit : reverse;
    const lsext_circuit *smaller = larger == circuit ? reverse : circuit;
    lsext_hint hint = lsext_either_hint(group_hint(larger, smaller), group_hint(smaller, larger));
    lsext_finding *finding =
        lsext_add_finding(findings, LSEXT_CHECK_FLEXE_GROUP_MISMATCH, LSEXT_WARNING,
                          "%s is in FlexE group %u, but the other end says %u%s",
                          lsext_circuit_text(&findings->arena, circuit), group_of(circuit),
                          group_of(reverse), hint.text);
    lsext_finding_set_part(finding, lsext_circuit_key(circuit), 0);
    lsext_finding_add_frames(
        findings, lsext_finding_add_frames(findings, finding, &circuit->frames), &reverse->frames);
}

void lsext_check_flexe_groups(const lsext_system *system, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_circuit, circuit, &system->circuits)
        if (circuit->flexe.count)
            check_group(circuit, findings);
}

/* FlexE draft, 2: the free slots are among the interface's. Where its bandwidth or their size is
 * unknown, they must still fit the fastest link. */
static void check_slots(const lsext_circuit *circuit, const lsext_flexe *flexe,
                        lsext_findings *findings)
{
    bool is_5g = flexe->granularity == LSEXT_FLEXE_5G;
    lsext_bandwidth max = circuit->te.max;
    if (!max.known && circuit->port)
        max = circuit->port->te.max;
    bool has_limit = is_5g && lsext_is_plausible(max);
    lsext_bandwidth limit = has_limit ? max : lsext_bandwidth_if(true, LSEXT_FASTEST_MBPS);
    if (!lsext_exceeds(lsext_slots_mbps(flexe), limit))
        return;
    lsext_hint hint = lsext_integer_hint("the number", flexe->available_slots, 4,
                                         lsext_at_most(limit.mbps / LSEXT_FLEXE_5G_MBPS));
    if (has_limit && !*hint.text)
        hint = lsext_bandwidth_hint("the bandwidth", max.wire,
                                    lsext_sensible_to_hold(lsext_slots_mbps(flexe)));
    lsext_finding *finding =
        lsext_add_finding(findings, LSEXT_CHECK_FLEXE_SLOTS_EXCEED_LINK, LSEXT_WARNING,
                          "%s has %u free slots%s, more than %s%s can hold%s",
                          lsext_circuit_text(&findings->arena, circuit), flexe->available_slots,
                          is_5g ? " of 5G" : "", has_limit ? "its bandwidth of " : "any link",
                          has_limit ? lsext_mbps_text(max.mbps).text : "", hint.text);
    lsext_finding_set_part(finding, lsext_circuit_key(circuit), flexe->granularity);
    lsext_finding_add_frames(findings, finding, &circuit->frames);
}

static bool is_whole_slots(guint32 mbps, const void *data G_GNUC_UNUSED)
{
    return mbps % LSEXT_FLEXE_5G_MBPS == 0;
}

/* FlexE draft, 3: each sub-link has bandwidth of its own, cut from an interface. A missing fragment
 * could hold another interface. */
static void check_sublinks(const lsext_circuit *interface, lsext_findings *findings)
{
    const lsext_flexe_pool *pool = interface->flexe_pool;
    if (!lsext_exceeds(pool->sublinks, pool->interfaces))
        return;
    const lsext_circuit *largest = pool->largest_sublink;
    lsext_sensible of_sublink = lsext_sensible_maximum(pool->interfaces);
    of_sublink.accepts = is_whole_slots;
    lsext_hint hint = lsext_either_hint(
        lsext_bandwidth_hint(lsext_text_of("the largest sub-link, of %s,",
                                           lsext_mbps_text(largest->te.max.mbps).text)
                                 .text,
                             largest->te.max.wire, of_sublink),
        lsext_bandwidth_hint("the interface", interface->te.max.wire,
                             lsext_sensible_to_hold(pool->sublinks)));
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_FLEXE_SUBLINKS_EXCEED_LINK,
        lsext_warning_unless(interface->from->is_incomplete),
        "%s has FlexE sub-links of %s to %s, but FlexE interfaces of only %s%s",
        interface->from->name, lsext_mbps_text(pool->sublinks).text, interface->to->name,
        lsext_mbps_text(pool->interfaces.mbps).text, hint.text);
    lsext_finding_set_part(finding, interface->to->id, 0);
    lsext_finding_add_frames(findings, finding, &interface->frames);
    lsext_finding_add_frames(findings, finding, &largest->frames);
}

void lsext_check_flexe_capacity(const lsext_system *system, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_circuit, circuit, &system->circuits) {
        LSEXT_FOR (const lsext_flexe, flexe, circuit->flexe)
            check_slots(circuit, flexe, findings);
        if (circuit->flexe_pool && circuit->flexe_pool->first_interface == circuit)
            check_sublinks(circuit, findings);
    }
}

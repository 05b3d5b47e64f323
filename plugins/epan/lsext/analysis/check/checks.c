/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/check/checks.h"

#include "analysis/check/checks_private.h"

void lsext_check_system(const lsext_area_set *area_set, const lsext_system *system,
                        lsext_findings *findings)
{
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->members.count && !node->is_unreachable)
            lsext_check_members(area_set, node, findings);
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        lsext_check_missing_members(area_set, node, findings);
    lsext_check_flexe_groups(system, findings);
    lsext_compare_link_ends(system, findings);
    lsext_check_own_values(system, findings);
}

void lsext_check_own_values(const lsext_system *system, lsext_findings *findings)
{
    lsext_check_flexe_capacity(system, findings);
    lsext_check_link_bandwidths(system, findings);
    lsext_check_ports(system, findings);
}

void lsext_check_area(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings, lsext_partition_ctx *ctx)
{
    lsext_check_fads(area_set, area, findings);
    lsext_check_sids(area_set, area, findings);
    lsext_check_partitions(area_set, area, findings, ctx);
}

void lsext_check_all(const lsext_area_set *area_set, lsext_findings *findings)
{
    lsext_partition_ctx ctx = {0};
    LSEXT_EACH (const lsext_area, area, &area_set->areas)
        lsext_check_area(area_set, area, findings, &ctx);
    lsext_partition_ctx_clear(&ctx);
    LSEXT_EACH (const lsext_system, system, &area_set->ted->systems)
        lsext_check_system(area_set, system, findings);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules for prefix SIDs and SRv6 locators: what keeps traffic from following a path that
 * exists. The VTN draft is draft-zhu-lsr-isis-sr-vtn-flexalgo-05. */
#include "analysis/check/checks_private.h"

#include <string.h>

#include "analysis/routing/sr.h"
#include "model/data/misreading.h"

#define ALGORITHM_COUNT (LSEXT_LAST_FLEX_ALGO + 1)
#define NAMES_SHOWN 4

/* RFC 8667, 3.2: a router that sends no list has algorithm 0 alone. */
static bool supports_algorithm(const lsext_node *node, guint8 algorithm)
{
    return node->lists_algorithms ? lsext_octet_set_has(&node->algorithms, algorithm)
                                  : algorithm == LSEXT_ALGORITHM_SPF;
}

/* Whether a SID or SRGB of the node may since have changed. A missing fragment could only add to
 * them, but a newer copy that the capture lacks could replace them. */
static bool may_be_outdated(const lsext_node *node)
{
    LSEXT_FOR (const lsext_gap, gap, node->gaps)
        if (gap->rule != LSEXT_CHECK_FRAGMENT_MISSING &&
            gap->rule != LSEXT_CHECK_FRAGMENT_ZERO_MISSING)
            return true;
    return node->is_incomplete && node->gaps.count == 0;
}

static void add_sid_algorithms(lsext_octet_set *with_sid, const lsext_node *node)
{
    LSEXT_FOR (const lsext_prefix, prefix, node->sids)
        if (!prefix->is_readvertised)
            lsext_octet_set_add(with_sid, prefix->algorithm);
}

/* VTN draft, 2 and 4: traffic follows a VTN to a router by the router's prefix SID or locator in
 * that Flex-Algo. One in the router's other level counts too. */
static void check_has_sid(const lsext_area_set *area_set, const lsext_node *node,
                          lsext_findings *findings)
{
    if (!lsext_is_live_router(node) || !node->lists_algorithms)
        return;
    const lsext_node *other = lsext_other_level(node);
    lsext_octet_set with_sid = {0};
    add_sid_algorithms(&with_sid, node);
    if (other)
        add_sid_algorithms(&with_sid, other);
    LSEXT_EACH (const lsext_algorithm, vtn, &node->area->algorithms) {
        if (!vtn->is_vtn || !lsext_lists_algorithm(vtn, node) ||
            lsext_octet_set_has(&with_sid, vtn->fad.algorithm))
            continue;
        lsext_finding *finding = lsext_add_finding(
            findings, LSEXT_CHECK_VTN_SID_MISSING,
            lsext_vtn_severity(area_set, node->system->is_incomplete),
            "%s is in %s, but has no prefix SID or SRv6 locator for it, so nothing steers the "
            "VTN's traffic there",
            node->system->name, lsext_vtn_text(&findings->arena, vtn));
        lsext_finding_set_routers(finding, vtn->fad.algorithm, node, NULL);
        lsext_finding_add_frames(findings, finding, &node->system->frames);
    }
}

/* An area with no prefix SID or locator at all may be meant to steer by its members' SIDs alone,
 * so it gets one note for each VTN. */
static void note_no_sids(const lsext_area *area, lsext_findings *findings)
{
    LSEXT_EACH (const lsext_algorithm, vtn, &area->algorithms)
        if (vtn->is_vtn && vtn->is_listed)
            lsext_finding_add_frames(
                findings,
                lsext_add_finding(findings, LSEXT_CHECK_VTN_SID_MISSING, LSEXT_NOTE,
                                  "No router has a prefix SID or SRv6 locator, so only its "
                                  "members' SIDs can steer traffic into %s",
                                  lsext_vtn_text(&findings->arena, vtn)),
                &vtn->frames);
}

static bool is_index(const lsext_node *node, const lsext_prefix *prefix)
{
    return prefix->kind == LSEXT_PREFIX_INDEX && supports_algorithm(node, prefix->algorithm);
}

static const char *sid_text(lsext_arena *arena, const lsext_prefix_advertisement *sid)
{
    return lsext_printf(arena, "%s's %s in algorithm %u", sid->node->system->name,
                        lsext_prefix_text(&sid->prefix->ip).text, sid->prefix->algorithm);
}

static void report_conflict(const lsext_prefix_advertisement *first,
                            const lsext_prefix_advertisement *second, lsext_findings *findings)
{
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_SID_INDEX_CONFLICT,
        lsext_warning_unless(may_be_outdated(first->node) || may_be_outdated(second->node)),
        "%s and %s both have index %u, so only one of them gets its label",
        sid_text(&findings->arena, first), sid_text(&findings->arena, second),
        first->prefix->value);
    lsext_finding_set_routers(finding, 0, first->node, second->node);
    lsext_finding_add_frame(findings, finding, first->prefix->frame);
    lsext_finding_add_frame(findings, finding, second->prefix->frame);
}

/* RFC 8660, 2.5: two FECs must not have one label, but many routers may advertise one FEC, as
 * anycast or readvertised. There the topology is part of a FEC, and lsext leaves it out. */
static bool is_same_prefix(const lsext_prefix *a, const lsext_prefix *b)
{
    return a->algorithm == b->algorithm && lsext_order_ip_prefixes(&a->ip, &b->ip) == 0;
}

/* One algorithm's highest index, and the routers whose SRGB is too small for it. */
typedef struct {
    lsext_prefix_advertisement highest;
    const lsext_node *too_small[NAMES_SHOWN];
    guint too_small_count;
    bool is_certain; /* the SRGB of at least one of them is known to be current */
} srgb_check;

static void report_outside(const srgb_check *check, lsext_findings *findings)
{
    GString *names = g_string_new(NULL);
    guint shown = MIN(check->too_small_count, NAMES_SHOWN);
    lsext_hint hint =
        lsext_integer_hint("the index", check->highest.prefix->value, 4,
                           lsext_at_most((double)lsext_srgb_size(check->too_small[0]) - 1));
    for (guint i = 0; i < shown; i++)
        g_string_append_printf(names, "%s%s (%" G_GUINT64_FORMAT " labels)", i ? ", " : "",
                               check->too_small[i]->system->name,
                               lsext_srgb_size(check->too_small[i]));
    if (check->too_small_count > shown)
        g_string_append_printf(names, " and %u more", check->too_small_count - shown);
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_SID_OUTSIDE_SRGB,
        lsext_warning_unless(!check->is_certain || may_be_outdated(check->highest.node)),
        "%s has index %u, the algorithm's highest, which is outside the SRGB of %s%s",
        sid_text(&findings->arena, &check->highest), check->highest.prefix->value,
        lsext_keep_string(&findings->arena, names), hint.text);
    lsext_finding_set_routers(finding, check->highest.prefix->algorithm, check->highest.node,
                              check->too_small[0]);
    lsext_finding_add_frame(findings, finding, check->highest.prefix->frame);
    for (guint i = 0; i < shown; i++)
        lsext_finding_add_frames(findings, finding, &check->too_small[i]->system->frames);
}

/* RFC 8660, 2.4: a router has no label for an index beyond its SRGB. There is one finding for
 * each algorithm, since one wrong index or SRGB can concern every router. */
static void check_srgbs(const lsext_area *area, srgb_check *checks, guint32 highest,
                        lsext_findings *findings)
{
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        guint64 size = lsext_is_live_router(node) && node->links.count ? lsext_srgb_size(node) : 0;
        for (guint i = 0; size && size <= highest && i < ALGORITHM_COUNT; i++) {
            srgb_check *check = &checks[i];
            if (!check->highest.prefix || check->highest.prefix->value < size ||
                !supports_algorithm(node, (guint8)i))
                continue;
            if (check->too_small_count < NAMES_SHOWN)
                check->too_small[check->too_small_count] = node;
            check->too_small_count++;
            check->is_certain |= !may_be_outdated(node);
        }
    }
    for (guint i = 0; i < ALGORITHM_COUNT; i++)
        if (checks[i].too_small_count)
            report_outside(&checks[i], findings);
}

static void check_indexes(const lsext_area *area, lsext_findings *findings)
{
    lsext_arena arena = {0};
    GHashTable *by_index = lsext_hash_table_new(&arena, g_int_hash, g_int_equal);
    srgb_check *checks = lsext_alloc(&arena, ALGORITHM_COUNT * sizeof *checks);
    guint32 highest = 0;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        LSEXT_FOR (const lsext_prefix, prefix, node->sids) {
            if (!lsext_is_live_router(node) || !is_index(node, prefix))
                continue;
            lsext_prefix_advertisement sid = {node, prefix},
                                       *top = &checks[prefix->algorithm].highest;
            const lsext_prefix_advertisement *first = g_hash_table_lookup(by_index, &prefix->value);
            if (!first)
                g_hash_table_insert(by_index, (void *)&prefix->value,
                                    lsext_memdup(&arena, &sid, sizeof sid));
            else if (!is_same_prefix(first->prefix, prefix))
                report_conflict(first, &sid, findings);
            if (!top->prefix || prefix->value > top->prefix->value)
                *top = sid;
            highest = MAX(highest, prefix->value);
        }
    }
    check_srgbs(area, checks, highest, findings);
    lsext_arena_clear(&arena);
}

void lsext_check_sids(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings)
{
    bool has_prefixes = false, has_srgb = false;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        has_prefixes |= lsext_is_live_router(node) && node->sids.count > 0;
        has_srgb |= lsext_is_live_router(node) && node->srgb.count > 0;
    }
    if (!has_prefixes && has_srgb)
        note_no_sids(area, findings);
    if (!has_prefixes)
        return;
    LSEXT_EACH (const lsext_node, node, &area->nodes)
        check_has_sid(area_set, node, findings);
    check_indexes(area, findings);
}

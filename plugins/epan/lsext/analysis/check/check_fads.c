/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules for the winning FAD of each VTN. The VTN draft is
 * draft-zhu-lsr-isis-sr-vtn-flexalgo-05. */
#include "analysis/check/checks_private.h"

static void describe_rule(GString *text, lsext_arena *arena, const char *rule,
                          const lsext_colors *colors)
{
    if (colors->count)
        g_string_append_printf(text, "%s%s (%s)", text->len ? " and " : "", rule,
                               lsext_colors_text(arena, colors));
}

/* VTN draft, 3: the FAD has Include-Any with the VTN's colour alone, and neither Include-All nor
 * Exclude. lsext does not object to constraints of other kinds, such as on SRLGs. */
static void check_constraint(const lsext_algorithm *vtn, lsext_severity severity,
                             lsext_findings *findings)
{
    const lsext_color_rules *colors = &vtn->fad.colors;
    lsext_arena *arena = &findings->arena;
    if (lsext_colors_count(&vtn->colors) == 1 && !colors->include_all.count &&
        !colors->exclude.count)
        return;
    GString *rules = g_string_new(NULL);
    describe_rule(rules, arena, "Include-Any", &colors->include_any);
    describe_rule(rules, arena, "Include-All", &colors->include_all);
    describe_rule(rules, arena, "Exclude", &colors->exclude);
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_VTN_FAD_CONSTRAINT, severity,
        "%s is defined by %s with %s; it must have only Include-Any, with one colour",
        lsext_vtn_text(arena, vtn), vtn->fad_originator->system->name,
        lsext_keep_string(arena, rules));
    lsext_finding_set_routers(finding, vtn->fad.algorithm, NULL, NULL);
    lsext_finding_add_frames(findings, finding, &vtn->frames);
}

/* VTN draft, 3: each VTN has a colour of its own. A pair is reported once, by the later VTN. */
static void check_color_is_own(const lsext_algorithm *vtn, lsext_severity severity,
                               lsext_findings *findings)
{
    lsext_arena *arena = &findings->arena;
    LSEXT_EACH (const lsext_algorithm, other, &vtn->area->algorithms) {
        if (other == vtn)
            return;
        if (!other->is_vtn || !lsext_colors_overlap(&vtn->colors, &other->colors))
            continue;
        lsext_colors shared = lsext_colors_in_both(arena, &vtn->colors, &other->colors);
        lsext_finding *finding = lsext_add_finding(
            findings, LSEXT_CHECK_VTN_COLOR_SHARED, severity,
            "%s and %s both have %s; each must have its own", lsext_vtn_text(arena, other),
            lsext_vtn_text(arena, vtn), lsext_colors_text(arena, &shared));
        lsext_finding_set_routers(finding, vtn->fad.algorithm, NULL, NULL);
        lsext_finding_add_frames(
            findings, lsext_finding_add_frames(findings, finding, &other->frames), &vtn->frames);
    }
}

/* No rule is broken, but lsext cannot apply all of the FAD. */
void lsext_note_unknown_fad(const lsext_algorithm *algorithm, lsext_findings *findings)
{
    if (!algorithm->unknown)
        return;
    lsext_arena *arena = &findings->arena;
    lsext_algo_topology topo = {algorithm->area, LSEXT_ANY_TOPOLOGY, algorithm};
    lsext_finding *finding =
        lsext_add_finding(findings, LSEXT_CHECK_FAD_UNKNOWN, LSEXT_NOTE,
                          "%s is defined with %s, which lsext does not know, so %s",
                          algorithm->is_vtn ? lsext_vtn_text(arena, algorithm)
                                            : lsext_algo_topology_text(arena, &topo),
                          algorithm->unknown,
                          algorithm->is_vtn ? "it may have fewer links than it seems to"
                                            : "it cannot tell whether that is partitioned");
    lsext_finding_add_frames(findings, finding, &algorithm->frames);
}

void lsext_check_fads(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings)
{
    LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms) {
        if (algorithm->is_vtn) {
            check_constraint(algorithm, lsext_vtn_severity(area_set, false), findings);
            check_color_is_own(algorithm, lsext_vtn_severity(area_set, false), findings);
        }
        if (algorithm->is_vtn || algorithm->is_listed || algorithm->ip)
            lsext_note_unknown_fad(algorithm, findings);
    }
}

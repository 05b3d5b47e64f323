/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `vtn`: each VTN's FAD, routers and member links. */
#include "report/common/rows.h"

#include "analysis/check/checks_private.h"

static bool is_member(const lsext_algorithm *vtn, const lsext_member *member)
{
    return !member->from->is_unreachable && lsext_vtn_selects(vtn, member);
}

/* Why a member with the VTN's colour is not in the VTN, or LSEXT_KEPT. RFC 9350, 13 prunes routers
 * that do not participate, and links that break the FAD's rules. lsext keeps a member if its parent
 * link is kept in any topology, or is unknown. */
static lsext_prune_reason pruning_of(const lsext_algorithm *vtn, const lsext_member *member)
{
    if (!lsext_participates(vtn, member->from) ||
        (!member->to->is_unreachable && !lsext_participates(vtn, member->to)))
        return LSEXT_PRUNED_NOT_PARTICIPATING;
    if (member->to->is_unreachable || (member->parent && lsext_is_half_down(member->parent)))
        return LSEXT_PRUNED_ONE_WAY;
    if (!member->parent)
        return LSEXT_KEPT;
    LSEXT_EACH (const lsext_link, link, &member->parent->circuit->links)
        if (link->from == member->from && lsext_prune_by_fad(vtn, link) == LSEXT_KEPT)
            return LSEXT_KEPT;
    return lsext_prune_by_fad(vtn, member->parent);
}

typedef struct {
    const lsext_algorithm *vtn;
    LSEXT_SLICE(const lsext_member *) members;
} member_list;

static void put_member(lsext_value *members, guint index, const void *data)
{
    const member_list *list = data;
    const lsext_member *member = list->members.items[index];
    lsext_value *row = lsext_put_object(members, NULL);
    lsext_put_system(row, "node", member->from->system);
    lsext_put_system(row, "neighbor", member->to->system);
    lsext_put_number(row, "member_id", member->id);
    lsext_put_load(row, &member->te);
    lsext_put_member_sids(row, "sids", member);
    lsext_prune_reason prune_reason = pruning_of(list->vtn, member);
    if (prune_reason)
        lsext_put_string(row, "reason", lsext_prune_reason_name(prune_reason));
    lsext_put_frames(row, &member->frames);
}

static void put_members(lsext_value *row, const lsext_algorithm *vtn)
{
    member_list *kept = LSEXT_NEW(row->arena, member_list),
                *pruned = LSEXT_NEW(row->arena, member_list);
    guint count = 0;
    LSEXT_EACH (const lsext_node, node, &vtn->area->nodes)
        LSEXT_FOR (const lsext_member, member, node->members)
            count += is_member(vtn, member);
    kept->vtn = pruned->vtn = vtn;
    LSEXT_RESERVE(row->arena, kept->members, count);
    LSEXT_RESERVE(row->arena, pruned->members, count);
    lsext_value *routers = lsext_put_array(row, "routers");
    LSEXT_EACH (const lsext_node, node, &vtn->area->nodes) {
        guint before = kept->members.count;
        LSEXT_FOR (const lsext_member, member, node->members) {
            if (!is_member(vtn, member))
                continue;
            member_list *list = pruning_of(vtn, member) ? pruned : kept;
            *LSEXT_NEXT(list->members) = member;
        }
        if (kept->members.count > before)
            lsext_put_id(routers, NULL, node->system);
    }
    lsext_put_rows(row, "members", kept->members.count, put_member, kept);
    lsext_put_rows(row, "pruned", pruned->members.count, put_member, pruned)->number =
        pruned->members.count;
}

static void put_vtn(lsext_value *vtns, const lsext_algorithm *vtn)
{
    const lsext_fad *fad = &vtn->fad;
    lsext_value *row = lsext_put_object(vtns, NULL);
    row->shown = lsext_vtn_text(row->arena, vtn);
    lsext_put_number(row, "algorithm", fad->algorithm);
    lsext_put_optional(row, "color",
                       (lsext_optional){lsext_colors_count(&vtn->colors) == 1,
                                        (guint32)lsext_next_color(&vtn->colors, -1)});
    lsext_put_domain(row, vtn->area->domain);
    lsext_put_string(row, "area", vtn->area->address)->shown = vtn->area->name;
    lsext_put_system(row, "defined_by", vtn->fad_originator->system);
    lsext_put_number(row, "priority", fad->priority);
    lsext_put_number(row, "metric_type", fad->metric_type);
    lsext_put_number(row, "calculation_type", fad->calculation_type);
    lsext_put_colors(row, "include_any", &fad->colors.include_any);
    lsext_put_colors(row, "include_all", &fad->colors.include_all);
    lsext_put_colors(row, "exclude", &fad->colors.exclude);
    lsext_put_frames(row, &vtn->frames);
    put_members(row, vtn);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_value *vtns = lsext_put_array(root, "vtns"), *notes = lsext_put_array(root, "notes");
    lsext_findings unknowns = {0};
    LSEXT_EACH (const lsext_area, area, &input->area_set->areas) {
        LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms) {
            if (algorithm->is_vtn) {
                put_vtn(vtns, algorithm);
                lsext_note_unknown_fad(algorithm, &unknowns);
            }
        }
    }
    LSEXT_EACH (const lsext_finding, finding, &unknowns.list)
        lsext_put_finding(notes, finding);
    lsext_findings_clear(&unknowns);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column vtn_columns[] = {
        {"Algorithm", "algorithm"}, {"Level", "area"},
        {"Colour", "include_any"},  {"Include-All", "include_all"},
        {"Exclude", "exclude"},     {"Defined by", "defined_by"},
        {"Priority", "priority"},   {"Frames", "frames"},
        {"Routers", "routers"},     {0},
    };
    static const lsext_column member_columns[] = {
        {"Router", "node"},
        {"Neighbour", "neighbor"},
        {"Member", "member_id"},
        {"Bandwidth", "max_mbps"},
        {"Frames", "frames"},
        {"SIDs", "sids"},
        {0},
    };
    static const lsext_column pruned_columns[] = {
        {"Router", "node"},   {"Neighbour", "neighbor"}, {"Member", "member_id"},
        {"Frames", "frames"}, {"Why", "reason"},         {0},
    };
    const lsext_value *vtns = lsext_get(root, "vtns");
    lsext_print_table(out, "VTNs", vtns, vtn_columns);
    LSEXT_EACH (const lsext_value, vtn, &vtns->items) {
        lsext_print_table(out, lsext_printf(root->arena, "Members of %s", vtn->shown),
                          lsext_get(vtn, "members"), member_columns);
        if (lsext_get(vtn, "pruned")->number)
            lsext_print_table(
                out, lsext_printf(root->arena, "Members whose links are not in %s", vtn->shown),
                lsext_get(vtn, "pruned"), pruned_columns);
    }
}

const lsext_report lsext_vtn_report = {.name = "vtn",
                                       .title = "VTNs",
                                       .summary = "VTNs, with their routers and member links",
                                       .parts = LSEXT_KEEP_TED,
                                       .reads = LSEXT_READS_MEMBERS,
                                       .notes_gaps = true,
                                       .options = LSEXT_DATABASE_OPTIONS,
                                       .build = build,
                                       .print = print};

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/area/area_set.h"

#include "graph/disjoint_sets.h"
#include "model/area/area_set_private.h"

static void mention(lsext_arena *scratch, lsext_frames *mentions, const lsext_node *node,
                    const lsext_frames *frames)
{
    if (!node->is_in_db)
        lsext_frames_join(scratch, &mentions[node->index], frames);
}

/* For each node that is not in the database, the frames that name it. By node index. */
static lsext_frames *find_mentions(lsext_arena *scratch, const lsext_ted *ted)
{
    lsext_frames *mentions = lsext_alloc(scratch, ted->node_count * sizeof *mentions);
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            LSEXT_FOR (const lsext_link, link, node->links)
                mention(scratch, mentions, link->to, &link->frames);
            LSEXT_FOR (const lsext_member, member, node->members)
                mention(scratch, mentions, member->to, &member->frames);
        }
        LSEXT_EACH (const lsext_port, port, &system->ports)
            LSEXT_EACH (lsext_port_copy, copy, &port->copies)
                mention(scratch, mentions, copy->neighbor, &(lsext_frames){1, &copy->frame});
    }
    return mentions;
}

/* Resets what the last area set has set in the node, and notes what the capture lacks of it. */
static void note_gaps(lsext_area_set *area_set, lsext_node *node, const lsext_frames *mentions)
{
    lsext_findings *notes = &area_set->notes;
    const char *name = node->system->name;
    node->area = NULL;
    node->is_unreachable = false;
    node->is_mentioned = mentions->count > 0;
    lsext_update_incomplete(node);
    area_set->is_complete &= !node->is_incomplete;
    LSEXT_FOR (const lsext_gap, gap, node->gaps)
        if (!node->is_mentioned || gap->rule != LSEXT_CHECK_ROUTER_NOT_HEARD)
            lsext_finding_add_frame(
                notes, lsext_add_finding(notes, gap->rule, LSEXT_NOTE, "%s %s", name, gap->text),
                gap->frame);
    if (lsext_is_missing(node))
        lsext_finding_add_frames(
            notes,
            lsext_add_finding(notes, LSEXT_CHECK_ROUTER_NOT_HEARD, LSEXT_NOTE,
                              "%s is a neighbour in %s, but %s", name,
                              lsext_domain_text(*node->domain).text,
                              node->is_purged ? "its LSP is purged"
                              : area_set->ted->database->kind->has_draft_extensions
                                  ? "the capture has no LSP of it"
                                  : "the capture has no NLRI of it"),
            mentions);
}

typedef struct {
    const lsext_domain_id *id;
    GQueue nodes;          /* lsext_node */
    bool has_unplaced_gap; /* an incomplete node has no known neighbour, so may be in any area */
} domain_nodes;

static int order_domains(const void *a, const void *b)
{
    return lsext_order_domains(((const domain_nodes *)a)->id, ((const domain_nodes *)b)->id);
}

static GQueue sort_into_domains(lsext_area_set *area_set, lsext_arena *scratch)
{
    const lsext_frames *mentions = find_mentions(scratch, area_set->ted);
    lsext_map *by_id = lsext_map_new(scratch);
    GQueue domains = G_QUEUE_INIT;
    LSEXT_EACH (lsext_system, system, &area_set->ted->systems) {
        system->is_incomplete = false;
        LSEXT_EACH (lsext_node, node, &system->nodes) {
            note_gaps(area_set, node, &mentions[node->index]);
            domain_nodes *domain = lsext_map_ensure(
                scratch, by_id, LSEXT_KEY_IN(node->domain, 0, 0), sizeof *domain, &domains);
            domain->id = node->domain;
            if (node->is_in_db || node->is_mentioned)
                lsext_push(scratch, &domain->nodes, node);
            else
                domain->has_unplaced_gap |= node->is_incomplete;
        }
    }
    lsext_sort_list(&domains, order_domains);
    return domains;
}

lsext_area_set *lsext_area_set_new(lsext_ted *ted)
{
    lsext_area_set *area_set = g_new0(lsext_area_set, 1);
    lsext_arena scratch = {0};
    area_set->ted = ted;
    area_set->is_complete = true;
    lsext_sort_list(&ted->systems, lsext_order_systems);
    GQueue domains = sort_into_domains(area_set, &scratch);
    bool is_whole = ted->database->kind->add_notes(ted->database, &area_set->notes);
    area_set->is_complete &= is_whole;
    area_set->is_database_whole = is_whole;

    guint *sets = lsext_disjoint_sets_new(&scratch, ted->node_count);
    LSEXT_EACH (const domain_nodes, domain, &domains) {
        if (domain->nodes.length == 0)
            continue;
        const GList *before = area_set->areas.tail;
        lsext_find_areas(area_set, &domain->nodes, sets);
        for (const GList *at = before ? before->next : area_set->areas.head; at; at = at->next)
            ((lsext_area *)at->data)->is_incomplete |= domain->has_unplaced_gap || !is_whole;
    }
    lsext_arena_clear(&scratch);
    lsext_find_unreachable(area_set);
    LSEXT_EACH (lsext_area, area, &area_set->areas)
        lsext_elect_fads(area_set, area);
    return area_set;
}

void lsext_area_set_free(lsext_area_set *area_set)
{
    if (!area_set)
        return;
    lsext_findings_clear(&area_set->notes);
    lsext_arena_clear(&area_set->arena);
    g_free(area_set);
}

bool lsext_is_mentioned(const lsext_system *system)
{
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->is_mentioned)
            return true;
    return false;
}

const lsext_algorithm *lsext_find_algorithm(const lsext_area *area, guint number)
{
    LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms)
        if (algorithm->fad.algorithm == number)
            return algorithm;
    return NULL;
}

const char *lsext_in_area_text(lsext_arena *arena, const char *name, const lsext_area *area)
{
    static const lsext_domain_id usual = {.level = 2};
    return lsext_order_domains(area->domain, &usual) == 0
               ? name
               : lsext_printf(arena, "%s in %s", name, area->name);
}

const char *lsext_vtn_text(lsext_arena *arena, const lsext_algorithm *vtn)
{
    return lsext_in_area_text(arena, lsext_printf(arena, "VTN %u", vtn->fad.algorithm), vtn->area);
}

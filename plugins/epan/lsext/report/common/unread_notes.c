/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/common/unread_notes.h"

#include "report/common/undecoded_rows.h"

/* The routers that have one kind of unread element. */
typedef struct {
    lsext_unread_element element;
    GQueue systems; /* lsext_system */
    lsext_frames frames;
} unread_group;

static int order_groups(const void *left, const void *right)
{
    const lsext_unread_element *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->place, b->place));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->code, b->code));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->extension, b->extension));
    return LSEXT_COMPARE(a->is_malformed, b->is_malformed);
}

static void add_unread(lsext_arena *arena, lsext_map *map, GQueue *groups, const lsext_node *node,
                       lsext_extension_set reads)
{
    LSEXT_FOR (const lsext_unread_element, unread, node->unread) {
        if (!(reads & LSEXT_BIT_OF(unread->extension)))
            continue;
        lsext_key key =
            LSEXT_KEY(unread->place, unread->code, 2 * unread->extension + unread->is_malformed);
        unread_group *group = lsext_map_ensure(arena, map, key, sizeof *group, groups);
        group->element = *unread;
        if (g_queue_peek_tail(&group->systems) != node->system)
            lsext_push(arena, &group->systems, node->system);
        lsext_frames_add(arena, &group->frames, unread->frame);
    }
}

static void note_unread(unread_group *group, lsext_findings *notes)
{
    GString *senders = g_string_new(NULL);
    guint index = 0;
    lsext_sort_list(&group->systems, lsext_order_systems);
    LSEXT_EACH (const lsext_system, system, &group->systems)
        lsext_append_sender(senders, index++, group->systems.length, system->name);
    lsext_finding_add_frames(notes, lsext_add_unread_note(notes, &group->element, senders->str),
                             &group->frames);
    g_string_free(senders, TRUE);
}

void lsext_note_unread_elements(const lsext_report_input *input, const lsext_ted *ted,
                                lsext_extension_set reads, lsext_findings *notes)
{
    if (reads & LSEXT_READS_QUEUES)
        lsext_findings_join(notes, &input->model->unread_of_queues);
    if (!ted || !reads)
        return;
    lsext_map *map = lsext_map_new(input->arena);
    GQueue groups = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        LSEXT_EACH (const lsext_node, node, &system->nodes)
            if (node->is_in_db)
                add_unread(input->arena, map, &groups, node, reads);
    lsext_sort_list(&groups, order_groups);
    LSEXT_EACH (unread_group, group, &groups)
        note_unread(group, notes);
}

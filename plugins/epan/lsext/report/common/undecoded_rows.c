/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/common/undecoded_rows.h"

#define SENDERS_NAMED 3
/* Any value of IS-IS is shown whole. */
#define MOST_OCTETS_IN_NOTE 255

const char *lsext_because(lsext_arena *arena, const lsext_undecoded_row *row,
                          const lsext_likeness *likeness)
{
    if (!likeness->extension)
        return NULL;
    GString *text = g_string_new(likeness->because);
    if (!likeness->because)
        g_string_append(
            text,
            lsext_code_is_free(lsext_places[row->place].registry, row->code)
                ? "only its code point differs"
                : "its code point is a standard's or is reserved, so no preference can take it");
    if (!likeness->because && likeness->reading)
        g_string_append_printf(text, ", and it needs %s", likeness->reading);
    if (likeness->or_else)
        g_string_append_printf(text, "; it resembles lsext.%s as much",
                               lsext_extensions[likeness->or_else].preference);
    return lsext_keep_string(arena, text);
}

const char *lsext_sample_text(lsext_arena *arena, const lsext_undecoded_kind *kind)
{
    char *text = lsext_alloc(arena, 2 * (gsize)kind->value->len + 1), *end = text;
    for (guint i = 0; i < kind->value->len; i++)
        end = lsext_append_hex(end, kind->value->data[i]);
    return text;
}

static void append_sender(GString *text, guint index, guint count, const char *name)
{
    if (index < SENDERS_NAMED)
        g_string_append_printf(text, "%s%s", index ? ", " : " from ", name);
    else if (index == SENDERS_NAMED)
        g_string_append_printf(text, " and %u more", count - SENDERS_NAMED);
}

static void note_row(lsext_arena *arena, const lsext_undecoded_row *row,
                     const lsext_undecoded_kind *verdict, lsext_findings *notes)
{
    const lsext_likeness *likeness = &verdict->likeness;
    const lsext_extension_info *info = &lsext_extensions[likeness->extension];
    GString *text = g_string_new(lsext_element_text(row->place, row->code).text);
    guint index = 0;
    LSEXT_EACH (const lsext_sender_id, sender, &row->senders)
        append_sender(text, index++, row->senders.length, lsext_sender_text(sender).text);
    if (likeness->extension)
        g_string_append_printf(text, " is not decoded. It resembles the %s (lsext.%s; %s): %s",
                               info->title, info->preference, likeness->clause,
                               lsext_because(arena, row, likeness));
    else
        g_string_append(text, " is unassigned, and is not decoded");
    if (verdict->value->len)
        g_string_append_printf(text, ". From %s it has the value %.*s%s",
                               lsext_sender_text(&verdict->sender).text, 2 * MOST_OCTETS_IN_NOTE,
                               lsext_sample_text(arena, verdict),
                               verdict->value->len > MOST_OCTETS_IN_NOTE ? "..." : "");
    lsext_finding *note =
        lsext_add_finding(notes, LSEXT_CHECK_UNDECODED, LSEXT_NOTE, "%s", text->str);
    lsext_finding_add_frames(notes, note, &row->frames)->count = row->count;
    g_string_free(text, TRUE);
}

void lsext_note_undecoded_rows(const lsext_report_input *input, lsext_findings *notes)
{
    lsext_undecoded_log_sort(&input->model->undecoded);
    LSEXT_EACH (const lsext_undecoded_row, row, &input->model->undecoded.rows) {
        lsext_undecoded_kind verdict = lsext_undecoded_verdict(row);
        note_row(input->arena, row, &verdict, notes);
    }
}

/* The queues are a history, so all that the capture has had counts. */
static void note_missed_queues(const lsext_report_input *input, lsext_findings *notes)
{
    lsext_undecoded_log_sort(&input->model->undecoded);
    LSEXT_EACH (const lsext_undecoded_row, row, &input->model->undecoded.rows) {
        lsext_undecoded_kind verdict = lsext_undecoded_verdict(row);
        if (LSEXT_BIT_OF(verdict.likeness.extension) & LSEXT_READS_QUEUES)
            note_row(input->arena, row, &verdict, notes);
    }
}

/* The routers that have one kind of missed element. */
typedef struct {
    lsext_missed_element element;
    GQueue systems; /* lsext_system */
    lsext_frames frames;
} missed_kind;

static int order_kinds(const void *left, const void *right)
{
    const lsext_missed_element *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->place, b->place));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->code, b->code));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->extension, b->extension));
    return LSEXT_COMPARE(a->is_malformed, b->is_malformed);
}

static int order_systems(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const lsext_system *)a)->id, ((const lsext_system *)b)->id);
}

static void add_missed(lsext_arena *arena, lsext_map *map, GQueue *kinds, const lsext_node *node,
                       lsext_extension_set reads)
{
    LSEXT_FOR (const lsext_missed_element, missed, node->missed) {
        if (!(reads & LSEXT_BIT_OF(missed->extension)))
            continue;
        lsext_key key =
            LSEXT_KEY(missed->place, missed->code, 2 * missed->extension + missed->is_malformed);
        missed_kind *kind = lsext_map_ensure(arena, map, key, sizeof *kind, kinds);
        kind->element = *missed;
        if (g_queue_peek_tail(&kind->systems) != node->system)
            lsext_push(arena, &kind->systems, node->system);
        lsext_frames_add(arena, &kind->frames, missed->frame);
    }
}

static void note_missed(missed_kind *kind, lsext_findings *notes)
{
    const lsext_missed_element *element = &kind->element;
    const char *title = element->extension ? lsext_extensions[element->extension].title
                                           : "L2 Bundle Member Attributes TLV";
    GString *text = g_string_new(lsext_element_text(element->place, element->code).text);
    guint index = 0;
    lsext_sort_list(&kind->systems, order_systems);
    LSEXT_EACH (const lsext_system, system, &kind->systems)
        append_sender(text, index++, kind->systems.length, system->name);
    lsext_finding *note = lsext_add_finding(
        notes, LSEXT_CHECK_UNDECODED, LSEXT_NOTE,
        element->is_malformed
            ? "%s is a malformed %s, so this answer may be wrong; see -z lsext,check"
            : "%s is undecoded and may be the %s, so this answer may be wrong; see -z "
              "lsext,codepoints",
        text->str, title);
    lsext_finding_add_frames(notes, note, &kind->frames);
    g_string_free(text, TRUE);
}

/* Of a routing query, only the parts that its options use. */
static lsext_extension_set reads_of(const lsext_request *request)
{
    return request->report->reads | (request->algorithm ? LSEXT_READS_MEMBERS : 0) |
           (request->given & LSEXT_OPTION_OVER ? LSEXT_READS_FLEXE : 0) |
           (request->given & LSEXT_OPTION_BW ? LSEXT_READS_PORTS | LSEXT_READS_FLEXE : 0);
}

void lsext_note_missed_elements(const lsext_report_input *input, lsext_findings *notes)
{
    lsext_extension_set reads = reads_of(input->request);
    if (reads & LSEXT_READS_QUEUES)
        note_missed_queues(input, notes);
    if (!input->ted || !reads)
        return;
    lsext_map *map = lsext_map_new(input->arena);
    GQueue kinds = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_system, system, &input->ted->systems)
        LSEXT_EACH (const lsext_node, node, &system->nodes)
            if (node->is_in_db)
                add_missed(input->arena, map, &kinds, node, reads);
    lsext_sort_list(&kinds, order_kinds);
    LSEXT_EACH (missed_kind, kind, &kinds)
        note_missed(kind, notes);
}

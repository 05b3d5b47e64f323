/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/common/undecoded_rows.h"

#include "report/common/rows.h"

#define SENDERS_NAMED 3
/* Any value of IS-IS is shown whole. */
#define MOST_OCTETS_IN_NOTE 255

const char *lsext_because(lsext_arena *arena, const lsext_undecoded_row *row,
                          const lsext_undecoded_group *leading)
{
    const lsext_resemblance *resemblance = &leading->resemblance;
    if (!resemblance->extension)
        return NULL;
    GString *text = g_string_new(resemblance->because);
    if (!resemblance->because)
        g_string_append(
            text,
            lsext_code_is_free(lsext_places[row->place].registry, row->code)
                ? "only its code point differs"
                : "its code point is a standard's or is reserved, so no preference can take it");
    if (!resemblance->because && resemblance->ruling)
        g_string_append_printf(text, ", and it needs %s", resemblance->ruling);
    if (resemblance->or_else)
        g_string_append_printf(text, "; it may as well be lsext.%s",
                               lsext_extensions[resemblance->or_else].preference);
    if (leading->count < row->count)
        g_string_append_printf(
            text,
            " (%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " are like this, such as from %s)",
            leading->count, row->count, lsext_sender_text(&leading->sender).text);
    return lsext_keep_string(arena, text);
}

const char *lsext_sample_text(lsext_arena *arena, const lsext_undecoded_group *group)
{
    return lsext_hex_text(arena, (lsext_bytes){group->value->data, group->value->len});
}

void lsext_append_sender(GString *text, guint index, guint count, const char *name)
{
    if (index < SENDERS_NAMED)
        g_string_append_printf(text, "%s%s", index ? ", " : "", name);
    else if (index == SENDERS_NAMED)
        g_string_append_printf(text, " and %u more", count - SENDERS_NAMED);
}

static void note_row(lsext_arena *arena, const lsext_undecoded_row *row,
                     const lsext_undecoded_group *leading, lsext_findings *notes)
{
    const lsext_resemblance *resemblance = &leading->resemblance;
    const lsext_extension_info *info = &lsext_extensions[resemblance->extension];
    GString *text = g_string_new(lsext_element_text(row->place, row->code).text);
    g_string_append(text, " from ");
    guint index = 0;
    LSEXT_EACH (const lsext_sender_id, sender, &row->senders)
        lsext_append_sender(text, index++, row->senders.length, lsext_sender_text(sender).text);
    if (resemblance->extension)
        g_string_append_printf(text, " is not decoded. It resembles the %s (lsext.%s; %s): %s",
                               info->title, info->preference, resemblance->clause,
                               lsext_because(arena, row, leading));
    else
        g_string_append(text, " is unassigned, and is not decoded");
    if (leading->value->len)
        g_string_append_printf(text, ". From %s it has the value %.*s%s",
                               lsext_sender_text(&leading->sender).text, 2 * MOST_OCTETS_IN_NOTE,
                               lsext_sample_text(arena, leading),
                               leading->value->len > MOST_OCTETS_IN_NOTE ? "..." : "");
    lsext_finding *note =
        lsext_add_finding(notes, LSEXT_CHECK_UNDECODED, LSEXT_NOTE, "%s", text->str);
    lsext_finding_add_frames(notes, note, &row->frames)->count = row->count;
    g_string_free(text, TRUE);
}

void lsext_note_undecoded_rows(const lsext_report_input *input, lsext_findings *notes)
{
    lsext_undecoded_log_sort(&input->model->undecoded);
    LSEXT_EACH (const lsext_undecoded_row, row, &input->model->undecoded.rows) {
        lsext_undecoded_group leading = lsext_leading_group(row);
        note_row(input->arena, row, &leading, notes);
    }
}

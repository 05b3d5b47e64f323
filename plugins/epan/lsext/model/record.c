/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/record.h"

lsext_record *lsext_record_new(guint32 frame, gint64 seconds)
{
    lsext_record *record = g_rc_box_new0(lsext_record);
    record->frame = frame;
    record->seconds = seconds;
    return record;
}

lsext_record *lsext_record_ref(const lsext_record *record)
{
    return g_rc_box_acquire((lsext_record *)record);
}

static void clear_record(void *record)
{
    lsext_arena_clear(&((lsext_record *)record)->arena);
}

void lsext_record_unref(lsext_record *record)
{
    if (record)
        g_rc_box_release_full(record, clear_record);
}

void lsext_queue_name_keep(lsext_queue_name *name, lsext_arena *arena)
{
    const char **texts[] = {&name->rd, &name->local_node, &name->remote_node, &name->local_address,
                            &name->remote_address};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        if (*texts[i])
            *texts[i] = lsext_strdup(arena, *texts[i]);
}

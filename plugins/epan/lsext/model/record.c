/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/record.h"

#include <string.h>

#define BLOCK_SIZE 2000

/* A record is built once and freed whole, so its parts come from a few shared blocks. */
struct lsext_record_block {
    lsext_record_block *previous;
    gsize used;
    gsize size;
    guint64 space[];
};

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

static void free_blocks(void *data)
{
    lsext_record *record = data;
    while (record->blocks) {
        lsext_record_block *block = record->blocks;
        record->blocks = block->previous;
        g_free(block);
    }
}

void lsext_record_unref(lsext_record *record)
{
    if (record)
        g_rc_box_release_full(record, free_blocks);
}

void *lsext_record_alloc(lsext_record *record, gsize size)
{
    size = (size + sizeof(guint64) - 1) / sizeof(guint64) * sizeof(guint64);
    lsext_record_block *block = record->blocks;
    if (!block || block->size - block->used < size) {
        gsize space = MAX(size, BLOCK_SIZE);
        block = g_malloc(sizeof *block + space);
        *block = (lsext_record_block){record->blocks, 0, space};
        record->blocks = block;
    }
    void *memory = (char *)block->space + block->used;
    block->used += size;
    return memset(memory, 0, size);
}

const char *lsext_record_strdup(lsext_record *record, const char *text)
{
    gsize size = strlen(text) + 1;
    return memcpy(lsext_record_alloc(record, size), text, size);
}

void *lsext_record_append(lsext_record *record, GQueue *list, gsize size)
{
    GList *link = lsext_record_alloc(record, sizeof *link);
    link->data = lsext_record_alloc(record, size);
    g_queue_push_tail_link(list, link);
    return link->data;
}

void lsext_queue_name_keep(lsext_queue_name *name, lsext_record *record)
{
    const char **texts[] = {&name->rd, &name->local_node, &name->remote_node, &name->local_address,
                            &name->remote_address};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        if (*texts[i])
            *texts[i] = lsext_record_strdup(record, *texts[i]);
}

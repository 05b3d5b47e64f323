/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/undecoded_log.h"

enum {
    ROW,
    LENGTH,
    ALIKE,
    GROUP
};

/* Strong evidence comes first, and then a value that is not empty. */
static int order_samples(const lsext_undecoded *element, const lsext_sender_id *sender,
                         const lsext_undecoded_group *group)
{
    guint size = element->value.captured;
    LSEXT_ORDER_BY(LSEXT_COMPARE(group->resemblance.evidence, element->resemblance.evidence));
    LSEXT_ORDER_BY(LSEXT_COMPARE(size == 0, group->value->len == 0));
    LSEXT_ORDER_BY(lsext_order_senders(sender, &group->sender));
    LSEXT_ORDER_BY(LSEXT_COMPARE(size, group->value->len));
    return size ? memcmp(element->value.data, group->value->data, size) : 0;
}

static void count_group(lsext_undecoded_group *group, const lsext_undecoded *element,
                        const lsext_record *record)
{
    if (group->count++ == 0)
        group->value = g_byte_array_new();
    else if (order_samples(element, &record->sender, group) >= 0)
        return;
    g_free((char *)group->resemblance.because);
    group->resemblance = element->resemblance;
    group->resemblance.because = g_strdup(element->resemblance.because);
    g_byte_array_append(g_byte_array_set_size(group->value, 0), element->value.data,
                        element->value.captured);
    group->sender = record->sender;
    group->frame = record->at.frame;
}

static void add_element(lsext_undecoded_log *log, const lsext_undecoded *element,
                        const lsext_record *record)
{
    lsext_arena *arena = &log->arena;
    lsext_undecoded_row *row = lsext_map_ensure(
        arena, log->map, LSEXT_KEY(ROW, element->place, element->code), sizeof *row, &log->rows);
    row->place = element->place;
    row->code = element->code;
    row->count++;
    if (row->frames.count < LSEXT_MAX_FRAMES)
        lsext_frames_add(arena, &row->frames, record->at.frame);

    lsext_undecoded_length *length = lsext_map_ensure(
        arena, log->map, LSEXT_KEY_IN(row, LENGTH, element->length), sizeof *length, &row->lengths);
    length->length = element->length;
    length->count++;

    const lsext_resemblance *resemblance = &element->resemblance;
    guint64 *alike = lsext_map_ensure(
        arena, log->map, LSEXT_KEY_IN(length, ALIKE, resemblance->extension), sizeof *alike, NULL);
    lsext_undecoded_group *group =
        lsext_map_ensure(arena, log->map, LSEXT_KEY_IN(alike, GROUP, resemblance->mistake_id),
                         sizeof *group, &row->groups);
    ++*alike;
    group->alike = alike;
    group->length = length;
    count_group(group, element, record);

    /* A sender's key is as long as any, so it stands in the row's by its address. */
    lsext_sender_id *sender = lsext_map_ensure(
        arena, log->senders, lsext_sender_key(&record->sender), sizeof *sender, NULL);
    *(lsext_sender_id *)lsext_map_ensure(arena, log->map, LSEXT_KEY_IN(sender, (guintptr)row, 0),
                                         sizeof *sender, &row->senders) = record->sender;
}

void lsext_undecoded_log_add(lsext_undecoded_log *log, const lsext_record *record)
{
    if (!log->map) {
        log->map = lsext_map_new(&log->arena);
        log->senders = lsext_map_new(&log->arena);
    }
    LSEXT_EACH (const lsext_undecoded, element, &record->undecoded)
        add_element(log, element, record);
}

void lsext_undecoded_log_clear(lsext_undecoded_log *log)
{
    LSEXT_EACH (const lsext_undecoded_row, row, &log->rows) {
        LSEXT_EACH (const lsext_undecoded_group, group, &row->groups) {
            g_free((char *)group->resemblance.because);
            g_byte_array_unref(group->value);
        }
    }
    lsext_arena_clear(&log->arena);
    *log = (lsext_undecoded_log){0};
}

static int order_rows(const void *left, const void *right)
{
    const lsext_undecoded_row *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->place, b->place));
    return LSEXT_COMPARE(a->code, b->code);
}

static int order_lengths(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const lsext_undecoded_length *)a)->length,
                         ((const lsext_undecoded_length *)b)->length);
}

void lsext_undecoded_log_sort(lsext_undecoded_log *log)
{
    lsext_sort_list(&log->rows, order_rows);
    LSEXT_EACH (lsext_undecoded_row, row, &log->rows) {
        lsext_sort_list(&row->lengths, order_lengths);
        lsext_sort_list(&row->senders, lsext_order_senders);
    }
}

/* Among many values of a vendor's own TLV, a few resemble an extension by chance. So half of those
 * with the sample's length must resemble it, unless the sample leaves no doubt. */
static bool is_supported(const lsext_undecoded_group *group)
{
    return group->resemblance.extension &&
           (group->resemblance.is_strong || 2 * *group->alike >= group->length->count);
}

/* A mistake comes before an exact fit, which `codepoints` suggests anyway. */
static int order_groups(const lsext_undecoded_group *a, const lsext_undecoded_group *b)
{
    bool is_alike = is_supported(a);
    LSEXT_ORDER_BY(LSEXT_COMPARE(is_supported(b), is_alike));
    if (is_alike)
        LSEXT_ORDER_BY(LSEXT_COMPARE(!a->resemblance.mistake_id, !b->resemblance.mistake_id));
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->count, a->count));
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->resemblance.evidence, a->resemblance.evidence));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->resemblance.extension, b->resemblance.extension));
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->length->length, a->length->length));
    return g_strcmp0(a->resemblance.because, b->resemblance.because);
}

lsext_undecoded_group lsext_leading_group(const lsext_undecoded_row *row)
{
    const lsext_undecoded_group *best = row->groups.head->data;
    LSEXT_EACH (const lsext_undecoded_group, group, &row->groups)
        if (order_groups(group, best) < 0)
            best = group;
    lsext_undecoded_group leading = *best;
    LSEXT_EACH (const lsext_undecoded_group, group, &row->groups)
        if (group != best && group->resemblance.extension == best->resemblance.extension &&
            group->resemblance.mistake_id == best->resemblance.mistake_id)
            leading.count += group->count;
    if (!is_supported(best))
        leading.resemblance = (lsext_resemblance){0};
    return leading;
}

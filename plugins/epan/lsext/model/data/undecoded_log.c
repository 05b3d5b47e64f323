/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/undecoded_log.h"

enum {
    ROW,
    LENGTH,
    KIND
};

/* Strong evidence comes first, and then a value that is not empty. */
static int order_samples(const lsext_undecoded *element, const lsext_sender_id *sender,
                         const lsext_undecoded_kind *kind)
{
    guint size = element->value.captured;
    LSEXT_ORDER_BY(LSEXT_COMPARE(kind->likeness.evidence, element->likeness.evidence));
    LSEXT_ORDER_BY(LSEXT_COMPARE(size == 0, kind->value->len == 0));
    LSEXT_ORDER_BY(lsext_order_senders(sender, &kind->sender));
    LSEXT_ORDER_BY(LSEXT_COMPARE(size, kind->value->len));
    return size ? memcmp(element->value.data, kind->value->data, size) : 0;
}

static void count_kind(lsext_undecoded_kind *kind, const lsext_undecoded *element,
                       const lsext_record *record)
{
    if (kind->count++ == 0)
        kind->value = g_byte_array_new();
    else if (order_samples(element, &record->sender, kind) >= 0)
        return;
    g_free((char *)kind->likeness.because);
    kind->likeness = element->likeness;
    kind->likeness.because = g_strdup(element->likeness.because);
    kind->length = element->length;
    g_byte_array_append(g_byte_array_set_size(kind->value, 0), element->value.data,
                        element->value.captured);
    kind->sender = record->sender;
    kind->frame = record->at.frame;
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

    const lsext_likeness *likeness = &element->likeness;
    lsext_key key = LSEXT_KEY_IN(row, KIND + likeness->extension, (guintptr)likeness->mistake);
    count_kind(lsext_map_ensure(arena, log->map, key, sizeof(lsext_undecoded_kind), &row->kinds),
               element, record);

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
        LSEXT_EACH (const lsext_undecoded_kind, kind, &row->kinds) {
            g_free((char *)kind->likeness.because);
            g_byte_array_unref(kind->value);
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
static bool is_supported(const lsext_undecoded_row *row, const lsext_undecoded_kind *kind)
{
    guint64 alike = 0, all = 0;
    LSEXT_EACH (const lsext_undecoded_kind, other, &row->kinds)
        alike += other->likeness.extension == kind->likeness.extension ? other->count : 0;
    LSEXT_EACH (const lsext_undecoded_length, length, &row->lengths)
        all += length->length == kind->length ? length->count : 0;
    return kind->likeness.extension && (kind->likeness.is_strong || 2 * alike >= all);
}

/* A mistake is news, so it comes before an exact fit, which `codepoints` suggests anyway. */
static int order_kinds(const lsext_undecoded_row *row, const lsext_undecoded_kind *a,
                       const lsext_undecoded_kind *b)
{
    bool is_alike = is_supported(row, a);
    LSEXT_ORDER_BY(LSEXT_COMPARE(is_supported(row, b), is_alike));
    if (is_alike)
        LSEXT_ORDER_BY(LSEXT_COMPARE(!a->likeness.mistake, !b->likeness.mistake));
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->count, a->count));
    LSEXT_ORDER_BY(LSEXT_COMPARE(b->likeness.evidence, a->likeness.evidence));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->likeness.extension, b->likeness.extension));
    return g_strcmp0(a->likeness.because, b->likeness.because);
}

lsext_undecoded_kind lsext_undecoded_verdict(const lsext_undecoded_row *row)
{
    const lsext_undecoded_kind *best = row->kinds.head->data;
    LSEXT_EACH (const lsext_undecoded_kind, kind, &row->kinds)
        if (order_kinds(row, kind, best) < 0)
            best = kind;
    lsext_undecoded_kind verdict = *best;
    if (!is_supported(row, best))
        verdict.likeness = (lsext_likeness){0};
    return verdict;
}

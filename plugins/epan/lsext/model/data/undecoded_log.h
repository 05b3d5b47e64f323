/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The undecoded elements of a capture, with one row for each code point in each place. */
#ifndef LSEXT_MODEL_DATA_UNDECODED_LOG_H
#define LSEXT_MODEL_DATA_UNDECODED_LOG_H

#include "model/data/record.h"

typedef struct {
    guint length;
    guint64 count;
} lsext_undecoded_length;

/* The elements of a row that have one length, and resemble one extension by one mistake or
 * resemble none. One of them is kept as a sample, which does not depend on their order. */
typedef struct {
    guint64 count;
    const lsext_undecoded_length *length;
    const guint64 *alike; /* the count of that length and extension, by any mistake */
    lsext_resemblance resemblance;
    GByteArray *value;
    lsext_sender_id sender;
    guint32 frame;
} lsext_undecoded_group;

typedef struct {
    lsext_place place;
    guint16 code;
    guint64 count;
    GQueue lengths; /* lsext_undecoded_length */
    GQueue senders; /* lsext_sender_id */
    GQueue groups;  /* lsext_undecoded_group */
    lsext_frames frames;
} lsext_undecoded_row;

/* Ready when zeroed. */
typedef struct {
    lsext_arena arena;
    lsext_map *map; /* of the rows, and of the items of their lists */
    lsext_map *senders;
    GQueue rows; /* lsext_undecoded_row */
} lsext_undecoded_log;

void lsext_undecoded_log_add(lsext_undecoded_log *log, const lsext_record *record);
void lsext_undecoded_log_clear(lsext_undecoded_log *log);

/* Puts the rows in the order of their places and code points, and their lists in order too. */
void lsext_undecoded_log_sort(lsext_undecoded_log *log);

/* The group that stands for the row. Its resemblance is cleared if too few of the row share it, and
 * its count is of all lengths with that mistake. */
lsext_undecoded_group lsext_leading_group(const lsext_undecoded_row *row);

#endif

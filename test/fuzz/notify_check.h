/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks that a database notifies its watchers before it changes, and that what it calls a refresh
 * changes no value. For the LSDB, the changes to prefixes must also add up to what it has. */
#ifndef LSEXT_FUZZ_NOTIFY_CHECK_H
#define LSEXT_FUZZ_NOTIFY_CHECK_H

#include "analysis/diff/prefix_differ.h"
#include "analysis/diff/ted_differ.h"

typedef struct {
    lsext_ted_differ *eager;     /* catches up after each input */
    lsext_ted_differ *lazy;      /* catches up only when it is notified of a later frame */
    guint64 eager_sum, lazy_sum; /* of the hashes of the differences that each has reported */
    lsext_prefix_differ *prefix_differ;
    GHashTable *prefixes; /* the set of their names, by that differ's changes */
} notify_check;

/* `has_one_frame_an_input` is false for BGP, where a segment may release several that waited. */
void notify_check_start(notify_check *check, lsext_database *database, bool has_one_frame_an_input);
void notify_check_after_input(notify_check *check);
void notify_check_finish(notify_check *check);

#endif

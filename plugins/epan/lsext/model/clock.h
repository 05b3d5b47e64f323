/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The capture's clock: how its frames' times relate to the date and the time of day. */
#ifndef LSEXT_MODEL_CLOCK_H
#define LSEXT_MODEL_CLOCK_H

#include "base/format.h"

/* Nanoseconds since 1970 began in UTC. */
typedef gint64 lsext_instant;

#define LSEXT_INSTANT_SECOND G_GINT64_CONSTANT(1000000000)

/* It covers the whole capture, whatever at= says. Ready when zeroed. */
typedef struct {
    bool is_set;                 /* some frame has a time */
    bool has_jumped;             /* frames' times count anew, as from a time reference */
    lsext_instant first, latest; /* of the frames */
    lsext_instant origin;        /* from which the first frame's time counts */
} lsext_clock;

/* Limits the years to 1824 to 2115, so that the difference of two instants cannot overflow. */
lsext_instant lsext_instant_of(gint64 seconds, gint64 nanoseconds);

/* Takes a frame's instant, and the one from which Wireshark counts that frame's time. */
void lsext_clock_tick(lsext_clock *clock, lsext_instant now, lsext_instant origin);

/* In ISO 8601, in the local zone: "2026-03-01T03:12:45.5+01:00". */
lsext_text lsext_instant_text(lsext_instant instant);
/* The same for a time that counts as a frame's does. Empty if the clock cannot tell. */
lsext_text lsext_clock_text(const lsext_clock *clock, gint64 microseconds);
/* "84.5 s", to the millisecond. */
lsext_text lsext_seconds_text(gint64 microseconds);
/* "84.5 s (2026-03-01T03:12:45.5+01:00)" */
lsext_text lsext_moment_text(const lsext_clock *clock, gint64 microseconds);

#endif

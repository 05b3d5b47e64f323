/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A time as a ticket gives it, for at= and from=: a time of day, or a date and time in ISO 8601. */
#ifndef LSEXT_REPORT_COMMON_WALL_TIME_H
#define LSEXT_REPORT_COMMON_WALL_TIME_H

#include "model/clock.h"

typedef struct {
    bool is_set;
    bool has_date, has_zone;
    gint32 offset;  /* of the zone, in seconds east of UTC */
    gint64 seconds; /* on the wall clock, from 1970 or else from midnight */
    gint32 nanoseconds;
    lsext_text typed;
} lsext_wall_time;

bool lsext_parse_wall_time(const char *text, lsext_wall_time *time);

/* The first instant from `start` on at which the wall clock shows that time; G_MAXINT64 if there is
 * none. There can be several: on other days, and when daylight saving ends. */
lsext_instant lsext_next_occurrence(const lsext_wall_time *time, lsext_instant start);

/* The one instant in the capture at which the wall clock shows that time. If there is none, or
 * several, it says so in `error` and returns false. `option` is "at=" or "from=". */
bool lsext_place_wall_time(const lsext_wall_time *time, const char *option,
                           const lsext_clock *clock, lsext_instant *instant, GString *error);

#endif

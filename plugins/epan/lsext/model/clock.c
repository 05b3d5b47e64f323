/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/clock.h"

#include <string.h>

#define MOST_SECONDS G_GINT64_CONSTANT(4600000000)

lsext_instant lsext_instant_of(gint64 seconds, gint64 nanoseconds)
{
    return CLAMP(seconds, -MOST_SECONDS, MOST_SECONDS) * LSEXT_INSTANT_SECOND + nanoseconds;
}

void lsext_clock_tick(lsext_clock *clock, lsext_instant now, lsext_instant origin)
{
    if (!clock->is_set)
        *clock = (lsext_clock){.is_set = true, .first = now, .latest = now, .origin = origin};
    clock->latest = MAX(clock->latest, now);
    clock->has_jumped |= origin != clock->origin;
}

/* ".5", or nothing for 0. */
static lsext_text fraction_text(guint fraction, int digits)
{
    lsext_text text = lsext_text_of(".%0*u", digits, fraction);
    for (char *last = text.text + digits; last >= text.text && strchr("0.", *last); last--)
        *last = '\0';
    return text;
}

lsext_text lsext_instant_text(lsext_instant instant)
{
    gint64 seconds = instant / LSEXT_INSTANT_SECOND - (instant % LSEXT_INSTANT_SECOND < 0);
    GDateTime *local = g_date_time_new_from_unix_local(seconds);
    char *whole = g_date_time_format(local, "%Y-%m-%dT%H:%M:%S");
    char *zone = g_date_time_format(local, g_date_time_get_utc_offset(local) ? "%:z" : "Z");
    guint fraction = (guint)(instant - seconds * LSEXT_INSTANT_SECOND);
    lsext_text text = lsext_text_of("%s%s%s", whole, fraction_text(fraction, 9).text, zone);
    g_free(whole);
    g_free(zone);
    g_date_time_unref(local);
    return text;
}

lsext_text lsext_clock_text(const lsext_clock *clock, gint64 microseconds)
{
    gint64 since_1970 = clock->origin / 1000 + microseconds;
    if (!clock->is_set || clock->has_jumped || ABS(since_1970) / LSEXT_SECOND >= MOST_SECONDS)
        return (lsext_text){0};
    return lsext_instant_text(since_1970 * 1000);
}

lsext_text lsext_seconds_text(gint64 microseconds)
{
    gint64 milliseconds = (ABS(microseconds) + 500) / 1000;
    return lsext_text_of("%s%" G_GINT64_FORMAT "%s s", microseconds < 0 ? "-" : "",
                         milliseconds / 1000, fraction_text((guint)(milliseconds % 1000), 3).text);
}

lsext_text lsext_moment_text(const lsext_clock *clock, gint64 microseconds)
{
    lsext_text seconds = lsext_seconds_text(microseconds);
    lsext_text time = lsext_clock_text(clock, microseconds);
    return *time.text ? lsext_text_of("%s (%s)", seconds.text, time.text) : seconds;
}

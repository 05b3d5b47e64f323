/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/common/wall_time.h"

#include <string.h>

#define MINUTE 60
#define HOUR (60 * MINUTE)
#define DAY ((gint64)24 * HOUR)

static bool take(const char **text, const char *one_of)
{
    bool is_there = **text && strchr(one_of, **text);
    *text += is_there;
    return is_there;
}

static gsize digits_at(const char *text)
{
    return strspn(text, "0123456789");
}

/* Negative if there are fewer digits, or their value is above `most`. */
static int take_number(const char **text, gsize digits, int most)
{
    int value = 0;
    if (digits_at(*text) < digits)
        return -1;
    while (digits--)
        value = 10 * value + *(*text)++ - '0';
    return value <= most ? value : -1;
}

/* "2026-03-01T", "2026-03-01 " or "20260301T" */
static bool take_date(const char **text, lsext_wall_time *time)
{
    int year = take_number(text, 4, 9999);
    bool has_hyphens = take(text, "-");
    int month = take_number(text, 2, 12);
    int day = has_hyphens == take(text, "-") ? take_number(text, 2, 31) : -1;
    if (year < 1 || month < 1 || day < 1 || !take(text, "Tt ") ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return false;
    GDateTime *midnight = g_date_time_new_utc(year, month, day, 0, 0, 0);
    time->seconds = g_date_time_to_unix(midnight);
    g_date_time_unref(midnight);
    return true;
}

/* "3:12" or "03:12:45.5"; after a date, also "031245.5". */
static bool take_time_of_day(const char **text, lsext_wall_time *time)
{
    int hour = take_number(text, digits_at(*text) == 1 ? 1 : 2, 23);
    bool has_colons = take(text, ":");
    int minute = take_number(text, 2, 59);
    bool has_seconds = has_colons ? take(text, ":") : digits_at(*text) > 0;
    int second = has_seconds ? take_number(text, 2, 59) : 0;
    if (hour < 0 || minute < 0 || second < 0 || !(has_colons || time->has_date))
        return false;
    time->seconds += hour * HOUR + minute * MINUTE + second;
    if (!has_seconds || !take(text, "."))
        return true;
    bool has_digits = digits_at(*text);
    for (gint32 unit = LSEXT_INSTANT_SECOND / 10; g_ascii_isdigit(**text); unit /= 10)
        time->nanoseconds += unit * g_ascii_digit_value(*(*text)++);
    return has_digits;
}

/* "Z", " UTC", "+01", "+0100" or "+01:00" */
static bool read_zone(const char *text, lsext_wall_time *time)
{
    take(&text, " ");
    if (g_ascii_strcasecmp(text, "Z") == 0 || g_ascii_strcasecmp(text, "UTC") == 0)
        return true;
    int sign = *text == '-' ? -1 : 1;
    int hours = take(&text, "+-") ? take_number(&text, 2, 23) : -1;
    int minutes = take(&text, ":") || *text ? take_number(&text, 2, 59) : 0;
    time->offset = sign * (hours * HOUR + minutes * MINUTE);
    return hours >= 0 && minutes >= 0 && !*text;
}

bool lsext_parse_wall_time(const char *text, lsext_wall_time *time)
{
    *time = (lsext_wall_time){
        .is_set = true, .has_date = digits_at(text) >= 4, .typed = lsext_text_of("%s", text)};
    if (strlen(text) >= sizeof time->typed || (time->has_date && !take_date(&text, time)) ||
        !take_time_of_day(&text, time))
        return false;
    time->has_zone = *text;
    return !time->has_zone || read_zone(text, time);
}

static gint32 offset_at(const lsext_wall_time *time, GTimeZone *local, gint64 universal)
{
    return time->has_zone
               ? time->offset
               : g_time_zone_get_offset(
                     local, g_time_zone_find_interval(local, G_TIME_TYPE_UNIVERSAL, universal));
}

/* For one date. Near a change of the zone's offset, the old one and the new one may both fit, or
 * neither. */
static lsext_instant occurrence_on(const lsext_wall_time *time, GTimeZone *local, gint64 wall,
                                   lsext_instant start)
{
    lsext_instant first = G_MAXINT64;
    for (gint64 near = wall - DAY; near <= wall + DAY; near += DAY) {
        gint32 offset = offset_at(time, local, near);
        lsext_instant instant = lsext_instant_of(wall - offset, time->nanoseconds);
        if (offset_at(time, local, wall - offset) == offset && instant >= start)
            first = MIN(first, instant);
    }
    return first;
}

lsext_instant lsext_next_occurrence(const lsext_wall_time *time, lsext_instant start)
{
    GTimeZone *local = g_time_zone_new_local();
    lsext_instant first = G_MAXINT64;
    gint64 today = start / LSEXT_INSTANT_SECOND / DAY;
    if (time->has_date)
        first = occurrence_on(time, local, time->seconds, start);
    /* The local date may not be UTC's, and one day may lack the time. */
    for (gint64 day = today - 2; !time->has_date && day <= today + 3; day++) {
        lsext_instant instant = occurrence_on(time, local, day * DAY + time->seconds, start);
        first = MIN(first, instant);
    }
    g_time_zone_unref(local);
    return first;
}

bool lsext_place_wall_time(const lsext_wall_time *time, const char *option,
                           const lsext_clock *clock, lsext_instant *instant, GString *error)
{
    *instant = lsext_next_occurrence(time, clock->first);
    lsext_instant again = *instant <= clock->latest ? lsext_next_occurrence(time, *instant + 1) : 0;
    if (clock->is_set && *instant <= clock->latest && again > clock->latest)
        return true;
    g_string_printf(error, "%s%s ", option, time->typed.text);
    if (!clock->is_set)
        g_string_append(error, "is outside the capture, which has no frame with a time");
    else if (*instant <= clock->latest)
        g_string_append_printf(
            error, "comes more than once in the capture, first as %s and then as %s; give it so",
            lsext_instant_text(*instant).text, lsext_instant_text(again).text);
    else
        g_string_append_printf(
            error, "%s the capture, which runs from %s to %s",
            lsext_next_occurrence(time, G_MININT64) == G_MAXINT64 && time->has_date
                ? "is skipped by the local clock, so is not in"
                : "is outside",
            lsext_instant_text(clock->first).text, lsext_instant_text(clock->latest).text);
    return false;
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/history/prefix_lines.h"

/* More changes than this of one router, with no pause of a second, are one line. */
#define MAX_UNFOLDED 10
/* So that a router whose prefixes never rest still has lines all along. */
#define MAX_BURST_TIME (30 * LSEXT_SECOND)

typedef enum {
    REMOVED,
    ADDED,
    CHANGED,
    MOVED_AWAY,
    MOVED_IN
} verb;

/* The events of a burst that are alike. */
typedef struct {
    const lsext_event *first;
    const lsext_domain_id *domain;
    verb verb;
    guint count;
    const lsext_event *other_half; /* of a move; NULL if they have several other routers */
} tally;

/* What one router does to its prefixes at once. */
typedef struct {
    guint32 first, last; /* event indexes */
    lsext_prefix_line line;
    GQueue tallies;
    bool is_in_doubt;
} burst;

struct lsext_prefix_lines {
    const lsext_timeline *timeline;
    bool *is_chosen;    /* by event */
    GHashTable *bursts; /* by event, for those that no other event's line tells of */
};

static const lsext_event *event_at(const lsext_prefix_lines *lines, guint32 index)
{
    return lsext_event_at(lines->timeline->history, index);
}

/* A router's going up or down implies its prefixes. */
static bool is_news(const lsext_prefix_lines *lines, guint32 index)
{
    return lines->is_chosen[index] && event_at(lines, index)->transition == LSEXT_NO_TRANSITION;
}

/* An export is told with its change. A move is told by its first half, unless only one half is
 * exported. */
static bool is_told_by_another(const lsext_prefix_lines *lines, guint32 index)
{
    const lsext_timeline *timeline = lines->timeline;
    const lsext_event *event = event_at(lines, index);
    guint32 partner = lsext_partner_of(timeline, index),
            other = lsext_other_half_of(timeline, index);
    if (event->database == LSEXT_IN_BGPLS && is_news(lines, partner))
        return true;
    guint32 frame = event_at(lines, other)->frame;
    return is_news(lines, other) &&
           (frame == event->frame ? event->has_new : frame < event->frame) &&
           !partner == !lsext_partner_of(timeline, other);
}

static void add_to_line(lsext_prefix_line *line, const lsext_prefix_lines *lines, guint32 index)
{
    guint32 export = lsext_partner_of(lines->timeline, index);
    line->events++;
    if (!lines->is_chosen[export] || event_at(lines, export)->database != LSEXT_IN_BGPLS)
        return;
    gint64 delay = lsext_export_delay(lines->timeline, index);
    line->export_delay = line->exported++ ? MAX(line->export_delay, delay) : delay;
    line->export = line->export ? line->export : export;
}

/* The singular and the plural. */
static const char *const *nouns_of(const lsext_event *event)
{
    static const char *const sid[] = {"prefix SID", "prefix SIDs"},
                             *const locator[] = {"locator", "locators"},
                             *const fapm[] = {"Flex-Algo metric", "Flex-Algo metrics"},
                             *const mapping[] = {"mapping", "mappings"},
                             *const end_sid[] = {"End SID", "End SIDs"},
                             *const prefix[] = {"prefix", "prefixes"};
    switch (event->values->attribute) {
    case LSEXT_ATTR_PREFIX_SID:
    case LSEXT_ATTR_FLEX_ALGO_SID:
        return sid;
    case LSEXT_ATTR_LOCATOR:
        return locator;
    case LSEXT_ATTR_FAPM:
        return fapm;
    case LSEXT_ATTR_MAPPING:
        return mapping;
    case LSEXT_ATTR_END_SID:
        return end_sid;
    default:
        return prefix;
    }
}

static tally *tally_like(lsext_arena *arena, burst *group, const tally *wanted)
{
    LSEXT_EACH (tally, known, &group->tallies)
        if (known->verb == wanted->verb && nouns_of(known->first) == nouns_of(wanted->first) &&
            lsext_order_domains(known->domain, wanted->domain) == 0)
            return known;
    return lsext_push(arena, &group->tallies, lsext_memdup(arena, wanted, sizeof *wanted));
}

static void add_to_burst(lsext_arena *arena, burst *group, const lsext_prefix_lines *lines,
                         guint32 index)
{
    const lsext_history *history = lines->timeline->history;
    const lsext_event *event = event_at(lines, index);
    guint32 other = lsext_other_half_of(lines->timeline, index);
    tally *alike =
        tally_like(arena, group,
                   &(tally){.first = event,
                            .domain = lsext_subject_at(history, event->subject)->node->domain,
                            .verb = event->has_old && event->has_new
                                        ? CHANGED
                                        : (other ? MOVED_AWAY : REMOVED) + event->has_new,
                            .other_half = other ? event_at(lines, other) : NULL});
    alike->count++;
    if (alike->other_half && lsext_system_in(history, alike->other_half)->id !=
                                 lsext_system_in(history, event_at(lines, other))->id)
        alike->other_half = NULL;
    group->last = index;
    group->is_in_doubt |= event->is_in_doubt || event_at(lines, other)->is_in_doubt;
    add_to_line(&group->line, lines, index);
}

lsext_prefix_lines *lsext_prefix_lines_of(lsext_arena *arena, const lsext_timeline *timeline)
{
    const lsext_history *history = timeline->history;
    lsext_prefix_lines *lines = LSEXT_NEW(arena, lsext_prefix_lines);
    *lines = (lsext_prefix_lines){timeline, lsext_alloc(arena, history->events->len * sizeof(bool)),
                                  lsext_hash_table_new(arena, NULL, NULL)};
    LSEXT_FOR (const guint32, index, timeline->chosen)
        lines->is_chosen[*index] = true;
    lsext_map *latest = lsext_map_new(arena);
    LSEXT_FOR (const guint32, index, timeline->chosen) {
        const lsext_event *event = event_at(lines, *index);
        if (!is_news(lines, *index) || !lsext_is_about_prefix(event) ||
            is_told_by_another(lines, *index))
            continue;
        burst **group = lsext_map_ensure(
            arena, latest, LSEXT_KEY(lsext_system_in(history, event)->id, event->database, 0),
            sizeof(burst *), NULL);
        if (!*group ||
            ABS(event->microseconds - event_at(lines, (*group)->last)->microseconds) >=
                LSEXT_SECOND ||
            event->microseconds - event_at(lines, (*group)->first)->microseconds >=
                MAX_BURST_TIME) {
            *group = LSEXT_NEW(arena, burst);
            (*group)->first = *index;
        }
        add_to_burst(arena, *group, lines, *index);
        g_hash_table_insert(lines->bursts, GUINT_TO_POINTER(*index), *group);
    }
    return lines;
}

lsext_prefix_line lsext_prefix_line_at(const lsext_prefix_lines *lines, guint32 index)
{
    const burst *group = g_hash_table_lookup(lines->bursts, GUINT_TO_POINTER(index));
    lsext_prefix_line line = {0};
    if (group && group->line.events <= MAX_UNFOLDED)
        add_to_line(&line, lines, index);
    else if (group && group->first == index)
        line = group->line;
    return line;
}

static void append_tally(GString *out, lsext_arena *arena, const lsext_timeline *timeline,
                         const tally *alike)
{
    static const char *const verbs[][2] = {[REMOVED] = {"removed", "removed"},
                                           [ADDED] = {"added", "added"},
                                           [CHANGED] = {"changed", "changed"},
                                           [MOVED_AWAY] = {"moves to", "move to"},
                                           [MOVED_IN] = {"moves from", "move from"}};
    bool is_plural = alike->count > 1;
    g_string_append_printf(out, "%u %s %s", alike->count, nouns_of(alike->first)[is_plural],
                           verbs[alike->verb][is_plural]);
    if (alike->verb >= MOVED_AWAY)
        g_string_append_printf(out, " %s",
                               alike->other_half
                                   ? lsext_router_name_of(arena, timeline, alike->other_half).name
                                   : "other routers");
    if (timeline->names_domains[alike->first->database])
        g_string_append_printf(out, " in %s", lsext_domain_text(*alike->domain).text);
    lsext_ip_prefix example =
        lsext_attr_prefix(lsext_find_field(alike->first->values, LSEXT_ATTR_PREFIX));
    g_string_append_printf(out, " (%s%s)", lsext_prefix_text(&example).text,
                           is_plural ? ", ..." : "");
}

void lsext_append_prefix_line(GString *out, lsext_arena *arena, const lsext_prefix_lines *lines,
                              guint32 index)
{
    const lsext_timeline *timeline = lines->timeline;
    const burst *group = g_hash_table_lookup(lines->bursts, GUINT_TO_POINTER(index));
    const lsext_event *first = event_at(lines, index), *last = event_at(lines, group->last);
    if (group->line.events <= MAX_UNFOLDED) {
        lsext_append_event(out, arena, timeline, index);
        guint32 other = lsext_other_half_of(timeline, index);
        if (event_at(lines, other)->is_in_doubt && !first->is_in_doubt)
            g_string_append(out, ", unless it was there before the capture");
        return;
    }
    g_string_append(out, lsext_router_name_of(arena, timeline, first).name);
    if (last->frame != first->frame)
        g_string_append_printf(out, ", by frame %u", last->frame);
    LSEXT_EACH (const tally, alike, &group->tallies)
        append_tally(g_string_append(out, alike == group->tallies.head->data ? ": " : "; "), arena,
                     timeline, alike);
    if (group->is_in_doubt)
        g_string_append(out, ", unless they were there before the capture");
}

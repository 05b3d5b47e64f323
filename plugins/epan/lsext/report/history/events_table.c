/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of events. It has fewer rows than JSON: a change and its export share one, and so do
 * many routers that go up or down together. prefix_lines.c does the like for prefixes. */
#include "report/history/prefix_lines.h"

/* A group of more events than this is folded into one line. */
#define MAX_UNFOLDED 24
#define NAMES_SHOWN 3
/* A capture that starts in a quiet network first has each router at its next periodic refresh
 * (ISO 10589, 7.3.5), so this group may have longer pauses than the others. */
#define MAX_FIRST_UP_PAUSE (10 * LSEXT_SECOND)

/* The events of routers that go up, or down, at about the same time. */
typedef struct {
    guint32 first, last; /* event indexes */
    guint events, routers, lans, links;
    const lsext_system *named[NAMES_SHOWN];
} event_group;

typedef struct {
    const lsext_timeline *timeline;
    const event_group *groups;     /* from 1 */
    LSEXT_SLICE(guint32) group_of; /* each event's group or 0, up to the last event in any */
    const lsext_prefix_lines *prefix_lines;
    bool *is_chosen; /* by event; NULL if none has a partner */
} table_ctx;

static const lsext_event *event_at(const table_ctx *ctx, guint32 index)
{
    return lsext_event_at(ctx->timeline->history, index);
}

static void add_to_group(event_group *group, const lsext_history *history, guint32 index)
{
    const lsext_event *event = lsext_event_at(history, index);
    const lsext_system *system = lsext_subject_at(history, event->subject)->node->system;
    group->last = index;
    group->events++;
    if (event->kind == LSEXT_LINK_UP || event->kind == LSEXT_LINK_DOWN)
        group->links++;
    else if (event->kind != LSEXT_CHANGED && lsext_is_pseudonode(system))
        group->lans++;
    else if (event->kind != LSEXT_CHANGED && group->routers++ < NAMES_SHOWN)
        group->named[group->routers - 1] = system;
}

static void find_groups(table_ctx *ctx, lsext_arena *arena)
{
    GArray *groups = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(event_group)), 1);
    guint32 latest[LSEXT_DATABASES][LSEXT_TRANSITIONS] = {{0}};
    LSEXT_FOR (const guint32, index, ctx->timeline->chosen)
        if (event_at(ctx, *index)->transition != LSEXT_NO_TRANSITION)
            ctx->group_of.count = MAX(ctx->group_of.count, *index + 1);
    ctx->group_of.items = lsext_alloc(arena, ctx->group_of.count * sizeof(guint32));
    LSEXT_FOR (const guint32, index, ctx->timeline->chosen) {
        const lsext_event *event = event_at(ctx, *index);
        if (ctx->is_chosen)
            ctx->is_chosen[*index] = true;
        if (event->transition == LSEXT_NO_TRANSITION || event->is_outside_ted)
            continue;
        guint32 *number = &latest[event->database][event->transition];
        guint32 last = g_array_index(groups, event_group, *number).last;
        if (!last ||
            event->microseconds - event_at(ctx, last)->microseconds >=
                (event->transition == LSEXT_ROUTER_FIRST_UP ? MAX_FIRST_UP_PAUSE : LSEXT_SECOND)) {
            *number = groups->len;
            g_array_append_val(groups, (event_group){.first = *index});
        }
        add_to_group(&g_array_index(groups, event_group, *number), ctx->timeline->history, *index);
        ctx->group_of.items[*index] = *number;
    }
    ctx->groups = lsext_memdup(arena, groups->data, groups->len * sizeof(event_group));
    g_array_unref(groups);
}

static const event_group *folded_group_of(const table_ctx *ctx, guint32 index)
{
    const event_group *group =
        &ctx->groups[index < ctx->group_of.count ? ctx->group_of.items[index] : 0];
    return group->events > MAX_UNFOLDED ? group : NULL;
}

/* The same change in the other database, if the two share a line. */
static guint32 partner_on_line(const table_ctx *ctx, guint32 index)
{
    guint32 partner = lsext_partner_of(ctx->timeline, index);
    return partner && ctx->is_chosen[partner] && !folded_group_of(ctx, partner) ? partner : 0;
}

/* Seconds with three decimals. It avoids printf's %f, which is slow. */
static lsext_text seconds_text(gint64 microseconds)
{
    guint64 milliseconds =
        ((microseconds < 0 ? -(guint64)microseconds : (guint64)microseconds) + 500) / 1000;
    return lsext_text_of("%s%u.%s s", microseconds < 0 ? "-" : "", (guint)(milliseconds / 1000),
                         lsext_text_of("%u", (guint)(1000 + milliseconds % 1000)).text + 1);
}

static void append_count(GString *line, guint count, const char *what)
{
    g_string_append_printf(line, "%u %s%s", count, what, count == 1 ? "" : "s");
}

static void append_group(GString *line, lsext_arena *arena, const table_ctx *ctx,
                         const event_group *group)
{
    static const char *const verbs[] = {[LSEXT_ROUTER_FIRST_UP] = "First heard",
                                        [LSEXT_ROUTER_UP_AGAIN] = "Up again",
                                        [LSEXT_ROUTER_DOWN] = "Down"};
    const lsext_event *first = event_at(ctx, group->first), *last = event_at(ctx, group->last);
    g_string_append(line, verbs[first->transition]);
    if (last->frame != first->frame)
        g_string_append_printf(line, ", by frame %u", last->frame);
    append_count(g_string_append(line, ": "), group->routers, "router");
    for (guint i = 0; i < MIN(group->routers, NAMES_SHOWN); i++)
        g_string_append_printf(line, "%s%s", i ? ", " : " (",
                               lsext_router_name_in(arena, ctx->timeline->history, first->database,
                                                    group->named[i]->id, group->named[i]->id_text)
                                   .name);
    if (group->routers)
        g_string_append(line, group->routers > NAMES_SHOWN ? ", ...)" : ")");
    if (group->lans)
        append_count(g_string_append(line, ", "), group->lans, "LAN");
    append_count(g_string_append(line, " and "), group->links, "link");
}

static void append_delay(GString *line, gint64 delay)
{
    g_string_append(line,
                    lsext_text_of(delay < 0 ? " (exported %s earlier)" : " (exported after %s)",
                                  seconds_text(ABS(delay)).text)
                        .text);
}

static void append_change(GString *line, lsext_arena *arena, const table_ctx *ctx, guint32 index)
{
    const lsext_timeline *timeline = ctx->timeline;
    const lsext_event *event = event_at(ctx, index);
    if (event->kind == LSEXT_FINDING_RAISED)
        g_string_append_printf(line, "Raised %s: ", event->finding->rule);
    if (event->kind == LSEXT_FINDING_CLEARED)
        g_string_append_printf(line, "Cleared %s: ", event->finding->rule);
    lsext_append_event(line, arena, timeline, index);
    if (event->kind == LSEXT_FINDING_RAISED)
        g_string_append_printf(
            line, " (holds for %s%s)", seconds_text(lsext_time_held(timeline, event->finding)).text,
            !event->finding->interval->is_over      ? ", to the end"
            : event->finding->interval->is_in_doubt ? ", perhaps only as the capture lacked an LSP"
                                                    : "");
    if (lsext_partner_of(timeline, index))
        append_delay(line, lsext_export_delay(timeline, index));
}

static void put_text(lsext_value *row, const char *key, lsext_text text)
{
    lsext_put_string(row, key, lsext_strdup(row->arena, text.text));
}

/* A row with all but its message. `partner` may be 0. */
static lsext_value *put_row(lsext_value *rows, const table_ctx *ctx, guint32 index, guint32 partner)
{
    const lsext_event *event = event_at(ctx, index),
                      *other = event_at(ctx, partner ? partner : index);
    lsext_value *row = lsext_put_object(rows, NULL);
    put_text(row, "frames",
             lsext_text_of(partner ? "%u,%u" : "%u", MIN(event->frame, other->frame),
                           MAX(event->frame, other->frame)));
    put_text(row, "time", seconds_text(event->microseconds));
    lsext_put_string(row, "database",
                     partner                            ? "both"
                     : event->database == LSEXT_IN_ISIS ? "IS-IS"
                                                        : "BGP-LS");
    return row;
}

static void put_prefix_line(lsext_value *rows, const table_ctx *ctx, guint32 index)
{
    lsext_prefix_line line = lsext_prefix_line_at(ctx->prefix_lines, index);
    if (!line.events)
        return;
    lsext_value *row = put_row(rows, ctx, index, line.export);
    GString *text = g_string_sized_new(100);
    lsext_append_prefix_line(text, row->arena, ctx->prefix_lines, index);
    if (line.events == 1 && lsext_partner_of(ctx->timeline, index))
        append_delay(text, lsext_export_delay(ctx->timeline, index));
    else if (line.exported)
        g_string_append_printf(
            text, " (%s exported within %s)",
            line.exported == line.events ? "all" : lsext_text_of("%u", line.exported).text,
            seconds_text(MAX(line.export_delay, 0)).text);
    lsext_put_string(row, "message", lsext_keep_string(row->arena, text));
}

static void put_line(lsext_value *rows, guint position, const void *data)
{
    const table_ctx *ctx = data;
    guint32 index = ctx->timeline->chosen.items[position];
    /* A SID may be the first event of a group of routers. */
    const event_group *folded = folded_group_of(ctx, index);
    if (!folded && lsext_is_about_prefix(event_at(ctx, index))) {
        put_prefix_line(rows, ctx, index);
        return;
    }
    guint32 partner = folded ? 0 : partner_on_line(ctx, index);
    const lsext_event *event = event_at(ctx, index), *other = event_at(ctx, partner);
    bool is_implied_by_node_down =
        event->transition == LSEXT_ROUTER_DOWN && event->kind == LSEXT_CHANGED;
    if (folded ? folded->first != index
               : is_implied_by_node_down || (partner && other->frame < event->frame))
        return;
    lsext_value *row = put_row(rows, ctx, index, partner);
    GString *line = g_string_sized_new(100);
    if (folded)
        append_group(line, row->arena, ctx, folded);
    else
        append_change(line, row->arena, ctx, index);
    lsext_put_string(row, "message", lsext_keep_string(row->arena, line));
}

static void put_widths(lsext_value *root, const table_ctx *ctx)
{
    guint32 frame = 0;
    gint64 earliest = 0, latest = 0;
    bool has_partners = false;
    LSEXT_FOR (const guint32, index, ctx->timeline->chosen) {
        const lsext_event *event = event_at(ctx, *index);
        frame = event->frame;
        earliest = MIN(earliest, event->microseconds);
        latest = MAX(latest, event->microseconds);
        has_partners = has_partners || partner_on_line(ctx, *index);
    }
    gsize time = MAX(strlen(seconds_text(earliest).text), strlen(seconds_text(latest).text));
    lsext_put_number(
        root, "frames_width",
        (double)strlen(lsext_text_of(has_partners ? "%u,%u" : "%u", frame, frame).text));
    lsext_put_integer(root, "time_width", time);
}

void lsext_put_event_lines(lsext_value *root, const lsext_timeline *timeline)
{
    guint count = timeline->history->events->len;
    table_ctx *ctx = LSEXT_NEW(root->arena, table_ctx);
    ctx->timeline = timeline;
    if (timeline->partners)
        ctx->is_chosen = lsext_alloc(root->arena, count * sizeof *ctx->is_chosen);
    find_groups(ctx, root->arena);
    ctx->prefix_lines = lsext_prefix_lines_of(root->arena, timeline);
    put_widths(root, ctx);
    lsext_put_rows(root, "events", timeline->chosen.count, put_line, ctx);
}

void lsext_print_event_lines(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Frames", "frames"}, {"Time", "time"}, {"Database", "database"}, {"Event", "message"}, {0},
    };
    const guint widths[] = {(guint)lsext_get(root, "frames_width")->number,
                            (guint)lsext_get(root, "time_width")->number, strlen("BGP-LS")};
    lsext_print_long_table(out, "Events", lsext_get(root, "events"), columns, widths);
}

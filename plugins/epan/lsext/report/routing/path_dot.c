/* SPDX-License-Identifier: GPL-2.0-or-later */
/* `path` as a Graphviz drawing: the listed paths, those that do not arrive, and with none that
 * does, the dropped links and a way to each. */
#include "report/routing/path_rows.h"

#include "analysis/forwarding/blocked.h"
#include "report/output/dot.h"

#define PATH_STYLE "color=\"#0072b2\", penwidth=2"
#define LOST_STYLE "color=\"#cc0000\", penwidth=2"
#define APPROACH_STYLE "color=\"#555555\""
#define DROPPED_STYLE "color=\"#cc0000\", fontcolor=\"#cc0000\", style=dashed, arrowhead=tee"
#define DROPPED_DRAWN 100

typedef struct {
    GString *out;
    const lsext_system *source, *destination;
    lsext_map *drawn; /* systems and links */
    lsext_arena *arena;
} drawing;

static bool is_new(drawing *state, const void *object, const void *detail)
{
    bool *is_drawn = lsext_map_ensure(
        state->arena, state->drawn, LSEXT_KEY_IN(object, (guintptr)detail, 0), sizeof(bool), NULL);
    bool was_drawn = *is_drawn;
    *is_drawn = true;
    return !was_drawn;
}

static void draw_system(drawing *state, const lsext_system *system)
{
    if (!is_new(state, system, NULL))
        return;
    GString *label = g_string_new(NULL);
    lsext_print_line(label, "%s", system->name);
    g_string_append_printf(state->out, "  n%" G_GINT64_MODIFIER "x [%s", system->id,
                           system == state->source || system == state->destination ? "penwidth=3, "
                           : lsext_is_pseudonode(system) ? "shape=ellipse, style=solid, "
                                                         : "");
    lsext_dot_end(state->out, "label", label);
}

/* Returns the label so far, for lsext_dot_end. */
static GString *begin_link(drawing *state, const lsext_link *link, const lsext_system *to,
                           const char *style)
{
    GString *label = g_string_new(NULL);
    draw_system(state, link->from->system);
    draw_system(state, to);
    g_string_append_printf(state->out,
                           "  n%" G_GINT64_MODIFIER "x -> n%" G_GINT64_MODIFIER "x [%s, ",
                           link->from->system->id, to->id, style);
    if (link->descriptors.local.has_id)
        lsext_print_line(label, "link %u", link->descriptors.local.id);
    return label;
}

static void end_link(drawing *state, GString *label, const lsext_link_resource *resource)
{
    if (resource->member)
        lsext_print_line(label, "member %u", resource->member->id);
    if (resource->unused.known)
        lsext_print_line(label, "%s unused", lsext_mbps_text(resource->unused.mbps).text);
    lsext_dot_end(state->out, "label", label);
}

static void draw_step(drawing *state, const lsext_step *step, const char *style)
{
    const lsext_hop *hop = step->hop;
    if (!is_new(state, hop->link, hop->neighbor))
        return;
    GString *label = begin_link(state, hop->link, hop->neighbor->system, style);
    lsext_print_line(label, "metric %" G_GUINT64_FORMAT, hop->metric);
    if (step->label.known)
        lsext_print_line(label, "label %u", step->label.value);
    end_link(state, label, &hop->resource);
}

/* Those that do not arrive add their reasons to the title, but for the one that it has. */
static void draw_traces(drawing *state, const GQueue *traces, const lsext_paths *paths,
                        GString *title)
{
    LSEXT_EACH (const lsext_trace, trace, traces) {
        LSEXT_FOR (const lsext_step, step, trace->steps)
            draw_step(state, step, trace->reason ? LOST_STYLE : PATH_STYLE);
        if (trace->reason && g_strcmp0(trace->reason, paths->reason) != 0)
            lsext_print_line(title, "%s", trace->reason);
    }
}

static void draw_path_to(drawing *state, const lsext_link *const *parent_links,
                         const lsext_node *to)
{
    while (to->system != state->source) {
        const lsext_link *link = parent_links[to->index];
        LSEXT_EACH (const lsext_node, other, &to->system->nodes)
            link = link ? link : parent_links[other->index];
        if (!link || !is_new(state, link, NULL))
            return;
        lsext_dot_end(state->out, "label", begin_link(state, link, to->system, APPROACH_STYLE));
        to = link->from;
    }
}

static void draw_blocked(drawing *state, lsext_query *query, const lsext_destination *destination,
                         const lsext_paths *paths, GString *title)
{
    GQueue dropped = lsext_find_blocked(query, state->arena, state->source, destination, paths);
    const lsext_link *const *parent_links =
        lsext_ways_from(query, destination->constraints, state->source);
    guint count = 0;
    LSEXT_EACH (const lsext_blocked, blocked, &dropped) {
        if (count++ == DROPPED_DRAWN) {
            lsext_print_line(title, "The first %u of %u dropped links", DROPPED_DRAWN,
                             dropped.length);
            break;
        }
        draw_path_to(state, parent_links, blocked->link->from);
        GString *label = begin_link(state, blocked->link, blocked->link->to->system, DROPPED_STYLE);
        lsext_print_line(label, "%s", blocked->reason);
        end_link(state, label, &blocked->resource);
    }
}

void lsext_draw_path(GString *out, const lsext_report_input *input)
{
    const lsext_system *source;
    lsext_destination destination;
    lsext_query *query = lsext_query_of(input, &source);
    if (!query || !lsext_destination_of(input, query, source, &destination))
        return;
    lsext_paths paths = lsext_find_paths(query, input->arena, source, &destination, true);
    drawing state = {out, source, destination.has_one_owner ? destination.owner : NULL,
                     lsext_map_new(input->arena), input->arena};
    g_string_append(out, "digraph path {\n"
                         "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#dbe9f6\", "
                         "fontname=\"Helvetica\"];\n"
                         "  edge [fontname=\"Helvetica\", fontsize=9];\n");
    draw_system(&state, source);
    if (state.destination)
        draw_system(&state, state.destination);
    GString *title = g_string_new(NULL);
    lsext_value *question = lsext_new_object(input->arena);
    lsext_put_query(question, source, destination.constraints);
    lsext_print_line(title, "%s from %s to %s%s",
                     paths.count > 0     ? "Paths"
                     : paths.is_computed ? "No path"
                                         : "No path was computed",
                     source->name,
                     destination.router ? destination.router->name
                                        : lsext_destination_text(&destination).text,
                     lsext_query_text(question));
    if (paths.reason)
        lsext_print_line(title, "%s", paths.reason);
    if (paths.count > paths.listed.length)
        lsext_print_line(title, "The first %u are drawn", paths.listed.length);
    const GQueue *traces[] = {&paths.listed, &paths.drops, &paths.loops, &paths.unfinished};
    for (guint i = 0; i < G_N_ELEMENTS(traces); i++)
        draw_traces(&state, traces[i], &paths, title);
    if (paths.count == 0)
        draw_blocked(&state, query, &destination, &paths, title);
    if (!input->area_set->is_complete)
        lsext_print_line(title, "The capture is incomplete");
    GQueue caveats = lsext_caveat_texts(query->caveats);
    LSEXT_EACH (const char, caveat, &caveats)
        lsext_print_line(title, "%s", caveat);
    g_string_append(out, "  graph [rankdir=LR, fontname=\"Helvetica\", fontsize=10, ");
    lsext_dot_end(out, "label", title);
    g_string_append(out, "}\n");
}

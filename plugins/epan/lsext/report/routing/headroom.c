/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `headroom` report: the unused bandwidth between two routers, and a demand's split over it. */
#include "report/routing/path_rows.h"

#include "analysis/routing/headroom.h"
#include "analysis/routing/router_lookup.h"

static void put_path(lsext_value *split, const lsext_path *path, const lsext_system *destination,
                     bool names_ports)
{
    lsext_value *row = lsext_put_object(split, NULL);
    lsext_value *routers = lsext_put_array(row, "path");
    lsext_value *links = lsext_put_array(row, "links");
    GString *shown = g_string_new(NULL);
    lsext_frames frames = {0};
    LSEXT_EACH (const lsext_circuit, circuit, &path->circuits) {
        lsext_value *link = lsext_put_object(links, NULL);
        bool is_port = names_ports && circuit->port && circuit->port->te.max.known;
        lsext_put_id(routers, NULL, circuit->from);
        lsext_put_id(link, "node", circuit->from);
        /* Over a port, any of its sub-interfaces will do. */
        lsext_put_link_id(link, "local_id",
                          is_port ? &(lsext_link_end){0} : &circuit->descriptors.local);
        lsext_put_port_id(link, "port", circuit->port);
        lsext_frames_join(row->arena, &frames, &circuit->frames);
        if (circuit->port)
            lsext_frames_join(row->arena, &frames, &circuit->port->frames);
        g_string_append(shown, circuit->from->name);
        if (is_port)
            g_string_append_printf(shown, " (port %u)", circuit->port->local_id);
        else if (circuit->descriptors.local.has_id)
            g_string_append_printf(shown, " (link %u)", circuit->descriptors.local.id);
        g_string_append(shown, " > ");
    }
    lsext_put_id(routers, NULL, destination);
    routers->shown = lsext_keep_string(row->arena, g_string_append(shown, destination->name));
    lsext_put_mbps(row, "capacity_mbps", path->capacity_mbps);
    lsext_put_mbps(row, "mbps", path->share_mbps);
    lsext_put_frames(row, &frames);
}

static void put_split(lsext_value *root, const char *key, const lsext_split *split,
                      const lsext_system *destination, bool names_ports)
{
    lsext_value *paths = lsext_put_array(root, key);
    LSEXT_EACH (const lsext_path, path, &split->paths)
        put_path(paths, path, destination, names_ports);
}

/* Returns the array of caveats, for the caller to add to. */
static lsext_value *put_headroom(lsext_value *root, const lsext_headroom *headroom,
                                 const lsext_system *destination, double demand, bool carries_ports)
{
    lsext_put_bandwidth(root, "demand_mbps", lsext_bandwidth_if(demand > 0, demand));
    lsext_put_mbps(root, "capacity_mbps", headroom->shared.capacity_mbps);
    lsext_put_mbps(root, "naive_capacity_mbps", headroom->naive.capacity_mbps);
    if (demand > 0)
        lsext_put_boolean(root, "fits", lsext_demand_fits(demand, headroom->shared.capacity_mbps));
    else
        lsext_put_string(root, "fits", NULL);
    put_split(root, "split", &headroom->shared, destination, !headroom->is_vtn);
    put_split(root, "naive_split", &headroom->naive, destination, false);

    lsext_value *overloaded = lsext_put_array(root, "overloaded");
    LSEXT_EACH (const lsext_oversubscribed_port, overload, &headroom->oversubscribed) {
        lsext_value *row = lsext_put_object(overloaded, NULL);
        lsext_put_system(row, "node", overload->port->system);
        lsext_put_number(row, "local_id", overload->port->local_id);
        lsext_load load = lsext_port_load(overload->port, NULL);
        lsext_put_load(row, &load);
        lsext_put_mbps(row, "load_mbps", overload->load_mbps);
        lsext_put_frames(row, &overload->port->frames);
    }
    lsext_value *caveats = lsext_put_array(root, "caveats");
    lsext_put_caveats(caveats, headroom->caveats);
    lsext_put_caveat(caveats, headroom->links_without_bandwidth,
                     "Links that advertise no bandwidth, and are left out");
    lsext_put_caveat(
        caveats, headroom->links_without_utilization,
        "Links on these paths that advertise no valid utilization, and are taken as idle");
    lsext_put_caveat(
        caveats, headroom->unmatched_subinterfaces,
        "Sub-interfaces that match no link. Links to that neighbour with no ID are put on "
        "their port, but its limit may be missed");
    lsext_put_caveat(
        caveats, headroom->inferred_ports,
        "Ports that omit their bandwidth or utilization, which is taken from their links");
    lsext_put_caveat(caveats, headroom->one_ended_links,
                     "Links that only one end advertises, and are left out");
    lsext_put_link_caveats(caveats, headroom->links_paired_by_guess,
                           headroom->links_that_may_be_several);
    lsext_put_caveat(caveats, headroom->links_without_member,
                     "Links that have no member for the VTN, and are left out");
    lsext_put_caveat(
        caveats, headroom->links_with_added_members,
        "Links on these paths whose members for the VTN are added up, which holds only if "
        "separate flows are steered to each by its SID");
    lsext_put_caveat(
        caveats, headroom->paths_across_topologies,
        "Paths whose links have no topology in common, so that no router would compute them");
    if (!carries_ports && !headroom->is_vtn)
        lsext_put_string(
            caveats, NULL,
            "BGP-LS carries neither shared ports nor FlexE, so there may be less than this");
    return caveats;
}

static void put_algorithm_caveats(lsext_value *caveats, const lsext_area_set *area_set,
                                  const lsext_constraints *constraints)
{
    lsext_caveats *found = lsext_caveats_new(caveats->arena);
    LSEXT_EACH (const lsext_area, area, &area_set->areas) {
        const lsext_algorithm *algorithm = lsext_find_algorithm(area, constraints->algorithm);
        if (algorithm && algorithm->unknown)
            lsext_put_string(caveats, NULL,
                             lsext_printf(caveats->arena, "%s, so %s is left out",
                                          lsext_unknown_fad_text(caveats->arena, algorithm),
                                          area->name));
        lsext_add_area_caveats(found, constraints, area_set, area);
    }
    lsext_put_caveats(caveats, found);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_request *request = input->request;
    const lsext_system *source = lsext_find_router(input->ted, request->source, input->error);
    const lsext_system *destination = source ? lsext_other_router(input, source) : NULL;
    lsext_constraints *constraints = destination ? lsext_constraints_of(input) : NULL;
    if (!constraints)
        return;
    constraints->topology = LSEXT_ANY_TOPOLOGY;
    lsext_headroom headroom = lsext_find_headroom(input->area_set, constraints, source, destination,
                                                  request->demand_mbps);
    lsext_put_system(root, "source", source);
    lsext_put_system(root, "destination", destination);
    lsext_put_number(root, "algorithm", request->algorithm);
    lsext_value *caveats = put_headroom(root, &headroom, destination, request->demand_mbps,
                                        input->ted->database->kind->has_draft_extensions);
    if (request->algorithm)
        put_algorithm_caveats(caveats, input->area_set, constraints);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column path_columns[] = {
        {"Share", "mbps"}, {"Unused", "capacity_mbps"}, {"Frames", "frames"}, {"Path", "path"}, {0},
    };
    static const lsext_column port_columns[] = {
        {"Router", "node"},
        {"Port", "local_id"},
        {"Bandwidth", "max_mbps"},
        {"Used now", "utilized_mbps"},
        {"Would carry", "load_mbps"},
        {"Frames", "frames"},
        {0},
    };
    const char *demand = lsext_get(root, "demand_mbps")->shown;
    guint algorithm = (guint)lsext_get(root, "algorithm")->number;
    const lsext_column *columns = demand ? path_columns : path_columns + 1;
    lsext_print_line(out, "Headroom from %s to %s%s: %s (%s if shared ports are ignored)",
                     lsext_get(root, "source")->shown, lsext_get(root, "destination")->shown,
                     algorithm ? lsext_text_of(" in algorithm %u", algorithm).text : "",
                     lsext_get(root, "capacity_mbps")->shown,
                     lsext_get(root, "naive_capacity_mbps")->shown);
    if (demand)
        lsext_print_line(out, "A demand of %s %s", demand,
                         lsext_get(root, "fits")->number ? "fits" : "does not fit");
    LSEXT_EACH (const lsext_value, caveat, &lsext_get(root, "caveats")->items)
        lsext_print_line(out, "%s", caveat->text);
    lsext_print_table(out, "Split with shared ports", lsext_get(root, "split"), columns);
    lsext_print_table(out, "Naive split", lsext_get(root, "naive_split"), columns);
    lsext_print_table(out, "Ports that the naive split overloads", lsext_get(root, "overloaded"),
                      port_columns);
}

const lsext_report lsext_headroom_report = {.name = "headroom",
                                            .title = "Headroom",
                                            .summary = "unused bandwidth between two routers",
                                            .parts = LSEXT_KEEP_TED,
                                            .routers = 2,
                                            .takes_demand = true,
                                            .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                            .notes_gaps = true,
                                            .options = LSEXT_DATABASE_OPTIONS | LSEXT_OPTION_ALGO |
                                                       LSEXT_OPTION_DOWN,
                                            .build = build,
                                            .print = print};

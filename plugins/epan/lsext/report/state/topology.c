/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `topology`: routers and links. */
#include "report/common/rows.h"
#include "report/state/topology_dot.h"

#include "model/area/algo_topology.h"

static void put_state(lsext_value *row, const lsext_link *link)
{
    lsext_put_number(row, "topology", link->topology);
    lsext_put_optional(row, "metric", (lsext_optional){!link->lacks_metric, link->metric});
    lsext_put_boolean(row, "two_way", link->reverse != NULL);
}

static void put_capacity(lsext_value *row, const lsext_link *link)
{
    lsext_put_load(row, &link->te);
    lsext_put_port_id(row, "port", link->circuit->port);
    lsext_put_frames(row, &link->frames);
}

static void put_link(lsext_value *links, const lsext_link *link)
{
    lsext_value *row = lsext_put_object(links, NULL);
    lsext_put_system(row, "from", link->from->system);
    lsext_put_system(row, "to", link->to->system);
    lsext_put_domain(row, link->from->domain);
    put_state(row, link);
    lsext_put_link_id(row, "local_id", &link->descriptors.local);
    lsext_put_link_id(row, "remote_id", &link->descriptors.remote);
    lsext_put_address(row, "local_address", lsext_end_address(&link->descriptors.local));
    lsext_put_address(row, "remote_address", lsext_end_address(&link->descriptors.remote));
    put_capacity(row, link);
}

/* Only the keys that the table shows, which is quicker than put_link. */
static void put_line(lsext_value *lines, const lsext_link *link)
{
    lsext_value *line = lsext_put_object(lines, NULL);
    lsext_put_string(line, "from", link->from->system->name);
    lsext_put_string(line, "to", link->to->system->name);
    lsext_put_string(line, "domain",
                     lsext_strdup(line->arena, lsext_domain_text(*link->from->domain).text));
    put_state(line, link);
    lsext_put_link_id(line, "local_id", &link->descriptors.local);
    put_capacity(line, link);
}

static void put_node(lsext_value *nodes, const void *item)
{
    const lsext_system *system = item;
    if (!system->is_in_db)
        return;
    lsext_value *row = lsext_put_object(nodes, NULL);
    lsext_put_id(row, "id", system)->shown = NULL;
    lsext_put_string(row, "hostname", system->hostname);
    lsext_put_boolean(row, "pseudonode", lsext_is_pseudonode(system));
    bool in_level[3] = {false}, is_overloaded = false;
    LSEXT_EACH (const lsext_node, node, &system->nodes) {
        in_level[node->domain->level] |= node->is_in_db;
        is_overloaded |= node->is_overloaded;
        LSEXT_FOR (const lsext_topology, topology, node->topologies)
            is_overloaded |= lsext_is_overloaded(node, topology->id);
    }
    lsext_value *levels = lsext_put_array(row, "levels");
    for (guint level = 1; level <= 2; level++)
        if (in_level[level])
            lsext_put_number(levels, NULL, level);
    lsext_put_boolean(row, "overloaded", is_overloaded);
    lsext_put_frames(row, &system->frames);
}

static void put_links(lsext_value *links, const void *system)
{
    LSEXT_EACH (const lsext_node, node, &((const lsext_system *)system)->nodes)
        LSEXT_FOR (const lsext_link, link, node->links)
            put_link(links, link);
}

static void put_lines(lsext_value *lines, const void *system)
{
    LSEXT_EACH (const lsext_node, node, &((const lsext_system *)system)->nodes)
        LSEXT_FOR (const lsext_link, link, node->links)
            put_line(lines, link);
}

static void put_caveats(lsext_value *root, const lsext_ted *ted)
{
    guint paired_by_guess = 0, may_be_several = 0;
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            LSEXT_FOR (const lsext_link, link, node->links) {
                paired_by_guess += lsext_is_paired_by_guess(link);
                may_be_several += link->may_be_several;
            }
        }
    }
    lsext_put_link_caveats(lsext_put_array(root, "caveats"), paired_by_guess, may_be_several);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_put_list(root, "nodes", &input->ted->systems, put_node);
    lsext_put_list(root, "links", &input->ted->systems,
                   input->request->format == LSEXT_AS_TEXT ? put_lines : put_links);
    lsext_value *unheard = lsext_put_array(root, "unheard");
    LSEXT_EACH (const lsext_system, system, &input->ted->systems)
        if (!system->is_in_db && lsext_is_mentioned(system))
            lsext_put_id(unheard, NULL, system);
    put_caveats(root, input->ted);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column node_columns[] = {
        {"ID", "id"},
        {"Host name", "hostname"},
        {"Levels", "levels"},
        {"LAN", "pseudonode"},
        {"Overloaded", "overloaded"},
        {"Frames", "frames"},
        {0},
    };
    static const lsext_column link_columns[] = {
        {"From", "from"},          {"To", "to"},
        {"Level", "domain"},       {"MT", "topology"},
        {"Metric", "metric"},      {"Link ID", "local_id"},
        {"Bandwidth", "max_mbps"}, {"Used", "utilized_mbps"},
        {"Port", "port"},          {"Two-way", "two_way"},
        {"Frames", "frames"},      {0},
    };
    lsext_print_table(out, "Routers and LANs", lsext_get(root, "nodes"), node_columns);
    lsext_print_table(out, "Links", lsext_get(root, "links"), link_columns);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_topology_report = {.name = "topology",
                                            .title = "Topology",
                                            .summary = "routers and links",
                                            .parts = LSEXT_KEEP_TED,
                                            .reads = LSEXT_READS_TED,
                                            .notes_gaps = true,
                                            .options = LSEXT_DATABASE_OPTIONS,
                                            .build = build,
                                            .print = print,
                                            .draw = lsext_draw_topology};

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `flexe`: FlexE groups and channelized sub-links. */
#include "report/common/rows.h"

static lsext_value *put_circuit(lsext_value *array, const lsext_circuit *circuit)
{
    lsext_value *row = lsext_put_object(array, NULL);
    lsext_put_system(row, "node", circuit->from);
    lsext_put_system(row, "neighbor", circuit->to);
    lsext_put_link_id(row, "local_id", &circuit->descriptors.local);
    lsext_put_load(row, &circuit->te);
    lsext_put_frames(row, &circuit->frames);
    return row;
}

static void put_interface(lsext_value *interfaces, const lsext_circuit *circuit,
                          const lsext_flexe *flexe)
{
    lsext_value *row = put_circuit(interfaces, circuit);
    /* draft-zhu-ccamp-flexe-link-advertisement, 2 defines only 5G, so the size of other slots is
     * unknown. */
    bool is_5g = flexe->granularity == LSEXT_FLEXE_5G;
    lsext_put_number(row, "group", flexe->group);
    lsext_put_number(row, "granularity", flexe->granularity)->shown = is_5g ? "5G" : NULL;
    lsext_put_number(row, "available_slots", flexe->available_slots);
    lsext_put_bandwidth(row, "available_mbps", lsext_bandwidth_if(is_5g, lsext_slots_mbps(flexe)));
}

static void put_interfaces(lsext_value *interfaces, const void *system)
{
    LSEXT_EACH (const lsext_circuit, circuit, &((const lsext_system *)system)->circuits)
        LSEXT_FOR (const lsext_flexe, flexe, circuit->flexe)
            put_interface(interfaces, circuit, flexe);
}

static void put_sublinks(lsext_value *sublinks, const void *system)
{
    LSEXT_EACH (const lsext_circuit, circuit, &((const lsext_system *)system)->circuits)
        if (circuit->flexe_sublink)
            put_circuit(sublinks, circuit);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_put_list(root, "interfaces", &input->ted->systems, put_interfaces);
    lsext_put_list(root, "sublinks", &input->ted->systems, put_sublinks);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column interface_columns[] = {
        {"Router", "node"},
        {"Neighbour", "neighbor"},
        {"Link ID", "local_id"},
        {"Bandwidth", "max_mbps"},
        {"Group", "group"},
        {"Granularity", "granularity"},
        {"Free slots", "available_slots"},
        {"Free", "available_mbps"},
        {"Frames", "frames"},
        {0},
    };
    static const lsext_column sublink_columns[] = {
        {"Router", "node"},
        {"Neighbour", "neighbor"},
        {"Link ID", "local_id"},
        {"Bandwidth", "max_mbps"},
        {"Used", "utilized_mbps"},
        {"Frames", "frames"},
        {0},
    };
    lsext_print_table(out, "FlexE interfaces", lsext_get(root, "interfaces"), interface_columns);
    lsext_print_table(out, "Channelized sub-links", lsext_get(root, "sublinks"), sublink_columns);
}

const lsext_report lsext_flexe_report = {.name = "flexe",
                                         .title = "FlexE",
                                         .summary = "FlexE groups, free slots and sub-links",
                                         .parts = LSEXT_KEEP_TED,
                                         .reads = LSEXT_READS_FLEXE,
                                         .notes_gaps = true,
                                         .options = LSEXT_DATABASE_OPTIONS,
                                         .needs_drafts = true,
                                         .build = build,
                                         .print = print};

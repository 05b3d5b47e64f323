/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `physical`: physical interfaces and their sub-interfaces. */
#include "report/common/rows.h"

#include "analysis/check/checks_private.h"

static void put_port(lsext_value *interfaces, const lsext_port *port)
{
    lsext_value *row = lsext_put_object(interfaces, NULL);
    lsext_put_system(row, "node", port->system);
    lsext_put_number(row, "local_id", port->local_id);
    lsext_put_load(row, &port->te);
    lsext_value *members = lsext_put_array(row, "members");
    lsext_value *details = lsext_put_array(row, "subinterfaces");
    LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces) {
        const lsext_circuit *circuit = subinterface->circuit;
        lsext_value *detail = lsext_put_object(details, NULL);
        lsext_value *id = lsext_put_optional(detail, "local_id", subinterface->id);
        if (subinterface->id.known)
            lsext_put_number(members, NULL, subinterface->id.value);
        if (circuit)
            lsext_put_id(detail, "neighbor", circuit->to);
        else
            lsext_put_string(detail, "neighbor", NULL);
        detail->shown =
            lsext_printf(row->arena, "%s %s%s",
                         subinterface->id.known ? lsext_cell_text(row->arena, id) : "(no ID)",
                         circuit ? "to " : "(no adjacency)", circuit ? circuit->to->name : "");
    }
    lsext_put_string(row, "encoding", !port->in_subtlv ? "tlv" : port->in_tlv ? "both" : "subtlv");
    lsext_put_frames(row, &port->frames);
}

static void put_ports(lsext_value *interfaces, const void *system)
{
    LSEXT_EACH (const lsext_port, port, &((const lsext_system *)system)->ports)
        put_port(interfaces, port);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_put_list(root, "interfaces", &input->ted->systems, put_ports);
    lsext_value *conflicts = lsext_put_array(root, "conflicts");
    lsext_findings findings = {0};
    LSEXT_EACH (const lsext_system, system, &input->ted->systems)
        lsext_check_ports(system, &findings);
    LSEXT_EACH (const lsext_finding, finding, &findings.list)
        lsext_put_finding(conflicts, finding);
    lsext_findings_clear(&findings);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Router", "node"},
        {"Port", "local_id"},
        {"Bandwidth", "max_mbps"},
        {"Used", "utilized_mbps"},
        {"Encoding", "encoding"},
        {"Frames", "frames"},
        {"Sub-interfaces", "subinterfaces"},
        {0},
    };
    lsext_print_table(out, "Physical interfaces", lsext_get(root, "interfaces"), columns);
    if (lsext_get(root, "conflicts")->items.length)
        lsext_print_table(out, "Conflicts", lsext_get(root, "conflicts"), lsext_finding_columns);
}

const lsext_report lsext_physical_report = {.name = "physical",
                                            .title = "Physical Interfaces",
                                            .summary =
                                                "physical interfaces and their sub-interfaces",
                                            .parts = LSEXT_KEEP_TED,
                                            .reads = LSEXT_READS_PORTS,
                                            .notes_gaps = true,
                                            .options = LSEXT_DATABASE_OPTIONS,
                                            .needs_drafts = true,
                                            .build = build,
                                            .print = print};

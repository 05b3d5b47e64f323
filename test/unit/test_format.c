/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lsps.h"

#include "model/format.h"

static void test_demands(void)
{
    static const struct {
        const char *text;
        double mbps; /* 0 if it is refused */
    } cases[] = {{"60G", 60000}, {"2.5 Gbps", 2500}, {"500Mbit/s", 500}, {"1T", 1e6}, {"60", 0},
                 {"-1G", 0},     {"0G", 0},          {"1e999G", 0},      {"G", 0},    {"60GB", 0}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        double mbps = 0;
        g_assert_cmpfloat(lsext_parse_mbps(cases[i].text, &mbps) ? mbps : 0, ==, cases[i].mbps);
    }
}

static void test_floats_read_as_what_was_configured(void)
{
    g_assert_cmpfloat(lsext_bandwidth_from_wire(0x503a43b7).mbps, ==, 100000);
    g_assert_cmpfloat(lsext_bandwidth_from_wire(0x4cee6b28).mbps, ==, 1000);
    g_assert_false(lsext_bandwidth_from_wire(0x7fc00000).known);
    g_assert_false(lsext_bandwidth_from_wire(0xbf800000).known);
}

static void test_system_ids(void)
{
    lsext_node_id node;
    g_assert_true(lsext_parse_node("1921.6800.10AB", &node));
    g_assert_cmphex(node, ==, 0x1921680010ab00);
    g_assert_cmpstr(lsext_node_text(node + 2).text, ==, "1921.6800.10ab.02");
    g_assert_false(lsext_parse_node("cafe", &node));
}

void add_format_tests(void)
{
    g_test_add_func("/format/demands", test_demands);
    g_test_add_func("/format/floats", test_floats_read_as_what_was_configured);
    g_test_add_func("/format/system-ids", test_system_ids);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tests of model/, which link no Wireshark. */
#include "lsps.h"

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_edge_cuts_tests();
    add_lsdb_tests();
    add_link_index_tests();
    add_max_flow_tests();
    add_fold_tests();
    add_format_tests();
    add_lsp_compare_tests();
    add_memory_tests();
    add_queue_tests();
    add_settings_tests();
    return g_test_run();
}

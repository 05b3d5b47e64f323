/* SPDX-License-Identifier: GPL-2.0-or-later */
/* LSPs for the unit tests, built directly as the structures that the decoders would fill. */
#ifndef LSEXT_UNIT_LSPS_H
#define LSEXT_UNIT_LSPS_H

#include "model/lsdb/lsdb.h"
#include "model/ted/build.h"

#define ROUTER(number) ((lsext_node_id)(number) << 8)

typedef struct {
    lsext_lsp lsp;
    lsext_advertisement adv;
} test_lsp;

/* Where the LSPs live. */
extern lsext_arena lsp_arena;

/* An LSDB that takes the LSPs below. */
void start_lsdb(lsext_lsdb *lsdb);

/* A valid level 2 LSP, in the next frame. */
test_lsp *new_lsp(guint router, guint8 fragment, guint32 sequence);

/* A link ID of 0 is none. Bandwidths are in Gbit/s. */
lsext_link_advertisement *add_link(test_lsp *record, guint neighbor, guint32 id, double max,
                                   double used);

/* Hands the LSP to the LSDB. */
void flood(lsext_lsdb *lsdb, test_lsp *record);

void add_edge_cuts_tests(void);
void add_lsdb_tests(void);
void add_link_index_tests(void);
void add_max_flow_tests(void);
void add_fold_tests(void);
void add_format_tests(void);
void add_lsp_compare_tests(void);
void add_memory_tests(void);
void add_queue_tests(void);
void add_settings_tests(void);

#endif

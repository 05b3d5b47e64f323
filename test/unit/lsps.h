/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Records built by hand, as the decoders would. */
#ifndef LSEXT_UNIT_LSPS_H
#define LSEXT_UNIT_LSPS_H

#include "model/network.h"

#define ROUTER(number) ((lsext_node_id)(number) << 8)

/* A sound level 2 LSP, in the next frame. */
lsext_record *new_lsp(guint router, guint8 fragment, guint32 sequence);

/* A link ID of 0 is none. Bandwidths are in Gbit/s. */
lsext_link_advert *add_link(lsext_record *record, guint neighbor, guint32 id, double max,
                            double used);

/* Hands the record to the database. */
void flood(lsext_lsdb *lsdb, lsext_record *record);

void add_database_tests(void);
void add_flow_tests(void);
void add_format_tests(void);
void add_queue_tests(void);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lsps.h"

#include <string.h>

lsext_arena lsp_arena;

/* The "PDU" is the advertisement itself. */
static void read_advertisement(const lsext_lsp *lsp, const void *data G_GNUC_UNUSED,
                               lsext_arena *arena G_GNUC_UNUSED, lsext_advertisement *adv)
{
    memcpy(adv, lsp->pdu.data, sizeof *adv);
}

void start_lsdb(lsext_lsdb *lsdb)
{
    lsext_lsdb_init(lsdb);
    lsdb->read = read_advertisement;
}

test_lsp *new_lsp(guint router, guint8 fragment, guint32 sequence)
{
    static guint32 frame;
    test_lsp *record = LSEXT_NEW(&lsp_arena, test_lsp);
    record->lsp = (lsext_lsp){.id = {{.level = 2}, ROUTER(router), fragment},
                              .at.frame = ++frame,
                              .sequence = sequence,
                              .lifetime = 1200,
                              .pdu = {(const guint8 *)&record->adv, sizeof record->adv}};
    return record;
}

lsext_link_advertisement *add_link(test_lsp *record, guint neighbor, guint32 id, double max,
                                   double used)
{
    lsext_link_advertisement *link =
        LSEXT_APPEND(&lsp_arena, &record->adv.links, lsext_link_advertisement);
    link->neighbor = ROUTER(neighbor);
    link->descriptors.local = (lsext_link_end){.has_id = id != 0, .id = id};
    link->te.max = lsext_bandwidth_if(true, max * 1000);
    link->te.utilized = lsext_bandwidth_if(true, used * 1000);
    return link;
}

void flood(lsext_lsdb *lsdb, test_lsp *record)
{
    lsext_lsdb_add(lsdb, &record->lsp);
}

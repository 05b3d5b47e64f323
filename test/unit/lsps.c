/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "lsps.h"

lsext_record *new_lsp(guint router, guint8 fragment, guint32 sequence)
{
    static guint32 frame;
    lsext_record *record = lsext_record_new(++frame, 0);
    record->lsp = LSEXT_NEW(&record->arena, lsext_lsp);
    *record->lsp = (lsext_lsp){.domain.level = 2,
                               .node = ROUTER(router),
                               .fragment = fragment,
                               .sequence = sequence,
                               .lifetime = 1200};
    return record;
}

lsext_link_advert *add_link(lsext_record *record, guint neighbor, guint32 id, double max,
                            double used)
{
    lsext_link_advert *link = LSEXT_RECORD_APPEND(record, &record->lsp->links, lsext_link_advert);
    link->neighbor = ROUTER(neighbor);
    link->ends.local = (lsext_link_end){.has_id = id != 0, .id = id};
    link->te.max = (lsext_bandwidth){true, max * 1000};
    link->te.utilized = (lsext_bandwidth){true, used * 1000};
    return link;
}

void flood(lsext_lsdb *lsdb, lsext_record *record)
{
    lsext_lsdb_add(lsdb, record);
    lsext_record_unref(record);
}

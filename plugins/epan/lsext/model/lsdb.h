/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The newest sound copy of each LSP. */
#ifndef LSEXT_MODEL_LSDB_H
#define LSEXT_MODEL_LSDB_H

#include "model/findings.h"

typedef struct {
    lsext_domain_id domain;
    lsext_node_id node;
    guint8 fragment;
    lsext_record *record;    /* a purge too; NULL if no copy was sound */
    lsext_optional unusable; /* the highest sequence number of the copies left out */
} lsext_lsdb_entry;

/* Ready when zeroed. */
typedef struct {
    lsext_arena arena;
    GHashTable *by_id;
    GQueue entries; /* lsext_lsdb_entry */
    guint64 lsps_seen;
    lsext_findings notes; /* about the copies left out */
} lsext_lsdb;

void lsext_lsdb_add(lsext_lsdb *lsdb, const lsext_record *record);
void lsext_lsdb_clear(lsext_lsdb *lsdb);

/* Orders the entries by domain, node and fragment. */
void lsext_lsdb_sort(lsext_lsdb *lsdb);

/* Whether the newest copy was left out. */
bool lsext_lsdb_is_stale(const lsext_lsdb_entry *entry);

static inline guint64 lsext_domain_key(lsext_domain_id id)
{
    return (guint64)id.instance << 24 | (guint64)id.instance_topology << 8 | id.level;
}

#endif

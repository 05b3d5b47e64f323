/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IS-IS's link-state database: the newest valid copy of each LSP, and what the SNPs say of it. */
#ifndef LSEXT_MODEL_LSDB_LSDB_H
#define LSEXT_MODEL_LSDB_LSDB_H

#include "model/data/database.h"

#define LSEXT_MAX_LSPS 500000
#define LSEXT_MAX_LSP_MIB 256

typedef struct {
    lsext_domain_id domain;
    lsext_node_id node;
    guint8 fragment;
} lsext_lsp_id;

/* One copy of an LSP, as it was captured. */
typedef struct {
    lsext_lsp_id id;
    lsext_frame_time at;
    guint32 sequence;
    guint16 lifetime;
    guint16 checksum;
    enum {
        LSEXT_LSP_VALID,
        LSEXT_LSP_BAD_CHECKSUM,
        LSEXT_LSP_CUT_SHORT
    } condition;
    bool is_overloaded;
    bool has_only_prefixes; /* and none that the TED keeps; known only while it is watched */
    bool is_clean;          /* it was checked, and has no violation and nothing undecoded */
    lsext_node_id
        originating_system; /* the originating system in its IS Alias ID (RFC 5311, 4.4), or 0 */
    lsext_bytes pdu;        /* empty for a purge */
    guint body;             /* the offset in the PDU from which a refresh changes nothing */
} lsext_lsp;

/* One entry of a CSNP or PSNP. */
typedef struct {
    lsext_lsp_id id;
    guint32 sequence;
    guint16 lifetime;
    guint16 checksum;
} lsext_snp_entry;

/* A CSNP or PSNP. */
typedef struct {
    lsext_frame_time at;
    lsext_node_id sender;
    GQueue lsp_entries; /* lsext_snp_entry */
    bool has_range;     /* it is a CSNP, and none of its entries is cut off */
    lsext_lsp_id first, last;
} lsext_snp;

/* All that is known of one LSP ID. */
typedef struct {
    lsext_lsp_id id;
    lsext_lsp *lsp; /* the stored copy, which may be a purge; NULL if no copy was valid */
    lsext_optional discarded_sequence; /* the highest of the copies that were not valid */

    /* From SNPs (snp.c): */
    guint32 listed_sequence; /* the highest that an SNP had and the LSDB lacked, or 0 */
    guint32 listed_frame;
    lsext_node_id csnp_source; /* the router that last listed the LSP in a CSNP */
    guint32 csnp_frame;
    guint32 omitted_frame; /* of the CSNP in which that router then left it out, or 0 */
    lsext_frame_time gone_at;
    bool is_gone;          /* SNPs show it purged or expired, but the capture has no purge */
    bool lower_are_listed; /* a CSNP has shown which fragments below this one exist */

    /* For restarts (restart.c): */
    bool predates_restart;    /* the stored copy is void, as its router has restarted since */
    guint32 restart_sequence; /* of the younger copy that suggests a restart, or 0 */
    guint32 restart_frame;
    lsext_lsp *restart_candidate; /* that copy; NULL if only an SNP has listed it */

    /* For the watchers of prefixes (lsdb_prefixes.c): */
    lsext_node_id user;    /* the system that they know to have the fragment's prefixes, */
    bool is_in_use;        /* if any */
    bool has_new_prefixes; /* they have yet to hear of the stored copy's */
    bool is_late;          /* it is the capture's first copy, but not the router's */
} lsext_lsdb_entry;

/* Parses a stored LSP. Most are replaced before any report, so the LSDB keeps only their bytes. */
typedef void (*lsext_lsp_reader)(const lsext_lsp *lsp, const void *data, lsext_arena *arena,
                                 lsext_advertisement *adv);

typedef struct {
    lsext_database database;
    lsext_lsp_reader read, read_prefixes;
    const void *reader_data;
    guint64 lsps_seen;
    gsize stored_size;
    GQueue entries;                 /* lsext_lsdb_entry */
    GTree *by_id;                   /* by node, domain and fragment */
    lsext_map *originating_systems; /* the originating system of each extended LSP set */
    lsext_map *extended_sets;       /* the extended LSP sets of each originating system */
    GArray *changed_nodes; /* lsext_node_id: their fragments may have come into use, or left it */
    gint64 last_lsp_time, last_silence_end; /* for restart.c */
    lsext_findings notes;                   /* about copies that were discarded, or that conflict */
    lsext_arena arena;
} lsext_lsdb;

void lsext_lsdb_init(lsext_lsdb *lsdb);
void lsext_lsdb_clear(lsext_lsdb *lsdb);

void lsext_lsdb_add(lsext_lsdb *lsdb, const lsext_lsp *lsp);
void lsext_lsdb_add_snp(lsext_lsdb *lsdb, const lsext_snp *snp);

/* The stored copy, or NULL. */
const lsext_lsp *lsext_lsdb_find(const lsext_lsdb *lsdb, const lsext_lsp_id *id);
/* Whether the routers have, or may have, a newer copy than the LSDB. */
bool lsext_lsdb_is_outdated(const lsext_lsdb_entry *entry);

/* "L2 LSP 0000.0000.0001.00-03" */
lsext_text lsext_lsp_subject(const lsext_lsp_id *id);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's TLVs as they were captured. Each starts as not shown, and the code that shows it says
 * so. What is left is listed, so no TLV is passed over in silence. */
#ifndef LSEXT_REPORT_ROUTER_RAW_TLVS_H
#define LSEXT_REPORT_ROUTER_RAW_TLVS_H

#include "report/common/rows.h"

/* What the files of the report `router` share. */
typedef struct {
    const lsext_report_input *input;
    lsext_node_id id;
    bool is_isis;                    /* or else BGP-LS */
    const lsext_settings *settings;  /* the router's, in IS-IS */
    const lsext_node_routes *routes; /* the router's in BGP-LS, or NULL */
    gint64 now;                      /* the moment that the report is about, in microseconds */
    lsext_map *unshown_by_kind;      /* NULL once all are listed */
    GQueue unshown;
} lsext_router_ctx;

typedef struct {
    const lsext_advertisement *adv;
    const char *place; /* "link" */
    guint code;
    lsext_bytes value;
    bool is_shown;
    const char *reason; /* why it is not shown, if more can be said than that */
} lsext_raw_tlv;

#define LSEXT_MALFORMED "malformed"
#define LSEXT_IGNORED "ignored"

/* Empty if it has no more. */
lsext_bytes lsext_bytes_after(lsext_bytes bytes, guint offset);
/* The first `size` octets of `rest`, or as many as it has, which it takes off. */
lsext_bytes lsext_cut_bytes(lsext_bytes *rest, guint size);

/* Appends an lsext_raw_tlv for each TLV in the bytes. One that overruns them is listed at once. */
void lsext_split_tlvs(lsext_router_ctx *ctx, lsext_arena *arena, const lsext_advertisement *adv,
                      const char *place, lsext_bytes bytes, GQueue *tlvs);
/* Whether it has the code for the database's protocol. 0 is no code. */
bool lsext_has_code(const lsext_router_ctx *ctx, const lsext_raw_tlv *tlv, guint isis, guint bgpls);
/* The extension that a TLV of IS-IS is, if any. */
lsext_extension lsext_extension_of(const lsext_router_ctx *ctx, lsext_registry registry,
                                   const lsext_raw_tlv *tlv);

/* Lists those that are not shown. */
void lsext_list_unshown(lsext_router_ctx *ctx, const GQueue *tlvs);
void lsext_list_one_unshown(lsext_router_ctx *ctx, const lsext_raw_tlv *tlv, const char *reason);
/* Lists all TLVs in the bytes, but for those with a code in `shown`, which ends with 0. */
void lsext_list_all_but(lsext_router_ctx *ctx, const lsext_advertisement *adv, const char *place,
                        lsext_bytes bytes, const guint16 *shown);
#define LSEXT_CODES(...) ((const guint16[]){__VA_ARGS__, 0})

/* Makes, and drops, the rows of an array that makes them only as they are printed. By then it would
 * be too late to list what they leave out. */
void lsext_visit_rows(const lsext_value *array);

/* As "not_shown". This ends the list. */
void lsext_put_unshown(lsext_value *root, lsext_router_ctx *ctx);

#endif

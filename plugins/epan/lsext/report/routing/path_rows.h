/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What `path`, `routes`, `rib` and `headroom` share: the query, hops and caveats. */
#ifndef LSEXT_REPORT_ROUTING_PATH_ROWS_H
#define LSEXT_REPORT_ROUTING_PATH_ROWS_H

#include "analysis/forwarding/destination.h"
#include "analysis/rib/step.h"
#include "report/common/rows.h"

#define LSEXT_RIB_OPTIONS                                                                          \
    (LSEXT_DATABASE_OPTIONS | LSEXT_OPTION_ALGO | LSEXT_OPTION_LEVEL | LSEXT_OPTION_TOPOLOGY |     \
     LSEXT_OPTION_DOWN)
#define LSEXT_PATH_OPTIONS                                                                         \
    (LSEXT_RIB_OPTIONS | LSEXT_OPTION_BW | LSEXT_OPTION_OVER | LSEXT_OPTION_TO)

/* The request's options as constraints, in the input's arena. NULL after an error. */
lsext_constraints *lsext_constraints_of(const lsext_report_input *input);
/* The request's query and source. NULL after an error. */
lsext_query *lsext_query_of(const lsext_report_input *input, const lsext_system **source);
/* The router that the request has as its destination. NULL after an error, such as that it is the
 * source. */
const lsext_system *lsext_other_router(const lsext_report_input *input, const lsext_system *source);
/* The request's destination, which may be an address or a prefix too. False after an error. */
bool lsext_destination_of(const lsext_report_input *input, lsext_query *query,
                          const lsext_system *source, lsext_destination *destination);

/* Puts "source", "algorithm", "topology" and "demand_mbps". */
void lsext_put_query(lsext_value *root, const lsext_system *source,
                     const lsext_constraints *constraints);
/* What lsext_put_query put, less the source, in words such as " in algorithm 128"; or "". */
const char *lsext_query_text(const lsext_value *root);
/* Puts "caveats", and what the prefix table adds to "complete" and "notes". */
void lsext_put_query_notes(lsext_value *root, const lsext_query *query, bool is_complete);

/* NULL becomes null. */
lsext_value *lsext_put_prefix(lsext_value *parent, const char *key, const lsext_ip_prefix *prefix);
/* As "delay_us". */
void lsext_put_delay(lsext_value *object, bool is_known, guint64 microseconds);
lsext_value *lsext_put_hop(lsext_value *hops, const lsext_step *step);
void lsext_add_hop_frames(lsext_arena *arena, lsext_frames *frames, const lsext_hop *hop);
/* Puts those keys of a hop that say where it leads: "neighbor", "neighbor_address", "local_id" and
 * "label". */
void lsext_put_next_hop(lsext_value *row, const lsext_step *step);
/* Puts "prefix", "locator" and "end_sid". */
void lsext_put_destination(lsext_value *object, const lsext_destination *destination);
void lsext_put_caveats(lsext_value *caveats, const lsext_caveats *found);

void lsext_draw_path(GString *out, const lsext_report_input *input);

#endif

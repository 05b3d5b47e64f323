/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules of `check` that span PDUs, which are evaluated on the TED. A rule that one PDU
 * breaks by itself is an expert item of its decoder. docs/architecture.md says how to add one. */
#ifndef LSEXT_ANALYSIS_CHECK_CHECKS_H
#define LSEXT_ANALYSIS_CHECK_CHECKS_H

#include "analysis/check/joining_links.h"

/* Runs lsext_check_system and lsext_check_area over the whole TED. Queues are not in the TED: see
 * check_queues.h. */
void lsext_check_all(const lsext_area_set *area_set, lsext_findings *findings);

/* The rules that look no further than one system, its neighbours and the winning FADs. */
void lsext_check_system(const lsext_area_set *area_set, const lsext_system *system,
                        lsext_findings *findings);
/* Those of them that read the system's own advertisements alone. Only these may read LSEXT_VOLATILE
 * attributes, since `events` tries them after each of its changes. */
void lsext_check_own_values(const lsext_system *system, lsext_findings *findings);
/* The rules about an area as a whole. They may read only what area_inputs.c lists. It adds to
 * `ctx`, which is valid as long as the area set. */
void lsext_check_area(const lsext_area_set *area_set, const lsext_area *area,
                      lsext_findings *findings, lsext_partition_ctx *ctx);

#endif

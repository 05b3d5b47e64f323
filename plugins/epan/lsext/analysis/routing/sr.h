/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Segment routing: the labels that a router has for the indexes of prefix SIDs. */
#ifndef LSEXT_ANALYSIS_ROUTING_SR_H
#define LSEXT_ANALYSIS_ROUTING_SR_H

#include "model/ted/ted.h"

typedef struct {
    const lsext_node *node;
    const lsext_prefix *prefix;
} lsext_prefix_advertisement;

/* The SRGB is advertised in each level apart (RFC 8667, 3.1). If this level has none, lsext takes
 * the router's SRGB from its other level. */
const lsext_node *lsext_node_with_srgb(const lsext_node *node);
/* How many indexes the router has labels for. */
guint64 lsext_srgb_size(const lsext_node *node);
/* Unknown if the SRGB is too small, or one that routers ignore. */
lsext_optional lsext_label_at(const lsext_node *node, guint32 index);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads an NLRI and its BGP-LS attribute into link-state data, for the reports. */
#ifndef LSEXT_BGPLS_LS_DATA_H
#define LSEXT_BGPLS_LS_DATA_H

#include "bgpls/nlri.h"
#include "model/bgp/adj_rib.h"

extern const lsext_route_reader lsext_bgpls_reader;

/* Whether the attribute of a prefix has a SID or a locator, or a malformed metric to note. */
bool lsext_ted_needs_prefix(const lsext_bytes *attribute);

#endif

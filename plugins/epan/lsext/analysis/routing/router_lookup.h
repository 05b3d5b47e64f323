/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding a router by what a user typed. */
#ifndef LSEXT_ANALYSIS_ROUTING_ROUTER_LOOKUP_H
#define LSEXT_ANALYSIS_ROUTING_ROUTER_LOOKUP_H

#include "model/departures.h"
#include "model/ted/ted.h"

/* By ID, by host name, by the name that reports print, or by a router ID or other address that is
 * its alone. A name in another case will do if none is exact. If that matches no router, or
 * several, returns NULL and says why in `error`. In BGP-LS, a host prefix names its router only
 * with LSEXT_KEEP_PREFIXES. */
const lsext_system *lsext_find_router(const lsext_ted *ted, const char *name, GString *error);
/* The same where a LAN's pseudonode will do too. */
const lsext_system *lsext_find_router_or_lan(const lsext_ted *ted, const char *name,
                                             GString *error);
/* The router or LAN that had this ID or name, and has left the database. NULL if there is none, or
 * several, or another has the name now. It lives in the arena. */
const lsext_departure *lsext_find_departure(const lsext_ted *ted, const char *name,
                                            lsext_arena *arena);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The keys that several reports share. */
#ifndef LSEXT_REPORT_COMMON_ROWS_H
#define LSEXT_REPORT_COMMON_ROWS_H

#include "report/common/unread_notes.h"

/* The ID, which a table shows as the host name. */
lsext_value *lsext_put_id(lsext_value *parent, const char *key, const lsext_system *system);
/* The same, and the host name under the key with "_hostname" added. */
void lsext_put_system(lsext_value *object, const char *key, const lsext_system *system);
/* "level", "instance", "instance_topology" and "domain" */
void lsext_put_domain(lsext_value *object, const lsext_domain_id *domain);
/* "max_mbps" and "utilized_mbps" */
void lsext_put_load(lsext_value *object, const lsext_load *te);
lsext_value *lsext_put_link_id(lsext_value *parent, const char *key, const lsext_link_end *end);
lsext_value *lsext_put_port_id(lsext_value *parent, const char *key, const lsext_port *port);
void lsext_put_colors(lsext_value *object, const char *key, const lsext_colors *colors);
void lsext_put_finding(lsext_value *array, const lsext_finding *finding);
extern const lsext_column lsext_finding_columns[];

/* "WHAT: COUNT", unless the count is 0. */
void lsext_put_caveat(lsext_value *caveats, guint count, const char *what);
/* The caveats about parallel links that their identifiers do not tell apart. */
void lsext_put_link_caveats(lsext_value *caveats, guint paired_by_guess, guint may_be_several);
void lsext_print_caveats(GString *out, const lsext_value *root);

const char *lsext_hex_text(lsext_arena *arena, lsext_bytes bytes);
/* NULL becomes null. */
lsext_value *lsext_put_address(lsext_value *parent, const char *key, const lsext_address *address);
lsext_value *lsext_put_member_sids(lsext_value *object, const char *key,
                                   const lsext_member *member);

#endif

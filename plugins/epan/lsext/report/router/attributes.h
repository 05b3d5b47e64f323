/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The TLVs of a node or link that are one value each. The TED keeps few of them, so they are read
 * here, from the captured bytes. */
#ifndef LSEXT_REPORT_ROUTER_ATTRIBUTES_H
#define LSEXT_REPORT_ROUTER_ATTRIBUTES_H

#include "report/router/raw_tlvs.h"

/* These put a key for each attribute, null if `tlvs` lack it, and mark what they show. Of a TLV
 * that repeats, they show the first. */
void lsext_put_capabilities(lsext_value *row, const lsext_router_ctx *ctx, const GQueue *tlvs);
/* With "aslas", which have the same keys. */
void lsext_put_link_attributes(lsext_value *row, lsext_router_ctx *ctx, const GQueue *tlvs);

/* An array with the names of the bits that are set in the octet. `names` has them from the top bit
 * on, between commas, and is empty where a bit has none. */
lsext_value *lsext_put_flags(lsext_value *row, const char *key, guint octet, const char *names);
/* A table shows these in brackets after what it shows of the row. */
void lsext_show_with(lsext_value *row, const char *text, const lsext_value *flags);
void lsext_put_words(lsext_value *row, const char *key, lsext_words words);
/* As "frames". */
void lsext_put_frame(lsext_value *row, guint32 frame);

#endif

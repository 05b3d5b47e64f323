/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IANA's registries, and which of their code points are free. */
#ifndef LSEXT_BASE_REGISTRIES_H
#define LSEXT_BASE_REGISTRIES_H

#include <glib.h>
#include <stdbool.h>

/* The first five are those in which a draft asks for a code point. */
typedef enum {
    LSEXT_REGISTRY_ISIS_TLV,
    LSEXT_REGISTRY_ISIS_SUBTLV,
    LSEXT_REGISTRY_LINK_ATTR_BIT,
    LSEXT_REGISTRY_BGPLS_NLRI,
    LSEXT_REGISTRY_BGPLS_TLV,
    LSEXT_REGISTRY_ISIS_CAPABILITY,
    LSEXT_REGISTRY_COUNT
} lsext_registry;

const char *lsext_registry_name(lsext_registry registry);
guint lsext_registry_max(lsext_registry registry);

typedef enum {
    LSEXT_CODE_UNASSIGNED, /* or for private use */
    LSEXT_CODE_RESERVED,   /* nobody may use it */
    LSEXT_CODE_VENDOR,     /* reserved for one vendor's own use */
    LSEXT_CODE_ASSIGNED,
    LSEXT_CODE_YIELDING, /* assigned, but a preference may take it, as lsext does not decode it */
} lsext_code_status;

/* Each TLV of each frame is looked up, so the ranges are spread into a table. All code points past
 * it are unassigned. Building any settings fills it. */
#define LSEXT_STATUS_COUNT 2048
extern guint8 lsext_code_statuses[LSEXT_REGISTRY_COUNT][LSEXT_STATUS_COUNT];
void lsext_registries_init(void);

static inline lsext_code_status lsext_status_of(lsext_registry registry, guint16 code)
{
    return code < LSEXT_STATUS_COUNT ? lsext_code_statuses[registry][code] : LSEXT_CODE_UNASSIGNED;
}

/* Whether a standard gives the code point a meaning. */
static inline bool lsext_code_is_assigned(lsext_registry registry, guint16 code)
{
    return lsext_status_of(registry, code) >= LSEXT_CODE_ASSIGNED;
}

/* Whether an extension may be given this code point. */
bool lsext_code_is_free(lsext_registry registry, guint code);

/* Appends a code point as users type it. */
void lsext_append_code(GString *text, lsext_registry registry, guint code);

/* A value of a registry of flags that is not one flag. */
bool lsext_is_several_bits(lsext_registry registry, guint code);

#endif

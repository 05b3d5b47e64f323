/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IANA's registries, and which of their code points are free. */
#ifndef LSEXT_BASE_REGISTRIES_H
#define LSEXT_BASE_REGISTRIES_H

#include <glib.h>
#include <stdbool.h>

/* The IANA registries in which a draft asks for a code point. */
typedef enum {
    LSEXT_REGISTRY_ISIS_TLV,
    LSEXT_REGISTRY_ISIS_SUBTLV,
    LSEXT_REGISTRY_LINK_ATTR_BIT,
    LSEXT_REGISTRY_BGPLS_NLRI,
    LSEXT_REGISTRY_BGPLS_TLV,
    LSEXT_REGISTRY_COUNT
} lsext_registry;

const char *lsext_registry_name(lsext_registry registry);
guint lsext_registry_max(lsext_registry registry);

/* Whether an extension may be given this code point. */
bool lsext_code_is_free(lsext_registry registry, guint code);

/* Appends a code point as users type it. */
void lsext_append_code(GString *text, lsext_registry registry, guint code);

/* A value of a registry of flags that is not one flag. */
bool lsext_is_several_bits(lsext_registry registry, guint code);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The places in which an element can stand. Several share a registry. */
#ifndef LSEXT_BASE_PLACES_H
#define LSEXT_BASE_PLACES_H

#include "base/format.h"
#include "base/registries.h"

typedef enum {
    LSEXT_IN_LSP,
    LSEXT_IN_NEIGHBOR,
    LSEXT_IN_MEMBER,
    LSEXT_IN_PORT,
    LSEXT_IN_ASLA,
    LSEXT_IN_CAPABILITY,
    LSEXT_IN_LINK_ATTR,
    LSEXT_IN_UPDATE,
    LSEXT_IN_NLRI,
    LSEXT_IN_DESCRIPTORS,
    LSEXT_IN_ATTRIBUTE,
    LSEXT_IN_BGPLS_MEMBER,
    LSEXT_PLACE_COUNT
} lsext_place;

typedef struct {
    const char *name;  /* of an element there: "IS-IS TLV" */
    const char *where; /* "at the top level of the LSP" */
    lsext_registry registry;
} lsext_place_info;

extern const lsext_place_info lsext_places[LSEXT_PLACE_COUNT];

static inline bool lsext_is_in_bgpls(lsext_place place)
{
    return place >= LSEXT_IN_UPDATE;
}

/* "IS-IS TLV 99" */
lsext_text lsext_element_text(lsext_place place, guint code);

#endif

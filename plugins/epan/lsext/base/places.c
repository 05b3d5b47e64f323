/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/places.h"

#define PLACE(place, registry, name, where)                                                        \
    [LSEXT_IN_##place] = {name, where, LSEXT_REGISTRY_##registry}

const lsext_place_info lsext_places[LSEXT_PLACE_COUNT] = {
    PLACE(LSP, ISIS_TLV, "IS-IS TLV", "at the top level of the LSP"),
    PLACE(NEIGHBOR, ISIS_SUBTLV, "IS-IS neighbour sub-TLV", "in a neighbour entry"),
    PLACE(MEMBER, ISIS_SUBTLV, "IS-IS member sub-TLV", "in a descriptor of TLV 25"),
    PLACE(PORT, ISIS_SUBTLV, "IS-IS physical link sub-TLV", "inside a physical link"),
    PLACE(ASLA, ISIS_SUBTLV, "IS-IS ASLA sub-TLV", "in an ASLA"),
    PLACE(CAPABILITY, ISIS_CAPABILITY, "IS-IS capability sub-TLV", "in TLV 242"),
    PLACE(LINK_ATTR, LINK_ATTR_BIT, "IS-IS link attribute bit", "in sub-TLV 19"),
    PLACE(UPDATE, BGPLS_NLRI, "BGP-LS NLRI type", "among the NLRIs"),
    PLACE(NLRI, BGPLS_TLV, "BGP-LS descriptor TLV", "in an NLRI"),
    PLACE(DESCRIPTORS, BGPLS_TLV, "BGP-LS descriptor sub-TLV", "in an NLRI's descriptors"),
    PLACE(ATTRIBUTE, BGPLS_TLV, "BGP-LS attribute TLV", "in the BGP-LS attribute"),
    PLACE(BGPLS_MEMBER, BGPLS_TLV, "BGP-LS member TLV", "in TLV 1172"),
};

lsext_text lsext_element_text(lsext_place place, guint code)
{
    return lsext_text_of(place == LSEXT_IN_LINK_ATTR ? "%s 0x%04x" : "%s %u",
                         lsext_places[place].name, code);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/registries.h"

typedef struct {
    guint first;
    guint last;
} code_range;

/* From IANA's registries of August 2026. Vendor and private-use space counts as free. */
static const code_range free_isis_tlvs[] = {
    {26, 26},   {29, 41},   {43, 65},   {67, 125},  {136, 136}, {146, 146},
    {151, 160}, {162, 175}, {178, 210}, {212, 221}, {224, 228}, {230, 231},
    {234, 234}, {239, 239}, {241, 241}, {244, 250}, {252, 255},
};
static const code_range free_isis_subtlvs[] = {{0, 2}, {5, 5}, {7, 7}, {46, 160}, {162, 254}};
static const code_range free_link_attr_bits[] = {{0x8, 0x8000}};
static const code_range free_nlris[] = {{8, 1100}, {1102, 65535}};
/* This registry has many gaps, so only the TLVs that lsext itself decodes are refused. */
static const code_range free_bgpls_tlvs[] = {
    {0, 255},     {264, 511},   {518, 1087},  {1094, 1098}, {1101, 1105},
    {1108, 1113}, {1121, 1121}, {1123, 1171}, {1174, 1251}, {1253, 65535},
};

#define RANGES(array) array, G_N_ELEMENTS(array)

static const struct {
    const char *name;
    const code_range *free;
    guint free_count;
    guint max;
} registries[LSEXT_REGISTRY_COUNT] = {
    [LSEXT_REGISTRY_ISIS_TLV] = {"IS-IS TLV", RANGES(free_isis_tlvs), 255},
    [LSEXT_REGISTRY_ISIS_SUBTLV] = {"IS-IS neighbour sub-TLV", RANGES(free_isis_subtlvs), 255},
    [LSEXT_REGISTRY_LINK_ATTR_BIT] = {"link attribute bit", RANGES(free_link_attr_bits), 65535},
    [LSEXT_REGISTRY_BGPLS_NLRI] = {"BGP-LS NLRI type", RANGES(free_nlris), 65535},
    [LSEXT_REGISTRY_BGPLS_TLV] = {"BGP-LS TLV", RANGES(free_bgpls_tlvs), 65535},
};

const char *lsext_registry_name(lsext_registry registry)
{
    return registries[registry].name;
}

guint lsext_registry_max(lsext_registry registry)
{
    return registries[registry].max;
}

bool lsext_is_several_bits(lsext_registry registry, guint code)
{
    return registry == LSEXT_REGISTRY_LINK_ATTR_BIT && (code & (code - 1)) != 0;
}

bool lsext_code_is_free(lsext_registry registry, guint code)
{
    for (guint i = 0; i < registries[registry].free_count; i++)
        if (code >= registries[registry].free[i].first && code <= registries[registry].free[i].last)
            return !lsext_is_several_bits(registry, code);
    return false;
}

void lsext_append_code(GString *text, lsext_registry registry, guint code)
{
    g_string_append_printf(text, registry == LSEXT_REGISTRY_LINK_ATTR_BIT ? "0x%04x" : "%u", code);
}

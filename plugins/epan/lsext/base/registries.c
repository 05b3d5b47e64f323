/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/registries.h"

#include <string.h>

typedef struct {
    guint first;
    guint last;
    lsext_code_status status;
} code_range;

#define ASSIGNED(first, last)                                                                      \
    {                                                                                              \
        first, last, LSEXT_CODE_ASSIGNED                                                           \
    }
#define YIELDING(first, last)                                                                      \
    {                                                                                              \
        first, last, LSEXT_CODE_YIELDING                                                           \
    }
#define RESERVED(first, last)                                                                      \
    {                                                                                              \
        first, last, LSEXT_CODE_RESERVED                                                           \
    }

/* From IANA's registries: BGP-LS TLVs of November 2025, router capabilities of September 2025, and
 * the others of August 2026. A later range overrides an earlier one. */
/* clang-format off */
static const code_range isis_tlvs[] = {
    RESERVED(0, 0), ASSIGNED(1, 25), ASSIGNED(27, 28), ASSIGNED(42, 42), ASSIGNED(66, 66),
    ASSIGNED(126, 135), ASSIGNED(137, 145), ASSIGNED(147, 150), ASSIGNED(161, 161),
    ASSIGNED(176, 177), ASSIGNED(211, 211), ASSIGNED(222, 223), ASSIGNED(229, 229),
    ASSIGNED(232, 233), ASSIGNED(235, 238), ASSIGNED(240, 240), ASSIGNED(242, 243),
    ASSIGNED(251, 251)};
static const code_range isis_subtlvs[] = {
    ASSIGNED(3, 4), ASSIGNED(6, 6), ASSIGNED(8, 45), ASSIGNED(161, 161),
    {250, 254, LSEXT_CODE_VENDOR}, RESERVED(255, 255)};
static const code_range link_attr_bits[] = {RESERVED(0, 0), ASSIGNED(0x1, 0x4)};
static const code_range nlris[] = {RESERVED(0, 0), ASSIGNED(1, 7), RESERVED(1101, 1101)};
static const code_range bgpls_tlvs[] = {
    YIELDING(256, 267), YIELDING(270, 272), YIELDING(512, 518), YIELDING(550, 557),
    YIELDING(1024, 1032), YIELDING(1034, 1056), YIELDING(1088, 1103), YIELDING(1105, 1108),
    YIELDING(1114, 1122), YIELDING(1152, 1162), YIELDING(1170, 1174), YIELDING(1180, 1185),
    YIELDING(1200, 1217), YIELDING(1220, 1220), YIELDING(1250, 1252),
    ASSIGNED(256, 263), ASSIGNED(512, 517), ASSIGNED(1088, 1093), ASSIGNED(1099, 1100),
    ASSIGNED(1106, 1107), ASSIGNED(1114, 1120), ASSIGNED(1122, 1122), ASSIGNED(1172, 1173),
    ASSIGNED(1252, 1252)};
static const code_range isis_capabilities[] = {RESERVED(0, 0), ASSIGNED(1, 30), ASSIGNED(161, 161)};
/* clang-format on */

#define RANGES(array) array, G_N_ELEMENTS(array)

static const struct {
    const char *name;
    const code_range *ranges;
    guint range_count;
    guint max;
} registries[LSEXT_REGISTRY_COUNT] = {
    [LSEXT_REGISTRY_ISIS_TLV] = {"IS-IS TLV", RANGES(isis_tlvs), 255},
    [LSEXT_REGISTRY_ISIS_SUBTLV] = {"IS-IS neighbour sub-TLV", RANGES(isis_subtlvs), 255},
    [LSEXT_REGISTRY_LINK_ATTR_BIT] = {"link attribute bit", RANGES(link_attr_bits), 65535},
    [LSEXT_REGISTRY_BGPLS_NLRI] = {"BGP-LS NLRI type", RANGES(nlris), 65535},
    [LSEXT_REGISTRY_BGPLS_TLV] = {"BGP-LS TLV", RANGES(bgpls_tlvs), 65535},
    [LSEXT_REGISTRY_ISIS_CAPABILITY] = {"IS-IS capability sub-TLV", RANGES(isis_capabilities), 255},
};

guint8 lsext_code_statuses[LSEXT_REGISTRY_COUNT][LSEXT_STATUS_COUNT];

void lsext_registries_init(void)
{
    for (int registry = 0; registry < LSEXT_REGISTRY_COUNT; registry++) {
        for (guint i = 0; i < registries[registry].range_count; i++) {
            const code_range *range = &registries[registry].ranges[i];
            g_assert(range->last < LSEXT_STATUS_COUNT);
            memset(&lsext_code_statuses[registry][range->first], range->status,
                   range->last - range->first + 1);
        }
    }
}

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
    lsext_code_status status = lsext_status_of(registry, (guint16)code);
    return code <= registries[registry].max && status != LSEXT_CODE_RESERVED &&
           status != LSEXT_CODE_ASSIGNED && !lsext_is_several_bits(registry, code);
}

void lsext_append_code(GString *text, lsext_registry registry, guint code)
{
    g_string_append_printf(text, registry == LSEXT_REGISTRY_LINK_ATTR_BIT ? "0x%04x" : "%u", code);
}

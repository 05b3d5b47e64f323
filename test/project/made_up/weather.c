/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A made-up extension: a link's temperature, in IS-IS and in BGP-LS. */
#include "tree/element.h"

/* clang-format off */
#define RULES(RULE) \
    RULE(WEATHER_LENGTH, "weather.bad_length", MALFORMED, "Weather is not 1 octet") \
    RULE(WEATHER_HOT, "weather.too_hot", MUST, "Link is hotter than 100 degrees")
/* clang-format on */
LSEXT_DEFINE_RULES(RULES)

static int hf_degrees;

static void register_fields(void)
{
    static hf_register_info fields[] = {
        LSEXT_FIELD(hf_degrees, "weather.degrees", "Degrees", FT_UINT8, BASE_DEC),
    };
    LSEXT_REGISTER_FIELDS(fields);
    LSEXT_REGISTER_RULES(RULES);
}

static void decode(lsext_element *element)
{
    guint degrees = (guint)lsext_take(element, hf_degrees, 1);
    LSEXT_LABEL(element, ": %u degrees", degrees);
    if (degrees > 100)
        LSEXT_BREAK(element, WEATHER_HOT, "The link has %u degrees", degrees);
}

static const lsext_layout_field fields[] = {
    {LSEXT_LAID(0, NUMBER, 8, "the temperature"), .least = 15, .most = 30}, {0}};
static const lsext_layout layouts[] = {
    {fields, LSEXT_IN_NEIGHBOR, .clause = "the forecast", .is_featureless = true}, {0}};

const lsext_decoder lsext_weather_decoder = {.name = "Weather",
                                             .layouts = layouts,
                                             .decode = decode,
                                             .registers = register_fields,
                                             .length = 1,
                                             .bad_length = &LSEXT_RULE_WEATHER_LENGTH,
                                             .tag = LSEXT_TAG_OTHER};

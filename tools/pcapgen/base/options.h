/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Code points and rulings, under the names of the plugin's preferences. */
#ifndef PCAPGEN_OPTIONS_H
#define PCAPGEN_OPTIONS_H

#include "base/message.h"

#include <stdint.h>

enum {
    FIRST_PRIVATE_CODE_POINT = 65000
};
enum {
    LAYOUT_PROSE,
    LAYOUT_FIGURE
};
enum {
    WIDTH_AUTO,
    WIDTH_16,
    WIDTH_8
};
enum {
    ADD_PATH_AUTO,
    ADD_PATH_YES,
    ADD_PATH_NO
};

typedef struct {
    uint32_t phys_tlv;
    uint32_t phys_subtlv;
    uint32_t flexe_subtlv;
    uint32_t endxu_subtlv;
    uint32_t lan_endxu_subtlv;
    uint32_t flexe_sublink_bit;
    uint32_t queue_nlri;
    uint32_t queue_descriptors_tlv;
    uint32_t queue_id_tlv;
    uint32_t queue_depth_tlv;
    uint32_t queue_precedence_tlv;
    uint32_t queue_length_tlv;
    uint32_t flexe_layout;
    uint32_t phys_flags_width;
    uint32_t add_path;
    uint32_t enterprise_code;
    /* Unused: taken so that one set of options suits tshark too. */
    uint32_t mend;
    uint32_t network_findings;
    uint32_t window_width;
} Options;

/* The defaults, changed by each "name:value" of a NULL-terminated list, which may be NULL. */
bool options_parse(Options *options, char **settings, GError **error);

/* Decimal, or hexadecimal after 0x. */
bool parse_number(const char *text, uint64_t min, uint64_t max, uint64_t *number);

#endif

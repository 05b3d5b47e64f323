/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IS-IS's values that BGP-LS carries as they are. */
#ifndef PCAPGEN_IGP_H
#define PCAPGEN_IGP_H

#include "base/buffer.h"
#include "network/topology.h"

enum {
    APPLICATION_FLEX_ALGO = 0x10,
    ADJ_SID_LOCAL_LABEL = 0x30,
    BEHAVIOR_END_XU = 150,
    UP_DOWN_BIT = 0x80,
};
/* The sub-sub-TLVs of a Flex-Algo definition (RFC 9350, 9843 and 9917). */
enum {
    FAD_EXCLUDE = 1,
    FAD_INCLUDE_ANY = 2,
    FAD_INCLUDE_ALL = 3,
    FAD_FLAGS = 4,
    FAD_EXCLUDE_SRLG = 5,
    FAD_MIN_BANDWIDTH = 6,
    FAD_MAX_DELAY = 7,
    FAD_EXCLUDE_REVERSE = 10,
    FAD_INCLUDE_ANY_REVERSE = 11,
    FAD_INCLUDE_ALL_REVERSE = 12,
};
enum {
    FAD_M_FLAG = 0x80
};
extern const uint8_t color_rule_types[COLOR_RULE_COUNT];

/* Each appends a value, with no type or length. */
void put_color_words(Buffer *out, const Colors *colors);
void put_srlgs(Buffer *out, const Srlgs *srlgs);
void put_delay_range(Buffer *out, uint32_t microseconds);
void put_algorithms(Buffer *out, const Node *node);
void put_sr_flags(Buffer *out, const Topology *topology);
void put_topologies(Buffer *out, const Node *node, unsigned level);
void put_definition_head(Buffer *out, const Vtn *vtn);

#endif

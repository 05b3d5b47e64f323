/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the encoders of BGP-LS's nodes, links and prefixes share. */
#ifndef PCAPGEN_BGPLS_TLV_H
#define PCAPGEN_BGPLS_TLV_H

#include "encode/encoder.h"
#include "encode/igp.h"

enum {
    NLRI_NODE = 1,
    NLRI_LINK = 2,
    NLRI_IPV4_PREFIX = 3,
    NLRI_IPV6_PREFIX = 4
};
enum {
    LS_LOCAL_NODE = 256,
    LS_REMOTE_NODE = 257,
    LS_LINK_IDS = 258,
    LS_IPV4_INTERFACE = 259,
    LS_IPV4_NEIGHBOR = 260,
    LS_IPV6_INTERFACE = 261,
    LS_IPV6_NEIGHBOR = 262,
    LS_TOPOLOGY = 263,
    LS_PREFIX = 265,
    LS_AS = 512,
    LS_IGP_ROUTER_ID = 515,
    LS_NODE_FLAGS = 1024,
    LS_NODE_NAME = 1026,
    LS_AREA = 1027,
    LS_ROUTER_ID = 1028,
    LS_SR_CAPABILITIES = 1034,
    LS_SR_ALGORITHMS = 1035,
    LS_SRV6_CAPABILITIES = 1038,
    LS_DEFINITION = 1039,
    LS_EXCLUDE = 1040,
    LS_INCLUDE_ANY = 1041,
    LS_INCLUDE_ALL = 1042,
    LS_DEFINITION_FLAGS = 1043,
    LS_FLEX_ALGO_METRIC = 1044,
    LS_EXCLUDE_SRLG = 1045,
    LS_UNSUPPORTED_RULES = 1046,
    LS_ADMIN_GROUP = 1088,
    LS_MAX_BANDWIDTH = 1089,
    LS_TE_METRIC = 1092,
    LS_IGP_METRIC = 1095,
    LS_SRLG = 1096,
    LS_ADJ_SID = 1099,
    LS_LAN_ADJ_SID = 1100,
    LS_END_X = 1106,
    LS_LAN_END_X = 1107,
    LS_DELAY_RANGE = 1115,
    LS_UTILIZED_BANDWIDTH = 1120,
    LS_ASLA = 1122,
    LS_IGP_FLAGS = 1152,
    LS_PREFIX_METRIC = 1155,
    LS_PREFIX_SID = 1158,
    LS_LABEL = 1161,
    LS_LOCATOR = 1162,
    LS_PREFIX_FLAGS = 1170,
    LS_BUNDLE_MEMBER = 1172,
    LS_EXTENDED_ADMIN_GROUP = 1173,
};

void put_ls_word(Buffer *out, unsigned type, uint32_t value);
/* For an attribute whose code point -o may have given to the queue draft; fails if it has. */
Element open_contested_tlv(const Encoder *encoder, Buffer *out, unsigned type);

void put_nlri_head(const Encoder *encoder, Buffer *out, unsigned level);
/* Leaves the TLV open. */
Element put_node_descriptors(const Encoder *encoder, Buffer *out, unsigned type, const Node *node,
                             uint8_t pseudonode);

#endif

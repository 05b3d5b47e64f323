/* SPDX-License-Identifier: GPL-2.0-or-later */
/* BGP-LS UPDATEs: what the hook calls, and what the files of this folder share. */
#ifndef LSEXT_BGPLS_BGPLS_H
#define LSEXT_BGPLS_BGPLS_H

#include "model/bgp/message.h"
#include "model/bgp/queues.h"
#include "tree/undecoded.h"

#define LSEXT_PATH_ID_SIZE 4
#define LSEXT_RD_SIZE 8
/* Protocol-ID and Identifier. */
#define LSEXT_NLRI_HEAD_SIZE 9

/* One of the path attributes that BGP-LS uses. */
typedef struct {
    enum {
        LSEXT_PATH_ATTR_REACH,
        LSEXT_PATH_ATTR_UNREACH,
        LSEXT_PATH_ATTR_LINK_STATE
    } kind;
    guint start;
    lsext_span content; /* the NLRIs, or the attribute TLVs */
    bool has_rd;
    bool has_path_ids;
} lsext_ls_attribute;

/* The parent context of an UPDATE's attribute TLVs. */
typedef struct {
    bool is_isis;        /* by the Protocol-ID of the last NLRI announced */
    bool lacks_queue;    /* certainly has no Queue-Link NLRI */
    bool has_queue;      /* announces one, or what resembles one */
    bool withdraws_only; /* withdraws Queue-Link NLRIs, and announces none */
    lsext_queue_attributes queue;
    lsext_span queue_length; /* the value that the fill is shown beside */
    proto_tree *queue_length_tree;
} lsext_update_ctx;

/* What a Queue-Link NLRI's label says. Texts are NULL when absent. */
typedef struct {
    lsext_optional id;
    const char *local_node, *remote_node;
} lsext_nlri_label;

/* The parent context of a Queue-Link NLRI and of what is in it. */
typedef struct {
    const lsext_ls_attribute *attribute;
    lsext_nlri_label name;
    const char **node; /* where the node being read is named */
    bool has_local_node, has_remote_node;
    guint queue_id_count;
} lsext_nlri_ctx;

static inline lsext_tlv_list lsext_list_of_nlris(const lsext_ls_attribute *attribute)
{
    return (lsext_tlv_list){.place = LSEXT_IN_UPDATE,
                            .prefix_size = attribute->has_path_ids ? LSEXT_PATH_ID_SIZE : 0,
                            .outer_count = attribute->has_rd};
}

/* framing.c */
/* An UPDATE's path attributes. Empty for another message. */
lsext_span lsext_update_attributes(const lsext_bytes *bytes, lsext_span message);
bool lsext_next_ls_attribute(const lsext_bytes *bytes, const lsext_rulings *rulings,
                             lsext_span *rest, lsext_ls_attribute *attribute);
bool lsext_next_nlri(const lsext_bytes *bytes, bool has_path_ids, lsext_span *rest,
                     lsext_tlv *nlri);
bool lsext_next_path_attribute(const lsext_bytes *bytes, lsext_span *rest, lsext_tlv *attribute);
/* Two tests of whether a list of NLRIs has path IDs. The first is the more reliable. */
bool lsext_starts_with_nlri(const lsext_bytes *bytes, const lsext_rulings *rulings,
                            const lsext_ls_attribute *attribute, bool has_path_ids);
bool lsext_nlris_fill(const lsext_bytes *bytes, lsext_span rest, bool has_path_ids);
/* The octets of enterprise code that start a value of this type. */
guint lsext_enterprise_size(const lsext_rulings *rulings, guint type);
/* An NLRI's value from its Protocol-ID on. It is empty if the NLRI is too short. */
lsext_span lsext_nlri_body(const lsext_tlv *nlri, bool has_rd, guint enterprise_size);

/* update.c */
/* Whether it has an extension, or an element that resembles one. */
bool lsext_update_has_extension(const lsext_bytes *bytes, const lsext_settings *settings,
                                lsext_span message);
/* NULL unless the type is an extension's. */
const lsext_decoder *lsext_nlri_decoder(const lsext_settings *settings, guint type);
bool lsext_is_queue_nlri(const lsext_settings *settings, guint type);
bool lsext_decodes_attribute_tlv(const lsext_settings *settings, guint type);
void lsext_update_decode(lsext_decode *decode, lsext_span message);

/* descriptors.c */
extern int lsext_hf_path_id;
void lsext_descriptors_register(void);
/* Decodes an opened element, after the enterprise code that a private-use type has. */
void lsext_decode_ls_element(lsext_element *element);
/* Takes the RD, Protocol-ID and Identifier. False if the TLVs after them cannot be located. */
bool lsext_take_nlri_head(lsext_element *element);
/* NULL if the type is not one of a link's descriptors. */
const lsext_decoder *lsext_link_descriptor_decoder(guint type);
typedef const lsext_decoder *(*lsext_descriptor_lookup)(const lsext_element *container, guint type);
/* Decodes the rest of an element as TLVs in ascending order. False if some could not be read.
 * `expected` has the extensions that should be among them, or is NULL. It is left with those that
 * neither are there nor are resembled. */
bool lsext_decode_descriptors(lsext_element *container, lsext_descriptor_lookup decoder_of,
                              lsext_place place, lsext_extension_set *expected);
/* Those of the extensions that have no TLV at their code points in the span. */
lsext_extension_set lsext_lacking_in(const lsext_decode *decode, lsext_span tlvs,
                                     lsext_extension_set extensions);

/* queue.c */
#define LSEXT_QUEUE_ATTRIBUTES                                                                     \
    (LSEXT_BIT_OF(LSEXT_QUEUE_DEPTH_TLV) | LSEXT_BIT_OF(LSEXT_QUEUE_PRECEDENCE_TLV) |              \
     LSEXT_BIT_OF(LSEXT_QUEUE_LENGTH_TLV))
/* An extension's decoder for attribute 29; NULL for other types. */
const lsext_decoder *lsext_queue_attribute_decoder(const lsext_settings *settings, guint type);
/* Compares length with depth, once all of the UPDATE's attribute TLVs are read. */
void lsext_queue_finish_update(lsext_decode *decode, const lsext_update_ctx *update);
/* The reports have one finding for each queue that overflows, not for each UPDATE. The first
 * function makes that one, and the second drops the UPDATE's own. */
lsext_violation lsext_overflow_violation(lsext_arena *arena, guint32 length, guint32 depth);
void lsext_forget_overflow(lsext_record *record);

/* member.c */
extern const lsext_decoder lsext_bundle_member_decoder;

/* discover.c */
void lsext_discover_update(lsext_decode *decode, lsext_span attributes);

#endif

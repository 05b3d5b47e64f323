/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps that turn one system's link-state data into its part of the TED, in order. */
#ifndef LSEXT_MODEL_TED_BUILD_PRIVATE_H
#define LSEXT_MODEL_TED_BUILD_PRIVATE_H

#include "model/ted/ted.h"

typedef struct {
    lsext_ted *ted;
    lsext_system *system;
    lsext_arena *arena;        /* for what hangs from the system */
    lsext_arena *scratch;      /* for the link-state data, and all else that ends with this build */
    GQueue port_subtlvs;       /* lsext_port_subtlv, which links.c collects for ports.c */
    lsext_map *lan_interfaces; /* circuits to LANs, by local ID or address */
    lsext_frames last_frame;   /* see lsext_builder_add_frame */
    bool sends_aslas;          /* for some link, in some domain */
} lsext_ted_builder;

/* As lsext_frames_add. Nearly all parts of a system come from one frame, so they share one list
 * of it. That is safe because a list of one is full, and is copied before it grows. */
static inline void lsext_builder_add_frame(lsext_ted_builder *builder, lsext_frames *frames,
                                           guint32 frame)
{
    if (frames->count == 0 && builder->last_frame.count && *builder->last_frame.numbers == frame)
        *frames = builder->last_frame;
    else
        lsext_frames_add(builder->arena, frames, frame);
    if (frames->count == 1)
        builder->last_frame = *frames;
}

/* A port, as a sub-TLV of a link advertises it. */
typedef struct {
    const lsext_link *link;
    const lsext_port_advertisement *adv;
    guint32 frame;
} lsext_port_subtlv;

/* nodes.c */
void lsext_build_node(lsext_ted_builder *builder, lsext_node *node, const lsext_ls_data *ls_data);
/* After any number of systems are built. */
void lsext_settle_router_bits(lsext_ted *ted);
/* links.c */
void lsext_build_links(lsext_ted_builder *builder, lsext_node *node, const lsext_ls_data *ls_data);
/* Adds the granularities that the whole does not have yet. */
void lsext_merge_flexe(lsext_arena *arena, lsext_flexes *whole, const lsext_flexe *part);
/* app_link_attrs.c; `srlgs` is NULL, or has one of each of the LSEXT_SRLGS_KINDS. */
bool lsext_has_any_asla(const lsext_ls_data *ls_data);
lsext_link_attrs lsext_member_attrs_of(lsext_ted_builder *builder, const lsext_te *te);
lsext_link_attrs lsext_link_attrs_of(lsext_ted_builder *builder, lsext_te *te,
                                     const lsext_srlg_advertisement *srlgs);
/* circuits.c */
void lsext_build_circuits(lsext_ted_builder *builder);
/* flexe_pools.c; after the ports. */
void lsext_build_flexe_pools(lsext_ted_builder *builder);
/* members.c */
void lsext_build_members(lsext_ted_builder *builder, lsext_node *node,
                         const lsext_ls_data *ls_data);
/* ports.c; `nodes` lists lsext_ls_data. */
void lsext_build_ports(lsext_ted_builder *builder, const GQueue *nodes);
/* names.c */
void lsext_name_system(lsext_ted *ted, lsext_system *system, const char *hostname);
/* reverse_links.c: for all links between the two, in both directions. */
void lsext_pair_links(const lsext_node *a, const lsext_node *b);

#endif

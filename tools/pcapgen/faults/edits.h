/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ways in which the table of faults breaks things. */
#ifndef PCAPGEN_EDITS_H
#define PCAPGEN_EDITS_H

#include "faults/faults.h"

/* General edits. Offsets count from the element's value; they and the bytes are the fault's. */
bool drop(const Edit *edit);
bool repeat(const Edit *edit);
bool repeat_flipped(const Edit *edit);
bool repeat_cut(const Edit *edit);
bool cut_value(const Edit *edit);
bool overwrite(const Edit *edit);
bool flip(const Edit *edit);
bool increment(const Edit *edit);
bool append_inside(const Edit *edit);
bool append_after(const Edit *edit);
bool add_algorithm(const Edit *edit);

/* Edits that need to know the element. */
bool add_overrun(const Edit *edit);
bool set_port_flag(const Edit *edit);
bool empty_port(const Edit *edit);
bool misplace_port(const Edit *edit);
bool add_port_tlv_as_subtlv(const Edit *edit);
bool add_unknown_subinterface(const Edit *edit);
bool repeat_port_at_other_speed(const Edit *edit);
bool mismatch_colors(const Edit *edit);
bool unwrap_colors(const Edit *edit);
bool omit_member_color(const Edit *edit);
bool exclude_other_color(const Edit *edit);
bool clear_exclusive(const Edit *edit);
bool flip_exclusive(const Edit *edit);
bool drop_exclusive_sid(const Edit *edit);
bool share_utilization(const Edit *edit);
bool misplace_endxu(const Edit *edit);
bool cut_enterprise_code(const Edit *edit);
bool swap_node_descriptors(const Edit *edit);
bool add_other_queue_id(const Edit *edit);
bool misplace_queue_id(const Edit *edit);
bool add_queue_length(const Edit *edit);
bool overflow_queue(const Edit *edit);

/* Edits that leave a value well formed, and impossible. */
bool send_as_integer(const Edit *edit);
bool send_load_in_bits(const Edit *edit);
bool send_link_in_bits(const Edit *edit);
bool send_subinterface_in_bits(const Edit *edit);
bool send_port_in_bits(const Edit *edit);
bool exceed_link(const Edit *edit);
bool exceed_flexe_interface(const Edit *edit);
bool reverse_word(const Edit *edit);

/* Changes to the network, before anything is sent. */
bool share_color(Topology *topology);
bool share_member(Topology *topology);
bool orphan_member(Topology *topology);
bool partition_vtn(Topology *topology);
bool silence_router(Topology *topology);
bool lose_fragment_0(Topology *topology);
bool lose_fragment_1(Topology *topology);
bool drop_member_at_one_end(Topology *topology);
bool drop_members(Topology *topology);
bool drop_vtn_sid(Topology *topology);
bool copy_sid_index(Topology *topology);
bool exceed_srgb(Topology *topology);

/* What those share. */
bool is_lasting_vtn_link(const Link *link);
Member *member_in(const Link *link, const Vtn *vtn); /* the first, or NULL */

/* Changes to what BGP-LS exports. */
bool never_export_link(Topology *topology);
bool miss_link_failure(Topology *topology);
bool miss_metric_change(Topology *topology);
bool never_export_queue_link(Topology *topology);

#endif

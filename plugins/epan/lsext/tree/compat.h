/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every difference between the Wireshark versions that lsext builds on. */
#ifndef LSEXT_TREE_COMPAT_H
#define LSEXT_TREE_COMPAT_H

#include <stdbool.h>

#include <ws_version.h>

#include <epan/packet.h>
#include <epan/to_str.h>
#include <wsutil/str_util.h>

#define LSEXT_WIRESHARK_AT_LEAST(major, minor)                                                     \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if LSEXT_WIRESHARK_AT_LEAST(4, 2)
#define LSEXT_VALUE_OF(finfo) ((finfo)->value)
typedef bool lsext_wmem_bool;
typedef bool lsext_uat_bool;
/* Whether the built-in BGP dissector puts a comma before its Info text when the column is not
 * empty. */
#define LSEXT_BGP_SEPARATES_INFO true
/* Whether the label of a floating-point field shows its unit. */
#define LSEXT_REALS_SHOW_UNITS true
#else
#define LSEXT_VALUE_OF(finfo) (&(finfo)->value)
typedef gboolean lsext_wmem_bool;
typedef gboolean lsext_uat_bool;
#define LSEXT_BGP_SEPARATES_INFO false
#define LSEXT_REALS_SHOW_UNITS false
#endif

#if LSEXT_WIRESHARK_AT_LEAST(4, 4)
#include <epan/tfs.h>
#include <epan/unit_strings.h>
#include <wsutil/plugins.h>
/* Whether a handle whose function takes a fifth argument can be made without a name. */
#define LSEXT_CREATES_HANDLES_WITH_DATA 1
typedef bool lsext_pref_bool;
typedef bool lsext_button_result;
/* From this series on, a plugin says what kind it is. */
#define LSEXT_DESCRIBE_PLUGIN(linkage)                                                             \
    linkage uint32_t plugin_describe(void);                                                        \
    uint32_t plugin_describe(void)                                                                 \
    {                                                                                              \
        return WS_PLUGIN_DESC_DISSECTOR;                                                           \
    }
#else
#define LSEXT_CREATES_HANDLES_WITH_DATA 0
typedef gboolean lsext_pref_bool;
typedef gboolean lsext_button_result;
#define LSEXT_DESCRIBE_PLUGIN(linkage)
#endif

#if LSEXT_WIRESHARK_AT_LEAST(4, 6)
#define lsext_fill_label(finfo, label) proto_item_fill_label(finfo, label, NULL)
typedef bool lsext_stat_init_result;
#define LSEXT_END_STAT_INIT return true
#else
#define lsext_fill_label proto_item_fill_label
typedef void lsext_stat_init_result;
#define LSEXT_END_STAT_INIT
#endif

#endif

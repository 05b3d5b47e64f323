/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The preferences, and how they become settings. */
#include "tree/preferences.h"

#include "base/settings_build.h"
#include "tree/protocol.h"
#include "tree/sender_table.h"

#include <epan/prefs.h>
#include <epan/range.h>
#include <wsutil/report_message.h>

lsext_settings lsext_current_settings;
lsext_pref_bool lsext_mends;
lsext_pref_bool lsext_shows_findings;
/* Wireshark opens a window of text 620 pixels wide, and has no call to change that. */
unsigned lsext_window_width = 70;

static range_t *code_ranges[LSEXT_EXTENSION_END];
/* A range preference is shown and saved in decimal, so bits are kept as text. */
static const char *bit_lists[LSEXT_EXTENSION_END];
static lsext_rulings rulings = {LSEXT_LAYOUT_PROSE, LSEXT_WIDTH_AUTO, LSEXT_ADD_PATH_AUTO, true};
static lsext_pref_bool enterprise_code = true;
static const char *senders = "";
static lsext_row_text *table;
static guint table_size;

static bool is_bit(lsext_extension extension)
{
    return lsext_extensions[extension].registry == LSEXT_REGISTRY_LINK_ATTR_BIT;
}

/* A complaint is made once, however often this runs. */
static void apply_preferences(void)
{
    static char *last_complaint;
    rulings.enterprise_code = enterprise_code;
    lsext_preferences wanted = {
        .rulings = rulings, .table = table, .table_size = table_size, .senders = senders};
    wmem_allocator_t *scratch = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        wanted.code_points[extension] = is_bit(extension)
                                            ? bit_lists[extension]
                                            : range_convert_range(scratch, code_ranges[extension]);
    char *complaint = lsext_settings_build(&lsext_current_settings, &wanted);
    wmem_destroy_allocator(scratch);

    bool is_new = complaint && g_strcmp0(complaint, last_complaint) != 0;
    wmem_free(wmem_epan_scope(), last_complaint);
    last_complaint = complaint ? wmem_strdup(wmem_epan_scope(), complaint) : NULL;
    if (is_new)
        report_failure("%s", complaint);
    g_free(complaint);
}

static void free_settings(void)
{
    lsext_settings_clear(&lsext_current_settings);
}

static void register_code_point(module_t *module, lsext_extension extension)
{
    const lsext_extension_info *info = &lsext_extensions[extension];
    const char *description = wmem_strdup_printf(
        wmem_epan_scope(),
        "The %s to decode as this extension. IANA has assigned none, so each vendor picks its own. "
        "Separate several with commas; empty turns the decoder off.",
        lsext_registry_name(info->registry));
    GString *code = g_string_new(NULL);
    lsext_append_code(code, info->registry, info->default_code);

    if (is_bit(extension)) {
        bit_lists[extension] = code->str; /* copied by the registration */
        prefs_register_string_preference(module, info->preference, info->title, description,
                                         &bit_lists[extension]);
    } else {
        guint max = lsext_registry_max(info->registry);
        range_convert_str(wmem_epan_scope(), &code_ranges[extension], code->str, max);
        prefs_register_range_preference(module, info->preference, info->title, description,
                                        &code_ranges[extension], max);
    }
    g_string_free(code, TRUE);
}

static void register_choice(module_t *module, lsext_ruling ruling, int *value, const char *title,
                            const char *description)
{
    static enum_val_t choices[LSEXT_RULING_COUNT][LSEXT_MAX_CHOICES + 1];
    const lsext_ruling_info *info = &lsext_ruling_infos[ruling];
    for (guint i = 0; info->choices[i].name; i++)
        choices[ruling][i] =
            (enum_val_t){info->choices[i].name, info->choices[i].name, info->choices[i].value};
    prefs_register_enum_preference(module, info->preference, title, description, value,
                                   choices[ruling], false);
}

static void register_rulings(module_t *module)
{
    register_choice(module, LSEXT_RULING_FLEXE_LAYOUT, &rulings.flexe_layout, "FlexE layout",
                    "The draft's prose gives the group number 20 bits; its figure draws 19.");
    register_choice(module, LSEXT_RULING_PHYS_FLAGS_WIDTH, &rulings.phys_flags_width,
                    "Physical link sub-TLV flag bits",
                    "The draft's figure draws 16 bits of flags; its prose says 8. "
                    "auto takes the width at which the nested sub-TLVs fill the value.");
    register_choice(
        module, LSEXT_RULING_ADD_PATH, &rulings.add_path, "BGP-LS path IDs (ADD-PATH)",
        "Whether a path ID precedes each BGP-LS NLRI. auto judges each UPDATE by its own bytes.");
    prefs_register_bool_preference(
        module, lsext_ruling_infos[LSEXT_RULING_ENTERPRISE_CODE].preference,
        "Enterprise code on private-use code points",
        "Whether BGP-LS NLRIs and TLVs from 65000 up start with a 4-octet enterprise code.",
        &enterprise_code);
}

static void register_senders(module_t *module)
{
    prefs_register_uat_preference(
        module, "sender_table", "Table for single senders",
        "Code points and rulings that hold only for one router's LSPs, or one BGP speaker.",
        lsext_sender_table_new(&table, &table_size));
    prefs_register_string_preference(
        module, "senders", "Text for single senders",
        "The same on one line, such as 0000.0000.0002/flexe_subtlv=170,192.0.2.1/queue_nlri=900. "
        "It wins over the table.",
        &senders);
}

static void register_switches(module_t *module)
{
    prefs_register_bool_preference(
        module, "mend", "Mend frames that have no extension",
        "Whether to correct Wireshark's own reading of standard IS-IS and BGP-LS too: IS-IS sent "
        "in a Linux cooked capture, End-of-RIB, split markers and path IDs.",
        &lsext_mends);
    prefs_register_bool_preference(
        module, "network_findings", "Show network findings on their frames",
        "Whether each warning of the report \"check\" that spans routers is an expert item of the "
        "frames behind it. tshark needs -2 for this.",
        &lsext_shows_findings);
}

void lsext_preferences_register(void)
{
    module_t *module = prefs_register_protocol(proto_lsext, apply_preferences);
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        register_code_point(module, extension);
    register_rulings(module);
    register_senders(module);
    register_switches(module);
    prefs_register_uint_preference(
        module, "window_width", "Characters in a report's line",
        "A report's window folds its tables to this width. 0 leaves them as tshark prints them.",
        10, &lsext_window_width);
    apply_preferences();
    /* sharkd sets a preference without applying it, and a change of the table is only followed by a
     * new dissection. */
    register_init_routine(apply_preferences);
    register_shutdown_routine(free_settings);
}

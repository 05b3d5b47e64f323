/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "dissection.h"

#include <epan/column-info.h>
#include <epan/column.h>
#include <epan/dfilter/dfilter.h>
#include <epan/epan_dissect.h>
#include <epan/expert.h>
#include <epan/prefs.h>
#include <epan/tap.h>
#include <epan/timestamp.h>
#include <wsutil/filesystem.h>
#include <wsutil/privileges.h>
#include <wsutil/wslog.h>

#include "driver.h"
#include "registration.h"
#include "tree/preferences.h"
#include "ui/listener.h"

typedef enum {
    NO_TREE,
    LSEXT_FILTER,
    EXPERT_FILTER,
    VISIBLE_TREE
} tree_kind;

enum {
    MODE_TREE = 0x3,
    MODE_COLUMNS = 0x4,
    MODE_EXPERT_TAP = 0x8,
    MODE_REPORTS = 0x10,
    MODE_VARIANT = 0x20,
    MODE_SECOND_PASS = 0x40,
    MODE_MEND = 0x80,
};

static epan_t *session;
static column_info columns;
static dfilter_t *filters[VISIBLE_TREE + 1];
static guint inputs, frames;

static void set_preference(const char *text)
{
    char *copy = g_strdup(text), *error = NULL;
    if (prefs_set_pref(copy, &error) != PREFS_SET_OK)
        g_error("%s is refused", text);
    g_free(copy);
}

int LLVMFuzzerInitialize(int *count _U_, char ***arguments _U_)
{
    static const proto_plugin plugin = {proto_register_lsext, proto_reg_handoff_lsext};
    g_setenv("WIRESHARK_CONFIG_DIR", "/nonexistent", true);
    g_setenv("WIRESHARK_DEBUG_WMEM_OVERRIDE", "simple", true); /* so that ASan sees each block */
    g_setenv("WIRESHARK_ABORT_ON_DISSECTOR_BUG", "1", true);
    ws_log_init("fuzz", NULL);
    init_process_policies();
    g_free(configuration_init("/usr/bin/tshark", NULL));
    timestamp_set_type(TS_RELATIVE);
    timestamp_set_precision(TS_PREC_AUTO);
    timestamp_set_seconds_type(TS_SECONDS_DEFAULT);
    wtap_init(false);
    proto_register_plugin(&plugin);
    if (!epan_init(NULL, NULL, false))
        g_error("libwireshark does not start");
    epan_load_settings();
    set_preference("gui.column.format:\"Info\",\"%i\",\"Expert\",\"%a\"");
    set_preference("bmp.tcp.port:11019");
    set_preference("lsext.queue_nlri:64000,65000");
    set_preference("lsext.queue_id_tlv:64002,65002");
    set_preference("lsext.queue_length_tlv:64005,65005");
    set_preference("lsext.senders:" FUZZ_SENDERS);
    prefs_apply_all();
    build_column_format_array(&columns, prefs.num_cols, true);
    if (!dfilter_compile("lsext.te.color == 1 || lsext.queue.id == 1", &filters[LSEXT_FILTER],
                         NULL) ||
        !dfilter_compile("_ws.expert.severity >= note || _ws.expert.message contains \"x\"",
                         &filters[EXPERT_FILTER], NULL))
        g_error("a filter does not compile");
    /* With any protocol disabled, the hook searches the frames that reach no wrapper. */
    proto_set_decoding(proto_get_id_by_filter_name("ntp"), false);
    return 0;
}

static const nstime_t *time_of_frame(struct packet_provider_data *data _U_, guint32 number _U_)
{
    static const nstime_t zero;
    return &zero;
}

static void fill_labels(proto_node *node, void *data)
{
    char label[ITEM_LABEL_LENGTH];
    if (node->finfo && !node->finfo->rep)
        lsext_fill_label(node->finfo, label);
    proto_tree_children_foreach(node, fill_labels, data);
}

static void dissect(const guint8 *bytes, wtap_rec *record, frame_data *frame, guint mode)
{
    tree_kind tree = mode & MODE_TREE;
    const wtap_packet_header *header = &record->rec_header.packet_header;
    epan_dissect_t *dissection = epan_dissect_new(session, tree != NO_TREE, tree == VISIBLE_TREE);
    if (filters[tree])
        epan_dissect_prime_with_dfilter(dissection, filters[tree]);
    epan_dissect_run_with_taps(dissection, WTAP_FILE_TYPE_SUBTYPE_UNKNOWN, record,
                               tvb_new_real_data(bytes, header->caplen, (int)header->len), frame,
                               mode & MODE_COLUMNS ? &columns : NULL);
    if (filters[tree])
        dfilter_apply_edt(filters[tree], dissection);
    if (tree == VISIBLE_TREE)
        proto_tree_children_foreach(dissection->tree, fill_labels, NULL);
    epan_dissect_free(dissection);
}

static void run_frame(const wire *whole, guint cut, int encapsulation, gint64 microseconds,
                      guint mode)
{
    wtap_rec record = {.rec_type = REC_TYPE_PACKET,
                       .presence_flags = WTAP_HAS_TS | WTAP_HAS_CAP_LEN,
                       .ts.secs = microseconds / LSEXT_SECOND};
    record.rec_header.packet_header = (wtap_packet_header){
        .caplen = whole->size - cut, .len = whole->size, .pkt_encap = encapsulation};
    guint8 *exact = g_memdup2(whole->data, whole->size - cut);
    frame_data frame;
    frame_data_init(&frame, ++frames, &record, 0, 0);
    if (mode & MODE_SECOND_PASS)
        dissect(exact, &record, &frame, NO_TREE);
    dissect(exact, &record, &frame, mode);
    frame_data_destroy(&frame);
    g_free(exact);
}

static void run_report(lsext_listener *listener)
{
    g_string_free(
        checked_report(&listener->request, lsext_listener_model(listener), listener->history),
        TRUE);
}

static tap_packet_status read_expert_record(void *data _U_, packet_info *pinfo _U_,
                                            epan_dissect_t *dissection _U_, const void *record,
                                            tap_flags_t flags _U_)
{
    const expert_info_t *expert = record;
    if (expert->severity == 0 || !*expert->summary)
        g_error("an expert item is still held, or has no text");
    return TAP_PACKET_DONT_REDRAW;
}

static void run_records(lsext_bytes rest, guint mode, header_writer write_headers)
{
    static wire frame;
    dissection_state state = {inputs % INPUTS_PER_SESSION, mode & MODE_VARIANT, {0}};
    lsext_frame_time now = {0};
    for (fuzz_record record; take_record(&rest, &record);) {
        int encapsulation = write_headers(emptied(&frame), &record, &state);
        put_bytes(&frame, record.payload.data, record.payload.captured);
        /* A frame with no payload left may lose some of its headers too. */
        guint cut = record.cut < record.payload.captured ? record.cut : record.cut + record.pause;
        now = next_frame_time(now, record.pause);
        run_frame(&frame, MIN(cut, frame.size - 1), encapsulation, now.microseconds, mode);
    }
}

void run_input(const uint8_t *data, size_t size, header_writer write_headers)
{
    static const struct packet_provider_funcs provider = {.get_frame_ts = time_of_frame};
    lsext_bytes rest = {data, (guint)size};
    fuzz_mode mode;
    if (!take_mode(&rest, &mode))
        return;
    if (inputs++ % INPUTS_PER_SESSION == 0) {
        epan_free(session);
        session = epan_new(NULL, &provider);
        frames = 0;
    }
    lsext_current_settings.rulings = rulings_of(&mode);
    lsext_mends = (mode.target & MODE_MEND) != 0;
    lsext_listener *listener = NULL;
    if (mode.target & MODE_REPORTS)
        listener =
            lsext_listen(&(lsext_listener){.request = request_of(&mode), .finish = run_report});
    if ((mode.target & MODE_EXPERT_TAP) &&
        register_tap_listener("expert", &columns, NULL, 0, NULL, read_expert_record, NULL, NULL))
        g_error("there is no expert tap");

    run_records(rest, mode.target, write_headers);
    if (listener)
        lsext_stop_listening(listener);
    if (mode.target & MODE_EXPERT_TAP)
        remove_tap_listener(&columns);
}

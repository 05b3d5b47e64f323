/* SPDX-License-Identifier: GPL-2.0-or-later */
/* libFuzzer entry: each payload is an IS-IS PDU. */
#include "session.h"

static void write_headers(GByteArray *frame, const payload_info *payload G_GNUC_UNUSED)
{
    /* Jumbo LLC has no length to keep right. */
    static const guint8 ethernet_and_llc[] = {1, 0x80, 0xc2, 0,    0,    0x15, 2,    0, 0,
                                              0, 0,    1,    0x88, 0x70, 0xfe, 0xfe, 3};
    g_byte_array_append(frame, ethernet_and_llc, sizeof ethernet_and_llc);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    run_input(data, size, write_headers);
    return 0;
}

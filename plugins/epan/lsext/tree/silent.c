/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/silent.h"

static packet_info pinfo;

void lsext_silent_shut_down(void)
{
    g_clear_pointer(&pinfo.pool, wmem_destroy_allocator);
}

lsext_decode lsext_silent_decode(lsext_bytes bytes, const lsext_settings *settings,
                                 lsext_record *record)
{
    if (pinfo.pool)
        wmem_free_all(pinfo.pool);
    else
        pinfo.pool = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    return (lsext_decode){.bytes = bytes,
                          .pinfo = &pinfo,
                          .settings = settings,
                          .rulings = settings->rulings,
                          .silent = true,
                          .record = record,
                          .wants_contents = record && record->adv};
}

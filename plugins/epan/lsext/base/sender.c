/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/sender.h"

#include "base/wire.h"

int lsext_order_senders(const void *a, const void *b)
{
    const lsext_sender_id *first = a, *second = b;
    LSEXT_ORDER_BY(LSEXT_COMPARE(first->system, second->system));
    return memcmp(&first->address, &second->address, sizeof first->address);
}

lsext_text lsext_sender_text(const lsext_sender_id *sender)
{
    return sender->system == LSEXT_FOREIGN_ID ? lsext_address_text(&sender->address)
                                              : lsext_node_text(sender->system);
}

bool lsext_parse_sender(const char *text, lsext_sender_id *sender)
{
    *sender = (lsext_sender_id){.system = LSEXT_FOREIGN_ID};
    if (lsext_parse_address(text, &sender->address))
        return true;
    *sender = (lsext_sender_id){0};
    return lsext_parse_node(text, &sender->system) && (guint8)sender->system == 0;
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The preference table whose rows each set a code point or ruling for one sender. */
#ifndef LSEXT_TREE_SENDER_TABLE_H
#define LSEXT_TREE_SENDER_TABLE_H

#include "base/preference_text.h"

/* Wireshark keeps the two variables up to date. */
struct epan_uat *lsext_sender_table_new(lsext_row_text **rows, guint *count);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef LSEXT_LSEXT_H
#define LSEXT_LSEXT_H

#include <stdbool.h>

extern int proto_lsext;

bool lsext_is_enabled(void);
bool lsext_is_gui(void);

void proto_register_lsext(void);
void proto_reg_handoff_lsext(void);

#endif

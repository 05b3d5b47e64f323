/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef LSEXT_LSEXT_H
#define LSEXT_LSEXT_H

extern int proto_lsext;

void proto_register_lsext(void);
void proto_reg_handoff_lsext(void);

#endif

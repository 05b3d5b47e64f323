/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The wrappers that stand in front of the stock IS-IS, BGP and BMP dissectors. */
#ifndef LSEXT_HOOK_HOOK_H
#define LSEXT_HOOK_HOOK_H

void lsext_hook_register(void);
void lsext_hook_isis(void);
void lsext_hook_tcp(void);

#endif

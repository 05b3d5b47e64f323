/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What lsext asks of Wireshark's main window. */
#ifndef LSEXT_UI_GUI_H
#define LSEXT_UI_GUI_H

/* Runs all listeners over the capture again, and redraws them. */
void lsext_gui_retap(void);

/* Sets the preferences of "-o NAME:VALUE" words, quoted as for a shell, without saving them, and
 * dissects the capture again. Windows may be closed meanwhile. */
void lsext_gui_apply_options(const char *options);

void lsext_gui_apply_filter(const char *filter);

#endif

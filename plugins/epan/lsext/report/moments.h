/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The moments that a request gives by the wall clock: where they fall in the capture, and how a
 * report tells which it took. */
#ifndef LSEXT_REPORT_MOMENTS_H
#define LSEXT_REPORT_MOMENTS_H

#include "report/common/report.h"

/* Gives at= and from= their times from the first frame. False, with the cause in `error`, unless
 * each is one moment of the capture. */
bool lsext_place_moments(lsext_request *request, const lsext_clock *clock, GString *error);

/* "as_of" and "since", for a request whose moments are placed. */
void lsext_put_moments(lsext_value *root, const lsext_report_input *input);
/* A line for each, which starts with `lead`. */
void lsext_print_moments(GString *out, const char *lead, const lsext_report_input *input);

#endif

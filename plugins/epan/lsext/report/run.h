/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Running one report on the model. */
#ifndef LSEXT_REPORT_RUN_H
#define LSEXT_REPORT_RUN_H

#include <stdio.h>

#include "report/common/report.h"

/* Has the model keep what the request needs, before the first input. Returns what the report's
 * `track` does, or NULL. */
void *lsext_report_prepare(const lsext_request *request, lsext_model *model);

/* JSON goes to `file`; other formats, or the error if it returns false, to `out`. `history` is what
 * the report's `track` returned. */
bool lsext_report_run(const lsext_request *request, lsext_model *model, void *history, GString *out,
                      FILE *file);

/* With `frames`, it prints nothing but an error. It appends each frame (guint32) that the report
 * names, in any order and perhaps repeated. */
bool lsext_report_run_for_frames(const lsext_request *request, lsext_model *model, void *history,
                                 GString *out, FILE *file, GArray *frames);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How rare each mistake is. Of variants with equal evidence, the commoner mistake wins. */
#ifndef LSEXT_LAYOUT_COSTS_H
#define LSEXT_LAYOUT_COSTS_H

#include "layout/match.h"

/* In bits of evidence; 0 for a field that is left out. */
int lsext_cost_of(const lsext_variant *variant, const lsext_match *match);

#endif

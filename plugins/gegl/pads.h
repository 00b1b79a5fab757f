/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pads through which an operation takes its maps. */
#pragma once

#include "flowpaint.h"

#define FP_MAP_PADS (FP_MAP_TEXTURE + 1)
#define FP_ALL_MAPS ((1U << FP_MAP_PADS) - 1)

/* The name of the map's pad in an operation that takes `maps`, or NULL. */
const char *fp_map_pad(guint maps, FpMap map);
const char *fp_map_label(FpMap map);

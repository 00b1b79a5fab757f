/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that prepares a photo's light and colour for a filter. */
#pragma once

#include "graph/job.h"

/* Each is from 0, for off, to 1. */
typedef struct {
    float even, modeling, vivid, varnish;
} FpLight;

/* Exposes a dim picture by its highlights and opens its shadows. Dark things stay darker than light
 * ones, and grain is not amplified. */
FpPlane *fp_relight(FpJob *job, FpPlane *image, const FpLight *light);

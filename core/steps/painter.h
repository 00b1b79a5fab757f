/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the painters share: where a picture needs detail, and where the paint ends. */
#pragma once

#include "graph/job.h"

typedef struct {
    float size; /* of the features to look for */
    FpUnlikenessArgs contrast;
    FpProminenceArgs bar;
} FpProminence;

/* From 0 to 1: whether what `fine` shows and `broad` lacks stands out from its surroundings. The
 * detail map raises it. The planes are on the working grid or a level of its pyramid. */
FpPlane *fp_prominence(FpJob *job, FpPlane *fine, FpPlane *broad, const FpProminence *settings);

/* A margin of this width, or less if the picture is too small for it. */
FpMargin fp_margin(const FpJob *job, float width);

/* Working pixels to one of the plane's. */
static inline float fp_coarseness(const FpJob *job, const FpPlane *plane)
{
    return (float)(plane->grid.step_x / job->working.step_x);
}

/* A quick Gaussian, with its sigma in working pixels whatever the plane's grid. */
FpPlane *fp_soften(FpJob *job, FpPlane *plane, float sigma);

/* For a plane that feeds several coarser ones, which the engine would compute anew for each. */
static inline FpPlane *fp_kept(FpPlane *plane)
{
    plane->keep = MAX(plane->keep, FP_KEEP_ALWAYS);
    return plane;
}

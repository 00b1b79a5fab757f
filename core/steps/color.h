/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps between colour spaces. */
#pragma once

#include "graph/job.h"

/* True Lab, scaled as the bilateral filter measures distances: L* / 100, a* / 254 and b* / 254. */
#define FP_TRUE_LAB .encoded = TRUE, .chroma = 1 / 254.0f

static inline FpPlane *fp_to_lab(FpJob *job, FpPlane *image)
{
    return fp_step(job, FP_RUN(to_lab, FP_TRUE_LAB), .in = {{image}}, .cost = 8);
}
static inline FpPlane *fp_from_lab(FpJob *job, FpPlane *lab)
{
    return fp_step(job, FP_RUN(from_lab, FP_TRUE_LAB), .in = {{lab}}, .cost = 5);
}

static inline FpPlane *fp_grey(FpJob *job, FpPlane *plane, FpColor weights)
{
    return fp_step(job, FP_RUN(grey, .weights = weights), .in = {{plane}}, .channels = 1,
                   .cost = 1);
}

static inline FpPlane *fp_luma(FpJob *job, FpPlane *image)
{
    return fp_grey(job, image, (FpColor)FP_LUMA_WEIGHTS);
}
/* L*, from 0 to 100. */
static inline FpPlane *fp_lightness(FpJob *job, FpPlane *lab)
{
    return fp_grey(job, lab, (FpColor){.r = 100});
}

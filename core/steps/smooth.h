/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that smooth along the flow, or within regions. */
#pragma once

#include "graph/job.h"

typedef struct {
    float length;    /* sigma; the stroke reaches twice as far each way */
    int integration; /* an FpIntegration */
    float max_turn;  /* in degrees a step, beyond which the stroke ends; 0 for no limit */
    gboolean adaptive;
    gboolean carries_data; /* the fourth channel is not alpha */
    FpPlane *share;        /* of the length at each pixel, or NULL */
} FpStroke;

/* Line integral convolution of one channel or four. */
FpPlane *fp_smooth_along_flow(FpJob *job, FpPlane *plane, FpPlane *flow, const FpStroke *stroke);
/* A stroke's `share` by the detail map and, unless it is NULL, by a tensor's anisotropy. */
FpPlane *fp_stroke_share(FpJob *job, FpPlane *tensor);

typedef enum {
    FP_BILATERAL_ALIGNED,
    FP_BILATERAL_FLOW,
    FP_BILATERAL_SEPARABLE,
    FP_BILATERAL_ISOTROPIC
} FpBilateralKernel;

typedef struct {
    int kernel;
    float along,
        along_range; /* sigmas in space and in Lab; the kernels without a flow use only these */
    float across, across_range;
    int manual, unit_steps;
} FpBilateral;

/* One iteration, on the result of fp_to_lab(). */
FpPlane *fp_bilateral(FpJob *job, FpPlane *lab, FpPlane *flow, const FpBilateral *settings);
/* The settings for where the detail map is white. */
FpBilateral fp_finer_bilateral(FpBilateral settings);

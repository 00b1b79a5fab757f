/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that estimate the flow: the direction along a picture's edges. kernels/tensor.h says how
 * tensors (four channels) and flows (two) are stored. */
#pragma once

#include "graph/job.h"

/* Each gives 1 on a ramp of slope 1. */
typedef enum {
    FP_DERIVATIVE_SOBEL,
    FP_DERIVATIVE_OPTIMIZED_3,
    FP_DERIVATIVE_OPTIMIZED_5,
    FP_DERIVATIVE_GAUSSIAN,
} FpDerivative;

typedef enum { FP_FIELD_TENSOR, FP_FIELD_ETF, FP_FIELD_ETF_FULL } FpFieldKind;

/* The part of a filter's settings that decides its flow. */
typedef struct {
    float smoothing; /* the sigma of the tensor's blur */
    int derivative;
    float
        relaxation; /* tensors of a smaller norm are replaced from their surroundings; 0 for none */
    float calm;     /* from 0 to 1: how much more than grain a tensor's structure must be */
    float cutoff;   /* of the blur, in sigmas, rounded down; 0 for two sigmas, rounded up */
    int field;      /* an FpFieldKind; the rest is for edge tangent flow */
    float etf_blur, etf_radius;
    int etf_iterations;
} FpFlowSettings;

/* The smoothed structure tensor of a picture. Unreliable tensors are taken from `previous` if there
 * is one, and are otherwise inpainted. The flow guide, if any, overrides the picture. */
FpPlane *fp_estimate_tensor(FpJob *job, FpPlane *image, FpPlane *previous,
                            const FpFlowSettings *settings);
/* A tensor's flow. */
FpPlane *fp_flow_of(FpJob *job, FpPlane *tensor);
/* The flow alone, which costs half as much; from the tensor or as edge tangent flow. */
FpPlane *fp_estimate_flow(FpJob *job, FpPlane *image, const FpFlowSettings *settings);
/* A tensor improved by that of the next coarser level of a pyramid, which may be NULL. */
FpPlane *fp_inherit_tensor(FpJob *job, FpPlane *tensor, FpPlane *coarser);

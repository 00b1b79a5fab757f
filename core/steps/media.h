/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that render the tones of a drawing as a medium would. */
#pragma once

#include "graph/job.h"

typedef enum {
    FP_SHADING_SMOOTH,
    FP_SHADING_WASH,
    FP_SHADING_PENCIL,
    FP_SHADING_CHALK,
    FP_SHADING_GOUGES,
    FP_SHADING_ENGRAVING,
    FP_SHADING_DOTS,
} FpShadingKind;

typedef struct {
    int kind;
    float size; /* from one stroke, line or dot to the next */
    int seed;
} FpShading;

/* Gouges along the flow go into the response, before its tone curve. For any other shading this
 * returns the response itself. */
FpPlane *fp_gouge(FpJob *job, FpPlane *response, FpPlane *flow, const FpShading *shading);
/* The others work on the tone, on the finishing grid. An engraving's lines bend over `image`. */
FpPlane *fp_shade(FpJob *job, FpPlane *tone, FpPlane *image, const FpShading *shading);
/* Multiplies a drawing by the grain of paper, or by `texture` unless that is NULL. */
FpPlane *fp_paper(FpJob *job, FpPlane *drawing, FpPlane *texture, float roughness, int seed);

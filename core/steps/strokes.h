/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that paints a layer of separate brush strokes. */
#pragma once

#include "graph/job.h"

/* Its planes share a grid: the working one, or a level of its pyramid. */
typedef struct {
    FpPlane *colours, *flow;
    FpPlane *chance;         /* that a place gets strokes, from 0 to 1; NULL for everywhere */
    float overlap;           /* how many strokes cover a pixel, on average; up to 3 */
    FpPlanStrokesArgs plan;  /* in working pixels, and but for its cell and unit */
    FpPaintStrokesArgs look; /* but for its magnification, cell and reach */
} FpStrokeLayer;

/* Paints over `paint`, or on the canvas if that is NULL. Both it and the `picture` that is being
 * painted are on the finishing grid. */
FpPlane *fp_paint_strokes(FpJob *job, FpPlane *paint, FpPlane *picture, const FpStrokeLayer *layer);

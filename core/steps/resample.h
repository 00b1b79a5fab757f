/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that take a plane to another grid. Each returns the plane itself if it is there already. */
#pragma once

#include "graph/job.h"

/* Four channels to any coarser grid. The result is as sharp as an area average, without its
 * aliasing. */
FpPlane *fp_reduce(FpJob *job, FpPlane *plane, const FpGrid *grid);
/* Has that reduction computed whole, the first time any of it is needed. */
void fp_reduce_once(FpJob *job, FpPlane *plane, const FpGrid *grid);

typedef enum {
    FP_INTERPOLATE_LINEAR,
    FP_INTERPOLATE_SMOOTH, /* between Catmull-Rom and the B-spline: rounder contours, hardly any
                            * overshoot
                            */
    FP_INTERPOLATE_SPLINE, /* the B-spline: never negative */
} FpInterpolation;

/* To any finer grid. */
FpPlane *fp_interpolate(FpJob *job, FpPlane *plane, const FpGrid *grid, FpInterpolation kind);
/* From the working grid to the finishing grid. */
FpPlane *fp_enlarge(FpJob *job, FpPlane *plane, FpInterpolation kind);

typedef enum {
    FP_HALVE_BINOMIAL, /* never negative */
    FP_HALVE_LANCZOS,
} FpHalving;

/* Four channels to the next level of a pyramid. */
FpPlane *fp_halve(FpJob *job, FpPlane *plane, FpHalving kind);

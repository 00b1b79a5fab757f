/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Kuwahara filter's table of sector weights. kernels/kuwahara.h gives its layout. */
#pragma once

#include "graph/job.h"

typedef struct {
    float radius;
    float eccentricity; /* alpha; 0 for circles only */
    int sectors;        /* 4 or 8 */
    int polynomial;     /* else convolution weights */
    int sizes;          /* 1, or more for a detail map */
} FpEllipses;

FpPlane *fp_ellipse_table(FpJob *job, const FpEllipses *ellipses);
/* The longest semi-axis, in whole pixels. */
int fp_ellipse_reach(const FpEllipses *ellipses);

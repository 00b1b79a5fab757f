/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that makes the smooth parts of a painting look painted. */
#pragma once

#include "graph/job.h"

typedef struct {
    float strength; /* from 0, for none, to 1 */
    float size;     /* a mark's width */
    int seed;
    float relief, light_x,
        light_y; /* the marks' thickness, and the unit vector towards the light */
} FpMarks;

/* Lays brush marks on a `painting` on the finishing grid, wherever the `image` that it was made
 * from is smooth. Edges and small features show through. */
FpPlane *fp_add_marks(FpJob *job, FpPlane *painting, FpPlane *image, const FpMarks *marks);

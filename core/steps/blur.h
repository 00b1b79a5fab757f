/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that filter linearly. */
#pragma once

#include "graph/job.h"

/* A Gaussian that is cut off at `radius`. With a radius or a sigma of 0 it returns the plane
 * itself. */
FpPlane *fp_blur_within(FpJob *job, FpPlane *plane, float sigma, int radius);
/* The same, cut off at three sigmas. */
FpPlane *fp_blur(FpJob *job, FpPlane *plane, float sigma);

/* Sums four channels over the square of `size` pixels that starts at each pixel. Its grid reaches
 * `size - 1` further up and left, to hold the squares that start beyond the border. */
FpPlane *fp_box_sum(FpJob *job, FpPlane *plane, int size);

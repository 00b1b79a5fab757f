/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the part of a picture that shows a style best. */
#pragma once

#include "flowpaint.h"

/* The middle of the most telling square of `side` pixels, as shares of the width and the height.
 * That has edges, on skin if there is any, and is not far from the middle. `coverage` may be NULL;
 * it confines the search. */
void fp_find_subject(const float *rgba, const float *coverage, int width, int height, double side,
                     double *x, double *y);

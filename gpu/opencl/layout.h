/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the host and the entry point agree on. It holds only ints, which both lay out alike. */
#pragma once

#include "kernels/kernel.h"

/* An FpPlaneView without its memory, which must be an argument of its own. */
typedef struct {
    int x, y, stride, channels;
} FpClPlane;

typedef struct {
    int x, y, width, height; /* the pixels to compute */
    int left, top, right, bottom;
    FpClPlane out, in[FP_MAX_INPUTS];
} FpClLayout;

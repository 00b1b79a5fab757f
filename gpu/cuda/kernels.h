/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entry points that nvcc compiles, as the back end launches them. */
#pragma once

#include "kernels/list.h"

/* A thread computes one pixel. A warp is one row of a block, so it reads and writes neighbouring
 * memory. Blocks are numbered along the grid's x alone, which no picture can exhaust. */
#define FP_BLOCK_WIDTH 32
#define FP_BLOCK_HEIGHT 4

/* Every entry point's first parameter: the pixels to compute. */
typedef struct {
    int x, y, width, height;
    int blocks_across;
} FpArea;

#ifdef __cplusplus
extern "C" {
#endif

/* The second parameter of these is an FpLaunch. */
const void *fp_cuda_kernel(FpKernelId kernel);
/* Its second parameter is an FpIo. It fills what lies outside those bounds with their edge. */
const void *fp_cuda_extend_kernel(void);

#ifdef __cplusplus
}
#endif

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An entry point for each of core's kernels. */
#include "kernels.h"

#include "../extend.h"

/* The least that any toolkit and device allow. */
static_assert(sizeof(FpArea) + sizeof(FpLaunch) + 8 <= 4096, "a kernel's arguments are too large");

/* Parameters are read where they lie, in constant memory, instead of being copied by each thread.
 * Asking for room for only one block keeps ptxas from spilling registers to fit more. */
#define ENTRY(name, Type)                                                 \
    __global__ void __launch_bounds__(FP_BLOCK_WIDTH *FP_BLOCK_HEIGHT, 1) \
        fp_entry_##name(const FpArea area, const __grid_constant__ Type work)

FP_INLINE bool find_pixel(const FpArea &area, int *x, int *y)
{
    int column = blockIdx.x % area.blocks_across * FP_BLOCK_WIDTH + threadIdx.x;
    int row = blockIdx.x / area.blocks_across * FP_BLOCK_HEIGHT + threadIdx.y;
    *x = area.x + column;
    *y = area.y + row;
    return column < area.width && row < area.height;
}

#define DEFINE(name, Args)                                     \
    ENTRY(name, FpLaunch)                                      \
    {                                                          \
        int x, y;                                              \
        if (find_pixel(area, &x, &y))                          \
            fp_kernel_##name(&work.io, &work.args.name, x, y); \
    }
FP_KERNELS(DEFINE)

ENTRY(extend, FpIo)
{
    int x, y;
    if (find_pixel(area, &x, &y))
        fp_kernel_extend(&work, NULL, x, y);
}

const void *fp_cuda_kernel(FpKernelId kernel)
{
#define ADDRESS(name, Args) fp_entry_##name,
    static void (*const entries[])(FpArea, FpLaunch) = {FP_KERNELS(ADDRESS)};
    return (const void *)entries[kernel];
}

const void *fp_cuda_extend_kernel(void)
{
    return (const void *)fp_entry_extend;
}

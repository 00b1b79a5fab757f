/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The real entry points, compiled for the host along the paths that nvcc takes. */
#include <algorithm>
#include <glib.h>

extern "C" {
#include "stand-in.h"
}

#define __CUDACC__
#define __device__
#define __forceinline__ inline
#define __global__ static
#define __grid_constant__
#define __launch_bounds__(threads, blocks)
#define __isGlobal(pointer) true

/* A GPU faults on one that is not aligned; here UBSan reports it. */
struct alignas(16) float4 {
    float x, y, z, w;
};

using std::max;
using std::min;
static dim3 blockIdx, threadIdx;

#include "kernels.cu"

void run_grid(const void *entry, dim3 grid, dim3 block, const void *area, const void *work)
{
    const FpArea *pixels = (const FpArea *)area;

    /* Backwards, as a kernel may count on no order. */
    for (blockIdx.x = grid.x; blockIdx.x-- > 0;) {
        for (threadIdx.y = block.y; threadIdx.y-- > 0;) {
            for (threadIdx.x = block.x; threadIdx.x-- > 0;) {
                if (entry == fp_cuda_extend_kernel())
                    fp_entry_extend(*pixels, *(const FpIo *)work);
                else
                    ((void (*)(FpArea, FpLaunch))entry)(*pixels, *(const FpLaunch *)work);
            }
        }
    }
}

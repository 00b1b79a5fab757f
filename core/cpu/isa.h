/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The instruction sets that the kernels are built for, and the choice among them. */
#pragma once

#include "kernels/backend.h"

/* Runs a launch over a rectangle on the calling thread. */
typedef void (*FpCpuKernel)(const FpLaunch *launch, const FpRect *rect);

/* One build of all the kernels. */
typedef struct {
    const char *name; /* as FLOWPAINT_CPU spells it */
    int lanes;
    FpCpuKernel kernels[FP_N_KERNELS];
} FpIsa;

/* The instruction sets that this processor runs, from the scalar one upwards; NULL after the last.
 */
const FpIsa *fp_cpu_isa(int index);

/* The best one, or the best up to the one that `cap` names. A cap counts by its width, so that
 * `avx2` on an ARM processor means NEON. */
const FpIsa *fp_choose_isa(const char *cap, GError **error);

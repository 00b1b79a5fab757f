/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The back end's operations, each cut into patches that threads can share. */
#pragma once

#include "cpu/isa.h"

typedef struct {
    FpCpuKernel kernel;
    FpTableFunc table; /* in place of a kernel */
    FpLaunch launch;
    FpTiling patches;
} FpTask;

/* FpBackend's launch() and extend(), for this many threads. */
FpTask fp_launch_task(const FpIsa *isa, const FpLaunch *launch, const FpRect *rect, int threads);
FpTask fp_extend_task(const FpPlaneView *view, const FpRect *outer, const FpRect *inner,
                      int threads);
/* And its tabulate(). */
FpTask fp_table_task(FpTableFunc table, const FpLaunch *launch, const FpRect *rows);
/* Writes to each huge page of new memory. */
FpTask fp_touch_task(float *memory, int pages);

/* Runs some of the patches on this thread. */
void fp_task_run(const FpTask *task, int first, int count);

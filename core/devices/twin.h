/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end that works on the CPU, and has another repeat its launches on the very same inputs. So
 * each kernel is judged alone, and no rounding is passed down a pipeline to grow there. */
#pragma once

#include "devices/tour.h"

typedef struct {
    float tolerance; /* as a share of the largest value in the channel */
    float outliers;  /* the share of a launch's pixels that may lie beyond it */
} FpStrictness;

/* Of each kernel it compares twice as many launches as planes are wanted. One that differs fails
 * with FP_ERROR_DEVICE. The candidate stays the caller's. */
FpBackend *fp_twin_backend_new(FpBackend *candidate, const FpKernelCounts *wanted,
                               const FpStrictness *strictness, GError **error);

/* How many launches of each kernel have agreed. */
const FpKernelCounts *fp_twin_agreed(const FpBackend *twin);

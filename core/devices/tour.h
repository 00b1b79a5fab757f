/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs filters on a small picture, so as to reach chosen kernels. */
#pragma once

#include "graph/graph.h"
#include "kernels/backend.h"

/* A number of planes for each kernel. */
typedef struct {
    int of[FP_N_KERNELS];
} FpKernelCounts;

FpKernelCounts fp_every_kernel(int planes);
/* The planes that it takes to make `goal`. */
FpKernelCounts fp_count_kernels(const FpGraph *graph, const FpPlane *goal);
gboolean fp_any_kernel(const FpKernelCounts *counts);

typedef struct {
    FpRect extent;
    FpKernelCounts wanted; /* each is reached at least once, and that often if the presets allow */
    FpProgressFunc progress; /* may be NULL. It can cancel, and is always told 0. */
    gpointer progress_data;
} FpTour;

gboolean fp_tour(FpBackend *backend, const FpTour *tour, GError **error);

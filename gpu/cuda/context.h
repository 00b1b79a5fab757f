/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What one renderer holds on a CUDA device. */
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/backend.h"

#define FP_CUDA_QUEUE_DEPTH 8 /* launches that may be unfinished at once */
#define FP_CUDA_UPLOADS 4
#define FP_CUDA_DOWNLOADS 2

/* A rectangle on its way between the host and a plane. It passes through device memory of its own,
 * so the slow copy over the bus need not be ordered against the kernels that reuse planes. */
typedef struct {
    void *host, *device; /* the first is pinned */
    gsize bytes;
    cudaEvent_t staged, done; /* after the first copy, and the second */

    FpWriteFunc write; /* set while a download awaits delivery */
    gpointer data;
    FpRect rect;
    gsize stride;
} FpTransfer;

typedef struct {
    FpBackend backend;
    char *name, *identity;
    int device;
    cudaError_t status; /* the first failure, after which nothing more is attempted */

    cudaStream_t compute, inward, outward; /* planes are touched on the first alone */
    cudaEvent_t launched[FP_CUDA_QUEUE_DEPTH], drained;
    FpTransfer uploads[FP_CUDA_UPLOADS], downloads[FP_CUDA_DOWNLOADS];
    guint n_launches, n_uploads, n_downloads; /* so far: each counts round its ring */
} FpCuda;

/* Makes a runtime call unless an earlier one failed. True if none has. */
#define FP_TRY(cuda, call) ((cuda)->status == cudaSuccess && fp_cuda_note(cuda, call))

gboolean fp_cuda_note(FpCuda *cuda, cudaError_t status);
/* Returns whether all has gone well, and otherwise sets `error`. */
gboolean fp_cuda_check(const FpCuda *cuda, GError **error);
void fp_cuda_set_error(GError **error, cudaError_t status);
gboolean fp_cuda_new_event(FpCuda *cuda, cudaEvent_t *event);
/* Until nothing is under way on the stream, or on any, even after a failure. */
void fp_cuda_drain(FpCuda *cuda, cudaStream_t stream);
void fp_cuda_wait(FpCuda *cuda);

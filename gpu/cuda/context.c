/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What one renderer holds on a CUDA device: its failures, events and streams. */
#include "context.h"

#include <glib/gi18n-lib.h>

#include "../budget.h"

void fp_cuda_set_error(GError **error, cudaError_t status)
{
    if (status == cudaErrorMemoryAllocation)
        fp_gpu_set_memory_error(error);
    else
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE, _("CUDA failed: %s (error %d)."),
                    cudaGetErrorString(status), (int)status);
}

gboolean fp_cuda_note(FpCuda *cuda, cudaError_t status)
{
    if (cuda->status == cudaSuccess)
        cuda->status = status;
    return cuda->status == cudaSuccess;
}

gboolean fp_cuda_check(const FpCuda *cuda, GError **error)
{
    if (cuda->status != cudaSuccess)
        fp_cuda_set_error(error, cuda->status);
    return cuda->status == cudaSuccess;
}

gboolean fp_cuda_new_event(FpCuda *cuda, cudaEvent_t *event)
{
    cudaEvent_t made;
    if (FP_TRY(cuda,
               cudaEventCreateWithFlags(&made, cudaEventDisableTiming | cudaEventBlockingSync)))
        *event = made;
    return cuda->status == cudaSuccess;
}

/* Waiting for a stream keeps a core busy, unless a flag is set that the whole process shares.
 * Waiting for this event sleeps. The stream is asked too, in case that failed. */
void fp_cuda_drain(FpCuda *cuda, cudaStream_t stream)
{
    if (cuda->drained) {
        fp_cuda_note(cuda, cudaEventRecord(cuda->drained, stream));
        fp_cuda_note(cuda, cudaEventSynchronize(cuda->drained));
    }
    fp_cuda_note(cuda, cudaStreamSynchronize(stream));
}

void fp_cuda_wait(FpCuda *cuda)
{
    const cudaStream_t streams[] = {cuda->inward, cuda->compute, cuda->outward};
    for (gsize i = 0; i < G_N_ELEMENTS(streams); i++)
        if (streams[i])
            fp_cuda_drain(cuda, streams[i]);
}

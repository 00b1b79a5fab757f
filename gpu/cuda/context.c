/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What one renderer holds on a CUDA device: its failures, events and streams. */
#include "context.h"

#include <glib/gi18n-lib.h>

void fp_cuda_set_error(GError **error, cudaError_t status)
{
    if (status == cudaErrorMemoryAllocation)
        g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("The GPU ran out of memory."));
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
    if (FP_TRY(cuda, cudaEventCreateWithFlags(&made, cudaEventDisableTiming)))
        *event = made;
    return cuda->status == cudaSuccess;
}

void fp_cuda_wait(FpCuda *cuda)
{
    const cudaStream_t streams[] = {cuda->inward, cuda->compute, cuda->outward};
    for (gsize i = 0; i < G_N_ELEMENTS(streams); i++)
        if (streams[i])
            fp_cuda_note(cuda, cudaStreamSynchronize(streams[i]));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pixels to and from the device, on streams of their own so that they overlap the kernels. */
#include "transfer.h"

gboolean fp_transfer_init(FpCuda *cuda, FpTransfer *transfer)
{
    return fp_cuda_new_event(cuda, &transfer->staged) && fp_cuda_new_event(cuda, &transfer->done);
}

void fp_transfer_clear(FpTransfer *transfer)
{
    if (transfer->host)
        cudaFreeHost(transfer->host);
    if (transfer->device)
        cudaFree(transfer->device);
    if (transfer->staged)
        cudaEventDestroy(transfer->staged);
    if (transfer->done)
        cudaEventDestroy(transfer->done);
}

/* Waits for the transfer's last use to end, and makes it large enough for the next. */
static gboolean prepare(FpCuda *cuda, FpTransfer *transfer, gsize bytes)
{
    if (!FP_TRY(cuda, cudaEventSynchronize(transfer->done)))
        return FALSE;
    if (bytes <= transfer->bytes)
        return TRUE;

    if (transfer->host && !(FP_TRY(cuda, cudaFreeHost(g_steal_pointer(&transfer->host))) &&
                            FP_TRY(cuda, cudaFree(g_steal_pointer(&transfer->device)))))
        return FALSE;
    void *host, *device;
    transfer->bytes = bytes + bytes / 8; /* the next tile may be a little larger */
    if (FP_TRY(cuda, cudaHostAlloc(&host, transfer->bytes, cudaHostAllocDefault)))
        transfer->host = host;
    if (FP_TRY(cuda, cudaMalloc(&device, transfer->bytes)))
        transfer->device = device;
    return cuda->status == cudaSuccess;
}

/* Whatever is queued on `second` from now on waits for all that `first` holds so far. */
static gboolean hand_over(FpCuda *cuda, const FpTransfer *transfer, cudaStream_t first,
                          cudaStream_t second)
{
    return FP_TRY(cuda, cudaEventRecord(transfer->staged, first)) &&
           FP_TRY(cuda, cudaStreamWaitEvent(second, transfer->staged, 0));
}

gboolean fp_cuda_upload(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                        FpReadFunc read, gpointer data, GError **error)
{
    FpCuda *cuda = (FpCuda *)self;
    FpTransfer *transfer = &cuda->uploads[cuda->n_uploads++ % FP_CUDA_UPLOADS];
    gsize stride = (gsize)rect->width * view->channels, row = stride * sizeof(float);

    if (!prepare(cuda, transfer, row * rect->height))
        return fp_cuda_check(cuda, error);
    if (!read(rect, transfer->host, stride, data, error))
        return FALSE;
    return (FP_TRY(cuda, cudaMemcpyAsync(transfer->device, transfer->host, row * rect->height,
                                         cudaMemcpyHostToDevice, cuda->inward)) &&
            hand_over(cuda, transfer, cuda->inward, cuda->compute) &&
            FP_TRY(cuda,
                   cudaMemcpy2DAsync(FP_VIEW_AT(view, rect->x, rect->y),
                                     view->stride * sizeof(float), transfer->device, row, row,
                                     rect->height, cudaMemcpyDeviceToDevice, cuda->compute)) &&
            FP_TRY(cuda, cudaEventRecord(transfer->done, cuda->compute))) ||
           fp_cuda_check(cuda, error);
}

/* Hands the host every download but the newest `keep`, oldest first. A kernel's failure shows in
 * the wait, so no pixel of a failed tile is ever written. */
static gboolean deliver_downloads(FpCuda *cuda, guint keep, GError **error)
{
    for (guint i = 0; i + keep < FP_CUDA_DOWNLOADS; i++) {
        FpTransfer *transfer = &cuda->downloads[(cuda->n_downloads + i) % FP_CUDA_DOWNLOADS];
        FpWriteFunc write = transfer->write;
        if (!write)
            continue;
        transfer->write = NULL;
        if (!FP_TRY(cuda, cudaEventSynchronize(transfer->done)))
            return fp_cuda_check(cuda, error);
        if (!write(&transfer->rect, transfer->host, transfer->stride, transfer->data, error))
            return FALSE;
    }
    return TRUE;
}

gboolean fp_cuda_download(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                          FpWriteFunc write, gpointer data, GError **error)
{
    FpCuda *cuda = (FpCuda *)self;
    FpTransfer *transfer = &cuda->downloads[cuda->n_downloads++ % FP_CUDA_DOWNLOADS];
    gsize stride = (gsize)rect->width * view->channels, row = stride * sizeof(float);

    if (!(prepare(cuda, transfer, row * rect->height) &&
          FP_TRY(cuda, cudaMemcpy2DAsync(transfer->device, row, FP_VIEW_AT(view, rect->x, rect->y),
                                         view->stride * sizeof(float), row, rect->height,
                                         cudaMemcpyDeviceToDevice, cuda->compute)) &&
          hand_over(cuda, transfer, cuda->compute, cuda->outward) &&
          FP_TRY(cuda, cudaMemcpyAsync(transfer->host, transfer->device, row * rect->height,
                                       cudaMemcpyDeviceToHost, cuda->outward)) &&
          FP_TRY(cuda, cudaEventRecord(transfer->done, cuda->outward))))
        return fp_cuda_check(cuda, error);

    transfer->write = write;
    transfer->data = data;
    transfer->rect = *rect;
    transfer->stride = stride;
    /* The host writes the tile before this one while the device finishes this. */
    return deliver_downloads(cuda, 1, error);
}

gboolean fp_cuda_finish(FpBackend *self, gboolean deliver, GError **error)
{
    FpCuda *cuda = (FpCuda *)self;
    gboolean ok = !deliver || deliver_downloads(cuda, 0, error);

    for (int i = 0; i < FP_CUDA_DOWNLOADS; i++)
        cuda->downloads[i].write = NULL;
    fp_cuda_wait(cuda);
    return ok && fp_cuda_check(cuda, error);
}

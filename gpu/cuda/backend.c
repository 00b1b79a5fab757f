/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CUDA back end: its life, its memory and its launches. */
#include "backend.h"

#include "../budget.h"
#include "kernels.h"
#include "transfer.h"

/* A multiprocessor is taken to be no faster than one processor core. Slices of 5 ms at that speed
 * leave a display's watchdog a wide margin, and a full queue drains soon after a cancel. */
#define SLICE_COST_PER_MULTIPROCESSOR 5e6

static gboolean new_stream(FpCuda *cuda, cudaStream_t *stream)
{
    cudaStream_t made;
    if (FP_TRY(cuda, cudaStreamCreateWithFlags(&made, cudaStreamNonBlocking)))
        *stream = made;
    return cuda->status == cudaSuccess;
}

/* The current device belongs to the thread, and a renderer may move between threads. */
static void enter(FpCuda *cuda)
{
    fp_cuda_note(cuda, cudaSetDevice(cuda->device));
}

static void begin(FpBackend *self, int threads G_GNUC_UNUSED)
{
    FpCuda *cuda = (FpCuda *)self;
    size_t free_bytes, total_bytes;

    enter(cuda);
    if (FP_TRY(cuda, cudaMemGetInfo(&free_bytes, &total_bytes)))
        fp_gpu_budget(self, free_bytes);
}

static gpointer allocate(FpBackend *self, gsize bytes, GError **error)
{
    FpCuda *cuda = (FpCuda *)self;
    void *memory;
    if (FP_TRY(cuda, cudaMalloc(&memory, bytes)))
        return memory;
    fp_cuda_check(cuda, error);
    return NULL;
}

/* The engine's cache is the pool, so this is rare. cudaFree() does not promise to wait. */
static void release(FpBackend *self, gpointer memory)
{
    FpCuda *cuda = (FpCuda *)self;
    enter(cuda);
    fp_cuda_drain(cuda, cuda->compute);
    fp_cuda_note(cuda, cudaFree(memory));
}

/* Running only a few launches ahead of the device keeps progress true and a cancel prompt. */
static gboolean enqueue(FpCuda *cuda, const void *entry, const FpRect *rect, const void *work,
                        GError **error)
{
    FpArea area = {.x = rect->x,
                   .y = rect->y,
                   .width = rect->width,
                   .height = rect->height,
                   .blocks_across = (rect->width + FP_BLOCK_WIDTH - 1) / FP_BLOCK_WIDTH};
    dim3 grid = {area.blocks_across * ((area.height + FP_BLOCK_HEIGHT - 1) / FP_BLOCK_HEIGHT), 1,
                 1};
    dim3 block = {FP_BLOCK_WIDTH, FP_BLOCK_HEIGHT, 1};
    void *parameters[] = {&area, (void *)work};
    cudaEvent_t oldest = cuda->launched[cuda->n_launches++ % FP_CUDA_QUEUE_DEPTH];

    return (FP_TRY(cuda, cudaEventSynchronize(oldest)) &&
            FP_TRY(cuda, cudaLaunchKernel(entry, grid, block, parameters, 0, cuda->compute)) &&
            FP_TRY(cuda, cudaEventRecord(oldest, cuda->compute))) ||
           fp_cuda_check(cuda, error);
}

static gboolean launch(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error)
{
    return enqueue((FpCuda *)self, fp_cuda_kernel(launch->kernel), rect, launch, error);
}

static gboolean extend(FpBackend *self, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error)
{
    FpIo io = fp_io_within(view, inner);
    return enqueue((FpCuda *)self, fp_cuda_extend_kernel(), outer, &io, error);
}

/* Nothing can be done about a failure here. */
static void free_backend(FpBackend *self)
{
    FpCuda *cuda = (FpCuda *)self;
    const cudaStream_t streams[] = {cuda->inward, cuda->compute, cuda->outward};

    enter(cuda);
    fp_cuda_wait(cuda);
    for (int i = 0; i < FP_CUDA_UPLOADS; i++)
        fp_transfer_clear(&cuda->uploads[i]);
    for (int i = 0; i < FP_CUDA_DOWNLOADS; i++)
        fp_transfer_clear(&cuda->downloads[i]);
    for (int i = 0; i < FP_CUDA_QUEUE_DEPTH; i++)
        if (cuda->launched[i])
            cudaEventDestroy(cuda->launched[i]);
    if (cuda->drained)
        cudaEventDestroy(cuda->drained);
    for (gsize i = 0; i < G_N_ELEMENTS(streams); i++)
        if (streams[i])
            cudaStreamDestroy(streams[i]);
    g_free(cuda->name);
    g_free(cuda->identity);
    g_free(cuda);
}

FpBackend *fp_cuda_backend_new(int device, int driver, const struct cudaDeviceProp *properties,
                               GError **error)
{
    FpCuda *cuda = g_new0(FpCuda, 1);
    cuda->device = device;
    cuda->name = g_strdup_printf("CUDA (%s)", properties->name);
    cuda->identity = g_strdup_printf("%s %d %d", cuda->name, device, driver);
    cuda->backend = (FpBackend){
        .name = cuda->name,
        .on_gpu = TRUE,
        .identity = cuda->identity,
        .slice_cost = SLICE_COST_PER_MULTIPROCESSOR * properties->multiProcessorCount,
        .begin = begin,
        .allocate = allocate,
        .release = release,
        .upload = fp_cuda_upload,
        .launch = launch,
        .extend = extend,
        .download = fp_cuda_download,
        .finish = fp_cuda_finish,
        .free = free_backend,
    };

    fp_gpu_budget(&cuda->backend, properties->totalGlobalMem);
    enter(cuda);
    fp_cuda_new_event(cuda, &cuda->drained);
    new_stream(cuda, &cuda->compute);
    new_stream(cuda, &cuda->inward);
    new_stream(cuda, &cuda->outward);
    for (int i = 0; i < FP_CUDA_QUEUE_DEPTH; i++)
        fp_cuda_new_event(cuda, &cuda->launched[i]);
    for (int i = 0; i < FP_CUDA_UPLOADS; i++)
        fp_transfer_init(cuda, &cuda->uploads[i]);
    for (int i = 0; i < FP_CUDA_DOWNLOADS; i++)
        fp_transfer_init(cuda, &cuda->downloads[i]);
    if (fp_cuda_check(cuda, error))
        return &cuda->backend;
    free_backend(&cuda->backend);
    return NULL;
}

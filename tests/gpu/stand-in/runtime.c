/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The stand-in's runtime calls. */
#include <string.h>

#include "../scene.h"
#include "kernels.h"
#include "stand-in.h"

StandIn stand_in = {
    .driver_version = CUDART_VERSION,
    .n_devices = 2,
    .major = 8,
    .memory = (size_t)1 << 30,
};

/* A point in a stream: after its first `count` operations. An event is just that. */
struct Event {
    cudaStream_t stream;
    guint count;
    gboolean sleeps; /* whoever waits for it */
};

struct Stream {
    GQueue waiting;
    guint finished;
};

typedef struct {
    enum { WAIT, COPY, LAUNCH } type;
    struct Event point;

    char *to;
    const char *from;
    size_t to_pitch, from_pitch, width, height;
    enum cudaMemcpyKind kind;

    const void *entry;
    dim3 grid, block;
    FpArea area;
    FpLaunch launch;
} Operation;

static GMutex mutex;
static gboolean stuck;
static _Thread_local int current_device;

/* Opens each call: takes the lock for the rest of it, and decides its `status`. */
#define ENTER()                                                                \
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex); \
    cudaError_t status = decide(__func__)

#define ENTER_OR_FAIL() \
    ENTER();            \
    if (status)         \
    return status

static cudaError_t decide(const char *function)
{
    cudaError_t status = stand_in.intercept ? stand_in.intercept(function) : cudaSuccess;
    stand_in.calls++;
    stuck |= status == cudaErrorLaunchFailure;
    return stuck ? cudaErrorLaunchFailure : status;
}

int held_on_device(void)
{
    return stand_in.live;
}

static void assert_device_chosen(void)
{
    g_assert_cmpint(current_device, ==, stand_in.n_devices - 1);
}

static void copy(const Operation *op)
{
    g_assert_true(memory_holds(op->kind == cudaMemcpyDeviceToHost ? MEMORY_PINNED : MEMORY_DEVICE,
                               op->to, (op->height - 1) * op->to_pitch + op->width));
    g_assert_true(memory_holds(op->kind == cudaMemcpyHostToDevice ? MEMORY_PINNED : MEMORY_DEVICE,
                               op->from, (op->height - 1) * op->from_pitch + op->width));
    memory_expose(op->to, TRUE);
    memory_expose(op->from, TRUE);
    for (size_t y = 0; y < op->height; y++)
        memcpy(op->to + y * op->to_pitch, op->from + y * op->from_pitch, op->width);
    memory_expose(op->to, FALSE);
    memory_expose(op->from, FALSE);
}

static void expose_planes(const FpIo *io, gboolean open)
{
    for (int i = 0; i <= FP_MAX_INPUTS; i++) {
        const float *data = i < FP_MAX_INPUTS ? io->in[i].data : io->out.data;
        g_assert_true(!data || memory_holds(MEMORY_DEVICE, data, sizeof *data));
        memory_expose(data, open);
    }
}

static void launch(Operation *op)
{
    gboolean extends = op->entry == fp_cuda_extend_kernel();
    op->area.width -= op->entry == stand_in.broken_entry;
    expose_planes(&op->launch.io, TRUE);
    run_grid(op->entry, op->grid, op->block, &op->area,
             extends ? (const void *)&op->launch.io : &op->launch);
    expose_planes(&op->launch.io, FALSE);
}

// NOLINTNEXTLINE(misc-no-recursion): once for each stream that is waited for
static void reach(struct Event point)
{
    while (point.stream && point.stream->finished < point.count) {
        g_autofree Operation *op = g_queue_pop_head(&point.stream->waiting);
        if (op->type == WAIT && !stuck)
            reach(op->point);
        else if (op->type == COPY && !stuck)
            copy(op);
        else if (op->type == LAUNCH && !stuck)
            launch(op);
        stand_in.queued -= op->type == LAUNCH;
        point.stream->finished++;
    }
}

static struct Event end_of(cudaStream_t stream)
{
    return (struct Event){stream, stream->finished + stream->waiting.length};
}

static cudaError_t enqueue(cudaStream_t stream, const Operation *op)
{
    g_queue_push_tail(&stream->waiting, memcpy(g_new(Operation, 1), op, sizeof *op));
    return cudaSuccess;
}

const char *cudaGetErrorString(cudaError_t status G_GNUC_UNUSED)
{
    return "a failure of the stand-in";
}

cudaError_t cudaDriverGetVersion(int *version)
{
    ENTER_OR_FAIL();
    *version = stand_in.driver_version;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count)
{
    ENTER_OR_FAIL();
    if (stand_in.driver_version < CUDART_VERSION)
        return cudaErrorInsufficientDriver;
    *count = stand_in.n_devices;
    return *count ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaGetDeviceProperties(struct cudaDeviceProp *properties, int device)
{
    ENTER_OR_FAIL();
    g_assert_cmpint(device, <, stand_in.n_devices);
    int major = stand_in.alike || device == stand_in.n_devices - 1 ? stand_in.major : 7;
    *properties = (struct cudaDeviceProp){"Stand-in", stand_in.memory, major, 0, 1};
    return cudaSuccess;
}

cudaError_t cudaSetDevice(int device)
{
    ENTER_OR_FAIL();
    current_device = device;
    return cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t *free_bytes, size_t *total_bytes)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    *free_bytes = stand_in.memory - stand_in.in_use;
    *total_bytes = stand_in.memory;
    return cudaSuccess;
}

cudaError_t cudaMalloc(void **memory, size_t bytes)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    if (stand_in.in_use + bytes > stand_in.memory)
        return cudaErrorMemoryAllocation;
    *memory = memory_new(MEMORY_DEVICE, bytes);
    stand_in.allocations++;
    stand_in.live++;
    return cudaSuccess;
}

cudaError_t cudaHostAlloc(void **memory, size_t bytes, unsigned flags G_GNUC_UNUSED)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    *memory = memory_new(MEMORY_PINNED, bytes);
    stand_in.live++;
    return cudaSuccess;
}

/* Freeing waits for nothing. Like the other calls that end something, it works even when it reports
 * a failure, as a caller can do no more than try. */
cudaError_t cudaFree(void *memory)
{
    ENTER();
    memory_free(MEMORY_DEVICE, memory);
    stand_in.live--;
    return status;
}

cudaError_t cudaFreeHost(void *memory)
{
    ENTER();
    memory_free(MEMORY_PINNED, memory);
    stand_in.live--;
    return status;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags G_GNUC_UNUSED)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    *stream = g_new0(struct Stream, 1);
    stand_in.live++;
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream)
{
    ENTER();
    reach(end_of(stream));
    g_free(stream);
    stand_in.live--;
    return status;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream)
{
    ENTER();
    stand_in.spins += stream->waiting.length > 0;
    reach(end_of(stream));
    return status;
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event,
                                unsigned flags G_GNUC_UNUSED)
{
    ENTER_OR_FAIL();
    return enqueue(stream, &(Operation){.type = WAIT, .point = *event});
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    *event = g_new0(struct Event, 1);
    (*event)->sleeps = (flags & cudaEventBlockingSync) != 0;
    stand_in.live++;
    return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event)
{
    ENTER();
    g_free(event);
    stand_in.live--;
    return status;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream)
{
    ENTER_OR_FAIL();
    event->stream = stream;
    event->count = end_of(stream).count;
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event)
{
    ENTER_OR_FAIL();
    stand_in.spins += !event->sleeps;
    reach(*event);
    return cudaSuccess;
}

static cudaError_t enqueue_copy(void *to, size_t to_pitch, const void *from, size_t from_pitch,
                                size_t width, size_t height, enum cudaMemcpyKind kind,
                                cudaStream_t stream)
{
    g_assert_true(width > 0 && height > 0 && width <= MIN(to_pitch, from_pitch));
    g_assert_cmpuint(MAX(to_pitch, from_pitch), <=, G_MAXINT32);
    stand_in.uploads += kind == cudaMemcpyHostToDevice;
    stand_in.downloads += kind == cudaMemcpyDeviceToHost;
    return enqueue(stream, &(Operation){.type = COPY,
                                        .to = to,
                                        .from = from,
                                        .to_pitch = to_pitch,
                                        .from_pitch = from_pitch,
                                        .width = width,
                                        .height = height,
                                        .kind = kind});
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, enum cudaMemcpyKind kind,
                            cudaStream_t stream)
{
    ENTER_OR_FAIL();
    return enqueue_copy(to, bytes, from, bytes, bytes, 1, kind, stream);
}

cudaError_t cudaMemcpy2DAsync(void *to, size_t to_pitch, const void *from, size_t from_pitch,
                              size_t width, size_t height, enum cudaMemcpyKind kind,
                              cudaStream_t stream)
{
    ENTER_OR_FAIL();
    return enqueue_copy(to, to_pitch, from, from_pitch, width, height, kind, stream);
}

cudaError_t cudaLaunchKernel(const void *entry, dim3 grid, dim3 block, void **parameters,
                             size_t shared_bytes, cudaStream_t stream)
{
    ENTER_OR_FAIL();
    assert_device_chosen();
    g_assert_true(grid.x >= 1 && grid.x <= G_MAXINT32 && grid.y == 1 && grid.z == 1);
    g_assert_true(block.x * block.y * block.z == FP_BLOCK_WIDTH * FP_BLOCK_HEIGHT && !shared_bytes);

    Operation op = {.type = LAUNCH, .entry = entry, .grid = grid, .block = block};
    op.area = *(const FpArea *)parameters[0];
    if (entry == fp_cuda_extend_kernel())
        op.launch.io = *(const FpIo *)parameters[1];
    else
        op.launch = *(const FpLaunch *)parameters[1];
    stand_in.launches++;
    stand_in.queued++;
    stand_in.most_queued = MAX(stand_in.most_queued, stand_in.queued);
    return enqueue(stream, &op);
}

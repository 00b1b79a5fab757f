/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenCL back end: a renderer's memory, launches and transfers. A view's `data` is a cl_mem. */
#include "backend.h"

#include "../budget.h"
#include "base/memory.h"
#include "layout.h"
#include "programs.h"
#include "queue.h"

/* A compute unit may be a small part of an integrated GPU. If it were a hundred times slower than a
 * processor core, a slice would still take only a twentieth of a display's two-second watchdog. */
#define SLICE_COST_PER_UNIT 1e6

#define UPLOADS 4
#define DOWNLOADS 2

/* A rectangle on its way between the host and a plane. */
typedef struct {
    float *host;
    gsize bytes;
    guint64 commands; /* how many must end before the host may touch it again */

    FpWriteFunc write; /* set while a download awaits delivery */
    gpointer data;
    FpRect rect;
    gsize stride;
} Transfer;

typedef struct {
    FpBackend backend;
    char *name;
    FpClDevice *device;
    FpClQueue queue;
    FpClEntry entries[FP_CL_N_PROGRAMS];
    Transfer uploads[UPLOADS], downloads[DOWNLOADS];
    guint n_uploads, n_downloads; /* so far: each counts round its ring */
} OpenCl;

/* OpenCL cannot tell how much memory is free, so half is taken to be. */
static void begin(FpBackend *self, int threads G_GNUC_UNUSED)
{
    const FpClDevice *device = ((OpenCl *)self)->device;
    fp_gpu_budget(self, MIN(device->memory / 2, 2 * device->largest_buffer));
}

/* A driver may find the memory only at the first use, and fail then. */
static gpointer allocate(FpBackend *self, gsize bytes, GError **error)
{
    OpenCl *cl = (OpenCl *)self;
    cl_int status = CL_SUCCESS;

    if (!fp_cl_check(&cl->queue, error))
        return NULL;
    cl_mem memory =
        cl->queue.api->clCreateBuffer(cl->device->context, CL_MEM_READ_WRITE, bytes, NULL, &status);
    fp_cl_note(&cl->queue, "clCreateBuffer", status);
    return fp_cl_check(&cl->queue, error) ? memory : NULL;
}

/* The buffer lives on until the commands that use it have ended. */
static void release(FpBackend *self, gpointer memory)
{
    ((OpenCl *)self)->queue.api->clReleaseMemObject(memory);
}

static FpClPlane plane_of(const FpPlaneView *view)
{
    return (FpClPlane){
        .x = view->x, .y = view->y, .stride = view->stride, .channels = view->channels};
}

static gboolean set_arguments(FpClQueue *queue, const FpClEntry *entry, const FpIo *io,
                              const void *args, const FpRect *rect)
{
    FpClLayout layout = {.x = rect->x,
                         .y = rect->y,
                         .width = rect->width,
                         .height = rect->height,
                         .left = io->left,
                         .top = io->top,
                         .right = io->right,
                         .bottom = io->bottom,
                         .out = plane_of(&io->out)};

    for (int i = 0; i < FP_MAX_INPUTS; i++)
        layout.in[i] = plane_of(&io->in[i]);
    for (cl_uint i = 0; i <= FP_MAX_INPUTS; i++) {
        cl_mem memory = (cl_mem)(i == 0 ? io->out : io->in[i - 1]).data;
        if (!FP_CL_TRY(queue, clSetKernelArg, entry->kernel, i, sizeof(cl_mem), &memory))
            return FALSE;
    }
    return FP_CL_TRY(queue, clSetKernelArg, entry->kernel, FP_MAX_INPUTS + 1, sizeof layout,
                     &layout) &&
           FP_CL_TRY(queue, clSetKernelArg, entry->kernel, FP_MAX_INPUTS + 2, entry->args_size,
                     args);
}

static gboolean run_program(OpenCl *cl, int program, const FpIo *io, const void *args,
                            const FpRect *rect, GError **error)
{
    FpClEntry *entry = &cl->entries[program];
    if (!entry->kernel && !fp_cl_entry_init(entry, cl->device, program, error))
        return FALSE;

    /* OpenCL 1.2 wants whole groups. */
    size_t size[2] = {rect->width, rect->height};
    for (int i = 0; i < 2; i++)
        size[i] = (size[i] + entry->group[i] - 1) / entry->group[i] * entry->group[i];
    return (set_arguments(&cl->queue, entry, io, args, rect) &&
            FP_CL_ENQUEUE(&cl->queue, clEnqueueNDRangeKernel, entry->kernel, 2, NULL, size,
                          entry->group)) ||
           fp_cl_check(&cl->queue, error);
}

static gboolean launch(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error)
{
    return run_program((OpenCl *)self, launch->kernel, &launch->io, &launch->args, rect, error);
}

static gboolean extend(FpBackend *self, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error)
{
    FpIo io = fp_io_within(view, inner);
    return run_program((OpenCl *)self, FP_CL_EXTEND, &io, &(FpNoArgs){0}, outer, error);
}

/* Waits for the transfer's last use to end, and makes it ready for the next. */
static gboolean prepare(OpenCl *cl, Transfer *transfer, const FpPlaneView *view, const FpRect *rect,
                        GError **error)
{
    if (!fp_cl_wait(&cl->queue, transfer->commands))
        return fp_cl_check(&cl->queue, error);
    transfer->rect = *rect;
    transfer->stride = (gsize)rect->width * view->channels;

    gsize bytes = transfer->stride * rect->height * sizeof(float);
    if (!transfer->host || bytes > transfer->bytes) {
        fp_free(transfer->host);
        transfer->bytes = bytes + bytes / 8; /* the next tile may be a little larger */
        transfer->host = fp_alloc(transfer->bytes, error);
    }
    return transfer->host != NULL;
}

static gboolean copy(OpenCl *cl, Transfer *transfer, const FpPlaneView *view, gboolean inward,
                     GError **error)
{
    const FpRect *rect = &transfer->rect;
    size_t row = transfer->stride * sizeof(float), pitch = view->stride * sizeof(float);
    const size_t in_plane[3] = {sizeof(float) * view->channels * (rect->x - view->x),
                                rect->y - view->y, 0};
    const size_t in_host[3] = {0}, size[3] = {row, rect->height, 1};
    cl_mem plane = (cl_mem)view->data;

    gboolean ok = inward ? FP_CL_ENQUEUE(&cl->queue, clEnqueueWriteBufferRect, plane, CL_FALSE,
                                         in_plane, in_host, size, pitch, 0, row, 0, transfer->host)
                         : FP_CL_ENQUEUE(&cl->queue, clEnqueueReadBufferRect, plane, CL_FALSE,
                                         in_plane, in_host, size, pitch, 0, row, 0, transfer->host);
    transfer->commands = cl->queue.added;
    return ok || fp_cl_check(&cl->queue, error);
}

static gboolean upload(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                       FpReadFunc read, gpointer data, GError **error)
{
    OpenCl *cl = (OpenCl *)self;
    Transfer *transfer = &cl->uploads[cl->n_uploads++ % UPLOADS];

    return prepare(cl, transfer, view, rect, error) &&
           read(rect, transfer->host, transfer->stride, data, error) &&
           copy(cl, transfer, view, TRUE, error);
}

/* Hands the host every download but the newest `keep`, oldest first. A kernel's failure shows in
 * the wait, so no pixel of a failed tile is ever written. */
static gboolean deliver_downloads(OpenCl *cl, guint keep, GError **error)
{
    for (guint i = 0; i + keep < DOWNLOADS; i++) {
        Transfer *transfer = &cl->downloads[(cl->n_downloads + i) % DOWNLOADS];
        FpWriteFunc write = transfer->write;
        if (!write)
            continue;
        transfer->write = NULL;
        if (!fp_cl_wait(&cl->queue, transfer->commands))
            return fp_cl_check(&cl->queue, error);
        if (!write(&transfer->rect, transfer->host, transfer->stride, transfer->data, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean download(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                         FpWriteFunc write, gpointer data, GError **error)
{
    OpenCl *cl = (OpenCl *)self;
    Transfer *transfer = &cl->downloads[cl->n_downloads++ % DOWNLOADS];

    if (!prepare(cl, transfer, view, rect, error) || !copy(cl, transfer, view, FALSE, error))
        return FALSE;
    transfer->write = write;
    transfer->data = data;
    /* The host writes the tile before this one while the device finishes this. */
    return deliver_downloads(cl, 1, error);
}

static gboolean finish(FpBackend *self, gboolean deliver, GError **error)
{
    OpenCl *cl = (OpenCl *)self;
    gboolean ok = !deliver || deliver_downloads(cl, 0, error);

    for (int i = 0; i < DOWNLOADS; i++)
        cl->downloads[i].write = NULL;
    fp_cl_wait(&cl->queue, cl->queue.added);
    return ok && fp_cl_check(&cl->queue, error);
}

static void free_backend(FpBackend *self)
{
    OpenCl *cl = (OpenCl *)self;

    fp_cl_queue_clear(&cl->queue);
    for (int i = 0; i < FP_CL_N_PROGRAMS; i++)
        fp_cl_entry_clear(&cl->entries[i], cl->device);
    for (int i = 0; i < UPLOADS; i++)
        fp_free(cl->uploads[i].host);
    for (int i = 0; i < DOWNLOADS; i++)
        fp_free(cl->downloads[i].host);
    g_free(cl->name);
    g_free(cl);
}

FpBackend *fp_cl_backend_new(FpClDevice *device, GError **error)
{
    if (!fp_cl_context(device, error))
        return NULL;

    OpenCl *cl = g_new0(OpenCl, 1);
    cl->device = device;
    cl->name = g_strdup_printf("OpenCL (%s)", device->name);
    cl->backend = (FpBackend){
        .name = cl->name,
        .on_gpu = TRUE,
        .identity = device->identity,
        .slice_cost = SLICE_COST_PER_UNIT * MAX(device->units, 1),
        .begin = begin,
        .allocate = allocate,
        .release = release,
        .upload = upload,
        .launch = launch,
        .extend = extend,
        .download = download,
        .finish = finish,
        .free = free_backend,
    };
    begin(&cl->backend, 0);
    if (fp_cl_queue_init(&cl->queue, device))
        return &cl->backend;
    fp_cl_check(&cl->queue, error);
    free_backend(&cl->backend);
    return NULL;
}

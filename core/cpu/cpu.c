/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenMP back end: it queues tasks, and fits the host's reading and writing in between. */
#include "cpu/cpu.h"

#include "base/memory.h"
#include "cpu/cores.h"
#include "cpu/queue.h"

/* A download that is put off, so that the host takes one tile while the next is computed. */
typedef struct {
    FpWriteFunc write; /* NULL for none */
    gpointer data;
    FpPlaneView view;
    FpRect rect;
    gint64 tasks; /* how many must finish first */
} Download;

typedef struct {
    FpBackend backend;
    const FpIsa *isa;
    int threads;
    char name[32];
    FpQueue queue;
    gboolean in_session; /* else there is only one thread, and nothing is put off */
    Download download;
} Cpu;

static gboolean deliver(Cpu *cpu, GError **error)
{
    Download pending = cpu->download;

    if (!pending.write)
        return TRUE;
    cpu->download.write = NULL;
    fp_queue_help(&cpu->queue, pending.tasks);
    return pending.write(&pending.rect, FP_VIEW_AT(&pending.view, pending.rect.x, pending.rect.y),
                         pending.view.stride, pending.data, error);
}

/* Called before a view is written to. */
static gboolean vacate(Cpu *cpu, const FpPlaneView *view, GError **error)
{
    return view->data != cpu->download.view.data || deliver(cpu, error);
}

static gboolean submit(Cpu *cpu, const FpTask *task, GError **error)
{
    if (!vacate(cpu, &task->launch.io.out, error))
        return FALSE;
    fp_queue_add(&cpu->queue, task);

    /* The queue is kept short, so that a cancel need not wait long. */
    gint64 excess = cpu->in_session ? fp_queue_excess(&cpu->queue, 2 * cpu->backend.slice_cost)
                                    : cpu->queue.added;
    if (excess && !deliver(cpu, error))
        return FALSE;
    fp_queue_help(&cpu->queue, excess);
    return TRUE;
}

static gboolean launch(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error)
{
    Cpu *cpu = (Cpu *)self;
    FpTask task = fp_launch_task(cpu->isa, launch, rect, cpu->threads);
    return submit(cpu, &task, error);
}

static gboolean extend(FpBackend *self, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error)
{
    Cpu *cpu = (Cpu *)self;
    FpTask task = fp_extend_task(view, outer, inner, cpu->threads);
    return submit(cpu, &task, error);
}

static gboolean tabulate(FpBackend *self, FpTableFunc table, const FpLaunch *launch,
                         const FpRect *rows, GError **error)
{
    FpTask task = fp_table_task(table, launch, rows);
    return submit((Cpu *)self, &task, error);
}

static gboolean upload(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                       FpReadFunc read, gpointer data, GError **error)
{
    Cpu *cpu = (Cpu *)self;

    if (!vacate(cpu, view, error))
        return FALSE;
    fp_queue_help(&cpu->queue, fp_queue_last_use(&cpu->queue, view->data));
    return read(rect, FP_VIEW_AT(view, rect->x, rect->y), view->stride, data, error);
}

static gboolean download(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                         FpWriteFunc write, gpointer data, GError **error)
{
    Cpu *cpu = (Cpu *)self;

    if (!deliver(cpu, error))
        return FALSE;
    cpu->download = (Download){
        .write = write, .data = data, .view = *view, .rect = *rect, .tasks = cpu->queue.added};
    return cpu->in_session || deliver(cpu, error);
}

static gboolean session(FpBackend *self, FpSessionFunc body, gpointer data)
{
    Cpu *cpu = (Cpu *)self;

    cpu->in_session = cpu->threads > 1;
    gboolean ok = fp_queue_serve(&cpu->queue, cpu->threads, body, data);
    cpu->in_session = FALSE;
    return ok;
}

static void begin(FpBackend *self, int threads)
{
    Cpu *cpu = (Cpu *)self;
    cpu->threads = MIN(threads ? threads : fp_default_threads(), FP_MAX_THREADS);

    int cores = MIN(cpu->threads, fp_usable_cores());
    self->tile_bytes = MIN(((gsize)2 << 20) * cpu->threads, self->max_tile_bytes);
    self->slice_cost = 4e6 * cores * MIN(cpu->isa->lanes, 8) / 8;
}

/* The threads fault new memory in, each its own pages. Left to a kernel, they would reach the same
 * huge page together, and the system would clear one for each. */
static gpointer allocate(FpBackend *self, gsize bytes, GError **error)
{
    Cpu *cpu = (Cpu *)self;
    float *memory = fp_alloc(bytes, error);
    int pages = fp_huge_pages(bytes);

    if (memory && cpu->in_session && pages > 0) {
        FpTask task = fp_touch_task(memory, pages);
        fp_queue_add(&cpu->queue, &task);
        fp_queue_help(&cpu->queue, cpu->queue.added);
    }
    return memory;
}

static void release(FpBackend *self, gpointer memory)
{
    Cpu *cpu = (Cpu *)self;
    fp_queue_help(&cpu->queue, fp_queue_last_use(&cpu->queue, memory));
    fp_free(memory);
}

static gboolean finish(FpBackend *self, gboolean wanted, GError **error)
{
    Cpu *cpu = (Cpu *)self;

    fp_queue_help(&cpu->queue, cpu->queue.added);
    if (!wanted)
        cpu->download.write = NULL;
    return deliver(cpu, error);
}

static void free_backend(FpBackend *self)
{
    fp_queue_clear(&((Cpu *)self)->queue);
    g_free(self);
}

FpBackend *fp_cpu_backend_new(const char *cap, GError **error)
{
    const FpIsa *isa = fp_choose_isa(cap, error);
    if (!isa)
        return NULL;

    Cpu *cpu = g_new0(Cpu, 1);
    cpu->isa = isa;
    fp_queue_init(&cpu->queue);
    g_snprintf(cpu->name, sizeof cpu->name, "CPU (%s)", isa->name);
    cpu->backend = (FpBackend){
        .name = cpu->name,
        .max_tile_bytes = (gsize)96 << 20,
        .begin = begin,
        .session = session,
        .allocate = allocate,
        .release = release,
        .upload = upload,
        .tabulate = tabulate,
        .launch = launch,
        .extend = extend,
        .download = download,
        .finish = finish,
        .free = free_backend,
    };
    begin(&cpu->backend, 0);
    return &cpu->backend;
}

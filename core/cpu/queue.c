/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Launches waiting their turn, and the threads that work them off. */
#include "cpu/queue.h"

#include "cpu/cores.h"

#include <omp.h>

/* The wait for another thread's last patch is usually shorter than going to sleep takes. The wait
 * for a new task is not, and the host may need the core meanwhile. */
#define SPIN_FOR_PATCH 300 /* microseconds */
#define SPIN_FOR_TASK 60

void fp_queue_init(FpQueue *queue)
{
    g_mutex_init(&queue->mutex);
    g_cond_init(&queue->changed);
    queue->threads = 1;
}

void fp_queue_clear(FpQueue *queue)
{
    g_mutex_clear(&queue->mutex);
    g_cond_clear(&queue->changed);
}

static FpTask *task_at(FpQueue *queue, gint64 index)
{
    return &queue->tasks[index % FP_QUEUE_LENGTH];
}

/* Leaves the core to its other hardware thread, and tells a hypervisor that we only wait. */
static inline void relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

/* The next three are called with the mutex held. */
static void announce(FpQueue *queue)
{
    g_atomic_int_inc(&queue->changes);
    g_cond_broadcast(&queue->changed);
}

static void await_change(FpQueue *queue)
{
    int seen = g_atomic_int_get(&queue->changes);

    if (queue->may_spin) {
        int patience = queue->finished < queue->added ? SPIN_FOR_PATCH : SPIN_FOR_TASK;
        gint64 limit = g_get_monotonic_time() + patience;

        g_mutex_unlock(&queue->mutex);
        while (g_atomic_int_get(&queue->changes) == seen && g_get_monotonic_time() < limit)
            relax();
        g_mutex_lock(&queue->mutex);
    }
    while (g_atomic_int_get(&queue->changes) == seen)
        g_cond_wait(&queue->changed, &queue->mutex);
}

/* A thread gets the same part of each launch, as the pixels there are still in its core's cache. */
static void share_out(FpQueue *queue, int patches)
{
    for (int i = 0; i < queue->threads; i++)
        queue->shares[i] = (FpShare){.first = patches * i / queue->threads,
                                     .end = patches * (i + 1) / queue->threads};
}

/* Large helpings first and single patches last, so that the threads finish together. One that has
 * done its own share takes from the far end of the largest that is left. */
static FpShare take_helping(FpQueue *queue)
{
    FpShare *own = &queue->shares[omp_get_thread_num() % queue->threads], *largest = own;

    if (own->first < own->end) {
        int first = own->first;
        own->first += (own->end - first + 2) / 3;
        return (FpShare){.first = first, .end = own->first};
    }
    for (FpShare *share = queue->shares; share < queue->shares + queue->threads; share++)
        if (share->end - share->first > largest->end - largest->first)
            largest = share;
    int end = largest->end;
    largest->end -= (end - largest->first + 2) / 3;
    return (FpShare){.first = largest->end, .end = end};
}

static void work_or_wait(FpQueue *queue)
{
    const FpTask *task = task_at(queue, queue->finished);
    int total = queue->finished < queue->added ? task->patches.columns * task->patches.rows : 0;

    if (queue->patches_taken == total) {
        await_change(queue);
        return;
    }
    if (queue->patches_taken == 0)
        share_out(queue, total);

    FpShare helping = take_helping(queue);
    int count = helping.end - helping.first;
    queue->patches_taken += count;
    g_mutex_unlock(&queue->mutex);
    fp_task_run(task, helping.first, count);
    g_mutex_lock(&queue->mutex);

    queue->patches_done += count;
    if (queue->patches_done == total) {
        queue->finished++;
        queue->patches_taken = queue->patches_done = 0;
        announce(queue);
    }
}

void fp_queue_help(FpQueue *queue, gint64 count)
{
    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&queue->mutex);
    while (queue->finished < count)
        work_or_wait(queue);
}

static void work_until_closed(FpQueue *queue)
{
    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&queue->mutex);
    while (!queue->closed)
        work_or_wait(queue);
}

static void close_queue(FpQueue *queue)
{
    fp_queue_help(queue, queue->added);

    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&queue->mutex);
    queue->closed = TRUE;
    announce(queue);
}

gboolean fp_queue_serve(FpQueue *queue, int threads, FpSessionFunc body, gpointer data)
{
    gboolean ok = FALSE;

    queue->closed = FALSE;
    queue->threads = threads;
    queue->may_spin = threads <= fp_usable_cores();
#pragma omp parallel num_threads(threads)
    if (omp_get_thread_num() == 0) {
        ok = body(data);
        close_queue(queue);
    } else {
        work_until_closed(queue);
    }
    return ok;
}

void fp_queue_add(FpQueue *queue, const FpTask *task)
{
    fp_queue_help(queue, queue->added + 1 - FP_QUEUE_LENGTH);
    *task_at(queue, queue->added) = *task;

    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&queue->mutex);
    if (queue->added++ == queue->finished)
        announce(queue);
}

static gint64 count_finished(FpQueue *queue)
{
    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&queue->mutex);
    return queue->finished;
}

gint64 fp_queue_last_use(FpQueue *queue, const float *memory)
{
    for (gint64 count = queue->added, finished = count_finished(queue); count > finished; count--) {
        const FpIo *io = &task_at(queue, count - 1)->launch.io;
        for (int i = 0; i < FP_MAX_INPUTS; i++)
            if (io->in[i].data == memory || io->out.data == memory)
                return count;
    }
    return 0;
}

gint64 fp_queue_excess(FpQueue *queue, double cost)
{
    for (gint64 count = queue->added, finished = count_finished(queue); count > finished; count--) {
        const FpTask *task = task_at(queue, count - 1);
        cost -= task->launch.cost * fp_rect_area(task->patches.whole);
        if (cost < 0)
            return count;
    }
    return 0;
}

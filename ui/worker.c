/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one thread on which the dialog computes, and talks to its host. GTask is not used because
 * its pool has many threads, and may free a task's data on any of them. */
#include "worker.h"

struct FpWorker {
    GSource source; /* woken when a task has finished */
    GThreadPool *thread;
    GAsyncQueue *finished;
    gint64 n_pushed;
    int n_pictures_waiting; /* atomic */
};

typedef struct {
    const FpTaskFuncs *funcs;
    gpointer data;
    GCancellable *cancellable;
    FpPriority priority;
    gint64 serial;
} Task;

static void free_task(gpointer data)
{
    Task *task = data;
    task->funcs->free(task->data);
    g_object_unref(task->cancellable);
    g_free(task);
}

static int compare_tasks(gconstpointer first, gconstpointer second, G_GNUC_UNUSED gpointer data)
{
    const Task *a = first, *b = second;
    if (a->priority != b->priority)
        return a->priority < b->priority ? -1 : 1;
    return a->serial < b->serial ? -1 : 1;
}

static void run_task(gpointer data, gpointer worker_data)
{
    Task *task = data;
    FpWorker *worker = worker_data;
    g_atomic_int_add(&worker->n_pictures_waiting, -(task->priority == FP_PRIORITY_PICTURE));
    if (!g_cancellable_is_cancelled(task->cancellable))
        task->funcs->run(task->data, task->cancellable);
    g_async_queue_push(worker->finished, task);
    g_source_set_ready_time(&worker->source, 0);
}

static gboolean deliver_tasks(GSource *source, G_GNUC_UNUSED GSourceFunc callback,
                              G_GNUC_UNUSED gpointer data)
{
    FpWorker *worker = (FpWorker *)source;
    g_source_set_ready_time(source, -1);
    for (Task *task; (task = g_async_queue_try_pop(worker->finished));) {
        if (!g_cancellable_is_cancelled(task->cancellable))
            task->funcs->done(task->data);
        free_task(task);
    }
    return G_SOURCE_CONTINUE;
}

FpWorker *fp_worker_new(void)
{
    static GSourceFuncs funcs = {.dispatch = deliver_tasks};
    FpWorker *worker = (FpWorker *)g_source_new(&funcs, sizeof *worker);
    worker->finished = g_async_queue_new_full(free_task);
    worker->thread = g_thread_pool_new(run_task, worker, 1, TRUE, NULL);
    g_thread_pool_set_sort_function(worker->thread, compare_tasks, NULL);
    g_source_attach(&worker->source, NULL);
    return worker;
}

void fp_worker_free(FpWorker *worker)
{
    g_thread_pool_free(worker->thread, FALSE, TRUE);
    g_async_queue_unref(worker->finished);
    g_source_destroy(&worker->source);
    g_source_unref(&worker->source);
}

void fp_worker_push(FpWorker *worker, FpPriority priority, const FpTaskFuncs *funcs, gpointer data,
                    GCancellable *cancellable)
{
    Task *task = g_new(Task, 1);
    *task = (Task){funcs, data, g_object_ref(cancellable), priority, worker->n_pushed++};
    g_atomic_int_add(&worker->n_pictures_waiting, priority == FP_PRIORITY_PICTURE);
    g_thread_pool_push(worker->thread, task, NULL);
}

gboolean fp_worker_is_awaited(FpWorker *worker)
{
    return g_atomic_int_get(&worker->n_pictures_waiting) > 0;
}

void fp_cancel_and_clear(GCancellable **cancellable)
{
    g_cancellable_cancel(*cancellable);
    g_clear_object(cancellable);
}

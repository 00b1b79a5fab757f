/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shares the files among the workers, and puts their results in place. */
#include "batch.h"

#include <glib/gi18n-lib.h>
#include <omp.h>
#include <poll.h>

#include "draft.h"
#include "files.h"
#include "settings/recipe.h"
#include "worker.h"

/* One filters, with every thread, while the others read and write. Each holds a picture. */
#define MAX_WORKERS 4
#define PROGRESS_INTERVAL_MS 100

typedef struct {
    gboolean busy;
    FpOrder order;
    double fraction;
} Task;

typedef struct {
    FpBatch *batch;
    const FpRecipe *recipe;
    FpProcess workers[MAX_WORKERS];
    Task tasks[MAX_WORKERS];
    int n_workers, turn;
    guint n_started, n_ended;
    GHashTable *written;
    gboolean told_of_device;
} Run;

static const FpBatchFile *file_of(const Run *run, const Task *task)
{
    return run->batch->files->pdata[task->order.index];
}

static gboolean hand_out(Run *run, GError **error)
{
    for (int i = 0; i < run->n_workers && run->n_started < run->batch->files->len; i++) {
        Task *task = &run->tasks[i];
        if (task->busy)
            continue;
        if (!run->workers[i].pid && !fp_process_start(run->workers, run->n_workers, i, run->batch,
                                                      run->recipe, run->turn, error))
            return FALSE;

        g_autofree char *token = g_uuid_string_random();
        *task = (Task){TRUE, {run->n_started++}};
        g_strlcpy(task->order.token, token, sizeof task->order.token);
        fp_process_order(&run->workers[i], &task->order);
    }
    return TRUE;
}

/* `failure` is NULL if the draft is ready. */
static void end_task(Run *run, Task *task, const char *failure)
{
    FpBatch *batch = run->batch;
    const FpBatchFile *file = file_of(run, task);
    g_autoptr(GError) error = NULL;

    if (!failure && !fp_draft_publish(file, task->order.token, run->written, &error))
        failure = error->message;
    fp_draft_discard(file, task->order.token);
    task->busy = FALSE;
    run->n_ended++;

    if (failure)
        batch->listener.failure(file->name, failure, batch->listener.data);
    *(failure ? &batch->n_failed : &batch->n_written) += 1;
}

static gboolean take_news(Run *run, int index, GError **error)
{
    const FpBatchListener *listener = &run->batch->listener;
    Task *task = &run->tasks[index];
    FpNews news;
    fp_process_listen(&run->workers[index], &news);
    g_autofree char *text = g_utf8_make_valid(news.text, -1);

    if (news.kind == FP_NEWS_FATAL)
        return fp_fail(error, "%s", text);
    if (news.kind == FP_NEWS_BAD_FORMAT && run->batch->options.format && !run->batch->n_written)
        return fp_refuse(error, "%s", text);

    if (news.kind == FP_NEWS_DEVICE && run->told_of_device)
        return TRUE;
    run->told_of_device |= news.kind == FP_NEWS_DEVICE;

    if (news.kind == FP_NEWS_PROGRESS)
        task->fraction = news.fraction;
    else if (news.kind == FP_NEWS_NOTICE || news.kind == FP_NEWS_DEVICE)
        listener->notice(file_of(run, task)->name, text, listener->data);
    else
        end_task(run, task, news.kind == FP_NEWS_DONE ? NULL : text);
    return TRUE;
}

static gboolean await_news(Run *run, GError **error)
{
    struct pollfd sockets[MAX_WORKERS];
    for (int i = 0; i < run->n_workers; i++)
        sockets[i] = (struct pollfd){run->tasks[i].busy ? run->workers[i].socket : -1, POLLIN};

    if (poll(sockets, run->n_workers, PROGRESS_INTERVAL_MS) > 0)
        for (int i = 0; i < run->n_workers; i++)
            if (sockets[i].revents && !take_news(run, i, error))
                return FALSE;
    return TRUE;
}

static gboolean report_progress(const Run *run, GError **error)
{
    guint first = run->n_started;
    double done = run->n_ended;
    for (int i = 0; i < run->n_workers; i++) {
        if (run->tasks[i].busy) {
            first = MIN(first, run->tasks[i].order.index);
            done += run->tasks[i].fraction;
        }
    }
    if (run->batch->listener.progress(first, done, run->batch->listener.data))
        return TRUE;
    g_set_error_literal(error, FP_ERROR, FP_ERROR_CANCELLED, _("Cancelled"));
    return FALSE;
}

static void mention_idle_maps(const FpBatch *batch, const FpRecipe *recipe)
{
    guint taken = 0;
    for (int i = 0; i < recipe->n_steps; i++)
        taken |= recipe->steps[i].filter->maps;

    for (int map = 0; map < FP_BATCH_N_MAPS; map++) {
        if (batch->options.maps[map] && !(taken & 1U << map)) {
            g_autofree char *name = g_filename_display_name(batch->options.maps[map]);
            batch->listener.notice(name, _("No filter of the recipe takes this kind of map"),
                                   batch->listener.data);
        }
    }
}

gboolean fp_batch_run(FpBatch *batch, const FpRecipe *recipe, GError **error)
{
    g_autoptr(GHashTable) written = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(FILE) turn = batch->files->len > 1 ? tmpfile() : NULL;
    Run run = {
        .batch = batch,
        .recipe = recipe,
        .n_workers = MIN(omp_get_max_threads(), MAX_WORKERS),
        .turn = turn ? fileno(turn) : -1,
        .written = written,
    };

    mention_idle_maps(batch, recipe);
    gboolean ok = TRUE;
    while (ok && run.n_ended < batch->files->len)
        ok = hand_out(&run, error) && report_progress(&run, error) && await_news(&run, error);

    for (int i = 0; i < run.n_workers; i++) {
        fp_process_stop(&run.workers[i]);
        if (run.tasks[i].busy)
            fp_draft_discard(file_of(&run, &run.tasks[i]), run.tasks[i].order.token);
    }
    return ok;
}

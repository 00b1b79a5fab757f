/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Both ends of the conversation with a worker. */
#include "worker.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "devices/devices.h"
#include "draft.h"
#include "files.h"
#include "job.h"

typedef struct {
    const FpBatch *batch;
    int socket;
    GMutex lock; /* of the order */
    FpOrder order;
} Service;

/* FALSE means that the other side has gone. */
static gboolean transfer(int socket, void *message, gsize size, gboolean outward)
{
    for (char *rest = message; size > 0;) {
        const gssize length =
            outward ? send(socket, rest, size, MSG_NOSIGNAL) : read(socket, rest, size);
        if (length < 0 && errno == EINTR)
            continue;
        if (length <= 0)
            return FALSE;
        rest += length;
        size -= length;
    }
    return TRUE;
}

static void tell(const Service *service, FpNewsKind kind, double fraction, const char *text)
{
    FpNews news = {.kind = kind, .fraction = fraction};
    g_strlcpy(news.text, text, sizeof news.text);
    transfer(service->socket, &news, sizeof news, TRUE);
}

static gboolean tell_progress(double fraction, gpointer service)
{
    tell(service, FP_NEWS_PROGRESS, fraction, "");
    return TRUE;
}

static void tell_notice(const char *text, gpointer service)
{
    tell(service, FP_NEWS_NOTICE, 0, text);
}

static gpointer end_with_caller(gpointer data)
{
    Service *service = data;
    while (poll(&(struct pollfd){.fd = service->socket}, 1, -1) < 0)
        continue;

    g_mutex_lock(&service->lock);
    if (*service->order.token)
        fp_draft_discard(service->batch->files->pdata[service->order.index], service->order.token);
    kill(0, SIGKILL);
    return NULL;
}

static void carry_out(Service *service, const FpFileJob *job, const FpOrder *order)
{
    g_mutex_lock(&service->lock);
    service->order = *order;
    g_mutex_unlock(&service->lock);

    g_autoptr(GError) error = NULL;
    gboolean converted =
        fp_file_job_convert(job, service->batch->files->pdata[order->index], order->token, &error);
    g_autofree char *notice = fp_take_device_notice();
    if (notice)
        tell(service, FP_NEWS_DEVICE, 0, notice);
    if (converted)
        tell(service, FP_NEWS_DONE, 1, "");
    else
        tell(service, error->domain == G_OPTION_ERROR ? FP_NEWS_BAD_FORMAT : FP_NEWS_FAILED, 1,
             error->message);
}

G_GNUC_NORETURN static void serve(int socket, const FpBatch *batch, const FpRecipe *recipe,
                                  int turn)
{
    Service service = {batch, socket};
    FpFileJob job = {.recipe = recipe,
                     .options = &batch->options,
                     .turn = turn,
                     .progress = tell_progress,
                     .notice = tell_notice,
                     .data = &service};
    gboolean ready = FALSE;

    /* Standard output may be the result, which no library's chatter must spoil. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    /* Outside the terminal's foreground group, printing could stop us. */
    (void)signal(SIGTTOU, SIG_IGN);
    GThread *watcher = g_thread_new("watcher", end_with_caller, &service);

    for (FpOrder order; transfer(socket, &order, sizeof order, FALSE);) {
        g_autoptr(GError) error = NULL;
        fp_scratch_choose(order.token);
        ready = ready || fp_file_job_prepare(&job, &error);
        if (ready)
            carry_out(&service, &job, &order);
        else
            tell(&service, FP_NEWS_FATAL, 1, error->message);
    }
    g_thread_join(watcher);
    _exit(1);
}

static void forget_signal_handlers(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};

    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        if (signal(numbers[i], SIG_DFL) == SIG_IGN)
            (void)signal(numbers[i], SIG_IGN);
}

gboolean fp_process_start(FpProcess *workers, int n_workers, int index, const FpBatch *batch,
                          const FpRecipe *recipe, int turn, GError **error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return fp_fail_with_errno(error);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);

    (void)fflush(NULL);
    const pid_t pid = fork();
    if (pid < 0) {
        fp_fail_with_errno(error);
        close(ends[0]);
        close(ends[1]);
        return FALSE;
    }
    /* Both do this, as either may run first. */
    setpgid(pid, pid);
    close(ends[pid ? 1 : 0]);
    if (pid) {
        workers[index] = (FpProcess){.pid = pid, .socket = ends[0]};
        return TRUE;
    }

    for (int i = 0; i < n_workers; i++)
        if (workers[i].pid)
            close(workers[i].socket);
    forget_signal_handlers();
    serve(ends[1], batch, recipe, turn);
}

void fp_process_order(const FpProcess *worker, const FpOrder *order)
{
    FpOrder copy = *order;
    transfer(worker->socket, &copy, sizeof copy, TRUE);
}

int fp_process_stop(FpProcess *worker)
{
    int status = 0;
    if (!worker->pid)
        return status;

    kill(-worker->pid, SIGKILL);
    while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    /* Its children are not ours to wait for, but should be gone before their files are removed. */
    for (int tries = 0; tries < 50 && kill(-worker->pid, 0) == 0; tries++)
        g_usleep(10 * G_TIME_SPAN_MILLISECOND);
    close(worker->socket);
    worker->pid = 0;
    return status;
}

void fp_process_listen(FpProcess *worker, FpNews *news)
{
    if (transfer(worker->socket, news, sizeof *news, FALSE))
        return;

    const int status = fp_process_stop(worker);
    *news = (FpNews){.kind = FP_NEWS_FAILED, .fraction = 1};
    g_snprintf(news->text, sizeof news->text,
               _("The process that worked on it crashed or was killed (%s); the file may be "
                 "corrupt, or memory short"),
               g_strsignal(WIFSIGNALED(status) ? WTERMSIG(status) : SIGABRT));
}

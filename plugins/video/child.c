/* SPDX-License-Identifier: GPL-3.0-or-later */
/* ffmpeg and ffprobe as child processes: their arguments, their pipes and their complaints. */
#define _GNU_SOURCE /* for F_SETPIPE_SZ */
#include "child.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "flowpaint.h"

#define CONTAINERS "mov,matroska,avi,mpegts,mpeg,asf,flv,ogg,mxf,dv,nut,ivf,yuv4mpegpipe"
#define FILE_PROTOCOL "file:"
#define MAX_LOG_LINES 64
#define QUOTED_LINES 2
#define QUOTED_LENGTH 160
#define PIPE_SIZE (1 << 20)

enum { INPUT, OUTPUT, LOG, EXTRA, N_PIPES }; /* as the child numbers them */

struct FpChild {
    GPtrArray *arguments;
    GSubprocess *process;
    FILE *pipes[N_PIPES];
    GThread *listener;
    GPtrArray *log;
    GCancellable *stop;
    gulong on_stop;
};

GPtrArray *fp_arguments_new(const char *program)
{
    GPtrArray *arguments = g_ptr_array_new_with_free_func(g_free);

    fp_arguments_add(arguments, "%s -loglevel repeat+error", program);
    return arguments;
}

void fp_arguments_add(GPtrArray *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);

    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    for (char **word = words; *word; word++)
        g_ptr_array_add(arguments, g_strdup(*word));
}

void fp_arguments_add_file(GPtrArray *arguments, const char *path)
{
    g_ptr_array_add(arguments, g_strconcat(FILE_PROTOCOL, path, NULL));
}

void fp_arguments_add_input(GPtrArray *arguments, const char *path)
{
    fp_arguments_add(arguments, "-protocol_whitelist file -format_whitelist " CONTAINERS " -i");
    fp_arguments_add_file(arguments, path);
}

static char *read_line(FILE *stream)
{
    g_autoptr(GString) line = g_string_new(NULL);

    for (int c; (c = getc(stream)) != EOF; g_string_append_c(line, (char)c))
        if (c == '\n')
            return g_utf8_make_valid(line->str, (gssize)line->len);
    return NULL;
}

/* A child that nobody listened to would stall once the pipe was full. */
static gpointer keep_log(gpointer data)
{
    FpChild *child = data;

    for (char *line; (line = read_line(child->pipes[LOG]));) {
        if (child->log->len == MAX_LOG_LINES)
            g_ptr_array_remove_index(child->log, MAX_LOG_LINES / 2);
        g_ptr_array_add(child->log, line);
    }
    g_ptr_array_add(child->log, NULL);
    return NULL;
}

static gboolean open_pipe(FpChild *child, GSubprocessLauncher *launcher, int number, GError **error)
{
    static void (*const take_standard[])(GSubprocessLauncher *, int) = {
        [INPUT] = g_subprocess_launcher_take_stdin_fd,
        [OUTPUT] = g_subprocess_launcher_take_stdout_fd,
        [LOG] = g_subprocess_launcher_take_stderr_fd,
    };
    int ends[2], ours = number == INPUT;

    if (!g_unix_open_pipe(ends, FD_CLOEXEC, error))
        return FALSE;
#ifdef F_SETPIPE_SZ
    /* At the usual 64 kB, one frame takes hundreds of switches between the two processes. */
    if (number == INPUT || number == OUTPUT)
        (void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
#endif
    child->pipes[number] = fdopen(ends[ours], ours ? "wb" : "rb");
    if (number == INPUT)
        (void)setvbuf(child->pipes[number], NULL, _IONBF, 0);
    if (number == EXTRA)
        g_subprocess_launcher_take_fd(launcher, ends[!ours], EXTRA);
    else
        take_standard[number](launcher, ends[!ours]);
    return TRUE;
}

static gboolean spawn(FpChild *child, GPtrArray *arguments, FpChildPipes pipes, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        pipes & FP_CHILD_OUTPUT ? G_SUBPROCESS_FLAGS_NONE : G_SUBPROCESS_FLAGS_STDOUT_SILENCE);

    g_subprocess_launcher_setenv(launcher, "AV_LOG_FORCE_NOCOLOR", "1", TRUE);
    if (!open_pipe(child, launcher, LOG, error) ||
        (pipes & FP_CHILD_INPUT && !open_pipe(child, launcher, INPUT, error)) ||
        (pipes & FP_CHILD_OUTPUT && !open_pipe(child, launcher, OUTPUT, error)) ||
        (pipes & FP_CHILD_EXTRA && !open_pipe(child, launcher, EXTRA, error)))
        return FALSE;
    g_ptr_array_add(arguments, NULL);
    child->process =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments->pdata, error);
    return child->process != NULL;
}

static void kill_process(G_GNUC_UNUSED GCancellable *stop, gpointer process)
{
    g_subprocess_force_exit(process);
}

FpChild *fp_child_start(GPtrArray *arguments, FpChildPipes pipes, GCancellable *stop,
                        GError **error)
{
    const char *program = arguments->pdata[0];
    g_autofree char *found = g_find_program_in_path(program);
    if (!found) {
        g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT,
                    _("Video needs the program “%s”, which is not on the PATH. Install ffmpeg; on "
                      "Debian and Ubuntu: sudo apt install ffmpeg"),
                    program);
        return NULL;
    }

    g_autoptr(FpChild) child = g_new0(FpChild, 1);
    child->arguments = g_ptr_array_ref(arguments);
    child->log = g_ptr_array_new_with_free_func(g_free);
    if (!spawn(child, arguments, pipes, error))
        return NULL;
    child->listener = g_thread_new("ffmpeg's log", keep_log, child);
    child->stop = g_object_ref(stop);
    child->on_stop = g_cancellable_connect(stop, G_CALLBACK(kill_process), child->process, NULL);
    return g_steal_pointer(&child);
}

static void close_pipe(FpChild *child, int number)
{
    if (child->pipes[number])
        (void)fclose(g_steal_pointer(&child->pipes[number]));
}

void fp_child_free(FpChild *child)
{
    if (child->process) {
        g_subprocess_force_exit(child->process);
        fp_child_finish(child);
        g_cancellable_disconnect(child->stop, child->on_stop);
        g_object_unref(child->stop);
        g_object_unref(child->process);
    }
    for (int number = 0; number < N_PIPES; number++)
        close_pipe(child, number);
    g_ptr_array_unref(child->arguments);
    g_ptr_array_unref(child->log);
    g_free(child);
}

gboolean fp_child_read(FpChild *child, void *bytes, gsize size)
{
    return fread(bytes, 1, size, child->pipes[OUTPUT]) == size;
}

gboolean fp_child_write(FpChild *child, const void *bytes, gsize size)
{
    return fwrite(bytes, 1, size, child->pipes[INPUT]) == size;
}

char *fp_child_read_line(FpChild *child, FpChildPipes pipe)
{
    return read_line(child->pipes[pipe == FP_CHILD_EXTRA ? EXTRA : OUTPUT]);
}

gboolean fp_child_finish(FpChild *child)
{
    close_pipe(child, INPUT);
    close_pipe(child, OUTPUT);
    close_pipe(child, EXTRA);
    g_subprocess_wait(child->process, NULL, NULL);
    if (child->listener)
        g_thread_join(g_steal_pointer(&child->listener));
    return g_subprocess_get_successful(child->process);
}

const char *const *fp_child_get_log(const FpChild *child)
{
    return (const char *const *)child->log->pdata;
}

gboolean fp_child_blamed_a_file(const FpChild *child)
{
    for (const char *const *line = fp_child_get_log(child); *line; line++)
        if (**line != '[' && strstr(*line, FILE_PROTOCOL))
            return TRUE;
    return FALSE;
}

/* A line of the log without its addresses, as in "[h264 @ 0x55d0c8] no frame!", or our own way of
 * naming files. */
static char *message_of(const FpChild *child, const char *line)
{
    while (*line == '[' && strstr(line, "] "))
        line = strstr(line, "] ") + 2;

    char *message = g_strdup(line);
    for (char **word = (char **)child->arguments->pdata; *word; word++) {
        if (!g_str_has_prefix(*word, FILE_PROTOCOL))
            continue;
        g_auto(GStrv) around = g_strsplit(message, *word, -1);
        g_autofree char *name = g_filename_display_basename(*word + strlen(FILE_PROTOCOL));
        g_free(message);
        message = g_strjoinv(name, around);
    }
    return message;
}

static char *describe_end(const FpChild *child)
{
    const char *const *log = fp_child_get_log(child);

    if (g_subprocess_get_if_signaled(child->process))
        return g_strdup_printf(_("ffmpeg was ended by a signal (%s)"),
                               g_strsignal(g_subprocess_get_term_sig(child->process)));
    if (!*log)
        return g_strdup_printf(_("ffmpeg stopped early, with status %d"),
                               g_subprocess_get_exit_status(child->process));

    GString *quoted = g_string_new(NULL);
    for (int i = 0; i < QUOTED_LINES && log[i]; i++) {
        g_autofree char *message = message_of(child, log[i]);
        g_autofree char *start =
            g_utf8_substring(message, 0, MIN(g_utf8_strlen(message, -1), QUOTED_LENGTH));
        g_string_append_printf(quoted, "%s%s", i ? "; " : "", start);
    }
    return g_string_free(quoted, FALSE);
}

gboolean fp_child_fail(const FpChild *child, const char *what, GError **error)
{
    g_autofree char *cause = describe_end(child);

    g_set_error(error, FP_ERROR, FP_ERROR_INPUT, "%s: %s", what, cause);
    return FALSE;
}

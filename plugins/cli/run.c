/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Works through the files, with a progress line, messages by file name, and Ctrl-C. */
#include "run.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>

#include "common/batch-report.h"
#include "progress.h"

static volatile sig_atomic_t fatal_signal;
static gboolean for_plug_in;

static void on_signal(int number)
{
    fatal_signal = number;
}

static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};

    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        struct sigaction inherited;
        /* Under nohup, a hang-up stays ignored. */
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
    }
    (void)signal(SIGPIPE, SIG_IGN);
}

void fp_report_to_plug_in(void)
{
    for_plug_in = TRUE;
}

/* Returns FALSE if the plug-in has gone. */
static gboolean report(FpReport kind, double number, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GVariant) event =
        g_variant_ref_sink(g_variant_new(FP_REPORT_TYPE, kind, number, valid));
    g_autofree char *line = g_variant_print(event, FALSE);
    return puts(line) != EOF && fflush(stdout) == 0;
}

FpExit fp_exit_with(const GError *error, FpExit status)
{
    if (for_plug_in)
        report(status == FP_EXIT_USAGE ? FP_REPORT_BAD_USAGE : FP_REPORT_ERROR, 0, error->message);
    else
        g_printerr("%s: %s\n", g_get_prgname(), error->message);
    if (!for_plug_in && error->domain == G_OPTION_ERROR)
        g_printerr(_("Try “%s --help”.\n"), g_get_prgname());
    return status;
}

static gboolean on_progress(guint index, double done, gpointer data)
{
    FpProgress *progress = data;
    if (for_plug_in)
        return report(FP_REPORT_PROGRESS, done / progress->n_files, "") && !fatal_signal;
    fp_progress_show(progress, index, done);
    return !fatal_signal;
}

static void tell(FpProgress *progress, FpReport kind, const char *name, const char *text)
{
    g_autofree char *line = g_strdup_printf("%s: %s", name, text);

    fp_progress_hide(progress);
    if (for_plug_in)
        report(kind, 0, line);
    else if (!fatal_signal)
        g_printerr("%s: %s\n", g_get_prgname(), line);
}

static void on_notice(const char *name, const char *text, gpointer progress)
{
    tell(progress, FP_REPORT_NOTICE, name, text);
}

static void on_failure(const char *name, const char *text, gpointer progress)
{
    tell(progress, FP_REPORT_FAILURE, name, text);
}

static FpExit conclude(const FpBatch *batch)
{
    const guint n_files = batch->n_written + batch->n_failed;

    if (for_plug_in)
        report(FP_REPORT_END, batch->n_written, "");
    else if (batch->n_failed && n_files > 1)
        g_printerr(_("%s: %u of %u files failed\n"), g_get_prgname(), batch->n_failed, n_files);
    return batch->n_failed ? FP_EXIT_FAILED : FP_EXIT_DONE;
}

FpExit fp_run_batch(const FpRecipe *recipe, const char *const *inputs, const char *output,
                    const FpBatchOptions *options)
{
    FpProgress progress = {0};
    const FpBatchListener listener = {
        .progress = on_progress, .notice = on_notice, .failure = on_failure, .data = &progress};
    g_autoptr(GError) error = NULL;
    g_autoptr(FpBatch) batch = fp_batch_new(inputs, output, options, &listener, &error);

    if (batch) {
        catch_signals();
        fp_progress_init(&progress, batch->files->len);
        fp_batch_run(batch, recipe, &error);
        fp_progress_hide(&progress);
    }
    if (fatal_signal) {
        if (!for_plug_in && error)
            g_printerr(_("%s: Interrupted; no unfinished file is left\n"), g_get_prgname());
        (void)signal(fatal_signal, SIG_DFL);
        (void)raise(fatal_signal);
    }
    if (error)
        return fp_exit_with(error,
                            error->domain == G_OPTION_ERROR ? FP_EXIT_USAGE : FP_EXIT_FAILED);
    return batch ? conclude(batch) : FP_EXIT_FAILED;
}

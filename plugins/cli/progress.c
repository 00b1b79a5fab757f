/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the progress line and estimates the time left. */
#include "progress.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <unistd.h>

#define REDRAW_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)
#define CLEAR_LINE "\r\033[K"

void fp_progress_init(FpProgress *progress, guint n_files)
{
    *progress = (FpProgress){
        .n_files = n_files,
        .enabled = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0,
    };
}

static char *format_duration(double duration)
{
    const long seconds = lround(ceil(duration));
    if (seconds < 3600)
        return g_strdup_printf("%ld:%02ld", seconds / 60, seconds % 60);
    return g_strdup_printf("%ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

void fp_progress_show(FpProgress *progress, guint index, double files)
{
    const gint64 now = g_get_monotonic_time();

    if (!progress->origin_time && files > 0) {
        progress->origin_time = now;
        progress->origin_files = files;
    }
    if (!progress->enabled || (progress->visible && now - progress->drawn_at < REDRAW_INTERVAL))
        return;
    progress->visible = TRUE;
    progress->drawn_at = now;

    const int percent = (int)(100 * files / progress->n_files);
    const double elapsed = (double)(now - progress->origin_time) / G_TIME_SPAN_SECOND;
    g_autofree char *line = NULL;
    if (progress->origin_time && elapsed >= 0.5 && files > progress->origin_files) {
        const double pace = elapsed / (files - progress->origin_files);
        g_autofree char *left = format_duration(pace * (progress->n_files - files));
        line = g_strdup_printf(_("File %u of %u, %d%%, %s left"), index + 1, progress->n_files,
                               percent, left);
    } else {
        line = g_strdup_printf(_("File %u of %u, %d%%"), index + 1, progress->n_files, percent);
    }
    g_printerr(CLEAR_LINE "%s", line);
}

void fp_progress_hide(FpProgress *progress)
{
    if (progress->visible)
        g_printerr(CLEAR_LINE);
    progress->visible = FALSE;
}

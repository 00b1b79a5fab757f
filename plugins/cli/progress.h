/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The progress line on standard error, shown only on a terminal. */
#pragma once

#include <glib.h>

typedef struct {
    guint n_files;
    gboolean enabled, visible;
    gint64 drawn_at;
    /* The first sign of work, from which the pace is taken. */
    gint64 origin_time;
    double origin_files;
} FpProgress;

void fp_progress_init(FpProgress *progress, guint n_files);
/* The file at `index` is in hand, and `files` are done, counting fractions. */
void fp_progress_show(FpProgress *progress, guint index, double files);
/* Clears the line, for a message or for good. */
void fp_progress_hide(FpProgress *progress);

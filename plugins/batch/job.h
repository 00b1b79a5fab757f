/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a worker does with one file: read, filter, write. */
#pragma once

#include "batch.h"
#include "maps.h"

typedef struct {
    const FpRecipe *recipe;
    const FpBatchOptions *options;
    int turn; /* a file to lock while filtering, or -1 */
    FpProgressFunc progress;
    void (*notice)(const char *text, gpointer data);
    gpointer data;
    FpMaps *maps;
} FpFileJob;

/* Starts libvips and reads the maps, once in a process. */
gboolean fp_file_job_prepare(FpFileJob *job, GError **error);
/* Leaves the result in the file's draft. The message leaves the input's name to the caller, and is
 * a G_OPTION_ERROR if nothing can write the format. */
gboolean fp_file_job_convert(const FpFileJob *job, const FpBatchFile *file, const char *token,
                             GError **error);

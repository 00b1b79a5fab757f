/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file job: which files there are, where each goes, and how it gets there safely.
 *
 * The calling process plans, and puts finished files in place. Each file is read, filtered and
 * written by a forked worker, so the caller must not have started any thread. */
#pragma once

#include "flowpaint.h"
#include "video/video.h"

#define FP_BATCH_DEFAULT_QUALITY 90
#define FP_BATCH_N_MAPS (FP_MAP_TEXTURE + 1)
/* The name of standard input or output. */
#define FP_BATCH_STREAM "-"

typedef struct {
    const char *format; /* an extension; NULL keeps each input's own */
    int quality;        /* 1 to 100 */
    int steady;         /* of clips: 0 to FP_VIDEO_MAX_STEADY */
    gboolean clips;     /* a folder stands for these too */
    gboolean skip_existing, overwrite_inputs, recursive, strip;
    const char *maps[FP_BATCH_N_MAPS]; /* a file for each FpMap, or NULL */
} FpBatchOptions;

/* How the job tells of itself. A `name` is fit to show. */
typedef struct {
    /* The first file in hand is at `index`, and `done` counts files and their fractions. It is
     * called at least ten times a second, and returning FALSE cancels the job. */
    gboolean (*progress)(guint index, double done, gpointer data);
    /* Something was skipped, or left out of a result. */
    void (*notice)(const char *name, const char *text, gpointer data);
    void (*failure)(const char *name, const char *text, gpointer data);
    gpointer data;
} FpBatchListener;

typedef struct {
    char *name;           /* as the user gave it, fit for a message */
    char *input, *output; /* absolute, or NULL for a standard stream */
    char *place;          /* its path from the folder in which it was found, or its base name */
    char *extension;      /* the format that was asked for; NULL for the input's own */
} FpBatchFile;

typedef struct {
    GPtrArray *files; /* of FpBatchFile: those that are to be done */
    FpBatchOptions options;
    FpBatchListener listener;
    guint n_written, n_failed;
} FpBatch;

/* Pairs each input with its output, and creates the output folder. A folder among the inputs
 * stands for the pictures in it. A request that is wrong in itself, such as one that would
 * overwrite an input, fails with G_OPTION_ERROR. The options' strings must outlive the batch. */
FpBatch *fp_batch_new(const char *const *inputs, const char *output, const FpBatchOptions *options,
                      const FpBatchListener *listener, GError **error);
void fp_batch_free(FpBatch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpBatch, fp_batch_free)

/* A file that fails goes to the listener, leaves its output as it was, and does not stop the
 * others. An error is a cancel, or what would befall every file: G_OPTION_ERROR for a format that
 * nothing can write. */
gboolean fp_batch_run(FpBatch *batch, const FpRecipe *recipe, GError **error);

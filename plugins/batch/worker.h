/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A process that converts one file after another.
 *
 * So a decoder that crashes costs one file, a cancel need not wait for an encoder, and one file is
 * read or written while another is filtered. A worker leads a process group, which holds any
 * program that it starts. If the caller dies, the worker tidies up and ends its group. */
#pragma once

#include <sys/types.h>

#include "batch.h"

typedef struct {
    guint index;    /* in the batch's files */
    char token[40]; /* see fp_scratch_choose() */
} FpOrder;

typedef enum {
    FP_NEWS_PROGRESS,
    FP_NEWS_NOTICE,
    FP_NEWS_DEVICE, /* a notice that every worker may have to give */
    /* Each of these is the last news of an order. */
    FP_NEWS_DONE,
    FP_NEWS_FAILED,
    FP_NEWS_BAD_FORMAT, /* nothing can write the format that was asked for */
    FP_NEWS_FATAL,      /* the same would befall every file */
} FpNewsKind;

typedef struct {
    FpNewsKind kind;
    double fraction;
    char text[2048];
} FpNews;

typedef struct {
    pid_t pid; /* 0 while there is no process */
    int socket;
} FpProcess;

/* Starts the one at `index` of the `n_workers`. They take turns to filter by locking the file
 * `turn`, or do not if it is -1. */
gboolean fp_process_start(FpProcess *workers, int n_workers, int index, const FpBatch *batch,
                          const FpRecipe *recipe, int turn, GError **error);
/* If the worker has died, fp_process_listen() will say so. */
void fp_process_order(const FpProcess *worker, const FpOrder *order);
/* Waits for news. A worker's death is told as a failure, after which it has no process. */
void fp_process_listen(FpProcess *worker, FpNews *news);
/* Ends the whole group at once, and returns the worker's status as waitpid() gives it. */
int fp_process_stop(FpProcess *worker);

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Launches waiting their turn, and the threads that work them off.
 *
 * Launches run strictly in order, each shared out in patches. The thread that adds them is free to
 * move pixels to and from the host meanwhile, and helps when it has nothing else to do. Threads
 * wait here and not at OpenMP's barriers, which spin, and so crawl when another program wants a
 * core. */
#pragma once

#include "cpu/task.h"

#define FP_QUEUE_LENGTH 64
#define FP_MAX_THREADS 256

/* A run of a task's patches. */
typedef struct {
    int first, end;
} FpShare;

typedef struct {
    GMutex mutex;
    GCond changed;
    int changes; /* counts them, for threads that watch without the mutex */
    gboolean closed;
    int threads;
    gboolean may_spin;             /* only while every thread has a core */
    FpTask tasks[FP_QUEUE_LENGTH]; /* task n is at n modulo the length */
    gint64 added, finished;
    int patches_taken, patches_done; /* of the oldest task */
    FpShare shares[FP_MAX_THREADS];  /* and what is left of it for each thread */
} FpQueue;

void fp_queue_init(FpQueue *queue);
void fp_queue_clear(FpQueue *queue);

/* Calls `body` on this thread, while up to `threads - 1` others serve the queue. Without others,
 * tasks run only in fp_queue_help(). */
gboolean fp_queue_serve(FpQueue *queue, int threads, FpSessionFunc body, gpointer data);

void fp_queue_add(FpQueue *queue, const FpTask *task);
/* Works until the first `count` tasks are finished. */
void fp_queue_help(FpQueue *queue, gint64 count);

/* How many tasks must finish before the host may overwrite this memory. */
gint64 fp_queue_last_use(FpQueue *queue, const float *memory);
/* How many must finish for the rest to cost no more than this. */
gint64 fp_queue_excess(FpQueue *queue, double cost);

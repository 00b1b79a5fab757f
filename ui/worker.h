/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one thread on which the dialog computes, and talks to its host. */
#pragma once

#include <gio/gio.h>

typedef struct FpWorker FpWorker;

/* Waiting tasks start in this order. */
typedef enum { FP_PRIORITY_PICTURE, FP_PRIORITY_THUMBNAIL } FpPriority;

typedef struct {
    void (*run)(gpointer data, GCancellable *cancellable); /* on the worker's thread */
    void (*done)(gpointer data); /* on the main thread, and never after a cancel */
    GDestroyNotify free;         /* on the main thread, always */
} FpTaskFuncs;

FpWorker *fp_worker_new(void);
/* Waits for the tasks, so cancel them first. No `done` is called any more. */
void fp_worker_free(FpWorker *worker);

void fp_worker_push(FpWorker *worker, FpPriority priority, const FpTaskFuncs *funcs, gpointer data,
                    GCancellable *cancellable);

/* Whether a task of FP_PRIORITY_PICTURE is waiting for the running one. Any thread may ask. */
gboolean fp_worker_is_awaited(FpWorker *worker);

/* Cancels and drops `*cancellable`, if there is one. */
void fp_cancel_and_clear(GCancellable **cancellable);

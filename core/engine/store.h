/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end's memory: buffers to reuse, and the cache of kept planes. */
#pragma once

#include "engine/backend.h"
#include "engine/graph.h"

/* A rectangle of a plane in memory. */
typedef struct {
    FpView view;
    FpRect rect;
    gsize bytes;
    guint64 key;       /* of the plane, once all its pixels are there to keep; else 0 */
    gboolean constant; /* a table, which outlives the picture */
    int users;
    GList link;
} FpWindow;

typedef struct {
    FpBackend *backend;
    GQueue windows;  /* the most recently released first */
    gboolean frugal; /* keeps less, as the dialog holds much else */
} FpStore;

/* Memory for `rect` of the plane, for the caller to fill and then release. */
FpWindow *fp_store_acquire(FpStore *store, const FpPlane *plane, FpRect rect, GError **error);
/* Lets later callers find a filled window, until its memory is wanted for something else. */
void fp_store_keep(FpWindow *window, const FpPlane *plane);
/* A kept window that covers `rect`, to be released after use, or NULL. */
FpWindow *fp_store_find(FpStore *store, const FpPlane *plane, FpRect rect);
gboolean fp_store_holds(FpStore *store, const FpPlane *plane, FpRect rect);
void fp_store_release(FpStore *store, FpWindow *window);

/* Forgets the kept windows that are not in use and not constant. Their memory stays, for reuse. */
void fp_store_forget(FpStore *store);
/* Gives all memory back. No window may be in use. */
void fp_store_clear(FpStore *store);

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end's memory: spare buffers to reuse, and those that hold kept planes. */
#pragma once

#include "graph/graph.h"
#include "kernels/backend.h"

/* A rectangle of a plane in memory. */
typedef struct {
    FpPlaneView view;
    FpRect rect;
    gsize bytes;
    guint64 key;       /* of the plane, once all its pixels are there to keep; else 0 */
    gboolean constant; /* a table, which outlives the picture */
    int users;
    GList link;
} FpBuffer;

typedef struct {
    FpBackend *backend;
    GQueue buffers;  /* the most recently released first */
    gboolean frugal; /* keeps less, as the dialog holds much else */
} FpCache;

/* Memory for `rect` of the plane, for the caller to fill and then release. */
FpBuffer *fp_cache_acquire(FpCache *cache, const FpPlane *plane, FpRect rect, GError **error);
/* Lets later callers find a filled buffer, until its memory is wanted for something else. */
void fp_cache_keep(FpBuffer *buffer, const FpPlane *plane);
/* A kept buffer that covers `rect`, to be released after use, or NULL. */
FpBuffer *fp_cache_find(FpCache *cache, const FpPlane *plane, FpRect rect);
gboolean fp_cache_holds(FpCache *cache, const FpPlane *plane, FpRect rect);
void fp_cache_release(FpCache *cache, FpBuffer *buffer);

/* Forgets the kept buffers that are not in use and not constant. Their memory stays, for reuse. */
void fp_cache_forget(FpCache *cache);
/* Gives all memory back. No buffer may be in use. */
void fp_cache_clear(FpCache *cache);

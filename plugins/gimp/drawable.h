/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A layer, mask or channel as a source of pixels for core. Any thread may call these. */
#pragma once

#include <gegl.h>

#include "flowpaint.h"
#include "pixels.h"
#include "read-ahead.h"
#include "snapshot.h"

typedef struct {
    gint32 id;
    FpRect extent; /* counted from the corner of the drawable that is being filtered */
    gboolean has_alpha;
    const Babl *original_format;
    FpSnapshot snapshot;
    GeglBuffer *buffer; /* the snapshot's */
    FpPixelFormat pixels;
    FpReadAhead *ahead; /* or NULL */
} FpDrawable;

/* Refuses, naming the cause, what no filter can read: an ID that is stale or in no image, an
 * indexed image, a layer group. */
gboolean fp_drawable_check(gint32 id, GError **error);
/* Checks it too. It keeps the pixels that it has now. */
FpDrawable *fp_drawable_open(gint32 id, GError **error);
/* The same, as a new effect would see it; or, with `replacing`, as its Flowpaint effect does. */
FpDrawable *fp_drawable_open_under_effect(gint32 id, gboolean replacing, GError **error);
/* Opens any drawable as a map for `target`, placed over it as GIMP shows the two. */
FpDrawable *fp_drawable_open_map(gint32 id, FpMap map, gint32 target, GError **error);
/* The selection of `target`'s image, placed over it. Red holds how far a pixel is selected; beyond
 * the extent nothing is. NULL if there is no selection, when the whole drawable is filtered. */
FpDrawable *fp_drawable_open_selection(gint32 target);
void fp_drawable_free(FpDrawable *drawable);

/* For a drawable that one run will read through. It must then be freed without the session's lock.
 */
void fp_drawable_read_ahead(FpDrawable *drawable);

/* An FpReadFunc whose data is an FpDrawable. It fails once the drawable has been deleted. */
gboolean fp_drawable_read(const FpRect *rect, float *rgba, gsize stride, gpointer drawable,
                          GError **error);
/* A renderer of `drawable`, which must outlive it, on as many threads as GIMP allows. */
FpRenderer *fp_drawable_new_renderer(FpDrawable *drawable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpDrawable, fp_drawable_free)

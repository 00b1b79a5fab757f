/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Detail that the user has painted, kept as strokes, and the map that they make. It needs no GTK.
 */
#pragma once

#include "flowpaint.h"

/* A point on the path of the brush, in the picture's pixels from its corner. A painting is a GBytes
 * of these, in the order in which they were made. */
typedef struct {
    float x, y, radius;
    guint16 starts; /* the first of a stroke */
    guint16 erases;
} FpDab;

/* Lays the strokes on `grey`, which is `area` of the picture at `zoom`, from 0 to 1. */
void fp_painting_lay(const FpDab *dabs, gsize n_dabs, double zoom, const FpRect *area, float *grey);

/* A picture as fp_renderer_set_map() takes it. Without `read` there is none. */
typedef struct {
    FpRect extent;
    FpReadFunc read;
    gpointer data;
} FpMapPicture;

/* A painting on top of another detail map. */
typedef struct {
    FpMapPicture under;
    GBytes *painting; /* borrowed, or NULL */
    int x, y;         /* where the painted picture's corner lies in the map */
    double zoom;
} FpPaintedMap;

/* An FpReadFunc for an FpPaintedMap. Its greys are those of 8 bits, so a channel can hold them. */
gboolean fp_painted_map_read(const FpRect *rect, float *rgba, gsize stride, gpointer map,
                             GError **error);
/* Makes `map`, which must outlive that use, the detail map of a picture of this extent. */
void fp_painted_map_attach(FpPaintedMap *map, FpRenderer *renderer, const FpRect *extent);

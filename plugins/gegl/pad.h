/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An input pad of an operation, as the renderer reads it. */
#pragma once

#include <gegl-plugin.h>

#include "flowpaint.h"

/* What a pad offers. A renderer holds for as long as this stays the same. */
typedef struct {
    GeglRectangle bounds; /* empty when nothing is connected */
    const Babl *format;   /* core's pixel format, in the primaries of the operation's picture */
    gboolean has_alpha;
} FpPadShape;

#define FP_PAD_DELIVERIES 8

/* A buffer that GEGL has handed over, and the region in which it holds pixels. */
typedef struct {
    GeglBuffer *buffer;
    GeglRectangle region;
} FpDelivery;

/* Neighbouring chunks all read the same large region, and GEGL would run the operations upstream
 * over the whole of it for each. So a pad keeps its latest deliveries, and asks only once. */
typedef struct {
    const char *name; /* NULL if the operation has no such pad */
    FpPadShape shape;
    gboolean changed;                   /* the pixels, since the last request */
    FpDelivery kept[FP_PAD_DELIVERIES]; /* the newest first */
    /* For the chunk being processed. GEGL gives no buffer for a map that is out of reach. */
    GeglBuffer *buffer;
    int level;
} FpPad;

void fp_pad_clear(FpPad *pad);
/* Of the buffer that it has last received. */
gboolean fp_pad_holds_integers(const FpPad *pad);

/* Core's pixel format in the primaries of the picture on the operation's `input` pad. */
const Babl *fp_pad_format(GeglOperation *operation);
/* Updates the shape, and says whether it has changed. */
gboolean fp_pad_follow(FpPad *pad, GeglOperation *operation);

/* What GEGL has to compute so that `region` can be read: all of it, or nothing. */
GeglRectangle fp_pad_request(FpPad *pad, const GeglRectangle *region);
/* Makes a requested region ready for fp_pad_read(), for as long as the context lasts. */
void fp_pad_receive(FpPad *pad, GeglOperationContext *context, const GeglRectangle *region,
                    int level);

/* The extent to give core: `storage` filled in, or NULL for an endless plane. */
const FpRect *fp_pad_extent(const FpPad *pad, FpRect *storage);
/* An FpReadFunc whose data is an FpPad. */
gboolean fp_pad_read(const FpRect *rect, float *rgba, gsize stride, gpointer data, GError **error);

/* GEGL's infinite plane, even after a shift or a crop on one side. */
static inline gboolean fp_rectangle_is_endless(const GeglRectangle *rectangle)
{
    return MAX(rectangle->width, rectangle->height) > G_MAXINT / 4;
}

static inline FpRect fp_rect_from_gegl(const GeglRectangle *rectangle)
{
    return (FpRect){rectangle->x, rectangle->y, rectangle->width, rectangle->height};
}

static inline GeglRectangle fp_rect_to_gegl(const FpRect *rect)
{
    return (GeglRectangle){rect->x, rect->y, rect->width, rect->height};
}

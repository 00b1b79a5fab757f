/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pixels as a file stores them, with any rectangle within reach. Decoders and encoders go from top
 * to bottom, and the filters by tiles. Rasters are held in memory up to a fixed total, and beyond
 * it in a temporary file. */
#pragma once

#include "flowpaint.h"
#include "image.h"

typedef struct {
    int width, height, bands; /* grey or RGB, and then any alpha */
    VipsBandFormat format;
    gsize pixel_size, row_size;
    guint8 *memory; /* NULL if it is in the file */
    goffset offset; /* in the file */
} FpRaster;

FpRaster *fp_raster_new(int width, int height, int bands, VipsBandFormat format, GError **error);
/* Computes `image`, from top to bottom. */
FpRaster *fp_raster_decode(VipsImage *image, GError **error);
FpRaster *fp_raster_ref(FpRaster *raster);
void fp_raster_unref(FpRaster *raster);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpRaster, fp_raster_unref)

static inline gboolean fp_raster_has_alpha(const FpRaster *raster)
{
    return raster->bands % 2 == 0;
}

/* The pixels of `rect`, in rows `stride` bytes apart. They may be put in `buffer`. */
const guint8 *fp_raster_get(const FpRaster *raster, const FpRect *rect, GByteArray *buffer,
                            gsize *stride, GError **error);
static inline const guint8 *fp_raster_row(const FpRaster *raster, int y, GByteArray *buffer,
                                          GError **error)
{
    return fp_raster_get(raster, &(FpRect){0, y, raster->width, 1}, buffer, &(gsize){0}, error);
}

/* Stores `count` pixels, which may run on into the following rows. */
gboolean fp_raster_put(FpRaster *raster, int x, int y, const void *pixels, gsize count,
                       GError **error);

/* Fills a raster tile by tile. A tile's rows are short, and in the file each would cost a system
 * call, so those of tiles that lie side by side are joined first. Start with all else zero. */
typedef struct {
    FpRaster *raster;
    FpRect held; /* in `band`, and not yet in the file */
    guint8 *band;
    gsize stride;
} FpRasterWriter;

/* Where to put the pixels of `rect` before the next call, in rows `stride` bytes apart. */
guint8 *fp_raster_writer_place(FpRasterWriter *writer, const FpRect *rect, gsize *stride,
                               GError **error);
gboolean fp_raster_writer_flush(FpRasterWriter *writer, GError **error);
void fp_raster_writer_clear(FpRasterWriter *writer);

/* The raster for a saver of libvips, with no metadata. It must outlive the image. */
VipsImage *fp_raster_image(const FpRaster *raster, double x_dpi, double y_dpi);

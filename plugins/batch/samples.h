/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts between a page's samples and core's four floats. */
#pragma once

#include "document.h"

/* Gives a page's pixels upright, after its curve. The page must outlive it, unchanged. */
typedef struct FpPageReader FpPageReader;

FpPageReader *fp_page_reader_new(const FpPage *page);
void fp_page_reader_free(FpPageReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPageReader, fp_page_reader_free)

/* An FpReadFunc whose data is an FpPageReader. */
gboolean fp_page_read(const FpRect *rect, float *rgba, gsize stride, gpointer reader,
                      GError **error);

/* Turns pixels into the raster's samples. Whole numbers are clipped, and run from 0 to `white`.
 * Grey is taken from red. */
void fp_samples_pack(const FpRaster *raster, double white, const float *rgba, void *samples,
                     int n_pixels);

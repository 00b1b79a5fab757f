/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libtiff, for pages that differ: libvips can read those only one by one, and cannot write them. */
#pragma once

#include <tiffio.h>

#include "batch/exif.h"
#include "codecs.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TIFF, TIFFClose)

/* A field of the current page that has this type, and one value. */
guint32 fp_tiff_short(TIFF *tiff, int tag);
guint32 fp_tiff_long(TIFF *tiff, int tag);

gboolean fp_tiff_has_odd_samples(TIFF *tiff);
/* Adds the current page, which has such samples, with its colour. */
FpPage *fp_tiff_decode_odd_samples(FpDocument *document, TIFF *tiff, GError **error);

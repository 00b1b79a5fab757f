/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that bring in the picture and its maps. */
#pragma once

#include "graph/job.h"

/* Straight RGBA from a host or a filter, made finite and premultiplied. */
FpPlane *fp_import(FpJob *job, FpPlane *rgba, gboolean has_alpha);

/* A premultiplied picture with its visible colours bled out under the transparent parts, by about
 * 2^levels pixels. So filters can take it as opaque: they see neither hidden colours nor an edge
 * round a cut-out. */
FpPlane *fp_bleed(FpJob *job, FpPlane *image, int levels);

/* The filter's input on the finishing grid, for drawing on top of. */
FpPlane *fp_photo(FpJob *job);

/* One channel in the form that kernels/sample.h reads. */
FpPlane *fp_paired(FpJob *job, FpPlane *grey);

/* A map on `grid`, premultiplied, or NULL if there is none. */
FpPlane *fp_map(FpJob *job, FpMap map, const FpGrid *grid);
/* One period of the texture's ink, paired, on the finishing grid; and its size there. Only so much
 * of a huge texture is used as bounded memory allows. */
FpInput fp_texture_tile(FpJob *job, float *width, float *height);
/* The detail map as one channel from 0 to 1, on the working grid or a level of its pyramid; or
 * NULL. */
FpPlane *fp_detail(FpJob *job, const FpGrid *grid);
/* Takes `fine` where the detail map is white, and `broad` where it is black or there is none. The
 * two have one channel or four, on the working or the finishing grid. */
FpPlane *fp_by_detail(FpJob *job, FpPlane *broad, FpPlane *fine);

/* Where the detail map is white, sizes shrink to this share. */
#define FP_FINEST_DETAIL 0.25f
/* And lines, which would vanish, to this. */
#define FP_FINEST_LINES 0.6f

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts between a drawable's pixels and core's four floats. Any thread may call these. */
#pragma once

#include <babl/babl.h>
#include <glib.h>

typedef enum {
    FP_SAMPLE_U8,
    FP_SAMPLE_U16,
    FP_SAMPLE_U32,
    FP_SAMPLE_HALF,
    FP_SAMPLE_FLOAT,
    FP_SAMPLE_DOUBLE,
} FpSampleType;

typedef struct {
    const Babl *stored;
    FpSampleType type;
    int channels, bytes;
    gboolean linear; /* the samples are light, and need the sRGB curve */
    /* With these, the samples are light only once they are off their profile's own curve. */
    const Babl *from_own_curve, *to_own_curve;
} FpPixelFormat;

/* The format of a drawable as it is now; for an indexed one, 8-bit RGBA. The caller holds the
 * session's lock. */
FpPixelFormat fp_pixel_format_of(gint32 drawable);

void fp_pixels_decode(const FpPixelFormat *format, const void *stored, float *rgba, int n_pixels);
void fp_pixels_encode(const FpPixelFormat *format, const float *rgba, void *stored, int n_pixels);

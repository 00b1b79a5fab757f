/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a file's numbers mean. However the file says it, that comes down to a curve, which takes
 * them to the perceptual values that the filters want, and a profile for those values. */
#pragma once

#include <glib.h>

typedef enum {
    FP_ENCODING_NONE, /* they are perceptual as they are */
    FP_ENCODING_LINEAR,
    FP_ENCODING_GAMMA,
    FP_ENCODING_PQ,
    FP_ENCODING_HLG,
} FpEncoding;

typedef struct {
    FpEncoding curve;
    double gamma;           /* for FP_ENCODING_GAMMA: light is the number to this power */
    GBytes *profile;        /* ICC, of the values after the curve; NULL for sRGB */
    GBytes *linear_profile; /* the file's own, if that is what says FP_ENCODING_LINEAR */
} FpColorSpace;

/* As x and y. */
typedef struct {
    double white[2], red[2], green[2], blue[2];
} FpPrimaries;

extern const FpPrimaries fp_adobe_primaries;

void fp_color_copy(FpColorSpace *to, const FpColorSpace *from);
void fp_color_clear(FpColorSpace *color);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpColorSpace, fp_color_clear)

/* Fails, and changes nothing, if the profile is broken or for another kind of picture. */
gboolean fp_color_set_profile(FpColorSpace *color, GBytes *icc, gboolean grey);
void fp_color_set_gamma(FpColorSpace *color, double gamma);
void fp_color_set_primaries(FpColorSpace *color, const FpPrimaries *primaries);
/* From the code points of ITU-T H.273, as in HEIF's nclx and PNG's cICP. Fails for unknown ones. */
gboolean fp_color_set_codes(FpColorSpace *color, int primaries, int transfer, gboolean grey);

/* Applies the curve. High dynamic range is compressed into the ordinary one. */
float fp_color_decode(const FpColorSpace *color, float stored);
float fp_perceptual_from_linear(float light);
float fp_linear_from_perceptual(float value);

GBytes *fp_color_srgb_profile(gboolean grey);

/* Converts pixels of four floats from a profile to sRGB, in place. */
typedef struct FpToSrgb FpToSrgb;
FpToSrgb *fp_to_srgb_new(GBytes *profile, GError **error);
void fp_to_srgb_apply(FpToSrgb *transform, float *rgba, int n_pixels);
void fp_to_srgb_free(FpToSrgb *transform);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpToSrgb, fp_to_srgb_free)

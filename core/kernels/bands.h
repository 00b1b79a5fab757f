/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Drawing the lightness of Lab towards a few levels (Winnemöller et al. 2006). */
#pragma once

#include "kernels/edges.h"

typedef struct {
    float step, steepness; /* in L* */
    int antialias;
    float adaptive; /* from 0 to 1 */
} FpQuantizeArgs;

FP_INLINE vfloat v_band_steepness(const FpIo *io, const FpQuantizeArgs *args, int x, int y)
{
    if (!args->antialias)
        return v_splat(args->steepness);
    return v_antialiased(args->steepness, 100.0f * v_slope(v_load4(fp_in(io, 0, x - 1, y)).r,
                                                           v_load4(fp_in(io, 0, x + 1, y)).r,
                                                           v_load4(fp_in(io, 0, x, y - 1)).r,
                                                           v_load4(fp_in(io, 0, x, y + 1)).r));
}

/* Of a lightness from 0 to 1. */
FP_INLINE vfloat v_banded(const FpQuantizeArgs *args, vfloat own, vfloat steepness)
{
    vfloat lightness = 100.0f * own, half_step = v_splat(0.5f * args->step);
    vfloat nearest = v_floor(v_clamp(lightness / args->step, -1e6f, 1e6f) + 0.5f) * args->step;

    /* Stretched to meet the next step, which a gentle tanh would stop short of. */
    return 0.01f * (nearest + half_step * v_tanh((lightness - nearest) * steepness) /
                                  v_max(v_tanh(half_step * steepness), v_splat(1e-3f)));
}

/* A dark colour loses chroma as it darkens; a light one, such as skin, gains it. */
FP_INLINE vpixel v_shaded(const FpQuantizeArgs *args, vpixel lab, vfloat lightness)
{
    vfloat own = v_clamp(lab.r, 0.0f, 1.0f), now = v_clamp(lightness, 0.0f, 1.0f);
    vfloat chroma =
        v_mix(v_splat(1.0f), (now + 0.16f) * (1.25f - now) / ((own + 0.16f) * (1.25f - own)),
              v_splat(args->adaptive));
    return v_pixel(lightness, lab.g * chroma, lab.b * chroma, lab.a);
}

/* With the optional input 1, each pixel's share of the banding, colour also follows lightness, as
 * it does in a real shadow. */
FP_SPAN_KERNEL(quantize, FpQuantizeArgs)
{
    int count = fp_vectors_in(width);
    vpixel labs[FP_SPAN];
    vfloat steepness[FP_SPAN], banded[FP_SPAN];

    for (int k = 0; k < count; k++) {
        labs[k] = v_load4(fp_in(io, 0, fp_vector_at(x, width, k), y));
        steepness[k] = v_band_steepness(io, args, fp_vector_at(x, width, k), y);
    }
    for (int k = 0; k < count; k++)
        banded[k] = v_banded(args, labs[k].r, steepness[k]);
    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        vpixel lab = labs[k];
        if (io->in[1].data)
            lab = v_shaded(args, lab, v_mix(lab.r, banded[k], v_load(fp_in(io, 1, own, y))));
        else
            lab.r = banded[k];
        v_store4(fp_out(io, own, y), lab);
    }
}

typedef struct {
    float adaptive;
    float gentle;  /* the slope of lightness below which bands fade into a gradient */
    float feature; /* the local contrast above which they would only blot a feature out */
} FpBandShareArgs;

/* Each pixel's share of the banding, from the blurred lightness and its mean contrast (input 1). */
FP_KERNEL(band_share, FpBandShareArgs)
{
    vfloat slope = v_slope(v_load(fp_in(io, 0, x - 1, y)), v_load(fp_in(io, 0, x + 1, y)),
                           v_load(fp_in(io, 0, x, y - 1)), v_load(fp_in(io, 0, x, y + 1)));
    vfloat share = v_smoothstep(0.3f * args->gentle, args->gentle, slope) *
                   v_smoothstep(args->feature, 0.4f * args->feature, v_load(fp_in(io, 1, x, y)));
    v_store(fp_out(io, x, y), v_mix(v_splat(1.0f), share, v_splat(args->adaptive)));
}

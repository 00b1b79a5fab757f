/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Evening the light. Brightness is reckoned in octaves of luma, so that exposure only shifts it; an
 * octave is about 2.4 stops. */
#pragma once

#include "kernels/pigment.h"

/* With this added, the sRGB curve is a pure power. */
#define FP_LUMA_OFFSET 0.055f

FP_INLINE vfloat v_octaves(vpixel p)
{
    return v_log2(v_clamp(v_luma(p), 0.0f, 1.0f) + FP_LUMA_OFFSET);
}

/* What is averaged: brightness, its square, and its eighth power, whose mean tells the highlights.
 */
FP_KERNEL(light_moments, FpNoArgs)
{
    vfloat octaves = v_octaves(v_load4(fp_in(io, 0, x, y)));
    v_store4(fp_out(io, x, y),
             v_pixel(octaves, octaves * octaves, v_exp2(8.0f * octaves), v_splat(1.0f)));
}

typedef struct {
    float edge; /* the variance of brightness that is half kept as an edge */
} FpLightModelArgs;

/* From the moments' means nearby and far around (input 1): the slope and offset of the guided
 * filter (He et al. 2010), which takes a pixel's brightness to that of its surface, and the
 * brightness of the highlights. */
FP_KERNEL(light_model, FpLightModelArgs)
{
    vpixel near = v_load4(fp_in(io, 0, x, y)), far = v_load4(fp_in(io, 1, x, y));
    vfloat variance = v_max(near.g - near.r * near.r, v_splat(0.0f));
    vfloat slope = variance / (variance + args->edge);

    v_store4(fp_out(io, x, y),
             v_pixel(slope, near.r * (1.0f - slope), 0.125f * v_log2(v_max(far.b, v_splat(1e-12f))),
                     v_splat(1.0f)));
}

typedef struct {
    float exposure, white; /* the share of the way that highlights are raised to `white` */
    float shadows, middle; /* and that surfaces are then raised to `middle` */
    float modeling;        /* how much is added to the contrast within a surface */
    float most;            /* in octaves */
    float grain;           /* differences from the blurred picture up to this are not amplified */
} FpEvenArgs;

/* Brightens a picture by the light model (input 2). Input 1 is the picture slightly blurred. */
FP_KERNEL(even_light, FpEvenArgs)
{
    vpixel p = v_load4(fp_in(io, 0, x, y)), soft = v_load4(fp_in(io, 1, x, y)),
           model = v_load4(fp_in(io, 2, x, y));
    vfloat own = v_octaves(soft), surface = model.r * own + model.g;
    vfloat lift = args->exposure * v_clamp(args->white - model.b, 0.0f, args->most);
    vfloat lack = args->middle - surface - lift;

    lift += args->shadows * 0.5f * (lack + v_sqrt(lack * lack + 0.04f));
    lift = v_min(lift, v_splat(args->most)) + args->modeling * (own - surface);

    /* The gain rolls off, so that white stays white. */
    vfloat peak = v_clamp(0.5f * (v_luma(soft) + v_max(soft.r, v_max(soft.g, soft.b))), 0.0f, 1.0f);
    vfloat gain = v_exp2(lift), lit = gain * peak;
    gain /= v_sqrt(v_sqrt(1.0f + (lit * lit) * (lit * lit) - (peak * peak) * (peak * peak)));

    vpixel detail = v_sub4(p, soft);
    vfloat real = v_smoothstep(args->grain, 3.0f * args->grain, v_abs(v_luma(detail)));
    v_store4(fp_out(io, x, y),
             v_opaque(v_madd4(v_scale4(soft, gain), detail, v_mix(v_splat(1.0f), gain, real))));
}

typedef struct {
    float strength, varnish;
} FpVividArgs;

/* Raises saturation, less in skin, and ages the colours. */
FP_KERNEL(vivid, FpVividArgs)
{
    vpixel p = v_load4(fp_in(io, 0, x, y));
    p = v_saturated(p, 1.0f + args->strength, 1.0f - 0.75f * v_skin(p));

    /* Old varnish yellows the lights and browns the darks. */
    vpixel aged = v_pixel(0.05f + 0.97f * p.r, 0.02f + 0.89f * p.g, 0.72f * p.b, p.a);
    v_store4(fp_out(io, x, y), v_opaque(v_mix4(p, aged, v_splat(args->varnish))));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watercolour's last steps, at full size: the rims of the glazes, granulation and the paper. */
#pragma once

#include "kernels/glaze.h"

typedef struct {
    float magnification;
    int seed;
} FpToothArgs;

/* The paper's height, and where grains of pigment settle; each from about -1/2 to 1/2. A scan's
 * lightness (input 0, optional) gives both by how far it is from its blur (input 1). */
FP_KERNEL(tooth, FpToothArgs)
{
    if (io->in[0].data) {
        vfloat height =
            v_clamp(10.0f * (v_load(fp_in(io, 0, x, y)) - v_load(fp_in(io, 1, x, y))), -0.7f, 0.7f);
        v_store2(fp_out(io, x, y), v_pair(height, -height));
        return;
    }
    vpair at = v_position(x, y, args->magnification);
    unsigned seed = (unsigned)args->seed * 4;
    vfloat bumps = v_noise(0.2f * at.x + 0.11f * at.y, 0.24f * at.y - 0.13f * at.x, seed);
    vfloat pits = v_noise(0.22f * at.x - 0.41f * at.y, 0.22f * at.y + 0.41f * at.x, seed + 1);
    /* As far as the grid can show them. */
    vfloat specks = v_noise(1.5f * at.x + 0.5f * at.y, 1.5f * at.y - 0.5f * at.x, seed + 2) *
                    fminf(0.3f * args->magnification, 1.2f);
    v_store2(fp_out(io, x, y), v_pair(0.8f * bumps + 0.55f * pits + 0.15f * specks,
                                      -0.5f * bumps - 0.7f * pits - specks * (0.8f - pits)));
}

typedef struct {
    float magnification;
    float granulation, roughness;
    FpColor paper;
} FpWashArgs;

/* A set's count of glazes, made crisp again after its blur; and how near it is inside a rim. */
FP_INLINE vpair v_glaze(vfloat blurred, vfloat shift, vfloat steepness)
{
    vfloat whole = v_floor(blurred), part = blurred - whole;
    part += shift * part * (1.0f - part);
    vfloat inside = v_clamp((part - 0.5f) * steepness + 0.5f, 0.0f, 1.0f),
           near = v_min(2.0f - 2.0f * part, v_splat(1.0f));
    return v_pair(whole + inside, inside * near * near);
}

/* The finished painting, from the soaked colours (input 0), the glazes blurred a little (input 1),
 * the pooled pigment (input 2) and the paper's tooth (input 3). */
FP_KERNEL(wash, FpWashArgs)
{
    vpixel colour = v_load4(fp_in(io, 0, x, y)), glazes = v_load4(fp_in(io, 1, x, y)),
           pool = v_load4(fp_in(io, 2, x, y));
    vpair tooth = v_load2(fp_in(io, 3, x, y));

    /* On dry paper an edge is crisp, and catches on the tooth. */
    vfloat shift = v_clamp(5.0f * args->roughness * tooth.x, -1.0f, 1.0f), dry = 1.0f - pool.b;
    vfloat steepness = 1.0f + (2.6f * args->magnification - 1.0f) * dry * dry;
    vpair first = v_glaze(glazes.r, shift, steepness), second = v_glaze(glazes.g, shift, steepness),
          third = v_glaze(glazes.b, shift, steepness),
          painted = v_glaze(glazes.a, 1.9f * shift, v_splat(2.6f * args->magnification));

    vfloat excess =
        v_clamp(first.x + second.x + third.x + 0.5f - v_glazes_for(colour), -1.5f, 1.5f);
    vfloat rim = v_min(first.y + second.y + third.y + 1.5f * painted.y, v_splat(1.5f));
    vfloat times = v_exp2(pool.r + FP_GLAZE_STEP * pool.g * excess + 1.15f * pool.a * rim +
                          args->granulation * tooth.y / (1.0f + 0.5f * v_density(v_luma(colour))));

    /* The first set leans to cyan and the third to yellow, so the hue shifts at their rims. */
    vfloat lean = 0.16f * pool.g * v_coloured(colour),
           mean = (first.x + second.x + third.x) * (1.0f / 3);
    vfloat cyan = 1.0f + lean * v_clamp(first.x - mean + 1.0f / 3, -1.0f, 1.0f),
           yellow = 1.0f + lean * v_clamp(third.x - mean - 1.0f / 3, -1.0f, 1.0f);
    colour = v_pixel(v_denser(colour.r, times * cyan), v_denser(colour.g, times),
                     v_denser(colour.b, times * yellow), colour.a);
    colour = v_mix4(v_grey(v_splat(1.0f)), colour, painted.x);

    /* Lit from the top left. */
    vfloat slope = v_load2(fp_in(io, 3, x + 1, y + 1)).x - v_load2(fp_in(io, 3, x - 1, y - 1)).x;
    vfloat light = 1.0f + args->roughness * (0.06f * args->magnification * slope - 0.02f);
    v_store4(fp_out(io, x, y),
             v_pixel(colour.r * light * args->paper.r, colour.g * light * args->paper.g,
                     colour.b * light * args->paper.b, v_splat(1.0f)));
}

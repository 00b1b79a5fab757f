/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watercolour on wet paper. Every effect varies one thing, the density of the pigment (Bousseau et
 * al. 2006). */
#pragma once

#include "kernels/pigment.h"

/* How far the water carries pigment, at most, and how far a wobble of 1 does. */
#define FP_BLEED_REACH 16.0f
#define FP_WOBBLE_REACH 5.0f

/* The density of the pigment that gives one channel's value on white paper. */
FP_INLINE vfloat v_density(vfloat value)
{
    return -v_log2(0.06f + 0.94f * v_clamp(value, 0.0f, 1.0f));
}

/* The value that `times` as much pigment gives. What lies beyond 0 and 1 passes through. */
FP_INLINE vfloat v_denser(vfloat value, vfloat times)
{
    return (v_exp2(-v_density(value) * times) - 0.06f) * (1.0f / 0.94f) + value -
           v_clamp(value, 0.0f, 1.0f);
}

typedef struct {
    float wobble, wetness;
    float pigment, saturation;
    float variation; /* of hue within a wash */
    FpMargin margin;
    int seed;
} FpSoakArgs;

/* Pigment creeps along the paper's fibres, and rather into light than into dark, but not over a
 * strong edge. It comes from points on a spiral, whose `turn` is in turns. */
FP_INLINE vpixel v_bled(const FpSampler *colours, vpixel own, vfloat wet, vfloat turn, vfloat reach)
{
    vpair golden_angle = v_pair(v_splat(-0.737f), v_splat(-0.675f)), towards = v_direction(turn);
    vpixel sum = own;
    vfloat total = v_splat(1.0f);

    for (int i = 0; i < 6 && v_any(wet > 0.0f); i++) {
        vfloat distance = reach * (0.4f + 0.12f * (float)i);
        vpixel other = v_colour_at(colours, v_pair(towards.x * distance, towards.y * distance));
        vfloat darker = v_luma(own) - v_luma(other);
        vfloat weight = wet * v_clamp(0.3f + 3.0f * darker, 0.05f, 0.6f) *
                        v_smoothstep(0.45f, 0.2f, v_abs(darker));
        sum = v_madd4(sum, other, weight);
        total += weight;
        towards = v_rotated(towards, golden_angle);
    }
    return v_scale4(sum, 1.0f / total);
}

/* The share of the photo's density that is painted. Thinning the paint spares what is darker than
 * its surroundings, and clears what is lighter. Among pale colours it clears less, or none would be
 * left. */
FP_INLINE vfloat v_strength(float pigment, vfloat own, vfloat around)
{
    vfloat accent = (own - around) / (own + around + 0.1f);
    vfloat clearing = (1.6f * v_min(around, v_splat(0.55f)) - 0.2f) / (0.3f + own);
    return pigment *
           v_exp2(fmaxf(1.0f - pigment, 0.0f) * (3.2f * accent - clearing - 0.14f * around));
}

/* The colours as they lie on wet paper: those of a broad picture (input 0), or of a fine one (input
 * 1) as far as it is prominent (input 2), wobbling, bleeding in patches, and thinned. Input 3 is
 * the luma of the surroundings. The fourth channel is how wet the paper is. */
FP_KERNEL(soak, FpSoakArgs)
{
    FpSampler broad = fp_sampler(io, 0, 4, x, y), fine = fp_sampler(io, 1, 4, x, y);
    vfloat prominence = v_load(fp_in(io, 2, x, y));
    vpixel ripple = v_clouds(v_position(x, y, 17.0f), 4, 0.6f, 4 * (unsigned)args->seed);
    vpixel patch = v_clouds(v_position(x, y, 95.0f), 3, 0.5f, 4 * (unsigned)args->seed + 1);

    vfloat sway = args->wobble * FP_WOBBLE_REACH * (1.0f - 0.75f * prominence);
    vpair at = v_pair(v_clamp(ripple.r, -1.0f, 1.0f) * sway, v_clamp(ripple.g, -1.0f, 1.0f) * sway);
    vpixel colour = v_mix4(v_colour_at(&broad, at), v_colour_at(&fine, at), prominence);

    vfloat skin = v_skin(colour);
    vfloat wet = v_smoothstep(0.0f, 0.45f, patch.r + 1.1f * args->wetness - 0.45f) *
                 (1.0f - prominence) * fminf(4.0f * args->wetness, 1.0f);
    colour = v_bled(&broad, colour, wet, 0.7f * ripple.b + patch.g,
                    wet * FP_BLEED_REACH * (1.0f - 0.5f * skin) *
                        v_clamp(0.55f + 0.7f * ripple.a, 0.0f, 1.0f));

    vfloat luma = v_luma(colour);
    vfloat times =
        v_strength(args->pigment, v_density(luma), v_density(v_load(fp_in(io, 3, x, y))));
    if (args->margin.width > 0.0f) {
        /* The paint thins out towards the margin, and then ends. */
        vfloat inset = v_inset(&args->margin, v_position(x, y, 1.0f)) + 0.5f * patch.b +
                       0.12f * ripple.b - 0.6f;
        times *=
            0.4f * v_smoothstep(0.0f, 0.12f, inset) +
            0.6f * v_smoothstep(0.0f, 2.5f, inset * (1.0f + v_max(1.5f * patch.a, v_splat(-0.6f))));
    }

    /* Greys are mixed from colours, which part on the paper. Skin leans to rose. */
    vpixel chroma = v_sub4(colour, v_grey(luma));
    vfloat greyness = 1.0f / (1.0f + 40.0f * v_dot3(chroma, chroma));
    colour = v_saturated(colour, args->saturation, 0.55f + 1.5f * greyness);
    vfloat variation = args->variation * v_coloured(colour);
    vfloat stray =
        variation * (1.0f - 0.6f * prominence) * (0.5f + greyness) * (1.0f - 0.4f * skin);
    vfloat warmer = stray * (0.55f * patch.b - 0.05f * greyness);
    vfloat greener = stray * 0.2f * (patch.a - 0.15f) -
                     variation * skin * (0.08f + 0.2f * v_max(patch.a, v_splat(0.0f)));

    v_store4(fp_out(io, x, y), v_pixel(v_denser(colour.r, times * v_exp2(-warmer)),
                                       v_denser(colour.g, times * v_exp2(-greener)),
                                       v_denser(colour.b, times * v_exp2(warmer)), wet));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watercolour's tone is built up in glazes, each with a crisp rim. They come in three sets whose
 * outlines wander apart, so that they overlap as separate washes do. A set is a channel that counts
 * its glazes; a fourth channel is 1 where there is any paint, and 0 on bare paper. */
#pragma once

#include "kernels/soak.h"

/* How many octaves of density lie between one glaze and the next. */
#define FP_GLAZE_STEP 0.42f

/* How many glazes a colour takes, give or take a constant. */
FP_INLINE vfloat v_glazes_for(vpixel colour)
{
    vfloat least = v_min(v_min(colour.r, colour.g), colour.b);
    return v_log2(v_density(0.7f * v_luma(colour) + 0.3f * least) + 0.15f) * (1.0f / FP_GLAZE_STEP);
}

typedef struct {
    float size; /* of the largest features */
    int seed;
} FpCloudArgs;

FP_KERNEL(clouds, FpCloudArgs)
{
    v_store4(fp_out(io, x, y),
             v_clouds(v_position(x, y, args->size), 4, 0.75f, 4 * (unsigned)args->seed + 2));
}

typedef struct {
    float looseness;  /* how far outlines wander */
    float highlights; /* the darkness below which the paper stays bare */
} FpGlazeArgs;

/* Levels whose whole parts count the glazes, for colours (input 0) and their prominence (input 1).
 * Input 2 is how many glazes darker than its neighbours a pixel is, which leaves dabs and gaps.
 * Input 3 is four noises in the shape of brush marks. */
FP_KERNEL(glaze_levels, FpGlazeArgs)
{
    vpixel colour = v_load4(fp_in(io, 0, x, y)), hand = v_load4(fp_in(io, 3, x, y));
    vfloat plain = 1.0f - v_load(fp_in(io, 1, x, y)), darker = v_load(fp_in(io, 2, x, y));
    vfloat skin = v_skin(colour);

    vfloat dabs = darker * plain * (1.0f - 0.7f * colour.a) * (1.0f - 0.5f * skin);
    dabs = 2.0f * v_clamp(dabs * v_smoothstep(0.0f, 0.25f, v_abs(dabs)), -0.7f, 0.7f);
    vfloat level = (v_glazes_for(colour) + dabs) * (1.0f / 3);
    vfloat stray = args->looseness * (0.4f + 0.6f * plain) * (1.0f - 0.5f * skin);

    vfloat darkness = 1.0f - v_min(v_min(colour.r, colour.g), colour.b);
    /* The brush leaves a sliver of paper where it fears to touch a darker neighbour. */
    vfloat gaps = v_clamp(-darker, 0.0f, 0.8f) * v_smoothstep(-0.2f, 0.3f, hand.a) * 14.0f * stray *
                  (1.0f - skin);
    vfloat painted = args->highlights > 0.0f
                         ? 2.0f * (darkness - args->highlights * (1.0f + stray * hand.a + gaps))
                         : v_splat(1.0f);
    v_store4(fp_out(io, x, y),
             v_pixel(level + 0.6f * stray * hand.r, level + 0.6f * stray * hand.g + 1.0f / 3,
                     level + 0.6f * stray * hand.b + 2.0f / 3,
                     1.0f + v_clamp(painted, -0.5f, 0.5f)));
}

/* The whole part of a level, antialiased by its slope. */
FP_INLINE vfloat v_terrace(vfloat level, vfloat dx, vfloat dy)
{
    vfloat nearest = v_floor(level + 0.5f),
           slope = v_clamp(0.5f * v_sqrt(dx * dx + dy * dy), 1e-3f, 1.0f);
    return nearest + v_clamp((level - nearest) / slope - 0.5f, -1.0f, 0.0f);
}

FP_KERNEL(terrace, FpNoArgs)
{
    vpixel level = v_load4(fp_in(io, 0, x, y));
    vpixel dx = v_sub4(v_load4(fp_in(io, 0, x + 1, y)), v_load4(fp_in(io, 0, x - 1, y)));
    vpixel dy = v_sub4(v_load4(fp_in(io, 0, x, y + 1)), v_load4(fp_in(io, 0, x, y - 1)));
    v_store4(fp_out(io, x, y),
             v_pixel(v_terrace(level.r, dx.r, dy.r), v_terrace(level.g, dx.g, dy.g),
                     v_terrace(level.b, dx.b, dy.b), v_terrace(level.a, dx.a, dy.a)));
}

typedef struct {
    float layering; /* how far glazes replace continuous tone */
    float edge_darkening, unevenness, blooms;
    int seed;
} FpPoolArgs;

/* How the water has left the pigment, from the glazes blurred a little (input 0) and more (input
 * 1), the soaked colours (input 2) and the prominence (input 3). The channels are: octaves of extra
 * density, the share of the tone that glazes make, how wet it is, and how dark rims are. */
FP_KERNEL(pool, FpPoolArgs)
{
    vpixel inside = v_sub4(v_load4(fp_in(io, 0, x, y)), v_load4(fp_in(io, 1, x, y)));
    vpixel colour = v_load4(fp_in(io, 2, x, y));
    vfloat wet = colour.a, prominence = v_load(fp_in(io, 3, x, y));
    vpixel flow = v_clouds(v_position(x, y, 130.0f), 7, 0.56f, 4 * (unsigned)args->seed + 3);
    vfloat skin = v_skin(colour), zero = v_splat(0.0f);

    /* A wash dries from its rim, and draws pigment there (Curtis et al. 1997). */
    vfloat rims = args->edge_darkening * (1.0f - 0.85f * wet) * (1.0f - 0.5f * prominence) *
                  v_clamp(1.0f + 1.5f * flow.g, 0.1f, 2.0f);
    vfloat drawn = v_max(inside.r, zero) + v_max(inside.g, zero) + v_max(inside.b, zero) +
                   2.0f * v_max(inside.a, zero);

    /* Water that runs back into a damp wash pushes its pigment out to a frilled front. */
    vfloat front = flow.b - 0.22f;
    vfloat bloom =
        v_mix(0.55f * v_exp2(-14.0f * v_abs(front)), -0.15f - 0.5f * v_exp2(-6.0f * v_abs(front)),
              v_smoothstep(-0.01f, 0.04f, front));

    vfloat extra = 0.9f * rims * v_min(drawn, v_splat(0.7f)) +
                   (1.4f * args->unevenness * flow.r +
                    1.8f * args->blooms * bloom * wet * wet * (1.0f - skin)) *
                       (1.0f - 0.6f * prominence) * (1.0f - 0.5f * skin);

    /* At a strong edge the rims would lie side by side, like the bands of an agate. */
    vpixel dx = v_sub4(v_load4(fp_in(io, 0, x + 1, y)), v_load4(fp_in(io, 0, x - 1, y)));
    vpixel dy = v_sub4(v_load4(fp_in(io, 0, x, y + 1)), v_load4(fp_in(io, 0, x, y - 1)));
    vpair rise = v_pair(dx.r + dx.g + dx.b, dy.r + dy.g + dy.b);
    vfloat gentle = v_smoothstep(2.2f, 1.0f, v_sqrt(rise.x * rise.x + rise.y * rise.y));

    v_store4(fp_out(io, x, y),
             v_pixel(extra,
                     gentle * args->layering * (1.0f - 0.45f * prominence) * (1.0f - 0.6f * wet),
                     wet, gentle * rims));
}

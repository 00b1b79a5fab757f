/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The surface of oil paint. The fourth channel carries noise that was smoothed with the colours. */
#pragma once

#include "kernels/noise.h"

typedef struct {
    float width, length; /* the sigmas of the noise's blur, and of the stroke to come */
} FpLoadBrushArgs;

/* Puts noise (input 1) into the fourth channel, strengthened as much as the stroke will thin it
 * out. Input 2, if there is one, scales the stroke's length. */
FP_KERNEL(load_brush, FpLoadBrushArgs)
{
    vfloat length = (io->in[2].data ? v_load(fp_in(io, 2, x, y)) : v_splat(1.0f)) * args->length;
    vpixel p = v_load4(fp_in(io, 0, x, y));
    p.a = v_load(fp_in(io, 1, x, y)) * v_sqrt(v_sqrt(args->width * args->width + length * length));
    v_store4(fp_out(io, x, y), p);
}

typedef struct {
    float light_x, light_y; /* the unit vector towards the light */
    float depth;            /* slope of the surface for a change of 1 a pixel */
    float bristle_width, bristle_slope;
    float shine;
    int seed;
} FpReliefArgs;

/* The grooves that single bristles leave, in one of two sets: noise that is stretched along the
 * flow. */
typedef struct {
    vpair along, place;
    vfloat flank; /* how steep they are, across */
} FpGrooves;

FP_INLINE FpGrooves fp_aim_grooves(vpair at, vfloat angle, int set)
{
    FpPatternDirection direction = fp_pattern_direction(angle, set);
    vpair along = v_direction(direction.angle);
    FpGrooves grooves = {along, v_rotated(at, along), v_smoothstep(0.1f, 0.7f, direction.fit)};
    return grooves;
}

/* The slope of the ridges of strokes, whose height is input 1, and of both sets of grooves. */
FP_INLINE vpair v_paint_slope(const FpIo *io, const FpReliefArgs *args, int x, int y,
                              const FpGrooves *sets)
{
    vfloat height = v_load(fp_in(io, 1, x, y));
    vpair slope = v_pair(0.5f * (v_load(fp_in(io, 1, x + 1, y)) - v_load(fp_in(io, 1, x - 1, y))),
                         0.5f * (v_load(fp_in(io, 1, x, y + 1)) - v_load(fp_in(io, 1, x, y - 1))));
    vpair bristles = v_pair(-(sets[0].along.y * sets[0].flank + sets[1].along.y * sets[1].flank),
                            sets[0].along.x * sets[0].flank + sets[1].along.x * sets[1].flank);

    /* Above some height one stroke lies on another, with a crisp lip; bristles drag below it. */
    vfloat rise = v_sqrt(slope.x * slope.x + slope.y * slope.y) + 1e-6f;
    vfloat above = v_clamp(0.5f + (height - 0.2f) / (1.5f * rise), 0.0f, 1.0f);
    vfloat ridge = args->depth * (0.55f + above * (1.3f - 0.9f * v_smoothstep(0.2f, 1.0f, height)));
    vfloat groove = args->bristle_slope * (1.0f - 0.3f * above);
    return v_pair(slope.x * ridge + bristles.x * groove, slope.y * ridge + bristles.y * groove);
}

FP_INLINE vpixel v_lit_paint(const FpReliefArgs *args, vpixel paint, vpair slope)
{
    const float elevation = 0.7f;
    vfloat towards = -(slope.x * args->light_x + slope.y * args->light_y);
    vfloat normalise = 1.0f / v_sqrt(1.0f + slope.x * slope.x + slope.y * slope.y);
    vfloat shade = towards * normalise * elevation;
    /* Blinn's highlight, less what a level surface would give. */
    vfloat glint = (0.42f * towards + 0.9075f) * normalise;
    FP_UNROLL
    for (int i = 0; i < 5; i++)
        glint *= glint;
    glint = v_max(glint - 0.0448f, v_splat(0.0f)) * args->shine;

    /* The values are perceptual, so shading is not quite in proportion to them. */
    vpixel colour = v_scale4(paint, 1.0f + 0.62f * shade);
    vfloat sheen = 0.1f * shade + glint * (1.0f - 0.7f * v_clamp(v_luma(colour), 0.0f, 1.0f));
    return v_opaque(v_add4(colour, v_grey(sheen)));
}

/* Lights the noise (input 1) as the ridges of strokes, with bristle marks along the flow (input 2).
 * Those are made here, so they are as crisp as the grid allows however much the rest was enlarged.
 */
FP_SPAN_KERNEL(relief, FpReliefArgs)
{
    int count = fp_vectors_in(width);
    vfloat angles[FP_SPAN];
    FpGrooves grooves[2 * FP_SPAN];
    vpair slopes[FP_SPAN];

    for (int k = 0; k < count; k++)
        angles[k] = v_flow_angle(v_load2(fp_in(io, 2, fp_vector_at(x, width, k), y)));
    for (int k = 0; k < count; k++) {
        vpair at = v_position(fp_vector_at(x, width, k), y, args->bristle_width);
        grooves[2 * k] = fp_aim_grooves(at, angles[k], 0);
        grooves[2 * k + 1] = fp_aim_grooves(at, angles[k], 1);
    }
    for (int i = 0; i < 2 * count; i++)
        grooves[i].flank *= v_noise(grooves[i].place.x * (1.0f / 14), grooves[i].place.y,
                                    (unsigned)args->seed + (unsigned)i % 2);
    for (int k = 0; k < count; k++)
        slopes[k] = v_paint_slope(io, args, fp_vector_at(x, width, k), y, &grooves[2 * k]);
    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        v_store4(fp_out(io, own, y), v_lit_paint(args, v_load4(fp_in(io, 0, own, y)), slopes[k]));
    }
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Randomness that is a function of position and seed alone. */
#pragma once

#include "kernels/kernel.h"

/* 32 well-mixed bits for two whole numbers. */
FP_INLINE vuint v_hash(vfloat i, vfloat j, unsigned seed)
{
    vuint h =
        (vuint)v_to_int(i) * 0x9e3779b1U + (vuint)v_to_int(j) * 0x85ebca77U + seed * 0xc2b2ae3dU;
    h = (h ^ (h >> 15)) * 0x2c1b3c6dU;
    h = (h ^ (h >> 13)) * 0x297a2d39U;
    return h ^ (h >> 16);
}

/* Byte 0 to 3 of a hash, from -1/2 to 1/2. */
FP_INLINE vfloat v_random(vuint hash, int byte)
{
    return v_to_float((vint)(hash >> (8 * byte)) & 255) * (1.0f / 255.0f) - 0.5f;
}

/* Smooth noise from -1/2 to 1/2, with about one feature a unit. */
FP_INLINE vfloat v_noise(vfloat u, vfloat v, unsigned seed)
{
    vfloat i = v_floor(u), j = v_floor(v), s = v_smoothstep(0.0f, 1.0f, u - i),
           t = v_smoothstep(0.0f, 1.0f, v - j);
    return v_mix(v_mix(v_random(v_hash(i, j, seed), 0), v_random(v_hash(i + 1.0f, j, seed), 0), s),
                 v_mix(v_random(v_hash(i, j + 1.0f, seed), 0),
                       v_random(v_hash(i + 1.0f, j + 1.0f, seed), 0), s),
                 t);
}

/* The lanes' centres, in units of `size` pixels. */
FP_INLINE vpair v_position(int x, int y, float size)
{
    return v_pair((v_lane_index() + ((float)x + 0.5f)) * (1.0f / size),
                  v_splat(((float)y + 0.5f) * (1.0f / size)));
}

/* sin and cos of a number of turns; error 1e-4. */
FP_INLINE vfloat v_sine(vfloat turns)
{
    vfloat t = 0.25f - v_abs(turns - v_floor(turns + 0.25f) - 0.25f), s = t * t;
    return t * (6.2812839f + s * (-41.095270f + s * 73.585521f));
}

FP_INLINE vpair v_direction(vfloat turns)
{
    return v_pair(v_sine(turns + 0.25f), v_sine(turns));
}

/* The angle of a flow, in turns from -1/4 to 1/4. */
FP_INLINE vfloat v_flow_angle(vpair flow)
{
    vfloat angle = v_quadrant_angle(v_abs(flow.x), v_abs(flow.y)) * 0.125f;
    angle = v_select(flow.x < 0.0f, 0.25f - angle, angle);
    return v_select(flow.y < 0.0f, -angle, angle);
}

/* A pattern cannot turn freely with the flow, or it would shear. So it comes in fixed directions,
 * in two sets: set 0 has the even ones and set 1 the odd. */
#define FP_PATTERN_DIRECTIONS 18

typedef struct {
    vfloat angle; /* the set's nearest direction, in turns */
    vfloat fit;   /* 1 where that is exact, falling to 0 where the set changes direction */
} FpPatternDirection;

FP_INLINE FpPatternDirection fp_pattern_direction(vfloat angle, int set)
{
    vfloat place = angle * (float)FP_PATTERN_DIRECTIONS + 0.5f * (float)set,
           nearest = v_floor(place + 0.5f);
    /* Opposite directions must give the same pattern. */
    vfloat index = nearest - v_floor((nearest + 0.5f) * (2.0f / FP_PATTERN_DIRECTIONS)) *
                                 (0.5f * FP_PATTERN_DIRECTIONS);
    FpPatternDirection direction = {(index - 0.5f * (float)set) * (1.0f / FP_PATTERN_DIRECTIONS),
                                    1.0f - 2.0f * v_abs(place - nearest)};
    return direction;
}

/* A position along and across a unit vector. */
FP_INLINE vpair v_rotated(vpair at, vpair along)
{
    return v_pair(at.x * along.x + at.y * along.y, at.y * along.x - at.x * along.y);
}

typedef struct {
    int seed;
} FpNoiseArgs;

/* White noise from -1/2 to 1/2. */
FP_KERNEL(noise, FpNoiseArgs)
{
    v_store(
        fp_out(io, x, y),
        v_random(v_hash(v_lane_index() + (float)x, v_splat((float)y), (unsigned)args->seed), 0));
}

typedef struct {
    float strength;      /* the length of a flow that it equals */
    float angle, wander; /* in turns */
    float size;          /* of its swirls */
    int seed;
} FpDriftArgs;

FP_INLINE vpair v_drift(const FpDriftArgs *args, int x, int y)
{
    vpair at = v_position(x, y, args->size);
    vfloat swirl =
        v_noise(0.8f * at.x + 0.6f * at.y, 0.8f * at.y - 0.6f * at.x, (unsigned)args->seed);
    vpair drift = v_direction(2.0f * (args->angle + swirl * args->wander));
    return v_pair(drift.x * args->strength, drift.y * args->strength);
}

/* Adds a faint, wandering direction to a flow, for the strokes to follow where the picture is flat.
 */
FP_KERNEL(drift, FpDriftArgs)
{
    vpair flow = v_load2(fp_in(io, 0, x, y)), drift = v_drift(args, x, y);
    v_store2(fp_out(io, x, y), v_pair(flow.x + drift.x, flow.y + drift.y));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the references of the kernels that draw patterns share; see kernels/noise.h. */
#pragma once

#include <stdint.h>

#include "reference.h"

#define TURN (2 * G_PI)

/* From -1/2 to 1/2. */
static inline double dice(double i, double j, uint32_t seed, int byte)
{
    uint32_t h =
        (uint32_t)(int)i * 0x9e3779b1U + (uint32_t)(int)j * 0x85ebca77U + seed * 0xc2b2ae3dU;

    h = (h ^ h >> 15) * 0x2c1b3c6dU;
    h = (h ^ h >> 13) * 0x297a2d39U;
    return ((h ^ h >> 16) >> 8 * byte & 255) / 255.0 - 0.5;
}

static inline double value_noise(Vector at, uint32_t seed)
{
    double sum = 0;

    for (int j = (int)floor(at.y); j < at.y + 1; j++)
        for (int i = (int)floor(at.x); i < at.x + 1; i++)
            sum += dice(i, j, seed, 0) * smoothstep(1, 0, fabs(at.x - i)) *
                   smoothstep(1, 0, fabs(at.y - j));
    return sum;
}

static inline Vector centre_of(int x, int y, double unit)
{
    return (Vector){(x + 0.5) / unit, (y + 0.5) / unit};
}

/* In the frame whose first axis is (c, s). */
static inline Vector in_frame(Vector at, double c, double s)
{
    return (Vector){c * at.x + s * at.y, c * at.y - s * at.x};
}

typedef struct {
    double angle, fit;
} Direction;

/* The nearest of a set's directions to the flow, in turns, from the first half of the circle. */
static inline Direction nearest_direction(const FpIo *io, int input, int x, int y, int set)
{
    const int count = FP_PATTERN_DIRECTIONS;
    double place =
        atan2(in(io, input, x, y, 1), in(io, input, x, y, 0)) / 2 / TURN * count + set / 2.0;
    int nearest = (int)lround(place);
    return (Direction){((nearest + count) % (count / 2) - set / 2.0) / count,
                       1 - 2 * fabs(place - nearest)};
}

static inline Vector drift_of(const FpDriftArgs *args, int x, int y)
{
    double swirl = value_noise(in_frame(centre_of(x, y, args->size), 0.8, 0.6), args->seed);
    double angle = TURN * (args->angle + args->wander * swirl);
    return (Vector){args->strength * cos(2 * angle), args->strength * sin(2 * angle)};
}

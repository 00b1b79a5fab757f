/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the references of the painters' kernels share; see kernels/pigment.h. Their constants come
 * from no paper, so they are repeated in the references. */
#pragma once

#include "pattern.h"

/* Round CHECKED, and near enough that all its zones show. */
#define SOME_MARGIN       \
    {                     \
        6, -9, -5, 47, 29 \
    }

typedef struct {
    double c[4];
} Quad;

static inline Quad quad_at(const FpIo *io, int input, double x, double y)
{
    Quad quad;
    for (int c = 0; c < 4; c++)
        quad.c[c] = bilinear(io, input, x, y, c);
    return quad;
}

static inline Quad mixed(Quad from, Quad to, double share)
{
    for (int c = 0; c < 4; c++)
        from.c[c] = mix(from.c[c], to.c[c], share);
    return from;
}

static inline double luma_of(Quad colour)
{
    return 0.299 * colour.c[0] + 0.587 * colour.c[1] + 0.114 * colour.c[2];
}

static inline double least_of(Quad colour)
{
    return fmin(fmin(colour.c[0], colour.c[1]), colour.c[2]);
}

static inline Quad grey_of(double value)
{
    return (Quad){{value, value, value, value}};
}

static inline double distance_between(Quad p, Quad q)
{
    return hypot(hypot(p.c[0] - q.c[0], p.c[1] - q.c[1]), p.c[2] - q.c[2]);
}

static inline Quad saturated(Quad colour, double saturation, double share)
{
    double luma = luma_of(colour), most = fmax(fmax(colour.c[0], colour.c[1]), colour.c[2]);
    double room = fmin((1 - most) / (most - luma + 1e-3),
                       least_of(colour) / (luma - least_of(colour) + 1e-3));

    if (saturation > 1)
        saturation = 1 + 1 / hypot(1 / ((saturation - 1) * share), 1 / fmax(room, 1e-6));
    return mixed(grey_of(luma), colour, saturation);
}

static inline double coloured(Quad colour)
{
    return smoothstep(1e-3, 0.012,
                      fabs(colour.c[0] - colour.c[1]) + fabs(colour.c[2] - colour.c[1]));
}

static inline double skin_of(Quad colour)
{
    double size = fabs(colour.c[0]) + 0.05, red = (colour.c[0] - colour.c[1]) / size,
           yellow = (colour.c[1] - colour.c[2]) / size;
    return smoothstep(0.02, 0.08, red) * (1 - smoothstep(0.45, 0.6, red)) *
           smoothstep(-0.08, -0.02, yellow) * (1 - smoothstep(1.3 * red, 1.3 * red + 0.1, yellow));
}

static inline double inset_of(const FpMargin *margin, Vector at)
{
    double across = fmax(fmin(at.x - margin->left, margin->right - at.x), 0.01),
           down = fmax(fmin(at.y - margin->top, margin->bottom - at.y), 0.01);
    return 1 / hypot(1 / across, 1 / down) / margin->width /
           (1 + value_noise((Vector){at.x / 150, at.y / 150}, 0));
}

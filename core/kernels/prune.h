/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing which edges get a line. */
#pragma once

#include "kernels/edges.h"
#include "kernels/pigment.h"

typedef struct {
    float depth;
    float knee; /* the slope of hue at which a furrow has half that depth */
} FpFurrowArgs;

/* Darkens a grey picture where a blurred colour one (input 1) changes in hue but hardly in luma, so
 * that a difference of Gaussians finds those boundaries too. */
FP_KERNEL(furrow, FpFurrowArgs)
{
    vpixel dx =
        v_unzip4(v_sub4(v_fetch4(fp_in(io, 1, x + 1, y)), v_fetch4(fp_in(io, 1, x - 1, y))));
    vpixel dy =
        v_unzip4(v_sub4(v_fetch4(fp_in(io, 1, x, y + 1)), v_fetch4(fp_in(io, 1, x, y - 1))));
    vpair slope = v_pair(v_luma(dx), v_luma(dy));

    dx = v_sub4(dx, v_grey(slope.x));
    dy = v_sub4(dy, v_grey(slope.y));
    vfloat hue = 0.25f * (v_dot3(dx, dx) + v_dot3(dy, dy)),
           luma = slope.x * slope.x + slope.y * slope.y;
    v_store(fp_out(io, x, y),
            v_load(fp_in(io, 0, x, y)) -
                args->depth * hue / (hue + 2.0f * luma + args->knee * args->knee));
}

/* The root of an edge's strength, in four channels for a pyramid. In a mean of roots, many faint
 * edges count for more than one strong one. */
FP_KERNEL(edge_root, FpNoArgs)
{
    v_store4(fp_out(io, x, y), v_grey(v_sqrt(v_abs(v_load(fp_in(io, 0, x, y))))));
}

typedef struct {
    float faint;        /* an edge must rise above this */
    float clutter;      /* and above this many times the mean of those around it */
    float slope, ridge; /* less these times the coarse picture's slope and curvature */
    float lenience;     /* the share of all that which is asked away from skin */
} FpSalienceArgs;

/* How far an edge deserves a line, from 0 to 1. It does if it rises above its neighbours' mean
 * (input 1), or if the blurred picture (input 2) agrees that it parts two areas or is a dark
 * feature. So a faint jaw on open skin stays, and grass goes. Input 3, if there is one, has the
 * colours that tell skin. */
FP_KERNEL(salience, FpSalienceArgs)
{
    vfloat left = v_load(fp_in(io, 2, x - 1, y)), right = v_load(fp_in(io, 2, x + 1, y)),
           above = v_load(fp_in(io, 2, x, y - 1)), below = v_load(fp_in(io, 2, x, y + 1));
    vfloat curvature = (left + right) + (above + below) - 4.0f * v_load(fp_in(io, 2, x, y));
    vfloat agreed = args->slope * v_slope(left, right, above, below) +
                    args->ridge * v_max(curvature, v_splat(0.0f));
    vfloat edge = v_abs(v_load(fp_in(io, 0, x, y)));
    vfloat root = v_load(fp_in(io, 1, x, y)), bar = args->faint + args->clutter * root * root;

    if (io->in[3].data)
        bar *= v_mix(v_splat(args->lenience), v_splat(1.0f), v_skin(v_load4(fp_in(io, 3, x, y))));
    v_store(fp_out(io, x, y), v_clamp(v_sqrt(edge * agreed) / bar - 0.5f, 0.0f, 1.0f));
}

typedef struct {
    float faint; /* edges up to this are dropped, and those of twice this are whole */
    float tone_gain, edge_gain;
    float halo_gain; /* for the light side of an edge */
} FpPruneArgs;

/* A response from a difference of Gaussians and the grey picture (input 1). Edges go if they are
 * faint, or if their salience along the line (input 2, optional) is below a half. */
FP_KERNEL(prune, FpPruneArgs)
{
    vfloat edge = v_load(fp_in(io, 0, x, y));
    vfloat share = v_clamp(v_abs(edge) / (args->faint + 1e-20f) - 1.0f, 0.0f, 1.0f);

    if (io->in[2].data)
        share *= v_smoothstep(0.5f, 0.95f, v_load(fp_in(io, 2, x, y)));
    v_store(fp_out(io, x, y),
            v_load(fp_in(io, 1, x, y)) * args->tone_gain +
                edge * share *
                    v_select(edge > 0.0f, v_splat(args->halo_gain), v_splat(args->edge_gain)));
}

typedef struct {
    int distance;
    float darkness; /* the share by which a feature must be darker than what lies beside it */
    float gain;
} FpFillArgs;

/* Lowers a response below 0 within the small, dark features of a grey picture (input 1): those that
 * are lighter on both sides in most directions, as a pupil or a brow is and an edge is not. */
FP_KERNEL(fill_features, FpFillArgs)
{
    vfloat centre = v_load(fp_in(io, 1, x, y)), lighter = v_splat(0.0f);
    int diagonal = (args->distance * 5 + 3) / 7;

    FP_UNROLL
    for (int i = 0; i < 4; i++) {
        int dx = i == 0   ? args->distance
                 : i == 1 ? 0
                          : diagonal,
            dy = i == 0   ? 0
                 : i == 1 ? args->distance
                 : i == 2 ? diagonal
                          : -diagonal;
        vfloat beside =
            v_min(v_load(fp_in(io, 1, x + dx, y + dy)), v_load(fp_in(io, 1, x - dx, y - dy)));
        lighter += 0.25f * v_max(beside - centre, v_splat(0.0f));
    }
    vfloat darkness = lighter / (v_max(centre, v_splat(0.0f)) + lighter + 0.1f);
    v_store(fp_out(io, x, y),
            v_min(v_load(fp_in(io, 0, x, y)), (args->darkness - darkness) * args->gain));
}

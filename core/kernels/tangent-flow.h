/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edge tangent flow (Kang et al. 2009, section 2), on unit tangents in two channels. */
#pragma once

#include "kernels/tensor.h"

/* From an unsmoothed tensor, the tangent; or into one channel the gradient's magnitude, as a share
 * of that of a step from black to white. Without a gradient the tangent is too short to sway
 * others. */
FP_KERNEL(etf_start, FpNoArgs)
{
    vpixel tensor = v_load4(fp_in(io, 0, x, y));
    const float step = 0.75f; /* the trace there: three channels of (1/2)^2 */

    if (io->out.channels == 1) {
        v_store(fp_out(io, x, y), v_sqrt(v_min(tensor.b * (1.0f / step), v_splat(1.0f))));
        return;
    }
    vpair tangent = v_tangent(v_pair(tensor.r, tensor.g));
    vint flat = tensor.b < 1e-12f;
    v_store2(fp_out(io, x, y), v_pair(v_select(flat, v_splat(6e-5f), tangent.x),
                                      v_select(flat, v_splat(8e-5f), tangent.y)));
}

typedef struct {
    float radius;
    int reach_x, reach_y; /* one of them 0 for a pass of the separable filter */
    int last;             /* store a flow instead of a tangent */
} FpEtfArgs;

/* The sum of the tangents round a pixel, weighted as in eq. 1. */
FP_INLINE vpair v_sway(const FpIo *io, const FpEtfArgs *args, int x, int y)
{
    vpair own = v_load2(fp_in(io, 0, x, y)), sum = v_pair(v_splat(0.0f), v_splat(0.0f));
    vfloat weakness = 1.0f - v_load(fp_in(io, 1, x, y));

    for (int dy = -args->reach_y; dy <= args->reach_y; dy++) {
        int reach = args->reach_x;
        while ((float)(reach * reach + dy * dy) >= args->radius * args->radius)
            reach--;
        const FP_GLOBAL float *tangents = fp_in(io, 0, x, y + dy),
                              *magnitudes = fp_in(io, 1, x, y + dy);
        for (int dx = -reach; dx <= reach; dx++) {
            vpair other = v_load2(tangents + 2 * dx);
            vfloat weight =
                (own.x * other.x + own.y * other.y) * (v_load(magnitudes + dx) + weakness);
            sum = v_pair(sum.x + other.x * weight, sum.y + other.y * weight);
        }
    }
    return sum;
}

/* Turns each tangent towards its neighbours: the more, the stronger (input 1) and the more like it
 * they are. */
FP_SPAN_KERNEL(etf_smooth, FpEtfArgs)
{
    int count = fp_vectors_in(width);
    vpair sums[FP_SPAN];

    for (int k = 0; k < count; k++)
        sums[k] = v_sway(io, args, fp_vector_at(x, width, k), y);
    for (int k = 0; k < count; k++) {
        int at = fp_vector_at(x, width, k);
        vpair own = v_load2(fp_in(io, 0, at, y)), sum = sums[k];
        vfloat square = sum.x * sum.x + sum.y * sum.y, scale = 1.0f / v_sqrt(square + 1e-30f);
        vpair t = v_pair(v_select(square > 1e-16f, sum.x * scale, own.x),
                         v_select(square > 1e-16f, sum.y * scale, own.y));
        v_store2(fp_out(io, at, y),
                 args->last ? v_pair(t.x * t.x - t.y * t.y, 2.0f * t.x * t.y) : t);
    }
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From one grid to another, one axis at a time. Pixel i of the output is centred on
 * (i + 1/2) ratio - 1/2 in the input. */
#pragma once

#include "kernels/kernel.h"

typedef struct {
    float ratio;
    float near[4], far[4]; /* the filter, as cubics in the distance: below 1, and from 1 to 2 */
} FpResampleArgs;

#define FP_CUBIC(k, t) ((k)[0] + (t) * ((k)[1] + (t) * ((k)[2] + (t) * (k)[3])))

FP_INLINE vfloat v_resample_position(vfloat index, float ratio)
{
    return (index + 0.5f) * ratio - 0.5f;
}

/* The filter at a signed distance. */
FP_INLINE vfloat v_resample_weight(const FpResampleArgs *args, vfloat distance)
{
    vfloat t = v_abs(distance);
    return v_where(t < 2.0f, v_select(t < 1.0f, FP_CUBIC(args->near, t), FP_CUBIC(args->far, t)));
}

/* Reduction of four channels, with the filter widened by the ratio. */
FP_KERNEL(reduce_x, FpResampleArgs)
{
    vfloat centre = v_resample_position(v_lane_index() + (float)x, args->ratio);
    vfloat first = v_floor(centre - 2.0f * args->ratio) + 1.0f, total = v_splat(0.0f);
    const FP_GLOBAL float *row = fp_in(io, 0, io->in[0].x, y);
    vpixel sum = v_grey(total);
    FpOffsets offsets;

    v_set_offsets(&offsets, (v_to_int(first) - io->in[0].x) * 4);

    for (int i = 0; (float)i < 4.0f * args->ratio; i++) {
        vfloat weight = v_resample_weight(args, (first - centre + (float)i) * (1.0f / args->ratio));
        sum = v_madd_zipped(sum, v_fetch4_at(row + 4 * i, &offsets), weight);
        total += weight;
    }
    sum = v_unzip4(sum);
    v_store4(fp_out(io, x, y), v_pixel(sum.r / total, sum.g / total, sum.b / total, sum.a / total));
}

FP_KERNEL(reduce_y, FpResampleArgs)
{
    float centre = ((float)y + 0.5f) * args->ratio - 0.5f, total = 0.0f;
    int first = (int)floorf(centre - 2.0f * args->ratio) + 1,
        end = (int)ceilf(centre + 2.0f * args->ratio);
    vfloat sum[4];

    FP_UNROLL
    for (int c = 0; c < 4; c++)
        sum[c] = v_splat(0.0f);
    for (int top = first; top < end; top += FP_LANES) {
        float weights[FP_LANES];
        v_store(weights, v_resample_weight(args, (v_lane_index() + (float)top - centre) *
                                                     (1.0f / args->ratio)));
        for (int i = 0; i < FP_LANES && top + i < end; i++) {
            FP_UNROLL
            for (int c = 0; c < 4; c++)
                sum[c] += v_load(fp_in(io, 0, x, top + i) + c * FP_LANES) * weights[i];
            total += weights[i];
        }
    }
    FP_UNROLL
    for (int c = 0; c < 4; c++)
        v_store(fp_out(io, x, y) + c * FP_LANES, sum[c] / total);
}

/* Interpolation of 1, 2 or any multiple of 4 channels. */
FP_KERNEL(enlarge_x, FpResampleArgs)
{
    int channels = io->out.channels;
    vfloat centre = v_resample_position(v_lane_index() + (float)x, args->ratio);
    vfloat left = v_floor(centre), t = centre - left;
    vpixel w = v_pixel(FP_CUBIC(args->far, 1.0f + t), FP_CUBIC(args->near, t),
                       FP_CUBIC(args->near, 1.0f - t), FP_CUBIC(args->far, 2.0f - t));
    vint offset = (v_to_int(left) - 1 - io->in[0].x) * channels;
    const FP_GLOBAL float *row = fp_in(io, 0, io->in[0].x, y);
    FP_GLOBAL float *out = fp_out(io, x, y);

    if (channels == 1) {
        vpixel taps = v_gather4(row, offset);
        v_store(out, v_dot3(taps, w) + taps.a * w.a);
    } else if (channels == 2) {
        vpixel p = v_gather4(row, offset), q = v_gather4(row + 4, offset);
        v_store2(out, v_pair(p.r * w.r + p.b * w.g + q.r * w.b + q.b * w.a,
                             p.g * w.r + p.a * w.g + q.g * w.b + q.a * w.a));
    } else {
        float weights[FP_LANES][4];
        FpOffsets offsets;
        v_store4(weights[0], w);
        v_set_offsets(&offsets, offset);
        for (int lane = 0; lane < FP_LANES; lane++) {
            const float *k = weights[lane];
            const FP_GLOBAL float *from = row + fp_offset_of(&offsets, lane);
            for (int c = 0; c < channels; c += 4, from += 4, out += 4)
                q_store(out, q_load(from) * k[0] + q_load(from + channels) * k[1] +
                                 q_load(from + 2 * channels) * k[2] +
                                 q_load(from + 3 * channels) * k[3]);
        }
    }
}

FP_KERNEL(enlarge_y, FpResampleArgs)
{
    float centre = ((float)y + 0.5f) * args->ratio - 0.5f, above = floorf(centre),
          t = centre - above;
    float w0 = FP_CUBIC(args->far, 1.0f + t), w1 = FP_CUBIC(args->near, t);
    float w2 = FP_CUBIC(args->near, 1.0f - t), w3 = FP_CUBIC(args->far, 2.0f - t);
    const FP_GLOBAL float *from = fp_in(io, 0, x, (int)above - 1);
    ptrdiff_t stride = io->in[0].stride;
    FP_GLOBAL float *out = fp_out(io, x, y);

    for (int c = 0; c < io->out.channels; c++, from += FP_LANES, out += FP_LANES)
        v_store(out, v_load(from) * w0 + v_load(from + stride) * w1 +
                         v_load(from + 2 * stride) * w2 + v_load(from + 3 * stride) * w3);
}

#define FP_MAX_HALVE_TAPS 6

typedef struct {
    int vertical, taps;
    float weight[FP_MAX_HALVE_TAPS]; /* on each side, from the centre outwards */
} FpHalveArgs;

/* One level of a pyramid, on four channels. */
FP_KERNEL(halve, FpHalveArgs)
{
    const FP_GLOBAL float *from = args->vertical ? fp_in(io, 0, x, 2 * y) : fp_in(io, 0, 2 * x, y);
    ptrdiff_t step = args->vertical ? io->in[0].stride : 4, spacing = args->vertical ? 4 : 8;
    qfloat sum[FP_LANES];

    FP_UNROLL
    for (int lane = 0; lane < FP_LANES; lane++)
        sum[lane] = q_zero();
    for (int i = 0; i < args->taps; i++) {
        const FP_GLOBAL float *before = from - i * step, *after = from + (i + 1) * step;
        FP_UNROLL
        for (int lane = 0; lane < FP_LANES; lane++)
            sum[lane] =
                sum[lane] + (q_load(before + lane * spacing) + q_load(after + lane * spacing)) *
                                args->weight[i];
    }
    FP_UNROLL
    for (int lane = 0; lane < FP_LANES; lane++)
        q_store(fp_out(io, x + lane, y), sum[lane]);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bilateral filters (Kyprianidis 2013, chapter 3), on three channels of four. */
#pragma once

#include "kernels/streamline.h"

typedef struct {
    float sigma, range; /* in space, out to two sigmas, and in value */
    int across;         /* the straight filter runs across the flow, not along it */
    int manual;         /* weigh the pixels round a sample one by one, not their blend (eq. 3.9) */
    int unit_steps;     /* sample a streamline only where it crosses a row or column of pixels */
} FpBilateralArgs;

/* A weighted mean in the making, as differences from the centre. */
typedef struct {
    vpixel centre, sum;
    float range_falloff, space_falloff;
} FpBilateralSum;

FP_INLINE FpBilateralSum fp_bilateral_start(const FpBilateralArgs *args,
                                            const FP_GLOBAL float *centre)
{
    const float falloff = -0.5f * FP_LOG2_E * FP_BITS_AN_OCTAVE;
    FpBilateralSum mean = {v_load4(centre), v_opaque(v_grey(v_splat(0.0f))),
                           falloff / (args->range * args->range),
                           falloff / (args->sigma * args->sigma)};
    return mean;
}

/* Adds a sample with the spatial weight `space`, from v_spatial(), times `share`. The rough
 * exponential costs a quarter as much as a true one, and results agree to 60 dB. */
FP_INLINE void fp_bilateral_add(FpBilateralSum *mean, vpixel sample, vfloat space, vfloat share)
{
    vpixel difference = v_sub4(sample, mean->centre);
    vfloat weight =
        v_exp_of_bits(space + v_dot3(difference, difference) * mean->range_falloff) * share;
    mean->sum = v_madd4(mean->sum, v_opaque(difference), weight);
}

FP_INLINE void fp_bilateral_store(const FpBilateralSum *mean, FP_GLOBAL float *to)
{
    v_store4(to, v_opaque(v_madd4(mean->centre, mean->sum, 1.0f / mean->sum.a)));
}

FP_INLINE vint v_within_reach(const FpBilateralArgs *args, vfloat square_distance)
{
    float reach = 2.0f * args->sigma + 1e-3f;
    return square_distance <= reach * reach;
}

/* The spatial weight as v_exp_of_bits() takes it: none beyond two sigmas. */
FP_INLINE vfloat v_spatial(const FpBilateralSum *mean, const FpBilateralArgs *args,
                           vfloat square_distance)
{
    return v_where(v_within_reach(args, square_distance),
                   FP_BITS_OF_1 + square_distance * mean->space_falloff);
}

/* Where a line's two samples that lie equally far from the centre are, and their spatial weight. */
typedef struct {
    FpOffsets offsets[2];
    float part[FP_LANES];
    vfloat space;
} FpBilateralStep;

/* Fetches the samples of `count` steps, zipped. With `pixel` 0 or 1 it takes just that one of the
 * two pixels that each lies between. Going lane by lane keeps the addresses in registers. */
FP_INLINE void fp_fetch_steps(vpixel (*samples)[2], const FpBilateralStep *steps, int count,
                              const FP_GLOBAL float *centres, const FpOffsets *minor, int pixel)
{
    for (int lane = 0; lane < FP_LANES; lane++) {
        const FP_GLOBAL float *centre = centres + 4 * lane;
        const FP_GLOBAL float *beside[2] = {centre + fp_offset_of(minor, lane),
                                            centre - fp_offset_of(minor, lane)};
        FP_UNROLL
        for (int i = 0; i < FP_BATCH; i++) {
            if (i == count)
                break;
            float part = pixel < 0 ? steps[i].part[lane] : (float)pixel;
            FP_UNROLL
            for (int side = 0; side < 2; side++) {
                int offset = fp_offset_of(&steps[i].offsets[side], lane);
                q_zip(&samples[i][side], lane,
                      q_mix(q_load(centre + offset), q_load(beside[side] + offset), part));
            }
        }
    }
}

FP_INLINE void fp_bilateral_line(const FpIo *io, const FpBilateralArgs *args, int x, int y,
                                 int manual)
{
    FpSampler image = fp_sampler(io, 0, 4, x, y);
    FpBilateralSum mean = fp_bilateral_start(args, image.base);
    vpair flow =
        io->in[1].data ? v_load2(fp_in(io, 1, x, y)) : v_pair(v_splat(1.0f), v_splat(0.0f));
    FpLine line = fp_line(&image, flow, args->across);
    vfloat square_spacing = 1.0f + line.slope * line.slope, index = v_splat(1.0f);
    FpOffsets minor;

    v_set_offsets(&minor, v_to_int(line.minor));
    for (int count = FP_BATCH; count == FP_BATCH;) {
        FpBilateralStep steps[FP_BATCH];
        vpixel samples[FP_BATCH][2];

        for (count = 0; count < FP_BATCH; count++, index += 1.0f) {
            vfloat square = square_spacing * index * index;
            if (!v_any(v_within_reach(args, square)))
                break;
            FpCrossing at = fp_crossing(&line, index);
            v_set_offsets(&steps[count].offsets[0], v_to_int(at.offset));
            v_set_offsets(&steps[count].offsets[1], -v_to_int(at.offset));
            v_store(steps[count].part, at.part);
            steps[count].space = v_spatial(&mean, args, square);
        }
        for (int pixel = 0; count > 0 && pixel <= manual; pixel++) {
            fp_fetch_steps(samples, steps, count, image.base, &minor, manual ? pixel : -1);
            for (int i = 0; i < count; i++) {
                vfloat share =
                    manual ? v_abs((float)(1 - pixel) - v_load(steps[i].part)) : v_splat(1.0f);
                FP_UNROLL
                for (int side = 0; side < 2; side++)
                    fp_bilateral_add(&mean, v_unzip4(samples[i][side]), steps[i].space, share);
            }
        }
    }
    fp_bilateral_store(&mean, fp_out(io, x, y));
}

/* On a straight line along or across the flow (input 1; section 3.4). Without one, along or across
 * the rows (section 3.3). */
FP_KERNEL(bilateral_line, FpBilateralArgs)
{
    if (args->manual)
        fp_bilateral_line(io, args, x, y, 1);
    else
        fp_bilateral_line(io, args, x, y, 0);
}

/* How far a walker must go to reach the next column of pixels, or the next row if it is heading
 * steeply. It passes over one that is very near. */
FP_INLINE vfloat v_distance_to_lattice(vpair at, vpair heading)
{
    vint steep = v_abs(heading.y) > v_abs(heading.x);
    vfloat speed = v_select(steep, heading.y, heading.x), position = v_select(steep, at.y, at.x);
    position = v_select(speed < 0.0f, -position, position);
    return (v_floor(position + 1.5f) - position) / v_max(v_abs(speed), v_splat(0.5f));
}

FP_INLINE void fp_bilateral_add_corners(FpBilateralSum *mean, const FpSampler *image,
                                        const FpPoint *at, vfloat space, vfloat share)
{
    for (int corner = 0; corner < 4; corner++) {
        int right = corner % 2, below = corner / 2;
        vpixel pixel = v_fetch4_at(image->base + right * 4 + below * image->stride, &at->pixel);
        fp_bilateral_add(mean, v_unzip4(pixel), space,
                         share * (right ? at->part.x : 1.0f - at->part.x) *
                             (below ? at->part.y : 1.0f - at->part.y));
    }
}

/* Along the streamline (section 3.5). */
FP_KERNEL(bilateral_curve, FpBilateralArgs)
{
    FpSampler image = fp_sampler(io, 0, 4, x, y), flow = fp_sampler(io, 1, 2, x, y);
    FpBilateralSum mean = fp_bilateral_start(args, image.base);
    vfloat travelled[2] = {v_splat(0.0f), v_splat(0.0f)};
    FpWalker ends[2];

    fp_start_walking(ends, &flow);
    for (;;) {
        vfloat length[2];
        FpWalker next[2];
        FpPoint at[2];
        int alive = 0;

        fp_step_along(next, ends, &flow, FP_INTEGRATE_MIDPOINT);
        FP_UNROLL
        for (int end = 0; end < 2; end++) {
            ends[end].heading = next[end].heading;
            vfloat step = args->unit_steps ? v_distance_to_lattice(ends[end].at, ends[end].heading)
                                           : v_splat(1.0f);
            travelled[end] += step;
            vint within = v_within_reach(args, travelled[end] * travelled[end]);
            alive |= v_any(within);
            length[end] = v_where(within, step);
            ends[end].at = v_advance(ends[end].at, ends[end].heading, length[end]);
            fp_locate(&at[end], &image, ends[end].at);
        }
        if (!alive)
            break;
        FP_UNROLL
        for (int end = 0; end < 2; end++) {
            vfloat space = v_spatial(&mean, args, travelled[end] * travelled[end]);
            if (args->manual)
                fp_bilateral_add_corners(&mean, &image, &at[end], space, length[end]);
            else
                fp_bilateral_add(&mean, v_unzip4(v_sample4_zipped(&image, &at[end])), space,
                                 length[end]);
        }
    }
    fp_bilateral_store(&mean, fp_out(io, x, y));
}

/* Over a disc (section 3.2). */
FP_KERNEL(bilateral_disc, FpBilateralArgs)
{
    FpBilateralSum mean = fp_bilateral_start(args, fp_in(io, 0, x, y));
    int reach = (int)(2.0f * args->sigma);

    for (int dy = -reach; dy <= reach; dy++) {
        for (int dx = -reach; dx <= reach; dx++) {
            float square = (float)(dx * dx + dy * dy);
            if (square > 0.0f && square <= 4.0f * args->sigma * args->sigma)
                fp_bilateral_add(&mean, v_load4(fp_in(io, 0, x + dx, y + dy)),
                                 v_splat(FP_BITS_OF_1 + square * mean.space_falloff),
                                 v_splat(1.0f));
        }
    }
    fp_bilateral_store(&mean, fp_out(io, x, y));
}

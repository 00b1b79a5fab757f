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
} FpBilateralSum;

FP_INLINE FpBilateralSum fp_bilateral_start(const FP_GLOBAL float *centre)
{
    FpBilateralSum mean = {v_load4(centre), v_opaque(v_grey(v_splat(0.0f)))};
    return mean;
}

/* A Gaussian's logarithm as v_exp_of_bits() takes it, at a distance of 1. */
FP_INLINE float fp_falloff(float sigma)
{
    return -0.5f * FP_LOG2_E * FP_BITS_AN_OCTAVE / (sigma * sigma);
}

/* Adds a sample with the spatial weight `space`, from v_spatial(), times `share`. The rough
 * exponential costs a quarter as much as a true one, and results agree to 60 dB. */
FP_INLINE void fp_bilateral_add(FpBilateralSum *mean, const FpBilateralArgs *args, vpixel sample,
                                vfloat space, vfloat share)
{
    vpixel difference = v_sub4(sample, mean->centre);
    vfloat weight =
        v_exp_of_bits(space + v_dot3(difference, difference) * fp_falloff(args->range)) * share;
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
FP_INLINE vfloat v_spatial(const FpBilateralArgs *args, vfloat square_distance)
{
    return v_where(v_within_reach(args, square_distance),
                   FP_BITS_OF_1 + square_distance * fp_falloff(args->sigma));
}

/* A line's two samples that lie equally far from the centre: the two pixels that each lies between,
 * how far between, and their spatial weight. */
typedef struct {
    FpOffsets pixels[2][2];
    vfloat part, space;
} FpBilateralStep;

/* The lines through one vector of pixels, and their next batch of steps. */
typedef struct {
    FpLine line;
    const FP_GLOBAL float *centre;
    vpixel sum; /* of the batches before */
    FpBilateralStep steps[FP_BATCH];
    int count; /* of the steps that any lane takes */
} FpBilateralLines;

/* Up to `most` steps, from step `first` on. */
FP_INLINE void fp_plan_steps(FpBilateralLines *lines, const FpBilateralArgs *args, int first,
                             int most)
{
    FpLine line = lines->line;
    vfloat square_spacing = 1.0f + line.slope * line.slope, index = v_splat((float)first);
    vint lane = v_to_int(v_lane_index() * 4.0f), minor = v_to_int(line.minor);
    int count = 0;

    for (int i = 0; i < FP_BATCH && i < most; i++, index += 1.0f) {
        FpBilateralStep *step = &lines->steps[i];
        FpCrossing at = fp_crossing(&line, index);
        vfloat square = square_spacing * index * index;
        vint near = v_to_int(at.offset), far = near + minor;

        v_set_offsets(&step->pixels[0][0], lane + near);
        v_set_offsets(&step->pixels[0][1], lane + far);
        v_set_offsets(&step->pixels[1][0], lane - near);
        v_set_offsets(&step->pixels[1][1], lane - far);
        step->part = at.part;
        step->space = v_spatial(args, square);
        count += v_any(v_within_reach(args, square));
    }
    lines->count = count;
}

FP_INLINE FpBilateralSum fp_take_steps(FpBilateralSum mean, const FpBilateralLines *lines,
                                       const FpBilateralArgs *args, int manual)
{
    for (int i = 0; i < lines->count; i++) {
        const FpBilateralStep *step = &lines->steps[i];
        FP_UNROLL
        for (int side = 0; side < 2; side++) {
            vpixel near = v_fetch4_at(lines->centre, &step->pixels[side][0]),
                   far = v_fetch4_at(lines->centre, &step->pixels[side][1]);
            if (manual) {
                fp_bilateral_add(&mean, args, v_unzip4(near), step->space, 1.0f - step->part);
                fp_bilateral_add(&mean, args, v_unzip4(far), step->space, step->part);
            } else {
                fp_bilateral_add(&mean, args, v_unzip4(v_mix_zipped(near, far, step->part)),
                                 step->space, v_splat(1.0f));
            }
        }
    }
    return mean;
}

/* On a straight line along or across the flow (input 1; section 3.4). Without one, along or across
 * the rows (section 3.3). */
FP_SPAN_KERNEL(bilateral_line, FpBilateralArgs)
{
    FpSampler image = fp_sampler(io, 0, 4, x, y);
    FpBilateralLines lines[FP_SPAN];
    int count = fp_vectors_in(width), steps = (int)(2.0f * args->sigma + 1e-3f);

    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        vpair flow =
            io->in[1].data ? v_load2(fp_in(io, 1, own, y)) : v_pair(v_splat(1.0f), v_splat(0.0f));
        lines[k].line = fp_line(&image, flow, args->across);
        lines[k].centre = fp_in(io, 0, own, y);
        lines[k].sum = fp_bilateral_start(lines[k].centre).sum;
    }
    for (int done = 0; done == 0 || done < steps; done += FP_BATCH) {
        for (int k = 0; k < count; k++)
            fp_plan_steps(&lines[k], args, done + 1, steps - done);
        for (int k = 0; k < count; k++) {
            FpBilateralSum mean = {v_load4(lines[k].centre), lines[k].sum};
            mean = args->manual ? fp_take_steps(mean, &lines[k], args, 1)
                                : fp_take_steps(mean, &lines[k], args, 0);
            if (done + FP_BATCH < steps)
                lines[k].sum = mean.sum;
            else
                fp_bilateral_store(&mean, fp_out(io, fp_vector_at(x, width, k), y));
        }
    }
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

FP_INLINE void fp_bilateral_add_corners(FpBilateralSum *mean, const FpBilateralArgs *args,
                                        const FpSampler *image, const FpPoint *at, vfloat space,
                                        vfloat share)
{
    for (int corner = 0; corner < 4; corner++) {
        int right = corner % 2, below = corner / 2;
        vpixel pixel = v_fetch4_at(image->base + right * 4 + below * image->stride, &at->pixel);
        fp_bilateral_add(mean, args, v_unzip4(pixel), space,
                         share * (right ? at->part.x : 1.0f - at->part.x) *
                             (below ? at->part.y : 1.0f - at->part.y));
    }
}

/* Along the streamline (section 3.5). */
FP_KERNEL(bilateral_curve, FpBilateralArgs)
{
    FpSampler image = fp_sampler(io, 0, 4, x, y), flow = fp_sampler(io, 1, 2, x, y);
    FpBilateralSum mean = fp_bilateral_start(image.base);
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
            vfloat space = v_spatial(args, travelled[end] * travelled[end]);
            if (args->manual)
                fp_bilateral_add_corners(&mean, args, &image, &at[end], space, length[end]);
            else
                fp_bilateral_add(&mean, args, v_unzip4(v_sample4_zipped(&image, &at[end])), space,
                                 length[end]);
        }
    }
    fp_bilateral_store(&mean, fp_out(io, x, y));
}

/* Over a disc (section 3.2). */
FP_KERNEL(bilateral_disc, FpBilateralArgs)
{
    FpBilateralSum mean = fp_bilateral_start(fp_in(io, 0, x, y));
    int reach = (int)(2.0f * args->sigma);

    for (int dy = -reach; dy <= reach; dy++) {
        for (int dx = -reach; dx <= reach; dx++) {
            float square = (float)(dx * dx + dy * dy);
            if (square > 0.0f && square <= 4.0f * args->sigma * args->sigma)
                fp_bilateral_add(&mean, args, v_load4(fp_in(io, 0, x + dx, y + dy)),
                                 v_splat(FP_BITS_OF_1 + square * fp_falloff(args->sigma)),
                                 v_splat(1.0f));
        }
    }
    fp_bilateral_store(&mean, fp_out(io, x, y));
}

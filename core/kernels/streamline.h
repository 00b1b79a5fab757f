/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Following the flow (Kyprianidis 2013, sections 2.9 and 6.3). */
#pragma once

#include "kernels/sample.h"

typedef enum { FP_INTEGRATE_MIDPOINT, FP_INTEGRATE_EULER } FpIntegration;

/* One end of a streamline. The two ends always walk together, which gives the processor two
 * independent chains of work. */
typedef struct {
    vpair at, heading;
} FpWalker;

FP_INLINE void fp_start_walking(FpWalker *ends, const FpSampler *flow)
{
    vpair tangent = v_tangent(v_load2(flow->base));
    ends[0].at = ends[1].at = v_pair(v_splat(0.0f), v_splat(0.0f));
    ends[0].heading = tangent;
    ends[1].heading = v_pair(-tangent.x, -tangent.y);
}

FP_INLINE vpair v_advance(vpair from, vpair heading, vfloat distance)
{
    return v_pair(from.x + heading.x * distance, from.y + heading.y * distance);
}

/* The tangent of flow `f` on the side of `heading`. Projecting the heading on the eigenvector
 * settles the sign without a test, and keeps the heading where there is no flow. */
FP_INLINE vpair v_tangent_near(vpair f, vpair heading)
{
    vfloat square = f.x * f.x + (f.y * f.y + 1e-30f), length = square * v_rsqrt_rough(square);
    vpair t =
        v_advance(v_pair(f.x * heading.x + f.y * heading.y, f.y * heading.x - f.x * heading.y),
                  heading, length);
    vfloat scale = v_rsqrt_rough(t.x * t.x + (t.y * t.y + 1e-37f));
    return v_pair(t.x * scale, t.y * scale);
}

/* Takes both ends a unit step, in the direction of the flow where they stand (Euler), or half a
 * step on. The last heading finds that midpoint well enough for second order, at one sample a step.
 */
FP_INLINE void fp_step_along(FpWalker *next, const FpWalker *ends, const FpSampler *flow,
                             int integration)
{
    vfloat ahead = v_splat(integration == FP_INTEGRATE_EULER ? 0.0f : 0.5f);
    FpPoint at[2];
    vpair f[2];

    FP_UNROLL
    for (int end = 0; end < 2; end++)
        fp_locate(&at[end], flow, v_advance(ends[end].at, ends[end].heading, ahead));
    FP_UNROLL
    for (int end = 0; end < 2; end++)
        f[end] = v_sample2(flow, &at[end]);
    FP_UNROLL
    for (int end = 0; end < 2; end++) {
        next[end].heading = v_tangent_near(f[end], ends[end].heading);
        next[end].at = v_advance(ends[end].at, next[end].heading, v_splat(1.0f));
    }
}

FP_INLINE int fp_near_border(const FpIo *io, int x, int y, int reach)
{
    return x - reach < io->left || x + FP_LANES + reach > io->right || y - reach < io->top ||
           y + reach > io->bottom;
}

FP_INLINE vint v_inside(const FpIo *io, int x, int y, vpair at)
{
    return (at.x >= (float)(io->left - x) - 0.5f - v_lane_index()) &
           (at.x < (float)(io->right - x) + 0.5f - v_lane_index()) &
           (at.y >= (float)(io->top - y) - 0.5f) & (at.y < (float)(io->bottom - y) + 0.5f);
}

typedef struct {
    float sigma;
    int steps; /* on each side, at most */
    int integration;
    float least_cosine; /* a sharper turn than this ends the streamline; -1 for none */
    int adaptive; /* a turn uses up length, so that no streamline winds round (section 6.3.2) */
    int opaque;   /* of four channels, the last is alpha */
} FpSmoothArgs;

/* One end of a stroke. */
typedef struct {
    FpWalker walker;
    FpPoint probe, sample; /* where it reads the flow, and the picture */
    vpair flow, last_heading;
    vfloat travelled, weight;
    vint alive;
} FpStrokeEnd;

/* The strokes through one vector of pixels, and their weighted sum so far. */
typedef struct {
    FpStrokeEnd ends[2];
    FpGaussianSteps gaussian;
    vfloat reach, inverse_sigma, total;
    vpixel sum; /* zipped; a single channel uses only r */
    const FP_GLOBAL float *image, *flow;
    int x, near_border;
} FpStrokes;

/* See fp_step_along(). */
FP_INLINE void fp_aim(FpStrokeEnd *end, const FpSampler *flow, const FpSmoothArgs *args)
{
    vfloat ahead = v_splat(args->integration == FP_INTEGRATE_EULER ? 0.0f : 0.5f);
    fp_locate(&end->probe, flow, v_advance(end->walker.at, end->walker.heading, ahead));
}

FP_INLINE void fp_begin_strokes(FpStrokes *s, const FpIo *io, const FpSmoothArgs *args, int x,
                                int y, int channels)
{
    FpSampler flow = fp_sampler(io, 1, 2, x, y);
    vfloat sigma = io->in[2].data ? v_load(fp_in(io, 2, x, y)) * args->sigma : v_splat(args->sigma);
    FpWalker walkers[2];

    s->x = x;
    s->image = fp_in(io, 0, x, y);
    s->flow = flow.base;
    s->near_border = fp_near_border(io, x, y, args->steps + 1);
    s->reach = 2.0f * sigma + 1e-3f;
    s->inverse_sigma = 1.0f / (sigma + 1e-9f);
    s->gaussian = fp_gaussian_steps(s->inverse_sigma);
    s->total = v_splat(1.0f);
    s->sum = channels == 4 ? v_fetch4(s->image) : v_grey(v_load2(s->image).x);
    fp_start_walking(walkers, &flow);
    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        s->ends[i].walker = walkers[i];
        s->ends[i].travelled = v_splat(0.0f);
        s->ends[i].alive = s->reach > 1.0f;
        fp_aim(&s->ends[i], &flow, args);
    }
}

FP_INLINE void fp_read_flow(FpStrokes *s, FpSampler flow)
{
    flow.base = s->flow;
    FP_UNROLL
    for (int i = 0; i < 2; i++)
        s->ends[i].flow = v_sample2(&flow, &s->ends[i].probe);
}

FP_INLINE void fp_steer(FpStrokes *s, int minds_turns)
{
    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        FpWalker *walker = &s->ends[i].walker;
        if (minds_turns)
            s->ends[i].last_heading = walker->heading;
        walker->heading = v_tangent_near(s->ends[i].flow, walker->heading);
    }
}

FP_INLINE void fp_move(FpStrokes *s, const FpSampler *image, const FpSampler *flow,
                       const FpSmoothArgs *args)
{
    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        FpStrokeEnd *end = &s->ends[i];
        vpair at = end->walker.at = v_advance(end->walker.at, end->walker.heading, v_splat(1.0f));
        fp_aim(end, flow, args);
        fp_locate(&end->sample, image, at);
    }
}

/* Accounts for the turn of the last step. */
FP_INLINE void fp_spend(FpStrokes *s, const FpSmoothArgs *args, int adaptive)
{
    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        FpStrokeEnd *end = &s->ends[i];
        vpair from = end->last_heading, to = end->walker.heading;
        vfloat cosine = to.x * from.x + to.y * from.y;

        end->alive &= cosine >= args->least_cosine;
        if (adaptive) {
            vfloat turn = v_quadrant_angle(v_abs(cosine), v_abs(to.x * from.y - to.y * from.x));
            end->travelled += v_max(v_splat(1.0f), turn * 0.5f * s->reach);
            end->alive &= end->travelled < s->reach;
        }
    }
}

FP_INLINE void fp_weigh(FpStrokes *s, const FpIo *io, int y, int step, int adaptive)
{
    vfloat weight = v_where(s->reach > (float)step, fp_gaussian_next(&s->gaussian));

    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        FpStrokeEnd *end = &s->ends[i];
        if (s->near_border)
            end->alive &= v_inside(io, s->x, y, end->walker.at);
        if (adaptive) {
            vfloat sigmas = end->travelled * s->inverse_sigma;
            weight = v_exp2_weight(sigmas * sigmas * (-0.5f * FP_LOG2_E));
        }
        end->weight = v_where(end->alive, weight);
    }
}

FP_INLINE void fp_add_samples(FpStrokes *s, FpSampler image, int channels)
{
    image.base = s->image;
    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        const FpStrokeEnd *end = &s->ends[i];
        if (channels == 4)
            s->sum = v_madd_zipped(s->sum, v_sample4_zipped(&image, &end->sample), end->weight);
        else
            s->sum.r += v_sample1(&image, &end->sample) * end->weight;
        s->total += end->weight;
    }
}

FP_INLINE int fp_goes_on(const FpStrokes *s, const FpSmoothArgs *args, int step)
{
    return step < args->steps &&
           v_any((s->ends[0].alive | s->ends[1].alive) & (s->reach > (float)(step + 1)));
}

FP_INLINE void fp_end_strokes(const FpStrokes *s, const FpIo *io, const FpSmoothArgs *args, int y,
                              int channels)
{
    if (channels == 4) {
        vpixel mean = v_scale4(v_unzip4(s->sum), 1.0f / s->total);
        v_store4(fp_out(io, s->x, y), args->opaque ? v_opaque(mean) : mean);
    } else {
        v_store(fp_out(io, s->x, y), s->sum.r / s->total);
    }
}

FP_INLINE void fp_smooth_along(const FpIo *io, const FpSmoothArgs *args, int x, int y, int width,
                               int channels)
{
    FpSampler image = fp_sampler(io, 0, channels == 4 ? 4 : 2, x, y),
              flow = fp_sampler(io, 1, 2, x, y);
    int count = fp_vectors_in(width), minds_turns = args->adaptive || args->least_cosine > -1.0f;
    FpStrokes strokes[FP_SPAN];

    for (int k = 0; k < count; k++)
        fp_begin_strokes(&strokes[k], io, args, fp_vector_at(x, width, k), y, channels);
    for (int step = 1; count > 0; step++) {
        for (int k = 0; k < count; k++)
            fp_read_flow(&strokes[k], flow);
        for (int k = 0; k < count; k++)
            fp_steer(&strokes[k], minds_turns);
        for (int k = 0; k < count; k++)
            fp_move(&strokes[k], &image, &flow, args);
        for (int k = 0; minds_turns && k < count; k++)
            fp_spend(&strokes[k], args, args->adaptive);
        for (int k = 0; k < count; k++) {
            fp_weigh(&strokes[k], io, y, step, args->adaptive);
            fp_add_samples(&strokes[k], image, channels);
        }
        for (int k = count - 1; k >= 0; k--) {
            if (fp_goes_on(&strokes[k], args, step))
                continue;
            fp_end_strokes(&strokes[k], io, args, y, channels);
            if (k < --count)
                strokes[k] = strokes[count];
        }
    }
}

/* Line integral convolution with a Gaussian, out to two sigmas or the border, of four channels or
 * of a paired one. Input 1 is the flow. Input 2, if there is one, scales sigma by 0 to 1. */
FP_SPAN_KERNEL(smooth_along, FpSmoothArgs)
{
    if (io->out.channels == 4)
        fp_smooth_along(io, args, x, y, width, 4);
    else
        fp_smooth_along(io, args, x, y, width, 1);
}

typedef struct {
    float finest;  /* the share that full detail leaves */
    float protect; /* detail above this leaves nothing */
} FpLengthArgs;

/* Each pixel's share of the stroke length: by the anisotropy of a tensor (input 0; section 6.3.1)
 * and by a detail map (input 1). Either may be absent. */
FP_KERNEL(stroke_length, FpLengthArgs)
{
    vfloat share = v_splat(1.0f);

    if (io->in[0].data) {
        vfloat root = 0.5f + 0.5f * v_anisotropy(v_load4(fp_in(io, 0, x, y)));
        share = root * root;
    }
    if (io->in[1].data) {
        vfloat detail = v_load(fp_in(io, 1, x, y));
        share *= v_where(detail <= args->protect, 1.0f - (1.0f - args->finest) * detail);
    }
    v_store(fp_out(io, x, y), share);
}

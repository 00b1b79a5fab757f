/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reading between pixels. Positions are offsets from each lane's own pixel, so their rounding does
 * not depend on the tile. */
#pragma once

#include "kernels/tensor.h"

/* A plane as the lanes see it. */
typedef struct {
    const FP_GLOBAL float *base; /* the first lane's pixel */
    vfloat lane;                 /* the floats from there to each lane's */
    float pixel, row;            /* the floats to the next pixel, and to the next row */
    int stride;
} FpSampler;

FP_INLINE FpSampler fp_sampler(const FpIo *io, int input, int channels, int x, int y)
{
    int stride = io->in[input].stride;
    FpSampler sampler = {fp_in(io, input, x, y), v_lane_index() * (float)channels, (float)channels,
                         (float)stride, stride};
    return sampler;
}

/* A position, as the pixel above and left of it, and the rest. */
typedef struct {
    FpOffsets pixel;
    vpair part;
} FpPoint;

FP_INLINE void fp_locate(FpPoint *point, const FpSampler *from, vpair at)
{
    vpair whole = v_pair(v_floor(at.x), v_floor(at.y));
    v_set_offsets(&point->pixel,
                  v_to_int(from->lane + whole.x * from->pixel + whole.y * from->row));
    point->part = v_pair(at.x - whole.x, at.y - whole.y);
}

/* A single channel is sampled from a plane that holds each value with the one below it, so that one
 * load fetches all four corners. */
FP_KERNEL(pair_rows, FpNoArgs)
{
    v_store2(fp_out(io, x, y), v_pair(v_load(fp_in(io, 0, x, y)), v_load(fp_in(io, 0, x, y + 1))));
}

FP_INLINE vfloat v_sample1(const FpSampler *paired, const FpPoint *at)
{
    vpixel corners = v_unzip4(v_fetch4_at(paired->base, &at->pixel));
    return v_mix(v_mix(corners.r, corners.g, at->part.y), v_mix(corners.b, corners.a, at->part.y),
                 at->part.x);
}

FP_INLINE vpair v_sample2(const FpSampler *from, const FpPoint *at)
{
    vpixel both =
        v_unzip4(v_mix_zipped(v_fetch4_at(from->base, &at->pixel),
                              v_fetch4_at(from->base + from->stride, &at->pixel), at->part.y));
    return v_pair(v_mix(both.r, both.b, at->part.x), v_mix(both.g, both.a, at->part.x));
}

/* Still zipped: see v_fetch4(). */
FP_INLINE vpixel v_sample4_zipped(const FpSampler *from, const FpPoint *at)
{
    const FP_GLOBAL float *above = from->base, *below = above + from->stride;
    return v_mix_zipped(v_mix_zipped(v_fetch4_at(above, &at->pixel),
                                     v_fetch4_at(above + 4, &at->pixel), at->part.x),
                        v_mix_zipped(v_fetch4_at(below, &at->pixel),
                                     v_fetch4_at(below + 4, &at->pixel), at->part.x),
                        at->part.y);
}

/* exp(-(i * spacing)^2 / (2 sigma^2)) for i = 1, 2, ..., by two products a step. */
typedef struct {
    vfloat weight, ratio, growth;
} FpGaussianSteps;

FP_INLINE FpGaussianSteps fp_gaussian_steps(vfloat spacing_in_sigmas)
{
    vfloat first = v_exp2(spacing_in_sigmas * spacing_in_sigmas * (-0.5f * FP_LOG2_E));
    FpGaussianSteps steps = {v_splat(1.0f), first, first * first};
    return steps;
}

FP_INLINE vfloat fp_gaussian_next(FpGaussianSteps *steps)
{
    steps->weight *= steps->ratio;
    steps->ratio *= steps->growth;
    return steps->weight;
}

/* A straight line through each lane's pixel, sampled once in every column that it crosses, or in
 * every row if it is steep. Each sample then lies between just two pixels (Kyprianidis 2013,
 * section 3.4). */
typedef struct {
    vint steep;
    vfloat major; /* the floats to the next sample's column */
    vfloat minor; /* and to the next pixel within it */
    vfloat slope; /* pixels of `minor` a sample, from -1 to 1 */
} FpLine;

/* Along a flow, or across it. The slope is that of v_tangent(), which need not be normalised. */
FP_INLINE FpLine fp_line(const FpSampler *from, vpair flow, int across)
{
    vint steep = across ? flow.x > 0.0f : flow.x <= 0.0f;
    vfloat slope = (across ? -flow.y : flow.y) / v_tangent_run(flow);
    FpLine line = {steep, v_select(steep, v_splat(from->row), v_splat(from->pixel)),
                   v_select(steep, v_splat(from->pixel), v_splat(from->row)), slope};
    return line;
}

/* The distance between its samples. */
FP_INLINE vfloat v_spacing(const FpLine *line)
{
    return v_sqrt(1.0f + line->slope * line->slope);
}

FP_INLINE FpLine fp_line_across(const FpSampler *from, const FP_GLOBAL float *flow)
{
    return fp_line(from, v_load2(flow), 1);
}

/* Sample `i` lies `part` of the way from the pixel at `offset` to the next along `minor`. Sample -i
 * mirrors it. */
typedef struct {
    vfloat offset, part;
} FpCrossing;

FP_INLINE FpCrossing fp_crossing(const FpLine *line, vfloat i)
{
    vfloat aside = line->slope * i, whole = v_floor(aside);
    FpCrossing crossing = {line->major * i + line->minor * whole, aside - whole};
    return crossing;
}

/* Up to FP_BATCH steps along a line in a paired plane, from step `first` to the last for which a
 * lane has `spacing` times the step within `reach`. Each gives the sum of its two samples, one on
 * either side. Returns how many there are. */
FP_INLINE int fp_sample_both_sides(vfloat *sums, const FpSampler *paired, const FpLine *line,
                                   int first, vfloat spacing, float reach)
{
    FpOffsets aheads[FP_BATCH], behinds[FP_BATCH];
    vfloat parts[FP_BATCH], index = v_splat((float)first);
    int count = 0;

    for (; count < FP_BATCH && v_any(spacing * index <= reach); count++, index += 1.0f) {
        FpCrossing at = fp_crossing(line, index);
        v_set_offsets(&aheads[count], v_to_int(paired->lane + at.offset));
        v_set_offsets(&behinds[count], v_to_int(paired->lane - line->minor - at.offset));
        parts[count] = at.part;
    }
    for (int i = 0; i < count; i++) {
        vpixel ahead = v_unzip4(v_fetch4_at(paired->base, &aheads[i])),
               behind = v_unzip4(v_fetch4_at(paired->base, &behinds[i]));
        sums[i] = v_mix(ahead.r + v_select(line->steep, behind.b, behind.g),
                        behind.r + v_select(line->steep, ahead.b, ahead.g), parts[i]);
    }
    return count;
}

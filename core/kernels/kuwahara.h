/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Kuwahara filters (Kyprianidis et al. 2010; Kyprianidis 2013, chapter 5). */
#pragma once

#include "kernels/sector-sums.h"
#include "kernels/tensor.h"

/* Ellipses are tabulated by orientation, anisotropy and size. Only orientations up to 45 degrees
 * are held; the others are their mirror images. */
#define FP_ELLIPSE_ANGLES 17
#define FP_ELLIPSE_SHAPES 16
#define FP_MIRROR_DIAGONAL 1
#define FP_MIRROR_Y 2

/* A pixel's colour about mid grey, and its square: the moments that give mean and variance. */
FP_KERNEL(moments, FpNoArgs)
{
    vpixel p = v_sub4(v_load4(fp_in(io, 0, x, y)), v_grey(v_splat(0.5f)));
    p.a = v_dot3(p, p);
    v_store4(fp_out(io, x, y), p);
}

/* From moments to the mean colour, with the variance as fourth channel. */
FP_INLINE vpixel v_mean_and_variance(vpixel moments)
{
    return v_pixel(moments.r + 0.5f, moments.g + 0.5f, moments.b + 0.5f,
                   v_abs(moments.a - v_dot3(moments, moments)));
}

typedef struct {
    int sizes; /* how many the table holds, from no detail to full detail */
} FpEllipseArgs;

/* Chooses each pixel's ellipse, as 4 * row + mirrors, from a tensor (input 0; circles without one)
 * and a detail map (input 1, optional). */
FP_KERNEL(ellipse, FpEllipseArgs)
{
    vfloat row = v_splat(0.0f), mirrors = row, shapes = v_splat(1.0f);

    if (io->in[0].data) {
        vpixel tensor = v_load4(fp_in(io, 0, x, y));
        vfloat angle = v_quadrant_angle(v_abs(tensor.r), v_abs(tensor.g));
        row = v_floor(v_anisotropy(tensor) * (FP_ELLIPSE_SHAPES - 1.0f) + 0.5f) *
                  (float)FP_ELLIPSE_ANGLES +
              v_floor(angle * (FP_ELLIPSE_ANGLES - 1.0f) + 0.5f);
        mirrors = v_where(tensor.r < 0.0f, v_splat(FP_MIRROR_DIAGONAL)) +
                  v_where(tensor.g < 0.0f, v_splat(FP_MIRROR_Y));
        shapes = v_splat(FP_ELLIPSE_ANGLES * FP_ELLIPSE_SHAPES);
    }
    if (io->in[1].data)
        row += v_floor(v_load(fp_in(io, 1, x, y)) * (float)(args->sizes - 1) + 0.5f) * shapes;
    v_store(fp_out(io, x, y), 4.0f * row + mirrors);
}

typedef struct {
    float sharpness; /* q */
    float floor;     /* tau */
    int deviation;   /* put the multi-scale filter's s_max into the fourth channel */
    float deviation_gain;
} FpSectorArgs;

/* log2 of (s / tau)^q */
FP_INLINE vfloat v_roughness(const FpSectorArgs *args, vfloat variance)
{
    return v_log2(variance * (1.0f / (args->floor * args->floor)) + 1e-30f) *
           (0.5f * args->sharpness);
}

/* Mixes the sectors in proportion to 1 / (tau^q + s^q). Dividing all by the greatest keeps the
 * powers in range. */
FP_INLINE vpixel v_blend_sectors(const FpSectorArgs *args, const vpixel *sectors)
{
    vfloat roughness[8], least = v_splat(1e30f), deviation = v_splat(0.0f);
    vpixel sum = v_grey(deviation);

    FP_UNROLL
    for (int k = 0; k < 8; k++) {
        roughness[k] = v_roughness(args, sectors[k].a);
        least = v_min(least, roughness[k]);
    }
    least = v_max(least, v_splat(0.0f));
    vfloat base = v_exp2(-least);
    FP_UNROLL
    for (int k = 0; k < 8; k++)
        sum = v_madd4(sum, v_opaque(sectors[k]), 1.0f / (base + v_exp2(roughness[k] - least)));

    vpixel result = v_opaque(v_scale4(sum, 1.0f / sum.a));
    if (args->deviation) {
        for (int k = 0; k < 8; k++)
            deviation += v_max(v_sqrt(sectors[k].a), v_splat(0.02f));
        result.a = deviation * args->deviation_gain;
    }
    return result;
}

#define FP_UNMIXED_CHANNELS 20

/* Stores four quadrants unmixed, for enlarging. First comes each one's colour, premultiplied by its
 * share of the mix, so that interpolation takes a quadrant's colour from the pixels where it
 * counts. Then come log2 of the weights (the quadrants' fourth channels), which are smooth across
 * an edge and so place it between pixels. */
FP_INLINE void v_store_unmixed(FP_GLOBAL float *to, const vpixel *quadrants)
{
    vpixel logs = v_pixel(quadrants[0].a, quadrants[1].a, quadrants[2].a, quadrants[3].a);
    vfloat greatest = v_max(v_max(logs.r, logs.g), v_max(logs.b, logs.a));
    float groups[5][FP_LANES][4];

    FP_UNROLL
    for (int k = 0; k < 4; k++)
        v_store4(groups[k][0],
                 v_scale4(v_opaque(quadrants[k]), v_exp2(quadrants[k].a - greatest) + 1e-4f));
    v_store4(groups[4][0], logs);
    for (int lane = 0; lane < FP_LANES; lane++) {
        FP_UNROLL
        for (int k = 0; k < 5; k++)
            q_store(to + lane * FP_UNMIXED_CHANNELS + 4 * k, q_load(groups[k][lane]));
    }
}

/* The mix of two sectors, each with log2 of its weight as fourth channel, and log2 of their sum. */
FP_INLINE vpixel v_join_sectors(vpixel p, vpixel q)
{
    vfloat lesser = v_exp2(-v_abs(p.a - q.a));
    vpixel joined = v_mix4(p, q, v_select(p.a > q.a, lesser, v_splat(1.0f)) / (1.0f + lesser));
    joined.a = v_max(p.a, q.a) + v_log2(1.0f + lesser);
    return joined;
}

/* The generalized and anisotropic filters, on moments (input 0), the table (input 1) and the choice
 * of ellipse (input 2; without it, row 0). Into FP_UNMIXED_CHANNELS it mixes neighbouring sectors
 * only, which leaves four quadrants in the picture's frame. */
FP_KERNEL(sectors, FpSectorArgs)
{
    const FP_GLOBAL float *centres = fp_in(io, 0, x, y),
                          *ellipses = io->in[2].data ? fp_in(io, 2, x, y) : NULL;
    int stride = io->in[0].stride;
    FpSectorMoments moments;

    if (FP_LANES > 4 && !ellipses) {
        fp_sum_sectors_alike(centres, fp_in(io, 1, 0, 0), stride, moments);
    } else {
        for (int lane = 0; lane < FP_LANES; lane++) {
            int ellipse = ellipses ? (int)ellipses[lane] : 0, swap = ellipse & FP_MIRROR_DIAGONAL;
            int down = ellipse & FP_MIRROR_Y ? -stride : stride;
            fp_sum_sectors(centres + 4 * lane, fp_in(io, 1, 0, ellipse / 4), swap ? down : 4,
                           swap ? 4 : down, moments, lane);
        }
    }

    vpixel sectors[8];
    if (io->out.channels == 4) {
        FP_UNROLL
        for (int k = 0; k < 8; k++)
            sectors[k] = v_mean_and_variance(v_load4(moments[k][0]));
        v_store4(fp_out(io, x, y), v_blend_sectors(args, sectors));
        return;
    }

    vint lanes = v_to_int(v_lane_index() * 4.0f);
    vint mirror = v_to_int(ellipses ? v_load(ellipses) : v_splat(0.0f));
    for (int k = 0; k < 8; k++) {
        vfloat slot = v_select((mirror & FP_MIRROR_Y) != 0, v_splat((float)-k), v_splat((float)k));
        slot = v_select((mirror & FP_MIRROR_DIAGONAL) != 0, 2.0f - slot, slot);
        vpixel sector = v_mean_and_variance(
            v_gather4(moments[0][0], lanes + (v_to_int(slot) & 7) * (4 * FP_LANES)));
        vfloat roughness = v_roughness(args, sector.a);
        sector.a = -v_max(roughness, v_splat(0.0f)) - v_log2(1.0f + v_exp2(-v_abs(roughness)));
        sectors[k] = sector;
    }
    FP_UNROLL
    for (int k = 0; k < 4; k++)
        sectors[k] = v_join_sectors(sectors[2 * k], sectors[2 * k + 1]);
    v_store_unmixed(fp_out(io, x, y), sectors);
}

typedef struct {
    int radius;
    float sharpness; /* of the choice between quadrants, when they are left unmixed */
} FpQuadrantArgs;

/* The classic filter, on sums of moments over the square that starts at each pixel. Into
 * FP_UNMIXED_CHANNELS it leaves the quadrants unmixed. */
FP_KERNEL(quadrants, FpQuadrantArgs)
{
    int r = args->radius;
    vfloat mean = v_splat(1.0f / (float)((r + 1) * (r + 1)));
    vpixel quadrants[4];

    FP_UNROLL
    for (int k = 0; k < 4; k++) {
        const FP_GLOBAL float *corner =
            fp_in(io, 0, k == 1 || k == 2 ? x : x - r, k < 2 ? y - r : y);
        quadrants[k] = v_mean_and_variance(v_scale4(v_load4(corner), mean));
    }
    if (io->out.channels == 4) {
        vpixel best = quadrants[0];
        FP_UNROLL
        for (int k = 1; k < 4; k++)
            best = v_select4(quadrants[k].a < best.a, quadrants[k], best);
        v_store4(fp_out(io, x, y), v_opaque(best));
        return;
    }
    for (int k = 0; k < 4; k++)
        quadrants[k].a = v_log2(quadrants[k].a + 1e-6f) * (-0.5f * args->sharpness);
    v_store_unmixed(fp_out(io, x, y), quadrants);
}

/* The last step at full resolution: the weighted mean of interpolated quadrants. */
FP_KERNEL(mix_sectors, FpNoArgs)
{
    const FP_GLOBAL float *from = fp_in(io, 0, x, y);
    vpixel four = v_load4_spaced(from + 16, FP_UNMIXED_CHANNELS), sum = v_grey(v_splat(0.0f));
    vfloat logs[4] = {four.r, four.g, four.b, four.a},
           greatest = v_max(v_max(four.r, four.g), v_max(four.b, four.a));

    FP_UNROLL
    for (int k = 0; k < 4; k++) {
        vpixel quadrant = v_load4_spaced(from + 4 * k, FP_UNMIXED_CHANNELS);
        sum = v_madd4(sum, quadrant, v_exp2_weight(logs[k] - greatest) / quadrant.a);
    }
    v_store4(fp_out(io, x, y), v_opaque(v_scale4(sum, 1.0f / sum.a)));
}

typedef struct {
    float gain, threshold;
} FpMergeArgs;

/* Keeps a level's own pixels where the coarser result (input 1) had a high deviation
 * (section 5.5.2). */
FP_KERNEL(merge_levels, FpMergeArgs)
{
    vpixel fine = v_load4(fp_in(io, 0, x, y)), coarse = v_load4(fp_in(io, 1, x, y));
    vfloat keep = v_clamp(coarse.a * args->gain - args->threshold, 0.0f, 1.0f);
    v_store4(fp_out(io, x, y), v_opaque(v_mix4(coarse, fine, keep)));
}

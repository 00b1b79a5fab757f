/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that take a plane to another grid. */
#include "steps/resample.h"

/* The cubics of Mitchell and Netravali (1988) with B + 2C = 1. Their variance is B / 3. */
static FpResampleArgs cubic(double ratio, float b)
{
    float c = (1 - b) / 2;
    return (FpResampleArgs){
        .ratio = (float)ratio,
        .near = {1 - b / 3, 0, -3 + 2 * b + c, 2 - 1.5f * b - c},
        .far = {(4 * b + 12 * c) / 3, -2 * b - 8 * c, b + 5 * c, -b / 6 - c},
    };
}

static FpPlane *reduction(FpJob *job, FpPlane *plane, const FpGrid *grid)
{
    double ratio = grid->step_x / plane->grid.step_x;
    int reach = (int)ceil(2 * ratio) + 2;
    FpResampleArgs args = cubic(ratio, 0.25f);
    FpGrid low = {.bounds = {plane->grid.bounds.x, grid->bounds.y, plane->grid.bounds.width,
                             grid->bounds.height},
                  .step_x = plane->grid.step_x,
                  .step_y = grid->step_y};

    plane = fp_step(job, FP_RUN_WITH(reduce_y, &args), .in = {{plane, 0, reach}}, .grid = &low,
                    .cost = 2 * ratio);
    plane = fp_step(job, FP_RUN_WITH(reduce_x, &args), .in = {{plane, reach, 0}}, .grid = grid,
                    .cost = 5 * ratio);
    plane->keep = FP_KEEP_STREAMED;
    return plane;
}

FpPlane *fp_reduce(FpJob *job, FpPlane *plane, const FpGrid *grid)
{
    if (plane->grid.step_x == grid->step_x)
        return plane;
    /* Users that look beyond the border get a copy, so the kept pixels suit any reach. */
    return fp_step(job, FP_RUN(copy, 0), .in = {{reduction(job, plane, grid)}}, .cost = 1);
}

void fp_reduce_once(FpJob *job, FpPlane *plane, const FpGrid *grid)
{
    reduction(job, plane, grid)->whole = TRUE;
}

FpPlane *fp_interpolate(FpJob *job, FpPlane *plane, const FpGrid *grid, FpInterpolation kind)
{
    if (plane->grid.step_x == grid->step_x)
        return plane;

    double ratio = grid->step_x / plane->grid.step_x, cost = 0.5 * plane->channels;
    FpResampleArgs args =
        kind == FP_INTERPOLATE_LINEAR
            ? (FpResampleArgs){.ratio = (float)ratio, .near = {1, -1, 0, 0}, .far = {0}}
            : cubic(ratio, kind == FP_INTERPOLATE_SMOOTH ? 0.6f : 1);
    FpGrid wide = {.bounds = {grid->bounds.x, plane->grid.bounds.y, grid->bounds.width,
                              plane->grid.bounds.height},
                   .step_x = grid->step_x,
                   .step_y = plane->grid.step_y};
    /* At a ratio of a half no position falls on a pixel, so rounding cannot move the taps. */
    int reach = ratio == 0.5 ? 1 : 3;

    plane = fp_step(job, FP_RUN_WITH(enlarge_x, &args), .in = {{plane, reach, 0}}, .grid = &wide,
                    .cost = 1 + cost);
    return fp_step(job, FP_RUN_WITH(enlarge_y, &args), .in = {{plane, 0, reach}}, .grid = grid,
                   .cost = cost);
}

FpPlane *fp_enlarge(FpJob *job, FpPlane *plane, FpInterpolation kind)
{
    /* Kept, so that tiles of the finishing grid can be small without repeating the analysis. */
    if (fp_is_enlarged(job))
        plane->keep = MAX(plane->keep, FP_KEEP_ALWAYS);
    return fp_interpolate(job, plane, &job->finishing, kind);
}

static FpHalveArgs lanczos3(void)
{
    FpHalveArgs args = {.taps = 6};
    float total = 0;

    for (int i = 0; i < args.taps; i++) {
        float t = FP_PI * ((float)i + 0.5f) / 2;
        total += args.weight[i] = sinf(t) * sinf(t / 3) / (t * t);
    }
    for (int i = 0; i < args.taps; i++)
        args.weight[i] /= 2 * total;
    return args;
}

FpPlane *fp_halve(FpJob *job, FpPlane *plane, FpHalving kind)
{
    FpHalveArgs args = kind == FP_HALVE_LANCZOS
                           ? lanczos3()
                           : (FpHalveArgs){.taps = 2, .weight = {0.375f, 0.125f}};

    for (args.vertical = 1; args.vertical >= 0; args.vertical--) {
        FpGrid half = fp_grid_with_step(&plane->grid, plane->grid.step_x * (2 - args.vertical),
                                        plane->grid.step_y * (1 + args.vertical));
        FpInput input = {plane, args.vertical ? 0 : args.taps - 1,
                         args.vertical ? args.taps - 1 : 0};
        plane = fp_step(job, FP_RUN_WITH(halve, &args), .in = {input}, .grid = &half,
                        .cost = 1 + args.taps);
    }
    return plane;
}

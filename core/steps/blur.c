/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that filter linearly. */
#include "steps/blur.h"

#include <float.h>

#define TERMS_A_PASS 6 /* of a sum, that cost as much as writing a plane and reading it again */
#define LARGE_BOX 26

FpPlane *fp_blur_within(FpJob *job, FpPlane *plane, float sigma, int radius)
{
    if (sigma < 1e-3f || radius < 1)
        return plane;

    FpBlurArgs args = {.radius = MIN(radius, FP_MAX_BLUR_RADIUS), .weight = {1}};
    double total = 1, cost = 0.15 * plane->channels * (args.radius + 2);

    for (int i = 1; i <= args.radius; i++) {
        args.weight[i] = expf(-0.5f * (float)(i * i) / (sigma * sigma));
        total += 2 * args.weight[i];
    }
    /* Whole multiples of FLT_EPSILON add up without rounding, so an alpha of 1 stays 1. */
    for (int i = 1; i <= args.radius; i++) {
        args.weight[i] = roundf(args.weight[i] / (float)total / FLT_EPSILON) * FLT_EPSILON;
        args.weight[0] -= 2 * args.weight[i];
    }

    plane = fp_step(job, FP_RUN_WITH(blur, &args), .in = {{plane, args.radius, 0}}, .cost = cost);
    args.vertical = TRUE;
    return fp_step(job, FP_RUN_WITH(blur, &args), .in = {{plane, 0, args.radius}}, .cost = cost);
}

FpPlane *fp_blur(FpJob *job, FpPlane *plane, float sigma)
{
    return fp_blur_within(job, plane, sigma, (int)ceilf(3 * sigma));
}

static FpInput run_of(FpPlane *plane, int vertical, int length)
{
    return (FpInput){plane, vertical ? 0 : length - 1, vertical ? length - 1 : 0, 1};
}

/* The block that makes a run of `size` from the fewest terms, or 0 if a second pass would not pay.
 */
static int block_for(int size)
{
    int best = 0, fewest = size - TERMS_A_PASS;

    for (int block = 2; block < size; block++) {
        int terms = block + size / block + size % block;
        if (terms < fewest) {
            best = block;
            fewest = terms;
        }
    }
    return best;
}

static FpPlane *run_sum(FpJob *job, FpPlane *plane, const FpGrid *grid, int vertical, int size)
{
    int block = block_for(size), blocks = block ? size / block : 0, singles = size - blocks * block;
    FpPlane *sums = NULL;

    if (block)
        sums = fp_step(job, FP_RUN(sum, .vertical = vertical, .singles = block), .grid = grid,
                       .in = {run_of(plane, vertical, block)}, .cost = 1 + 0.3 * block);
    return fp_step(
        job,
        FP_RUN(sum, .vertical = vertical, .singles = singles, .blocks = blocks, .block = block),
        .grid = grid,
        .in = {run_of(plane, vertical, MAX(singles, 1)), run_of(sums, vertical, size - block + 1)},
        .cost = 1 + 0.3 * (singles + blocks));
}

FpPlane *fp_box_sum(FpJob *job, FpPlane *plane, int size)
{
    FpGrid grid = plane->grid;
    grid.bounds = (FpRect){grid.bounds.x - size + 1, grid.bounds.y - size + 1,
                           grid.bounds.width + size - 1, grid.bounds.height + size - 1};

    FpPlane *rows = run_sum(job, plane, &grid, FALSE, size);
    /* Made apart from the columns and their halos, the rows come in strips that fit the cache. */
    if (size > LARGE_BOX)
        rows->keep = FP_KEEP_ALWAYS;
    return run_sum(job, rows, &grid, TRUE, size);
}

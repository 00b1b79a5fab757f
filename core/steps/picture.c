/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that bring in the picture and its maps. */
#include "steps/picture.h"

#include "steps/resample.h"

#define MAX_BLEED_LEVELS 6
#define MAX_TEXTURE_TILE 2048

FpPlane *fp_import(FpJob *job, FpPlane *rgba, gboolean has_alpha)
{
    return fp_step(job, FP_RUN(import, .has_alpha = has_alpha), .in = {{rgba, 1, 1}}, .cost = 2);
}

/* The pull-push algorithm of Gortler et al. (1996), to a bounded depth. */
FpPlane *fp_bleed(FpJob *job, FpPlane *image, int levels)
{
    FpPlane *pyramid[MAX_BLEED_LEVELS + 1] = {image};

    for (int i = 1; i <= levels; i++)
        pyramid[i] = fp_halve(job, pyramid[i - 1], FP_HALVE_BINOMIAL);
    image = pyramid[levels];
    for (int i = levels - 1; i >= 0; i--) {
        FpPlane *around = fp_interpolate(job, image, &pyramid[i]->grid, FP_INTERPOLATE_LINEAR);
        image =
            fp_step(job, FP_RUN(bleed, .last = i == 0), .in = {{pyramid[i]}, {around}}, .cost = 3);
    }
    return image;
}

FpPlane *fp_photo(FpJob *job)
{
    FpPlane *image = fp_reduce(job, job->input, &job->finishing);
    return job->has_alpha
               ? fp_step(job, FP_RUN(bleed, .last = TRUE), .in = {{image}, {image}}, .cost = 3)
               : image;
}

FpPlane *fp_paired(FpJob *job, FpPlane *grey)
{
    return fp_step(job, FP_RUN(pair_rows, 0), .in = {{grey, 0, 1, 1}}, .channels = 2, .cost = 0.7);
}

FpPlane *fp_map(FpJob *job, FpMap map, const FpGrid *grid)
{
    if (!job->maps[map])
        return NULL;
    return fp_reduce(
        job, fp_import(job, fp_graph_add_source(job->graph, job->maps[map], &job->full), TRUE),
        grid);
}

FpInput fp_texture_tile(FpJob *job, float *width, float *height)
{
    const FpSource *texture = job->maps[FP_MAP_TEXTURE];
    if (!texture)
        return (FpInput){0};

    int columns = MIN(texture->extent.width, MAX_TEXTURE_TILE),
        rows = MIN(texture->extent.height, MAX_TEXTURE_TILE);
    double step = job->finishing.step_x;
    int margin = (int)ceil(3 * step);
    FpGrid full = {.bounds = {0, 0, columns + margin, rows + margin}, .step_x = 1, .step_y = 1},
           grid = fp_grid_with_step(&full, step, step);
    FpPlane *tile = fp_reduce(
        job, fp_import(job, fp_graph_add_source(job->graph, texture, &full), TRUE), &grid);

    tile = fp_paired(job, fp_step(job, FP_RUN(grey, .weights = {-0.299f, -0.587f, -0.114f, 1}),
                                  .in = {{tile}}, .channels = 1, .cost = 1));
    tile->keep = FP_KEEP_ALWAYS;
    tile->whole = TRUE;
    *width = (float)(columns / step);
    *height = (float)(rows / step);
    return (FpInput){.plane = tile, .anywhere = TRUE};
}

FpPlane *fp_detail(FpJob *job, const FpGrid *grid)
{
    FpPlane *map = fp_map(job, FP_MAP_DETAIL, &job->working);
    if (!map)
        return NULL;
    while (map->grid.step_x < grid->step_x)
        map = fp_halve(job, map, FP_HALVE_BINOMIAL);
    return fp_step(job, FP_RUN(grey, .weights = FP_LUMA_WEIGHTS, .clamp = TRUE), .in = {{map}},
                   .channels = 1, .cost = 1);
}

FpPlane *fp_by_detail(FpJob *job, FpPlane *broad, FpPlane *fine)
{
    FpPlane *detail = fp_detail(job, &job->working);
    if (!detail)
        return broad;
    if (broad->grid.step_x < detail->grid.step_x)
        detail = fp_enlarge(job, detail, FP_INTERPOLATE_SPLINE);
    return fp_step(job, FP_RUN(blend, 0), .in = {{broad}, {fine}, {detail}}, .cost = 1.5);
}

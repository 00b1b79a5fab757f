/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that makes the smooth parts of a painting look painted. */
#include "steps/marks.h"

#include "steps/blur.h"
#include "steps/flow.h"
#include "steps/picture.h"
#include "steps/resample.h"

FpPlane *fp_add_marks(FpJob *job, FpPlane *painting, FpPlane *image, const FpMarks *marks)
{
    if (marks->strength == 0)
        return painting;

    FpPlane *half = fp_halve(job, image, FP_HALVE_BINOMIAL);
    FpPlane *flow = fp_estimate_flow(job, half, &(FpFlowSettings){.smoothing = 2.5f, .calm = 0.5f});
    double step = marks->size * job->working.step_x;
    FpGrid cells = fp_grid_with_step(&job->full, step, step);
    float ratio = (float)(cells.step_x / half->grid.step_x), rim = 0.1f * marks->relief;
    int reach = (int)(1.5f * ratio) + 3;

    FpPlane *placed = fp_step(job,
                              FP_RUN(place_marks, .ratio = ratio, .tolerance = 0.25f,
                                     .scatter = 0.07f, .seed = marks->seed),
                              .in = {{fp_blur(job, half, 0.7f), reach, reach},
                                     {flow, reach, reach},
                                     {fp_detail(job, &half->grid), reach + 3, reach}},
                              .grid = &cells, .channels = FP_MARK_CHANNELS, .cost = 12);
    placed->keep = FP_KEEP_ALWAYS;
    return fp_step(job,
                   FP_RUN(lay_marks, .size = (float)(cells.step_x / job->finishing.step_x),
                          .opacity = MIN(1.8f * marks->strength, 0.9f), .tolerance = 0.13f,
                          .variety = 0.21f * marks->strength,
                          .bristles = 0.05f * marks->strength + 0.5f * rim,
                          .light_x = rim * marks->light_x, .light_y = rim * marks->light_y,
                          .seed = marks->seed),
                   .in = {{painting}, {placed, 3, 3}}, .cost = 35);
}

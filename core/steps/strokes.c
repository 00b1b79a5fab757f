/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that paints a layer of separate brush strokes. */
#include "steps/strokes.h"

#include "base/rect.h"
#include "kernels/backend.h"
#include "steps/painter.h"
#include "steps/picture.h"
#include "steps/smooth.h"

#define SMALLEST_CELL 1.5f

/* How far from its centre a stroke may touch a pixel. */
static float reach_of(const FpPlanStrokesArgs *plan)
{
    float length = plan->length * (1 + FP_STROKE_SPREAD);
    return hypotf(length, FP_STROKE_MAX_BEND * length + plan->radius * (1 + FP_STROKE_SPREAD)) +
           1.5f;
}

FpPlane *fp_paint_strokes(FpJob *job, FpPlane *paint, FpPlane *picture, const FpStrokeLayer *layer)
{
    FpPlanStrokesArgs plan = layer->plan;
    FpPaintStrokesArgs look = layer->look;
    /* A stroke's area is about three times its radius times its half length. */
    double side = MAX(sqrtf(3 * plan.radius * plan.length / layer->overlap), SMALLEST_CELL);
    FpGrid cells =
        fp_grid_with_step(&job->working, side * job->working.step_x, side * job->working.step_y);

    plan.unit = fp_coarseness(job, layer->colours);
    look.cell = plan.cell = (float)(cells.step_x / job->working.step_x);
    look.reach = reach_of(&plan) + 0.5f * (plan.cell + plan.unit);
    look.magnification = (float)fp_magnification(job);

    int pixels = (int)(look.reach / plan.unit) + 2,
        nearby = (int)(0.5f * plan.cell / plan.unit) + 3;
    int around = (int)((look.reach + 1) / look.cell);
    g_assert(2 * around + FP_MIN_LAUNCH_WIDTH < FP_STROKE_WINDOW);
    /* Strokes start beyond the border too, so that it is covered as well as the middle. */
    cells.bounds = fp_rect_grown(cells.bounds, around + 1);

    FpPlane *strokes =
        fp_step(job, FP_RUN_WITH(plan_strokes, &plan), .grid = &cells,
                .channels = FP_STROKE_CHANNELS, .cost = 250,
                .in = {{layer->colours, pixels, pixels},
                       {layer->flow, pixels, pixels},
                       {layer->chance ? fp_paired(job, layer->chance) : NULL, nearby, nearby}});
    return fp_step(job, FP_RUN_WITH(paint_strokes, &look), .cost = 30 + 2.0 * around * around,
                   .in = {{picture}, {fp_kept(strokes), around, around}, {paint}});
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that estimate the flow (Kyprianidis 2013, chapter 2). */
#include "steps/flow.h"

#include "steps/blur.h"
#include "steps/picture.h"
#include "steps/resample.h"

#define RELAXATION_LEVELS 4
#define JACOBI_STEPS 2

/* A camera's grain of 4 levels in 255 gives flows up to half of this long, divided by the sigma of
 * their smoothing. On the picture reduced by 8, soft lighting gives COARSE_GRAIN. */
#define GRAIN 6e-4f
#define COARSE_GRAIN 2e-5f
#define COARSE_LEVELS 3

/* The optimised operators are those of Jähne et al. (1999). The Gaussian has sigma 1. */
static const FpTensorArgs derivatives[] = {
    [FP_DERIVATIVE_SOBEL] = {.radius = 1,
                             .derive = {0, 0.5f},
                             .smooth = {0.5f, 0.25f},
                             .reliable = 0},
    [FP_DERIVATIVE_OPTIMIZED_3] = {.radius = 1,
                                   .derive = {0, 0.5f},
                                   .smooth = {162.32f / 256, 46.84f / 256},
                                   .reliable = 0},
    [FP_DERIVATIVE_OPTIMIZED_5] = {.radius = 2,
                                   .derive = {0, 85.46f / 256, 21.27f / 256},
                                   .smooth = {120.64f / 256, 61.77f / 256, 5.91f / 256},
                                   .reliable = 0},
    [FP_DERIVATIVE_GAUSSIAN] = {.radius = 3,
                                .derive = {0, 0.243030f, 0.108455f, 0.013354f},
                                .smooth = {0.399050f, 0.242036f, 0.054006f, 0.004433f},
                                .reliable = 0},
};

static FpPlane *raw_tensor(FpJob *job, FpPlane *image, FpPlane *previous,
                           const FpFlowSettings *settings, int channels)
{
    FpTensorArgs args = derivatives[settings->derivative];
    args.reliable = settings->relaxation;
    return fp_step(job, FP_RUN_WITH(tensor, &args),
                   .in = {{image, args.radius, args.radius}, {previous}}, .channels = channels,
                   .cost = 4.0 * args.radius * args.radius);
}

static FpPlane *jacobi(FpJob *job, FpPlane *tensor, int steps)
{
    for (int i = 0; i < steps; i++)
        tensor = fp_step(job, FP_RUN(relax, 0), .in = {{tensor, 1, 1}}, .cost = 3);
    return tensor;
}

/* Spans a membrane over the unreliable tensors (section 2.7.3), by a multigrid of bounded depth. */
static FpPlane *relax(FpJob *job, FpPlane *tensor)
{
    FpPlane *pyramid[RELAXATION_LEVELS + 1] = {tensor};

    for (int i = 1; i <= RELAXATION_LEVELS; i++) {
        const FpGrid *fine = &pyramid[i - 1]->grid;
        FpGrid coarse = fp_grid_with_step(fine, 2 * fine->step_x, 2 * fine->step_y);
        pyramid[i] = fp_step(job, FP_RUN(relax_restrict, 0), .in = {{pyramid[i - 1]}},
                             .grid = &coarse, .cost = 6);
    }
    tensor = pyramid[RELAXATION_LEVELS];
    for (int i = RELAXATION_LEVELS - 1; i >= 0; i--) {
        FpPlane *guess = fp_interpolate(job, jacobi(job, tensor, JACOBI_STEPS), &pyramid[i]->grid,
                                        FP_INTERPOLATE_LINEAR);
        tensor = fp_step(job, FP_RUN(relax, 0), .in = {{pyramid[i]}, {guess}}, .cost = 2);
    }
    return jacobi(job, tensor, 1);
}

static FpPlane *smooth(FpJob *job, FpPlane *tensor, const FpFlowSettings *settings)
{
    float sigma = settings->smoothing;
    return fp_blur_within(
        job, tensor, sigma,
        (int)(settings->cutoff > 0 ? settings->cutoff * sigma : ceilf(2 * sigma)));
}

/* Where a tensor or a flow is no stronger than grain, gives it the direction of far coarser
 * structure, or failing that of a gentle swell, as a painter lays in a sky. */
static FpPlane *calm(FpJob *job, FpPlane *field, FpPlane *image, const FpFlowSettings *settings)
{
    if (settings->calm == 0)
        return field;

    FpCalmArgs args = {
        .grain = 2 * settings->calm * GRAIN / hypotf(settings->smoothing, 1),
        .coarse_grain = COARSE_GRAIN,
        .drift = {.strength = 0.3f, .angle = -0.04f, .wander = 0.2f, .size = 16},
    };
    FpFlowSettings own = {.smoothing = 2, .derivative = FP_DERIVATIVE_SOBEL};

    for (int i = 0; i < COARSE_LEVELS; i++)
        image = fp_halve(job, image, FP_HALVE_BINOMIAL);
    FpPlane *broad = fp_step(job, FP_RUN_WITH(broad_flow, &args), .cost = 4,
                             .in = {{smooth(job, raw_tensor(job, image, NULL, &own, 2), &own)}});
    broad->keep = FP_KEEP_ALWAYS;
    return fp_step(
        job, FP_RUN_WITH(calm, &args), .cost = 2,
        .in = {{field}, {fp_interpolate(job, broad, &field->grid, FP_INTERPOLATE_SPLINE)}});
}

/* Lets the flow guide, if there is one, override a tensor or a flow. */
static FpPlane *guide(FpJob *job, FpPlane *field, const FpFlowSettings *settings)
{
    FpPlane *map = fp_map(job, FP_MAP_FLOW, &job->working);
    if (!map)
        return field;
    while (map->grid.step_x < field->grid.step_x)
        map = fp_halve(job, map, FP_HALVE_BINOMIAL);

    /* A guide is often a few strokes on a plain ground, whose direction has to be spread. */
    FpFlowSettings own = {.smoothing = MAX(settings->smoothing, 1),
                          .derivative = settings->derivative,
                          .relaxation = 1e-4f};
    FpPlane *colours = fp_bleed(job, map, 3);
    FpPlane *tensor = smooth(job, relax(job, raw_tensor(job, colours, NULL, &own, 4)), &own);
    return fp_step(job, FP_RUN(guide, 0), .in = {{field}, {tensor}, {map}}, .cost = 3);
}

FpPlane *fp_estimate_tensor(FpJob *job, FpPlane *image, FpPlane *previous,
                            const FpFlowSettings *settings)
{
    FpPlane *tensor =
        raw_tensor(job, image, settings->relaxation > 0 ? previous : NULL, settings, 4);
    if (settings->relaxation > 0 && !previous)
        tensor = relax(job, tensor);
    return guide(job, calm(job, smooth(job, tensor, settings), image, settings), settings);
}

FpPlane *fp_flow_of(FpJob *job, FpPlane *tensor)
{
    return fp_step(job, FP_RUN(flow, 0), .in = {{tensor}}, .channels = 2, .cost = 1);
}

FpPlane *fp_inherit_tensor(FpJob *job, FpPlane *tensor, FpPlane *coarser)
{
    if (!coarser)
        return tensor;
    return fp_step(
        job, FP_RUN(merge_tensors, 0), .cost = 3,
        .in = {{tensor}, {fp_interpolate(job, coarser, &tensor->grid, FP_INTERPOLATE_LINEAR)}});
}

/* Kang et al. 2009, section 2 */
static FpPlane *edge_tangent_flow(FpJob *job, FpPlane *image, const FpFlowSettings *settings)
{
    FpPlane *tensor = raw_tensor(job, fp_blur(job, image, settings->etf_blur), NULL, settings, 4);
    FpPlane *magnitude =
        fp_step(job, FP_RUN(etf_start, 0), .in = {{tensor}}, .channels = 1, .cost = 1);
    FpPlane *tangent =
        fp_step(job, FP_RUN(etf_start, 0), .in = {{tensor}}, .channels = 2, .cost = 2);
    gboolean full = settings->field == FP_FIELD_ETF_FULL;
    int reach = (int)ceilf(settings->etf_radius) - 1,
        passes = settings->etf_iterations * (full ? 1 : 2);

    for (int pass = 1; pass <= passes; pass++) {
        int x = full || pass % 2 ? reach : 0, y = full || pass % 2 == 0 ? reach : 0;
        tangent = fp_step(job,
                          FP_RUN(etf_smooth, .radius = settings->etf_radius, .reach_x = x,
                                 .reach_y = y, .last = pass == passes),
                          .in = {{tangent, x, y}, {magnitude, x, y}},
                          .cost = 1 + 0.4 * (2 * x + 1) * (2 * y + 1));
    }
    return tangent;
}

FpPlane *fp_estimate_flow(FpJob *job, FpPlane *image, const FpFlowSettings *settings)
{
    if (settings->field != FP_FIELD_TENSOR)
        return fp_checkpoint(guide(job, edge_tangent_flow(job, image, settings), settings));

    FpPlane *flow = settings->relaxation > 0
                        ? fp_flow_of(job, relax(job, raw_tensor(job, image, NULL, settings, 4)))
                        : raw_tensor(job, image, NULL, settings, 2);
    flow = calm(job, smooth(job, flow, settings), image, settings);
    return fp_checkpoint(guide(job, flow, settings));
}

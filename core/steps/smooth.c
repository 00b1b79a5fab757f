/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that smooth along the flow, or within regions. */
#include "steps/smooth.h"

#include "steps/picture.h"

FpPlane *fp_smooth_along_flow(FpJob *job, FpPlane *plane, FpPlane *flow, const FpStroke *stroke)
{
    int steps = (int)(2 * stroke->length + 1e-3f), reach = steps + 1;
    if (steps == 0)
        return plane;

    float least_cosine = stroke->max_turn > 0 ? cosf(stroke->max_turn * FP_PI / 180) : -2;
    return fp_step(job,
                   FP_RUN(smooth_along, .sigma = stroke->length, .steps = steps,
                          .integration = stroke->integration, .least_cosine = least_cosine,
                          .adaptive = stroke->adaptive, .opaque = !stroke->carries_data),
                   .in = {{plane->channels == 1 ? fp_paired(job, plane) : plane, reach, reach},
                          {flow, reach, reach},
                          {stroke->share}},
                   .channels = plane->channels, .cost = 3 + steps * (7.0 + plane->channels));
}

FpPlane *fp_stroke_share(FpJob *job, FpPlane *tensor)
{
    FpPlane *detail = fp_detail(job, &job->working);
    if (!tensor && !detail)
        return NULL;
    return fp_step(job, FP_RUN(stroke_length, .finest = FP_FINEST_DETAIL, .protect = 1),
                   .in = {{tensor}, {detail}}, .grid = &job->working, .channels = 1, .cost = 1.5);
}

static FpPlane *straight_pass(FpJob *job, FpPlane *lab, FpPlane *flow, FpBilateralArgs args,
                              gboolean across)
{
    int steps = (int)(2 * args.sigma + 1e-3f);
    if (steps == 0)
        return lab;
    args.across = across;
    return fp_step(job, FP_RUN_WITH(bilateral_line, &args),
                   .in = {{lab, steps + 1, steps + 1}, {flow}}, .cost = 4 + 3.0 * steps);
}

FpPlane *fp_bilateral(FpJob *job, FpPlane *lab, FpPlane *flow, const FpBilateral *settings)
{
    FpBilateralArgs along = {.sigma = settings->along,
                             .range = settings->along_range,
                             .across = 0,
                             .manual = settings->manual,
                             .unit_steps = settings->unit_steps};
    FpBilateralArgs across = {.sigma = settings->across,
                              .range = settings->across_range,
                              .across = 0,
                              .manual = settings->manual,
                              .unit_steps = 0};
    int reach = (int)(2 * along.sigma) + 2;

    if (settings->kernel == FP_BILATERAL_SEPARABLE)
        return straight_pass(job, straight_pass(job, lab, NULL, along, FALSE), NULL, along, TRUE);
    if (settings->kernel == FP_BILATERAL_ISOTROPIC)
        return fp_step(job, FP_RUN_WITH(bilateral_disc, &along), .in = {{lab, reach, reach}},
                       .cost = 3.0 * reach * reach);

    /* Across first, so that the pass along the flow evens out the boundaries that it leaves. */
    lab = straight_pass(job, lab, flow, across, TRUE);
    if (settings->kernel == FP_BILATERAL_ALIGNED)
        return straight_pass(job, lab, flow, along, FALSE);
    return fp_step(job, FP_RUN_WITH(bilateral_curve, &along),
                   .in = {{lab, reach, reach}, {flow, reach, reach}}, .cost = 12.0 * reach);
}

FpBilateral fp_finer_bilateral(FpBilateral settings)
{
    settings.along = MAX(FP_FINEST_DETAIL * settings.along, 0.5f);
    settings.across *= FP_FINEST_DETAIL;
    return settings;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that sharpen edges without ringing (Kyprianidis 2013, section 6.4). */
#include "steps/shock.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/picture.h"
#include "steps/resample.h"
#include "steps/smooth.h"

/* An edge that snapped to whole pixels would show waves once it is enlarged. So at a scale above 1
 * the shock filter leaves a ramp this far each way. */
#define SOFTNESS 1.4f

static FpPlane *sign_of(FpJob *job, FpPlane *image, FpPlane *flow, const FpShock *shock,
                        gboolean graded)
{
    FpPlane *grey = fp_paired(job, fp_blur(job, fp_luma(job, image), shock->blur));
    int reach = (int)(5 * shock->width) + 2;
    return fp_step(
        job,
        FP_RUN(shock_sign, .sigma = shock->width, .dead_zone = shock->threshold, .graded = graded),
        .in = {{grey, reach, reach}, {flow}, {shock->where}}, .channels = 1, .cost = 2.0 * reach);
}

FpPlane *fp_shock_across_flow(FpJob *job, FpPlane *image, FpPlane *flow, const FpShock *shock)
{
    int reach = (int)shock->radius + 1, antialias = job->working.step_x > job->full.step_x;
    return fp_step(
        job, FP_RUN(shock, .radius = shock->radius + 1e-3f, .softness = antialias ? SOFTNESS : 0),
        .cost = (antialias ? 8.0 : 4.0) * reach,
        .in = {{image, reach, reach},
               {flow},
               {sign_of(job, image, flow, shock, antialias), antialias, antialias}});
}

FpPlane *fp_shock_upwind(FpJob *job, FpPlane *image, FpPlane *flow, const FpShock *shock)
{
    return fp_step(job, FP_RUN(shock_upwind, .time = 0.4f),
                   .in = {{image, 1, 1}, {sign_of(job, image, flow, shock, FALSE)}}, .cost = 5);
}

static FpPlane *sharpen(FpJob *job, FpPlane *plane, FpPlane *flow, float softness, float faint)
{
    float magnification = (float)fp_magnification(job), distance = 1.1f * magnification;
    int reach = (int)distance + 2;
    return fp_step(job,
                   FP_RUN(sharpen, .distance = distance,
                          .steepness = 1.5f * softness * magnification - 0.5f, .faint = faint),
                   .in = {{plane, reach, reach}, {fp_enlarge(job, flow, FP_INTERPOLATE_SPLINE)}},
                   .channels = plane->channels == 4 ? 4 : 1, .cost = 10);
}

FpPlane *fp_sharpen_tone(FpJob *job, FpPlane *tone, FpPlane *flow)
{
    return fp_is_enlarged(job) ? sharpen(job, fp_paired(job, tone), flow, 1, 0.5f) : tone;
}

static FpPlane *enlarge(FpJob *job, FpPlane *image, FpPlane *flow, float softness)
{
    if (!fp_is_enlarged(job))
        return image;
    image = fp_step(job, FP_RUN(mark_contrast, 0), .in = {{image, 1, 1}}, .cost = 6);
    return sharpen(job, fp_enlarge(job, image, FP_INTERPOLATE_SMOOTH), flow, softness, 0.12f);
}

FpPlane *fp_enlarge_sharp(FpJob *job, FpPlane *image, FpPlane *flow)
{
    return enlarge(job, image, flow, 1);
}

FpPlane *fp_enlarge_shocked(FpJob *job, FpPlane *image, FpPlane *flow)
{
    return enlarge(job, image, flow, SOFTNESS);
}

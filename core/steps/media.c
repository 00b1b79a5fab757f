/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that render the tones of a drawing as a medium would. */
#include "steps/media.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/resample.h"

/* Gouges cut the tones within this much lightness of the threshold. */
#define GOUGE_DEPTH 16

FpPlane *fp_gouge(FpJob *job, FpPlane *response, FpPlane *flow, const FpShading *shading)
{
    if (shading->kind != FP_SHADING_GOUGES)
        return response;

    /* A difference of Gaussians passes waves about 5.5 sigmas long. */
    float width = shading->size / 5;
    FpDog dog = {.width = width,
                 .ratio = 1.2f,
                 .narrow_gain = 1,
                 .wide_gain = 1,
                 .reach = 3.6f * width,
                 .stroke = {.length = 5.4f, .integration = FP_INTEGRATE_EULER}};
    FpPlane *noise = fp_step(job, FP_RUN(noise, .seed = shading->seed), .grid = &response->grid,
                             .channels = 1, .cost = 1);
    return fp_step(job, FP_RUN(carve, .gain = 180 * sqrtf(width), .depth = GOUGE_DEPTH),
                   .in = {{response}, {fp_dog(job, noise, flow, &dog)}}, .cost = 1);
}

FpPlane *fp_shade(FpJob *job, FpPlane *tone, FpPlane *image, const FpShading *shading)
{
    float magnification = (float)fp_magnification(job);
    FpMediumArgs args = {.size = shading->size * magnification,
                         .magnification = magnification,
                         .seed = shading->seed};

    switch (shading->kind) {
    case FP_SHADING_WASH:
        return fp_step(job, FP_RUN_WITH(ink_wash, &args), .in = {{tone, 1, 1}}, .cost = 9);
    case FP_SHADING_PENCIL:
    case FP_SHADING_CHALK:
        args.streaks = shading->kind == FP_SHADING_PENCIL ? 0.5f : 0.55f;
        args.tooth = shading->kind == FP_SHADING_PENCIL ? 0.25f : 0.7f;
        args.grit = (0.35f + 0.5f * args.tooth) * CLAMP((magnification - 1.5f) / 2, 0, 1);
        return fp_step(job, FP_RUN_WITH(dry_medium, &args), .in = {{tone}}, .cost = 14);
    case FP_SHADING_ENGRAVING: {
        FpPlane *relief = fp_blur(job, fp_luma(job, image), 2 * shading->size);
        return fp_step(job, FP_RUN_WITH(engrave, &args), .cost = 2,
                       .in = {{tone}, {fp_enlarge(job, relief, FP_INTERPOLATE_SPLINE)}});
    }
    case FP_SHADING_DOTS:
        return fp_step(job, FP_RUN_WITH(halftone, &args), .in = {{tone}}, .cost = 2);
    default:
        return tone;
    }
}

FpPlane *fp_paper(FpJob *job, FpPlane *drawing, FpPlane *texture, float roughness, int seed)
{
    if (!texture && roughness == 0)
        return drawing;
    return fp_step(job,
                   FP_RUN(paper, .magnification = (float)fp_magnification(job),
                          .roughness = roughness, .seed = seed),
                   .in = {{drawing}, {texture}}, .cost = 5);
}

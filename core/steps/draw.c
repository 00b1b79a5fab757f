/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that find lines and put them on paper. */
#include "steps/draw.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/picture.h"
#include "steps/resample.h"

static FpPlane *difference(FpJob *job, FpPlane *grey, FpPlane *flow, const FpDog *dog)
{
    float wide = dog->width * dog->ratio;
    int reach = (int)(dog->reach + 1e-3f);
    FpDogArgs args = {.narrow_sigma = dog->width,
                      .wide_sigma = wide,
                      .reach = dog->reach + 1e-3f,
                      .narrow_gain = dog->narrow_gain,
                      .wide_gain = dog->wide_gain};

    if (!flow)
        return fp_step(job, FP_RUN_WITH(dog_combine, &args), .cost = 1,
                       .in = {{fp_blur_within(job, grey, dog->width, reach)},
                              {fp_blur_within(job, grey, wide, reach)}});

    FpPlane *across = fp_step(job, FP_RUN_WITH(dog_across, &args),
                              .in = {{fp_paired(job, grey), reach + 2, reach + 2}, {flow}},
                              .channels = 1, .cost = 4 + 2.0 * reach);
    return fp_smooth_along_flow(job, across, flow, &dog->stroke);
}

FpPlane *fp_busyness(FpJob *job, FpPlane *edges, int levels, float sigma)
{
    FpPlane *roots = fp_step(job, FP_RUN(edge_root, 0), .in = {{edges}}, .channels = 4, .cost = 1);

    for (int i = 0; i < levels; i++)
        roots = fp_halve(job, roots, FP_HALVE_BINOMIAL);
    roots = fp_blur_within(job, fp_grey(job, roots, (FpColor){.r = 1}), sigma, (int)(2 * sigma));
    return fp_interpolate(job, roots, &edges->grid, FP_INTERPOLATE_SPLINE);
}

/* Averaged along the flow, so that a line stands or falls as a whole, and short dashes fall. */
static FpPlane *salience(FpJob *job, FpPlane *edges, FpPlane *grey, FpPlane *flow, const FpDog *dog)
{
    float sigma = 3.5f * dog->width;
    FpPlane *around = fp_busyness(job, edges, 3, 4);
    FpPlane *own = fp_step(
        job,
        FP_RUN(salience, .faint = 0.009f * dog->declutter * dog->white,
               .clutter = 3.2f * dog->declutter, .slope = 0.3f * sigma,
               .ridge = 0.12f * sigma * sigma, .lenience = 0.65f),
        .in = {{edges}, {around}, {fp_blur(job, grey, sigma), 1, 1}, {dog->colours}}, .cost = 2);
    FpStroke along = {.length = 4.9f, .integration = FP_INTEGRATE_EULER};
    return flow ? fp_smooth_along_flow(job, own, flow, &along) : own;
}

FpPlane *fp_dog(FpJob *job, FpPlane *grey, FpPlane *flow, const FpDog *dog)
{
    if (dog->clean == 0 && dog->declutter == 0 && dog->dim_halos == 0)
        return difference(job, grey, flow, dog);

    FpDog balanced = *dog;
    balanced.narrow_gain = balanced.wide_gain = 1;
    FpPlane *edges = difference(job, grey, flow, &balanced);
    return fp_step(job,
                   FP_RUN(prune, .faint = 0.012f * dog->clean * dog->white,
                          .tone_gain = dog->narrow_gain - dog->wide_gain,
                          .edge_gain = dog->wide_gain,
                          .halo_gain = dog->wide_gain * (1 - dog->dim_halos)),
                   .in = {{edges},
                          {fp_blur(job, grey, dog->width)},
                          {dog->declutter > 0 ? salience(job, edges, grey, flow, dog) : NULL}},
                   .cost = 2);
}

FpDog fp_finer_dog(FpDog dog)
{
    dog.width *= FP_FINEST_LINES;
    dog.reach *= FP_FINEST_LINES;
    dog.stroke.length *= FP_FINEST_LINES;
    dog.declutter = 0;
    return dog;
}

FpPlane *fp_iterated_dog(FpJob *job, FpPlane *grey, FpPlane *flow, const FpDog *dog, int iterations,
                         float threshold)
{
    FpPlane *response = fp_dog(job, grey, flow, dog);

    for (int i = 1; i < iterations; i++) {
        FpPlane *drawn = fp_step(job, FP_RUN(superimpose, .threshold = threshold),
                                 .in = {{grey}, {response}}, .cost = 0.5);
        response = fp_dog(job, fp_blur(job, drawn, 0.6f * dog->width), flow, dog);
    }
    return response;
}

FpPlane *fp_tone(FpJob *job, FpPlane *response, FpToneArgs curve)
{
    curve.antialias |= fp_is_enlarged(job);
    return fp_step(job, FP_RUN_WITH(tone, &curve), .cost = 2,
                   .in = {{fp_enlarge(job, fp_checkpoint(response), FP_INTERPOLATE_SMOOTH),
                           curve.antialias, curve.antialias}});
}

FpPlane *fp_draw(FpJob *job, FpPlane *tone, FpPlane *colours, FpInkArgs inks,
                 FpBackground background)
{
    FpPlane *picture = NULL;

    if (background == FP_BACKGROUND_PHOTO) {
        picture = fp_photo(job);
        inks.over_picture = TRUE;
    } else if (inks.ink_tint > 0 || inks.paper_tint > 0) {
        picture = fp_enlarge(job, colours, FP_INTERPOLATE_SMOOTH);
    }
    if (background == FP_BACKGROUND_TRANSPARENT)
        inks.paper.a = 0;
    if (inks.paper.a < 1 && !inks.over_picture)
        fp_job_set_translucent(job);
    return fp_step(job, FP_RUN_WITH(ink, &inks), .in = {{tone}, {picture}}, .channels = 4,
                   .cost = 2);
}

FpPlane *fp_draw_over(FpJob *job, FpPlane *tone, FpPlane *picture, FpColor ink)
{
    return fp_step(job, FP_RUN(ink, .ink = ink, .over_picture = TRUE), .in = {{tone}, {picture}},
                   .channels = 4, .cost = 2);
}

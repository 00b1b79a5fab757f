/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The step that prepares a photo's light and colour for a filter. */
#include "steps/light.h"

#include "steps/blur.h"
#include "steps/resample.h"

static FpPlane *quarter(FpJob *job, FpPlane *plane)
{
    return fp_halve(job, fp_halve(job, plane, FP_HALVE_BINOMIAL), FP_HALVE_BINOMIAL);
}

/* Surfaces are averaged over some 50 pixels, and highlights are sought within some 300. */
static FpPlane *light_model(FpJob *job, FpPlane *image)
{
    FpPlane *moments = quarter(
        job, fp_step(job, FP_RUN(light_moments, 0), .in = {{quarter(job, image)}}, .cost = 3));
    moments->keep = FP_KEEP_ALWAYS;

    FpPlane *far = fp_blur_within(job, quarter(job, moments), 2.2f, 5);
    FpPlane *model =
        fp_step(job, FP_RUN(light_model, .edge = 0.15f), .cost = 3,
                .in = {{fp_blur_within(job, moments, 2, 5)},
                       {fp_interpolate(job, far, &moments->grid, FP_INTERPOLATE_SPLINE)}});
    model = fp_blur_within(job, model, 1.5f, 4);
    model->keep = FP_KEEP_ALWAYS;
    return fp_interpolate(job, model, &image->grid, FP_INTERPOLATE_SPLINE);
}

FpPlane *fp_relight(FpJob *job, FpPlane *image, const FpLight *light)
{
    const FpPlane *photo = image;

    if (light->even > 0 || light->modeling > 0)
        image =
            fp_step(job,
                    FP_RUN(even_light, .exposure = 0.8f * light->even, .white = -0.35f,
                           .shadows = 0.55f * light->even, .middle = -0.55f,
                           .modeling = 2 * light->modeling, .most = 1.7f, .grain = 0.02f),
                    .in = {{image}, {fp_blur_within(job, image, 1, 2)}, {light_model(job, image)}},
                    .cost = 5);
    if (light->vivid > 0 || light->varnish > 0)
        image =
            fp_step(job, FP_RUN(vivid, .strength = 0.9f * light->vivid, .varnish = light->varnish),
                    .in = {{image}}, .cost = 2);
    image->dear |= image != photo;
    return image;
}

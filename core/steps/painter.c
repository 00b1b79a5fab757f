/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the painters share: where a picture needs detail, and where the paint ends. */
#include "steps/painter.h"

#include "base/rect.h"
#include "steps/blur.h"
#include "steps/picture.h"

#define SURROUNDINGS 17   /* the sigma, in working pixels */
#define MARGINS_ACROSS 12 /* that fit into the picture, at least */

FpPlane *fp_soften(FpJob *job, FpPlane *plane, float sigma)
{
    sigma /= fp_coarseness(job, plane);
    return fp_blur_within(job, plane, sigma, (int)(2 * sigma + 0.6f));
}

FpPlane *fp_prominence(FpJob *job, FpPlane *fine, FpPlane *broad, const FpProminence *settings)
{
    FpPlane *contrast = fp_step(job, FP_RUN_WITH(unlikeness, &settings->contrast),
                                .in = {{fine}, {broad}}, .channels = 1, .cost = 2);
    return fp_step(job, FP_RUN_WITH(prominence, &settings->bar), .cost = 1,
                   .in = {{fp_soften(job, contrast, settings->size)},
                          {fp_soften(job, contrast, SURROUNDINGS)},
                          {fp_detail(job, &fine->grid)}});
}

FpMargin fp_margin(const FpJob *job, float width)
{
    FpRect bounds = job->working.bounds;
    int widest = MIN(bounds.width, bounds.height) / MARGINS_ACROSS;

    return (FpMargin){.width = MIN(width, (float)widest),
                      .left = (float)bounds.x,
                      .top = (float)bounds.y,
                      .right = (float)fp_rect_right(bounds),
                      .bottom = (float)fp_rect_bottom(bounds)};
}

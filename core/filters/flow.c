/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows the field that the other filters follow (Kyprianidis 2013, sections 2.6, 2.8 and 2.9). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/flow.h"
#include "steps/resample.h"
#include "steps/shock.h"
#include "steps/smooth.h"

#define MAX_LEVELS 5

typedef struct {
    int show, levels, seed;
    float line_width, contrast, tint;
    FpFlowSettings flow;
    FpStroke stroke;
} Settings;

static const FpChoice shows[] = {
    [FP_SHOW_STREAMLINES] = {.name = "streamlines", .label = N_("Streamlines")},
    [FP_SHOW_DIRECTION] = {.name = "direction", .label = N_("Direction as hue")},
    [FP_SHOW_ANISOTROPY] = {.name = "anisotropy", .label = N_("Anisotropy")},
    [FP_SHOW_CORNERNESS] = {.name = "cornerness", .label = N_("Corners")},
    {0},
};

#define TENSOR .when = "field=tensor"

static const FpParam params[] = {
    SCALE_ROW,
    ROW(CHOICE, show, "show", N_("Show"),
        N_("What is shown under the streamlines. Anisotropy is bright where there is one clear "
           "direction."),
        .choices = shows, MAIN),
    ROW(REAL, stroke.length, "stroke-length", N_("Stroke length"),
        N_("How far noise is smoothed along the flow."), VALUE(7, 0, 40), SLIDER(0, 20), PIXELS,
        MAIN),
    ROW(REAL, contrast, "contrast", N_("Contrast"),
        N_("How strongly the streamlines show. 0 hides them."), VALUE(0.7, 0, 10), SLIDER(0, 4),
        MAIN),
    FLOW_SMOOTHING_ROW(3, TENSOR, MAIN),
    ROW(REAL, line_width, "line-width", N_("Line width"), N_("The width of the streamlines."),
        VALUE(0.6, 0, 6), SLIDER(0, 3), PIXELS),
    ROW(REAL, tint, "tint", N_("Color"), N_("How far the streamlines take the photo's colors."),
        VALUE(0.85, 0, 1), .when = "show=streamlines"),
    FIELD_ROW(FP_FIELD_TENSOR, ALWAYS),
    DERIVATIVE_ROW(FP_DERIVATIVE_OPTIMIZED_3, ALWAYS),
    RELAXATION_ROW(0, TENSOR),
    ROW(INT, levels, "levels", N_("Levels"),
        N_("Estimates the flow at this many sizes, from coarse to fine, which steadies it. 1 is "
           "off."),
        VALUE(1, 1, MAX_LEVELS), TENSOR),
    ETF_ROWS(0, .when = "field!=tensor"),
    INTEGRATION_ROW(stroke.integration, ALWAYS),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {.name = "threads",
     .label = N_("Threads"),
     .settings =
         "show=streamlines stroke-length=14 line-width=0.4 contrast=1.2 tint=1 flow-smoothing=6"},
    {.name = "fingerprint",
     .label = N_("Fingerprint"),
     .settings =
         "show=streamlines stroke-length=12 line-width=0.9 contrast=4 tint=0 flow-smoothing=4"},
    {.name = "rainbow",
     .label = N_("Rainbow"),
     .settings = "show=direction stroke-length=10 flow-smoothing=4"},
    {.name = "anisotropy",
     .label = N_("Anisotropy"),
     .settings = "show=anisotropy contrast=0.4 flow-smoothing=3"},
    {.name = "corners",
     .label = N_("Corners"),
     .settings = "show=cornerness contrast=0 flow-smoothing=2"},
};

static FpPlane *multi_scale_tensor(FpJob *job, FpPlane *image, const Settings *s)
{
    FpPlane *pyramid[MAX_LEVELS] = {image}, *tensor = NULL;

    for (int k = 1; k < s->levels; k++)
        pyramid[k] = fp_halve(job, pyramid[k - 1], FP_HALVE_LANCZOS);
    for (int k = s->levels - 1; k >= 0; k--)
        tensor =
            fp_inherit_tensor(job, fp_estimate_tensor(job, pyramid[k], NULL, &s->flow), tensor);
    return tensor;
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    const Settings *s = settings;
    FpPlane *tensor = multi_scale_tensor(job, image, s);
    FpPlane *flow = s->levels > 1 && s->flow.field == FP_FIELD_TENSOR
                        ? fp_flow_of(job, tensor)
                        : fp_estimate_flow(job, image, &s->flow);

    FpPlane *noise = fp_step(job, FP_RUN(noise, .seed = s->seed), .grid = &image->grid,
                             .channels = 1, .cost = 1);
    FpPlane *streaks = fp_checkpoint(
        fp_smooth_along_flow(job, fp_blur(job, noise, s->line_width), flow, &s->stroke));

    /* Smoothing has thinned the noise out; this brings its deviation back to about a half. */
    float width = hypotf(s->line_width, 0.4f),
          gain = 6 * sqrtf(width * hypotf(width, s->stroke.length));
    FpPlane *ground =
        s->show == FP_SHOW_STREAMLINES
            ? fp_enlarge_sharp(job, image, flow)
            : fp_enlarge(job, s->show == FP_SHOW_DIRECTION ? flow : tensor, FP_INTERPOLATE_SPLINE);
    return fp_step(
        job, FP_RUN(show_flow, .show = s->show, .contrast = gain * s->contrast, .tint = s->tint),
        .in = {{fp_enlarge(job, streaks, FP_INTERPOLATE_SMOOTH)}, {ground}}, .channels = 4,
        .cost = 4);
}

FP_DEFINE_FILTER(flow, "flow", N_("Flow"),
                 N_("Shows the directions that the other filters follow."), MAP(FLOW));

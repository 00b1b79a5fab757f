/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bilateral filter: smooths within regions and keeps their boundaries (Kyprianidis 2013,
 * chapter 3; Kang et al. 2009, section 4). */
#include "filters/filter.h"

#include "steps/color.h"
#include "steps/flow.h"
#include "steps/picture.h"
#include "steps/shock.h"
#include "steps/smooth.h"

typedef struct {
    int iterations;
    FpBilateral bilateral;
    FpFlowSettings flow;
} Settings;

static const FpChoice samplings[] = {{.name = "linear", .label = N_("Smooth (linear)")},
                                     {.name = "manual", .label = N_("Crisp (manual)")},
                                     {0}};

#define ORIENTED "kernel=orientation-aligned|flow"

static const FpParam params[] = {
    SCALE_ROW,
    ROW(INT, iterations, "iterations", N_("Abstraction"),
        N_("How many times the filter is applied."), VALUE(4, 1, 50), SLIDER(1, 12), MAIN),
    BILATERAL_RADIUS_ROW(MAIN),
    TOLERANCE_ROW(MAIN),
    BILATERAL_KERNEL_ROW(MAIN),
    RADIUS_ACROSS_ROW(.when = ORIENTED),
    TOLERANCE_ACROSS_ROW(.when = ORIENTED),
    ROW(CHOICE, bilateral.manual, "sampling", N_("Boundaries"),
        N_("Whether two neighboring pixels are blended before they are weighed, or weighed one by "
           "one."),
        .choices = samplings, .when = ORIENTED),
    ROW(BOOL, bilateral.unit_steps, "unit-steps", N_("Sample on the pixel grid"),
        N_("Samples a stroke only where it crosses a row or column of pixels, which blurs less."),
        .when = "kernel=flow"),
    FIELD_ROW(FP_FIELD_TENSOR, .when = ORIENTED),
    FLOW_SMOOTHING_ROW(2, .when = ORIENTED " field=tensor"),
    DERIVATIVE_ROW(FP_DERIVATIVE_SOBEL, .when = ORIENTED),
    ETF_ROWS(0, .when = ORIENTED " field!=tensor"),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {.name = "skin",
     .label = N_("Smooth skin"),
     .settings =
         "kernel=orientation-aligned iterations=2 radius=2.5 radius-across=2.5 tolerance=0.03 "
         "tolerance-across=0.025"},
    {.name = "airbrush",
     .label = N_("Airbrush"),
     .settings = "kernel=orientation-aligned iterations=5 radius=5 radius-across=4 tolerance=0.08 "
                 "tolerance-across=0.05"},
    {.name = "flat",
     .label = N_("Flat color"),
     .settings =
         "kernel=flow iterations=8 radius=4 radius-across=4 tolerance=0.07 tolerance-across=0.035 "
         "unit-steps=true flow-smoothing=3"},
    {.name = "brushed",
     .label = N_("Brushed"),
     .settings =
         "kernel=flow iterations=3 radius=7 radius-across=1 tolerance=0.2 tolerance-across=0.03 "
         "unit-steps=true flow-smoothing=3"},
    {.name = "kang",
     .label = N_("Kang's smoothing"),
     .settings = "kernel=flow field=etf iterations=5 radius=2 radius-across=0.5 tolerance=0.2 "
                 "tolerance-across=0.04"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    const Settings *s = settings;
    gboolean oriented =
        s->bilateral.kernel == FP_BILATERAL_ALIGNED || s->bilateral.kernel == FP_BILATERAL_FLOW;
    FpPlane *flow =
        fp_estimate_flow(job, image, oriented ? &s->flow : &(FpFlowSettings){.smoothing = 2});
    FpPlane *lab = fp_to_lab(job, image), *fine = lab;
    FpBilateral finer = fp_finer_bilateral(s->bilateral);

    for (int i = 0; i < s->iterations; i++) {
        lab = fp_bilateral(job, lab, flow, &s->bilateral);
        fine = fp_bilateral(job, fine, flow, &finer);
    }
    image = fp_from_lab(job, fp_by_detail(job, lab, fine));

    /* Boundaries have been drawn to whole pixels, whose steps enlarging would show. */
    if (fp_is_enlarged(job))
        image = fp_smooth_along_flow(job, image, flow, &(FpStroke){.length = 1});
    return fp_enlarge_sharp(job, image, flow);
}

FP_DEFINE_FILTER(bilateral, "bilateral", N_("Bilateral"),
                 N_("Smooths surfaces as an airbrush would, and keeps their edges."),
                 MAP(DETAIL) | MAP(FLOW));

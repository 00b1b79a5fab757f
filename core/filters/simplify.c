/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shape simplification: constrained mean curvature flow alternates with shock filtering
 * (Kang and Lee 2008, as Kyprianidis 2013 gives it in section 6.1). */
#include "filters/filter.h"

#include "steps/flow.h"
#include "steps/picture.h"
#include "steps/shock.h"
#include "steps/smooth.h"

/* The longest stable step. A disc loses 2 pi pixels of its area in unit time. */
#define TIME_STEP 0.4f
/* Where the detail map is lighter than this, nothing is sharpened or smoothed either. */
#define PROTECTED 0.9f

typedef struct {
    int iterations, steps, sharpen;
    float speed, constraint, edge_smoothing;
    FpFlowSettings flow;
    FpShock shock;
} Settings;

#define SHARPENED .when = "sharpen=true"

static const FpParam params[] = {
    SCALE_ROW,
    ROUNDS_ROW(VALUE(4, 1, 50), MAIN),
    ROW(INT, steps, "steps", N_("Rounding"),
        N_("Steps of curvature flow in each round. More rounds corners off and dissolves small "
           "shapes."),
        VALUE(8, 1, 40), SLIDER(1, 20), MAIN),
    ROW(REAL, constraint, "constraint", N_("Keep directions"),
        N_("How far shapes are held to the picture's flow (r). 0 is plain curvature flow."),
        VALUE(0.8, 0, 1), MAIN),
    SHOCK_WIDTH_ROW(VALUE(2, 0.5, 10), SHARPENED, MAIN),
    ROW(REAL, speed, "speed", N_("Speed"),
        N_("The length of each step. A detail map slows it down, and white stops it."),
        VALUE(1, 0, 1)),
    ROW(BOOL, sharpen, "sharpen", N_("Sharpen"), N_("Makes edges crisp again after each round."),
        .initial = TRUE),
    SHOCK_RADIUS_ROW(SHARPENED),
    SHOCK_THRESHOLD_ROW(VALUE(0.002, 0, 0.1), SHARPENED),
    EDGE_SMOOTHING_ROW(VALUE(1.5, 0, 10), SLIDER(0, 4)),
    FLOW_SMOOTHING_ROW(2, ALWAYS),
    DERIVATIVE_ROW(FP_DERIVATIVE_OPTIMIZED_3, ALWAYS),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {.name = "gentle",
     .label = N_("Gentle"),
     .settings = "iterations=2 steps=5 stroke-width=1.3 shock-radius=1.5 shock-threshold=0.005"},
    {.name = "cut-out",
     .label = N_("Cut-outs"),
     .settings = "iterations=8 steps=10 stroke-width=3 shock-radius=3 shock-threshold=0"},
    {.name = "pebbles",
     .label = N_("Pebbles"),
     .settings = "iterations=7 steps=16 constraint=0 stroke-width=2.5 shock-radius=3 "
                 "shock-threshold=0.0005 "
                 "flow-smoothing=1"},
    {.name = "ribbons",
     .label = N_("Ribbons"),
     .settings =
         "iterations=10 steps=4 constraint=1 stroke-width=1.6 shock-radius=1.5 shock-threshold=0 "
         "flow-smoothing=5"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    const Settings *s = settings;
    FpPlane *detail = fp_detail(job, &image->grid), *flow = fp_estimate_flow(job, image, &s->flow);
    FpShock shock = s->shock;

    if (detail)
        shock.where =
            fp_step(job, FP_RUN(stroke_length, .finest = 1, .protect = PROTECTED),
                    .in = {{NULL}, {detail}}, .grid = &image->grid, .channels = 1, .cost = 1);

    for (int i = 0; i < s->iterations; i++) {
        for (int step = 0; step < s->steps; step++)
            image = fp_step(
                job,
                FP_RUN(curvature_flow, .time = TIME_STEP * s->speed, .constraint = s->constraint),
                .in = {{image, 1, 1}, {flow}, {detail}}, .cost = 8);
        flow = fp_estimate_flow(job, image, &s->flow);
        if (s->sharpen)
            image = fp_shock_across_flow(job, image, flow, &shock);
    }

    FpStroke antialias = {.length = s->edge_smoothing, .share = shock.where};
    image = fp_smooth_along_flow(job, fp_checkpoint(image), flow, &antialias);
    return s->sharpen ? fp_enlarge_shocked(job, image, flow) : fp_enlarge_sharp(job, image, flow);
}

FP_DEFINE_FILTER(simplify, "simplify", N_("Simplify Shapes"),
                 N_("Rounds shapes off and merges details into flat areas of color."),
                 MAP(DETAIL) | MAP(FLOW));

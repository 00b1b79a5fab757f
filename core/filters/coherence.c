/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Coherence-enhancing filtering: smoothing along the flow alternates with sharpening across it
 * (Kyprianidis and Kang 2011; Kyprianidis 2013, chapter 6). */
#include "filters/filter.h"

#include "steps/flow.h"
#include "steps/light.h"
#include "steps/marks.h"
#include "steps/shock.h"
#include "steps/smooth.h"

#define WEICKERT_STEPS 3

enum { BY_ANISOTROPY, BY_ANGLE, FIXED };
enum { GRADIENT_DIRECTED, WEICKERT, NO_SHOCK };

typedef struct {
    int iterations, length_rule, shock_kind;
    float edge_smoothing;
    FpFlowSettings flow;
    FpStroke stroke;
    FpShock shock;
    FpLight light;
    FpMarks marks;
} Settings;

static const FpChoice length_rules[] = {
    [BY_ANISOTROPY] = {.name = "anisotropy",
                       .label = N_("Shorter where there is no clear direction")},
    [BY_ANGLE] = {.name = "angle", .label = N_("Shorter in curves")},
    [FIXED] = {.name = "fixed", .label = N_("Fixed")},
    {0},
};
static const FpChoice shock_kinds[] = {
    [GRADIENT_DIRECTED] = {.name = "gradient", .label = N_("Gradient-directed")},
    [WEICKERT] = {.name = "weickert", .label = N_("Weickert's")},
    [NO_SHOCK] = {.name = "none", .label = N_("None")},
    {0},
};

#define SHOCK .when = "shock!=none"

static const FpParam params[] = {
    SCALE_ROW,
    ROUNDS_ROW(VALUE(2, 1, 100), MAIN),
    ROW(REAL, stroke.length, "stroke-length", N_("Stroke length"),
        N_("How far color is drawn along the flow (σs)."), VALUE(6, 0, 40), SLIDER(0, 20), PIXELS,
        MAIN),
    SHOCK_WIDTH_ROW(VALUE(1.5, 0.5, 10), SHOCK, MAIN),
    ROW(REAL, shock.blur, "simplification", N_("Simplification"),
        N_("Blurs what the sharpening looks at, so that small details merge into larger shapes "
           "(σi)."),
        VALUE(0, 0, 16), SLIDER(0, 5), PIXELS, SHOCK, MAIN),
    ROW(CHOICE, length_rule, "length-rule", N_("Stroke ends"),
        N_("Where strokes are made shorter than their full length."), .choices = length_rules),
    ROW(REAL, stroke.max_turn, "max-turn", N_("Sharpest turn"),
        N_("A stroke ends where it would turn by more than this in one pixel."), VALUE(22.5, 1, 90),
        DEGREES),
    INTEGRATION_ROW(stroke.integration, ALWAYS),
    ROW(CHOICE, shock_kind, "shock", N_("Sharpening"),
        N_("The shock filter that makes edges crisp. Weickert's is softer and slower."),
        .choices = shock_kinds),
    SHOCK_RADIUS_ROW(.when = "shock=gradient"),
    SHOCK_THRESHOLD_ROW(VALUE(0.005, 0, 0.1), SHOCK),
    EDGE_SMOOTHING_ROW(VALUE(1.5, 0, 10), SLIDER(0, 4)),
    FLOW_SMOOTHING_ROW(1, ALWAYS),
    DERIVATIVE_ROW(FP_DERIVATIVE_OPTIMIZED_3, ALWAYS),
    RELAXATION_ROW(0.002, ALWAYS),
    AMOUNT_ROW,
    LIGHT_ROWS,
    VIVID_ROW,
    CALM_ROW(ALWAYS),
    MARKS_ROWS,
    MARKS_SEED_ROW,
};

static const FpPreset presets[] = {
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings =
         "iterations=2 stroke-length=4 stroke-width=1.2 shock-radius=1.5 shock-threshold=0.012 "
         "relaxation=0.0005"},
    {.name = "fur",
     .label = N_("Fur and feathers"),
     .settings =
         "iterations=3 stroke-length=10 stroke-width=1 shock-threshold=0.001 flow-smoothing=2 "
         "relaxation=0.0002"},
    {.name = "bold",
     .label = N_("Bold shapes"),
     .settings = "iterations=6 stroke-length=9 stroke-width=2 simplification=0.7 shock-radius=1.5 "
                 "shock-threshold=0.002 flow-smoothing=1.8 relaxation=0.0001"},
    {.name = "swirls",
     .label = N_("Swirls"),
     .settings =
         "iterations=4 stroke-length=12 stroke-width=1.5 shock-threshold=0 flow-smoothing=4 "
         "relaxation=0 length-rule=angle"},
    {.name = "silk",
     .label = N_("Silk"),
     .settings =
         "iterations=2 stroke-length=10 shock=weickert shock-threshold=0.001 flow-smoothing=2.5 "
         "relaxation=0"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    const Settings *s = settings;
    FpStroke stroke = s->stroke;
    FpPlane *tensor = NULL, *photo = image = fp_relight(job, image, &s->light);

    stroke.adaptive = s->length_rule == BY_ANGLE;
    for (int i = 0; i < s->iterations; i++) {
        tensor = fp_estimate_tensor(job, image, tensor, &s->flow);
        stroke.share = fp_stroke_share(job, s->length_rule == BY_ANISOTROPY ? tensor : NULL);
        image = fp_smooth_along_flow(job, image, fp_flow_of(job, tensor), &stroke);

        if (s->shock_kind == GRADIENT_DIRECTED) {
            tensor = fp_estimate_tensor(job, image, tensor, &s->flow);
            image = fp_shock_across_flow(job, image, fp_flow_of(job, tensor), &s->shock);
        }
        for (int step = 0; s->shock_kind == WEICKERT && step < WEICKERT_STEPS; step++) {
            tensor = fp_estimate_tensor(job, image, tensor, &s->flow);
            image = fp_shock_upwind(job, image, fp_flow_of(job, tensor), &s->shock);
        }
    }

    FpPlane *flow = fp_checkpoint(fp_flow_of(job, tensor));
    FpStroke antialias = {.length = s->edge_smoothing,
                          .integration = stroke.integration,
                          .max_turn = stroke.max_turn};
    image = fp_smooth_along_flow(job, fp_checkpoint(image), flow, &antialias);
    image = s->shock_kind == GRADIENT_DIRECTED ? fp_enlarge_shocked(job, image, flow)
                                               : fp_enlarge_sharp(job, image, flow);
    return fp_add_marks(job, image, photo, &s->marks);
}

FP_DEFINE_FILTER(coherence, "coherence", N_("Coherence"),
                 N_("Combs the picture into flowing strokes with crisp edges."),
                 MAP(DETAIL) | MAP(FLOW));

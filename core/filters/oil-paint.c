/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Oil paint: colour and noise are smoothed along the flow (Kyprianidis 2013, section 1.2), and the
 * noise is lit as the relief that a bristle brush leaves. */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/marks.h"
#include "steps/resample.h"
#include "steps/shock.h"
#include "steps/smooth.h"

typedef struct {
    int seed;
    float cleanliness, bristle_size, bristle_detail, relief, light_angle, shine;
    FpFlowSettings flow;
    FpLight light;
    FpMarks marks;
} Settings;

static const FpParam params[] = {
    SCALE_ROW,
    ROW(REAL, flow.smoothing, "stylization", N_("Stylization"),
        N_("From short daubs that cling to every detail to smooth, sweeping strokes."),
        VALUE(4, 0.5, 32), SLIDER(0.5, 12), PIXELS, MAIN),
    ROW(REAL, cleanliness, "cleanliness", N_("Cleanliness"),
        N_("The length of the strokes. Long ones are clean; short ones keep more of the photo."),
        VALUE(5, 1, 40), SLIDER(1, 16), PIXELS, MAIN),
    ROW(REAL, bristle_size, "bristle-size", N_("Bristle size"),
        N_("The width of the ridges that the brush leaves."), VALUE(1, 0.5, 6), SLIDER(0.5, 3),
        PIXELS, MAIN),
    ROW(REAL, relief, "relief", N_("Paint thickness"),
        N_("How high the ridges stand. 0 is a flat surface."), VALUE(0.5, 0, 2), SLIDER(0, 1.5),
        MAIN),
    ROW(REAL, bristle_detail, "bristle-detail", N_("Bristle detail"),
        N_("How deep the fine grooves within a stroke are."), VALUE(0.5, 0, 1),
        .when = "relief!=0"),
    ROW(REAL, light_angle, "light-angle", N_("Light direction"),
        N_("Where the light comes from, counterclockwise from the right."), VALUE(120, -180, 180),
        DEGREES, .when = "relief!=0"),
    ROW(REAL, shine, "shine", N_("Shine"), N_("The strength of the highlights on the ridges."),
        VALUE(0.3, 0, 1), .when = "relief!=0"),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
    LIGHT_ROWS,
    VIVID_ROW,
    CALM_ROW(ALWAYS),
    MARKS_ROWS,
    ROW(REAL, light.varnish, "varnish", N_("Old varnish"),
        N_("Warms and mellows the colors, as age does."), VALUE(0, 0, 1)),
};

static const FpPreset presets[] = {
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings = "stylization=3 cleanliness=3 bristle-size=0.7 relief=0.25 shine=0.15",
     .superseded = TRUE},
    {.name = "impasto",
     .label = N_("Impasto"),
     .settings =
         "stylization=5 cleanliness=7 bristle-size=2 bristle-detail=0.6 relief=0.8 shine=0.35"},
    {.name = "swirls",
     .label = N_("Swirls"),
     .settings = "stylization=9 cleanliness=14 bristle-size=1.3 relief=0.7 shine=0.25"},
    {.name = "broad-brush",
     .label = N_("Broad brush"),
     .settings =
         "stylization=6 cleanliness=9 bristle-size=3 bristle-detail=0.9 relief=0.4 shine=0.15"},
    {.name = "glaze",
     .label = N_("Glaze"),
     .settings =
         "stylization=4 cleanliness=8 bristle-size=0.6 bristle-detail=0.2 relief=0.12 shine=0.1"},
    {.name = "oil-landscape",
     .label = N_("Oil landscape"),
     .settings =
         "stylization=5 cleanliness=4 bristle-size=2.5 bristle-detail=0.2 relief=1.5 shine=0.3 "
         "even-light=0.3 modeling=0.3 vivid=1 calm=0.8 marks=1 mark-size=28"},
    {.name = "oil-portrait",
     .label = N_("Oil portrait"),
     .settings =
         "stylization=3 cleanliness=2.5 bristle-size=1.2 bristle-detail=0.35 relief=0.5 shine=0.15 "
         "even-light=0.1 modeling=0.35 vivid=0.25 calm=0.7 marks=0.9 mark-size=13 varnish=0.55"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpStroke stroke = {
        .length = s.cleanliness, .carries_data = TRUE, .share = fp_stroke_share(job, NULL)};
    float angle = s.light_angle * FP_PI / 180;

    FpPlane *photo = image = fp_relight(job, image, &s.light);
    s.flow.derivative = FP_DERIVATIVE_OPTIMIZED_3;
    FpPlane *flow = fp_step(job,
                            FP_RUN(drift, .strength = 1.2e-5f, .angle = -0.03f, .wander = 0.35f,
                                   .size = 30 * sqrtf(s.flow.smoothing), .seed = s.seed),
                            .in = {{fp_estimate_flow(job, image, &s.flow)}}, .cost = 3);

    FpPlane *noise =
        fp_step(job, FP_RUN(noise, .seed = s.seed), .grid = &image->grid, .channels = 1, .cost = 1);
    image = fp_step(job, FP_RUN(load_brush, .width = s.bristle_size, .length = s.cleanliness),
                    .in = {{image}, {fp_blur(job, noise, s.bristle_size)}, {stroke.share}},
                    .cost = 1.5);
    image = fp_checkpoint(fp_smooth_along_flow(job, image, flow, &stroke));

    /* The blur has thinned the noise out; this brings its deviation back to about 1. */
    float gain = 12.3f * sqrtf(hypotf(s.bristle_size, 0.4f));
    FpPlane *height =
        fp_enlarge(job, fp_grey(job, image, (FpColor){.a = gain}), FP_INTERPOLATE_SPLINE);
    float size = s.bristle_size * (float)fp_magnification(job);
    FpReliefArgs relief = {.light_x = cosf(angle),
                           .light_y = -sinf(angle),
                           .depth = 0.45f * s.relief * size * MAX(1 - 1.5f * s.marks.strength, 0),
                           .bristle_width = hypotf(0.28f * size, 1),
                           .bristle_slope = 1.3f * s.relief * s.bristle_detail,
                           .shine = s.shine,
                           .seed = s.seed};
    FpMarks marks = {.strength = s.marks.strength,
                     .size = s.marks.size,
                     .seed = s.seed,
                     .relief = s.relief,
                     .light_x = relief.light_x,
                     .light_y = relief.light_y};
    return fp_step(job, FP_RUN_WITH(relief, &relief), .cost = 15,
                   .in = {{fp_add_marks(job, fp_enlarge_sharp(job, image, flow), photo, &marks)},
                          {height, 1, 1},
                          {fp_enlarge(job, flow, FP_INTERPOLATE_SPLINE)}});
}

FP_DEFINE_FILTER(oil_paint, "oil-paint", N_("Oil Paint"),
                 N_("Paints in flowing strokes of thick, glossy paint."), MAP(DETAIL) | MAP(FLOW));

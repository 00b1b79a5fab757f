/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Coherent line drawing: a difference of Gaussians along edge tangent flow (Kang et al. 2009,
 * sections 2 and 3). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/picture.h"

/* Dark things up to this wide are filled in. */
#define FEATURE_SIZE 16

typedef struct {
    int iterations, background;
    float sensitivity, threshold, contours, accents;
    FpFlowSettings flow;
    FpDog dog;
    FpInkArgs inks;
    FpLight light;
} Settings;

static const FpParam params[] = {
    SCALE_ROW,
    LINE_WIDTH_ROW(dog.width, VALUE(1, 0.4, 10), SLIDER(0.5, 4), MAIN),
    LINE_DETAIL_ROW(MAIN),
    LINE_LENGTH_ROW(VALUE(3, 0, 40), SLIDER(0, 12), MAIN),
    BACKGROUND_ROW(MAIN),
    ROW(INT, iterations, "iterations", N_("Line passes"),
        N_("Further passes join broken lines and even out their width."), VALUE(1, 1, 10),
        SLIDER(1, 5)),
    ROW(REAL, threshold, "threshold", N_("Line strength"),
        N_("Higher keeps weaker responses, which lengthens and thickens lines (τ)."),
        VALUE(0.5, 0.01, 0.99)),
    INK_ROW(ALWAYS),
    PAPER_ROW(.when = "background=paper"),
    INK_TINT_ROW(ALWAYS),
    FIELD_ROW(FP_FIELD_ETF, ALWAYS),
    ETF_ROWS(1, .when = "field!=tensor"),
    FLOW_SMOOTHING_ROW(2, .when = "field=tensor"),
    DERIVATIVE_ROW(FP_DERIVATIVE_SOBEL, ALWAYS),
    INTEGRATION_ROW(dog.stroke.integration, ALWAYS),
    AMOUNT_ROW,
    LIGHT_ROWS,
    CALM_ROW(.when = "field=tensor"),
    PRUNING_ROWS(ALWAYS),
    ROW(REAL, contours, "contours", N_("Close the outlines"),
        N_("Also draws where two areas meet softly, or differ only in hue."), VALUE(0, 0, 1)),
    ACCENTS_ROW,
};

static const FpPreset presets[] = {
    {.name = "fine-liner",
     .label = N_("Fine liner"),
     .settings = "line-width=0.6 detail=0.992 stroke-length=3 threshold=0.5"},
    {.name = "coloring-book",
     .label = N_("Coloring book"),
     .settings =
         "line-width=1.1 detail=0.975 stroke-length=6 iterations=2 etf-blur=1.5 etf-iterations=3 "
         "threshold=0.2",
     .superseded = TRUE},
    {.name = "brush-pen",
     .label = N_("Brush pen"),
     .settings =
         "line-width=1.7 detail=0.985 stroke-length=8 etf-radius=7 etf-blur=1.5 etf-iterations=3 "
         "threshold=0.3"},
    {.name = "sepia",
     .label = N_("Sepia sketch"),
     .settings =
         "line-width=0.8 detail=0.997 stroke-length=5 threshold=0.7 ink=#4a2c17 paper=#f4e9d0 "
         "background=paper"},
    {.name = "blueprint",
     .label = N_("Blueprint"),
     .settings =
         "line-width=0.8 detail=0.99 stroke-length=4 ink=#eef4ff paper=#1b4485 background=paper"},
    {.name = "inked-photo",
     .label = N_("Inked photo"),
     .settings = "line-width=1 detail=0.985 stroke-length=4 background=photo"},
    {.name = "coloring-page",
     .label = N_("Coloring page"),
     .settings =
         "field=tensor flow-smoothing=3 even-light=0.8 line-width=1.5 detail=1 stroke-length=2.4 "
         "threshold=0.7 clean=0.1 declutter=0.68 contours=0.5 accents=0.85"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;

    image = fp_relight(job, image, &s.light);
    FpPlane *flow = fp_estimate_flow(job, image, &s.flow), *grey = fp_luma(job, image);
    s.dog.colours = fp_blur(job, image, 2.6f * s.dog.width);
    if (s.contours > 0)
        grey = fp_step(job, FP_RUN(furrow, .depth = 0.8f * s.contours, .knee = 0.018f),
                       .in = {{grey}, {s.dog.colours, 1, 1}}, .cost = 3);

    /* Eq. 9 draws where 1 + tanh(H) < tau, with grey from 0 to 255. */
    FpToneArgs curve = {
        .curve = FP_CURVE_HARD, .threshold = atanhf(s.threshold - 1), .antialias = TRUE};
    s.dog.ratio = 1.6f;
    s.dog.narrow_gain = 255;
    s.dog.wide_gain = 255 * s.sensitivity;
    s.dog.reach = 4.8f * s.dog.width;
    s.dog.white = 1;
    /* Where an edge was dropped, its halo would still tint the paper by its slope. */
    s.dog.dim_halos = s.dog.clean > 0 || s.dog.declutter > 0;
    FpDog finer = fp_finer_dog(s.dog);
    finer.wide_gain = 255 * (1 - FP_FINEST_DETAIL * (1 - s.sensitivity));
    FpPlane *response =
        fp_by_detail(job, fp_iterated_dog(job, grey, flow, &s.dog, s.iterations, curve.threshold),
                     fp_iterated_dog(job, grey, flow, &finer, s.iterations, curve.threshold));
    if (s.accents > 0)
        response = fp_step(
            job,
            FP_RUN(fill_features, .distance = FEATURE_SIZE, .darkness = 0.6f - 0.5f * s.accents,
                   .gain = 30),
            .in = {{response}, {fp_blur(job, fp_luma(job, image), 2), FEATURE_SIZE, FEATURE_SIZE}},
            .cost = 3);
    return fp_draw(job, fp_tone(job, response, curve), image, s.inks, s.background);
}

FP_DEFINE_FILTER(lines, "lines", N_("Line Drawing"), N_("Draws clean, connected outlines."),
                 MAP(DETAIL) | MAP(FLOW));

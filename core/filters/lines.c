/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Coherent line drawing: a difference of Gaussians along edge tangent flow (Kang et al. 2009,
 * sections 2 and 3). */
#include "filters/filter.h"

#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"

typedef struct {
    int iterations, background;
    float sensitivity, threshold;
    FpFlowSettings flow;
    FpDog dog;
    FpInkArgs inks;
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
};

static const FpPreset presets[] = {
    {"fine-liner", N_("Fine liner"), "line-width=0.6 detail=0.992 stroke-length=3 threshold=0.5"},
    {"coloring-book", N_("Coloring book"),
     "line-width=1.1 detail=0.975 stroke-length=6 iterations=2 etf-blur=1.5 etf-iterations=3 "
     "threshold=0.2"},
    {"brush-pen", N_("Brush pen"),
     "line-width=1.7 detail=0.985 stroke-length=8 etf-radius=7 etf-blur=1.5 etf-iterations=3 "
     "threshold=0.3"},
    {"sepia", N_("Sepia sketch"),
     "line-width=0.8 detail=0.997 stroke-length=5 threshold=0.7 ink=#4a2c17 paper=#f4e9d0 "
     "background=paper"},
    {"blueprint", N_("Blueprint"),
     "line-width=0.8 detail=0.99 stroke-length=4 ink=#eef4ff paper=#1b4485 background=paper"},
    {"inked-photo", N_("Inked photo"),
     "line-width=1 detail=0.985 stroke-length=4 background=photo"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpPlane *flow = fp_estimate_flow(job, image, &s.flow);

    /* Eq. 9 draws where 1 + tanh(H) < tau, with grey from 0 to 255. */
    FpToneArgs curve = {FP_CURVE_HARD, .threshold = atanhf(s.threshold - 1), .antialias = TRUE};
    s.dog = (FpDog){s.dog.width, 1.6f, 255, 255 * s.sensitivity, .reach = 4.8f * s.dog.width,
                    s.dog.stroke};
    FpPlane *response =
        fp_iterated_dog(job, fp_luma(job, image), flow, &s.dog, s.iterations, curve.threshold);
    return fp_draw(job, fp_tone(job, response, curve), image, s.inks, s.background);
}

FP_DEFINE_FILTER(lines, "lines", N_("Line Drawing"), N_("Draws clean, connected outlines."),
                 MAP(FLOW));

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cartoon: smoothed colour in bands of lightness, with lines (Kyprianidis 2013, section 4.6;
 * Kang et al. 2009). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/shock.h"

typedef struct {
    int iterations, quantize, bands, lines, line_iterations, line_source;
    float band_hardness, sensitivity, edge_smoothing;
    FpFlowSettings flow;
    FpBilateral bilateral;
    FpDog dog;
    FpToneArgs tone;
    FpInkArgs inks;
} Settings;

#define SMOOTHED .when = "iterations!=0"
#define ORIENTED .when = "iterations!=0 kernel=orientation-aligned|flow"
#define BANDS .when = "quantize=true"
#define LINES .when = "lines=true"

static const FpParam params[] = {
    SCALE_ROW,
    ROW(INT, iterations, "iterations", N_("Abstraction"),
        N_("How many times the colors are smoothed. 0 leaves them as they are."), VALUE(4, 0, 50),
        SLIDER(0, 12), MAIN),
    ROW(INT, bands, "bands", N_("Shading bands"), N_("Into how many bands lightness is divided."),
        VALUE(8, 2, 64), SLIDER(2, 20), BANDS, MAIN),
    LINE_WIDTH_ROW(dog.width, VALUE(1, 0.4, 10), SLIDER(0.5, 4), LINES, MAIN),
    LINE_DETAIL_ROW(LINES, MAIN),
    ROW(BOOL, quantize, "quantize", N_("Shade in bands"), N_("Off, shading stays continuous."),
        .initial = TRUE),
    ROW(REAL, band_hardness, "band-hardness", N_("Band hardness"),
        N_("How abruptly one band gives way to the next (φq)."), VALUE(3.4, 0.05, 20),
        SLIDER(0.1, 6), BANDS),
    ROW(BOOL, lines, "lines", N_("Draw lines"), N_("Off, there are only the colors."),
        .initial = TRUE),
    INK_ROW(LINES),
    ROW(REAL, tone.steepness, "line-hardness", N_("Line hardness"),
        N_("How quickly a faint line turns to full ink (φe)."), VALUE(2, 0.05, 100),
        SLIDER(0.2, 10), LINES),
    LINE_LENGTH_ROW(VALUE(3, 0, 40), SLIDER(0, 12), LINES),
    ROW(INT, line_iterations, "line-iterations", N_("Line passes"),
        N_("Further passes join broken lines and even out their width."), VALUE(1, 1, 10),
        SLIDER(1, 5), LINES),
    ROW(INT, line_source, "line-source", N_("Omit texture"),
        N_("After how many smoothing passes the lines are taken (ne)."), VALUE(1, 0, 50),
        SLIDER(0, 6), .when = "lines=true iterations!=0"),
    BILATERAL_KERNEL_ROW(SMOOTHED),
    BILATERAL_RADIUS_ROW(SMOOTHED),
    TOLERANCE_ROW(SMOOTHED),
    RADIUS_ACROSS_ROW(ORIENTED),
    TOLERANCE_ACROSS_ROW(ORIENTED),
    ROW(REAL, edge_smoothing, "edge-smoothing", N_("Edge smoothing"),
        N_("A last, slight smoothing that removes jagged edges."), VALUE(1, 0, 4), SLIDER(0, 2),
        PIXELS),
    FIELD_ROW(FP_FIELD_TENSOR, ALWAYS),
    FLOW_SMOOTHING_ROW(2, .when = "field=tensor"),
    DERIVATIVE_ROW(FP_DERIVATIVE_SOBEL, ALWAYS),
    ETF_ROWS(0, .when = "field!=tensor"),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {"comic", N_("Comic"),
     "iterations=5 bands=6 line-width=1.4 detail=0.985 stroke-length=5 line-hardness=4 "
     "flow-smoothing=3 tolerance=0.06 line-source=2"},
    {"anime", N_("Anime"),
     "iterations=4 bands=9 band-hardness=1.5 line-width=0.75 detail=0.992 line-hardness=3 "
     "tolerance=0.05 ink=#2b1a1a line-source=2 edge-smoothing=0.7"},
    {"portrait", N_("Portrait"),
     "iterations=3 quantize=false line-width=0.9 detail=0.987 line-hardness=1.2 ink=#2b1a12 "
     "edge-smoothing=0.7"},
    {"cut-paper", N_("Cut paper"),
     "kernel=flow iterations=4 bands=7 band-hardness=8 lines=false radius=3.5 radius-across=2 "
     "tolerance=0.1 tolerance-across=0.04 flow-smoothing=3"},
    {"kang", N_("Kang's abstraction"),
     "field=etf etf-iterations=3 kernel=flow iterations=5 radius=2 tolerance=0.2 radius-across=0.5 "
     "tolerance-across=0.04 line-source=0 line-iterations=2 line-hardness=6 detail=0.98 bands=8"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpStroke antialias = {.length = s.edge_smoothing};
    FpPlane *flow = fp_estimate_flow(job, image, &s.flow);
    FpPlane *lab = fp_to_lab(job, image), *outlined = lab;

    for (int i = 1; i <= s.iterations; i++) {
        lab = fp_bilateral(job, lab, flow, &s.bilateral);
        outlined = i <= s.line_source ? lab : outlined;
    }
    s.dog = (FpDog){s.dog.width, 1.6f, 1, s.sensitivity, .reach = 3.2f * s.dog.width, s.dog.stroke};
    FpPlane *response = fp_iterated_dog(job, fp_lightness(job, outlined), flow, &s.dog,
                                        s.line_iterations, -0.55f / s.tone.steepness);

    /* When enlarging, the bands and the lines have to come last to stay sharp. */
    gboolean enlarged = fp_is_enlarged(job);
    if (enlarged) {
        lab = fp_smooth_along_flow(job, lab, flow, &antialias);
        response = fp_smooth_along_flow(job, response, flow, &antialias);
    }
    lab = fp_enlarge_sharp(job, fp_checkpoint(lab), flow);
    if (s.quantize)
        lab = fp_step(job, FP_RUN(quantize, 100.0f / (float)s.bands, s.band_hardness, enlarged),
                      .in = {{lab, enlarged, enlarged}}, .cost = 4);
    image = fp_from_lab(job, lab);
    if (s.lines)
        image = fp_draw_over(job, fp_sharpen_tone(job, fp_tone(job, response, s.tone), flow), image,
                             s.inks.ink);
    return enlarged
               ? image
               : fp_blur_within(job, image, 0.6f * s.edge_smoothing, (int)ceilf(s.edge_smoothing));
}

FP_DEFINE_FILTER(cartoon, "cartoon", N_("Cartoon"),
                 N_("Smooth colors in bands of shading, with ink outlines."), MAP(FLOW));

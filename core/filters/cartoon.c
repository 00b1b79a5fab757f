/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cartoon: smoothed colour in bands of lightness, with lines (Kyprianidis 2013, section 4.6;
 * Kang et al. 2009). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/media.h"
#include "steps/picture.h"
#include "steps/resample.h"
#include "steps/shock.h"

typedef struct {
    int iterations, quantize, bands, lines, line_iterations, line_source;
    float band_hardness, soft_bands, halftone, sensitivity, edge_smoothing;
    FpFlowSettings flow;
    FpBilateral bilateral;
    FpDog dog;
    FpToneArgs tone;
    FpInkArgs inks;
    FpLight light;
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
    LIGHT_ROWS,
    VIVID_ROW,
    CALM_ROW(.when = "field=tensor"),
    PRUNING_ROWS(LINES),
    ROW(REAL, soft_bands, "soft-bands", N_("Soft gradients"),
        N_("Keeps bands hard only where the light really turns, so that skies stay smooth and a "
           "face keeps its color and its eyes."),
        VALUE(0, 0, 1), BANDS),
    ROW(REAL, halftone, "halftone", N_("Printed dots"),
        N_("How strongly a printer's dots shade the colors."), VALUE(0, 0, 1)),
};

static const FpPreset presets[] = {
    {.name = "comic",
     .label = N_("Comic"),
     .settings = "iterations=5 bands=6 line-width=1.4 detail=0.985 stroke-length=5 line-hardness=4 "
                 "flow-smoothing=3 tolerance=0.06 line-source=2",
     .superseded = TRUE},
    {.name = "anime",
     .label = N_("Anime"),
     .settings =
         "iterations=4 bands=9 band-hardness=1.5 line-width=0.75 detail=0.992 line-hardness=3 "
         "tolerance=0.05 ink=#2b1a1a line-source=2 edge-smoothing=0.7",
     .superseded = TRUE},
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings =
         "iterations=3 quantize=false line-width=0.9 detail=0.987 line-hardness=1.2 ink=#2b1a12 "
         "edge-smoothing=0.7"},
    {.name = "cut-paper",
     .label = N_("Cut paper"),
     .settings =
         "kernel=flow iterations=4 bands=7 band-hardness=8 lines=false radius=3.5 radius-across=2 "
         "tolerance=0.1 tolerance-across=0.04 flow-smoothing=3"},
    {.name = "kang",
     .label = N_("Kang's abstraction"),
     .settings = "field=etf etf-iterations=3 kernel=flow iterations=5 radius=2 tolerance=0.2 "
                 "radius-across=0.5 "
                 "tolerance-across=0.04 line-source=0 line-iterations=2 line-hardness=6 "
                 "detail=0.98 bands=8"},
    {.name = "clean-comic",
     .label = N_("Clean comic"),
     .settings = "iterations=4 bands=6 line-width=1.6 detail=0.995 stroke-length=3 line-hardness=4 "
                 "flow-smoothing=3 tolerance=0.06 line-source=0 calm=0.2 clean=0.1 declutter=0.3 "
                 "even-light=0.55 modeling=0.25 vivid=0.6 soft-bands=1"},
    {.name = "soft-cel",
     .label = N_("Soft cel"),
     .settings = "iterations=4 bands=7 band-hardness=2 radius=4 radius-across=3 line-width=1.1 "
                 "detail=0.997 line-hardness=4 line-source=0 tolerance=0.06 ink=#3b2024 calm=0.2 "
                 "clean=0.05 declutter=0.35 even-light=1 modeling=0.1 vivid=0.3 edge-smoothing=0.7 "
                 "soft-bands=1"},
    {.name = "pop-art",
     .label = N_("Pop art"),
     .settings =
         "iterations=3 bands=5 line-width=2.1 detail=0.993 stroke-length=3.5 line-hardness=6 "
         "flow-smoothing=3 tolerance=0.08 line-source=0 calm=0.2 clean=0.1 declutter=0.35 "
         "even-light=1 modeling=0.15 vivid=1 soft-bands=1 halftone=1"},
};

/* Bands fade where the light changes gently (Winnemöller et al. 2006), and round small features. */
static FpPlane *band_share(FpJob *job, FpPlane *lab, const Settings *s)
{
    if (s->soft_bands == 0)
        return NULL;

    FpPlane *grey = fp_lightness(job, lab);
    FpPlane *edges =
        fp_dog(job, grey, NULL,
               &(FpDog){.width = 1, .ratio = 3, .narrow_gain = 1, .wide_gain = 1, .reach = 6});
    FpPlane *share = fp_step(
        job, FP_RUN(band_share, .adaptive = s->soft_bands, .gentle = 0.15f, .feature = 2.2f),
        .in = {{fp_blur(job, grey, 3), 1, 1}, {fp_busyness(job, edges, 1, 1)}}, .cost = 2);
    return fp_enlarge(job, fp_blur(job, share, 4), FP_INTERPOLATE_SPLINE);
}

static FpPlane *shade_in_bands(FpJob *job, FpPlane *lab, FpPlane *share, const Settings *s)
{
    int antialias = fp_is_enlarged(job);
    FpQuantizeArgs args = {.step = 100.0f / (float)s->bands,
                           .steepness = s->band_hardness,
                           .antialias = antialias,
                           .adaptive = s->soft_bands};
    return fp_by_detail(job,
                        fp_step(job, FP_RUN_WITH(quantize, &args),
                                .in = {{lab, antialias, antialias}, {share}}, .cost = 4),
                        lab);
}

static FpPlane *print_dots(FpJob *job, FpPlane *image, float strength)
{
    FpShading dots = {.kind = FP_SHADING_DOTS, .size = 10};
    FpPlane *tone = fp_step(job, FP_RUN(grey, .weights = {0.35f, 0.68f, 0.13f, 0.1f}),
                            .in = {{image}}, .channels = 1, .cost = 1);
    return fp_draw_over(job, fp_shade(job, tone, NULL, &dots), image,
                        (FpColor){0.25f, 0.02f, 0.08f, 0.5f * strength});
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpStroke antialias = {.length = s.edge_smoothing};
    FpBilateral finer = fp_finer_bilateral(s.bilateral);

    image = fp_relight(job, image, &s.light);
    FpPlane *flow = fp_estimate_flow(job, image, &s.flow);
    FpPlane *lab = fp_to_lab(job, image), *outlined = lab, *fine = lab;

    for (int i = 1; i <= s.iterations; i++) {
        lab = fp_bilateral(job, lab, flow, &s.bilateral);
        fine = fp_bilateral(job, fine, flow, &finer);
        outlined = i <= s.line_source ? lab : outlined;
    }
    s.dog.ratio = 1.6f;
    s.dog.narrow_gain = 1;
    s.dog.wide_gain = s.sensitivity;
    s.dog.reach = 3.2f * s.dog.width;
    s.dog.white = 100;
    FpDog thinner = fp_finer_dog(s.dog);
    float inked = -0.55f / s.tone.steepness;
    FpPlane *response = fp_by_detail(
        job,
        fp_iterated_dog(job, fp_lightness(job, outlined), flow, &s.dog, s.line_iterations, inked),
        fp_iterated_dog(job, fp_lightness(job, fine), flow, &thinner, s.line_iterations, inked));
    lab = fp_by_detail(job, lab, fine);

    /* When enlarging, the bands and the lines have to come last to stay sharp. */
    gboolean enlarged = fp_is_enlarged(job);
    if (enlarged) {
        lab = fp_smooth_along_flow(job, lab, flow, &antialias);
        response = fp_smooth_along_flow(job, response, flow, &antialias);
    }
    FpPlane *share = band_share(job, lab, &s);
    lab = fp_enlarge_sharp(job, fp_checkpoint(lab), flow);
    image = fp_from_lab(job, s.quantize ? shade_in_bands(job, lab, share, &s) : lab);
    if (s.halftone > 0)
        image = print_dots(job, image, s.halftone);
    if (s.lines)
        image = fp_draw_over(job, fp_sharpen_tone(job, fp_tone(job, response, s.tone), flow), image,
                             s.inks.ink);
    return enlarged
               ? image
               : fp_blur_within(job, image, 0.6f * s.edge_smoothing, (int)ceilf(s.edge_smoothing));
}

FP_DEFINE_FILTER(cartoon, "cartoon", N_("Cartoon"),
                 N_("Smooth colors in bands of shading, with ink outlines."),
                 MAP(DETAIL) | MAP(FLOW));

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The extended difference of Gaussians: a sharpened grey picture through a tone curve
 * (Winnemöller et al. 2012). */
#include "filters/filter.h"

#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/media.h"
#include "steps/picture.h"
#include "steps/shock.h"

typedef struct {
    int follow_flow, background, indication, ghosts;
    float emphasis, edge_smoothing, roughness;
    float motion_length, motion_angle, motion_strength;
    FpFlowSettings flow;
    FpDog dog;
    FpToneArgs tone;
    FpInkArgs inks;
    FpLight light;
    FpShading shading;
} Settings;

static const FpChoice curves[] = {
    [FP_CURVE_SOFT] = {.name = "soft", .label = N_("Soft")},
    [FP_CURVE_HARD] = {.name = "hard", .label = N_("Two tones")},
    [FP_CURVE_THREE_TONE] = {.name = "three-tone", .label = N_("Three tones")},
    {0},
};

static const FpChoice shadings[] = {
    [FP_SHADING_SMOOTH] = {.name = "smooth", .label = N_("Smooth")},
    [FP_SHADING_WASH] = {.name = "wash", .label = N_("Washes")},
    [FP_SHADING_PENCIL] = {.name = "pencil", .label = N_("Pencil")},
    [FP_SHADING_CHALK] = {.name = "chalk", .label = N_("Chalk")},
    [FP_SHADING_GOUGES] = {.name = "gouges", .label = N_("Gouges")},
    [FP_SHADING_ENGRAVING] = {.name = "engraving", .label = N_("Engraved lines")},
    [FP_SHADING_DOTS] = {.name = "dots", .label = N_("Dots")},
    {0},
};

#define FLOW .when = "follow-flow=true"
#define MOTION .when = "motion-length!=0"

static const FpParam params[] = {
    SCALE_ROW,
    LINE_WIDTH_ROW(dog.width, VALUE(1.4, 0.3, 10), SLIDER(0.3, 7), MAIN),
    ROW(REAL, emphasis, "emphasis", N_("Edge emphasis"),
        N_("How strongly edges stand out from the tones (p)."), VALUE(21.7, 0, 500), SLIDER(0, 120),
        MAIN),
    ROW(REAL, tone.threshold, "threshold", N_("Darkness"),
        N_("The lightness above which the paper is left bare (ε)."), VALUE(79.5, -50, 150),
        SLIDER(0, 110), MAIN),
    ROW(REAL, tone.steepness, "hardness", N_("Hardness"),
        N_("How quickly tones turn to full ink (φ). About 0.01 shades softly; 0.5 is nearly two "
           "tones."),
        VALUE(0.017, 0.001, 100), SLIDER(0.005, 0.2), .when = "curve=soft", MAIN),
    ROW(CHOICE, tone.curve, "curve", N_("Tones"),
        N_("A soft ramp, ink and paper alone, or those and one tone between."), .choices = curves),
    ROW(REAL, tone.shadow_threshold, "shadow-threshold", N_("Shadows"),
        N_("The lightness below which the middle tone gives way to full ink."), VALUE(50, -50, 150),
        SLIDER(0, 100), .when = "curve=three-tone"),
    ROW(REAL, tone.midtone, "midtone", N_("Middle tone"), N_("The lightness of the middle tone."),
        VALUE(0.6, 0, 1), .when = "curve=three-tone"),
    BACKGROUND_ROW(ALWAYS),
    INK_ROW(ALWAYS),
    PAPER_ROW(.when = "background=paper"),
    INK_TINT_ROW(ALWAYS),
    ROW(REAL, dog.ratio, "ratio", N_("Halo width"),
        N_("How much wider the second Gaussian is than the first (k)."), VALUE(1.6, 1.05, 3)),
    ROW(BOOL, follow_flow, "follow-flow", N_("Follow the flow"),
        N_("Draws long, coherent lines. Off, it is the plain isotropic filter."), .initial = TRUE),
    LINE_LENGTH_ROW(VALUE(4.4, 0, 40), SLIDER(0, 20), FLOW),
    EDGE_SMOOTHING_ROW(VALUE(1, 0, 10), SLIDER(0, 8), FLOW),
    FLOW_SMOOTHING_ROW(2.28, FLOW),
    DERIVATIVE_ROW(FP_DERIVATIVE_OPTIMIZED_3, FLOW),
    INTEGRATION_ROW(dog.stroke.integration, FLOW),
    ROW(INT, indication, "indication", N_("Omit texture"),
        N_("Passes of a bilateral filter beforehand, so that faint texture is only hinted at."),
        VALUE(0, 0, 10), SLIDER(0, 5)),
    ROW(REAL, motion_length, "motion-length", N_("Motion trail"),
        N_("The length of speed lines, or of the row of ghosts. 0 turns them off."),
        VALUE(0, 0, 200), SLIDER(0, 100), PIXELS),
    ROW(REAL, motion_angle, "motion-angle", N_("Motion direction"),
        N_("Where the subject is heading, counterclockwise from the right."), VALUE(0, -180, 180),
        DEGREES, MOTION),
    ROW(REAL, motion_strength, "motion-strength", N_("Motion strength"),
        N_("How dark the trail is."), VALUE(0.7, 0, 1), MOTION),
    ROW(INT, ghosts, "ghosts", N_("Ghosts"),
        N_("Draws this many fading copies instead of speed lines."), VALUE(0, 0, 8), MOTION),
    AMOUNT_ROW,
    LIGHT_ROWS,
    CALM_ROW(FLOW),
    PRUNING_ROWS(ALWAYS),
    ROW(REAL, dog.dim_halos, "dim-halos", N_("Dim the halos"),
        N_("Takes away the light fringe that runs beside each line."), VALUE(0, 0, 1)),
    ROW(CHOICE, shading.kind, "shading", N_("Shading"),
        N_("How the tones between ink and paper are made."), .choices = shadings),
    ROW(REAL, shading.size, "shading-size", N_("Shading size"),
        N_("The size of the shading's strokes, lines or dots."), VALUE(4.5, 2, 24), SLIDER(3, 12),
        PIXELS, .when = "shading!=smooth"),
    PAPER_GRAIN_ROW(0),
    SEED_FIELD_ROW(shading.seed, .when = "shading=wash|pencil|chalk|gouges"),
};

/* A row of the paper's table A.1. */
#define PAPER_STYLE(c, e, m, p, phi, epsilon, a)                                           \
    "curve=soft flow-smoothing=" #c " line-width=" #e " stroke-length=" #m " emphasis=" #p \
    " hardness=" #phi " threshold=" #epsilon " edge-smoothing=" #a

static const FpPreset presets[] = {
    {.name = "natural",
     .label = N_("Natural"),
     .settings = PAPER_STYLE(2.28, 1.4, 4.4, 21.7, 0.017, 79.5, 1)}, /* 2(g) */
    {.name = "threshold",
     .label = N_("Threshold"),
     .settings = PAPER_STYLE(3.76, 1.4, 2.2, 15.7, 0.49, 78.3, 2.4)}, /* 14(a) */
    {.name = "woodcut",
     .label = N_("Woodcut"),
     .settings = PAPER_STYLE(5.84, 0.8, 3.2, 120, 0.083, 72.6, 0.75),
     .superseded = TRUE}, /* 15(a) */
    {.name = "pastel",
     .label = N_("Pastel"),
     .settings = PAPER_STYLE(0.1, 2, 20, 40, 0.01, 100, 7.2)}, /* 18(b) */
    {.name = "charcoal",
     .label = N_("Charcoal"),
     .settings = PAPER_STYLE(0.1, 6.8, 20, 70, 0.01, 80, 0.6),
     .superseded = TRUE}, /* 18(c) */
    {.name = "fine-ink",
     .label = N_("Fine ink"),
     .settings = PAPER_STYLE(2.45, 1, 6, 18, 0.6, 82.2, 0)}, /* 6 */
    {.name = "brush-ink",
     .label = N_("Brush and ink"),
     .settings = PAPER_STYLE(2.97, 1.4, 13.2, 18.2, 10.3, 73.1, 1.95)}, /* 13(b) */
    {.name = "ink-wash",
     .label = N_("Ink wash"),
     .settings = PAPER_STYLE(4.16, 1.4, 12, 22, 0.09, 88, 4),
     .superseded = TRUE}, /* 19(b) */
    {.name = "stencil",
     .label = N_("Stencil"),
     .settings = PAPER_STYLE(4.16, 1.4, 12, 22, 3.42, 79, 4)}, /* 19(c) */
    {.name = "pencil",
     .label = N_("Pencil"),
     .settings = PAPER_STYLE(2, 0.4, 3, 55, 0.011, 94, 0.6) " ink=#202028",
     .superseded = TRUE},
    {.name = "colored-pastel",
     .label = N_("Colored pastel"),
     .settings = PAPER_STYLE(0.6, 1.6, 10, 40, 0.02, 112, 2) " ink-tint=0.92 paper=#fbf6ea"},
    {.name = "three-tone",
     .label = N_("Three tones"),
     .settings = "curve=three-tone flow-smoothing=3 line-width=1.2 stroke-length=5 emphasis=18 "
                 "threshold=82 "
                 "shadow-threshold=55 edge-smoothing=1.2 indication=1 ink=#1c1a24 paper=#f6ecd8"},
    {.name = "speed-lines",
     .label = N_("Speed lines"),
     .settings = PAPER_STYLE(2.28, 1, 6, 30, 0.025, 76,
                             1) " motion-length=70 ghosts=0 motion-strength=0.9"},
    {.name = "ghosts",
     .label = N_("Ghosts"),
     .settings = PAPER_STYLE(2, 1.2, 4, 30, 0.02, 76,
                             1) " motion-length=48 ghosts=3 motion-strength=0.6 indication=1"},
    {.name = "manga",
     .label = N_("Manga"),
     .settings =
         "calm=0.4 even-light=0.85 modeling=0.15 clean=0.25 shading=dots shading-size=7 "
         "curve=three-tone threshold=82 shadow-threshold=50 midtone=0.7 emphasis=34 line-width=1.3 "
         "stroke-length=5 dim-halos=0.6"},
    {.name = "ink-portrait",
     .label = N_("Ink portrait"),
     .settings =
         "calm=0.5 even-light=0.75 modeling=0.25 clean=0.1 threshold=84 hardness=0.016 emphasis=22 "
         "line-width=1.3 stroke-length=4.4 dim-halos=0.2"},
    {.name = "layered-wash",
     .label = N_("Layered wash"),
     .settings =
         "calm=0.5 even-light=0.9 modeling=0.5 clean=0.3 shading=wash threshold=88 hardness=0.011 "
         "emphasis=20 line-width=1.7 stroke-length=6 flow-smoothing=3 dim-halos=0.9 "
         "edge-smoothing=0 ink=#14161c paper=#f9f5ec paper-grain=0.3"},
    {.name = "gouged-woodcut",
     .label = N_("Gouged woodcut"),
     .settings =
         "calm=0.8 even-light=1 modeling=0.4 clean=0.25 shading=gouges shading-size=7 curve=hard "
         "threshold=70 emphasis=16 line-width=1.6 stroke-length=2.4 edge-smoothing=0 "
         "flow-smoothing=4 ink=#16120f paper=#f3e9d2"},
    {.name = "engraving",
     .label = N_("Engraving"),
     .settings =
         "calm=0.5 even-light=0.9 modeling=0.4 clean=0.15 shading=engraving shading-size=5.5 "
         "threshold=94 hardness=0.012 emphasis=15 line-width=1.1 dim-halos=0.5 ink=#16201a "
         "paper=#f6f1e0"},
    {.name = "pencil-portrait",
     .label = N_("Pencil portrait"),
     .settings =
         "calm=0.5 even-light=0.85 modeling=0.55 clean=0.15 shading=pencil shading-size=5.5 "
         "threshold=89 hardness=0.011 emphasis=24 line-width=0.9 stroke-length=4 dim-halos=0.7 "
         "ink=#1b1a20 paper=#fdfbf6 paper-grain=0.15"},
    {.name = "rough-charcoal",
     .label = N_("Rough charcoal"),
     .settings =
         "calm=0.5 even-light=0.9 modeling=0.4 clean=0.15 shading=chalk shading-size=9 "
         "threshold=87 hardness=0.02 emphasis=13 line-width=2.2 stroke-length=7 edge-smoothing=0 "
         "dim-halos=0.5 ink=#121110 paper=#f2eee6 paper-grain=0.4"},
    {.name = "red-chalk",
     .label = N_("Red chalk"),
     .settings =
         "calm=0.5 even-light=0.9 modeling=0.6 clean=0.15 shading=chalk shading-size=5 "
         "threshold=90 hardness=0.013 emphasis=18 line-width=1.2 stroke-length=5 dim-halos=0.7 "
         "ink=#7a2814 paper=#f1e2c6 paper-grain=0.4"},
};

/* Section 3.3 */
static FpPlane *add_motion(FpJob *job, FpPlane *image, const Settings *s)
{
    if (s->motion_length == 0)
        return image;

    int count = s->ghosts ? s->ghosts : (int)ceilf(s->motion_length),
        reach = (int)s->motion_length + 2;
    float spacing = s->motion_length / (float)count, angle = s->motion_angle * FP_PI / 180;
    return fp_step(job,
                   FP_RUN(motion, .dx = spacing * cosf(angle), .dy = -spacing * sinf(angle),
                          .count = count, .strength = s->motion_strength),
                   .in = {{image, reach, reach}}, .cost = 2.0 * count);
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpStroke antialias = {.length = s.follow_flow ? s.edge_smoothing : 0,
                          .integration = s.dog.stroke.integration};

    /* The paper's thresholds assume Lab of the stored values, with their curve left in (appendix
     * A). */
    image = add_motion(job, fp_relight(job, image, &s.light), &s);
    FpPlane *lab =
        fp_step(job, FP_RUN(to_lab, .encoded = FALSE, .chroma = 0.01f), .in = {{image}}, .cost = 5);
    s.flow.cutoff = 2.45f;
    FpPlane *flow = fp_estimate_flow(job, lab, &s.flow), *grey = fp_lightness(job, lab);
    FpPlane *followed = s.follow_flow ? flow : NULL;

    for (int i = 0; i < s.indication; i++)
        lab = fp_bilateral(job, lab, flow,
                           &(FpBilateral){.kernel = FP_BILATERAL_ALIGNED,
                                          .along = 3,
                                          .along_range = 0.0425f,
                                          .across = 3,
                                          .across_range = 0.0425f});

    s.dog.narrow_gain = 1 + s.emphasis;
    s.dog.wide_gain = s.emphasis;
    s.dog.reach = ceilf(3 * s.dog.ratio * s.dog.width);
    s.dog.white = 100;
    FpDog finer = fp_finer_dog(s.dog);
    FpPlane *response = fp_by_detail(job, fp_dog(job, fp_lightness(job, lab), followed, &s.dog),
                                     fp_dog(job, grey, followed, &finer)),
            *tone;
    response = fp_gouge(job, response, flow, &s.shading);

    /* When enlarging, the tone curve has to come last to stay sharp. */
    s.tone.antialias = s.tone.curve != FP_CURVE_SOFT;
    s.tone.lightness = s.tone.curve == FP_CURVE_SOFT;
    if (fp_is_enlarged(job))
        tone = fp_tone(job, fp_smooth_along_flow(job, response, flow, &antialias), s.tone);
    else
        tone = fp_smooth_along_flow(job, fp_tone(job, response, s.tone), flow, &antialias);

    if (s.tone.curve == FP_CURVE_SOFT)
        tone = fp_sharpen_tone(job, tone, flow);

    tone = fp_shade(job, tone, image, &s.shading);
    return fp_paper(job, fp_draw(job, tone, image, s.inks, s.background), NULL, s.roughness,
                    s.shading.seed);
}

FP_DEFINE_FILTER(xdog, "xdog", N_("XDoG"),
                 N_("Draws in ink, pencil, charcoal or pastel, or cuts a woodblock."),
                 MAP(DETAIL) | MAP(FLOW));

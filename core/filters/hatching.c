/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hatching: outlines, and layers of strokes that set in at ever darker tones of the sharpened
 * picture (Winnemöller et al. 2012, section 5.1). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/picture.h"
#include "steps/resample.h"

enum { FIXED, FORM };
enum { AS_STROKES, AS_PAPER };

typedef struct {
    int marker, direction, background, texture_use, seed;
    float darkness, angle, cross_angle, outlines, line_width, roughness;
    FpHatchArgs hatch;
    FpInkArgs inks;
} Settings;

static const FpChoice markers[] = {
    {"pen", N_("Pen")}, {"pencil", N_("Pencil")}, {"felt", N_("Felt tip")}, {0}};
static const FpChoice directions[] = {
    {"fixed", N_("Fixed")}, {"form", N_("Follows the form")}, {0}};
static const FpChoice texture_uses[] = {{"strokes", N_("Strokes")}, {"paper", N_("Paper")}, {0}};

/* In the order of `markers`. The width is a share of the spacing. */
static const struct {
    float width, softness, opacity, grain;
} marker_traits[] = {{0.27f, 0, 1, 0}, {0.45f, 0.4f, 0.55f, 0.45f}, {0.8f, 0.12f, 0.42f, 0.06f}};

static const FpParam params[] = {
    SCALE_ROW,
    ROW(CHOICE, marker, "marker", N_("Marker"), N_("What the strokes are drawn with."),
        .choices = markers, MAIN),
    ROW(REAL, hatch.spacing, "spacing", N_("Stroke spacing"),
        N_("The distance between neighboring strokes."), VALUE(3.2, 1.5, 20), SLIDER(2, 10), PIXELS,
        MAIN),
    ROW(REAL, darkness, "darkness", N_("Darkness"), N_("How light a tone is still hatched."),
        VALUE(0.5, 0, 1), MAIN),
    ROW(CHOICE, direction, "direction", N_("Direction"),
        N_("Whether strokes keep one direction or turn with the form."), .choices = directions,
        MAIN),
    ROW(INT, hatch.layers, "layers", N_("Layers"),
        N_("How many layers of strokes build up the darkest tones."), VALUE(4, 1, 4)),
    ROW(REAL, angle, "angle", N_("Stroke angle"),
        N_("The direction of the first layer, counterclockwise from the right. Strokes that follow "
           "the form take it where the picture is flat."),
        VALUE(50, -90, 90), DEGREES),
    ROW(REAL, cross_angle, "cross-angle", N_("Crossing angle"),
        N_("The angle between the first two layers."), VALUE(60, 0, 90), DEGREES,
        .when = "layers!=1"),
    ROW(REAL, hatch.length, "stroke-length", N_("Stroke length"), N_("The length of one stroke."),
        VALUE(36, 4, 200), SLIDER(8, 100), PIXELS),
    ROW(REAL, hatch.width, "pressure", N_("Pressure"), N_("How broad the strokes are."),
        VALUE(1, 0.2, 2)),
    ROW(REAL, hatch.looseness, "looseness", N_("Looseness"),
        N_("How much strokes differ in place, slant and pressure."), VALUE(0.7, 0, 1)),
    ROW(REAL, outlines, "outlines", N_("Outlines"),
        N_("How faint an edge still gets an outline. 0 draws none."), VALUE(0.5, 0, 1)),
    LINE_WIDTH_ROW(line_width, VALUE(0.75, 0.4, 10), SLIDER(0.5, 4), .when = "outlines!=0"),
    BACKGROUND_ROW(ALWAYS),
    INK_ROW(ALWAYS),
    PAPER_ROW(.when = "background=paper"),
    INK_TINT_ROW(ALWAYS),
    ROW(REAL, inks.paper_tint, "wash", N_("Color wash"),
        N_("How far the paper is washed with the photo's colors."), VALUE(0, 0, 1),
        .when = "background=paper"),
    ROW(REAL, roughness, "paper-grain", N_("Paper grain"), N_("How rough the paper looks."),
        VALUE(0.25, 0, 1)),
    ROW(CHOICE, texture_use, "texture-use", N_("Use the texture as"),
        N_("What a texture map stands for, if one is given."), .choices = texture_uses),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {"pencil", N_("Pencil"),
     "marker=pencil direction=fixed spacing=2.6 cross-angle=25 stroke-length=44 looseness=0.9 "
     "paper-grain=0.4 ink=#1a1820 paper=#fdfaf2"},
    {"etching", N_("Etching"),
     "marker=pen direction=form spacing=2.8 stroke-length=28 cross-angle=50 looseness=0.4 "
     "ink=#2e1d10 paper=#f3e8cf"},
    {"colored-pencil", N_("Colored pencil"),
     "marker=pencil direction=fixed spacing=3 pressure=1.1 cross-angle=20 darkness=0.85 "
     "ink-tint=0.92 looseness=0.9 ink=#1a1820 paper=#fdfaf2"},
    {"felt-tip", N_("Felt tip"),
     "marker=felt direction=fixed spacing=5.5 stroke-length=56 cross-angle=15 darkness=0.75 "
     "ink-tint=0.9 line-width=1 paper=#ffffff paper-grain=0"},
    {"ink-and-wash", N_("Ink and wash"),
     "marker=pen direction=form spacing=3.2 layers=2 darkness=0.15 wash=0.7 paper=#fdfaf2 "
     "paper-grain=0.6"},
    {"ballpoint", N_("Ballpoint"),
     "marker=pen direction=fixed spacing=2.8 pressure=0.85 stroke-length=60 cross-angle=35 "
     "looseness=1 ink=#1c2f86 paper=#fdfaf2"},
};

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    FpPlane *grey = fp_luma(job, image), *outlines = NULL, *form = NULL;
    FpPlane *texture = fp_map(job, FP_MAP_TEXTURE, &job->finishing);
    FpFlowSettings fine = {.smoothing = 2, .derivative = FP_DERIVATIVE_OPTIMIZED_3};

    if (s.outlines > 0) {
        FpDog dog = {s.line_width, 1.6f, 100, 96.5f + 3.5f * s.outlines, .reach = 4 * s.line_width,
                     {.length = 3}};
        outlines = fp_tone(
            job, fp_dog(job, grey, fp_estimate_flow(job, image, &fine), &dog),
            (FpToneArgs){FP_CURVE_SOFT, .threshold = -0.3f, .steepness = 4, .antialias = TRUE});
    }
    if (s.direction == FORM) {
        form = fp_blur(job, fp_estimate_flow(job, image, &fine), 0.35f * MIN(s.hatch.length, 60));
        form =
            fp_step(job, FP_RUN(drift, 4e-5f, -s.angle / 360, .wander = 0.04f, .size = 90, s.seed),
                    .in = {{form}}, .cost = 3);
        form = fp_enlarge(job, form, FP_INTERPOLATE_SPLINE);
    }
    FpPlane *tones = fp_dog(job, grey, NULL, &(FpDog){1.2f, 5, 1.35f, 0.35f, .reach = 12});

    FpHatchArgs hatch = s.hatch;
    hatch.magnification = (float)fp_magnification(job);
    hatch.width *= marker_traits[s.marker].width * hatch.spacing;
    hatch.softness = marker_traits[s.marker].softness;
    hatch.opacity = marker_traits[s.marker].opacity;
    hatch.grain = marker_traits[s.marker].grain;
    hatch.angle = form ? 0 : -s.angle / 360;
    hatch.cross_angle = s.cross_angle / 360;
    hatch.white = 0.4f + 0.8f * s.darkness;
    hatch.black = 0.4f * s.darkness * s.darkness - 0.12f;
    hatch.seed = s.seed;
    FpPlane *tone = fp_step(job, FP_RUN_WITH(hatch, &hatch), .cost = 8.0 * hatch.layers,
                            .in = {{fp_enlarge(job, tones, FP_INTERPOLATE_SMOOTH)},
                                   {outlines},
                                   {form},
                                   {s.texture_use == AS_STROKES ? texture : NULL,
                                    3 * FP_TEXTURE_SHIFT, 3 * FP_TEXTURE_SHIFT, 1}});

    image = fp_draw(job, tone, image, s.inks, s.background);
    if (outlines && s.inks.ink_tint > 0) {
        /* In the photo's own colours they would vanish among the strokes. */
        s.inks.ink.a *= 0.7f * s.inks.ink_tint;
        image = fp_draw_over(job, outlines, image, s.inks.ink);
    }
    return fp_step(job, FP_RUN(paper, hatch.magnification, s.roughness, s.seed),
                   .in = {{image}, {s.texture_use == AS_PAPER ? texture : NULL}}, .cost = 5);
}

FP_DEFINE_FILTER(hatching, "hatching", N_("Hatching"),
                 N_("Shades with layers of hand-drawn strokes in pen, pencil or felt tip."),
                 MAP(FLOW) | MAP(TEXTURE));

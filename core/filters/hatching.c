/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hatching: outlines, and layers of strokes that set in at ever darker tones of the sharpened
 * picture (Winnemöller et al. 2012, section 5.1). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/media.h"
#include "steps/picture.h"
#include "steps/resample.h"

enum { PEN, PENCIL, FELT };
enum { FIXED, FORM };
enum { AS_STROKES, AS_PAPER };

typedef struct {
    int marker, direction, background, texture_use, texture_turns, seed;
    float darkness, angle, cross_angle, outlines, roughness, accents;
    FpHatchArgs hatch;
    FpInkArgs inks;
    FpLight light;
    FpDog dog;
    FpFlowSettings flow;
} Settings;

static const FpChoice markers[] = {
    [PEN] = {.name = "pen", .label = N_("Pen")},
    [PENCIL] = {.name = "pencil", .label = N_("Pencil")},
    [FELT] = {.name = "felt", .label = N_("Felt tip")},
    {0},
};
static const FpChoice directions[] = {
    [FIXED] = {.name = "fixed", .label = N_("Fixed")},
    [FORM] = {.name = "form", .label = N_("Follows the form")},
    {0},
};
static const FpChoice texture_uses[] = {
    [AS_STROKES] = {.name = "strokes", .label = N_("Strokes")},
    [AS_PAPER] = {.name = "paper", .label = N_("Paper")},
    {0},
};

/* The width is a share of the spacing. */
static const struct {
    float width, softness, opacity, grain;
} marker_traits[] = {
    [PEN] = {.width = 0.27f, .opacity = 1},
    [PENCIL] = {.width = 0.45f, .softness = 0.4f, .opacity = 0.55f, .grain = 0.45f},
    [FELT] = {.width = 0.8f, .softness = 0.12f, .opacity = 0.42f, .grain = 0.06f},
};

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
    LINE_WIDTH_ROW(dog.width, VALUE(0.75, 0.4, 10), SLIDER(0.5, 4), .when = "outlines!=0"),
    BACKGROUND_ROW(ALWAYS),
    INK_ROW(ALWAYS),
    PAPER_ROW(.when = "background=paper"),
    INK_TINT_ROW(ALWAYS),
    ROW(REAL, inks.paper_tint, "wash", N_("Color wash"),
        N_("How far the paper is washed with the photo's colors."), VALUE(0, 0, 1),
        .when = "background=paper"),
    PAPER_GRAIN_ROW(0.25),
    ROW(CHOICE, texture_use, "texture-use", N_("Use the texture as"),
        N_("What a texture map stands for, if one is given."), .choices = texture_uses),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
    LIGHT_ROWS,
    VIVID_ROW,
    CALM_ROW(ALWAYS),
    PRUNING_ROWS(.when = "outlines!=0"),
    ACCENTS_ROW,
    ROW(BOOL, texture_turns, "texture-turns", N_("Turn the texture"),
        N_("Turns a texture of strokes to the direction of each layer. Scan its strokes lying "
           "level."),
        .when = "texture-use=strokes"),
};

static const FpPreset presets[] = {
    {.name = "pencil",
     .label = N_("Pencil"),
     .settings =
         "marker=pencil direction=fixed spacing=2.6 cross-angle=25 stroke-length=44 looseness=0.9 "
         "paper-grain=0.4 ink=#1a1820 paper=#fdfaf2",
     .superseded = TRUE},
    {.name = "etching",
     .label = N_("Etching"),
     .settings =
         "marker=pen direction=form spacing=2.8 stroke-length=28 cross-angle=50 looseness=0.4 "
         "ink=#2e1d10 paper=#f3e8cf"},
    {.name = "colored-pencil",
     .label = N_("Colored pencil"),
     .settings =
         "marker=pencil direction=fixed spacing=3 pressure=1.1 cross-angle=20 darkness=0.85 "
         "ink-tint=0.92 looseness=0.9 ink=#1a1820 paper=#fdfaf2",
     .superseded = TRUE},
    {.name = "felt-tip",
     .label = N_("Felt tip"),
     .settings =
         "marker=felt direction=fixed spacing=5.5 stroke-length=56 cross-angle=15 darkness=0.75 "
         "ink-tint=0.9 line-width=1 paper=#ffffff paper-grain=0"},
    {.name = "ink-and-wash",
     .label = N_("Ink and wash"),
     .settings =
         "marker=pen direction=form spacing=3.2 layers=2 darkness=0.15 wash=0.7 paper=#fdfaf2 "
         "paper-grain=0.6"},
    {.name = "ballpoint",
     .label = N_("Ballpoint"),
     .settings =
         "marker=pen direction=fixed spacing=2.8 pressure=0.85 stroke-length=60 cross-angle=35 "
         "looseness=1 ink=#1c2f86 paper=#fdfaf2",
     .superseded = TRUE},
    {.name = "pen-and-ink",
     .label = N_("Pen and ink"),
     .settings =
         "marker=pen direction=fixed spacing=3.6 stroke-length=30 darkness=0.42 looseness=0.6 "
         "outlines=0.8 line-width=1 even-light=1 modeling=0.5 clean=0.2 accents=0.9 "
         "paper-grain=0.1 ink=#2e1d10 paper=#f8f0dc"},
    {.name = "ballpoint-sketch",
     .label = N_("Ballpoint sketch"),
     .settings =
         "marker=pen direction=fixed spacing=2.8 pressure=0.85 stroke-length=60 cross-angle=35 "
         "looseness=1 darkness=0.5 outlines=0.8 even-light=1 modeling=0.5 clean=0.15 accents=0.8 "
         "ink=#1c2f86 paper=#fdfaf2"},
    {.name = "pencil-sketch",
     .label = N_("Pencil sketch"),
     .settings =
         "marker=pencil direction=fixed spacing=4 cross-angle=25 stroke-length=56 looseness=1 "
         "darkness=0.4 outlines=0.9 line-width=0.9 even-light=1 modeling=0.5 clean=0.15 "
         "accents=0.6 paper-grain=0.2 ink=#1a1820 paper=#fdfaf2"},
    {.name = "bright-pencil",
     .label = N_("Bright pencil"),
     .settings = "marker=pencil direction=fixed spacing=3 pressure=1.1 cross-angle=20 darkness=0.9 "
                 "ink-tint=0.92 looseness=0.9 outlines=0.8 even-light=0.6 modeling=0.3 vivid=0.8 "
                 "clean=0.15 accents=0.5 ink=#1a1820 paper=#fdfaf2"},
};

static FpPlane *trace_outlines(FpJob *job, FpPlane *grey, FpPlane *flow, const Settings *s)
{
    FpDog dog = s->dog;

    dog.ratio = 1.6f;
    dog.narrow_gain = 100;
    dog.wide_gain = 96.5f + 3.5f * s->outlines;
    dog.reach = 4 * dog.width;
    dog.stroke.length = 3;
    dog.white = 1;
    FpDog finer = fp_finer_dog(dog);
    return fp_tone(
        job, fp_by_detail(job, fp_dog(job, grey, flow, &dog), fp_dog(job, grey, flow, &finer)),
        (FpToneArgs){
            .curve = FP_CURVE_SOFT, .threshold = -0.3f, .steepness = 4, .antialias = TRUE});
}

static FpPlane *follow_form(FpJob *job, FpPlane *flow, const Settings *s)
{
    flow = fp_blur(job, flow, 0.35f * MIN(s->hatch.length, 60));
    flow = fp_step(job,
                   FP_RUN(drift, .strength = 4e-5f, .angle = -s->angle / 360, .wander = 0.04f,
                          .size = 90, .seed = s->seed),
                   .in = {{flow}}, .cost = 3);
    return fp_enlarge(job, flow, FP_INTERPOLATE_SPLINE);
}

/* The layers of strokes, and the outlines among them. `size` shrinks the strokes. */
static FpPlane *hatch(FpJob *job, FpPlane *grey, FpPlane *outlines, FpPlane *form,
                      const Settings *s, float size)
{
    FpPlane *tones = fp_dog(
        job, grey, NULL,
        &(FpDog){.width = 1.2f, .ratio = 5, .narrow_gain = 1.35f, .wide_gain = 0.35f, .reach = 12});
    FpHatchArgs args = s->hatch;
    FpInput texture = {0};

    args.spacing *= size;
    args.length *= size;
    args.magnification = (float)fp_magnification(job);
    args.width *= marker_traits[s->marker].width * args.spacing;
    args.softness = marker_traits[s->marker].softness;
    args.opacity = marker_traits[s->marker].opacity;
    args.grain = marker_traits[s->marker].grain;
    args.angle = form ? 0 : -s->angle / 360;
    args.cross_angle = s->cross_angle / 360;
    args.white = 0.4f + 0.8f * s->darkness;
    args.black = 0.4f * s->darkness * s->darkness - 0.12f;
    args.seed = s->seed;
    if (s->texture_use == AS_STROKES && s->texture_turns)
        texture = fp_texture_tile(job, &args.period_x, &args.period_y);
    else if (s->texture_use == AS_STROKES)
        texture = (FpInput){fp_map(job, FP_MAP_TEXTURE, &job->finishing), 3 * FP_TEXTURE_SHIFT,
                            3 * FP_TEXTURE_SHIFT, 1};
    return fp_step(
        job, FP_RUN_WITH(hatch, &args), .cost = 8.0 * args.layers,
        .in = {{fp_enlarge(job, tones, FP_INTERPOLATE_SMOOTH)}, {outlines}, {form}, texture});
}

/* What is dark, and darker than its surroundings. */
static FpPlane *find_accents(FpJob *job, FpPlane *grey)
{
    FpPlane *response =
        fp_dog(job, grey, NULL,
               &(FpDog){.width = 0.9f, .ratio = 6, .narrow_gain = 3, .wide_gain = 2, .reach = 12});
    return fp_tone(job, response,
                   (FpToneArgs){.curve = FP_CURVE_SOFT, .threshold = 0.42f, .steepness = 2.2f});
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;

    image = fp_relight(job, image, &s.light);
    s.flow.smoothing = 2;
    s.flow.derivative = FP_DERIVATIVE_OPTIMIZED_3;
    FpPlane *grey = fp_luma(job, image), *flow = fp_estimate_flow(job, image, &s.flow);
    FpPlane *outlines = s.outlines > 0 ? trace_outlines(job, grey, flow, &s) : NULL;
    FpPlane *form = s.direction == FORM ? follow_form(job, flow, &s) : NULL;
    FpPlane *tone = fp_by_detail(job, hatch(job, grey, outlines, form, &s, 1),
                                 hatch(job, grey, outlines, form, &s, FP_FINEST_LINES));
    FpColor ink = s.inks.ink;

    image = fp_draw(job, tone, image, s.inks, s.background);
    if (outlines && s.inks.ink_tint > 0) {
        /* In the photo's own colours they would vanish among the strokes. */
        ink.a = s.inks.ink.a * (0.7f * s.inks.ink_tint);
        image = fp_draw_over(job, outlines, image, ink);
    }
    if (s.accents > 0) {
        ink.a = s.inks.ink.a * s.accents;
        image = fp_draw_over(job, find_accents(job, grey), image, ink);
    }
    return fp_paper(job, image,
                    s.texture_use == AS_PAPER ? fp_map(job, FP_MAP_TEXTURE, &job->finishing) : NULL,
                    s.roughness, s.seed);
}

FP_DEFINE_FILTER(hatching, "hatching", N_("Hatching"),
                 N_("Shades with layers of hand-drawn strokes in pen, pencil or felt tip."),
                 MAP(DETAIL) | MAP(FLOW) | MAP(TEXTURE));

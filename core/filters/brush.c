/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brush: layers of separate, curved strokes from broad to fine, the finer only where the picture
 * needs them (Hertzmann 1998), lit by their height (Hertzmann 2002). */
#include "filters/filter.h"

#include "steps/flow.h"
#include "steps/painter.h"
#include "steps/resample.h"
#include "steps/strokes.h"

typedef struct {
    int layers, seed;
    float size, fine_size, length, detail, variation, relief, saturation, bristles, looseness,
        blend, shadows, swirl, margin, gaps, weave, light_angle, shine;
    FpColor canvas;
    FpFlowSettings flow;
} Settings;

static const FpParam params[] = {
    SCALE_ROW,
    ROW(REAL, size, "brush-size", N_("Brush size"), N_("The width of the broadest strokes."),
        VALUE(22, 3, 80), SLIDER(5, 40), PIXELS, MAIN),
    ROW(REAL, length, "elongation", N_("Stroke length"),
        N_("How many times as long as wide a stroke is. 1 paints dots."), VALUE(2.8, 1, 12),
        SLIDER(1, 10), MAIN),
    ROW(REAL, detail, "detail", N_("Detail"),
        N_("How much of the picture is gone over with finer brushes."), VALUE(0.41, 0, 1),
        .when = "layers!=1", MAIN),
    ROW(REAL, variation, "color-variation", N_("Color variation"),
        N_("How much the color differs from one stroke to the next."), VALUE(0.48, 0, 1), MAIN),
    ROW(REAL, relief, "relief", N_("Paint thickness"),
        N_("How high the strokes stand. 0 is a flat surface."), VALUE(0.65, 0, 2), SLIDER(0, 1.5),
        MAIN),
    ROW(INT, layers, "layers", N_("Layers"), N_("How many sizes of brush are used."),
        VALUE(4, 1, 5)),
    ROW(REAL, fine_size, "fine-size", N_("Finest brush"), N_("The width of the finest strokes."),
        VALUE(3.3, 1.5, 20), SLIDER(2, 10), PIXELS, .when = "layers!=1"),
    ROW(REAL, looseness, "looseness", N_("Looseness"),
        N_("How freely strokes stray from the flow and run over edges."), VALUE(0.5, 0, 1)),
    ROW(REAL, bristles, "bristles", N_("Bristle marks"),
        N_("How streaked the strokes are, and how ragged their ends."), VALUE(0.7, 0, 1)),
    ROW(REAL, blend, "blending", N_("Blending"),
        N_("How far a stroke takes up the colors that it passes over."), VALUE(0.08, 0, 1)),
    ROW(REAL, saturation, "saturation", N_("Saturation"),
        N_("How strong the colors are. 1 is as in the photo."), VALUE(1.25, 0, 2)),
    ROW(REAL, shadows, "lighten-shadows", N_("Lighten shadows"),
        N_("Paints the shadows in lighter, cooler colors instead of black."), VALUE(0.25, 0, 1)),
    ROW(REAL, swirl, "swirl", N_("Swirl"), N_("How much the strokes curl in plain areas."),
        VALUE(0, 0, 1)),
    ROW(REAL, margin, "margin", N_("Bare margin"),
        N_("The width of the unpainted border round the picture."), VALUE(0, 0, 200), SLIDER(0, 60),
        PIXELS),
    ROW(REAL, gaps, "gaps", N_("Bare canvas"), N_("How much canvas shows between the strokes."),
        VALUE(0.02, 0, 1)),
    ROW(COLOR, canvas, "canvas", N_("Canvas color"), N_("The color between the strokes."),
        .initial = 0xffffffff),
    ROW(REAL, weave, "weave", N_("Canvas weave"),
        N_("How plainly the threads of the canvas show where the paint is thin."),
        VALUE(0.3, 0, 1)),
    ROW(REAL, light_angle, "light-angle", N_("Light direction"),
        N_("Where the light comes from, counterclockwise from the right."), VALUE(120, -180, 180),
        DEGREES, .when = "relief!=0"),
    ROW(REAL, shine, "shine", N_("Shine"), N_("The strength of the highlights on the ridges."),
        VALUE(0.15, 0, 1), .when = "relief!=0"),
    FLOW_SMOOTHING_ROW(2, ALWAYS),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {.name = "impressionist",
     .label = N_("Impressionist"),
     .settings =
         "brush-size=16 fine-size=3.8 layers=3 elongation=2.5 detail=0.42 color-variation=0.75 "
         "looseness=0.7 saturation=1.4 lighten-shadows=0.8 relief=0.45"},
    {.name = "expressive",
     .label = N_("Expressive"),
     .settings =
         "brush-size=14 fine-size=3.6 layers=3 elongation=6.5 detail=0.4 color-variation=0.9 "
         "looseness=0.25 blending=0 saturation=1.7 lighten-shadows=0.4 swirl=0.6 flow-smoothing=5 "
         "relief=0.8 gaps=0.05 canvas=#22264a"},
    {.name = "pointillist",
     .label = N_("Pointillist"),
     .settings =
         "brush-size=9.5 fine-size=4.5 layers=2 elongation=1.2 detail=0.52 color-variation=1 "
         "looseness=0.6 bristles=0.55 saturation=1.55 lighten-shadows=0.7 relief=0.35 gaps=0.25 "
         "canvas=#f5eedc"},
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings =
         "brush-size=32 fine-size=2.8 layers=4 elongation=2.5 detail=0.46 color-variation=0.5 "
         "looseness=0.6 bristles=0.8 saturation=1.2 lighten-shadows=0.38 relief=0.45 shine=0.1 "
         "margin=38 canvas=#e9dfcc weave=0.45"},
};

/* From 0 for the broadest layer to 1 for the finest. */
static float fineness_of(const Settings *s, int layer)
{
    return layer ? (float)layer / (float)(s->layers - 1) : 0;
}

static float radius_of(const Settings *s, int layer)
{
    return 0.5f * s->size * powf(MIN(s->fine_size / s->size, 1), fineness_of(s, layer));
}

/* The coarsest level of a plane's pyramid that still shows what a brush of this radius can paint.
 */
static FpPlane *level_for(FpJob *job, FpPlane *plane, float radius)
{
    while (2.6f * fp_coarseness(job, plane) < radius)
        plane = fp_halve(job, fp_kept(plane), FP_HALVE_BINOMIAL);
    return fp_kept(plane);
}

static FpStrokeLayer plan_layer(FpJob *job, FpPlane *image, FpPlane *tensor, const Settings *s,
                                int index)
{
    float radius = radius_of(s, index), care = 1 - 0.5f * fineness_of(s, index);
    FpPlane *level = level_for(job, image, radius);
    FpPlane *flow = fp_flow_of(job, level_for(job, tensor, radius));
    FpStrokeLayer layer = {
        .colours = fp_soften(job, level, 0.3f * radius),
        .flow = fp_soften(job, flow, 0.7f * radius),
        .overlap = 3 - 2.4f * s->gaps * (2 - s->gaps),
        .plan = {.radius = radius,
                 .length = radius * s->length,
                 .tolerance = 0.06f + 0.16f * s->looseness,
                 .scatter = 0.22f * s->looseness * care,
                 .accents = fineness_of(s, index),
                 .margin = fp_margin(job, s->margin),
                 .seed = (int)((unsigned)s->seed * 16 + 2 * (unsigned)index)},
        .look = {.taper = 0.6f * MIN((s->length - 1) / 3, 1),
                 .bristles = s->bristles,
                 .variation = s->variation * care,
                 .blend = s->blend,
                 .tolerance = 0.15f + 0.5f * s->looseness * care,
                 .thickness = 0.3f + 0.35f * sqrtf(radius),
                 .saturation = s->saturation,
                 .shadows = s->shadows,
                 .margin = fp_margin(job, s->margin),
                 .canvas = {s->canvas.r, s->canvas.g, s->canvas.b, MIN(1.5f * s->gaps, 1)}},
    };

    if (s->swirl > 0)
        layer.flow = fp_step(job,
                             FP_RUN(drift, .strength = 6e-4f * s->swirl, .wander = 1.1f,
                                    .size = 130 / fp_coarseness(job, level), .seed = s->seed),
                             .in = {{layer.flow}}, .cost = 3);
    if (index > 0) {
        FpPlane *so_far = fp_soften(job, level, 0.85f * radius_of(s, index - 1));
        FpProminence need = {
            .size = radius,
            .contrast = {.on_skin = 1.8f - 0.6f * fineness_of(s, index)},
            .bar = {s->detail, .faint = 0.06f, .crowding = 1.2f + fineness_of(s, index)}};
        layer.chance = fp_prominence(job, layer.colours, so_far, &need);
    }
    return layer;
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;
    float angle = s.light_angle * FP_PI / 180;

    s.flow.derivative = FP_DERIVATIVE_OPTIMIZED_3;
    s.flow.calm = 0.6f;
    FpPlane *tensor = fp_estimate_tensor(job, image, NULL, &s.flow), *paint = NULL;
    FpPlane *picture = fp_enlarge(job, fp_soften(job, image, 1.4f), FP_INTERPOLATE_SMOOTH);

    for (int i = 0; i < s.layers; i++) {
        FpStrokeLayer layer = plan_layer(job, image, tensor, &s, i);
        paint = fp_paint_strokes(job, paint, picture, &layer);
    }
    return fp_step(job,
                   FP_RUN(impasto, .magnification = (float)fp_magnification(job),
                          .light_x = cosf(angle), .light_y = -sinf(angle), .relief = s.relief,
                          .shine = s.shine, .weave = s.weave),
                   .in = {{paint, 1, 1}}, .cost = 12);
}

FP_DEFINE_FILTER(brush, "brush", N_("Brush Strokes"),
                 N_("Paints with separate strokes of a bristle brush, from broad to fine."),
                 MAP(DETAIL) | MAP(FLOW));

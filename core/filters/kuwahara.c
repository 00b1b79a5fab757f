/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kuwahara: each pixel takes the colour of the calmest sectors round it (Kuwahara et al. 1976;
 * Papari et al. 2007; Kyprianidis et al. 2010; Kyprianidis 2013, chapter 5). */
#include "filters/filter.h"

#include "steps/blur.h"
#include "steps/ellipses.h"
#include "steps/flow.h"
#include "steps/light.h"
#include "steps/marks.h"
#include "steps/picture.h"
#include "steps/resample.h"

#define MAX_LEVELS 5

enum { ANISOTROPIC, GENERALIZED, CLASSIC };

typedef struct {
    int shape, sectors, weights, iterations, levels;
    float radius, sharpness, eccentricity, deviation_floor;
    float level_detail, level_growth, level_threshold;
    FpFlowSettings flow;
    FpLight light;
    FpMarks marks;
} Settings;

static const FpChoice shapes[] = {
    [ANISOTROPIC] = {.name = "anisotropic", .label = N_("Follows the form")},
    [GENERALIZED] = {.name = "generalized", .label = N_("Round")},
    [CLASSIC] = {.name = "classic", .label = N_("Square")},
    {0},
};
static const FpChoice sector_counts[] = {
    {.name = "8", .label = N_("Eight")}, {.name = "4", .label = N_("Four")}, {0}};
static const FpChoice weight_kinds[] = {{.name = "convolution", .label = N_("Convolution")},
                                        {.name = "polynomial", .label = N_("Polynomial")},
                                        {0}};

#define SECTORS .when = "shape!=classic"
#define ELLIPSES .when = "shape=anisotropic"
#define PYRAMID .when = "shape!=classic levels!=1"

static const FpParam params[] = {
    SCALE_ROW,
    ROW(REAL, radius, "radius", N_("Brush radius"),
        N_("The size of a dab of paint (r). The square brush rounds it to whole pixels."),
        VALUE(6, 1, 64), SLIDER(2, 20), PIXELS, MAIN),
    ROW(REAL, sharpness, "sharpness", N_("Sharpness"),
        N_("How crisply dabs of different color meet (q)."), VALUE(8, 1, 32), SLIDER(1, 20),
        SECTORS, MAIN),
    ROW(CHOICE, shape, "shape", N_("Brush shape"),
        N_("An ellipse that follows the form (anisotropic), a disc (generalized) or four squares "
           "(classic)."),
        .choices = shapes, MAIN),
    ROW(INT, levels, "levels", N_("Flattening"),
        N_("Paints at this many sizes, from coarse to fine, which flattens large textured areas. 1 "
           "is off."),
        VALUE(1, 1, MAX_LEVELS), SECTORS, MAIN),
    ROW(INT, iterations, "iterations", N_("Coats"), N_("How many times the filter is applied."),
        VALUE(1, 1, 10), SLIDER(1, 5)),
    ROW(REAL, eccentricity, "eccentricity", N_("Roundness"),
        N_("How round dabs stay along edges (α). Less stretches them sooner, up to four times as "
           "long as wide."),
        VALUE(1, 0.1, 100), SLIDER(0.1, 5), ELLIPSES),
    ROW(CHOICE, sectors, "sectors", N_("Sectors"),
        N_("Into how many sectors the brush is divided (N). Four look bolder."),
        .choices = sector_counts, SECTORS),
    ROW(CHOICE, weights, "weights", N_("Sector weights"),
        N_("How sectors fade into each other. Polynomial weights overlap more and look softer."),
        .choices = weight_kinds, SECTORS),
    ROW(REAL, deviation_floor, "deviation-floor", N_("Blend faint edges"),
        N_("Variation below this counts as flat and is blended (τ). 0.02 is crisper than the "
           "default."),
        VALUE(0.0626, 0.001, 0.5), SLIDER(0.001, 0.15), SECTORS),
    FLOW_SMOOTHING_ROW(2, ELLIPSES),
    DERIVATIVE_ROW(FP_DERIVATIVE_SOBEL, ELLIPSES),
    ROW(REAL, level_detail, "level-detail", N_("Detail kept"),
        N_("How readily finer levels put detail back when flattening (ps)."), VALUE(0.5, 0.05, 4),
        SLIDER(0.1, 2), PYRAMID),
    ROW(REAL, level_growth, "level-growth", N_("Coarse detail kept"),
        N_("How much more detail each coarser level keeps (pd)."), VALUE(1.25, 0.5, 3),
        .when = "shape!=classic levels!=1|2"),
    ROW(REAL, level_threshold, "level-threshold", N_("Noise ignored"),
        N_("Variation that flattening takes for noise (τv)."), VALUE(0.1, 0, 1), SLIDER(0, 0.5),
        PYRAMID),
    AMOUNT_ROW,
    LIGHT_ROWS,
    VIVID_ROW,
    CALM_ROW(ELLIPSES),
    MARKS_ROWS,
    MARKS_SEED_ROW,
};

static const FpPreset presets[] = {
    {.name = "gouache",
     .label = N_("Gouache"),
     .settings = "shape=anisotropic radius=6 sharpness=8 deviation-floor=0.02",
     .superseded = TRUE},
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings = "shape=anisotropic radius=4 sharpness=8 deviation-floor=0.035 iterations=2"},
    {.name = "broad-brush",
     .label = N_("Broad brush"),
     .settings = "shape=anisotropic radius=12 sharpness=12 deviation-floor=0.015 flow-smoothing=4"},
    {.name = "poster",
     .label = N_("Poster"),
     .settings = "shape=anisotropic radius=6 sharpness=12 deviation-floor=0.02 levels=3"},
    {.name = "dabs",
     .label = N_("Dabs"),
     .settings = "shape=generalized radius=9 sharpness=16 deviation-floor=0.005"},
    {.name = "palette-knife",
     .label = N_("Palette knife"),
     .settings = "shape=anisotropic radius=11 sharpness=24 sectors=4 deviation-floor=0.003 "
                 "flow-smoothing=6"},
    {.name = "blocks", .label = N_("Blocks"), .settings = "shape=classic radius=7"},
    {.name = "brushed-gouache",
     .label = N_("Brushed gouache"),
     .settings =
         "radius=6 sharpness=14 deviation-floor=0.012 even-light=0.75 modeling=0.35 vivid=0.5 "
         "marks=0.7 mark-size=16"},
};

static FpPlane *moments_of(FpJob *job, FpPlane *image)
{
    return fp_step(job, FP_RUN(moments, 0), .in = {{image}}, .cost = 1.5);
}

/* With `unmixed`, these two leave the last step for the finishing grid. */
static FpPlane *paint_squares(FpJob *job, FpPlane *image, const Settings *s, gboolean unmixed)
{
    int radius = (int)lroundf(s->radius);
    FpPlane *sums = fp_box_sum(job, moments_of(job, image), radius + 1);
    return fp_step(job, FP_RUN(quadrants, .radius = radius, .sharpness = 48),
                   .in = {{sums, radius, radius, -1}}, .grid = &image->grid,
                   .channels = unmixed ? FP_UNMIXED_CHANNELS : 4, .cost = 4);
}

static FpPlane *paint_sectors(FpJob *job, FpPlane *image, FpPlane *tensor, const Settings *s,
                              gboolean unmixed)
{
    FpPlane *detail = fp_detail(job, &image->grid), *choice = NULL;
    /* The table grows with the square of the radius, so a large brush comes in fewer sizes. */
    int sizes = !detail ? 1 : s->radius <= 24 ? 17 : s->radius <= 40 ? 5 : 3;
    FpEllipses ellipses = {.radius = s->radius,
                           .eccentricity = tensor ? s->eccentricity : 0,
                           .sectors = s->sectors ? 4 : 8,
                           .polynomial = s->weights,
                           .sizes = sizes};
    int reach = fp_ellipse_reach(&ellipses);

    if (tensor || detail)
        choice =
            fp_checkpoint(fp_step(job, FP_RUN(ellipse, .sizes = sizes), .in = {{tensor}, {detail}},
                                  .grid = &image->grid, .channels = 1, .cost = 2));
    return fp_step(job,
                   FP_RUN(sectors, .sharpness = s->sharpness, .floor = s->deviation_floor,
                          .deviation = image->grid.step_x > job->working.step_x,
                          .deviation_gain = (float)ellipses.sectors / 8),
                   .in = {{moments_of(job, image), reach, reach},
                          {fp_ellipse_table(job, &ellipses)},
                          {choice}},
                   .channels = unmixed ? FP_UNMIXED_CHANNELS : 4,
                   .cost = 20 + 2.5 * s->radius * s->radius);
}

/* From the coarsest level to the finest, each inheriting picture and tensor (section 5.5). */
static FpPlane *paint_levels(FpJob *job, FpPlane *image, const Settings *s, gboolean unmixed)
{
    FpPlane *pyramid[MAX_LEVELS] = {image}, *painted = NULL, *tensor = NULL;

    g_assert(s->levels >= 1);
    for (int k = 1; k < s->levels; k++)
        pyramid[k] = fp_halve(job, pyramid[k - 1], FP_HALVE_LANCZOS);
    for (int k = s->levels - 1; k >= 0; k--) {
        image = pyramid[k];
        if (painted)
            image = fp_step(
                job,
                FP_RUN(merge_levels, .gain = s->level_detail * powf(s->level_growth, (float)k),
                       .threshold = s->level_threshold),
                .in = {{image},
                       {fp_interpolate(job, painted, &image->grid, FP_INTERPOLATE_LINEAR)}},
                .cost = 2);
        if (s->shape == ANISOTROPIC)
            tensor = fp_inherit_tensor(job, fp_estimate_tensor(job, image, NULL, &s->flow), tensor);
        painted = paint_sectors(job, image, tensor, s, unmixed && k == 0);
    }
    return painted;
}

static FpPlane *paint(FpJob *job, FpPlane *image, const Settings *s)
{
    for (int i = 1; i <= s->iterations; i++) {
        gboolean unmixed = i == s->iterations && fp_is_enlarged(job);
        image = s->shape == CLASSIC ? paint_squares(job, image, s, unmixed)
                                    : paint_levels(job, image, s, unmixed);
    }
    if (!fp_is_enlarged(job))
        return image;
    return fp_step(job, FP_RUN(mix_sectors, 0),
                   .in = {{fp_enlarge(job, image, FP_INTERPOLATE_SPLINE)}}, .channels = 4,
                   .cost = 5);
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    Settings s = *(const Settings *)settings;

    image = fp_relight(job, image, &s.light);
    FpPlane *painting = paint(job, image, &s);
    /* Squares come from box sums, which have one size for the whole picture. */
    if (s.shape == CLASSIC) {
        s.radius = MAX(FP_FINEST_DETAIL * s.radius, 1);
        painting = fp_by_detail(job, painting, paint(job, image, &s));
    }
    return fp_add_marks(job, painting, image, &s.marks);
}

FP_DEFINE_FILTER(kuwahara, "kuwahara", N_("Kuwahara"),
                 N_("Paints in flat, crisp dabs that follow the form, like gouache."),
                 MAP(DETAIL) | MAP(FLOW));

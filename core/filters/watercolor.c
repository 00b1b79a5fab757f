/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watercolour: simplified colours, laid on in overlapping glazes whose pigment wanders, pools and
 * settles into the paper (Bousseau et al. 2006; Curtis et al. 1997). */
#include "filters/filter.h"

#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/media.h"
#include "steps/painter.h"
#include "steps/picture.h"
#include "steps/resample.h"
#include "steps/shock.h"

typedef struct {
    int seed;
    float wetness, pigment, edge_darkening, granulation, detail, looseness, layering, unevenness,
        saturation, highlights, margin, roughness, outlines, line_width;
    FpInkArgs inks;
} Settings;

static const FpParam params[] = {
    SCALE_ROW,
    ROW(REAL, wetness, "wetness", N_("Wetness"),
        N_("How much of the paper is wet, so that colors bleed and bloom."), VALUE(0.38, 0, 1),
        MAIN),
    ROW(REAL, pigment, "pigment", N_("Pigment"),
        N_("How strong the washes are. 1 is as dark as the photo."), VALUE(0.64, 0.2, 2),
        SLIDER(0.3, 1.3), MAIN),
    ROW(REAL, edge_darkening, "edge-darkening", N_("Edge darkening"),
        N_("How much pigment gathers at the rim of a wash."), VALUE(0.6, 0, 1), MAIN),
    ROW(REAL, granulation, "granulation", N_("Granulation"),
        N_("How much pigment settles into the hollows of the paper."), VALUE(0.5, 0, 1), MAIN),
    ROW(REAL, detail, "detail", N_("Detail"),
        N_("How much of the picture is gone over with finer brushes."), VALUE(0.5, 0, 1), MAIN),
    ROW(REAL, looseness, "looseness", N_("Looseness"),
        N_("How far the edges of the washes wobble and wander."), VALUE(0.5, 0, 1)),
    ROW(REAL, layering, "layering", N_("Layering"),
        N_("From smoothly graded tone to flat washes, one over another."), VALUE(0.9, 0, 1)),
    ROW(REAL, unevenness, "unevenness", N_("Uneven flow"),
        N_("How much strength and hue vary within a wash."), VALUE(0.6, 0, 1)),
    ROW(REAL, saturation, "saturation", N_("Saturation"),
        N_("How strong the colors are. 1 is as in the photo."), VALUE(1.45, 0, 2)),
    ROW(REAL, highlights, "highlights", N_("Bare highlights"),
        N_("How dark a highlight is still left as bare paper."), VALUE(0.3, 0, 1)),
    ROW(REAL, margin, "margin", N_("Bare margin"),
        N_("The width of the unpainted paper round the picture."), VALUE(0, 0, 200), SLIDER(0, 60),
        PIXELS),
    ROW(REAL, roughness, "paper-grain", N_("Paper grain"), N_("How rough the paper looks."),
        VALUE(0.5, 0, 1)),
    PAPER_ROW(ALWAYS),
    ROW(REAL, outlines, "outlines", N_("Outlines"),
        N_("How faint an edge still gets an outline. 0 draws none."), VALUE(0, 0, 1)),
    LINE_WIDTH_ROW(line_width, VALUE(1, 0.4, 10), SLIDER(0.5, 4), .when = "outlines!=0"),
    INK_ROW(.when = "outlines!=0"),
    SEED_ROW(ALWAYS),
    AMOUNT_ROW,
};

static const FpPreset presets[] = {
    {.name = "landscape",
     .label = N_("Loose landscape"),
     .settings =
         "wetness=0.6 pigment=0.66 edge-darkening=0.75 granulation=0.8 detail=0.33 looseness=1 "
         "layering=0.9 unevenness=0.85 saturation=1.8 highlights=0.3 margin=26 paper-grain=0.75 "
         "paper=#fffcf4"},
    {.name = "portrait",
     .label = N_("Portrait"),
     .settings =
         "wetness=0.42 pigment=0.57 edge-darkening=0.6 granulation=0.5 detail=0.56 looseness=0.4 "
         "layering=0.9 unevenness=0.7 saturation=1.45 highlights=0.18 margin=38 paper=#fffcf6"},
    {.name = "line-and-wash",
     .label = N_("Line and wash"),
     .settings = "wetness=0.45 pigment=0.45 detail=0.4 looseness=0.8 saturation=1.7 "
                 "highlights=0.22 margin=18 "
                 "outlines=0.75 ink=#2a2018 paper=#fffbf0"},
};

/* Large, flat areas, from the picture at half size. */
static FpPlane *broad_shapes(FpJob *job, FpPlane *half, FpPlane *flow)
{
    FpBilateral bilateral = {.kernel = FP_BILATERAL_ALIGNED,
                             .along = 4,
                             .along_range = 0.1f,
                             .across = 2.5f,
                             .across_range = 0.05f};
    FpPlane *lab = fp_to_lab(job, half);

    for (int i = 0; i < 3; i++)
        lab = fp_bilateral(job, lab, flow, &bilateral);
    return fp_interpolate(job, fp_checkpoint(fp_from_lab(job, lab)), &job->working,
                          FP_INTERPOLATE_SMOOTH);
}

/* The mean luma over about the size of a cheek. */
static FpPlane *surroundings(FpJob *job, FpPlane *half)
{
    FpPlane *quarter = fp_luma(job, fp_halve(job, half, FP_HALVE_BINOMIAL));
    return fp_interpolate(job, fp_soften(job, quarter, 45), &job->working, FP_INTERPOLATE_LINEAR);
}

/* What the washes are painted from. */
typedef struct {
    FpPlane *image, *flow;
    FpPlane *half, *sweep;      /* the picture and a calmer flow, at half size */
    FpPlane *fine, *prominence; /* what a fine brush paints, and where */
} Study;

static Study make_study(FpJob *job, FpPlane *image, float detail)
{
    FpFlowSettings calm = {.smoothing = 2, .derivative = FP_DERIVATIVE_OPTIMIZED_3, .calm = 0.5f};
    FpProminence need = {.size = 4, .bar = {detail, .faint = 0.08f, .crowding = 2.2f}};
    FpPlane *tensor = fp_checkpoint(fp_estimate_tensor(job, image, NULL, &calm));
    Study study = {.image = image, .flow = fp_flow_of(job, tensor)};

    study.half = fp_halve(job, image, FP_HALVE_BINOMIAL);
    study.sweep = fp_soften(job, fp_flow_of(job, fp_halve(job, tensor, FP_HALVE_BINOMIAL)), 5);
    study.fine = fp_checkpoint(fp_smooth_along_flow(job, fp_soften(job, image, 0.45f), study.flow,
                                                    &(FpStroke){.length = 1.5f}));
    FpPlane *soft =
        fp_interpolate(job, fp_soften(job, study.half, 4), &job->working, FP_INTERPOLATE_LINEAR);
    study.prominence = fp_prominence(job, study.fine, soft, &need);
    return study;
}

/* The picture's colours, simplified but where they are prominent, as they lie on wet paper. */
static FpPlane *soak(FpJob *job, const Study *study, const Settings *s)
{
    int bleed = (int)FP_BLEED_REACH + 2, wobble = (int)FP_WOBBLE_REACH + 2;
    return fp_step(job,
                   FP_RUN(soak, .wobble = s->looseness, .wetness = s->wetness,
                          .pigment = s->pigment, .saturation = s->saturation,
                          .variation = s->unevenness, .margin = fp_margin(job, s->margin),
                          .seed = s->seed),
                   .in = {{broad_shapes(job, study->half, study->sweep), bleed, bleed},
                          {study->fine, wobble, wobble},
                          {study->prominence},
                          {surroundings(job, study->half)}},
                   .cost = 80);
}

/* Noise that is drawn out along the flow, as the marks of a soft brush are. */
static FpPlane *brush_marks(FpJob *job, FpPlane *flow, int seed)
{
    FpPlane *noise = fp_step(job, FP_RUN(clouds, .size = 44, .seed = seed), .grid = &flow->grid,
                             .channels = 4, .cost = 20);
    noise = fp_smooth_along_flow(job, noise, flow, &(FpStroke){.length = 6, .carries_data = TRUE});
    return fp_interpolate(job, fp_checkpoint(noise), &job->working, FP_INTERPOLATE_SMOOTH);
}

/* How many glazes lie on each pixel, blurred so that their outlines can be enlarged. */
static FpPlane *lay_glazes(FpJob *job, const Study *study, FpPlane *colours, const Settings *s)
{
    /* How many glazes darker than its neighbours across the flow each pixel is. */
    FpDog dog = {.width = 1.6f,
                 .ratio = 2.6f,
                 .narrow_gain = -12.5f,
                 .wide_gain = -12.5f,
                 .reach = 8,
                 .stroke = {.length = 3}};
    FpPlane *darker = fp_checkpoint(fp_dog(job, fp_luma(job, study->image), study->flow, &dog));
    FpPlane *levels = fp_step(
        job, FP_RUN(glaze_levels, .looseness = s->looseness, .highlights = 0.3f * s->highlights),
        .cost = 10,
        .in = {
            {colours}, {study->prominence}, {darker}, {brush_marks(job, study->sweep, s->seed)}});

    return fp_soften(job, fp_step(job, FP_RUN(terrace, 0), .in = {{levels, 1, 1}}, .cost = 6),
                     1.2f);
}

static FpPlane *paper_tooth(FpJob *job, FpPlane *scan, int seed)
{
    /* Two thirds of its luma makes a fair relief. Where it is transparent, it counts as white. */
    FpPlane *lightness = scan ? fp_grey(job, scan, (FpColor){0.2f, 0.39f, 0.075f, -0.665f}) : NULL;
    FpPlane *mean = scan ? fp_soften(job, lightness, 4) : NULL;

    return fp_step(job, FP_RUN(tooth, .magnification = (float)fp_magnification(job), .seed = seed),
                   .grid = &job->finishing, .channels = 2, .in = {{lightness}, {mean}}, .cost = 10);
}

/* Outlines with little clutter. A step between two areas, such as a jaw, is drawn as a furrow is.
 */
static FpPlane *pen_lines(FpJob *job, FpPlane *image, FpPlane *flow, const Settings *s)
{
    FpDog dog = {.width = s->line_width,
                 .ratio = 1.6f,
                 .narrow_gain = 100,
                 .wide_gain = 97.5f + 2.5f * s->outlines,
                 .reach = 4 * s->line_width,
                 .stroke = {.length = 4},
                 .clean = 0.25f - 0.2f * s->outlines,
                 .declutter = 0.7f - 0.5f * s->outlines,
                 .dim_halos = 1,
                 .white = 1};
    FpPlane *grey =
        fp_step(job, FP_RUN(furrow, .depth = 0.3f, .knee = 0.018f), .cost = 3,
                .in = {{fp_luma(job, image)}, {fp_soften(job, image, 2.6f * s->line_width), 1, 1}});
    return fp_tone(
        job, fp_dog(job, grey, flow, &dog),
        (FpToneArgs){
            .curve = FP_CURVE_SOFT, .threshold = -0.2f, .steepness = 4, .antialias = TRUE});
}

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings)
{
    const Settings *s = settings;
    Study study = make_study(job, image, s->detail);
    FpPlane *colours = soak(job, &study, s), *glazes = lay_glazes(job, &study, colours, s);
    FpPlane *pool =
        fp_step(job,
                FP_RUN(pool, .layering = s->layering, .edge_darkening = s->edge_darkening,
                       .unevenness = s->unevenness, .blooms = s->wetness, .seed = s->seed),
                .in = {{glazes, 1, 1}, {fp_soften(job, glazes, 5)}, {colours}, {study.prominence}},
                .cost = 40);

    FpPlane *scan = fp_map(job, FP_MAP_TEXTURE, &job->finishing);
    FpPlane *painting = fp_step(job,
                                FP_RUN(wash, .magnification = (float)fp_magnification(job),
                                       .granulation = s->granulation, .roughness = s->roughness,
                                       .paper = s->inks.paper),
                                .in = {{fp_enlarge_sharp(job, colours, study.flow)},
                                       {fp_enlarge(job, glazes, FP_INTERPOLATE_SMOOTH)},
                                       {fp_enlarge(job, pool, FP_INTERPOLATE_LINEAR)},
                                       {paper_tooth(job, scan, s->seed), 1, 1}},
                                .cost = 20);
    if (scan)
        painting = fp_paper(job, painting, scan, 0, 0);
    if (s->outlines > 0)
        painting = fp_draw_over(job, pen_lines(job, image, study.flow, s), painting, s->inks.ink);
    return painting;
}

FP_DEFINE_FILTER(watercolor, "watercolor", N_("Watercolor"),
                 N_("Paints in transparent washes that bleed, pool and settle into the paper."),
                 MAP(DETAIL) | MAP(FLOW) | MAP(TEXTURE));

/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The papers' experiments on the flow and on what follows it. Each prints its figures. */
#include "harness.h"
#include "photo.h"

#include "steps/color.h"
#include "steps/draw.h"
#include "steps/flow.h"

/* These look at planes that no filter shows, so they lay out pipelines of their own. */
typedef FpPlane *(*Pipeline)(FpJob *job, FpPlane *image, const void *data);

static struct {
    Pipeline pipeline;
    const void *data;
    int channels;
} current;

static FpPlane *build(FpJob *job, FpPlane *image, const void *settings G_GNUC_UNUSED)
{
    FpPlane *plane = current.pipeline(job, image, current.data);
    current.channels = plane->channels;
    return plane;
}

static gboolean write_plane(const FpRect *rect, const float *values, gsize stride, gpointer picture,
                            GError **error G_GNUC_UNUSED)
{
    FOR_PIXELS (x, y, *rect)
        memcpy(picture_at(picture, x, y),
               values + (y - rect->y) * stride + (x - rect->x) * current.channels,
               sizeof(float) * current.channels);
    return TRUE;
}

/* The pipeline's last plane, in the first channels of a picture. */
static Picture *analyse(const Picture *picture, Pipeline pipeline, const void *data)
{
    static const FpParam params[] = {{.name = "scale"}, {.name = "amount"}};
    static const FpFilter filter = {
        .name = "experiment", .params = params, .n_params = G_N_ELEMENTS(params), .build = build};
    g_autoptr(FpRecipe) recipe = fp_recipe_new(&(FpSettings){.filter = &filter, .values = {1, 1}});
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
    Picture *result = picture_new(picture->rect);

    current.pipeline = pipeline;
    current.data = data;
    g_assert_true(fp_renderer_run(renderer, recipe, &result->rect, write_plane, result, NULL));
    return result;
}

static FpPlane *flow_pipeline(FpJob *job, FpPlane *image, const void *settings)
{
    return fp_estimate_flow(job, image, settings);
}

static double direction_at(const Picture *flow, int x, int y)
{
    return atan2f(picture_at(flow, x, y)[1], picture_at(flow, x, y)[0]) / 2;
}

static double degrees_between(double one, double other)
{
    return fabs(remainder(one - other, G_PI)) * 180 / G_PI;
}

/* Kyprianidis 2013, section 2.2 */
static void test_zone_plate(void)
{
    const double radius = 120, chirp = 0.9 * G_PI / (2 * radius);
    g_autoptr(Picture) plate = picture_new((FpRect){-128, -128, 256, 256});
    double errors[3];

    FOR_PIXELS (x, y, plate->rect)
        picture_set_grey(plate, x, y, 0.5 + 0.5 * cos(chirp * (x * x + y * y)));
    for (int derivative = FP_DERIVATIVE_SOBEL; derivative <= FP_DERIVATIVE_OPTIMIZED_5;
         derivative++) {
        g_autoptr(Picture) flow =
            analyse(plate, flow_pipeline, &(FpFlowSettings){.derivative = derivative});
        double sum = 0, count = 0;

        /* On a crest there is no gradient to measure. */
        FOR_PIXELS (x, y, plate->rect) {
            if (hypot(x, y) < radius && fabs(sin(chirp * (x * x + y * y))) > 0.5) {
                sum += degrees_between(direction_at(flow, x, y), atan2(y, x) + G_PI_2);
                count++;
            }
        }
        errors[derivative] = sum / count;
    }
    g_test_message("mean error: Sobel %.2f, optimised 3x3 %.2f, optimised 5x5 %.2f degrees",
                   errors[0], errors[1], errors[2]);
    g_assert_cmpfloat(errors[0], >, errors[1]);
    g_assert_cmpfloat(errors[1], >, errors[2]);
    g_assert_cmpfloat(errors[2], <, 1);
}

static FpPlane *along_own_flow(FpJob *job, FpPlane *image, const void *stroke)
{
    return fp_smooth_along_flow(job, image, fp_flow_of(job, image), stroke);
}

/* Section 2.9. The picture holds a circular flow and the distance from its centre, so smoothing
 * gives the mean distance of each streamline. */
static void test_circular_field(void)
{
    g_autoptr(Picture) field = picture_new((FpRect){-40, -40, 80, 80});
    double drift[2];

    FOR_PIXELS (x, y, field->rect)
        picture_set(field, x, y, -cos(2 * atan2(y, x)), -sin(2 * atan2(y, x)), hypot(x, y));
    for (int method = FP_INTEGRATE_MIDPOINT; method <= FP_INTEGRATE_EULER; method++) {
        g_autoptr(Picture) result = analyse(field, along_own_flow, &(FpStroke){20, method});
        double sum = 0, count = 0;

        FOR_PIXELS (x, y, field->rect) {
            if (fabs(hypot(x, y) - 15) < 1) {
                sum += picture_at(result, x, y)[2] - hypot(x, y);
                count++;
            }
        }
        drift[method] = sum / count;
    }
    g_test_message("outward drift: second order %.3f, Euler %.3f pixels",
                   drift[FP_INTEGRATE_MIDPOINT], drift[FP_INTEGRATE_EULER]);
    g_assert_cmpfloat(fabs(drift[FP_INTEGRATE_MIDPOINT]), <, 0.03);
    g_assert_cmpfloat(drift[FP_INTEGRATE_EULER], >, 0.3);
}

/* Section 2.7.3 */
static void test_relaxation(void)
{
    g_autoptr(Picture) picture = picture_stripes(128, 128, 30, 7);
    FpFlowSettings settings = {.smoothing = 1, .derivative = FP_DERIVATIVE_OPTIMIZED_3};
    double worst = 0, without = 0, weakest = INFINITY;

    FOR_PIXELS (x, y, picture->rect)
        picture_set_grey(picture, x, y,
                         0.5 + (picture_at(picture, x, y)[0] - 0.5) *
                                   CLAMP((hypot(x - 61, y - 66) - 24) / 8, 0, 1));
    g_autoptr(Picture) plain = analyse(picture, flow_pipeline, &settings);
    settings.relaxation = 0.002f;
    g_autoptr(Picture) relaxed = analyse(picture, flow_pipeline, &settings);

    FOR_PIXELS (x, y, picture->rect) {
        if (hypot(x - 61, y - 66) > 18)
            continue;
        worst = fmax(worst, degrees_between(direction_at(relaxed, x, y), G_PI / 6));
        weakest = fmin(weakest, hypotf(picture_at(relaxed, x, y)[0], picture_at(relaxed, x, y)[1]));
        without = fmax(without, hypotf(picture_at(plain, x, y)[0], picture_at(plain, x, y)[1]));
    }
    g_test_message("in the gap the flow is within %.1f degrees of the stripes", worst);
    g_assert_cmpfloat(without, ==, 0);
    g_assert_cmpfloat(weakest, >, 1e-3);
    g_assert_cmpfloat(worst, <, 5);
}

/* Kang et al. 2009, section 2.2 */
static void test_separable_etf(void)
{
    static const char *const names[] = {"astronaut.png", "coffee.png"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Picture) photo = photo_sample(names[i], (FpRect){100, 40, 288, 288});
        FpFlowSettings settings = {.field = FP_FIELD_ETF, .etf_radius = 5, .etf_iterations = 3};
        g_autoptr(Picture) separable = analyse(photo, flow_pipeline, &settings);
        settings.field = FP_FIELD_ETF_FULL;
        g_autoptr(Picture) full = analyse(photo, flow_pipeline, &settings);
        FpRect inner = {1, 1, 286, 286};
        double sum = 0, count = 0, dx, dy;

        FOR_PIXELS (x, y, inner) {
            picture_gradient(photo, x, y, &dx, &dy);
            if (hypot(dx, dy) > 0.1) {
                sum += degrees_between(direction_at(separable, x, y), direction_at(full, x, y));
                count++;
            }
        }
        g_test_message("%s: %.1f degrees apart on %.0f edge pixels", names[i], sum / count, count);
        g_assert_cmpfloat(sum, >, 0);
        g_assert_cmpfloat(sum / count, <, 5);
    }
}

#define FDOG                                                                                   \
    "lines line-width=1.5 detail=0.99 threshold=0.5 stroke-length=6 etf-blur=4 etf-radius=10 " \
    "etf-iterations=3"

/* The same two Gaussians and threshold, without a flow. */
static FpPlane *isotropic_dog(FpJob *job, FpPlane *image, const void *data G_GNUC_UNUSED)
{
    FpDog dog = {1.5f, 1.6f, 255, 255 * 0.99f, .reach = 7.2f};
    return fp_tone(job, fp_dog(job, fp_luma(job, image), NULL, &dog),
                   (FpToneArgs){FP_CURVE_HARD, .threshold = atanhf(-0.5f)});
}

/* The share of a circle round the origin that has ink within two pixels. */
static double inked_share(const Picture *drawing, double radius)
{
    int inked = 0;

    for (int degrees = 0; degrees < 360; degrees++) {
        float darkest = 1;
        for (int aside = -2; aside <= 2; aside++)
            darkest =
                fminf(darkest,
                      picture_at(drawing, (int)lround((radius + aside) * cos(degrees * G_PI / 180)),
                                 (int)lround((radius + aside) * sin(degrees * G_PI / 180)))[0]);
        inked += darkest < 0.5f;
    }
    return inked / 360.0;
}

/* Kang et al. 2009, section 3.1 */
static void test_dotted_circle(void)
{
    const double radius = 48, pitch = 2 * G_PI / 34;
    g_autoptr(Picture) dots = picture_new((FpRect){-72, -72, 144, 144});

    FOR_PIXELS (x, y, dots->rect) {
        double angle = pitch * round(atan2(y, x) / pitch);
        double distance = hypot(x - radius * cos(angle), y - radius * sin(angle));
        picture_set_grey(dots, x, y, 0.1 + 0.8 * CLAMP(distance - 1.5, 0, 1));
    }
    g_autoptr(Picture) flowing = render(dots, FDOG), isotropic = analyse(dots, isotropic_dog, NULL);
    double closed = inked_share(flowing, radius), broken = inked_share(isotropic, radius);

    g_test_message("of the circle, FDoG inks %.0f%% and the isotropic DoG %.0f%%", 100 * closed,
                   100 * broken);
    g_assert_cmpfloat(closed, ==, 1);
    g_assert_cmpfloat(broken, <, 0.8);
    g_assert_cmpfloat(inked_share(flowing, radius - 10) + inked_share(flowing, radius + 10), ==, 0);
}

static void test_false_marks(void)
{
    const double radius = 40;
    g_autoptr(Picture) ring = picture_noise(144, 144, 0.7, 0.08);
    double marks[2] = {0}, count = 0;

    ring->rect.x = ring->rect.y = -72;
    FOR_PIXELS (x, y, ring->rect)
        picture_set_grey(ring, x, y,
                         picture_at(ring, x, y)[0] -
                             0.4 * CLAMP(2 - fabs(hypot(x, y) - radius), 0, 1));
    g_autoptr(Picture) flowing = render(ring, FDOG), isotropic = analyse(ring, isotropic_dog, NULL);

    FOR_PIXELS (x, y, ring->rect) {
        if (fabs(hypot(x, y) - radius) > 6) {
            marks[0] += picture_at(flowing, x, y)[0] < 0.5f;
            marks[1] += picture_at(isotropic, x, y)[0] < 0.5f;
            count++;
        }
    }
    g_test_message("of the ground, FDoG inks %.2f%% and the isotropic DoG %.2f%%",
                   100 * marks[0] / count, 100 * marks[1] / count);
    g_assert_cmpfloat(inked_share(flowing, radius), ==, 1);
    g_assert_cmpfloat(marks[0], <, marks[1] / 2);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/flow/zone-plate", test_zone_plate);
    g_test_add_func("/flow/circular-field", test_circular_field);
    g_test_add_func("/flow/relaxation", test_relaxation);
    g_test_add_func("/flow/separable-etf", test_separable_etf);
    g_test_add_func("/flow/dotted-circle", test_dotted_circle);
    g_test_add_func("/flow/false-marks", test_false_marks);
    return g_test_run();
}
